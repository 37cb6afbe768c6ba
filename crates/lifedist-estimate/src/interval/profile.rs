//! Intervals from the profile likelihood.
//!
//! A spring pulls the quantity towards a target. Wherever the fit comes to rest it is the best one
//! with that value of the quantity, so each solution is an exact point of the profile, and no
//! family has to be rewritten in terms of the quantity.

use lifedist_core::internal::critical_score;
use lifedist_core::kernel::Jet;
use lifedist_core::numeric::bracketed_root;

use super::straight::Straight;
use super::{Interval, Quantity};
use crate::objective::Objective;
use crate::solver::{Newton, Point};
use crate::{Error, Fit, Method, Result};

const FURTHEST: f64 = 250.0;
const MOST_STRIDES: usize = 200;

struct Profile<'a> {
    fit: &'a Fit,
    straight: Straight<'a>,
    objective: Objective<'a>,
    position: f64,
    error: f64,
    least: f64,
}

/// A point of the profile.
#[derive(Clone)]
struct Rest {
    z: Point,
    position: f64,
    /// The root of twice the loss in log-likelihood.
    score: f64,
}

impl<'a> Profile<'a> {
    fn new(fit: &'a Fit, straight: Straight<'a>) -> Result<(Self, Rest)> {
        if fit.method() != Method::Mle {
            return Err(Error::Unsuitable(format!(
                "a profile interval needs an mle fit, not {}; use the bootstrap",
                fit.method()
            )));
        }
        let (position, error) = fit.position_and_error(&straight)?;
        let (z, objective) = (fit.curvature()?.0.clone(), Objective::likelihood(fit.chart(), fit.sample()));
        let least = objective.jet(&z).value();
        Ok((Self { fit, straight, objective, position, error, least }, Rest { z, position, score: 0.0 }))
    }

    /// Where the fit rests with the spring anchored at `anchor`. A loss of 1 in log-likelihood over
    /// the distance `stride` keeps it a tenth of that from the anchor.
    fn rest(&self, anchor: f64, stride: f64, from: &Point) -> Option<Rest> {
        let stiffness = 10.0 / (stride * stride);
        let with_spring = |z: &[f64]| {
            let Some(quantity) = self.straight.jet(z) else { return Jet::constant(f64::NAN, z.len()) };
            let stretch = quantity.value() - anchor;
            let mut total =
                quantity.chain(0.5 * stiffness * stretch * stretch, stiffness * stretch, stiffness);
            total += &self.objective.jet(z);
            total
        };
        let newton = Newton {
            objective: &|z, jet| *jet = with_spring(z),
            contains: &|z| self.fit.chart().contains(z),
            is_promising: &|_| true,
            weight: self.objective.weight,
        };
        let z = newton.run(from, &[])?.z;
        let loss = self.objective.jet(&z).value() - self.least;
        Some(Rest { position: self.straight.jet(&z)?.value(), score: (2.0 * loss.max(0.0)).sqrt(), z })
    }

    /// The point on one `side` where the score reaches `critical`, or `None` if it never does.
    fn bound(&self, mut inner: Rest, side: f64, critical: f64) -> Result<Option<Rest>> {
        let lost = || {
            Error::Unsuitable(
                "the profile likelihood could not be followed to its bound; use the bootstrap".into(),
            )
        };
        let reach = self.straight.reach(self.error);
        let first_stride = (0.5 * critical * self.error).min(reach / 100.0);
        let mut stride = first_stride;
        for _ in 0..MOST_STRIDES {
            // A parameter about to leave the doubles would stop the profile where the data do not.
            if (inner.position - self.position).abs() > reach || inner.z.iter().any(|z| z.abs() > FURTHEST) {
                return Ok(None);
            }
            let anchor = inner.position + side * stride;
            let outer = self.rest(anchor, stride, &inner.z).ok_or_else(lost)?;
            if outer.score >= critical {
                let excess = |anchor: f64| {
                    self.rest(anchor, stride, &inner.z).map_or(f64::NAN, |rest| rest.score - critical)
                };
                let rounded = |anchor: f64| {
                    Some(excess(anchor))
                        .filter(|excess| excess.abs() > 1e-9 || excess.is_nan())
                        .unwrap_or(0.0)
                };
                let found = bracketed_root(rounded, inner.position, anchor)
                    .ok()
                    .and_then(|anchor| self.rest(anchor, stride, &inner.z));
                if let Some(rest) = found.filter(|rest| (rest.score - critical).abs() < 1e-3) {
                    return Ok(Some(rest));
                }
                // The fit jumped, so the way is walked again in shorter strides.
                stride *= 0.3;
            } else {
                // A fit that lags behind the anchor is on a steep slope, which needs a stiffer spring.
                let progress = side * (outer.position - inner.position) / stride;
                stride *= if progress > 0.5 { 1.5 } else { 0.5 };
                inner = if progress > 0.0 { outer } else { inner };
            }
            if stride < 1e-6 * first_stride {
                break;
            }
        }
        Err(lost())
    }
}

impl Fit {
    /// The values of `quantity` that a likelihood-ratio test does not reject. With few failures it
    /// keeps its level better than the Wald interval. It needs a converged `mle` fit.
    pub fn profile_interval(&self, quantity: Quantity, level: f64) -> Result<Interval> {
        let (critical, straight) = (critical_score(level)?, Straight::new(self, quantity)?);
        if straight.is_certain {
            return self.wald_interval(quantity, level);
        }
        let (profile, top) = Profile::new(self, straight)?;
        let bound = |side: f64| {
            let rest = profile.bound(top.clone(), side, critical)?;
            Ok::<_, Error>(profile.straight.value(rest.map_or(side * f64::INFINITY, |rest| rest.position)))
        };
        Ok(Interval::new(profile.straight.estimate, (bound(-1.0)?, bound(1.0)?)))
    }

    /// Points (value of `quantity`, profile log-likelihood) in increasing order, which span the
    /// interval at `level`, or some standard errors on a side where that has no bound.
    pub fn profile_curve(&self, quantity: Quantity, level: f64) -> Result<Vec<(f64, f64)>> {
        const POINTS_A_SIDE: u32 = 30;
        let (critical, straight) = (critical_score(level)?, Straight::new(self, quantity)?);
        if straight.is_certain {
            return Err(Error::Unsuitable("a quantity that is fixed has no profile".into()));
        }
        let (profile, top) = Profile::new(self, straight)?;
        let mut rests = vec![top.clone()];
        for side in [-1.0, 1.0] {
            let open = side
                * (2.0 * critical * profile.error)
                    .min(10.0_f64.max(1e-5 * profile.straight.reach(profile.error)));
            let end = profile
                .bound(top.clone(), side, critical)
                .ok()
                .flatten()
                .map_or(open, |rest| rest.position - profile.position);
            let stride = end / f64::from(POINTS_A_SIDE);
            let mut last = top.clone();
            for k in 1..=POINTS_A_SIDE {
                let Some(rest) = profile.rest(profile.position + f64::from(k) * stride, stride, &last.z)
                else {
                    break;
                };
                rests.push(rest.clone());
                last = rest;
            }
        }
        let point =
            |rest: &Rest| (profile.straight.value(rest.position), -profile.objective.jet(&rest.z).value());
        let mut curve: Vec<(f64, f64)> = rests.iter().map(point).collect();
        curve.sort_by(|a, b| a.0.total_cmp(&b.0));
        Ok(curve)
    }
}
