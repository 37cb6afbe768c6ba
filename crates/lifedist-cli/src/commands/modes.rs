//! `lifedist modes`.

use lifedist_core::Model;
use lifedist_estimate::Method;
use lifedist_report::{View, view};

use crate::context::Context;
use crate::definitions;
use crate::failure::Result;
use crate::flags::{EstimateFlags, LifetimeInput, ModeFlags, PlotFlag, with_fixed};
use crate::parse::{assignment, count};

#[derive(clap::Args, Debug)]
#[command(after_help = "Example:\n  lifedist modes @pumps --at 2000,5000 --plot modes.svg")]
pub struct Arguments {
    #[command(flatten)]
    input: LifetimeInput,
    /// The model of each mode that --model-of does not name
    #[arg(long, default_value = "weibull", value_parser = definitions::model)]
    model: Model,
    /// Hold a parameter of that model at a value
    #[arg(long, value_name = "NAME=VALUE", value_delimiter = ',', value_parser = assignment)]
    fix: Vec<(String, f64)>,
    #[command(flatten)]
    modes: ModeFlags,
    #[command(flatten)]
    estimates: EstimateFlags,
    /// The number of refits of a bootstrap interval, which this implies, or of --interval calibrated
    #[arg(long, value_name = "B", value_parser = count)]
    bootstrap: Option<u64>,
    #[command(flatten)]
    plot: PlotFlag,
}

pub fn run(arguments: &Arguments, context: &Context) -> Result<View> {
    let Arguments { input, modes, plot, .. } = arguments;
    let mut options = arguments.estimates.options(context.options(), arguments.bootstrap, Method::Mle)?;
    let analyser = modes.analyser().with_estimator(with_fixed(&arguments.model, &arguments.fix)?);
    plot.check(input, &mut options)?;
    let data =
        input.reader().modes(input.source.open(context)?, modes.mode.as_deref(), &modes.unknown_mode)?;
    let remarks = &data.lifetimes.remarks;
    options.unit = remarks.unit;
    context.with_remarks(remarks, || {
        let analysis = options.modes(analyser, &data)?;
        plot.write(context, |plot| plot.of_modes(&analysis, remarks, &options))?;
        Ok(view::modes(&analysis, &options))
    })
}
