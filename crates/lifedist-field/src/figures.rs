//! Estimates with their bounds, as every result holds them.

use lifedist_core::Interval;
use lifedist_core::internal::require;
use lifedist_estimate::Bound;
use serde::Serialize;

use crate::error::{Error, Result, probability};

/// An estimate with its bounds. A bound that the data do not set is the end of the quantity's range.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Figure {
    /// The estimate, unless there is none or it is infinite.
    pub estimate: Option<f64>,
    /// The lower bound, if it was asked for and can be had.
    pub lower: Option<f64>,
    /// The upper bound, likewise.
    pub upper: Option<f64>,
}

impl Figure {
    pub(crate) fn new(estimate: Option<f64>, interval: Option<Interval>, bound: Bound) -> Self {
        let (lower, upper) = interval.map(|interval| interval.bounds()).unzip();
        Self { estimate: estimate.filter(|value| value.is_finite()), lower, upper }.only(bound)
    }

    /// Without the end that was not asked for.
    pub(crate) fn only(self, bound: Bound) -> Self {
        let lower = self.lower.filter(|_| bound != Bound::Upper);
        Self { lower, upper: self.upper.filter(|_| bound != Bound::Lower), ..self }
    }

    /// The same for an increasing function of the quantity.
    pub(crate) fn map(self, increasing: impl Fn(f64) -> f64) -> Self {
        let [estimate, lower, upper] =
            [self.estimate, self.lower, self.upper].map(|end| end.map(&increasing));
        Self { estimate, lower, upper }
    }
}

/// The age by which a share of the units has failed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Life {
    /// That share.
    pub p: f64,
    /// The age.
    #[serde(flatten)]
    pub age: Figure,
}

/// A share of the units at some age, such as those that still run.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Share {
    /// That age.
    pub time: f64,
    /// The share.
    #[serde(flatten)]
    pub share: Figure,
}

/// The lives, reliabilities and mean life of one kind of unit.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Lives {
    /// One for each share failed that was asked for.
    pub lives: Vec<Life>,
    /// One for each time that was asked for.
    pub reliabilities: Vec<Share>,
    /// The mean life.
    pub mean_life: Figure,
}

/// The lives and reliabilities that are asked for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Wanted {
    pub shares: Vec<f64>,
    pub times: Vec<f64>,
}

impl Wanted {
    /// The same, with the B10 life if no other is named.
    pub fn checked(&self) -> Result<Self> {
        self.shares.iter().try_for_each(|&p| probability("the share that has failed", p).map(drop))?;
        let is_finite = |&t: &f64| require(t.is_finite(), "the time", t, "finite").map(drop);
        self.times.iter().try_for_each(is_finite).map_err(Error::settings)?;
        let shares = if self.shares.is_empty() { vec![0.1] } else { self.shares.clone() };
        Ok(Self { shares, times: self.times.clone() })
    }
}
