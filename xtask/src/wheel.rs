//! `cargo xtask wheel`: whether the Python package works as a stranger gets it, outside the checkout.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::in_workspace;
use crate::packages::{check_main_job, url_of};
use crate::shell::{command, output};

const PACKAGE: &str = "crates/lifedist-python";

/// The README's job from arrays. The shape is that of Abernethy et al. (1983).
const JOB: &str = "
import csv, lifedist
rows = list(csv.DictReader(open('cages.csv')))
time, event, count = ([float(row[name]) for row in rows] for name in ('time', 'event', 'count'))
best = lifedist.compare(time, event=event, count=count).law
assert best.model == 'weibull' and round(best.parameters['shape'], 3) == 2.035, best
";

#[derive(clap::Args)]
pub struct Arguments {
    /// The interpreters to try, such as the oldest and the newest that it supports
    #[arg(default_value = "python3")]
    pythons: Vec<String>,
}

pub fn run(Arguments { pythons }: &Arguments) -> Result<()> {
    let (checkout, outside) = (fs::canonicalize(in_workspace(""))?, tempfile::tempdir()?);
    let (place, first) = (outside.path(), pythons.first().context("no interpreter")?);
    let pip = |python: &Path, arguments: &str| {
        let mut pip =
            command(python, &format!("-m pip --quiet --disable-pip-version-check {arguments}"), place);
        // The builds share their compiled dependencies, with one another and with the next run.
        pip.env("CARGO_TARGET_DIR", checkout.join("target"));
        pip
    };
    output(pip(first.as_ref(), "wheel --no-deps --wheel-dir wheels").arg(checkout.join(PACKAGE)))?;
    let wheel = fs::read_dir(place.join("wheels"))?.next().context("no wheel was made")??.path();
    ensure!(
        wheel.to_string_lossy().contains("-cp310-abi3-"),
        "{} is not for every Python from 3.10",
        wheel.display()
    );

    let from_git = PathBuf::from(format!("git+{}#subdirectory={PACKAGE}", url_of(&checkout)));
    for (name, source) in [("the wheel", &wheel), ("git", &from_git)] {
        for python in pythons {
            output(&mut command(python, "-m venv --clear environment", place))?;
            let programs = place.join("environment").join(if cfg!(windows) { "Scripts" } else { "bin" });
            output(pip(&programs.join("python"), "install --no-cache-dir").arg(source))?;
            check_main_job(&programs.join("lifedist"), place)?;
            output(
                Command::new(programs.join("python")).args(["-W", "ignore", "-c", JOB]).current_dir(place),
            )?;
            let version = output(&mut command(python, "--version", place))?;
            println!(
                "{}: the package from {name} runs the main job, and so does its command",
                version.trim()
            );
        }
    }
    Ok(())
}
