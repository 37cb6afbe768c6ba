//! `lifedist sample`.

use std::path::PathBuf;

use lifedist_core::Law;
use lifedist_report::{Format, view};

use crate::context::Context;
use crate::definitions;
use crate::draws::Draws;
use crate::failure::Result;
use crate::output::check_writable;
use crate::parse::{count, number};

#[derive(clap::Args, Debug)]
#[command(
    after_help = "Example:\n  lifedist sample weibull:shape=2,scale=100 -n 50 --censor-at 120 --seed 7"
)]
pub struct Arguments {
    /// A law, such as weibull:shape=2,scale=100, or a file that `fit --json` wrote
    #[arg(value_name = "SPEC", value_parser = definitions::law)]
    law: Law,
    /// The number of lifetimes
    #[arg(short, value_parser = count)]
    n: u64,
    /// Stop watching at this age, and add an event column
    #[arg(long, value_name = "T", allow_hyphen_values = true, value_parser = number)]
    censor_at: Option<f64>,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

pub fn run(Arguments { law, n, censor_at, output }: &Arguments, context: &Context) -> Result<Draws> {
    view::check_drawable(law, *censor_at)?;
    output.as_deref().map(check_writable).transpose()?;
    context.settings.allow_only(&[Format::Json, Format::Csv], "a sample is written as CSV or JSON")?;
    Ok(Draws { law: law.clone(), n: *n, censor_at: *censor_at, options: context.options() })
}
