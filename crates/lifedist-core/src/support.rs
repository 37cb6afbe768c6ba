//! The sets on which families live.

use serde::{Deserialize, Serialize};

/// The values that some law of a family can take.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Support {
    /// Times above zero.
    Positive,
    /// Any number. The parameters may narrow this, as a location shift does.
    Real,
    /// The open interval from 0 to 1.
    Unit,
}

impl Support {
    /// The two ends, which are not themselves in the support.
    pub fn ends(self) -> (f64, f64) {
        match self {
            Self::Positive => (0.0, f64::INFINITY),
            Self::Real => (f64::NEG_INFINITY, f64::INFINITY),
            Self::Unit => (0.0, 1.0),
        }
    }

    pub(crate) fn requirement(self) -> &'static str {
        match self {
            Self::Positive => "positive",
            Self::Real => "finite",
            Self::Unit => "positive and below 1",
        }
    }
}

impl std::fmt::Display for Support {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Self::Positive => "positive",
            Self::Real => "real",
            Self::Unit => "unit",
        })
    }
}
