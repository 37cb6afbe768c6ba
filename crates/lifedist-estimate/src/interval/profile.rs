//! Intervals from the profile likelihood.
//!
//! A spring pulls the quantity towards a target. Wherever the fit comes to rest it is the best one
//! with that value of the quantity, so each solution is an exact point of the profile, and no
//! family has to be rewritten in terms of the quantity.

use lifedist_core::kernel::Jet;
use lifedist_core::numeric::bracketed_root;

use super::straight::Straight;
use super::{Interval, Quantity, critical_score};
use crate::objective::Objective;
use crate::solver::{Newton, Point, nearby_where};
use crate::{Error, Fit, Method, Result};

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
    /// Where the spring was anchored, from the estimate.
    pull: f64,
    z: Point,
    position: f64,
    /// The root of twice the loss in log-likelihood.
    score: f64,
}

impl<'a> Profile<'a> {
    fn new(fit: &'a Fit, straight: Straight<'a>) -> Result<(Self, Rest)> {
        if fit.method() != Method::Mle {
            return Err(Error::Unavailable(format!(
                "a profile interval needs an mle fit, not {}; use the bootstrap",
                fit.method()
            )));
        }
        let (position, error) = fit.position_and_error(&straight)?;
        let (z, objective) = (fit.curvature()?.0.clone(), Objective::likelihood(fit.chart(), fit.sample()));
        let least = objective.jet(&z).value();
        Ok((
            Self { fit, straight, objective, position, error, least },
            Rest { pull: 0.0, z, position, score: 0.0 },
        ))
    }

    fn rest(&self, pull: f64, from: &Point) -> Option<Rest> {
        let stiffness =
            10.0 / self.error.min(self.straight.reach(self.error) / 100.0).max(0.5 * pull.abs()).powi(2);
        let with_spring = |z: &[f64]| {
            let Some(quantity) = self.straight.jet(z) else { return Jet::constant(f64::NAN, z.len()) };
            let stretch = quantity.value() - self.position - pull;
            let mut total =
                quantity.chain(0.5 * stiffness * stretch * stretch, stiffness * stretch, stiffness);
            total += &self.objective.jet(z);
            total
        };
        let newton = Newton {
            objective: &with_spring,
            contains: &|z| self.fit.chart().contains(z),
            weight: self.objective.weight,
        };
        let (z, jet) = nearby_where(from, |z| newton.at(z))?;
        let z = newton.run(z, jet, &[]).z;
        let loss = self.objective.jet(&z).value() - self.least;
        Some(Rest { pull, position: self.straight.jet(&z)?.value(), score: (2.0 * loss.max(0.0)).sqrt(), z })
    }

    /// The point on one `side` where the score reaches `critical`, or `None` if it never does.
    fn bound(&self, mut inner: Rest, side: f64, critical: f64) -> Result<Option<Rest>> {
        let lost = || {
            Error::Unavailable(
                "the profile likelihood could not be followed to its bound; use the bootstrap".into(),
            )
        };
        let reach = self.straight.reach(self.error);
        let mut stride = (0.5 * critical * self.error).min(reach / 100.0);
        while inner.pull.abs() < reach {
            let outer = self.rest(inner.pull + side * stride, &inner.z).ok_or_else(lost)?;
            if outer.score >= critical {
                let excess =
                    |pull: f64| self.rest(pull, &inner.z).map_or(f64::NAN, |rest| rest.score - critical);
                let rounded = |pull: f64| {
                    Some(excess(pull)).filter(|excess| excess.abs() > 1e-9 || excess.is_nan()).unwrap_or(0.0)
                };
                let found = bracketed_root(rounded, inner.pull, outer.pull)
                    .ok()
                    .and_then(|pull| self.rest(pull, &inner.z));
                return found.filter(|rest| (rest.score - critical).abs() < 1e-3).map(Some).ok_or_else(lost);
            }
            (inner, stride) = (outer, 1.5 * stride);
        }
        Ok(None)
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
        Ok(Interval::between(profile.straight.estimate, [bound(-1.0)?, bound(1.0)?]))
    }

    /// Points (value of `quantity`, profile log-likelihood) in increasing order, which span the
    /// interval at `level`, or some standard errors on a side where that has no bound.
    pub fn profile_curve(&self, quantity: Quantity, level: f64) -> Result<Vec<(f64, f64)>> {
        const POINTS_A_SIDE: u32 = 30;
        let (critical, straight) = (critical_score(level)?, Straight::new(self, quantity)?);
        if straight.is_certain {
            return Err(Error::Unavailable("a quantity that is fixed has no profile".into()));
        }
        let (profile, top) = Profile::new(self, straight)?;
        let mut rests = vec![top.clone()];
        for side in [-1.0, 1.0] {
            let open = side
                * (2.0 * critical * profile.error)
                    .min(10.0_f64.max(1e-5 * profile.straight.reach(profile.error)));
            let end = profile.bound(top.clone(), side, critical)?.map_or(open, |rest| rest.pull);
            let next = |rest: &Rest| profile.rest(rest.pull + end / f64::from(POINTS_A_SIDE), &rest.z);
            rests.extend(std::iter::successors(next(&top), next).take(POINTS_A_SIDE as usize));
        }
        let point =
            |rest: &Rest| (profile.straight.value(rest.position), -profile.objective.jet(&rest.z).value());
        let mut curve: Vec<(f64, f64)> = rests.iter().map(point).collect();
        curve.sort_by(|a, b| a.0.total_cmp(&b.0));
        Ok(curve)
    }
}
