//! The JSON of one system or a fleet.

use lifedist_process::{Fit, Outcome};
use serde_json::{Map, Value, json};

use super::Analysis;

impl Analysis<'_> {
    pub fn json(&self, window: Option<f64>) -> Value {
        let (model, unbiased) = (
            self.fit.as_ref().ok().map(Fit::law),
            self.fit.as_ref().ok().and_then(|fit| fit.unbiased_law().ok()),
        );
        let bounds = |key: &str| self.interval(key).map(|interval| [interval.lower, interval.upper]);
        let prediction = |key: &str| {
            self.interval(key)
                .map(|found| json!({"estimate": found.estimate, "lower": found.lower, "upper": found.upper}))
        };
        let ran = self
            .tests
            .iter()
            .filter_map(|(test, result)| Some((test.name().to_owned(), test_json(result.as_ref().ok()?))));
        let skipped = self.tests.iter().filter_map(|(test, result)| {
            Some(json!({"test": test.name(), "reason": result.as_ref().err()?.to_string()}))
        });
        json!({
            "system": self.name,
            "n": self.failures(),
            "end": self.end(),
            "truncation": self.truncation(),
            "alpha": model.map(|model| model.alpha()),
            "beta": model.map(|model| model.beta()),
            "beta_unbiased": unbiased.map(|model| model.beta()),
            "lambda": model.and_then(|model| model.lambda().ok()),
            "growth_rate": model.map(|model| model.growth_rate()),
            "loglik": self.fit.as_ref().ok().map(Fit::loglik),
            "mtbf": model.and_then(|model| model.mtbf(self.end()).ok()),
            "mtbf_unbiased": unbiased.and_then(|model| model.mtbf(self.end()).ok()),
            "cumulative_mtbf": model.and_then(|model| model.cumulative_mtbf(self.end()).ok()),
            "intervals": {"alpha": bounds("alpha"), "beta": bounds("beta"), "mtbf": bounds("mtbf")},
            "next_failure": prediction("next_failure"),
            "window": window,
            "failures_in_window": prediction("failures_in_window"),
            "tests": ran.collect::<Map<String, Value>>(),
            "skipped": skipped.collect::<Value>(),
            "warnings": self.warnings,
        })
    }
}

pub fn test_json(result: &Outcome) -> Value {
    // The degrees of freedom are twice a count, and `test` gives its own as integers.

    json!({"statistic": result.statistic, "df": result.df, "p_value": result.p_value})
}
