//! The age at which to replace a unit that has not failed.

use super::Law;
use crate::internal::require;
use crate::numeric::{bracketed_root, integrate};
use crate::{Error, Result};

/// The cheapest policy that replaces a unit at failure or at a set age, whichever comes first.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Replacement {
    /// The age, or `None` if running every unit to failure is cheapest.
    pub age: Option<f64>,
    /// The long-run cost per unit of time under this policy.
    pub cost_rate: f64,
    /// The same when every unit runs to failure.
    pub cost_rate_at_failure: f64,
}

impl Law {
    /// The replacement age with the least long-run cost per unit of time (Barlow and Proschan 1965).
    pub fn optimal_replacement(&self, planned_cost: f64, failure_cost: f64) -> Result<Replacement> {
        for (name, cost) in
            [("the cost of a planned replacement", planned_cost), ("the cost of a failure", failure_cost)]
        {
            require(cost > 0.0 && cost.is_finite(), name, cost, "positive")?;
        }
        if self.cdf(0.0)? > 1e-6 {
            return Err(Error::Unsuitable("a replacement age needs a law of positive times".into()));
        }
        let cost_rate_at_failure = match self.mean() {
            Err(Error::DoesNotExist(_)) => 0.0,
            mean => failure_cost / mean?,
        };
        let mut best = Replacement { age: None, cost_rate: cost_rate_at_failure, cost_rate_at_failure };
        let extra = failure_cost - planned_cost;
        if extra <= 0.0 || cost_rate_at_failure == 0.0 {
            return Ok(best);
        }
        let used_between = |from: f64, to: f64| integrate(|t| self.sf(t).unwrap_or(f64::NAN), &[from, to]);
        // This has the sign of the slope of the cost rate, given the mean time in use up to `age`.
        let slope = |age: f64, used: f64| {
            Ok::<_, Error>(extra * (self.hazard(age)? * used - self.cdf(age)?) - planned_cost)
        };
        let (mut from, mut used, mut falling) = (0.0, 0.0, true);
        for to in self.grid()?.into_iter().filter(|&t| t > 0.0 && self.sf(t).is_ok_and(|sf| sf > 1e-12)) {
            let used_by = move |age: f64| Ok::<_, Error>(used + used_between(from, age)?);
            used = used_by(to)?;
            let rising = slope(to, used)? > 0.0;
            if falling && rising {
                let at = |age: f64| used_by(age).and_then(|used| slope(age, used)).unwrap_or(f64::NAN);
                let age = bracketed_root(at, from, to).unwrap_or(to);
                let cost_rate = (planned_cost + extra * self.cdf(age)?) / used_by(age)?;
                if cost_rate < best.cost_rate {
                    best = Replacement { age: Some(age), cost_rate, ..best };
                }
            }
            (from, falling) = (to, !rising);
        }
        Ok(best)
    }
}
