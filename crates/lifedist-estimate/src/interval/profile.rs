//! Intervals from the profile likelihood.
//!
//! The likelihood is maximised under a quadratic penalty that holds the quantity near a target. The
//! result is the best fit with whatever value of the quantity it reaches, so it is an exact point
//! of the profile, and no model has to be rewritten in terms of the quantity.

use lifedist_core::Interval;
use lifedist_core::internal::{critical_score, sort_by};
use lifedist_core::kernel::Jet;
use lifedist_core::numeric::bracketed_root;

use super::bound::Misses;
use super::link::Linked;
use super::optimum::{NegativeLoglik, Optimum};
use super::wald;
use crate::solver::{Newton, Point, nearby_where};
use crate::{Error, Method, Result};

/// A coordinate past this is about to take its parameter out of the doubles, which would stop the
/// profile where the data do not.
const FURTHEST: f64 = 250.0;
const MOST_STRIDES: usize = 200;
/// Below this, a likelihood root is lost in the rounding of the likelihood, and the profile is a parabola.
const NEGLIGIBLE_ROOT: f64 = 1e-3;
/// A penalty falls by 1 over this share of a standard error. It is then 100 times as curved as the
/// profile, and ends about 1% short of its target.
const PINNING_STRIDE: f64 = 0.316;
/// A root may be extended along its slope by this share of itself, which errs by less than 0.1% of it.
const MOST_EXTENSION: f64 = 0.05;

/// The optimum under a quadratic penalty that holds the quantity near a target.
#[derive(Clone)]
struct PenalisedOptimum {
    z: Point,
    /// The link of the quantity there.
    position: f64,
    /// The likelihood root: the square root of twice the loss in log-likelihood.
    root: f64,
}

struct Profile<'a, L> {
    linked: &'a Linked<'a>,
    likelihood: L,
    /// The optimum without any penalty, or if the quantity is infinite there, a point near it.
    top: PenalisedOptimum,
    /// The standard error of the link.
    error: f64,
    /// Minus the log-likelihood at the top.
    least: f64,
}

fn profile<'a>(optimum: &'a impl Optimum, linked: &'a Linked) -> Result<Profile<'a, impl NegativeLoglik>> {
    if optimum.method() != Method::Mle {
        return Err(Error::Unsuitable(format!(
            "a profile interval needs an mle fit, not {}; use the bootstrap",
            optimum.method()
        )));
    }
    let (position, error) = if linked.estimate.is_finite() {
        wald::position_and_error(optimum, linked)?
    } else {
        (f64::INFINITY, 1.0)
    };
    let (z, likelihood) = (Point::from_slice(optimum.curvature()?.0), optimum.likelihood());
    let least = likelihood.jet(&z).value();
    Ok(Profile { linked, likelihood, top: PenalisedOptimum { z, position, root: 0.0 }, error, least })
}

