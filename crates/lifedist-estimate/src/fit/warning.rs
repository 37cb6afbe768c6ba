//! What a user must know about a fit.

use std::fmt;

use lifedist_core::internal::{self, plural};
use lifedist_core::kernel::Chart;

use lifedist_core::{Law, Limit, Sample};

use crate::IntervalKind;
use crate::objective::Objective;
use crate::search::Termination;
use crate::search::path::{path, positions};
use crate::solver::{CLEAR_MOVE, distance};

/// A reason to be careful with a fit. It displays as a sentence.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// The fit keeps improving along the path described, towards a finite limit.
    #[non_exhaustive]
    Limit {
        /// How the parameters move, and to which law if that is known.
        path: String,
    },
    /// The likelihood grows without bound along the path described.
    #[non_exhaustive]
    Unbounded {
        /// How the parameters move.
        path: String,
    },
    /// The search had to stop while the fit was still improving, along the path described if it
    /// had a clear one. An optimum may lie further on.
    #[non_exhaustive]
    Unfinished {
        /// How the parameters were moving.
        path: Option<String>,
    },
    /// The objective is flat in some direction.
    Undetermined,
    /// A parameter was held because only a combination of it with another can be estimated.
    #[non_exhaustive]
    Held {
        /// The parameter.
        parameter: String,
        /// Its value.
        value: f64,
        /// The combination.
        identifiable: String,
    },
    /// The model only writes the laws of the one named in another way.
    #[non_exhaustive]
    Duplicate {
        /// The name of the other model.
        of: String,
    },
    /// The fitted law gives no probability to some row.
    ExcludesData,
    /// The times next to an estimated end of the support dominate the fit, so large-sample theory
    /// holds only roughly, or not at all.
    NearlyIrregular,
    /// There are only this many failures, too few for large-sample intervals.
    #[non_exhaustive]
    FewFailures {
        /// Their number.
        count: u64,
        /// The kind of interval to use instead.
        safer: IntervalKind,
    },
    /// The family is not from the registry, and its first fit found a fault in it.
    #[non_exhaustive]
    FaultyFamily {
        /// What is wrong.
        fault: String,
    },
    /// Some bootstrap samples gave no optimum.
    #[non_exhaustive]
    PoorRefits {
        /// How many, and how they ended.
        refits: crate::RefitCounts,
    },
    /// A quantity has an estimate but no interval.
    #[non_exhaustive]
    NoInterval {
        /// The quantity, in words.
        quantity: String,
        /// Why not.
        reason: String,
    },
    /// A life or a reliability that was asked for lies past every unit observed.
    #[non_exhaustive]
    BeyondData {
        /// The greatest age observed.
        oldest: f64,
    },
    /// With fewer than three failures, even calibrated intervals may miss their level.
    TooFewToCalibrate,
    /// After a test that stopped at its third failure, the calibrated interval of a reliability is too wide.
    WideReliability,
    /// The objective is flat in these parameters, and determines the others.
    #[non_exhaustive]
    Arbitrary {
        /// Their names.
        parameters: Vec<String>,
    },
    /// A life or a reliability lies before any unit came under observation.
    #[non_exhaustive]
    BeforeData {
        /// The least entry age.
        earliest: f64,
    },
    /// The best model of a comparison is a law on (0, 1).
    #[non_exhaustive]
    UnitLawLeads {
        /// Its name.
        model: String,
    },
    /// The best model of a comparison is a mixture.
    #[non_exhaustive]
    MixtureLeads {
        /// Its name.
        model: String,
    },
    /// Some models fitted better than the best of a comparison before their searches had to stop.
    #[non_exhaustive]
    UnfinishedFitsBetter {
        /// Their names.
        models: Vec<String>,
    },
    /// An end of the support is estimated by the failure next to it, where large-sample theory fails.
    #[non_exhaustive]
    Corner {
        /// The parameter that is that end.
        parameter: String,
        /// The time of the failure.
        time: f64,
    },
    /// Such an end has a bound of its own, since the hazard is constant.
    #[non_exhaustive]
    CornerBound {
        /// The parameter that is that end.
        parameter: String,
        /// The one-sided confidence.
        level: f64,
        /// The bound.
        lower: f64,
    },
    /// A life was asked for at a share that a limited population never reaches.
    #[non_exhaustive]
    NoSuchLife {
        /// That share.
        p: f64,
        /// The fraction that can fail.
        fraction: f64,
    },
    /// A law from text has a regular maximum, but fits better on the way to a limit.
    #[non_exhaustive]
    LesserMaximum {
        /// The name and value of each parameter there.
        parameters: Vec<(String, f64)>,
        /// The log-likelihood there.
        loglik: f64,
    },
}

impl Warning {
    pub(crate) fn limit(limit: &Limit, law: &Law) -> Self {
        let values: Vec<String> =
            law.parameters().map(|(name, value)| format!("{name} = {}", rounded(value))).collect();
        let (model, formula) = (law.model(), law.model().description().formula());
        Self::Limit {
            path: format!("{}, towards {model} ({formula}) with {}", limit.path(), values.join(", ")),
        }
    }

    pub(crate) fn lesser_maximum(chart: &Chart, z: &[f64], sample: &Sample) -> Self {
        let names = chart.model().parameters().iter().map(|parameter| parameter.name().to_owned());
        let loglik = -Objective::likelihood(chart, sample).jet(z).value();
        Self::LesserMaximum { parameters: names.zip(chart.parameters(z)).collect(), loglik }
    }

