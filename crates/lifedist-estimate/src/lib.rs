#![doc = include_str!("../README.md")]

mod compare;
mod design;
mod error;
mod estimator;
mod family_check;
mod fit;
mod information;
#[doc(hidden)]
pub mod interval;
mod likelihood_ratio;
mod method;
mod objective;
pub mod regression;
mod search;
mod solver;

#[doc(hidden)]
pub use compare::NEAR_TIE;
pub use compare::{Comparison, Criterion, Overall, compare};
pub use design::{Design, StoppedAt};
pub use error::{Error, Result};
pub use estimator::Estimator;
pub use fit::{Bootstrap, Distances, Estimate, Estimates, Fit, FitRecord, Quantity, Status, Warning};
#[doc(hidden)]
pub use fit::{CALIBRATE_BELOW, likelihood_of};
#[doc(hidden)]
pub use interval::Intervals;
#[doc(inline)]
pub use interval::{Bound, Confidence, IntervalKind, RefitCounts};
pub use lifedist_core::Interval;
pub use lifedist_core::random::{Replicates, SimulatedPValue};
pub use likelihood_ratio::{LikelihoodRatio, likelihood_ratio};
pub use method::Method;
