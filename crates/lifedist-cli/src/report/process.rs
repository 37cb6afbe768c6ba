//! The report on repairable systems.

use lifedist_process::History;

use super::Page;
use crate::commands::either::process_counts;
use crate::commands::process::{self, Options};
use crate::failure::Result;
use crate::output::{Block, rounded};
use crate::plot;
use crate::settings::Settings;

pub fn of_process(
    page: &mut Page,
    systems: &[History],
    notes: &[String],
    options: &Options,
    time_label: &str,
    settings: &Settings,
) -> Result<()> {
    let view = process::view(systems, options, settings)?;
    page.summary.push(process_counts(systems));
    if let Some(Block::Text(verdict)) = view.blocks.last() {
        page.summary.extend(verdict.lines().map(String::from));
    }
    let pooled = &view.object()["pooled"];
    let bounds = &pooled["intervals"]["mtbf"];
    if let [Some(age), Some(mtbf), Some(lower), Some(upper)] =
        [&pooled["end"], &pooled["mtbf"], &bounds[0], &bounds[1]]
            .map(|value| Some(rounded(value.as_f64()?, 4)))
    {
        let level = settings.percent();
        page.summary.push(format!(
            "At age {age} the mean time between failures of a system is {mtbf} ({level} interval {lower} to {upper})."
        ));
    }
    if systems.len() > 1 && systems.iter().all(|system| system.times().len() <= 1) {
        page.warn(["no system failed twice; if each row is the lifetime of a unit, pass --lifetimes".into()]);
    }
    let significance = settings.significance()?;
    if view.object()["equal_shapes"]["p_value"].as_f64().is_some_and(|p| p <= significance) {
        page.warn(["the systems differ in their trends, and the pooled figures hide that".into()]);
    }
    page.warn(view.warnings);

    page.section("What was read");
    page.list(&[&[process_counts(systems)], notes, &view.notes].concat());
    page.section("Failures over time");
    page.figure("mean cumulative", plot::mean_cumulative(systems, time_label, settings.level));
    page.section("The power-law fit, its tests and predictions");
    page.aside(
        "The expected number of failures by age t is (t / alpha)^beta, so failures come ever faster if beta is \
         above 1. A small p-value of laplace or mil-189 shows a trend; one of lilliefors or crow-cvm speaks \
         against the power law",
    );
    page.blocks(&view.blocks);
    page.section("Reliability growth");
    page.figure("Duane", plot::duane(systems, time_label));
    Ok(())
}
