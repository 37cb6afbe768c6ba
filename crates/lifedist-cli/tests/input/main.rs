//! Files as people save them, read through the same flags as the command's.

mod lifetimes;
mod process;
mod properties;
mod text;
mod workbooks;

use clap::{Args, Command, FromArgMatches};
use lifedist_cli::input::{Data, InputError, LifetimeInput};
use lifedist_core::{Lifetime, Sample};

fn parse<T: Args + FromArgMatches>(flags: &str) -> T {
    let words = ["lifedist", "-"].into_iter().chain(flags.split_whitespace());
    T::from_arg_matches(&T::augment_args(Command::new("lifedist")).try_get_matches_from(words).unwrap())
        .unwrap()
}

fn read(file: impl AsRef<[u8]>, flags: &str) -> Result<Data, InputError> {
    parse::<LifetimeInput>(flags).read_from(&mut file.as_ref())
}

/// Failures, survivors (`5+`), left-censored rows (`5-`) and intervals, with `x` count and `@` entry.
fn show(sample: &Sample) -> String {
    let rows = sample.rows().map(|row| {
        let lifetime = match row.lifetime {
            Lifetime::Exact(t) => format!("{t}"),
            Lifetime::Right(t) => format!("{t}+"),
            Lifetime::Left(t) => format!("{t}-"),
            Lifetime::Interval(lower, upper) => format!("{lower}..{upper}"),
        };
        let count = if row.count > 1 { format!("x{}", row.count) } else { String::new() };
        format!("{lifetime}{count}{}", row.entry.map(|entry| format!("@{entry}")).unwrap_or_default())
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
