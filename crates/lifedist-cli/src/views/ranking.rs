//! Several fits, best first.

use lifedist_estimate::{Comparison, Criterion, Fit, Quantity, Status};
use serde_json::{Value, json};

use super::counts;
use super::fit::{CRITERIA, Estimates, criteria};
use crate::failure::Result;
use crate::flags::{Settings, Wanted};
use crate::output::{Table, View, cells, life_name};
use crate::warnings::skipped_models;

/// The view of the ranking, and the estimates of the best fit. `comparison` has at least one fit.
pub fn view<'a>(
    comparison: &'a Comparison,
    criterion: Criterion,
    wanted: &Wanted,
    settings: &Settings,
) -> Result<(View, Estimates<'a>)> {
    let estimates = comparison.fits.iter().map(|fit| Estimates::new(fit, wanted, settings));
    let mut estimates = estimates.collect::<Result<Vec<_>>>()?;
    let fits: Vec<View> = estimates.iter().map(|estimates| estimates.view(settings)).collect();
    let ranking = ranking_table(comparison, wanted.life);
    let skipped = comparison
        .skipped
        .iter()
        .map(|(estimator, reason)| json!({"model": estimator.model().name(), "reason": reason.to_string()}));
    let json = json!({
        "rank_by": criterion.name(),
        "data": comparison.fits.first().map(|fit| counts::sample_json(fit.sample())),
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
    if let Some(text) = near_ties(comparison, criterion) {
        view.text(text);
    }
    view.warnings.extend(skipped_models(comparison));
    for (rank, (fit, shown)) in comparison.fits.iter().zip(fits).enumerate() {
        let worth_telling =
            if rank == 0 { usize::MAX } else { usize::from(fit.status() != Status::Converged) };
        view.warnings.extend(
            shown.warnings.iter().take(worth_telling).map(|warning| format!("{}: {warning}", fit.model())),
        );
        if rank == 0 {
            view.notes.extend(shown.notes);
        }
    }
    Ok((view, estimates.swap_remove(0)))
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

/// The fits that an information criterion cannot tell from the best.
pub fn rivals(comparison: &Comparison, criterion: Criterion) -> Vec<&Fit> {
    let is_likelihood = matches!(criterion, Criterion::Aic | Criterion::Aicc | Criterion::Bic);
    let best = comparison.fits.first().and_then(|best| criterion.of(best)).filter(|_| is_likelihood);
    let is_near = |fit: &&Fit| criterion.of(fit).zip(best).is_some_and(|(value, best)| value < best + 2.0);
    comparison.fits.iter().skip(1).filter(is_near).collect()
}

/// A sentence on those.
pub fn near_ties(comparison: &Comparison, criterion: Criterion) -> Option<String> {
    let near: Vec<&str> = rivals(comparison, criterion).iter().map(|fit| fit.model().name()).collect();
    (!near.is_empty())
        .then(|| format!("Within 2 of the best, so about as well supported: {}.", near.join(", ")))
}
