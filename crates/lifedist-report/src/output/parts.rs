//! The parts of a view that a notebook shows.

use serde_json::Value;

use super::{Cell, View};
use crate::page::fragment;

#[doc(hidden)]
impl View {
    /// One field of the JSON object.
    pub fn field(&self, name: &str) -> Option<Value> {
        self.json.get(name).cloned().or_else(|| self.object().get_mut(name).map(Value::take))
    }

    /// The name and the cells of each column of the main table.
    pub fn columns(&self) -> Vec<(String, Vec<Cell>)> {
        let cells = |k: usize| self.csv.rows.iter().map(|row| row[k].clone()).collect();
        self.csv.columns.iter().enumerate().map(|(k, name)| (name.clone(), cells(k))).collect()
    }

    /// The sentences and tables, as part of a page.
    pub fn html(&self) -> String {
        fragment(&self.blocks)
    }
}
