//! What can be estimated from a fitted law.

use lifedist_core::Error::DoesNotExist;
use lifedist_core::internal::{life_name, open_probability};
use lifedist_core::kernel::{Logarithm, ScaledParameter};
use lifedist_core::{Domain, Family, Law, Model, Support, Tails};

use super::Fit;

use crate::interval::{Link, Linked};
use crate::objective::{quantile, scaled_moment};
use crate::{Error, Result};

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
    /// `values` are parameters of `model`. At a boundary, `law` may be of a limit of that model.
    pub(super) fn of(self, model: &Model, values: &[f64], law: &Law) -> Result<f64> {
        Ok(match self {
            Self::Parameter(name) => values[model.position(name)?],
            Self::Life(p) => law.quantile(open_probability("the share that has failed", p)?)?,
            Self::Reliability(t) => law.sf(t)?,
            Self::Mean => law.mean()?,
        })
    }

    /// It as a function of the coordinates of `fit`, with the link that suits its range.
    pub(super) fn linked(self, fit: &Fit) -> Result<Linked<'_>> {
        let is_positive = fit.law().ends().0 >= 0.0;
        let is_limited = fit.law().may_never_fail();
        match fit.estimate(self) {
            Err(Error::Core(DoesNotExist(_))) if self == Self::Mean && is_limited => {
                Ok(Linked::constant(f64::INFINITY))
            }
            Err(Error::Core(DoesNotExist(_))) if is_positive && (self == Self::Mean || is_limited) => {
                self.linked_about(fit, f64::INFINITY)
            }
            estimate => self.linked_about(fit, estimate?),
        }
    }

    /// A function that keeps one value wherever it equals `value`, and rises with its link.
    pub(super) fn constraint(self, fit: &Fit, value: f64) -> Result<Linked<'_>> {
        let Self::Life(_) = self else { return self.linked_about(fit, value) };
        // A life keeps its value if the cumulative hazard there does, and that needs no search for a quantile.
        Ok(Linked::new(0.0, Link::Identity, move |z, _| {
            let mut jet = fit.chart().jet(Logarithm::CumulativeHazard, z, [value]);
            jet *= -1.0;
            Some(jet)
        }))
    }

    fn linked_about(self, fit: &Fit, estimate: f64) -> Result<Linked<'_>> {
        let (chart, support) = (fit.chart(), fit.model().support());
        let of_times = match support {
            Support::Unit => Link::Logit,
            _ if fit.law().ends().0 >= 0.0 => Link::LogFrom(0.0),
            _ => Link::Identity,
        };
        Ok(match self {
            _ if chart.dimension() == 0 => Linked::constant(estimate),
            Self::Parameter(name) => {
                let index = fit.model().position(name)?;
                if !chart.is_free(index) {
                    return Ok(Linked::constant(estimate));
                }
                if let Some(coordinate) = chart.logarithm_of(index) {
                    return Ok(Linked::of_logarithm(estimate, coordinate));
                }
                let link = match fit.model().parameters()[index].domain() {
                    Domain::Real | Domain::Location => Link::Identity,
                    Domain::Fraction => Link::Logit,
                    Domain::Threshold | Domain::Floor => Link::LogFrom(fit.sample().first_failure_by()),
                    Domain::Ceiling => Link::LogFrom(fit.sample().last_alive_at()),
                    Domain::Bounded => Link::within(fit.model().parameters()[index].range()),
                    _ => Link::LogFrom(0.0),
                };
                Linked::new(estimate, link, move |z, unit| Some(chart.jet(ScaledParameter(index), z, [unit])))
            }
            Self::Reliability(t) if t <= support.ends().0 || t >= support.ends().1 => {
                Linked::constant(estimate)
            }
            Self::Reliability(t) => Linked::new(estimate, Link::LogLog, move |z, _| {
                Some(chart.jet(Logarithm::CumulativeHazard, z, [t]))
            }),
            Self::Life(p) => {
                let at = move |z: &[f64], unit| quantile(chart, z, Tails::from_cdf(p), unit);
                let life = Linked::new(estimate, of_times, at);
                // The life grows without bound as the fraction that can fail falls to p.
                match fit.law().failing_part().zip(fit.parameters().last()) {
                    Some(((_, failing), (fraction, _))) => life
                        .with_pole(failing.median()?)
                        .with_pole_at(Quantity::Parameter(fraction).linked(fit)?, p),
                    None => life,
                }
            }
            Self::Mean => {
                let mean =
                    Linked::new(estimate, of_times, move |z, unit| scaled_moment(chart, z, 1, 0.0, unit));
                let is_light =
                    support == Support::Unit || fit.model().tail_index(fit.values()) == Some(f64::INFINITY);
                if is_light {
                    mean
                } else {
                    mean.with_pole(if estimate.is_finite() { estimate } else { fit.law().median()? })
                }
            }
        })
    }
}

impl Fit {
    /// The value of `quantity` under this fit.
    ///
    /// A boundary fit with no limiting law has no lives and no mean, and no reliability outside the
    /// data, since they would only show where its search stopped.
    pub fn estimate(&self, quantity: Quantity) -> Result<f64> {
        let (youngest, oldest) = self.sample().range();
        let is_set_by_data = match quantity {
            Quantity::Parameter(_) => true,
            Quantity::Reliability(t) => (youngest..=oldest).contains(&t),
            Quantity::Life(_) | Quantity::Mean => false,
        };
        if !is_set_by_data && !self.has_law() {
            return Err(Error::Unsuitable("a boundary fit with no limiting law gives no lives".into()));
        }
        if let (Quantity::Life(p), Some((fraction, _))) = (quantity, self.law().failing_part())
            && (fraction..1.0).contains(&p)
        {
            return Err(DoesNotExist(format!("the {} life", life_name(p))).into());
        }
        quantity.of(self.model(), self.values(), self.law())
    }
}
