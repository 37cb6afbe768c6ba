//! The input of the commands that take either lifetimes or repairable systems.

use std::io::Read;

use lifedist_process::History;

use crate::failure::{Failure, Result};
use crate::input::{LifetimeInput, ProcessInput, Remarks, Systems};
use crate::output::{rounded, tell_notes};
use crate::parse::positive;

pub const PROCESS: &str = "Repairable systems";

#[derive(clap::Args, Debug)]
pub struct LifetimesOrSystems {
    #[command(flatten)]
    pub lifetime: LifetimeInput,
    /// The label of the time axis, such as "Hours" [default: Time]
    #[arg(long, value_name = "TEXT")]
    time_label: Option<String>,
    /// Read lifetimes, even from a file with a `system` column
    #[arg(long, conflicts_with = "of_process", help_heading = PROCESS)]
    lifetimes: bool,
    #[command(flatten)]
    process: ProcessFlags,
}

/// Each of these says that the file holds repairable systems.
#[derive(clap::Args, Debug, Default, PartialEq)]
#[group(id = "of_process")]
#[command(next_help_heading = PROCESS)]
struct ProcessFlags {
    /// Read the failures of repairable systems [default: if a column is called `system`]
    #[arg(long)]
    process: bool,
    /// The times are gaps between failures, not ages
    #[arg(long)]
    gaps: bool,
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

/// A file that is yet to be read.
pub struct Opened {
    pub bytes: Box<dyn Read>,
    pub is_process: bool,
    /// A reason to think that the file is of the other kind.
    pub doubt: Option<String>,
}

impl LifetimesOrSystems {
    /// `grouped` says that the user has divided the rows into groups of lifetimes.
    pub fn open(&self, grouped: bool) -> Result<Opened> {
        let (systems, bytes) = self.lifetime.source.peek()?;
        let (is_process, doubt) = match systems {
            _ if self.process != ProcessFlags::default() => (true, None),
            _ if self.lifetimes || grouped => (false, None),
            Systems::Named(_) => (true, None),
            Systems::Possible(column) => {
                let doubt = format!(
                    "the rows were read as lifetimes, but values repeat in column {column}; pass --process if \
                     they are the failures of repairable systems, or --lifetimes if not"
                );
                (false, Some(doubt))
            }
            Systems::Absent => (false, None),
        };
        Ok(Opened { bytes: Box::new(bytes), is_process, doubt })
    }

    pub fn says_lifetimes(&self) -> bool {
        self.lifetimes
    }

    /// The systems, and how they were read. The notes on that have been told.
    pub fn histories(&self, bytes: &mut dyn Read) -> Result<(Vec<History>, Remarks)> {
        let (lifetime, flags) = (self.lifetime.clone(), &self.process);
        if lifetime.lower.or(lifetime.upper).or(lifetime.entry).is_some() || lifetime.divide_by.is_some() {
            return Err(Failure::usage(
                "--lower, --upper, --entry and --divide-by are for lifetimes, not for repairable systems",
            ));
        }
        let input = ProcessInput {
            source: lifetime.source,
            gaps: flags.gaps,
            end: flags.end,
            system: flags.system.clone(),
            system_column: flags.system_column.clone(),
            time: lifetime.time,
            event: lifetime.event,
            censored: lifetime.censored,
            failure_code: lifetime.failure_code,
            start: flags.start.clone(),
            count: lifetime.count,
            wide: flags.wide,
            ignore: lifetime.ignore,
        };
        let read = input.read_from(bytes)?;
        tell_notes(&read.remarks.notes);
        let remarks = read.remarks.clone();
        Ok((read.histories()?, remarks))
    }

    /// The name of the file, without its folders.
    pub fn name(&self) -> String {
        let file = &self.lifetime.source.file;
        let name = match file.file_name().unwrap_or_default().to_string_lossy() {
            name if name == "-" => "standard input".into(),
            name => name.trim_start_matches('@').to_owned(),
        };
        self.process.system.iter().fold(name, |name, system| format!("{name}, system {system}"))
    }

    pub fn time_label(&self) -> String {
        let divided = |divisor: f64| format!("Time / {}", rounded(divisor, 10));
        self.time_label.clone().or(self.lifetime.divide_by.map(divided)).unwrap_or("Time".into())
    }
}
