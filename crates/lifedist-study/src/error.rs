//! The errors of this crate.

/// A result with this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a study cannot be run, or its shards cannot be merged.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A law or an argument is not allowed.
    #[error(transparent)]
    Core(#[from] lifedist_core::Error),
    /// The estimator cannot be set up.
    #[error(transparent)]
    Estimate(lifedist_estimate::Error),
    /// The tests cannot be set up.
    #[error(transparent)]
    Gof(lifedist_gof::Error),
    /// The study asks for something that cannot be done.
    #[error("{0}")]
    Unsuitable(String),
    /// A shard is damaged, repeated or from another study.
    #[error("{name}: {reason}")]
    #[non_exhaustive]
    Shard {
        /// The name under which it was given.
        name: String,
        /// What is wrong with it.
        reason: String,
    },
    /// Some shards were not given.
    #[error("of {count} shards, these are missing: {}", list(missing))]
    #[non_exhaustive]
    Missing {
        /// Their numbers, from 1.
        missing: Vec<u64>,
        /// The number of shards in the study.
        count: u64,
    },
}

fn list(numbers: &[u64]) -> String {
    let shown: Vec<String> = numbers.iter().take(50).map(u64::to_string).collect();
    shown.join(", ") + if numbers.len() > shown.len() { " and more" } else { "" }
}

impl From<lifedist_gof::Error> for Error {
    fn from(error: lifedist_gof::Error) -> Self {
        match error {
            lifedist_gof::Error::Core(error) => Self::Core(error),
            lifedist_gof::Error::Estimate(error) => Self::Estimate(error),
            error => Self::Gof(error),
        }
    }
}

impl From<lifedist_estimate::Error> for Error {
    fn from(error: lifedist_estimate::Error) -> Self {
        lifedist_gof::Error::from(error).into()
    }
}
