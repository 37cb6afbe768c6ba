//! The Fisher information of one observation.

use lifedist_core::internal::sort_numbers;
use lifedist_core::kernel::{Chart, Logarithm};
use lifedist_core::numeric::integrate_many;
use lifedist_core::{Law, Tails};
use nalgebra::{DMatrix, DVector};

use crate::Result;
use crate::error::unsuitable;

/// Which information the chi-square tests of a complete sample use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Information {
    /// Its expectation under the fitted law, by quadrature. Only this keeps every statistic positive.
    #[default]
    Expected,
    /// Minus the Hessian of the log-likelihood, over n.
    Observed,
}

/// The gradient of `term` at each time, one a row.
pub(crate) fn gradients(chart: &Chart, z: &[f64], term: Logarithm, times: &[f64]) -> DMatrix<f64> {
    let table = chart.rows(term, [times.into()]).evaluate(z);
    DMatrix::from_column_slice(times.len(), z.len(), &table[times.len()..])
}

/// The expected information of one unit about the parameters of `law` that `fixed` leaves free, if
/// it is watched until the age `until`, which may be infinite.
pub fn expected_information(law: &Law, fixed: &[Option<f64>], until: f64) -> Result<Vec<Vec<f64>>> {
    let chart = Chart::natural(law.model(), fixed);
    Ok(crate::working::rows_of(&expected(&chart, &chart.coordinates(law.values()), law, until)?))
}

/// Log-odds at which the integral is broken, and may end.
const REACHES: [f64; 9] = [3.0, 8.0, 14.0, 20.0, 30.0, 45.0, 80.0, 160.0, 320.0];

pub(crate) fn expected(chart: &Chart, z: &[f64], law: &Law, until: f64) -> Result<DMatrix<f64>> {
    let (size, (start, end)) = (z.len(), law.ends());
    // Each row is the score times the root of the density of the log-odds.
    let weighted_scores = |ln_odds: &[f64]| {
        let tails: Vec<Tails> = ln_odds.iter().map(|&s| Tails::from_ln_odds(s)).collect();
        let times = law.times_at(tails.iter().copied()).unwrap_or_else(|_| vec![f64::NAN; tails.len()]);
        let mut scores = gradients(chart, z, Logarithm::Density, &times);
        for ((mut row, tails), t) in scores.row_iter_mut().zip(tails).zip(times) {
            let is_resolved = (t - start).min(end - t) > 1e-10 * t.abs() + 1e-290;
            row *= if is_resolved { (0.5 * (tails.ln_cdf + tails.ln_sf)).exp() } else { f64::NAN };
        }
        scores
    };
    let last = law.ln_tails(until)?;
    let (mut breaks, mut left_out) = (vec![0.0], DVector::zeros(size));
    for side in [-1.0, 1.0] {
        let reaches = REACHES.map(|reach| side * reach);
        let (mut peak, mut edge) = (DVector::zeros(size), DVector::from_element(size, f64::INFINITY));
        for (row, reach) in weighted_scores(&reaches).row_iter().zip(reaches) {
            if !row.iter().all(|score| score.is_finite())
                || edge.iter().zip(&peak).all(|(edge, peak)| *edge < 1e-13 * peak)
            {
                break;
            }
            edge = row.transpose().map(|score| score * score);
            peak = peak.sup(&edge);
            breaks.push(reach);
        }
        if side < 0.0 || last.ln_sf.is_infinite() {
            left_out += edge;
        }
    }
    breaks.retain(|&s| s < last.ln_odds());
    breaks.extend(Some(last.ln_odds()).filter(|s| s.is_finite()));
    sort_numbers(&mut breaks);
    let products = |nodes: &[f64], values: &mut [f64]| {
        let scores = weighted_scores(nodes);
        for (k, value) in values.iter_mut().enumerate() {
            *value = scores[(k / (size * size), k % size)] * scores[(k / (size * size), k / size % size)];
        }
    };
    let infinite = || {
        unsuitable("the Fisher information of the fitted law is infinite, or too near to that to be computed")
    };
    let Ok(entries) = integrate_many(size * size, products, &breaks) else { return infinite() };
    let mut information = DMatrix::from_vec(size, size, entries);
    if last.ln_odds().is_finite() {
        let slope = gradients(chart, z, Logarithm::Survival, &[until]);
        information += slope.transpose() * &slope * last.sf();
    }
    let is_complete = information.diagonal().iter().zip(&left_out).all(|(whole, part)| *part <= 1e-4 * whole);
    if is_complete { Ok(information) } else { infinite() }
}
