//! Which intervals are wanted, and how much simulation they get unless that is said.

use lifedist_core::internal::DEFAULT_LEVEL;
use lifedist_core::random::DEFAULT_SEED;

use super::bound::{Bound, Misses};
use super::kind::IntervalKind;
use crate::{Method, Replicates, Result, StoppedAt};

/// Which intervals are wanted.
#[derive(Clone, Debug)]
pub struct Confidence {
    pub(crate) kind: Option<IntervalKind>,
    pub(crate) level: f64,
    pub(crate) bound: Bound,
    pub(crate) stop: Option<StoppedAt>,
    seed: u64,
    replicates: Option<Replicates>,
    /// How many optima share the work that is spent without being asked for.
    pub(crate) sharers: usize,
}

/// The replicates that a calibration may get. More make its bounds steadier from seed to seed, and
/// do not change how often they cover.
const CALIBRATION_REFITS: [u64; 5] = [9999, 3999, 1999, 999, 399];
/// The work, in units of roughly a nanosecond, that one calibration aims at.
const WORK_OF_ONE: f64 = 3e8;
/// The most that all together may take unasked: six models, or about a second on two cores.
const WORK_OF_ALL: f64 = 6.0 * WORK_OF_ONE;

impl Default for Confidence {
    fn default() -> Self {
        Self::new()
    }
}

impl Confidence {
    /// The refits of a bootstrap, unless others are asked for.
    #[doc(hidden)]
    pub const REFITS: u64 = 1999;

    /// Two-sided 95% intervals of the method's default kind: Wald for `mle` and `mps`, and none for
    /// the others. With few failures, [`Fit::estimates`](crate::Fit::estimates) adds calibrated ones.
    pub fn new() -> Self {
        Self {
            kind: None,
            level: DEFAULT_LEVEL,
            bound: Bound::Both,
            stop: None,
            seed: DEFAULT_SEED,
            replicates: None,
            sharers: 1,
        }
    }

    /// The kind that estimates by `method` get, if any.
    #[doc(hidden)]
    pub fn kind_for(&self, method: Method) -> Option<IntervalKind> {
        IntervalKind::settle(self.kind, method).ok()?
    }

    /// Uses this kind, and no other beside it.
    #[must_use]
    pub fn with_kind(self, kind: IntervalKind) -> Self {
        Self { kind: Some(kind), ..self }
    }

    /// Uses this confidence level.
    #[must_use]
    pub fn with_level(self, level: f64) -> Self {
        Self { level, ..self }
    }

    /// Gives these bounds.
    #[must_use]
    pub fn with_bound(self, bound: Bound) -> Self {
        Self { bound, ..self }
    }

    /// Calibrates for a test that ended so, instead of as [`StoppedAt::of`] the data suggest.
    #[must_use]
    pub fn with_stopped_at(self, stop: StoppedAt) -> Self {
        Self { stop: Some(stop), ..self }
    }

    /// Draws the default number of replicates from this seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Uses these replicates where the kind needs refits. By default a bootstrap has 1999, and a
    /// calibration from 399 to 9999, by the size of its work.
    #[must_use]
    pub fn with_replicates(self, replicates: Replicates) -> Self {
        Self { replicates: Some(replicates), ..self }
    }

    /// Says that this many times as many fits are to be bounded, as for the groups of a file. The
    /// calibration that is added unasked is then smaller, or left out.
    #[doc(hidden)]
    #[must_use]
    pub fn shared_among(self, fits: usize) -> Self {
        Self { sharers: self.sharers.saturating_mul(fits.max(1)), ..self }
    }

    /// Uses `kind` unless one is named already.
    #[doc(hidden)]
    #[must_use]
    pub fn or_kind(self, kind: Option<IntervalKind>) -> Self {
        Self { kind: self.kind.or(kind), ..self }
    }

    /// The kind that was named, if any.
    #[doc(hidden)]
    pub fn named_kind(&self) -> Option<IntervalKind> {
        self.kind
    }

    /// The level.
    #[doc(hidden)]
    pub fn level(&self) -> f64 {
        self.level
    }

    /// How the test was said to end.
    #[doc(hidden)]
    pub fn stopped_at(&self) -> Option<StoppedAt> {
        self.stop
    }

    /// Whether replicates were given.
    #[doc(hidden)]
    pub fn has_replicates(&self) -> bool {
        self.replicates.is_some()
    }

    /// The bounds that are wanted, and how often each may miss.
    #[doc(hidden)]
    pub fn misses(&self) -> Result<Misses> {
        Misses::new(self.bound, self.level)
    }

    pub(super) fn bootstrap_replicates(&self) -> Replicates {
        self.replicates.clone().unwrap_or(Replicates::new(Self::REFITS).with_seed(self.seed))
    }

    /// The replicates of a calibration in which each takes this `work`.
    #[doc(hidden)]
    pub fn calibration_replicates(&self, work: f64) -> Result<Replicates> {
        let affordable = WORK_OF_ONE.min(self.work_allowed()) / work;
        let count = CALIBRATION_REFITS.into_iter().find(|&count| count as f64 <= affordable);
        // Each cut-off has at least ten replicates beyond it, which at 95% is the least count above.
        let chance = self.misses()?.chance;
        let fewest = (10.0 / chance.min(0.025).min(1.0 - chance) - 1.0).round() as u64;
        Ok(self
            .replicates
            .clone()
            .unwrap_or(Replicates::new(count.unwrap_or(0).max(fewest)).with_seed(self.seed)))
    }

    /// The work that may be spent on one optimum without being asked for.
    #[doc(hidden)]
    pub fn work_allowed(&self) -> f64 {
        WORK_OF_ALL / self.sharers as f64
    }
}
