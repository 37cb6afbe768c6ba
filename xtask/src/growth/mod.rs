//! The time and the peak memory of every command, at two sizes ten times apart.

mod files;
mod jobs;

use std::path::{Path, PathBuf};
use std::process::Stdio;

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

use self::jobs::{JOBS, Job};
use crate::{manual, shell};

/// Ten times the data may take this many times as long, which allows for a sort.
const MOST_GROWTH: f64 = 13.0;
const MOST_MEGABYTES: f64 = 500.0;
/// A job that grows too fast is run again up to this many times, since a machine's speed drifts by tens of per cent.
const RETRIES: usize = 2;

#[derive(clap::Args)]
pub struct Arguments {
    /// Run only the jobs whose line in the table holds this text
    #[arg(conflicts_with = "write_docs")]
    filter: Option<String>,
    /// Measure this program, instead of a release build of the checkout
    #[arg(long, value_name = "PATH")]
    binary: Option<PathBuf>,
    /// Rewrite the table in docs/performance.md
    #[arg(long)]
    write_docs: bool,
}

#[derive(Clone, Copy)]
struct Cost {
    /// Of the processor, in the program and in the system.
    seconds: f64,
    megabytes: f64,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let binary = arguments.binary.clone().map_or_else(build, Ok)?.canonicalize()?;
    let folder = tempfile::tempdir()?;
    let is_wanted =
        |job: &&Job| arguments.filter.as_ref().is_none_or(|text| job.label().join(" ").contains(text));
    let (mut rows, mut missed) = (Vec::new(), 0);
    for job in JOBS.iter().filter(is_wanted) {
        let cost = |size| cost(&binary, job, size, folder.path());
        let (mut small, mut large) = (cost(job.size / 10)?, cost(job.size)?);
        for _ in 0..RETRIES {
            if large.seconds > MOST_GROWTH * small.seconds {
                (small, large) = (cost(job.size / 10)?, cost(job.size)?);
            }
        }
        let growth = large.seconds / small.seconds;
        let for_each = (large.megabytes - small.megabytes).max(0.0) / (0.9 * job.size as f64);
        let at_million = large.megabytes + for_each * (1e6 - job.size as f64);
        let mut marked = |text: String, is_met: bool| {
            missed += usize::from(!is_met);
            if is_met { text } else { format!("{text}, missed") }
        };
        let figures = [
            format!("{:e}", job.size),
            format!("{:.2} s", small.seconds),
            format!("{:.2} s", large.seconds),
            marked(format!("{growth:.1}x"), growth <= MOST_GROWTH),
            format!("{:.0} MB", large.megabytes),
            marked(format!("{at_million:.0} MB"), at_million <= MOST_MEGABYTES),
        ];
        let row = Vec::from_iter(job.label().into_iter().chain(figures));
        println!("{}", row.join(" | "));
        rows.push(row);
    }
    ensure!(!rows.is_empty(), "no job has that text");
    if arguments.write_docs {
        let header = ["Command", "Data", "N", "Time for N / 10", "For N", "Growth", "Peak for N", "For 1e6"];
        manual::write("docs/performance.md", "growth", &manual::table(&header, 2, rows))?;
    }
    ensure!(missed == 0, "{missed} figures pass {MOST_GROWTH}x or {MOST_MEGABYTES} MB");
    Ok(())
}

/// The path of a release build of the command.
fn build() -> Result<PathBuf> {
    let arguments = "build --release --bin lifedist --message-format json-render-diagnostics";
    let messages = shell::output(&mut shell::command(env!("CARGO"), arguments, &crate::in_workspace("")))?;
    let executable =
        |line| Some(serde_json::from_str::<serde_json::Value>(line).ok()?["executable"].as_str()?.into());
    messages.lines().rev().find_map(executable).context("cargo built no program")
}

/// One run of `job` at this `size`, on one thread and with its output thrown away.
fn cost(binary: &Path, job: &Job, size: u64, folder: &Path) -> Result<Cost> {
    let files = job.data.files(size, binary, folder)?;
    let arguments = format!("{} {files} --threads 1", job.command.replace(" N", &format!(" {size}")));
    let errors = folder.join("errors");
    let mut command = shell::command(binary, &arguments, folder);
    let used = command.stdout(Stdio::null()).stderr(std::fs::File::create(&errors)?).spawn()?.wait4()?;
    ensure!(used.status.success(), "lifedist {arguments} failed: {}", std::fs::read_to_string(errors)?);
    let seconds = (used.rusage.utime + used.rusage.stime).as_secs_f64();
    Ok(Cost { seconds, megabytes: used.rusage.maxrss as f64 / 1e6 })
}
