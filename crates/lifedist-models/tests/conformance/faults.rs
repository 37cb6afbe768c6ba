//! Gathers every failed check of a test, so that one run shows a fault's whole extent.

use std::fmt::{Debug, Display};

use lifedist_core::{Law, Result};

/// Fails the test when dropped, if any check did.
#[derive(Default)]
pub struct Faults {
    checks: usize,
    found: Vec<String>,
}

impl Faults {
    pub fn require(&mut self, holds: bool, what: impl Display) {
        self.checks += 1;
        if !holds {
            self.found.push(what.to_string());
        }
    }

    /// `got` is within `tolerance` of `expected`.
    pub fn within(&mut self, got: Result<f64>, expected: f64, tolerance: f64, what: impl Display) {
        let holds = got.as_ref().is_ok_and(|&got| got == expected || (got - expected).abs() <= tolerance);
        self.require(holds && !tolerance.is_nan(), format_args!("{what}: {got:?}, not {expected:?}"));
    }

    /// As `within`, with a relative tolerance.
    pub fn close(&mut self, got: Result<f64>, expected: f64, tolerance: f64, what: impl Display) {
        let size = if expected.is_finite() { expected.abs() } else { 0.0 };
        self.within(got, expected, tolerance * size, what);
    }

    /// `got` is an error whose message holds `words`.
    pub fn refused(&mut self, got: Result<impl Debug>, words: &str, what: impl Display) {
        let holds = got.as_ref().is_err_and(|error| error.to_string().contains(words));
        self.require(holds, format_args!("{what}: {got:?}, not an error with {words:?}"));
    }

    /// The draws pass the Kolmogorov test at a level of about 1e-6.
    pub fn drawn_from(&mut self, law: &Law, mut draws: Vec<f64>) {
        draws.sort_by(f64::total_cmp);
        let n = draws.len() as f64;
        let gaps = draws.iter().enumerate().map(|(i, &t)| (law.cdf(t).unwrap() - (i as f64 + 0.5) / n).abs());
        self.within(Ok(gaps.fold(0.0, f64::max)), 0.0, 2.7 / n.sqrt(), format_args!("draws of {law}"));
    }
}

impl Drop for Faults {
    fn drop(&mut self) {
        let report =
            format!("{} of {} checks failed:\n{}", self.found.len(), self.checks, self.found.join("\n"));
        assert!(std::thread::panicking() || (self.checks > 0 && self.found.is_empty()), "{report}");
    }
}
