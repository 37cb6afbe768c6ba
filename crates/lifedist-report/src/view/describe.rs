//! A sample without a model.

use std::sync::Arc;

use lifedist_core::Sample;
use lifedist_core::nonparametric::{KaplanMeier, NelsonAalen, Summary, Turnbull};
use serde_json::json;

use super::counts;
use super::survival_at::SurvivalAt;
use crate::error::Result;
use crate::options::Options;
use crate::output::{Block, Contents, Items, List, Object, Pass, Table, View, cells, percent};
use crate::warnings::unwatched;

/// A person sees at most this many steps of the curve. CSV and JSON have them all.
const SHOWN_STEPS: usize = 20;

/// The summary of a complete sample, and the survival curve of Kaplan-Meier or Turnbull.
pub fn describe(sample: &Sample, options: &Options) -> Result<View> {
    sample.afford(150.0, "describing so many rows")?;
    let (curve, warning) = match sample.has_only_exact_and_right() {
        true => kaplan_meier(sample, options.level)?,
        false => turnbull(sample)?,
    };
    let at = SurvivalAt::new(&curve, sample.range().1, &options.at);
    let notes = Vec::from_iter(at.note());
    let described = Described { sample: sample.clone(), curve, at, level: options.level };
    Ok(View::new(described, notes, Vec::from_iter(warning)))
}

struct Described {
    sample: Sample,
    curve: Curve,
    at: SurvivalAt,
    level: f64,
}

/// A step of either curve, with the figures that it has.
#[derive(Clone, Copy, Default)]
pub struct Step {
    /// Where one of Turnbull's intervals begins.
    pub from: Option<f64>,
    pub time: f64,
    at_risk: Option<u64>,
    failures: Option<u64>,
    pub survival: f64,
    pub bounds: Option<(f64, f64)>,
    cumulative_hazard: Option<f64>,
}

/// The steps of a curve, each worked out when it is wanted.
#[derive(Clone)]
pub struct Curve {
    pub len: usize,
    pub step: Arc<dyn Fn(usize) -> Step + Send + Sync>,
}

impl Curve {
    /// The last step, and each `stride`th before it.
    fn table(&self, stride: usize) -> Table {
        let row = |Step { from, time, at_risk, failures, survival, bounds, cumulative_hazard }| {
            let (lower, upper) = bounds.unzip();
            cells![from, time, at_risk, failures, survival, lower, upper, cumulative_hazard]
        };
        let rows = Items::of(self.clone(), move |curve| {
            Box::new((0..curve.len).rev().step_by(stride).rev().map(&*curve.step).map(row))
        });
        Table::streamed(
            ["from", "time", "at_risk", "failures", "survival", "lower", "upper", "cumulative_hazard"],
            rows,
        )
    }
}

impl Contents for Described {
    fn blocks(&self) -> Pass<'_, Block> {
        let title = match self.sample.has_only_exact_and_right() {
            true => format!(
                "Kaplan-Meier survival with {} bounds, and Nelson-Aalen cumulative hazard",
                percent(self.level)
            ),
            false => "Turnbull survival".into(),
        };
        let stride = self.curve.len.div_ceil(SHOWN_STEPS).max(1);
        let title =
            if stride > 1 { format!("{title} (one step in {stride}; --csv gives all)") } else { title };
        let curve = (self.curve.len > 0).then(|| self.curve.table(stride).without_empty_columns());
        let blocks =
            [summary(&self.sample).map(Block::Table), Some(Block::Text(title)), curve.map(Block::Table)];
        let blocks = counts::headed(&self.sample, blocks.into_iter().flatten().collect());
        Box::new(self.at.blocks(self.level).into_iter().chain(blocks))
    }

    fn json(&self) -> Object {
        let mut json = Object::new(json!({
            "data": counts::sample_json(&self.sample),
            "summary": summary(&self.sample).map(|table| table.json()[0].take()),
            "method": if self.sample.has_only_exact_and_right() { "kaplan-meier" } else { "turnbull" },
            "level": self.level,
        }));
        json.insert_list("curve", List::Rows(self.curve.table(1)));
        json.insert_list("reliabilities", List::Rows(self.at.table()));
        json
    }

    fn main_table(&self) -> Table {
        if self.at.is_empty() { self.curve.table(1) } else { self.at.table() }
    }

    fn has_lead(&self) -> bool {
        !self.at.is_empty()
    }
}

fn summary(sample: &Sample) -> Option<Table> {
    let Summary { min, lower_quartile, median, mean, upper_quartile, max, sd, skewness, kurtosis, .. } =
        Summary::new(sample).ok()?;
    Some(Table::new(
        ["min", "q1", "median", "mean", "q3", "max", "sd", "skewness", "kurtosis"],
        [cells![min, lower_quartile, median, mean, upper_quartile, max, sd, skewness, kurtosis]],
    ))
}

/// The curve, and any warning about it.
fn kaplan_meier(sample: &Sample, level: f64) -> Result<(Curve, Option<String>)> {
    let (survival, hazard) = (KaplanMeier::new(sample)?, NelsonAalen::new(sample)?);
    let hazards = Vec::from_iter(hazard.steps().iter().map(|step| step.cumulative_hazard));
    let (len, warning) = (survival.steps().len(), unwatched(survival.gaps()));
    let step = move |place: usize| {
        let step = &survival.steps()[place];
        Step {
            from: None,
            time: step.time,
            at_risk: Some(step.at_risk),
            failures: Some(step.failures),
            survival: step.survival,
            bounds: step.interval(level).map(|interval| interval.bounds()).ok(),
            cumulative_hazard: hazards.get(place).copied(),
        }
    };
    Ok((Curve { len, step: Arc::new(step) }, warning))
}

fn turnbull(sample: &Sample) -> Result<(Curve, Option<String>)> {
    let estimate = Turnbull::new(sample)?;
    let (len, warning) = (estimate.steps().len(), unwatched(estimate.gaps()));
    let step = move |place: usize| {
        let step = &estimate.steps()[place];
        Step { from: Some(step.lower), time: step.upper, survival: step.survival, ..Step::default() }
    };
    Ok((Curve { len, step: Arc::new(step) }, warning))
}
