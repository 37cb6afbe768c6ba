//! A result that is put together in all its formats at once.

use serde_json::Value;

use super::{Block, Contents, Object, Pass, Table, View};

/// Only its sentences and short lists are held: tables and [`List`](super::List)s may be of any length.
#[derive(Clone, Debug, Default)]
pub struct Draft {
    /// What a person reads.
    pub blocks: Vec<Block>,
    pub json: Object,
    pub csv: Table,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
    /// Whether the first block is the answer, which nothing may come before.
    has_lead: bool,
}

impl Draft {
    /// A draft with the fields of the object `json`.
    pub fn new(json: Value, csv: Table) -> Self {
        Self { json: Object::new(json), csv, ..Self::default() }
    }

    pub fn text(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Text(text.into()));
    }

    /// Opens with this `answer`.
    pub fn lead(&mut self, answer: impl Into<String>) {
        self.blocks.insert(0, Block::Text(answer.into()));
        self.has_lead = true;
    }

    /// Adds a table, unless it has no row.
    pub fn table(&mut self, table: Table) {
        self.blocks.extend((!table.rows.is_empty()).then_some(Block::Table(table)));
    }
}

impl Contents for Draft {
    fn blocks(&self) -> Pass<'_, Block> {
        Box::new(self.blocks.iter().cloned())
    }

    fn json(&self) -> Object {
        self.json.clone()
    }

    fn main_table(&self) -> Table {
        self.csv.clone()
    }

    fn has_lead(&self) -> bool {
        self.has_lead
    }
}

impl From<Draft> for View {
    fn from(mut draft: Draft) -> Self {
        let (notes, warnings) = (std::mem::take(&mut draft.notes), std::mem::take(&mut draft.warnings));
        Self::new(draft, notes, warnings)
    }
}
