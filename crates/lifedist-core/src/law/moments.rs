//! Moments and their generating functions.

use super::Law;
use super::expectation::mean_over_tails;
use crate::error::{defined, require};
use crate::{Error, Family, Real, Result, Tails};

impl Law {
    /// E T^`order`.
    pub fn moment(&self, order: u32) -> Result<f64> {
        self.require_moment(order, self.tail_index())?;
        let moment = match self.model.moment(&self.values, order) {
            Some(moment) if !moment.is_nan() => moment,
            _ => self.expectation(|t| t.powf(f64::from(order)))?,
        };
        if moment.is_finite() { Ok(moment) } else { Err(Error::Inaccurate("a moment")) }
    }

    /// Whether the tails are light enough for the moment of this order to exist.
    pub fn has_moment(&self, order: u32) -> bool {
        self.require_moment(order, self.tail_index()).is_ok()
    }

    /// E (T - mean)^`order`.
    pub fn central_moment(&self, order: u32) -> Result<f64> {
        self.require_moment(order, self.tail_index())?;
        let mean = self.mean()?;
        match self.central_from_raw(order, mean) {
            _ if order < 2 => Ok(f64::from(1 - order)),
            Some(moment) => Ok(moment),
            None => self.expectation(|t| (t - mean).powf(f64::from(order))),
        }
    }

    /// The binomial expansion of closed-form moments, unless it cancels as it does for a narrow law.
    fn central_from_raw(&self, order: u32, mean: f64) -> Option<f64> {
        let (mut sum, mut size, mut binomial) = (0.0, 0.0, 1.0);
        for k in 0..=order {
            let raw = if k == 0 { 1.0 } else { self.model.moment(&self.values, k)? };
            let term = binomial * raw * (-mean).powf(f64::from(order - k));
            (sum, size) = (sum + term, size + term.abs());
            binomial *= f64::from(order - k) / f64::from(k + 1);
            if !size.is_finite() {
                return None;
            }
        }
        (size <= 1e3 * sum.abs()).then_some(sum)
    }

    /// The mean life, or mean time to failure.
    pub fn mean(&self) -> Result<f64> {
        self.moment(1)
    }

    /// The variance.
    pub fn variance(&self) -> Result<f64> {
        self.central_moment(2)
    }

    /// The third central moment over the cube of the standard deviation.
    pub fn skewness(&self) -> Result<f64> {
        self.standardised_moment(3)
    }

    /// The fourth central moment over the square of the variance: 3 for a normal law.
    pub fn kurtosis(&self) -> Result<f64> {
        self.standardised_moment(4)
    }

    fn standardised_moment(&self, order: u32) -> Result<f64> {
        let moment = self.central_moment(order)?;
        let unit = self.variance()?.powf(f64::from(order) / 2.0);
        if unit.is_normal() { Ok(moment / unit) } else { Err(Error::Inaccurate("a moment")) }
    }

    /// The mean remaining life of the units that have reached `age`.
    pub fn mean_residual_life(&self, age: f64) -> Result<f64> {
        let reached = self.reached(age)?;
        self.require_moment(1, self.one_tail_index(1.0))?;
        if age <= self.ends.0 {
            return Ok(self.mean()? - age);
        }
        if let Some(life) = self.model.mean_residual_life(&self.values, age) {
            return defined(life, "the mean residual life");
        }
        // So far out the hazard hardly changes in what life remains, and quantiles cannot resolve it.
        let hazard = self.hazard(age)?;
        if hazard * (age.abs()) > 1e7 && reached.ln_sf < -1e7 {
            return Ok(self.hazard(age + hazard.recip())?.recip());
        }
        let remaining = |tails: Tails| {
            let ln_cdf = reached.ln_cdf.ln_add_exp(reached.ln_sf + tails.ln_cdf);
            Ok(self.time_at(Tails::from_smaller(ln_cdf.min(0.0), reached.ln_sf + tails.ln_sf))? - age)
        };
        mean_over_tails(remaining, &[])
    }

    /// E exp(s T).
    pub fn moment_generating(&self, s: f64) -> Result<f64> {
        require(s.is_finite(), "the argument of the generating function", s, "finite")?;
        let far = 1e300_f64.copysign(s);
        let tails = self.ln_tails(far)?;
        if s != 0.0 && tails.ln_cdf.min(tails.ln_sf) >= -s * far * (1.0 + 1e-12) {
            return Err(Error::DoesNotExist(format!("the moment generating function at {s:?}")));
        }
        let value = match self.model.moment_generating(&self.values, s) {
            _ if s == 0.0 => 1.0,
            Some(value) => value,
            None => self.expectation(|t| (s * t).exp())?,
        };
        defined(value, "the moment generating function")
    }

    /// The real and imaginary parts of E exp(i s T).
    pub fn characteristic(&self, s: f64) -> Result<(f64, f64)> {
        require(s.is_finite(), "the argument of the characteristic function", s, "finite")?;
        if let Some(parts) = self.model.characteristic(&self.values, s) {
            return Ok(parts);
        }
        let part =
            |wave: fn(f64) -> f64| self.expectation(|t| if (s * t).is_finite() { wave(s * t) } else { 0.0 });
        Ok((part(f64::cos)?, part(f64::sin)?))
    }

    fn require_moment(&self, order: u32, tail_index: f64) -> Result<()> {
        if f64::from(order) < tail_index * (1.0 - 1e-10) || order == 0 {
            return Ok(());
        }
        Err(Error::DoesNotExist(format!("the moment of order {order}")))
    }

    /// The power at which the heavier tail falls. Moments exist below that order.
    fn tail_index(&self) -> f64 {
        self.one_tail_index(1.0).min(self.one_tail_index(-1.0))
    }

    fn one_tail_index(&self, side: f64) -> f64 {
        let ln_tail = |t: f64| {
            let tails = self.ln_tails(side * t).ok()?;
            Some(if side > 0.0 { tails.ln_sf } else { tails.ln_cdf })
                .filter(|ln| ln.is_finite() && *ln < -1.0)
        };
        // The furthest pair of times at which the formulas have not overflowed.
        let slope = |far: f64| Some((ln_tail(far.sqrt())? - ln_tail(far)?) / far.sqrt().ln());
        [1e280, 1e140, 1e70, 1e35].into_iter().find_map(slope).unwrap_or(f64::INFINITY)
    }
}
