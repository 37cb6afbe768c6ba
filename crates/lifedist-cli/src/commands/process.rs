//! `lifedist process`.

use crate::failure::Result;
use crate::flags::{PowerLawFlags, Settings};
use crate::input::ProcessInput;
use crate::output::{View, tell_notes};
use crate::views::process::Findings;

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
    tell_notes(&read.notes);
    Ok(Findings::new(&read.histories()?, flags, settings)?.view(settings))
}
