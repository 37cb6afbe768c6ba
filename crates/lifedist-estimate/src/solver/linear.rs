//! The inverse of a small symmetric matrix, and a stand-in where it has none that is positive.

use lifedist_core::kernel::Jet;
use nalgebra::DMatrix;
use smallvec::SmallVec;

use super::{Point, dot};

/// A small symmetric matrix.
#[derive(Clone, Debug)]
pub struct Square {
    size: usize,
    entries: SmallVec<[f64; 9]>,
}

impl Square {
    /// The inverse of the Hessian of `jet`, with every eigenvalue made positive if need be.
    pub fn inverse_hessian(jet: &Jet) -> Self {
        Curvature::new(jet.gradient().len(), |i, j| jet.hessian(i, j)).inverse
    }

    /// The same for the symmetric matrix with these entries.
    pub(crate) fn inverse_of(size: usize, entry: impl Fn(usize, usize) -> f64) -> Self {
        Curvature::new(size, entry).inverse
    }

    /// The matrix with these entries.
    pub(crate) fn from_fn(size: usize, entry: impl Fn(usize, usize) -> f64) -> Self {
        Self { size, entries: (0..size * size).map(|k| entry(k / size, k % size)).collect() }
    }

    /// Entry `i` of the product with `vector`.
    #[inline]
    pub(crate) fn row_times(&self, i: usize, vector: &[f64]) -> f64 {
        dot(&self.entries[i * vector.len()..][..vector.len()], vector)
    }

    #[inline(always)]
    pub(crate) fn multiply(&self, vector: &[f64], product: &mut [f64]) {
        product.iter_mut().enumerate().for_each(|(i, entry)| *entry = self.row_times(i, vector));
    }

    /// a' M b.
    pub(crate) fn form(&self, a: &[f64], b: &[f64]) -> f64 {
        a.iter().zip(0..self.size).map(|(a, i)| a * self.row_times(i, b)).sum()
    }

    /// For a covariance: that of the functions with these `gradients`.
    pub(crate) fn transformed(&self, gradients: &[&[f64]]) -> Vec<Vec<f64>> {
        let row = |gradient: &&[f64]| {
            let product = Vec::from_iter((0..self.size).map(|i| self.row_times(i, gradient)));
            gradients.iter().map(|other| dot(other, &product)).collect()
        };
        gradients.iter().map(row).collect()
    }

    /// For a covariance: the direction in which the least certain coordinate moves by 1 and the others
    /// follow it. `None` if no variance is above `least`.
    pub(crate) fn widest(&self, least: f64) -> Option<Point> {
        let wide = (0..self.size).filter(|&i| self.diagonal(i) > least);
        let i = wide.max_by(|&i, &j| self.diagonal(i).total_cmp(&self.diagonal(j)))?;
        Some(super::point(self.size, |j| self.entries[i * self.size + j] / self.diagonal(i)))
    }

    pub(crate) fn diagonal(&self, i: usize) -> f64 {
        self.entries[i * (self.size + 1)]
    }
}

/// The inverse of a Hessian, from which the Newton step follows.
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
    pub fn new(size: usize, hessian: impl Fn(usize, usize) -> f64) -> Self {
        let mut curvature = Self::flat(size);
        curvature.set(hessian);
        curvature
    }

    #[inline]
    pub fn flat(size: usize) -> Self {
        Self { inverse: Square { size, entries: SmallVec::from_elem(0.0, size * size) }, is_positive: false }
    }

    #[inline(always)]
    pub fn set(&mut self, hessian: impl Fn(usize, usize) -> f64) {
        let (size, entries) = (self.inverse.size, &mut self.inverse.entries[..]);
        let mut keep = |inverse: &[f64]| {
            entries[..inverse.len()].copy_from_slice(inverse);
            inverse.iter().all(|entry| entry.is_finite())
        };
        self.is_positive = match size {
            1 => hessian(0, 0) > 0.0 && keep(&[hessian(0, 0).recip()]),
            2 => inverse_of_pair(hessian(0, 0), hessian(1, 0), hessian(1, 1))
                .is_some_and(|inverse| keep(&inverse)),
            3 => inverse_of_three(&hessian).is_some_and(|inverse| keep(&inverse)),
            _ => invert(size, &hessian, entries),
        };
        if !self.is_positive {
            self.inverse = repaired_inverse(size, &hessian);
        }
    }

    /// Whether the Hessian is positive by more than rounding could make it.
    pub fn is_well_conditioned(&self, hessian: impl Fn(usize, usize) -> f64) -> bool {
        let holds = |i: usize| {
            let variance = self.inverse.diagonal(i);
            variance < LARGEST_VARIANCE && variance * hessian(i, i) < LARGEST_INFLATION
        };
        self.is_positive && (0..self.inverse.size).all(holds)
    }
}

