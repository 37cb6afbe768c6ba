//! The four analyses, against mathematics and other software.

mod forecast;
mod limited;
mod modes;
mod plan;
mod weibayes;

#[track_caller]
fn assert_near(found: impl Into<Option<f64>>, expected: f64, relative: f64) {
    let found = found.into();
    assert!(
        found.is_some_and(|found| (found - expected).abs() <= relative * expected.abs()),
        "{found:?} is not {expected}"
    );
}

/// The cells of each row of a bundled file.
fn cells(csv: &str) -> impl Iterator<Item = Vec<&str>> {
    csv.lines().skip(1).map(|line| line.split(',').collect())
}
