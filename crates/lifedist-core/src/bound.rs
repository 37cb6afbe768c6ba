//! One-sided and two-sided bounds.

use serde::Serialize;

use crate::Interval;
use crate::internal::names;

/// Which bounds an interval has. An end that is not asked for is infinite.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Bound {
    /// The lower alone, which lies above the truth in 1 - level of all samples.
    Lower,
    /// The upper alone.
    Upper,
    /// Both, each of which misses half as often.
    #[default]
    Both,
}

names!(Bound, "bound", { Lower => "lower", Upper => "upper", Both => "both" });

impl Bound {
    /// `interval` without the end that is not asked for.
    #[doc(hidden)]
    pub fn open(self, interval: Interval) -> Interval {
        match self {
            Self::Lower => Interval { upper: f64::INFINITY, ..interval },
            Self::Upper => Interval { lower: f64::NEG_INFINITY, ..interval },
            Self::Both => interval,
        }
    }

    /// The level of the two-sided interval whose ends are these bounds at `level`.
    #[doc(hidden)]
    pub fn two_sided_level(self, level: f64) -> f64 {
        if self == Self::Both { level } else { 2.0 * level - 1.0 }
    }
}
