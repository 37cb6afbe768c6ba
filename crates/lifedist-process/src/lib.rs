//! Repairable systems under the power-law (Weibull, Crow-AMSAA) process: is a machine or a fleet
//! getting better or worse, and how many failures are to come?
//!
//! The mean number of failures by age t is (t / alpha)^beta. Failures come ever faster if beta is
//! above 1, and ever slower if it is below.
//!
//! ```
//! use lifedist_process::{BetaInterval, Fit, History, Replicates, Test};
//!
//! // NIST/SEMATECH e-Handbook, 8.4.5.2: ten failures in a test of 1500 hours.
//! let times = [5.0, 40.0, 43.0, 175.0, 389.0, 712.0, 747.0, 795.0, 1299.0, 1478.0];
//! let history = History::time_truncated(times, 1500.0)?;
//!
//! let fit = Fit::new(&history)?;
//! let beta = fit.beta_interval(BetaInterval::Exact, 0.95)?;
//! assert!((beta.estimate - 0.5372).abs() < 1e-4 && beta.upper < 1.0); // It is improving.
//!
//! let coming = fit.failures_in([(1500.0, 2500.0)], 0.95)?;
//! assert!(coming.lower < 3.0 && 3.0 < coming.upper);
//! assert!(Test::CrowCvm.run(&history, &Replicates::default())?.p_value > 0.05);
//! # Ok::<(), lifedist_process::Error>(())
//! ```
//!
//! Whatever takes one [`History`] also takes a slice of them, as a fleet.

mod error;
mod fit;
mod history;
mod hypothesis;
mod mean_cumulative;
mod power_law;

pub use error::{Error, Result, TimeFault};
pub use fit::{AlphaInterval, BetaInterval, Fit, Interval, pivot_quantiles};
pub use history::{History, HistoryBuilder, Truncation};
pub use hypothesis::{Outcome, Test, equal_shapes, moller_transform};
pub use lifedist_core::random::Replicates;
pub use mean_cumulative::{MeanCumulative, MeanCumulativeStep};
pub use power_law::PowerLaw;
