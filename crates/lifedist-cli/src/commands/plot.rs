//! `lifedist plot`.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use lifedist_core::{Paper, Sample};
use lifedist_estimate::{Estimator, Method};
use rayon::prelude::*;
use serde_json::{Value, json};

use super::either::{EitherInput, Opened, process_counts};
use super::fit::{METHODS, with_fixed};
use super::fit_view::{Bounds, Wanted};
use super::samples::{counts, counts_json};
use crate::cells;
use crate::failure::{Failure, Result};
use crate::input::quoted;
use crate::output::{Table, View, refuse_overwriting, tell, write_to};
use crate::plot::{self, Band, Figure, Group, Kind, Profiled, SERIES, Scene};
use crate::settings::{Settings, assignment, count};

#[derive(clap::Args, Debug)]
#[command(after_help = "Examples:\n  lifedist plot @bearing-cage -o cage.svg\n  \
    lifedist plot @kevlar --kind survival --model weibull,lognormal -o kevlar.png")]
pub struct Arguments {
    /// The picture to write: an .svg or .png file, or - for SVG on standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// What to draw [default: probability, or mcf for repairable systems]
    #[arg(long)]
    kind: Option<Kind>,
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
    /// The kind of band around the first model [default: wald, for mle and mps]
    #[arg(long, value_name = "KIND")]
    interval: Option<Bounds>,
    /// The number of refits of a bootstrap band, which this implies [default: 1999]
    #[arg(long, value_name = "B", value_parser = count)]
    bootstrap: Option<u64>,
    /// Draw no band around the model
    #[arg(long, conflicts_with_all = ["interval", "bootstrap"])]
    no_band: bool,
    /// The title, which may be empty [default: the kind of plot and the name of the file]
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// Draw the rows with each value of this column apart, in one picture
    #[arg(long, value_name = "COL", conflicts_with = "of_process", help_heading = "Columns")]
    group_by: Option<String>,
    #[command(flatten)]
    input: EitherInput,
}

const WIDTH: f64 = 640.0;
/// Boxes and violins have a row each, so they need no colours to tell them apart.
const MOST_ROWS: usize = 40;
const PAPERS: [(&str, Paper); 7] = [
    ("weibull", Paper::Weibull),
    ("lognormal", Paper::Lognormal),
    ("normal", Paper::Normal),
    ("exponential", Paper::Exponential),
    ("loglogistic", Paper::Loglogistic),
    ("frechet", Paper::Frechet),
    ("gumbel", Paper::Gumbel),
];

fn papers() -> impl TypedValueParser<Value = Paper> {
    PossibleValuesParser::new(PAPERS.map(|(name, _)| name)).try_map(|name| {
        PAPERS.iter().find(|paper| paper.0 == name).map(|paper| paper.1).ok_or("no such paper")
    })
}

pub fn run(arguments: &Arguments, settings: &Settings) -> Result<()> {
    let output = arguments.output.as_path();
    let is_png = is_png(output)?;
    refuse_overwriting(&arguments.input.lifetime.source.file, output)?;
    let mut file = arguments.input.open(arguments.group_by.is_some())?;
    let kind = arguments.kind.unwrap_or(if file.is_process { Kind::Mcf } else { Kind::Probability });
    arguments.check_flags(kind)?;
    let (mut figure, data) = if kind.is_for_process() {
        of_process(arguments, kind, &mut file, settings)?
    } else {
        of_lifetimes(arguments, kind, &mut file, settings)?
    };
    figure.title = arguments.title.clone().unwrap_or(format!("{}: {}", figure.title, arguments.input.name()));

    let svg = plot::svg(&figure, WIDTH)?;
    let (bytes, lost_text) = if is_png { plot::png(&svg)? } else { (svg.into_bytes(), None) };
    write_to(Some(output), |out| out.write_all(&bytes))?;
    let warnings = figure.warnings.into_iter().chain(lost_text).collect();
    let fields = json!({"kind": kind, "format": if is_png { "png" } else { "svg" }, "data": data});
    written(output, fields, figure.notes, warnings, settings)
}

