//! A model-free survival curve, read at given times.

use crate::options::Options;
use crate::output::{Cell, Table, View, cells, percent, rounded};

/// Adds the reliability at each of [`Options::at`] to a view whose main table is the curve. `oldest`
/// is the last age of which the data say anything.
pub fn add(view: &mut View, oldest: f64, options: &Options) {
    let column = |name: &str| view.csv.columns.iter().position(|own| own == name).unwrap_or_default();
    let [from, time, survival, lower, upper] = ["from", "time", "survival", "lower", "upper"].map(column);
    let number = |cell: &Cell| if let Cell::Number(value, _) = cell { Some(*value) } else { None };
    let steps = &view.csv.rows;
    let read = |at: f64| {
        let passed = steps.partition_point(|step| number(&step[time]).is_some_and(|time| time <= at));
        let values = steps[..passed]
            .last()
            .map_or([Some(1.0), None, None], |step| [survival, lower, upper].map(|k| number(&step[k])));
        // Within one of Turnbull's intervals the data do not say how far the curve has fallen.
        let is_falling = steps.get(passed).and_then(|next| number(&next[from])).is_some_and(|from| from < at);
        if is_falling || at > oldest && values[0] != Some(0.0) { [None; 3] } else { values }
    };
    let found = Vec::from_iter(options.at.iter().map(|&at| (at, read(at))));
    let rows = found.iter().map(|&(at, [estimate, lower, upper])| cells![at, estimate, lower, upper]);
    let table = Table::new(["time", "estimate", "lower", "upper"], rows);
    view.json.insert("reliabilities".into(), table.json());
    let Some(&(at, [estimate, lower, upper])) = found.first() else { return };

    let (age, share) = (rounded(at, 10), |share: f64| format!("{}%", rounded(100.0 * share, 4)));
    let interval = lower.zip(upper).map_or(String::new(), |(lower, upper)| {
        format!(" ({} interval {} to {})", percent(options.level), share(lower), share(upper))
    });
    view.lead(match estimate {
        Some(estimate) => {
            format!("Without any model, {} of the units survive to {age}{interval}.", share(estimate))
        }
        None => format!("Without a model, the data do not say how many units survive to {age}."),
    });
    if found.iter().any(|(_, values)| values[0].is_none()) {
        view.notes.push("a time past the oldest unit, or within an interval of failures, has no estimate; `lifedist fit --at` gives one from a model".into());
    }
    view.blocks.insert(1, crate::output::Block::Table(table.without_empty_columns()));
    view.csv = table;
}
