//! Confidence intervals for parameters and for what follows from them.

mod bootstrap;
mod profile;
mod straight;
mod wald;

use lifedist_core::internal::open_probability;
use lifedist_core::{Law, Model};

pub use bootstrap::Bootstrap;
pub use lifedist_core::Interval;

use crate::{Fit, Result};

/// Something to estimate.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Quantity<'a> {
    /// The parameter with this name.
    Parameter(&'a str),
    /// The time by which this share of the units has failed: 0.1 for the B10 life.
    Life(f64),
    /// The probability of outliving this time.
    Reliability(f64),
    /// The mean life.
    Mean,
}

impl Quantity<'_> {
    fn of(self, model: &Model, values: &[f64], law: &Law) -> Result<f64> {
        Ok(match self {
            Self::Parameter(name) => values[model.position(name)?],
            Self::Life(p) => law.quantile(open_probability("the share that has failed", p)?)?,
            Self::Reliability(t) => law.sf(t)?,
            Self::Mean => law.mean()?,
        })
    }
}

impl Fit {
    /// The value of `quantity` under this fit.
    pub fn estimate(&self, quantity: Quantity) -> Result<f64> {
        quantity.of(self.model(), self.values(), self.law())
    }
}
