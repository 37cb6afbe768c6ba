//! The rows of a file as they were understood, in a table that reads back to the same data.

use std::sync::Arc;

use lifedist_core::{Lifetime, Row, Sample};
use lifedist_input::{Groups, Lifetimes, Remarks, Systems};
use lifedist_process::{History, Truncation};
use serde_json::json;

use super::counts;
use crate::error::{Error, Result};
use crate::output::{Cell, Draft, Items, List, Object, Table, View, cells, quoted};

/// The rows of a sample: `time` and `event`, or `lower` and `upper` if some failure is not exact; then
/// `count`, and `entry` and `truncation` if some row has them.
pub fn rows(data: &Lifetimes) -> View {
    let counts = Object::new(json!({"data": counts::sample_json(&data.sample)}));
    let table = table(Arc::new(vec![(None, data.sample.clone())]));
    of_table(table, counts, vec![counts::of_sample(&data.sample)], &data.remarks)
}

/// The same for each group, with its name in a last column. A group that was not read is an error.
pub fn group_rows(data: &Groups) -> Result<View> {
    let mut samples = Vec::new();
    for (name, sample) in &data.groups {
        let spoilt = |cause| Error::Unsuitable(format!("group {}: {cause}", quoted(name)));
        samples.push((Some(name.clone()), sample.as_ref().map_err(spoilt)?.clone()));
    }
    let samples = Arc::new(samples);
    let mut table = table(samples.clone());
    let is_taken = |name: &String| name.eq_ignore_ascii_case(&data.column);
    if !data.column.is_empty() && !table.columns.iter().any(is_taken) {
        table.columns.last_mut().into_iter().for_each(|name| name.clone_from(&data.column));
    }
    let notes = samples.iter().map(|(name, sample)| {
        format!("group {}: {}", quoted(name.as_deref().unwrap_or_default()), counts::of_sample(sample))
    });
    let group = |(name, sample): &Group| json!({"group": name, "data": counts::sample_json(sample)});
    let mut json = Object::default();
    json.insert_list("groups", List::Values(Items::of_each(samples.clone(), group)));
    Ok(of_table(table, json, notes.collect(), &data.remarks))
}

/// The failures of repairable systems, with an event of 0 where observation ends, or their counts for periods.
pub fn system_rows(data: &Systems) -> View {
    let systems = &data.histories;
    let table = if systems.iter().any(|system| !system.periods().is_empty()) {
        let periods = Items::of(systems.clone(), |systems| {
            Box::new(systems.iter().flat_map(|system| {
                system.periods().iter().map(|&(start, end, count)| cells![system.name(), start, end, count])
            }))
        });
        Table::streamed(["system", "start", "end", "failures"], periods)
    } else {
        let is_from_new = systems.iter().all(|system| system.observed_spans().all(|(start, _)| start == 0.0));
        let rows = Items::of(systems.clone(), |systems| Box::new(systems.iter().flat_map(events)));
        Table::streamed(["system", "time", "event", "start"], rows)
            .select(|name, _| name != "start" || !is_from_new)
    };
    of_table(
        table,
        Object::new(json!({"process": counts::systems_json(systems)})),
        vec![counts::of_systems(systems)],
        &data.remarks,
    )
}

fn events(system: &History) -> impl Iterator<Item = Vec<Cell>> {
    system.observed_spans().flat_map(move |(start, end)| {
        let after = |age: f64| system.times().partition_point(|&time| time <= age);
        let failures = system.times()[after(start)..after(end)].iter().map(|&time| (time, 1_u64));
        let has_end = end < system.end() || system.truncation() == Truncation::Time;
        failures
            .chain(has_end.then_some((end, 0)))
            .map(move |(time, event)| cells![system.name(), time, event, start])
    })
}

/// A sample, with its name if it is one of several.
type Group = (Option<String>, Sample);

fn table(samples: Arc<Vec<Group>>) -> Table {
    let are_points = samples.iter().all(|(_, sample)| sample.has_only_exact_and_right());
    let cells = move |group: Option<&str>, row: Row| {
        let ((lower, upper), finite) =
            (row.lifetime.bounds(), |end: f64| Some(end).filter(|end| end.is_finite()));
        let times = match are_points {
            true => cells![lower, u64::from(matches!(row.lifetime, Lifetime::Exact(_)))],
            false => cells![finite(lower), finite(upper)],
        };
        [times, cells![row.count, row.entry, row.truncation, group]].concat()
    };
    let times = if are_points { ["time", "event"] } else { ["lower", "upper"] };
    let rows = Items::of(samples, move |samples| {
        Box::new(
            samples
                .iter()
                .flat_map(move |(group, sample)| sample.rows().map(move |row| cells(group.as_deref(), row))),
        )
    });
    Table::streamed(times.into_iter().chain(["count", "entry", "truncation", "group"]), rows)
        .select(|name, has_value| has_value || times.contains(&name))
}

fn of_table(table: Table, json: Object, notes: Vec<String>, remarks: &Remarks) -> View {
    let mut view = Draft::default();
    (view.json, view.csv, view.notes) = (json, table.clone(), notes);
    view.json.insert_list("rows", List::Rows(table.clone()));
    view.table(table);
    View::from(view).with_warnings_of(remarks)
}
