//! Whether a built-in family that is written as text reaches the built-in family's optimum.

use anyhow::Result;
use lifedist_core::Model;
use lifedist_estimate::{Estimator, Fit, Method, Status};
use lifedist_models::Catalogue;
use rayon::prelude::*;

use super::{Arguments, Case};
use crate::manual;

const WRITTEN: &str = include_str!("../../../crates/lifedist-models/tests/data/built-in.laws");
/// Objectives that differ by less than this share, or this much if they are below 1, are the same.
const MARGIN: f64 = 1e-6;
/// The methods that minimise nothing agree if their estimates do to this share.
const SAME_ESTIMATE: f64 = 1e-4;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Outcome {
    Reached,
    /// The text gave an error or a boundary.
    FlaggedMiss,
    SilentMiss,
    /// The built-in family has no optimum, and the text found none that is worse than its limit.
    NoOptimum,
    /// The text claims an optimum that is worse than the built-in family's limit.
    LimitMissed,
}

fn judge(own: Option<&Fit>, written: Option<&Fit>) -> Outcome {
    let is_converged = |fit: &&Fit| fit.status() == Status::Converged;
    let is_as_good = |own: &Fit, written: &Fit| match own.objective().zip(written.objective()) {
        // The squared gaps of `percentile` have the unit of the data, so only their ratio counts.
        Some((least, value)) if own.method() == Method::Percentile => value <= least * (1.0 + MARGIN),
        Some((least, value)) if own.method() == Method::Mle => value <= least + MARGIN,
        Some((least, value)) => value <= least + MARGIN * least.abs().max(1.0),
        None => [0.1, 0.5, 0.9].into_iter().all(|p| {
            let cdf = own.law().quantile(p).and_then(|t| written.law().cdf(t));
            cdf.is_ok_and(|cdf| (cdf - p).abs() < SAME_ESTIMATE)
        }),
    };
    match (own.filter(is_converged), written.filter(is_converged)) {
        (Some(own), Some(written)) if is_as_good(own, written) => Outcome::Reached,
        (Some(_), Some(_)) => Outcome::SilentMiss,
        (Some(_), None) => Outcome::FlaggedMiss,
        (None, Some(written))
            if own.is_some_and(|own| own.objective().is_some() && !is_as_good(own, written)) =>
        {
            Outcome::LimitMissed
        }
        (None, _) => Outcome::NoOptimum,
    }
}

fn compare(case: &Case, written: &Model, arguments: &Arguments) -> Result<Outcome> {
    let (name, sample, _) = case.draw(arguments)?;
    let [own, written] = [case.truth.model(), written]
        .map(|model| Estimator::new(model).with_method(case.method).fit(&sample));
    let outcome = judge(own.as_ref().ok(), written.as_ref().ok());
    if arguments.verbose && !matches!(outcome, Outcome::Reached | Outcome::NoOptimum) {
        let [own, written] =
            [own, written].map(|fit| fit.map(|fit| (fit.status(), fit.objective(), fit.values().to_vec())));
        println!("{name}: {outcome:?} {written:?}, against {own:?}");
        arguments.keep(&name, &sample)?;
    }
    Ok(outcome)
}

pub fn run(cases: &[Case], methods: &[Method], arguments: &Arguments) -> Result<()> {
    let mut catalogue = Catalogue::new();
    catalogue.define(WRITTEN)?;
    let with_text = |case| Some((case, catalogue.by_name(&format!("text-{}", Case::model(case))).ok()?));
    let cases: Vec<(&Case, Model)> = cases.iter().filter_map(with_text).collect();
    let outcomes = cases.par_iter().with_max_len(1).map(|(case, written)| compare(case, written, arguments));
    let outcomes: Vec<Outcome> = outcomes.collect::<Result<_>>()?;
    let row = |name: String, keep: &dyn Fn(&Case) -> bool| {
        let count = |wanted: &[Outcome]| {
            cases
                .iter()
                .zip(&outcomes)
                .filter(|((case, _), outcome)| keep(case) && wanted.contains(outcome))
                .count()
        };
        let [reached, flagged, silent, none, limits] = [
            Outcome::Reached,
            Outcome::FlaggedMiss,
            Outcome::SilentMiss,
            Outcome::NoOptimum,
            Outcome::LimitMissed,
        ]
        .map(|outcome| count(&[outcome]));
        let optima = reached + flagged + silent;
        let missed = format!("{:.2}%", 100.0 * (flagged + silent) as f64 / optima as f64);
        (optima > 0).then(|| {
            vec![
                name,
                optima.to_string(),
                missed,
                flagged.to_string(),
                silent.to_string(),
                (none + limits).to_string(),
                limits.to_string(),
            ]
        })
    };
    let is_mixture = |case: &Case| case.model().name() == "weibull-mixture";
    let by_method = methods.iter().map(|&method| row(format!("`{method}`"), &|case| case.method == method));
    let totals =
        [row("All".into(), &|_| true), row("All but `weibull-mixture`".into(), &|case| !is_mixture(case))];
    let header = [
        "Method",
        "Optima",
        "Missed",
        "Missed and flagged",
        "Missed silently",
        "No optimum",
        "Limit missed silently",
    ];
    let table = manual::table(&header, 1, by_method.chain(totals).flatten());
    print!("{table}");
    if arguments.write_docs {
        manual::write("docs/optima.md", "as text", &table)?;
    }
    Ok(())
}

impl Case {
    fn model(&self) -> &Model {
        self.truth.model()
    }
}
