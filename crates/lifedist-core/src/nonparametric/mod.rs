//! Estimates and tests that assume no family.
//!
//! ```
//! use lifedist_core::nonparametric::KaplanMeier;
//! use lifedist_core::{Row, Sample};
//!
//! let sample = Sample::new([Row::failure(3.0), Row::survivor(4.0), Row::failure(7.0), Row::survivor(9.0)])?;
//! let curve = KaplanMeier::new(&sample)?;
//! assert!((curve.survival(8.0)? - 0.375).abs() < 1e-15);
//! let interval = curve.steps()[1].interval(0.95)?;
//! assert!(0.0 < interval.lower && interval.upper < 1.0);
//! # Ok::<(), lifedist_core::Error>(())
//! ```

mod kaplan_meier;
mod kolmogorov;
mod lilliefors;
mod log_rank;
mod nelson_aalen;
mod risk;
mod summary;
mod time_on_test;
mod turnbull;

pub use kaplan_meier::{KaplanMeier, SurvivalStep};
pub use kolmogorov::{kolmogorov_asymptotic_p_value, kolmogorov_p_value};
pub use lilliefors::Lilliefors;
pub use log_rank::LogRank;
pub use nelson_aalen::{HazardStep, NelsonAalen};
pub use summary::{Summary, sample_quantile};
pub use time_on_test::scaled_time_on_test;
pub use turnbull::{Turnbull, TurnbullStep};

use crate::internal::{critical_score, require};

use crate::{Error, Result, Sample};

/// The factor by which a positive estimate with this relative error may be off, either way.
fn error_factor(relative_error: f64, level: f64) -> Result<f64> {
    Ok((critical_score(level)? * relative_error).exp())
}

/// The last of the `steps` that is at or before `time`.
fn step_at<S>(steps: &[S], time: f64, time_of: impl Fn(&S) -> f64) -> Result<Option<&S>> {
    require(!time.is_nan(), "the time", time, "a number")?;
    Ok(steps[..steps.partition_point(|step| time_of(step) <= time)].last())
}

fn refuse_truncation(sample: &Sample, what: &str) -> Result<()> {
    if !sample.is_right_truncated() {
        return Ok(());
    }
    Err(Error::Unsuitable(format!(
        "{what} cannot use right-truncated rows, which do not show what share of the units has failed; \
         fit a model by maximum likelihood"
    )))
}

fn require_complete(sample: &Sample, what: &str) -> Result<()> {
    refuse_truncation(sample, what)?;
    let refusal = || Error::Unsuitable(format!("{what} needs exact times, without censoring or entry ages"));
    sample.is_complete().then_some(()).ok_or_else(refusal)
}

/// Late entries can leave so few units at risk that a product-limit estimate dies too soon.
fn early_extinction(time: f64) -> Error {
    Error::Unsuitable(format!(
        "the estimate of survival falls to 0 at {time:?}, where no unit under observation is known to \
         survive, though others enter later; leave out the ages up to there, or fit a model"
    ))
}
