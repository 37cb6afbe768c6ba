//! Quantiles, in closed form or by root finding.

use super::Law;
use crate::internal::{defined, require};
use crate::numeric::increasing_root;
use crate::{Family, Real, Result, Tails};

/// On the whole line a search moves in ±ln |t|, down to |t| = e^-`DEPTH`.
const DEPTH: f64 = 700.0;
/// The secant steps from a neighbour that are tried before the root is bracketed.
const MOST_SECANTS: usize = 8;
/// The error after a secant step is about the product of the last two misses, so below these it is rounding.
const LAST_MISSES: [f64; 2] = [1e-6, 1e-10];

/// The last quantile that was found by a search, from which the next one starts.
#[derive(Clone, Copy)]
pub(super) struct Neighbour {
    /// Its folded time.
    place: f64,
    /// asinh of its log-odds.
    goal: f64,
    /// The slope of the place in the goal, if it is known.
    slope: Option<f64>,
}

impl Law {
    /// The time by which a share `p` of the units has failed. `quantile(0.1)` is the B10 life.
    pub fn quantile(&self, p: f64) -> Result<f64> {
        self.time_at(Tails::from_cdf(probability("the probability", p)?))
    }

    /// The time that a share `reliability` of the units outlives: the maintenance interval for
    /// that target.
    pub fn reliable_life(&self, reliability: f64) -> Result<f64> {
        self.time_at(Tails::from_cdf(probability("the reliability", reliability)?).flip())
    }

    /// The time by which half of the units have failed.
    pub fn median(&self) -> Result<f64> {
        self.quantile(0.5)
    }

    /// The time with these tails, which may lie beyond any probability that a double can hold.
    pub fn time_at(&self, tails: Tails) -> Result<f64> {
        self.time_near(tails, &mut None)
    }

    /// As [`time_at`](Self::time_at) for each, and faster where neighbours are close.
    pub fn times_at(&self, tails: impl IntoIterator<Item = Tails>) -> Result<Vec<f64>> {
        let tails = tails.into_iter();
        let mut times = Vec::with_capacity(tails.size_hint().0.min(1 << 16));
        let mut neighbour = None;
        for tails in tails {
            times.push(self.time_near(tails, &mut neighbour)?);
        }
        Ok(times)
    }

    #[inline]
    pub(super) fn time_near(&self, tails: Tails, neighbour: &mut Option<Neighbour>) -> Result<f64> {
        let (target, (lower, upper)) = (tails.ln_odds(), self.ends);
        require(
            tails.ln_cdf <= 0.0 && tails.ln_sf <= 0.0 && !target.is_nan(),
            "ln F",
            tails.ln_cdf,
            "at most 0",
        )?;
        if target.is_infinite() {
            return Ok(if target < 0.0 { lower } else { upper });
        }
        match self.model.quantile(&self.values, tails) {
            Some(t) if t > lower && t < upper => Ok(t + 0.0),
            Some(t) => Ok(defined(t, "the quantile")?.max(lower).min(upper) + 0.0),
            None => self.solve_for(target, neighbour),
        }
    }

    fn solve_for(&self, ln_odds: f64, neighbour: &mut Option<Neighbour>) -> Result<f64> {
        // In these variables the log-odds of most laws are close to a straight line.
        let goal = ln_odds.asinh();
        let last = neighbour.take();
        let (t, slope) = match last.and_then(|last| self.by_secants(ln_odds, goal, last)) {
            Some((t, slope)) => (t, Some(slope)),
            None => (self.by_brackets(goal, last.map(|last| last.place))?, None),
        };
        let place = self.fold(t);
        let slope = slope.or(last.map(|last| (place - last.place) / (goal - last.goal)));
        *neighbour = place.is_finite().then_some(Neighbour { place, goal, slope });
        Ok(t)
    }

    /// The time and the slope there, if a few secant steps from a neighbour reach it.
    fn by_secants(&self, ln_odds: f64, goal: f64, last: Neighbour) -> Option<(f64, f64)> {
        let mut slope = last.slope.filter(|&slope| slope > 0.0 && slope.is_finite())?;
        // Near the root this is the miss in asinh of the log-odds, which would cost as much as the tails.
        let stretch = (1.0 + ln_odds * ln_odds).sqrt();
        let point = |place: f64| {
            let t = self.unfold(place);
            let miss = (self.ln_tails(t).ok()?.ln_odds() - ln_odds) / stretch;
            (miss.abs() < 1.0).then_some((place, t, miss))
        };
        let mut older = point(last.place + slope * (goal - last.goal))?;
        for _ in 0..MOST_SECANTS {
            if older.2.abs() <= f64::EPSILON {
                return Some((older.1, slope));
            }
            let newer = point(older.0 - slope * older.2)?;
            slope = (newer.0 - older.0) / (newer.2 - older.2);
            (slope > 0.0 && slope.is_finite()).then_some(())?;
            if older.2.abs() < LAST_MISSES[0] && newer.2.abs() < LAST_MISSES[1] {
                // The last step is in the time itself, whose last digits the change of variable loses.
                let t = newer.1 - (newer.1 - older.1) * (newer.2 / (newer.2 - older.2));
                return (t > self.ends.0 && t < self.ends.1).then_some((t, slope));
            }
            older = newer;
        }
        None
    }

    fn by_brackets(&self, goal: f64, guess: Option<f64>) -> Result<f64> {
        let (lower, upper) = self.ends;
        let excess = |t: f64| self.ln_tails(t).map_or(f64::NAN, |tails| tails.ln_odds().asinh() - goal);
        let step = if guess.is_some() { 0.1 } else { 1.0 };
        let t = self.unfold(increasing_root(|u| excess(self.unfold(u)), guess.unwrap_or(0.0), step)?);
        if t.abs() > 0.999 * f64::MAX {
            return Ok(t * f64::INFINITY);
        }
        if t.is_normal() && (lower.is_infinite() || self.fold(t).abs() > 8.0) {
            // A change of variable that spans many decades loses the last digits of the time.
            return Ok(increasing_root(excess, t, 1e-13 * t).unwrap_or(t).max(lower).min(upper));
        }
        Ok(t)
    }

    /// Maps the whole line onto the support.
    fn unfold(&self, u: f64) -> f64 {
        let (lower, upper) = self.ends;
        match (lower.is_finite(), upper.is_finite()) {
            (true, false) => lower + u.exp(),
            (false, true) => upper - (-u).exp(),
            (true, true) => lower + (upper - lower) * u.logistic(),
            (false, false) => (((u + DEPTH).abs() - DEPTH).exp() - (-DEPTH).exp()).copysign(u + DEPTH),
        }
    }

    fn fold(&self, t: f64) -> f64 {
        let (lower, upper) = self.ends;
        match (lower.is_finite(), upper.is_finite()) {
            (true, false) => (t - lower).ln(),
            (false, true) => -(upper - t).ln(),
            (true, true) => ((t - lower) / (upper - t)).ln(),
            (false, false) => ((t.abs() + (-DEPTH).exp()).ln() + DEPTH).copysign(t) - DEPTH,
        }
    }
}

fn probability(name: &'static str, p: f64) -> Result<f64> {
    require((0.0..=1.0).contains(&p), name, p, "between 0 and 1")
}
