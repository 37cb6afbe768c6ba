//! What the first values of a column look like.

use std::collections::HashSet;

use crate::code::{Boundary, Code, State, kind_of_censoring};
use crate::date;
use crate::names::{Folded, is_unit, mentions};
use crate::number::{infinity, is_date, is_missing, is_plain, loosely, split_mark, split_span};

#[derive(Clone, Debug, Default)]
pub struct Profile {
    /// The cells that are not missing.
    pub filled: usize,
    pub distinct: usize,
    pub is_complete: bool,
    pub has_number: bool,
    /// Most values are numbers.
    pub is_numeric: bool,
    /// Most values are dates, or all are numbers such as 20240131.
    pub is_dates: bool,
    /// Every value is a whole number, and none is negative.
    pub is_counts: bool,
    /// The values run 1, 2, 3 or 0, 1, 2.
    pub is_row_number: bool,
    /// Every value is 0, 1 or a word for a state, or one mark stands on some of the rows.
    pub is_flag: bool,
    /// Some value is a word for a failure or a survivor.
    pub has_state_word: bool,
    /// Such a word has more than one letter, and so is no grade or sex.
    pub spells_out_state: bool,
    /// Every value is a word for a state, and some are kinds of censoring such as Left or Interval.
    pub has_kinds: bool,
    /// One of those values is neither Left nor Right, so that they are not the sides of a machine.
    pub names_censoring: bool,
    /// Some value is `censored` or a kind of censoring. Only beside one is `Complete` a failure, and not the end of a test.
    pub has_censored: bool,
    /// Words such as Start and End stand among words for failures.
    pub bounds_observation: bool,
    /// The values are I, with L or R, and perhaps E or F.
    pub has_initials_of_kinds: bool,
    /// Some value is a lone E.
    pub has_initial_of_end: bool,
    /// Some number has a mark, as in `460+`.
    pub has_marks: bool,
    pub has_infinity: bool,
    /// Most values are spans, such as `0-500`.
    pub is_spans: bool,
    /// The values are numbers, and all could be the days that a spreadsheet stores for dates.
    pub is_day_numbers: bool,
    /// Some value is a word such as broken or working, whose meaning only the user knows.
    pub speaks_of_condition: bool,
    /// The values are units, and not all the same.
    pub has_mixed_units: bool,
    /// The codes are 1 and 2, or T and F, in which 1 and F do not mean a failure.
    pub has_other_coding: bool,
}

impl Profile {
    pub fn new<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> Self {
        let values: Vec<&str> = cells.clone().filter(|text| !is_missing(text)).collect();
        let parsed: Vec<Option<f64>> = values.iter().map(|text| loosely(text)).collect();
        let numbers: Vec<f64> = parsed.iter().flatten().copied().collect();
        let words: Vec<&str> = values.iter().copied().filter(|text| !is_plain(text)).collect();
        let may_be_codes =
            values.iter().zip(&parsed).filter(|(_, number)| number.is_none_or(|x| x.fract() == 0.0));
        let codes: Vec<Code> = may_be_codes.filter_map(|(text, _)| Code::new(text)).collect();
        let (filled, distinct) = (values.len(), values.iter().collect::<HashSet<_>>().len());
        let all_numbers =
            |test: fn(f64) -> bool| filled > 0 && numbers.len() == filled && numbers.iter().all(|&x| test(x));
        let is_mark = |text: &str| matches!(text, "*" | "+" | "x" | "X" | ">");
        let is_marked =
            cells.clone().any(is_mark) && cells.clone().all(|text| text.is_empty() || is_mark(text));
        let has_t = words.iter().any(|text| text.eq_ignore_ascii_case("t"));
        let are_all = |letters: &str| {
            filled > 0 && values.iter().all(|text| text.len() == 1 && Folded::new(text).is_in(letters))
        };
        let has = |letter: &str| words.iter().any(|text| text.eq_ignore_ascii_case(letter));
        let kinds = words.iter().filter(|text| kind_of_censoring(text).is_some()).count();
        let has_kinds =
            kinds > 0 && kinds + codes.iter().filter(|code| matches!(code, Code::Word(_))).count() == filled;
        let is_censored = |text: &str| {
            kind_of_censoring(text).is_some_and(|kind| kind != State::Failure) || mentions(text, "censor")
        };
        let is_dated = |text: &str| is_date(text) || loosely(text).is_none() && date::parse(text).is_ok();
        let infinities = words.iter().filter(|text| infinity(text).is_some()).count();
        // Programs write 0 or the day number of 9999-12-31 for want of a date.
        let days = || numbers.iter().filter(|&&x| x != 0.0 && x != 2_958_465.0);
        Self {
            has_kinds,
            names_censoring: has_kinds
                && values.iter().any(|text| !Folded::new(text).is_in("left right gauche droite")),
            has_censored: words.iter().any(|text| is_censored(text)),
            bounds_observation: codes.contains(&Code::Word(State::Failure))
                && (words.iter().any(|text| text.len() > 1 && Boundary::new(text).is_some())
                    || are_all("s f e") && has("s") && has("e")),
            has_initial_of_end: has("e"),
            has_initials_of_kinds: are_all("l r i e f") && has("i") && (has("l") || has("r")),
            has_marks: words.iter().any(|text| split_mark(text).1.is_some() && loosely(text).is_some()),
            has_infinity: infinities > 0 && infinities + numbers.len() == filled,
            is_spans: 2 * words.iter().filter(|text| split_span(text).is_some()).count() > filled,
            is_day_numbers: 2 * numbers.len() > filled
                && days().next().is_some()
                && days().all(|x| date::USUAL_DAY_NUMBERS.contains(x)),
            filled,
            distinct,
            is_complete: filled == cells.count(),
            has_number: !numbers.is_empty(),
            is_numeric: 2 * numbers.len() > filled - infinities,
            is_dates: 2 * words.iter().filter(|text| is_dated(text)).count() > filled
                || all_numbers(is_compact_date),
            is_counts: all_numbers(|x| x >= 0.0 && x.fract() == 0.0),
            is_row_number: numbers.len() >= 3
                && numbers.len() + 2 >= filled
                && (numbers[0] == 0.0 || numbers[0] == 1.0)
                && numbers.windows(2).all(|pair| pair[1] == pair[0] + 1.0),
            is_flag: is_marked
                || filled > 0 && codes.len() == filled && !codes.contains(&Code::Two)
                || has_t && values.iter().all(|text| matches!(*text, "T" | "F")),
            has_state_word: codes.iter().any(|code| matches!(code, Code::Word(_))),
            spells_out_state: words
                .iter()
                .any(|text| text.len() > 1 && matches!(Code::new(text), Some(Code::Word(_)))),
            speaks_of_condition: words.iter().any(|text| {
                Folded::new(text).is_in(
                    "ok broken working inservice inuse operating active scheduled removed replaced enservice casse \
                     down nofaultfound nff nein nee defekt ausgefallen fallado guasto",
                )
            }),
            has_mixed_units: distinct > 1
                && values.iter().all(|text| is_unit(text))
                && values.iter().any(|text| text.len() > 1),
            has_other_coding: has_t || codes.contains(&Code::Two) && !codes.contains(&Code::Zero),
        }
    }
}

fn is_compact_date(x: f64) -> bool {
    let (year, month, day) = (x as u64 / 10_000, x as u64 / 100 % 100, x as u64 % 100);
    x.fract() == 0.0 && (1950..2100).contains(&year) && (1..=12).contains(&month) && (1..=31).contains(&day)
}
