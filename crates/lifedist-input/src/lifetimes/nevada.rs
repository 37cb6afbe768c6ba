//! The layout `nevada`: a row for each shipment, with its size and its returns in each period.
//!
//! Ages are in periods. A unit that comes back k periods after its shipment is k + d old at the end
//! of that period, where d is its age at the end of the period in which it was shipped.

use lifedist_core::Row;
use lifedist_core::internal::plural;

use super::plan::{Plan, Units};
use crate::columns::{Choice, Column};
use crate::error::{Error, Result};
use crate::named::Named;
use crate::names::{self, Role};
use crate::number::is_missing;
use crate::period::{Periods, Scale};
use crate::reader::{Reader, Returns};
use crate::record::Record;
use crate::remarks::Remarks;
use crate::table::Table;
use crate::unused::{self, Uses};

/// Shipments are spread over their period, so on average they leave in its middle.
const DEFAULT_SHIP_AGE: f64 = 0.5;
/// So many returns would hardly all fail to come by chance.
const TELLING_RETURNS: f64 = 10.0;
/// Counts hardly rise so many times without a fall, unless they are running totals.
const TELLING_RISES: usize = 8;

pub struct Nevada {
    size: Column,
    /// The periods of shipment, unless the columns are ages.
    shipped: Option<Column>,
    columns: Vec<Column>,
    periods: Periods,
    /// The position of the last shipment read, which gives a month without a year its year.
    previous: Option<i64>,
    ship_age: f64,
    returns: Returns,
    warranty: f64,
    unobserved: u64,
    past_warranty: u64,
    /// The first row whose lot had been in service for a whole period before the first column.
    first_early_row: Option<usize>,
    remarks: Remarks,
}

/// The run of columns whose headers are periods, earliest first, leaving aside totals.
fn periods(reader: &Reader, free: &[Column]) -> Option<(Vec<Column>, Periods)> {
    let columns: Vec<&Column> = free.iter().filter(|column| !is_total(column)).collect();
    let labels: Vec<&str> = columns.iter().map(|column| column.name.as_str()).collect();
    let (range, periods) = Periods::find(&labels, reader.dates)?;
    let mut columns: Vec<Column> = columns[range].iter().copied().cloned().collect();
    if periods.position(&columns[0].name) != Some(periods.first) {
        columns.reverse();
    }
    Some((columns, periods))
}

fn is_total(column: &Column) -> bool {
    names::has_word(&column.name, "total totals totaux sum somme")
        && !names::speaks_of_shipments(&column.name)
}

fn is_size(column: &Column) -> bool {
    let is_when = column.is_dates()
        || names::has_word(&column.name, "in on month week year quarter period mois")
            && !names::mentions(&column.name, "inservice");
    column.profile.is_counts && names::speaks_of_shipments(&column.name) && !is_when
}

pub fn fits(reader: &Reader, choice: &Choice) -> bool {
    choice.free.iter().any(is_size)
        && !choice.free.iter().any(|column| column.is(Role::Time))
        && periods(reader, &choice.free).is_some_and(|(columns, _)| columns.len() > 1)
}

impl Nevada {
    pub fn new(reader: &Reader, table: &mut Table, mut choice: Choice, named: &mut Named) -> Result<Self> {
        let Some((columns, periods)) = periods(reader, &choice.free) else {
            return Err(Error::unclear(
                "a Nevada chart needs a column of returns for each period, with none left out",
                "head them in order, as in 2024-01, 2024-02 or 1, 2, and pass --header yes if that row was taken for data",
            ));
        };
        choice.free.retain(|column| columns.iter().all(|taken| taken.index != column.index));
        let size = match named.count.take() {
            None => choice.take_only("--count", is_size)?,
            named => named,
        };
        let size = size.or_else(|| {
            choice.take_found(|free| {
                free.iter().rfind(|column| column.profile.is_counts && column.index < columns[0].index)
            })
        });
        let size = size.ok_or_else(|| {
            Error::unclear("a Nevada chart needs the size of each shipment", "name its column with --count")
        })?;
        let is_label = |column: &Column| {
            2 * table
                .head
                .iter()
                .filter(|row| periods.position(row.cell(column.index).text).is_some())
                .count()
                > table.head.len()
        };
        let shipped =
            named.time.take().or_else(|| choice.take_first(|column| !is_total(column) && is_label(column)));
        table.expect_numbers(columns.iter().chain([&size]));
        let (ship_age, returns) =
            (reader.ship_age.unwrap_or(DEFAULT_SHIP_AGE), reader.returns.unwrap_or_default());
        let (warranty, remarks) = (reader.warranty.unwrap_or(f64::INFINITY), Remarks::default());
        let mut chart = Self {
            size,
            shipped,
            columns,
            periods,
            previous: None,
            ship_age,
            returns,
            warranty,
            unobserved: 0,
            past_warranty: 0,
            first_early_row: None,
            remarks,
        };
        chart.settle_columns(table)?;
        chart.describe();
        chart.look_over(table, reader);
        chart.remarks = std::mem::take(&mut chart.remarks).and(unused::account(choice, table, Uses::COUNTS)?);
        Ok(chart)
    }

