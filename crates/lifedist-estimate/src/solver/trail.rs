//! The points that searches of one objective have passed, so that no stretch is walked twice.
//!
//! Searches from many starts soon fall into the same valley. If the parabola of a later one rightly
//! foretells the fall to a point of an earlier one, then a step to that point is as good as any other,
//! and the rest of its way is known.

use lifedist_core::kernel::Jet;

use super::distance;

/// The longest step to an earlier point, in any coordinate.
const REACH: f64 = 0.7;
/// The parabola may miss the fall by this share of it.
const MISS: f64 = 0.3;
/// A point nearer than this to the one before it is not kept, so that a crawl leaves few to look at.
const SPACING: f64 = 0.05;

/// For each point, its value and then its coordinates.
#[derive(Default)]
pub(crate) struct Trail(Vec<f64>);

impl Trail {
    /// A mark that stands for the points so far.
    pub(super) fn mark(&self) -> usize {
        self.0.len()
    }

    /// Forgets the points since the `mark`.
    pub(super) fn back_to(&mut self, mark: usize) {
        self.0.truncate(mark);
    }

    pub(super) fn pass(&mut self, z: &[f64], value: f64) {
        let last = self.0.rchunks_exact(z.len()).next();
        if last.is_none_or(|last| distance(last, z) >= SPACING) {
            self.0.push(value);
            self.0.extend_from_slice(z);
        }
    }

    /// Whether a search at `z` could step to a point from before the `mark`.
    #[inline(always)]
    pub(super) fn is_joined(&self, mark: usize, z: &[f64], jet: &Jet) -> bool {
        let (size, value, gradient) = (z.len(), jet.value(), jet.gradient());

        self.0[..mark].chunks_exact(size + 1).any(|point| {
            let (change, step) = (point[0] - value, |i: usize| point[i + 1] - z[i]);
            change < 0.0 && (0..size).all(|i| step(i).abs() < REACH) && {
                let bend = |i: usize| (0..size).map(|j| jet.hessian(i, j) * step(j)).sum::<f64>();
                let foretold: f64 = (0..size).map(|i| step(i) * (gradient[i] + 0.5 * bend(i))).sum();
                (foretold - change).abs() < -MISS * change
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether a search of x^2 at 1 joins a trail with this one point.
    fn joins(x: f64, value: f64) -> bool {
        let (mut trail, mut jet) = (Trail::default(), Jet::linear(1.0, 1, 0, &[2.0]));
        jet.hessian_row_mut(0)[0] = 2.0;
        trail.pass(&[x], value);
        assert!(!trail.is_joined(0, &[1.0], &jet));
        trail.is_joined(trail.mark(), &[1.0], &jet)
    }

    #[test]
    fn only_a_near_lower_point_on_the_same_slope_is_joined() {
        assert!(joins(0.5, 0.25));
        assert!(!joins(0.0, 0.0), "too far");
        assert!(!joins(1.5, 2.25), "uphill");
        assert!(!joins(1.5, 0.25), "in another valley");
        assert!(!joins(0.5, 0.9), "not where the parabola says");
    }
}