/// Says that `output` was written, unless it is standard output itself.
pub fn written(
    output: &Path,
    fields: Value,
    notes: Vec<String>,
    warnings: Vec<String>,
    settings: &Settings,
) -> Result<()> {
    notes.iter().for_each(|note| tell("note", note));
    warnings.iter().for_each(|warning| tell("warning", warning));
    if output == Path::new("-") {
        return Ok(());
    }
    let name = output.display().to_string();
    let mut view = View::new(fields, Table::new(["output"], [cells![name.as_str()]]));
    view.text(format!("Wrote {name}."));
    view.json.extend([("output".into(), name.into()), ("warnings".into(), warnings.into())]);
    view.show(settings.format(), None)
}

fn is_png(output: &Path) -> Result<bool> {
    match output.extension().map(|extension| extension.to_ascii_lowercase()) {
        Some(extension) if extension == "png" => Ok(true),
        Some(extension) if extension == "svg" => Ok(false),
        _ if output == Path::new("-") => Ok(false),
        _ => Err(Failure::usage("the name of the output must end in .svg or .png")),
    }
}

fn of_process(
    arguments: &Arguments,
    kind: Kind,
    file: &mut Opened,
    settings: &Settings,
) -> Result<(Figure, Value)> {
    let (systems, notes) = arguments.input.histories(&mut file.bytes)?;
    notes.iter().chain([&process_counts(&systems)]).for_each(|note| tell("note", note));
    let label = arguments.input.time_label();
    let figure = match kind {
        Kind::Duane => plot::duane(&systems, &label)?,
        _ => plot::mean_cumulative(&systems, &label, settings.level)?,
    };
    let failures: usize = systems.iter().map(|system| system.times().len()).sum();
    Ok((figure, json!({"systems": systems.len(), "failures": failures})))
}

fn of_lifetimes(
    arguments: &Arguments,
    kind: Kind,
    file: &mut Opened,
    settings: &Settings,
) -> Result<(Figure, Value)> {
    if file.is_process {
        return Err(Failure::usage(
            "the file holds repairable systems, by its `system` column or by a flag; use --kind mcf or --kind \
             duane, or pass --lifetimes if each row is the lifetime of a unit",
        ));
    }
    let estimators = arguments.estimators(kind)?;
    let band = arguments.band(settings)?;
    let mut warnings = Vec::from_iter(file.doubt.take());
    let samples = samples(arguments, kind, file, &mut warnings)?;
    let data = match &samples[..] {
        [(None, sample)] => counts_json(sample),
        groups => {
            groups.iter().map(|(name, sample)| json!({"group": name, "data": counts_json(sample)})).collect()
        }
    };
    let (mut groups, mut unfitted) = (Vec::new(), Vec::new());
    for (name, sample) in samples {
        let mut group = Group { name, sample, fits: Vec::new() };
        tell("note", &group.labelled(&counts(&group.sample)));
        let fits: Vec<_> = estimators.par_iter().map(|estimator| estimator.fit(&group.sample)).collect();
        for (estimator, fit) in estimators.iter().zip(fits) {
            match fit {
                Ok(fit) => group.fits.push(fit),
                Err(cause) => {
                    unfitted.push(group.labelled(&format!("{} is not drawn: {cause}", estimator.model())))
                }
            }
        }
        groups.push(group);
    }
    if !estimators.is_empty() && groups.iter().all(|group| group.fits.is_empty()) {
        let remedy = if kind.needs_model() { "" } else { "; --model none draws the data alone" };
        return Err(Failure::Data(format!("{}{remedy}", unfitted.join("; "))));
    }
    let (paper, profiled) = (arguments.paper, arguments.quantity.clone());
    let scene = Scene {
        groups,
        time_label: arguments.input.time_label(),
        level: settings.level,
        band,
        paper,
        profiled,
    };
    let mut figure = kind.figure(&scene)?;
    figure.warnings.extend(warnings.into_iter().chain(unfitted));
    Ok((figure, data))
}

