//! Fits, a test and a study of one sample, beside their peers.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use lifedist_core::random::stream;
use lifedist_core::{Law, Row, Sample};
use lifedist_estimate::{Estimator, Method, Replicates};
use lifedist_gof::{Test, Tester};
use lifedist_models::parse_law;
use lifedist_study::Study;

use super::{Timing, duration, least_time, row, time_peers};

const WEIBULL: &str = "weibull:shape=1.5,scale=100";
const UGE: &str = "uge:alpha=1.2,lambda=0.7";
const MIXTURE: &str = "weibull-mixture:weight=0.3,shape1=2,scale1=10,shape2=6,scale2=60";
/// The peers fit this many samples of the study with each method.
const STUDY_SAMPLES: usize = 20;
const STUDY_METHODS: &[Method] = &[
    Method::Mle,
    Method::Mps,
    Method::Cvm,
    Method::Ad,
    Method::Rad,
    Method::Lad,
    Method::Ks,
    Method::Percentile,
];

struct Job {
    label: &'static str,
    /// The least ratio that is wanted, and the goal.
    targets: [u32; 2],
    law: Law,
    method: Method,
    is_bootstrap: bool,
    n: usize,
    /// One sample after another.
    rows: Vec<Row>,
    /// The same as plain times, if they are all failures.
    times: Option<Vec<f64>>,
}

fn jobs() -> Result<Vec<Job>> {
    let job = |label, targets, law: &str, method, n, samples: usize| {
        let law = parse_law(law)?;
        let times = law.draw_many(n * samples, &mut stream(1, 0))?;
        let rows = times.iter().copied().map(Row::failure).collect();
        Ok::<_, anyhow::Error>(Job {
            label,
            targets,
            law,
            method,
            is_bootstrap: false,
            n,
            rows,
            times: Some(times),
        })
    };
    let mut censored = job("Weibull `mle`, n = 100, 50% censored", [30, 60], WEIBULL, Method::Mle, 100, 1)?;
    for (row, end) in censored.rows.iter_mut().zip(censored.law.draw_many(100, &mut stream(2, 0))?) {
        *row = if row.lifetime.bounds().0 > end { Row::survivor(end) } else { *row };
    }
    let mut jobs = vec![
        job("Weibull `mle`, n = 100", [30, 60], WEIBULL, Method::Mle, 100, 1)?,
        Job { times: None, ..censored },
        job("Weibull `mle`, n = 1e6", [20, 50], WEIBULL, Method::Mle, 1_000_000, 1)?,
        job("`uge` `mle`, n = 100", [100, 250], UGE, Method::Mle, 100, 1)?,
        job("`uge` `mle`, n = 1e6", [3, 6], UGE, Method::Mle, 1_000_000, 1)?,
        job("`uge` `ad`, n = 100", [100, 250], UGE, Method::Ad, 100, 1)?,
        Job {
            is_bootstrap: true,
            ..job(
                "Bootstrap AD test, Weibull, n = 100, 999 refits",
                [200, 500],
                WEIBULL,
                Method::Mle,
                100,
                1,
            )?
        },
        job("`weibull-mixture`, n = 1000", [20, 100], MIXTURE, Method::Mle, 1000, 1)?,
    ];
    for &method in STUDY_METHODS {
        jobs.push(job(
            "Study of eight estimators, `uge`, n = 50, per fit",
            [100, 300],
            UGE,
            method,
            50,
            STUDY_SAMPLES,
        )?);
    }
    Ok(jobs)
}

impl Job {
    fn samples(&self) -> usize {
        self.rows.len() / self.n
    }

    fn estimator(&self) -> Estimator {
        Estimator::new(self.law.model()).with_method(self.method)
    }

    /// From the raw rows to the standard errors, or to the statistic and p-value of the test.
    fn ours(&self) -> Result<Vec<f64>> {
        let sample = match &self.times {
            Some(times) => Sample::complete(times.iter().copied()),
            None => Sample::new(self.rows.iter().copied()),
        };
        let fit = self.estimator().fit(&sample?)?;
        if !self.is_bootstrap {
            return Ok(fit.standard_errors().unwrap_or_default());
        }
        let outcome =
            Tester::new().with_tests(&[Test::Ad]).with_bootstrap(Replicates::new(999)).run(&fit)?.outcomes[0];
        Ok(vec![outcome.statistic, outcome.p_value.context("no p-value")?])
    }

    /// Our time for one fit or test. A study is timed whole, with its draws and its tables.
    fn seconds(&self) -> Result<f64> {
        const REPLICATES: u64 = 500;
        if self.samples() == 1 {
            return least_time(|| self.ours());
        }
        let study = Study::new(&self.law, &[self.n], Replicates::new(REPLICATES)).with_methods(STUDY_METHODS);
        Ok(least_time(|| Ok(study.run()?))? / (REPLICATES as f64 * STUDY_METHODS.len() as f64))
    }

