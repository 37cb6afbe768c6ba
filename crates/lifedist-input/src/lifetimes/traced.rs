//! Reads lifetimes row by row, for the readings that need more of a row than its ages.

use super::plan::{Trace, Units};
use super::{Lifetimes, detect};
use crate::columns::Choice;
use crate::error::Result;
use crate::named::Named;
use crate::reader::{Layout, Reader};
use crate::record::Record;
use crate::table::Table;

impl Reader {
    /// The layout that a reading of these columns would take.
    pub(super) fn layout_of(&self, table: &Table, choice: &Choice) -> Result<Layout> {
        let mut choice = choice.clone();
        let named = Named::new(self, &mut choice)?;
        detect::layout(self, table, &choice, &named)
    }

    /// Reads the table as one sample, and shows `visit` what each row stood for. The units that are
    /// left at the end of a life table come with an empty row.
    pub(super) fn traced(
        &self,
        mut table: Table,
        choice: Choice,
        mut visit: impl FnMut(&Record, Trace) -> Result<()>,
    ) -> Result<Lifetimes> {
        let mut plan = self.plan(&mut table, choice)?;
        let (mut units, mut record) = (Units::new(self), Record::default());
        let mut show = |record: &Record, units: &mut Units| {
            visit(record, units.trace.replace(Trace::default()).unwrap_or_default())
        };
        units.trace = Some(Trace::default());
        while plan.read_next(&mut table, &mut record, &mut units)? {
            show(&record, &mut units)?;
        }
        plan.close(&mut units)?;
        show(&Record::default(), &mut units)?;
        Lifetimes::gathered(plan, &table, units)
    }
}
