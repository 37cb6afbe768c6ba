//! `lifedist compare`.

use lifedist_core::{Model, Sample};
use lifedist_estimate::{Comparison, Criterion, Estimator, Fit, Method, Quantity, compare};
use serde_json::{Value, json};

use super::fit::METHODS;
use super::fit_view::{CRITERIA, Estimates, Wanted, criteria, life_name};
use super::samples::{Samples, counts_json};
use crate::cells;
use crate::failure::{Failure, Result};
use crate::output::{Block, Table, View, tell};
use crate::settings::{Settings, count};

#[derive(clap::Args, Debug)]
#[command(after_help = "Example:\n  lifedist compare @aircon --models weibull,gamma,lognormal --rank-by bic")]
pub struct Arguments {
    #[command(flatten)]
    samples: Samples,
    #[command(flatten)]
    ranking: Ranking,
    #[command(flatten)]
    wanted: Wanted,
    /// The number of refits of a bootstrap interval, which this implies [default: 1999]
    #[arg(long, value_name = "B", value_parser = count)]
    bootstrap: Option<u64>,
}

/// Which models to rank, and how.
#[derive(clap::Args, Debug)]
pub struct Ranking {
    /// The models, or `all` [default: a short list that suits the data]
    #[arg(long, alias = "model", value_name = "NAMES", value_delimiter = ',', value_parser = models)]
    models: Vec<Models>,
    #[arg(long, default_value_t, help = METHODS)]
    pub method: Method,
    /// The criterion: aicc, aic, bic, ks, cvm or ad
    #[arg(long, value_name = "CRITERION", default_value_t)]
    pub rank_by: Criterion,
}

#[derive(Clone, Debug)]
struct Models(Vec<Model>);

fn models(name: &str) -> lifedist_core::Result<Models> {
    Ok(Models(if name == "all" {
        lifedist_models::all()
    } else {
        vec![lifedist_models::by_name(name.trim())?]
    }))
}

impl Ranking {
    /// A comparison with at least one fit.
    pub fn compare(&self, sample: &Sample) -> Result<Comparison> {
        let mut models: Vec<Model> =
            if self.models.is_empty() { lifedist_models::shortlist(sample) } else { Vec::new() };
        for model in self.models.iter().flat_map(|models| &models.0) {
            if models.iter().all(|other| other.name() != model.name()) {
                models.push(model.clone());
            }
        }
        let estimators: Vec<Estimator> =
            models.iter().map(|model| Estimator::new(model).with_method(self.method)).collect();
        let comparison = compare(&estimators, sample, self.rank_by)?;
        match (comparison.fits.is_empty(), &comparison.skipped[..]) {
            (true, [(_, first), rest @ ..]) if rest.iter().all(|(_, other)| other == first) => {
                Err(first.clone().into())
            }
            (true, _) => {
                skipped_lines(&comparison).for_each(|line| tell("warning", &line));
                Err(Failure::Data("no model could be fitted".into()))
            }
            (false, _) => Ok(comparison),
        }
    }
}

fn skipped_lines(comparison: &Comparison) -> impl Iterator<Item = String> {
    comparison.skipped.iter().map(|(model, reason)| format!("skipped {model}: {reason}"))
}

pub fn run(arguments: &Arguments, settings: &Settings) -> Result<View> {
    let wanted = arguments.wanted.with_refits(arguments.bootstrap).checked(arguments.ranking.method)?;
    arguments.samples.each(|sample| {
        let (mut view, best) =
            view(&arguments.ranking.compare(sample)?, arguments.ranking.rank_by, &wanted, settings)?;
        view.blocks.extend(best);
        Ok(view)
    })
}

/// The view of the ranking, and the blocks of the best fit.
pub fn view(
    comparison: &Comparison,
    criterion: Criterion,
    wanted: &Wanted,
    settings: &Settings,
) -> Result<(View, Vec<Block>)> {
    let fits = comparison
        .fits
        .iter()
        .map(|fit| Ok(Estimates::new(fit, wanted, settings)?.view(settings)))
        .collect::<Result<Vec<View>>>()?;
    let ranking = ranking_table(comparison, &wanted.life);
    let skipped = comparison
        .skipped
        .iter()
        .map(|(model, reason)| json!({"model": model.name(), "reason": reason.to_string()}));
    let json = json!({
        "rank_by": criterion.name(),
        "data": comparison.fits.first().map(|fit| counts_json(fit.sample())),
        "fits": fits.iter().map(View::object).collect::<Value>(),
        "skipped": skipped.collect::<Value>(),
    });
    let mut view = View::new(json, ranking.clone());
    view.text(format!("Ranked by {criterion}, best first:"));
    view.table(ranking.select(|name, has_value| {
        has_value && (name == criterion.name() || !["aic", "cvm"].contains(&name))
    }));
    if let Some(text) = near_ties(comparison, criterion) {
        view.text(text);
    }
    view.warnings.extend(skipped_lines(comparison));
    let mut best = Vec::new();
    for (rank, (fit, shown)) in comparison.fits.iter().zip(fits).enumerate() {
        let worth_telling = if rank == 0 { usize::MAX } else { usize::from(fit.optimum().is_none()) };
        view.warnings.extend(
            shown.warnings.iter().take(worth_telling).map(|warning| format!("{}: {warning}", fit.model())),
        );
        if rank == 0 {
            best = shown.blocks;
            view.notes.extend(shown.notes);
        }
    }
    Ok((view, best))
}

pub fn ranking_table(comparison: &Comparison, lives: &[f64]) -> Table {
    let columns = ["model", "status", "parameters"]
        .into_iter()
        .chain(CRITERIA)
        .map(String::from)
        .chain(lives.iter().map(|&p| life_name(p)));
    let row = |fit: &Fit| {
        let lives = lives.iter().map(|&p| fit.estimate(Quantity::Life(p)).ok().into());
        [
            cells![fit.model().name(), fit.status().to_string(), fit.free_parameters()],
            criteria(fit),
            lives.collect(),
        ]
        .concat()
    };
    Table::new(columns, comparison.fits.iter().map(row))
}

/// A sentence on the models that an information criterion cannot tell from the best.
pub fn near_ties(comparison: &Comparison, criterion: Criterion) -> Option<String> {
    let (best, rest) = comparison
        .fits
        .split_first()
        .filter(|_| matches!(criterion, Criterion::Aic | Criterion::Aicc | Criterion::Bic))?;
    let bar = criterion.of(best)? + 2.0;
    let near: Vec<&str> = rest
        .iter()
        .filter(|fit| criterion.of(fit).is_some_and(|value| value < bar))
        .map(|fit| fit.model().name())
        .collect();
    (!near.is_empty())
        .then(|| format!("Within 2 of the best, so about as well supported: {}.", near.join(", ")))
}
