//! `lifedist read`.

use lifedist_report::{View, view};

use crate::context::Context;
use crate::failure::Result;
use crate::flags::LifetimesOrSystems;

#[derive(clap::Args, Debug)]
#[command(after_help = "Equal rows are merged, and sorted by kind and time.\n\n\
    Examples:\n  lifedist read @bearing-cage\n  lifedist read @repairable-items --gaps")]
pub struct Arguments {
    /// Keep the rows with each value of this column apart
    #[arg(long, value_name = "COL", conflicts_with = "of_process", help_heading = "Columns")]
    group_by: Option<String>,
    #[command(flatten)]
    input: LifetimesOrSystems,
}

pub fn run(Arguments { group_by, input }: &Arguments, context: &Context) -> Result<View> {
    let file = input.open(None, group_by.is_some(), context)?.or_lifetimes()?;
    Ok(match group_by {
        Some(column) => view::group_rows(&file.groups(column)?)?,
        None if file.is_process() => view::system_rows(&file.systems()?),
        None => view::rows(&file.lifetimes()?),
    })
}
