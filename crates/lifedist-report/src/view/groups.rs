//! The results of several groups, as one.

use std::collections::HashSet;
use std::sync::Arc;

use lifedist_core::Sample;
use lifedist_core::internal::afford;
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
    // The first few show what all will need.
    let (first, rest) = data.groups.split_at(BATCH.min(data.groups.len()));
    let mut outcomes: Vec<Result<View>> = first.par_iter().map(outcome).collect();
    let bytes = outcomes.iter().flatten().map(View::bytes).max().unwrap_or(0);
    afford(bytes as f64 * rest.len() as f64, "the results of so many groups")?;
    outcomes.par_extend(rest.par_iter().map(outcome));
    // Most groups have the same warnings as many others.
    let mut distinct = HashSet::<Arc<[String]>>::new();
    let (mut shown, mut skipped, mut notes, mut warnings) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for ((name, _), outcome) in data.groups.iter().zip(outcomes) {
        let labelled = |message: &String| ["group ", &quoted(name), ": ", message].concat();
        match outcome {
            Err(usage @ Error::Settings(_)) => return Err(usage),
            Err(failure) => {
                if let Error::AllFailed { reasons, .. } = &failure {
                    warnings.extend(reasons.iter().map(labelled));
                }
                warnings.push(labelled(&format!("skipped: {failure}")));
                skipped.push((name.clone(), failure.to_string()));
            }
            Ok(mut view) => {
                notes.extend(std::mem::take(&mut view.notes).iter().map(labelled));
                let own = std::mem::take(&mut view.warnings);
                warnings.extend(own.iter().map(labelled));
                let own = distinct.get(&own[..]).cloned().unwrap_or_else(|| own.into());
                distinct.insert(own.clone());
                shown.push(Group { name: name.clone(), view, warnings: own });
            }
        }
    }
    if shown.is_empty() {
        return Err(Error::AllFailed { summary: "no group gave a result".into(), reasons: warnings });
    }
    Ok(View::new(Grouped { shown: Arc::new(shown), skipped: Arc::new(skipped) }, notes, warnings))
}

struct Group {
    name: String,
    /// It has no remarks left.
    view: View,
    warnings: Arc<[String]>,
}

struct Grouped {
    /// Each group that has a result. It is not empty.
    shown: Arc<Vec<Group>>,
    /// The name of each other group, and the reason.
    skipped: Arc<Vec<(String, String)>>,
}

/// What `make` gives for each of the `groups`, in their order.
fn each<T: Send>(groups: &[Group], make: fn(&Group) -> T) -> impl Iterator<Item = T> {
    groups.chunks(BATCH).flat_map(move |batch| batch.par_iter().map(make).collect::<Vec<T>>())
}

impl Contents for Grouped {
    fn blocks(&self) -> Pass<'_, Block> {
        let blocks = |Group { name, view, .. }: &Group| {
            Vec::from_iter(
                std::iter::once(Block::Text(format!("Group {}", quoted(name)))).chain(view.blocks()),
            )
        };
        Box::new(each(&self.shown, blocks).flatten())
    }

    fn json(&self) -> Object {
        let object = |Group { name, view, warnings }: &Group| {
            let mut object = view.object();
            object.insert("warnings", &warnings[..]);
            object.fields.shift_insert(1, "group".into(), name.as_str().into());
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
        let columns = self.shown.last().map(|group| group.view.main_table().columns).unwrap_or_default();
        let named_rows = |Group { name, view, .. }: &Group| {
            let name = Cell::from(name.as_str());
            view.main_table().rows.map(move |row| std::iter::once(name.clone()).chain(row).collect())
        };
        let rows = Items::of(self.shown.clone(), move |shown| {
            Box::new(each(shown, named_rows).flat_map(|rows| Vec::from_iter(rows.iter())))
        });
        Table::streamed(std::iter::once("group".to_owned()).chain(columns), rows)
    }
}
