//! What the end of a search says about the best value of the objective.

use super::Search;
use crate::Method;
use crate::solver::{End, Run};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Fate {
    /// The value at the end is the best there is along that path.
    Settled,
    /// The likelihood grows without bound.
    Unbounded,
    /// The search had to stop while the fit was still improving a little.
    Unfinished,
    /// A parameter reached the end of the doubles, so nothing is known of the best value.
    OutOfRange,
}

/// A fall of less than this for each unit of the coordinates leaves nothing worth having.
const SPENT: f64 = 1e-5;
/// A density this many e-folds above that of an even spread over the data is a spike.
const SPIKE: f64 = 12.0;

/// In e-folds from 1.
const END_OF_DOUBLES: f64 = 690.0;

impl Search<'_> {
    pub(super) fn can_be_unbounded(&self) -> bool {
        let counts = self.sample.exact().counts();
        match self.estimator.method() {
            Method::Mle => !counts.is_empty(),
            Method::Mps => counts.iter().any(|&count| count > 1.0),
            _ => false,
        }
    }

    pub(super) fn fate(&self, run: &Run) -> Fate {
        if !matches!(run.end, End::Stuck) {
            return Fate::Settled;
        }
        let Ok(law) = self.chart.model().law_from_values(&self.chart.parameters(&run.z)) else {
            return Fate::Unfinished;
        };
        let ((low, high), times) = (self.sample.range(), self.sample.exact().times());
        let (own, usual) = (law.ends(), law.model().support().ends());
        let touches =
            |end: f64| times.iter().any(|t| (t - end).abs() < 1e-9 * (high - low) + 1e-12 * t.abs());
        let is_at_edge = (own.0 != usual.0 && touches(own.0)) || (own.1 != usual.1 && touches(own.1));
        let width = if high > low { high - low } else { high.abs() };
        let has_spike = || times.iter().any(|&t| law.ln_pdf(t).is_ok_and(|ln| ln + width.ln() > SPIKE));
        match run.is_still_falling() && self.can_be_unbounded() {
            true if is_at_edge || has_spike() => Fate::Unbounded,
            false if is_at_edge || run.earlier.1 - run.value < SPENT * run.last_stretch() => Fate::Settled,
            _ if law
                .values()
                .iter()
                .any(|value| *value != 0.0 && value.abs().ln().abs() > END_OF_DOUBLES) =>
            {
                Fate::OutOfRange
            }
            _ => Fate::Unfinished,
        }
    }
}
