//! What a user must know about a regression.

use std::fmt;

use lifedist_core::internal::{plural, rounded};

use super::conditions::Conditions;

/// A reason to be careful with a regression. It displays as a sentence.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// One that any fit can have.
    Fit(crate::Warning),
    /// Some rows were left out because they lack a covariate.
    #[non_exhaustive]
    MissingCovariates {
        /// How many.
        rows: u64,
        /// The units that they stand for.
        units: u64,
        /// The number of the first.
        first: usize,
        /// The covariates that they lack.
        covariates: Vec<String>,
    },
    /// Some coefficients are infinite.
    #[non_exhaustive]
    Infinite {
        /// Their names.
        coefficients: Vec<String>,
        /// The levels in which no unit failed or none survived, in words, if those are the cause.
        causes: Vec<String>,
    },
    /// The fit keeps improving as the law tends to a limit, or is flat.
    #[non_exhaustive]
    Limit {
        /// How the parameters move, if they clearly do.
        path: Option<String>,
        /// The name of the limiting law, if it is known. The estimates are then those of that law.
        law: Option<String>,
        /// The coefficients that have no estimate.
        undetermined: Vec<String>,
    },
    /// The search had to stop while the fit was still improving.
    Unfinished,
    /// The likelihood grows without bound.
    Unbounded,
    /// A temperature seems to be in another unit than it is read in.
    #[non_exhaustive]
    TemperatureUnit {
        /// The covariate.
        covariate: String,
        /// Its range.
        range: (f64, f64),
        /// The unit that it is read in.
        read: String,
        /// The unit that it seems to be in.
        likely: String,
    },
    /// An interaction or a square lacks a term that it contains.
    #[non_exhaustive]
    MissingTerm {
        /// The interaction or square.
        term: String,
        /// What it lacks.
        missing: String,
    },
    /// Terms on a parameter make the `ph` form depend on the unit of time.
    #[non_exhaustive]
    DependsOnUnit {
        /// The parameter that the intercept replaces.
        held: String,
    },
    /// There are hardly more failures than parameters.
    #[non_exhaustive]
    TooFewFailures {
        /// The failures.
        failures: u64,
        /// The free parameters.
        parameters: usize,
    },
    /// A covariate of a prediction lies outside its range in the data.
    #[non_exhaustive]
    Extrapolated {
        /// The covariate.
        covariate: String,
        /// Its value.
        value: f64,
        /// Its range.
        range: (f64, f64),
        /// Its distance from that, in widths of the range on the scale of its term.
        widths: f64,
    },
    /// Each covariate of a prediction lies in its range, but no unit lay near their combination.
    #[non_exhaustive]
    Remote {
        /// The conditions.
        at: Conditions,
    },
    /// A prediction rests on a coefficient that has no estimate.
    #[non_exhaustive]
    NotDetermined {
        /// The conditions.
        at: Conditions,
    },
    /// A life that was asked for is never reached, or is out of the range of doubles.
    #[non_exhaustive]
    NoSuchLife {
        /// The conditions.
        at: Conditions,
    },
    /// The curve of the Cox model ends before a life or a time that was asked for.
    #[non_exhaustive]
    CurveEnds {
        /// The conditions.
        at: Conditions,
    },
    /// A test could not be made.
    #[non_exhaustive]
    NoTest {
        /// Its name.
        name: String,
        /// Why not.
        reason: String,
    },
    /// A stored regression had this warning when it was fitted.
    #[non_exhaustive]
    Stored {
        /// Its sentence.
        sentence: String,
    },
}

