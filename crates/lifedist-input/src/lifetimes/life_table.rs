//! The layout `life-table`: for each age or period, how many units failed and how many were suspended.

use lifedist_core::Row;
use lifedist_core::internal::plural;

use super::plan::{Plan, Units};
use crate::columns::{Choice, Column};
use crate::ends::Ages;
use crate::error::{Error, Result};
use crate::named::Named;
use crate::names::{self, Role};
use crate::reader::{Reader, SuspensionsAt};
use crate::record::Record;
use crate::remarks::Remarks;
use crate::skipped::Reason;
use crate::table::Table;
use crate::tallies;
use crate::unused::{self, Uses};

pub struct LifeTable {
    ages: Ages,
    failures: Counted,
    suspensions: Option<Counted>,
    running: Option<Running>,
    suspensions_at: SuspensionsAt,
    /// Some sample ends with no survivor, and nothing says how many units it began with.
    may_lack_survivors: bool,
    outliving: u64,
    /// The failures of a last period that has no end.
    undated: u64,
    remarks: Remarks,
}

struct Counted {
    column: Column,
    is_running_total: bool,
}

/// A column of the units that are still running.
enum Running {
    Before(Column),
    After(Column),
}

impl Counted {
    fn new(column: Column, table: &Table) -> Self {
        Self { is_running_total: tallies::is_running_total(&column, table, None), column }
    }

    fn read(&self, table: &mut Table, record: &Record, total: &mut u64) -> Result<u64> {
        let count = table.tally(record, &self.column)?;
        if !self.is_running_total {
            return Ok(count);
        }
        let earlier = std::mem::replace(total, count);
        count.checked_sub(earlier).ok_or_else(|| {
            self.column.refuse(record, format!("is a running total, but is below the {earlier} before it"))
        })
    }

    fn describe(&self) -> String {
        format!("{}column {}", if self.is_running_total { "the rises of " } else { "" }, self.column)
    }
}

