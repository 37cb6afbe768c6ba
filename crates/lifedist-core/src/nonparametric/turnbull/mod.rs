//! The nonparametric maximum likelihood estimate for any kind of censoring.

mod cells;
mod newton;
mod solver;

use super::step_at;
use crate::{Result, Sample};
use cells::Cells;

/// Turnbull's (1976) estimate of the survival function, with Frydman's (1994) cells for entry ages.
///
/// The data say how much probability lies in each of some disjoint intervals, but not where in
/// them. On failures and survivors alone it is the [`KaplanMeier`](super::KaplanMeier) estimate.
#[derive(Clone, Debug, PartialEq)]
pub struct Turnbull {
    steps: Vec<TurnbullStep>,
    gaps: Vec<(f64, f64)>,
    loglik: f64,
}

/// An interval in which a [`Turnbull`] curve falls.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TurnbullStep {
    /// The fall comes after this time, or at it if the ends are equal. It may be minus infinity.
    pub lower: f64,
    /// The fall is over by this time.
    pub upper: f64,
    /// The size of the fall.
    pub probability: f64,
    /// The estimate from `upper` to the next step.
    pub survival: f64,
}

impl Turnbull {
    /// The estimate for `sample`.
    ///
    /// It is returned only if the conditions for the global maximum hold to 1e-9. Like
    /// Kaplan-Meier, it refuses a sample whose curve would reach 0 before some units enter.
    pub fn new(sample: &Sample) -> Result<Self> {
        super::refuse_truncation(sample, "Turnbull's estimate")?;
        sample.afford(150.0, "Turnbull's estimate")?;
        let cells = Cells::new(sample)?;
        let (hazards, loglik) = solver::maximise(&cells)?;
        let mut ln_survival = 0.0_f64;
        let hazards = hazards.into_iter().chain([f64::INFINITY]);
        let steps =
            cells.ends.iter().zip(hazards).filter(|(ends, hazard)| *hazard > 0.0 && ends.1.is_finite());
        let steps = steps.map(|(&(lower, upper), hazard)| {
            let probability = -(-hazard).exp_m1() * ln_survival.exp();
            ln_survival -= hazard;
            TurnbullStep { lower, upper, probability, survival: ln_survival.exp() }
        });
        Ok(Self { steps: steps.collect(), gaps: cells.gaps, loglik })
    }

    /// The intervals that hold probability, in order. What is left lies past the last survivor.
    pub fn steps(&self) -> &[TurnbullStep] {
        &self.steps
    }

    /// The estimated probability of outliving `time`, with each fall put at the end of its step.
    pub fn survival(&self, time: f64) -> Result<f64> {
        Ok(step_at(&self.steps, time, |step| step.upper)?.map_or(1.0, |step| step.survival))
    }

    /// The spans of age in which late entries left no unit under observation. The curve takes the
    /// hazard there to be 0, so it is too high after the first of them.
    pub fn gaps(&self) -> &[(f64, f64)] {
        &self.gaps
    }

    /// The maximum of the log-likelihood, in which an exact time counts by its probability.
    pub fn loglik(&self) -> f64 {
        self.loglik
    }
}
