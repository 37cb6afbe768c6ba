//! One row of cells, and the streams that yield them.

use std::ops::Range;

use crate::error::Result;
use crate::limits;
use crate::remarks::Remarks;

/// A row that is not blank. Its buffers are reused from row to row.
#[derive(Clone, Debug, Default)]
pub struct Record {
    /// As an editor or a spreadsheet shows it.
    pub number: usize,
    pub blanks_before: usize,
    pub is_comment: bool,
    text: String,
    spans: Vec<Span>,
    /// The bytes of the text that lie in cells.
    cell_bytes: usize,
}

#[derive(Clone, Copy, Debug)]
struct Span {
    start: usize,
    end: usize,
    is_stored_number: bool,
}

/// The trimmed text of a cell.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cell<'a> {
    pub text: &'a str,
    /// A workbook held it as a number, so the decimal mark of the file does not apply.
    pub is_stored_number: bool,
}

impl<'a> Cell<'a> {
    #[inline]
    pub fn text(text: &'a str) -> Self {
        let text = if is_trimmed(text.as_bytes()) { text } else { text.trim_matches(is_invisible) };
        Self { text, is_stored_number: false }
    }
}

/// Whether there is plainly nothing to trim.
#[inline]
fn is_trimmed(text: &[u8]) -> bool {
    text.first().is_none_or(u8::is_ascii_graphic) && text.last().is_none_or(u8::is_ascii_graphic)
}

/// Spaces, zero-width marks, and the Ctrl-Z with which DOS programs end a file.
fn is_invisible(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{1a}')
}

impl Record {
    #[inline]
    pub fn clear(&mut self) {
        self.text.clear();
        self.spans.clear();
        self.cell_bytes = 0;
        self.is_comment = false;
    }

    #[inline]
    pub fn push(&mut self, cell: Cell) {
        let start = self.text.len();
        self.text.push_str(cell.text);
        self.cell_bytes += cell.text.len();
        self.spans.push(Span { start, end: self.text.len(), is_stored_number: cell.is_stored_number });
    }

    /// Starts a row whose cells are parts of `line`, which is faster to copy whole.
    #[inline]
    pub fn set_line(&mut self, line: &str) {
        self.clear();
        self.text.push_str(line);
    }

    /// Adds this part of the line as a cell.
    #[inline]
    pub fn push_part(&mut self, Range { mut start, mut end }: Range<usize>) {
        if !is_trimmed(&self.text.as_bytes()[start..end]) {
            start = end - self.text[start..end].trim_start_matches(is_invisible).len();
            end = start + self.text[start..end].trim_end_matches(is_invisible).len();
        }
        self.cell_bytes += end - start;
        self.spans.push(Span { start, end, is_stored_number: false });
    }

    /// A cell past the end of the row is empty.
    #[inline]
    pub fn cell(&self, index: usize) -> Cell<'_> {
        self.spans.get(index).map_or_else(Cell::default, |span| Cell {
            text: &self.text[span.start..span.end],
            is_stored_number: span.is_stored_number,
        })
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> + Clone {
        self.spans.iter().map(|span| &self.text[span.start..span.end])
    }

    /// The cells that are not empty.
    pub fn filled(&self) -> impl Iterator<Item = &str> + Clone {
        self.texts().filter(|text| !text.is_empty())
    }

    pub fn len(&self) -> usize {
        self.spans.len()
    }

    /// The number of cells up to the last filled one.
    pub fn width(&self) -> usize {
        self.spans.iter().rposition(|span| span.start < span.end).map_or(0, |last| last + 1)
    }

    pub fn is_blank(&self) -> bool {
        self.cell_bytes == 0
    }

    pub fn bytes(&self) -> usize {
        self.text.len().max(self.cell_bytes + self.spans.len())
    }
}

/// A stream of rows.
pub trait Rows {
    /// Overwrites `record` with the next row, if there is one.
    fn next(&mut self, record: &mut Record) -> Result<bool>;

    /// What was assumed in order to read the rows so far.
    fn remarks(&self) -> Remarks;
}

pub fn head_has_room(rows: usize, bytes: usize) -> bool {
    rows < limits::HEAD_ROWS && bytes < limits::HEAD_BYTES
}
