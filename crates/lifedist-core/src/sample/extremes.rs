//! The outermost values of a sample.

use crate::Support;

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
    pub fn note(&mut self, row: usize, lower: f64, upper: f64) {
        lower_to(&mut self.lowest_upper, (upper, row));
        lower_to(&mut self.lowest_lower, (lower, row));
        raise_to(&mut self.highest_lower, (lower, row));
        raise_to(&mut self.highest_upper, (upper, row));
    }

    pub fn include(&mut self, other: Self) {
        lower_to(&mut self.lowest_upper, other.lowest_upper);
        lower_to(&mut self.lowest_lower, other.lowest_lower);
        raise_to(&mut self.highest_lower, other.highest_lower);
        raise_to(&mut self.highest_upper, other.highest_upper);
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

/// Of equal values the first row is named, in whatever order they are noted.
#[inline]
fn lower_to(old: &mut (f64, usize), (value, row): (f64, usize)) {
    if value <= old.0 && value.is_finite() && (value < old.0 || row < old.1) {
        *old = (value + 0.0, row);
    }
}

#[inline]
fn raise_to(old: &mut (f64, usize), (value, row): (f64, usize)) {
    if value >= old.0 && value.is_finite() && (value > old.0 || row < old.1) {
        *old = (value + 0.0, row);
    }
}
