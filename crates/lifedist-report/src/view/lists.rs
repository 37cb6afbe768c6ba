//! The models and the bundled data sets.

use lifedist_core::{Model, Parameter};
use lifedist_input::{DATA_SETS, DataSet};
use serde_json::{Value, json};

use crate::output::{Draft, Table, View, cells};

fn names(model: &Model) -> Vec<&str> {
    model.parameters().iter().map(Parameter::name).collect()
}

/// The name, parameters, support and formula of each of the `models`.
pub fn models(models: &[Model]) -> View {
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
    let mut view = Draft::new(json!({"models": models.iter().map(entry).collect::<Value>()}), table.clone());
    view.table(table);
    view.text("Each also has a form limited-NAME, in which only a fraction of the units can ever fail.");
    view.into()
}

/// The bundled data sets, with their credit.
pub fn data_sets() -> View {
    let table = Table::new(
        ["name", "description", "credit"],
        DATA_SETS.iter().map(|set| cells![set.name, set.description, set.credit]),
    );
    let mut view = Draft::new(json!({"data_sets": table.json()}), table);
    DATA_SETS
        .iter()
        .for_each(|set| view.text(format!("@{}\n  {}\n  Credit: {}", set.name, set.description, set.credit)));
    view.into()
}

/// One data set with its rows. Only its JSON has them.
pub fn data_set(set: &DataSet) -> View {
    let json =
        json!({"name": set.name, "description": set.description, "credit": set.credit, "csv": set.csv});
    Draft::new(json, Table::default()).into()
}