/// The first few `names`, with commas and an "and".
fn listed(names: &[String]) -> String {
    const SHOWN: usize = 8;
    match names {
        [] => String::new(),
        [only] => only.clone(),
        [first @ .., last] if names.len() <= SHOWN => format!("{} and {last}", first.join(", ")),
        _ => format!("{} and {} more", names[..SHOWN].join(", "), names.len() - SHOWN),
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let has = |names: &[String]| if names.len() == 1 { "has" } else { "have" };
        match self {
            Self::Fit(warning) => warning.fmt(f),
            Self::MissingCovariates { rows, units, first, covariates } => write!(
                f,
                "left out {}{} with a missing value of {} (the first is row {first})",
                plural(*rows, "row"),
                if units == rows { String::new() } else { format!(", for {},", plural(*units, "unit")) },
                covariates.join(" or ")
            ),
            Self::Infinite { coefficients, causes } => write!(
                f,
                "no interior optimum: {}, so {} {} no finite estimate; the other figures are those that the fit tends to",
                if causes.is_empty() {
                    "the terms part some censored or later units from all the failures".into()
                } else {
                    listed(causes)
                },
                listed(coefficients),
                has(coefficients)
            ),
            Self::Limit { path, law, undetermined } => {
                match path {
                    Some(path) => write!(f, "no interior optimum: the fit keeps improving as {path}")?,
                    None => write!(f, "no isolated optimum: the likelihood is flat in some direction")?,
                }
                if !undetermined.is_empty() {
                    write!(f, ", so {} {} no estimate", listed(undetermined), has(undetermined))?;
                }
                match law {
                    Some(law) => {
                        write!(f, "; the figures are those of the limiting law, {law}, and have no intervals")
                    }
                    None => write!(
                        f,
                        "; the other figures are those that the fit tends to, and have no intervals, for which a simpler model is needed"
                    ),
                }
            }
            Self::Unfinished => write!(
                f,
                "no optimum was reached: the fit was still improving when the search met a corner or the limits of double precision, so there is no estimate, and the log-likelihood is only that at which it stopped; try a simpler model"
            ),
            Self::Unbounded => write!(
                f,
                "no interior optimum: the likelihood grows without bound as the density piles up on failures, as it does when the terms can pass through all of them; there is no estimate, so use fewer terms or fix the shape"
            ),
            Self::TemperatureUnit { covariate, range: (low, high), read, likely } => write!(
                f,
                "{covariate} runs from {} to {} and is read as {read}, but looks like {likely}; if it is, the activation energy is wrong: write arrhenius({covariate}, {})",
                rounded(*low, 6),
                rounded(*high, 6),
                likely.to_lowercase()
            ),
            Self::MissingTerm { term, missing } => write!(
                f,
                "{term} stands without {missing}, so the fit depends on where a covariate is 0 or which level comes first; add {missing} unless that is meant"
            ),
            Self::DependsOnUnit { held } => write!(
                f,
                "{held} is held while another parameter has terms, so the ph form can depend on the unit of time; the aft form does not"
            ),
            Self::TooFewFailures { failures, parameters } => write!(
                f,
                "with {} for {}, every interval and p-value is rough, a calibrated one too",
                plural(*failures, "failure"),
                plural(*parameters as u64, "parameter")
            ),
            Self::Extrapolated { covariate, value, range: (low, high), widths } => write!(
                f,
                "the prediction at {covariate} = {} is an extrapolation, outside the tested range of {} to {} by {} times its width; it holds only if the relationship does, which the bounds take for granted",
                rounded(*value, 10),
                rounded(*low, 6),
                rounded(*high, 6),
                rounded(*widths, 2)
            ),
            Self::Remote { at } => write!(
                f,
                "no unit was tested near {at}, though each value is within its range; this extrapolation holds only if the terms do"
            ),
            Self::NotDetermined { at } => write!(
                f,
                "the life at {at} rests on a coefficient that has no finite estimate, so it has at most one bound: that past which so few failures would be too unlikely, whatever the kind of interval"
            ),
            Self::NoSuchLife { at } => write!(
                f,
                "at {at}, a life that was asked for is never reached, or a figure is too extreme to be computed"
            ),
            Self::CurveEnds { at } => write!(
                f,
                "at {at} the data end before a life or a time that was asked for, and the Cox model says nothing past them; a law does"
            ),
            Self::NoTest { name, reason } => write!(f, "the test of the {name} is not available: {reason}"),
            Self::Stored { sentence } => f.write_str(sentence),
        }
    }
}
