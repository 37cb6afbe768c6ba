//! A quantity on a scale without ends, where a symmetric interval cannot leave its range.

use lifedist_core::kernel::{Chart, Jet, Logarithm, ScaledParameter};
use lifedist_core::{Domain, Real, Support, Tails};

use super::Quantity;
use crate::objective::{quantile, scaled_moment};
use crate::{Fit, Result};

#[derive(Clone, Copy)]
enum Scale {
    Linear,
    /// The logarithm of the distance from this end, in units of that of the estimate.
    LogFrom(f64),
    Logit,
    LnCumulativeHazard,
}

pub(super) struct Straight<'a> {
    chart: &'a Chart,
    quantity: Quantity<'a>,
    scale: Scale,
    pub estimate: f64,
    /// Whether the quantity cannot vary: a fixed parameter, or the reliability outside the support.
    pub is_certain: bool,
}

impl<'a> Straight<'a> {
    pub fn new(fit: &'a Fit, quantity: Quantity<'a>) -> Result<Self> {
        let (chart, estimate, support) = (fit.chart(), fit.estimate(quantity)?, fit.model().support());
        let (scale, is_certain) = match quantity {
            Quantity::Parameter(name) => {
                let index = fit.model().position(name)?;
                let scale = match fit.model().parameters()[index].domain() {
                    Domain::Real | Domain::Location => Scale::Linear,
                    Domain::Fraction => Scale::Logit,
                    Domain::Threshold | Domain::Floor => Scale::LogFrom(fit.sample().first_failure_by()),
                    Domain::Ceiling => Scale::LogFrom(fit.sample().last_alive_at()),
                    _ => Scale::LogFrom(0.0),
                };
                (scale, !chart.is_free(index))
            }
            Quantity::Reliability(t) => {
                (Scale::LnCumulativeHazard, t <= support.ends().0 || t >= support.ends().1)
            }
            _ if support == Support::Unit => (Scale::Logit, false),
            _ if fit.law().ends().0 >= 0.0 => (Scale::LogFrom(0.0), false),
            _ => (Scale::Linear, false),
        };
        Ok(Self { chart, quantity, scale, estimate, is_certain: is_certain || chart.dimension() == 0 })
    }

    /// The quantity on its straight scale at the coordinates `z`.
    pub fn jet(&self, z: &[f64]) -> Option<Jet> {
        let unit = if let Scale::LogFrom(end) = self.scale { self.estimate - end } else { 1.0 };
        let jet = match self.quantity {
            Quantity::Parameter(name) => {
                self.chart.jet(ScaledParameter(self.chart.model().position(name).ok()?), z, [unit])
            }
            Quantity::Life(p) => quantile(self.chart, z, Tails::from_cdf(p), unit)?,
            Quantity::Reliability(t) => self.chart.jet(Logarithm::CumulativeHazard, z, [t]),
            Quantity::Mean => scaled_moment(self.chart, z, 1, 0.0, unit)?,
        };
        let v = jet.value();
        let jet = match self.scale {
            Scale::LogFrom(end) => {
                let v = v - end / unit;
                jet.chain(v.ln(), v.recip(), -v.powi(-2))
            }
            Scale::Logit => {
                jet.chain(v.logit(), (v * (1.0 - v)).recip(), (2.0 * v - 1.0) / (v * (1.0 - v)).powi(2))
            }
            Scale::Linear | Scale::LnCumulativeHazard => jet,
        };
        jet.is_finite().then_some(jet)
    }

    /// The quantity at a position on the straight scale.
    pub fn value(&self, position: f64) -> f64 {
        match self.scale {
            Scale::Linear => position,
            Scale::LogFrom(end) => end + (self.estimate - end) * position.exp(),
            Scale::Logit => position.logistic(),
            Scale::LnCumulativeHazard => (-position.exp()).exp(),
        }
    }

    /// How far from the estimate a bound can lie before it counts as the end of the range.
    pub fn reach(&self, standard_error: f64) -> f64 {
        match self.scale {
            Scale::Linear => 1e6 * standard_error,
            Scale::LogFrom(end) if end != 0.0 => 25.0,
            Scale::Logit => 30.0,
            Scale::LogFrom(_) | Scale::LnCumulativeHazard => 200.0,
        }
    }
}
