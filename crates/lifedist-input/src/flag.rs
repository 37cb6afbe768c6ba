//! The column that tells failures from survivors.

use std::cell::Cell;

use lifedist_core::internal::quoted;

use crate::code::{Boundary, Code, State, kind_of_censoring};
use crate::columns::{Choice, Column};
use crate::date::{self, Written};
use crate::error::{Error, Result, listed};
use crate::names::{self, Role};
use crate::number::{is_date, is_missing, loosely};
use crate::record::Record;

/// A flag column with its meaning, which comes from its header or the command line, never its values.
#[derive(Clone)]
pub struct Flag {
    pub column: Column,
    /// `Event`, `Censored`, or `State` if only words can be read.
    polarity: Role,
    /// The rows have two ends, against which the initials of Left, Right and Interval can be checked.
    has_intervals: bool,
    /// Each with whether some row has had it.
    failure_codes: Vec<(String, Cell<bool>)>,
}

impl Flag {
    pub fn choose(
        choice: &mut Choice,
        event: Option<Column>,
        censored: Option<Column>,
        failure_codes: &[String],
    ) -> Result<Option<Self>> {
        let named =
            event.map(|column| (column, Role::Event)).or(censored.map(|column| (column, Role::Censored)));
        let found = match named {
            Some(named) => Some(named),
            None => choice.take_only("--event or --censored", is_flag_column)?.map(|column| {
                // A header such as "status (0 = failed)" may say the opposite of its first word.
                let has_legend =
                    column.name[names::stem(&column.name).len()..].replace("0/1", "").contains(['0', '1']);
                let polarity = column.role.filter(|_| !has_legend).unwrap_or(Role::State);
                (column, polarity)
            }),
        };
        let Some((column, polarity)) = found else {
            let no_column = Error::unclear("--failure-code needs a column", "name it with --event");
            return if failure_codes.is_empty() { Ok(None) } else { Err(no_column) };
        };
        if failure_codes.is_empty() && polarity == Role::Event && column.profile.has_other_coding {
            return Err(Error::unclear(
                format!("column {column} holds 2 or T, where 1 and 0 are expected"),
                match column.profile.distinct {
                    ..=2 => {
                        "say which value is a failure, as in --failure-code 2, or pass --layout life-table, or --grouped to `process`, if it counts failures"
                    }
                    _ => {
                        "pass --layout life-table, or --grouped to `process`, if it counts failures; if it holds codes, of which none is left- or interval-censored, list those of a failure with --failure-code"
                    }
                },
            ));
        }
        let failure_codes = failure_codes.iter().map(|code| (code.clone(), Cell::new(false))).collect();
        Ok(Some(Self { column, polarity, has_intervals: false, failure_codes }))
    }

    pub fn expect_intervals(&mut self) {
        self.has_intervals = true;
    }

    /// Whether the row starts or ends the observation of a repairable system.
    pub fn boundary(&self, record: &Record) -> Option<Boundary> {
        let text = record.cell(self.column.index).text;
        let is_code = self.failure_codes.iter().any(|(code, _)| code.eq_ignore_ascii_case(text));
        // Beside an E for the end, an S is the start and no suspension.
        let is_initial = text.eq_ignore_ascii_case("s") && self.column.profile.has_initial_of_end;
        if is_initial { Some(Boundary::Start) } else { Boundary::new(text) }.filter(|_| !is_code)
    }

    /// None if the flag is marked as missing. An empty one may well mean a survivor, so it is refused.
    #[inline]
    pub fn read(&self, record: &Record) -> Result<Option<State>> {
        let text = record.cell(self.column.index).text;
        if !self.failure_codes.is_empty() {
            // No list of codes can make an exact time of a censored one.
            let kind = self.kind(text).filter(|_| self.column.profile.names_censoring || self.has_intervals);
            let is_inexact = |state: &State| matches!(state, State::FailedBefore | State::FailedBetween);
            let by_code = self.by_failure_code(text);
            return Ok(kind.filter(is_inexact).or(by_code));
        }
        if self.column.profile.is_dates {
            let is_dated = !is_missing(text) && date::parse(text) != Ok(Written::Placeholder);
            if is_dated && !is_date(text) && loosely(text).is_none() && date::parse(text).is_err() {
                return Err(self.column.refuse(record, "is not a date; leave the cell of a survivor empty"));
            }
            return Ok(Some(if is_dated == (self.polarity == Role::Censored) {
                State::Survivor
            } else {
                State::Failure
            }));
        }
        Ok(Some(match (Code::new(text), self.polarity) {
            (Some(Code::Word(state)), _) => state,
            (Some(Code::One), Role::Event) | (Some(Code::Zero), Role::Censored) => State::Failure,
            (Some(Code::Zero), Role::Event) | (Some(Code::One), Role::Censored) => State::Survivor,
            (Some(Code::MinusOne), Role::Censored) => State::FailedBefore,
            (Some(Code::Two), Role::Censored) => State::FailedBetween,
            (Some(Code::Zero | Code::One), _) => {
                let name = self.column.argument();
                let remedy =
                    format!("pass --event {name} if 1 is a failure, or --censored {name} if 1 is a survivor");
                return Err(self.column.refuse(record, format!("may be a failure or a survivor; {remedy}")));
            }
            _ if is_marked_missing(text) => return Ok(None),
            _ => self.kind(text).ok_or_else(|| self.refuse_unknown(record))?,
        }))
    }

