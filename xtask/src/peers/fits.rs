//! Fits, a test and studies of one sample, beside their peers.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use lifedist_core::random::stream;
use lifedist_core::{Law, Row, Sample};
use lifedist_estimate::{Estimator, Method, Replicates};
use lifedist_gof::{Test, Tester};
use lifedist_models::Catalogue;
use lifedist_study::Study;

use super::{Timing, duration, least_time, row, time_peers};

pub const WEIBULL: &str = "weibull:shape=1.5,scale=100";
const UGE: &str = "uge:alpha=1.2,lambda=0.7";
const MIXTURE: &str = "weibull-mixture:weight=0.3,shape1=2,scale1=10,shape2=6,scale2=60";
const DEFINITION: &str = "defined: F = (1 - exp(-(t/scale)^shape))^power";
const DEFINED: &str = "defined:scale=10,shape=1.5,power=1.5";
/// The samples of our studies, and of a peer's own.
const REPLICATES: u64 = 500;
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

#[derive(Clone, Copy, PartialEq)]
enum Work {
    Fit,
    Bootstrap,
    /// One method of a study, for which the peers are spared the drawing.
    StudyOfMethods,
    /// A study in which the peers draw their own samples.
    Study,
}

struct Job {
    label: &'static str,
    /// The least ratio that is wanted, and the goal.
    targets: [u32; 2],
    work: Work,
    law: Law,
    method: Method,
    n: usize,
    /// One sample after another.
    rows: Vec<Row>,
    /// The same as plain times, if they are all failures.
    times: Option<Vec<f64>>,
}

fn jobs() -> Result<Vec<Job>> {
    let mut catalogue = Catalogue::new();
    catalogue.define(DEFINITION)?;
    let job = |label, targets, work, law: &str, method, n| {
        let law = catalogue.parse_law(law)?;
        let samples = if work == Work::StudyOfMethods { STUDY_SAMPLES } else { 1 };
        let times = law.draw_many(n * samples, &mut stream(1, 0))?;
        let rows = times.iter().copied().map(Row::failure).collect();
        Ok::<_, anyhow::Error>(Job { label, targets, work, law, method, n, rows, times: Some(times) })
    };
    let mle = |label, targets, law, n| job(label, targets, Work::Fit, law, Method::Mle, n);
    let of_weibull = |label, targets, work| job(label, targets, work, WEIBULL, Method::Mle, 100);
    let mut censored = mle("Weibull `mle`, n = 100, 50% censored", [35, 100], WEIBULL, 100)?;
    for (row, end) in censored.rows.iter_mut().zip(censored.law.draw_many(100, &mut stream(2, 0))?) {
        *row = if row.lifetime.bounds().0 > end { Row::survivor(end) } else { *row };
    }
    let mut jobs = vec![
        mle("Weibull `mle`, n = 100", [30, 60], WEIBULL, 100)?,
        Job { times: None, ..censored },
        mle("Weibull `mle`, n = 1e6", [20, 50], WEIBULL, 1_000_000)?,
        mle("`uge` `mle`, n = 100", [100, 250], UGE, 100)?,
        mle("`uge` `mle`, n = 1e6", [3, 6], UGE, 1_000_000)?,
        job("`uge` `ad`, n = 100", [100, 250], Work::Fit, UGE, Method::Ad, 100)?,
        of_weibull("Bootstrap AD test, Weibull, n = 100, 999 refits", [200, 500], Work::Bootstrap)?,
        mle("`weibull-mixture`, n = 1000", [20, 100], MIXTURE, 1000)?,
        mle("A three-parameter law from text, n = 100", [10, 50], DEFINED, 100)?,
        of_weibull("Study of the Weibull `mle`, n = 100, per sample", [30, 60], Work::Study)?,
    ];
    for &method in STUDY_METHODS {
        let label = "Study of eight estimators, `uge`, n = 50, per fit";
        jobs.push(job(label, [160, 300], Work::StudyOfMethods, UGE, method, 50)?);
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
        if self.work != Work::Bootstrap {
            return Ok(fit.standard_errors().unwrap_or_default());
        }
        let outcome =
            Tester::new().with_tests(&[Test::Ad]).with_bootstrap(Replicates::new(999)).run(&fit)?.outcomes[0];
        Ok(vec![outcome.statistic, outcome.p_value.context("no p-value")?])
    }

    fn study(&self) -> Study {
        let methods = if self.work == Work::Study { &[Method::Mle] } else { STUDY_METHODS };
        Study::new(&self.law, &[self.n], Replicates::new(REPLICATES)).with_methods(methods)
    }

    /// Our time for one fit or test. A study is timed whole, with its draws and its tables.
    fn seconds(&self) -> Result<f64> {
        let methods = match self.work {
            Work::Fit | Work::Bootstrap => return least_time(|| self.ours()),
            Work::StudyOfMethods => STUDY_METHODS.len(),
            Work::Study => 1,
        };
        let study = self.study();
        Ok(least_time(|| Ok(study.run()?))? / (REPLICATES as f64 * methods as f64))
    }

    /// The fits or tests in the time that a peer reports.
    fn repeats(&self) -> usize {
        if self.work == Work::Study { REPLICATES as usize } else { self.samples() }
    }

    /// On samples of its own, a peer's mean estimates must be ours to within Monte Carlo error.
    fn check_means(&self, answers: &[f64]) -> Result<()> {
        let rows = self.study().run()?.estimators;
        ensure!(answers.len() == rows.len(), "answers are missing");
        for (row, theirs) in rows.iter().zip(answers) {
            let ours = row.mean.context("no mean")?;
            let error = std::f64::consts::SQRT_2 * ours.standard_error.context("no error")?;
            ensure!((theirs - ours.value).abs() < 4.0 * error, "{theirs} against our {ours:?}");
        }
        Ok(())
    }

    /// A peer agrees if its estimates are as good as ours on the method's objective, to within its
    /// looser stopping rule. It must never be better.
    fn check(&self, answers: &[f64]) -> Result<()> {
        if self.work == Work::Study {
            return self.check_means(answers);
        }
        if self.work == Work::Bootstrap {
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
        let kind = match job.work {
            Work::Bootstrap => "bootstrap",
            Work::Study => "study",
            Work::Fit | Work::StudyOfMethods => job.law.model().name(),
        };
        list += &format!("{index},{kind},{},{}\n", job.method, job.repeats());
    }
    Ok(std::fs::write(folder.join("jobs.csv"), list)?)
}

pub fn measure(python: &str) -> Result<Vec<Vec<String>>> {
    let (jobs, folder) = (jobs()?, tempfile::tempdir()?);
    write_data(&jobs, folder.path())?;
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    let (mut timings, mut ours) = (Vec::<Timing>::new(), vec![f64::INFINITY; jobs.len()]);
    // The speed of a shared machine drifts, so the sides take turns. Only the first round has the peers that are far behind.
    for pace in ["all", "quick", "quick", "quick", "quick"] {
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
                duration(peer.seconds / job.repeats() as f64)
            );
        }
        let fastest = peers.min_by(|a, b| a.seconds.total_cmp(&b.seconds)).context("no peer ran")?;
        results.push((job, ours, fastest.seconds / job.repeats() as f64, fastest.peer.as_str()));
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
