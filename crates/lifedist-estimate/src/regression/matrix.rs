//! The orthonormal design matrix of one predictor, in blocks of rows that stay in cache.

use std::ops::Range;

use lifedist_core::internal::afford;
use lifedist_core::kernel::RowJets;
use lifedist_core::kernel::products::{Slab, absorb, transform};

use super::basis::Basis;
use super::covariates::Covariates;
use super::encoding::Encoding;
use crate::solver::factorise;
use crate::{Error, Result};

/// The most rows of a block. With ten columns it then fits the first-level cache. With a power of
/// two, the entries of one row would all compete for the same few lines of that cache.
pub(super) const BLOCK: usize = 248;

/// The share of a column's sum of squares that the earlier ones must leave, for X'X to be good enough.
const WELL_APART: f64 = 1e-2;

/// Some neighbouring rows. The last is repeated until they fill whole groups of lanes.
#[derive(Clone, Debug)]
pub(super) struct Block {
    pub rows: Range<usize>,
    /// The rows of all earlier blocks, and of this one, with the repeats.
    pub start: usize,
    pub length: usize,
}

impl Block {
    /// Cuts `rows` into blocks, and adds them to those before.
    pub fn cut(rows: Range<usize>, blocks: &mut Vec<Self>) {
        for from in rows.clone().step_by(BLOCK) {
            let (rows, start) = (from..rows.end.min(from + BLOCK), Self::total(blocks));
            blocks.push(Self { length: rows.len().next_multiple_of(RowJets::WIDTH), rows, start });
        }
    }

    /// The rows of all `blocks`, with the repeats.
    pub fn total(blocks: &[Self]) -> usize {
        blocks.last().map_or(0, |last| last.start + last.length)
    }

    /// Repeats the last real entry of one of its columns.
    pub fn pad(&self, column: &mut [f64]) {
        let last = column[self.rows.len() - 1];
        column[self.rows.len()..].fill(last);
    }
}

/// Numbers that begin on a cache line, since a SIMD load across two lines takes twice as long.
#[derive(Debug, Default)]
pub(super) struct Aligned {
    values: Vec<f64>,
    skip: usize,
}

impl Aligned {
    const LINE: usize = 8;

    /// At least this many zeros.
    pub fn new(length: usize) -> Self {
        let values = vec![0.0; length + Self::LINE];
        let skip = values.as_ptr().align_offset(Self::LINE * size_of::<f64>()).min(Self::LINE);
        Self { values, skip }
    }

    /// The first `length` numbers, of which any may have been changed or lost.
    pub fn scratch(&mut self, length: usize) -> &mut [f64] {
        if self.values.len() < self.skip + length {
            *self = Self::new(length);
        }
        self.part_mut(0, length)
    }

    #[inline]
    pub fn part(&self, from: usize, length: usize) -> &[f64] {
        &self.values[self.skip + from..][..length]
    }

    #[inline]
    pub fn part_mut(&mut self, from: usize, length: usize) -> &mut [f64] {
        &mut self.values[self.skip + from..][..length]
    }
}

#[derive(Debug)]
pub(super) struct Matrix {
    values: Aligned,
    pub width: usize,
    /// Empty if there is no offset.
    offsets: Vec<f64>,
}

/// The rows of a matrix: their covariates, the place of each row among those, and the blocks.
#[derive(Clone, Copy)]
pub(super) struct Layout<'a> {
    pub covariates: &'a Covariates,
    pub places: &'a [u32],
    pub blocks: &'a [Block],
}

impl Matrix {
    /// The matrix and its basis, in which each column has the root mean square `unit`. `number`
    /// says what an error calls a row.
    pub fn new(
        encoding: &Encoding,
        layout: Layout,
        unit: f64,
        number: impl Fn(usize) -> usize,
    ) -> Result<(Self, Basis)> {
        let (width, Layout { covariates, places, blocks }) = (encoding.columns.len(), layout);
        afford((size_of::<f64>() * width) as f64 * places.len() as f64, "so many rows and coefficients")?;
        let mut shift = vec![0.0; width];
        if encoding.has_intercept() {
            let entries = encoding.columns.iter().zip(shift.chunks_mut(1)).skip(1);
            entries.for_each(|(column, entry)| column.fill(&covariates.values, &places[..1], entry));
        }
        let mut matrix = Self::shifted(encoding, layout, &shift);
        let r = matrix.factor_of_squares(blocks).unwrap_or_else(|| matrix.factor_by_reflections(blocks));
        if !r.iter().chain(&matrix.offsets).all(|entry| entry.is_finite()) {
            let fault = |(row, &place)| {
                Some((number(row), encoding.fault(&covariates.tested, &covariates.values, place)?))
            };
            let first = places.iter().enumerate().filter_map(fault).min();
            return Err(Error::Unsuitable(
                first.map_or("an offset is not finite".into(), |(row, fault)| format!("row {row}: {fault}")),
            ));
        }
        let basis = Basis::new(encoding, shift, &r, unit * (places.len() as f64).sqrt())?;
        matrix.transform(blocks, &basis);
        Ok((matrix, basis))
    }

