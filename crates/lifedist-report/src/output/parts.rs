//! The parts of a view that a notebook shows.

use serde_json::Value;

use super::{Cell, View};

#[doc(hidden)]
impl View {
    /// One field of the JSON object.
    pub fn field(&self, name: &str) -> Option<Value> {
        self.contents.field(name).or_else(|| {
            let mut object = self.object();
            match object.lists.iter().find(|(own, _)| *own == name) {
                Some((_, list)) => serde_json::to_value(list).ok(),
                None => object.fields.swap_remove(name),
            }
        })
    }

    /// The names of those fields.
    pub fn field_names(&self) -> Vec<String> {
        self.object().fields.into_iter().map(|(name, _)| name).collect()
    }

    /// The name and the cells of each column of the main table.
    pub fn columns(&self) -> Vec<(String, Vec<Cell>)> {
        let table = self.main_table();
        let mut columns = Vec::from_iter(table.columns.iter().map(|name| (name.clone(), Vec::new())));
        for row in table.rows.iter() {
            columns.iter_mut().zip(row).for_each(|((_, cells), cell)| cells.push(cell));
        }
        columns
    }
}
