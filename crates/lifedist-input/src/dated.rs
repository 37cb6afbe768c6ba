//! The columns of dates in a table: what each marks, and how its cells are read.

use lifedist_core::internal::quoted;

use crate::code::{Code, State};
use crate::columns::{Choice, Column};
use crate::date::{self, Date, DateOrder, USUAL_DAY_NUMBERS, Written};
use crate::error::{Error, Result};
use crate::names::{self, Folded, Role};
use crate::number::{is_missing, loosely};
use crate::record::Record;
use crate::table::Table;

/// What happened on the dates of a column, to judge by its header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Occasion {
    Installed,
    /// The unit was made or sold, which stands for its installation if nothing else does.
    Supplied,
    Failed,
    Removed,
    /// Its record ended, in a way that the header does not tell.
    Ended,
}

fn occasion(name: &str) -> Option<Occasion> {
    let stems = [
        (
            Occasion::Removed,
            "remov retir decommiss scrap depose dispos cens susp lastseen lastobs replac withdr uninstal outofserv",
        ),
        (
            Occasion::Installed,
            "instal commission inservice intoservice miseenservice start debut begin fitted deploy pose",
        ),
        (Occasion::Supplied, "manufact built purchas ship sold sale deliver fabric achat"),
        (Occasion::Failed, "breakdown breakdate burstdate claim"),
        (Occasion::Ended, "end stop fin exit return"),
    ];
    let found =
        stems.into_iter().find_map(|(occasion, stems)| names::mentions(name, stems).then_some(occasion));
    match (names::speaks_of_failures(name), found) {
        // As in "failed or removed".
        (true, Some(Occasion::Removed)) => Some(Occasion::Ended),
        (true, _) => Some(Occasion::Failed),
        (false, found) => found,
    }
}

/// Whether the column holds dates, in words or as the day numbers of a spreadsheet. Numbers under
/// a bare `start` or `end` are ages unless the user says otherwise.
pub fn holds_dates(column: &Column, table: &Table) -> bool {
    let cells = || table.head.iter().map(|row| row.cell(column.index).text).filter(|text| !is_missing(text));
    let is_headed = names::mentions(&column.name, "date")
        || occasion(&column.name).is_some()
            && !matches!(column.role, Some(Role::Lower | Role::Upper))
            && !names::speaks_of_time(&column.name)
            && !names::has_word(&column.name, "failures suspensions defaillances pannes");
    let is_day_number = |text: &&str| loosely(text).is_some_and(|days| USUAL_DAY_NUMBERS.contains(&days));
    let is_written = |text: &str| loosely(text).is_none() && date::parse(text).is_ok();
    column.profile.is_dates && !column.profile.is_spans
        || is_headed
            && (column.profile.is_day_numbers || 2 * cells().filter(is_day_number).count() > cells().count())
        || is_headed && cells().any(is_written)
}

fn holds_years(column: &Column, table: &Table) -> bool {
    column.profile.is_counts
        && table.values(column).into_iter().flatten().all(|value| (1900.0..2100.0).contains(&value))
}

/// Whether the column holds dates of this occasion, or is headed so and holds nothing.
pub fn marks(column: &Column, table: &Table, wanted: Occasion) -> bool {
    let is_blank = || {
        table.head.iter().map(|row| row.cell(column.index).text).all(|text| is_missing(text) || text == "0")
    };
    // Bare years are no dates, but the error on their cells says so best.
    let is_years = || !names::speaks_of_time(&column.name) && holds_years(column, table);
    occasion(&column.name) == Some(wanted)
        && (holds_dates(column, table)
            || is_years()
            || wanted != Occasion::Installed && wanted != Occasion::Supplied && is_blank())
}

/// The first free column of one of these occasions.
pub fn find<'a>(free: &'a [Column], table: &Table, wanted: &[Occasion]) -> Option<&'a Column> {
    wanted.iter().find_map(|&wanted| free.iter().find(|column| marks(column, table, wanted)))
}

/// The column that was `named`, or else the only one of the first of these occasions that has any.
pub fn take(
    choice: &mut Choice,
    table: &Table,
    named: Option<Column>,
    wanted: &[Occasion],
    flag: &str,
) -> Result<Option<Column>> {
    wanted.iter().try_fold(named, |found, &wanted| match found {
        None => choice.take_only(flag, |column| marks(column, table, wanted)),
        found => Ok(found),
    })
}

/// Whether a column gives ages outright, so that dates beside it need not.
pub fn has_ages(choice: &Choice, table: &Table) -> bool {
    choice.free.iter().any(|column| {
        let is_years = holds_years(column, table);
        let is_named = column.is(Role::Time)
            || (column.is(Role::Measure) || names::speaks_of_time(&column.name)) && !is_years;
        is_named && column.profile.is_numeric && !holds_dates(column, table)
    })
}