    /// The matrix of other rows with the same covariates, in a `basis` that was made before.
    pub fn in_basis(encoding: &Encoding, layout: Layout, basis: &Basis) -> Self {
        let mut matrix = Self::shifted(encoding, layout, &basis.shift);
        matrix.transform(layout.blocks, basis);
        matrix
    }

    fn shifted(encoding: &Encoding, Layout { covariates, places, blocks }: Layout, shift: &[f64]) -> Self {
        let (width, total) = (shift.len(), Block::total(blocks));
        let (mut values, mut offsets) =
            (Aligned::new(width * total), vec![0.0; if encoding.has_offset() { total } else { 0 }]);
        // Memory is slow to deliver scattered rows. So each column is first worked out in the order of
        // the data, which brings it into cache, unless the rows are few or nearly in that order.
        let count = places.iter().max().map_or(0, |&last| last + 1);
        let is_scattered =
            2 * places.len() > count as usize && !places[..BLOCK.min(places.len())].is_sorted();
        let in_order = Vec::from_iter(0..if is_scattered && total > 16 * BLOCK { count } else { 0 });
        let mut whole = vec![0.0; in_order.len()];
        for (index, (column, &shift)) in encoding.columns.iter().zip(shift).enumerate() {
            for (places, entries) in in_order.chunks(BLOCK).zip(whole.chunks_mut(BLOCK)) {
                column.fill(&covariates.values, places, entries);
            }
            for block in blocks {
                let entries = values.part_mut(width * block.start + index * block.length, block.length);
                let places = &places[block.rows.clone()];
                match whole.is_empty() {
                    true => column.fill(&covariates.values, places, entries),
                    false => entries
                        .iter_mut()
                        .zip(places)
                        .for_each(|(entry, &place)| *entry = whole[place as usize]),
                }
                block.pad(entries);
                entries.iter_mut().for_each(|entry| *entry -= shift);
            }
        }
        for block in blocks.iter().filter(|_| encoding.has_offset()) {
            let offsets = &mut offsets[block.start..][..block.length];
            encoding.fill_offset(&covariates.values, &places[block.rows.clone()], offsets);
            block.pad(offsets);
        }
        Self { values, width, offsets }
    }

    /// The triangular factor R from X'X, unless a column lies so near the others that squaring loses its digits.
    fn factor_of_squares(&self, blocks: &[Block]) -> Option<Vec<f64>> {
        let (size, mut weights) = (self.width, [0.0; BLOCK]);
        let (mut squares, mut r) = (vec![0.0; size * size], vec![0.0; size * size]);
        for block in blocks {
            weights[..block.rows.len()].fill(1.0);
            weights[block.rows.len()..].fill(0.0);
            self.slab(block).add_crossed(&weights, None, &mut squares);
        }
        factorise(size, |i, j| squares[i * size + j], &mut r).then_some(())?;
        for i in 0..size {
            r[i * size + i] = r[i * size + i].recip();
            (0..i).for_each(|j| r.swap(i * size + j, j * size + i));
        }
        (0..size).all(|i| r[i * size + i].powi(2) > WELL_APART * squares[i * size + i]).then_some(r)
    }

    /// The same factor by Householder's method, which keeps its digits for any columns but is slower.
    fn factor_by_reflections(&self, blocks: &[Block]) -> Vec<f64> {
        let mut r = vec![0.0; self.width * self.width];
        let mut copy = Aligned::new(self.width * BLOCK);
        for block in blocks {
            let copy = copy.part_mut(0, self.width * block.length);
            copy.copy_from_slice(self.columns(block));
            copy.chunks_mut(block.length).for_each(|column| column[block.rows.len()..].fill(0.0));
            absorb(&mut r, copy, block.length);
        }
        r
    }

    fn transform(&mut self, blocks: &[Block], basis: &Basis) {
        for block in blocks {
            transform(
                self.values.part_mut(self.width * block.start, self.width * block.length),
                block.length,
                &basis.transform,
            );
        }
    }

    #[inline]
    pub fn columns(&self, block: &Block) -> &[f64] {
        self.values.part(self.width * block.start, self.width * block.length)
    }

    #[inline]
    pub fn slab(&self, block: &Block) -> Slab<'_> {
        Slab::new(self.columns(block), block.length)
    }

    /// The offsets of the rows of `block`, if there are any.
    #[inline]
    pub fn offsets(&self, block: &Block) -> Option<&[f64]> {
        self.offsets.get(block.start..block.start + block.length)
    }

    /// Sets `values` to the predictor in the rows of `block`, at the coordinates `z`.
    #[inline]
    pub fn predict(&self, block: &Block, z: &[f64], values: &mut [f64]) {
        match self.offsets(block) {
            Some(offsets) => values.copy_from_slice(offsets),
            None => values.fill(0.0),
        }
        self.slab(block).add_combination(z, values);
    }

    /// The entries and the offset of the row at `index` within `block`.
    #[inline]
    pub fn row(&self, block: &Block, index: usize) -> (impl Iterator<Item = f64> + Clone, f64) {
        (self.slab(block).row(index), self.offsets(block).map_or(0.0, |offsets| offsets[index]))
    }
}
