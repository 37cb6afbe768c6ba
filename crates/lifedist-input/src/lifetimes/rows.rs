//! The layout `rows`: a row for each unit, or for several with one history.

use lifedist_core::{Lifetime, Row};

use super::plain::PlainColumns;
use super::plan::{Plan, Units};
use crate::code::State;
use crate::columns::{self, Choice, Column};
use crate::ends::{self, is_ordered};
use crate::error::{Error, Result};
use crate::flag::{Flag, is_flag_column};
use crate::guesses;
use crate::named::Named;
use crate::names::{self, Role};
use crate::number::Mark;
use crate::reader::{Reader, Totals};
use crate::record::Record;
use crate::remarks::Remarks;
use crate::skipped::Reason;
use crate::table::Table;
use crate::totals::SumCheck;
use crate::unused::{self, Uses};

#[derive(Clone)]
enum Times {
    Points(Column),
    Intervals(Column, Column),
}

pub struct UnitRows {
    times: Times,
    flag: Option<Flag>,
    count: Option<Column>,
    entry: Option<Column>,
    truncation: Option<Column>,
    totals: Option<Totals>,
    sum: SumCheck,
    /// Of the counts, if rows have states too. A row of totals would then add up the counts as well.
    sum_of_counts: Option<SumCheck>,
    first_marked_row: Option<usize>,
    remarks: Remarks,
}

const BOUNDS_REMEDY: &str = "--time with --entry for late entries, --lower with --upper for intervals";

impl UnitRows {
    pub fn new(reader: &Reader, table: &mut Table, mut choice: Choice, named: &mut Named) -> Result<Self> {
        let (time, lower, upper) = (named.time.take(), named.lower.take(), named.upper.take());
        let are_bounds_named = lower.is_some() || upper.is_some();
        let are_times_named = are_bounds_named || time.is_some();
        let times = match time.or_else(|| if are_bounds_named { None } else { choice.take_lone() }) {
            Some(time) => Times::Points(time),
            None => choose_times(&mut choice, table, lower, upper)?,
        };
        let is_flag_named = named.event.is_some() || named.censored.is_some();
        let mut flag =
            Flag::choose(&mut choice, named.event.take(), named.censored.take(), &reader.failure_code)?;
        let count = choice.or_role(named.count.take(), Role::Count, "--count")?;
        let entry = choice.or_role(named.entry.take(), Role::Entry, "--entry")?;
        let (first, last, source) = match &times {
            Times::Points(time) if table.is_list => (time, time, "every number as a time".to_owned()),
            Times::Points(time) => (time, time, format!("times from column {time}")),
            Times::Intervals(lower, upper) => {
                (lower, upper, format!("intervals from columns {lower} and {upper}"))
            }
        };
        let day_numbers = day_numbers(entry.as_ref().unwrap_or(first), last).filter(|_| !are_bounds_named);
        if let (Times::Intervals(lower, upper), Some(flag)) = (&times, &mut flag) {
            flag.expect_intervals();
            if !are_bounds_named
                && !flag.column.profile.has_kinds
                && names::has_word(&lower.name, "start starttime debut from begin")
            {
                let cause =
                    format!("with column {}, {lower} and {upper} may be entry and exit ages", flag.column);
                let (lower, upper) = (lower.argument(), upper.argument());
                let ages = format!(
                    "pass --time {upper} --entry {lower} for late entries, or --lower {lower} --upper {upper} for intervals"
                );
                return Err(Error::unclear(
                    cause,
                    day_numbers.map_or(ages.clone(), |dates| format!("{dates}; if they are ages, {ages}")),
                ));
            }
        }
        // A column headed `truncation` that lies below the times holds entry ages, and is refused as unused.
        let is_limit = |column: &Column| {
            column.is(Role::Truncation)
                && (column.profile.is_numeric || column.profile.has_infinity)
                && !column.profile.is_flag
                && !is_ordered(&table.values(column), &table.values(last))
        };
        let truncation = match named.truncation.take() {
            None => choice.take_only("--truncation", is_limit)?,
            named => named,
        };
        let has_states = flag.is_some() || first.profile.has_marks;
        let uses = Uses {
            flag: has_states,
            count: count.is_some(),
            entry: entry.is_some(),
            times: Some((first, last)),
            are_times_named,
            for_systems: false,
        };
        let (is_point, mut doubts) = (first.index == last.index, Vec::new());
        if is_point && !are_times_named {
            let others = choice.free.iter().chain(&count).chain(flag.iter().map(|flag| &flag.column));
            doubts.extend(guesses::of_times(first, others, table, false));
        }
        match (&flag, &count) {
            (Some(flag), Some(count)) if !is_flag_named => {
                doubts.extend(guesses::of_lots(&flag.column, count, table))
            }
            (_, None) if is_point && !has_states => doubts.extend(guesses::of_last_time(first, table)),
            _ => {}
        }
        let left_over = unused::account(choice, table, uses)?;

        let numbers = [
            Some(first),
            Some(last).filter(|last| last.index != first.index),
            count.as_ref(),
            entry.as_ref(),
            truncation.as_ref(),
        ];
        table.expect_numbers(numbers.into_iter().flatten());
        let uses = [
            Some(source),
            flag.as_ref().map(|flag| flag.describe("a survivor")),
            count.as_ref().map(|column| format!("counts from column {column}")),
            entry
                .as_ref()
                .map(|column| format!("entry ages from column {column} (0 or empty: seen from new)")),
            truncation.as_ref().map(|column| {
                format!(
                    "truncation ages from column {column} (a unit was seen only because it failed by then)"
                )
            }),
        ];
        let mut remarks = Remarks::of_notes(vec![format!(
            "read {}",
            uses.into_iter().flatten().collect::<Vec<_>>().join(", ")
        )]);
        remarks.warnings.extend(doubts.into_iter().chain(day_numbers));
        let (remarks, sum_of_counts) =
            (remarks.and(left_over), (flag.is_some() && count.is_some()).then(SumCheck::default));
        let (totals, sum) = (reader.totals, SumCheck::default());
        Ok(Self {
            times,
            flag,
            count,
            entry,
            truncation,
            totals,
            sum,
            sum_of_counts,
            first_marked_row: None,
            remarks,
        })
    }

