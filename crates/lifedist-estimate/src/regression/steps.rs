//! The stress profiles of a step-stress test.
//!
//! The covariates get a place for each step of each group of like units, and a unit's place is that
//! of its first step.

use std::ops::Range;

/// For each place, the start and the end of its step. The last step that a group reached has no end.
#[derive(Clone, Debug)]
pub(super) struct Steps(pub Vec<(f64, f64)>);

impl Steps {
    /// The places of the steps of the group that begins at `first`.
    pub fn of_group(&self, first: u32) -> Range<usize> {
        let first = first as usize;
        first..first + 1 + self.0[first..].iter().take_while(|step| step.1.is_finite()).count()
    }

    /// The place of the step that holds the time `t`. A step holds its end.
    pub fn holding(&self, first: u32, t: f64) -> usize {
        first as usize + self.0[self.of_group(first)].partition_point(|step| step.1 < t)
    }

    /// The exposure by the time `t`, if each step wears at its place in `rates` (Nelson 1980).
    pub fn exposure(&self, first: u32, rates: &[f64], t: f64) -> f64 {
        let worn = |step: usize| (t.min(self.0[step].1) - self.0[step].0) * rates[step];
        (first as usize..=self.holding(first, t)).map(worn).sum()
    }

    /// The time by which this `exposure` is reached.
    pub fn time(&self, first: u32, rates: &[f64], mut exposure: f64) -> f64 {
        for step in self.of_group(first) {
            let (start, end) = self.0[step];
            if exposure <= (end - start) * rates[step] {
                return start + exposure / rates[step];
            }
            exposure -= (end - start) * rates[step];
        }
        f64::INFINITY
    }
}
