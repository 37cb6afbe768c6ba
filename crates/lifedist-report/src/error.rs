//! The errors of this crate.

/// A result with this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why there is no table, plot or page.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The options are at fault, and not the data.
    #[error("{0}")]
    Settings(String),
    /// The data do not allow what was asked for.
    #[error("{0}")]
    Unsuitable(String),
    /// Every model or group failed, each for a reason of its own.
    #[error("{summary}")]
    #[non_exhaustive]
    AllFailed {
        /// What there is none of.
        summary: String,
        /// A line on each failure.
        reasons: Vec<String>,
    },
    /// A law, sample or argument is not allowed.
    #[error(transparent)]
    Core(#[from] lifedist_core::Error),
    /// A fit or an interval cannot be had.
    #[error(transparent)]
    Estimate(lifedist_estimate::Error),
    /// A test cannot be run.
    #[error(transparent)]
    Gof(lifedist_gof::Error),
}

impl Error {
    pub(crate) fn settings(cause: impl ToString) -> Self {
        Self::Settings(cause.to_string())
    }
}

impl From<lifedist_estimate::Error> for Error {
    fn from(error: lifedist_estimate::Error) -> Self {
        if matches!(error, lifedist_estimate::Error::Terms(_)) {
            Self::settings(error)
        } else {
            Self::Estimate(error)
        }
    }
}

impl From<lifedist_gof::Error> for Error {
    fn from(error: lifedist_gof::Error) -> Self {
        if matches!(error, lifedist_gof::Error::Classes(_)) {
            Self::settings(error)
        } else {
            Self::Gof(error)
        }
    }
}

impl From<lifedist_field::Error> for Error {
    fn from(error: lifedist_field::Error) -> Self {
        match error {
            lifedist_field::Error::Settings(cause) => Self::Settings(cause),
            lifedist_field::Error::Core(error) => Self::Core(error),
            lifedist_field::Error::Estimate(error) => Self::Estimate(error),
            error => Self::Unsuitable(error.to_string()),
        }
    }
}
