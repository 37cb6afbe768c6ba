//! Tests of trend, of fit, of equal shapes and of equal rates.
//!
//! Those for exact times, except the last, are conditional on each system's end and number of failures,
//! so systems may differ in alpha.

mod fit;
mod grouped;
mod rates;
mod shapes;
mod trend;

pub use fit::moller_transform;
pub use rates::equal_rates;
pub use shapes::equal_shapes;

use std::fmt;

use lifedist_core::internal::{names, rounded};
use rayon::prelude::*;

use crate::{Error, History, Replicates, Result};

/// A test for one system or a fleet. A failure that ends observation is not used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Test {
    /// `lilliefors`: does the power law fit? The Kolmogorov-Smirnov distance of the
    /// [`moller_transform`] from an exponential law. It needs 2 events, and observation from new.
    Lilliefors,
    /// `crow-cvm`: does the power law fit? Crow's Cramer-von Mises statistic, with the unbiased
    /// beta. It needs 2 events, and observation from new.
    CrowCvm,
    /// `laplace`: is there a trend? Two-sided and standard normal; positive if failures come ever
    /// faster. It needs 3 events.
    Laplace,
    /// `mil-189`: is there a trend? Two-sided and exactly chi-square; below its degrees of freedom
    /// if failures come ever faster. It needs 1 event.
    Mil189,
    /// `pearson`, for counts for periods: does the pooled power law fit? Chi-square on two degrees of
    /// freedom fewer than the periods, which are merged if many expect under 5 failures.
    Pearson,
    /// `likelihood-ratio`, for counts for periods: is the pooled beta other than 1? Chi-square on one
    /// degree of freedom.
    LikelihoodRatio,
    /// `grouped-laplace`, for counts for periods: is there a trend, whatever each system's rate? It is
    /// `laplace` with each failure at the middle of its period.
    GroupedLaplace,
}

names!(Test, "test", "Every test for exact times.", { Lilliefors => "lilliefors", CrowCvm => "crow-cvm", Laplace => "laplace", Mil189 => "mil-189" }
    besides { Pearson => "pearson", LikelihoodRatio => "likelihood-ratio", GroupedLaplace => "grouped-laplace" });

/// The outcome of a test.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Outcome {
    /// The statistic.
    pub statistic: f64,
    /// The degrees of freedom, if the p-value comes from a chi-square law.
    pub df: Option<usize>,
    /// The probability of so extreme a statistic under the null hypothesis.
    pub p_value: f64,
}

/// Writes `18.2, 24 df, p = 0.4137`.
impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&rounded(self.statistic, 6))?;
        self.df.iter().try_for_each(|df| write!(f, ", {df} df"))?;
        write!(f, ", p = {}", rounded(self.p_value, 4))
    }
}

impl Test {
    const FOR_COUNTS: &[Self] = &[Self::Pearson, Self::LikelihoodRatio, Self::GroupedLaplace];

    /// The tests for the kind of data that these systems have.
    pub(crate) fn suiting(systems: &[History]) -> &'static [Self] {
        if systems.iter().any(History::is_grouped) { Self::FOR_COUNTS } else { Self::ALL }
    }

    /// What [`run`](Self::run) gives for each of `systems` alone. They are all of a kind that suits the test.
    pub(crate) fn run_each(self, systems: &[History], replicates: &Replicates) -> Vec<Result<Outcome>> {
        match self {
            Self::Lilliefors => fit::LILLIEFORS.run_each(systems, replicates),
            Self::CrowCvm => fit::CROW_CVM.run_each(systems, replicates),
            _ => systems.par_chunks(1).map(|system| self.run(system, replicates)).collect(),
        }
    }

    /// Runs the test, or gives the reason to skip it. Only the tests of fit use `replicates`.
    pub fn run(self, systems: &(impl AsRef<[History]> + ?Sized), replicates: &Replicates) -> Result<Outcome> {
        let systems = systems.as_ref();
        let takes_counts = Self::FOR_COUNTS.contains(&self);
        if systems.iter().any(|system| system.is_grouped() != takes_counts) {
            let needed = if takes_counts { "counts for periods" } else { "exact times" };
            return Err(Error::Unsuitable(format!("the test {self} needs {needed}")));
        }
        match self {
            Self::Pearson => grouped::pearson(systems),
            Self::LikelihoodRatio => grouped::likelihood_ratio(systems),
            Self::GroupedLaplace => grouped::laplace(systems),
            Self::Lilliefors => fit::LILLIEFORS.run(systems, replicates),
            Self::CrowCvm => fit::CROW_CVM.run(systems, replicates),
            Self::Laplace => trend::laplace(systems),
            Self::Mil189 => trend::mil_189(systems),
        }
    }
}
