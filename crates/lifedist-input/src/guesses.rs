//! Warns where a column that was taken unasked may mean something else.

use crate::columns::Column;
use crate::dated;
use crate::names::{self, Folded};
use crate::table::Table;
use crate::unused::ALL_FAILED;

/// A column `N` whose values pass this may count cycles, and not units.
const MANY_CYCLES: f64 = 1000.0;
/// Lots on test have at least this many units, and the smallest has at least this share of the largest.
const LOT: (f64, f64) = (5.0, 0.7);
/// This many times as many units at the last time as at any other show the end of a test.
const PILED_UP: usize = 3;

/// The column of times is headed as a stress, a repair or by a vague word, and one of the `others` may hold the lives.
pub fn of_times<'a>(
    time: &Column,
    others: impl Iterator<Item = &'a Column> + Clone,
    table: &Table,
    for_systems: bool,
) -> Option<String> {
    let is_no_life = names::speaks_of_repairs(&time.name)
        || time.name.contains('°')
        || names::speaks_of_conditions(&time.name) && !names::speaks_of_time(&time.name);
    let is_vague = Folded::new(names::stem(&time.name)).is_in("t value duration");
    let is_usage = |column: &&Column| {
        column.could_be_times()
            && names::has_word(&column.name, "hours hrs cycles mileage miles km odometer")
            && !names::speaks_of_repairs(&column.name)
            && !names::has_word(&column.name, "per")
    };
    let is_cycles = |column: &&Column| {
        names::has_word(&column.name, "n nf")
            && table.values(column).into_iter().flatten().any(|value| value > MANY_CYCLES)
    };
    let rival = others.clone().find(is_usage).or(others.clone().find(is_cycles).filter(|_| is_no_life));
    let dates =
        Vec::from_iter(others.filter(|column| column.is_dates() && dated::holds_dates(column, table)));
    let remedy = match (rival, &dates[..]) {
        (Some(rival), _) if is_no_life || is_vague => {
            format!("pass --time {} if column {rival} does", rival.argument())
        }
        (_, [_, ..]) if for_systems && (is_no_life || names::mentions(&time.name, "duration")) => {
            format!("pass --ignore {} to take the ages from the dates", time.argument())
        }
        (_, [first, second, ..]) if is_no_life => format!(
            "pass --installed {} --failed-on {} if they run from the one date to the other",
            first.argument(),
            second.argument()
        ),
        _ => return None,
    };
    Some(format!(
        "the times come from column {time}, which may not hold the ages; {remedy}, or --time {} to keep it",
        time.argument()
    ))
}

/// Lots of one size with 0 or 1 failure each look like units with a flag and a count.
pub fn of_lots(flag: &Column, count: &Column, table: &Table) -> Option<String> {
    let counts = Vec::from_iter(table.values(count).into_iter().flatten());
    let (least, most) = (counts.iter().copied().reduce(f64::min)?, counts.iter().copied().reduce(f64::max)?);
    let are_lots = counts.len() > 1 && least >= LOT.0.max(LOT.1 * most);
    let may_count = flag.profile.is_counts && names::speaks_of_failures(&flag.name);
    (are_lots && may_count).then(|| {
        format!(
            "a 1 in column {flag} is taken to mean that all the units in column {count} failed; if it counts the failures among them, \
             pass --layout inspections for separate lots or --layout life-table for one lot, or else --event {}",
            flag.argument()
        )
    })
}

/// In a file that marks no survivor, many units share the last time and hardly any other.
pub fn of_last_time(time: &Column, table: &Table) -> Option<String> {
    let mut times = Vec::from_iter(table.values(time).into_iter().flatten());
    times.sort_by(f64::total_cmp);
    let mut ties = times.chunk_by(|a, b| a == b);
    let (last, others) = (ties.next_back()?, Vec::from_iter(ties.map(<[f64]>::len)));
    (others.len() >= PILED_UP && last.len() >= PILED_UP * others.into_iter().max()?).then(|| {
        format!(
            "{ALL_FAILED}, but many end at {0}, as if a test was stopped then; if they had not failed, write {0}+",
            last[0]
        )
    })
}
