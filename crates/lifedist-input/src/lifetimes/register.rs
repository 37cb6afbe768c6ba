//! The layout `register`: a row for each unit, with its dates of installation, failure and removal.

use std::collections::HashMap;

use lifedist_core::Row;
use lifedist_core::internal::{plural, quoted};

use super::plan::{Plan, Units};
use crate::code::State;
use crate::columns::{Choice, Column};
use crate::date::{Date, Unit};
use crate::dated::{self, Dates, Occasion};
use crate::error::{Error, Result};
use crate::flag::Flag;
use crate::limits;
use crate::named::Named;
use crate::names::{self, Role};
use crate::reader::Reader;
use crate::record::Record;
use crate::remarks::Remarks;
use crate::skipped::Reason;
use crate::table::Table;
use crate::unused::{self, Uses};

/// Records are thought to begin late if complete ones would start so long without a failure this rarely.
const RARELY: f64 = 0.01;

pub struct Register {
    installed: Column,
    failed: Option<Column>,
    removed: Option<Column>,
    flag: Option<Flag>,
    /// The flag says whether a date is a failure. Otherwise the column of the date does, and the flag must agree.
    flag_decides: bool,
    count: Option<Column>,
    dates: Dates,
    as_of: Option<Date>,
    records_from: Option<Date>,
    unit: Unit,
    /// The first units: when each was installed, when its record ends, and whether by failure.
    first_units: Vec<(Date, Date, bool)>,
    later_failures: u64,
    same_day_failures: u64,
    remarks: Remarks,
}

impl Register {
    pub fn new(reader: &Reader, table: &mut Table, mut choice: Choice, named: &mut Named) -> Result<Self> {
        let installed = dated::take(
            &mut choice,
            table,
            named.installed.take(),
            &[Occasion::Installed, Occasion::Supplied],
            "--installed",
        )?;
        let installed = installed.ok_or_else(|| {
            Error::unclear("no column is headed as the dates of installation", "name it with --installed")
        })?;
        let failed = match named.failed_on.take() {
            None => choice.take_only(
                "--failed-on, or give each failure a row and use `lifedist process`",
                |column| dated::marks(column, table, Occasion::Failed),
            )?,
            named => named,
        };
        let removed = dated::take(
            &mut choice,
            table,
            named.removed.take(),
            &[Occasion::Removed, Occasion::Ended],
            "--removed",
        )?;
        let is_flag_named =
            named.event.is_some() || named.censored.is_some() || !reader.failure_code.is_empty();
        let flag =
            Flag::choose(&mut choice, named.event.take(), named.censored.take(), &reader.failure_code)?;
        let flag_decides = flag.is_some()
            && (is_flag_named
                || failed.as_ref().is_none_or(|column| !names::speaks_of_failures(&column.name)));
        if failed.is_none() && (flag.is_none() || removed.is_none()) {
            return Err(no_failures(removed.as_ref(), &choice));
        }
        let count = choice.or_role(named.count.take(), Role::Count, "--count")?;
        table.expect_numbers(count.iter());
        let dates = Dates::new(
            table,
            [Some(&installed), failed.as_ref(), removed.as_ref()].into_iter().flatten(),
            reader.dates,
        )?;
        if let Some(failed) = &failed {
            refuse_repairs(table, &choice, &installed, failed)?;
        }

        let unit = reader.unit.unwrap_or_default();
        let mut used = format!("read ages in {unit} from the dates of installation in column {installed}");
        used.extend(failed.iter().map(|column| format!(", of failure in column {column}")));
        used.extend(removed.iter().map(|column| {
            format!(", of {} in column {column}", if flag_decides { "exit" } else { "removal" })
        }));
        used.extend(
            flag.iter().filter(|_| flag_decides).map(|flag| format!(", {}", flag.describe("a survivor"))),
        );
        used.extend(count.iter().map(|column| format!(", counts from column {column}")));
        used.extend(reader.as_of.map(|date| format!(", as of {date}")));
        used.extend(reader.records_from.map(|date| format!(", with older units entering on {date}")));
        let mut remarks = Remarks { notes: vec![used], warnings: Vec::new(), unit: Some(unit.name()) };
        for column in choice.free.iter().filter(|column| {
            column.profile.filled > 0
                && dated::holds_dates(column, table)
                && !dated::marks(column, table, Occasion::Supplied)
        }) {
            let name = column.argument();
            remarks.warnings.push(format!(
                "column {column} is not used, but holds dates; pass --removed {name} if units left service or sight then, or --ignore {name} to leave it out"
            ));
        }
        // Words beside a date of exit may be all that tells a failure from a removal.
        let has_states = flag.is_some()
            || failed
                .as_ref()
                .is_some_and(|column| names::speaks_of_failures(&column.name) || removed.is_some());
        let remarks = remarks.and(unused::account(
            choice,
            table,
            Uses { flag: has_states, count: count.is_some(), ..Uses::default() },
        )?);
        let (as_of, records_from) = (reader.as_of, reader.records_from);
        Ok(Self {
            installed,
            failed,
            removed,
            flag,
            flag_decides,
            count,
            dates,
            as_of,
            records_from,
            unit,
            first_units: Vec::new(),
            later_failures: 0,
            same_day_failures: 0,
            remarks,
        })
    }

