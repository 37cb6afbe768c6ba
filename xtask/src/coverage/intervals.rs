//! The coverage of calibrated 95% intervals, and on which side they miss.

use anyhow::Result;
use lifedist_core::Law;
use lifedist_estimate::{Confidence, Estimator, IntervalKind, Intervals, Quantity};

use super::designs::Design::{self, *};
use super::runs::{Findings, Runs, marked, percent};

/// Each law, with the parameter that sets its shape.
const LAWS: [(&str, &str); 4] = [
    ("weibull:shape=2,scale=100", "shape"),
    ("lognormal:meanlog=4,sdlog=0.7", "sdlog"),
    ("loglogistic:shape=3,scale=100", "shape"),
    ("gamma:shape=3,rate=0.03", "shape"),
];

const DESIGNS: [Design; 13] = [
    Complete(5),
    Complete(10),
    Complete(30),
    StoppedAtFailure(3, 20),
    StoppedAtFailure(5, 20),
    StoppedAtFailure(10, 20),
    StoppedAtTime(3),
    StoppedAtTime(6),
    StoppedAtTime(10),
    RandomlyCensored(20),
    LateEntry(20),
    Inspected(30),
    OwnInspections(30),
];

/// Whether the lower bound lies above the truth, and the upper below it.
pub type Misses = [bool; 2];

pub fn measure(runs: &Runs) -> Result<Findings> {
    let mut rows = Vec::new();
    for (text, shape) in LAWS {
        let law = lifedist_models::parse_law(text)?;
        // A censored row costs the gamma law an incomplete gamma function, and the last four designs have many.
        let affordable = if law.model().name() == "gamma" { &DESIGNS[..9] } else { &DESIGNS };
        for &design in affordable {
            rows.extend(row(runs, &law, shape, design)?);
        }
    }
    let header = vec!["Law", "Units", "Shape", "B10", "Reliability", "Mean", "B10 by Wald"];
    Ok(Findings { header, text_columns: 2, rows })
}

fn row(runs: &Runs, law: &Law, shape: &str, design: Design) -> Result<Option<Vec<String>>> {
    let quantities = [
        Quantity::Parameter(shape),
        Quantity::Life(0.1),
        Quantity::Reliability(law.quantile(0.05)?),
        Quantity::Mean,
    ];
    let truths = [law.parameter(shape)?, law.quantile(0.1)?, 0.95, law.mean()?, law.quantile(0.1)?];
    let sample = |rng: &mut _, refits| {
        let fit = design.draw(law, rng)?.and_then(|sample| Estimator::new(law.model()).fit(&sample).ok());
        let Some(fit) = fit else { return Ok(None) };
        let confidence = Confidence::new().with_kind(IntervalKind::Calibrated).with_replicates(refits);
        let Some(intervals) = Intervals::new(&fit, &confidence)? else { return Ok(None) };
        let found =
            intervals.of_each(&quantities)?.0.into_iter().chain([fit.wald_interval(quantities[1], 0.95)]);
        // An interval that cannot be found misses on both sides.
        let misses = found.zip(truths).map(|(found, truth)| {
            found.map_or([true; 2], |found| [found.lower > truth, found.upper < truth])
        });
        Ok(Some(Vec::from_iter(misses)))
    };
    let cells =
        |results: &[Vec<Misses>]| (0..truths.len()).map(|k| cell(results, k, k < quantities.len())).collect();
    runs.row(&[&format!("`{}`", law.model()), &design.label()], sample, cells)
}

/// How often the interval at `k` covers, and misses on each side. Only one that `has_target` can be marked.
pub fn cell(results: &[Vec<Misses>], k: usize, has_target: bool) -> String {
    let covered = percent(results, |misses| misses[k] == [false; 2]);
    let [high, low] = [0, 1].map(|side| percent(results, |misses| misses[k][side]));
    let holds = (93.0..=97.0).contains(&covered) && high.max(low) <= 4.0;
    marked(format!("{covered:.1} ({high:.1}, {low:.1})"), holds || !has_target)
}
