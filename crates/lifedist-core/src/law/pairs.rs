//! Comparisons of two laws: stress against strength, and relative ageing.

use rand::Rng;

use super::Law;
use super::expectation::{BREAKS, mean_over_tails};
use crate::internal::{defined, require, sort_numbers};
use crate::{Error, Result, Tails};

const TIED: Error = Error::Inaccurate("the order of two lives that round to the same number");

/// The chance that a random strength exceeds an independent random stress.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct StressStrength {
    /// P(strength > stress).
    pub reliability: f64,
    /// Its complement, with full relative accuracy when it is tiny.
    pub failure_probability: f64,
    /// The binomial standard error, if the result comes from simulation.
    pub standard_error: Option<f64>,
}

/// How one law ages beside another, judged by the ratio of their hazards.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ageing {
    /// The ratio rises.
    Faster,
    /// The ratio falls.
    Slower,
    /// The ratio is constant: the hazards are proportional.
    Alike,
    /// The ratio both rises and falls.
    Unordered,
}

impl Law {
    /// The chance that a strength with this law exceeds `stress`, by quadrature.
    pub fn stress_strength(&self, stress: &Self) -> Result<StressStrength> {
        // A strength much narrower than the stress is almost a step, which needs breaks around it.
        let own = self.times_at(BREAKS.map(Tails::from_ln_odds))?;
        let corners = own.iter().map(|&t| Ok(stress.ln_tails(t)?.ln_odds())).collect::<Result<Vec<f64>>>()?;
        let mean_of = |tail: fn(Tails) -> f64| {
            let time_at = stress.quantile_function();
            mean_over_tails(|tails| Ok(tail(self.ln_tails(time_at(tails)?)?)), &corners)
        };
        let (reliability, failure_probability) = match mean_of(Tails::cdf)? {
            failure if failure < 0.5 => (1.0 - failure, failure),
            _ => mean_of(Tails::sf).map(|reliability| (reliability, 1.0 - reliability))?,
        };
        if self.chance_of_tie(stress)? > 1e-8 * reliability.min(failure_probability) {
            return Err(TIED);
        }
        Ok(StressStrength { reliability, failure_probability, standard_error: None })
    }

    /// The chance that both lives round to the same double, at an end or in a spike of `other`.
    fn chance_of_tie(&self, other: &Self) -> Result<f64> {
        if self.ends.0 >= other.ends.1 || self.ends.1 <= other.ends.0 {
            return Ok(0.0);
        }
        let at = |t: f64| {
            let t = t.clamp(f64::MIN, f64::MAX);
            let step = (f64::EPSILON * t.abs()).max(f64::MIN_POSITIVE);
            let ln_mass =
                |law: &Self| Ok::<_, Error>(law.ln_tails(t - step)?.ln_between(law.ln_tails(t + step)?));
            // Some formulas fail at the very last double. That is no sign of ties, so it counts as none.
            ln_mass(self).and_then(|own| Ok((own + ln_mass(other)?).exp())).unwrap_or(0.0)
        };
        Ok([other.ends.0, other.median()?, other.ends.1].map(at).into_iter().fold(0.0, f64::max))
    }

    /// As [`stress_strength`](Self::stress_strength), from this many random `pairs`.
    pub fn simulate_stress_strength(
        &self,
        stress: &Self,
        pairs: u64,
        rng: &mut impl Rng,
    ) -> Result<StressStrength> {
        let n = require(pairs > 0, "the number of pairs", pairs as f64, "at least 1")?;
        let (mut holds, mut ties) = (0.0, 0.0);
        for _ in 0..pairs {
            let (strength, stress) = (self.draw(rng)?, stress.draw(rng)?);
            holds += f64::from(strength > stress);
            ties += f64::from(strength == stress);
        }
        // Ties count as failures, which must not move the result by a tenth of its standard error.
        if ties > 0.1 * (holds * (n - holds) / n).sqrt() {
            return Err(TIED);
        }
        let (reliability, failure_probability) = (holds / n, (n - holds) / n);
        let standard_error = Some((reliability * failure_probability / n).sqrt());
        Ok(StressStrength { reliability, failure_probability, standard_error })
    }

    /// The hazard of this law over that of `other`.
    pub fn hazard_ratio(&self, other: &Self, t: f64) -> Result<f64> {
        defined(self.hazard(t)? / other.hazard(t)?, "the hazard ratio")
    }

    /// How this law ages beside `other`, from the hazard ratio on a fine grid of both laws' quantiles.
    pub fn ageing_beside(&self, other: &Self) -> Result<Ageing> {
        let mut times = [self.grid()?, other.grid()?].concat();
        sort_numbers(&mut times);
        let ratios = times.iter().filter_map(|&t| {
            let hazards = (self.hazard(t).ok()?, other.hazard(t).ok()?);
            (hazards.0.is_normal() && hazards.1.is_normal()).then(|| hazards.0.ln() - hazards.1.ln())
        });
        let (mut lowest, mut highest, mut rises, mut falls) =
            (f64::INFINITY, f64::NEG_INFINITY, false, false);
        for ratio in ratios {
            (rises, falls) = (rises || ratio > lowest + 1e-9, falls || ratio < highest - 1e-9);
            (lowest, highest) = (lowest.min(ratio), highest.max(ratio));
        }
        match (rises, falls) {
            _ if lowest > highest => Err(Error::Unsuitable("the two laws have no time in common".into())),
            (true, false) => Ok(Ageing::Faster),
            (false, true) => Ok(Ageing::Slower),
            (false, false) => Ok(Ageing::Alike),
            (true, true) => Ok(Ageing::Unordered),
        }
    }
}
