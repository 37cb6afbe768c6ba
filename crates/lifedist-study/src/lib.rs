//! Monte Carlo studies of estimators and goodness-of-fit tests, for any family.
//!
//! ```
//! use lifedist_estimate::{Method, Replicates};
//! use lifedist_study::Study;
//!
//! let truth = lifedist_models::weibull().law([("shape", 2.0), ("scale", 100.0)])?;
//! let study = Study::new(&truth, &[20, 50], Replicates::new(500)).with_methods(&[Method::Mle, Method::Mps]);
//! for row in study.run()?.estimators {
//!     println!("n = {} {} {}: bias {:?}", row.size, row.method, row.parameter, row.bias);
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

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
