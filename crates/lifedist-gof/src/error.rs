//! The errors of this crate.

/// A result with this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a test cannot be run.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A law, sample or argument is not allowed.
    #[error(transparent)]
    Core(#[from] lifedist_core::Error),
    /// A fit or its bootstrap cannot be had.
    #[error(transparent)]
    Estimate(lifedist_estimate::Error),
    /// The classes that were asked for are no classes.
    #[error("{0}")]
    Classes(String),
    /// The test is not valid for this fit, for the reason given.
    #[error("{0}")]
    Unsuitable(String),
}

impl From<lifedist_estimate::Error> for Error {
    fn from(error: lifedist_estimate::Error) -> Self {
        match error {
            lifedist_estimate::Error::Core(error) => Self::Core(error),
            error => Self::Estimate(error),
        }
    }
}

pub(crate) fn unsuitable<T>(reason: impl Into<String>) -> Result<T> {
    Err(Error::Unsuitable(reason.into()))
}
