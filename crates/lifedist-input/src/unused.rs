//! Accounts for the columns that a layout leaves unused.
//!
//! One that may change the meaning of the times is an error or a warning, never only a note. It is
//! an error where its header or its values leave little doubt. Each remedy starts with the reading
//! that keeps every unit and its censoring, and ends with `--ignore`.

use std::collections::{HashMap, HashSet};

use crate::columns::{self, Choice, Column};
use crate::dated::{self, Occasion};
use crate::ends::{self, is_ordered, overlap};
use crate::error::{Error, Result};
use crate::names::{self, Role};
use crate::remarks::Remarks;
use crate::table::Table;
use crate::tallies;

/// A column is of the size of the times if it is above this share of them on average, or below this multiple in some row.
const NEAR_BELOW: f64 = 0.15;
const NEAR_ABOVE: f64 = 1.5;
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

impl<'a> Audit<'a> {
    /// Dates of installation and of failure, beside a column of times that may be something else.
    fn dates(&self) -> Option<([&'a Column; 2], Doubt)> {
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
    fn intervals(&self) -> Option<([&'a Column; 2], Doubt)> {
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
            .or_else(|| self.headed_ages(column))
            .or_else(|| self.kinds(column))
            .or_else(|| self.states(column))
            .or_else(|| self.counts(column))
            .or_else(|| self.ordered_ages(column))
            .or_else(|| self.second_list(column))
    }

    /// Where only some rows have a date of failure, the others are survivors.
    fn dates_of_failure(&self, column: &Column) -> Option<Doubt> {
        let is_partial = column.profile.filled > 0 && !column.profile.is_complete;
        let remedy =
            format!("pass --event {} to take the rows without a date as survivors", column.argument());
        let is_doubtful = !self.uses.flag && is_partial && dated::marks(column, self.table, Occasion::Failed);
        doubt("a date for each failure, and nothing for survivors", remedy, true)
            .filter(|_| is_doubtful && !self.uses.for_systems)
    }

    /// Names that repeat, each with times that rise, are those of repairable systems.
    fn systems(&self, column: &Column) -> Option<Doubt> {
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

    /// The counts or the ages of survivors, in a column of their own.
    fn survivors(&self, column: &Column) -> Option<Doubt> {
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

    /// Numbers of the size of the times, in a list of another length, belong to other units.
    fn second_list(&self, column: &Column) -> Option<Doubt> {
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

    /// The units from which the failures of each row come.
    fn units(&self, column: &Column) -> Option<Doubt> {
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

    /// Ages at which observation began or ended, by their header.
    fn headed_ages(&self, column: &Column) -> Option<Doubt> {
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
    fn ordered_ages(&self, column: &Column) -> Option<Doubt> {
        let (first, last) = self.uses.times?;
        if !column.could_be_times() && !column.profile.has_infinity
            || names::speaks_of_conditions(&column.name)
            || names::mentions(&column.name, "repair down ttr")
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

    /// Kinds of censoring: by their words, or because they sort the rows whose two ends are equal.
    fn kinds(&self, column: &Column) -> Option<Doubt> {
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
    fn states(&self, column: &Column) -> Option<Doubt> {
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

    fn counts(&self, column: &Column) -> Option<Doubt> {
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

    fn counted_failures(&self, column: &Column) -> String {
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
                "every row is taken as a failure; if column {column} tells failures from survivors, pass --event {name} with --failure-code"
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
