//! `lifedist regress`.

use std::io::Read;
use std::path::PathBuf;
use std::sync::OnceLock;

use encoding_rs_io::DecodeReaderBytesBuilder;
use lifedist_estimate::regression::{Conditions, Regressor};
use lifedist_estimate::{Criterion, Method};
use lifedist_report::view;

use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::flags::{EstimateFlags, LifetimeInput, Models, RegressionFlags, distinct, models};
use crate::output::{check_writable, is_standard_output, refuse_overwriting};
use crate::parse::{assignment, count};
use crate::product::Product;

#[derive(clap::Args, Debug)]
#[command(
    after_help = "Examples:\n  lifedist regress @motorettes --terms 'arrhenius(celsius)' --use celsius=130\n  \
    lifedist regress @remission --terms treatment --form cox"
)]
pub struct Arguments {
    #[command(flatten)]
    input: LifetimeInput,
    /// The model, or several or `all` to rank them [default: weibull]
    #[arg(long, alias = "models", value_name = "NAMES", value_delimiter = ',', value_parser = models)]
    model: Vec<Models>,
    /// The criterion that ranks several models: aicc, aic or bic
    #[arg(long, value_name = "CRITERION", default_value_t)]
    rank_by: Criterion,
    /// Hold a parameter at a value
    #[arg(long, value_name = "NAME=VALUE", value_delimiter = ',', value_parser = assignment)]
    fix: Vec<(String, f64)>,
    #[command(flatten)]
    estimates: EstimateFlags,
    /// The number of refits of a bootstrap interval, which this implies [default: 1999], or of
    /// --interval calibrated [default: 399 to 9999, by the size of the work]
    #[arg(long, value_name = "B", value_parser = count)]
    bootstrap: Option<u64>,
    #[command(flatten)]
    regression: RegressionFlags,
    /// Conditions of test, for acceleration factors; may be repeated [default: the harshest level]
    #[arg(long, value_name = "COL=VALUE,...")]
    tested_at: Vec<Conditions>,
    /// List the residuals of every row
    #[arg(long)]
    residuals: bool,
    /// Store the fit in this file, which then predicts in place of the data and without --terms
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// Kept for a host that runs one request on many samples, since each compiles formulas of its own.
    #[arg(skip)]
    regressors: OnceLock<Vec<Regressor>>,
}

pub fn run(arguments: &Arguments, context: &Context) -> Result<Product> {
    let Arguments { input, regression, save, fix, .. } = arguments;
    let options =
        arguments.estimates.options(context.options_of_tests()?, arguments.bootstrap, Method::Mle)?;
    let (mut asked, models) = (regression.asked(), distinct(&arguments.model));
    copy_fields!(arguments => asked: tested_at, residuals);
    if !regression.shapes_a_fit() && models.is_empty() && fix.is_empty() && save.is_none() {
        let stored = view::read_regression(&stored(input, context)?)?;
        return Ok(Product::View(view::stored_regression(&stored, &asked, &options)?));
    }
    if !regression.has_terms()? {
        return Err(Failure::usage(NO_TERMS));
    }
    if let Some(path) = save {
        if is_standard_output(path) {
            return Err(Failure::usage("--save needs a file, since the result fills standard output"));
        }
        [&input.source.file]
            .into_iter()
            .chain(&regression.steps)
            .try_for_each(|read| refuse_overwriting(read, path))?;
        check_writable(path)?;
    }
    let regressors = match arguments.regressors.get() {
        Some(kept) => kept.clone(),
        None => regression.regressors(&models, Method::Mle, fix)?,
    };
    arguments.regressors.get_or_init(|| regressors.clone());
    let (ranking, remarks) = regression.fit(
        regressors,
        arguments.rank_by,
        &input.reader(),
        input.source.open(context)?,
        context,
    )?;
    let view = view::regress(&ranking, &asked, &options)
        .inspect_err(|_| context.tell_warnings(&remarks.warnings))?;
    let view = view.with_warnings_of(&remarks);
    let Some(best) = ranking.fits.into_iter().next() else { return Ok(Product::View(view)) };
    if let Some(path) = save {
        let record = best.record()?;
        context.write(path, |out| view::write_regression(&record, out))?;
    }
    Ok(Product::Regression(view, Box::new(best)))
}

const NO_TERMS: &str = "a regression needs --terms or --on, unless the file is one that --save wrote";

/// The text of the file, if it begins as JSON does.
fn stored(input: &LifetimeInput, context: &Context) -> Result<Vec<u8>> {
    let mut decoded = DecodeReaderBytesBuilder::new()
        .utf8_passthru(true)
        .strip_bom(true)
        .build(input.source.open(context)?);
    let mut text = Vec::new();
    decoded.by_ref().take(64).read_to_end(&mut text).map_err(lifedist_input::Error::Read)?;
    if !text.trim_ascii_start().starts_with(b"{") {
        return Err(Failure::usage(NO_TERMS));
    }
    decoded.read_to_end(&mut text).map_err(lifedist_input::Error::Read)?;
    Ok(text)
}
