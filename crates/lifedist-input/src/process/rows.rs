//! A row for each failure of a system, and for each start and end of its observation.

use super::fleet::{Fleet, choose_system, in_system, system_of};
use super::history::History;
use crate::by_name::ByName;
use crate::code::{Boundary, State};
use crate::columns::{Choice, Column};
use crate::error::{Error, Result};
use crate::flag::Flag;
use crate::guesses;
use crate::named::Named;
use crate::names::{self, Role};
use crate::number::Mark;
use crate::reader::Reader;
use crate::record::Record;
use crate::remarks::Remarks;
use crate::skipped::Reason;
use crate::table::Table;
use crate::tallies;
use crate::totals::SumCheck;
use crate::unused::{self, Uses};

struct Columns {
    system: Option<Column>,
    time: Column,
    flag: Option<Flag>,
    start: Option<Column>,
    count: Option<Column>,
}

pub fn read(reader: &Reader, table: &mut Table, choice: Choice, named: Named) -> Result<Fleet> {
    let (columns, mut remarks) = Columns::choose(reader, table, choice, named)?;
    let (mut systems, mut record) = (ByName::new(), Record::default());
    let (mut sum, mut failures) = (SumCheck::default(), 0);
    while table.next(&mut record)? {
        table.check_shape(&record)?;
        let name = system_of(&record, columns.system.as_ref())?;
        let history = systems.entry(name, History::default)?;
        if reader.selects(name) {
            let read = columns.read(reader, table, &record, history, &mut failures);
            // A row that names its system is a failure of that system, not a total.
            if let Some(time) = read.map_err(|error| in_system(name, error))?
                && columns.system.is_none()
            {
                sum.add(record.number, time);
            }
        }
    }
    sum.finish(reader.totals)?;
    remarks.warnings.extend(columns.flag.iter().flat_map(Flag::unseen_codes));
    reader.finish_histories(systems, remarks.and(table.remarks()))
}

impl Columns {
    fn choose(
        reader: &Reader,
        table: &mut Table,
        mut choice: Choice,
        named: Named,
    ) -> Result<(Self, Remarks)> {
        // A total that rises by one in each row numbers the failures.
        let by = named
            .system
            .clone()
            .or_else(|| choice.free.iter().find(|column| column.is(Role::System)).cloned());
        let has_others = choice.free.iter().any(Column::could_be_times) || named.time.is_some();
        let counters = choice.take_all(|column| {
            let is_count = column.profile.is_counts
                && !column.profile.is_flag
                && names::speaks_of_failures(&column.name);
            has_others
                && is_count
                && !column.is(Role::Time)
                && tallies::steps(column, table, by.as_ref()).iter().all(|&(step, _)| step == 1.0)
        });
        let are_times_named = named.time.is_some();
        let time = match named.time.or_else(|| choice.take_lone()) {
            Some(time) => time,
            None => choice.take_times().map_err(|error| match error {
                Error::Unclear { cause, remedy } => {
                    Error::unclear(cause, format!("{remedy}; if each column is a system, pass --wide"))
                }
                error => error,
            })?,
        };
        let flag = Flag::choose(&mut choice, named.event, named.censored, &reader.failure_code)?;
        let system = choose_system(&mut choice, named.system)?;
        let start = match named.start {
            None => choice.take_only("--start", is_start)?,
            named => named,
        };
        let count = choice.or_role(named.count, Role::Count, "--count")?;
        let uses = Uses {
            flag: flag.is_some(),
            count: count.is_some(),
            entry: start.is_some(),
            times: Some((&time, &time)),
            are_times_named,
            for_systems: true,
        };
        let doubt = guesses::of_times(&time, choice.free.iter(), table, true).filter(|_| !are_times_named);
        let left_over = unused::account(choice, table, uses)?;

        table.expect_numbers([Some(&time), start.as_ref(), count.as_ref()].into_iter().flatten());
        let mut used = match table.is_list {
            true => format!("read the list as {}", reader.kind_of_times()),
            false => format!("read {} from column {time}", reader.kind_of_times()),
        };
        used.extend(system.iter().map(|column| format!(", systems from column {column}")));
        used.extend(flag.iter().map(|flag| format!(", {}", flag.describe("the end of observation"))));
        used.extend(start.iter().map(|column| format!(", starts of observation from column {column}")));
        used.extend(count.iter().map(|column| format!(", counts from column {column}")));
        let mut remarks = Remarks::of_notes(vec![used]);
        remarks.notes.extend(
            counters.iter().map(|column| format!("ignored column {column}, which numbers the failures")),
        );
        let columns = Self { system, time, flag, start, count };
        remarks.warnings.extend(doubt.into_iter().chain(columns.grouping_warning(table)));
        Ok((columns, remarks.and(left_over)))
    }

