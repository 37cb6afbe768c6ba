//! A test plan, and the sentence that states it.

use lifedist_core::Law;
use lifedist_core::internal::{plural, rounded};
use serde::Serialize;

use crate::goal::Goal;
use crate::warning::Warning;
use crate::words::{about, displays_its_summary, percent_down, timed, toward};

/// The result of a [`Planner`](crate::Planner).
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Plan {
    /// What is to be shown.
    pub goal: Goal,
    /// The confidence that was asked for.
    pub level: f64,
    /// The failures that are allowed.
    pub failures: u64,
    /// The law that just meets the goal, if the plan needs one.
    pub law: Option<Law>,
    /// The units to test. For an MTBF, any number will do.
    pub units: Option<u64>,
    /// How long each must run.
    pub test_time: Option<f64>,
    /// How long all must run together.
    pub total_time: Option<f64>,
    /// The confidence that is reached, which a whole number of units puts a little above the level.
    pub confidence: f64,
    /// The chance of passing for some products.
    pub pass: Vec<Pass>,
    /// The reasons to be careful.
    pub warnings: Vec<Warning>,
}

/// The chance that one product passes.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Pass {
    /// How many times as long it lasts as one that just meets the goal, unless the plan has no law.
    pub life_ratio: Option<f64>,
    /// Its reliability at the age of the goal, if the goal is a reliability.
    pub reliability: Option<f64>,
    /// The chance.
    pub probability: f64,
}

impl Plan {
    /// One sentence, with times in `unit` if that is known.
    pub fn summary(&self, unit: Option<&str>) -> String {
        let time = |time: f64| timed(toward(time, f64::ceil), unit);
        let test = match (self.units, self.test_time) {
            (Some(1), Some(each)) => format!("1 unit for {}", time(each)),
            (Some(units), Some(each)) => format!("{} for {} each", plural(units, "unit"), time(each)),
            (Some(units), None) => plural(units, "unit"),
            (None, _) => format!("for a total time of {}", time(self.total_time.unwrap_or_default())),
        };
        let allowed = match self.failures {
            0 => "no failure".into(),
            failures => format!("at most {}", plural(failures, "failure")),
        };
        let only = if self.warnings.is_empty() { "" } else { "only " };
        let (goal, confidence) =
            (self.goal.in_words(unit), percent_down(self.confidence.min(self.level.max(0.9999))));
        let good = self.good_product().map_or(String::new(), |(product, probability)| {
            format!("; a product {product} passes {} of the time", percent_down(probability.min(0.9999)))
        });
        format!("Test {test} with {allowed} to show {goal} with {only}{confidence} confidence{good}.")
    }

    /// The product that lasts twice as long as required, or else the best one.
    fn good_product(&self) -> Option<(String, f64)> {
        let twice = self.pass.iter().find(|pass| pass.life_ratio == Some(2.0));
        let pass = twice.or(self.pass.iter().max_by(|a, b| a.probability.total_cmp(&b.probability)))?;
        let product = match (twice, pass.reliability) {
            (Some(_), _) => "that lasts twice as long as required".into(),
            (None, Some(share)) => format!("of {}% reliability", rounded(100.0 * share, 12)),
            (None, None) => format!("that lasts {} times as long as required", about(pass.life_ratio?)),
        };
        Some((product, pass.probability))
    }
}

displays_its_summary!(Plan);
