//! A maintenance log: a dated row for each failure, in any order.

use lifedist_core::internal::plural;

use super::fleet::{Fleet, choose_system, in_system, system_of};
use super::history::History;
use crate::by_name::ByName;
use crate::code::{Boundary, Code, State};
use crate::columns::{Choice, Column};
use crate::date::Date;
use crate::dated::{self, Dates, Occasion};
use crate::error::{Error, Result};
use crate::flag::Flag;
use crate::named::Named;
use crate::names::{self, Role};
use crate::reader::Reader;
use crate::record::Record;
use crate::remarks::Remarks;
use crate::skipped::Reason;
use crate::table::Table;
use crate::unused::{self, Uses};

struct Log<'a> {
    reader: &'a Reader,
    system: Option<Column>,
    date: Column,
    installed: Option<Column>,
    removed: Option<Column>,
    flag: Option<Flag>,
    count: Option<Column>,
    dates: Dates,
    failures: u64,
    first_day_failures: u64,
}

/// What a row records. On one date they count in this order.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Entry {
    Start,
    Failures(u64),
    End,
}

/// The rows of one system. Each date is kept with its row, for the errors.
#[derive(Default)]
struct Entries {
    first_row: usize,
    installed: Option<(Date, usize)>,
    removed: Option<(Date, usize)>,
    dated: Vec<(Date, Entry, usize)>,
}

pub fn read(reader: &Reader, table: &mut Table, choice: Choice, named: Named) -> Result<Fleet> {
    if reader.gaps || reader.end.is_some() || named.start.is_some() {
        return Err(Error::Settings(
            "--gaps, --end and --start are for ages; with dates, use --since, --records-from and --as-of"
                .into(),
        ));
    }
    let (mut log, mut remarks) = Log::choose(reader, table, choice, named)?;
    let (mut systems, mut record) = (ByName::new(), Record::default());
    while table.next(&mut record)? {
        table.check_shape(&record)?;
        let name = system_of(&record, log.system.as_ref())?;
        let entries = systems.entry(name, || Entries { first_row: record.number, ..Entries::default() })?;
        if reader.selects(name) {
            log.read(table, &record, entries).map_err(|error| in_system(name, error))?;
        }
    }
    let (mut histories, mut unobserved, mut open) = (Vec::new(), 0, 0);
    for (name, entries) in reader.selected(systems, &mut remarks)? {
        match log.history(table, entries).map_err(|error| in_system(&name, error))? {
            Some(history) => {
                open += u64::from(!history.has_end());
                histories
                    .push(history.finish(name.clone(), reader).map_err(|error| in_system(&name, error))?);
            }
            None => unobserved += 1,
        }
    }
    remarks.notes.extend(log.dates.notes());
    remarks.notes.extend(
        (unobserved > 0)
            .then(|| format!("left out {} never under observation", plural(unobserved, "system"))),
    );
    remarks.notes.extend((log.first_day_failures > 0).then(|| {
        format!(
            "put {} on the first day of observation at the middle of that day",
            plural(log.first_day_failures, "failure")
        )
    }));
    remarks.warnings.extend((open > 0).then(|| {
        format!("the observation of {} was taken to end at the last failure; give the date up to which the log is complete with --as-of", plural(open, "system"))
    }));
    remarks.warnings.extend(log.flag.iter().flat_map(Flag::unseen_codes));
    Ok((histories, remarks.and(table.remarks())))
}