    /// A plan with the same columns, for rows that are read apart and then [appended](Self::append).
    pub fn for_later_rows(&self) -> Self {
        Self {
            times: self.times.clone(),
            flag: self.flag.clone(),
            count: self.count.clone(),
            entry: self.entry.clone(),
            truncation: self.truncation.clone(),
            totals: self.totals,
            sum: SumCheck::default(),
            sum_of_counts: self.sum_of_counts.as_ref().map(|_| SumCheck::default()),
            first_marked_row: None,
            remarks: Remarks::default(),
        }
    }

    /// Its columns, if they are only a time and perhaps a flag of 0 or 1.
    pub fn plain_columns(&self) -> Option<PlainColumns> {
        let (Times::Points(time), None, None, None) =
            (&self.times, &self.count, &self.entry, &self.truncation)
        else {
            return None;
        };
        let flag = match &self.flag {
            Some(flag) => Some((flag.column.index, flag.value_of_survivor()?)),
            None => None,
        };
        Some(PlainColumns { time: time.index, flag })
    }

    /// Whether a row keeps no more than a time and a count.
    pub fn has_lone_times(&self) -> bool {
        matches!(self.times, Times::Points(_)) && self.entry.is_none() && self.truncation.is_none()
    }

    /// The plan after plain rows whose times have this `sum`.
    pub fn with_sum(self, sum: SumCheck) -> Self {
        Self { sum, ..self }
    }

    pub fn append(&mut self, later: &Self) {
        self.flag.iter_mut().zip(&later.flag).for_each(|(flag, later)| flag.append(later));
        self.sum.append(&later.sum);
        self.sum_of_counts.iter_mut().zip(&later.sum_of_counts).for_each(|(sum, later)| sum.append(later));
        self.first_marked_row = self.first_marked_row.or(later.first_marked_row);
    }

