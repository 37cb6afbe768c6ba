//! `lifedist sample`.

use std::path::PathBuf;

use lifedist_core::Law;
use lifedist_core::random::stream;
use lifedist_report::{Format, view};

use crate::definitions;
use crate::failure::{Failure, Result};
use crate::flags::Settings;
use crate::output::{check_writable, show, write_to};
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
    output: Option<PathBuf>,
}

pub fn run(arguments: &Arguments, settings: &Settings) -> Result<()> {
    let (Arguments { law, n, censor_at, output }, mut rng) = (arguments, stream(settings.seed, 0));
    view::check_drawable(law, *censor_at)?;
    output.as_deref().map(check_writable).transpose()?;
    let end = censor_at.unwrap_or(f64::INFINITY);
    match settings.format() {
        Format::Json => {
            show(&view::sample(law, *n, *censor_at, &settings.options())?, Format::Json, output.as_deref())
        }
        Format::Text | Format::Csv => {
            // A failed draw stops the writing, but is no fault of the output.
            let mut failed_draw = None;
            let written = write_to(output.as_deref(), |out| {
                writeln!(out, "{}", if censor_at.is_some() { "time,event" } else { "time" })?;
                (0..*n).try_for_each(|_| match (law.draw(&mut rng), censor_at) {
                    (Ok(t), None) => writeln!(out, "{t:?}"),
                    (Ok(t), Some(_)) => writeln!(out, "{:?},{}", t.min(end), u8::from(t <= end)),
                    (Err(cause), _) => Err(std::io::Error::other(failed_draw.insert(cause).clone())),
                })
            });
            failed_draw.map_or(written, |cause| Err(cause.into()))
        }
        _ => Err(Failure::usage("a sample is written as CSV or JSON")),
    }
}