    /// Failures seldom tie in most rows or at regular times, and a tie never has a count of 0.
    fn grouping_warning(&self, table: &Table) -> Option<String> {
        let column = self.count.as_ref()?;
        let is_failure = |row: &Record| {
            self.flag.as_ref().is_none_or(|flag| matches!(flag.read(row), Ok(Some(State::Failure))))
        };
        let counts = table.values(column).into_iter().zip(&table.head).filter(|(_, row)| is_failure(row));
        let counts: Vec<f64> = counts.filter_map(|(count, _)| count).collect();
        let ties = counts.iter().filter(|&&count| count > 1.0).count();
        let steps = tallies::steps(&self.time, table, self.system.as_ref());
        let is_regular = steps.len() > 2 && steps.iter().all(|step| (step.0 / steps[0].0 - 1.0).abs() < 1e-9);
        let total = match tallies::only_rises(column, table, self.system.as_ref()) {
            true => ", and if they are a running total, head the column `cumulative failures`",
            false => "",
        };
        (counts.contains(&0.0) || 2 * ties > counts.len() || ties > 0 && is_regular).then(|| {
            format!(
                "the counts in column {column} were read as failures at exactly their times; if each is for the \
                 period that ends then, that overstates beta, so pass --grouped{total}"
            )
        })
    }

    /// Adds a row to its system's history, and returns its time if it is a failure.
    fn read(
        &self,
        reader: &Reader,
        table: &mut Table,
        record: &Record,
        history: &mut History,
        failures: &mut u64,
    ) -> Result<Option<f64>> {
        let skip = |table: &mut Table, reason| {
            if reader.gaps {
                return Err(Error::row(
                    record.number,
                    "has a missing value, so the ages after this gap are unknown",
                ));
            }
            table.skip(reason, record);
            Ok(None)
        };
        if let Some(column) = &self.start
            && let Some(start) = table.number(record, column)?
        {
            history.set_start(record.number, start, reader)?;
        }
        let Some((time, mark)) = table.marked(record, &self.time)? else {
            return skip(table, Reason::MissingTime);
        };
        let state = match (&self.flag, self.flag.as_ref().and_then(|flag| flag.boundary(record))) {
            (_, Some(Boundary::Start)) => {
                return history.set_start(record.number, time, reader).map(|()| None);
            }
            (_, Some(Boundary::End)) => Some(State::Survivor),
            (Some(flag), None) => flag.read(record)?,
            (None, None) => Some(if mark.is_some() { State::Survivor } else { State::Failure }),
        };
        match (state, mark) {
            (Some(State::Failure), None) => {}
            (Some(State::Survivor), None | Some(Mark::Above)) => {
                return history.set_end(record.number, time, reader).map(|()| None);
            }
            (None, _) => return skip(table, Reason::MissingState),
            _ => {
                let column = self.flag.as_ref().map_or(&self.time, |flag| &flag.column);
                return Err(column.refuse(record, "is neither a failure nor the end of observation"));
            }
        }
        let Some(count) = table.count(record, self.count.as_ref())? else {
            return skip(table, Reason::MissingCount);
        };
        super::failures::add(failures, count)?;
        history.add_failures(record.number, time, count as usize, reader).map(|()| Some(time))
    }
}

fn is_start(column: &Column) -> bool {
    let is_named = column.is(Role::Entry)
        || column.is(Role::Lower) && names::has_word(&column.name, "start starttime debut");
    is_named && !column.profile.is_dates
}
