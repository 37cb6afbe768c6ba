//! Several fits, best first.

mod refitted;

use lifedist_core::{Model, Support};
use lifedist_estimate::{Comparison, Estimate, Fit, Overall, Quantity, Status, Warning};
use lifedist_field::LevellingOff;
use serde_json::{Value, json};

use self::refitted::Refitted;
use super::counts;
use super::estimate::{Figures, bounds};
use super::fit::{self, CRITERIA, criteria};
use crate::error::Result;
use crate::options::Options;
use crate::output::{Block, Contents, Draft, Object, Pass, Table, View, cells, life_name, rounded};
use crate::warnings::{among_rivals, best, sentence, skipped_models};

/// The lives that allow for the choice of model, the ranking, and the best fit with its own intervals.
pub fn compare(comparison: &Comparison, options: &Options) -> Result<View> {
    best(comparison)?;
    let ranked = Ranked::new(comparison, &options.without_tests())?;
    let (notes, warnings) = (ranked.notes(), ranked.warnings());
    Ok(match Refitted::suits(&ranked) {
        true => View::new(Refitted::new(ranked), notes, warnings),
        false => View::new(ranked, notes, warnings),
    })
}

fn figures(overall: &Overall) -> Figures<'_> {
    Figures { lives: &overall.lives, reliabilities: &overall.reliabilities, mean_life: &overall.mean_life }
}

/// The figures to quote. `comparison` has at least one fit.
fn lead(
    comparison: &Comparison,
    overall: &Overall,
    levelling: Option<&LevellingOff>,
    options: &Options,
) -> Draft {
    let (mut view, best) = (Draft::default(), &comparison.fits[0]);
    if !best.has_law() {
        view.text(format!("The best fit, {}, has no optimum and tends to no law of lives, so these data give no life to quote.", best.model()));
        return view;
    }
    if best.law().may_never_fail()
        && figures(overall).named().all(|(_, figure)| figure.value.is_none() && figure.interval.is_none())
    {
        view.text(format!("Under {}, the best model, none of the lives asked for exists.", best.model()));
        super::law::add_limited(&mut view, Some(best.law()));
        return view;
    }
    let intervals = options.interval_name("");
    levelling.iter().for_each(|levelling| view.text(levelling_off(levelling)));
    view.text(match &overall.models[..] {
        _ if levelling.is_some_and(|levelling| levelling.long_tail.is_some()) => {
            format!("Not to quote, since no ranked model follows the last failures; with {intervals}s:")
        }
        _ if levelling.is_some() => {
            format!("Not to quote, since they assume that every unit fails in the end; with {intervals}s:")
        }
        _ if has_life_of_zero(comparison) => format!(
            "Not to quote as lives, since a time of 0 left only laws that allow lives below 0; see the warnings. With {intervals}s:"
        ),
        _ if figures(overall).named().all(|(_, estimate)| estimate.interval.is_none()) => {
            format!("Under {}, the best model:", best.model())
        }
        _ if comparison
            .warnings
            .iter()
            .any(|warning| matches!(warning, Warning::UnfinishedFitsBetter { .. })) =>
        {
            format!(
                "With {intervals}s among the ranked models only, since another fits better; see the warnings:"
            )
        }
        [_] => format!("To quote, with {intervals}s under {}, which has no near rival:", best.model()),
        models => {
            format!("To quote, with {intervals}s that allow for the choice among {} models:", models.len())
        }
    });
    let row = |(name, estimate): (String, &Estimate)| {
        let (lower, upper) = bounds(estimate, options.bound);
        cells![name, estimate.value, lower, upper]
    };
    view.table(
        Table::new(["", "estimate", "lower", "upper"], figures(overall).named().map(row))
            .without_empty_columns(),
    );
    super::law::add_limited(&mut view, Some(best.law()));
    view
}

/// Whether laws of lives were skipped for data that are lives but for a time of 0.
fn has_life_of_zero(comparison: &Comparison) -> bool {
    let (best, is_positive) = (&comparison.fits[0], |model: &Model| model.support() == Support::Positive);
    best.sample().first_failure_by() == 0.0
        && best.sample().range().0 == 0.0
        && best.law().cdf(0.0).is_ok_and(|below| below > 0.0)
        && comparison.skipped.iter().any(|(estimator, _)| is_positive(estimator.model()))
}

/// The sentence that points to a limited population, or to a law with a long tail.
pub fn levelling_off(levelling: &LevellingOff) -> String {
    if levelling.long_tail.is_some() {
        return format!("{levelling}.").replacen("the", "The", 1);
    }
    format!(
        "The failures level off: only about {}% of the units seem able to fail, so a life past that share may not exist. Use --model {} (aic {:.3}).",
        rounded(100.0 * levelling.fraction, 3),
        levelling.model,
        levelling.aic
    )
}

