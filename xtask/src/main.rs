//! Checks and measurements for maintainers: `cargo xtask --help`.

mod coverage;
mod growth;
mod levels;
mod manual;
mod packages;
mod peers;
mod record;
mod semver;
mod shell;
mod stress;
mod subjects;
mod verify;
mod wheel;

use std::path::{Path, PathBuf};

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Check that the library still reproduces the tables of the five publications
    Verify(verify::Arguments),
    /// Compare fits of every family and method with a many-start search
    Stress(stress::Arguments),
    /// Simulate the level of the chi-square tests for every family
    Levels(levels::Arguments),
    /// Simulate how often intervals cover the truth, and tests reject it on rounded data
    Coverage(coverage::Arguments),
    /// Time lifedist beside R and Python on the same data
    BenchPeers(peers::Arguments),
    /// Measure the time and peak memory of every command at two sizes ten times apart
    Growth(growth::Arguments),
    /// Package the crates, then install and use them outside the checkout
    Packages,
    /// Install the Python package from its wheel and from git, and use it outside the checkout
    Wheel(wheel::Arguments),
    /// Compare the public API, flags and JSON fields with those of an earlier commit
    Semver(semver::Arguments),
    /// Keep what a released commit stores and answers, for the tests to check against
    Record(record::Arguments),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Verify(arguments) => verify::run(&arguments),
        Task::Stress(arguments) => stress::run(&arguments),
        Task::BenchPeers(arguments) => peers::run(&arguments),
        Task::Growth(arguments) => growth::run(&arguments),
        Task::Levels(arguments) => levels::run(&arguments),
        Task::Coverage(arguments) => coverage::run(&arguments),
        Task::Packages => packages::run(),
        Task::Wheel(arguments) => wheel::run(&arguments),
        Task::Semver(arguments) => semver::run(&arguments),
        Task::Record(arguments) => record::run(&arguments),
    }
}

/// A path from the root of the workspace.
fn in_workspace(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}
