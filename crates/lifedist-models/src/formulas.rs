//! Pieces of formulas that several families share.

use lifedist_core::{Family, Paper, Real, Sketch};
use rand::Rng;

pub(crate) const LN_SQRT_2PI: f64 = 0.918_938_533_204_672_7;

/// The shape and scale of a straight line on a paper with a logarithmic time axis.
pub(crate) fn shape_and_scale(data: &Sketch, paper: Paper) -> [f64; 2] {
    let (location, scale) = data.line(paper);
    [scale.recip(), location.exp()]
}

/// ln S below which ln f - ln S loses digits, and the asymptotic forms of hazards are exact.
const FAR_LN_SF: f64 = -800.0;

/// The log-hazard as ln f - ln S, or `far` where that cancels.
pub(crate) fn hazard_or_far<R: Real>(family: &impl Family, p: &[R], t: R, far: R) -> R {
    let ln_sf = family.ln_tails(p, t).ln_sf;
    ln_sf.if_below(FAR_LN_SF, far, family.ln_pdf(p, t) - ln_sf)
}

/// scale^order Γ(1 + order / shape): the moments of the Weibull law, and with a negative shape of
/// the Frechet law.
pub(crate) fn weibull_moment<R: Real>(shape: R, scale: R, order: u32) -> R {
    let order = R::from(f64::from(order));
    (order * scale.ln() + (order / shape + 1.0).lgamma()).exp()
}

/// k ln(1 + e^w), also where a large k lifts an e^w that has underflowed.
pub(crate) fn times_ln_1p_exp<R: Real>(k: R, w: R) -> R {
    w.if_below(-700.0, (k.ln() + w).exp(), k * w.ln_1p_exp())
}

/// ln(Γ(x + by) / Γ(x)). The difference of two log-gammas would lose its digits as x grows.
pub(crate) fn ln_gamma_ratio<R: Real>(x: R, by: R) -> R {
    (x + by).lgamma_excess() - x.lgamma_excess() + (x + by) * (by / x).ln_1p() - by + by * x.ln()
}

/// E (shift + factor X)^order, from the moments of X.
pub(crate) fn affine_moment<R: Real>(
    shift: R,
    factor: R,
    order: u32,
    of_x: impl Fn(u32) -> Option<R>,
) -> Option<R> {
    let (mut sum, mut coefficient) = (R::from(1.0), R::from(1.0));
    for k in 1..=order {
        coefficient = coefficient * factor * (f64::from(order - k + 1) / f64::from(k));
        sum = sum * shift + coefficient * of_x(k)?;
    }
    Some(sum)
}

/// A draw from the gamma law with rate 1.
pub(crate) fn draw_gamma(shape: f64, rng: &mut dyn Rng) -> Option<f64> {
    use rand::distr::Distribution;
    Some(rand_distr::Gamma::new(shape, 1.0).ok()?.sample(rng))
}

/// The complex number with this modulus and argument.
pub(crate) fn polar(modulus: f64, argument: f64) -> (f64, f64) {
    (modulus * argument.cos(), modulus * argument.sin())
}
