//! Looks at the header of a file whose kind of data is not yet known.

use std::io::{Cursor, Read};

use super::Source;
use super::error::Result;
use super::header::Expected;
use super::names::{self, Role};

/// What a header says of repairable systems.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Systems {
    /// This column is called `system`.
    Named(String),
    /// This column has a name such as `machine`, and its values repeat.
    Possible(String),
    /// No column suggests them.
    Absent,
}

/// Keeps what it reads, since a pipe cannot be read twice.
struct Recorder {
    source: Box<dyn Read>,
    seen: Vec<u8>,
}

impl Read for Recorder {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let length = self.source.read(buffer)?;
        self.seen.extend_from_slice(&buffer[..length]);
        Ok(length)
    }
}

impl Source {
    /// What the header says, and all the bytes of the file for the reader that is then chosen.
    pub(crate) fn peek(&self) -> Result<(Systems, impl Read + use<>)> {
        let mut recorder = Recorder { source: self.open()?, seen: Vec::new() };
        let expected = Expected { header: self.header, columns: &[], may_be_ragged: false };
        let systems = self.with_table(&mut recorder, expected, |table| {
            let candidates = || table.columns.iter().filter(|column| column.is(Role::System));
            let named = candidates().find(|column| names::has_word(&column.name, "system systemid systeme"));
            let repeating =
                candidates().find(|column| (2..column.profile.filled).contains(&column.profile.distinct));
            Ok(match (named, repeating) {
                (Some(column), _) => Systems::Named(column.to_string()),
                (_, Some(column)) => Systems::Possible(column.to_string()),
                _ => Systems::Absent,
            })
        });
        // The reader meets any fault again, and knows the flags that may settle it.
        Ok((systems.unwrap_or(Systems::Absent), Cursor::new(recorder.seen).chain(recorder.source)))
    }
}
