//! A finished picture or page.

use serde_json::Value;

use crate::output::{Draft, Table, View, cells};

/// The counts of what was read. Each kind has a field of its own, so that no field changes its type.
#[derive(Clone, Debug)]
pub enum Read {
    Sample(Value),
    Groups(Value),
    Systems(Value),
}

/// A picture or a page, ready to be written to a file.
#[derive(Clone, Debug)]
pub struct Document {
    pub(crate) bytes: Vec<u8>,
    /// The JSON fields that describe it.
    pub(crate) fields: Value,
    pub(crate) read: Read,
    pub(crate) notes: Vec<String>,
    pub(crate) warnings: Vec<String>,
}

impl Document {
    /// The SVG, PNG or HTML.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Help in reading it.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The reasons to be careful with it, which it also shows itself.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// What it holds and what was read, for once it has been written under the name `output`.
    pub fn view(&self, output: &str) -> View {
        let (data, groups, process) = match self.read.clone() {
            Read::Sample(data) => (Some(data), None, None),
            Read::Groups(groups) => (None, Some(groups), None),
            Read::Systems(process) => (None, None, Some(process)),
        };
        let mut view = Draft::new(self.fields.clone(), Table::new(["output"], [cells![output]]));
        (view.notes, view.warnings) = (self.notes.clone(), self.warnings.clone());
        view.text(format!("Wrote {output}."));
        let more =
            [("data", data), ("groups", groups), ("process", process), ("output", Some(output.into()))];
        view.json.fields.extend(more.map(|(key, value)| (key.into(), value.into())));
        view.into()
    }
}
