//! Reasons to be careful with the p-values of a report.

use lifedist_core::internal::FEW_EXPECTED;
use std::fmt;

use lifedist_estimate::Fit;
use nalgebra::DMatrix;

use crate::chi_square::{Decomposition, Grouped};
use crate::{Outcome, Test};

/// A reason to be careful with a [`Report`](crate::Report). It displays as a sentence.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// A class expects too few failures for the chi-square law.
    #[non_exhaustive]
    FewExpected {
        /// The least number expected.
        least: f64,
    },
    /// The fit is nearly irregular, so the chi-square laws need very large samples.
    NearlyIrregular,
    /// The data barely determine some parameter.
    VagueParameter,
    /// The classes do not tell all the free parameters apart.
    #[non_exhaustive]
    LowRank {
        /// How many they do.
        rank: usize,
        /// The number of free parameters.
        free: usize,
    },
    /// The classes lose no information in some directions, which so carry no test.
    #[non_exhaustive]
    Lossless {
        /// How many.
        directions: usize,
    },
    /// Too few bootstrap samples gave the statistic of a test.
    #[non_exhaustive]
    NoBootstrap {
        /// The test.
        test: Test,
        /// What went wrong.
        reason: String,
    },
    /// Some bootstrap samples gave no statistic.
    #[non_exhaustive]
    FailedRefits {
        /// The most for any test.
        failed: u64,
        /// The number of samples.
        replicates: u64,
    },
    /// The times are tied far more often than any rounding to a grid explains.
    UnexplainedTies,
    /// Survivors are spread among the failures, and the distance tests then reject too rarely.
    ///
    /// A distance is largest at the far end of the Kaplan-Meier curve, where few units are left.
    /// The data do not show how long the oldest units would have been followed, and the bootstrap
    /// follows them too long, so that its distances are too large.
    ConservativeDistances,
}

/// A variance above this in a search coordinate: a standard error of a factor e^2 in a positive parameter.
const VAGUE: f64 = 4.0;

/// The doubts about p-values that come from a chi-square law.
pub(crate) fn about_chi_square(fit: &Fit, grouped: &Grouped, parts: &Decomposition) -> Vec<Warning> {
    let least = grouped.expected.iter().copied().fold(f64::INFINITY, f64::min);
    let covariance = grouped.information.clone().ok().and_then(DMatrix::try_inverse);
    let is_vague = |variance: &f64| variance / fit.sample().size() as f64 > VAGUE;
    let (rank, free, directions) = (parts.rank(), fit.free_parameters(), parts.lossless());
    let doubts = [
        (least < FEW_EXPECTED - 1e-9, Warning::FewExpected { least }),
        (fit.warnings().contains(&lifedist_estimate::Warning::NearlyIrregular), Warning::NearlyIrregular),
        (covariance.is_some_and(|of_one| of_one.diagonal().iter().any(is_vague)), Warning::VagueParameter),
        (rank < free, Warning::LowRank { rank, free }),
        // This is the rule with survivors whenever a parameter multiplies the hazard, and wherever
        // each class is one cell of rounded or inspected times.
        (directions > 0 && fit.sample().is_complete(), Warning::Lossless { directions }),
    ];
    doubts.into_iter().filter_map(|(holds, warning)| holds.then_some(warning)).collect()
}

/// The doubt about bootstrapped distances when survivors lie among the failures.
pub(crate) fn about_distances(fit: &Fit, outcomes: &[Outcome]) -> Option<Warning> {
    let (ages, failures) = (fit.sample().right_censored().times(), fit.sample().exact().times());
    let is_spread = ages.len() > 1 && ages.first() < failures.last();
    let has_distance = outcomes.iter().any(|outcome| outcome.df.is_none() && outcome.bootstrap.is_some());
    (is_spread && has_distance).then_some(Warning::ConservativeDistances)
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const ROUGH: &str = "so the chi-square p-values are rough; bootstrap them to be sure";
        match self {
            Self::FewExpected { least } => write!(f, "a class expects only {least:.2} failures, {ROUGH}"),
            Self::NearlyIrregular => write!(
                f,
                "for this fit the chi-square laws hold only in very large samples; bootstrap the p-values"
            ),
            Self::VagueParameter => write!(f, "the data barely determine a parameter, {ROUGH}"),
            Self::LowRank { rank, free } => write!(
                f,
                "the classes tell apart only {rank} of the {free} free parameters; the degrees of freedom allow for that"
            ),
            Self::Lossless { directions } => write!(
                f,
                "the classes lose no information in {directions} direction(s), each of which costs a degree of freedom"
            ),
            Self::UnexplainedTies => write!(
                f,
                "the times are tied far more often than rounding explains, which makes the p-values too small; if they are times of inspections, give each failure as an interval"
            ),
            Self::ConservativeDistances => write!(
                f,
                "with survivors of many ages the p-values of ks, cvm and ad are too large, so passing them says little; go by nrr"
            ),
            Self::NoBootstrap { test, reason } => write!(f, "{test} has no bootstrap p-value: {reason}"),
            Self::FailedRefits { failed, replicates } => write!(
                f,
                "up to {failed} of {replicates} bootstrap samples gave no statistic and were left out"
            ),
        }
    }
}
