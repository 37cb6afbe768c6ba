//! Searches that need no derivative, for where Newton's method cannot start or go on.

use argmin::core::{CostFunction, Executor};
use argmin::solver::neldermead::NelderMead;
use nalgebra::DVector;

use super::Point;

struct Cost<'a>(&'a dyn Fn(&[f64]) -> f64);

impl CostFunction for Cost<'_> {
    type Param = DVector<f64>;
    type Output = f64;

    fn cost(&self, z: &DVector<f64>) -> Result<f64, argmin::core::Error> {
        // The solver takes the spread of the values, so they must stay finite even when squared.
        Ok((self.0)(z.as_slice()).min(1e150))
    }
}

/// The best point of a simplex search from `start`, whose first edges have length `size`.
pub(crate) fn nelder_mead(
    objective: &dyn Fn(&[f64]) -> f64,
    start: &[f64],
    size: f64,
    tolerance: f64,
) -> Option<(Point, f64)> {
    let corner = |k: usize| DVector::from_fn(start.len(), |i, _| start[i] + size * f64::from(i == k));
    let solver =
        NelderMead::new((0..=start.len()).map(corner).collect()).with_sd_tolerance(tolerance).ok()?;
    let result = Executor::new(Cost(objective), solver)
        .configure(|state| state.max_iters(150 * start.len() as u64))
        .run()
        .ok()?;
    Some((result.state.best_param?.as_slice().into(), result.state.best_cost))
}

/// The first point at growing distances from `start`, along an axis or two, where `probe` gives something.
pub(crate) fn nearby_where<T>(
    start: &[f64],
    mut probe: impl FnMut(&[f64]) -> Option<T>,
) -> Option<(Point, T)> {
    if let Some(found) = probe(start) {
        return Some((Point::from_slice(start), found));
    }
    let start: Point = start.iter().map(|&z| if z.is_nan() { 0.0 } else { z.clamp(-690.0, 690.0) }).collect();
    let n = start.len();
    let pairs = (0..n).map(|i| (i, i)).chain((0..n).flat_map(|i| (0..i).map(move |j| (i, j))));
    let moves = pairs
        .flat_map(|pair| [(-1.0, -1.0), (1.0, 1.0), (-1.0, 1.0), (1.0, -1.0)].map(|signs| (pair, signs)));
    let others = (0..10).flat_map(|k| moves.clone().map(move |step| (0.5 * f64::from(1 << k), step))).map(
        |(size, ((i, j), signs))| {
            let mut z = start.clone();
            (z[i], z[j]) = (start[i] + size * signs.0, start[j] + size * signs.1);
            z
        },
    );
    std::iter::once(start.clone()).chain(others).find_map(|z| probe(&z).map(|found| (z, found)))
}
