//! A count of failures for each period of a system's age.

use super::fleet::{Fleet, choose_system, in_system, system_of};
use crate::by_name::ByName;
use crate::columns::{Choice, Column};
use crate::ends::Ages;
use crate::error::{Error, Result, within};
use crate::limits;
use crate::named::Named;
use crate::names::{self, Role};
use crate::reader::Reader;
use crate::record::Record;
use crate::remarks::Remarks;
use crate::table::Table;
use crate::tallies;
use crate::unused::{self, Uses};

struct Columns {
    system: Option<Column>,
    ages: Ages,
    counts: Column,
    is_running_total: bool,
}

/// The periods of one system so far.
#[derive(Default)]
struct Counted {
    /// Each with its row.
    periods: Vec<((f64, f64, u64), usize)>,
    /// The end of the last row, and the running total then.
    end: f64,
    total: u64,
}

pub fn read(reader: &Reader, table: &mut Table, choice: Choice, named: Named) -> Result<Fleet> {
    if reader.end.is_some()
        || reader.is_set_for_dates()
        || named.event.is_some()
        || named.censored.is_some()
        || !reader.failure_code.is_empty()
    {
        return Err(Error::Settings(
            "counts for periods take ages alone, with no --end, --event, --censored or dates; a last period with a count of 0 prolongs observation".into(),
        ));
    }
    let (columns, mut remarks) = Columns::choose(reader, table, choice, named)?;
    let (mut systems, mut record, mut failures) = (ByName::new(), Record::default(), 0);
    while table.next(&mut record)? {
        table.check_shape(&record)?;
        let name = system_of(&record, columns.system.as_ref())?;
        let counted = systems.entry(name, Counted::default)?;
        if reader.selects(name) {
            failures +=
                columns.read(reader, table, &record, counted).map_err(|error| in_system(name, error))?;
            within(failures, limits::ROWS as u64, "failures")?;
        }
    }
    let finish =
        |(name, counted): (String, Counted)| counted.finish(&name).map_err(|error| in_system(&name, error));
    let histories: Vec<_> =
        reader.selected(systems, &mut remarks)?.into_iter().map(finish).collect::<Result<_>>()?;
    let pause = histories
        .iter()
        .find_map(|history| history.observed_spans().zip(history.observed_spans().skip(1)).next());
    remarks.warnings.extend(pause.map(|((_, from), (to, _))| {
        format!("no period covers the ages from {from} to {to}, which were taken as not observed; if they were, make the periods meet")
    }));
    Ok((histories, remarks.and(table.remarks())))
}

