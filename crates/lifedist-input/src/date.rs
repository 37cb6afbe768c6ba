//! Dates and times of day, as people and programs write them.

use std::fmt;
use std::str::FromStr;

use chrono::{Datelike, NaiveDate};
use lifedist_core::internal::names;

use crate::error::Error;
use crate::names::Folded;

const DAY: f64 = 86_400.0;
/// Spreadsheets count days from 1899-12-30, which is this day of the common era.
const SPREADSHEET_EPOCH: f64 = 693_594.0;

/// The numbers by which a spreadsheet stores the days from 1954 to 2064.
pub const USUAL_DAY_NUMBERS: std::ops::RangeInclusive<f64> = 20_000.0..=60_000.0;

/// A day, with or without a time of day. Parse it from the ISO form: `2024-01-31` or `2024-01-31T08:30`.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Date {
    /// Since the day before 0001-01-01.
    seconds: f64,
}

/// The order of the fields in a date such as 01/02/2024.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DateOrder {
    /// `dmy`: the day comes first.
    Dmy,
    /// `mdy`: the month comes first.
    Mdy,
    /// `ymd`: the year comes first, as it may in any file.
    Ymd,
}

names!(DateOrder, "order of dates", { Dmy => "dmy", Mdy => "mdy", Ymd => "ymd" });

/// The unit of the ages that are worked out from dates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// `hours`: of the calendar, not of running.
    Hours,
    /// `days`.
    #[default]
    Days,
    /// `months`: of 30.4375 days.
    Months,
    /// `years`: of 365.25 days.
    Years,
}

names!(Unit, "unit", { Hours => "hours", Days => "days", Months => "months", Years => "years" });

impl Unit {
    /// The time from one date to another.
    pub(crate) fn between(self, from: Date, to: Date) -> f64 {
        (to.seconds - from.seconds) / self.seconds()
    }

    /// Its length.
    #[doc(hidden)]
    pub fn seconds(self) -> f64 {
        match self {
            Self::Hours => 3600.0,
            Self::Days => DAY,
            Self::Months => 30.4375 * DAY,
            Self::Years => 365.25 * DAY,
        }
    }
}

impl Date {
    fn new(year: u32, month: u32, day: u32, clock: f64) -> Option<Self> {
        let day = NaiveDate::from_ymd_opt(year as i32, month, day)?;
        Some(Self { seconds: f64::from(day.num_days_from_ce()) * DAY + clock })
    }

    /// The date that a spreadsheet stores as this number, to the second.
    pub(crate) fn from_day_number(days: f64) -> Self {
        Self { seconds: ((SPREADSHEET_EPOCH + days) * DAY).round() }
    }

    /// The Monday of an ISO week.
    pub(crate) fn of_week(year: i32, week: u32) -> Option<Self> {
        let day = NaiveDate::from_isoywd_opt(year, week, chrono::Weekday::Mon)?;
        Some(Self { seconds: f64::from(day.num_days_from_ce()) * DAY })
    }

    pub(crate) fn day(self) -> i64 {
        (self.seconds / DAY).floor() as i64
    }

    /// The number of months since the year 0.
    pub(crate) fn month(self) -> i64 {
        i64::from(self.calendar().year()) * 12 + i64::from(self.calendar().month0())
    }

    pub(crate) fn plus_days(self, days: f64) -> Self {
        Self { seconds: self.seconds + days * DAY }
    }

    /// Whether it is later than `limit`, which covers its whole day if it has no time of day.
    pub(crate) fn is_after(self, limit: Self) -> bool {
        if limit.clock() == 0 { self.day() > limit.day() } else { self > limit }
    }

    /// Whether it is earlier than `limit`. Without a time of day, it may be any time on its day.
    pub(crate) fn is_before(self, limit: Self) -> bool {
        limit.is_after(self)
    }

    fn clock(self) -> u32 {
        self.seconds.rem_euclid(DAY) as u32
    }

    fn calendar(self) -> NaiveDate {
        NaiveDate::from_num_days_from_ce_opt(self.day() as i32).unwrap_or_default()
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.clock() {
            0 => write!(f, "{}", self.calendar()),
            s => write!(f, "{}T{:02}:{:02}:{:02}", self.calendar(), s / 3600, s / 60 % 60, s % 60),
        }
    }
}

impl FromStr for Date {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match parse(text.trim()) {
            Ok(Written::Sure(date)) => Ok(date),
            _ => Err(Error::Settings("it must be a date such as 2024-01-31".into())),
        }
    }
}

/// What a text says, before the order of its file is known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Written {
    Sure(Date),
    /// The date if the day comes first, and if the month does. At least one of them exists.
    ByOrder(Option<Date>, Option<Date>),
    /// What programs write for want of a date, such as 0000-00-00 or 9999-12-31.
    Placeholder,
}

const NO_DATE: &str = "is not a date; write it as 2024-01-31, or leave the cell empty if there is none";
const SHORT_YEAR: &str =
    "has a year of two digits, which could be of either century or be the day; write all four";
const NO_SUCH_DAY: &str = "is no day of the calendar";

