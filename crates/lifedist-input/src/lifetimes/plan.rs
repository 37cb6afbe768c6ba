//! What every layout of lifetimes must do, and where it puts its units.

use lifedist_core::{Row, Sample, SampleBuilder};

use super::rows::UnitRows;
use crate::error::{Error, Result};
use crate::reader::Reader;
use crate::record::Record;
use crate::remarks::Remarks;
use crate::table::Table;

/// A layout with its columns chosen, which turns the rows of a table into units.
pub trait Plan {
    /// Adds the units that a row stands for.
    fn read(&mut self, table: &mut Table, record: &Record, units: &mut Units) -> Result<()>;

    /// The same for the next row of `table`, if there is one. `record` is only room for it.
    #[inline]
    fn read_next(&mut self, table: &mut Table, record: &mut Record, units: &mut Units) -> Result<bool> {
        let has_row = table.next(record)?;
        if has_row {
            table.check_shape(record)?;
            self.read(table, record, units)?;
        }
        Ok(has_row)
    }

    /// Itself, if it is the layout whose rows can be read on several threads.
    fn as_unit_rows(&mut self) -> Option<&mut UnitRows> {
        None
    }

    /// Whether a row depends on the earlier ones of its group, through the [`Cohort`].
    fn has_cohorts(&self) -> bool {
        false
    }

    /// Adds the units that are left once every row of their group has been read.
    fn close(&mut self, _units: &mut Units) -> Result<()> {
        Ok(())
    }

    /// What there is to tell, at the end.
    fn remarks(self: Box<Self>) -> Result<Remarks>;
}

/// The units of one sample, as they are gathered.
pub struct Units {
    builder: SampleBuilder,
    /// If the rows have covariates, they are kept here in order, with their numbers, and not as a sample.
    pub in_order: Option<(Vec<Row>, Vec<usize>)>,
    divisor: f64,
    pub cohort: Cohort,
    /// Only for a reading that must know which row each unit came from.
    pub trace: Option<Trace>,
}

/// What the latest row of the table stood for.
#[derive(Default)]
pub struct Trace {
    pub rows: Vec<Row>,
    /// Its survivors were taken out of service, and so are not running.
    pub is_removed: bool,
    /// This many of its first rows are survivors to the likelihood, but have failed since.
    pub failed_later: usize,
    /// Its units that are running but have no age yet, which a sample leaves out.
    pub new_units: u64,
    /// The age at which a chart stops recording, before any division.
    pub warranty: Option<f64>,
}

/// What a life table must remember from one row of a sample to the next.
#[derive(Default)]
pub struct Cohort {
    /// The units that are still running, if the table or the user has said how many there were.
    pub running: Option<u64>,
    /// The number of the row before, with its start and end.
    pub previous: Option<(usize, f64, f64)>,
    /// The running totals of failures and of suspensions.
    pub totals: [u64; 2],
    pub last_suspensions: u64,
}

impl Units {
    pub fn new(reader: &Reader) -> Self {
        let cohort = Cohort { running: reader.at_start, ..Cohort::default() };
        Self {
            builder: SampleBuilder::new(),
            in_order: None,
            divisor: reader.divide_by.unwrap_or(1.0),
            cohort,
            trace: None,
        }
    }

    /// Adds the units of the row with this number.
    #[inline]
    pub fn push(&mut self, number: usize, row: Row) -> Result<()> {
        let row = if self.divisor == 1.0 { row } else { self.divided(number, row)? };
        if let Some(trace) = &mut self.trace {
            trace.rows.push(row);
        }
        match &mut self.in_order {
            None => self.builder.push_numbered(number, row)?,
            Some(kept) => kept.extend((row.count > 0).then_some((row, number))),
        }
        Ok(())
    }

    /// Adds the units of later rows.
    pub fn append(&mut self, later: SampleBuilder) {
        self.builder.append(later);
    }

    pub fn into_builder(self) -> SampleBuilder {
        self.builder
    }

    fn divided(&self, number: usize, row: Row) -> Result<Row> {
        let divided = |time: f64| match time / self.divisor {
            scaled if scaled.is_finite() == time.is_finite() && (scaled != 0.0 || time == 0.0) => Ok(scaled),
            _ => Err(Error::row(
                number,
                format!(
                    "has the time {time:e}, which is out of range once divided; give --divide-by a value nearer 1"
                ),
            )),
        };
        let ((lower, upper), mut scaled) = (row.lifetime.bounds(), row);
        scaled.lifetime = Row::between(divided(lower)?, divided(upper)?).lifetime;
        scaled.entry = row.entry.map(divided).transpose()?;
        scaled.truncation = row.truncation.map(divided).transpose()?;
        Ok(scaled)
    }

    pub fn build(self) -> lifedist_core::Result<Sample> {
        self.builder.build()
    }
}
