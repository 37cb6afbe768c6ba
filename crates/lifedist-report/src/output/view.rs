//! One result, shown in any format.

use std::io::Write;

use lifedist_input::Remarks;
use serde::{Serialize, Serializer};
use serde_json::{Map, Value};

use super::escape;
use super::table::Table;

pub const SCHEMA: u32 = 1;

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

/// A result, for people and for programs. It serialises as its JSON object.
#[derive(Clone, Debug)]
pub struct View {
    /// What a person reads.
    pub(crate) blocks: Vec<Block>,
    /// The fields of the JSON object.
    pub(crate) json: Map<String, Value>,
    pub(crate) csv: Table,
    pub(crate) notes: Vec<String>,
    pub(crate) warnings: Vec<String>,
    /// Whether the first block is the answer, which nothing may come before.
    pub(crate) has_lead: bool,
}

impl View {
    /// A view with the fields of the object `json`.
    pub(crate) fn new(json: Value, csv: Table) -> Self {
        let json = if let Value::Object(fields) = json { fields } else { Map::new() };
        Self { blocks: Vec::new(), json, csv, notes: Vec::new(), warnings: Vec::new(), has_lead: false }
    }

    pub(crate) fn empty() -> Self {
        Self::new(Value::Null, Table::default())
    }

    pub(crate) fn text(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Text(text.into()));
    }

    /// Opens with this `answer`.
    pub(crate) fn lead(&mut self, answer: impl Into<String>) {
        self.blocks.insert(0, Block::Text(answer.into()));
        self.has_lead = true;
    }

    /// Adds a table, unless it has no row.
    pub(crate) fn table(&mut self, table: Table) {
        self.blocks.extend((!table.rows.is_empty()).then_some(Block::Table(table)));
    }

    /// The JSON object, with its schema first and its warnings last.
    pub(crate) fn object(&self) -> Value {
        let mut fields = Map::from_iter([("schema".to_owned(), SCHEMA.into())]);
        fields.extend(self.json.clone());
        fields.insert("warnings".into(), self.warnings.clone().into());
        Value::Object(fields)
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
        if let Some(unit) = remarks.unit {
            self.json.insert("unit".into(), unit.into());
            self.blocks.insert(self.has_lead.into(), Block::Text(format!("Ages are in {unit}.")));
        }
        self
    }

    /// Writes the result to `out`.
    pub fn write(&self, format: Format, mut out: impl Write) -> std::io::Result<()> {
        if format == Format::Json {
            serde_json::to_writer_pretty(&mut out, &self.object())?;
            return writeln!(out);
        }
        if format == Format::Csv {
            return out.write_all(&self.csv.csv()?);
        }
        let render = |block: &Block| match (block, format) {
            (Block::Text(text), Format::Latex) => {
                text.lines().map(escape::latex).collect::<Vec<_>>().join("\n\n")
            }
            (Block::Text(text), Format::Markdown) => {
                text.lines().map(escape::markdown).collect::<Vec<_>>().join("\n\n")
            }
            (Block::Text(text), _) => text.lines().map(escape::terminal).collect::<Vec<_>>().join("\n"),
            (Block::Table(table), Format::Latex) => table.latex(),
            (Block::Table(table), Format::Markdown) => table.markdown(),
            (Block::Table(table), _) => table.text(),
        };
        writeln!(out, "{}", self.blocks.iter().map(render).collect::<Vec<_>>().join("\n\n"))
    }
}

impl Serialize for View {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.object().serialize(serializer)
    }
}
