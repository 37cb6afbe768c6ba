//! One result, shown in any format.

pub mod escape;
mod file;
mod number;
mod table;

use std::io::{BufWriter, Write};
use std::path::Path;

use serde_json::{Map, Value};

pub use file::refuse_overwriting;
pub use number::{life_name, percent, plural, rounded};
pub(crate) use table::cells;
pub use table::{Cell, Table};

use crate::failure::Result;

pub const SCHEMA: u32 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Text,
    Json,
    Csv,
    Markdown,
    Latex,
}

#[derive(Clone, Debug)]
pub enum Block {
    Text(String),
    Table(Table),
}

/// The result of a command, for people and for programs.
#[derive(Clone, Debug, Default)]
pub struct View {
    /// What a person reads.
    pub blocks: Vec<Block>,
    /// The fields of the JSON object.
    pub json: Map<String, Value>,
    pub csv: Table,
    /// For standard error.
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

impl View {
    /// A view with the fields of the object `json`.
    pub fn new(json: Value, csv: Table) -> Self {
        Self {
            json: if let Value::Object(fields) = json { fields } else { Map::new() },
            csv,
            ..Self::default()
        }
    }

    pub fn text(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Text(text.into()));
    }

    /// Adds a table, unless it has no row.
    pub fn table(&mut self, table: Table) {
        self.blocks.extend((!table.rows.is_empty()).then_some(Block::Table(table)));
    }

    /// The JSON object, with its schema first and its warnings last.
    pub fn object(&self) -> Value {
        let mut fields = Map::from_iter([("schema".to_owned(), SCHEMA.into())]);
        fields.extend(self.json.clone());
        fields.insert("warnings".into(), self.warnings.clone().into());
        Value::Object(fields)
    }

    /// Writes the result to `file` or standard output, and the rest to standard error.
    pub fn show(&self, format: Format, file: Option<&Path>) -> Result<()> {
        tell_notes(&self.notes);
        self.warnings.iter().for_each(|warning| tell("warning", warning));
        write_to(file, |out| self.write(format, out))
    }

    fn write(&self, format: Format, out: &mut dyn Write) -> std::io::Result<()> {
        if format == Format::Json {
            serde_json::to_writer_pretty(&mut *out, &self.object())?;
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

/// Writes to `file`, whole or not at all, or else to standard output.
pub fn write_to(
    file: Option<&Path>,
    write: impl FnOnce(&mut dyn Write) -> std::io::Result<()>,
) -> Result<()> {
    if let Some(file) = file.filter(|file| *file != Path::new("-")) {
        return file::write_whole(file, write);
    }
    let mut out = BufWriter::new(std::io::stdout().lock());
    write(&mut out)?;
    Ok(out.flush()?)
}

pub fn tell_notes(notes: &[String]) {
    notes.iter().for_each(|note| tell("note", note));
}

/// Writes a line to standard error. If that is closed there is nobody left to tell.
pub fn tell(kind: &str, message: &str) {
    let _ = writeln!(std::io::stderr(), "{kind}: {}", escape::terminal(message));
}
