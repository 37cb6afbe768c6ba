//! Why a file cannot be read.

/// Why a file cannot be read. Text from the file is already quoted and escaped.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum InputError {
    /// The file cannot be opened.
    #[error("cannot open {path}: {cause}")]
    Open { path: String, cause: std::io::Error },
    /// Reading broke off.
    #[error("cannot read the file: {0}")]
    Read(std::io::Error),
    /// The file is of a kind that is not read.
    #[error("the file is {0}; save it as CSV, .xlsx or .ods")]
    Unsupported(&'static str),
    /// The bytes are not text.
    #[error("row {row} is not {encoding} text; if this is a text file, name its encoding with --encoding")]
    Encoding { row: usize, encoding: &'static str },
    /// The workbook is damaged.
    #[error("the workbook cannot be read ({0}); save it again, or as CSV")]
    Workbook(String),
    /// A limit is passed.
    #[error("the file is past the limit of {limit} {what}")]
    TooLarge { limit: u64, what: &'static str },
    /// No row holds data.
    #[error("there is no data{0}")]
    NoData(String),
    /// A flag names a sheet, column or system that is not there.
    #[error("there is no {kind} {name}; choose from {known}")]
    Unknown { kind: &'static str, name: String, known: String },
    /// The file can be read in more than one way, or not as the flags say.
    #[error("{cause}; {remedy}")]
    Unclear { cause: String, remedy: String },
    /// A row does not fit the table.
    #[error("row {row} {problem}")]
    Row { row: usize, problem: String },
    /// A cell holds what its column cannot.
    #[error("row {row}, column {column}: {value} {problem}")]
    Cell { row: usize, column: String, value: String, problem: String },
    /// A row of a repairable system is wrong.
    #[error("system {system}, {error}")]
    System { system: String, error: Box<InputError> },
    /// The values of a row contradict each other.
    #[error(transparent)]
    Sample(#[from] lifedist_core::Error),
}

pub type Result<T, E = InputError> = std::result::Result<T, E>;

impl InputError {
    pub(super) fn unclear(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self::Unclear { cause: cause.into(), remedy: remedy.into() }
    }

    pub(super) fn row(row: usize, problem: impl Into<String>) -> Self {
        Self::Row { row, problem: problem.into() }
    }

    pub(super) fn unknown<'a>(
        kind: &'static str,
        name: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        Self::Unknown { kind, name: quoted(name), known: listed(known.into_iter().map(quoted)) }
    }

    pub(super) fn workbook(cause: impl std::fmt::Display) -> Self {
        Self::Workbook(quoted(&cause.to_string()))
    }
}

/// Refuses a `size` past its `limit`.
#[inline]
pub(super) fn within<T: PartialOrd + TryInto<u64>>(size: T, limit: T, what: &'static str) -> Result<()> {
    if size <= limit {
        Ok(())
    } else {
        Err(InputError::TooLarge { limit: limit.try_into().unwrap_or(0), what })
    }
}

/// Text from a file, made safe for a terminal: quoted, escaped and cut short.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(80) {
        Some((cut, _)) => format!("{:?}...", &text[..cut]),
        None => format!("{text:?}"),
    }
}

/// The first few items, separated by commas.
pub(super) fn listed(items: impl IntoIterator<Item = String>) -> String {
    let mut items = items.into_iter();
    let first = items.by_ref().take(20).collect::<Vec<_>>().join(", ");
    match items.count() {
        0 => first,
        more => format!("{first} and {more} more"),
    }
}
