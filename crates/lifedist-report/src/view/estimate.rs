//! One estimate with its bounds, in tables and in JSON.

use lifedist_estimate::{Bound, Estimate};
use serde_json::{Value, json};

use crate::output::{life_name, rounded};

/// The lower and the upper bound, unless there is no interval or that end was not asked for.
pub fn bounds(estimate: &Estimate, bound: Bound) -> (Option<f64>, Option<f64>) {
    let (lower, upper) = estimate.interval.map(|interval| interval.bounds()).unzip();
    (lower.filter(|_| bound != Bound::Upper), upper.filter(|_| bound != Bound::Lower))
}

/// The lives, reliabilities and mean life of one model or of several.
#[derive(Clone, Copy)]
pub struct Figures<'a> {
    pub lives: &'a [(f64, Estimate)],
    pub reliabilities: &'a [(f64, Estimate)],
    pub mean_life: &'a Estimate,
}

impl<'a> Figures<'a> {
    /// Each with its name in a table.
    pub fn named(self) -> impl Iterator<Item = (String, &'a Estimate)> {
        let lives = self.lives.iter().map(|(p, life)| (format!("{} life", life_name(*p)), life));
        let reliabilities = self
            .reliabilities
            .iter()
            .map(|(t, share)| (format!("reliability at {}", rounded(*t, 10)), share));
        lives.chain(reliabilities).chain([("mean life".into(), self.mean_life)])
    }

    /// Adds the fields `lives`, `reliabilities` and `mean_life` to the object `json`.
    pub fn add_to(self, json: &mut Value) {
        json["lives"] = list("p", self.lives);
        json["reliabilities"] = list("time", self.reliabilities);
        json["mean_life"] = with_estimate(json!({}), self.mean_life);
    }
}

/// An object for each estimate, with what it is at under `key`.
pub fn list(key: &str, estimates: &[(f64, Estimate)]) -> Value {
    estimates.iter().map(|(at, estimate)| with_estimate(json!({key: at}), estimate)).collect()
}

/// An end that was not asked for is infinite, and so null.
pub fn with_estimate(mut json: Value, estimate: &Estimate) -> Value {
    let (lower, upper) = bounds(estimate, Bound::Both);
    for (name, value) in [("estimate", estimate.value), ("lower", lower), ("upper", upper)] {
        json[name] = value.into();
    }
    json
}
