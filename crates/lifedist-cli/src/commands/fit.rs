//! `lifedist fit`.

use super::each_group;
use crate::failure::Result;
use crate::flags::{EstimateFlags, Fitting, GroupedInput, Intervals, Settings};
use crate::output::View;
use crate::parse::count;
use crate::views::fit::Estimates;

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
    /// The number of refits of a bootstrap interval, which this implies [default: 1999]
    #[arg(long, value_name = "B", value_parser = count)]
    bootstrap: Option<u64>,
}

pub fn run(arguments: &Arguments, settings: &Settings) -> Result<View> {
    let estimator = arguments.fitting.estimator()?;
    let intervals =
        Intervals::implied(arguments.estimates.interval, arguments.bootstrap, estimator.method())?;
    let wanted = arguments.estimates.with(intervals);
    each_group(&arguments.input, |sample| {
        Ok(Estimates::new(&estimator.fit(sample)?, &wanted, settings)?.view(settings))
    })
}