impl<L: NegativeLoglik> Profile<'_, L> {
    /// The optimum with the link held near `target`, searched for from `start`. Where the profile
    /// falls by 1 over the distance `stride`, it ends a tenth of that short of the target.
    fn penalised(&self, target: f64, stride: f64, start: &[f64]) -> Option<PenalisedOptimum> {
        let weight = penalty_weight(stride);
        let with_penalty = |z: &[f64]| {
            let Some(quantity) = self.linked.jet(z) else { return Jet::constant(f64::NAN, z.len()) };
            let gap = quantity.value() - target;
            let mut total = quantity.chain(0.5 * weight * gap * gap, weight * gap, weight);
            total += &self.likelihood.jet(z);
            total
        };
        let newton = Newton {
            objective: &|z, jet| *jet = with_penalty(z),
            contains: &|z| self.likelihood.contains(z),
            is_promising: &|_| true,
            weight: self.likelihood.weight(),
        };
        let run = newton.run(start, &[])?;
        let position = self.linked.jet(&run.z)?.value();
        let loss = run.value - 0.5 * weight * (position - target).powi(2) - self.least;
        Some(PenalisedOptimum { position, root: (2.0 * loss.max(0.0)).sqrt(), z: run.z })
    }

    /// For an estimate that is infinite: a point with a finite quantity whose root is below
    /// `critical`, unless the data rule out every finite value.
    fn finite_entry(&self, critical: f64) -> Option<PenalisedOptimum> {
        /// Strides of a factor e^2 each. After these the parameters are at the pole to nine digits.
        const STRIDES: usize = 10;
        let (z, jet) = nearby_where(&self.top.z, |z| self.linked.jet(z))?;
        let first = self.penalised(jet.value(), 2.0, &z);
        let further = |point: &PenalisedOptimum| self.penalised(point.position + 2.0, 2.0, &point.z);
        std::iter::successors(first, further).take(STRIDES).find(|point| point.root < critical)
    }

    /// The link at which the signed root on one `side` of the estimate reaches `critical`. A
    /// negative `critical`, as a level below one half has, is reached on the other side.
    fn position(&self, side: f64, critical: f64) -> Result<f64> {
        let (side, critical) = (side * critical.signum(), critical.abs());
        let bound = match self.top.position {
            f64::INFINITY => {
                let Some(entry) = (side < 0.0).then(|| self.finite_entry(critical)).flatten() else {
                    return Ok(f64::INFINITY);
                };
                self.bound(&entry, side, critical)
            }
            top if critical < NEGLIGIBLE_ROOT => return Ok(top + side * critical * self.error),
            _ => self.bound(&self.top, side, critical),
        };
        match bound {
            // Towards a pole the profile levels off, and is lost when the parameters round to the pole.
            Err(_) if self.linked.has_pole && side > 0.0 => Ok(f64::INFINITY),
            bound => Ok(bound?.unwrap_or(side * f64::INFINITY)),
        }
    }

    /// The link, on one `side` of `from`, at which the likelihood root reaches `critical`.
    /// `None` if it never does.
    fn bound(&self, from: &PenalisedOptimum, side: f64, critical: f64) -> Result<Option<f64>> {
        let lost = || {
            Error::Unsuitable(
                "the profile likelihood could not be followed to its bound; use the bootstrap".into(),
            )
        };
        let reach = self.linked.reach(self.error);
        let first_stride = (0.5 * critical * self.error).min(reach / 100.0);
        let (mut inner, mut stride) = (from.clone(), first_stride);
        for _ in 0..MOST_STRIDES {
            if (inner.position - from.position).abs() > reach || inner.z.iter().any(|z| z.abs() > FURTHEST) {
                return Ok(None);
            }
            let target = inner.position + side * stride;
            let outer = self.penalised(target, stride, &inner.z).ok_or_else(lost)?;
            if outer.root >= critical {
                let excess = |target: f64| {
                    let excess = self
                        .penalised(target, stride, &inner.z)
                        .map_or(f64::NAN, |point| point.root - critical);
                    if excess.abs() <= 1e-9 { 0.0 } else { excess }
                };
                let found = bracketed_root(excess, inner.position, target)
                    .ok()
                    .and_then(|target| self.penalised(target, stride, &inner.z));
                if let Some(point) = found.filter(|point| (point.root - critical).abs() < 1e-3) {
                    return Ok(Some(point.position));
                }
                // The fit jumped to another local optimum, so the way is walked again in shorter strides.
                stride *= 0.3;
            } else {
                // A fit that ends far short of the target is on a steep slope, which needs a heavier penalty.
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

/// The interval whose ends have the signed roots that `critical` gives for each side of the link.
pub(crate) fn interval_at(
    optimum: &impl Optimum,
    linked: &Linked,
    misses: Misses,
    critical: impl Fn(f64) -> f64,
) -> Result<Interval> {
    if linked.is_constant() {
        return wald::interval(optimum, linked, misses);
    }
    let reaches_pole = |(other, value): &(Box<Linked>, f64)| {
        let lowest = profile(optimum, other).and_then(|profile| profile.position(-1.0, critical(1.0)));
        lowest.is_ok_and(|position| other.value(position) <= *value)
    };
    let profile = profile(optimum, linked)?;
    linked.interval(misses, |side| match &linked.infinite_from {
        Some(pole) if side > 0.0 && reaches_pole(pole) => Ok(f64::INFINITY),
        _ => profile.position(side, critical(side)),
    })
}

pub(crate) fn interval(optimum: &impl Optimum, linked: &Linked, misses: Misses) -> Result<Interval> {
    let score = misses.score()?;
    interval_at(optimum, linked, misses, |_| score)
}

/// The signed likelihood root of `optimum` for the value that `linked` has at the coordinates
/// `truth`. It is positive if the estimate's link lies above that value's.
pub(super) fn signed_root(optimum: &impl Optimum, linked: &Linked, truth: &[f64]) -> Option<f64> {
    let (z, target) = (Point::from_slice(truth), linked.jet(truth)?.value());
    // An optimum at a boundary has no standard error, and the penalty is then found by trial.
    let error = wald::position_and_error(optimum, linked).map_or(1.0, |(_, error)| error);
    let top = PenalisedOptimum { z, position: target, root: 0.0 };
    let profile = Profile { linked, likelihood: optimum.likelihood(), top, error, least: -optimum.loglik()? };
    let (mut start, mut stride) = (profile.top.z.clone(), PINNING_STRIDE * error);
    for _ in 0..4 {
        let point = profile.penalised(target, stride, &start)?;
        // The pull of the penalty equals the slope of the profile, so the rest of the way is known.
        let gap = point.position - target;
        let rest = penalty_weight(stride) * gap * gap / point.root.max(NEGLIGIBLE_ROOT);
        if rest < MOST_EXTENSION * point.root.max(1.0) {
            return Some((point.root + rest).copysign(gap));
        }
        (start, stride) = (point.z, 0.1 * stride);
    }
    None
}

fn penalty_weight(stride: f64) -> f64 {
    10.0 / (stride * stride)
}

/// Points (quantity, profile log-likelihood) in increasing order, which span the interval at `level`.
pub(crate) fn curve(optimum: &impl Optimum, linked: &Linked, level: f64) -> Result<Vec<(f64, f64)>> {
    const POINTS_A_SIDE: u32 = 30;
    let critical = critical_score(level)?;
    if linked.is_constant() {
        return Err(Error::Unsuitable("a quantity that is fixed has no profile".into()));
    }
    if linked.estimate.is_infinite() {
        return Err(Error::Unsuitable("an estimate that is infinite has no profile".into()));
    }
    let profile = profile(optimum, linked)?;
    let (top, mut points) = (&profile.top, vec![profile.top.clone()]);
    for side in [-1.0, 1.0] {
        let open =
            side * (2.0 * critical * profile.error).min(10.0_f64.max(1e-5 * linked.reach(profile.error)));
        let end =
            profile.bound(top, side, critical).ok().flatten().map_or(open, |bound| bound - top.position);
        let (stride, mut last) = (end / f64::from(POINTS_A_SIDE), top.z.clone());
        for k in 1..=POINTS_A_SIDE {
            let Some(point) = profile.penalised(top.position + f64::from(k) * stride, stride, &last) else {
                break;
            };
            last.clone_from(&point.z);
            points.push(point);
        }
    }
    let on_curve =
        |point: &PenalisedOptimum| (linked.value(point.position), -profile.likelihood.jet(&point.z).value());
    let mut curve: Vec<(f64, f64)> = points.iter().map(on_curve).collect();
    sort_by(&mut curve, |a, b| a.0.total_cmp(&b.0));
    Ok(curve)
}