    fn kind(&self, text: &str) -> Option<State> {
        let word = match text {
            "L" | "l" if self.has_intervals => "left",
            "R" | "r" if self.has_intervals => "right",
            "I" | "i" if self.has_intervals => "interval",
            "E" | "e" if self.has_intervals => "exact",
            word if word.eq_ignore_ascii_case("none") && self.column.profile.has_kinds => "exact",
            word if word.eq_ignore_ascii_case("complete") && !self.column.profile.has_censored => {
                return None;
            }
            word => word,
        };
        match Code::new(word) {
            Some(Code::Word(state)) => Some(state),
            _ => kind_of_censoring(word),
        }
    }

    fn refuse_unknown(&self, record: &Record) -> Error {
        let remedy = match &self.column.profile {
            _ if Boundary::new(record.cell(self.column.index).text).is_some() => {
                "rows that start and end observation are read by `lifedist process`"
            }
            _ if self.has_intervals => "write each state as exact, left, right or interval",
            profile if profile.is_numeric && self.polarity == Role::Censored => {
                "pass --layout two-columns if the column holds the ages of survivors; if it counts them, put a column `failures` beside it"
            }
            profile if profile.is_counts => {
                "pass --layout life-table, or --grouped to `process`, if the column counts failures; if it holds codes, of which none is left- or interval-censored, list those of a failure with --failure-code"
            }
            _ => {
                "write it so, or as left or interval; if every other value is a survivor, list those of a failure with --failure-code"
            }
        };
        self.column
            .refuse(record, format!("is not 0, 1, or a word such as F, S, failed or censored; {remedy}"))
    }

    fn by_failure_code(&self, text: &str) -> Option<State> {
        let matches = |(code, _): &&(String, _)| {
            code.eq_ignore_ascii_case(text) || loosely(code).is_some_and(|code| Some(code) == loosely(text))
        };
        if let Some((_, is_seen)) = self.failure_codes.iter().find(matches) {
            is_seen.set(true);
            Some(State::Failure)
        } else {
            (!is_marked_missing(text)).then_some(State::Survivor)
        }
    }

    /// Which of 0 and 1 is a survivor, if the other is simply a failure.
    pub fn value_of_survivor(&self) -> Option<f64> {
        match self.polarity {
            _ if !self.failure_codes.is_empty() || self.column.profile.is_dates => None,
            Role::Event => Some(0.0),
            Role::Censored => Some(1.0),
            _ => None,
        }
    }

    /// Takes note of the codes that a copy has seen in other rows.
    pub fn append(&mut self, copy: &Self) {
        for ((_, is_seen), (_, by_copy)) in self.failure_codes.iter().zip(&copy.failure_codes) {
            is_seen.set(is_seen.get() || by_copy.get());
        }
    }

    /// A mistyped code would turn failures into survivors.
    pub fn unseen_codes(&self) -> impl Iterator<Item = String> {
        let unseen = self.failure_codes.iter().filter(|(_, is_seen)| !is_seen.get());
        unseen.map(|(code, _)| {
            format!("no row has the failure code {} in column {}", quoted(code), self.column)
        })
    }

    /// The column and its polarity, where `other` is what a row is if not a failure.
    pub fn describe(&self, other: &str) -> String {
        let meaning = match self.polarity {
            _ if !self.failure_codes.is_empty() => {
                let codes = listed(self.failure_codes.iter().map(|(code, _)| quoted(code)));
                format!("{codes} is a failure, any other value {other}")
            }
            Role::Censored if self.column.profile.is_dates => format!("a date is {other}"),
            _ if self.column.profile.is_dates => format!("a date is a failure, none {other}"),
            _ if self.column.profile.has_kinds || self.column.profile.has_initials_of_kinds => {
                format!("Left is a failure before the time, Right {other}")
            }
            _ if self.column.profile.bounds_observation => "Start and End bound the observation".into(),
            Role::Event if !self.column.profile.has_state_word => format!("1 is a failure, 0 {other}"),
            Role::Censored if !self.column.profile.has_state_word => format!("0 is a failure, 1 {other}"),
            _ => format!("F or failed is a failure; S, C or censored {other}"),
        };
        format!("states from column {} ({meaning})", self.column)
    }
}

/// An empty cell, a star, a dash or "none" may stand for a state.
fn is_marked_missing(text: &str) -> bool {
    is_missing(text)
        && !matches!(text, "" | "*" | "-" | "--" | "–" | "—")
        && !text.eq_ignore_ascii_case("none")
}

/// A `category` or a `state` is often something else.
pub fn is_flag_column(column: &Column) -> bool {
    match column.role {
        Some(Role::Event | Role::Censored) => true,
        Some(Role::State) if column.profile.has_state_word || column.profile.is_flag => true,
        _ if column.profile.has_kinds && names::mentions(&column.name, "cens") => true,
        _ if column.profile.names_censoring || column.profile.has_initials_of_kinds => {
            column.is(Role::State) || names::has_word(&column.name, "type kind")
        }
        _ => column.profile.bounds_observation && names::has_word(&column.name, "type kind action"),
    }
}