impl<'a> Log<'a> {
    fn choose(
        reader: &'a Reader,
        table: &mut Table,
        mut choice: Choice,
        named: Named,
    ) -> Result<(Self, Remarks)> {
        let mut date = dated::take(
            &mut choice,
            table,
            named.failed_on.or(named.time),
            &[Occasion::Failed],
            "--failed-on",
        )?;
        if date.is_none() {
            let is_plain = |column: &Column| {
                dated::holds_dates(column, table)
                    && ![Occasion::Installed, Occasion::Supplied, Occasion::Removed, Occasion::Ended]
                        .iter()
                        .any(|&occasion| dated::marks(column, table, occasion))
            };
            date = choice.take_only("--failed-on", is_plain)?;
        }
        let date = date.ok_or_else(|| {
            Error::unclear(
                "no column is headed as the dates of failure",
                "name it with --failed-on; counts for periods need ages in place of dates",
            )
        })?;
        let installed = dated::take(
            &mut choice,
            table,
            named.installed,
            &[Occasion::Installed, Occasion::Supplied],
            "--installed",
        )?;
        let removed = dated::take(&mut choice, table, named.removed, &[Occasion::Removed], "--removed")?;
        let flag = Flag::choose(&mut choice, named.event, named.censored, &reader.failure_code)?;
        let is_kind = |column: &Column| {
            let is_upkeep = |row: &Record| {
                names::mentions(
                    row.cell(column.index).text,
                    "prevent planned scheduled inspect overhaul routine",
                ) || names::has_word(row.cell(column.index).text, "pm")
            };
            flag.is_none() && table.head.iter().any(is_upkeep)
        };
        if let Some(kinds) = choice.free.iter().find(|column| is_kind(column)) {
            let name = kinds.argument();
            return Err(Error::unclear(
                format!("column {kinds} may tell failures from other work"),
                format!(
                    "pass --event {name} with the values of a failure in --failure-code, or --ignore {name} if every row is a failure"
                ),
            ));
        }
        let system = choose_system(&mut choice, named.system)?;
        let count = choice.or_role(named.count, Role::Count, "--count")?;
        table.expect_numbers(count.iter());
        let dates = Dates::new(
            table,
            [Some(&date), installed.as_ref(), removed.as_ref()].into_iter().flatten(),
            reader.dates,
        )?;

        let unit = reader.unit.unwrap_or_default();
        let mut used = format!("read ages in {unit} from the dates in column {date}");
        used.extend(installed.iter().map(|column| format!(", since the installations in column {column}")));
        used.extend(reader.since.map(|date| {
            format!(", since {date}{}", if installed.is_some() { " where there is none" } else { "" })
        }));
        used.extend(removed.iter().map(|column| format!(", up to the removals in column {column}")));
        used.extend(system.iter().map(|column| format!(", systems from column {column}")));
        used.extend(flag.iter().map(|flag| {
            format!(
                ", {}",
                flag.describe(if reader.failure_code.is_empty() {
                    "the end of observation"
                } else {
                    "other work"
                })
            )
        }));
        used.extend(count.iter().map(|column| format!(", counts from column {column}")));
        used.extend(reader.records_from.map(|date| format!(", observed from {date}")));
        used.extend(reader.as_of.map(|date| format!(", as of {date}")));
        let mut remarks = Remarks { notes: vec![used], warnings: Vec::new(), unit: Some(unit.name()) };
        let is_counted = |column: &&Column| {
            2 * table.values(column).iter().filter(|&&count| count != Some(1.0)).count() > table.head.len()
        };
        remarks.warnings.extend(count.as_ref().filter(is_counted).map(|column| {
            format!("the counts in column {column} were read as failures on exactly their dates; if each is for a period, give the ages at which the periods end, and pass --grouped")
        }));
        if system.is_some() && installed.is_none() {
            remarks.notes.push(
                "a system that never failed counts only if it has a row, whose date may be empty".into(),
            );
        }
        // A cause that is given for some failures does not make survivors of the other rows, as in a file of lifetimes.
        let has_states = flag.is_some()
            || !choice.free.iter().any(|column| column.profile.is_flag || column.profile.spells_out_state);
        let remarks = remarks.and(unused::account(
            choice,
            table,
            Uses { flag: has_states, count: count.is_some(), for_systems: true, ..Uses::default() },
        )?);
        Ok((
            Self {
                reader,
                system,
                date,
                installed,
                removed,
                flag,
                count,
                dates,
                failures: 0,
                first_day_failures: 0,
            },
            remarks,
        ))
    }

    fn read(&mut self, table: &mut Table, record: &Record, entries: &mut Entries) -> Result<()> {
        let set =
            |known: &mut Option<(Date, usize)>, date: Option<Date>, column: &Column| match (*known, date) {
                (Some((old, row)), Some(new)) if old != new => Err(column
                    .refuse(record, format!("is not the {old} of row {row}; a system has one such date"))),
                _ => {
                    *known = known.or(date.map(|date| (date, record.number)));
                    Ok(())
                }
            };
        for (column, known) in
            [(&self.installed, &mut entries.installed), (&self.removed, &mut entries.removed)]
        {
            column.iter().try_for_each(|column| set(known, self.dates.read(record, column)?, column))?;
        }
        let date = self.dates.read(record, &self.date)?;
        let text = self.flag.as_ref().map_or("", |flag| record.cell(flag.column.index).text);
        let Some(date) = date else {
            if self.flag.as_ref().is_some_and(|flag| matches!(flag.read(record), Ok(Some(State::Failure))))
                || !entries.dated.is_empty()
            {
                table.skip(Reason::MissingTime, record);
            }
            return Ok(());
        };
        let has_codes = !self.reader.failure_code.is_empty();
        let entry = match self.flag.as_ref().map(|flag| (flag.boundary(record), flag.read(record))) {
            None | Some((None, Ok(Some(State::Failure)))) => {
                table.count(record, self.count.as_ref())?.map(Entry::Failures).ok_or(Reason::MissingCount)
            }
            Some((Some(Boundary::Start), _)) => Ok(Entry::Start),
            Some((Some(Boundary::End), _)) => Ok(Entry::End),
            _ if names::mentions(text, "instal commission miseenservice") => {
                return set(&mut entries.installed, Some(date), &self.date);
            }
            _ if names::mentions(text, "decommiss retired scrapped") => Ok(Entry::End),
            Some((None, Ok(None))) => Err(Reason::MissingState),
            Some((None, Ok(_)))
                if has_codes && !matches!(Code::new(text), Some(Code::Word(State::Survivor))) =>
            {
                Err(Reason::OtherWork)
            }
            Some((None, state)) => state.map(|_| Ok(Entry::End))?,
        };
        match entry {
            Ok(entry) => entries.dated.push((date, entry, record.number)),
            Err(reason) => table.skip(reason, record),
        }
        super::failures::add(
            &mut self.failures,
            if let Ok(Entry::Failures(count)) = entry { count } else { 0 },
        )
    }

