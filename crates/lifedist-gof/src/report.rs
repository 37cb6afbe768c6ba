//! The results of the tests.

use lifedist_core::internal::open_probability;
use lifedist_estimate::SimulatedPValue;

use crate::{Error, Result, Test, Warning};

/// The result of one test.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// The test.
    pub test: Test,
    /// Its statistic. Large values speak against the model.
    pub statistic: f64,
    /// The degrees of freedom of a chi-square statistic.
    pub df: Option<usize>,
    /// The p-value, if a valid one is known.
    pub p_value: Option<f64>,
    /// For Pearson's statistic after `mle`, the two values between which its p-value lies.
    pub p_bounds: Option<(f64, f64)>,
    /// The bootstrap behind the p-value, if it comes from one.
    pub bootstrap: Option<SimulatedPValue>,
}

impl Outcome {
    /// The p-value, or failing that its upper bound.
    pub fn conservative_p_value(&self) -> Option<f64> {
        self.p_value.or(self.p_bounds.map(|(_, upper)| upper))
    }

    /// Whether the test is known to reject the model at this significance.
    pub fn rejects(&self, significance: f64) -> bool {
        self.conservative_p_value().is_some_and(|p| p <= significance)
    }
}

/// The results of a [`Tester`](crate::Tester) on one fit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The name of the model.
    pub model: String,
    /// The tests that ran.
    pub outcomes: Vec<Outcome>,
    /// The tests that are not valid here, each with the reason.
    pub skipped: Vec<(Test, Error)>,
    /// Reasons to be careful.
    pub warnings: Vec<Warning>,
}

impl Report {
    /// The result of `test`, if it ran.
    pub fn outcome(&self, test: Test) -> Option<&Outcome> {
        self.outcomes.iter().find(|outcome| outcome.test == test)
    }

    /// A sentence that says whether the model is rejected at `significance`, and by which tests.
    pub fn verdict(&self, significance: f64) -> Result<String> {
        open_probability("the significance", significance)?;
        let names = |keep: &dyn Fn(&Outcome) -> bool, last: &str| {
            let names: Vec<&str> = self
                .outcomes
                .iter()
                .filter(|outcome| keep(outcome))
                .map(|outcome| outcome.test.name())
                .collect();
            names.split_last().map(|(end, rest)| {
                if rest.is_empty() { (*end).to_owned() } else { format!("{} {last} {end}", rest.join(", ")) }
            })
        };
        let model = &self.model;
        let passing = names(&|outcome| outcome.p_value.is_some() && !outcome.rejects(significance), "or");
        Ok(match (names(&|outcome| outcome.rejects(significance), "and"), passing) {
            (Some(tests), None) => {
                format!("The {model} model is rejected at significance {significance} by {tests}.")
            }
            (Some(tests), Some(others)) => format!(
                "The {model} model is rejected at significance {significance} by {tests}, though not by {others}."
            ),
            (None, Some(tests)) => {
                format!("The {model} model is not rejected at significance {significance} by {tests}.")
            }
            (None, None) => format!(
                "No test gave a valid p-value, so the {model} model is neither rejected nor supported."
            ),
        })
    }
}
