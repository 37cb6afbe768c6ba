//! Chooses the layout of a file of repairable systems, or asks.

use crate::columns::{Choice, Column};
use crate::dated::{self, Occasion};
use crate::ends::{self, Ages};
use crate::error::{Error, Result};
use crate::flag::is_flag_column;
use crate::named::Named;
use crate::names::{self, Role};
use crate::reader::Reader;
use crate::table::Table;
use crate::tallies;

#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    Rows,
    Wide,
    Log,
    Periods,
}

pub fn layout(reader: &Reader, table: &Table, choice: &Choice, named: &Named) -> Result<Layout> {
    if reader.wide {
        return Ok(Layout::Wide);
    }
    if reader.grouped {
        return Ok(Layout::Periods);
    }
    let has_only_dates = match &named.time {
        Some(time) => time.profile.is_dates,
        None => {
            {
                // Large ages under a header such as `failures` look like day numbers too.
                let is_dated = |column: &Column| column.is_dates() && dated::holds_dates(column, table);
                let has_origin = dated::find(&choice.free, table, &[Occasion::Installed]).is_some()
                    && dated::find(&choice.free, table, &[Occasion::Failed]).is_some();
                (has_origin || choice.free.iter().any(is_dated)) && !has_other_times(table, choice)
            }
        }
    };
    if reader.is_set_for_dates() || has_only_dates {
        return Ok(Layout::Log);
    }
    if named.event.is_none() && named.censored.is_none() && has_periods(table, choice, named) {
        return Ok(Layout::Periods);
    }
    // Systems may be called A, B, C or T, so one letter proves nothing.
    let has_long_name = choice.free.iter().any(|column| {
        column.name.len() > 1
            && column.role.is_some_and(|role| role != Role::RowNumber)
            && !column.profile.is_row_number
    });
    let systems: Vec<&Column> =
        choice.free.iter().filter(|column| column.could_be_times() && !column.name.is_empty()).collect();
    if reader.system_columns().next().is_some() || has_long_name || systems.len() < 2 {
        return Ok(Layout::Rows);
    }
    // The headers of systems are alike: all speak of time, or none does.
    let timed = systems.iter().find(|column| names::speaks_of_time(&column.name));
    match timed
        .zip(systems.iter().find(|column| !names::speaks_of_time(&column.name) && column.profile.is_counts))
    {
        Some((time, other)) => Err(Error::unclear(
            format!(
                "column {other} may count the failures by the times in column {time}, or be a system of its own"
            ),
            format!(
                "head it `cumulative failures` if it is a running total, pass --grouped --count {0} if it counts each period, \
                 --wide if it is a system, or --ignore {0}",
                other.argument()
            ),
        )),
        None => Ok(Layout::Wide),
    }
}

/// Whether a column beside the dates has been taken for the times so far: one that is headed so, or
/// the only one that has numbers which rise.
fn has_other_times(table: &Table, choice: &Choice) -> bool {
    let rises = |column: &Column| {
        let is_other = names::speaks_of_conditions(&column.name)
            || dated::holds_dates(column, table)
            || column.role.is_some();
        column.could_be_times() && !is_other && table.values(column).into_iter().flatten().is_sorted()
    };
    let mut others = choice.clone();
    others.free.retain(|column| !names::speaks_of_repairs(&column.name));
    dated::has_ages(&others, table) || others.free.iter().any(rises)
}

/// Whether failures are counted between starts and ends, or by a running total.
fn has_periods(table: &Table, choice: &Choice, named: &Named) -> bool {
    let by_role =
        || choice.free.iter().find(|column| column.is(Role::Count) || tallies::is_bare_total(column));
    let Some(counts) = named.count.as_ref().or(tallies::failures(&choice.free)).or_else(by_role) else {
        return false;
    };
    let has_ends = named.time.is_none()
        && (ends::headed(&choice.free, table).is_some()
            || matches!(Ages::find(choice, table, &[Some(counts)]), Some(Ages::Spans(_))))
        && !choice
            .free
            .iter()
            .any(|column| column.is(Role::Time) || is_flag_column(column) && column.index != counts.index);
    let system = named.system.as_ref().or(choice.free.iter().find(|column| column.is(Role::System)));
    let total = choice.free.iter().find(|column| {
        column.profile.is_counts
            && !names::speaks_of_time(&column.name)
            && tallies::is_running_total(column, table, system)
    });
    // A total that rises by one in each row only numbers the failures, whose times are then exact.
    let counts_several =
        |total: &Column| tallies::steps(total, table, system).iter().any(|&(step, _)| step != 1.0);
    let has_flags = choice.free.iter().any(|column| is_flag_column(column) && column.index != counts.index);
    has_ends && !(counts.is(Role::Event) && counts.profile.is_flag)
        || !has_flags && named.count.is_none() && total.is_some_and(counts_several)
}