    /// None if the system was never under observation.
    fn history(&mut self, table: &mut Table, mut entries: Entries) -> Result<Option<History>> {
        let Reader { since, as_of, records_from, unit, .. } = *self.reader;
        entries
            .dated
            .sort_by(|a, b| (a.0, a.1).partial_cmp(&(b.0, b.1)).unwrap_or(std::cmp::Ordering::Equal));
        let first_start = entries.dated.first().filter(|entry| entry.1 == Entry::Start).map(|entry| entry.0);
        let Some(origin) = entries.installed.map(|(date, _)| date).or(since).or(first_start) else {
            return Err(Error::unclear(
                "nothing says on which date its age was 0",
                "give that date with --since YYYY-MM-DD, or name a column of installations with --installed",
            ));
        };
        if let Some((date, _, row)) = entries.dated.first().filter(|entry| entry.0.is_before(origin)) {
            return Err(Error::row(*row, format!("is dated {date}, before the age 0, on {origin}")));
        }
        let age = |date: Date| unit.unwrap_or_default().between(origin, date).max(0.0);
        let (mut windows, mut history) = (Self::windows(&entries, origin)?, History::default());
        // A failure on the day of a start or of an end stays inside its window.
        for Window { start, end, failures, row } in &mut windows {
            *start = records_from.filter(|from| from > start).unwrap_or(*start);
            *end = as_of.filter(|&as_of| end.is_none_or(|end| end.is_after(as_of))).or(*end);
            failures.retain(|&(date, _, row)| {
                let reason = [
                    (date.is_before(*start), Reason::BeforeRecords),
                    (end.is_some_and(|end| date.is_after(end)), Reason::AfterAsOf),
                ];
                reason
                    .into_iter()
                    .find(|reason| reason.0)
                    .map(|(_, reason)| table.skip_row(reason, row))
                    .is_none()
            });
            for (date, count, _) in failures.iter_mut().filter(|failure| failure.0 <= *start) {
                (*date, self.first_day_failures) = (start.plus_days(0.5), self.first_day_failures + *count);
            }
            failures.sort_by(|a, b| age(a.0).total_cmp(&age(b.0)));
            let last = failures.last().map_or(0.0, |failure| age(failure.0));
            if failures.is_empty() && age(end.ok_or_else(|| dated::needs_as_of(*row))?) <= age(*start) {
                continue;
            }
            history.set_start(*row, age(*start), self.reader)?;
            failures.iter().try_for_each(|&(date, count, row)| {
                history.add_failures(row, age(date), count as usize, self.reader)
            })?;
            end.iter().try_for_each(|&end| history.set_end(*row, age(end).max(last), self.reader))?;
        }
        Ok(history.has_rows().then_some(history))
    }

    /// The spans of observation that the rows mark, each with its failures.
    fn windows(entries: &Entries, origin: Date) -> Result<Vec<Window>> {
        let new = |start: Date, row: usize| Window { start, end: None, failures: Vec::new(), row };
        let mut windows = Vec::from_iter(
            entries
                .dated
                .first()
                .is_none_or(|entry| entry.1 != Entry::Start)
                .then(|| new(origin, entries.first_row)),
        );
        for &(date, entry, row) in &entries.dated {
            if let Some((removed, _)) = entries.removed.filter(|&(removed, _)| date.is_after(removed)) {
                return Err(Error::row(row, format!("is dated {date}, after the removal, on {removed}")));
            }
            match (
                entry,
                windows.last_mut().filter(|window| {
                    window.end.is_none_or(|end| entry != Entry::Start && !date.is_after(end))
                }),
            ) {
                (Entry::Start, None) => windows.push(new(date, row)),
                (Entry::Start, Some(_)) => {
                    return Err(Error::row(
                        row,
                        "starts observation, which has not ended since it last started",
                    ));
                }
                (Entry::End, Some(window)) => window.end = Some(date),
                (Entry::Failures(count), Some(window)) => window.failures.push((date, count, row)),
                (_, None) => {
                    return Err(Error::row(
                        row,
                        format!(
                            "is dated {date}, after the end of observation; if that began again, add a row Start"
                        ),
                    ));
                }
            }
        }
        windows
            .iter_mut()
            .for_each(|window| window.end = window.end.or(entries.removed.map(|(date, _)| date)));
        Ok(windows)
    }
}

struct Window {
    start: Date,
    end: Option<Date>,
    /// Each date with its count and its row.
    failures: Vec<(Date, u64, usize)>,
    /// The row that opens it.
    row: usize,
}
