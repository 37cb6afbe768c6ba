//! Programs together with their data.

use std::borrow::Cow;
use std::sync::OnceLock;

use smallvec::SmallVec;

use super::machine::{self, Table};
use super::program::{Pass, Program};
use super::{Chart, Jet, Scalars, set_coordinates};

/// The rows that programs of one chart run over.
#[derive(Debug)]
pub(super) struct Bound<'a> {
    chart: &'a Chart,
    rows: usize,
    columns: SmallVec<[Cow<'a, [f64]>; 2]>,
    weights: Cow<'a, [f64]>,
}

impl<'a> Bound<'a> {
    #[inline]
    pub fn new<const C: usize>(
        chart: &'a Chart,
        given: [Cow<'a, [f64]>; C],
        weights: Option<Cow<'a, [f64]>>,
    ) -> Self {
        let mut columns = SmallVec::new();
        for column in given {
            columns.push(column);
        }
        let rows = columns.iter().chain(&weights).map(|column| column.len()).min().unwrap_or(0);
        Self { chart, rows, columns, weights: weights.unwrap_or_default() }
    }

    fn run(&self, pass: &Pass, prepared: &[f64], scalars: &mut [f64], output: &mut [f64]) {
        let table = Table { rows: self.rows, columns: &self.columns, prepared, weights: &self.weights };
        machine::run(pass, self.chart.set, table, scalars, output);
    }

    /// All that depends on the data alone: the prepared columns end to end, then the totals.
    fn prepare(&self, program: &Program) -> Vec<f64> {
        let (pass, mut scalars) = (&program.prepare, Scalars::new());
        scalars.extend_from_slice(&program.scalars);
        let mut prepared = vec![0.0; pass.stores * self.rows + pass.totals.len()];
        let (stored, totals) = prepared.split_at_mut(pass.stores * self.rows);
        self.run(pass, &[], &mut scalars, stored);
        totals.iter_mut().zip(&pass.totals).for_each(|(total, &place)| *total = scalars[place as usize]);
        prepared
    }

    /// `None` if the program takes shortcuts that some row does not allow.
    fn evaluate(&self, program: &Program, prepared: &[f64], z: &[f64], output: &mut [f64]) -> Option<Jet> {
        let (dimension, mut scalars) = (self.chart.dimension(), Scalars::new());
        let scalars = self.chart.fill(&mut scalars, program, dimension, &[]);
        set_coordinates(&mut scalars[..dimension], z);
        for (&place, &total) in
            program.prepare.totals.iter().zip(&prepared[program.prepare.stores * self.rows..])
        {
            scalars[place as usize] = total;
        }
        machine::run_scalar(&program.before, scalars);
        self.run(&program.body, prepared, scalars, output);
        machine::run_scalar(&program.after, scalars);
        let is_valid = program
            .results
            .get(Jet::parts(dimension))
            .is_none_or(|&unusual| scalars[unusual as usize] == 0.0);
        is_valid
            .then(|| Jet::from_parts(dimension, program.results.iter().map(|&place| scalars[place as usize])))
    }
}

/// A sum over rows with weights that are not negative, as a function of the coordinates of a chart.
#[derive(Debug)]
pub struct Sum<'a> {
    bound: Bound<'a>,
    /// The program for ordinary rows, then the whole one, each prepared when it is first needed.
    programs: [(&'a Program, OnceLock<Vec<f64>>); 2],
}

impl<'a> Sum<'a> {
    pub(super) fn new(bound: Bound<'a>, [ordinary, whole]: [&'a Program; 2]) -> Self {
        Self { bound, programs: [(ordinary, OnceLock::new()), (whole, OnceLock::new())] }
    }

    /// The sum at `z`. Large samples use all threads, with the same result as one.
    pub fn jet(&self, z: &[f64]) -> Jet {
        let attempt = |(program, prepared): &(&Program, OnceLock<Vec<f64>>)| {
            // Preparing may hand work to other threads, which must not happen inside the lock.
            if prepared.get().is_none() {
                prepared.set(self.bound.prepare(program)).ok();
            }
            self.bound.evaluate(program, prepared.get()?, z, &mut [])
        };
        self.programs
            .iter()
            .find_map(attempt)
            .unwrap_or_else(|| Jet::constant(f64::NAN, self.bound.chart.dimension()))
    }
}

/// A term for each row, as a function of the coordinates of a chart.
#[derive(Debug)]
pub struct Rows<'a> {
    bound: Bound<'a>,
    program: &'a Program,
    prepared: Vec<f64>,
}

impl<'a> Rows<'a> {
    pub(super) fn new(bound: Bound<'a>, program: &'a Program) -> Self {
        Self { prepared: bound.prepare(program), bound, program }
    }

    /// The values of all rows at `z`, then their derivatives in the first coordinate, and so on.
    pub fn evaluate(&self, z: &[f64]) -> Vec<f64> {
        let mut output = vec![0.0; (1 + self.bound.chart.dimension()) * self.bound.rows];
        self.bound.evaluate(self.program, &self.prepared, z, &mut output);
        output
    }
}
