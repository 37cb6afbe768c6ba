//! Goodness-of-fit tests that stay valid after fitting. They need only a family's density and cdf.
//!
//! ```
//! use lifedist_core::{Sample, random::stream};
//! use lifedist_estimate::Estimator;
//! use lifedist_gof::{Test, Tester};
//! use lifedist_models::{exponential, weibull};
//!
//! let truth = weibull().law([("shape", 3.0), ("scale", 100.0)])?;
//! let sample = Sample::complete(truth.draw_many(200, &mut stream(1, 0))?)?;
//! let fit = Estimator::new(&exponential()).fit(&sample)?;
//!
//! let report = Tester::new().run(&fit)?;
//! assert!(report.outcome(Test::Nrr).is_some_and(|nrr| nrr.rejects(0.05)));
//! println!("{}", report.verdict(0.05));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod censored;
mod chi_square;
mod classes;
mod complete;
mod distances;
mod error;
mod information;
mod report;
mod statistics;
mod test;
mod tester;
mod warning;
mod working;

pub use classes::Classes;
pub use error::{Error, Result};
pub use information::Information;
#[doc(hidden)]
pub use information::expected_information;
pub use report::{Outcome, Report};
pub use test::Test;
pub use tester::Tester;
pub use warning::Warning;
pub use working::Working;