impl LifeTable {
    pub fn new(reader: &Reader, table: &mut Table, mut choice: Choice, named: &mut Named) -> Result<Self> {
        let mut warnings = Vec::new();
        let failures = named
            .event
            .take()
            .or_else(|| choice.take_found(tallies::failures))
            .or_else(|| choice.take_first(|column| column.is(Role::Event)));
        let mut running =
            named.count.take().or_else(|| choice.take_first(tallies::is_at_risk)).map(Running::Before);
        let mut suspensions = named.censored.take();
        if suspensions.is_none()
            && let Some(survivors) = choice.take_found(tallies::survivors)
        {
            match failures
                .as_ref()
                .filter(|failures| is_remaining(&survivors, failures, table, &mut warnings))
            {
                Some(_) => running = running.or(Some(Running::After(survivors))),
                None => suspensions = Some(survivors),
            }
        }
        if running.is_none() && (suspensions.is_none() || failures.is_some()) {
            running = choice
                .take_first(|column| {
                    tallies::is_inspected(column) || tallies::is_units(column) && failures.is_some()
                })
                .map(Running::Before);
        }
        let ages = named.take_ages().or_else(|| Ages::find(&choice, table, &[])).or_else(|| {
            choice.take_first(|column| column.profile.is_numeric && column.role.is_none()).map(Ages::Points)
        });
        ages.iter()
            .flat_map(Ages::columns)
            .for_each(|taken| choice.free.retain(|column| column.index != taken.index));
        // Where the headers say nothing, the columns come in the usual order.
        let mut next = || choice.take_first(|column| column.profile.is_counts);
        let (failures, suspensions) = match failures {
            None => (next(), suspensions.or_else(next)),
            failures => (failures, suspensions),
        };
        let (Some(ages), Some(failures)) = (ages, failures) else {
            return Err(Error::unclear(
                "a life table needs a column of ages, or two of starts and ends, and a column of failures",
                "name them with --time or --lower and --upper, the failures with --event and the suspensions with --censored",
            ));
        };
        let (failures, suspensions) =
            (Counted::new(failures, table), suspensions.map(|column| Counted::new(column, table)));
        let counted = || [Some(&failures), suspensions.as_ref()].into_iter().flatten();
        table.expect_numbers(ages.columns().chain(counted().map(|counted| &counted.column)));
        for Counted { column, .. } in counted().filter(|counted| {
            counted.is_running_total && !names::speaks_of_accumulation(&counted.column.name)
        }) {
            warnings.push(format!("column {column} never falls, and was read as a running total; if it counts each row apart, drop `total` from its header"));
        }
        if let Ages::Points(age) = &ages
            && (age.is(Role::Upper) || names::mentions(&age.name, "inspect readout check interval period"))
        {
            warnings.push(format!("the failures were taken to fall exactly at the ages in column {age}; if they were only found then, give columns start and end"));
        }
        let is_other_count = |column: &&Column| {
            column.profile.is_counts
                && column.name.len() > 1
                && !names::speaks_of_accumulation(&column.name)
                && !tallies::is_headed_remaining(column)
                && (names::speaks_of_failures(&column.name) || names::speaks_of_survivors(&column.name))
                && !tallies::is_running_total(column, table, None)
                && !names::speaks_of_time(&column.name)
                && !names::mentions(&column.name, "rate percent")
        };
        if let Some(other) = choice.free.iter().find(is_other_count) {
            return Err(Error::unclear(
                format!("column {other} may count further failures or suspensions"),
                format!(
                    "add them into one column of each, or pass --ignore {} if they are counted there already",
                    other.argument()
                ),
            ));
        }

        let suspensions_at = reader.suspensions_at.unwrap_or_default();
        let mut used =
            format!("read a life table: {}, failures from {}", ages.describe(), failures.describe());
        used.extend(suspensions.iter().map(|counted| format!(", suspensions from {}", counted.describe())));
        used.extend(running.iter().map(|running| match running {
            Running::Before(column) => format!(", units at risk from column {column}"),
            Running::After(column) => format!(", units still running from column {column}"),
        }));
        used += &match (&ages, suspensions_at) {
            (Ages::Points(_), SuspensionsAt::End) => {
                "; failures are exact at their age (if they were only found then, give columns start and end)"
                    .into()
            }
            _ => format!("; suspensions leave at the {suspensions_at} of their period"),
        };
        let remarks = Remarks { notes: vec![used], warnings, unit: None }.and(unused::account(
            choice,
            table,
            Uses::COUNTS,
        )?);
        Ok(Self {
            ages,
            failures,
            suspensions,
            running,
            suspensions_at,
            may_lack_survivors: false,
            outliving: 0,
            undated: 0,
            remarks,
        })
    }

    fn suspend(&self, (row, from, to): (usize, f64, f64), count: u64, units: &mut Units) -> Result<()> {
        let age = match self.suspensions_at {
            _ if to.is_infinite() => from,
            SuspensionsAt::Start => from,
            SuspensionsAt::Middle => from.midpoint(to),
            SuspensionsAt::End => to,
        };
        units.push(row, Row::survivor(age).with_count(count))
    }

    /// Holds the units at risk in a row against those that the rows before it leave.
    fn enter(&self, record: &Record, column: &Column, entering: u64, units: &mut Units) -> Result<()> {
        let expected = units.cohort.running.replace(entering).unwrap_or(entering);
        match (expected.checked_sub(entering), units.cohort.previous) {
            (Some(0), _) => Ok(()),
            (Some(lost), Some(previous)) if self.suspensions.is_none() => self.suspend(previous, lost, units),
            (_, Some(_)) => Err(column.refuse(record, format!(
                "puts {entering} units at risk, but the rows before leave {expected}; correct it, or pass --layout inspections if each row has units of its own"
            ))),
            (_, None) => Err(column.refuse(record, format!("puts {entering} units at risk, but --at-start is {expected}"))),
        }
    }
}

