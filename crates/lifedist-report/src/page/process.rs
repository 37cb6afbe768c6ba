//! The report on repairable systems.

use lifedist_core::internal::afford;
use lifedist_estimate::Bound;
use lifedist_input::Systems;
use lifedist_process::{Analysis, Warning};

use super::html::{Page, fragment};
use crate::document::{Document, Read};
use crate::error::{Error, Result};
use crate::options::Options;
use crate::output::{percent, rounded};
use crate::plot;
use crate::view::{counts, process};

/// The page on repairable systems and their `analysis`. With `mcf`, it tabulates their mean
/// cumulative function besides drawing it.
pub fn of_systems(data: &Systems, analysis: &Analysis, mcf: bool, options: &Options) -> Result<Document> {
    if options.costs.is_some() || !options.at.is_empty() || options.interval.is_some() {
        return Err(Error::settings(
            "--costs, --at and --interval are for lifetimes, not for repairable systems",
        ));
    }
    if options.bound != Bound::Both || options.stopped_at.is_some() {
        return Err(Error::settings(
            "--bound and --stopped-at are for lifetimes, not for repairable systems",
        ));
    }
    let options = &options.in_unit_of(&data.remarks);
    let (systems, notes, time_label) = (&data.histories[..], &data.remarks.notes[..], &options.time_label);
    afford(450.0 * counts::steps(systems), "a page on so many failures")?;
    // The draft has a copy of the analysis, which a large fleet should not hold while it is drawn.
    let (tables, own_notes, warnings) = {
        let view = process::draft(analysis, mcf.then_some(systems));
        (fragment(&view.blocks), view.notes, view.warnings)
    };
    let mut page = Page::default();
    page.warn(data.remarks.warnings.iter().cloned());
    page.summary.push(counts::of_systems(systems));
    page.summary.extend(analysis.verdict().lines().map(String::from));
    let unlike = analysis.unlike_rates.filter(|_| analysis.warnings().contains(&Warning::RatesDiffer));
    if let Some(mtbf) = unlike
        .map(|wider| wider.mtbf)
        .or(analysis.pooled.mtbf.clone().ok())
        .filter(|mtbf| mtbf.upper.is_finite())
    {
        let [age, mtbf, lower, upper] =
            [analysis.pooled.end, mtbf.estimate, mtbf.lower, mtbf.upper].map(|value| rounded(value, 4));
        let (level, allowing) =
            (percent(analysis.level), unlike.map_or("", |_| ", allowing for unlike rates"));
        page.summary.push(format!(
            "At age {age} the mean time between failures of a system is {mtbf} ({level} interval {lower} to {upper}{allowing})."
        ));
    }
    page.warn(analysis.warnings().iter().map(|warning| match warning {
        Warning::NoRepeatedFailure => {
            format!("{warning}; if each row is the lifetime of a unit, pass --lifetimes")
        }
        _ => warning.to_string(),
    }));
    page.warn(warnings);

    page.section("What was read");
    page.list(&[&[counts::of_systems(systems)], notes, &own_notes].concat());
    page.section("Failures over time");
    page.figure("mean cumulative", plot::mean_cumulative(systems, time_label, analysis.level));
    page.section("The power-law fit, its tests and predictions");
    let (of_trend, of_fit) = match systems.iter().any(|system| !system.periods().is_empty()) {
        true => ("likelihood-ratio or grouped-laplace", "pearson"),
        false => ("laplace or mil-189", "lilliefors or crow-cvm"),
    };
    page.aside(&format!(
        "The expected number of failures by age t is (t / alpha)^beta, so failures come ever faster if beta is \
         above 1. A small p-value of {of_trend} shows a trend; one of {of_fit} speaks against the power law"
    ));
    page.push(&tables);
    page.section("Reliability growth");
    page.figure("Duane", plot::duane(systems, time_label));
    Ok(page.finish(Read::Systems(counts::systems_json(systems)), options))
}
