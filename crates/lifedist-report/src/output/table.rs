//! Tables, as text, CSV, Markdown and LaTeX.

use std::io::{self, Write};

use lifedist_core::internal::rounded;
use serde_json::Value;

use super::{Items, escape};

#[derive(Clone, Debug, PartialEq)]
#[doc(hidden)]
pub enum Cell {
    Text(String),
    /// With the significant digits that a person sees.
    Number(f64, usize),
    /// With the decimals that a person sees, for figures that are read by their differences.
    Decimal(f64, usize),
    Count(u64),
    Missing,
}

impl Cell {
    pub fn with_digits(value: impl Into<Option<f64>>, digits: usize) -> Self {
        value
            .into()
            .filter(|value| !value.is_nan())
            .map_or(Self::Missing, |value| Self::Number(value, digits))
    }

    pub fn with_decimals(value: impl Into<Option<f64>>, decimals: usize) -> Self {
        match Self::with_digits(value, 6) {
            Self::Number(value, _) if value.abs() < 1e12 => Self::Decimal(value, decimals),
            other => other,
        }
    }

    /// What a person sees.
    pub fn shown(&self) -> String {
        match self {
            Self::Text(text) => text.clone(),
            Self::Number(value, digits) => rounded(*value, *digits),
            Self::Decimal(value, decimals) => format!("{value:.decimals$}"),
            Self::Count(count) => count.to_string(),
            Self::Missing => "-".into(),
        }
    }

    pub(super) fn json(&self) -> Value {
        match self {
            Self::Text(text) => text.as_str().into(),
            Self::Number(value, _) | Self::Decimal(value, _) => (*value).into(),
            Self::Count(count) => (*count).into(),
            Self::Missing => Value::Null,
        }
    }
}

impl From<f64> for Cell {
    fn from(value: f64) -> Self {
        Self::with_digits(value, 6)
    }
}

impl From<u64> for Cell {
    fn from(count: u64) -> Self {
        Self::Count(count)
    }
}

impl From<usize> for Cell {
    fn from(count: usize) -> Self {
        Self::Count(count as u64)
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Missing, Into::into)
    }
}

/// A row of a [`Table`], from anything that makes a [`Cell`].
macro_rules! cells {
    ($($cell:expr),* $(,)?) => { vec![$($crate::output::Cell::from($cell)),*] };
}
pub(crate) use cells;

#[derive(Clone, Debug, Default)]
pub struct Table {
    pub columns: Vec<String>,
    pub rows: Items<Vec<Cell>>,
}

impl Table {
    pub fn new<T: ToString>(
        columns: impl IntoIterator<Item = T>,
        rows: impl IntoIterator<Item = Vec<Cell>>,
    ) -> Self {
        Self::streamed(columns, rows.into_iter().collect())
    }

    /// A table that may be too long to hold.
    pub fn streamed<T: ToString>(columns: impl IntoIterator<Item = T>, rows: Items<Vec<Cell>>) -> Self {
        Self { columns: columns.into_iter().map(|column| column.to_string()).collect(), rows }
    }

    /// For each column, whether `holds` for any of its cells.
    fn any_cell(&self, holds: impl Fn(&Cell) -> bool) -> Vec<bool> {
        let (mut found, mut rows) = (vec![false; self.columns.len()], self.rows.iter());
        while found.contains(&false)
            && let Some(row) = rows.next()
        {
            found.iter_mut().zip(&row).for_each(|(found, cell)| *found |= holds(cell));
        }
        found
    }

    /// The columns for which `keep` holds, given the name and whether any cell has a value.
    pub fn select(&self, keep: impl Fn(&str, bool) -> bool) -> Self {
        let filled = self.columns.iter().zip(self.any_cell(|cell| *cell != Cell::Missing));
        let kept = Vec::from_iter(filled.map(|(name, has_value)| keep(name, has_value)));
        fn only<T>(mut all: Vec<T>, kept: &[bool]) -> Vec<T> {
            let mut kept = kept.iter();
            all.retain(|_| kept.next() == Some(&true));
            all
        }
        Self { columns: only(self.columns.clone(), &kept), rows: self.rows.map(move |row| only(row, &kept)) }
    }

