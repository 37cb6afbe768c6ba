//! The errors of this crate.

use crate::Method;

/// A result with this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why there is no estimate, interval or test.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A sample, parameter or argument is not allowed.
    #[error(transparent)]
    Core(#[from] lifedist_core::Error),
    /// No unit failed, or none is known to have lived at all.
    #[error(
        "every row is censored on the same side (no unit failed, or none is known to have lived), so the data allow no estimate; if no unit failed, an assumed shape still gives bounds: lifedist weibayes FILE --shape B"
    )]
    AllCensored,
    /// The times have no spread.
    #[error("all values are equal ({0:?}), so there is no spread to estimate from")]
    AllEqual(f64),
    /// The method does not apply to this sample or model.
    #[error("{method} {reason}; {alternative} can be used instead")]
    #[non_exhaustive]
    Method {
        /// The method that was asked for.
        method: Method,
        /// What it needs.
        reason: String,
        /// A method that applies.
        alternative: Method,
    },
    /// The search found neither an optimum nor a limit that it runs to.
    #[error("no {method} estimate of {model} was found: {reason}")]
    #[non_exhaustive]
    NotFound {
        /// The name of the model.
        model: String,
        /// The method.
        method: Method,
        /// What went wrong.
        reason: &'static str,
    },
    /// An interval, test or ranking does not apply to this fit.
    #[error("{0}")]
    Unsuitable(String),
    /// The terms, the form or the conditions of a regression are at fault, and not its data.
    #[error("{0}")]
    Terms(String),
    /// A column of a regression says nothing that others do not.
    #[error("{}", aliased(column, others))]
    #[non_exhaustive]
    Aliased {
        /// Its name.
        column: String,
        /// The columns that explain it. There are none if it is 0 in every row.
        others: Vec<String>,
    },
    /// A comparison has no fit. Its `skipped` list has the reasons.
    #[error("no model could be fitted")]
    NoModel,
}

fn aliased(column: &str, others: &[String]) -> String {
    match others {
        [] => format!(
            "{column} is aliased: it is 0 in every row, as for two levels that never occur together; leave out its term"
        ),
        [only] if only == "intercept" => {
            format!(
                "{column} is aliased with the intercept: it has the same value in every row; leave out its term"
            )
        }
        _ => format!(
            "{column} is aliased with {}: the data cannot tell their effects apart; leave out one of the terms",
            others.join(" and ")
        ),
    }
}
