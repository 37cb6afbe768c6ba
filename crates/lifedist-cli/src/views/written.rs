//! The result of a command that writes a picture or a page.

use std::path::Path;

use serde_json::Value;

use crate::failure::Result;
use crate::flags::Settings;
use crate::output::{Table, View, cells, refuse_overwriting, tell};

/// The counts of what was read. Each kind has a field of its own, so that no field changes its type.
pub enum Read {
    Sample(Value),
    Groups(Value),
    Systems(Value),
}

/// Refuses an `output` that would destroy the input, or leave no room for the format asked for.
pub fn check(input: &Path, output: &Path, settings: &Settings) -> Result<()> {
    if output == Path::new("-") {
        settings.allow_only(&[], "-o - fills standard output; name a file to get another format too")?;
    }
    refuse_overwriting(input, output)
}

/// Says that `output` was written, unless it is standard output itself.
pub fn show(
    output: &Path,
    fields: Value,
    read: Read,
    warnings: Vec<String>,
    settings: &Settings,
) -> Result<()> {
    if output == Path::new("-") {
        warnings.iter().for_each(|warning| tell("warning", warning));
        return Ok(());
    }
    let (data, groups, process) = match read {
        Read::Sample(data) => (Some(data), None, None),
        Read::Groups(groups) => (None, Some(groups), None),
        Read::Systems(process) => (None, None, Some(process)),
    };
    let name = output.display().to_string();
    let mut view = View { warnings, ..View::new(fields, Table::new(["output"], [cells![name.as_str()]])) };
    view.text(format!("Wrote {name}."));
    let more = [("data", data), ("groups", groups), ("process", process), ("output", Some(name.into()))];
    view.json.extend(more.map(|(key, value)| (key.into(), value.into())));
    view.show(settings.format(), None)
}