    #[inline]
    fn row_or_reason(&mut self, table: &mut Table, record: &Record) -> Result<Result<Row, Reason>> {
        let (lower, upper) = match &self.times {
            Times::Points(column) => {
                let Some((time, mark)) = table.marked(record, column)? else {
                    return Ok(Err(Reason::MissingTime));
                };
                self.sum.add(record.number, if mark.is_none() { time } else { 0.0 });
                self.first_marked_row = self.first_marked_row.or(mark.map(|_| record.number));
                match mark {
                    None => (time, time),
                    Some(Mark::Above) => (time, f64::INFINITY),
                    Some(Mark::Below) => (f64::NEG_INFINITY, time),
                }
            }
            Times::Intervals(lower, upper) => {
                (table.end(record, lower, f64::NEG_INFINITY)?, table.end(record, upper, f64::INFINITY)?)
            }
        };
        if lower.is_infinite() && upper.is_infinite() {
            return Ok(Err(Reason::MissingTime));
        }
        let mut row = Row::between(lower, upper);
        if let Some(flag) = &self.flag {
            let Some(state) = flag.read(record)? else { return Ok(Err(Reason::MissingState)) };
            row.lifetime = with_state(row.lifetime, state).ok_or_else(|| {
                let problem = "does not agree with the times of its row; an interval needs --lower and --upper, \
                    a survivor an open upper end, and a late entry --time with --entry";
                flag.column.refuse(record, problem)
            })?;
        }
        let Some(count) = table.count(record, self.count.as_ref())? else {
            return Ok(Err(Reason::MissingCount));
        };
        self.sum_of_counts.iter_mut().for_each(|sum| sum.add(record.number, count as f64));
        if let Some(column) = &self.entry {
            row.entry = table.number(record, column)?.filter(|&entry| entry != 0.0);
        }
        if let Some(column) = &self.truncation {
            row.truncation =
                Some(table.end(record, column, f64::INFINITY)?).filter(|limit| limit.is_finite());
        }
        Ok(Ok(row.with_count(count)))
    }
}

impl Plan for UnitRows {
    fn read(&mut self, table: &mut Table, record: &Record, units: &mut Units) -> Result<()> {
        match self.row_or_reason(table, record)? {
            Ok(row) => units.push(record.number, row)?,
            Err(reason) => table.skip(reason, record),
        }
        Ok(())
    }

    fn as_unit_rows(&mut self) -> Option<&mut Self> {
        Some(self)
    }

    fn remarks(mut self: Box<Self>) -> Result<Remarks> {
        if self.sum_of_counts.as_ref().is_none_or(|sum| sum.finish(None).is_err()) {
            self.sum.finish(self.totals)?;
        }
        self.remarks.notes.extend(self.first_marked_row.map(|row| {
            format!("took a time such as 460+ or >460 for a survivor, and <460 for an earlier failure (first in row {row})")
        }));
        self.remarks.warnings.extend(self.flag.iter().flat_map(Flag::unseen_codes));
        Ok(self.remarks)
    }
}

/// In a text file the dates of a spreadsheet look like ages, but all lie in one narrow range.
fn day_numbers(start: &Column, end: &Column) -> Option<String> {
    let is_headed =
        names::mentions(&start.name, "start debut from begin entry in") && start.index != end.index;
    (is_headed && start.profile.is_day_numbers && end.profile.is_day_numbers).then(|| {
        format!(
            "columns {start} and {end} lie between 20000 and 60000, as the day numbers of a spreadsheet do; if they \
             are dates, pass --installed {} --failed-on {}, with --as-of for units still in service",
            start.argument(),
            end.argument()
        )
    })
}

