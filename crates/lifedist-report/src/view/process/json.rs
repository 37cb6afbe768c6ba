//! The JSON of one system or a fleet.

use std::sync::Arc;

use lifedist_process::{Analysis, Fit, Interval, Result};
use serde_json::{Map, Value, json};

use super::text::{Labelled, pooled, systems};
use crate::output::{Items, List, Object};

pub fn of_analysis(analysis: &Arc<Analysis>) -> Object {
    let each = Items::of(analysis.clone(), |analysis| {
        let each = systems(analysis).chain(analysis.each.is_empty().then(|| pooled(analysis)));
        Box::new(each.map(|system| of_findings(&system)))
    });
    let [equal_shapes, equal_rates] =
        [&analysis.equal_shapes, &analysis.equal_rates].map(|test| test.as_ref().map(Result::as_ref));
    let skipped = [("equal_shapes", equal_shapes), ("equal_rates", equal_rates)]
        .into_iter()
        .filter_map(|(name, test)| Some(json!({"test": name, "reason": test?.err()?.to_string()})));
    let unlike_rates = analysis.unlike_rates.map(|wider| {
        let [alpha, beta, mtbf] = [wider.alpha, wider.beta, wider.mtbf].map(|interval| interval.bounds());
        json!({"alpha": alpha, "beta": beta, "mtbf": mtbf})
    });
    let mut json = Object::new(json!({
        "level": analysis.level,
        "systems": null,
        "pooled": of_findings(&pooled(analysis)),
        "equal_shapes": equal_shapes.and_then(Result::ok),
        "equal_rates": equal_rates.and_then(Result::ok),
        "unlike_rates": unlike_rates,
        "skipped": Value::from_iter(skipped),
        "significance": analysis.significance,
        "verdict": analysis.verdict().replace('\n', " "),
        "mcf": null,
        "bound": analysis.bound,
    }));
    json.insert_list("systems", List::Values(each));
    json
}

fn of_findings(labelled: &Labelled) -> Value {
    let found = labelled.findings;
    let fit = found.fit.as_ref().ok();
    let (model, unbiased) = (fit.map(Fit::law), fit.and_then(|fit| fit.unbiased_law().ok()));
    let bounds = |interval: &Result<Interval>| interval.as_ref().ok().map(Interval::bounds);
    let ran = found
        .tests
        .iter()
        .filter_map(|(test, result)| Some((test.name().to_owned(), json!(result.as_ref().ok()?))));
    let skipped = found.tests.iter().filter_map(|(test, result)| {
        Some(json!({"test": test.name(), "reason": result.as_ref().err()?.to_string()}))
    });
    json!({
        "system": labelled.name(),
        "n": found.failures,
        "end": found.end,
        "truncation": labelled.truncation(),
        "alpha": model.map(|model| model.alpha()),
        "beta": model.map(|model| model.beta()),
        "beta_unbiased": unbiased.map(|model| model.beta()),
        "lambda": model.and_then(|model| model.lambda().ok()),
        "growth_rate": model.map(|model| model.growth_rate()),
        "loglik": fit.map(Fit::loglik),
        "mtbf": model.and_then(|model| model.mtbf(found.end).ok()),
        "mtbf_unbiased": unbiased.and_then(|model| model.mtbf(found.end).ok()),
        "cumulative_mtbf": model.and_then(|model| model.cumulative_mtbf(found.end).ok()),
        "intervals": {"alpha": bounds(&found.alpha), "beta": bounds(&found.beta), "mtbf": bounds(&found.mtbf)},
        "next_failure": found.next_failure.as_ref().ok(),
        "window": labelled.window,
        "failures_in_window": found.failures_in_window.as_ref().and_then(|interval| interval.as_ref().ok()),
        "tests": ran.collect::<Map<String, Value>>(),
        "skipped": skipped.collect::<Value>(),
        "warnings": labelled.warnings(),
    })
}
