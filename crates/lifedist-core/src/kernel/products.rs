//! Products of the columns of a block of a design matrix, on SIMD lanes.
//!
//! A block has a few hundred rows and stays in cache. A general matrix product would spend more time
//! repacking so thin a matrix than multiplying it, and would not use the symmetry of X'WX. The columns
//! of a block lie end to end, and their length is a multiple of the lanes.

use fearless_simd::{Level, dispatch, f64x8, prelude::*};

use super::lanes::{self, GROUPS, Group, WIDTH};

/// The columns of a block.
#[derive(Clone, Copy, Debug)]
pub struct Slab<'a> {
    groups: &'a [Group],
    length: usize,
    count: usize,
}

impl<'a> Slab<'a> {
    /// The columns of this `length` that lie end to end in `values`.
    #[inline]
    pub fn new(values: &'a [f64], length: usize) -> Self {
        Self { groups: values.as_chunks().0, length: length / WIDTH, count: values.len() / length.max(1) }
    }

    /// The entries of one row.
    #[inline]
    pub fn row(self, row: usize) -> impl Iterator<Item = f64> + Clone {
        self.groups.as_flattened().chunks_exact(self.length * WIDTH).map(move |column| column[row])
    }

    /// `N` columns from `first` on. Past the end the last is repeated, so that no loop needs a remainder.
    #[inline(always)]
    fn tile<const N: usize>(self, first: usize) -> [&'a [Group]; N] {
        let mut columns = [self.groups; N];
        for (k, column) in columns.iter_mut().enumerate() {
            *column = &self.groups[(first + k).min(self.count - 1) * self.length..][..self.length];
        }
        columns
    }

    /// Adds the combination of the columns with these `coefficients` to `sum`.
    pub fn add_combination(self, coefficients: &[f64], sum: &mut [f64]) {
        dispatch!(Level::new(), simd => self.combine(simd, coefficients, sum.as_chunks_mut().0));
    }

    #[inline(always)]
    fn combine<S: Simd>(self, simd: S, coefficients: &[f64], sum: &mut [Group]) {
        let sum = &mut sum[..self.length];
        for first in (0..self.count).step_by(4) {
            let (columns, mut factors) = (self.tile::<4>(first), [f64x8::splat(simd, 0.0); 4]);
            for (lanes, coefficient) in factors.iter_mut().zip(&coefficients[first..self.count]) {
                *lanes = f64x8::splat(simd, *coefficient);
            }
            for (group, sum) in sum.iter_mut().enumerate() {
                let mut total = f64x8::load_array(simd, *sum);
                for k in 0..4 {
                    total = factors[k].mul_add(f64x8::load_array(simd, columns[k][group]), total);
                }
                *sum = total.to_array();
            }
        }
    }

    /// Adds the product of each column with `vector` to its place in `sums`.
    pub fn add_products(self, vector: &[f64], sums: &mut [f64]) {
        dispatch!(Level::new(), simd => self.products(simd, vector.as_chunks().0, sums));
    }

    #[inline(always)]
    fn products<S: Simd>(self, simd: S, vector: &[Group], sums: &mut [f64]) {
        let vector = &vector[..self.length];
        for first in (0..self.count).step_by(4) {
            let (columns, mut totals) = (self.tile::<4>(first), [f64x8::splat(simd, 0.0); 4]);
            for (group, &entries) in vector.iter().enumerate() {
                let entries = f64x8::load_array(simd, entries);
                for k in 0..4 {
                    totals[k] = entries.mul_add(f64x8::load_array(simd, columns[k][group]), totals[k]);
                }
            }
            for (sum, total) in sums[first..self.count].iter_mut().zip(totals) {
                *sum += total.reduce_sum();
            }
        }
    }

    /// Adds X'WY to the table `sums`, which has a row for each column of this slab X. Without
    /// `other`, Y is X and only the lower triangle is sure to be filled.
    pub fn add_crossed(self, weights: &[f64], other: Option<Self>, sums: &mut [f64]) {
        dispatch!(Level::new(), simd => self.crossed(simd, weights.as_chunks().0, other, sums));
    }

