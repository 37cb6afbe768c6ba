//! The flags that say which columns hold the failures of repairable systems.

use crate::input::Source;
use crate::parse::positive;

/// A file of failure histories, with the flags that name its columns.
#[derive(clap::Args, Clone, Debug, Default)]
#[command(about = None, long_about = None)]
pub struct ProcessInput {
    /// The file and its format.
    #[command(flatten)]
    pub source: Source,
    /// The times are gaps between failures, not ages
    #[arg(long)]
    pub gaps: bool,
    /// Age at which observation ended, for systems whose end is not in the file
    #[arg(long, value_name = "T", value_parser = positive)]
    pub end: Option<f64>,
    /// Read only this system
    #[arg(long, value_name = "NAME")]
    pub system: Option<String>,
    /// Column of system names, by name or by number from 1
    #[arg(long, value_name = "COL", help_heading = COLUMNS)]
    pub system_column: Option<String>,
    /// Column of times
    #[arg(long, value_name = "COL", help_heading = COLUMNS)]
    pub time: Option<String>,
    /// Column in which 1 is a failure and 0 the end of observation
    #[arg(long, value_name = "COL", conflicts_with = "censored", help_heading = COLUMNS)]
    pub event: Option<String>,
    /// Column in which 0 is a failure and 1 the end of observation
    #[arg(long, value_name = "COL", help_heading = COLUMNS)]
    pub censored: Option<String>,
    /// Values of the event column that mean a failure; any other ends observation
    #[arg(long, value_name = "VALUE,...", value_delimiter = ',', allow_negative_numbers = true)]
    #[arg(help_heading = COLUMNS)]
    pub failure_code: Vec<String>,
    /// Column of the ages at which observation began
    #[arg(long, value_name = "COL", help_heading = COLUMNS)]
    pub start: Option<String>,
    /// Column of how many failures each row stands for
    #[arg(long, value_name = "COL", help_heading = COLUMNS)]
    pub count: Option<String>,
    /// Each column is a system, whatever its header
    #[arg(long, conflicts_with_all = ["system_column", "time", "event", "censored", "start", "count"])]
    #[arg(help_heading = COLUMNS)]
    pub wide: bool,
    /// Columns to leave out
    #[arg(long, value_name = "COL,...", value_delimiter = ',', help_heading = COLUMNS)]
    pub ignore: Vec<String>,
}

const COLUMNS: &str = "Columns";
