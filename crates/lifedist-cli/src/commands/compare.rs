//! `lifedist compare`.

use lifedist_report::{View, view};

use crate::context::Context;
use crate::failure::Result;
use crate::flags::{EstimateFlags, GroupedInput, Ranking};
use crate::parse::count;

#[derive(clap::Args, Debug)]
#[command(after_help = "Example:\n  lifedist compare @aircon --models weibull,gamma,lognormal --rank-by bic")]
pub struct Arguments {
    #[command(flatten)]
    input: GroupedInput,
    #[command(flatten)]
    ranking: Ranking,
    #[command(flatten)]
    estimates: EstimateFlags,
    /// The number of refits of a bootstrap interval, which this implies [default: 1999], or of
    /// --interval calibrated [default: 399 to 9999, by the size of the work]
    #[arg(long, value_name = "B", value_parser = count)]
    bootstrap: Option<u64>,
}

pub fn run(arguments: &Arguments, context: &Context) -> Result<View> {
    let Arguments { input, ranking, estimates, bootstrap } = arguments;
    let options = estimates.options(context.options(), *bootstrap, ranking.method)?;
    input.each_group(context, &options, |sample, options| {
        view::compare(&ranking.compare(sample, context.catalogue)?, options)
    })
}
