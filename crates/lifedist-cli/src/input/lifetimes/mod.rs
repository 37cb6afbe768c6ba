//! Reads lifetimes, as one sample or by group.

mod flags;
mod plan;

use std::io::Read;

use lifedist_core::{Error, Sample, SampleBuilder};

pub use self::flags::LifetimeInput;
use self::plan::Plan;
use super::by_name::ByName;
use super::columns::Choice;
use super::error::{InputError, Result};
use super::header::Expected;
use super::record::Record;
use super::remarks::Remarks;
use super::table::Table;

/// A sample, with what the user must be told of how it was read.
#[derive(Debug)]
pub struct Data {
    /// The rows.
    pub sample: Sample,
    /// How the file was read.
    pub remarks: Remarks,
}

/// The samples of a file's groups.
#[derive(Debug)]
pub struct Groups {
    /// In order of first appearance. The names are as in the file, not escaped.
    pub groups: Vec<(String, Result<Sample>)>,
    /// How the file was read.
    pub remarks: Remarks,
}

impl LifetimeInput {
    /// Reads the file as one sample.
    pub fn read(&self) -> Result<Data> {
        self.read_from(&mut self.source.open()?)
    }

    /// Reads one sample for each value of `column`. A bad row spoils only its group.
    pub fn read_groups(&self, column: &str) -> Result<Groups> {
        self.read_groups_from(&mut self.source.open()?, column)
    }

    /// As [`Self::read`], with `bytes` in place of the file.
    pub fn read_from(&self, bytes: &mut dyn Read) -> Result<Data> {
        self.with_table(bytes, None, |mut table, choice| {
            let mut plan = Plan::new(self, &mut table, choice)?;
            let (mut builder, mut record) = (SampleBuilder::new(), Record::default());
            while table.next(&mut record)? {
                table.check_shape(&record)?;
                if let Some(row) = plan.row(&mut table, &record)? {
                    builder.push_numbered(record.number, row)?;
                }
            }
            let remarks = self.finish(plan, &table)?;
            match builder.build() {
                Err(Error::EmptySample) => Err(table.no_data()),
                sample => Ok(Data { sample: sample?, remarks }),
            }
        })
    }

    /// As [`Self::read_groups`], with `bytes` in place of the file.
    pub fn read_groups_from(&self, bytes: &mut dyn Read, column: &str) -> Result<Groups> {
        self.with_table(bytes, Some(column), |mut table, mut choice| {
            let index = choice.take_named(Some(column))?.map_or(0, |column| column.index);
            let mut plan = Plan::new(self, &mut table, choice)?;
            let (mut groups, mut record) = (ByName::new(), Record::default());
            while table.next(&mut record)? {
                let shape = match table.check_shape(&record) {
                    // Only the first cell is sure to be in place, so the row's group is unknown.
                    Err(error) if index > 0 => return Err(error),
                    shape => shape,
                };
                let name = Some(record.cell(index).text).filter(|name| !name.is_empty()).unwrap_or("(blank)");
                let group = groups.entry(name, || Ok(SampleBuilder::new()))?;
                let row = shape.and_then(|()| plan.row(&mut table, &record));
                if let Ok(builder) = group
                    && let Some(row) = row.transpose()
                    && let Err(error) = row.and_then(|row| Ok(builder.push_numbered(record.number, row)?))
                {
                    *group = Err(error);
                }
            }
            if groups.entries.is_empty() {
                return Err(table.no_data());
            }
            let mut remarks = self.finish(plan, &table)?;
            remarks.notes.extend(groups.note());
            let build = |(name, builder): (_, Result<SampleBuilder>)| {
                (name, builder.and_then(|builder| builder.build().map_err(InputError::from)))
            };
            Ok(Groups { groups: groups.entries.into_iter().map(build).collect(), remarks })
        })
    }

    fn with_table<T>(
        &self,
        bytes: &mut dyn Read,
        group: Option<&str>,
        read: impl FnOnce(Table, Choice) -> Result<T>,
    ) -> Result<T> {
        let flags =
            [&self.time, &self.event, &self.censored, &self.lower, &self.upper, &self.count, &self.entry];
        let named = flags.into_iter().flatten().chain(&self.ignore).map(String::as_str);
        let columns: Vec<_> = named.chain(group).collect();
        let expected = Expected { header: self.source.header, columns: &columns, may_be_ragged: false };
        self.source.with_table(bytes, expected, |table| {
            let choice = Choice::new(&table.columns, &self.ignore)?;
            read(table, choice)
        })
    }

    fn finish(&self, plan: Plan, table: &Table) -> Result<Remarks> {
        plan.sum.finish(self.source.totals)?;
        Ok(plan.remarks().and(table.remarks()))
    }
}
