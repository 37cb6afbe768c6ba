//! One result, shown in any format.

use std::fmt;
use std::io::{BufWriter, Write};
use std::sync::Arc;

use lifedist_input::Remarks;
use serde::{Serialize, Serializer};

use super::{Draft, Object, Pass, Table, escape};

/// How a [`View`] is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Sentences and tables, for a terminal.
    Text,
    /// One object, at full precision.
    Json,
    /// The main table, at full precision.
    Csv,
    /// The text, as Markdown.
    Markdown,
    /// The text, as LaTeX.
    Latex,
}

#[derive(Clone, Debug)]
pub enum Block {
    Text(String),
    Table(Table),
}

/// What a view keeps of a result. Each format is made from it when it is asked for, and then dropped.
pub trait Contents: Send + Sync + 'static {
    /// What a person reads.
    fn blocks(&self) -> Pass<'_, Block>;

    /// The JSON object, without its schema and its warnings.
    fn json(&self) -> Object;

    /// One field of that object, if it can be had without the others.
    fn field(&self, _name: &str) -> Option<serde_json::Value> {
        None
    }

    /// The table that CSV holds.
    fn main_table(&self) -> Table;

    /// Whether the first block is the answer, which nothing may come before.
    fn has_lead(&self) -> bool {
        false
    }

    /// About how many bytes it holds with its remarks, if it is the result for a small group.
    fn bytes(&self) -> usize {
        2000
    }
}

/// A result, for people and for programs. It serialises as its JSON object.
///
/// It keeps the figures and not their print, so each format costs only when it is written.
#[derive(Clone)]
pub struct View {
    pub(super) contents: Arc<dyn Contents>,
    pub(crate) notes: Vec<String>,
    pub(crate) warnings: Vec<String>,
    /// The unit of ages that were worked out from dates.
    unit: Option<&'static str>,
}

impl View {
    pub(crate) fn new(contents: impl Contents, notes: Vec<String>, warnings: Vec<String>) -> Self {
        Self { contents: Arc::new(contents), notes, warnings, unit: None }
    }

    /// The same with the text, the fields and the remarks of `more` after its own.
    pub(crate) fn followed_by(mut self, mut more: Draft) -> Self {
        self.notes.append(&mut more.notes);
        self.warnings.append(&mut more.warnings);
        Self { contents: Arc::new(Followed(self.contents, more)), ..self }
    }

    /// What a person reads.
    pub(crate) fn blocks(&self) -> impl Iterator<Item = Block> {
        let mut blocks = self.contents.blocks();
        let lead = if self.unit.is_some() && self.contents.has_lead() { blocks.next() } else { None };
        lead.into_iter()
            .chain(self.unit.map(|unit| Block::Text(format!("Ages are in {unit}."))))
            .chain(blocks)
    }

    pub(crate) fn bytes(&self) -> usize {
        self.contents.bytes()
    }

    /// The table that CSV holds.
    pub(crate) fn main_table(&self) -> Table {
        self.contents.main_table()
    }

    /// The JSON object, with its schema first and its warnings last.
    pub(crate) fn object(&self) -> Object {
        let mut object = self.contents.json();
        self.unit.into_iter().for_each(|unit| object.insert("unit", unit));
        object.framed(&self.warnings)
    }

    /// Help in reading the result. No format holds these, so show them beside it.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The reasons to be careful with the result. Only JSON holds these, so show them beside the others.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Puts the warnings on how the file was read before its own, since they bear on the result,
    /// and names the unit of ages that were worked out from dates.
    #[must_use]
    pub fn with_warnings_of(mut self, remarks: &Remarks) -> Self {
        self.warnings.splice(0..0, remarks.warnings.iter().cloned());
        self.unit = remarks.unit.or(self.unit);
        self
    }

    /// Writes the result to `out`.
    pub fn write(&self, format: Format, out: impl Write) -> std::io::Result<()> {
        // Long results leave in many small pieces.
        let mut out = BufWriter::new(out);
        match format {
            Format::Csv => self.main_table().write_csv(&mut out)?,
            Format::Json => {
                serde_json::to_writer_pretty(&mut out, &self.object())?;
                writeln!(out)?;
            }
            _ => {
                for (place, block) in self.blocks().enumerate() {
                    out.write_all(if place > 0 { b"\n\n" } else { b"" })?;
                    block.write(format, &mut out)?;
                }
                writeln!(out)?;
            }
        }
        out.flush()
    }
}

impl Block {
    fn write(&self, format: Format, out: &mut impl Write) -> std::io::Result<()> {
        let lines = |text: &str, escape: fn(&str) -> String, between| {
            Vec::from_iter(text.lines().map(escape)).join(between).into_bytes()
        };
        match (self, format) {
            (Self::Text(text), Format::Latex) => out.write_all(&lines(text, escape::latex, "\n\n")),
            (Self::Text(text), Format::Markdown) => out.write_all(&lines(text, escape::markdown, "\n\n")),
            (Self::Text(text), _) => out.write_all(&lines(text, escape::terminal, "\n")),
            (Self::Table(table), Format::Latex) => table.write_latex(out),
            (Self::Table(table), Format::Markdown) => table.write_markdown(out),
            (Self::Table(table), _) => table.write_text(out),
        }
    }
}

/// The main table stays that of the first.
struct Followed(Arc<dyn Contents>, Draft);

impl Contents for Followed {
    fn blocks(&self) -> Pass<'_, Block> {
        Box::new(self.0.blocks().chain(self.1.blocks()))
    }

    fn json(&self) -> Object {
        let (mut object, more) = (self.0.json(), self.1.json());
        object.fields.extend(more.fields);
        object.lists.extend(more.lists);
        object
    }

    fn main_table(&self) -> Table {
        self.0.main_table()
    }

    fn has_lead(&self) -> bool {
        self.0.has_lead()
    }
}

impl Serialize for View {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.object().serialize(serializer)
    }
}

impl fmt::Debug for View {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("View")
            .field("notes", &self.notes)
            .field("warnings", &self.warnings)
            .finish_non_exhaustive()
    }
}
