//! `cargo xtask bench-peers`: the same jobs in lifedist and its peers, in one run.

mod file;
mod fits;
mod python;
mod regression;

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result};

use crate::{in_workspace, manual};

#[derive(clap::Args)]
pub struct Arguments {
    /// Only these tables [default: all]
    #[arg(value_enum)]
    parts: Vec<Part>,
    /// A Python that has scipy, surpyval, reliability, polars, lifelines and our own package
    #[arg(long, default_value = "python3")]
    python: String,
    /// Rewrite the tables in docs/performance.md
    #[arg(long)]
    write_docs: bool,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Part {
    /// Fits, a test and a study of one sample
    Fits,
    /// The whole command on a large file
    File,
    /// Weibull and Cox regression
    Regression,
    /// A fit and a regression from Python
    Python,
}

struct Timing {
    job: usize,
    peer: String,
    seconds: f64,
    answers: Vec<f64>,
}

fn least_time<T>(run: impl Fn() -> Result<T>) -> Result<f64> {
    let (mut least, mut calls, begun) = (f64::INFINITY, 0, Instant::now());
    while calls < 2 || begun.elapsed().as_secs_f64() < 0.25 {
        let start = Instant::now();
        std::hint::black_box(run()?);
        (least, calls) = (least.min(start.elapsed().as_secs_f64()), calls + 1);
    }
    Ok(least)
}

fn time_peers(program: &str, script: &str, folder: &Path, pace: &str, install: &str) -> Result<Vec<Timing>> {
    let mut command = Command::new(program);
    command.arg(in_workspace(script)).arg(folder).arg(pace).stderr(Stdio::inherit());
    command.envs([("OMP_NUM_THREADS", "1"), ("OPENBLAS_NUM_THREADS", "1"), ("MPLBACKEND", "agg")]);
    // These pin OpenBLAS to an old kernel on some machines, which would slow the peers.
    command.env_remove("OPENBLAS_CORETYPE").env_remove("OPENBLAS_L2_SIZE");
    let output = command.output().ok().filter(|output| output.status.success());
    let text = String::from_utf8(
        output
            .with_context(|| format!("{program} could not time its peers; to install them: {install}"))?
            .stdout,
    )?;
    let timing = |line: &str| {
        let mut fields = line.split(',');
        let (job, peer, seconds) =
            (fields.next()?.parse().ok()?, fields.next()?.into(), fields.next()?.parse().ok()?);
        Some(Timing {
            job,
            peer,
            seconds,
            answers: fields.map(|field| field.parse().unwrap_or(f64::NAN)).collect(),
        })
    };
    Ok(text.lines().filter_map(timing).collect())
}

fn duration(seconds: f64) -> String {
    let (value, unit) = if seconds < 1e-3 {
        (1e6 * seconds, "µs")
    } else if seconds < 1.0 {
        (1e3 * seconds, "ms")
    } else {
        (seconds, "s")
    };
    format!("{value:.0$} {unit}", usize::from(value < 100.0))
}

/// A row of a table, from the seconds of the peer and our own, and the least ratio that is wanted and the goal.
fn row(label: &str, peer: &str, (theirs, ours): (f64, f64), targets: [impl Into<f64>; 2]) -> Vec<String> {
    let ratio = theirs / ours;
    let [least, goal] = targets
        .map(Into::into)
        .map(|target: f64| format!("{target}x{}", if ratio < target { ", missed" } else { "" }));
    vec![
        label.into(),
        peer.into(),
        duration(theirs),
        duration(ours),
        format!("**{ratio:.0$}x**", usize::from(ratio < 10.0) + usize::from(ratio < 1.0)),
        least,
        goal,
    ]
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let every = <Part as clap::ValueEnum>::value_variants();
    for part in if arguments.parts.is_empty() { every } else { &arguments.parts } {
        let (name, rows) = match part {
            Part::Fits => ("peers", fits::measure(&arguments.python)?),
            Part::File => ("file", file::measure(&arguments.python)?),
            Part::Regression => ("regression", regression::measure()?),
            Part::Python => ("python", python::measure(&arguments.python)?),
        };
        let work = if matches!(part, Part::File) { "Work, two threads" } else { "Work, one thread" };
        let table =
            manual::table(&[work, "Fastest peer", "Its time", "Ours", "Ratio", "At least", "Goal"], 2, rows);
        print!("\n{table}");
        if arguments.write_docs {
            manual::write("docs/performance.md", name, &table)?;
        }
    }
    Ok(())
}
