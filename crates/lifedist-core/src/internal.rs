//! Helpers that the lifedist crates share. They are no part of the public API.

use serde::{Deserialize, Deserializer};

pub use crate::__names as names;
pub use crate::lists::{in_parallel, sort_by, sort_by_key, sort_numbers};
pub use crate::memory::{afford, at_once, bytes_of_draws};
pub use crate::sample::{CovariateValues, Labels, MOST_UNITS};
pub use crate::special::gamma::{STIRLING, STIRLING_FROM, TEMME};
pub use crate::stop::{Stop, checkpoint, stoppable};
pub use crate::text::{life_name, percent, plural, quoted, rounded};
use crate::{Error, Result};

/// The confidence level of intervals, unless another is asked for.
pub const DEFAULT_LEVEL: f64 = 0.95;
/// The significance of tests, unless another is asked for.
pub const DEFAULT_SIGNIFICANCE: f64 = 0.05;
/// The usual least expected count for a chi-square law to hold.
pub const FEW_EXPECTED: f64 = 5.0;

/// Passes `value` through if `holds`. Phrase the condition so that NaN fails it.
#[inline]
pub fn require(holds: bool, name: &'static str, value: f64, allowed: &'static str) -> Result<f64> {
    if holds { Ok(value) } else { Err(Error::Argument { name, value, allowed }) }
}

/// Passes through a probability that is strictly between 0 and 1, such as a confidence level.
pub fn open_probability(name: &'static str, value: f64) -> Result<f64> {
    require(value > 0.0 && value < 1.0, name, value, "between 0 and 1, ends excluded")
}

/// The probability outside each bound of a two-sided interval.
pub fn tail_of(level: f64) -> Result<f64> {
    Ok((1.0 - open_probability("the confidence level", level)?) / 2.0)
}

/// The normal quantile that leaves half of 1 - `level` on each side.
pub fn critical_score(level: f64) -> Result<f64> {
    Ok(-crate::special::normal_quantile(tail_of(level)?)?)
}

/// Keeps a NaN from leaving the library as a result.
#[inline]
pub(crate) fn defined(value: f64, what: &'static str) -> Result<f64> {
    if value.is_nan() { Err(Error::Inaccurate(what)) } else { Ok(value) }
}

/// An [`Error::Parameters`].
pub fn bad_parameters(model: &str, reason: String) -> Error {
    Error::Parameters { model: model.into(), reason }
}

/// An [`Error::UnknownName`] whose hint is the nearest of the `known` names.
pub fn unknown_name<'a>(kind: &'static str, name: &str, known: impl IntoIterator<Item = &'a str>) -> Error {
    let known: Vec<&str> = known.into_iter().collect();
    let likeness = |other: &str| strsim::jaro_winkler(&name.to_lowercase(), other);
    let nearest = known.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    let hint = match nearest {
        Some(nearest) if likeness(nearest) > 0.75 => format!("did you mean {nearest:?}?"),
        _ => format!("choose from {}", known.join(", ")),
    };
    Error::UnknownName { kind, name: name.to_owned(), hint }
}

/// The one of `all` that has this `name`, in any letter case. `kind` says what they are.
pub fn find_named<T: Copy>(
    kind: &'static str,
    name: &str,
    all: &[T],
    name_of: fn(T) -> &'static str,
) -> Result<T> {
    let found = all.iter().copied().find(|&item| name_of(item).eq_ignore_ascii_case(name.trim()));
    found.ok_or_else(|| unknown_name(kind, name, all.iter().map(|&item| name_of(item))))
}

/// Reads the version of a stored format for serde, and refuses one past `NEWEST`.
pub fn check_format<'de, D: Deserializer<'de>, const NEWEST: u32>(deserializer: D) -> Result<u32, D::Error> {
    let found = u32::deserialize(deserializer)?;
    if (1..=NEWEST).contains(&found) {
        return Ok(found);
    }
    Err(serde::de::Error::custom(format!(
        "stored in format {found}, but this release reads formats 1 to {NEWEST}"
    )))
}

/// Gives an enum `ALL`, `name`, `Display` and `FromStr` from one list. The variants after `besides`
/// have names too, but are left out of `ALL`, which is then documented by the text given.
#[doc(hidden)]
#[macro_export]
macro_rules! __names {
    ($choice:ident, $kind:literal, { $($variant:ident => $name:literal),+ $(,)? }) => {
        $crate::internal::names!($choice, $kind, "Every choice.", { $($variant => $name),+ } besides {});
    };
    ($choice:ident, $kind:literal, $all:literal, { $($variant:ident => $name:literal),+ $(,)? }
        besides { $($other:ident => $other_name:literal),* $(,)? }) => {
        impl $choice {
            #[doc = $all]
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// The name that it is displayed as and parsed from.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)+
                    $(Self::$other => $other_name,)*
                }
            }
        }

        impl std::fmt::Display for $choice {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name())
            }
        }

        impl std::str::FromStr for $choice {
            type Err = $crate::Error;

            fn from_str(name: &str) -> $crate::Result<Self> {
                $crate::internal::find_named($kind, name, &[$(Self::$variant,)+ $(Self::$other,)*], Self::name)
            }
        }
    };
}
