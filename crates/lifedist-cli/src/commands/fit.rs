//! `lifedist fit`.

use lifedist_report::{View, view};

use crate::context::Context;
use crate::failure::Result;
use crate::flags::{EstimateFlags, Fitting, GroupedInput};
use crate::parse::count;

#[derive(clap::Args, Debug)]
#[command(
    after_help = "Example:\n  lifedist fit @bearing-cage --model weibull --life 0.01,0.1 --at 2000 --interval profile"
)]
pub struct Arguments {
    #[command(flatten)]
    input: GroupedInput,
    #[command(flatten)]
    fitting: Fitting,
    #[command(flatten)]
    estimates: EstimateFlags,
    /// The number of refits of a bootstrap interval, which this implies [default: 1999], or of
    /// --interval calibrated [default: 399 to 9999, by the size of the work]
    #[arg(long, value_name = "B", value_parser = count)]
    bootstrap: Option<u64>,
}

pub fn run(arguments: &Arguments, context: &Context) -> Result<View> {
    let estimator = arguments.fitting.estimator()?;
    let options = arguments.estimates.options(context.options(), arguments.bootstrap, estimator.method())?;
    arguments
        .input
        .each_group(context, &options, |sample, options| view::fit(&estimator.fit(sample)?, options))
}
