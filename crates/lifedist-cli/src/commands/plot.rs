//! `lifedist plot`.

use std::path::PathBuf;

use clap::builder::{PossibleValue, TypedValueParser};
use lifedist_core::{Model, Paper};
use lifedist_estimate::{IntervalKind, Method};
use lifedist_report::{Document, Plot, PlotKind, Profiled};

use crate::context::Context;

use crate::failure::{Failure, Result};
use crate::flags::{
    ForecastFlags, IntervalFlags, LifetimesOrSystems, METHODS, ModeFlags, RegressionFlags, with_fixed,
};
use crate::output::is_png;
use crate::parse::{assignment, count, one_of};

#[derive(clap::Args, Debug)]
#[command(after_help = "Examples:\n  lifedist plot @bearing-cage -o cage.svg\n  \
    lifedist plot @kevlar --kind survival --model weibull,lognormal -o kevlar.png")]
pub struct Arguments {
    /// The picture to write: an .svg or .png file, or - for SVG on standard output
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
    /// What to draw [default: probability, or mcf for repairable systems]
    #[arg(long, value_parser = kinds())]
    kind: Option<PlotKind>,
    /// The models, or `none` [default: weibull, or none for ttt]
    #[arg(long, alias = "models", value_name = "NAMES", value_delimiter = ',')]
    model: Vec<String>,
    #[arg(long, default_value_t, help = METHODS)]
    method: Method,
    /// Hold a parameter at a value, in each model that has it
    #[arg(long, value_name = "NAME=VALUE", value_delimiter = ',', value_parser = assignment)]
    fix: Vec<(String, f64)>,
    /// The paper of a probability plot [default: that of the first model, or else weibull]
    #[arg(long, value_parser = papers())]
    paper: Option<Paper>,
    /// What to profile: a parameter, a life such as B10, a reliability such as R2000, or mean-life
    /// [default: the first parameter]
    #[arg(long, value_name = "NAME")]
    quantity: Option<Profiled>,
    #[command(flatten)]
    intervals: IntervalFlags,
    /// The number of refits of a bootstrap band, which this implies [default: 1999]
    #[arg(long, value_name = "B", value_parser = count)]
    bootstrap: Option<u64>,
    /// Draw no band around the model
    #[arg(long, conflicts_with_all = ["interval", "bootstrap", "bound", "stopped_at"])]
    no_band: bool,
    /// The title, which may be empty [default: the kind of plot and the name of the file]
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// Draw the rows with each value of this column apart, in one picture
    #[arg(long, value_name = "COL", conflicts_with = "of_process", help_heading = "Columns")]
    group_by: Option<String>,
    /// The label of the time axis, such as "Hours" [default: Time]
    #[arg(long, value_name = "TEXT")]
    time_label: Option<String>,
    #[command(flatten)]
    regression: RegressionFlags,
    /// The covariate along the horizontal axis of a life-stress or a residual plot
    #[arg(long, value_name = "COL")]
    along: Option<String>,
    #[command(flatten, next_help_heading = None)]
    input: LifetimesOrSystems,
    #[command(flatten, next_help_heading = None)]
    modes: ModeFlags,
    #[command(flatten)]
    forecast: ForecastFlags,
}

fn kinds() -> impl TypedValueParser<Value = PlotKind> {
    let kinds = [
        (PlotKind::Probability, "Ranked failures and fitted lines on probability paper"),
        (PlotKind::Density, "Fitted densities over a histogram"),
        (PlotKind::Cdf, "The share failed by each time"),
        (PlotKind::Survival, "Fitted survival curves over Kaplan-Meier or Turnbull"),
        (PlotKind::Hazard, "Fitted failure rates over the observed ones"),
        (PlotKind::Pp, "Observed against fitted probabilities"),
        (PlotKind::Qq, "Observed against fitted quantiles"),
        (PlotKind::Ttt, "The scaled total time on test, which shows the shape of the hazard"),
        (PlotKind::Box, "Quartiles and outliers of a complete sample"),
        (PlotKind::Violin, "A smoothed density of a complete sample"),
        (PlotKind::Profile, "The profile likelihood of --quantity"),
        (PlotKind::Mcf, "The mean cumulative number of failures of repairable systems"),
        (PlotKind::Duane, "The cumulative MTBF of repairable systems, on logarithmic axes"),
        (PlotKind::LifeStress, "The lives of a regression against a stress"),
        (PlotKind::Residuals, "The Cox-Snell residuals of a regression"),
        (PlotKind::Modes, "The share failed by each mode, fitted and by Aalen-Johansen"),
        (PlotKind::Forecast, "The failures to come among the running units"),
    ];
    one_of(kinds.map(|(kind, help)| (kind, PossibleValue::new(kind.name()).help(help))))
}