/// Reads the dates of one file, which has one order of day and month.
pub struct Dates {
    /// With the words that say what settled it.
    order: Option<(DateOrder, String)>,
    /// The first of each kind, with its row.
    placeholder: Option<(String, usize)>,
    day_number: Option<(String, Date)>,
    is_order_used: bool,
}

/// A number below this is a year or an age, and not a day since 1900.
const LEAST_DAY_NUMBER: f64 = 2200.0;
/// That of 9999-12-31.
const LAST_DAY_NUMBER: f64 = 2_958_465.0;

impl Dates {
    /// Settles the order by the first date that has a field above 12, unless it is `declared`.
    pub fn new<'c>(
        table: &Table,
        columns: impl Iterator<Item = &'c Column> + Clone,
        declared: Option<DateOrder>,
    ) -> Result<Self> {
        let proof = |row: &Record, column: &Column| {
            let text = row.cell(column.index).text;
            let order = match date::parse(text) {
                Ok(Written::ByOrder(Some(_), None)) => DateOrder::Dmy,
                Ok(Written::ByOrder(None, Some(_))) => DateOrder::Mdy,
                _ => return None,
            };
            Some((order, format!("{} in row {}", quoted(text), row.number)))
        };
        let proven =
            || table.head.iter().find_map(|row| columns.clone().find_map(|column| proof(row, column)));
        let order = declared.map(|order| (order, format!("--dates {order}"))).or_else(proven);
        let mut dates = Self { order, placeholder: None, day_number: None, is_order_used: false };
        // An order that is wrong or unknown is a fault of the whole file, and not of one group.
        for row in &table.head {
            for column in columns
                .clone()
                .filter(|column| matches!(date::parse(row.cell(column.index).text), Ok(Written::ByOrder(..))))
            {
                dates.read(row, column)?;
            }
        }
        Ok(dates)
    }

    /// None if the cell says that there is no date.
    pub fn read(&mut self, record: &Record, column: &Column) -> Result<Option<Date>> {
        let text = record.cell(column.index).text;
        if is_missing(text) && text != "?" {
            return Ok(None);
        }
        let written = match loosely(text) {
            Some(0.0 | LAST_DAY_NUMBER) => Ok(Written::Placeholder),
            Some(days @ LEAST_DAY_NUMBER..200_000.0) => {
                let date = Date::from_day_number(days);
                self.day_number.get_or_insert_with(|| (quoted(text), date));
                return Ok(Some(date));
            }
            Some(..LEAST_DAY_NUMBER) => {
                Err("is a year or an age, but a whole date is needed, such as 2024-01-31")
            }
            _ if Code::new(text) == Some(Code::Word(State::Survivor))
                || Folded::new(text)
                    .is_in("nat inservice active ongoing stillrunning notfailed never enservice") =>
            {
                Ok(Written::Placeholder)
            }
            _ => date::parse(text),
        };
        match written.map_err(|problem| column.refuse(record, problem))? {
            Written::Sure(date) => Ok(Some(date)),
            Written::Placeholder => {
                self.placeholder.get_or_insert_with(|| (quoted(text), record.number));
                Ok(None)
            }
            Written::ByOrder(day_first, month_first) => self
                .by_order(day_first, month_first)
                .map(Some)
                .map_err(|problem| column.refuse(record, problem)),
        }
    }

    fn by_order(&mut self, day_first: Option<Date>, month_first: Option<Date>) -> Result<Date, String> {
        self.is_order_used = true;
        let Some((order, reason)) = &self.order else {
            return day_first.filter(|_| day_first == month_first).ok_or_else(|| {
                "may start with the day or with the month, and no date at the top of the file settles it; pass --dates dmy or --dates mdy".into()
            });
        };
        let date = match order {
            DateOrder::Dmy => day_first,
            DateOrder::Mdy => month_first,
            DateOrder::Ymd => None,
        };
        date.ok_or_else(|| format!("is not in the order {order}, which {reason} sets; write all dates in one order, and name it with --dates"))
    }

    pub fn notes(&self) -> impl Iterator<Item = String> {
        let order = self.order.as_ref().filter(|_| self.is_order_used).map(|(order, reason)| {
            format!(
                "read dates with the {} first, by {reason}",
                if *order == DateOrder::Dmy { "day" } else { "month" }
            )
        });
        let placeholder = self
            .placeholder
            .as_ref()
            .map(|(text, row)| format!("took {text} and the like for no date (first in row {row})"));
        let day_number = self.day_number.as_ref().map(|(text, date)| {
            format!("read numbers as the days of a spreadsheet, so that {text} is {date}")
        });
        [order, placeholder, day_number].into_iter().flatten()
    }
}

/// The refusal of a file whose units are still in service, at no known date.
pub fn needs_as_of(row: usize) -> Error {
    Error::unclear(
        format!("row {row} has no date of failure or removal, so its unit is still in service"),
        "give the date up to which the records are complete, with --as-of YYYY-MM-DD",
    )
}
