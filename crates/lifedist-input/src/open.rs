//! Opens a file, and tells text from a workbook by its first bytes.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use lifedist_core::internal::quoted;

use crate::bundled::DATA_SETS;
use crate::error::{Error, Result};
use crate::frame::{self, FrameRows};
use crate::header::Expected;
use crate::previewed::Source;
use crate::reader::Reader;
use crate::table::Table;
use crate::text::TextRows;

const UNSUPPORTED: &[(&[u8], &str)] = &[
    (b"\xd0\xcf\x11\xe0", "an old .xls workbook, or one with a password"),
    (b"\x1f\x8b", "compressed with gzip"),
    (b"%PDF", "a PDF document"),
    (b"\xff\xfe\0\0", "UTF-32 text"),
    (b"\0\0\xfe\xff", "UTF-32 text"),
];

/// The bytes of the file at `path`, or of the bundled data set that `@name` stands for.
pub fn open(path: impl AsRef<Path>) -> Result<Box<dyn Read + Send>> {
    let name = path.as_ref().to_string_lossy();
    if let Some(name) = name.strip_prefix('@') {
        let set = DATA_SETS.iter().find(|set| set.name == name);
        let unknown = || Error::unknown("bundled data set", name, DATA_SETS.iter().map(|set| set.name));
        return Ok(Box::new(set.ok_or_else(unknown)?.csv.as_bytes()));
    }
    match File::open(&path) {
        Ok(file) => Ok(Box::new(file)),
        Err(cause) => Err(Error::Open { path: format!("{name:?}"), cause }),
    }
}

impl Reader {
    /// Hands `read` the table in `bytes`. A sheet's rows borrow their workbook, so it cannot be returned.
    pub(crate) fn with_table<T>(
        &self,
        bytes: &mut dyn Read,
        expected: Expected,
        read: impl FnOnce(Table) -> Result<T>,
    ) -> Result<T> {
        let mut start = Vec::new();
        bytes.take(512).read_to_end(&mut start).map_err(Error::Read)?;
        if let Some((_, kind)) = UNSUPPORTED.iter().find(|(magic, _)| start.starts_with(magic)) {
            return Err(Error::Unsupported(kind));
        }
        if let Some(rest) = start.strip_prefix(frame::MARK) {
            let rows = FrameRows::new(rest.chain(bytes), self)?;
            return read(Table::new(
                Source::Other(Box::new(rows)),
                None,
                self,
                Expected { header: Some(true), ..expected },
            )?);
        }
        if start.starts_with(b"PK\x03\x04") {
            #[cfg(not(feature = "workbooks"))]
            return Err(Error::Unsupported("a workbook, which needs the feature `workbooks`"));
            #[cfg(feature = "workbooks")]
            return crate::workbook::with_rows(&mut start.as_slice().chain(bytes), self, |rows| {
                read(Table::new(Source::Other(rows), None, self, expected)?)
            });
        }
        if let Some(sheet) = &self.sheet {
            let cause = format!("the file is text, so it has no sheet {}", quoted(sheet));
            return Err(Error::unclear(cause, "leave out --sheet"));
        }
        let rows = TextRows::new(&start, bytes, self, expected)?;
        let delimiter = rows.format.delimiter;
        read(Table::new(Source::Text(Box::new(rows)), Some(delimiter), self, expected)?)
    }
}
