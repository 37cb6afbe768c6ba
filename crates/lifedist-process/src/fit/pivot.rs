//! Pivot bounds on alpha, the MTBF and the next failure. For one system they are solved once and remembered.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use lifedist_core::internal::tail_of;
use lifedist_core::{Real, Tails};

use super::Fit;
use super::confidence::{ConfidenceLaw, Side, both_sides};
use super::exposure::Exposure;
use super::intervals::ln_slope;
use crate::{Result, Truncation};

/// The quantiles of ln(T / alpha) / S that leave (1 - `level`) / 2 on each side, where one system
/// has `failures` failures, its observation ends at T, and S is the sum of ln(T / t).
///
/// They are exact under failure truncation, and a close approximation under time truncation.
pub fn pivot_quantiles(failures: u64, truncation: Truncation, level: f64) -> Result<(f64, f64)> {
    let (lower, upper) = standard_bounds(Quantity::Alpha, failures, truncation, tail_of(level)?)?;
    Ok((-upper, -lower))
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Quantity {
    Alpha,
    FinalMtbf,
    Wait,
}

/// Bounds on the logarithm of a quantity for a system with T = 1 and S = 1.
fn standard_bounds(
    quantity: Quantity,
    failures: u64,
    truncation: Truncation,
    tail: f64,
) -> Result<(f64, f64)> {
    type Key = (Quantity, u64, bool, u64);
    const MOST_REMEMBERED: usize = 10_000;
    static SOLVED: Mutex<BTreeMap<Key, (f64, f64)>> = Mutex::new(BTreeMap::new());
    let solved = || SOLVED.lock().unwrap_or_else(PoisonError::into_inner);

    let key = (quantity, failures, truncation == Truncation::Time, tail.to_bits());
    if let Some(&bounds) = solved().get(&key) {
        return Ok(bounds);
    }
    let standard = Fit::from_summary(failures, 1.0, failures.max(1) as f64, truncation)?;
    let bounds = match quantity {
        Quantity::Alpha => standard.solve_ln_alpha(tail)?,
        Quantity::FinalMtbf => standard.solve_ln_mtbf(0.0, tail)?,
        Quantity::Wait => standard.solve_ln_wait(&[1.0], tail)?,
    };
    let mut solved = solved();
    if solved.len() >= MOST_REMEMBERED {
        solved.clear();
    }
    solved.insert(key, bounds);
    Ok(bounds)
}

impl Fit {
    /// Bounds on ln(alpha / T), where T is the latest end.
    pub(super) fn ln_alpha_bounds(&self, tail: f64) -> Result<(f64, f64)> {
        let Some((truncation, sum)) = self.standard_form() else { return self.solve_ln_alpha(tail) };
        let (lower, upper) = standard_bounds(Quantity::Alpha, self.failures(), truncation, tail)?;
        Ok((lower * sum, upper * sum))
    }

    /// Bounds on ln(MTBF / T) at the age T e^`ln_age`.
    pub(super) fn ln_mtbf_bounds(&self, ln_age: f64, tail: f64) -> Result<(f64, f64)> {
        let Some((truncation, sum)) = self.standard_form().filter(|_| ln_age == 0.0) else {
            return self.solve_ln_mtbf(ln_age, tail);
        };
        let (lower, upper) = standard_bounds(Quantity::FinalMtbf, self.failures(), truncation, tail)?;
        Ok((lower + sum.ln(), upper + sum.ln()))
    }

    /// Bounds on ln(wait / T), for the first failure among systems of these `ages`.
    pub(super) fn ln_wait_bounds(&self, ages: &[f64], tail: f64) -> Result<(f64, f64)> {
        let Some((truncation, sum)) = self.standard_form().filter(|_| ages == [self.end()]) else {
            return self.solve_ln_wait(ages, tail);
        };
        // ln(1 + wait / T) is in proportion to S.
        let scaled = |ln_wait: f64| {
            let growth = sum * ln_wait.ln_1p_exp();
            growth + (-growth).ln_1m_exp()
        };
        let (lower, upper) = standard_bounds(Quantity::Wait, self.failures(), truncation, tail)?;
        Ok((scaled(lower), scaled(upper)))
    }

    /// The truncation and S, for one system observed from new.
    fn standard_form(&self) -> Option<(Truncation, f64)> {
        Some((self.truncation()?, self.moller.filter(|_| self.statistics.systems == 1)?.1))
    }

    fn solve_ln_alpha(&self, tail: f64) -> Result<(f64, f64)> {
        let law = &ConfidenceLaw::new(self)?;
        let ln_mass = &law.ln_mass(&self.statistics.exposure);
        let start = (self.statistics.best_ln_alpha(self.law.beta()), self.ln_alpha_error());
        let given = |ln_alpha: f64| move |beta: f64| law.count_tails(ln_mass(beta) - beta * ln_alpha).flip();
        both_sides(|side| law.bound(side, tail, start, given))
    }

    fn solve_ln_mtbf(&self, ln_age: f64, tail: f64) -> Result<(f64, f64)> {
        let (law, n) = (&ConfidenceLaw::new(self)?, self.failures() as f64);
        let ln_mass = law.ln_mass(&self.statistics.exposure);
        let ln_mtbf_times_count = &|beta: f64| ln_mass(beta) - ln_slope(beta, ln_age);
        let start = (ln_mtbf_times_count(self.law.beta()) - n.ln(), (2.0 / n).sqrt());
        let given =
            |ln_mtbf: f64| move |beta: f64| law.count_tails(ln_mtbf_times_count(beta) - ln_mtbf).flip();
        both_sides(|side| law.bound(side, tail, start, given))
    }

    fn solve_ln_wait(&self, ages: &[f64], tail: f64) -> Result<(f64, f64)> {
        let law = &ConfidenceLaw::new(self)?;
        let ln_observed = &law.ln_mass(&self.statistics.exposure);
        let given = |ln_wait: f64| {
            let ln_coming = law.ln_mass(Exposure::onward(ages, ln_wait, self.end()));
            move |beta: f64| {
                Tails::from_ln_sf(-law.count_shape() * (ln_coming(beta) - ln_observed(beta)).ln_1p_exp())
            }
        };
        let start = (-(self.failures() as f64 * self.law.beta()).ln(), 1.5);
        if tail == 0.5 {
            return law.bound(Side::Lower, tail, start, given).map(|median| (median, median));
        }
        both_sides(|side| law.bound(side, tail, start, given))
    }
}
