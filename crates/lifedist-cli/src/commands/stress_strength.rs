//! `lifedist stress-strength`.

use lifedist_core::Law;
use lifedist_report::{View, view};

use crate::context::Context;
use crate::definitions;
use crate::failure::Result;
use crate::parse::count;

#[derive(clap::Args, Debug)]
#[command(
    after_help = "Example:\n  lifedist stress-strength --strength weibull:shape=3,scale=7 --stress weibull:shape=4,scale=6"
)]
pub struct Arguments {
    /// The law of the strength, or a file that `fit --json` wrote
    #[arg(long, value_name = "SPEC", value_parser = definitions::law)]
    strength: Law,
    /// The law of the stress, likewise
    #[arg(long, value_name = "SPEC", value_parser = definitions::law)]
    stress: Law,
    /// Also estimate it from this many random pairs
    #[arg(long, value_name = "N", value_parser = count)]
    replicates: Option<u64>,
}

pub fn run(Arguments { strength, stress, replicates }: &Arguments, context: &Context) -> Result<View> {
    Ok(view::stress_strength(strength, stress, *replicates, &context.options())?)
}
