//! The errors of this crate.

/// A result with this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a test cannot be run.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// From the layers below.
    #[error(transparent)]
    Estimate(#[from] lifedist_estimate::Error),
    /// The classes that were asked for are no classes.
    #[error("{0}")]
    Classes(String),
    /// The test is not valid for this fit, for the reason given.
    #[error("{0}")]
    NotValid(String),
}

impl From<lifedist_core::Error> for Error {
    fn from(error: lifedist_core::Error) -> Self {
        Self::Estimate(error.into())
    }
}

pub(crate) fn not_valid<T>(reason: impl Into<String>) -> Result<T> {
    Err(Error::NotValid(reason.into()))
}
