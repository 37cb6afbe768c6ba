//! `cargo xtask coverage`: whether intervals and tests hold their stated levels.

mod designs;
mod fleets;
mod forecasts;
mod intervals;
mod modes;
mod overall;
mod regression;
mod runs;
mod tests;
mod weibayes;

use anyhow::Result;

use self::runs::{Findings, Runs};
use crate::manual;

#[derive(clap::Args)]
pub struct Arguments {
    /// Only these tables [default: all]
    #[arg(value_enum)]
    parts: Vec<Part>,
    #[command(flatten)]
    runs: Runs,
    /// Rewrite the tables in docs/coverage.md
    #[arg(long, conflicts_with_all = ["only", "samples", "refits", "seed"])]
    write_docs: bool,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Part {
    /// Calibrated intervals
    Intervals,
    /// Calibrated intervals of regressions
    Regression,
    /// Intervals that allow for the choice of model
    Overall,
    /// Tests on rounded, inspected and censored data
    Tests,
    /// Fleets whose rates may differ
    Fleets,
    /// Prediction bounds on the failures to come
    Forecasts,
    /// Bounds with a given shape
    Weibayes,
    /// Intervals under competing failure modes, and for a limited population
    Modes,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let every = <Part as clap::ValueEnum>::value_variants();
    for part in if arguments.parts.is_empty() { every } else { &arguments.parts } {
        let Findings { header, text_columns, rows } = match part {
            Part::Intervals => intervals::measure(&arguments.runs)?,
            Part::Regression => regression::measure(&arguments.runs)?,
            Part::Overall => overall::measure(&arguments.runs)?,
            Part::Tests => tests::measure(&arguments.runs)?,
            Part::Fleets => fleets::measure(&arguments.runs)?,
            Part::Forecasts => forecasts::measure(&arguments.runs)?,
            Part::Weibayes => weibayes::measure(&arguments.runs)?,
            Part::Modes => modes::measure(&arguments.runs)?,
        };
        let name = format!("{part:?}").to_lowercase();
        let misses: usize = rows.iter().flatten().filter(|cell| cell.starts_with("**")).count();
        println!("{name}: {} designs, {misses} figures miss their target\n", rows.len());
        if arguments.write_docs {
            manual::write("docs/coverage.md", &name, &manual::table(&header, text_columns, rows))?;
        }
    }
    Ok(())
}
