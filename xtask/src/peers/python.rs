//! The Python package, beside the packages that a notebook would otherwise use.

use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::{Timing, row, time_peers};

const JOBS: [(&str, [u32; 2]); 2] = [
    ("Weibull fit of 100 times, with Wald intervals", [100, 400]),
    ("Weibull regression of 200 rows and 3 covariates, from a pandas frame", [100, 500]),
];

pub fn measure(python: &str) -> Result<Vec<Vec<String>>> {
    let (install, mut timings) = ("pip install scipy lifelines ./crates/lifedist-python", Vec::new());
    // The speed of a shared machine drifts, so the sides take turns.
    for _ in 0..3 {
        timings.extend(time_peers(python, "xtask/peers/package.py", Path::new(""), "all", install)?);
    }
    let job = |(index, (label, targets)): (usize, (&str, [u32; 2]))| {
        let fastest = |is_ours: bool| {
            let is_of_side =
                |timing: &&Timing| timing.job == index && timing.peer.starts_with("lifedist") == is_ours;
            timings
                .iter()
                .filter(is_of_side)
                .min_by(|a, b| a.seconds.total_cmp(&b.seconds))
                .context("a side was not timed")
        };
        let (theirs, ours) = (fastest(false)?, fastest(true)?);
        let agrees = |(a, b): (&f64, &f64)| (a / b - 1.0).abs() < 1e-3;
        ensure!(
            theirs.answers.len() == ours.answers.len()
                && theirs.answers.iter().zip(&ours.answers).all(agrees),
            "{} disagrees on {label}",
            theirs.peer
        );
        Ok(row(label, &theirs.peer, (theirs.seconds, ours.seconds), targets))
    };
    JOBS.into_iter().enumerate().map(job).collect()
}
