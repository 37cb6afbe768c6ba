//! Checks rows one at a time and gathers them into a sample.

use std::sync::Arc;

use smallvec::SmallVec;

use super::batch::Batch;
use super::columns::{CensoredIntervals, Unsorted};
use super::extremes::Extremes;
use super::sort::{PIECE, checked_range};
use super::{Contents, Lifetime, Row, Sample};
use crate::internal::{in_parallel, require};
use crate::{Error, Result};

/// Builds a [`Sample`] from a stream of rows, without holding them twice.
#[derive(Clone, Debug, Default)]
pub struct SampleBuilder {
    exact: Unsorted,
    right: Unsorted,
    left: Unsorted,
    intervals: Vec<(f64, f64, f64)>,
    entries: Unsorted,
    truncated: Vec<Row>,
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
            in_parallel(times.chunks_mut(PIECE), checked_range).into()
        };
        // Only a piece that is known to hold it is searched for the row of a value.
        fn find(times: &[f64], piece: usize, is_it: impl Fn(f64) -> bool) -> (f64, usize) {
            let place = times[piece * PIECE..].iter().position(|&t| is_it(t));
            place.map(|place| piece * PIECE + place).map_or((0.0, 0), |index| (times[index], index + 1))
        }
        let (mut low, mut high) = ((f64::INFINITY, 0), (f64::NEG_INFINITY, 0));
        for (piece, range) in pieces.into_iter().enumerate() {
            let Some((least, greatest)) = range else {
                let (t, row) = find(&times, piece, |t| !t.is_finite());
                Row::failure(t).checked(row)?;
                continue;
            };
            low = if least < low.0 { (least, piece) } else { low };
            high = if greatest > high.0 { (greatest, piece) } else { high };
        }
        let (lowest, highest) = (find(&times, low.1, |t| t == low.0), find(&times, high.1, |t| t == high.0));
        let mut extremes = Extremes::default();
        if !times.is_empty() {
            [lowest, highest].into_iter().for_each(|(t, row)| extremes.note(row, t, t));
        }
        Ok(Self { last_row: times.len(), exact: Unsorted::of_units(times), extremes, ..Self::default() })
    }

    /// As pushing each row, but plain failures and survivors are checked in batches.
    #[inline]
    pub(super) fn push_all(&mut self, rows: impl IntoIterator<Item = Row>) -> Result<()> {
        let (mut rows, mut batch) = (rows.into_iter().fuse(), Batch::default());
        loop {
            let next = batch.fill(&mut rows);
            self.push_batch(&mut batch)?;
            let Some(row) = next else { return Ok(()) };
            self.push(row)?;
        }
    }

    /// Adds rows whose numbers run on from `first`, which is at least 1. After an error it is of no use.
    #[doc(hidden)]
    #[inline]
    pub fn push_from(&mut self, first: usize, rows: impl IntoIterator<Item = Row>) -> Result<()> {
        self.last_row = first.saturating_sub(1);
        self.push_all(rows)
    }

    fn push_batch(&mut self, batch: &mut Batch) -> Result<()> {
        let (first, mut are_finite) = (self.last_row + 1, true);
        for (survives, times, places) in batch.kinds().filter(|(_, times, _)| !times.is_empty()) {
            let range = checked_range(times);
            are_finite &= range.is_some();
            for extreme in range.into_iter().flat_map(<[f64; 2]>::from) {
                let place = times.iter().position(|&t| t == extreme).unwrap_or_default();
                let upper = if survives { f64::INFINITY } else { extreme };
                self.extremes.note(first + usize::from(places[place]), extreme, upper);
            }
            if survives { &mut self.right } else { &mut self.exact }.push_units(times);
            self.last_row += times.len();
        }
        match (!are_finite).then(|| batch.first_not_finite()).flatten() {
            Some((place, t)) => Row::failure(t).checked(first + usize::from(place)).map(drop),
            None => Ok(()),
        }
    }

    /// Adds a row. Errors number the rows from 1. A row with a count of 0 adds nothing.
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
        }
        if row.entry.is_some() || row.truncation.is_some() {
            self.truncated.push(row);
        }
        Ok(())
    }

    /// Adds the rows of `later`, under the numbers that they were pushed with.
    #[doc(hidden)]
    pub fn append(&mut self, later: Self) {
        self.exact.append(later.exact);
        self.right.append(later.right);
        self.left.append(later.left);
        self.intervals.extend(later.intervals);
        self.entries.append(later.entries);
        self.truncated.extend(later.truncated);
        self.extremes.include(later.extremes);
        self.last_row = self.last_row.max(later.last_row);
    }

    /// The sample of the rows so far, of which there must be one.
    pub fn build(mut self) -> Result<Sample> {
        self.truncated.sort_unstable_by(|a, b| {
            let key = |row: &Row| (row.lifetime.bounds(), row.entry, row.truncation, row.count);
            key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal)
        });
        let window =
            |row: &Row| Some((row.entry.unwrap_or(f64::NEG_INFINITY), row.truncation?, row.count as f64));
        // A fit to other kinds of row needs the order of the times, for its starts.
        let may_wait = self.intervals.is_empty() && self.left.times.is_empty() && self.truncated.is_empty();
        let range = self.extremes.range();
        let column = |times: Unsorted| if may_wait { times.into_times(range) } else { times.sorted() };
        let sample = Sample(Arc::new(Contents {
            exact: column(self.exact),
            right: column(self.right),
            left: self.left.sorted(),
            intervals: CensoredIntervals::sorted(self.intervals),
            entries: self.entries.sorted(),
            windows: CensoredIntervals::sorted(self.truncated.iter().filter_map(window).collect()),
            truncated: self.truncated,
            extremes: self.extremes,
        }));
        // Past 2^53, counts no longer add up exactly.
        let size = sample.size() as f64;
        require(size <= 9e15, "the number of units", size, "at most 9e15")?;
        if size == 0.0 { Err(Error::EmptySample) } else { Ok(sample) }
    }
}
