//! Reads data files. Only clean comma-separated files with the standard headers are read.

pub mod bundled;
mod lifetimes;
mod process;
mod source;

use std::collections::HashMap;

use lifedist_core::{Row, Sample, SampleBuilder};
pub use lifetimes::LifetimeInput;
pub use process::ProcessInput;
pub use source::{Decimal, Delimiter, Source};

/// Why a file cannot be read.
#[derive(Debug, thiserror::Error)]
pub enum InputError {
    /// The file cannot be opened or read.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// A row makes no sense.
    #[error(transparent)]
    Sample(#[from] lifedist_core::Error),
}

/// A sample, with what the user must be told of how it was read.
#[derive(Debug)]
pub struct Data {
    /// The rows.
    pub sample: Sample,
    /// One line each.
    pub notes: Vec<String>,
}

/// The samples of a file's groups.
#[derive(Debug)]
pub struct Groups {
    /// In order of first appearance.
    pub groups: Vec<(String, Result<Sample, InputError>)>,
    /// One line each.
    pub notes: Vec<String>,
}

/// The failures of one system.
#[derive(Clone, Debug, PartialEq)]
pub struct SystemHistory {
    /// Its name.
    pub name: String,
    /// Its ages at failure, in order.
    pub events: Vec<f64>,
    /// Its age when observation began.
    pub start: f64,
    /// Its age when observation ended, unless that was at the last failure.
    pub end: Option<f64>,
}

/// The systems of a file.
#[derive(Debug)]
pub struct Histories {
    /// In order of first appearance.
    pub systems: Vec<SystemHistory>,
    /// One line each.
    pub notes: Vec<String>,
}

type Record = HashMap<String, String>;

fn records(source: &Source) -> Result<Vec<Record>, InputError> {
    let name = source.file.to_string_lossy();
    let text = match bundled::DATA_SETS.iter().find(|set| name.strip_prefix('@') == Some(set.name)) {
        Some(set) => set.csv.to_owned(),
        None if name == "-" => std::io::read_to_string(std::io::stdin())?,
        None => std::fs::read_to_string(&source.file)?,
    };
    let mut rows = text.lines().map(|line| line.split(',').map(str::to_owned));
    let header: Vec<String> = rows.next().into_iter().flatten().collect();
    Ok(rows.map(|row| header.iter().cloned().zip(row).collect()).collect())
}

fn number(record: &Record, name: &str) -> Option<f64> {
    record.get(name).filter(|cell| !cell.is_empty()).map(|cell| cell.parse().unwrap_or(f64::NAN))
}

impl LifetimeInput {
    /// Reads the file as one sample.
    pub fn read(&self) -> Result<Data, InputError> {
        Ok(Data { sample: self.sample(&records(&self.source)?)?, notes: Vec::new() })
    }

    /// Reads one sample for each value of `column`.
    pub fn read_groups(&self, column: &str) -> Result<Groups, InputError> {
        let records = records(&self.source)?;
        let runs = records.chunk_by(|a, b| a.get(column) == b.get(column));
        let groups = runs.map(|run| (run[0].get(column).cloned().unwrap_or_default(), self.sample(run)));
        Ok(Groups { groups: groups.collect(), notes: Vec::new() })
    }

    fn sample(&self, records: &[Record]) -> Result<Sample, InputError> {
        let mut builder = SampleBuilder::new();
        for (index, record) in records.iter().enumerate() {
            let time = |name| number(record, name).map(|t| t / self.divide_by.unwrap_or(1.0));
            let mut row = match time("time").or(time("value")) {
                Some(t) if number(record, "event") == Some(0.0) => Row::survivor(t),
                Some(t) => Row::failure(t),
                None => Row::between(
                    time("lower").unwrap_or(-f64::INFINITY),
                    time("upper").unwrap_or(f64::INFINITY),
                ),
            };
            row.entry = time("entry");
            builder
                .push_numbered(index + 2, row.with_count(number(record, "count").unwrap_or(1.0) as u64))?;
        }
        Ok(builder.build()?)
    }
}

impl ProcessInput {
    /// Reads the history of each system.
    pub fn read(&self) -> Result<Histories, InputError> {
        let records = records(&self.source)?;
        let systems = records.chunk_by(|a, b| a.get("system") == b.get("system")).map(|run| SystemHistory {
            name: run[0].get("system").cloned().unwrap_or_default(),
            events: run.iter().filter_map(|record| number(record, "time")).collect(),
            start: 0.0,
            end: self.end,
        });
        let chosen = systems.filter(|system| self.system.as_ref().is_none_or(|name| *name == system.name));
        Ok(Histories { systems: chosen.collect(), notes: Vec::new() })
    }
}
