//! Student's law, for variances that rest on a few systems.

use std::cell::Cell;

use lifedist_core::numeric::increasing_root;
use lifedist_core::{Real, Tails};

use crate::Result;

/// t^2 / `df`, where Student's law with `df` degrees of freedom leaves `tail` beyond t.
pub(crate) fn squared_quantile_over_df(df: f64, tail: f64) -> Result<f64> {
    thread_local! {
        /// The last arguments and their answer, which each step of a curve asks for again.
        static LAST: Cell<Option<([f64; 2], f64)>> = const { Cell::new(None) };
    }
    if let Some((_, known)) = LAST.get().filter(|last| last.0 == [df, tail]) {
        return Ok(known);
    }
    // That ratio is the odds of a beta variable.
    let target = Tails::from_cdf(2.0 * tail).flip().ln_odds();
    let excess = |ln_odds| f64::beta_ln_odds(0.5, 0.5 * df, ln_odds) - target;
    let ratio = increasing_root(excess, -(df + 1.0).ln(), 1.0)?.exp();
    LAST.set(Some(([df, tail], ratio)));
    Ok(ratio)
}
