//! `lifedist report`.

use std::path::PathBuf;

use lifedist_report::{Document, page};

use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::flags::{
    EstimateFlags, LifetimesOrSystems, ModeFlags, PROCESS, PowerLawFlags, Ranking, RegressionFlags,
};
use crate::parse::{costs, count};

#[derive(clap::Args, Debug)]
#[command(after_help = "Examples:\n  lifedist report @bearing-cage --costs 1,20 -o cage.html\n  \
    lifedist report @boeing --window 1000 -o fleet.html")]
#[command(mut_arg("life", |life| life.default_value("0.01,0.05,0.1,0.5")))]
pub struct Arguments {
    /// The HTML page to write, or - for standard output
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
    #[command(flatten)]
    ranking: Ranking,
    #[command(flatten)]
    estimates: EstimateFlags,
    /// The number of refits behind bootstrap p-values and intervals [default: 999 for the tests of
    /// up to 2000 units, 1999 for --interval bootstrap]
    #[arg(long, value_name = "B", value_parser = count)]
    bootstrap: Option<u64>,
    /// The costs of a planned replacement and of a failure [default: a range of ratios]
    #[arg(long, value_name = "PLANNED,FAILURE", value_parser = costs, conflicts_with = "of_process")]
    costs: Option<(f64, f64)>,
    /// Taken only to be refused with advice, since the other commands have it.
    #[arg(long, value_name = "COL", hide = true)]
    group_by: Option<String>,
    /// The label of the time axis, such as "Hours" [default: Time]
    #[arg(long, value_name = "TEXT")]
    time_label: Option<String>,
    #[command(flatten)]
    regression: RegressionFlags,
    #[command(flatten, next_help_heading = None)]
    input: LifetimesOrSystems,
    #[command(flatten, next_help_heading = PROCESS)]
    process: PowerLawFlags,
    #[command(flatten)]
    modes: ModeFlags,
}

pub fn run(arguments: &Arguments, context: &Context) -> Result<Document> {
    if arguments.group_by.is_some() {
        return Err(Failure::usage(
            "a report covers one sample, so it has no --group-by; give each group a file of its own, or \
             pass --group-by to compare, test or plot",
        ));
    }
    let Arguments { input, output, ranking, estimates, process, regression, modes, .. } = arguments;
    let mut options = estimates.options(context.options_of_tests()?, arguments.bootstrap, ranking.method)?;
    (options.costs, options.command) = (arguments.costs, Some(context.host.call()));
    input.label(&mut options, arguments.time_label.as_deref());
    if modes.is_set() && regression.has_terms()? {
        return Err(Failure::usage("a report has either --terms or failure modes"));
    }
    let mut file = input.open(Some(output), modes.is_set(), context)?;
    Ok(if regression.has_terms()? && *process == PowerLawFlags::default() {
        let (mut models, (reader, bytes)) = (ranking.named(), file.for_regression()?);
        if models.is_empty() && regression.suits_any_model() {
            models = [lifedist_models::regression_shortlist(), context.catalogue.defined()].concat();
        }
        let (ranking, remarks) = regression.fit(
            regression.regressors(&models, ranking.method, &[])?,
            ranking.rank_by,
            &reader,
            bytes,
            context,
        )?;
        page::of_regression(&ranking, &regression.asked(), &remarks, &options)?
    } else if regression.has_terms()? {
        return Err(Failure::usage("--terms is for lifetimes, not for repairable systems"));
    } else if file.is_process() {
        let data = file.systems()?;
        page::of_systems(
            &data,
            &process.analyser(context.settings)?.run(&data.histories)?,
            process.mcf,
            &options,
        )?
    } else if *process != PowerLawFlags::default() {
        return Err(Failure::usage("the file was read as lifetimes; pass --process for repairable systems"));
    } else if let Some(data) = file.modes(modes.column(), modes.is_set())? {
        page::of_modes(
            &ranking.compare(&data.lifetimes.sample, context.catalogue)?,
            modes.analyser(),
            &data,
            &options,
        )?
    } else {
        let data = file.lifetimes()?;
        page::of_lifetimes(&ranking.compare(&data.sample, context.catalogue)?, &data.remarks, &options)?
    })
}
