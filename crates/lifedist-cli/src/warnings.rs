//! The warnings that tables and pictures share.

use lifedist_estimate::{Comparison, Fit, Method, Warning};

use crate::failure::Result;
use crate::input::Remarks;
use crate::output::{View, plural, rounded, tell, tell_notes};

/// Runs `command` and adds the warnings on its input. The notes are told first, and the warnings
/// even if it fails, since they often explain why.
pub fn with_remarks(remarks: Remarks, command: impl FnOnce() -> Result<View>) -> Result<View> {
    tell_notes(&remarks.notes);
    let mut view =
        command().inspect_err(|_| remarks.warnings.iter().for_each(|warning| tell("warning", warning)))?;
    view.warnings.splice(0..0, remarks.warnings);
    Ok(view)
}

/// The warnings of a fit. That of few failures is about Wald intervals, so it needs `shows_wald`.
pub fn of_fit(fit: &Fit, shows_wald: bool) -> Vec<String> {
    let sentence = |warning: Warning| match warning {
        Warning::FewFailures { .. } if !shows_wald => None,
        Warning::FewFailures { count, .. } => Some(format!(
            "with only {}, standard errors and Wald intervals are rough; --interval {} is safer",
            plural(count, "failure"),
            if fit.method() == Method::Mle { "profile" } else { "bootstrap" }
        )),
        warning => Some(warning.to_string()),
    };
    fit.warnings().into_iter().filter_map(sentence).collect()
}

pub fn skipped_models(comparison: &Comparison) -> impl Iterator<Item = String> {
    comparison.skipped.iter().map(|(estimator, reason)| format!("skipped {}: {reason}", estimator.model()))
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
