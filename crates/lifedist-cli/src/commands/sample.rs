//! `lifedist sample`.

use std::io::{self, Write};
use std::path::PathBuf;

use lifedist_core::Law;
use lifedist_core::random::stream;
use lifedist_report::{Format, Options, View, view};

use crate::context::Context;
use crate::definitions;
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

/// Lifetimes that are drawn as they are written, so that a CSV of any length needs no memory.
pub struct Draws {
    law: Law,
    n: u64,
    censor_at: Option<f64>,
    options: Options,
}

impl Draws {
    pub fn view(&self) -> Result<View> {
        Ok(view::sample(&self.law, self.n, self.censor_at, &self.options)?)
    }

    /// If a draw fails, the writing fails too, and the cause is left in `failed_draw`.
    pub fn write_csv(
        &self,
        out: &mut dyn Write,
        failed_draw: &mut Option<lifedist_core::Error>,
    ) -> io::Result<()> {
        let mut rng = stream(self.options.seed, 0);
        writeln!(out, "{}", if self.censor_at.is_some() { "time,event" } else { "time" })?;
        (0..self.n).try_for_each(|_| match (self.law.draw(&mut rng), self.censor_at) {
            (Ok(t), None) => writeln!(out, "{t:?}"),
            (Ok(t), Some(end)) => writeln!(out, "{:?},{}", t.min(end), u8::from(t <= end)),
            (Err(cause), _) => Err(io::Error::other(failed_draw.insert(cause).clone())),
        })
    }
}
