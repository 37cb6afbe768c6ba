//! Keeps totals, averages and footnotes out of the data.

use lifedist_core::internal::quoted;

use crate::error::{Error, Result};
use crate::names::{Folded, stem};
use crate::number::{is_date, is_missing, is_number, is_plain};
use crate::reader::Totals;
use crate::record::Record;
use crate::skipped::Reason;
use crate::{date, limits};

/// Follows the rows, since a summary or a footnote is one only if no data comes after it.
#[derive(Clone, PartialEq)]
pub struct Footer {
    totals: Option<Totals>,
    /// The first row of the footer, if it has begun.
    start: Option<(usize, String, Reason)>,
    /// One bit for each of the first columns in which a row of data has had a word. None before any data.
    worded_columns: Option<u64>,
    /// The columns in which the first rows of data have dates. A row with a date there is no footnote.
    dated_columns: Vec<usize>,
    rows_seen: usize,
}

impl Footer {
    pub fn new(totals: Option<Totals>) -> Self {
        Self { totals, start: None, worded_columns: None, dated_columns: Vec::new(), rows_seen: 0 }
    }

    /// Whether a row of nothing but numbers would be data, and teach it nothing.
    pub fn ignores_numbers(&self) -> bool {
        self.start.is_none() && self.rows_seen >= limits::HEAD_ROWS
    }

    /// Why `record` is not data, if it is not.
    #[inline]
    pub fn classify(&mut self, record: &Record) -> Result<Option<Reason>> {
        if self.rows_seen == 0 {
            self.note_dates(record);
        }
        let label = self.label(record);
        if label.starts_with(char::is_alphabetic)
            && let Some(reason) = self.reason(record, label)
        {
            let is_repeat = self.start.as_ref().is_some_and(|(_, first, _)| first == label);
            if reason == Reason::Summary && self.totals == Some(Totals::Skip) {
                return Ok(Some(reason));
            } else if !is_repeat {
                self.start.get_or_insert_with(|| (record.number, label.to_owned(), reason));
                return Ok(Some(reason));
            }
        }
        let Some((row, label, reason)) = &self.start else {
            if self.rows_seen < limits::HEAD_ROWS {
                self.note_dates(record);
            }
            return Ok(None);
        };
        let remedy = match reason {
            Reason::Summary => {
                "pass --totals skip if such rows are summaries, or --totals keep if they are data"
            }
            _ => "correct it, or start it with # to make it a comment",
        };
        Err(Error::row(*row, format!("starts with {}, but more data follows; {remedy}", quoted(label))))
    }

    fn note_dates(&mut self, record: &Record) {
        self.rows_seen += 1;
        for (index, text) in record.texts().take(64).enumerate() {
            if !self.dated_columns.contains(&index) && is_dated(text) {
                self.dated_columns.push(index);
            }
        }
    }

    /// The first cell, or else a word in a column that has had none, as beside a total.
    #[inline]
    fn label<'a>(&mut self, record: &'a Record) -> &'a str {
        let mut label = record.filled().next().unwrap_or_default();
        let mut worded = self.worded_columns.unwrap_or(0);
        for (index, text) in record.texts().take(64).enumerate() {
            if worded >> index & 1 == 0 && text.starts_with(char::is_alphabetic) {
                let is_new_summary = self.worded_columns.is_some() && is_summary(text, &first_word(text));
                if is_new_summary {
                    label = text;
                } else {
                    worded |= 1 << index;
                }
            }
        }
        self.worded_columns = Some(worded);
        label
    }

    fn reason(&self, record: &Record, label: &str) -> Option<Reason> {
        let first_word = first_word(label);
        if self.totals != Some(Totals::Keep) && is_summary(label, &first_word) {
            return Some(Reason::Summary);
        }
        let is_source =
            matches!(first_word.as_bytes(), b"source" | b"note" | b"notes" | b"exported" | b"generated");
        let stands_apart = record.blanks_before > 0 || self.start.is_some();
        let is_text = || {
            !record.filled().any(|text| is_number(text) || is_missing(text))
                && !self.dated_columns.iter().any(|&index| is_dated(record.cell(index).text))
        };
        (is_source && label.contains([' ', ':']) && record.filled().count() == 1 || stands_apart && is_text())
            .then_some(Reason::Footnote)
    }
}

fn is_dated(text: &str) -> bool {
    // Of the plain numbers, only one such as 20240131 can be a date.
    (text.len() == 8 || !is_plain(text)) && (is_date(text) || date::parse(text).is_ok())
}

fn first_word(label: &str) -> Folded {
    Folded::new(label.split([' ', ':']).next().unwrap_or(label))
}

fn is_summary(label: &str, first_word: &Folded) -> bool {
    let is_sum = |word: &Folded| {
        matches!(
            word.as_bytes(),
            b"total" | b"totals" | b"totaux" | b"subtotal" | b"soustotal" | b"sum" | b"somme"
        )
    };
    is_sum(first_word)
        || matches!(first_word.as_bytes(), b"mean" | b"average" | b"moyenne" | b"median" | b"mediane")
        || label.rsplit_once(' ').is_some_and(|(_, last)| is_sum(&Folded::new(last)))
        || matches!(
            Folded::new(stem(label)).as_bytes(),
            b"avg"
                | b"min"
                | b"max"
                | b"minimum"
                | b"maximum"
                | b"count"
                | b"stdev"
                | b"stddev"
                | b"standarddeviation"
                | b"ecarttype"
                | b"variance"
                | b"mtbf"
                | b"mttf"
        )
}

/// Notices a last value that is the sum of the others: a totals row without a label.
#[derive(Clone, Debug, Default)]
pub struct SumCheck {
    earlier: f64,
    last: f64,
    last_row: usize,
    values: usize,
}

impl SumCheck {
    #[inline]
    pub fn add(&mut self, row: usize, value: f64) {
        self.earlier += self.last;
        (self.last, self.last_row) = (value, row);
        self.values += usize::from(value != 0.0);
    }

    /// Goes on with the values that `later` has seen.
    pub fn append(&mut self, later: &Self) {
        if later.last_row > 0 {
            let (earlier, values) = (self.earlier + self.last + later.earlier, self.values + later.values);
            *self = Self { earlier, values, ..*later };
        }
    }

    pub fn finish(&self, totals: Option<Totals>) -> Result<()> {
        // With fewer values a match is too often chance. The tolerance allows for a rounded sum.
        let is_sum = self.values > 3 && (self.last - self.earlier).abs() < 1e-6 * self.last.abs();
        if !is_sum || totals == Some(Totals::Keep) {
            return Ok(());
        }
        let remedy = "remove it if it is a total, or pass --totals keep if it is data";
        Err(Error::row(
            self.last_row,
            format!("holds {}, the sum of the values above it; {remedy}", self.last),
        ))
    }
}
