//! JSON whose long lists are written item by item. As a `Value`, a row of a table takes a kilobyte.

use serde::{Serialize, Serializer};
use serde_json::{Map, Value};

use super::{Cell, Items, Table};

pub const SCHEMA: u32 = 1;

/// A list that is made as it is written.
#[derive(Clone, Debug)]
pub enum List {
    Values(Items<Value>),
    Objects(Items<Object>),
    /// One object for each row, with the columns as its fields.
    Rows(Table),
}

/// An object, some of whose fields are such lists.
#[derive(Clone, Debug, Default)]
pub struct Object {
    /// Every field in its order. That of a list only keeps its place.
    pub fields: Map<String, Value>,
    pub lists: Vec<(&'static str, List)>,
}

impl Object {
    /// The fields of the object `json`.
    pub fn new(json: Value) -> Self {
        Self { fields: if let Value::Object(fields) = json { fields } else { Map::new() }, lists: Vec::new() }
    }

    /// Sets a field, which keeps its place if it has one.
    pub fn insert(&mut self, name: &str, value: impl Into<Value>) {
        self.fields.insert(name.into(), value.into());
    }

    pub fn insert_list(&mut self, name: &'static str, list: List) {
        self.insert(name, Value::Null);
        self.lists.push((name, list));
    }

    /// The object of a whole result, with its schema first and its warnings last.
    pub fn framed(mut self, warnings: &[String]) -> Self {
        self.fields.shift_insert(0, "schema".into(), SCHEMA.into());
        self.insert("warnings", warnings);
        self
    }
}

impl Serialize for Object {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeMap;
        let mut map = serializer.serialize_map(Some(self.fields.len()))?;
        for (name, value) in &self.fields {
            match self.lists.iter().find(|(own, _)| own == name) {
                Some((_, list)) => map.serialize_entry(name, list)?,
                None => map.serialize_entry(name, value)?,
            }
        }
        map.end()
    }
}

impl Serialize for List {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Values(values) => serializer.collect_seq(values.iter()),
            Self::Objects(objects) => serializer.collect_seq(objects.iter()),
            Self::Rows(table) => {
                serializer.collect_seq(table.rows.iter().map(|row| Row(&table.columns, row)))
            }
        }
    }
}

struct Row<'a>(&'a [String], Vec<Cell>);

impl Serialize for Row<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().zip(self.1.iter().map(Cell::json)))
    }
}