    /// The date on which the row's unit left service, and whether it failed then.
    fn exit(&mut self, record: &Record, installed: Date) -> Result<Option<(Date, bool)>> {
        let mut read = |column: &Option<Column>| {
            let Some(column) = column else { return Ok(None) };
            match self.dates.read(record, column)? {
                Some(date) if date.is_before(installed) => {
                    Err(column.refuse(record, format!("is before the installation, on {installed}")))
                }
                date => Ok(date),
            }
        };
        let exit = match (read(&self.failed)?, read(&self.removed)?) {
            (Some(failed), Some(removed)) if removed.is_before(failed) => Some((removed, false)),
            (Some(failed), _) => Some((failed, true)),
            (None, removed) => removed.map(|removed| (removed, false)),
        };
        let Some(flag) = &self.flag else { return Ok(exit) };
        let refuse = |problem: &str| Err(flag.column.refuse(record, problem));
        match (flag.read(record), exit) {
            (Ok(Some(State::Failure)), None) => refuse("is a failure, but its row has no date for it"),
            (_, None) => Ok(None),
            (state, Some((date, _))) if self.flag_decides => match state? {
                Some(State::Failure) => Ok(Some((date, true))),
                Some(State::Survivor) => Ok(Some((date, false))),
                _ => refuse("does not say whether the unit failed on its date"),
            },
            (Ok(Some(state)), Some((_, has_failed))) if (state == State::Failure) != has_failed => {
                let name = flag.column.argument();
                refuse(&format!(
                    "does not agree with the dates of its row; pass --event {name} if it says which dates are failures, or --ignore {name} if it does not"
                ))
            }
            _ => Ok(exit),
        }
    }

    /// Old units fail in the early years of complete records too. This measures how many would have.
    fn late_start(&self) -> Option<String> {
        let failures = || self.first_units.iter().filter(|unit| unit.2);
        let first = failures().map(|unit| unit.1).reduce(|a, b| if a < b { a } else { b })?;
        let mut ages = Vec::from_iter(failures().map(|&(from, to, _)| Unit::Days.between(from, to)));
        ages.sort_by(f64::total_cmp);
        // Only the time past an age at which failures are common counts, since young units may seldom fail.
        let (old, failures) = (ages[ages.len() / 4], ages.len() - ages.len() / 4);
        let past_old = |from: Date, to: Date| (Unit::Days.between(from, to) - old).max(0.0);
        let all: f64 = self.first_units.iter().map(|&(from, to, _)| past_old(from, to)).sum();
        let early: f64 = self
            .first_units
            .iter()
            .map(|&(from, to, _)| past_old(from, if to < first { to } else { first }))
            .sum();
        ((1.0 - early / all).powi(failures as i32) < RARELY).then(|| {
            format!("no failure is recorded before {first}, though many units were old by then; if earlier ones left no record, give the date on which records begin with --records-from")
        })
    }
}

fn no_failures(removed: Option<&Column>, choice: &Choice) -> Error {
    let Some(removed) = removed else {
        return Error::unclear("no column is headed as the dates of failure", "name it with --failed-on");
    };
    let reasons = choice.free.iter().find(|column| {
        names::mentions(&column.name, "reason cause mode motif raison type result")
            || column.profile.spells_out_state
    });
    Error::unclear(
        format!("the dates in column {removed} do not tell failures from other removals"),
        format!(
            "pass --event {} with the values of a failure in --failure-code, or --failed-on {} if every date is a failure",
            reasons.map_or("COL".into(), Column::argument),
            removed.argument()
        ),
    )
}

