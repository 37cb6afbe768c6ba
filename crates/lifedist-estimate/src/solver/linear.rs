//! The inverse of a small symmetric matrix, and a stand-in where it has none that is positive.

use nalgebra::{DMatrix, Matrix3};
use smallvec::SmallVec;

use super::{Point, dot};

/// A small symmetric matrix.
#[derive(Clone, Debug)]
pub(crate) struct Square {
    size: usize,
    entries: SmallVec<[f64; 9]>,
}

impl Square {
    #[inline]
    pub fn times(&self, vector: &[f64]) -> Point {
        super::point(self.size, |i| dot(&self.entries[i * self.size..], vector))
    }

    /// a' M b.
    pub fn form(&self, a: &[f64], b: &[f64]) -> f64 {
        dot(a, &self.times(b))
    }

    /// The largest diagonal entry, and its column over it.
    pub fn widest(&self) -> Option<(f64, Point)> {
        let i = (0..self.size).max_by(|&i, &j| self.diagonal(i).total_cmp(&self.diagonal(j)))?;
        Some((
            self.diagonal(i),
            super::point(self.size, |j| self.entries[i * self.size + j] / self.diagonal(i)),
        ))
    }

    fn diagonal(&self, i: usize) -> f64 {
        self.entries[i * (self.size + 1)]
    }
}

/// What a Hessian says about the way down.
pub(crate) struct Curvature {
    /// Its inverse, with every eigenvalue made positive if need be.
    pub inverse: Square,
    pub is_positive: bool,
}

/// Past these, a direction is flat to within rounding: a standard error of 1e4 in a coordinate,
/// or a variance that the other coordinates inflate 1e11 times.
const LARGEST_VARIANCE: f64 = 1e8;
const LARGEST_INFLATION: f64 = 1e11;

impl Curvature {
    #[inline]
    pub fn new(size: usize, hessian: impl Fn(usize, usize) -> f64) -> Self {
        let entries = match size {
            1 => (hessian(0, 0) > 0.0).then(|| SmallVec::from_slice(&[hessian(0, 0).recip()])),
            2 => inverse_of_pair(hessian(0, 0), hessian(1, 0), hessian(1, 1)),
            3 => Matrix3::from_fn(&hessian).cholesky().map(|factor| factor.inverse().as_slice().into()),
            _ => DMatrix::from_fn(size, size, &hessian)
                .cholesky()
                .map(|factor| factor.inverse().as_slice().into()),
        };
        match entries.filter(|entries| entries.iter().all(|entry| entry.is_finite())) {
            Some(entries) => Self { inverse: Square { size, entries }, is_positive: true },
            None => Self { inverse: repaired_inverse(size, &hessian), is_positive: false },
        }
    }

    /// Whether the Hessian is positive by more than rounding could make it.
    pub fn is_firm(&self, hessian: impl Fn(usize, usize) -> f64) -> bool {
        let holds = |i: usize| {
            let variance = self.inverse.diagonal(i);
            variance < LARGEST_VARIANCE && variance * hessian(i, i) < LARGEST_INFLATION
        };
        self.is_positive && (0..self.inverse.size).all(holds)
    }
}

/// The commonest case, without the square roots of a Cholesky factor.
fn inverse_of_pair(a: f64, b: f64, c: f64) -> Option<SmallVec<[f64; 9]>> {
    let slope = b / a;
    let last = (c - slope * b).recip();
    let entries = [a.recip() + slope * slope * last, -slope * last, -slope * last, last];
    (a > 0.0 && last > 0.0).then(|| SmallVec::from_slice(&entries))
}

fn repaired_inverse(size: usize, hessian: &impl Fn(usize, usize) -> f64) -> Square {
    // A unit diagonal keeps a stiff coordinate from drowning the others.
    let scales: Point = (0..size).map(|i| hessian(i, i).abs().max(1e-12).sqrt().recip()).collect();
    let scaled = DMatrix::from_fn(size, size, |i, j| hessian(i, j) * scales[i] * scales[j]);
    let inverse = scaled.try_symmetric_eigen(f64::EPSILON, 1000).map_or_else(
        || DMatrix::identity(size, size),
        |mut eigen| {
            eigen.eigenvalues.apply(|value| *value = value.abs().max(1e-13).recip());
            eigen.recompose()
        },
    );
    let entries = (0..size * size).map(|k| inverse[k] * scales[k / size] * scales[k % size]).collect();
    Square { size, entries }
}