    /// Numbered columns are periods of the calendar if nothing stands before each row's shipment, and else ages.
    fn settle_columns(&mut self, table: &Table) -> Result<()> {
        let last = &self.columns[self.columns.len() - 1];
        let is_blank = |row: &Record, column: &Column| is_missing(row.cell(column.index).text);
        if self.periods.scale == Scale::Numbers
            && let Some(shipped) = &self.shipped
        {
            let (mut starts_late, mut contradicts) = (false, false);
            for row in &table.head {
                let Some(position) = self.periods.position(row.cell(shipped.index).text) else { continue };
                let early = (position - self.periods.first) / self.periods.step;
                for column in self.columns.iter().take(early.max(0) as usize) {
                    starts_late = true;
                    contradicts |=
                        !is_blank(row, column) && (row.cell(column.index).text != "0" || is_blank(row, last));
                }
            }
            let are_years = self.periods.first >= 1900;
            let is_triangle =
                table.head.iter().any(|row| is_blank(row, &self.columns[0]) && !is_blank(row, last));
            if !(are_years
                || starts_late && !contradicts
                || is_triangle && table.head.iter().all(|row| !is_blank(row, last)))
            {
                self.shipped = None;
            }
        }
        let is_calendar = self.periods.scale != Scale::Numbers
            || table.head.iter().all(|row| !is_blank(row, last))
                && table.head.iter().any(|row| is_blank(row, &self.columns[0]));
        if self.shipped.is_none() && is_calendar {
            return Err(Error::unclear(
                "the columns of the chart are periods of the calendar, but no free column says when each lot was shipped",
                "label the rows in the way that the columns are, and pass --layout nevada with --time for that column, which may then be a term or make the groups too",
            ));
        }
        Ok(())
    }

    fn describe(&mut self) {
        let (first, last) = (&self.columns[0], &self.columns[self.columns.len() - 1]);
        let by = self
            .shipped
            .as_ref()
            .map_or("by age".into(), |column| format!("for the periods of shipment in column {column}"));
        let (unit, d) = (self.periods.name(), self.ship_age);
        let how = match self.returns {
            Returns::Interval => "lies anywhere in its period (--returns interval)",
            Returns::Exact => "falls exactly at the end of its period (--returns exact)",
        };
        self.remarks.notes.extend([
            format!("read a Nevada chart: sizes from column {}, and returns {by} from columns {first} to {last}", self.size),
            format!("ages are in {unit}; a lot is aged {d} at the end of the period of its shipment (--ship-age), and a return {how}"),
        ]);
        self.remarks.unit = Some(unit);
    }

    /// Looks in the first rows for signs that the defaults do not suit the chart.
    fn look_over(&mut self, table: &Table, reader: &Reader) {
        let (counts, mut cells) =
            (Vec::from_iter(self.columns.iter().map(|column| table.values(column))), Vec::new());
        let (mut rises, mut falls) = (0, 0);
        for (place, row) in table.head.iter().enumerate() {
            let Ok(first) = self.first_lag(row) else { continue };
            let own = Vec::from_iter(
                (first..).zip(counts.iter().map(|column| column[place])).filter(|&(lag, _)| lag >= 0),
            );
            for (earlier, later) in own.windows(2).filter_map(|pair| pair[0].1.zip(pair[1].1)) {
                (rises, falls) = (rises + usize::from(later > earlier), falls + usize::from(later < earlier));
            }
            cells.extend(own);
        }
        self.previous = None;
        if rises >= TELLING_RISES && falls == 0 {
            self.remarks.warnings.push("the returns of each shipment never fall; if they are running totals, give those of each period instead".into());
        }
        if reader.ship_age.is_none() && !cells.iter().any(|cell| cell.0 == 0 && cell.1.is_some()) {
            self.remarks.warnings.push(
                "no cell is for the period of shipment itself, so no unit was taken to fail in its first half period; pass --ship-age 0 if service begins with the next period, or --ship-age 0.5 if not".into(),
            );
        }
        let last_with = |test: fn(f64) -> bool| {
            cells.iter().filter(|cell| cell.1.is_some_and(test)).map(|cell| cell.0).max()
        };
        let (Some(filled), Some(returned), false) =
            (last_with(|_| true), last_with(|count| count > 0.0), reader.warranty.is_some())
        else {
            return;
        };
        let past = |lag: i64| {
            cells.iter().filter(|cell| cell.0 > lag && (self.shipped.is_some() || cell.1.is_some())).count()
        };
        let mean =
            cells.iter().filter_map(|cell| cell.1).sum::<f64>() / (cells.len() - past(returned)) as f64;
        let writes_zeros = cells.iter().all(|cell| cell.1.is_some() || cell.0 > filled || cell.0 == 0);
        let is_telling = past(returned) as f64 * mean >= TELLING_RETURNS;
        let end = |lag: i64| lag as f64 + self.ship_age;
        if past(filled) > 0 && (writes_zeros || is_telling) {
            self.warranty = end(filled);
            self.remarks.warnings.push(format!(
                "no cell is filled past the age {0}, so a warranty was taken to end there; pass --warranty {0} if it does, or write 0 where no unit came back",
                self.warranty
            ));
        } else if is_telling || past(filled) > 0 {
            self.remarks.warnings.push(format!(
                "no unit came back past the age {}, and older ones were taken to survive; if the warranty had ended, give its length with --warranty",
                end(returned)
            ));
        }
    }

