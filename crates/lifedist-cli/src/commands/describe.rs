//! `lifedist describe`.

use std::io::Read;

use lifedist_core::CovariateColumn;
use lifedist_report::{View, view};

use crate::context::Context;
use crate::failure::Result;
use crate::flags::GroupedInput;
use crate::parse::number;

#[derive(clap::Args, Debug)]
#[command(
    after_help = "Examples:\n  lifedist describe @bearing-cage\n  lifedist describe @remission --group-by treatment"
)]
pub struct Arguments {
    #[command(flatten)]
    input: GroupedInput,
    /// The times at which to give the share surviving
    #[arg(long, value_name = "T", value_delimiter = ',', allow_hyphen_values = true, value_parser = number)]
    at: Vec<f64>,
    /// Let the log-rank test compare the groups only within each level of these columns
    #[arg(
        long,
        value_name = "COL,...",
        value_delimiter = ',',
        requires = "group_by",
        help_heading = "Columns"
    )]
    strata: Vec<String>,
}

pub fn run(Arguments { input, at, strata }: &Arguments, context: &Context) -> Result<View> {
    let mut options = if input.group_by.is_some() { context.options_of_tests()? } else { context.options() };
    options.at.clone_from(at);
    let Some(column) = &input.group_by else { return input.each_group(context, &options, view::describe) };
    let (mut reader, mut bytes, mut rows) =
        (input.lifetimes.reader(), input.lifetimes.source.open(context)?, None);
    if !strata.is_empty() {
        // The file is read twice, which standard input allows only from memory.
        let mut text = Vec::new();
        bytes.read_to_end(&mut text).map_err(lifedist_input::Error::Read)?;
        let factors =
            Vec::from_iter([column].into_iter().chain(strata).map(|name| CovariateColumn::factor(name)));
        rows = Some(reader.observations(&text[..], &factors)?.observations);
        reader.ignore.extend(strata.iter().cloned());
        bytes = Box::new(std::io::Cursor::new(text));
    }
    let data = reader.groups(bytes, column)?;
    context.with_remarks(&data.remarks, || Ok(view::describe_groups(&data, rows.as_ref(), &options)?))
}
