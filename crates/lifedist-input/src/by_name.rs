//! The groups or systems of a file.

use std::collections::HashMap;

use lifedist_core::internal::quoted;
use unicode_normalization::UnicodeNormalization;

use crate::error::{Result, within};
use crate::limits;
use crate::room::Room;

/// Values by name, in order of first appearance.
pub struct ByName<T> {
    pub entries: Vec<(String, T)>,
    positions: HashMap<String, usize>,
    last: usize,
    room: Room,
}

impl<T> ByName<T> {
    pub fn new() -> Self {
        Self {
            entries: Vec::new(),
            positions: HashMap::new(),
            last: 0,
            room: Room::new("groups or systems", 1200.0),
        }
    }

    pub fn entry(&mut self, name: &str, new: impl FnOnce() -> T) -> Result<&mut T> {
        // Rows of one name usually come together, which saves hashing it.
        if self.entries.get(self.last).is_none_or(|(last, _)| last != name) {
            self.last = self.positions.get(name).copied().unwrap_or(self.entries.len());
        }
        if self.last == self.entries.len() {
            within(self.last + 1, limits::GROUPS, "groups or systems")?;
            self.room.add(1)?;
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
    let plain = |name: &str| name.to_lowercase().replace(char::is_whitespace, "");
    // Signs such as + and - are kept, since they tell grades apart.
    let look =
        |name: &str| plain(&name.nfkc().collect::<String>()).trim_end_matches(['.', ',', ';']).to_owned();
    let mut seen = HashMap::new();
    let (first, second) = names.into_iter().find_map(|name| Some((seen.insert(look(name), name)?, name)))?;
    let difference = if plain(first) == plain(second) {
        "case or spacing"
    } else {
        "a closing mark or the coding of a letter"
    };
    Some(format!("{} and {} differ only in {difference}, and were kept apart", quoted(first), quoted(second)))
}

#[cfg(test)]
mod tests {
    use super::near_duplicates;

    #[test]
    fn names_that_look_alike_are_doubted() {
        let doubts = |a: &str, b: &str| near_duplicates(&[a.to_owned(), b.to_owned()]).is_some();
        assert!(doubts("Lot A", "lota") && doubts("control", "control."));
        assert!(doubts("caf\u{e9}", "cafe\u{301}") && doubts("ab", "\u{ff41}\u{ff42}"));
        assert!(!doubts("A+", "A-") && !doubts("1.1", "11"));
    }
}
