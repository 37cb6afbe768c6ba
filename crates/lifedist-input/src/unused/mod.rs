//! Accounts for the columns that a layout leaves unused.
//!
//! One that may change the meaning of the times is an error or a warning, never only a note. It is
//! an error where its header or its values leave little doubt. Each remedy starts with the reading
//! that keeps every unit and its censoring, and ends with `--ignore`.

mod ages;
mod counts;
mod states;

use crate::columns::{self, Choice, Column};
use crate::dated;
use crate::error::{Error, Result};
use crate::names::{self, Role};
use crate::remarks::Remarks;
use crate::table::Table;

/// How a remark begins that a reading withdraws if it finds survivors later.
pub const ALL_FAILED: &str = "every row is taken as a failure";
const FEW_COLUMNS: usize = 4;

/// What a layout has found, and so no other column can be.
#[derive(Clone, Copy, Default)]
pub struct Uses<'a> {
    pub flag: bool,
    pub count: bool,
    pub entry: bool,
    /// The columns of the least and the greatest time of each row, in a layout with a row for each unit or failure.
    pub times: Option<(&'a Column, &'a Column)>,
    /// The user named those columns, and so has looked at the others.
    pub are_times_named: bool,
    pub for_systems: bool,
}

impl Uses<'_> {
    /// A table of counts, whose columns tell failures from survivors.
    pub const COUNTS: Self = Self {
        flag: true,
        count: true,
        entry: false,
        times: None,
        are_times_named: false,
        for_systems: false,
    };
}

/// What an unused column may hold, and the flags that would use it.
struct Doubt {
    what: String,
    remedy: String,
    is_error: bool,
}

fn doubt(what: impl Into<String>, remedy: impl Into<String>, is_error: bool) -> Option<Doubt> {
    Some(Doubt { what: what.into(), remedy: remedy.into(), is_error })
}

struct Audit<'a> {
    uses: Uses<'a>,
    table: &'a Table<'a>,
    left: &'a [Column],
}

/// Refuses a left-over column that would change the result, and tells of the others.
pub fn account(choice: Choice, table: &Table, uses: Uses) -> Result<Remarks> {
    let is_shown =
        |column: &Column| !column.name.is_empty() || column.profile.filled > 0 || column.profile.is_flag;
    let left: Vec<_> = choice.free.into_iter().filter(is_shown).collect();
    let (audit, mut remarks) = (Audit { uses, table, left: &left }, Remarks::default());
    if !left.is_empty() {
        let noun = if left.len() == 1 { "column" } else { "columns" };
        remarks.notes.push(format!("ignored {noun} {}", columns::list(&left)));
    }
    let mut raise = |columns: &[&Column], Doubt { what, remedy, is_error }: Doubt| {
        let names = Vec::from_iter(columns.iter().map(|column| column.argument())).join(",");
        let (subject, is, it) = match columns {
            [only] => (format!("column {only}"), "is", "it"),
            _ => (
                format!(
                    "columns {}",
                    Vec::from_iter(columns.iter().map(|column| column.to_string())).join(" and ")
                ),
                "are",
                "them",
            ),
        };
        let remedy = format!("{remedy}, or --ignore {names} to leave {it} out");
        if is_error {
            return Err(Error::unclear(format!("{subject} may hold {what}"), remedy));
        }
        remarks.warnings.push(format!("{subject} {is} not used, but may hold {what}; {remedy}"));
        Ok(())
    };
    let pair = audit.dates().or_else(|| audit.intervals());
    let paired = pair.as_ref().map_or([usize::MAX; 2], |(pair, _)| pair.map(|column| column.index));
    pair.map(|(pair, doubt)| raise(&pair, doubt)).transpose()?;

    let mut notes = Vec::new();
    for column in &left {
        let is_paired = paired.contains(&column.index);
        match audit.column(column) {
            Some(doubt) if doubt.is_error || !is_paired => raise(&[column], doubt)?,
            _ if !is_paired && notes.len() < 3 => notes.extend(audit.note(column)),
            _ => {}
        }
    }
    remarks.notes.extend(notes);
    Ok(remarks)
}

impl Audit<'_> {
    fn column(&self, column: &Column) -> Option<Doubt> {
        if column.is_dates() || !column.profile.is_numeric && dated::holds_dates(column, self.table) {
            return self.dates_of_failure(column);
        }
        if column.profile.has_mixed_units {
            return doubt("units that differ between rows", "pass a file with all times in one unit", true);
        }
        if column.profile.is_row_number
            && !matches!(column.role, Some(Role::Lower | Role::Upper | Role::Entry))
            || column.is(Role::RowNumber)
        {
            return None;
        }
        if column.is(Role::System) {
            return self.systems(column);
        }
        self.survivors(column)
            .or_else(|| self.units(column))
            .or_else(|| self.meter_readings(column))
            .or_else(|| self.headed_ages(column))
            .or_else(|| self.kinds(column))
            .or_else(|| self.states(column))
            .or_else(|| self.remarks_on_survivors(column))
            .or_else(|| self.counts(column))
            .or_else(|| self.ordered_ages(column))
            .or_else(|| self.second_list(column))
    }

    fn note(&self, column: &Column) -> Option<String> {
        let (profile, name) = (&column.profile, column.argument());
        if profile.is_row_number || column.is_dates() || column.is(Role::RowNumber) {
            return None;
        }
        if column.is(Role::System) {
            let is_doubtful =
                self.uses.times.is_some() && !self.uses.for_systems && profile.distinct < profile.filled;
            return is_doubtful.then(|| format!("each row is taken as one lifetime; if they are successive failures of each {name}, use `lifedist process`"));
        }
        if !self.uses.flag && !self.uses.for_systems && !profile.is_numeric && profile.distinct == 2 {
            return Some(format!(
                "{ALL_FAILED}; if column {column} tells failures from survivors, pass --event {name} with --failure-code"
            ));
        }
        let could_be_codes = !self.uses.flag && profile.has_other_coding && profile.distinct == 2;
        let codes = if could_be_codes { ", and if states, --event with --failure-code" } else { "" };
        // Among many columns, whole numbers are far more often covariates.
        (!self.uses.count
            && (self.left.len() <= FEW_COLUMNS || could_be_codes)
            && !self.table.has_covariates
            && profile.is_counts
            && !profile.is_flag
            && !names::speaks_of_time(&column.name))
        .then(|| {
            format!("column {column} holds whole numbers; if they are counts, pass --count {name}{codes}")
        })
    }
}
