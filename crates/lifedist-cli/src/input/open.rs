//! Opens a source, and tells text from a workbook by its first bytes.

use std::fs::File;
use std::io::Read;

use super::bundled::DATA_SETS;
use super::error::{InputError, Result, quoted};
use super::header::Expected;
use super::table::Table;
use super::text::TextRows;
use super::{Source, workbook};

const UNSUPPORTED: &[(&[u8], &str)] = &[
    (b"\xd0\xcf\x11\xe0", "an old .xls workbook, or one with a password"),
    (b"\x1f\x8b", "compressed with gzip"),
    (b"%PDF", "a PDF document"),
    (b"\xff\xfe\0\0", "UTF-32 text"),
    (b"\0\0\xfe\xff", "UTF-32 text"),
];

impl Source {
    pub(super) fn open(&self) -> Result<Box<dyn Read>> {
        let path = self.file.to_string_lossy();
        if path == "-" {
            return Ok(Box::new(std::io::stdin().lock()));
        }
        if let Some(name) = path.strip_prefix('@') {
            let set = DATA_SETS.iter().find(|set| set.name == name);
            let unknown =
                || InputError::unknown("bundled data set", name, DATA_SETS.iter().map(|set| set.name));
            return Ok(Box::new(set.ok_or_else(unknown)?.csv.as_bytes()));
        }
        match File::open(&self.file) {
            Ok(file) => Ok(Box::new(file)),
            Err(cause) => Err(InputError::Open { path: format!("{path:?}"), cause }),
        }
    }

    /// Hands `read` the table in `bytes`. A sheet's rows borrow their workbook, so it cannot be returned.
    pub(super) fn with_table<T>(
        &self,
        bytes: &mut dyn Read,
        expected: Expected,
        read: impl FnOnce(Table) -> Result<T>,
    ) -> Result<T> {
        let mut start = Vec::new();
        bytes.take(512).read_to_end(&mut start).map_err(InputError::Read)?;
        if let Some((_, kind)) = UNSUPPORTED.iter().find(|(magic, _)| start.starts_with(magic)) {
            return Err(InputError::Unsupported(kind));
        }
        if start.starts_with(b"PK\x03\x04") {
            let bytes = &mut start.as_slice().chain(bytes);
            return workbook::with_rows(bytes, self, |rows| read(Table::new(rows, None, self, expected)?));
        }
        if let Some(sheet) = &self.sheet {
            let cause = format!("the file is text, so it has no sheet {}", quoted(sheet));
            return Err(InputError::unclear(cause, "leave out --sheet"));
        }
        let rows = TextRows::new(&start, bytes, self, expected)?;
        let delimiter = rows.delimiter;
        read(Table::new(Box::new(rows), Some(delimiter), self, expected)?)
    }
}
