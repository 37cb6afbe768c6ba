//! Samples that several test files use.
#![allow(dead_code, reason = "each test file uses some")]

use lifedist_core::random::stream;
use lifedist_core::{Law, Row, Sample};

/// The sample in `tests/cases/NAME.csv`.
pub fn case(name: &str) -> Sample {
    let text =
        std::fs::read_to_string(format!("{}/tests/cases/{name}.csv", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let header: Vec<&str> = text.lines().next().unwrap().split(',').collect();
    let row = |line: &str| {
        let cell = |name: &str| {
            header.iter().zip(line.split(',')).find(|(column, _)| **column == name)?.1.parse::<f64>().ok()
        };
        let row = match (cell("time"), cell("event")) {
            (Some(t), Some(0.0)) => Row::survivor(t),
            (Some(t), _) => Row::failure(t),
            _ => Row::between(
                cell("lower").unwrap_or(f64::NEG_INFINITY),
                cell("upper").unwrap_or(f64::INFINITY),
            ),
        };
        cell("entry").into_iter().fold(row.with_count(cell("count").unwrap_or(1.0) as u64), Row::with_entry)
    };
    Sample::new(text.lines().skip(1).map(row)).unwrap()
}

/// NIST/SEMATECH e-Handbook, section 8.4.1.3.
pub fn nist() -> Sample {
    let failures = [54., 187., 216., 240., 244., 335., 361., 373., 375., 386.].map(Row::failure);
    Sample::new(failures.into_iter().chain([Row::survivor(500.0).with_count(10)])).unwrap()
}

pub fn law(text: &str) -> Law {
    lifedist_models::parse_law(text).unwrap()
}

pub fn drawn(law: &Law, n: usize, seed: u64) -> Sample {
    Sample::complete(law.draw_many(n, &mut stream(seed, 0)).unwrap()).unwrap()
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64, relative: f64) {
    assert!(
        (found - expected).abs() <= relative * expected.abs(),
        "{found:?} is not within {relative:e} of {expected:?}"
    );
}