impl Columns {
    fn choose(
        reader: &Reader,
        table: &mut Table,
        mut choice: Choice,
        named: Named,
    ) -> Result<(Self, Remarks)> {
        let counts = named
            .count
            .or_else(|| choice.take_found(tallies::failures))
            .or_else(|| choice.take_first(|column| column.is(Role::Count) || tallies::is_bare_total(column)));
        let ages = match (named.start, named.time) {
            (Some(start), Some(end)) => Some(Ages::Ends(start, end)),
            (start, time) => {
                match (start, time.map(Ages::Points).or_else(|| Ages::find(&choice, table, &[]))) {
                    (Some(start), Some(Ages::Points(end))) => Some(Ages::Ends(start, end)),
                    (None, Some(Ages::Points(end))) => Some(
                        match choice.take_first(|column| column.is(Role::Lower) && column.profile.is_numeric)
                        {
                            Some(start) => Ages::Ends(start, end),
                            None => Ages::Points(end),
                        },
                    ),
                    (start, ages) => ages.filter(|_| start.is_none()),
                }
            }
        };
        ages.iter()
            .flat_map(Ages::columns)
            .for_each(|taken| choice.free.retain(|column| column.index != taken.index));
        let counts =
            counts.or_else(|| choice.take_found(|free| if let [only] = free { Some(only) } else { None }));
        let (Some(ages), Some(counts)) = (ages, counts) else {
            return Err(Error::unclear(
                "counts for periods need a column of the ages at which the periods end, and one of counts",
                "name them with --time and --count, and any starts with --start",
            ));
        };
        choice.free.retain(|column| {
            !tallies::is_running_total(column, table, None) || !names::speaks_of_failures(&column.name)
        });
        let system = choose_system(&mut choice, named.system)?;
        let is_running_total = tallies::is_running_total(&counts, table, system.as_ref());
        table.expect_numbers(ages.columns().chain([&counts]));
        let periods = match &ages {
            Ages::Points(column) if reader.gaps => format!("the lengths of periods from column {column}"),
            Ages::Points(column) => format!("the ends of periods from column {column}"),
            _ if reader.gaps => {
                return Err(Error::Settings("--gaps does not apply to periods with starts and ends".into()));
            }
            ages => ages.describe(),
        };
        let kind = if is_running_total { "a running total of failures" } else { "the failures in each" };
        let mut used = format!("read {periods}, and {kind} from column {counts}");
        used.extend(system.iter().map(|column| format!(", systems from column {column}")));
        let mut remarks = Remarks::of_notes(vec![used]);
        if !is_running_total && table.head.len() > 3 && tallies::only_rises(&counts, table, system.as_ref()) {
            remarks.warnings.push(format!("the counts in column {counts} never fall, and were read as those of each period; if they are a running total, head it `cumulative failures`"));
        }
        if let Some(other) = choice.free.iter().find(|column| {
            column.profile.is_counts
                && (names::speaks_of_survivors(&column.name)
                    || tallies::is_at_risk(column)
                    || tallies::is_inspected(column))
        }) {
            remarks.warnings.push(format!("column {other} is not used, but may count units that are not repaired; if it does, use `lifedist fit`"));
        }
        let remarks =
            remarks.and(unused::account(choice, table, Uses { for_systems: true, ..Uses::COUNTS })?);
        Ok((Self { system, ages, counts, is_running_total }, remarks))
    }

    /// Adds the period of a row, and returns its count.
    fn read(
        &self,
        reader: &Reader,
        table: &mut Table,
        record: &Record,
        counted: &mut Counted,
    ) -> Result<u64> {
        let refuse = |problem: String| Err(Error::row(record.number, problem));
        let (Some((start, end)), Some(count)) =
            (self.ages.read(table, record)?, table.count(record, Some(&self.counts))?)
        else {
            return refuse(
                "has a missing value; for a period that was not observed, give starts and ends, and no row"
                    .into(),
            );
        };
        let (from, to) = (start.unwrap_or(counted.end), if reader.gaps { counted.end + end } else { end });
        if start.is_none() && (from, to, count) == (0.0, 0.0, 0) {
            return Ok(0);
        }
        if !(from >= 0.0 && to > from && to.is_finite()) {
            let remedy = if start.is_none() {
                "; sort the rows by time, or pass --gaps if these are the lengths of the periods"
            } else {
                ""
            };
            return refuse(format!(
                "has a period from {from} to {to}, but it must end after its start, which is 0 or later{remedy}"
            ));
        }
        let earlier = if self.is_running_total { std::mem::replace(&mut counted.total, count) } else { 0 };
        let Some(count) = count.checked_sub(earlier) else {
            return Err(self
                .counts
                .refuse(record, format!("is a running total, but is below the {earlier} before it")));
        };
        counted.periods.push(((from, to, count), record.number));
        counted.end = to;
        Ok(count)
    }
}

impl Counted {
    fn finish(mut self, name: &str) -> Result<lifedist_process::History> {
        self.periods.sort_by(|a, b| a.0.0.total_cmp(&b.0.0));
        if let Some([(_, first), (_, second)]) =
            self.periods.windows(2).find(|pair| pair[1].0.0 < pair[0].0.1)
        {
            let remedy = "if they are of different systems, name their column with --system-column";
            return Err(Error::row(
                *second,
                format!("has a period that overlaps that of row {first}; {remedy}"),
            ));
        }
        if self.periods.is_empty() {
            return Err(Error::NoData(" past the age 0".into()));
        }
        Ok(lifedist_process::History::builder()
            .with_name(name)
            .build_grouped(self.periods.into_iter().map(|(period, _)| period))?)
    }
}
