//! The likelihood of a step-stress test, by cumulative exposure.
//!
//! Each time of a row becomes an exposure, which depends on the predictor of every step before it.
//! The kernel differentiates the row in the logarithms of its exposures, and the chain rule does the rest.

use lifedist_core::kernel::{Jet, RowJets, RowTerm};
use lifedist_core::{Lifetime, Row};

use super::contribution::{Class, Contribution, Outcome};
use super::{Kind, Likelihood};
use crate::regression::equation::{Equation, Laws};
use crate::regression::matrix::{BLOCK, Block};
use crate::regression::steps::Steps;
use crate::regression::units::Units;
use crate::solver::dot;

#[derive(Debug)]
pub struct Stepped {
    pub steps: Steps,
    /// Each row, with the place of its first step.
    rows: Vec<(Row, u32)>,
    spread: f64,
}

/// The predictor at `index` in the step at `place`.
fn predictor(all: &Likelihood, equation: &Equation, index: usize, place: usize, z: &[f64]) -> Jet {
    let (entries, offset) = all.matrices[index].row(&all.blocks[place / BLOCK], place % BLOCK);
    let (entries, predictor) = (Vec::from_iter(entries), &equation.predictors[index]);
    Jet::linear(offset + dot(&entries, &z[predictor.coordinates()]), z.len(), predictor.first, &entries)
}

impl Stepped {
    /// The rows, the place of each step, and the blocks of those.
    pub fn arrange(steps: &Steps, units: &Units) -> (Kind, Vec<u32>, Vec<Block>) {
        let (rows, mut blocks) =
            (units.rows().copied().zip(units.places.iter().copied()).collect(), Vec::new());
        Block::cut(0..steps.0.len(), &mut blocks);
        (
            Kind::Stepped(Self { steps: steps.clone(), rows, spread: units.spread_of_intervals() }),
            (0..steps.0.len() as u32).collect(),
            blocks,
        )
    }

    /// How fast each step wears, if the effect has the coordinates `z`.
    pub fn rates(all: &Likelihood, z: &[f64]) -> Vec<f64> {
        let mut effects = vec![0.0; Block::total(&all.blocks)];
        all.blocks
            .iter()
            .for_each(|block| all.matrices[0].predict(block, z, &mut effects[block.start..][..block.length]));
        effects.iter().map(|effect| (-effect).exp()).collect()
    }

    pub fn work(&self, size: f64) -> f64 {
        (self.rows.len() + self.steps.0.len()) as f64 * (400.0 + 10.0 * size * size)
    }

    pub fn add_to(&self, jet: &mut Jet, all: &Likelihood, equation: &Equation, laws: &Laws, z: &[f64]) {
        const WIDTH: usize = RowJets::WIDTH;
        // For each step: its effect, the rate at which it wears, and the exposure at its start.
        let mut steps: Vec<[Jet; 3]> = Vec::with_capacity(self.steps.0.len());
        let exposure = |[_, rate, before]: &[Jet; 3], time: f64| {
            let mut sum = before.clone();
            sum.add_block(0, rate, time);
            sum
        };
        for (place, &(start, _)) in self.steps.0.iter().enumerate() {
            let effect = predictor(all, equation, 0, place, z);
            let rate = (-effect.value()).exp();
            let earlier = steps
                .last()
                .filter(|_| start > 0.0)
                .map(|last| exposure(last, start - self.steps.0[place - 1].0));
            steps.push([
                effect.clone(),
                effect.chain(rate, -rate, rate),
                earlier.unwrap_or(Jet::constant(0.0, z.len())),
            ]);
        }

        let own = laws.chart.dimension();
        for (row, first) in &self.rows {
            let (mut class, row) = (Class::of(row, (0.0, f64::INFINITY), self.spread), &mut { *row });
            // The difference of two exposures so near would be mostly rounding.
            if class.outcome == Outcome::BetweenNear {
                let (lower, upper) = row.lifetime.bounds();
                (class.outcome, row.lifetime) = (Outcome::Failed, Lifetime::Exact(lower.midpoint(upper)));
                *jet += -(row.count as f64) * (upper - lower).ln();
            }
            let term = Contribution::new(class, equation, laws, true);
            let mut inner = Vec::from_iter((0..own).map(|i| Jet::linear(z[i], z.len(), i, &[1.0])));
            for t in class.columns().map(|column| Class::time(row, column)) {
                let step = self.steps.holding(*first, t);
                let exposure = exposure(&steps[step], t - self.steps.0[step].0);
                inner.push(exposure.chain(
                    exposure.value().ln(),
                    exposure.value().recip(),
                    -exposure.value().powi(-2),
                ));
            }
            inner.extend(
                (1..equation.predictors.len())
                    .map(|index| predictor(all, equation, index, *first as usize, z)),
            );

            let mut jets = laws.chart.row_jets(term, z, f64::NAN);
            let values = Vec::from_iter(inner[own..].iter().flat_map(|function| [function.value(); WIDTH]));
            let (mut counts, mut by_row) = ([0.0; WIDTH], vec![0.0; jets.outputs() * WIDTH]);
            let mut outer = Jet::constant(0.0, own + term.predictors());
            counts[0] = row.count as f64;
            jets.run(&values, &counts, &mut by_row, &mut outer);
            let mut derivatives = by_row.iter().step_by(WIDTH).copied();
            for i in own..inner.len() {
                outer.gradient_mut()[i] = derivatives.next().unwrap_or(f64::NAN);
                outer
                    .hessian_row_mut(i)
                    .iter_mut()
                    .zip(&mut derivatives)
                    .for_each(|(part, value)| *part = value);
            }
            *jet += &outer.compose(&inner, z.len());
            if class.outcome == Outcome::Failed {
                jet.add_block(0, &steps[self.steps.holding(*first, Class::time(row, 0))][0], counts[0]);
            }
        }
    }
}
