//! Expectations by quadrature over the log-odds, where every law looks alike.

use super::Law;
use crate::numeric::integrate;
use crate::{Error, Result, Tails};

/// Log-odds at which to break an integral. Past the last a probability underflows.
pub(crate) const BREAKS: [f64; 11] = [-690.0, -170.0, -42.0, -14.0, -4.0, 0.0, 4.0, 14.0, 42.0, 170.0, 690.0];

impl Law {
    /// E g(T), to about ten digits. An integral that does not converge is an error.
    pub fn expectation(&self, g: impl Fn(f64) -> f64) -> Result<f64> {
        mean_over_tails(|tails| Ok(g(self.time_at(tails)?)), &[])
    }
}

/// The mean of `g` when the cdf is uniform, with further breaks at the log-odds `corners`.
pub(super) fn mean_over_tails(g: impl Fn(Tails) -> Result<f64>, corners: &[f64]) -> Result<f64> {
    let integrand = |ln_odds: f64| {
        let tails = Tails::from_ln_odds(ln_odds);
        g(tails).map_or(f64::NAN, |value| value * (tails.ln_cdf + tails.ln_sf).exp())
    };
    let end = BREAKS[BREAKS.len() - 1];
    let mut breaks: Vec<f64> =
        corners.iter().filter(|corner| corner.abs() < end).chain(&BREAKS).copied().collect();
    breaks.sort_by(f64::total_cmp);
    let body = integrate(integrand, &breaks)?;
    Ok(body + remainder(|s| integrand(-s), end, body)? + remainder(integrand, end, body)?)
}

/// The integral past `end`. It matters only under a power-law tail, where the integrand falls
/// exponentially.
fn remainder(integrand: impl Fn(f64) -> f64, end: f64, body: f64) -> Result<f64> {
    const STEP: f64 = 50.0;
    let last = integrand(end);
    if last.abs() <= 1e-16 * body.abs() || last.abs() < 1e-280 {
        return Ok(0.0);
    }
    let (middle, first) = (integrand(end - STEP), integrand(end - 2.0 * STEP));
    let (rate, earlier_rate) = ((middle / last).ln() / STEP, (first / middle).ln() / STEP);
    let is_steady = (last * (rate / earlier_rate - 1.0)).abs() < 1e-10 * (last + rate * body).abs();
    if rate > 1e-7 && is_steady { Ok(last / rate) } else { Err(Error::Inaccurate("an integral")) }
}
