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
    #[non_exhaustive]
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
    #[error("row {row}: {value:?} is outside the support of {model}, whose values must be {}{}", support.requirement(), remedy_at(*value, *support))]
    #[non_exhaustive]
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
    #[non_exhaustive]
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
    #[non_exhaustive]
    Parameters {
        /// The name of the model.
        model: String,
        /// What is wrong.
        reason: String,
    },
    /// A name matches nothing.
    #[error("unknown {kind} {name:?}; {hint}")]
    #[non_exhaustive]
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
    #[non_exhaustive]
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
}

fn remedy_at(value: f64, support: Support) -> &'static str {
    match support {
        Support::Positive if value == 0.0 => {
            "; write a failure before some age T as left-censored (<T in a file), or leave out a unit that never worked"
        }
        _ => "",
    }
}
