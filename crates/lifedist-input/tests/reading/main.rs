//! Files as people save them, with the settings written as the flags that messages name.

mod dates;
mod layouts;
mod lifetimes;
mod process;
mod properties;
mod tables;
mod text;
mod threads;
mod unused;
#[cfg(feature = "workbooks")]
mod workbooks;

use lifedist_core::{Lifetime, Sample};
use lifedist_input::{Decimal, Delimiter, Error, Lifetimes, Reader, Totals};

fn reader(flags: &str) -> Reader {
    let mut reader = Reader::default();
    for flag in flags.split("--").skip(1) {
        let (name, value) = flag.trim().split_once(' ').unwrap_or((flag.trim(), ""));
        let (text, list) = (Some(value.to_owned()), value.split(',').map(String::from).collect());
        match (name, value) {
            ("sheet", _) => reader.sheet = text,
            ("delimiter", "comma") => reader.delimiter = Some(Delimiter::Comma),
            ("decimal", "comma") => reader.decimal = Some(Decimal::Comma),
            ("decimal", "point") => reader.decimal = Some(Decimal::Point),
            ("encoding", _) => reader.encoding = Some(value.parse().unwrap()),
            ("skip-rows", _) => reader.skip_rows = value.parse().unwrap(),
            ("header", _) => reader.header = Some(value == "yes"),
            ("list", "") => reader.list = true,
            ("totals", "keep") => reader.totals = Some(Totals::Keep),
            ("totals", "skip") => reader.totals = Some(Totals::Skip),
            ("time", _) => reader.time = text,
            ("event", _) => reader.event = text,
            ("censored", _) => reader.censored = text,
            ("failure-code", _) => reader.failure_code = list,
            ("count", _) => reader.count = text,
            ("ignore", _) => reader.ignore = list,
            ("lower", _) => reader.lower = text,
            ("upper", _) => reader.upper = text,
            ("entry", _) => reader.entry = text,
            ("divide-by", _) => reader.divide_by = Some(value.parse().unwrap()),
            ("gaps", "") => reader.gaps = true,
            ("end", _) => reader.end = Some(value.parse().unwrap()),
            ("system", _) => reader.system = text,
            ("system-column", _) => reader.system_column = text,
            ("wide", "") => reader.wide = true,
            ("grouped", "") => reader.grouped = true,
            ("truncation", _) => reader.truncation = text,
            ("layout", _) => reader.layout = Some(value.parse().unwrap()),
            ("suspensions-at", _) => reader.suspensions_at = Some(value.parse().unwrap()),
            ("at-start", _) => reader.at_start = Some(value.parse().unwrap()),
            ("ship-age", _) => reader.ship_age = Some(value.parse().unwrap()),
            ("returns", _) => reader.returns = Some(value.parse().unwrap()),
            ("warranty", _) => reader.warranty = Some(value.parse().unwrap()),
            ("installed", _) => reader.installed = text,
            ("failed-on", _) => reader.failed_on = text,
            ("as-of", _) => reader.as_of = Some(value.parse().unwrap()),
            ("records-from", _) => reader.records_from = Some(value.parse().unwrap()),
            ("since", _) => reader.since = Some(value.parse().unwrap()),
            ("dates", _) => reader.dates = Some(value.parse().unwrap()),
            ("unit", _) => reader.unit = Some(value.parse().unwrap()),
            _ => panic!("no such setting: --{flag}"),
        }
    }
    reader
}

fn read(file: impl AsRef<[u8]>, flags: &str) -> Result<Lifetimes, Error> {
    reader(flags).lifetimes(file.as_ref())
}

/// Failures, survivors (`5+`), left-censored rows (`5-`) and intervals, with `x` count, `@` entry and `<` truncation.
fn show(sample: &Sample) -> String {
    let rows = sample.rows().map(|row| {
        let lifetime = match row.lifetime {
            Lifetime::Exact(t) => format!("{t}"),
            Lifetime::Right(t) => format!("{t}+"),
            Lifetime::Left(t) => format!("{t}-"),
            Lifetime::Interval(lower, upper) => format!("{lower}..{upper}"),
        };
        let count = if row.count > 1 { format!("x{}", row.count) } else { String::new() };
        let limit = row.truncation.map(|limit| format!("<{limit}")).unwrap_or_default();
        format!("{lifetime}{count}{}{limit}", row.entry.map(|entry| format!("@{entry}")).unwrap_or_default())
    });
    rows.collect::<Vec<_>>().join(" ")
}

fn outcome(file: impl AsRef<[u8]>, flags: &str) -> String {
    read(file, flags).map_or_else(|error| format!("error: {error}"), |data| show(&data.sample))
}

/// Each case is a file, its flags, and the result, or `!` and part of the error.
#[track_caller]
fn check_with(outcome: impl Fn(&str, &str) -> String, cases: &[(&str, &str, &str)]) {
    let wrong = cases.iter().filter_map(|&(file, flags, expected)| {
        let got = outcome(file, flags);
        let is_right = match expected.strip_prefix('!') {
            Some(part) => got.starts_with("error: ") && got.contains(part),
            None => got == expected,
        };
        (!is_right).then(|| format!("{file:?} {flags}\n  expected {expected}\n  got      {got}\n"))
    });
    let wrong: String = wrong.collect();
    assert!(wrong.is_empty(), "\n{wrong}");
}

#[track_caller]
fn check(cases: &[(&str, &str, &str)]) {
    check_with(|file, flags| outcome(file, flags), cases);
}

#[track_caller]
fn assert_noted(file: impl AsRef<[u8]>, flags: &str, part: &str) {
    let notes = read(file, flags).unwrap().remarks.lines().join("\n");
    assert!(notes.contains(part), "{part:?} is not in:\n{notes}");
}

#[track_caller]
fn assert_warned(file: impl AsRef<[u8]>, flags: &str, part: &str) {
    let warnings = read(file, flags).unwrap().remarks.warnings.join("\n");
    assert!(warnings.contains(part), "{part:?} is not in:\n{warnings}");
}
