//! `lifedist plan`.

use lifedist_core::Model;
use lifedist_field::{Goal, Planner};
use lifedist_report::{View, view};

use crate::context::Context;
use crate::definitions;
use crate::failure::Result;
use crate::flags::with_fixed;
use crate::parse::{assignment, count, positive, probability};

#[derive(clap::Args, Debug)]
#[command(after_help = "Examples:\n  lifedist plan --reliability 0.9 --level 0.9\n  \
    lifedist plan --reliability 0.9 --at 100 --fix shape=1.5 --test-time 48\n  \
    lifedist plan --mtbf 200 --failures 4")]
#[command(group = clap::ArgGroup::new("goal").required(true))]
pub struct Arguments {
    /// The goal: this share must survive, to the age --at or else one trial
    #[arg(long, value_name = "R", value_parser = probability, group = "goal")]
    reliability: Option<f64>,
    /// The age at which that reliability is required
    #[arg(long, value_name = "T", value_parser = positive, conflicts_with_all = ["mean_life", "mtbf"])]
    at: Option<f64>,
    /// The goal: this mean life
    #[arg(long, value_name = "M", value_parser = positive, group = "goal")]
    mean_life: Option<f64>,
    /// The goal: this mean time between failures, at a constant rate
    #[arg(long, value_name = "M", value_parser = positive, group = "goal")]
    mtbf: Option<f64>,
    /// The model that lets time stand in for units [default: weibull, where one is needed]
    #[arg(long, value_parser = definitions::model)]
    model: Option<Model>,
    /// The parameters that are assumed: all but the scale, as in shape=2
    #[arg(long, value_name = "NAME=VALUE", value_delimiter = ',', value_parser = assignment)]
    fix: Vec<(String, f64)>,
    /// The failures that the test allows
    #[arg(long, value_name = "C", default_value_t)]
    failures: u64,
    /// How long each unit runs [default: the age of the goal]
    #[arg(long, value_name = "T", value_parser = positive)]
    test_time: Option<f64>,
    /// How many units are tested. With --test-time too, the plan gives the confidence reached
    #[arg(long, value_name = "N", value_parser = count)]
    units: Option<u64>,
    /// Give the chance of passing for products that last these multiples of what is required [default: 1,1.5,2,3,5]
    #[arg(long, value_name = "K", value_delimiter = ',', value_parser = positive)]
    life_ratios: Vec<f64>,
    /// Give it for products with these reliabilities
    #[arg(long, value_name = "R", value_delimiter = ',', value_parser = probability)]
    true_reliabilities: Vec<f64>,
}

pub fn run(arguments: &Arguments, context: &Context) -> Result<View> {
    let mut goal = Goal::default();
    copy_fields!(arguments => goal: reliability, mean_life, mtbf);
    goal.time = arguments.at;
    let mut planner = Planner::new(goal)
        .with_level(context.settings.level)
        .with_failures(arguments.failures)
        .with_life_ratios(&arguments.life_ratios)
        .with_true_reliabilities(&arguments.true_reliabilities);
    if arguments.model.is_some() || !arguments.fix.is_empty() {
        let model = arguments.model.clone().unwrap_or_else(lifedist_models::weibull);
        planner = planner.with_estimator(with_fixed(&model, &arguments.fix)?);
    }
    let planner = arguments.test_time.into_iter().fold(planner, Planner::with_test_time);
    Ok(view::plan(&arguments.units.into_iter().fold(planner, Planner::with_units).run()?, &context.options()))
}
