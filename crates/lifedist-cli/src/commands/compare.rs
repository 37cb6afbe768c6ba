//! `lifedist compare`.

use super::each_group;
use crate::failure::Result;
use crate::flags::{EstimateFlags, GroupedInput, Intervals, Ranking, Settings};
use crate::output::View;
use crate::parse::count;
use crate::views;

#[derive(clap::Args, Debug)]
#[command(after_help = "Example:\n  lifedist compare @aircon --models weibull,gamma,lognormal --rank-by bic")]
pub struct Arguments {
    #[command(flatten)]
    input: GroupedInput,
    #[command(flatten)]
    ranking: Ranking,
    #[command(flatten)]
    estimates: EstimateFlags,
    /// The number of refits of a bootstrap interval, which this implies [default: 1999]
    #[arg(long, value_name = "B", value_parser = count)]
    bootstrap: Option<u64>,
}

pub fn run(arguments: &Arguments, settings: &Settings) -> Result<View> {
    let Arguments { input, ranking, estimates, bootstrap } = arguments;
    let wanted = estimates.with(Intervals::implied(estimates.interval, *bootstrap, ranking.method)?);
    each_group(input, |sample| {
        let comparison = ranking.compare(sample)?;
        let (mut view, best) = views::ranking::view(&comparison, ranking.rank_by, &wanted, settings)?;
        view.blocks.extend(best.view(settings).blocks);
        Ok(view)
    })
}