/// Whether a column such as `survivors` counts the units that are left, and not those that were withdrawn.
fn is_remaining(column: &Column, failures: &Column, table: &Table, warnings: &mut Vec<String>) -> bool {
    if !tallies::is_headed_remaining(column) {
        return false;
    }
    let steps = tallies::steps(failures, table, None).into_iter().map(|(step, _)| Some(step));
    let failed = if tallies::is_running_total(failures, table, None) {
        steps.collect()
    } else {
        table.values(failures)
    };
    let losses = tallies::other_losses(&table.values(column), failed.get(1..).unwrap_or_default());
    let (dwindles, is_exact) =
        (losses.iter().all(|&loss| loss >= 0.0), losses.iter().all(|&loss| loss == 0.0));
    let is_remaining = dwindles && (is_exact || !names::mentions(&column.name, "surviv"));
    if !is_remaining {
        warnings.push(format!(
            "column {column} was read as the units withdrawn in each row; if so, head it `suspensions`; if they are \
             the units still running, head it `remaining`; and if each row has units of its own, pass --layout inspections"
        ));
    }
    is_remaining
}

impl Plan for LifeTable {
    fn read(&mut self, table: &mut Table, record: &Record, units: &mut Units) -> Result<()> {
        let Some((start, to)) = self.ages.read(table, record)? else {
            table.skip(Reason::MissingTime, record);
            return Ok(());
        };
        let before = units.cohort.previous.map_or(0.0, |(.., end)| end);
        let needs_order = self.running.is_some()
            || self.failures.is_running_total
            || start.is_none() && self.suspensions_at != SuspensionsAt::End;
        if needs_order && start.unwrap_or(to) < before {
            return Err(Error::row(
                record.number,
                format!(
                    "goes back before the age {before}; sort the rows by age, or part several tables with --group-by"
                ),
            ));
        }
        let failures = self.failures.read(table, record, &mut units.cohort.totals[0])?;
        let suspensions = self
            .suspensions
            .as_ref()
            .map_or(Ok(0), |counted| counted.read(table, record, &mut units.cohort.totals[1]))?;
        match &self.running {
            Some(Running::Before(column)) => {
                self.enter(record, column, table.tally(record, column)?, units)?
            }
            Some(Running::After(column)) => {
                self.enter(record, column, table.tally(record, column)? + failures + suspensions, units)?
            }
            None => {}
        }
        if let Some(running) = &mut units.cohort.running {
            let too_many = format!(
                "has {} failures and suspensions, but only {running} units are left by then",
                failures + suspensions
            );
            *running =
                running.checked_sub(failures + suspensions).ok_or(Error::row(record.number, too_many))?;
        }
        let span = (record.number, start.unwrap_or(before), to);
        units.push(record.number, Row::between(start.unwrap_or(to), to).with_count(failures))?;
        if to.is_infinite() {
            self.undated = self.undated.saturating_add(failures);
            units.trace.iter_mut().for_each(|trace| trace.failed_later = trace.rows.len());
        }
        self.suspend(span, suspensions, units)?;
        if to >= before {
            units.cohort.previous = Some(span);
            units.cohort.last_suspensions = suspensions + if to.is_infinite() { failures } else { 0 };
        }
        Ok(())
    }

    fn has_cohorts(&self) -> bool {
        true
    }

    fn close(&mut self, units: &mut Units) -> Result<()> {
        let Some((row, from, to)) = units.cohort.previous else { return Ok(()) };
        let left = units.cohort.running.unwrap_or(0);
        self.may_lack_survivors |= units.cohort.running.is_none() && units.cohort.last_suspensions == 0;
        self.outliving = self.outliving.saturating_add(left);
        units.push(row, Row::survivor(if to.is_finite() { to } else { from }).with_count(left))
    }

    fn remarks(mut self: Box<Self>) -> Result<Remarks> {
        if self.outliving > 0 {
            self.remarks.notes.push(format!(
                "took {} left after the last row to survive to its end",
                plural(self.outliving, "unit")
            ));
        }
        if self.undated > 0 {
            self.remarks.notes.push(format!("a period with no end says only that its units reached its start, so its {} count as survivors there", plural(self.undated, "failure")));
        }
        if self.may_lack_survivors {
            self.remarks.warnings.push(
                "the table ends with no survivor, so no unit was taken to outlive it; give the units at its start with \
                 --at-start, or use `lifedist process --grouped` if these are the failures of a repairable system".into(),
            );
        }
        Ok(self.remarks)
    }
}
