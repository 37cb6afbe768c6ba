//! Regression and accelerated life tests, for any family.
//!
//! ```
//! use lifedist_core::{Observations, Row};
//! use lifedist_estimate::Confidence;
//! use lifedist_estimate::regression::{Questions, Regressor};
//!
//! let failures = [1764.0, 2772.0, 3444.0, 408.0, 1344.0, 1440.0, 408.0, 504.0].map(Row::failure);
//! let data = Observations::new(failures.into_iter().chain([Row::survivor(8064.0).with_count(10)]))?
//!     .with_numbers("celsius", [170.0, 170.0, 170.0, 190.0, 190.0, 190.0, 220.0, 220.0, 150.0])?;
//! let fit = Regressor::new(&lifedist_models::weibull(), "arrhenius(celsius)".parse()?).fit(&data)?;
//!
//! let estimates = fit.estimates(&Confidence::new(), &Questions::at(["celsius=130".parse()?]))?;
//! let (_, b10) = estimates.to_quote().predictions[0].lives[0];
//! assert!(b10.interval.is_some_and(|life| life.lower > 1764.0));
//! # Ok::<(), lifedist_estimate::Error>(())
//! ```

// In reading order: `regressor` makes a `plan` of the `terms` and a family. `units`, `covariates` and
// `experiment` prepare the data, and `encoding`, `basis` and `matrix` the design. The `equation` leads from
// coordinates to the `conditional` law of a unit, and `likelihood` sums over the units. `search` finds
// a `solution`, which with its data is `fitted`. The other files answer questions about that.
mod agenda;
mod basis;
mod conditional;
mod conditions;
mod covariates;
mod curves;
mod doubts;
mod encoding;
mod equation;
mod estimates;
mod experiment;
mod fit;
mod fitted;
mod intercept;
mod likelihood;
mod matrix;
mod optimum;
mod plan;
mod ranking;
mod record;
mod redraw;
mod region;
mod regressor;
mod residuals;
mod search;
mod significance;
mod solution;
mod steps;
mod target;
mod terms;
mod uncertainty;
mod units;
mod warning;

pub use agenda::Questions;
pub use conditional::Form;
pub use conditions::Conditions;
pub use covariates::Covariate;
pub use estimates::{Coefficient, Estimates, Prediction, Ratio};
pub use fit::Regression;
pub use ranking::{Ranking, rank};
pub use record::{RegressionRecord, StoredRegression};
pub use regressor::Regressor;
pub use residuals::Residual;
pub use significance::{Hypothesis, Statistic, Test, Tests};
pub use terms::Terms;
pub use warning::Warning;
