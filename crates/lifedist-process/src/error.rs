//! The errors of this crate.

use lifedist_core::internal::require;

/// A result with this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a history cannot be built, or a fit, an interval or a test cannot be had.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A failure time cannot be right.
    #[error("{}row {row}: the time {value:?} {fault}", prefix(system))]
    #[non_exhaustive]
    Time {
        /// The name of the system, if it has one.
        system: Option<String>,
        /// The number of the row.
        row: usize,
        /// The time, after adding up any gaps.
        value: f64,
        /// What is wrong with it.
        fault: TimeFault,
    },
    /// A history as a whole makes no sense, or does not suit the operation.
    #[error("{}{reason}", prefix(system))]
    #[non_exhaustive]
    History {
        /// The name of the system, if it has one.
        system: Option<String>,
        /// What is wrong.
        reason: String,
    },
    /// There are too few events. A failure that ends observation counts only towards a fit.
    #[error("{what} needs at least {needed} usable event{}, and has {found}", if *needed == 1 { "" } else { "s" })]
    #[non_exhaustive]
    TooFewFailures {
        /// What was asked for.
        what: &'static str,
        /// How many events it needs.
        needed: usize,
        /// How many it can use.
        found: usize,
    },
    /// The likelihood has no maximum at a positive, finite beta.
    #[error("beta cannot be estimated: {0}")]
    NoEstimate(&'static str),
    /// The method does not apply to these systems.
    #[error("{0}")]
    Unsuitable(String),
    /// A bad argument or name, or a quantity that is out of reach in double precision.
    #[error(transparent)]
    Core(#[from] lifedist_core::Error),
}

impl Error {
    pub(crate) fn unsuitable(reason: &str) -> Self {
        Self::Unsuitable(reason.into())
    }

    pub(crate) const ALL_AT_THE_END: Self =
        Self::NoEstimate("no failure comes before the end of observation");
}

/// What is wrong with a failure time.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum TimeFault {
    /// It is zero, negative, infinite or not a number.
    #[error("must be positive and finite")]
    NotPositive,
    /// It is below the time before it, which is given.
    #[error(
        "is below the one before, {0:?}; sort the rows, or read them as gaps if they are times between failures"
    )]
    Falls(f64),
    /// It comes from a negative gap, which is given.
    #[error("comes from a negative gap, {0:?}")]
    NegativeGap(f64),
    /// It is not after the start of observation, which is given.
    #[error("is not after the start of observation, {0:?}")]
    NotAfterStart(f64),
    /// It is past the end of observation, which is given.
    #[error("is past the end of observation, {0:?}")]
    PastEnd(f64),
}

fn prefix(system: &Option<String>) -> String {
    system.as_ref().map_or_else(String::new, |name| format!("system {name}: "))
}

pub(crate) fn positive(name: &'static str, value: f64) -> Result<f64> {
    Ok(require(value > 0.0 && value.is_finite(), name, value, "positive and finite")?)
}

pub(crate) fn not_negative(name: &'static str, value: f64) -> Result<f64> {
    Ok(require(value >= 0.0 && value.is_finite(), name, value, "finite and not negative")?)
}

pub(crate) fn enough_failures(what: &'static str, needed: usize, found: usize) -> Result<()> {
    if found < needed { Err(Error::TooFewFailures { what, needed, found }) } else { Ok(()) }
}

/// Refuses a positive quantity that has overflowed or underflowed.
pub(crate) fn representable(what: &'static str, value: f64) -> Result<f64> {
    Ok(value.is_normal().then_some(value).ok_or(lifedist_core::Error::Inaccurate(what))?)
}
