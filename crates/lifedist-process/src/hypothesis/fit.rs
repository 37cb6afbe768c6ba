//! Tests of the power law itself.

use std::collections::BTreeMap;

use lifedist_core::Sample;
use lifedist_core::internal::require;
use lifedist_core::nonparametric::Lilliefors;
use lifedist_core::random::Stream;
use rand_distr::{Distribution, Exp1};
use rayon::prelude::*;

use super::Outcome;
use crate::error::enough_failures;
use crate::power_law::ln_ratio;
use crate::{Error, History, Replicates, Result};

/// By this many events the law of Crow's statistic has settled.
const LARGEST_SIMULATED: usize = 1000;

/// Moller's values ln(end / t), system by system, for each failure that does not end observation.
///
/// Under the power law they are a sample from the exponential law with mean 1 / beta. That needs
/// observation from new, so a late start is refused, as are a pause and counts for periods.
pub fn moller_transform(systems: &(impl AsRef<[History]> + ?Sized)) -> Result<Vec<f64>> {
    let mut values = Vec::new();
    for system in systems.as_ref() {
        if system.is_grouped() {
            return Err(
                system.refusal("the failures are counted by period, but this method needs their times")
            );
        }
        if system.observed_spans().len() > 1 {
            return Err(system.refusal("observation pauses, but this method needs it unbroken from new"));
        }
        if system.start() > 0.0 {
            return Err(system.refusal("observation starts late, but this method needs it from new"));
        }
        values.extend(system.free_times().iter().map(|&time| ln_ratio(system.end(), time)));
    }
    Ok(values)
}

fn testable_values(systems: &[History], test: &'static str) -> Result<Vec<f64>> {
    let values = moller_transform(systems)?;
    enough_failures(test, 2, values.len())?;
    values.iter().any(|&value| value > 0.0).then_some(values).ok_or(Error::ALL_AT_THE_END)
}

/// A test whose null law depends only on the size of the sample, and is simulated.
pub(super) struct Simulated {
    observe: fn(&[History]) -> Result<Observed>,
    draw: fn(u64, &mut Stream) -> f64,
}

#[derive(Clone, Copy)]
struct Observed {
    statistic: f64,
    /// The same on the scale of the draws, and their size.
    compared: f64,
    size: u64,
}

pub(super) const LILLIEFORS: Simulated = Simulated {
    observe: |systems| {
        let sample = Sample::complete(testable_values(systems, "Lilliefors' test")?)?;
        let (test, compared, size) = Lilliefors::unjudged(&sample)?;
        Ok(Observed { statistic: test.statistic, compared, size })
    },
    draw: Lilliefors::draw,
};

pub(super) const CROW_CVM: Simulated = Simulated {
    observe: |systems| {
        let mut values = testable_values(systems, "Crow's test")?;
        let statistic = cramer_von_mises(&mut values);
        require(statistic.is_finite(), "the statistic", statistic, "a finite number")?;
        Ok(Observed { statistic, compared: statistic, size: values.len().min(LARGEST_SIMULATED) as u64 })
    },
    draw: |size, stream| {
        cramer_von_mises(&mut Vec::from_iter(
            Distribution::<f64>::sample_iter(Exp1, stream).take(size as usize),
        ))
    },
};

impl Simulated {
    /// The test of `systems` together.
    pub fn run(&self, systems: &[History], replicates: &Replicates) -> Result<Outcome> {
        let Observed { statistic, compared, size } = (self.observe)(systems)?;
        Ok(Outcome {
            statistic,
            df: None,
            p_value: replicates.p_value(compared, |rng| (self.draw)(size, rng))?,
        })
    }

    /// The test of each system alone. Those of one size would all make the same draws, so they share them.
    pub fn run_each(&self, systems: &[History], replicates: &Replicates) -> Vec<Result<Outcome>> {
        let observed: Vec<Result<Observed>> = systems.par_chunks(1).map(self.observe).collect();
        let mut by_size = BTreeMap::<u64, Vec<f64>>::new();
        observed.iter().flatten().for_each(|own| by_size.entry(own.size).or_default().push(own.compared));
        let judge = |(size, compared): (u64, Vec<f64>)| {
            (size, replicates.p_values(&compared, |rng| (self.draw)(size, rng)).map(Vec::into_iter))
        };
        let mut p_values = BTreeMap::from_iter(by_size.into_iter().map(judge));
        let outcome = |own: Result<Observed>| {
            let Observed { statistic, size, .. } = own?;
            let of_size = p_values
                .get_mut(&size)
                .map(|found| found.as_mut())
                .transpose()
                .map_err(|cause| cause.clone())?;
            Ok(Outcome { statistic, df: None, p_value: of_size.and_then(Iterator::next).unwrap_or(1.0) })
        };
        observed.into_iter().map(outcome).collect()
    }
}

fn cramer_von_mises(values: &mut [f64]) -> f64 {
    values.sort_unstable_by(|a, b| b.total_cmp(a));
    let count = values.len() as f64;
    let beta = (count - 1.0) / values.iter().sum::<f64>();
    let misfit = |(i, value): (usize, &f64)| ((-beta * value).exp() - (i as f64 + 0.5) / count).powi(2);
    1.0 / (12.0 * count) + values.iter().enumerate().map(misfit).sum::<f64>()
}
