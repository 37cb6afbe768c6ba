//! The flags that say where the data are, and how the file is written.

use std::io::Read;
use std::path::PathBuf;

use clap::builder::{PossibleValue, TypedValueParser};
use lifedist_input::{Decimal, Delimiter, Encoding, Reader, Totals};

use crate::context::Context;
use crate::failure::Result;
use crate::parse::one_of;

/// A file, with the flags that settle its format.
#[derive(clap::Args, Clone, Debug, Default)]
#[command(about = None, long_about = None)]
pub struct Source {
    /// Text file, .xlsx or .ods workbook, - for standard input, or @name for a bundled data set
    pub file: PathBuf,
    /// Sheet of a workbook, by name or by number from 1
    #[arg(long, value_name = "NAME", help_heading = FORMAT)]
    sheet: Option<String>,
    /// What separates the columns [default: detected]
    #[arg(long, value_name = "NAME", value_parser = delimiters(), help_heading = FORMAT)]
    delimiter: Option<Delimiter>,
    /// The decimal mark; the other mark may then group thousands [default: detected]
    #[arg(long, value_name = "MARK", value_parser = decimals(), help_heading = FORMAT)]
    decimal: Option<Decimal>,
    /// Text encoding, such as utf-8, utf-16le or windows-1250 [default: detected]
    #[arg(long, value_name = "NAME", help_heading = FORMAT)]
    encoding: Option<Encoding>,
    /// Skip the first N rows of the file
    #[arg(long, value_name = "N", default_value_t, hide_default_value = true, help_heading = FORMAT)]
    skip_rows: usize,
    /// Whether the first row names the columns [default: detected]
    #[arg(long, value_name = "yes|no", hide_possible_values = true, help_heading = FORMAT)]
    #[arg(value_parser = clap::builder::BoolishValueParser::new())]
    header: Option<bool>,
    /// Read every number as a time, however the numbers are laid out in rows
    #[arg(long, help_heading = FORMAT)]
    list: bool,
    /// What to do with rows that look like totals [default: skip them at the end, refuse them elsewhere]
    #[arg(long, value_name = "ACTION", value_parser = totals(), help_heading = FORMAT)]
    totals: Option<Totals>,
}

const FORMAT: &str = "File format";

fn delimiters() -> impl TypedValueParser<Value = Delimiter> {
    one_of([
        (Delimiter::Comma, PossibleValue::new("comma").alias(",")),
        (Delimiter::Semicolon, PossibleValue::new("semicolon").alias(";")),
        (Delimiter::Tab, PossibleValue::new("tab").aliases(["\t", "\\t"])),
        (Delimiter::Pipe, PossibleValue::new("pipe").alias("|")),
        (Delimiter::Space, PossibleValue::new("space").alias(" ")),
        (Delimiter::None, PossibleValue::new("none")),
    ])
}

fn decimals() -> impl TypedValueParser<Value = Decimal> {
    one_of([
        (Decimal::Point, PossibleValue::new("point").aliases([".", "dot"])),
        (Decimal::Comma, PossibleValue::new("comma").alias(",")),
    ])
}

fn totals() -> impl TypedValueParser<Value = Totals> {
    one_of([(Totals::Skip, "skip".into()), (Totals::Keep, "keep".into())])
}

impl Source {
    pub fn open(&self, context: &Context) -> Result<Box<dyn Read>> {
        Ok(context.open(&self.file)?)
    }

    pub fn reader(&self) -> Reader {
        let mut reader = Reader::default();
        copy_fields!(self => reader: sheet, delimiter, decimal, encoding, skip_rows, header, list, totals);
        reader
    }
}
