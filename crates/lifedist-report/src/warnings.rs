//! The wording of the warnings that tables and pictures share.

use lifedist_estimate::{Comparison, Fit, Warning};

use crate::error::{Error, Result};
use crate::output::{plural, rounded};

/// The note on an end of a test that was read from the data.
pub const STOPPED_AT_FAILURE: &str =
    "the test is taken to have stopped at its last failure; if it ran for a set time, pass --stopped-at time";

/// A warning about the best fit of a comparison, where the figures to quote are those of all contenders.
pub fn among_rivals(warning: &Warning, is_calibrated: bool) -> String {
    match warning {
        Warning::FewFailures { count, .. } if is_calibrated => format!(
            "with only {}, standard errors and Wald intervals are rough; quote the overall figures, which come first; --interval calibrated leaves the Wald bounds out",
            plural(*count, "failure")
        ),
        warning => sentence(warning, is_calibrated),
    }
}

/// The warning's own sentence, or one that names the option which helps. `is_calibrated` says that
/// calibrated bounds are shown beside the Wald bounds.
pub fn sentence(warning: &Warning, is_calibrated: bool) -> String {
    match warning {
        Warning::FewFailures { count, .. } if is_calibrated => format!(
            "with only {}, standard errors and Wald intervals are rough; quote the calibrated bounds, which --interval calibrated gives alone",
            plural(*count, "failure")
        ),
        Warning::UnitLawLeads { .. } => format!("{warning} with --models"),
        Warning::MixtureLeads { model, .. } => format!("{warning}: lifedist test FILE --against {model}"),
        Warning::FewFailures { count, safer, .. } => format!(
            "with only {}, standard errors and Wald intervals are rough; --interval {safer} is safer",
            plural(*count, "failure")
        ),
        warning => warning.to_string(),
    }
}

/// The best fit, or else an error with the reason for each model.
pub fn best(comparison: &Comparison) -> Result<&Fit> {
    comparison.best().map_err(|error| match error {
        lifedist_estimate::Error::NoModel => {
            Error::AllFailed { summary: error.to_string(), reasons: skipped_models(comparison).collect() }
        }
        error => error.into(),
    })
}

pub fn skipped_models(comparison: &Comparison) -> impl Iterator<Item = String> {
    let mut remedies = Vec::new();
    comparison.skipped.iter().map(move |(estimator, reason)| {
        // Most models fail for one cause, whose remedy is told once.
        let mut line = format!("skipped {}: {reason}", estimator.model());
        if let Some((cause, remedy)) = line.split_once("; ") {
            match remedies.iter().any(|told| told == remedy) {
                true => line.truncate(cause.len()),
                false => remedies.push(remedy.to_owned()),
            }
        }
        line
    })
}

/// A warning about the stretches of time in which nothing was under observation, if there are any.
pub fn unwatched(gaps: &[(f64, f64)]) -> Option<String> {
    let (from, to) = gaps.first().map(|&(from, to)| (rounded(from, 6), rounded(to, 6)))?;
    let more =
        if gaps.len() > 1 { format!(", nor in {} later stretches", gaps.len() - 1) } else { String::new() };
    Some(format!(
        "nothing was under observation from {from} to {to}{more}, so the curve of the data misses any failures there"
    ))
}