    /// Names the parameters that ran between two points of a search.
    pub(crate) fn heading(chart: &Chart, from: &[f64], to: &[f64], termination: Termination) -> Self {
        let shifts = Vec::from_iter(
            positions(chart, to).iter().zip(positions(chart, from)).map(|(to, from)| to - from),
        );
        let longest = shifts.iter().map(|shift| shift.abs()).fold(0.0, f64::max);
        let direction = |i: usize| Some(shifts[i]).filter(|shift| shift.abs() > (0.3 * longest).min(1.0));
        let has_one_cause = !chart.model().description().has_unbounded_likelihood()
            || (0..shifts.len()).filter_map(direction).count() == 1;
        match (termination, path(chart, direction).filter(|_| distance(from, to) >= CLEAR_MOVE)) {
            (Termination::Unbounded, Some(path)) if has_one_cause => Self::Unbounded { path },
            (Termination::Unbounded, _) => {
                Self::Unbounded { path: "the density piles up on one observation".into() }
            }
            (Termination::Unfinished | Termination::OutOfRange, path) => Self::Unfinished { path },
            (Termination::AtBest, Some(path)) => Self::Limit { path },
            (Termination::AtBest, None) => Self::Undetermined,
        }
    }
}

/// Seven significant digits.
pub(super) fn rounded(value: f64) -> String {
    format!("{:?}", format!("{value:.6e}").parse().unwrap_or(value))
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Limit { path } => write!(
                f,
                "no interior optimum: the fit keeps improving as {path}; the parameters are only a point near that limit"
            ),
            Self::Unbounded { path } => write!(
                f,
                "no interior optimum: the likelihood grows without bound as {path}; the parameters are only where the search stopped"
            ),
            Self::Unfinished { path } => {
                let path = path.as_ref().map_or(String::new(), |path| format!(", where {path}"));
                write!(
                    f,
                    "no optimum was reached: the fit was still improving when the search met a corner or the limits of double precision{path}; the parameters and any log-likelihood are only those at which it stopped"
                )
            }
            Self::Corner { parameter, time } => write!(
                f,
                "the estimate of {parameter} is the failure at {time}, a corner of the likelihood, so there are no standard errors or intervals; fix {parameter} to get them for the rest"
            ),
            Self::CornerBound { parameter, level, lower } => write!(
                f,
                "with {} confidence {parameter} is at least {}; this bound is exact if the test stopped at a failure",
                internal::percent(*level),
                internal::rounded(*lower, 6)
            ),
            Self::NoSuchLife { p, fraction } => write!(
                f,
                "the {} life does not exist, since by this fit only {}% of the units can ever fail",
                internal::life_name(*p),
                internal::rounded(100.0 * fraction, 3)
            ),
            Self::LesserMaximum { parameters, loglik } => {
                let values = Vec::from_iter(
                    parameters.iter().map(|(name, value)| format!("{name}={}", rounded(*value))),
                );
                write!(
                    f,
                    "the best regular maximum, at {}, has a log-likelihood of only {loglik:.4}",
                    values.join(",")
                )
            }
            Self::Undetermined => write!(
                f,
                "no isolated optimum: the objective is flat in some direction, so these data do not determine every parameter"
            ),
            Self::Held { parameter, value, identifiable } => {
                let reason = match identifiable.as_str() {
                    "" => format!("{parameter} has no effect on the law"),
                    _ => format!("only {identifiable} is identifiable"),
                };
                let value = format!("{value:?}");
                write!(
                    f,
                    "{reason}, so {parameter} is held fixed at the arbitrary value {} and is not counted as a free parameter",
                    value.trim_end_matches(".0")
                )
            }
            Self::Duplicate { of: other } => {
                write!(f, "this model is the {other} law under other parameters, and fits no better")
            }
            Self::NearlyIrregular => write!(
                f,
                "the times next to the end of the support dominate this fit, so standard errors and Wald or profile intervals are rough; check them with the bootstrap"
            ),
            Self::ExcludesData => write!(f, "the fitted law gives no probability to some of the data"),
            Self::FewFailures { count, safer } => write!(
                f,
                "with only {}, standard errors and Wald intervals are rough; {safer} intervals are safer",
                plural(*count, "failure")
            ),
            Self::Arbitrary { parameters } => write!(
                f,
                "no isolated optimum: the fit is as good over a wide range of {}, so the data determine only the other parameters",
                parameters.join(" and ")
            ),
            Self::TooFewToCalibrate => {
                write!(f, "with fewer than 3 failures even calibrated bounds may miss their level")
            }
            Self::WideReliability => write!(
                f,
                "after a stop at the third failure, the calibrated bounds on a reliability are a little too wide: at 95% they cover about 97%"
            ),
            Self::BeforeData { earliest } => write!(
                f,
                "no unit was observed before {}, so figures below that rest on the model alone",
                internal::rounded(*earliest, 6)
            ),
            Self::UnitLawLeads { model } => write!(
                f,
                "{model} is a law on (0, 1), so it says that no value can reach 1; if these are times and not fractions, it leads only because of their unit, and should be left out"
            ),
            Self::MixtureLeads { model } => write!(
                f,
                "{model} leads, but a mixture often does so by chance even on samples from one law; test it against that law by the bootstrap before you trust it"
            ),
            Self::UnfinishedFitsBetter { models } => write!(
                f,
                "{} had already fitted better when the search had to stop, so the first model is only the best of the rest",
                models.join(", ")
            ),
            Self::FaultyFamily { fault } => write!(f, "check the family, since {fault}"),
            Self::PoorRefits { refits } => write!(
                f,
                "of {} bootstrap samples, {} gave no fit and were left out, and {} gave a boundary fit",
                refits.replicates, refits.failed, refits.boundary
            ),
            Self::NoInterval { quantity, reason } => write!(f, "{quantity} has no interval: {reason}"),
            Self::BeyondData { oldest } => write!(
                f,
                "no unit was observed past {}, so figures beyond that rest on the model alone",
                internal::rounded(*oldest, 6)
            ),
        }
    }
}
