//! `lifedist forecast`.

use lifedist_core::Model;
use lifedist_estimate::Bound;
use lifedist_report::{View, view};

use crate::context::Context;
use crate::definitions;
use crate::failure::Result;
use crate::flags::{ForecastFlags, LifetimeInput, PlotFlag, with_fixed};
use crate::parse::{assignment, count};

#[derive(clap::Args, Debug)]
#[command(
    after_help = "Examples:\n  lifedist forecast @bearing-cage --horizons 100,200,300 --plot forecast.svg\n  \
    lifedist forecast @returns --ship-age 1 --warranty 6 --horizons 1,3,12"
)]
#[command(mut_arg("warranty", |flag| flag.help("The age after which failures are not counted, nor recorded in a Nevada chart").help_heading("Forecast")))]
pub struct Arguments {
    #[command(flatten)]
    input: LifetimeInput,
    /// The model; `lifedist models` lists them
    #[arg(long, default_value = "weibull", value_parser = definitions::model)]
    model: Model,
    /// Hold a parameter at a value. With all of them held, the file needs no failure
    #[arg(long, value_name = "NAME=VALUE", value_delimiter = ',', value_parser = assignment)]
    fix: Vec<(String, f64)>,
    #[command(flatten)]
    forecast: ForecastFlags,
    /// The bounds to give at --level: lower, upper or both. The upper alone is the stock of spares
    #[arg(long, value_name = "SIDE", default_value_t)]
    bound: Bound,
    /// The number of refits behind the bounds [default: 399 to 9999, by the size of the work]
    #[arg(long, value_name = "B", value_parser = count)]
    bootstrap: Option<u64>,
    /// Also rank the units by their risk, with their remaining lives
    #[arg(long)]
    each_unit: bool,
    #[command(flatten)]
    plot: PlotFlag,
}

pub fn run(arguments: &Arguments, context: &Context) -> Result<View> {
    let (Arguments { input, plot, .. }, mut options) = (arguments, context.options());
    copy_fields!(arguments => options: bound, bootstrap);
    let estimator = with_fixed(&arguments.model, &arguments.fix)?;
    let forecaster =
        arguments.forecast.forecaster().with_each_unit(arguments.each_unit).with_curve(plot.plot.is_some());
    plot.check(input, &mut options)?;
    let data = input.reader().in_service(input.source.open(context)?)?;
    let remarks = &data.lifetimes.remarks;
    options.unit = remarks.unit;
    context.with_remarks(remarks, || {
        let forecast = options.forecast(forecaster, &estimator, &data)?;
        plot.write(context, |plot| plot.of_forecast(&forecast, remarks, &options))?;
        Ok(view::forecast(&forecast, &options)?)
    })
}
