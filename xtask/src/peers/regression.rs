//! Weibull and Cox regression, beside the fitting routines of R's survival.

use anyhow::{Context, Result, ensure};
use lifedist_core::random::stream;
use lifedist_core::{Observations, Row};
use lifedist_estimate::regression::Regressor;
use lifedist_models::{parse_law, weibull};

use super::{least_time, row, time_peers};

struct Job {
    label: &'static str,
    targets: [u32; 2],
    regressor: Regressor,
    rows: Vec<Row>,
    data: Observations,
    covariates: Vec<(String, Vec<f64>)>,
}

/// Weibull lives that depend on normal covariates, of which about three in ten are censored.
fn job(label: &'static str, targets: [u32; 2], is_cox: bool, n: usize, count: u64) -> Result<Job> {
    let draws =
        |law: &str, index: u64| Ok::<_, anyhow::Error>(parse_law(law)?.draw_many(n, &mut stream(1, index))?);
    let covariates = (0..count)
        .map(|k| Ok((format!("x{k}"), draws("normal:mean=0,sd=1", 2 + k)?)))
        .collect::<Result<Vec<_>>>()?;
    let (lives, ends) = (draws("weibull:shape=1.5,scale=100", 0)?, draws("exponential:rate=0.004", 1)?);
    let row = |i: usize| {
        let effect: f64 = covariates
            .iter()
            .zip([0.3, -0.2, 0.1].iter().cycle())
            .map(|((_, values), slope)| slope * values[i])
            .sum();
        Some(lives[i] * effect.exp())
            .filter(|&life| life <= ends[i])
            .map_or(Row::survivor(ends[i]), Row::failure)
    };
    let terms = Vec::from_iter(covariates.iter().map(|(name, _)| name.as_str())).join("+").parse()?;
    let regressor = if is_cox { Regressor::cox(terms) } else { Regressor::new(&weibull(), terms) };
    let rows = Vec::from_iter((0..n).map(row));
    let mut data = Observations::new(rows.iter().copied())?;
    for (name, values) in &covariates {
        data = data.with_numbers(name, values.iter().copied())?;
    }
    Ok(Job { label, targets, regressor, rows, data, covariates })
}

impl Job {
    /// Each slope with its standard error. Like R's routines, it is handed the columns in memory.
    fn ours(&self) -> Result<Vec<(f64, f64)>> {
        let slopes = self
            .regressor
            .fit(&self.data)?
            .coefficients()
            .into_iter()
            .filter(|coefficient| coefficient.term != "intercept");
        slopes
            .map(|slope| slope.estimate.value.zip(slope.estimate.standard_error).context("no estimate"))
            .collect()
    }

    /// The times, the failure flags and each covariate, as doubles.
    fn bytes(&self) -> Vec<u8> {
        let bounds = || self.rows.iter().map(|row| row.lifetime.bounds());
        let outcomes =
            bounds().map(|(t, _)| t).chain(bounds().map(|(_, upper)| f64::from(upper.is_finite())));
        outcomes
            .chain(self.covariates.iter().flat_map(|(_, values)| values.iter().copied()))
            .flat_map(f64::to_ne_bytes)
            .collect()
    }
}

pub fn measure() -> Result<Vec<Vec<String>>> {
    let jobs = [
        job("Weibull, 200 rows, 3 covariates", [20, 50], false, 200, 3)?,
        job("Weibull, 200,000 rows, 10 covariates", [12, 30], false, 200_000, 10)?,
        job("Cox, 200,000 rows, 10 covariates", [3, 6], true, 200_000, 10)?,
    ];
    let (folder, mut list) = (tempfile::tempdir()?, String::new());
    for (index, job) in jobs.iter().enumerate() {
        std::fs::write(folder.path().join(index.to_string()), job.bytes())?;
        list += &format!(
            "{index},{},{}\n",
            job.regressor.model().map_or("cox", |model| model.name()),
            job.rows.len()
        );
    }
    std::fs::write(folder.path().join("jobs.csv"), list)?;

    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    let mut results = vec![(String::new(), (f64::INFINITY, f64::INFINITY)); jobs.len()];
    // The speed of a shared machine drifts, so the sides take turns.
    for _ in 0..5 {
        for timing in time_peers(
            "Rscript",
            "xtask/peers/regression.R",
            folder.path(),
            "all",
            "apt-get install r-cran-survival",
        )? {
            let (job, (peer, (theirs, ours))) = (&jobs[timing.job], &mut results[timing.job]);
            let (own, (slopes, errors)) = (job.ours()?, timing.answers.split_at(timing.answers.len() / 2));
            let agrees = |(k, (slope, error)): (usize, &(f64, f64))| {
                (slopes[k] - slope).abs() < 1e-3 * error && (errors[k] / error - 1.0).abs() < 1e-4
            };
            ensure!(
                slopes.len() == own.len() && own.iter().enumerate().all(agrees),
                "{} disagrees on {}",
                timing.peer,
                job.label
            );
            (*peer, *theirs) = (timing.peer, theirs.min(timing.seconds));
            *ours = ours.min(one_thread.install(|| least_time(|| job.ours()))?);
        }
    }
    Ok(jobs
        .iter()
        .zip(results)
        .map(|(job, (peer, seconds))| row(job.label, &peer, seconds, job.targets))
        .collect())
}
