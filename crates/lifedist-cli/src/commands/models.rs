//! `lifedist models`.

use lifedist_core::{Model, Parameter};
use serde_json::{Value, json};

use crate::output::{Table, View, cells};

fn names(model: &Model) -> Vec<&str> {
    model.parameters().iter().map(Parameter::name).collect()
}

pub fn run() -> View {
    let models = lifedist_models::all();
    let entry = |model: &Model| json!({"name": model.name(), "parameters": names(model), "support": model.support(), "formula": model.description().formula()});
    let row = |model: &Model| {
        cells![
            model.name(),
            names(model).join(", "),
            model.support().to_string(),
            model.description().formula()
        ]
    };
    let table = Table::new(["name", "parameters", "support", "formula"], models.iter().map(row));
    let mut view = View::new(json!({"models": models.iter().map(entry).collect::<Value>()}), table.clone());
    view.table(table);
    view
}
