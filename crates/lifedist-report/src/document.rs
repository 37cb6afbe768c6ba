//! A finished picture or page.

use serde_json::Value;

use crate::output::{Draft, Table, View, cells};
use crate::plot::Figure;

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
    /// What a picture was drawn from.
    pub(crate) figure: Option<Figure>,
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
        self.summary(Some(output.as_ref()))
    }

    /// The same, where there may be no `output`.
    #[doc(hidden)]
    pub fn summary(&self, output: Option<&std::path::Path>) -> View {
        let output = output.map(|output| output.display().to_string());
        let (data, groups, process) = match self.read.clone() {
            Read::Sample(data) => (Some(data), None, None),
            Read::Groups(groups) => (None, Some(groups), None),
            Read::Systems(process) => (None, None, Some(process)),
        };
        let mut view = Draft::new(self.fields.clone(), Table::new(["output"], [cells![output.clone()]]));
        (view.notes, view.warnings) = (self.notes.clone(), self.warnings.clone());
        output.iter().for_each(|output| view.text(format!("Wrote {output}.")));
        let more =
            [("data", data), ("groups", groups), ("process", process), ("output", output.map(Value::from))];
        view.json.fields.extend(more.map(|(key, value)| (key.into(), value.into())));
        view.into()
    }
}
