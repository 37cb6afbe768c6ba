//! Reads lifetimes, as one sample or by group.

mod arrays;
mod covariates;
mod detect;
mod fleet;
mod groups;
mod inspections;
mod life_table;
mod modes;
mod nevada;
mod plain;
mod plan;
mod register;
mod rows;
mod threads;
mod traced;
mod two_columns;

use std::io::Read;

use lifedist_core::Sample;

pub use self::covariates::WithCovariates;
pub use self::fleet::{InService, Running};
pub use self::modes::Modes;
use self::plan::{Plan, Units};
use crate::by_name::ByName;
use crate::columns::Choice;
use crate::error::{Error, Result};
use crate::header::Expected;
use crate::limits;
use crate::named::Named;
use crate::reader::{Layout, Reader};
use crate::record::Record;
use crate::remarks::Remarks;
use crate::table::Table;

/// A sample, with what the user must be told of how it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Lifetimes {
    /// The rows.
    pub sample: Sample,
    /// How the file was read.
    pub remarks: Remarks,
}

/// A sample that came from no file.
impl From<Sample> for Lifetimes {
    fn from(sample: Sample) -> Self {
        Self { sample, remarks: Remarks::default() }
    }
}

impl Lifetimes {
    /// The `units` of a table that has been read to its end.
    fn gathered(plan: Box<dyn Plan>, table: &Table, units: Units) -> Result<Self> {
        let remarks = plan.remarks()?.and(table.remarks());
        match units.build() {
            Err(lifedist_core::Error::EmptySample) => Err(table.no_data()),
            sample => Ok(Self { sample: sample?, remarks }),
        }
    }
}

/// The samples of a file's groups.
#[derive(Debug)]
#[non_exhaustive]
pub struct Groups {
    /// The header of the column that divides them, which is empty if it has none.
    pub column: String,
    /// In order of first appearance. The names are as in the file, not escaped.
    pub groups: Vec<(String, Result<Sample>)>,
    /// How the file was read.
    pub remarks: Remarks,
}

impl Reader {
    /// Reads the file as one sample. A long text with a row for each unit is read on all threads.
    pub fn lifetimes(&self, mut bytes: impl Read) -> Result<Lifetimes> {
        self.read_lifetimes(&mut bytes)
    }

    /// Not being generic, this and its like are compiled once, and optimised whatever the caller's settings.
    fn read_lifetimes(&self, bytes: &mut dyn Read) -> Result<Lifetimes> {
        self.with_lifetimes(bytes, &[], |mut table, choice| {
            let mut plan = self.plan_of_samples(&mut table, choice)?;
            let (mut units, mut record) = (Units::new(self), Record::default());
            let mut rows = 0;
            while plan.read_next(&mut table, &mut record, &mut units)? {
                rows += 1;
                // By now the first rows have settled how the others are read.
                if rows == 2 * limits::HEAD_ROWS
                    && let Some(plan) = plan.as_unit_rows()
                {
                    threads::read(self, &mut table, plan, &mut units)?;
                }
            }
            plan.close(&mut units)?;
            Lifetimes::gathered(plan, &table, units)
        })
    }

    /// Reads one sample for each value of `column`. A bad row spoils only its group.
    pub fn groups(&self, mut bytes: impl Read, column: &str) -> Result<Groups> {
        self.read_groups(&mut bytes, column)
    }

    fn read_groups(&self, bytes: &mut dyn Read, column: &str) -> Result<Groups> {
        self.with_lifetimes(bytes, &[column], |mut table, mut choice| {
            let column = choice.take(column)?;
            if covariates::dates_the_units(self, &table, &column) {
                choice.free.push(column.clone());
            }
            let (index, mut plan) = (column.index, self.plan_of_samples(&mut table, choice)?);
            let (mut groups, mut record) = (ByName::new(), Record::default());
            while table.next(&mut record)? {
                let shape = match table.check_shape(&record) {
                    // Only the first cell is sure to be in place, so the row's group is unknown.
                    Err(error) if index > 0 => return Err(error),
                    shape => shape,
                };
                let name = Some(record.cell(index).text).filter(|name| !name.is_empty()).unwrap_or("(blank)");
                let group = groups.entry(name, || Ok(Units::new(self)))?;
                if let Ok(units) = group {
                    match shape.and_then(|()| plan.read(&mut table, &record, units)) {
                        // What the user must settle bears on every group.
                        Err(error @ Error::Unclear { .. }) => return Err(error),
                        Err(error) => *group = Err(error),
                        Ok(()) => {}
                    }
                }
            }
            if groups.entries.is_empty() {
                return Err(table.no_data());
            }
            let note = groups.note();
            let build = |(name, units): (_, Result<Units>)| {
                (name, units.and_then(|mut units| plan.close(&mut units).and_then(|()| Ok(units.build()?))))
            };
            let mut groups: Vec<_> = groups.entries.into_iter().map(build).collect();
            // They are collected into the memory of their builders, which is several times as much.
            groups.shrink_to_fit();
            let mut remarks = plan.remarks()?.and(table.remarks());
            remarks.notes.extend(note);
            remarks.warnings.extend(groups::parting_warning(&column, &groups));
            Ok(Groups { column: column.name, groups, remarks })
        })
    }

    fn with_lifetimes<T>(
        &self,
        bytes: &mut dyn Read,
        others: &[&str],
        read: impl FnOnce(Table, Choice) -> Result<T>,
    ) -> Result<T> {
        self.check(false)?;
        let named = self.lifetime_columns().chain(self.ignore.iter().map(String::as_str));
        let columns: Vec<_> = named.chain(others.iter().copied()).collect();
        let expected = Expected { header: self.header, columns: &columns, may_be_ragged: false };
        self.with_table(bytes, expected, |table| {
            let choice = Choice::new(&table.columns, &self.ignore)?;
            read(table, choice)
        })
    }

    /// The plan of a reading that keeps nothing but samples, which hold a lone time in few bytes.
    fn plan_of_samples(&self, table: &mut Table, choice: Choice) -> Result<Box<dyn Plan>> {
        let mut plan = self.plan(table, choice)?;
        if plan.as_unit_rows().is_some_and(|plan| plan.has_lone_times()) {
            table.room.bytes_of_each = 32.0;
        }
        Ok(plan)
    }

    fn plan(&self, table: &mut Table, mut choice: Choice) -> Result<Box<dyn Plan>> {
        let mut named = Named::new(self, &mut choice)?;
        let layout = detect::layout(self, table, &choice, &named)?;
        self.check_layout(layout)?;
        let plan: Box<dyn Plan> = match layout {
            Layout::Rows => Box::new(rows::UnitRows::new(self, table, choice, &mut named)?),
            Layout::TwoColumns => Box::new(two_columns::TwoColumns::new(self, table, choice, &mut named)?),
            Layout::Inspections => Box::new(inspections::Inspections::new(self, table, choice, &mut named)?),
            Layout::LifeTable => Box::new(life_table::LifeTable::new(self, table, choice, &mut named)?),
            Layout::Nevada => Box::new(nevada::Nevada::new(self, table, choice, &mut named)?),
            Layout::Register => Box::new(register::Register::new(self, table, choice, &mut named)?),
        };
        named.finish(layout).map(|()| plan)
    }
}
