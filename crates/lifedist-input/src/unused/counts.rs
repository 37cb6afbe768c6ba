//! Unused columns that may count units or failures.

use super::{Audit, Doubt, doubt};
use crate::columns::Column;
use crate::{names, tallies};

impl Audit<'_> {
    /// The units from which the failures of each row come.
    pub(super) fn units(&self, column: &Column) -> Option<Doubt> {
        let layout = if tallies::is_inspected(column) { "inspections" } else { "life-table" };
        let remedy = format!(
            "pass --layout {layout}, with --event for the column that counts the failures, and no --count"
        );
        let is_headed = tallies::is_inspected(column) || tallies::is_at_risk(column);
        let is_doubtful = is_headed
            && column.profile.is_counts
            && !column.profile.is_flag
            && self.uses.times.is_some()
            && !self.uses.for_systems;
        doubt("the number of units at each time", remedy, self.uses.count && !self.uses.flag)
            .filter(|_| is_doubtful)
    }

    pub(super) fn counts(&self, column: &Column) -> Option<Doubt> {
        let name = column.argument();
        if self.uses.count || !column.profile.is_counts || column.profile.is_flag {
            return None;
        }

        let is_sure = column.name.is_empty() || names::hints_at_count(&column.name);
        let remedy = match self.uses.for_systems {
            true => self.counted_failures(column),
            false => format!("pass --count {name}"),
        };
        // A column without a header may as well be an end of intervals.
        let remedy = match self.ordered_ages(column).filter(|_| column.name.is_empty()) {
            Some(ages) => format!("{}, --count {name} if it holds counts", ages.remedy),
            None => remedy,
        };
        doubt("counts", remedy, is_sure)
            .filter(|_| is_sure || column.name.len() > 1 && names::speaks_of_failures(&column.name))
    }

    pub(super) fn counted_failures(&self, column: &Column) -> String {
        let name = column.argument();
        let total = if tallies::only_rises(column, self.table, None) {
            "head it `cumulative failures` if it is a running total, "
        } else {
            ""
        };
        format!(
            "{total}pass --grouped --count {name} if each count is for the period that ends at its time, --count {name} if they fell at that time"
        )
    }
}