fn samples(
    arguments: &Arguments,
    kind: Kind,
    file: &mut Opened,
    warnings: &mut Vec<String>,
) -> Result<Vec<(Option<String>, Sample)>> {
    let input = &arguments.input.lifetime;
    let Some(column) = &arguments.group_by else {
        let data = input.read_from(&mut file.bytes)?;
        data.notes.iter().for_each(|note| tell("note", note));
        return Ok(vec![(None, data.sample)]);
    };
    let data = input.read_groups_from(&mut file.bytes, column)?;
    data.notes.iter().for_each(|note| tell("note", note));
    let (found, most) =
        (data.groups.len(), if matches!(kind, Kind::Box | Kind::Violin) { MOST_ROWS } else { SERIES });
    if found > most {
        return Err(Failure::Data(format!(
            "there are {found} groups, and this plot can tell only {most} apart"
        )));
    }
    let mut samples = Vec::new();
    for (name, sample) in data.groups {
        match sample {
            Ok(sample) => samples.push((Some(name), sample)),
            Err(cause) => warnings.push(format!("group {} is not drawn: {cause}", quoted(&name))),
        }
    }
    if samples.is_empty() { Err(Failure::Data(warnings.join("; "))) } else { Ok(samples) }
}

/// The band that matches the intervals of the tables. `wanted` has been [`checked`](Wanted::checked).
pub fn band(wanted: &Wanted, settings: &Settings) -> Option<Band> {
    wanted.interval.map(|bounds| match bounds {
        Bounds::Wald => Band::Wald,
        Bounds::Profile => Band::Profile,
        Bounds::Bootstrap => Band::Bootstrap(settings.replicates(wanted.refits, wanted.refits)),
    })
}

impl Arguments {
    /// Refuses a flag that would have no effect.
    fn check_flags(&self, kind: Kind) -> Result<()> {
        let fits_nothing = kind.is_for_process() || matches!(kind, Kind::Box | Kind::Violin);
        let idle = [
            ("--paper", self.paper.is_some() && kind != Kind::Probability),
            ("--quantity", self.quantity.is_some() && kind != Kind::Profile),
            ("--interval", self.interval.is_some() && !kind.has_band()),
            ("--bootstrap", self.bootstrap.is_some() && !kind.has_band()),
            ("--method", self.method != Method::Mle && (fits_nothing || kind == Kind::Profile)),
            ("--fix", !self.fix.is_empty() && fits_nothing),
            ("--group-by", self.group_by.is_some() && kind.is_for_process()),
            ("--lifetimes", self.input.says_lifetimes() && kind.is_for_process()),
        ];
        if fits_nothing && !self.model.is_empty() {
            tell("note", "this kind of plot does not use --model");
        }
        match idle.into_iter().find(|(_, is_idle)| *is_idle) {
            Some((flag, _)) => Err(Failure::Usage(format!("{flag} does not apply to this kind of plot"))),
            None => Ok(()),
        }
    }

    fn estimators(&self, kind: Kind) -> Result<Vec<Estimator>> {
        let names: Vec<&str> = self.model.iter().map(|name| name.trim()).collect();
        let names = match (kind, &names[..]) {
            (_, ["none"]) if kind.needs_model() => {
                return Err(Failure::usage("this kind of plot needs a model"));
            }
            (Kind::Box | Kind::Violin, _) | (Kind::Ttt, []) | (_, ["none"]) => &[],
            (_, []) => &["weibull"][..],
            (_, names) => names,
        };
        if names.len() > SERIES {
            return Err(Failure::Usage(format!("a plot can tell only {SERIES} models apart")));
        }
        let models = names.iter().map(|name| lifedist_models::by_name(name).map_err(Failure::usage));
        let models = models.collect::<Result<Vec<_>>>()?;
        let profiled = if let Some(Profiled::Parameter(name)) = &self.quantity { Some(name) } else { None };
        for name in self.fix.iter().map(|(name, _)| name).chain(profiled) {
            if models.iter().all(|model| model.position(name).is_err()) {
                let hint = models.first().and_then(|model| model.position(name).err());
                return Err(hint.map_or(Failure::usage("--fix needs a model"), Failure::usage));
            }
        }
        let estimator = |model: &lifedist_core::Model| {
            let own: Vec<_> =
                self.fix.iter().filter(|(name, _)| model.position(name).is_ok()).cloned().collect();
            Ok(with_fixed(model, &own)?.with_method(self.method))
        };
        models.iter().map(estimator).collect()
    }

    fn band(&self, settings: &Settings) -> Result<Option<Band>> {
        let wanted = Wanted { interval: self.interval, life: Vec::new(), at: Vec::new(), refits: 1999 };
        let wanted = wanted.with_refits(self.bootstrap).checked(self.method)?;
        Ok(band(&wanted, settings).filter(|_| !self.no_band))
    }
}
