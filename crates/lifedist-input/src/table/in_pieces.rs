//! A piece of a text as a table of its own, and what the whole table learns from it.
//!
//! How a row is read can depend on those above it, which may show the decimal mark or begin a footer.
//! A piece is read as if the rows between it and the current one changed none of that, and its
//! reading is taken over only if that proves true.

use std::collections::VecDeque;
use std::sync::Arc;

use super::Table;
use crate::limits;
use crate::number::Numbers;
use crate::previewed::{Previewed, Source};
use crate::reader::Delimiter;
use crate::record::Record;
use crate::room::Room;
use crate::skipped::Skipped;
use crate::text::{Doubts, Format, Piece, TextRows};
use crate::totals::Footer;

/// A table as it stands after some row, without its rows.
pub struct Template {
    format: Format,
    header: Option<Record>,
    delimiter: Option<Delimiter>,
    width: usize,
    blank_columns: Vec<usize>,
    numbers: Numbers,
    footer: Footer,
}

/// What the rows of a piece did to their table.
pub struct Findings {
    numbers: Numbers,
    footer: Footer,
    skipped: Skipped,
    stray_row: Option<usize>,
    doubts: Doubts,
}

impl Template {
    /// The delimiter and the number of cells, if a line of `piece` that has so many, each a number
    /// that starts with a digit, is a row of data and leaves the table as it was.
    pub fn shape_of_numbers(&self, piece: &Piece) -> Option<(u8, usize)> {
        let is_like_numbers = |header: &Record| header.cell(0).text.starts_with(|c: char| c.is_ascii_digit());
        let holds = self.footer.ignores_numbers()
            && self.blank_columns.is_empty()
            && !self.header.as_ref().is_some_and(is_like_numbers)
            && (self.numbers.has_decimal_points() || !piece.text.contains('.'))
            && piece.lines.end <= limits::ROWS
            && piece.text.len() <= limits::LINE_BYTES;
        holds.then_some((self.format.delimiter.byte(), self.width))
    }

    /// The rows of `piece` alone. The columns have been chosen, so it does not describe them.
    pub fn table(&self, piece: Arc<Piece>) -> Table<'static> {
        let rest = Source::Text(Box::new(TextRows::of_piece(piece, &self.format)));
        Table {
            columns: Vec::new(),
            is_list: false,
            has_covariates: false,
            head: Vec::new(),
            room: Room::for_rows(),
            rows: Previewed { head: VecDeque::new(), rest },
            header: self.header.clone(),
            delimiter: self.delimiter,
            decimal: None,
            numbers: self.numbers.clone(),
            footer: self.footer.clone(),
            skipped: Skipped::default(),
            width: self.width,
            blank_columns: self.blank_columns.clone(),
            stray_row: None,
        }
    }
}

impl Table<'_> {
    /// Up to `count` further pieces whose rows are still to come. There are none unless the rows are
    /// the lines of a text, and the first ones have been read.
    pub fn read_ahead(&mut self, count: usize) -> Vec<Arc<Piece>> {
        self.rows.as_text().map_or(Vec::new(), |text| text.read_ahead(count))
    }

    /// The number of the last line that was read from such a text.
    pub fn last_line(&mut self) -> Option<usize> {
        Some(self.rows.as_text()?.last_line())
    }

    pub fn template(&mut self) -> Option<Template> {
        Some(Template {
            format: self.rows.as_text()?.format().clone(),
            header: self.header.clone(),
            delimiter: self.delimiter,
            width: self.width,
            blank_columns: self.blank_columns.clone(),
            numbers: self.numbers.clone(),
            footer: self.footer.clone(),
        })
    }

    pub fn into_findings(mut self) -> Option<Findings> {
        let doubts = self.rows.as_text()?.doubts();
        let Self { numbers, footer, skipped, stray_row, .. } = self;
        Some(Findings { numbers, footer, skipped, stray_row, doubts })
    }

    /// Passes over `piece` as if it had made these `findings` itself, if that piece comes next and
    /// the table still stands as in the `template` from which they were made.
    pub fn take_over(&mut self, piece: &Piece, template: &Template, findings: Findings) -> bool {
        let is_unchanged = self.numbers == template.numbers && self.footer == template.footer;
        let text = self.rows.as_text().filter(|text| is_unchanged && text.last_line() == piece.lines.start);
        let Some(text) = text else { return false };
        text.pass_over_piece(findings.doubts);
        (self.numbers, self.footer) = (findings.numbers, findings.footer);
        self.skipped.append(findings.skipped);
        self.stray_row = self.stray_row.or(findings.stray_row);
        true
    }
}
