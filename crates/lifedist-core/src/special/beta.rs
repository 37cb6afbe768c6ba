//! The incomplete beta function in logarithms, with derivatives in all three arguments.

use super::dual::{Dual, SMALL_SHAPE, continued_fraction, small_shape_series};
use super::gamma::corrected_normal;

/// From this a b / (a + b), the terms that [`near_large_mean`] leaves out are below the rounding of its argument.
const LARGE: f64 = 1e7;
/// How far from those of the mean it takes the log odds. That is at least 15 standard deviations, where
/// the continued fraction needs only a few terms.
const NEAR: f64 = 0.005;

pub(crate) fn beta_ln_odds(a: f64, b: f64, ln_odds: f64) -> f64 {
    Dual::<0>::beta_ln_odds(a, b, ln_odds).value
}

impl<const N: usize> Dual<N> {
    /// ln(I / (1 - I)), differentiated in `a`, `b` and `ln_odds` = ln(x / (1 - x)).
    pub fn beta_ln_odds(a: f64, b: f64, ln_odds: f64) -> Self {
        if !(a > 0.0 && b > 0.0 && (a + b).is_finite()) {
            return Self::constant(f64::NAN);
        }
        if !ln_odds.is_finite() {
            return Self::constant(ln_odds);
        }
        let below_mean = ln_odds < ((a + 1.0) / (b + 1.0)).ln();
        let (a, b, ln_odds) = (Self::variable(a, 0), Self::variable(b, 1), Self::variable(ln_odds, 2));
        if (a.value.recip() + b.value.recip()).recip() >= LARGE {
            let distance = ln_odds - (a / b).ln();
            if distance.value.abs() < NEAR {
                return near_large_mean(a, b, distance);
            }
        }
        if below_mean { from_lower_tail(a, b, ln_odds) } else { -from_lower_tail(b, a, -ln_odds) }
    }
}

/// The first two terms of Temme's uniform expansion, at the distance `y` in log odds from the mean. There
/// the continued fraction would need thousands of terms, and lose the digits of its derivatives.
fn near_large_mean<const N: usize>(a: Dual<N>, b: Dual<N>, y: Dual<N>) -> Dual<N> {
    // With K the cumulant function of a centred Bernoulli(p), the density of y is exp(-(a + b) K(y)).
    let (p, q) = (a / (a + b), b / (a + b));
    let (variance, skew, size) = (p * q, q - p, (a * q).sqrt());
    // Its cumulants from the third to the seventh, over the second.
    let cumulants = [
        skew,
        variance.polynomial(&[1.0, -6.0]),
        skew * variance.polynomial(&[1.0, -12.0]),
        variance.polynomial(&[1.0, -30.0, 120.0]),
        skew * variance.polynomial(&[1.0, -60.0, 360.0]),
    ];
    let series = |divisors: [f64; 5]| {
        cumulants
            .iter()
            .zip(divisors)
            .rev()
            .fold(Dual::constant(0.0), |sum, (&term, by)| sum * y + term * by.recip())
    };
    // 2 K / (p q y^2) = 1 + y s, and K' / (p q y) = 1 + y d.
    let (s, d) = (series([3.0, 12.0, 60.0, 360.0, 2520.0]), series([2.0, 6.0, 24.0, 120.0, 720.0]));
    let (root, slope) = ((y * s + 1.0).sqrt(), y * d + 1.0);
    // (1 / slope - 1 / root) / (size y), without its cancellation.
    let correction = (s - d * (slope + 1.0)) / (size * root * slope * (root + slope));
    corrected_normal(y * size * root, correction)
}

fn from_lower_tail<const N: usize>(a: Dual<N>, b: Dual<N>, ln_odds: Dual<N>) -> Dual<N> {
    let (ln_x, ln_rest) = (-(-ln_odds).ln_1p_exp(), -ln_odds.ln_1p_exp());
    let (x, rest, sum) = (ln_x.exp(), ln_rest.exp(), a + b);
    if a.value < SMALL_SHAPE {
        let ln_norm = b.ln_gamma_rise(a) - Dual::constant(1.0).ln_gamma_rise(a);
        let ln_cdf = a * ln_x + ln_norm + small_shape_series(a, |k| (-b + k) * x * k.recip());
        return ln_cdf - ln_cdf.ln_1m_exp();
    }
    // The terms of first order in the distance from the mean cancel, so large shapes leave them out.
    let (u, v) = (ln_x + (b / a).ln_1p(), ln_rest + (a / b).ln_1p());
    let fall = |d: Dual<N>| if u.value.abs().max(v.value.abs()) < 1.0 { d - d.exp_m1() } else { d };
    let ln_front =
        a * fall(u) + b * fall(v) + sum.ln_gamma_excess() - a.ln_gamma_excess() - b.ln_gamma_excess();
    // Successive terms d_2m and d_2m+1 of the usual fraction are contracted into one.
    let even = |m: f64| (b + -m) * x * m / ((a + (2.0 * m - 1.0)) * (a + 2.0 * m));
    let over = |m: f64| ((a + 2.0 * m) * (a + (2.0 * m + 1.0))).recip();
    let odd = |m: f64| -((a + m) * (sum + m) * x) * over(m);
    // 1 + d_2m+1, which would cancel for x near 1.
    let gap = a * rest - b * x;
    let one_and_odd =
        |m: f64| ((a + m) * (gap + rest * m) + a * (2.0 * m + 1.0) + m * (3.0 * m + 2.0)) * over(m);
    let fraction =
        continued_fraction(one_and_odd(0.0), |m| (-(odd(m - 1.0) * even(m)), even(m) + one_and_odd(m)));
    let ln_cdf = ln_front - a.ln() + fraction.ln();
    ln_cdf - ln_cdf.ln_1m_exp()
}