fn choose_times(
    choice: &mut Choice,
    table: &Table,
    lower: Option<Column>,
    upper: Option<Column>,
) -> Result<Times> {
    let has = |role| choice.free.iter().any(|column| column.is(role) && !column.profile.is_dates);
    let is_named = lower.is_some() || upper.is_some();
    if !is_named
        && !has(Role::Time)
        && (!has(Role::Measure) || has(Role::Lower) || has(Role::Upper))
        && let Some((lower, upper)) =
            ends::headed(&choice.free, table).map(|(lower, upper)| (lower.clone(), upper.clone()))
        && !(lower.is(Role::Lower) && upper.is(Role::Upper))
        && (lower.role.is_some()
            || upper.role.is_some()
            || choice.free.iter().filter(|column| column.could_be_times() && column.role.is_none()).count()
                <= 2)
    {
        choice.free.retain(|column| ![lower.index, upper.index].contains(&column.index));
        return Ok(Times::Intervals(lower, upper));
    }
    if !is_named && (has(Role::Time) || !has(Role::Lower) && !has(Role::Upper)) {
        let others = other_readings(&choice.free, table).filter(|_| !has(Role::Time));
        return choice.take_times().map(Times::Points).map_err(|error| match (error, others) {
            (Error::Unclear { cause, remedy }, Some(others)) => {
                Error::unclear(cause, format!("pass {others}; otherwise {remedy}"))
            }
            (error, _) => error,
        });
    }
    match (choice.or_role(lower, Role::Lower, "--lower")?, choice.or_role(upper, Role::Upper, "--upper")?) {
        (Some(lower), Some(upper)) => Ok(Times::Intervals(lower, upper)),
        (lower, upper) => Err(Error::unclear(
            format!(
                "only one end of the intervals has a column, {}",
                columns::list(&Vec::from_iter(lower.or(upper)))
            ),
            format!("pass {BOUNDS_REMEDY}"),
        )),
    }
}

/// The flags that would use two columns of times, since naming one with `--time` would drop the other.
fn other_readings(free: &[Column], table: &Table) -> Option<String> {
    let candidates = Vec::from_iter(free.iter().filter(|column| {
        column.could_be_times()
            && !names::speaks_of_conditions(&column.name)
            && !names::counts_failures(&column.name)
    }));
    let is_headed = candidates
        .iter()
        .any(|column| names::speaks_of_failures(&column.name) || names::speaks_of_survivors(&column.name));
    let is_ragged = candidates.iter().any(|column| !column.profile.is_complete);
    let apart = (candidates.len() == 2 && (is_headed || is_ragged))
        .then(|| "--layout two-columns if the ages of failures stand beside those of survivors".to_owned());
    let together =
        ends::headed(free, table).or_else(|| ends::ordered(free, table)).and_then(|(lower, upper)| {
            let are_apart =
                table.values(lower).iter().zip(table.values(upper)).all(|(&lower, upper)| lower != upper);
            let (lower, upper) = (lower.argument(), upper.argument());
            // A survivor has no upper end, and no unit enters at the age at which it leaves.
            let between = (!free.iter().any(is_flag_column))
                .then(|| format!("--lower {lower} --upper {upper} if each failure lies between those two"));
            let late =
                are_apart.then(|| format!("--time {upper} --entry {lower} if observation began at {lower}"));
            between.into_iter().chain(late).reduce(|first, second| format!("{first}, {second}"))
        });
    if is_headed { [apart, together] } else { [together, apart] }
        .into_iter()
        .flatten()
        .reduce(|first, second| format!("{first}, {second}"))
}

/// The lifetime that the times and the flag of a row give together, unless they disagree.
#[inline]
fn with_state(lifetime: Lifetime, state: State) -> Option<Lifetime> {
    match (lifetime, state) {
        (Lifetime::Exact(time) | Lifetime::Right(time), State::Survivor) => Some(Lifetime::Right(time)),
        (Lifetime::Exact(time) | Lifetime::Left(time) | Lifetime::Right(time), State::FailedBefore) => {
            Some(Lifetime::Left(time))
        }
        (Lifetime::Exact(_) | Lifetime::Left(_) | Lifetime::Interval(..), State::Failure)
        | (Lifetime::Interval(..), State::FailedBetween)
        | (Lifetime::Interval(0.0, _), State::FailedBefore) => Some(lifetime),
        _ => None,
    }
}
