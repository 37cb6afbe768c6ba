//! The rows of a text file.

mod comments;
mod delimiter;
mod lines;
mod pieces;
mod split;

use std::collections::VecDeque;
use std::io::Read;
use std::sync::Arc;

use self::comments::{NamedRows, Verdict, comment, starts_with_hash_number};
use self::lines::Lines;
pub use self::pieces::Piece;
use self::pieces::Pieces;
use self::split::Splitter;
use crate::error::{Error, Result};
use crate::header::Expected;
use crate::limits;
use crate::number::is_number;
use crate::reader::{Delimiter, Reader};
use crate::record::{Record, Rows, head_has_room};
use crate::remarks::Remarks;

/// What the first lines showed of how the text is written.
#[derive(Clone)]
pub struct Format {
    pub delimiter: Delimiter,
    /// Units are numbered `#1`, `#2`, so such a line is no comment.
    has_hash_numbers: bool,
    named_rows: Option<Arc<NamedRows>>,
}

/// The first row of each kind that could have been read in another way.
#[derive(Clone, Copy, Default)]
pub struct Doubts {
    named_row: Option<usize>,
    comment: Option<usize>,
    quote: Option<usize>,
}

pub struct TextRows<'a> {
    lines: Lines<'a>,
    splitter: Splitter,
    pub format: Format,
    doubts: Doubts,
}

/// What [`TextRows`] offers to those who read its pieces apart, without the lifetime of its bytes.
pub trait InPieces: Rows {
    fn format(&self) -> &Format;
    fn doubts(&self) -> Doubts;
    fn last_line(&self) -> usize;
    /// Up to `count` further pieces, whose rows are still to come.
    fn read_ahead(&mut self, count: usize) -> Vec<Arc<Piece>>;
    /// From the end of a piece, passes over the next one, whose rows raised these `doubts`.
    fn pass_over_piece(&mut self, doubts: Doubts);
}

impl<'a> TextRows<'a> {
    /// `start` has been read from `bytes` already.
    pub fn new(start: &[u8], bytes: &'a mut dyn Read, reader: &Reader, expected: Expected) -> Result<Self> {
        let mut lines = Lines::new(Pieces::new(start, bytes, reader.encoding.map(|encoding| encoding.0)));
        while lines.number() < reader.skip_rows && lines.advance()? {}

        let (mut head, mut rows, mut size) = (VecDeque::new(), 0, 0);
        lines.look_ahead(|line| {
            rows += usize::from(!line.is_empty() && comment(line, true).is_none());
            size += line.len() + size_of::<String>();
            head.push_back(line.to_owned());
            head_has_room(rows, size)
        })?;
        if rows == 0 && !head_has_room(rows, size) {
            let cause = format!("the file starts with over {} comments or blank rows", head.len() - 1);
            return Err(Error::unclear(cause, "pass over them with --skip-rows"));
        }
        let declared = head.front().and_then(|first| declared_delimiter(first));
        if declared.is_some() {
            head.pop_front();
            lines.advance()?;
        }

        let hashed = head.iter().filter(|line| starts_with_hash_number(line)).count();
        let has_hash_numbers =
            2 * hashed > rows && !head.iter().any(|line| line.starts_with(|c: char| c.is_ascii_digit()));
        let content = content(&head, lines.number() + 1, has_hash_numbers);
        let content: Vec<_> = content.iter().map(|(number, line)| (*number, line.as_str())).collect();
        let delimiter = match reader.delimiter.or(declared) {
            Some(delimiter) => delimiter,
            None => delimiter::detect(&content, reader.decimal, expected)?,
        };
        let named_rows = NamedRows::new(&content, delimiter).map(Arc::new);
        Ok(Self::of_lines(lines, Format { delimiter, has_hash_numbers, named_rows }))
    }

    /// The rows of one piece of a text with this `format`.
    pub fn of_piece(piece: Arc<Piece>, format: &Format) -> Self {
        Self::of_lines(Lines::of_piece(piece), format.clone())
    }

    fn of_lines(lines: Lines<'a>, format: Format) -> Self {
        Self { lines, splitter: Splitter::new(format.delimiter), format, doubts: Doubts::default() }
    }

    /// Reads on to the closing quote. A stray quote must not swallow the rows after it.
    fn finish_quoted(&mut self, record: &mut Record) -> Result<()> {
        let row = record.number;
        let unclosed = || Error::row(row, "opens a quote that it does not close; close or remove it");
        loop {
            if record.bytes() + self.splitter.open_bytes() > limits::LINE_BYTES || !self.lines.advance()? {
                return Err(unclosed());
            }
            if self.splitter.resume(self.lines.line(), record) {
                break;
            }
        }
        let delimiter = char::from(self.format.delimiter.byte());
        let has_number = |line: &str| line.split(delimiter).any(|cell| is_number(cell.trim()));
        let further_lines = || record.texts().flat_map(|text| text.lines().skip(1));
        // A quote that truly closes a cell is followed by a delimiter, or by nothing.
        let undoubled = self.lines.line().replace("\"\"", "");
        let after = undoubled
            .split_once('"')
            .map_or("", |(_, after)| after.trim_start_matches(|c| c == ' ' && c != delimiter));
        if !after.is_empty() && !after.starts_with(delimiter) {
            let is_row =
                |line: &str| line.split(delimiter).count() >= record.len().min(3) && has_number(line);
            return if further_lines().any(is_row) { Err(unclosed()) } else { Ok(()) };
        }
        let is_like_this_row = |line: &str| {
            let mut cells = line.split(delimiter).zip(record.texts().take_while(|text| !text.contains('\n')));
            line.split(delimiter).count() == record.len()
                && has_number(line)
                && cells.all(|(cell, own)| is_number(cell.trim()) == is_number(own))
        };
        if further_lines().any(is_like_this_row) {
            self.doubts.quote.get_or_insert(row);
        }
        Ok(())
    }
}

