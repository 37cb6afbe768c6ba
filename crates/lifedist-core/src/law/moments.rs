//! Moments, and the mean residual life.

use std::f64::consts::SQRT_2;

use super::Law;
use super::existence::UPPER;
use super::expectation::{BREAKS, mean_over_tails};
use crate::internal::defined;
use crate::{Domain, Error, Family, Real, Result, Tails};

const INACCURATE: Error = Error::Inaccurate("a moment");

/// `value` times `unit` to the `order`, which overflows only if the result does.
fn rescaled(value: f64, unit: f64, order: u32) -> Result<f64> {
    let half = unit.powf(f64::from(order) / 2.0);
    Some(value * half * half).filter(|moment| moment.is_finite()).ok_or(INACCURATE)
}

impl Law {
    /// E T^`order`.
    pub fn moment(&self, order: u32) -> Result<f64> {
        self.require_moment(order)?;
        match self.model.moment(&self.values, order) {
            _ if order == 0 => Ok(1.0),
            Some(moment) if !moment.is_nan() => rescaled(moment, 1.0, order),
            _ => {
                let (value, unit) = match self.moment_over_time(order, 0.0) {
                    Some(found) => found,
                    None => {
                        let unit = self.unit_about(0.0, order)?;
                        (self.expectation(|t| (t / unit).powf(f64::from(order)))?, unit)
                    }
                };
                rescaled(value, unit, order)
            }
        }
    }

    /// E (T - mean)^`order`.
    pub fn central_moment(&self, order: u32) -> Result<f64> {
        self.require_moment(order)?;
        if order < 2 {
            return Ok(f64::from(1 - order));
        }
        let (value, unit) = self.centred().0.central_in_units(order)?;
        rescaled(value, unit, order)
    }

    /// A central moment, and the unit of time in which it is given.
    fn central_in_units(&self, order: u32) -> Result<(f64, f64)> {
        let mean = self.mean()?;
        if let Some(moment) = self.central_from_raw(order, mean) {
            return Ok((moment, 1.0));
        }
        if let Some(found) = self.moment_over_time(order, mean) {
            return Ok(found);
        }
        let unit = self.unit_about(mean, order)?;
        // The doubles near the mean must resolve a narrow law, and the mean's own rounding counts.
        let rounding = match unit / mean.abs() {
            width if width < 1e-8 => return Err(INACCURATE),
            width if width < 1e-2 => self.expectation(|t| (t - mean) / unit)?,
            _ => 0.0,
        };
        Ok((self.expectation(|t| ((t - mean) / unit - rounding).powf(f64::from(order)))?, unit))
    }

    /// The moment about `centre` and its unit of time, if the law has a [rule over time](Self::time_rule).
    fn moment_over_time(&self, order: u32, centre: f64) -> Option<(f64, f64)> {
        let quartiles = self.times_at([0.25, 0.75].map(Tails::from_cdf)).ok()?;
        let unit = (quartiles[0] - centre).abs().max((quartiles[1] - centre).abs());
        // Under a narrow law the rounding of the centre counts.
        let nodes = (unit > 1e-2 * centre.abs()).then(|| self.time_rule(order, centre, unit))??;
        Some((nodes.iter().map(|node| node.term).sum(), unit))
    }

    /// A unit of time in which the moment about `centre` neither overflows nor underflows.
    fn unit_about(&self, centre: f64, order: u32) -> Result<f64> {
        let reach = |ln_odds: f64| {
            let distance = (self.time_at(Tails::from_ln_odds(ln_odds)).ok()? - centre).abs();
            Some(distance * (-ln_odds.abs() / f64::from(order)).exp()).filter(|reach| reach.is_normal())
        };
        BREAKS.into_iter().filter_map(reach).reduce(f64::max).ok_or(INACCURATE)
    }

    /// The law moved so that its location is 0, and by how much. Times near a distant location have
    /// too few digits left for the shape.
    pub(super) fn centred(&self) -> (Self, f64) {
        let is_location =
            |i: usize| matches!(self.model.parameters()[i].domain(), Domain::Location | Domain::Threshold);
        let moved = (0..self.values.len()).find(|&i| is_location(i)).and_then(|first| {
            let shift = self.values[first];
            let values =
                self.values.iter().enumerate().map(|(i, &x)| if is_location(i) { x - shift } else { x });
            let law = self.model.law_from_values(&values.collect::<Vec<f64>>()).ok()?;
            // A location inside a generator need not move the whole law.
            for ln_odds in [-30.0, -2.0, 0.3, 2.0, 30.0] {
                let t = self.time_at(Tails::from_ln_odds(ln_odds)).ok()?;
                let (here, there) =
                    (self.ln_tails(t).ok()?.ln_odds(), law.ln_tails(t - shift).ok()?.ln_odds());
                (here == there || (here - there).abs() < 1e-11).then_some(())?;
            }
            Some((law, shift))
        });
        moved.unwrap_or_else(|| (self.clone(), 0.0))
    }

    /// The binomial expansion of closed-form moments, unless it cancels as it does for a narrow law.
    fn central_from_raw(&self, order: u32, mean: f64) -> Option<f64> {
        if self.model.moment(&self.values, 2)?.powf(f64::from(order) / 2.0) < 1e-280 {
            return None;
        }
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
        self.require_moment(order)?;
        let (law, _) = self.centred();
        let ((moment, unit), (variance, its_unit)) = (law.central_in_units(order)?, law.central_in_units(2)?);
        rescaled(moment, unit / (its_unit * variance.sqrt()), order)
    }

    /// The mean remaining life of the units that have reached `age`.
    pub fn mean_residual_life(&self, age: f64) -> Result<f64> {
        self.reached(age)?;
        self.require_light_tail(1, UPPER)?;
        let (law, shift) = self.centred();
        let life = law.life_after(age - shift)?;
        if life > 0.0 { Ok(life) } else { Err(Error::Inaccurate("the mean residual life")) }
    }

    fn life_after(&self, age: f64) -> Result<f64> {
        let reached = self.reached(age)?;
        if age <= self.ends.0 {
            return Ok(self.mean()? - age);
        }
        if let Some(life) = self.model.mean_residual_life(&self.values, age) {
            return defined(life, "the mean residual life");
        }
        // Where the hazard hardly changes in what life remains, quantiles cannot resolve that life.
        let step = self.hazard(age)?.recip();
        if reached.ln_sf < -1e4 && age.abs() > 1e4 * step {
            let mut life = 0.0;
            // The two-point Gauss-Laguerre rule for the mean of 1/hazard at failure.
            for (node, weight) in [(2.0 - SQRT_2, 0.5 + SQRT_2 / 4.0), (2.0 + SQRT_2, 0.5 - SQRT_2 / 4.0)] {
                life += weight / self.hazard(age + node / self.hazard(age + 0.5 * node * step)?)?;
            }
            return Ok(life);
        }
        let time_at = self.quantile_function();
        let remaining = |tails: Tails| {
            let ln_cdf = reached.ln_cdf.ln_add_exp(reached.ln_sf + tails.ln_cdf);
            Ok(time_at(Tails::from_smaller(ln_cdf.min(0.0), reached.ln_sf + tails.ln_sf))? - age)
        };
        // The doubles just past this age must resolve what is left.
        if remaining(Tails::from_ln_odds(4.0))? < 1e-8 * age.abs() {
            return Err(Error::Inaccurate("the mean residual life"));
        }
        mean_over_tails(remaining, &[])
    }
}
