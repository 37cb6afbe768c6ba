//! The result of a command that writes a picture or a page.

use std::path::Path;

use serde_json::Value;

use crate::failure::Result;
use crate::flags::Settings;
use crate::output::{Table, View, cells, refuse_overwriting, tell};

/// Refuses an `output` that would destroy the input, or leave no room for the format asked for.
pub fn check(input: &Path, output: &Path, settings: &Settings) -> Result<()> {
    if output == Path::new("-") {
        settings.allow_only(&[], "-o - fills standard output; name a file to get another format too")?;
    }
    refuse_overwriting(input, output)
}

/// Says that `output` was written, unless it is standard output itself.
pub fn show(output: &Path, fields: Value, warnings: Vec<String>, settings: &Settings) -> Result<()> {
    warnings.iter().for_each(|warning| tell("warning", warning));
    if output == Path::new("-") {
        return Ok(());
    }
    let name = output.display().to_string();
    let mut view = View::new(fields, Table::new(["output"], [cells![name.as_str()]]));
    view.text(format!("Wrote {name}."));
    view.json.extend([("output".into(), name.into()), ("warnings".into(), warnings.into())]);
    view.show(settings.format(), None)
}
