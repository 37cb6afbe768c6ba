//! Expectations by quadrature over the log-odds, where every law looks alike.

use std::cell::RefCell;

use super::Law;
use crate::internal::sort_numbers;
use crate::numeric::integrate;
use crate::{Error, Result, Tails};

/// Log-odds at which to break an integral. Past the last a probability underflows.
pub(crate) const BREAKS: [f64; 11] = [-690.0, -170.0, -42.0, -14.0, -4.0, 0.0, 4.0, 14.0, 42.0, 170.0, 690.0];

impl Law {
    /// E g(T), to about ten digits. An integral that does not converge is an error.
    pub fn expectation(&self, g: impl Fn(f64) -> f64) -> Result<f64> {
        let time_at = self.quantile_function();
        mean_over_tails(|tails| Ok(g(time_at(tails)?)), &[])
    }

    /// [`time_at`](Self::time_at), with each search starting from the one before.
    pub(super) fn quantile_function(&self) -> impl Fn(Tails) -> Result<f64> {
        let neighbour = RefCell::new(None);
        move |tails| self.time_near(tails, &mut neighbour.borrow_mut())
    }
}

/// The mean of `g` when the cdf is uniform, with further breaks at the log-odds `corners`.
pub(super) fn mean_over_tails(g: impl Fn(Tails) -> Result<f64>, corners: &[f64]) -> Result<f64> {
    let integrand = |ln_odds: f64| {
        let tails = Tails::from_ln_odds(ln_odds);
        g(tails).map_or(f64::NAN, |value| value * (tails.ln_cdf + tails.ln_sf).exp())
    };
    // Some formulas overflow before the last break, so each side ends where they still hold.
    let end = |side: f64| {
        let mut ends = BREAKS.iter().rev().take(3).copied();
        ends.find(|end| integrand(side * end).is_finite()).ok_or(Error::Inaccurate("an integral"))
    };
    let (below, above) = (end(-1.0)?, end(1.0)?);
    let mut breaks: Vec<f64> =
        corners.iter().chain(&BREAKS).copied().filter(|s| (-below..=above).contains(s)).collect();
    sort_numbers(&mut breaks);
    let body = integrate(integrand, &breaks)?;
    Ok(body + remainder(|s| integrand(-s), below, body)? + remainder(integrand, above, body)?)
}

/// The integral past `end`. It matters only under a power-law tail, where the integrand falls
/// exponentially.
fn remainder(integrand: impl Fn(f64) -> f64, end: f64, body: f64) -> Result<f64> {
    let step = end / 14.0;
    let last = integrand(end);
    if last.abs() <= 1e-16 * body.abs() || last.abs() < 1e-280 {
        return Ok(0.0);
    }
    let (middle, first) = (integrand(end - step), integrand(end - 2.0 * step));
    let (rate, earlier_rate) = ((middle / last).ln() / step, (first / middle).ln() / step);
    let is_steady = (last * (rate / earlier_rate - 1.0)).abs() < 1e-10 * (last + rate * body).abs();
    if rate > 1e-7 && is_steady { Ok(last / rate) } else { Err(Error::Inaccurate("an integral")) }
}
