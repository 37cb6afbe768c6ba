//! Unused columns that may tell failures from survivors.

use std::collections::HashSet;

use super::{Audit, Doubt, doubt};
use crate::code::speaks_of_survival;
use crate::columns::Column;
use crate::dated::{self, Occasion};
use crate::names;

impl Audit<'_> {
    /// Where only some rows have a date of failure, the others are survivors.
    pub(super) fn dates_of_failure(&self, column: &Column) -> Option<Doubt> {
        let is_partial = column.profile.filled > 0 && !column.profile.is_complete;
        let remedy =
            format!("pass --event {} to take the rows without a date as survivors", column.argument());
        let is_doubtful = !self.uses.flag && is_partial && dated::marks(column, self.table, Occasion::Failed);
        doubt("a date for each failure, and nothing for survivors", remedy, true)
            .filter(|_| is_doubtful && !self.uses.for_systems)
    }

    /// The counts or the ages of survivors, in a column of their own.
    pub(super) fn survivors(&self, column: &Column) -> Option<Doubt> {
        let profile = &column.profile;
        let is_codes = profile.is_flag || profile.has_other_coding && profile.distinct <= 2;
        if self.uses.times.is_none() || self.uses.for_systems || !profile.is_numeric || is_codes {
            return None;
        }
        let is_sure = !self.uses.flag && names::hints_at_flag(&column.name);
        let remedy = match self.uses.count {
            true => "pass --layout life-table, without --count, if it counts them beside the failures",
            false => {
                "pass --layout two-columns if it holds their ages; if it counts them, put a column `failures` beside it"
            }
        };
        let is_named = column.name.len() > 1
            && names::speaks_of_survivors(&column.name)
            && !names::speaks_of_truncation(&column.name);
        // A time of censoring beside a flag only says how long a failed unit would have been watched.
        doubt("survivors", remedy, is_sure)
            .filter(|_| is_named && !(self.uses.flag && names::speaks_of_time(&column.name)))
    }

    /// Kinds of censoring: by their words, or because they sort the rows whose two ends are equal.
    pub(super) fn kinds(&self, column: &Column) -> Option<Doubt> {
        let (profile, name) = (&column.profile, column.argument());
        let (first, last) = self.uses.times.filter(|_| !self.uses.for_systems)?;
        let is_headed =
            names::hints_at_flag(&column.name) || names::has_word(&column.name, "type kind state category");
        let is_side = names::mentions(&column.name, "side position locat wheel hand eye cote")
            || self.uses.flag && !is_headed && !profile.names_censoring;
        if profile.has_kinds && !is_side && !names::speaks_of_truncation(&column.name) {
            let remedy =
                format!("pass --event {name} if Left is a failure before the time and Right a survivor");
            let is_error = !self.uses.flag && (profile.names_censoring || names::hints_at_flag(&column.name));
            return doubt("kinds of censoring", remedy, is_error);
        }
        let (mut of_points, mut of_others) = (HashSet::new(), HashSet::new());
        for row in &self.table.head {
            let is_point = row.cell(first.index).text == row.cell(last.index).text;
            if is_point { &mut of_points } else { &mut of_others }.insert(row.cell(column.index).text);
        }
        let is_sorting = of_points.len() > 1
            && of_others.len() == 1
            && of_points.is_disjoint(&of_others)
            && profile.distinct < 5;
        let remedy = format!("write its values as exact, left, right or interval, and pass --event {name}");
        doubt("kinds of censoring", remedy, false)
            .filter(|_| is_sorting && !self.uses.flag && !profile.is_flag)
    }

    /// What tells failures from survivors, where nothing else does.
    pub(super) fn states(&self, column: &Column) -> Option<Doubt> {
        let (profile, name) = (&column.profile, column.argument());
        if self.uses.flag {
            return None;
        }
        let is_hinted = profile.spells_out_state || profile.filled > 0 && names::hints_at_flag(&column.name);
        if is_hinted && profile.is_numeric && !profile.is_flag && profile.distinct > 2 {
            let remedy = match (profile.is_counts, self.uses.for_systems) {
                (true, true) => self.counted_failures(column),
                (true, false) => format!(
                    "pass --layout life-table if it counts failures, --event {name} with --failure-code if it holds codes"
                ),
                _ => format!("pass --time {name} if it holds the times"),
            };
            return doubt("the failures", remedy, true);
        }
        if profile.is_flag || is_hinted {
            let remedy = match profile.has_number || profile.is_flag && profile.is_complete {
                true if self.uses.count
                    && !self.uses.for_systems
                    && names::speaks_of_failures(&column.name) =>
                {
                    format!(
                        "pass --event {name} if 1 means that all the units of its row failed, --layout inspections if it counts the failures among them"
                    )
                }
                true => {
                    format!("pass --event {name} if 1 is a failure, --censored {name} if 1 is a survivor")
                }
                false => format!("pass --event {name} with the values of a failure in --failure-code"),
            };
            return doubt("censoring flags", remedy, true);
        }
        let is_named = names::has_word(
            &column.name,
            "mode cause reason condition result disposition motif raison resultat ausfall fallo falla falha guasto",
        );
        let remedy = format!("pass --event {name} with the values of a failure in --failure-code");
        // A cause that is given for only some rows leaves the others as survivors.
        let what = if profile.is_complete {
            "what tells failures from survivors"
        } else {
            "the causes of the failures, and nothing for survivors"
        };
        doubt(what, remedy, !profile.is_complete).filter(|_| {
            profile.filled > 0 && !profile.is_numeric && (is_named || profile.speaks_of_condition)
        })
    }

    /// Remarks on some units, where nothing else marks a survivor.
    pub(super) fn remarks_on_survivors(&self, column: &Column) -> Option<Doubt> {
        let (time, _) = self.uses.times.filter(|(first, last)| first.index == last.index)?;
        let is_unmarked = !self.uses.flag && !self.uses.for_systems && !time.profile.has_marks;
        let mut cells = self.table.head.iter().map(|row| row.cell(column.index).text);
        let remedy = "add a column `event` with 1 for a failure and 0 for a survivor";
        doubt("remarks that some units did not fail", remedy, false)
            .filter(|_| is_unmarked && cells.any(speaks_of_survival))
    }
}