    /// A peer agrees if its estimates are as good as ours on the method's objective, to within its
    /// looser stopping rule. It must never be better.
    fn check(&self, answers: &[f64]) -> Result<()> {
        if self.is_bootstrap {
            let ours = self.ours()?;
            let error = (2.0 * ours[1] * (1.0 - ours[1]) / 999.0).sqrt();
            ensure!(
                (answers[0] / ours[0] - 1.0).abs() < 1e-3 && (answers[1] - ours[1]).abs() < 4.0 * error,
                "{answers:?} against our {ours:?}"
            );
            return Ok(());
        }
        let parameters = self.law.model().parameters();
        ensure!(answers.len() == parameters.len() * self.samples(), "answers are missing");
        let mut gaps = Vec::new();
        for (rows, theirs) in self.rows.chunks(self.n).zip(answers.chunks(parameters.len())) {
            let at_theirs = parameters
                .iter()
                .zip(theirs)
                .try_fold(self.estimator(), |estimator, (parameter, &value)| {
                    estimator.with_fixed(parameter.name(), value)
                })?;
            let objective = |estimator: Estimator| {
                estimator.fit(&Sample::new(rows.iter().copied())?)?.objective().context("no objective")
            };
            let (ours, theirs) = (objective(self.estimator())?, objective(at_theirs)?);
            gaps.push((theirs - ours) / ours.abs());
        }
        gaps.sort_by(f64::total_cmp);
        // A simplex can stall at a corner of `ks`, so over several samples the median is judged.
        ensure!(
            gaps[0] > -1e-10 && gaps[gaps.len() / 2] < 1e-3,
            "its objectives differ from ours by {gaps:?}"
        );
        Ok(())
    }
}

/// A list of the jobs, and for each a file of doubles: the times, then the failure flags.
fn write_data(jobs: &[Job], folder: &Path) -> Result<()> {
    let mut list = String::new();
    for (index, job) in jobs.iter().enumerate() {
        let bounds = || job.rows.iter().map(|row| row.lifetime.bounds());
        let values = bounds().map(|(t, _)| t).chain(bounds().map(|(_, upper)| f64::from(upper.is_finite())));
        std::fs::write(
            folder.join(index.to_string()),
            values.flat_map(f64::to_ne_bytes).collect::<Vec<u8>>(),
        )?;
        list += &format!(
            "{index},{},{},{}\n",
            if job.is_bootstrap { "bootstrap" } else { job.law.model().name() },
            job.method,
            job.samples()
        );
    }
    Ok(std::fs::write(folder.join("jobs.csv"), list)?)
}

pub fn measure(python: &str) -> Result<Vec<Vec<String>>> {
    let (jobs, folder) = (jobs()?, tempfile::tempdir()?);
    write_data(&jobs, folder.path())?;
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    let (mut timings, mut ours) = (Vec::<Timing>::new(), vec![f64::INFINITY; jobs.len()]);
    // The speed of a shared machine drifts, so the sides take turns. Only the first round has the peers that are far behind.
    for pace in ["all", "quick", "quick"] {
        timings.extend(time_peers(
            "Rscript",
            "xtask/peers/peers.R",
            folder.path(),
            pace,
            "apt-get install r-cran-survival r-cran-fitdistrplus",
        )?);
        timings.extend(time_peers(
            python,
            "xtask/peers/peers.py",
            folder.path(),
            pace,
            "pip install scipy surpyval reliability",
        )?);
        for (least, job) in ours.iter_mut().zip(&jobs) {
            *least = least.min(one_thread.install(|| job.seconds())?);
        }
    }
    timings.sort_by(|a, b| (a.job, &a.peer).cmp(&(b.job, &b.peer)).then(a.seconds.total_cmp(&b.seconds)));
    timings.dedup_by(|a, b| (a.job, &a.peer) == (b.job, &b.peer));
    let mut results = Vec::new();
    for (index, job) in jobs.iter().enumerate() {
        let (ours, peers) = (ours[index], timings.iter().filter(|timing| timing.job == index));
        for peer in peers.clone() {
            job.check(&peer.answers)
                .with_context(|| format!("{} disagrees on {} by {}", peer.peer, job.label, job.method))?;
            println!(
                "{} ({}): ours {}, {} {}",
                job.label,
                job.method,
                duration(ours),
                peer.peer,
                duration(peer.seconds / job.samples() as f64)
            );
        }
        let fastest = peers.min_by(|a, b| a.seconds.total_cmp(&b.seconds)).context("no peer ran")?;
        results.push((job, ours, fastest.seconds / job.samples() as f64, fastest.peer.as_str()));
    }
    let rows = results.chunk_by(|a, b| a.0.label == b.0.label).map(|parts| {
        let (job, count) = (parts[0].0, parts.len() as f64);
        let (ours, theirs) =
            parts.iter().fold((0.0, 0.0), |sum, part| (sum.0 + part.1 / count, sum.1 + part.2 / count));
        let peers: std::collections::BTreeSet<&str> = parts.iter().map(|part| part.3).collect();
        row(job.label, &Vec::from_iter(peers).join(", "), (theirs, ours), job.targets)
    });
    Ok(rows.collect())
}
