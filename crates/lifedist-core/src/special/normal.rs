//! The logarithm of the standard normal cdf, and its inverse.

use std::f64::consts::{FRAC_1_SQRT_2, SQRT_2};

use special::Error;

use super::LN_SQRT_2PI;

/// Below this the asymptotic series of Mills' ratio is exact in doubles.
const FAR: f64 = -20.0;

/// Φ(z) |z| / φ(z) - 1, for z far below 0.
fn mills_excess(z: f64) -> f64 {
    let r = 1.0 / (z * z);
    (1..=12).rev().fold(0.0, |sum, k| -f64::from(2 * k - 1) * r * (1.0 + sum))
}

fn ln_density(z: f64) -> f64 {
    -0.5 * z * z - LN_SQRT_2PI
}

pub(crate) fn ln_normal_cdf(z: f64) -> f64 {
    if z < FAR {
        return ln_density(z) - (-z).ln() + mills_excess(z).ln_1p();
    }
    let tail = 0.5 * (z.abs() * FRAC_1_SQRT_2).compl_error();
    if z < 0.0 { tail.ln() } else { (-tail).ln_1p() }
}

/// ln Φ and its first two derivatives.
pub(crate) fn ln_normal_cdf_and_slopes(z: f64) -> [f64; 3] {
    let value = ln_normal_cdf(z);
    if z < FAR {
        let excess = mills_excess(z);
        let slope = -z / (1.0 + excess);
        return [value, slope, slope * slope * excess];
    }
    let slope = (ln_density(z) - value).exp();
    [value, slope, -slope * (z + slope)]
}

/// The z <= 0 at which ln Φ(z) = `ln_p`.
pub(crate) fn inverse_ln_normal_cdf(ln_p: f64) -> f64 {
    if ln_p < -690.0 && ln_p.is_finite() {
        let newton = |z: f64| {
            let [value, slope, _] = ln_normal_cdf_and_slopes(z);
            z - (value - ln_p) / slope
        };
        return (0..5).fold(-SQRT_2 * (-ln_p).sqrt(), |z, _| newton(z));
    }
    -SQRT_2 * statrs::function::erf::erfc_inv(2.0 * ln_p.exp())
}
