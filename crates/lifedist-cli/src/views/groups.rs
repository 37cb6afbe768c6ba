//! The results of several groups, as one.

use serde_json::json;

use crate::failure::{Failure, Result};
use crate::input::quoted;
use crate::output::{Table, View, tell};

pub fn view(outcomes: Vec<(String, Result<View>)>) -> Result<View> {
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
            Ok(mut view) => {
                view.json.shift_insert(0, "group".into(), name.as_str().into());
                groups.push(view.object());
                all.text(format!("Group {}", quoted(&name)));
                all.notes.extend(view.notes.iter().map(labelled));
                all.warnings.extend(view.warnings.iter().map(labelled));
                all.blocks.extend(view.blocks);
                all.csv.columns = view.csv.columns;
                rows.extend(view.csv.rows.into_iter().map(|row| [vec![name.as_str().into()], row].concat()));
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
