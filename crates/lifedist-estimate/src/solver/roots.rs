//! Damped Newton-Raphson for as many equations as unknowns.

use lifedist_core::kernel::Jet;
use nalgebra::{DMatrix, DVector};

use super::{Point, length, moved};

/// A root of `equations` near `z`, where they have the values `residuals`.
///
/// A step must shorten the next Newton step (Deuflhard's test), which unlike the size of the
/// residuals does not depend on how the equations are scaled.
pub(crate) fn solve(
    equations: &dyn Fn(&[f64]) -> Option<Vec<Jet>>,
    mut z: Point,
    mut residuals: Vec<Jet>,
) -> Option<Point> {
    let n = z.len();
    for _ in 0..100 {
        let jacobian = DMatrix::from_fn(n, n, |i, j| residuals[i].gradient()[j]).lu();
        let correction =
            |residuals: &[Jet]| jacobian.solve(&DVector::from_fn(n, |i, _| residuals[i].value()));
        let step = correction(&residuals).filter(|step| step.iter().all(|part| part.is_finite()))?;
        let reach = length(step.as_slice());
        if reach < 1e-8 {
            return Some(moved(&z, step.as_slice(), -1.0));
        }
        let factors = (0..14).map(|k| (1.5 / reach).min(1.0) * 0.5_f64.powi(k));
        (z, residuals) = factors.into_iter().find_map(|factor| {
            let next = moved(&z, step.as_slice(), -factor);
            let residuals = equations(&next)?;
            (correction(&residuals)?.norm() < (1.0 - 0.25 * factor) * step.norm())
                .then_some((next, residuals))
        })?;
    }
    None
}
