//! Lifetime data: exact and censored rows, with counts and truncation.

mod batch;
mod builder;
mod columns;
mod deferred;
mod extremes;
mod observations;
mod outline;
mod ranks;
mod record;
mod row;
mod sort;

use std::sync::Arc;

pub use builder::SampleBuilder;
pub use columns::{CensoredIntervals, Times};
pub use observations::{CovariateColumn, CovariateValues, Labels, Observations};
pub use ranks::RankedFailures;
pub use row::{Lifetime, MOST_UNITS, Row};

use crate::{Error, Result, Support};

/// A checked set of observations, sorted and with equal rows merged. Clones share the data.
///
/// The order of the rows, and whether equal ones came repeated or with a count, leave no trace, with one
/// exception. More than 100,000 failures or survivors are sorted only when something asks for their order,
/// and a likelihood adds them up as they came, so that their order can change its last digits.
///
/// With serde it is stored as its rows and a `format` version, and checked again when it is read.
///
/// ```
/// use lifedist_core::{Row, Sample};
///
/// let failures = [54.0, 187.0, 216.0].map(Row::failure);
/// let sample = Sample::new(failures.into_iter().chain([Row::survivor(500.0).with_count(10)]))?;
/// assert_eq!(sample.size(), 13);
/// # Ok::<(), lifedist_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Sample(Arc<Contents>);

#[derive(Debug)]
struct Contents {
    exact: Times,
    right: Times,
    left: Times,
    intervals: CensoredIntervals,
    entries: Times,
    windows: CensoredIntervals,
    /// The rows that have an entry or a truncation age, whole. The columns above hold them too.
    truncated: Vec<Row>,
    extremes: extremes::Extremes,
}

impl Sample {
    /// The sample of these rows.
    pub fn new(rows: impl IntoIterator<Item = Row>) -> Result<Self> {
        let mut builder = SampleBuilder::new();
        builder.push_all(rows)?;
        builder.build()
    }

    /// A complete sample: every unit failed, at these times.
    pub fn complete(times: impl IntoIterator<Item = f64>) -> Result<Self> {
        SampleBuilder::of_failures(times.into_iter().collect())?.build()
    }

    /// The exact failure times.
    #[inline]
    pub fn exact(&self) -> &Times {
        &self.0.exact
    }

    /// The ages of the survivors.
    #[inline]
    pub fn right_censored(&self) -> &Times {
        &self.0.right
    }

    /// The times by which units had failed.
    #[inline]
    pub fn left_censored(&self) -> &Times {
        &self.0.left
    }

    /// The intervals in which units failed, cut at their entry ages.
    #[inline]
    pub fn interval_censored(&self) -> &CensoredIntervals {
        &self.0.intervals
    }

    /// The entry ages of the units that have one.
    #[inline]
    pub fn entries(&self) -> &Times {
        &self.0.entries
    }

    /// The spans of age in which the right-truncated units had to fail in order to be seen: from the
    /// entry age, or minus infinity, to the truncation age.
    #[inline]
    #[doc(hidden)]
    pub fn truncation_windows(&self) -> &CensoredIntervals {
        &self.0.windows
    }

    /// Whether some unit was seen only because it failed by a truncation age.
    #[inline]
    pub fn is_right_truncated(&self) -> bool {
        !self.0.windows.is_empty()
    }

    /// The number of units, failed or not.
    #[inline]
    pub fn size(&self) -> u64 {
        self.failures().saturating_add(self.0.right.total() as u64)
    }

    /// The number of units known to have failed, at an exact time or not.
    #[inline]
    pub fn failures(&self) -> u64 {
        (self.0.exact.total() + self.0.left.total() + self.0.intervals.total()) as u64
    }

    /// Whether every time is exact, and no unit has an entry or a truncation age.
    pub fn is_complete(&self) -> bool {
        self.has_only_exact_and_right() && self.0.right.is_empty() && self.0.truncated.is_empty()
    }

    /// Whether no row is left- or interval-censored.
    pub fn has_only_exact_and_right(&self) -> bool {
        self.0.left.is_empty() && self.0.intervals.is_empty()
    }

    /// How many times it holds, found without a sort. An interval or an entry age adds one to its row's.
    #[doc(hidden)]
    #[inline]
    pub fn stored_rows(&self) -> usize {
        let Contents { exact, right, left, intervals, truncated, .. } = &*self.0;
        exact.stored() + right.stored() + left.stored() + 2 * intervals.len() + truncated.len()
    }

    /// Refuses `what` unless the system grants this many more `bytes` for each stored row.
    #[doc(hidden)]
    #[inline]
    pub fn afford(&self, bytes: f64, what: &str) -> Result<()> {
        crate::internal::afford(bytes * self.stored_rows() as f64, what)
    }

