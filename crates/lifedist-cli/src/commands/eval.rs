//! `lifedist eval`.

use lifedist_core::Law;
use lifedist_report::View;
use lifedist_report::view::{self, EvalOptions};

use crate::context::Context;
use crate::definitions;
use crate::failure::Result;
use crate::parse::{costs, number, part_of_whole, share};

#[derive(clap::Args, Debug)]
#[command(
    after_help = "Example:\n  lifedist eval weibull:shape=2,scale=100 --at 50 --quantile 0.1 --costs 1,10"
)]
pub struct Arguments {
    /// A law, such as weibull:shape=2,scale=100, or a file that `fit --json` wrote
    #[arg(value_name = "SPEC", value_parser = definitions::law)]
    law: Law,
    /// The times at which to give the density, tails, hazard and mean residual life
    #[arg(long, value_name = "X", value_delimiter = ',', allow_hyphen_values = true, value_parser = number)]
    at: Vec<f64>,
    /// The probabilities at which to give the quantile
    #[arg(long, value_name = "P", value_delimiter = ',', value_parser = share)]
    quantile: Vec<f64>,
    /// The target reliabilities for which to give the maintenance interval
    #[arg(long, value_name = "R", value_delimiter = ',', value_parser = share)]
    reliability: Vec<f64>,
    /// Give the cheapest replacement age for these costs of a planned replacement and of a failure
    #[arg(long, value_name = "PLANNED,FAILURE", value_parser = costs)]
    costs: Option<(f64, f64)>,
    /// Evaluate instead a system of N such units that works while K of them do
    #[arg(long, value_name = "K/N", value_parser = part_of_whole)]
    k_out_of_n: Option<(u64, u64)>,
}

pub fn run(arguments: &Arguments, context: &Context) -> Result<View> {
    let (mut wanted, mut options) = (EvalOptions::default(), context.options());
    copy_fields!(arguments => wanted: quantile, reliability, k_out_of_n);
    copy_fields!(arguments => options: at, costs);
    Ok(view::eval(&arguments.law, &wanted, &options)?)
}
