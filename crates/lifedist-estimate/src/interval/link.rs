//! A quantity through its link (log, logit), on which Wald bounds are symmetric and stay in range.

use lifedist_core::kernel::Jet;
use lifedist_core::{Interval, Real};

use super::bound::Misses;
use crate::Result;

/// The function that takes the range of a quantity to the whole line.
#[derive(Clone, Copy, Debug)]
pub enum Link {
    /// None, for a quantity of either sign.
    Identity,
    /// The logarithm of the distance from this end of the range, in units of that of the estimate.
    LogFrom(f64),
    /// The logit, for a fraction.
    Logit,
    /// ln(-ln R), for a reliability R.
    LogLog,
    /// The logit of the share of the way from the first end to the second.
    LogitBetween(f64, f64),
}

impl Link {
    /// The link for a quantity between these ends, either of which may be infinite.
    pub fn within((lower, upper): (f64, f64)) -> Self {
        match (lower.is_finite(), upper.is_finite()) {
            (true, true) => Self::LogitBetween(lower, upper),
            (true, false) => Self::LogFrom(lower),
            (false, true) => Self::LogFrom(upper),
            (false, false) => Self::Identity,
        }
    }
}

type Function<'a> = dyn Fn(&[f64], f64) -> Option<Jet> + Sync + 'a;

/// A quantity as a function of the coordinates of an optimum, seen through its link.
pub struct Linked<'a> {
    pub(crate) estimate: f64,
    link: Link,
    /// A finite value of the quantity that sets its unit: the estimate, unless that is infinite.
    reference: f64,
    /// Whether the quantity is infinite for some parameters, as the mean of a heavy tail is.
    pub(crate) has_pole: bool,
    /// Another quantity, and the value at or below which it makes this one infinite.
    pub(crate) infinite_from: Option<(Box<Self>, f64)>,
    /// The coordinate that is the logarithm of the quantity, which then needs no function.
    logarithm: Option<usize>,
    /// `None` if the quantity cannot vary: a fixed parameter, or the reliability outside the support.
    function: Option<Box<Function<'a>>>,
}

impl<'a> Linked<'a> {
    /// `function` takes coordinates and a unit, and gives the quantity over that unit, which keeps
    /// its derivatives from overflowing. Under [`Link::LogLog`] it gives ln(-ln R) itself, since R
    /// can round to 1.
    pub fn new(estimate: f64, link: Link, function: impl Fn(&[f64], f64) -> Option<Jet> + Sync + 'a) -> Self {
        Self {
            estimate,
            link,
            reference: estimate,
            has_pole: false,
            infinite_from: None,
            logarithm: None,
            function: Some(Box::new(function)),
        }
    }

    /// A quantity that is known exactly.
    pub fn constant(value: f64) -> Self {
        Self {
            estimate: value,
            link: Link::Identity,
            reference: value,
            has_pole: false,
            infinite_from: None,
            logarithm: None,
            function: None,
        }
    }

    /// A positive quantity whose logarithm is this `coordinate`.
    pub(crate) fn of_logarithm(estimate: f64, coordinate: usize) -> Self {
        Self { link: Link::LogFrom(0.0), logarithm: Some(coordinate), ..Self::constant(estimate) }
    }

    /// Says that the quantity rises to infinity at some parameters. The estimate may then be
    /// infinite itself, and `typical` is a finite value of about the right size.
    #[must_use]
    pub fn with_pole(self, typical: f64) -> Self {
        Self {
            has_pole: true,
            reference: if self.estimate.is_finite() { self.estimate } else { typical },
            ..self
        }
    }

    /// Says that the quantity is infinite wherever `other` is at most `value`. A profile cannot be
    /// followed that far, since `other` would have to come nearer to `value` than doubles can.
    #[must_use]
    pub fn with_pole_at(self, other: Self, value: f64) -> Self {
        Self { infinite_from: Some((Box::new(other), value)), ..self }
    }

    /// The interval from the link of each bound, which `position` gives for a side of the link, -1 or 1.
    pub(crate) fn interval(&self, misses: Misses, position: impl Fn(f64) -> Result<f64>) -> Result<Interval> {
        misses.interval(self.estimate, |side| {
            if self.is_constant() {
                Ok(self.estimate)
            } else {
                Ok(self.value(position(if self.falls() { -side } else { side })?))
            }
        })
    }

    /// Whether the quantity falls as its link rises.
    pub(crate) fn falls(&self) -> bool {
        match self.link {
            Link::LogFrom(end) => self.reference < end,
            link => matches!(link, Link::LogLog),
        }
    }

    pub(crate) fn is_constant(&self) -> bool {
        self.function.is_none() && self.logarithm.is_none()
    }

    /// The link of the quantity at the coordinates `z`.
    pub(crate) fn jet(&self, z: &[f64]) -> Option<Jet> {
        let unit = if let Link::LogFrom(end) = self.link { self.reference - end } else { 1.0 };
        if let Some(coordinate) = self.logarithm {
            let link = (z[coordinate].exp() / unit).ln();
            return link.is_finite().then(|| Jet::linear(link, z.len(), coordinate, &[1.0]));
        }
        let jet = self.function.as_ref()?(z, unit)?;
        let v = jet.value();
        let jet = match self.link {
            Link::LogFrom(end) => {
                let v = v - end / unit;
                jet.chain(v.ln(), v.recip(), -v.powi(-2))
            }
            Link::Logit => {
                jet.chain(v.logit(), (v * (1.0 - v)).recip(), (2.0 * v - 1.0) / (v * (1.0 - v)).powi(2))
            }
            Link::LogitBetween(lower, upper) => {
                let (below, above) = ((v - lower).recip(), (upper - v).recip());
                jet.chain((above / below).ln(), below + above, above * above - below * below)
            }
            Link::Identity | Link::LogLog => jet,
        };
        jet.is_finite().then_some(jet)
    }

    /// The quantity whose link is `position`.
    pub(crate) fn value(&self, position: f64) -> f64 {
        match self.link {
            Link::Identity => position,
            Link::LogFrom(end) => end + (self.reference - end) * position.exp(),
            Link::Logit => position.logistic(),
            Link::LogitBetween(lower, upper) => lower + (upper - lower) * position.logistic(),
            Link::LogLog => (-position.exp()).exp(),
        }
    }

    /// How far the link of a bound can lie from that of the estimate before it counts as the end
    /// of the range.
    pub(crate) fn reach(&self, standard_error: f64) -> f64 {
        match self.link {
            Link::Identity => 1e6 * standard_error,
            Link::LogFrom(end) if end != 0.0 => 25.0,
            Link::Logit | Link::LogitBetween(..) => 30.0,
            Link::LogFrom(_) | Link::LogLog => 200.0,
        }
    }
}
