//! One row of lifetime data.

use crate::{Error, Result};

/// What is known of the lifetime of a unit.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Lifetime {
    /// It failed at this time.
    Exact(f64),
    /// It was still running at this time: a survivor.
    Right(f64),
    /// It had failed by this time.
    Left(f64),
    /// It failed after the first time and by the second.
    Interval(f64, f64),
}

impl Lifetime {
    /// The bounds on the lifetime, with an infinity at an open end.
    #[inline]
    pub fn bounds(self) -> (f64, f64) {
        match self {
            Self::Exact(t) => (t, t),
            Self::Right(t) => (t, f64::INFINITY),
            Self::Left(t) => (f64::NEG_INFINITY, t),
            Self::Interval(lower, upper) => (lower, upper),
        }
    }

    #[inline]
    fn between(lower: f64, upper: f64) -> Self {
        if upper == f64::INFINITY {
            Self::Right(lower)
        } else if lower == f64::NEG_INFINITY {
            Self::Left(upper)
        } else if lower == upper {
            Self::Exact(lower)
        } else {
            Self::Interval(lower, upper)
        }
    }
}

/// Units with the same history. The values are checked when the row joins a sample.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Row {
    /// What is known of their lifetime.
    pub lifetime: Lifetime,
    /// How many units the row stands for.
    pub count: u64,
    /// The age at which they came under observation, if not from the start (left truncation).
    pub entry: Option<f64>,
    /// The age by which they had to fail in order to be seen at all, if there is one (right truncation).
    pub truncation: Option<f64>,
}

/// Counts are added in doubles, which hold whole numbers exactly up to about 9e15.
pub const MOST_UNITS: u64 = 1_000_000_000_000_000;

impl Row {
    /// One unit with this lifetime.
    #[inline]
    pub fn new(lifetime: Lifetime) -> Self {
        Self { lifetime, count: 1, entry: None, truncation: None }
    }

    /// One unit that failed at `time`.
    pub fn failure(time: f64) -> Self {
        Self::new(Lifetime::Exact(time))
    }

    /// One unit still running at `time`.
    pub fn survivor(time: f64) -> Self {
        Self::new(Lifetime::Right(time))
    }

    /// One unit that failed after `lower` and by `upper`.
    ///
    /// Equal ends are an exact time, and an infinite end is an open one.
    #[inline]
    pub fn between(lower: f64, upper: f64) -> Self {
        Self::new(Lifetime::between(lower, upper))
    }

    /// Makes the row stand for `count` units.
    #[must_use]
    #[inline]
    pub fn with_count(self, count: u64) -> Self {
        Self { count, ..self }
    }

    /// Says that the units were seen only because they outlived the age `entry`.
    #[must_use]
    pub fn with_entry(self, entry: f64) -> Self {
        Self { entry: Some(entry), ..self }
    }

    /// Says that the units were seen only because they failed by the age `limit`.
    #[must_use]
    pub fn with_truncation(self, limit: f64) -> Self {
        Self { truncation: Some(limit), ..self }
    }

    /// The row with an increasing function applied to every time, unless it then says nothing.
    #[doc(hidden)]
    #[inline]
    pub fn map(self, increasing: impl Fn(f64) -> f64) -> Option<Self> {
        let end = |t: f64| if t.is_finite() { increasing(t) } else { t };
        let (lower, upper) = self.lifetime.bounds();
        let (lower, upper) = (end(lower), end(upper));
        let entry = self.entry.map(end).filter(|&entry| entry != f64::NEG_INFINITY);
        let truncation = self.truncation.map(end).filter(|&limit| limit != f64::INFINITY);
        let says_nothing = lower == f64::NEG_INFINITY && upper == f64::INFINITY;
        (!says_nothing).then(|| Self {
            entry,
            truncation,
            ..Self::between(lower, upper).with_count(self.count)
        })
    }

    /// Checks the row, and narrows its lifetime to the part after its entry.
    #[inline(always)]
    pub(super) fn checked(self, row: usize) -> Result<Self> {
        let refuse = |field, value, allowed: String| Err(Error::Row { row, field, value, allowed });
        let finite = || "a finite number".to_owned();
        match self.lifetime {
            Lifetime::Exact(t) | Lifetime::Right(t) | Lifetime::Left(t) if !t.is_finite() => {
                return refuse("the time", t, finite());
            }
            Lifetime::Interval(lower, _) if !lower.is_finite() => {
                return refuse("the lower end", lower, finite());
            }
            Lifetime::Interval(lower, upper) if !(upper > lower && upper.is_finite()) => {
                return refuse("the upper end", upper, format!("above the lower end, {lower:?}"));
            }
            _ if self.count > MOST_UNITS => {
                return refuse("the count", self.count as f64, "at most 1e15".into());
            }
            _ => {}
        }
        let (lower, upper) = self.lifetime.bounds();
        if let Some(limit) = self.truncation.filter(|&limit| !(limit.is_finite() && limit >= upper)) {
            let allowed = match self.lifetime {
                Lifetime::Right(_) => "left out for a survivor, since only failures are seen under it".into(),
                _ if limit.is_finite() => format!("at least the age at failure, {upper:?}"),
                _ => finite(),
            };
            return refuse("the truncation age", limit, allowed);
        }
        let Some(entry) = self.entry else { return Ok(self) };
        if !entry.is_finite() {
            refuse("the entry age", entry, finite())
        } else if entry >= upper {
            refuse("the entry age", entry, format!("before the failure, at {upper:?}"))
        } else if entry > lower && upper.is_infinite() {
            refuse("the entry age", entry, format!("at most the survivor's age, {lower:?}"))
        } else {
            Ok(Self { lifetime: Lifetime::between(lower.max(entry), upper), ..self })
        }
    }
}
