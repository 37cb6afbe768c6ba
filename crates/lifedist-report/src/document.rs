//! A finished picture or page.

use serde_json::Value;

use crate::draw::{self, Figure, svg};
use crate::error::Result;
use crate::output::{Draft, Table, View, cells};

/// The width of a plot that stands alone, in pixels.
pub const PLOT_WIDTH: f64 = 640.0;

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

    /// The HTML of a page, or the SVG of a plot even if that has become a PNG.
    #[doc(hidden)]
    pub fn as_text(&self) -> Result<String> {
        self.figure
            .as_ref()
            .map_or_else(|| Ok(String::from_utf8_lossy(&self.bytes).into()), |figure| svg(figure, PLOT_WIDTH))
    }

    /// What a plot shows, for a program that draws it itself. It is null for a page.
    #[doc(hidden)]
    pub fn points(&self) -> serde_json::Value {
        self.figure.as_ref().map(draw::points).into()
    }
}

#[cfg(feature = "png")]
impl Document {
    /// The PNG of the text of a plot, and a warning if the fonts lack some of its characters.
    #[doc(hidden)]
    pub fn png_of(svg: &str) -> Result<(Vec<u8>, Option<String>)> {
        draw::png(svg)
    }

    /// The same plot as a PNG, 1920 pixels wide, in the fonts of the system.
    pub fn into_png(mut self) -> Result<Self> {
        if self.fields["format"] != "svg" {
            return Err(crate::Error::settings("only an SVG plot can become a PNG"));
        }
        let (bytes, lost_text) = draw::png(&String::from_utf8_lossy(&self.bytes))?;
        (self.bytes, self.fields["format"]) = (bytes, "png".into());
        self.warnings.extend(lost_text);
        Ok(self)
    }
}
