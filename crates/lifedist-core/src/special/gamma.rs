//! The incomplete gamma function in logarithms, with derivatives in both arguments.

use super::dual::{Dual, SMALL_SHAPE, continued_fraction, small_shape_series};
use super::{LN_SQRT_2PI, ln_normal_cdf_and_slopes};

/// Stirling's series for ln Γ, in odd powers of 1/x.
pub const STIRLING: [f64; 6] =
    [1.0 / 12.0, -1.0 / 360.0, 1.0 / 1260.0, -1.0 / 1680.0, 1.0 / 1188.0, -691.0 / 360_360.0];
/// The x from which that series is exact in doubles.
pub const STIRLING_FROM: f64 = 15.0;

pub(crate) fn gamma_ln_odds(shape: f64, ln_x: f64) -> f64 {
    Dual::<0>::gamma_ln_odds(shape, ln_x).value
}

impl<const N: usize> Dual<N> {
    /// ln(P / Q), differentiated in `shape` and `ln_x`.
    pub fn gamma_ln_odds(shape: f64, ln_x: f64) -> Self {
        if !(shape > 0.0 && shape.is_finite()) || ln_x.is_nan() {
            return Self::constant(f64::NAN);
        }
        if ln_x.exp().is_infinite() || ln_x.is_infinite() {
            return Self::constant(f64::INFINITY.copysign(ln_x));
        }
        let (a, ln_x) = (Self::variable(shape, 0), Self::variable(ln_x, 1));
        let (x, ln_ratio) = (ln_x.exp(), ln_x - a.ln());
        if shape > 1e4 && ln_ratio.value.abs() < 0.1 {
            return near_large_mean(a, ln_ratio);
        }
        if shape < SMALL_SHAPE && x.value < shape + 1.0 {
            let ln_p =
                a * ln_x - Self::constant(1.0).ln_gamma_rise(a) + small_shape_series(a, |k| x * -k.recip());
            return ln_p - ln_p.ln_1m_exp();
        }
        // ln(x^a e^-x / Γ(a)), without the cancellation that a large shape brings.
        let ln_front = if ln_ratio.value < 1.0 {
            a * (ln_ratio - ln_ratio.exp_m1()) - a.ln_gamma_excess()
        } else {
            a * ln_x - x - a.ln_gamma()
        };
        if x.value < shape + 1.0 {
            let ln_p = ln_front + lower_series(a, x).ln();
            return ln_p - ln_p.ln_1m_exp();
        }
        // Legendre's fraction, divided through by x so that no square of x overflows.
        let (r, first) = (x.recip(), x - a + 1.0);
        let term = |k: f64| ((a + -k) * r * r * k, (first + 2.0 * k) * r);
        let ln_q = ln_front - ln_x + continued_fraction(first * r, term).ln();
        ln_q.ln_1m_exp() - ln_q
    }
}

/// The sum of x^k / (a (a + 1) ... (a + k)), for x < a + 1.
fn lower_series<const N: usize>(a: Dual<N>, x: Dual<N>) -> Dual<N> {
    let mut term = a.recip();
    let mut total = term;
    for k in 1..5000 {
        term = term * x / (a + f64::from(k));
        total = total + term;
        if term.is_negligible_beside(total) {
            return total;
        }
    }
    Dual::constant(f64::NAN)
}

/// The terms of Temme's expansion in 1, 1 / a and 1 / a^2, each a series in eta.
pub const TEMME: [&[f64]; 3] = [
    &[
        -1.0 / 3.0,
        1.0 / 12.0,
        -2.0 / 135.0,
        1.0 / 864.0,
        1.0 / 2835.0,
        -139.0 / 777_600.0,
        1.0 / 25_515.0,
        -571.0 / 261_273_600.0,
    ],
    &[-1.0 / 540.0, -1.0 / 288.0, 1.0 / 378.0, -77.0 / 77_760.0, 1.0 / 4860.0],
    &[25.0 / 6048.0, -139.0 / 51_840.0],
];

/// Temme's (1979) uniform expansion, where the series would need about sqrt(a) terms.
fn near_large_mean<const N: usize>(a: Dual<N>, d: Dual<N>) -> Dual<N> {
    let [c0, c1, c2] = TEMME;
    // eta^2 / 2 = e^d - 1 - d, by its series.
    let ratio = (3..=13).rev().fold(Dual::constant(1.0), |sum, k| sum * d * f64::from(k).recip() + 1.0);
    let (eta, r) = (d * ratio.sqrt(), a.recip());
    let correction = (eta.polynomial(c0) + r * (eta.polynomial(c1) + r * eta.polynomial(c2))) * r.sqrt();
    corrected_normal(eta * a.sqrt(), correction)
}

/// The log odds of the probability Φ(`score`) - φ(`score`) `correction`, from its smaller tail.
pub(super) fn corrected_normal<const N: usize>(score: Dual<N>, correction: Dual<N>) -> Dual<N> {
    let sign = if score.value < 0.0 { 1.0 } else { -1.0 };
    let z = score * sign;
    let slopes = ln_normal_cdf_and_slopes(z.value);
    let ln_normal = z.chain(slopes);
    let mills =
        if z.value < -1e3 { -(z + z.recip()) } else { (z * z * -0.5 - ln_normal + -LN_SQRT_2PI).exp() };
    let ln_smaller = ln_normal + (mills * correction * -sign + 1.0).ln();
    (ln_smaller - ln_smaller.ln_1m_exp()) * sign
}
