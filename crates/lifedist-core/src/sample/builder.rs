//! Checks rows one at a time and gathers them into a sample.

use std::sync::Arc;

use rayon::prelude::*;
use smallvec::SmallVec;

use super::columns::{CensoredIntervals, Unsorted};
use super::sort::{PIECE, range};
use super::{Contents, Lifetime, Row, Sample};
use crate::{Error, Result, Support};

/// Builds a [`Sample`] from a stream of rows, without holding them twice.
#[derive(Clone, Debug, Default)]
pub struct SampleBuilder {
    exact: Unsorted,
    right: Unsorted,
    left: Unsorted,
    intervals: Vec<(f64, f64, f64)>,
    entries: Unsorted,
    late: Vec<Row>,
    extremes: Extremes,
    last_row: usize,
}

impl SampleBuilder {
    /// An empty builder.
    pub fn new() -> Self {
        Self::default()
    }

    /// As pushing a failure for each time, but without a look at each row's kind.
    pub(super) fn of_failures(mut times: Vec<f64>) -> Result<Self> {
        let pieces: SmallVec<[_; 1]> = if times.len() <= PIECE {
            [checked_range(&mut times)].into()
        } else {
            times.par_chunks_mut(PIECE).map(checked_range).collect::<Vec<_>>().into()
        };
        // Only a piece that is known to hold it is searched for the row of a value.
        let find = |piece: usize, is_it: &dyn Fn(f64) -> bool| {
            let mut rows = times[piece * PIECE..].iter().copied().zip(piece * PIECE + 1..);
            rows.find(|&(t, _)| is_it(t)).unwrap_or_default()
        };
        let (mut low, mut high) = ((f64::INFINITY, 0), (f64::NEG_INFINITY, 0));
        for (piece, range) in pieces.into_iter().enumerate() {
            let Some((least, greatest)) = range else {
                let (t, row) = find(piece, &|t| !t.is_finite());
                Row::failure(t).checked(row)?;
                continue;
            };
            low = if least < low.0 { (least, piece) } else { low };
            high = if greatest > high.0 { (greatest, piece) } else { high };
        }
        let (lowest, highest) = (find(low.1, &|t| t == low.0), find(high.1, &|t| t == high.0));
        let extremes = Extremes {
            lowest_upper: lowest,
            lowest_lower: lowest,
            highest_lower: highest,
            highest_upper: highest,
        };
        Ok(Self { last_row: times.len(), exact: Unsorted::of_units(times), extremes, ..Self::default() })
    }

    /// Adds a row. Errors number the rows from 1. A row with a count of 0 adds nothing.
    #[inline]
    pub fn push(&mut self, row: Row) -> Result<()> {
        self.push_numbered(self.last_row.saturating_add(1), row)
    }

    /// Adds a row that errors, now or in a later fit, will call `number`: its line in a file, say.
    #[inline(always)]
    pub fn push_numbered(&mut self, number: usize, row: Row) -> Result<()> {
        self.last_row = number;
        let row = row.checked(number)?;
        if row.count == 0 {
            return Ok(());
        }
        let (lower, upper) = row.lifetime.bounds();
        self.extremes.note(number, lower, upper);
        match row.lifetime {
            Lifetime::Exact(t) => self.exact.push(t, row.count),
            Lifetime::Right(t) => self.right.push(t, row.count),
            Lifetime::Left(t) => self.left.push(t, row.count),
            Lifetime::Interval(..) => self.intervals.push((lower, upper, row.count as f64)),
        }
        if let Some(entry) = row.entry {
            self.extremes.note(number, entry, upper);
            self.entries.push(entry, row.count);
            self.late.push(row);
        }
        Ok(())
    }

    /// The sample of the rows so far, of which there must be one.
    pub fn build(mut self) -> Result<Sample> {
        self.late.sort_unstable_by(|a, b| {
            let key = |row: &Row| (row.lifetime.bounds(), row.entry, row.count);
            key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal)
        });
        let sample = Sample(Arc::new(Contents {
            exact: self.exact.sorted(),
            right: self.right.sorted(),
            left: self.left.sorted(),
            intervals: CensoredIntervals::sorted(self.intervals),
            entries: self.entries.sorted(),
            late: self.late,
            extremes: self.extremes,
        }));
        if sample.size() == 0 { Err(Error::EmptySample) } else { Ok(sample) }
    }
}

/// The range of `times`, if they are all finite. It also takes the sign off any zero.
fn checked_range(times: &mut [f64]) -> Option<(f64, f64)> {
    let are_finite = times.iter_mut().fold(true, |so_far, t| {
        *t += 0.0;
        so_far & (t.abs() < f64::INFINITY)
    });
    are_finite.then(|| range(times))
}

/// The values that a support could exclude, with their rows, which sorting would lose.
#[derive(Clone, Copy, Debug)]
pub(super) struct Extremes {
    lowest_upper: (f64, usize),
    lowest_lower: (f64, usize),
    highest_lower: (f64, usize),
    highest_upper: (f64, usize),
}

impl Default for Extremes {
    fn default() -> Self {
        let (low, high) = ((f64::INFINITY, 0), (f64::NEG_INFINITY, 0));
        Self { lowest_upper: low, lowest_lower: low, highest_lower: high, highest_upper: high }
    }
}

impl Extremes {
    #[inline]
    fn note(&mut self, row: usize, lower: f64, upper: f64) {
        if upper < self.lowest_upper.0 {
            self.lowest_upper = (upper, row);
        }
        if lower < self.lowest_lower.0 && lower.is_finite() {
            self.lowest_lower = (lower, row);
        }
        if lower > self.highest_lower.0 {
            self.highest_lower = (lower, row);
        }
        if upper > self.highest_upper.0 && upper.is_finite() {
            self.highest_upper = (upper, row);
        }
    }

    /// A value that `support` excludes, with its row. The outer end of an interval may touch it.
    pub fn outside(&self, support: Support) -> Option<(f64, usize)> {
        let (start, end) = support.ends();
        let tests = [
            (self.lowest_upper, self.lowest_upper.0 <= start),
            (self.lowest_lower, self.lowest_lower.0 < start),
            (self.highest_lower, self.highest_lower.0 >= end),
            (self.highest_upper, self.highest_upper.0 > end),
        ];
        tests.into_iter().find_map(|(extreme, excluded)| excluded.then_some(extreme))
    }

    pub fn first_failure_by(&self) -> f64 {
        self.lowest_upper.0
    }

    pub fn last_alive_at(&self) -> f64 {
        self.highest_lower.0
    }

    pub fn range(&self) -> (f64, f64) {
        (self.lowest_lower.0.min(self.lowest_upper.0), self.highest_upper.0.max(self.highest_lower.0))
    }
}