/// Ages from one installation to several failures are not the lives of several units.
fn refuse_repairs(table: &Table, choice: &Choice, installed: &Column, failed: &Column) -> Result<()> {
    let is_identifier =
        |column: &&Column| column.is(Role::System) || names::has_word(&column.name, "id tag serial asset");
    let identifiers: Vec<&Column> = choice.free.iter().filter(is_identifier).collect();
    let (Some(asset), mut seen) = (identifiers.first(), HashMap::new()) else { return Ok(()) };
    for row in table.head.iter().filter(|row| !row.cell(asset.index).text.is_empty()) {
        let key =
            Vec::from_iter(identifiers.iter().chain([&installed]).map(|column| row.cell(column.index).text));
        if let Some(earlier) = seen
            .insert(key, row)
            .filter(|earlier| earlier.cell(failed.index).text != row.cell(failed.index).text)
        {
            return Err(Error::unclear(
                format!(
                    "rows {} and {} give {} one installation and two ends",
                    earlier.number,
                    row.number,
                    quoted(row.cell(asset.index).text)
                ),
                format!(
                    "use `lifedist process` if it was repaired, give each new part its own date of installation, or pass --ignore {} if the rows are different units",
                    asset.argument()
                ),
            ));
        }
    }
    Ok(())
}

impl Plan for Register {
    fn read(&mut self, table: &mut Table, record: &Record, units: &mut Units) -> Result<()> {
        let (installed, count) =
            (self.dates.read(record, &self.installed)?, table.count(record, self.count.as_ref())?);
        let mut skip = |reason| {
            table.skip(reason, record);
            Ok(())
        };
        let Some(installed) = installed else { return skip(Reason::MissingInstallation) };
        let Some(count) = count else { return skip(Reason::MissingCount) };
        let exit = self.exit(record, installed)?;
        let (end, has_failed) = match (exit, self.as_of) {
            (_, Some(as_of)) if installed.is_after(as_of) => return skip(Reason::NotYetInstalled),
            (Some((date, has_failed)), Some(as_of)) if date.is_after(as_of) => {
                self.later_failures += u64::from(has_failed);
                (as_of, false)
            }
            (Some(exit), _) => exit,
            (None, as_of) => (as_of.ok_or_else(|| dated::needs_as_of(record.number))?, false),
        };
        if let Some(trace) = &mut units.trace {
            trace.is_removed =
                exit.is_some_and(|(date, _)| self.as_of.is_none_or(|as_of| !date.is_after(as_of)));
            trace.new_units = if trace.is_removed || end > installed { 0 } else { count };
        }
        let entered = self.records_from.filter(|&from| from > installed);
        if entered.is_some_and(|from| end.is_before(from)) {
            return skip(Reason::BeforeRecords);
        }
        let (from, age) = (entered.unwrap_or(installed), |date: Date| self.unit.between(installed, date));
        let row = match (has_failed, end > from) {
            (true, true) => Row::failure(age(end)),
            (false, true) => Row::survivor(age(end)),
            (false, false) => return skip(Reason::NeverObserved),
            // The dates say only that it failed within a day of coming under observation.
            (true, false) => {
                self.same_day_failures += 1;
                Row::between(age(from), age(from.plus_days(1.0)))
            }
        };
        if self.first_units.len() < 100 * limits::HEAD_ROWS {
            self.first_units.push((installed, end, has_failed));
        }
        units.push(record.number, entered.map_or(row, |from| row.with_entry(age(from))).with_count(count))
    }

    fn remarks(mut self: Box<Self>) -> Result<Remarks> {
        let late_start = self.late_start().filter(|_| self.records_from.is_none());
        self.remarks
            .warnings
            .extend(late_start.into_iter().chain(self.flag.iter().flat_map(Flag::unseen_codes)));
        self.remarks.notes.extend(self.dates.notes());
        let told = [
            (self.later_failures, "after the as-of date for survival up to it"),
            (self.same_day_failures, "on the first day of observation to lie anywhere in one day"),
        ];
        let told = told.into_iter().filter(|&(count, _)| count > 0);
        self.remarks
            .notes
            .extend(told.map(|(count, what)| format!("took {} {what}", plural(count, "failure"))));
        Ok(self.remarks)
    }
}
