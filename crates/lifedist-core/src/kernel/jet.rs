//! A value with its exact gradient and Hessian.

use std::ops::{AddAssign, MulAssign};

use smallvec::{SmallVec, smallvec};

/// The value of a function at a point, with its gradient and Hessian there.
#[derive(Clone, Debug, PartialEq)]
pub struct Jet {
    dimension: usize,
    /// The value, the gradient, then the lower triangle of the Hessian by rows.
    parts: SmallVec<[f64; INLINE]>,
}

/// The parts of a jet in three variables, which need no allocation.
const INLINE: usize = 10;

impl Jet {
    /// A constant function of `dimension` variables.
    #[inline]
    pub fn constant(value: f64, dimension: usize) -> Self {
        let count = Self::parts(dimension);
        let mut parts = if count <= INLINE {
            SmallVec::from_buf_and_len([0.0; INLINE], count)
        } else {
            smallvec![0.0; count]
        };
        parts[0] = value;
        Self { dimension, parts }
    }

    #[inline]
    fn parts(dimension: usize) -> usize {
        (dimension + 1) * (dimension + 2) / 2
    }

    #[inline]
    pub(super) fn from_parts(dimension: usize, parts: impl Iterator<Item = f64>) -> Self {
        let mut jet = Self::constant(0.0, dimension);
        jet.parts.iter_mut().zip(parts).for_each(|(part, value)| *part = value);
        jet
    }

    #[inline]
    pub(super) fn parts_mut(&mut self) -> &mut [f64] {
        &mut self.parts
    }

    /// The function of `dimension` variables with this `value`, and these `slopes` from the variable `first` on.
    pub fn linear(value: f64, dimension: usize, first: usize, slopes: &[f64]) -> Self {
        let mut jet = Self::constant(value, dimension);
        jet.gradient_mut()[first..][..slopes.len()].copy_from_slice(slopes);
        jet
    }

    /// The first derivatives, to be changed.
    #[inline]
    pub fn gradient_mut(&mut self) -> &mut [f64] {
        &mut self.parts[1..=self.dimension]
    }

    /// The second derivatives in the variable `i` and each one up to it, to be changed.
    #[inline]
    pub fn hessian_row_mut(&mut self, i: usize) -> &mut [f64] {
        &mut self.parts[1 + self.dimension + i * (i + 1) / 2..][..=i]
    }

    /// The jet in `dimension` other variables, of which its own are the functions `inner`.
    #[must_use]
    pub fn compose(&self, inner: &[Self], dimension: usize) -> Self {
        let (mut result, mut mixed) = (Self::constant(0.0, dimension), SmallVec::<[f64; 16]>::new());
        for (a, (function, slope)) in inner.iter().zip(self.gradient()).enumerate() {
            result
                .parts
                .iter_mut()
                .zip(&function.parts)
                .for_each(|(part, of_inner)| *part += slope * of_inner);
            mixed.clear();
            mixed.extend((0..dimension).map(|j| {
                inner
                    .iter()
                    .enumerate()
                    .map(|(b, other)| self.hessian(a, b) * other.gradient()[j])
                    .sum::<f64>()
            }));
            for (i, &factor) in function.gradient().iter().enumerate().filter(|&(_, &factor)| factor != 0.0) {
                result
                    .hessian_row_mut(i)
                    .iter_mut()
                    .zip(&mixed)
                    .for_each(|(part, mixed)| *part += factor * mixed);
            }
        }
        result.parts[0] = self.value();
        result
    }

    /// Makes it the function 0.
    #[inline]
    pub fn clear(&mut self) {
        // A fill of unknown length is a call, whose stores the next sum would have to wait for.
        if self.parts.spilled() {
            self.parts.fill(0.0);
        } else {
            self.parts = SmallVec::from_buf_and_len([0.0; INLINE], self.parts.len());
        }
    }

    /// The value.
    #[inline]
    pub fn value(&self) -> f64 {
        self.parts[0]
    }

    /// The first derivatives.
    #[inline]
    pub fn gradient(&self) -> &[f64] {
        &self.parts[1..=self.dimension]
    }

    /// The second derivative in variables `i` and `j`.
    ///
    /// # Panics
    /// If there is no such variable, as indexing does.
    #[inline]
    pub fn hessian(&self, i: usize, j: usize) -> f64 {
        let (i, j) = (i.max(j), i.min(j));
        self.parts[1 + self.dimension + i * (i + 1) / 2 + j]
    }

    /// Whether the value and all derivatives are finite.
    #[inline]
    pub fn is_finite(&self) -> bool {
        self.parts.iter().fold(true, |all, part| all & part.is_finite())
    }

    /// The jet of f(`self`), given f and its first two derivatives at `self.value()`.
    #[must_use]
    pub fn chain(&self, value: f64, slope: f64, curvature: f64) -> Self {
        let mut result = self.clone();
        result *= slope;
        result.parts[0] = value;
        result.add_to_hessian(|i, j| curvature * self.gradient()[i] * self.gradient()[j]);
        result
    }

    /// The jet of the product of two functions of the same variables.
    #[must_use]
    pub fn times(&self, other: &Self) -> Self {
        let (a, b) = (self.value(), other.value());
        let mut result = self.chain(a * b, b, 0.0);
        result += &other.chain(0.0, a, 0.0);
        if self.dimension == other.dimension {
            let (g, h) = (self.gradient(), other.gradient());
            result.add_to_hessian(|i, j| g[i] * h[j] + g[j] * h[i]);
        }
        result
    }

    /// Adds `factor` times a function of only some of its variables: those from `offset` on.
    #[inline]
    pub fn add_block(&mut self, offset: usize, block: &Self, factor: f64) {
        self.parts[0] += factor * block.value();
        for (i, slope) in block.gradient().iter().enumerate() {
            let row = offset + i;
            self.parts[1 + row] += factor * slope;
            let first = 1 + self.dimension + row * (row + 1) / 2 + offset;
            (0..=i).for_each(|j| self.parts[first + j] += factor * block.hessian(i, j));
        }
    }

    fn add_to_hessian(&mut self, entry: impl Fn(usize, usize) -> f64) {
        let places = (0..self.dimension).flat_map(|i| (0..=i).map(move |j| (i, j)));
        for (part, (i, j)) in self.parts[1 + self.dimension..].iter_mut().zip(places) {
            *part += entry(i, j);
        }
    }
}

impl AddAssign<&Self> for Jet {
    fn add_assign(&mut self, other: &Self) {
        self.parts.iter_mut().zip(&other.parts).for_each(|(part, other)| *part += other);
    }
}

impl AddAssign<f64> for Jet {
    fn add_assign(&mut self, constant: f64) {
        self.parts[0] += constant;
    }
}

impl MulAssign<f64> for Jet {
    fn mul_assign(&mut self, factor: f64) {
        self.parts.iter_mut().for_each(|part| *part *= factor);
    }
}
