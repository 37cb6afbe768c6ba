//! Minus the log-likelihood of a regression, as a function of its coordinates.
//!
//! `rows` is that of a law for each row, `stepped` that of a step-stress test, and `partial` Cox's.
//! The first two take the formula of a row from `contribution`.

mod contribution;
mod partial;
mod risk_sets;
mod rows;
mod stepped;
mod sums;

use lifedist_core::kernel::Jet;

pub(super) use risk_sets::Partial;
pub(super) use rows::Rows;
pub(super) use stepped::Stepped;

use super::covariates::{Covariates, stratum};
use super::equation::{Equation, Predictor, Site};
use super::experiment::Experiment;
use super::matrix::{Block, Layout, Matrix};
use super::terms::Terms;
use super::units::Units;
use crate::Result;
use crate::interval::NegativeLoglik;

#[derive(Debug)]
pub(super) enum Kind {
    Rows(Rows),
    Stepped(Stepped),
    Partial(Partial),
}

#[derive(Debug)]
pub(super) struct Likelihood {
    pub kind: Kind,
    /// For each row of the matrices, the place of its covariates.
    pub places: Vec<u32>,
    pub blocks: Vec<Block>,
    /// One for each predictor, once they have been added.
    pub matrices: Vec<Matrix>,
    pub failures: f64,
}

impl Likelihood {
    /// That of laws on a support with these `ends`, which has no matrix yet.
    pub fn of_laws(experiment: &Experiment, units: &Units, ends: (f64, f64)) -> Self {
        let (kind, places, blocks) = match &experiment.steps {
            None => Rows::arrange(units, ends),
            Some(steps) => Stepped::arrange(steps, units),
        };
        Self { kind, places, blocks, matrices: Vec::new(), failures: units.counts().0 }
    }

    /// Cox's, with the strata of these `terms`. It has no matrix yet.
    pub fn partial(covariates: &Covariates, units: &Units, terms: &Terms) -> Result<Self> {
        let (kind, places, blocks) =
            Partial::arrange(units, stratum(terms, &covariates.tested, &covariates.values)?)?;
        Ok(Self { kind, places, blocks, matrices: Vec::new(), failures: units.counts().0 })
    }

    /// That of other `units` of the same `experiment`, in the coordinates of `equation`.
    pub fn of_others(experiment: &Experiment, units: &Units, equation: &Equation) -> Result<Self> {
        let covariates = &experiment.covariates;
        let mut own = match &equation.laws {
            Some(laws) => Self::of_laws(experiment, units, laws.model().support().ends()),
            None => Self::partial(covariates, units, &equation.predictors[0].terms)?,
        };
        let matrix = |predictor: &Predictor| {
            Matrix::in_basis(&predictor.encoding, own.layout(covariates), &predictor.basis)
        };
        own.matrices = equation.predictors.iter().map(matrix).collect();
        Ok(own)
    }

    pub fn layout<'a>(&'a self, covariates: &'a Covariates) -> Layout<'a> {
        Layout { covariates, places: &self.places, blocks: &self.blocks }
    }

    /// The unit in this row of the matrices. Those of a step-stress test have a row for each step instead.
    pub fn unit(&self, row: usize) -> Option<usize> {
        match &self.kind {
            Kind::Rows(rows) => Some(rows.order[row] as usize),
            Kind::Partial(partial) => Some(partial.order[row] as usize),
            Kind::Stepped(_) => None,
        }
    }

    /// For the row at `index` of the block at `block`: 1 if it only gains from a longer life, -1 if
    /// only from a shorter one, and else 0.
    pub fn side(&self, block: usize, index: usize) -> i8 {
        match &self.kind {
            Kind::Rows(rows) => rows.side(block),
            Kind::Partial(partial) => i8::from(!partial.has_failed(self.blocks[block].rows.start + index)),
            Kind::Stepped(_) => 0,
        }
    }

    /// The site of the mean of the rows, for the `predictors` of its matrices.
    pub fn centre(&self, predictors: &[Predictor]) -> Site {
        let mean = |(matrix, predictor): (&Matrix, &Predictor)| {
            let (mut row, mut offset) = (vec![0.0; matrix.width], 0.0);
            // Columns at right angles to the intercept have the mean 0.
            if predictor.encoding.has_intercept() && !predictor.encoding.has_offset() {
                row[0] = predictor.basis.unit();
                return (row, offset);
            }
            let mut shares = [0.0; super::matrix::BLOCK];
            for block in &self.blocks {
                shares[..block.length].fill(0.0);
                shares[..block.rows.len()].fill((self.places.len() as f64).recip());
                matrix.slab(block).add_products(&shares, &mut row);
                offset += matrix.offsets(block).map_or(0.0, |offsets| crate::solver::dot(offsets, &shares));
            }
            (row, offset)
        };
        Site(self.matrices.iter().zip(predictors).map(mean).collect())
    }

    pub fn set_jet(&self, equation: &Equation, z: &[f64], jet: &mut Jet) {
        jet.clear();
        match (&self.kind, &equation.laws) {
            (Kind::Rows(rows), Some(laws)) => rows.add_to(jet, self, equation, laws, z),
            (Kind::Stepped(stepped), Some(laws)) => stepped.add_to(jet, self, equation, laws, z),
            (Kind::Partial(partial), _) => partial.add_to(jet, self, z),
            _ => *jet += f64::NAN,
        }
    }

    /// The work of one evaluation and the Newton step around it, in units of roughly a nanosecond.
    pub fn work(&self, equation: &Equation, z: &[f64]) -> f64 {
        let (rows, size) = (self.places.len() as f64, z.len() as f64);
        let own = match (&self.kind, &equation.laws) {
            (Kind::Rows(own), Some(laws)) => own.work(self, equation, laws, z),
            (Kind::Stepped(stepped), _) => stepped.work(size),
            _ => rows * (30.0 + 4.0 * size),
        };
        own + rows * size * size / 12.0 + size * (200.0 + size * size)
    }

    pub fn with<'a>(&'a self, equation: &'a Equation) -> Objective<'a> {
        Objective { likelihood: self, equation }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Objective<'a> {
    pub likelihood: &'a Likelihood,
    pub equation: &'a Equation,
}

impl NegativeLoglik for Objective<'_> {
    fn jet(&self, z: &[f64]) -> Jet {
        let mut jet = Jet::constant(0.0, z.len());
        self.likelihood.set_jet(self.equation, z, &mut jet);
        jet
    }

    fn contains(&self, z: &[f64]) -> bool {
        self.equation.laws.as_ref().is_none_or(|laws| laws.chart.contains(&z[..laws.chart.dimension()]))
    }

    fn weight(&self) -> f64 {
        self.likelihood.failures
    }
}

/// Adds a `table` of second derivatives to `jet`. Its rows are for the variables from `first` on, and
/// its `width` columns for those from `other` on. Entries above the diagonal are passed over.
fn add_table(jet: &mut Jet, table: &[f64], (first, other): (usize, usize), width: usize) {
    for (i, row) in table.chunks(width.max(1)).enumerate() {
        jet.hessian_row_mut(first + i)[other..].iter_mut().zip(row).for_each(|(part, entry)| *part += entry);
    }
}