    /// The least and the greatest finite time in any row.
    pub fn range(&self) -> (f64, f64) {
        self.0.extremes.range()
    }

    /// The earliest time by which some unit had failed. Infinite if none has.
    pub fn first_failure_by(&self) -> f64 {
        self.0.extremes.first_failure_by()
    }

    /// The latest time that some unit is known to have reached. Minus infinity if there is none.
    pub fn last_alive_at(&self) -> f64 {
        self.0.extremes.last_alive_at()
    }

    /// A typical time and a positive typical distance between times, both found at no cost.
    pub(crate) fn centre_and_spread(&self) -> (f64, f64) {
        if let Some([lower, middle, upper]) = self.0.exact.quartiles() {
            return (middle, upper - lower);
        }
        let (low, high) = self.range();
        let spread = [0.5 * high - 0.5 * low, high.abs()].into_iter().find(|&spread| spread > 0.0);
        (low.midpoint(high), spread.unwrap_or(1.0))
    }

    /// Refuses a row to which a law on `support` gives no probability, naming `model`.
    pub(crate) fn check_support(&self, model: &str, support: Support) -> Result<()> {
        self.0.extremes.outside(support).map_or(Ok(()), |(value, row)| {
            Err(Error::OutsideSupport { row, value, model: model.to_owned(), support })
        })
    }

    /// Whether every row lies in `support`.
    pub fn lies_in(&self, support: Support) -> bool {
        self.0.extremes.outside(support).is_none()
    }

    /// The rows: first those without an entry or a truncation age, by kind and time, then those with one.
    pub fn rows(&self) -> impl Iterator<Item = Row> + '_ {
        let truncated = &self.0.truncated;
        let without_truncated = move |row: Row| {
            let bounds = row.lifetime.bounds();
            let from = truncated.partition_point(|other| other.lifetime.bounds() < bounds);
            let same = truncated[from..].iter().take_while(|other| other.lifetime == row.lifetime);
            let count = same.fold(row.count, |count, other| count.saturating_sub(other.count));
            (count > 0).then_some(row.with_count(count))
        };
        self.rows_without_entries().filter_map(without_truncated).chain(truncated.iter().copied())
    }

    pub(crate) fn rows_without_entries(&self) -> impl Iterator<Item = Row> + '_ {
        let kinds = [
            (&self.0.exact, Lifetime::Exact as fn(f64) -> Lifetime),
            (&self.0.right, Lifetime::Right),
            (&self.0.left, Lifetime::Left),
        ];
        let timed =
            kinds.into_iter().flat_map(|(times, kind)| times.iter().map(move |(t, count)| (kind(t), count)));
        let between =
            self.0.intervals.iter().map(|(lower, upper, count)| (Lifetime::Interval(lower, upper), count));
        timed.chain(between).map(|(lifetime, count)| Row::new(lifetime).with_count(count as u64))
    }

    /// The sample with an increasing function applied to every time, such as a change of unit.
    ///
    /// An end that it sends to an infinity becomes an open end.
    pub fn map(&self, increasing: impl Fn(f64) -> f64) -> Result<Self> {
        Self::new(self.rows().filter_map(|row| row.map(&increasing)))
    }

    /// A stand-in with a small multiple of `groups` times of each kind, for a first rough fit.
    ///
    /// Intervals, entry and truncation ages are kept whole, so a sample that has them is returned as it is.
    #[doc(hidden)]
    pub fn thinned(&self, groups: usize) -> Self {
        let (all, groups) = (&self.0, groups.max(16));
        if !all.truncated.is_empty() || !all.intervals.is_empty() {
            return self.clone();
        }
        self.with_each_column(|times| times.thinned(groups))
    }

    /// If its sort was put off, a stand-in of a few thousand times whose likelihood is the same to
    /// about seven digits. It does not depend on the order of the rows.
    #[doc(hidden)]
    pub fn outline(&self) -> Option<Self> {
        self.0.exact.outline().or(self.0.right.outline())?;
        Some(self.with_each_column(|times| times.outline().unwrap_or(times).clone()))
    }

    /// A stand-in for a sample without intervals, entry or truncation ages.
    fn with_each_column(&self, stand_in: impl Fn(&Times) -> Times) -> Self {
        Self(Arc::new(Contents {
            exact: stand_in(&self.0.exact),
            right: stand_in(&self.0.right),
            left: stand_in(&self.0.left),
            intervals: CensoredIntervals::default(),
            entries: Times::default(),
            windows: CensoredIntervals::default(),
            truncated: Vec::new(),
            extremes: self.0.extremes,
        }))
    }
}
