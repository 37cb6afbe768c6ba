//! Mills' ratio M(x) = Phi(-x) / phi(x), for a difference of two normal tails that share a density.

use crate::prelude::*;

/// ln M(a) - ln M(b) cancels when b - a is below this share of a + b, or of 2. It is then integrated instead.
pub const NARROW: f64 = 0.05;
/// The nodes and weights of the five-point Gauss-Legendre rule, for a mean over (-1, 1).
const GAUSS: [(f64, f64); 5] = [
    (-0.906_179_845_938_664, 0.118_463_442_528_094_54),
    (-0.538_469_310_105_683_1, 0.239_314_335_249_683_24),
    (0.0, 0.284_444_444_444_444_44),
    (0.538_469_310_105_683_1, 0.239_314_335_249_683_24),
    (0.906_179_845_938_664, 0.118_463_442_528_094_54),
];
/// From here on, 30 levels of Laplace's continued fraction are exact in doubles.
const FRACTION_FROM: f64 = 4.0;

/// 1 / M(x) - x, which is minus the slope of ln M.
pub fn excess_hazard<R: Real>(x: R) -> R {
    let near = || (x * x * -0.5 - LN_SQRT_2PI - (-x).ln_normal_cdf()).exp() - x;
    if R::is_known_to_reach(-x, -FRACTION_FROM.next_down()) {
        return near();
    }
    let fraction = (1..=30).rev().fold(R::from(0.0), |rest, k| R::from(f64::from(k)) / (x + rest));
    x.if_below(FRACTION_FROM, near(), fraction)
}

/// What is compared with [`NARROW`], for a and b = a + 2 `half`.
pub fn width<R: Real>(a: R, half: R) -> R {
    half / (a + half).if_below(1.0, 1.0, a + half)
}

/// ln(1 - M(b) / M(a)) for b = a + 2 `half`, if their width is narrow.
pub fn ln_narrow_fall<R: Real>(a: R, half: R) -> R {
    let middle = a + half;
    let slope =
        GAUSS.iter().fold(R::from(0.0), |sum, &(x, weight)| sum + excess_hazard(middle + half * x) * weight);
    Tails::from_cumulative_hazard(half * slope * 2.0, (half * 2.0).ln() + slope.ln()).ln_cdf
}

/// The same for any a and any positive `half`.
pub fn ln_fall<R: Real>(a: R, half: R) -> R {
    // Below 0 the hazard 1 / M is tiny, and x plus its excess would cancel.
    let ln_hazard = |x: R| {
        x.if_below(0.0, x * x * -0.5 - LN_SQRT_2PI - (-x).ln_normal_cdf(), (x + excess_hazard(x)).ln())
    };
    let wide = Tails::from_ln_sf(ln_hazard(a) - ln_hazard(a + half * 2.0)).ln_cdf;
    width(a, half).if_below(NARROW, ln_narrow_fall(a, half), wide)
}