    #[inline(always)]
    fn crossed<S: Simd>(self, simd: S, weights: &[Group], other: Option<Self>, sums: &mut [f64]) {
        let (weights, right) = (&weights[..self.length], other.unwrap_or(self));
        for i in (0..self.count).step_by(2) {
            let end = if other.is_some() { right.count } else { (i + 2).min(self.count) };
            for j in (0..end).step_by(4) {
                let (rows, columns) = (self.tile::<2>(i), right.tile::<4>(j));
                let mut totals = [[f64x8::splat(simd, 0.0); 4]; 2];
                for (group, &weight) in weights.iter().enumerate() {
                    let weight = f64x8::load_array(simd, weight);
                    let upper = weight * f64x8::load_array(simd, rows[0][group]);
                    let lower = weight * f64x8::load_array(simd, rows[1][group]);
                    for k in 0..4 {
                        let entries = f64x8::load_array(simd, columns[k][group]);
                        totals[0][k] = upper.mul_add(entries, totals[0][k]);
                        totals[1][k] = lower.mul_add(entries, totals[1][k]);
                    }
                }
                for (row, totals) in (i..self.count).zip(totals) {
                    for (sum, total) in sums[row * right.count..][j..end].iter_mut().zip(totals) {
                        *sum += total.reduce_sum();
                    }
                }
            }
        }
    }
}

/// Brings the triangular factor `r` of some rows up to date with a further block of them, by
/// Householder's reflections, which use the block up. `r` is a square table with R in its upper
/// triangle, and its diagonal is never negative.
pub fn absorb(r: &mut [f64], block: &mut [f64], length: usize) {
    dispatch!(Level::new(), simd => reflect(simd, r, block, length));
}

#[inline(always)]
fn reflect<S: Simd>(simd: S, r: &mut [f64], block: &mut [f64], length: usize) {
    let size = block.len() / length;
    let mut products = smallvec::SmallVec::<[f64; 16]>::from_elem(0.0, size);
    for j in 0..size {
        let (rest, row) = (&mut block[j * length..], &mut r[j * size..][j..size]);
        products.fill(0.0);
        Slab::new(rest, length).products(simd, rest[..length].as_chunks().0, &mut products);
        // What rounding leaves of a column shrinks with each reflection, and its square would underflow.
        if products[0] < f64::MIN_POSITIVE / f64::EPSILON {
            continue;
        }
        let norm = (row[0] * row[0] + products[0]).sqrt();
        let (head, (pivot, others)) = (row[0] + norm, rest.split_at_mut(length));
        for (k, column) in others.chunks_mut(length).enumerate() {
            let share = (row[k + 1] + products[k + 1] / head) / norm;
            row[k + 1] = share * head - row[k + 1];
            let share = f64x8::splat(simd, -share);
            for (entries, &pivot) in column.as_chunks_mut().0.iter_mut().zip(pivot.as_chunks().0) {
                *entries = share
                    .mul_add(f64x8::load_array(simd, pivot), f64x8::load_array(simd, *entries))
                    .to_array();
            }
        }
        row[0] = norm;
    }
}

/// Replaces the `block` X by X T, where the square table `by_column` holds each column of the upper
/// triangular T in a row.
pub fn transform(block: &mut [f64], length: usize, by_column: &[f64]) {
    dispatch!(Level::new(), simd => transform_columns(simd, block, length, by_column));
}

#[inline(always)]
fn transform_columns<S: Simd>(simd: S, block: &mut [f64], length: usize, by_column: &[f64]) {
    let size = block.len() / length;
    for j in (0..size).rev() {
        let ((earlier, rest), coefficients) = (block.split_at_mut(j * length), &by_column[j * size..]);
        let (column, own) = (rest[..length].as_chunks_mut().0, f64x8::splat(simd, coefficients[j]));
        for entries in column.iter_mut() {
            *entries = (own * f64x8::load_array(simd, *entries)).to_array();
        }
        Slab::new(earlier, length).combine(simd, coefficients, column);
    }
}

/// Replaces each of the `values`, which fill whole groups of lanes, by its exponential.
pub fn exponentiate(values: &mut [f64]) {
    dispatch!(Level::new(), simd => {
        let mut results = [[0.0; WIDTH]; GROUPS];
        for groups in values.as_chunks_mut().0.chunks_mut(GROUPS) {
            lanes::exp(simd, groups, &mut results[..groups.len()]);
            groups.copy_from_slice(&results[..groups.len()]);
        }
    });
}
