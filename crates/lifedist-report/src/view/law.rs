//! A law that the user gave, and draws from it.

use std::sync::Arc;

use lifedist_core::Law;
use lifedist_core::random::stream;
use serde_json::{Map, Value, json};

use crate::error::{Error, Result};
use crate::options::Options;
use crate::output::{Draft, Items, List, Table, View, rounded};

/// A view holds its draws, so that one that fails is an error and not half a list.
const MOST_DRAWS: u64 = 10_000_000;

pub fn json(law: &Law) -> Value {
    let parameters: Map<String, Value> =
        law.parameters().map(|(name, value)| (name.into(), value.into())).collect();
    with_definition(
        json!({"model": law.model().name(), "parameters": parameters}),
        law.model().description().definition(),
    )
}

/// `object` with the text that its model was made from, or null.
pub fn with_definition(mut object: Value, definition: Option<&str>) -> Value {
    if let Some(fields) = object.as_object_mut() {
        fields.insert("definition".into(), definition.into());
    }
    object
}

/// `n` random lifetimes of `law`, each watched until `censor_at`. Only its JSON has them.
pub fn sample(law: &Law, n: u64, censor_at: Option<f64>, options: &Options) -> Result<View> {
    check_drawable(law, censor_at)?;
    if n > MOST_DRAWS {
        return Err(Error::Settings(format!(
            "--json holds at most {MOST_DRAWS} lifetimes; CSV has no limit"
        )));
    }
    let (times, end) =
        (law.draw_many(n as usize, &mut stream(options.seed, 0))?, censor_at.unwrap_or(f64::INFINITY));
    let (times, fields) =
        (Arc::new(times), json!({"law": json(law), "seed": options.seed, "values": null, "events": null}));
    let mut view = Draft::new(fields, Table::default());
    view.json.insert_list("values", List::Values(Items::of_each(times.clone(), move |t| t.min(end).into())));
    if censor_at.is_some() {
        view.json
            .insert_list("events", List::Values(Items::of_each(times, move |&t| u8::from(t <= end).into())));
    }
    Ok(view.into())
}

/// Adds the field `limited`, and for a limited population a sentence on what does not exist.
pub fn add_limited(view: &mut Draft, law: Option<&Law>) {
    let (text, json) = limited(law).unzip();
    text.into_iter().for_each(|text| view.text(text));
    view.json.insert("limited", json);
}

/// That sentence and that field, for a limited population.
pub fn limited(law: Option<&Law>) -> Option<(String, Value)> {
    law.and_then(Law::failing_part).map(|(fraction, failing)| {
        let (median, mean) = (failing.median().ok(), failing.mean().ok());
        let figures = [("median", median), ("mean", mean)].into_iter();
        let figures = figures.filter_map(|(name, life)| Some(format!("a {name} life of {}", rounded(life?, 6))));
        let text = format!(
            "Only {}% of the units can fail, so a life past that share does not exist, and nor does the mean. Those that can fail have {}.",
            rounded(100.0 * fraction, 4),
            Vec::from_iter(figures).join(" and ")
        );
        (text, json!({"fraction": fraction, "median_of_failing": median, "mean_of_failing": mean}))
    })
}

/// Refuses to draw from a law whose lives may be infinite, unless they are censored.
#[doc(hidden)]
pub fn check_drawable(law: &Law, censor_at: Option<f64>) -> Result<()> {
    if law.may_never_fail() && censor_at.is_none() {
        return Err(Error::Settings(format!(
            "some units of {} never fail; say how long to watch them with --censor-at",
            law.model()
        )));
    }
    Ok(())
}
