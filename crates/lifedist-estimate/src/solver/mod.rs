//! Local searches in unconstrained coordinates. They know nothing of families or methods.

mod chebyshev;
mod fallback;
mod linear;
mod minimax;
mod newton;
mod roots;
mod trail;

use smallvec::SmallVec;

pub(crate) use fallback::{nearby_where, nelder_mead};
pub use linear::Square;
pub(crate) use linear::{Curvature, factorise, null_space};
pub(crate) use minimax::minimax;
pub(crate) use newton::Newton;
pub(crate) use roots::solve;
pub(crate) use trail::Trail;

/// A path at least this long in some coordinate, a factor of 4.5 in a positive parameter, shows
/// where a search was heading. A shorter one may be a wander on a flat objective.
pub(crate) const CLEAR_MOVE: f64 = 1.5;

const INLINE: usize = 6;
pub(crate) type Point = SmallVec<[f64; INLINE]>;

/// Why a search ended.
#[derive(Clone, Debug)]
pub(crate) enum End {
    /// At a checked optimum. A smooth objective gives its inverse Hessian.
    Optimum(Option<Square>),
    /// The objective no longer falls, but is flat in some direction, so the point is not determined.
    Flat,
    /// No step lowers the objective any more, or the steps have run out.
    Stuck,
    /// It has come back to an optimum or a trail that was already known, or is no longer promising.
    Dropped,
}

/// Where a search ended.
#[derive(Clone, Debug)]
pub(crate) struct Run {
    pub z: Point,
    pub value: f64,
    pub end: End,
    /// A point some way back on the path, with its value, which shows where the search was heading.
    pub earlier: (Point, f64),
}

impl Run {
    pub fn is_optimum(&self) -> bool {
        matches!(self.end, End::Optimum(_))
    }

    pub fn last_stretch(&self) -> f64 {
        distance(&self.z, &self.earlier.0)
    }

    /// Whether it gained so little at the end that it has reached its supremum, as `burr12` has when
    /// k has grown so large that the law is a Weibull law.
    pub fn has_levelled_off(&self) -> bool {
        self.earlier.1 - self.value < 1e-5 * self.last_stretch()
    }

    /// Whether it had to stop while the objective was still falling too steeply to be near a finite limit.
    pub fn is_still_falling(&self) -> bool {
        matches!(self.end, End::Stuck) && self.earlier.1 - self.value > 0.02 * self.last_stretch()
    }
}

/// Keeps a point from one to two times `STRETCH` back on the path of a search, to show its direction.
struct Path([(Point, f64); 2]);

impl Path {
    const STRETCH: f64 = 3.0;

    fn new(z: &Point, value: f64) -> Self {
        Self([(Point::from_slice(z), value), (Point::from_slice(z), value)])
    }

    #[inline]
    fn pass(&mut self, z: &Point, value: f64) {
        if distance(z, &self.0[1].0) >= Self::STRETCH {
            self.0.swap(0, 1);
            self.0[1] = (z.clone(), value);
        }
    }

    fn finish(self, z: Point, value: f64, end: End) -> Run {
        let [earlier, _] = self.0;
        Run { z, value, end, earlier }
    }
}

/// The largest difference in any coordinate.
pub(crate) fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
}

fn length(step: &[f64]) -> f64 {
    step.iter().fold(0.0, |longest, part| if part.abs() > longest { part.abs() } else { longest })
}

/// Far faster than collecting, for the usual few coordinates.
#[inline(always)]
fn point(length: usize, coordinate: impl Fn(usize) -> f64) -> Point {
    let mut point = if length <= INLINE {
        Point::from_buf_and_len([0.0; INLINE], length)
    } else {
        Point::from_elem(0.0, length)
    };
    point.iter_mut().enumerate().for_each(|(i, value)| *value = coordinate(i));
    point
}

#[inline]
fn moved(z: &[f64], step: &[f64], factor: f64) -> Point {
    point(z.len(), |i| z[i] + factor * step[i])
}

#[inline]
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
