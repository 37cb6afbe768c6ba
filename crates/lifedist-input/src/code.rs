//! The values that tell failures from survivors: numbers, and words in English and French.

use crate::names::{Folded, mentions};
use crate::number::loosely;

/// What is known of the unit in a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    Failure,
    Survivor,
    FailedBefore,
    FailedBetween,
}

/// The value of a flag, before the header gives it a meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    Zero,
    One,
    MinusOne,
    Two,
    Word(State),
}

impl Code {
    #[inline]
    pub fn new(text: &str) -> Option<Self> {
        match text {
            "0" => Some(Self::Zero),
            "1" => Some(Self::One),
            _ => Self::spelled(text),
        }
    }

    fn spelled(text: &str) -> Option<Self> {
        if !text.starts_with(char::is_alphabetic) {
            let number = loosely(text)?;
            let codes = [(0.0, Self::Zero), (1.0, Self::One), (-1.0, Self::MinusOne), (2.0, Self::Two)];
            return codes.into_iter().find_map(|(value, code)| (value == number).then_some(code));
        }
        Some(match Folded::new(text).as_bytes() {
            b"true" | b"yes" | b"y" | b"vrai" | b"oui" => Self::One,
            b"false" | b"no" | b"n" | b"faux" | b"non" => Self::Zero,
            b"f" | b"fail" | b"failed" | b"failure" | b"dead" | b"died" | b"defaillance" | b"defaillant"
            | b"panne" => Self::Word(State::Failure),
            b"s" | b"c" | b"susp" | b"suspended" | b"suspension" | b"censored" | b"rightcensored"
            | b"survivor" | b"survived" | b"alive" | b"running" | b"censure" | b"censuree" | b"suspendu"
            | b"survivant" => Self::Word(State::Survivor),
            b"leftcensored" => Self::Word(State::FailedBefore),
            b"intervalcensored" => Self::Word(State::FailedBetween),
            _ => return None,
        })
    }
}

/// The state that a kind of censoring stands for. These words have other meanings too, as Left has
/// for a wheel, so they say nothing of a column that is not known to hold states.
pub fn kind_of_censoring(text: &str) -> Option<State> {
    Some(match Folded::new(text).as_bytes() {
        b"left" | b"lc" | b"gauche" => State::FailedBefore,
        b"right" | b"rc" | b"droite" => State::Survivor,
        b"interval" | b"ic" | b"intervalle" => State::FailedBetween,
        b"exact" | b"uncensored" | b"complete" | b"observed" => State::Failure,
        _ => return None,
    })
}

/// A row that opens or closes the observation of a repairable system.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Boundary {
    Start,
    End,
}

impl Boundary {
    pub fn new(text: &str) -> Option<Self> {
        if !text.starts_with(char::is_alphabetic) {
            return None;
        }
        match Folded::new(text).as_bytes() {
            b"start" | b"started" | b"begin" | b"entry" | b"debut" | b"startofobservation" => {
                Some(Self::Start)
            }
            b"end" | b"ended" | b"e" | b"stop" | b"exit" | b"fin" | b"endofobservation" => Some(Self::End),
            _ => None,
        }
    }
}

/// Whether a remark may say that its unit did not fail. It is no code, since a shaft can fail by runout.
pub fn speaks_of_survival(text: &str) -> bool {
    mentions(
        text,
        "runout stillrun stillwork stillin stillok stilloperat stillgo nofail notfail didnotfail didntfail \
         unfailed dnf unbroken notbroken nobreak nofracture stopped suspended censored survived",
    )
}
