//! What a user must know about an answer.

use std::fmt;

use lifedist_core::internal::{plural, quoted, rounded};
use serde::{Serialize, Serializer};

use crate::LevellingOff;
use crate::words::about;

/// A reason to be careful with a result. It displays, and serialises, as a sentence.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// A warning of the fit or of its intervals.
    Fit(lifedist_estimate::Warning),
    /// A warning of the fit of one mode.
    #[non_exhaustive]
    OfMode {
        /// Its name.
        mode: String,
        /// The warning.
        warning: lifedist_estimate::Warning,
    },
    /// A mode has too few failures to show how it ages.
    #[non_exhaustive]
    RareMode {
        /// Its name.
        mode: String,
        /// Its failures.
        failures: u64,
    },
    /// The rarest mode has few failures, and the bounds are not calibrated.
    #[non_exhaustive]
    NotCalibrated {
        /// Its failures.
        failures: u64,
    },
    /// A quantity has no interval.
    #[non_exhaustive]
    NoInterval {
        /// Its name.
        quantity: String,
        /// Why.
        reason: String,
    },
    /// The failures lie in intervals that overlap, so there is no Aalen-Johansen estimate.
    OverlappingIntervals,
    /// No unit was observed from new.
    #[non_exhaustive]
    LateEntries {
        /// The least entry age.
        earliest: f64,
    },
    /// The data contradict the shape that was assumed.
    #[non_exhaustive]
    ShapeRejected {
        /// The shape that fits them best.
        estimate: f64,
        /// That of the likelihood-ratio test.
        p_value: f64,
    },
    /// Some failures are known only to an interval, so the Weibayes bounds are not exact.
    #[non_exhaustive]
    InexactFailures {
        /// How many.
        failures: u64,
    },
    /// A forecast reaches past every unit observed.
    #[non_exhaustive]
    BeyondData {
        /// The greatest age observed.
        oldest: f64,
        /// The share of the expected failures that come later.
        share: f64,
    },
    /// Models that fit about as well, or better, forecast very differently.
    #[non_exhaustive]
    RivalsDiffer {
        /// The horizon at which they were compared.
        horizon: f64,
        /// The failures expected under the chosen model.
        expected: f64,
        /// The name of each such model, and the failures that it expects.
        rivals: Vec<(String, f64)>,
    },
    /// The failures level off, which the chosen model cannot follow.
    LevelsOff(LevellingOff),
    /// A forecast rests on few failures.
    #[non_exhaustive]
    FewToForecast {
        /// How many.
        failures: u64,
    },
    /// A plan of a given size falls short of the level.
    #[non_exhaustive]
    ShortOfLevel {
        /// The confidence that it reaches.
        confidence: f64,
    },
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Fit(warning) => warning.fmt(f),
            Self::OfMode { mode, warning } => write!(f, "mode {}: {warning}", quoted(mode)),
            Self::RareMode { mode, failures } => write!(
                f,
                "mode {} has only {}, too few to show how it ages; assume a shape, as in --model-of '{mode}=weibull:shape=2'",
                quoted(mode),
                plural(*failures, "failure")
            ),
            Self::NotCalibrated { failures } => write!(
                f,
                "the rarest mode has only {}, so Wald intervals are rough; --interval calibrated is slower, and safer",
                plural(*failures, "failure")
            ),
            Self::NoInterval { quantity, reason } => write!(f, "{quantity} has no interval: {reason}"),
            Self::OverlappingIntervals => write!(
                f,
                "failures lie in intervals that overlap, so there is no Aalen-Johansen estimate to check the fit against"
            ),
            Self::LateEntries { earliest } => write!(
                f,
                "no unit was observed before {}, so earlier failures rest on the models alone, and the Aalen-Johansen estimate describes only the units that reach that age",
                rounded(*earliest, 6)
            ),
            Self::ShapeRejected { estimate, p_value } => write!(
                f,
                "the data reject that shape (p {}) and suggest {}, so these bounds may be far off",
                if *p_value < 1e-4 { "< 0.0001".into() } else { format!("= {}", rounded(*p_value, 2)) },
                about(*estimate)
            ),
            Self::InexactFailures { failures } => write!(
                f,
                "the age of {} is known only to an interval; each bound takes the end that is worse for it, and so is cautious",
                plural(*failures, "failure")
            ),
            Self::BeyondData { oldest, share } => write!(
                f,
                "no unit was observed past the age {}, so the {}% of the expected failures that come later rest on the model alone",
                rounded(*oldest, 6),
                rounded(100.0 * share, 2)
            ),
            Self::RivalsDiffer { horizon, expected, rivals } => {
                let each = rivals.iter().map(|(model, count)| format!("{model} {}", about(*count)));
                write!(
                    f,
                    "models that fit about as well or better forecast very differently, which the bounds do not allow for: by {}, this one expects {} failures, but {}",
                    rounded(*horizon, 10),
                    about(*expected),
                    Vec::from_iter(each).join(", ")
                )
            }
            Self::LevelsOff(levelling) => levelling.fmt(f),
            Self::FewToForecast { failures } => write!(
                f,
                "with only {}, the prediction bounds may miss their level",
                plural(*failures, "failure")
            ),
            Self::ShortOfLevel { confidence } => {
                write!(f, "this test is too small: it reaches only {}% confidence", about(100.0 * confidence))
            }
        }
    }
}

impl Serialize for Warning {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
