//! `lifedist describe`.

use lifedist_core::Sample;
use lifedist_core::nonparametric::{KaplanMeier, NelsonAalen, Summary, Turnbull};
use serde_json::json;

use super::samples::{Samples, counts_json};
use crate::cells;
use crate::failure::Result;
use crate::output::{Table, View};
use crate::settings::Settings;

#[derive(clap::Args, Debug)]
#[command(after_help = "Example:\n  lifedist describe @bearing-cage")]
pub struct Arguments {
    #[command(flatten)]
    samples: Samples,
}

/// A person sees at most this many steps of the curve. CSV and JSON have them all.
const SHOWN_STEPS: usize = 20;

pub fn run(arguments: &Arguments, settings: &Settings) -> Result<View> {
    arguments.samples.each(|sample| {
        let (name, title, (rows, warning)) = if sample.has_only_exact_and_right() {
            ("kaplan-meier", format!("Kaplan-Meier survival with {} bounds, and Nelson-Aalen cumulative hazard", settings.percent()), kaplan_meier(sample, settings.level)?)
        } else {
            ("turnbull", "Turnbull survival".to_owned(), turnbull(sample)?)
        };
        let curve = Table::new(["from", "time", "at_risk", "failures", "survival", "lower", "upper", "cumulative_hazard"], rows);
        let summary = Summary::new(sample).ok().map(|s| {
            let row = cells![s.min, s.lower_quartile, s.median, s.mean, s.upper_quartile, s.max, s.sd, s.skewness, s.kurtosis];
            Table::new(["min", "q1", "median", "mean", "q3", "max", "sd", "skewness", "kurtosis"], [row])
        });
        let json = json!({"data": counts_json(sample), "summary": summary.as_ref().map(|table| table.json()[0].take()), "estimator": name, "level": settings.level, "curve": curve.json()});
        let mut shown = curve.without_empty_columns();
        let stride = shown.rows.len().div_ceil(SHOWN_STEPS).max(1);
        shown.rows = shown.rows.into_iter().rev().step_by(stride).rev().collect();
        let mut view = View::new(json, curve);
        view.warnings.extend(warning);
        view.table(summary.unwrap_or_default());
        view.text(if stride > 1 { format!("{title} (one step in {stride}; --csv gives all)") } else { title });
        view.table(shown);
        Ok(view)
    })
}

/// A warning about the stretches of time in which nothing was under observation, if there are any.
pub fn unwatched(gaps: &[(f64, f64)]) -> Option<String> {
    let (from, to) = gaps.first()?;
    let more =
        if gaps.len() > 1 { format!(", nor in {} later stretches", gaps.len() - 1) } else { String::new() };
    Some(format!(
        "nothing was under observation from {from:?} to {to:?}{more}, so the curve misses any failures there"
    ))
}

/// The steps of a curve, and any warning about it.
type Rows = (Vec<Vec<crate::output::Cell>>, Option<String>);
const NONE: Option<f64> = None;

fn kaplan_meier(sample: &Sample, level: f64) -> Result<Rows> {
    let (survival, hazard) = (KaplanMeier::new(sample)?, NelsonAalen::new(sample)?);
    let rows = survival.steps().iter().zip(hazard.steps()).map(|(step, hazard)| {
        let (lower, upper) = step.bounds(level).ok().unzip();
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
