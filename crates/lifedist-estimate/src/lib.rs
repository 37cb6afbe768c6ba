//! Estimators for any lifetime law, with fits that are right or say why not.
//!
//! ```
//! use lifedist_core::{Row, Sample};
//! use lifedist_estimate::{Estimator, Quantity, Status};
//!
//! let failures = [54., 187., 216., 240., 244., 335., 361., 373., 375., 386.].map(Row::failure);
//! let sample = Sample::new(failures.into_iter().chain([Row::survivor(500.0).with_count(10)]))?;
//!
//! let fit = Estimator::new(&lifedist_models::weibull()).fit(&sample)?;
//! assert_eq!(fit.status(), Status::Converged);
//! assert!((fit.parameter("shape")? - 1.7208).abs() < 1e-4);
//!
//! let b10 = fit.profile_interval(Quantity::Life(0.1), 0.9)?;
//! assert!(b10.lower < 164.0 && 164.0 < b10.upper);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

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