    pub fn without_empty_columns(&self) -> Self {
        self.select(|_, has_value| has_value)
    }

    /// One object for each row, with the columns as its fields. A long table is a [`List`](super::List).
    pub fn json(&self) -> Value {
        let object = |row: Vec<Cell>| {
            Value::Object(self.columns.iter().cloned().zip(row.iter().map(Cell::json)).collect())
        };
        self.rows.iter().map(object).collect()
    }

    /// For each column, whether it holds words, which go on the left.
    pub fn text_columns(&self) -> Vec<bool> {
        self.any_cell(|cell| matches!(cell, Cell::Text(_)))
    }

    /// The header and the rows, escaped and padded to equal widths, with `between` their cells.
    fn padded(&self, escape: fn(&str) -> String, between: &str) -> impl Iterator<Item = String> {
        /// Formatting takes no width beyond 16 bits, and no screen is that wide.
        const WIDEST: usize = 200;
        let lines = move || {
            let shown =
                self.rows.iter().map(move |row| Vec::from_iter(row.iter().map(|cell| escape(&cell.shown()))));
            std::iter::once(self.columns.iter().map(|name| escape(name)).collect()).chain(shown)
        };
        let (mut widths, are_text) = (vec![0; self.columns.len()], self.text_columns());
        for line in lines() {
            for (width, cell) in widths.iter_mut().zip(line) {
                *width = cell.chars().count().clamp(*width, WIDEST);
            }
        }
        lines().map(move |line| {
            let padded = line.iter().zip(&widths).zip(&are_text).map(|((cell, &width), &is_text)| {
                if is_text { format!("{cell:width$}") } else { format!("{cell:>width$}") }
            });
            Vec::from_iter(padded).join(between)
        })
    }

    pub(super) fn write_text(&self, out: &mut impl Write) -> io::Result<()> {
        let mut lines = self.padded(escape::terminal, "  ");
        write!(out, "{}", lines.next().unwrap_or_default().trim_end())?;
        lines.try_for_each(|line| write!(out, "\n{}", line.trim_end()))
    }

    pub(super) fn write_markdown(&self, out: &mut impl Write) -> io::Result<()> {
        let mut lines = self.padded(escape::markdown, " | ");
        let rule =
            Vec::from_iter(self.text_columns().iter().map(|&is_text| if is_text { "---" } else { "--:" }));
        write!(out, "| {} |\n| {} |", lines.next().unwrap_or_default(), rule.join(" | "))?;
        lines.try_for_each(|line| write!(out, "\n| {line} |"))
    }

    pub(super) fn write_latex(&self, out: &mut impl Write) -> io::Result<()> {
        let mut lines = self.padded(escape::latex, " & ");
        let layout =
            String::from_iter(self.text_columns().iter().map(|&is_text| if is_text { 'l' } else { 'r' }));
        let header = lines.next().unwrap_or_default();
        writeln!(out, "\\begin{{tabular}}{{{layout}}}\n\\hline\n{header} \\\\\n\\hline")?;
        lines.try_for_each(|line| writeln!(out, "{line} \\\\"))?;
        write!(out, "\\hline\n\\end{{tabular}}")
    }

    pub(super) fn write_csv(&self, out: &mut impl Write) -> io::Result<()> {
        let field = |cell: &Cell| match cell {
            Cell::Text(text) => escape::spreadsheet(text),
            Cell::Number(value, _) | Cell::Decimal(value, _) => format!("{value:?}"),
            Cell::Count(count) => count.to_string(),
            Cell::Missing => String::new(),
        };
        let mut writer = csv::Writer::from_writer(out);
        let header = writer.write_record(self.columns.iter().map(|name| escape::spreadsheet(name)));
        let rows = |()| self.rows.iter().try_for_each(|row| writer.write_record(row.iter().map(field)));
        // The crate's own conversion would hide that a pipe was closed.
        header.and_then(rows).map_err(|error| match error.kind() {
            csv::ErrorKind::Io(cause) => io::Error::new(cause.kind(), error),
            _ => error.into(),
        })?;
        writer.flush()
    }
}
