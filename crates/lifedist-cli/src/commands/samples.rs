//! Runs a command on the sample of a file, or on each of its groups.

use lifedist_core::Sample;
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::failure::{Failure, Result};
use crate::input::{LifetimeInput, quoted};
use crate::output::{Block, Table, View, tell};

#[derive(clap::Args, Debug)]
pub struct Samples {
    #[command(flatten)]
    pub input: LifetimeInput,
    /// Treat the rows with each value of this column apart
    #[arg(long, value_name = "COL", help_heading = "Columns")]
    group_by: Option<String>,
}

impl Samples {
    pub fn each(&self, command: impl Fn(&Sample) -> Result<View> + Sync) -> Result<View> {
        let with_counts = |sample: &Sample| {
            let mut view = command(sample)?;
            view.blocks.insert(0, Block::Text(counts(sample)));
            Ok(view)
        };
        let Some(column) = &self.group_by else {
            let data = self.input.read()?;
            // These are told first, since they often explain a failure.
            data.notes.iter().for_each(|note| tell("note", note));
            return with_counts(&data.sample).inspect_err(|_| tell("note", &counts(&data.sample)));
        };
        let data = self.input.read_groups(column)?;
        data.notes.iter().for_each(|note| tell("note", note));
        let outcome = |(name, sample): (String, Result<Sample, _>)| {
            (name, sample.map_err(Failure::from).and_then(|sample| with_counts(&sample)))
        };
        joined(data.groups.into_par_iter().map(outcome).collect())
    }
}

fn joined(outcomes: Vec<(String, Result<View>)>) -> Result<View> {
    let (mut all, mut groups, mut skipped) = (View::default(), Vec::new(), Vec::new());
    let mut rows = Vec::new();
    for (name, outcome) in outcomes {
        let labelled = |message: &String| format!("group {}: {message}", quoted(&name));
        match outcome {
            Err(usage @ Failure::Usage(_)) => return Err(usage),
            Err(failure) => {
                all.warnings.push(labelled(&format!("skipped: {failure}")));
                skipped.push(json!({"group": name, "reason": failure.to_string()}));
            }
            Ok(view) => {
                all.text(format!("Group {}", quoted(&name)));
                all.notes.extend(view.notes.iter().map(labelled));
                all.warnings.extend(view.warnings.iter().map(labelled));
                all.blocks.extend(view.blocks);
                all.csv.columns = view.csv.columns;
                rows.extend(view.csv.rows.into_iter().map(|row| [vec![name.as_str().into()], row].concat()));
                groups.push(Value::Object(
                    [("group".to_owned(), name.into())].into_iter().chain(view.json).collect(),
                ));
            }
        }
    }
    if groups.is_empty() {
        all.warnings.iter().for_each(|warning| tell("warning", warning));
        return Err(Failure::Data("no group gave a result".into()));
    }
    all.csv = Table::new([vec!["group".to_owned()], all.csv.columns].concat(), rows);
    all.json.extend([("groups".into(), groups.into()), ("skipped".into(), skipped.into())]);
    Ok(all)
}

fn kinds(sample: &Sample) -> [u64; 5] {
    let (exact, right, left) = (sample.exact(), sample.right_censored(), sample.left_censored());
    [exact.total(), right.total(), left.total(), sample.interval_censored().total(), sample.entries().total()]
        .map(|total| total as u64)
}

/// A sentence on how many units of each kind there are.
pub fn counts(sample: &Sample) -> String {
    let [exact, right, left, interval, late] = kinds(sample);
    let plural = |count: u64, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let inexact = if left + interval > 0 {
        format!(" ({exact} exact, {left} left-censored, {interval} interval-censored)")
    } else {
        String::new()
    };
    let late = if late > 0 { format!("; {late} with an entry age") } else { String::new() };
    format!(
        "Read {}: {}{inexact} and {}{late}.",
        plural(sample.size(), "unit"),
        plural(sample.failures(), "failure"),
        plural(right, "survivor")
    )
}

pub fn counts_json(sample: &Sample) -> Value {
    let [exact, right, left, interval, _] = kinds(sample);
    json!({"n": sample.size(), "exact": exact, "right": right, "left": left, "interval": interval})
}
