//! Predictions that allow both for chance and for the error of the estimates.

use lifedist_core::internal::{require, tail_of};
use lifedist_core::{Real, Tails};

use super::confidence::{ConfidenceLaw, Side, both_sides};
use super::exposure::Exposure;
use super::{Fit, Interval};
use crate::error::not_negative;
use crate::power_law::rescaled;
use crate::{Error, Result};

const NO_SYSTEM: &str = "a prediction needs at least one system";

/// At this many times the failures seen, a count's own scatter is lost in the error of the estimates.
const SMOOTH_FROM: f64 = 1e6;

impl Fit {
    /// The number of failures to come in these `windows` of age, one for each system that runs.
    ///
    /// The estimate is the mean under the fitted process. The bounds are whole numbers, so they
    /// hold the count with a probability somewhat above `level`.
    pub fn failures_in(&self, windows: impl IntoIterator<Item = (f64, f64)>, level: f64) -> Result<Interval> {
        let check = |(from, to): (f64, f64)| {
            not_negative("the start of the window", from)?;
            Ok((
                from,
                require(
                    to > from && to.is_finite(),
                    "the end of the window",
                    to,
                    "finite and after its start",
                )?,
            ))
        };
        let (windows, tail) = (windows.into_iter().map(check).collect::<Result<Vec<_>>>()?, tail_of(level)?);
        if windows.is_empty() {
            return Err(Error::unsuitable(NO_SYSTEM));
        }
        let (law, coming) = (ConfidenceLaw::new(self)?, Exposure::new(windows, self.end()));
        let (ln_coming, ln_observed) = (law.ln_mass(coming), law.ln_mass(&self.statistics.exposure));
        // The log ratio of the failures expected in the coming spans to those in the observed ones.
        let ln_growth = |beta: f64| ln_coming(beta) - ln_observed(beta);
        // Given beta the count is negative binomial, and its cdf at k is smooth in ln(k + 1).
        let given = &|beta: f64, ln_next: f64| {
            let ln_growth = ln_growth(beta);
            if ln_next.exp() > SMOOTH_FROM * law.count_shape() {
                return law.count_tails(ln_next - ln_growth);
            }
            Tails::from_ln_odds(f64::beta_ln_odds(law.count_shape(), ln_next.exp(), -ln_growth))
        };
        let n = self.failures() as f64;
        let ln_mean = n.ln() + ln_growth(self.law.beta());
        let start = (ln_mean.ln_1p_exp(), (2.0 / n + (-ln_mean).logistic()).sqrt());
        let bounds = both_sides(|side| {
            let is_reached_by = |ln_next: f64| {
                let beyond = law.mean(|beta| side.tail(given(beta, ln_next)));
                beyond.map(|beyond| match side {
                    Side::Lower => beyond >= tail,
                    Side::Upper => beyond <= tail,
                })
            };
            if is_reached_by(0.0)? {
                Ok(0.0)
            } else if is_reached_by(f64::MAX.ln())? {
                Ok(law.bound(side, tail, start, |ln_next| move |beta| given(beta, ln_next))?.exp().ceil()
                    - 1.0)
            } else {
                Ok(f64::INFINITY)
            }
        })?;
        Ok(Interval::new(ln_mean.exp(), bounds))
    }

    /// The wait until the first failure among systems that now have these `ages` and all run on.
    ///
    /// The estimate is the median wait. For one system, give the [`end`](Self::end) of its history.
    pub fn time_to_next_failure(&self, ages: impl IntoIterator<Item = f64>, level: f64) -> Result<Interval> {
        let ages = ages.into_iter().map(|age| not_negative("the age", age)).collect::<Result<Vec<_>>>()?;
        if ages.is_empty() {
            return Err(Error::unsuitable(NO_SYSTEM));
        }
        let bounds = self.ln_wait_bounds(&ages, tail_of(level)?)?;
        Ok(self.in_time(rescaled(self.end(), self.ln_wait_bounds(&ages, 0.5)?.0), bounds))
    }
}
