//! Tables, as text, CSV, Markdown and LaTeX.

use lifedist_core::internal::rounded;
use serde_json::Value;

use super::escape;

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

    fn json(&self) -> Value {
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
    pub rows: Vec<Vec<Cell>>,
}

impl Table {
    pub fn new<T: ToString>(
        columns: impl IntoIterator<Item = T>,
        rows: impl IntoIterator<Item = Vec<Cell>>,
    ) -> Self {
        Self {
            columns: columns.into_iter().map(|column| column.to_string()).collect(),
            rows: rows.into_iter().collect(),
        }
    }

    /// The columns for which `keep` holds, given the name and whether any cell has a value.
    pub fn select(&self, keep: impl Fn(&str, bool) -> bool) -> Self {
        let has_value = |k: usize| self.rows.iter().any(|row| row[k] != Cell::Missing);
        let kept: Vec<usize> =
            (0..self.columns.len()).filter(|&k| keep(&self.columns[k], has_value(k))).collect();
        Self::new(
            kept.iter().map(|&k| &self.columns[k]),
            self.rows.iter().map(|row| kept.iter().map(|&k| row[k].clone()).collect()),
        )
    }

    pub fn without_empty_columns(&self) -> Self {
        self.select(|_, has_value| has_value)
    }

    /// One object for each row, with the columns as its fields.
    pub fn json(&self) -> Value {
        let object = |row: &Vec<Cell>| {
            Value::Object(self.columns.iter().cloned().zip(row.iter().map(Cell::json)).collect())
        };
        self.rows.iter().map(object).collect()
    }

    /// Whether column `k` holds words, which go on the left.
    pub fn is_text(&self, k: usize) -> bool {
        self.rows.iter().any(|row| matches!(row[k], Cell::Text(_)))
    }

    /// The header and the rows, escaped and padded to equal widths.
    fn padded(&self, escape: fn(&str) -> String) -> Vec<Vec<String>> {
        let shown = self.rows.iter().map(|row| row.iter().map(|cell| escape(&cell.shown())).collect());
        let mut lines: Vec<Vec<String>> =
            std::iter::once(self.columns.iter().map(|name| escape(name)).collect()).chain(shown).collect();
        for k in 0..self.columns.len() {
            // Formatting takes no width beyond 16 bits, and no screen is that wide.
            let (width, is_text) = (
                lines.iter().map(|line| line[k].chars().count()).max().unwrap_or(0).min(200),
                self.is_text(k),
            );
            lines.iter_mut().for_each(|line| {
                line[k] = if is_text { format!("{:width$}", line[k]) } else { format!("{:>width$}", line[k]) }
            });
        }
        lines
    }

    pub(super) fn text(&self) -> String {
        self.padded(escape::terminal)
            .iter()
            .map(|line| line.join("  ").trim_end().to_owned())
            .collect::<Vec<_>>()
            .join("\n")
    }

    pub(super) fn markdown(&self) -> String {
        let mut lines = self.padded(escape::markdown);
        lines.insert(
            1,
            (0..self.columns.len()).map(|k| if self.is_text(k) { "---" } else { "--:" }.to_owned()).collect(),
        );
        lines.iter().map(|line| format!("| {} |", line.join(" | "))).collect::<Vec<_>>().join("\n")
    }

    pub(super) fn latex(&self) -> String {
        let mut lines: Vec<String> =
            self.padded(escape::latex).iter().map(|line| format!("{} \\\\", line.join(" & "))).collect();
        lines.insert(1, "\\hline".into());
        let layout: String =
            (0..self.columns.len()).map(|k| if self.is_text(k) { 'l' } else { 'r' }).collect();
        format!("\\begin{{tabular}}{{{layout}}}\n\\hline\n{}\n\\hline\n\\end{{tabular}}", lines.join("\n"))
    }

    pub(super) fn csv(&self) -> std::io::Result<Vec<u8>> {
        let field = |cell: &Cell| match cell {
            Cell::Text(text) => escape::spreadsheet(text),
            Cell::Number(value, _) | Cell::Decimal(value, _) => format!("{value:?}"),
            Cell::Count(count) => count.to_string(),
            Cell::Missing => String::new(),
        };
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record(self.columns.iter().map(|name| escape::spreadsheet(name)))?;
        self.rows.iter().try_for_each(|row| writer.write_record(row.iter().map(field)))?;
        writer.into_inner().map_err(|error| error.into_error())
    }
}
