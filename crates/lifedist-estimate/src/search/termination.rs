//! What the end of a search says about the best value of the objective.

use super::Search;
use crate::Method;
use crate::solver::{End, Run};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Termination {
    /// The value at the end is the best there is along that path.
    AtBest,
    /// The likelihood grows without bound.
    Unbounded,
    /// The search had to stop while the fit was still improving a little.
    Unfinished,
    /// A parameter reached the end of the doubles, so nothing is known of the best value.
    OutOfRange,
}

/// A density whose logarithm is this far above that of a uniform law on the data is a spike, as
/// when a component of a mixture collapses on one time.
pub(crate) const SPIKE: f64 = 12.0;
/// A parameter whose logarithm is past this is about to overflow or underflow.
const END_OF_DOUBLES: f64 = 690.0;
/// An end of the support within this share of the range of the data has met a time, as the
/// threshold of `weibull3` meets the first failure when the shape is below 1.
const TOUCH_OF_RANGE: f64 = 1e-9;
/// The same as a share of the time itself, for data so far from 0 that doubles come no nearer.
const TOUCH_OF_TIME: f64 = 1e-12;

fn is_at_end_of_doubles(value: f64) -> bool {
    value != 0.0 && value.abs().ln().abs() > END_OF_DOUBLES
}

impl Search<'_> {
    pub(super) fn can_be_unbounded(&self) -> bool {
        let exact = self.sample.exact();
        match self.estimator.method() {
            Method::Mle => !exact.is_empty(),
            Method::Mps => exact.counts().iter().any(|&count| count > 1.0),
            _ => false,
        }
    }

    /// Whether a law from text stopped only because a parameter left the doubles, as the a of a t^b
    /// does for a large b. Such a law judges its own spikes, so a regular maximum may lie further on.
    pub(super) fn has_overflowed_regularly(&self, run: &Run) -> bool {
        self.chart.model().description().is_from_text()
            && self.chart.parameters(&run.z).into_iter().any(is_at_end_of_doubles)
    }

    pub(super) fn termination(&self, run: &Run) -> Termination {
        if !matches!(run.end, End::Stuck) {
            return Termination::AtBest;
        }
        let Ok(law) = self.chart.model().law_from_values(&self.chart.parameters(&run.z)) else {
            return Termination::Unfinished;
        };
        let ((low, high), times) = (self.sample.range(), self.sample.exact().times());
        let (own, usual) = (law.ends(), law.model().support().ends());
        let touches = |end: f64| {
            times.iter().any(|t| (t - end).abs() < TOUCH_OF_RANGE * (high - low) + TOUCH_OF_TIME * t.abs())
        };
        let is_at_edge = (own.0 != usual.0 && touches(own.0)) || (own.1 != usual.1 && touches(own.1));
        let width = if high > low { high - low } else { high.abs() };
        let has_spike = || times.iter().any(|&t| law.ln_pdf(t).is_ok_and(|ln| ln + width.ln() > SPIKE));
        match run.is_still_falling() && self.can_be_unbounded() {
            true if is_at_edge || has_spike() => Termination::Unbounded,
            false if is_at_edge || run.has_levelled_off() => Termination::AtBest,
            _ if law.values().iter().copied().any(is_at_end_of_doubles) => Termination::OutOfRange,
            _ => Termination::Unfinished,
        }
    }
}
