#![doc = include_str!("../README.md")]

mod compare;
mod design;
mod error;
mod estimator;
mod fit;
mod interval;
mod likelihood_ratio;
mod method;
mod objective;
mod search;
mod solver;

pub use compare::{Comparison, Criterion, compare};
pub use design::Design;
pub use error::{Error, Result};
pub use estimator::Estimator;
pub use fit::{Distances, Fit, FitRecord, Status, Warning};
pub use interval::{Bootstrap, Interval, Quantity};
pub use lifedist_core::random::{Replicates, SimulatedPValue};
pub use likelihood_ratio::{LikelihoodRatio, likelihood_ratio};
pub use method::Method;
