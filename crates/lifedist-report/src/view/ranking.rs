//! Several fits, best first.

use lifedist_estimate::{Comparison, Estimate, Fit, Overall, Quantity, Status, Warning};
use lifedist_field::LevellingOff;
use serde_json::{Value, json};

use super::counts;
use super::estimate::{Figures, bounds};
use super::fit::{self, CRITERIA, criteria};
use crate::error::Result;
use crate::options::Options;
use crate::output::{Table, View, cells, life_name, rounded};
use crate::warnings::{among_rivals, best, sentence, skipped_models};

/// The lives that allow for the choice of model, the ranking, and the best fit with its own intervals.
pub fn compare(comparison: &Comparison, options: &Options) -> Result<View> {
    let (best, options) = (best(comparison)?, &options.without_tests());
    let (mut view, overall, levelling) = view(comparison, options)?;
    view.blocks = [
        lead(comparison, &overall, levelling.as_ref(), options).blocks,
        view.blocks,
        fit::view(best, &overall.each[0], options).blocks,
    ]
    .concat();
    Ok(counts::headed(view, best.sample()))
}

fn figures(overall: &Overall) -> Figures<'_> {
    Figures { lives: &overall.lives, reliabilities: &overall.reliabilities, mean_life: &overall.mean_life }
}

/// The figures to quote. `comparison` has at least one fit.
pub fn lead(
    comparison: &Comparison,
    overall: &Overall,
    levelling: Option<&LevellingOff>,
    options: &Options,
) -> View {
    let (mut view, best) = (View::empty(), &comparison.fits[0]);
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
        _ if levelling.is_some() => {
            format!("Not to quote, since they assume that every unit fails in the end; with {intervals}s:")
        }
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

/// The sentence that points to a limited population.
pub fn levelling_off(levelling: &LevellingOff) -> String {
    format!(
        "The failures level off: only about {}% of the units seem able to fail, so a life past that share may not exist. Use --model {} (aic {:.3}).",
        rounded(100.0 * levelling.fraction, 3),
        levelling.model,
        levelling.aic
    )
}

/// The view of the ranking, the estimates of all fits, and any limited population that beats them.
/// `comparison` has at least one fit.
pub fn view(comparison: &Comparison, options: &Options) -> Result<(View, Overall, Option<LevellingOff>)> {
    let levelling = LevellingOff::beside(&comparison.fits[0]);
    let confidence = options.confidence(comparison.fits[0].method(), comparison.fits.len())?;
    let overall = comparison.overall(&confidence, options.lives(), &options.at)?;
    let fits: Vec<View> = comparison
        .fits
        .iter()
        .zip(&overall.each)
        .map(|(fit, estimates)| fit::view(fit, estimates, options))
        .collect();
    let mut joined = json!({"models": overall.models});
    figures(&overall).add_to(&mut joined);
    let (ranking, criterion) = (ranking_table(comparison, options.lives()), comparison.criterion);
    let skipped = comparison
        .skipped
        .iter()
        .map(|(estimator, reason)| json!({"model": estimator.model().name(), "reason": reason.to_string()}));
    let json = json!({
        "rank_by": criterion.name(),
        "data": comparison.fits.first().map(|fit| counts::sample_json(fit.sample())),
        "overall": joined,
        "levelling_off": levelling,
        "fits": fits.iter().map(View::object).collect::<Value>(),
        "skipped": skipped.collect::<Value>(),
    });
    let mut view = View::new(json, ranking.clone());
    // CSV names the count as JSON does, where `parameters` holds the estimates.
    view.csv.columns[2] = "free_parameters".into();
    view.text(format!("Ranked by {criterion}, best first:"));
    view.table(ranking.select(|name, has_value| {
        has_value && (name == criterion.name() || !["aic", "cvm"].contains(&name))
    }));
    near_ties(comparison).into_iter().for_each(|text| view.text(text));
    view.warnings.extend(levelling.iter().map(ToString::to_string));
    view.warnings.extend(skipped_models(comparison));
    view.warnings.extend(comparison.warnings.iter().map(|warning| sentence(warning, false)));
    for (rank, ((fit, shown), own)) in comparison.fits.iter().zip(fits).zip(&overall.each).enumerate() {
        let worth_telling =
            if rank == 0 { usize::MAX } else { usize::from(fit.status() != Status::Converged) };
        let warnings = own.warnings.iter().filter(|warning| !matches!(warning, Warning::BeyondData { .. }));
        let told = |warning| format!("{}: {}", fit.model(), among_rivals(warning, own.calibrated.is_some()));
        view.warnings.extend(warnings.take(worth_telling).map(told));
        if rank == 0 {
            view.notes.extend(shown.notes);
        }
    }
    Ok((view, overall, levelling))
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
