//! What an analysis says: the trend, and the reasons to doubt it.

use std::fmt;

use super::Analysis;
use crate::{Outcome, Result, Test};

/// Whether failures come faster with age. It displays as a sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Trend {
    /// Beta has no interval.
    TooFewFailures,
    /// The interval of beta holds 1.
    NotShown,
    /// The interval of a pooled beta excludes 1, but the trend tests, which allow for unlike rates, find none.
    Unclear,
    /// The interval of beta lies above 1.
    MoreFrequent,
    /// The interval of beta lies below 1.
    LessFrequent,
}

/// A reason to be careful with the pooled figures. It displays as a sentence.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// No system of the fleet failed twice, so the data may be lifetimes of units that are not repaired.
    NoRepeatedFailure,
    /// The test of one beta for all systems rejects.
    ShapesDiffer,
    /// The test of one alpha for all systems rejects.
    RatesDiffer,
}

impl Analysis {
    fn first_to_reject(&self, tests: [Test; 3]) -> Option<Test> {
        tests.into_iter().find(|&test| self.pooled.p_value(test).is_some_and(|p| p <= self.significance))
    }

    /// The trend of the pooled systems.
    pub fn trend(&self) -> Trend {
        let is_confirmed =
            self.first_to_reject([Test::Laplace, Test::Mil189, Test::GroupedLaplace]).is_some();
        match &self.two_sided_beta {
            Err(_) => Trend::TooFewFailures,
            Ok(beta) if beta.contains(1.0) => Trend::NotShown,
            Ok(_) if !self.each.is_empty() && !is_confirmed => Trend::Unclear,
            Ok(beta) if beta.lower > 1.0 => Trend::MoreFrequent,
            Ok(_) => Trend::LessFrequent,
        }
    }

    /// A line on the trend, and one more if a test rejects the power law.
    pub fn verdict(&self) -> String {
        let (trend, significance) = (self.trend(), self.significance);
        match self.first_to_reject([Test::Lilliefors, Test::CrowCvm, Test::Pearson]) {
            Some(test) => format!(
                "{trend}\n{test} rejects the power law at significance {significance}, so treat these figures with care."
            ),
            None => trend.to_string(),
        }
    }

    /// The reasons to be careful with pooling these systems.
    pub fn warnings(&self) -> Vec<Warning> {
        let rejects = |test: &Option<Result<Outcome>>| matches!(test, Some(Ok(result)) if result.p_value <= self.significance);
        let doubts = [
            (
                self.each.iter().map(|system| system.failures).max().is_some_and(|most| most <= 1),
                Warning::NoRepeatedFailure,
            ),
            (rejects(&self.equal_shapes), Warning::ShapesDiffer),
            (rejects(&self.equal_rates), Warning::RatesDiffer),
        ];
        doubts.into_iter().filter_map(|(holds, warning)| holds.then_some(warning)).collect()
    }
}

impl fmt::Display for Trend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::TooFewFailures => "The data are too few to show a trend.",
            Self::NotShown => "The data do not show a trend: the interval of beta holds 1.",
            Self::Unclear => "The trend is unclear. The interval of the pooled beta excludes 1, but unlike rates can cause that, and the trend tests, which allow for them, find none.",
            Self::MoreFrequent => "Failures are becoming more frequent: the interval of beta lies above 1.",
            Self::LessFrequent => "Failures are becoming less frequent: the interval of beta lies below 1.",
        })
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::RatesDiffer => "the systems differ in their rates of failure, so the pooled intervals are too short; use those that allow for unlike rates",
Self::NoRepeatedFailure => "no system failed twice",
            Self::ShapesDiffer => "the systems differ in their trends, and the pooled figures hide that",
        })
    }
}
