//! The errors of this crate.

use crate::{Domain, Support};

/// A result with this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a sample or a law cannot be built, or a quantity cannot be computed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A row of a sample makes no sense under any law.
    #[error("row {row}: {field} is {value:?}, but must be {allowed}")]
    Row {
        /// The number of the row.
        row: usize,
        /// Which part of the row is wrong.
        field: &'static str,
        /// What was given.
        value: f64,
        /// What is allowed.
        allowed: String,
    },
    /// A sample has no unit in it.
    #[error("the sample is empty")]
    EmptySample,
    /// A row lies where the model puts no probability.
    #[error("row {row}: {value:?} is outside the support of {model}, whose values must be {}", support.requirement())]
    OutsideSupport {
        /// The number of the row.
        row: usize,
        /// The offending value.
        value: f64,
        /// The name of the model.
        model: String,
        /// Where the model lives.
        support: Support,
    },
    /// A parameter is outside its range.
    #[error("{model}: {name} is {value:?}, but must be {}", domain.requirement())]
    Parameter {
        /// The name of the model.
        model: String,
        /// The name of the parameter.
        name: String,
        /// What was given.
        value: f64,
        /// Its range.
        domain: Domain,
    },
    /// The parameters are missing, repeated, or do not give a law together.
    #[error("{model}: {reason}")]
    Parameters {
        /// The name of the model.
        model: String,
        /// What is wrong.
        reason: String,
    },
    /// A name matches nothing.
    #[error("unknown {kind} {name:?}; {hint}")]
    UnknownName {
        /// What was looked for, such as "model".
        kind: &'static str,
        /// What was given.
        name: String,
        /// The nearest right name, or all of them.
        hint: String,
    },
    /// An argument is outside its range.
    #[error("{name} is {value:?}, but must be {allowed}")]
    Argument {
        /// The name of the argument.
        name: &'static str,
        /// What was given.
        value: f64,
        /// What is allowed.
        allowed: &'static str,
    },
    /// The quantity is infinite or undefined for this law.
    #[error("{0} does not exist")]
    DoesNotExist(String),
    /// The quantity could not be computed to full accuracy in double precision.
    #[error("{0} cannot be computed accurately in double precision")]
    Inaccurate(&'static str),
    /// The operation does not apply to these inputs.
    #[error("{0}")]
    Unsuitable(String),
    /// A stored value has a format that this release does not know.
    #[error("stored in format {found}, but this release reads formats 1 to {newest}")]
    Format {
        /// The version in the stored value.
        found: u32,
        /// The newest version that this release reads.
        newest: u32,
    },
}

impl Error {
    /// An [`Error::UnknownName`] whose hint is the nearest of the `known` names.
    pub fn unknown_name<'a>(
        kind: &'static str,
        name: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        let known: Vec<&str> = known.into_iter().collect();
        let likeness = |other: &str| strsim::jaro_winkler(&name.to_lowercase(), other);
        let nearest = known.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
        let hint = match nearest {
            Some(nearest) if likeness(nearest) > 0.75 => format!("did you mean {nearest:?}?"),
            _ => format!("choose from {}", known.join(", ")),
        };
        Self::UnknownName { kind, name: name.to_owned(), hint }
    }
}

/// The one of `all` that has this `name`, in any letter case. `kind` says what they are.
pub fn find_named<T: Copy>(
    kind: &'static str,
    name: &str,
    all: &[T],
    name_of: fn(T) -> &'static str,
) -> Result<T> {
    let found = all.iter().copied().find(|&item| name_of(item).eq_ignore_ascii_case(name.trim()));
    found.ok_or_else(|| Error::unknown_name(kind, name, all.iter().map(|&item| name_of(item))))
}

/// Passes `value` through if `holds`. Phrase the condition so that NaN fails it.
pub(crate) fn require(holds: bool, name: &'static str, value: f64, allowed: &'static str) -> Result<f64> {
    if holds { Ok(value) } else { Err(Error::Argument { name, value, allowed }) }
}

/// Passes through a probability that is strictly between 0 and 1, such as a confidence level.
pub fn open_probability(name: &'static str, value: f64) -> Result<f64> {
    require(value > 0.0 && value < 1.0, name, value, "between 0 and 1, ends excluded")
}

/// Keeps a NaN from leaving the library as a result.
pub(crate) fn defined(value: f64, what: &'static str) -> Result<f64> {
    if value.is_nan() { Err(Error::Inaccurate(what)) } else { Ok(value) }
}
