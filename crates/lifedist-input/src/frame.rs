//! Columns in memory, which are read by the same rules as a file.
//!
//! A frame reaches the reader as bytes, like any other source. They open with a mark, and then each
//! cell is closed by a byte that UTF-8 never uses, so nothing is quoted and no format is guessed.

use std::io::{self, BufRead, BufReader, Read};
use std::sync::Arc;

use lifedist_core::internal::checkpoint;

use crate::error::{Error, Result, within};
use crate::limits;
use crate::reader::Reader;
use crate::record::{Cell, Record, Rows};
use crate::remarks::Remarks;

pub(crate) const MARK: &[u8] = b"\xfcframe";
const ENDS_TEXT: u8 = 0xff;
const ENDS_NUMBER: u8 = 0xfe;
const ENDS_ROW: u8 = 0xfd;

/// The cells of a column.
#[derive(Clone, Debug)]
pub enum Values {
    /// NaN is a missing one.
    Numbers(Vec<f64>),
    /// True and false.
    Flags(Vec<bool>),
    /// An empty one is missing.
    Texts(Vec<String>),
}

/// Named columns. One that is shorter than the others ends in empty cells.
#[derive(Clone, Debug)]
pub struct Frame(pub Vec<(String, Values)>);

impl Values {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Numbers(values) => values.len(),
            Self::Flags(values) => values.len(),
            Self::Texts(values) => values.len(),
        }
    }

    fn write(&self, row: usize, out: &mut Vec<u8>) {
        let mut digits = zmij::Buffer::new();
        let (text, end) = match self {
            Self::Numbers(values) if let Some(value) = values.get(row).filter(|value| !value.is_nan()) => {
                let text = digits.format(*value);
                (text.strip_suffix(".0").unwrap_or(text), ENDS_NUMBER)
            }
            Self::Flags(values) if let Some(&flag) = values.get(row) => {
                (if flag { "True" } else { "False" }, ENDS_TEXT)
            }
            Self::Texts(values) if let Some(text) = values.get(row) => (text.as_str(), ENDS_TEXT),
            _ => ("", ENDS_TEXT),
        };
        out.extend(text.bytes().chain([end]));
    }
}

impl Frame {
    /// The number of rows below the header.
    pub fn rows(&self) -> usize {
        self.0.iter().map(|(_, values)| values.len()).max().unwrap_or(0)
    }

    /// What any method of a [`Reader`] takes in place of a file.
    pub fn bytes(self: Arc<Self>) -> impl Read + Send {
        let mut pending = MARK.to_vec();
        pending.extend(self.0.iter().flat_map(|(name, _)| name.bytes().chain([ENDS_TEXT])).chain([ENDS_ROW]));
        Bytes { rows: 0..self.rows(), frame: self, pending: io::Cursor::new(pending) }
    }
}

/// Writes the rows as they are asked for, so that a large frame is never held as text.
struct Bytes {
    frame: Arc<Frame>,
    rows: std::ops::Range<usize>,
    pending: io::Cursor<Vec<u8>>,
}

impl Read for Bytes {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.pending.fill_buf()?.is_empty() {
            checkpoint();
            self.pending.set_position(0);
            let out = self.pending.get_mut();
            out.clear();
            while out.len() < buffer.len()
                && let Some(row) = self.rows.next()
            {
                self.frame.0.iter().for_each(|(_, values)| values.write(row, out));
                out.push(ENDS_ROW);
            }
        }
        self.pending.read(buffer)
    }
}

/// The rows in the bytes of a frame, numbered as in a file: the header is row 1.
pub(crate) struct FrameRows<R> {
    bytes: BufReader<R>,
    line: Vec<u8>,
    number: usize,
}

impl<R: Read> FrameRows<R> {
    /// `bytes` start after the mark.
    pub fn new(bytes: R, reader: &Reader) -> Result<Self> {
        let has_format = reader.sheet.is_some() || reader.delimiter.is_some() || reader.encoding.is_some();
        if has_format || reader.header.is_some() || reader.skip_rows > 0 {
            return Err(Error::Settings(
                "--sheet, --delimiter, --encoding, --header and --skip-rows are only for a file".into(),
            ));
        }
        Ok(Self { bytes: BufReader::new(bytes), line: Vec::new(), number: 0 })
    }
}

impl<R: Read> Rows for FrameRows<R> {
    fn next(&mut self, record: &mut Record) -> Result<bool> {
        record.blanks_before = 0;
        loop {
            self.line.clear();
            let mut bytes = self.bytes.by_ref().take(limits::LINE_BYTES as u64 + 1);
            if bytes.read_until(ENDS_ROW, &mut self.line).map_err(Error::Read)? == 0 {
                return Ok(false);
            }
            self.number += 1;
            within(self.line.len(), limits::LINE_BYTES, "bytes in a row")?;
            within(self.number, limits::ROWS, "rows")?;
            record.clear();
            record.number = self.number;
            for cell in self.line.split_inclusive(|&byte| byte >= ENDS_NUMBER) {
                if let Some((&end, text)) = cell.split_last().filter(|&(&end, _)| end >= ENDS_NUMBER) {
                    let text = str::from_utf8(text).map_err(|_| Error::row(self.number, "is not text"))?;
                    record.push(Cell { is_stored_number: end == ENDS_NUMBER, ..Cell::text(text) });
                }
            }
            // A gap in a lone column is a lost time, which deserves a warning, and no mere blank line.
            if record.is_blank() && record.len() == 1 && self.number > 1 {
                record.clear();
                record.push(Cell::text("NA"));
            }
            if !record.is_blank() || self.number == 1 {
                return Ok(true);
            }
            record.blanks_before += 1;
        }
    }

    fn remarks(&self) -> Remarks {
        Remarks::default()
    }
}
