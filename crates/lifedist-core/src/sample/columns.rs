//! Sorted times with counts, laid out for the kernels.

use rayon::prelude::*;

use super::sort::{PIECE, key, sorted_units};

/// This many runs miss the cache often enough to be shared among threads.
const MANY_RUNS: usize = 2000;

/// Distinct times in increasing order, each with its number of units.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Times {
    pub(super) times: Vec<f64>,
    pub(super) counts: Vec<f64>,
    total: f64,
}

impl Times {
    /// The distinct times, in increasing order.
    #[inline]
    pub fn times(&self) -> &[f64] {
        &self.times
    }

    /// The number of units at each time.
    #[inline]
    pub fn counts(&self) -> &[f64] {
        &self.counts
    }

    /// Each time with its count.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (f64, f64)> + Clone + '_ {
        self.times.iter().copied().zip(self.counts.iter().copied())
    }

    /// The number of distinct times.
    #[inline]
    pub fn len(&self) -> usize {
        self.times.len()
    }

    /// Whether there is no time.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.times.is_empty()
    }

    /// The number of units.
    #[inline]
    pub fn total(&self) -> f64 {
        self.total
    }

    /// At most about `groups` times that stand for all of them, each in the middle of its run.
    /// Runs shorten towards both ends, where single times weigh most in a fit.
    pub(super) fn thinned(&self, groups: usize) -> Self {
        let n = self.len();
        if n <= groups {
            return self.clone();
        }
        let next = |&from: &usize| {
            (from < n).then(|| n.min(from + (from.min(n - from) * 16 / groups).clamp(1, 2 * n / groups)))
        };
        let edges: Vec<usize> = std::iter::successors(Some(0), next).collect();
        let of_run = |edges: &[usize]| self.stand_in(edges[0], edges[1]);
        let (times, counts) = if edges.len() < MANY_RUNS {
            edges.windows(2).map(of_run).unzip()
        } else {
            edges.par_windows(2).map(of_run).unzip()
        };
        Self { times, counts, total: self.total }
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
    times: Vec<f64>,
    counts: Vec<f64>,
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

    #[inline]
    pub fn sorted(self) -> Times {
        if self.times.is_empty() { Times::default() } else { Times::merged(self) }
    }
}

impl Times {
    fn merged(Unsorted { times, counts }: Unsorted) -> Self {
        let total = if counts.is_empty() { times.len() as f64 } else { counts.iter().sum() };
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
        Self { times, counts, total }
    }
}

fn has_ties(sorted: &[f64]) -> bool {
    let any_equal = |(a, b): (&[f64], &[f64])| a.iter().zip(b).fold(false, |any, (a, b)| any | (a == b));
    let later = sorted.get(1..).unwrap_or_default();
    if sorted.len() <= PIECE {
        return any_equal((sorted, later));
    }
    sorted.par_chunks(PIECE).zip(later.par_chunks(PIECE)).any(any_equal)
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