fn papers() -> impl TypedValueParser<Value = Paper> {
    one_of([
        (Paper::Weibull, "weibull".into()),
        (Paper::Lognormal, "lognormal".into()),
        (Paper::Normal, "normal".into()),
        (Paper::Exponential, "exponential".into()),
        (Paper::Loglogistic, "loglogistic".into()),
        (Paper::Frechet, "frechet".into()),
        (Paper::Gumbel, "gumbel".into()),
        (Paper::Sev, "sev".into()),
        (Paper::Logistic, "logistic".into()),
    ])
}

pub fn run(arguments: &Arguments, context: &Context, uses_definition: bool) -> Result<Document> {
    let Arguments { input, output, group_by, .. } = arguments;
    let (is_png, mut plot, mut options) = (is_png(output)?, Plot::default(), context.options());
    copy_fields!(arguments => plot: kind, method, fix, paper, quantity, along, no_band, title);
    arguments.intervals.set(&mut options);
    options.bootstrap = arguments.bootstrap;
    plot.models = models(&arguments.model, context)?;
    if !uses_definition
        && plot.models.iter().flatten().all(|model| model.description().definition().is_none())
    {
        context.note_unused_definition();
    }
    input.label(&mut options, arguments.time_label.as_deref());

    let (is_modes, is_forecast) = (plot.kind == Some(PlotKind::Modes), plot.kind == Some(PlotKind::Forecast));
    if arguments.modes.is_set() && !is_modes || arguments.forecast != ForecastFlags::default() && !is_forecast
    {
        return Err(Failure::usage(
            "the flags of modes need --kind modes, and those of a forecast --kind forecast",
        ));
    }
    let estimator = || match plot.models.as_deref().unwrap_or(&[lifedist_models::weibull()]) {
        [model] => Ok(with_fixed(model, &plot.fix)?.with_method(plot.method)),
        _ => Err(Failure::usage("this kind of plot takes one model")),
    };

    let mut file = input.open(Some(output), group_by.is_some() || is_modes || is_forecast, context)?;
    let has_terms = arguments.regression.has_terms()?;
    let picture = match (plot.kind.map_or(file.is_process(), PlotKind::is_for_process), group_by) {
        (_, None) if has_terms && plot.models.as_ref().is_none_or(|models| models.len() == 1) => {
            let (flags, (reader, bytes)) = (&arguments.regression, file.for_regression()?);
            let regressors =
                flags.regressors(plot.models.as_deref().unwrap_or_default(), plot.method, &plot.fix)?;
            let (ranking, remarks) = flags.fit(regressors, Default::default(), &reader, bytes, context)?;
            plot.fix.clear();
            plot.of_regression(&ranking.fits[0], &flags.asked().uses, &remarks, &options)?
        }
        _ if has_terms => {
            return Err(Failure::usage("a plot of a regression takes one --model and no --group-by"));
        }
        (_, None) if is_forecast => {
            let (forecaster, data) = (arguments.forecast.forecaster().with_curve(true), file.in_service()?);
            plot.of_forecast(
                &options.forecast(forecaster, &estimator()?, &data)?,
                &data.lifetimes.remarks,
                &options,
            )?
        }
        (_, None) if is_modes && let Some(data) = file.modes(arguments.modes.column(), true)? => {
            // The picture has no band, so no interval is simulated for it.
            options.interval = Some(IntervalKind::Profile);
            let analysis = options.modes(arguments.modes.analyser().with_estimator(estimator()?), &data)?;
            plot.of_modes(&analysis, &data.lifetimes.remarks, &options)?
        }
        (_, Some(_)) if is_modes || is_forecast => {
            return Err(Failure::usage("--group-by does not apply to this kind of plot"));
        }
        (true, Some(_)) => return Err(Failure::usage("--group-by does not apply to this kind of plot")),
        (true, _) if input.lifetimes => {
            return Err(Failure::usage("--lifetimes does not apply to this kind of plot"));
        }
        (true, _) => plot.of_systems(&file.systems()?, &options)?,
        _ if file.is_process() => {
            return Err(Failure::usage(
                "the file holds repairable systems, by its `system` column or by a flag; use --kind mcf or --kind \
                 duane, or pass --lifetimes if each row is the lifetime of a unit",
            ));
        }
        (_, Some(column)) => plot.of_groups(&file.groups(column)?, &options)?,
        (_, None) => {
            let data = file.lifetimes()?;
            plot.of_lifetimes(&data, &options).inspect_err(|_| context.tell_counts(&data.sample))?
        }
    };
    Ok(if is_png { picture.into_png()? } else { picture })
}

fn models(names: &[String], context: &Context) -> Result<Option<Vec<Model>>> {
    let model = |name: &String| context.catalogue.by_name(name.trim()).map_err(Failure::usage);
    match names {
        [] => Ok(None),
        [name] if name.trim() == "none" => Ok(Some(Vec::new())),
        _ => names.iter().map(model).collect::<Result<_>>().map(Some),
    }
}
