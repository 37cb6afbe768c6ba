//! The groups or systems of a file.

use std::collections::HashMap;

use lifedist_core::internal::quoted;

use crate::error::{Result, within};
use crate::limits;

/// Values by name, in order of first appearance.
pub struct ByName<T> {
    pub entries: Vec<(String, T)>,
    positions: HashMap<String, usize>,
    last: usize,
}

impl<T> ByName<T> {
    pub fn new() -> Self {
        Self { entries: Vec::new(), positions: HashMap::new(), last: 0 }
    }

    pub fn entry(&mut self, name: &str, new: impl FnOnce() -> T) -> Result<&mut T> {
        // Rows of one name usually come together, which saves hashing it.
        if self.entries.get(self.last).is_none_or(|(last, _)| last != name) {
            self.last = self.positions.get(name).copied().unwrap_or(self.entries.len());
        }
        if self.last == self.entries.len() {
            within(self.last + 1, limits::GROUPS, "groups or systems")?;
            self.positions.insert(name.to_owned(), self.last);
            self.entries.push((name.to_owned(), new()));
        }
        Ok(&mut self.entries[self.last].1)
    }

    pub fn note(&self) -> Option<String> {
        near_duplicates(self.entries.iter().map(|(name, _)| name))
    }
}

/// Tells of two names that may be one, typed in two ways.
pub fn near_duplicates<'a>(names: impl IntoIterator<Item = &'a String>) -> Option<String> {
    let mut seen = HashMap::new();
    let (first, second) = names.into_iter().find_map(|name| {
        Some((seen.insert(name.to_lowercase().replace(char::is_whitespace, ""), name)?, name))
    })?;
    Some(format!(
        "{} and {} differ only in case or spacing, and were kept apart",
        quoted(first),
        quoted(second)
    ))
}
