//! `lifedist process`.

use crate::failure::Result;
use crate::flags::{PowerLawFlags, Settings};
use crate::input::ProcessInput;
use crate::output::View;
use crate::views::process::Findings;
use crate::warnings::with_remarks;

#[derive(clap::Args, Debug)]
#[command(after_help = "Example:\n  lifedist process @boeing --system B7909 --window 1000")]
pub struct Arguments {
    #[command(flatten)]
    input: ProcessInput,
    #[command(flatten)]
    flags: PowerLawFlags,
}

pub fn run(Arguments { input, flags }: &Arguments, settings: &Settings) -> Result<View> {
    let read = input.read()?;
    with_remarks(read.remarks.clone(), || {
        Ok(Findings::new(&read.histories()?, flags, settings)?.view(settings))
    })
}
