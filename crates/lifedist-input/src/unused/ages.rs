//! Unused columns that may hold ages or dates, or show that the times are not those of single units.

use std::collections::HashMap;

use super::{Audit, Doubt, Uses, doubt};
use crate::columns::Column;
use crate::dated::{self, Occasion};
use crate::ends::{self, is_ordered, overlap};
use crate::names::{self, Role};

/// A column is of the size of the times if it is above this share of them on average, or below this multiple in some row.
const NEAR_BELOW: f64 = 0.15;
const NEAR_ABOVE: f64 = 1.5;

impl<'a> Audit<'a> {
    /// Dates of installation and of failure, beside a column of times that may be something else.
    pub(super) fn dates(&self) -> Option<([&'a Column; 2], Doubt)> {
        let (time, _) = self.uses.times.filter(|_| !self.uses.for_systems && !self.uses.are_times_named)?;
        let installed = dated::find(self.left, self.table, &[Occasion::Installed])?;
        let ended =
            dated::find(self.left, self.table, &[Occasion::Failed, Occasion::Ended, Occasion::Removed])?;
        if time.is(Role::Time) || names::is_unit(&time.name) || !ended.profile.is_complete && !self.uses.flag
        {
            return None;
        }
        let remedy = format!(
            "pass --installed {} --failed-on {} if column {time} does not hold the ages",
            installed.argument(),
            ended.argument()
        );
        Some(([installed, ended], doubt("the dates from which the ages follow", remedy, false)?))
    }

    /// The two ends of intervals, beside a column of times that is then something else.
    pub(super) fn intervals(&self) -> Option<([&'a Column; 2], Doubt)> {
        let (time, last) = self.uses.times.filter(|_| !self.uses.for_systems)?;
        let headed = ends::headed(self.left, self.table);
        let (lower, upper) =
            headed.or_else(|| ends::ordered(self.left, self.table)).filter(|_| time.index == last.index)?;
        let [times, lows, highs] = [time, lower, upper].map(|column| self.table.values(column));
        let is_entry = is_ordered(&times, &lows) && !self.uses.entry;
        let is_open = upper.profile.has_infinity || !upper.profile.is_complete && lower.profile.is_complete;
        let is_on_scale = overlap(&times, &lows) && overlap(&lows, &times) || is_entry;
        // A time with its flag is a whole lifetime, which leaves no part for two more columns.
        let is_whole = self.uses.flag && time.is(Role::Time) && !is_entry;
        let is_covariate = (self.table.has_covariates || is_whole) && !upper.profile.has_infinity;
        if headed.is_none() && (is_covariate || !is_open && !is_on_scale) {
            return None;
        }
        let mut remedy = format!("pass --lower {} --upper {}", lower.argument(), upper.argument());
        let name = time.argument();
        if is_entry {
            remedy += &format!(" --entry {name} if they do and column {time} holds the ages at entry");
        } else if is_ordered(&highs, &times) {
            remedy += &format!(
                " --truncation {name} if they do and units were seen only if they failed by the age in column {time}"
            );
        } else {
            remedy += &format!(" --ignore {name} if they do");
        }
        let has_roles = lower.is(Role::Lower) || upper.is(Role::Upper);
        let is_sure = !self.uses.are_times_named
            && (upper.profile.has_infinity || headed.is_some() && (is_open || time.name.len() == 1));
        // The usual headers have a refusal of their own, which allows for a start and an end of observation.
        Some((
            [lower, upper],
            doubt("the ends of intervals", remedy, is_sure).filter(|_| is_sure || !has_roles)?,
        ))
    }

    /// Names that repeat, each with times that rise, are those of repairable systems.
    pub(super) fn systems(&self, column: &Column) -> Option<Doubt> {
        let (time, _) = self.uses.times.filter(|_| !self.uses.for_systems)?;
        let (mut latest, mut rises) = (HashMap::new(), 0);
        let times = self.table.values(time);
        for (row, time) in self.table.head.iter().zip(&times) {
            match latest.insert(row.cell(column.index).text, time) {
                Some(earlier) if earlier > time => return None,
                earlier => rises += usize::from(earlier.is_some()),
            }
        }
        // In a file sorted by time, the times of every name rise.
        let is_telling = rises > 2 && (latest.len() == 1 || !times.is_sorted());
        let remedy = "use `lifedist process` if the rows are their successive failures";
        doubt("the names of repairable systems", remedy, false).filter(|_| is_telling)
    }

    /// Numbers of the size of the times, in a list of another length, belong to other units.
    pub(super) fn second_list(&self, column: &Column) -> Option<Doubt> {
        let (time, _) = self
            .uses
            .times
            .filter(|(first, last)| first.index == last.index && !self.uses.flag && !self.uses.for_systems)?;
        let [values, times] = [column, time].map(|column| self.table.values(column));
        let is_list = |values: &[Option<f64>]| values.is_sorted_by_key(Option::is_none);
        let is_other_list =
            is_list(&values) && is_list(&times) && column.profile.filled != time.profile.filled;
        let is_telling =
            column.could_be_times() && !names::speaks_of_conditions(&column.name) && overlap(&values, &times);
        doubt("the ages of survivors", "pass --layout two-columns if it does", false)
            .filter(|_| is_other_list && is_telling)
    }

    /// The meter of a machine when a part was fitted. The part was new then, so this is no entry age.
    pub(super) fn meter_readings(&self, column: &Column) -> Option<Doubt> {
        let is_headed = names::mentions(&column.name, "odo meter mileage compteur")
            && names::mentions(&column.name, "install fitted");
        let remedy = format!(
            "if the part was new then, pass --time with a column that holds the difference of the two readings; if it was that old, pass --entry {}",
            column.argument()
        );
        let is_open = self.uses.times.is_some() && !self.uses.entry && !self.uses.for_systems;
        doubt("the readings of a meter at installation", remedy, column.is(Role::Entry))
            .filter(|_| is_headed && is_open && column.profile.is_numeric)
    }

    /// Ages at which observation began or ended, by their header.
    pub(super) fn headed_ages(&self, column: &Column) -> Option<Doubt> {
        let is_truncation = names::speaks_of_truncation(&column.name);
        let has_role = matches!(column.role, Some(Role::Lower | Role::Upper | Role::Entry));
        let is_entry = names::mentions(&column.name, "install entry enter entree start delayed");
        if !column.profile.is_numeric || !(has_role || is_entry || is_truncation && !column.profile.is_flag) {
            return None;
        }
        let remedy = self.remedy_by_order(column);
        let is_error = has_role || is_truncation && remedy.is_some();
        let otherwise = match self.uses {
            Uses { for_systems: true, .. } => "pass --start for the starts (an end is a row with event 0)",
            Uses { times: None, .. } => "give each unit a row with columns time, event and entry",
            _ if is_truncation => {
                "put the ages of left truncation in a column `entry`, and those of right truncation in a column `truncation`"
            }
            _ => "pass --time with --entry for late entries, --lower with --upper for intervals",
        };
        doubt(
            "ages at which observation began or ended",
            remedy.unwrap_or(otherwise.into()),
            is_error || is_truncation && !self.uses.entry,
        )
    }

    /// Such ages under any header: they never cross the times, although they are of their size.
    pub(super) fn ordered_ages(&self, column: &Column) -> Option<Doubt> {
        let (first, last) = self.uses.times?;
        if !column.could_be_times() && !column.profile.has_infinity
            || names::speaks_of_conditions(&column.name)
            || names::speaks_of_repairs(&column.name)
        {
            return None;
        }
        let [values, lows, highs] = [column, first, last].map(|column| self.table.values(column));
        let ratios: Vec<f64> =
            values.iter().zip(&lows).filter_map(|(value, time)| Some((*value)? / (*time)?)).collect();
        // The same times in another unit say nothing new.
        if column.profile.distinct > 1 && ratios.windows(2).all(|pair| (pair[0] / pair[1] - 1.0).abs() < 0.02)
        {
            return None;
        }
        // A bare `age` or `month` is often a covariate.
        let is_timed = (column.is(Role::Time)
            || names::speaks_of_time(&column.name) && !column.is(Role::Measure)
            || names::mentions(&column.name, "seen since enrol observ"))
            && !names::mentions(&column.name, "log ln");
        let is_telling = if self.table.has_covariates && !is_timed && !column.profile.has_infinity {
            false
        } else if is_ordered(&values, &lows) {
            let late = || ratios.iter().filter(|&&ratio| ratio > 0.0);
            let is_near = late().sum::<f64>() > NEAR_BELOW * late().count() as f64;
            // No unit enters at the age at which it leaves, so a tie speaks against a column that nothing else points to.
            let is_chance = self.uses.flag && !self.uses.for_systems && ratios.contains(&1.0);
            !self.uses.entry && (is_timed || !is_chance && (is_near || overlap(&values, &lows)))
        } else {
            let is_near = ratios.iter().any(|&ratio| ratio < NEAR_ABOVE);
            // Under right truncation there is no survivor.
            let could_matter = !self.uses.for_systems
                && (!self.uses.flag || column.profile.has_infinity || !column.profile.is_complete);
            could_matter && (is_timed || column.profile.has_infinity || is_near || overlap(&highs, &values))
        };
        doubt(
            "ages at which observation began or ended",
            self.remedy_by_order(column).filter(|_| is_telling)?,
            false,
        )
    }

    /// The flags for a column of ages that lies on one side of the times in every row.
    fn remedy_by_order(&self, column: &Column) -> Option<String> {
        let (first, last) = self.uses.times?;
        let [values, lows, highs] = [column, first, last].map(|column| self.table.values(column));
        let (name, time, is_lone) = (column.argument(), first.argument(), first.index == last.index);
        let is_truncation = names::speaks_of_truncation(&column.name);
        let below = match (self.uses.for_systems, is_lone && !is_truncation) {
            (true, _) => format!("pass --start {name} if observation began then"),
            (_, true) if names::has_word(&column.name, "lower left l last previous") => {
                format!(
                    "pass --lower {name} --upper {time} if each failure lies between the two, --entry {name} if observation began then"
                )
            }
            (_, true) => format!(
                "pass --entry {name} if observation began then, --lower {name} --upper {time} if each failure lies between the two"
            ),
            _ => format!("pass --entry {name} if observation began then"),
        };
        let truncated = format!("--truncation {name} if units were seen only because they failed by then");
        let between = format!("--lower {time} --upper {name} if each failure lies between the two");
        let above = match is_lone && !is_truncation {
            true if column.profile.distinct == 1 && column.profile.is_complete => {
                format!("pass {truncated}, {between}")
            }
            true => format!("pass {between}, {truncated}"),
            false => format!("pass {truncated}"),
        };
        if is_ordered(&values, &highs) && (is_lone || is_ordered(&values, &lows) || is_truncation) {
            Some(below)
        } else {
            (!self.uses.for_systems && is_ordered(&highs, &values)).then_some(above)
        }
    }
}
