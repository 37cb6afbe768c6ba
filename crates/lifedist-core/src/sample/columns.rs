//! Times with counts, laid out for the kernels.

use std::sync::Arc;

use super::deferred::{Deferred, MOST_SORTED_AT_ONCE};
use super::sort::{PIECE, key, sorted_units};
use crate::internal::in_parallel;

/// Distinct times in increasing order, each with its number of units.
#[derive(Clone, Debug, Default)]
pub struct Times {
    times: Vec<f64>,
    counts: Vec<f64>,
    total: f64,
    /// If there is one, it holds the times and counts instead.
    deferred: Option<Arc<Deferred>>,
}

impl PartialEq for Times {
    fn eq(&self, other: &Self) -> bool {
        (self.times(), self.counts()) == (other.times(), other.counts())
    }
}

impl Times {
    #[inline]
    fn in_order(&self) -> &Self {
        self.deferred.as_deref().map_or(self, Deferred::sorted)
    }

    /// The distinct times, in increasing order.
    #[inline]
    pub fn times(&self) -> &[f64] {
        &self.in_order().times
    }

    /// The number of units at each time.
    #[inline]
    pub fn counts(&self) -> &[f64] {
        &self.in_order().counts
    }

    /// Each time with its count.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (f64, f64)> + Clone + '_ {
        self.times().iter().copied().zip(self.counts().iter().copied())
    }

    /// The number of distinct times.
    #[inline]
    pub fn len(&self) -> usize {
        self.times().len()
    }

    /// The number of times that it holds, which may repeat until they are sorted.
    #[inline]
    pub(super) fn stored(&self) -> usize {
        self.deferred.as_ref().map_or(self.times.len(), |deferred| deferred.arrived.times.len())
    }

    /// Whether there is no time.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.total == 0.0
    }

    /// The number of units.
    #[inline]
    pub fn total(&self) -> f64 {
        self.total
    }

    /// The times strictly between two ends, with their counts unless all are 1, for a sum over them.
    /// They may be in any order and repeat.
    #[doc(hidden)]
    #[inline]
    pub fn terms_within(&self, (start, end): (f64, f64)) -> (&[f64], Option<&[f64]>) {
        if let Some(Deferred { arrived, range, .. }) = self.deferred.as_deref()
            && start < range.0
            && range.1 < end
        {
            return (&arrived.times, Some(&arrived.counts[..]).filter(|counts| !counts.is_empty()));
        }
        let Self { times, counts, .. } = self.in_order();
        let from = times.iter().take_while(|&&t| t <= start).count();
        let to = times.len() - times[from..].iter().rev().take_while(|&&t| t >= end).count();
        (&times[from..to], (self.total != times.len() as f64).then(|| &counts[from..to]))
    }

    /// The times that stand for these, if these have not been sorted at once.
    #[inline]
    pub(super) fn outline(&self) -> Option<&Self> {
        Some(&self.deferred.as_ref()?.outline)
    }

    /// The quartiles of the distinct times if there are four, or of the units of an outline.
    #[inline]
    pub(super) fn quartiles(&self) -> Option<[f64; 3]> {
        let Some(outline) = self.outline() else {
            let n = self.times.len();
            return (n >= 4).then(|| [1, 2, 3].map(|k| self.times[k * n / 4]));
        };
        let reaching = |share: f64| {
            let mut left = share * self.total;
            let reaches = |&(_, count): &(f64, f64)| {
                left -= count;
                left < 0.0
            };
            Some(outline.iter().find(reaches)?.0)
        };
        Some([reaching(0.25)?, reaching(0.5)?, reaching(0.75)?])
    }

    /// At most about `groups` times that stand for all of them, each in the middle of its run.
    /// Runs shorten towards both ends, where single times weigh most in a fit.
    pub(super) fn thinned(&self, groups: usize) -> Self {
        let (all, n) = (self.in_order(), self.len());
        if n <= groups {
            return all.clone();
        }
        let next = |&from: &usize| {
            (from < n).then(|| n.min(from + (from.min(n - from) * 16 / groups).clamp(1, 2 * n / groups)))
        };
        let edges: Vec<usize> = std::iter::successors(Some(0), next).collect();
        let of_run = |edges: &[usize]| all.stand_in(edges[0], edges[1]);
        let (times, counts) = edges.windows(2).map(of_run).unzip();
        Self { times, counts, total: self.total, deferred: None }
    }

    /// One time and count for the places `from..to`.
    fn stand_in(&self, from: usize, to: usize) -> (f64, f64) {
        if self.total == self.len() as f64 {
            // Without counts the middle of a run serves as well as its mean, and costs nothing to find.
            return (
                self.times[(from + to - 1) / 2].midpoint(self.times[(from + to) / 2]),
                (to - from) as f64,
            );
        }
        let (times, counts) = (&self.times[from..to], &self.counts[from..to]);
        let count: f64 = counts.iter().sum();
        let above: f64 = times.iter().zip(counts).map(|(t, c)| (t - times[0]) * c).sum();
        (times[0] + above / count, count)
    }
}

