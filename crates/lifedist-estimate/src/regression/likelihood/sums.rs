//! Sums that the partial likelihood keeps from one risk set to the next.

use lifedist_core::kernel::products::Slab;

use crate::regression::matrix::{Aligned, BLOCK};

/// A sum that keeps what rounding drops (Knuth's two-sum), since a unit that is taken out of a
/// risk set again may have outweighed all the others.
#[derive(Clone, Copy, Default)]
pub struct Running(pub f64, pub f64);

impl Running {
    #[inline]
    pub fn add(&mut self, term: f64) {
        let sum = self.0 + term;
        let part = sum - self.0;
        self.1 += (self.0 - (sum - part)) + (term - part);
        self.0 = sum;
    }

    #[inline]
    pub fn less(self, other: Self) -> f64 {
        (self.0 - other.0) + (self.1 - other.1)
    }
}

/// Weighted squares of vectors, which are gathered into a block before they are added to a table.
pub struct Squares {
    columns: Aligned,
    width: usize,
    weights: [f64; BLOCK],
    count: usize,
}

impl Squares {
    pub fn new(width: usize) -> Self {
        Self { columns: Aligned::new(width * BLOCK), width, weights: [0.0; BLOCK], count: 0 }
    }

    #[inline]
    pub fn add(&mut self, weight: f64, vector: impl Iterator<Item = f64>, table: &mut [f64]) {
        let columns = self.columns.part_mut(0, self.width * BLOCK);
        columns
            .as_chunks_mut::<BLOCK>()
            .0
            .iter_mut()
            .zip(vector)
            .for_each(|(column, value)| column[self.count] = value);
        self.weights[self.count] = weight;
        self.count += 1;
        if self.count == BLOCK {
            self.flush(table);
        }
    }

    pub fn flush(&mut self, table: &mut [f64]) {
        self.weights[self.count..].fill(0.0);
        Slab::new(self.columns.part(0, self.width * BLOCK), BLOCK).add_crossed(&self.weights, None, table);
        self.count = 0;
    }
}

/// It multiplies its numbers for as long as the product stays well within the doubles, which saves most logarithms.
pub struct SumOfLogarithms {
    sum: f64,
    product: f64,
}

impl Default for SumOfLogarithms {
    fn default() -> Self {
        Self { sum: 0.0, product: 1.0 }
    }
}

impl SumOfLogarithms {
    #[inline]
    pub fn add(&mut self, number: f64) {
        match self.product * number {
            product @ 1e-250..1e250 => self.product = product,
            _ => *self = Self { sum: self.total() + number.ln(), product: 1.0 },
        }
    }

    pub fn total(&self) -> f64 {
        self.sum + self.product.ln()
    }
}
