//! The report on repairable systems.

use lifedist_process::History;

use super::Page;
use crate::failure::Result;
use crate::flags::{PowerLawFlags, Settings};
use crate::output::rounded;
use crate::plot;
use crate::views::counts;
use crate::views::process::Findings;

pub fn of_process(
    page: &mut Page,
    systems: &[History],
    notes: &[String],
    flags: &PowerLawFlags,
    time_label: &str,
    settings: &Settings,
) -> Result<()> {
    let findings = Findings::new(systems, flags, settings)?;
    let view = findings.view(settings);
    page.summary.push(counts::of_systems(systems));
    page.summary.extend(findings.verdict().lines().map(String::from));
    if let Some(mtbf) = findings.pooled.interval("mtbf").filter(|mtbf| mtbf.upper.is_finite()) {
        let [age, mtbf, lower, upper] =
            [findings.pooled.end(), mtbf.estimate, mtbf.lower, mtbf.upper].map(|value| rounded(value, 4));
        let level = settings.percent();
        page.summary.push(format!(
            "At age {age} the mean time between failures of a system is {mtbf} ({level} interval {lower} to {upper})."
        ));
    }
    if systems.len() > 1 && systems.iter().all(|system| system.times().len() <= 1) {
        page.warn(["no system failed twice; if each row is the lifetime of a unit, pass --lifetimes".into()]);
    }
    if findings.shapes_differ() {
        page.warn(["the systems differ in their trends, and the pooled figures hide that".into()]);
    }
    page.warn(view.warnings);

    page.section("What was read");
    page.list(&[&[counts::of_systems(systems)], notes, &view.notes].concat());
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
