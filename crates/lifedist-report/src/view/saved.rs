//! The law in a saved result, so that nobody has to type its parameters again.

use lifedist_core::{Law, LawRecord};
use serde_json::{Value, json};

use crate::error::{Error, Result};
use crate::output::SCHEMA;

/// The fitted law in the UTF-8 `text` of `fit --json`, from this release or an earlier one.
///
/// It also takes the JSON of `compare`, for its best fit, of `test`, `forecast` and `plan`, and any stored law or fit.
pub fn read_law(text: &[u8]) -> Result<Law> {
    let refuse = |reason: &str| Error::Unsuitable(reason.into());
    let foreign = |cause: serde_json::Error| {
        Error::Unsuitable(format!("it is not the output of `lifedist fit --json`: {cause}"))
    };
    let saved: Value = serde_json::from_slice(text).map_err(foreign)?;
    if saved["schema"].as_u64().is_some_and(|schema| schema > SCHEMA.into()) {
        return Err(refuse("it was written by a later release, in a schema that this one does not know"));
    }
    if saved["groups"].is_array() {
        return Err(refuse("it holds a fit for each group; save the fit of one"));
    }
    let fit = [&saved["fits"][0], &saved["fit"]].into_iter().find(|fit| fit.is_object()).unwrap_or(&saved);
    if fit["k_out_of_n"].is_object() {
        return Err(refuse("it describes a system of several units, and not one law"));
    }
    // The parameters of a boundary fit are only a point near its limit, and the first release saved no more.
    let law = match (&fit["law"], fit["status"] == "boundary") {
        (law @ Value::Object(_), _) => law,
        (_, true) => {
            return Err(refuse("its fit lies on a boundary and holds no law to use; fit another model"));
        }
        (_, false) => fit,
    };
    let format = law.get("format").cloned().unwrap_or(2.into());
    let record = json!({"format": format, "model": law["model"], "parameters": law["parameters"], "definition": law["definition"]});
    if !law["model"].is_string() {
        return Err(refuse("it holds no fit; save one with `lifedist fit FILE --json`"));
    }
    Ok(lifedist_models::restore(&serde_json::from_value::<LawRecord>(record).map_err(foreign)?)?)
}
