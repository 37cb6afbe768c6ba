//! One-sided and two-sided bounds.

use std::cell::Cell;

pub use lifedist_core::Bound;
use lifedist_core::internal::{open_probability, tail_of};

use crate::Result;

/// The bounds that are wanted, and how often each may miss the truth.
#[derive(Clone, Copy, Debug)]
pub struct Misses {
    /// The bounds.
    pub bound: Bound,
    /// The chance that each misses.
    pub chance: f64,
}

impl Misses {
    /// Those of these bounds at the confidence `level`.
    pub fn new(bound: Bound, level: f64) -> Result<Self> {
        let chance = if bound == Bound::Both {
            tail_of(level)?
        } else {
            1.0 - open_probability("the confidence level", level)?
        };
        Ok(Self { bound, chance })
    }

    /// Those of a two-sided interval.
    pub fn both(level: f64) -> Result<Self> {
        Self::new(Bound::Both, level)
    }

    /// The normal quantile that leaves this chance beyond it.
    pub fn score(self) -> Result<f64> {
        thread_local! {
            /// The last chance with its score, which costs a third of a Wald interval's time and nearly always the same.
            static LAST: Cell<(f64, f64)> = const { Cell::new((f64::NAN, f64::NAN)) };
        }
        if LAST.get().0 != self.chance {
            LAST.set((self.chance, -lifedist_core::special::normal_quantile(self.chance)?));
        }
        Ok(LAST.get().1)
    }

    /// The interval whose wanted ends `end` gives, for the side -1 below and 1 above.
    pub fn interval(
        self,
        estimate: f64,
        end: impl Fn(f64) -> Result<f64>,
    ) -> Result<lifedist_core::Interval> {
        let lower = if self.bound == Bound::Upper { f64::NEG_INFINITY } else { end(-1.0)? };
        let upper = if self.bound == Bound::Lower { f64::INFINITY } else { end(1.0)? };
        Ok(lifedist_core::Interval::new(estimate, (lower, upper)))
    }

    /// Refuses so few `refits` that none would lie beyond a bound.
    pub fn check_refits(self, refits: usize) -> Result<()> {
        let needed = (self.chance.min(1.0 - self.chance).recip() - 1.0).round();
        if (refits as f64) < needed {
            return Err(crate::Error::Unsuitable(format!(
                "an interval at this level needs {needed} refits, but there are {refits}"
            )));
        }
        Ok(())
    }
}
