//! Intervals from the curvature at the optimum.

use lifedist_core::Interval;

use super::bound::Misses;
use super::link::Linked;
use super::optimum::Optimum;
use crate::solver::Square;
use crate::{Error, Result};

pub(crate) fn interval(optimum: &impl Optimum, linked: &Linked, misses: Misses) -> Result<Interval> {
    interval_at(optimum.curvature()?, linked, misses)
}

/// The interval at an optimum of which only the coordinates and their covariance are known.
pub(crate) fn interval_at(curvature: (&[f64], &Square), linked: &Linked, misses: Misses) -> Result<Interval> {
    if linked.is_constant() {
        return misses.interval(linked.estimate, |_| Ok(linked.estimate));
    }
    let ((position, error), score) = (delta_method(curvature, linked)?, misses.score()?);
    linked.interval(misses, |side| Ok(position + side * score * error))
}

/// The link of the estimate, and its standard error.
pub(super) fn position_and_error(optimum: &impl Optimum, linked: &Linked) -> Result<(f64, f64)> {
    delta_method(optimum.curvature()?, linked)
}

fn delta_method((z, inverse): (&[f64], &Square), linked: &Linked) -> Result<(f64, f64)> {
    let jet = linked.jet(z).ok_or_else(|| {
        Error::Unsuitable("the estimate lies at an end of its range, where it has no standard error".into())
    })?;
    Ok((jet.value(), inverse.form(jet.gradient(), jet.gradient()).max(0.0).sqrt()))
}
