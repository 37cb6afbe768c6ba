//! One law of a family, and its values at a point.

mod consistency;
mod draw;
mod existence;
mod expectation;
mod limited;
mod maintenance;
mod many;
mod mode;
mod moments;
mod order;
mod pairs;
mod quantile;
mod record;
mod time_rule;
mod transforms;

use std::fmt;

pub use draw::Rejection;
pub use maintenance::Replacement;
pub use pairs::{Ageing, StressStrength};
pub use record::LawRecord;

use crate::internal::{defined, require};
use crate::kernel::{Chart, Logarithm, Point};
use crate::{Error, Family, Model, Result, Tails};

/// A model with a value for each parameter. Make one with [`Model::law`].
///
/// Its functions of time take any number, also outside the support, and refuse only NaN.
#[derive(Clone, Debug)]
pub struct Law {
    model: Model,
    values: Point,
    ends: (f64, f64),
}

impl Law {
    pub(crate) fn new(model: Model, values: &[f64]) -> Self {
        let ends = model.ends(values).unwrap_or(model.support().ends());
        Self { model, values: Point::from_slice(values), ends }
    }

    /// The model.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The parameters, in the model's order.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The name and value of each parameter.
    pub fn parameters(&self) -> impl Iterator<Item = (&str, f64)> {
        self.model.parameters().iter().map(|parameter| parameter.name()).zip(self.values.iter().copied())
    }

    /// The parameter with this name.
    pub fn parameter(&self, name: &str) -> Result<f64> {
        Ok(self.values[self.model.position(name)?])
    }

    /// The ends of the support.
    pub fn ends(&self) -> (f64, f64) {
        self.ends
    }

    /// The logarithms of the cdf and of the survival function.
    pub fn ln_tails(&self, t: f64) -> Result<Tails> {
        if time(t)? <= self.ends.0 {
            return Ok(Tails::below_support());
        }
        if t >= self.ends.1 {
            return Ok(Tails::below_support().flip());
        }
        let tails = self.model.ln_tails(&self.values, t);
        let checked = |ln: f64| Ok(defined(ln, "the cdf")?.min(0.0) + 0.0);
        Ok(Tails { ln_cdf: checked(tails.ln_cdf)?, ln_sf: checked(tails.ln_sf)? })
    }

    /// The logarithm of the density. At an end of the support it is the limit from inside.
    pub fn ln_pdf(&self, t: f64) -> Result<f64> {
        let (lower, upper) = self.ends;
        if time(t)? < lower || t > upper || t.is_infinite() {
            return Ok(f64::NEG_INFINITY);
        }
        if t == lower || t == upper {
            return self.ln_pdf_at_end(t, if t == lower { 1.0 } else { -1.0 });
        }
        let ln_pdf = self.model.ln_pdf(&self.values, t);
        // Where a log tail has overflowed, its terms can cancel as infinity minus infinity.
        if ln_pdf.is_nan() && self.ln_tails(t)?.ln_odds().is_infinite() {
            return Ok(f64::NEG_INFINITY);
        }
        defined(ln_pdf, "the density")
    }

    fn ln_pdf_at_end(&self, end: f64, inwards: f64) -> Result<f64> {
        let nearest = (4.0 * f64::EPSILON * end.abs()).max(1e-300);
        if 64.0 * nearest >= self.ends.1 - self.ends.0 {
            return Err(Error::Inaccurate("the density"));
        }
        let at = |steps: f64| self.ln_pdf(end + inwards * steps * nearest);
        let (near, middle, far) = (at(1.0)?, at(8.0)?, at(64.0)?);
        // A power of the distance changes alike on both stretches, a smooth density eightfold.
        Ok(match near - middle {
            rise if rise.abs() < 1e-10 || rise.abs() < (0.25 * (middle - far).abs()).min(1e-3) => near,
            rise if rise > 0.0 => f64::INFINITY,
            _ => f64::NEG_INFINITY,
        })
    }

    /// The density.
    pub fn pdf(&self, t: f64) -> Result<f64> {
        Ok(self.ln_pdf(t)?.exp())
    }

    /// The probability of failing by `t`.
    pub fn cdf(&self, t: f64) -> Result<f64> {
        Ok(self.ln_tails(t)?.cdf())
    }

    /// The survival function, or reliability: the probability of outliving `t`.
    pub fn sf(&self, t: f64) -> Result<f64> {
        Ok(self.ln_tails(t)?.sf())
    }

    /// -ln S.
    pub fn cumulative_hazard(&self, t: f64) -> Result<f64> {
        Ok(0.0 - self.ln_tails(t)?.ln_sf)
    }

    /// The failure rate of the units that have reached `t`.
    pub fn hazard(&self, t: f64) -> Result<f64> {
        let ln_sf = self.ln_tails(t)?.ln_sf;
        if t >= self.ends.1 {
            return Err(Error::DoesNotExist("the hazard at or past the end of the support".into()));
        }
        if ln_sf > -1000.0 {
            return Ok((self.ln_pdf(t)? - ln_sf).exp());
        }
        // Far out, ln f - ln S is a small difference of huge numbers.
        let slope = -Chart::at(self).slope(Logarithm::Survival, t);
        if slope.is_normal() && ln_sf.is_finite() {
            return Ok(slope);
        }
        let own = self.model.ln_hazard(&self.values, t);
        let has_cancelled = ln_sf < -1e5 && own == self.model.ln_pdf(&self.values, t) - ln_sf;
        defined(if has_cancelled { f64::NAN } else { own.exp() }, "the hazard")
    }

    /// The probability that a unit of this `age` lasts a `further` time.
    pub fn conditional_sf(&self, age: f64, further: f64) -> Result<f64> {
        require(further >= 0.0, "the further time", further, "at least 0")?;
        let ln_reached = self.reached(age)?.ln_sf;
        if ln_reached < -1e4 && age + further < self.ends.1 {
            let hazard = |t: f64| self.hazard(age + t).unwrap_or(f64::NAN);
            // The difference of the log tails has lost its digits; past 800 the result is 0 anyway.
            let span = further.min(800.0 / self.hazard(age)?);
            return Ok((-crate::numeric::integrate(hazard, &[0.0, span])?).exp());
        }
        Ok((self.ln_tails(age + further)?.ln_sf - ln_reached).exp())
    }

    /// The tails at an age that some units reach.
    fn reached(&self, age: f64) -> Result<Tails> {
        let tails = self.ln_tails(age)?;
        require(tails.ln_sf.is_finite(), "the age", age, "one that some units reach")?;
        Ok(tails)
    }
}

fn time(t: f64) -> Result<f64> {
    require(!t.is_nan(), "the time", t, "a number")
}

/// Writes `weibull:shape=2,scale=100`.
impl fmt::Display for Law {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.model.name())?;
        for (i, (name, value)) in self.parameters().enumerate() {
            let value = format!("{value:?}");
            write!(f, "{}{name}={}", if i == 0 { ':' } else { ',' }, value.trim_end_matches(".0"))?;
        }
        Ok(())
    }
}
