//! The input of the commands that take either lifetimes or repairable systems.

use std::path::Path;

use lifedist_input::{Contents, Date};
use lifedist_report::Options;

use super::lifetimes::LifetimeInput;
use crate::context::Context;
use crate::failure::Result;
use crate::opened::Opened;
use crate::output::{check_writable, is_standard_output, refuse_overwriting};
use crate::parse::positive;

pub const PROCESS: &str = "Repairable systems";

#[derive(clap::Args, Debug)]
pub struct LifetimesOrSystems {
    #[command(flatten)]
    lifetime: LifetimeInput,
    /// Read lifetimes, even from a file with a `system` column
    #[arg(long, conflicts_with = "of_process", help_heading = PROCESS)]
    pub lifetimes: bool,
    #[command(flatten)]
    process: ProcessFlags,
}

/// Each of these says that the file holds repairable systems.
#[derive(clap::Args, Debug)]
#[group(id = "of_process")]
#[command(next_help_heading = PROCESS)]
struct ProcessFlags {
    /// Read the failures of repairable systems [default: if a column is called `system`]
    #[arg(long)]
    process: bool,
    /// The times are gaps between failures, not ages
    #[arg(long)]
    gaps: bool,
    /// Each count is for the period that ends at its time
    #[arg(long)]
    grouped: bool,
    /// The date of age 0, for systems whose installation is not in the file
    #[arg(long, value_name = "DATE")]
    since: Option<Date>,
    /// Age at which observation ended, for systems whose end is not in the file
    #[arg(long, value_name = "T", value_parser = positive)]
    end: Option<f64>,
    /// Read only this system
    #[arg(long, value_name = "NAME")]
    system: Option<String>,
    /// Column of system names, by name or by number from 1
    #[arg(long, value_name = "COL")]
    system_column: Option<String>,
    /// Column of the ages at which observation began
    #[arg(long, value_name = "COL")]
    start: Option<String>,
    /// Each column is a system, whatever its header
    #[arg(long, conflicts_with_all = ["system_column", "time", "event", "censored", "start", "count"])]
    wide: bool,
}

impl LifetimesOrSystems {
    /// Opens the file, unless `output` would destroy it, cannot be written, or would leave no room for the format asked for.
    /// `grouped` says that the user has divided the rows into groups of lifetimes.
    pub fn open<'a>(&self, output: Option<&Path>, grouped: bool, context: &'a Context) -> Result<Opened<'a>> {
        if let Some(output) = output {
            refuse_overwriting(&self.lifetime.source.file, output)?;
            check_writable(output)?;
        }
        if output.is_some_and(is_standard_output) {
            context
                .settings
                .allow_only(&[], "-o - fills standard output; name a file to get another format too")?;
        }
        let mut reader = self.lifetime.reader();
        copy_fields!(self.process => reader: gaps, end, system, system_column, start, wide, grouped, since);
        let (contents, bytes) = reader.peek(self.lifetime.source.open(context)?);
        let contents = match contents {
            _ if self.process.process => Contents::Systems,
            _ if self.lifetimes || grouped => Contents::Lifetimes,
            contents => contents,
        };
        Ok(Opened { context, reader, bytes: Box::new(bytes), contents, is_declared: self.process.process })
    }

    /// See [`LifetimeInput::label`]. The name also says which system was read.
    pub fn label(&self, options: &mut Options, time_label: Option<&str>) {
        self.lifetime.label(options, time_label);
        options.name.extend(self.process.system.iter().map(|system| format!(", system {system}")));
    }
}