/// A ranking with the estimates of all its fits, and any limited population that beats them.
#[derive(Clone)]
pub struct Ranked {
    comparison: Comparison,
    pub overall: Overall,
    pub levelling: Option<LevellingOff>,
    options: Options,
}

impl Ranked {
    /// `comparison` has at least one fit.
    pub fn new(comparison: &Comparison, options: &Options) -> Result<Self> {
        let levelling = LevellingOff::beside(&comparison.fits[0]);
        let confidence = options.confidence(comparison.fits[0].method(), comparison.fits.len())?;
        let overall = comparison.overall(&confidence, options.lives(), &options.at)?;
        Ok(Self { comparison: comparison.clone(), overall, levelling, options: options.clone() })
    }

    /// The figures to quote.
    pub fn lead(&self) -> Vec<Block> {
        lead(&self.comparison, &self.overall, self.levelling.as_ref(), &self.options).blocks
    }

    pub fn ranking(&self) -> Vec<Block> {
        let criterion = self.comparison.criterion;
        let table = ranking_table(&self.comparison, self.options.lives()).select(|name, has_value| {
            has_value && (name == criterion.name() || !["aic", "cvm"].contains(&name))
        });
        let blocks = [Block::Text(format!("Ranked by {criterion}, best first:")), Block::Table(table)];
        blocks.into_iter().chain(near_ties(&self.comparison).map(Block::Text)).collect()
    }

    pub fn best_fit(&self) -> Vec<Block> {
        fit::blocks(&self.comparison.fits[0], &self.overall.each[0], self.options.level)
    }

    pub fn notes(&self) -> Vec<String> {
        fit::notes(&self.comparison.fits[0], &self.overall.each[0], &self.options)
    }

    pub fn warnings(&self) -> Vec<String> {
        let mut all = Vec::from_iter(self.levelling.iter().map(ToString::to_string));
        all.extend(skipped_models(&self.comparison));
        all.extend(self.comparison.warnings.iter().map(|warning| sentence(warning, false)));
        for (rank, (fit, own)) in self.comparison.fits.iter().zip(&self.overall.each).enumerate() {
            let worth_telling =
                if rank == 0 { usize::MAX } else { usize::from(fit.status() != Status::Converged) };
            let warnings =
                own.warnings.iter().filter(|warning| !matches!(warning, Warning::BeyondData { .. }));
            let told =
                |warning| format!("{}: {}", fit.model(), among_rivals(warning, own.calibrated.is_some()));
            all.extend(warnings.take(worth_telling).map(told));
        }
        all
    }
}

impl Contents for Ranked {
    fn blocks(&self) -> Pass<'_, Block> {
        counts::headed(
            self.comparison.fits[0].sample(),
            [self.lead(), self.ranking(), self.best_fit()].concat(),
        )
    }

    fn json(&self) -> Object {
        let Self { comparison, overall, levelling, options } = self;
        let fits = comparison.fits.iter().zip(&overall.each);
        let mut joined = json!({"models": overall.models});
        figures(overall).add_to(&mut joined);
        let skipped = comparison.skipped.iter().map(
            |(estimator, reason)| json!({"model": estimator.model().name(), "reason": reason.to_string()}),
        );
        let mut json = Object::new(json!({
            "rank_by": comparison.criterion.name(),
            "data": counts::sample_json(comparison.fits[0].sample()),
            "overall": joined,
            "levelling_off": levelling,
        }));
        json.insert("fits", Value::from_iter(fits.map(|(fit, own)| fit::object(fit, own, options.level))));
        json.insert("skipped", Value::from_iter(skipped));
        json
    }

    fn main_table(&self) -> Table {
        let mut table = ranking_table(&self.comparison, self.options.lives());
        // CSV names the count as JSON does, where `parameters` holds the estimates.
        table.columns[2] = "free_parameters".into();
        table
    }

    fn bytes(&self) -> usize {
        2000 * self.comparison.fits.len()
    }
}

fn ranking_table(comparison: &Comparison, lives: &[f64]) -> Table {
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

/// Sentences on the fits that the criterion cannot tell from the best, and on any others that the
/// quoted intervals allow for.
pub fn near_ties(comparison: &Comparison) -> Option<String> {
    let names = |fits: Vec<&Fit>| Vec::from_iter(fits.iter().map(|fit| fit.model().name().to_owned()));
    let (near, mut others) = (names(comparison.rivals()), names(comparison.contenders()).split_off(1));
    others.retain(|name| !near.contains(name));
    let sentences = [
        (near, "Within 2 of the best, so about as well supported"),
        (others, "Not ruled out by aic, and so allowed for too"),
    ];
    let sentences = sentences
        .into_iter()
        .filter(|(names, _)| !names.is_empty())
        .map(|(names, lead)| format!("{lead}: {}.", names.join(", ")));
    sentences.reduce(|first, second| format!("{first} {second}"))
}
