//! The result of a command that writes a picture or a page.

use std::path::Path;

use serde_json::Value;

use crate::failure::Result;
use crate::flags::Settings;
use crate::output::{Table, View, cells, tell};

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