/// Times as they arrive. Counts are stored only once one differs from 1.
#[derive(Clone, Debug, Default)]
pub(super) struct Unsorted {
    pub times: Vec<f64>,
    pub counts: Vec<f64>,
}

impl Unsorted {
    pub fn of_units(times: Vec<f64>) -> Self {
        Self { times, counts: Vec::new() }
    }

    #[inline]
    pub fn push(&mut self, time: f64, count: u64) {
        if count != 1 || !self.counts.is_empty() {
            self.counts.resize(self.times.len(), 1.0);
            self.counts.push(count as f64);
        }
        self.times.push(time + 0.0);
    }

    pub fn push_units(&mut self, times: &[f64]) {
        self.times.extend_from_slice(times);
        if !self.counts.is_empty() {
            self.counts.resize(self.times.len(), 1.0);
        }
    }

    pub fn append(&mut self, later: Self) {
        if later.counts.is_empty() {
            return self.push_units(&later.times);
        }
        self.counts.resize(self.times.len(), 1.0);
        self.times.extend(later.times);
        self.counts.extend(later.counts);
    }

    #[inline]
    pub fn total(&self) -> f64 {
        if self.counts.is_empty() { self.times.len() as f64 } else { self.counts.iter().sum() }
    }

    /// The times, whose sort is put off if they are very many. None lies outside `range`.
    #[inline]
    pub fn into_times(self, range: (f64, f64)) -> Times {
        if self.times.len() <= MOST_SORTED_AT_ONCE {
            return self.sorted();
        }
        let total = self.total();
        let put_off = |deferred| Times { total, deferred: Some(Arc::new(deferred)), ..Times::default() };
        Deferred::new(self, range).map_or_else(Self::sorted, put_off)
    }

    #[inline]
    pub fn sorted(self) -> Times {
        if self.times.is_empty() { Times::default() } else { Times::merged(self) }
    }
}

impl Times {
    fn merged(unsorted: Unsorted) -> Self {
        let (total, Unsorted { times, counts }) = (unsorted.total(), unsorted);
        let (mut times, mut counts) = if counts.is_empty() {
            sorted_units(times)
        } else {
            let mut pairs: Vec<(f64, f64)> = times.into_iter().zip(counts).collect();
            pairs.sort_unstable_by_key(|pair| key(pair.0));
            pairs.into_iter().unzip()
        };
        if has_ties(&times) {
            let mut last = 0;
            for i in 1..times.len() {
                if times[i] == times[last] {
                    counts[last] += counts[i];
                } else {
                    last += 1;
                    (times[last], counts[last]) = (times[i], counts[i]);
                }
            }
            times.truncate(last + 1);
            counts.truncate(last + 1);
        }
        Self { times, counts, total, deferred: None }
    }
}

fn has_ties(sorted: &[f64]) -> bool {
    let any_equal = |(a, b): (&[f64], &[f64])| a.iter().zip(b).fold(false, |any, (a, b)| any | (a == b));
    let later = sorted.get(1..).unwrap_or_default();
    if sorted.len() <= PIECE {
        return any_equal((sorted, later));
    }
    in_parallel(sorted.chunks(PIECE).zip(later.chunks(PIECE)), any_equal).contains(&true)
}

/// Distinct intervals, ordered by their lower and then their upper end.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct CensoredIntervals {
    lower: Vec<f64>,
    upper: Vec<f64>,
    counts: Vec<f64>,
}

impl CensoredIntervals {
    pub(super) fn sorted(mut rows: Vec<(f64, f64, f64)>) -> Self {
        if rows.is_empty() {
            return Self::default();
        }
        rows.sort_unstable_by_key(|&(lower, upper, _)| (key(lower + 0.0), key(upper + 0.0)));
        let mut all = Self::default();
        for same in rows.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            all.lower.push(same[0].0);
            all.upper.push(same[0].1);
            all.counts.push(same.iter().map(|row| row.2).sum());
        }
        all
    }

    /// The lower ends.
    pub fn lower(&self) -> &[f64] {
        &self.lower
    }

    /// The upper ends.
    pub fn upper(&self) -> &[f64] {
        &self.upper
    }

    /// The number of units in each interval.
    #[inline]
    pub fn counts(&self) -> &[f64] {
        &self.counts
    }

    /// Each interval as its lower end, upper end and count.
    pub fn iter(&self) -> impl Iterator<Item = (f64, f64, f64)> + Clone + '_ {
        (0..self.len()).map(|i| (self.lower[i], self.upper[i], self.counts[i]))
    }

    /// The number of distinct intervals.
    #[inline]
    pub fn len(&self) -> usize {
        self.counts.len()
    }

    /// Whether there is no interval.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.counts.is_empty()
    }

    /// The number of units.
    #[inline]
    pub fn total(&self) -> f64 {
        self.counts.iter().fold(0.0, |sum, count| sum + count)
    }
}
