//! The law of the Kolmogorov-Smirnov distance from a law that is known in advance.

use std::f64::consts::{PI, TAU};

use crate::internal::require;
use crate::{Real, Result};

/// From this n D^2 on, crossing both sides is under 1e-11 as likely as crossing one.
const ONE_SIDED_FROM: f64 = 4.5;
const LARGEST_MATRIX_N: u64 = 10_000;
const LARGEST_SUM_N: u64 = 1_000_000;

/// The exact probability that `n` values lie at a two-sided distance of `distance` or more from
/// their own continuous law.
///
/// **Not valid after fitting**: a law fitted to the same values lies nearer to them, so this
/// p-value is then far too high. Above 10,000 values it comes from expansions good to about 1e-9.
pub fn kolmogorov_p_value(n: u64, distance: f64) -> Result<f64> {
    let (size, z) = checked(n, distance)?;
    let p = if size * distance <= 0.5 {
        1.0
    } else if distance >= 0.5 || z * z >= ONE_SIDED_FROM {
        2.0 * one_sided(n, distance)
    } else if n <= LARGEST_MATRIX_N {
        1.0 - durbin_cdf(n, distance)
    } else {
        1.0 - pelz_good_terms(z).iter().rev().fold(0.0, |sum, term| sum / size.sqrt() + term)
    };
    Ok(p.clamp(0.0, 1.0))
}

/// As [`kolmogorov_p_value`], from Kolmogorov's limit law of sqrt(n) D. **Not valid after fitting.**
pub fn kolmogorov_asymptotic_p_value(n: u64, distance: f64) -> Result<f64> {
    let (_, z) = checked(n, distance)?;
    if z < 1.0 {
        return Ok(1.0 - pelz_good_terms(z)[0]);
    }
    Ok(2.0 * (1..=6).rev().fold(0.0, |rest, k| (-2.0 * f64::from(k * k) * z * z).exp() - rest))
}

/// n and sqrt(n) D.
fn checked(n: u64, distance: f64) -> Result<(f64, f64)> {
    let size = require(n > 0, "the sample size", n as f64, "at least 1")?;
    require((0.0..=1.0).contains(&distance), "the distance", distance, "from 0 to 1")?;
    Ok((size, size.sqrt() * distance))
}

/// The upper tail of the one-sided distance: the Birnbaum-Tingey sum, or its expansion in 1 / n.
fn one_sided(n: u64, d: f64) -> f64 {
    let size = n as f64;
    if n > LARGEST_SUM_N {
        let w = (6.0 * size * d + 1.0).powi(2) / (18.0 * size);
        return (-w - (2.0 * w * w - 4.0 * w - 1.0) / (18.0 * size)).exp();
    }
    let reach = size * d;
    let term = |j: f64| {
        let rest = size - j;
        let ln_front = size.lgamma_excess() - j.lgamma_excess() - rest.lgamma_excess();
        let ln_powers = j * (reach / j).ln_1p() + rest * (-reach / rest).ln_1p();
        (ln_front + ln_powers).exp() * size / (j * rest) * reach / (reach + j)
    };
    let inner = (1..n).map(|j| j as f64).take_while(|j| size - j > reach);
    (size * (-d).ln_1p()).exp() + inner.map(term).sum::<f64>()
}

/// Durbin's matrix, as given by Marsaglia, Tsang and Wang (2003), applied n times to a vector.
fn durbin_cdf(n: u64, d: f64) -> f64 {
    /// Entries further from the diagonal are below 1 / 20!.
    const BAND: usize = 20;
    let size = n as f64;
    let k = (size * d).ceil() as usize;
    let (m, h) = (2 * k - 1, k as f64 - size * d);
    // With the factor 1 / e the entries are Poisson probabilities, so the vector stays in range.
    let mut inner = [(-1.0_f64).exp(); BAND];
    (1..BAND).for_each(|jump| inner[jump] = inner[jump - 1] / jump as f64);
    let edge: [f64; BAND] = std::array::from_fn(|jump| inner[jump] * (1.0 - h.powi(jump as i32)));
    let corner = 1.0 - 2.0 * h.powi(m as i32) + (2.0 * h - 1.0).max(0.0).powi(m as i32);
    let entry = |row: usize, column: usize| match (row == m - 1, column == 0) {
        (true, true) => inner[m] * corner,
        (false, false) => inner[row + 1 - column],
        _ => edge[row + 1 - column],
    };
    let columns = |row: usize| (row + 2).saturating_sub(BAND)..m.min(row + 2);
    let rows: Vec<Vec<f64>> =
        (0..m).map(|row| columns(row).map(|column| entry(row, column)).collect()).collect();
    let mut vector = vec![0.0; m];
    vector[k - 1] = 1.0;
    for _ in 0..n {
        let product = |row: usize| rows[row].iter().zip(&vector[columns(row)]).map(|(a, b)| a * b).sum();
        vector = (0..m).map(product).collect();
    }
    vector[k - 1] * size * size.lgamma_excess().exp()
}

/// The coefficients of the powers of 1 / sqrt(n) in the cdf of sqrt(n) D (Pelz and Good 1976).
fn pelz_good_terms(z: f64) -> [f64; 4] {
    if z < 0.04 {
        return [0.0; 4];
    }
    let (s, mut sums) = (z * z, [0.0; 4]);
    for m in 1..=24 {
        let x = (f64::from(m) * PI / 2.0).powi(2);
        let terms = if m % 2 == 1 {
            let second = [s * s * (6.0 * s + 2.0), s * (2.0 * s - 5.0), 1.0 - 2.0 * s];
            let third = [
                -s * s * s * (30.0 + 90.0 * s),
                s * s * (135.0 - 96.0 * s),
                s * (212.0 * s - 60.0),
                5.0 - 30.0 * s,
            ];
            [1.0, x - s, x.polynomial(&second), x.polynomial(&third)]
        } else {
            [0.0, 0.0, -2.0 * s * s * x, 30.0 * s * s * (3.0 * s - x) * x]
        };
        sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term * (-x / (2.0 * s)).exp());
    }
    let divisors = [z, 6.0 * z.powi(4), 72.0 * z.powi(7), 6480.0 * z.powi(10)];
    std::array::from_fn(|i| TAU.sqrt() * sums[i] / divisors[i])
}
