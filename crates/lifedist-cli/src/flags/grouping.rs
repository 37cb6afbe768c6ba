//! A file of lifetimes, which a column may divide into groups.

use crate::input::LifetimeInput;

#[derive(clap::Args, Debug)]
pub struct GroupedInput {
    #[command(flatten)]
    pub lifetimes: LifetimeInput,
    /// Treat the rows with each value of this column apart
    #[arg(long, value_name = "COL", help_heading = "Columns")]
    pub group_by: Option<String>,
}
