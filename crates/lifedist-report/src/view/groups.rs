//! The results of several groups, as one.

use std::sync::Arc;

use lifedist_core::Sample;
use lifedist_input::Groups;
use rayon::prelude::*;
use serde_json::json;

use crate::error::{Error, Result};
use crate::options::Options;
use crate::output::{Block, Cell, Contents, Items, List, Object, Pass, Table, View, quoted};

/// The print of this many groups is made at a time, on all threads.
const BATCH: usize = 256;

/// The `view` of each group's sample, made on all threads. A group that gives none is skipped with a warning.
///
/// `view` gets the `options` with a share of the work that is done unasked.
pub fn groups(
    data: &Groups,
    options: &Options,
    view: impl Fn(&Sample, &Options) -> Result<View> + Sync,
) -> Result<View> {
    let mut shared = options.clone();
    shared.groups = data.groups.len();
    let outcome = |(_, sample): &(_, lifedist_input::Result<Sample>)| {
        view(sample.as_ref().map_err(|cause| Error::Unsuitable(cause.to_string()))?, &shared)
    };
    let outcomes: Vec<Result<View>> = data.groups.par_iter().map(outcome).collect();
    let (mut shown, mut skipped, mut notes, mut warnings) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for ((name, _), outcome) in data.groups.iter().zip(outcomes) {
        let labelled = |message: &String| format!("group {}: {message}", quoted(name));
        match outcome {
            Err(usage @ Error::Options(_)) => return Err(usage),
            Err(failure) => {
                if let Error::AllFailed { reasons, .. } = &failure {
                    warnings.extend(reasons.iter().map(labelled));
                }
                warnings.push(labelled(&format!("skipped: {failure}")));
                skipped.push((name.clone(), failure.to_string()));
            }
            Ok(mut view) => {
                notes.extend(std::mem::take(&mut view.notes).iter().map(labelled));
                warnings.extend(view.warnings.iter().map(labelled));
                shown.push((name.clone(), view));
            }
        }
    }
    if shown.is_empty() {
        return Err(Error::AllFailed { summary: "no group gave a result".into(), reasons: warnings });
    }
    Ok(View::new(Grouped { shown: Arc::new(shown), skipped: Arc::new(skipped) }, notes, warnings))
}

struct Grouped {
    /// The name and the view of each group that has one. It is not empty.
    shown: Arc<Vec<(String, View)>>,
    /// The name of each other group, and the reason.
    skipped: Arc<Vec<(String, String)>>,
}

/// What `make` gives for each of the `groups`, in their order.
fn each<T: Send>(groups: &[(String, View)], make: fn(&str, &View) -> T) -> impl Iterator<Item = T> {
    groups
        .chunks(BATCH)
        .flat_map(move |batch| batch.par_iter().map(|(name, view)| make(name, view)).collect::<Vec<T>>())
}

impl Contents for Grouped {
    fn blocks(&self) -> Pass<'_, Block> {
        let blocks = |name: &str, view: &View| {
            Vec::from_iter(
                std::iter::once(Block::Text(format!("Group {}", quoted(name)))).chain(view.blocks()),
            )
        };
        Box::new(each(&self.shown, blocks).flatten())
    }

    fn json(&self) -> Object {
        let object = |name: &str, view: &View| {
            let mut object = view.object();
            object.fields.shift_insert(1, "group".into(), name.into());
            object
        };
        let groups = Items::of(self.shown.clone(), move |shown| Box::new(each(shown, object)));
        let skipped =
            Items::of_each(self.skipped.clone(), |(name, reason)| json!({"group": name, "reason": reason}));
        let mut json = Object::default();
        json.insert_list("groups", List::Objects(groups));
        json.insert_list("skipped", List::Values(skipped));
        json
    }

    fn main_table(&self) -> Table {
        let columns = self.shown.last().map(|(_, view)| view.main_table().columns).unwrap_or_default();
        let named_rows = |name: &str, view: &View| {
            let name = Cell::from(name);
            view.main_table().rows.map(move |row| std::iter::once(name.clone()).chain(row).collect())
        };
        let rows = Items::of(self.shown.clone(), move |shown| {
            Box::new(each(shown, named_rows).flat_map(|rows| Vec::from_iter(rows.iter())))
        });
        Table::streamed(std::iter::once("group".to_owned()).chain(columns), rows)
    }
}
