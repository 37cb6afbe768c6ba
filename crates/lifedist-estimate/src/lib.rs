#![doc = include_str!("../README.md")]

mod compare;
mod design;
mod error;
mod estimator;
mod family_check;
mod fit;
#[doc(hidden)]
pub mod interval;
mod likelihood_ratio;
mod method;
mod objective;
pub mod regression;
mod search;
mod solver;

pub use compare::{Comparison, Criterion, Overall, compare};
pub use design::{Design, StoppedAt};
pub use error::{Error, Result};
pub use estimator::Estimator;
pub use fit::{Bootstrap, Distances, Estimate, Estimates, Fit, FitRecord, Quantity, Status, Warning};
#[doc(inline)]
pub use interval::{Bound, Confidence, IntervalKind, Intervals, RefitCounts};
pub use lifedist_core::Interval;
pub use lifedist_core::random::{Replicates, SimulatedPValue};
pub use likelihood_ratio::{LikelihoodRatio, likelihood_ratio};
pub use method::Method;
