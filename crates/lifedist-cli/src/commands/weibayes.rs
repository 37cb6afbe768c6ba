//! `lifedist weibayes`.

use lifedist_estimate::{Bound, StoppedAt};
use lifedist_field::{Goal, Weibayes};
use lifedist_report::{View, view};

use crate::context::Context;
use crate::failure::Result;
use crate::flags::GroupedInput;
use crate::parse::{number, positive, probability};

#[derive(clap::Args, Debug)]
#[command(
    after_help = "Example:\n  lifedist weibayes @redesign --shape 2 --level 0.9 --reliability 0.95 --at 500"
)]
pub struct Arguments {
    #[command(flatten)]
    input: GroupedInput,
    /// The Weibull shape that is assumed; 1 bounds an MTBF
    #[arg(long, value_name = "B", value_parser = positive)]
    shape: f64,
    /// The shares failed at which to bound the life: 0.1 is B10
    #[arg(long, value_name = "P", value_delimiter = ',', default_value = "0.1", value_parser = probability)]
    life: Vec<f64>,
    /// The times at which to bound the reliability
    #[arg(long, value_name = "T", value_delimiter = ',', value_parser = number)]
    at: Vec<f64>,
    /// The bounds to give, each one-sided at --level: lower, upper or both
    #[arg(long, value_name = "SIDE", default_value_t)]
    bound: Bound,
    /// How the test ended: failure or time [default: failure, if every survivor's age is that of the last failure]
    #[arg(long, value_name = "END")]
    stopped_at: Option<StoppedAt>,
    /// Say whether the data show this reliability at the first time of --at
    #[arg(long, value_name = "R", value_parser = probability, requires = "at", group = "goal")]
    reliability: Option<f64>,
    /// Say whether the data show this mean life
    #[arg(long, value_name = "M", value_parser = positive, group = "goal")]
    mean_life: Option<f64>,
}

pub fn run(arguments: &Arguments, context: &Context) -> Result<View> {
    let mut options = context.options();
    copy_fields!(arguments => options: life, at, bound, stopped_at);
    let reliability =
        arguments.reliability.map(|share| Goal::reliability(share, arguments.at.first().copied()));
    let goal = reliability.or(arguments.mean_life.map(Goal::mean_life));
    let weibayes = goal.into_iter().fold(Weibayes::new(arguments.shape), Weibayes::with_goal);
    arguments.input.each_group(context, &options, |sample, options| {
        Ok(view::weibayes(&options.weibayes(weibayes.clone(), sample)?, sample, options))
    })
}
