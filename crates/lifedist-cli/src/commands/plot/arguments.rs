//! The flags of `lifedist plot`, and which of them suit each kind of plot.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use lifedist_core::Paper;
use lifedist_estimate::{Estimator, Method};

use crate::failure::{Failure, Result};
use crate::flags::{IntervalKind, Intervals, LifetimesOrSystems, METHODS, Settings, with_fixed};
use crate::output::tell;
use crate::parse::{assignment, count};
use crate::plot::{Band, Kind, Profiled, SERIES};

#[derive(clap::Args, Debug)]
#[command(after_help = "Examples:\n  lifedist plot @bearing-cage -o cage.svg\n  \
    lifedist plot @kevlar --kind survival --model weibull,lognormal -o kevlar.png")]
pub struct Arguments {
    /// The picture to write: an .svg or .png file, or - for SVG on standard output
    #[arg(short, long, value_name = "OUT")]
    pub(super) output: PathBuf,
    /// What to draw [default: probability, or mcf for repairable systems]
    #[arg(long)]
    pub(super) kind: Option<Kind>,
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
    pub(super) paper: Option<Paper>,
    /// What to profile: a parameter, a life such as B10, a reliability such as R2000, or mean-life
    /// [default: the first parameter]
    #[arg(long, value_name = "NAME")]
    pub(super) quantity: Option<Profiled>,
    /// The kind of band around the first model [default: wald, for mle and mps]
    #[arg(long, value_name = "KIND")]
    interval: Option<IntervalKind>,
    /// The number of refits of a bootstrap band, which this implies [default: 1999]
    #[arg(long, value_name = "B", value_parser = count)]
    bootstrap: Option<u64>,
    /// Draw no band around the model
    #[arg(long, conflicts_with_all = ["interval", "bootstrap"])]
    no_band: bool,
    /// The title, which may be empty [default: the kind of plot and the name of the file]
    #[arg(long, value_name = "TEXT")]
    pub(super) title: Option<String>,
    /// Draw the rows with each value of this column apart, in one picture
    #[arg(long, value_name = "COL", conflicts_with = "of_process", help_heading = "Columns")]
    pub(super) group_by: Option<String>,
    #[command(flatten)]
    pub(super) input: LifetimesOrSystems,
}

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

impl Arguments {
    /// Refuses a flag that would have no effect.
    pub(super) fn check_flags(&self, kind: Kind) -> Result<()> {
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

    pub(super) fn estimators(&self, kind: Kind) -> Result<Vec<Estimator>> {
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

    pub(super) fn band(&self, settings: &Settings) -> Result<Option<Band>> {
        let intervals = Intervals::implied(self.interval, self.bootstrap, self.method)?;
        Ok(Band::new(intervals, settings).filter(|_| !self.no_band))
    }
}
