//! Sums that the partial likelihood keeps from one risk set to the next.

use std::ops::Range;

use lifedist_core::kernel::products::Slab;

use super::risk_sets::Partial;
use crate::regression::matrix::{Aligned, BLOCK, Block};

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

    /// Adds each risk times its entry, and notes the sum so far in `sums`.
    #[inline]
    fn run(&mut self, risks: &[f64], entries: &[f64], sums: &mut [f64]) {
        for ((risk, entry), sum) in risks.iter().zip(entries).zip(sums) {
            self.add(risk * entry);
            *sum = self.0 + self.1;
        }
    }

    /// The same without most of the care for rounding, which is enough if nothing will be taken out.
    /// It adds four terms at a time, since each addition to the sum must wait for the one before.
    #[inline]
    fn run_quickly(&mut self, risks: &[f64], entries: &[f64], sums: &mut [f64]) {
        let ((fours, rest), mut total) = (risks.as_chunks::<4>(), self.0 + self.1);
        for ((risks, entries), sums) in
            fours.iter().zip(entries.as_chunks::<4>().0).zip(sums.as_chunks_mut().0)
        {
            let [a, b, c, d] = std::array::from_fn(|k| risks[k] * entries[k]);
            *sums = [a, a + b, a + b + c, a + b + (c + d)].map(|part| total + part);
            total = sums[3];
        }
        *self = Self(total, 0.0);
        self.run(rest, &entries[4 * fours.len()..], &mut sums[4 * fours.len()..]);
    }

    #[inline]
    pub fn less(self, other: Self) -> f64 {
        (self.0 - other.0) + (self.1 - other.1)
    }
}

/// The sums of risk times some columns over the risk sets, for one block after another.
pub struct Sweep<'a> {
    partial: &'a Partial,
    risks: &'a [f64],
    totals: Vec<Running>,
    sums: Aligned,
    /// The next tie, the next stratum, and the next late entry to be taken out.
    tie: usize,
    stratum: usize,
    late: usize,
}

impl<'a> Sweep<'a> {
    pub fn new(partial: &'a Partial, risks: &'a [f64], width: usize) -> Self {
        let (totals, sums) = (vec![Running::default(); width], Aligned::new(width * BLOCK));
        Self { partial, risks, totals, sums, tie: 0, stratum: 0, late: 0 }
    }

    /// The ties that end in `block`, and sums that are laid out as its `columns` are. Those of a risk
    /// set are in the last row of its tie. `entries` gives any row of the columns.
    pub fn through<Row: Iterator<Item = f64>>(
        &mut self,
        block: &Block,
        columns: &[f64],
        entries: impl Fn(usize) -> Row,
    ) -> (Range<usize>, &mut [f64]) {
        let (Partial { ties, strata, late, .. }, sums) = (self.partial, self.sums.part_mut(0, columns.len()));
        let mut row = block.rows.start;
        while row < block.rows.end {
            if strata.get(self.stratum) == Some(&(row as u32)) {
                self.totals.fill(Running::default());
                self.stratum += 1;
            }
            // Until the next stratum begins or a unit leaves, the risk set only grows.
            let ends = [strata.get(self.stratum).copied(), late.get(self.late).map(|late| late.0 + 1)];
            let end = ends.into_iter().flatten().fold(block.rows.end, |end, other| end.min(other as usize));
            let (risks, place) = (&self.risks[row..end], row - block.rows.start);
            let each = columns.chunks(block.length).zip(sums.chunks_mut(block.length));
            for ((column, sums), total) in each.zip(&mut self.totals) {
                match late.is_empty() {
                    true => total.run_quickly(risks, &column[place..], &mut sums[place..]),
                    false => total.run(risks, &column[place..], &mut sums[place..]),
                }
            }
            while let Some(&(_, leaver)) = late.get(self.late).filter(|late| late.0 as usize + 1 == end) {
                let each = entries(leaver as usize).zip(sums.chunks_mut(block.length));
                for ((entry, sums), total) in each.zip(&mut self.totals) {
                    total.add(-self.risks[leaver as usize] * entry);
                    sums[end - 1 - block.rows.start] = total.0 + total.1;
                }
                self.late += 1;
            }
            row = end;
        }
        let first = self.tie;
        self.tie += ties[first..].iter().take_while(|tie| tie.last_row() < block.rows.end).count();
        (first..self.tie, sums)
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
