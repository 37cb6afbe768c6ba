//! `lifedist process`.

use lifedist_core::Bound;
use lifedist_report::{View, view};

use crate::context::Context;
use crate::failure::Result;
use crate::flags::{PowerLawFlags, ProcessInput};

#[derive(clap::Args, Debug)]
#[command(after_help = "Example:\n  lifedist process @boeing --system B7909 --window 1000")]
pub struct Arguments {
    #[command(flatten)]
    input: ProcessInput,
    #[command(flatten)]
    flags: PowerLawFlags,
    /// The bounds to give at --level: lower, upper or both
    #[arg(long, value_name = "SIDE", default_value_t)]
    bound: Bound,
}

pub fn run(Arguments { input, flags, bound }: &Arguments, context: &Context) -> Result<View> {
    let (analyser, data) = (
        flags.analyser(context.settings)?.with_bound(*bound),
        input.reader().systems(input.source.open(context)?)?,
    );
    context.with_remarks(&data.remarks, || {
        Ok(view::process(&analyser.run(&data.histories)?, flags.mcf.then_some(&data.histories)))
    })
}
