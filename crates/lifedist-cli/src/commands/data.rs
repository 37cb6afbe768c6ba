//! `lifedist data`.

use lifedist_core::internal::unknown_name;
use lifedist_input::DATA_SETS;
use lifedist_report::{Format, view};

use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::product::Product;

#[derive(clap::Args, Debug)]
#[command(
    after_help = "Any command reads a bundled data set as @NAME.\n\nExample:\n  lifedist data bearing-cage"
)]
pub struct Arguments {
    /// The data set to print as CSV
    name: Option<String>,
}

pub fn run(arguments: &Arguments, context: &Context) -> Result<Product> {
    let Some(name) = &arguments.name else {
        return Ok(Product::View(view::data_sets()));
    };
    context.settings.allow_only(&[Format::Csv, Format::Json], "a data set is written as CSV or JSON")?;
    let name = name.trim_start_matches('@');
    let unknown = || Failure::usage(unknown_name("data set", name, DATA_SETS.iter().map(|set| set.name)));
    DATA_SETS.iter().find(|set| set.name == name).map(Product::DataSet).ok_or_else(unknown)
}