    /// How many periods lie between the shipment of a row and the first column.
    fn first_lag(&mut self, record: &Record) -> Result<i64> {
        let Periods { first, step, scale, .. } = self.periods;
        let Some(column) = &self.shipped else { return Ok(first / step) };
        let refuse =
            || column.refuse(record, "is not one of the periods that head the columns, nor an earlier one");
        let mut position = self.periods.position(record.cell(column.index).text).ok_or_else(refuse)?;
        if scale == Scale::MonthsOfYear {
            position = match self.previous {
                None => first - (first - position).rem_euclid(12),
                Some(previous) => previous + (position - previous).rem_euclid(12),
            };
            self.previous = Some(position);
        }
        // A month lies in its quarter, and a day in its week.
        Ok(-(position - first).div_euclid(step))
    }
}

impl Plan for Nevada {
    fn read(&mut self, table: &mut Table, record: &Record, units: &mut Units) -> Result<()> {
        let first = self.first_lag(record)?;
        let (mut running, mut watched_until) = (table.tally(record, &self.size)?, 0.0);
        for (lag, column) in (first..).zip(&self.columns) {
            let is_blank = is_missing(record.cell(column.index).text);
            let count = if is_blank { 0 } else { table.tally(record, column)? };
            let end = lag as f64 + self.ship_age;
            if lag >= 0 && (self.shipped.is_some() || !is_blank) {
                watched_until = end.min(self.warranty);
            }
            if count == 0 {
                continue;
            } else if lag < 0 {
                return Err(column.refuse(record, "counts returns before the shipment"));
            } else if end <= 0.0 {
                return Err(column.refuse(
                    record,
                    "counts returns in the period of shipment, which needs a --ship-age above 0",
                ));
            } else if end - 1.0 >= self.warranty {
                self.past_warranty = self.past_warranty.saturating_add(count);
                continue;
            }
            running = running.checked_sub(count).ok_or_else(|| {
                column.refuse(
                    record,
                    format!("takes the returns past the units shipped, in column {}", self.size),
                )
            })?;
            let upper = end.min(self.warranty);
            let lower = if self.returns == Returns::Exact { upper } else { (end - 1.0).max(0.0) };
            units.push(record.number, Row::between(lower, upper).with_count(count))?;
        }
        self.first_early_row = self.first_early_row.or((first > 1).then_some(record.number));
        if let Some(trace) = &mut units.trace {
            trace.warranty = Some(self.warranty).filter(|warranty| warranty.is_finite());
            trace.new_units = if watched_until <= 0.0 { running } else { 0 };
        }
        if watched_until <= 0.0 {
            self.unobserved = self.unobserved.saturating_add(running);
            return Ok(());
        }
        units.push(record.number, Row::survivor(watched_until).with_count(running))
    }

    fn remarks(mut self: Box<Self>) -> Result<Remarks> {
        if self.unobserved > 0 {
            self.remarks
                .notes
                .push(format!("left out {} not yet in service", plural(self.unobserved, "unit")));
        }
        self.remarks.warnings.extend(self.first_early_row.map(|row| {
            format!("the lot of row {row} was in service before the first column, and was taken to have had no return by then; if it had, add those columns")
        }));
        if self.past_warranty > 0 {
            let returns = plural(self.past_warranty, "return");
            self.remarks.warnings.push(format!("took {returns} past --warranty to have survived to its end"));
        }
        Ok(self.remarks)
    }
}
