//! The power-law fits of repairable systems, each alone and pooled.

mod analysis;
mod json;
mod text;

use lifedist_process::{History, MeanCumulative, Outcome, Replicates, Test, equal_shapes};
use rayon::prelude::*;
use serde_json::{Value, json};

use self::analysis::Analysis;
use self::json::test_json;
use crate::failure::{Failure, Result};
use crate::flags::{PowerLawFlags, Settings};
use crate::input::quoted;
use crate::output::{Table, View, cells, rounded};
use crate::warnings::unwatched;

pub struct Findings<'a> {
    /// It has a fit.
    pub pooled: Analysis<'a>,
    /// Empty for a lone system, which is its own pool.
    each: Vec<Analysis<'a>>,
    equal_shapes: Option<lifedist_process::Result<Outcome>>,
    flags: &'a PowerLawFlags,
    significance: f64,
}

impl<'a> Findings<'a> {
    pub fn new(histories: &'a [History], flags: &'a PowerLawFlags, settings: &Settings) -> Result<Self> {
        let significance = settings.significance()?;
        let replicates =
            &flags.replicates.map_or_else(Replicates::default, Replicates::new).with_seed(settings.seed);
        let analyse = |systems: &'a [History]| {
            let name = if let [lone] = systems { lone.name().unwrap_or_default() } else { "pooled" };
            Analysis::new(name, systems, flags, settings.level, replicates)
        };
        let pooled = analyse(histories);
        if let Err(error) = &pooled.fit {
            return Err(Failure::Data(error.to_string()));
        }
        let is_fleet = histories.len() > 1;
        let each = histories.par_chunks(1).filter(|_| is_fleet).map(analyse).collect();
        let equal_shapes = is_fleet.then(|| equal_shapes(histories, replicates));
        Ok(Self { pooled, each, equal_shapes, flags, significance })
    }

    /// Sentences on the trend, and on any misfit.
    pub fn verdict(&self) -> String {
        self.pooled.verdict(self.significance)
    }

    pub fn shapes_differ(&self) -> bool {
        matches!(&self.equal_shapes, Some(Ok(result)) if result.p_value <= self.significance)
    }

    pub fn view(&self, settings: &Settings) -> View {
        let mut view = View::new(self.json(settings), self.table());
        if !self.each.is_empty() {
            view.table(view.csv.clone());
        }
        self.pooled.add_details(&mut view, settings);
        match &self.equal_shapes {
            Some(Ok(result)) => {
                let p = rounded(result.p_value, 3);
                view.text(if self.shapes_differ() {
                    format!(
                        "The systems differ in beta (p = {p}), so the pooled fit hides their differences."
                    )
                } else {
                    format!("One beta for all systems is not rejected (p = {p}).")
                });
            }
            Some(Err(reason)) => view.text(format!("Skipped the test of equal shapes: {reason}.")),
            None => {}
        }
        if self.flags.mcf {
            add_mean_cumulative(&mut view, self.pooled.systems, settings.level);
        }
        view.text(self.verdict());
        let labelled = self.each.iter().flat_map(|system| {
            system.warnings.iter().map(|warning| format!("system {}: {warning}", quoted(system.name)))
        });
        view.warnings.extend(labelled.chain(self.pooled.warnings.iter().cloned()));
        view
    }

    fn table(&self) -> Table {
        let figures =
            ["system", "n", "end", "truncation", "alpha", "beta", "beta_lower", "beta_upper", "mtbf"];
        let p_values = Test::ALL.iter().map(|test| format!("p_{test}"));
        let rows = self.each.iter().chain([&self.pooled]).map(Analysis::row);
        Table::new(figures.map(String::from).into_iter().chain(p_values), rows)
    }

    fn json(&self, settings: &Settings) -> Value {
        let systems = if self.each.is_empty() { std::slice::from_ref(&self.pooled) } else { &self.each };
        let equal_shapes = self.equal_shapes.as_ref().map(Result::as_ref);
        let skipped = equal_shapes.and_then(Result::err);
        let skipped = skipped.map(|reason| json!({"test": "equal_shapes", "reason": reason.to_string()}));
        json!({
            "level": settings.level,
            "systems": systems.iter().map(|system| system.json(self.flags.window)).collect::<Value>(),
            "pooled": self.pooled.json(self.flags.window),
            "equal_shapes": equal_shapes.and_then(Result::ok).map(test_json),
            "skipped": Value::from_iter(skipped),
            "significance": self.significance,
            "verdict": self.verdict().replace('\n', " "),
            "mcf": null,
        })
    }
}

fn add_mean_cumulative(view: &mut View, histories: &[History], level: f64) {
    let curve = MeanCumulative::new(histories);
    let rows = curve.steps().iter().map(|step| {
        let (lower, upper) = step.interval(level).map(|interval| interval.bounds()).ok().unzip();
        cells![step.time, step.at_risk, step.failures, step.mean_count, lower, upper]
    });
    view.csv = Table::new(["time", "at_risk", "failures", "mean_count", "lower", "upper"], rows);
    view.json.insert("mcf".into(), view.csv.json());
    view.table(view.csv.clone());
    view.warnings.extend(unwatched(curve.gaps()));
}
