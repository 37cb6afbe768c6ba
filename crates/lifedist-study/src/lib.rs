#![doc = include_str!("../README.md")]

mod error;
mod plan;
mod results;
mod shard;
mod study;
mod tally;

pub use error::{Error, Result};
pub use plan::Censoring;
pub use results::{EstimatorRow, Figure, Results, TestRow};
pub use shard::{Shard, merge};
pub use study::Study;
