//! The errors of this crate.

/// A result with this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a study cannot be run, or its shards cannot be merged.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// From the layers below.
    #[error(transparent)]
    Test(#[from] lifedist_gof::Error),
    /// The study asks for something that cannot be done.
    #[error("{0}")]
    Plan(String),
    /// A shard is damaged, repeated or from another study.
    #[error("{name}: {reason}")]
    Shard {
        /// The name under which it was given.
        name: String,
        /// What is wrong with it.
        reason: String,
    },
    /// Some shards were not given.
    #[error("of {count} shards, these are missing: {}", list(missing))]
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

impl From<lifedist_estimate::Error> for Error {
    fn from(error: lifedist_estimate::Error) -> Self {
        Self::Test(error.into())
    }
}

impl From<lifedist_core::Error> for Error {
    fn from(error: lifedist_core::Error) -> Self {
        Self::Test(error.into())
    }
}