impl Rows for TextRows<'_> {
    fn next(&mut self, record: &mut Record) -> Result<bool> {
        record.blanks_before = 0;
        while self.lines.advance()? {
            let line = self.lines.line();
            record.number = self.lines.number();
            if let Some(text) = comment(line, self.format.has_hash_numbers) {
                self.splitter.start(text, record);
                let verdict =
                    self.format.named_rows.as_ref().map_or(Verdict::Comment, |rows| rows.judge(line, record));
                if verdict == Verdict::Doubtful {
                    self.doubts.comment.get_or_insert(record.number);
                }
                if verdict != Verdict::Row {
                    record.is_comment = true;
                    return Ok(true);
                }
                self.doubts.named_row.get_or_insert(record.number);
            }
            if !self.splitter.start(line, record) {
                self.finish_quoted(record)?;
            }
            if !record.is_blank() {
                return Ok(true);
            }
            record.blanks_before += 1;
        }
        Ok(false)
    }

    fn remarks(&self) -> Remarks {
        let fallback = self.lines.first_fallback().map(|row| {
            format!("row {row} is not UTF-8 and was read as Windows-1252; --encoding names another code page")
        });
        let named = self.doubts.named_row.map(|row| {
            format!("rows that start with # and a number, and have the cells of the table, were read as data (the first is row {row})")
        });
        let comment = self.doubts.comment.map(|row| {
            format!("row {row} was skipped as a comment, but has the cells of the table; if it is data, put its first cell in quotes")
        });
        let quote = self.doubts.quote.map(|row| {
            format!("a quoted cell in row {row} runs over lines that look like rows; if they are rows, remove its quotes")
        });
        let mut remarks = Remarks::of_notes(fallback.into_iter().chain(named).collect());
        remarks.warnings.extend(comment.into_iter().chain(quote));
        remarks
    }
}

impl InPieces for TextRows<'_> {
    fn format(&self) -> &Format {
        &self.format
    }

    fn doubts(&self) -> Doubts {
        self.doubts
    }

    fn last_line(&self) -> usize {
        self.lines.number()
    }

    fn read_ahead(&mut self, count: usize) -> Vec<Arc<Piece>> {
        self.lines.read_ahead(count)
    }

    fn pass_over_piece(&mut self, later: Doubts) {
        self.lines.pass_over_piece();
        let Doubts { named_row, comment, quote } = self.doubts;
        self.doubts = Doubts {
            named_row: named_row.or(later.named_row),
            comment: comment.or(later.comment),
            quote: quote.or(later.quote),
        };
    }
}

/// The line `sep=;`, by which a file tells Excel its delimiter.
fn declared_delimiter(line: &str) -> Option<Delimiter> {
    let mark = line.trim_matches('"').strip_prefix("sep=")?;
    let all = [Delimiter::Comma, Delimiter::Semicolon, Delimiter::Tab, Delimiter::Pipe, Delimiter::Space];
    all.into_iter().find(|delimiter| mark.as_bytes().first() == Some(&delimiter.byte()))
}

/// Whether a quoted cell is still open at the end of `line`, whatever the delimiter.
fn leaves_quote_open(line: &str) -> bool {
    let starts_cell = |(at, _): (usize, &str)| at == 0 || line[..at].ends_with([',', ';', '\t', '|', ' ']);
    has_odd_quotes(line) && line.match_indices('"').any(starts_cell)
}

fn has_odd_quotes(line: &str) -> bool {
    line.bytes().filter(|&byte| byte == b'"').count() % 2 == 1
}

/// The numbered rows of `head` that are neither blank nor comments. One whose quoted cell runs over
/// several lines is joined, so that the text in the cell has no say in the delimiter.
fn content(head: &VecDeque<String>, first: usize, has_hash_numbers: bool) -> Vec<(usize, String)> {
    let (mut rows, mut at) = (Vec::new(), 0);
    while let Some(line) = head.get(at) {
        let mut further = 0;
        if !line.trim().is_empty() && comment(line, has_hash_numbers).is_none() {
            let closing = || head.range(at + 1..).position(|line| has_odd_quotes(line));
            further = leaves_quote_open(line).then(closing).flatten().map_or(0, |place| place + 1);
            rows.push((
                first + at,
                Vec::from_iter(head.range(at..=at + further).map(String::as_str)).join(" "),
            ));
        }
        at += 1 + further;
    }
    rows
}
