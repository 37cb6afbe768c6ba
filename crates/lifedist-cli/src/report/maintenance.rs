//! Lives read as maintenance intervals, and the cheapest ages of replacement.

use lifedist_core::Law;
use lifedist_estimate::Fit;

use super::Page;
use crate::flags::Settings;
use crate::output::{Cell, Table, cells, life_name, percent, rounded};
use crate::views::fit::Estimate;

/// The costs of a failure, in planned replacements, that are shown when the user gives none.
const COST_RATIOS: [f64; 5] = [2.0, 5.0, 10.0, 20.0, 100.0];

struct Life {
    failed: f64,
    estimate: f64,
    lower: Option<f64>,
    upper: Option<f64>,
}

impl Life {
    fn new(&(failed, Estimate { value, bounds, .. }): &(f64, Estimate)) -> Option<Self> {
        let finite = |value: Option<f64>| value.filter(|value| value.is_finite());
        let [lower, upper] = [0, 1].map(|end| finite(bounds.map(|bounds| bounds[end])));
        Some(Self { failed, estimate: finite(value)?, lower, upper })
    }

    fn finding(&self, settings: &Settings) -> String {
        let width = self.upper.zip(self.lower).map_or(f64::INFINITY, |(upper, lower)| upper - lower);
        let shown = |value: f64| rounded(value, crate::plot::telling_digits(self.estimate, width));
        let bounds = self.lower.map_or(String::new(), |lower| {
            let upper = self.upper.map_or("no upper bound".into(), shown);
            format!(" ({} interval {} to {upper})", settings.percent(), shown(lower))
        });
        let (name, share) = (life_name(self.failed), percent(self.failed));
        format!("The {name} life, by which {share} of the units fail, is {}{bounds}.", shown(self.estimate))
    }
}

/// `lives` are those of the table of `fit`, so that the page has one value for each figure.
pub fn add(
    page: &mut Page,
    fit: &Fit,
    lives: &[(f64, Estimate)],
    costs: Option<(f64, f64)>,
    settings: &Settings,
) {
    let lives: Vec<Life> = lives.iter().filter_map(Life::new).collect();
    let oldest = fit.sample().range().1;
    let remark = |age: f64| match age {
        _ if age > oldest => "beyond the data",
        _ if age < 0.0 && fit.sample().range().0 >= 0.0 => "negative: the model fails here",
        _ => "",
    };
    let headline = lives.iter().find(|life| life.failed == 0.1).or(lives.first());
    page.summary.extend(headline.map(|life| life.finding(settings)));
    let beyond: Vec<String> =
        lives.iter().filter(|life| life.estimate > oldest).map(|life| life_name(life.failed)).collect();
    if !beyond.is_empty() {
        page.warn([format!(
            "no unit was observed past {}, so these lives rest on the model alone: {}",
            rounded(oldest, 6),
            beyond.join(", ")
        )]);
    }

    page.section("Lives and maintenance intervals");
    page.text("To keep a reliability, renew each unit by this age. The lower bound is the cautious choice:");
    let row = |life: &Life| {
        cells![
            percent(1.0 - life.failed),
            life_name(life.failed),
            life.estimate,
            life.lower,
            life.upper,
            remark(life.estimate)
        ]
    };
    page.table(
        &Table::new(["reliability", "life", "age", "lower", "upper", ""], lives.iter().map(row))
            .without_empty_columns(),
    );

    let all_costs = costs.map_or(COST_RATIOS.map(|ratio| (1.0, ratio)).into(), |costs| vec![costs]);
    let rows = all_costs.into_iter().map(|costs| replacement(fit.law(), costs, remark));
    match rows.collect::<lifedist_core::Result<Vec<_>>>() {
        Ok(rows) if rows.iter().all(|row| row[2] == Cell::Missing) => {
            page.text(
                "Under this model and these costs no planned replacement pays: run each unit to failure.",
            );
            page.table(&Table::new(COLUMNS, rows).select(|name, _| name.contains("cost")));
        }
        Ok(rows) => {
            page.text("The cheapest age of planned replacement, with its saving over running to failure:");
            page.table(&Table::new(COLUMNS, rows).without_empty_columns());
            page.aside(
                "These ages take the fitted law as exact. Give your own costs with --costs PLANNED,FAILURE",
            );
        }
        Err(cause) => page.aside(&format!("There is no cheapest age of replacement: {cause}")),
    }
}

const COLUMNS: [&str; 6] =
    ["planned cost", "failure cost", "replace at", "cost per unit of time", "saving (%)", ""];

fn replacement(
    law: &Law,
    (planned, failure): (f64, f64),
    remark: impl Fn(f64) -> &'static str,
) -> lifedist_core::Result<Vec<Cell>> {
    let best = law.optimal_replacement(planned, failure)?;
    let saving = best.age.map(|_| 100.0 * (1.0 - best.cost_rate / best.cost_rate_at_failure));
    let (rate, saving) = (Cell::with_digits(best.cost_rate, 4), Cell::with_decimals(saving, 1));
    Ok([
        cells![planned, failure, best.age],
        vec![rate, saving],
        cells![best.age.map_or("run to failure", remark)],
    ]
    .concat())
}
