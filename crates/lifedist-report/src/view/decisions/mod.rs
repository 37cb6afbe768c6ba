//! The answers of `lifedist-field`. Each opens with its sentence, and the tables follow.

mod forecast;
mod modes;
mod plan;
mod weibayes;

use lifedist_core::Sample;
use lifedist_field::{Figure, Lives, Warning};
use serde::Serialize;
use serde_json::json;

pub use forecast::forecast;
pub use modes::modes;
pub use plan::plan;
pub use weibayes::weibayes;

use super::counts;
use crate::output::{Cell, Draft, Table, cells, life_name, rounded};

/// A view with the fields of `result`, which opens with its `summary` and then counts any `sample`.
fn opened(
    result: &impl Serialize,
    summary: String,
    warnings: &[Warning],
    sample: Option<&Sample>,
    csv: Table,
) -> Draft {
    let mut view = Draft::new(json!(result), csv);
    view.json.fields.shift_remove("warnings");
    view.warnings.extend(warnings.iter().map(ToString::to_string));
    view.lead(summary);
    if let Some(sample) = sample {
        view.json.fields.shift_insert(0, "data".into(), counts::sample_json(sample));
        view.text(counts::of_sample(sample));
    }
    view
}

/// Each figure with its name in a table.
fn named(lives: &Lives) -> impl Iterator<Item = (String, Figure)> {
    let ages = lives.lives.iter().map(|life| (format!("{} life", life_name(life.p)), life.age));
    let shares =
        lives.reliabilities.iter().map(|at| (format!("reliability at {}", rounded(at.time, 10)), at.share));
    ages.chain(shares).chain([("mean life".into(), lives.mean_life)])
}

/// The `labels`, then the estimate and its bounds.
fn row(labels: Vec<Cell>, figure: Figure) -> Vec<Cell> {
    [labels, cells![figure.estimate, figure.lower, figure.upper]].concat()
}
