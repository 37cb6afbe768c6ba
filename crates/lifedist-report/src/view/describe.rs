//! A sample without a model.

use lifedist_core::Sample;
use lifedist_core::nonparametric::{KaplanMeier, NelsonAalen, Summary, Turnbull};
use serde_json::json;

use super::counts;
use crate::error::Result;
use crate::options::Options;
use crate::output::{Cell, Table, View, cells, percent};

use crate::warnings::unwatched;

/// A person sees at most this many steps of the curve. CSV and JSON have them all.
const SHOWN_STEPS: usize = 20;

/// The summary of a complete sample, and the survival curve of Kaplan-Meier or Turnbull.
pub fn describe(sample: &Sample, options: &Options) -> Result<View> {
    let (name, title, (rows, warning)) = if sample.has_only_exact_and_right() {
        let level = percent(options.level);
        let title = format!("Kaplan-Meier survival with {level} bounds, and Nelson-Aalen cumulative hazard");
        ("kaplan-meier", title, kaplan_meier(sample, options.level)?)
    } else {
        ("turnbull", "Turnbull survival".to_owned(), turnbull(sample)?)
    };
    let columns = ["from", "time", "at_risk", "failures", "survival", "lower", "upper", "cumulative_hazard"];
    let (curve, summary) = (Table::new(columns, rows), summary(sample));
    let json = json!({
        "data": counts::sample_json(sample),
        "summary": summary.as_ref().map(|table| table.json()[0].take()),
        "method": name,
        "level": options.level,
        "curve": curve.json(),
    });
    let mut shown = curve.without_empty_columns();
    let stride = shown.rows.len().div_ceil(SHOWN_STEPS).max(1);
    shown.rows = shown.rows.into_iter().rev().step_by(stride).rev().collect();
    let mut view = View::new(json, curve);
    view.warnings.extend(warning);
    view.table(summary.unwrap_or_default());
    view.text(if stride > 1 { format!("{title} (one step in {stride}; --csv gives all)") } else { title });
    view.table(shown);
    let mut view = counts::headed(view, sample);
    super::survival_at::add(&mut view, sample.range().1, options);
    Ok(view)
}

fn summary(sample: &Sample) -> Option<Table> {
    let Summary { min, lower_quartile, median, mean, upper_quartile, max, sd, skewness, kurtosis, .. } =
        Summary::new(sample).ok()?;
    Some(Table::new(
        ["min", "q1", "median", "mean", "q3", "max", "sd", "skewness", "kurtosis"],
        [cells![min, lower_quartile, median, mean, upper_quartile, max, sd, skewness, kurtosis]],
    ))
}

/// The steps of a curve, and any warning about it.
type Rows = (Vec<Vec<Cell>>, Option<String>);
const NONE: Option<f64> = None;

fn kaplan_meier(sample: &Sample, level: f64) -> Result<Rows> {
    let (survival, hazard) = (KaplanMeier::new(sample)?, NelsonAalen::new(sample)?);
    let rows = survival.steps().iter().zip(hazard.steps()).map(|(step, hazard)| {
        let (lower, upper) = step.interval(level).map(|interval| interval.bounds()).ok().unzip();
        cells![
            NONE,
            step.time,
            step.at_risk,
            step.failures,
            step.survival,
            lower,
            upper,
            hazard.cumulative_hazard
        ]
    });
    Ok((rows.collect(), unwatched(survival.gaps())))
}

fn turnbull(sample: &Sample) -> Result<Rows> {
    let estimate = Turnbull::new(sample)?;
    let rows = estimate
        .steps()
        .iter()
        .map(|step| cells![step.lower, step.upper, NONE, NONE, step.survival, NONE, NONE, NONE]);
    Ok((rows.collect(), unwatched(estimate.gaps())))
}
