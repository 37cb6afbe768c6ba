//! Finds the columns of a table of counts: failures, survivors, and the units that they come from.

use std::collections::HashMap;

use crate::columns::Column;
use crate::names::{self, Role};
use crate::record::Record;
use crate::table::Table;

/// Whether the column holds whole numbers of units, or nothing.
fn is_tally(column: &Column) -> bool {
    let is_other = names::mentions(
        &column.name,
        "rate ratio prob percent pct fraction mode code type cause time date effective",
    ) || names::has_word(&column.name, "id age hours")
        || column.name.contains('%')
        || column.is(Role::Time);
    (column.profile.is_counts || column.profile.filled == 0) && !column.profile.has_marks && !is_other
}

/// The column that counts failures. One that adds them up is taken only for want of another.
pub fn failures(free: &[Column]) -> Option<&Column> {
    let is_named = |column: &&Column| {
        is_tally(column)
            && column.profile.filled > 0
            && names::speaks_of_failures(&column.name)
            && !is_numbering(column)
    };
    free.iter()
        .filter(is_named)
        .min_by_key(|column| (is_headed_total(column), column.name.len() == 1, column.profile.is_row_number))
}

/// As `failure no.`, which runs 1, 2, 3.
pub fn is_numbering(column: &Column) -> bool {
    column.profile.is_row_number && names::has_word(&column.name, "failure defaillance panne")
}

/// The column that counts the units which were withdrawn, or which are left.
pub fn survivors(free: &[Column]) -> Option<&Column> {
    let is_named = |column: &&Column| {
        is_tally(column) && names::speaks_of_survivors(&column.name) && !is_at_risk(column)
    };
    free.iter().filter(is_named).min_by_key(|column| (is_headed_total(column), is_headed_remaining(column)))
}

pub fn is_at_risk(column: &Column) -> bool {
    is_tally(column)
        && names::mentions(
            &column.name,
            "atrisk nrisk entering ontest inserviceatstart unitsatstart arisque entrants",
        )
}

pub fn is_inspected(column: &Column) -> bool {
    is_tally(column)
        && names::mentions(&column.name, "inspected inspecte examin tested checked sampled trials controle")
        && !names::mentions(&column.name, "last")
}

/// Whether the column counts the units that an inspection found sound.
pub fn is_passed(column: &Column) -> bool {
    is_tally(column)
        && !column.profile.is_flag
        && names::has_word(&column.name, "passed pass passes ok good sound intact")
}

/// Whether the column counts units, without saying which.
pub fn is_units(column: &Column) -> bool {
    let is_named = column.is(Role::Count)
        || names::hints_at_count(&column.name)
        || names::has_word(&column.name, "total size");
    is_tally(column)
        && is_named
        && !names::speaks_of_failures(&column.name)
        && !names::speaks_of_survivors(&column.name)
}

pub fn is_headed_remaining(column: &Column) -> bool {
    names::mentions(&column.name, "surviv remain alive still running restant")
}

/// Whether the column is headed as a running total, without saying of what.
pub fn is_bare_total(column: &Column) -> bool {
    column.profile.is_counts
        && names::is_plainly(&column.name, "total running cum cumul cumulative")
        && is_headed_total(column)
        && !names::speaks_of_time(&column.name)
}

fn is_headed_total(column: &Column) -> bool {
    let is_of_units = names::speaks_of_failures(&column.name)
        || names::speaks_of_survivors(&column.name)
        || names::is_plainly(&column.name, "total running cum cumul cumulative");
    is_of_units && (names::speaks_of_accumulation(&column.name) || names::mentions(&column.name, "total"))
}

/// Whether the column is a running total. `total` may also mean that of all modes, so its values
/// must then never fall, within each name in the column `by`.
pub fn is_running_total(column: &Column, table: &Table, by: Option<&Column>) -> bool {
    let rises = || {
        let steps = steps(column, table, by);
        steps.iter().all(|&(step, _)| step >= 0.0)
            && steps.iter().any(|&(step, is_first)| step > 0.0 && !is_first)
    };
    is_headed_total(column) && (names::speaks_of_accumulation(&column.name) || rises())
}

/// Whether the column rises so steadily that it may be a running total, whatever its header.
pub fn only_rises(column: &Column, table: &Table, by: Option<&Column>) -> bool {
    let steps = steps(column, table, by);
    steps.iter().all(|&(step, _)| step >= 0.0)
        && steps.iter().filter(|&&(step, is_first)| step > 0.0 && !is_first).count() > 1
}

/// The rise of the column in each row, within each name in the column `by`, and whether it is that name's first row.
pub fn steps(column: &Column, table: &Table, by: Option<&Column>) -> Vec<(f64, bool)> {
    let mut latest = HashMap::new();
    let step = |(row, value): (&Record, Option<f64>)| {
        let earlier = latest.insert(by.map_or("", |by| row.cell(by.index).text).to_owned(), value?);
        Some((value? - earlier.unwrap_or(0.0), earlier.is_none()))
    };
    table.head.iter().zip(table.values(column)).filter_map(step).collect()
}

/// For each row but the last, how many more units left `entering` than `failures` explains.
pub fn other_losses(entering: &[Option<f64>], failures: &[Option<f64>]) -> Vec<f64> {
    let loss = |(pair, failures): (&[Option<f64>], &Option<f64>)| {
        Some(pair[0]? - failures.unwrap_or(0.0) - pair[1]?)
    };
    entering.windows(2).zip(failures).filter_map(loss).collect()
}
