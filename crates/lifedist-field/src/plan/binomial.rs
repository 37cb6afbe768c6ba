//! The test in which each of n units fails with one chance, and up to c failures are allowed.

use lifedist_core::internal::MOST_UNITS;
use lifedist_core::numeric::increasing_root;
use lifedist_core::{Real, Tails};

use crate::error::{Error, Result};

/// The chance that the product is rejected, as the cdf, and that it passes. `unit` has the tails of
/// one unit at the end of the test.
pub fn verdict(units: u64, allowed: u64, unit: Tails) -> Tails {
    match unit.ln_odds() {
        _ if units <= allowed => Tails::below_support(),
        ln_odds if ln_odds.is_infinite() => unit,
        _ if allowed == 0 => unit.sf_to_the(units as f64),
        ln_odds => {
            Tails::from_ln_odds(f64::beta_ln_odds(allowed as f64 + 1.0, (units - allowed) as f64, ln_odds))
        }
    }
}

/// Whether a test with this `verdict` for a product that just meets the goal has the confidence `level`.
pub fn reaches(verdict: Tails, level: f64) -> bool {
    // Two units at a reliability of 1/2 give exactly 3/4, which rounding must not spoil.
    verdict.ln_sf <= (-level).ln_1p() * (1.0 - 1e-12)
}

/// The least number of units that reaches `level`.
pub fn least_units(allowed: u64, unit: Tails, level: f64) -> Result<u64> {
    let is_enough = |units: u64| reaches(verdict(units, allowed, unit), level);
    let (mut few, mut enough) = (allowed, allowed + 1);
    while !is_enough(enough) {
        if enough > MOST_UNITS {
            return Err(Error::settings(
                "hardly any unit would fail in so short a test, so no number of them shows the goal",
            ));
        }
        (few, enough) = (enough, 2 * enough);
    }
    while enough - few > 1 {
        let middle = few.midpoint(enough);
        if is_enough(middle) { enough = middle } else { few = middle }
    }
    Ok(enough)
}

/// The tails that one unit must have at the end for these `units` to reach just `level`.
pub fn tails_needed(units: u64, allowed: u64, level: f64) -> Result<Tails> {
    let excess =
        |ln_odds: f64| verdict(units, allowed, Tails::from_ln_odds(ln_odds)).ln_odds() - level.logit();
    let guess = ((allowed as f64 + 1.0) / (units - allowed) as f64).ln();
    Ok(Tails::from_ln_odds(increasing_root(excess, guess, 0.5)?))
}
