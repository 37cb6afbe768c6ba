//! `cargo xtask levels`: how often the chi-square tests reject a true model.

use anyhow::{Result, ensure};
use lifedist_core::{Law, Sample, Tails};
use lifedist_estimate::{Estimator, Replicates};
use lifedist_gof::{Test, Tester};
use lifedist_study::{Censoring, Study};

use crate::manual;
use crate::subjects::{models, truths};

#[derive(clap::Args)]
pub struct Arguments {
    /// Only this model
    #[arg(long)]
    model: Option<String>,
    /// The samples for each model
    #[arg(long, default_value_t = 20_000)]
    replicates: u64,
    /// Rewrite the table in docs/coverage.md
    #[arg(long, conflicts_with_all = ["model", "replicates"])]
    write_docs: bool,
}

const SIZE: usize = 200;
const NOMINAL: f64 = 0.05;
const ALLOWED: std::ops::RangeInclusive<f64> = 0.035..=0.065;
/// A family is held to its level if at least this share of its fits is interior.
const INTERIOR: f64 = 0.99;

pub fn run(arguments: &Arguments) -> Result<()> {
    let (mut rows, mut misses) = (Vec::new(), Vec::new());
    for model in &models(&arguments.model)? {
        let truth = truths(model)?.swap_remove(0);
        let (interior, complete) =
            rates(&truth, Censoring::None, &[Test::Nrr, Test::Dn, Test::Mcculloch], arguments.replicates)?;
        let limit = truth.quantile(0.99)?;
        let (interior_censored, censored) =
            rates(&truth, Censoring::UniformUpTo(limit), &[Test::Nrr], arguments.replicates)?;
        let is_warned_of = warns(&truth)?;
        let mut shown = |interior: f64, rates: Vec<Option<f64>>| {
            let rates = rates.into_iter().map(|rate| {
                let is_off = rate.is_some_and(|rate| !ALLOWED.contains(&rate));
                misses.extend(
                    (is_off && interior >= INTERIOR && !is_warned_of).then(|| model.name().to_owned()),
                );
                rate.map_or(
                    "-".into(),
                    |rate| if is_off { format!("**{rate:.3}**") } else { format!("{rate:.3}") },
                )
            });
            [vec![format!("{:.1}%", 100.0 * interior)], rates.collect()].concat()
        };
        let row = [vec![format!("`{truth}`")], shown(interior, complete), shown(interior_censored, censored)]
            .concat();
        println!("{}", row.join("  "));
        rows.push(row);
    }
    if arguments.write_docs {
        let header =
            ["Law", "Interior", "`nrr`", "`dn`", "`mcculloch`", "Interior, censored", "`nrr`, censored"];
        manual::write("docs/coverage.md", "levels", &manual::table(&header, 1, rows))?;
    }
    ensure!(misses.is_empty(), "these miss their level without a warning: {}", misses.join(", "));
    Ok(())
}

/// Whether the tests warn that their p-values are rough, on a typical sample of the law.
fn warns(truth: &Law) -> Result<bool> {
    let quantiles = truth.times_at((0..SIZE).map(|i| Tails::from_cdf((i as f64 + 0.5) / SIZE as f64)))?;
    Ok(!Tester::new()
        .run(&Estimator::new(truth.model()).fit(&Sample::complete(quantiles)?)?)?
        .warnings
        .is_empty())
}

/// The share of interior fits, and each test's rate of rejection among those that it takes.
fn rates(
    truth: &Law,
    censoring: Censoring,
    tests: &[Test],
    replicates: u64,
) -> Result<(f64, Vec<Option<f64>>)> {
    let study = Study::new(truth, &[SIZE], Replicates::new(replicates)).with_censoring(censoring);
    let results = study.with_tests(tests).with_significances(&[NOMINAL]).run()?;
    let rates = results.tests.iter().map(|row| row.rejection_rate.map(|rate| rate.value));
    Ok((results.estimators[0].converged as f64 / replicates as f64, rates.collect()))
}
