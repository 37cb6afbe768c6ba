//! Intervals from refits of simulated data, for every method.

use lifedist_core::{Interval, Tails};
use serde::Serialize;

use super::bound::Misses;
use super::optimum::Optimum;
use crate::{Error, Replicates, Result};

/// How the refits of a bootstrap ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct RefitCounts {
    /// The number of samples drawn.
    pub replicates: u64,
    /// Those that allowed no estimate, and are left out.
    pub failed: u64,
    /// Those whose fit lies at a boundary.
    pub boundary: u64,
}

impl RefitCounts {
    /// Whether so many gave no optimum that a user must be told. A calibration describes the samples
    /// that allow a fit, as the real one did, so a few that do not are no fault. A percentile interval
    /// loses its extremes with them.
    pub(crate) fn are_poor(&self, is_calibration: bool) -> bool {
        let poor = self.failed + self.boundary;
        if is_calibration { 2 * poor > self.replicates } else { poor > 0 }
    }

    /// From whether each refit that was found is interior.
    #[doc(hidden)]
    pub fn new(replicates: &Replicates, are_interior: &[bool]) -> Self {
        Self {
            replicates: replicates.count(),
            failed: replicates.count() - are_interior.len() as u64,
            boundary: are_interior.iter().filter(|is_interior| !**is_interior).count() as u64,
        }
    }
}

/// The solutions for data that were drawn from an optimum.
#[derive(Clone, Debug)]
pub(crate) struct Refits<S> {
    solutions: Vec<S>,
    pub counts: RefitCounts,
}

impl<S: Send> Refits<S> {
    pub fn new(optimum: &impl Optimum<Solution = S>, replicates: &Replicates) -> Result<Self> {
        if !optimum.is_interior() {
            return Err(Error::Unsuitable("a boundary fit has no bootstrap interval".into()));
        }
        let design = optimum.design()?;
        // A solution holds a few numbers for each coordinate, and an interval sorts one more.
        let kept = size_of::<S>() + 32 * optimum.coordinates(&optimum.solution()).len() + 16;
        let outcomes = replicates.each(kept, |rng| {
            optimum.refit(&design, rng).map(|refit| (refit.is_interior(), refit.solution()))
        })?;
        let mut found = (Vec::new(), Vec::with_capacity(replicates.count() as usize));
        found.extend(outcomes.flatten());
        let (are_interior, solutions): (Vec<bool>, Vec<S>) = found;
        Ok(Self { solutions, counts: RefitCounts::new(replicates, &are_interior) })
    }

    fn sorted<O: Optimum<Solution = S>>(&self, optimum: &O, quantity: O::Quantity<'_>) -> Result<Vec<f64>> {
        let mut values = self
            .solutions
            .iter()
            .map(|solution| optimum.value(solution, quantity))
            .collect::<Result<Vec<f64>>>()?;
        values.sort_by(f64::total_cmp);
        Ok(values)
    }

    pub fn standard_error<O: Optimum<Solution = S>>(
        &self,
        optimum: &O,
        quantity: O::Quantity<'_>,
    ) -> Result<Option<f64>> {
        let values = self.sorted(optimum, quantity)?;
        let n = values.len() as f64;
        let mean = values.iter().sum::<f64>() / n;
        let error = (values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (n - 1.0)).sqrt();
        Ok((error.is_finite() && n > 1.0 && self.counts.boundary == 0).then_some(error))
    }

    /// The bias-corrected percentile interval (Efron 1981).
    pub fn interval<'a, O: Optimum<Solution = S>>(
        &self,
        optimum: &'a O,
        quantity: O::Quantity<'a>,
        misses: Misses,
    ) -> Result<Interval> {
        let (critical, estimate) = (misses.score()?, optimum.linked(quantity)?.estimate);
        let values = self.sorted(optimum, quantity)?;
        misses.check_refits(values.len())?;
        let n = values.len() as f64;
        let below = values.partition_point(|&value| value < estimate)
            + values.partition_point(|&value| value <= estimate);
        let bias = Tails::from_cdf((0.5 * below as f64 + 0.5) / (n + 1.0)).normal_score();
        let bound = |score: f64| {
            values[((Tails::normal(2.0 * bias + score).cdf() * (n + 1.0)).round().clamp(1.0, n)) as usize - 1]
        };
        misses.interval(estimate, |side| Ok(bound(side * critical)))
    }
}