/// An error completes a sentence that starts with the text.
pub fn parse(text: &str) -> Result<Written, &'static str> {
    let (day, clock) = split_clock(text).ok_or(NO_DATE)?;
    let (mut numbers, mut month) = (Vec::with_capacity(3), None);
    for token in tokens(day) {
        let word = Folded::new(token);
        match token.parse::<u32>() {
            Ok(number) if numbers.len() < 3 => numbers.push((number, token.len())),
            _ if word.is_in(FILLERS) => {}
            _ if month.is_none() => month = Some(month_named(token).ok_or(NO_DATE)?),
            _ => return Err(NO_DATE),
        }
    }
    let is_placeholder = |year, a: u32, b: u32| {
        matches!(
            (year, a.min(b), a.max(b)),
            (0 | 1 | 9999, ..) | (1753 | 1900, ..=1, ..=1) | (1899, 12, 30..)
        )
    };
    let (year, month, day) = match (&numbers[..], month) {
        // A sheet shows a date of 0 as a bare midnight.
        ([], None) if clock == 0.0 && text.contains(':') => return Ok(Written::Placeholder),
        (&[(all, 8)], None) => (all / 10_000, all / 100 % 100, all % 100),
        (&[(year, 4), (month, ..=2), (day, ..=2)], None) => (year, month, day),
        (&[(year, 4), (day, ..=2)] | &[(day, ..=2), (year, 4)], Some(month)) => (year, month, day),
        (&[(a, ..=2), (b, ..=2), (year, 4)], None) if is_placeholder(year, a, b) => (year, a, b),
        (&[(a, ..=2), (b, ..=2), (year, 4)], None) => {
            return match (Date::new(year, b, a, clock), Date::new(year, a, b, clock)) {
                (None, None) => Err(NO_SUCH_DAY),
                (day_first, month_first) => Ok(Written::ByOrder(day_first, month_first)),
            };
        }
        (&[(_, ..=2), (_, ..=2), (_, 2)], None) | (&[(_, ..=2), (_, 2)], Some(_)) => return Err(SHORT_YEAR),
        _ => return Err(NO_DATE),
    };
    if is_placeholder(year, month, day) {
        return Ok(Written::Placeholder);
    }
    Date::new(year, month, day, clock).map(Written::Sure).ok_or(NO_SUCH_DAY)
}

/// Days of the week, and the small words of "3rd of May" and "le 1er mai".
const FILLERS: &str = "mon monday tue tues tuesday wed wednesday thu thur thurs thursday fri friday sat saturday sun \
    sunday lundi mardi mercredi jeudi vendredi samedi dimanche st nd rd th er of le at a t";

const MONTHS: [&str; 12] = [
    "jan january janv janvier januar",
    "feb february fev fevr fevrier februar",
    "mar march mars",
    "apr april avr avril",
    "may mai",
    "jun june juin juni",
    "jul july juil juillet juli",
    "aug august aou aout",
    "sep sept september septembre",
    "oct october octobre okt oktober",
    "nov november novembre",
    "dec december decembre dez dezember",
];

/// The month of this name, from 1.
pub fn month_named(word: &str) -> Option<u32> {
    let word = Folded::new(word);
    (1..).zip(MONTHS).find_map(|(month, names)| word.is_in(names).then_some(month))
}

/// The runs of digits and of letters.
pub fn tokens(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        text = text.trim_start_matches(|c: char| !c.is_alphanumeric());
        let is_digits = text.chars().next()?.is_ascii_digit();
        let length = text.find(|c: char| !c.is_alphanumeric() || c.is_ascii_digit() != is_digits);
        let (token, rest) = text.split_at(length.unwrap_or(text.len()));
        text = rest;
        Some(token)
    })
}

/// What comes before the time of day, and that time in seconds. An offset from UTC is taken off.
fn split_clock(text: &str) -> Option<(&str, f64)> {
    let Some(colon) = text.find(':') else { return Some((text, 0.0)) };
    let (day, rest) = text.split_at(text[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let length = rest.find(|c: char| !(c.is_ascii_digit() || matches!(c, ':' | '.' | ',')));
    let (clock, suffix) = rest.split_at(length.unwrap_or(rest.len()));
    let mut fields = clock.split(':').map(|field| field.replace(',', ".").parse::<f64>().ok());
    let (hour, minute, second) = (fields.next()??, fields.next()??, fields.next().unwrap_or(Some(0.0))?);
    let suffix =
        suffix.to_ascii_lowercase().replace(|c: char| c.is_whitespace() || matches!(c, '.' | ':'), "");
    let (hour, zone) = match (suffix.strip_prefix("am"), suffix.strip_prefix("pm")) {
        (Some(zone), _) if hour <= 12.0 => (hour % 12.0, zone),
        (_, Some(zone)) if hour <= 12.0 => (hour % 12.0 + 12.0, zone),
        _ => (hour, suffix.as_str()),
    };
    let offset = match zone.trim_start_matches("utc").trim_start_matches("gmt") {
        "" | "z" => 0,
        signed if signed.len() <= 3 => 60 * signed.parse::<i32>().ok()?,
        signed => signed.parse::<i16>().ok().map(|hhmm| i32::from(hhmm / 100 * 60 + hhmm % 100))?,
    };
    let is_valid = hour <= 24.0 && minute < 60.0 && second < 61.0 && fields.next().is_none();
    is_valid.then(|| (day, 3600.0 * hour + 60.0 * (minute - f64::from(offset)) + second.round()))
}
