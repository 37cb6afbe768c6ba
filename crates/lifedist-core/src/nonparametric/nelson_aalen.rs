//! The Nelson-Aalen estimate of the cumulative hazard.

use super::risk::{RiskSet, gaps, risk_sets};
use super::{error_factor, step_at};
use crate::{Interval, Result, Sample};

/// The sum of failures over units at risk, with the risk sets of [`KaplanMeier`](super::KaplanMeier).
#[derive(Clone, Debug, PartialEq)]
pub struct NelsonAalen {
    steps: Vec<HazardStep>,
    gaps: Vec<(f64, f64)>,
}

/// The rise of a [`NelsonAalen`] curve at a failure time.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct HazardStep {
    /// The failure time.
    pub time: f64,
    /// The number of units at risk just before it.
    pub at_risk: u64,
    /// The number that failed then.
    pub failures: u64,
    /// The estimate from this time to the next step.
    pub cumulative_hazard: f64,
    variance: f64,
}

impl NelsonAalen {
    /// The estimate for `sample`, which must have no left- or interval-censored row.
    pub fn new(sample: &Sample) -> Result<Self> {
        let sets = risk_sets(sample, "the Nelson-Aalen estimate")?;
        let (mut cumulative_hazard, mut variance) = (0.0, 0.0);
        let step = |RiskSet { time, at_risk, failures }| {
            cumulative_hazard += failures / at_risk;
            variance += failures / (at_risk * at_risk);
            HazardStep {
                time,
                at_risk: at_risk as u64,
                failures: failures as u64,
                cumulative_hazard,
                variance,
            }
        };
        Ok(Self {
            steps: sets.clone().filter(|set| set.failures > 0.0).map(step).collect(),
            gaps: gaps(sets),
        })
    }

    /// One step for each distinct failure time, in order.
    pub fn steps(&self) -> &[HazardStep] {
        &self.steps
    }

    /// The estimate at `time`. Past the data it keeps its last value.
    pub fn cumulative_hazard(&self, time: f64) -> Result<f64> {
        Ok(step_at(&self.steps, time, |step| step.time)?.map_or(0.0, |step| step.cumulative_hazard))
    }

    /// The spans of age in which late entries left no unit at risk. The curve misses their hazard.
    pub fn gaps(&self) -> &[(f64, f64)] {
        &self.gaps
    }
}

impl HazardStep {
    /// Aalen's standard error: the root of the sum of failures over squared numbers at risk.
    pub fn standard_error(&self) -> f64 {
        self.variance.sqrt()
    }

    /// The pointwise interval, symmetric in the logarithm of the estimate.
    pub fn interval(&self, level: f64) -> Result<Interval> {
        let factor = error_factor(self.standard_error() / self.cumulative_hazard, level)?;
        Ok(Interval::new(
            self.cumulative_hazard,
            (self.cumulative_hazard / factor, self.cumulative_hazard * factor),
        ))
    }
}
