//! Reads the failure histories of repairable systems.

mod detect;
mod failures;
mod fleet;
mod history;
mod log;
mod periods;
mod rows;
mod wide;

use std::io::Read;

use self::detect::Layout;
use crate::columns::Choice;
use crate::error::{Error, Result};
use crate::header::Expected;
use crate::named::Named;
use crate::reader::Reader;
use crate::remarks::Remarks;

/// The repairable systems of a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Systems {
    /// In order of first appearance, and named as in the file. A lone system without a name is `1`.
    pub histories: Vec<lifedist_process::History>,
    /// How the file was read.
    pub remarks: Remarks,
}

/// Systems that came from no file.
impl From<Vec<lifedist_process::History>> for Systems {
    fn from(histories: Vec<lifedist_process::History>) -> Self {
        Self { histories, remarks: Remarks::default() }
    }
}

impl Reader {
    /// Reads the history of each repairable system.
    pub fn systems(&self, mut bytes: impl Read) -> Result<Systems> {
        self.read_systems(&mut bytes)
    }

    fn read_systems(&self, bytes: &mut dyn Read) -> Result<Systems> {
        self.check(true)?;
        let mut columns: Vec<_> =
            self.system_columns().chain(self.ignore.iter().map(String::as_str)).collect();
        // Naming any column keeps the rows from being taken for a list.
        columns.extend(self.wide.then_some("1"));
        let expected = Expected { header: self.header, columns: &columns, may_be_ragged: true };
        self.with_table(bytes, expected, |mut table| {
            let mut choice = Choice::new(&table.columns, &self.ignore)?;
            let named = Named::new(self, &mut choice)?;
            let layout = detect::layout(self, &table, &choice, &named)?;
            if self.dates.is_some() && layout != Layout::Log {
                return Err(Error::Settings("--dates has no use, since no column of dates is read".into()));
            }
            let (histories, remarks) = match layout {
                Layout::Rows => rows::read(self, &mut table, choice, named)?,
                Layout::Wide => wide::read(self, &mut table, choice)?,
                Layout::Log => log::read(self, &mut table, choice, named)?,
                Layout::Periods => periods::read(self, &mut table, choice, named)?,
            };
            if histories.is_empty() { Err(table.no_data()) } else { Ok(Systems { histories, remarks }) }
        })
    }
}