/// The commonest case, without the square roots of a Cholesky factor.
#[inline]
fn inverse_of_pair(a: f64, b: f64, c: f64) -> Option<[f64; 4]> {
    let slope = b / a;
    let last = (c - slope * b).recip();
    let entries = [a.recip() + slope * slope * last, -slope * last, -slope * last, last];
    (a > 0.0 && last > 0.0).then_some(entries)
}

/// The same for three coordinates, by eliminating the first.
#[inline(always)]
fn inverse_of_three(entry: impl Fn(usize, usize) -> f64) -> Option<[f64; 9]> {
    let first = Some(entry(0, 0).recip()).filter(|&first| first > 0.0)?;
    let (u, v) = (entry(1, 0) * first, entry(2, 0) * first);
    let [a, b, _, c] = inverse_of_pair(
        entry(1, 1) - u * entry(1, 0),
        entry(2, 1) - u * entry(2, 0),
        entry(2, 2) - v * entry(2, 0),
    )?;
    let (p, q) = (-a * u - b * v, -b * u - c * v);
    Some([first - p * u - q * v, p, q, p, a, b, q, b, c])
}

/// Sets the lower triangle of `factor` to the Cholesky factor of a symmetric matrix, with the
/// reciprocals of its diagonal, and says whether there is one.
pub(crate) fn factorise(size: usize, entry: impl Fn(usize, usize) -> f64, factor: &mut [f64]) -> bool {
    for i in 0..size {
        let (earlier, row) = factor[..(i + 1) * size].split_at_mut(i * size);
        for (j, other) in earlier.chunks_exact(size).enumerate() {
            row[j] = (entry(i, j) - dot(&row[..j], other)) * other[j];
        }
        row[i] = (entry(i, i) - dot(&row[..i], &row[..i])).sqrt().recip();
        if !row[i].is_finite() {
            return false;
        }
    }
    true
}

/// Sets `inverse` to that of a symmetric matrix, and says whether the matrix is positive. It works in
/// place, since the allocations of a general library would be a sixth of a small regression.
fn invert(size: usize, entry: impl Fn(usize, usize) -> f64, inverse: &mut [f64]) -> bool {
    if !factorise(size, entry, inverse) {
        return false;
    }
    // Row j of the upper triangle becomes column j of the inverse of the factor.
    for j in 0..size {
        for i in j + 1..size {
            inverse[j * size + i] =
                -dot(&inverse[i * size + j..i * size + i], &inverse[j * size + j..]) * inverse[i * size + i];
        }
    }
    for i in 0..size {
        for j in 0..=i {
            inverse[i * size + j] = dot(&inverse[i * size + i..(i + 1) * size], &inverse[j * size + i..]);
        }
    }
    (0..size).for_each(|i| (0..i).for_each(|j| inverse[j * size + i] = inverse[i * size + j]));
    inverse.iter().all(|entry| entry.is_finite())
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

/// The eigenvectors of a symmetric matrix whose eigenvalues are at most `negligible`. Only its lower triangle is read.
pub(crate) fn null_space(size: usize, entry: impl Fn(usize, usize) -> f64, negligible: f64) -> Vec<Vec<f64>> {
    let lowered = |i: usize, j: usize| entry(i.max(j), i.min(j)) - f64::from(i == j) * negligible;
    // A Cholesky factor shows far sooner that there is none.
    if factorise(size, lowered, &mut SmallVec::<[f64; 36]>::from_elem(0.0, size * size)) {
        return Vec::new();
    }
    let eigen = DMatrix::from_fn(size, size, lowered).try_symmetric_eigen(f64::EPSILON, 100 * size + 1000);
    let Some(eigen) = eigen else { return Vec::new() };
    let small = (0..size).filter(|&k| eigen.eigenvalues[k] <= 0.0);
    small.map(|k| eigen.eigenvectors.column(k).iter().copied().collect()).collect()
}
