//! Where the data are, and how the file is written.

use std::path::PathBuf;

use encoding_rs::Encoding;

/// A file, with the flags that settle its format.
#[derive(clap::Args, Clone, Debug, Default)]
#[command(about = None, long_about = None)]
pub struct Source {
    /// Text file, .xlsx or .ods workbook, - for standard input, or @name for a bundled data set
    pub file: PathBuf,
    /// Sheet of a workbook, by name or by number from 1
    #[arg(long, value_name = "NAME", help_heading = FORMAT)]
    pub sheet: Option<String>,
    /// What separates the columns [default: detected]
    #[arg(long, value_name = "NAME", help_heading = FORMAT)]
    pub delimiter: Option<Delimiter>,
    /// The decimal mark; the other mark may then group thousands [default: detected]
    #[arg(long, value_name = "MARK", help_heading = FORMAT)]
    pub decimal: Option<Decimal>,
    /// Text encoding, such as utf-8, utf-16le or windows-1250 [default: detected]
    #[arg(long, value_name = "NAME", value_parser = encoding, help_heading = FORMAT)]
    pub encoding: Option<&'static Encoding>,
    /// Skip the first N rows of the file
    #[arg(long, value_name = "N", default_value_t, hide_default_value = true, help_heading = FORMAT)]
    pub skip_rows: usize,
    /// Whether the first row names the columns [default: detected]
    #[arg(long, value_name = "yes|no", hide_possible_values = true, help_heading = FORMAT)]
    #[arg(value_parser = clap::builder::BoolishValueParser::new())]
    pub header: Option<bool>,
    /// Read every number as a time, however the numbers are laid out in rows
    #[arg(long, help_heading = FORMAT)]
    pub list: bool,
    /// What to do with rows that look like totals [default: skip them at the end, refuse them elsewhere]
    #[arg(long, value_name = "ACTION", help_heading = FORMAT)]
    pub totals: Option<Totals>,
}

const FORMAT: &str = "File format";

/// What separates the columns of a text file.
#[derive(clap::ValueEnum, Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "clap would print a line of help for each")]
pub enum Delimiter {
    #[value(alias = ",")]
    Comma,
    #[value(alias = ";")]
    Semicolon,
    #[value(alias = "\t", alias = "\\t")]
    Tab,
    #[value(alias = "|")]
    Pipe,
    #[value(alias = " ")]
    Space,
    None,
}

/// The mark between the whole part of a number and its fraction.
#[derive(clap::ValueEnum, Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "clap would print a line of help for each")]
pub enum Decimal {
    #[value(alias = ".", alias = "dot")]
    Point,
    #[value(alias = ",")]
    Comma,
}

/// What to do with rows that look like totals.
#[derive(clap::ValueEnum, Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "clap would print a line of help for each")]
pub enum Totals {
    Skip,
    Keep,
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("try utf-8, utf-16le, utf-16be, windows-1250 to windows-1258, macintosh or shift_jis")
}
