//! The errors of this crate.

/// A result with this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A sample, parameter or argument is not allowed.
    #[error(transparent)]
    Core(#[from] lifedist_core::Error),
    /// A fit or an interval cannot be had.
    #[error(transparent)]
    Estimate(#[from] lifedist_estimate::Error),
    /// The settings are at fault, and not the data.
    #[error("{0}")]
    Settings(String),
    /// The data do not allow what was asked for.
    #[error("{0}")]
    Unsuitable(String),
}

impl Error {
    pub(crate) fn settings(cause: impl ToString) -> Self {
        Self::Settings(cause.to_string())
    }
}

/// Passes through a setting that is positive and finite.
pub(crate) fn positive(name: &'static str, value: f64) -> Result<f64> {
    lifedist_core::internal::require(value > 0.0 && value.is_finite(), name, value, "positive and finite")
        .map_err(Error::settings)
}

/// Passes through a setting that lies strictly between 0 and 1.
pub(crate) fn probability(name: &'static str, value: f64) -> Result<f64> {
    lifedist_core::internal::open_probability(name, value).map_err(Error::settings)
}
