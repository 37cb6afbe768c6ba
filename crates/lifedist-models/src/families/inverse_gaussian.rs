//! The inverse Gaussian law: the time at which a Brownian motion with drift first reaches a level.
//!
//! With a, b = sqrt(shape / t) (t / mean -+ 1) and Mills' ratio M, let gap = ln M(a) - ln M(b).
//! Then S = Phi(-a) (1 - e^-gap) and F = Phi(a) + Phi(-a) e^-gap.

use lifedist_core::kernel::RARE;
use rand::RngExt;

use crate::mills::{NARROW, excess_hazard, ln_narrow_fall, width};
use crate::prelude::*;

/// a, and half of b - a.
fn score<R: Real>(p: &[R], t: R) -> (R, R) {
    let [mean, shape] = unpack(p);
    ((t - mean) / t.sqrt() * (shape.sqrt() / mean), shape.sqrt() / t.sqrt())
}

pub struct InverseGaussian;

impl Family for InverseGaussian {
    fn describe(&self) -> Description {
        Description::new("inverse-gaussian", Support::Positive)
            .with_positive(["mean", "shape"])
            .with_formula("f = sqrt(shape / (2 pi t^3)) exp(-shape (t - mean)^2 / (2 mean^2 t))")
            .with_hazard_shapes("hump")
            .with_elsewhere("scipy: invgauss(mean/shape, scale=shape)")
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        let ([_, shape], (a, _)) = (unpack(p), score(p, t));
        (shape.ln() - t.ln() * 3.0) * 0.5 - a * (a * 0.5) - LN_SQRT_2PI
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        let ([mean, shape], (a, half)) = (unpack(p), score(p, t));
        let (normal, middle) = (Tails::normal(a), a + half);
        let ln_reflected = (-(middle + half)).ln_normal_cdf() + shape / mean * 2.0;
        let ln_sf = normal.ln_sf + Tails::from_ln_sf(ln_reflected - normal.ln_sf).ln_cdf;
        let wide = Tails::from_smaller(normal.ln_cdf.ln_add_exp(ln_reflected), ln_sf);
        let width = width(a, half) * (RARE / NARROW);
        if R::is_known_to_reach(width, RARE) {
            return wide;
        }
        Tails::if_below(width, RARE, Tails::from_ln_sf(normal.ln_sf + ln_narrow_fall(a, half)), wide)
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        // The mean and variance of the lognormal law through the data, while that is narrow enough to trust.
        let (meanlog, sdlog) = data.line(Paper::Lognormal);
        let mean = (meanlog + 0.5 * sdlog * sdlog.min(2.0)).exp();
        vec![vec![mean, mean / (sdlog * sdlog.min(2.0)).exp_m1()]]
    }

    fn ln_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        // Far out ln f - ln S cancels, and the hazard is sqrt(shape / t^3) / (M(a) - M(b)).
        let ((a, half), [_, shape]) = (score(p, t), unpack(p));
        let (at_a, at_b) = (excess_hazard(a), excess_hazard(a + half * 2.0));
        let ln_difference =
            (half * 2.0 + (at_b - at_a)).ln() - (a + at_a).ln() - (a + half * 2.0 + at_b).ln();
        let far = (shape.ln() - t.ln() * 3.0) * 0.5 - ln_difference;
        a.if_below(40.0, self.ln_pdf(p, t) - self.ln_tails(p, t).ln_sf, far)
    }

    fn moment<R: Real>(&self, p: &[R], order: u32) -> Option<R> {
        let [mean, shape] = unpack(p);
        let step =
            |(before, last): (R, R), k: u32| (last, last * (mean / shape) * f64::from(2 * k - 1) + before);
        Some((1..order).fold((R::from(1.0), R::from(1.0)), step).1 * mean.powc(f64::from(order)))
    }

    fn mode(&self, p: &[f64]) -> Option<f64> {
        let [mean, shape] = unpack(p);
        Some(mean / (1.5 * mean / shape + (1.5 * mean / shape).hypot(1.0)))
    }

    fn draw(&self, p: &[f64], rng: &mut dyn Rng) -> Option<f64> {
        // Michael, Schucany and Haas (1976), with the smaller root in a form that does not cancel.
        let ([mean, shape], z): (_, f64) = (unpack(p), rng.sample(rand_distr::StandardNormal));
        let half = 0.5 * z * z * mean / shape;
        let ratio = 1.0 + half + half.sqrt() * (2.0 + half).sqrt();
        Some(if rng.random::<f64>() * (1.0 + ratio) < ratio { mean / ratio } else { mean * ratio })
    }

    fn tail_index(&self, _: &[f64]) -> Option<f64> {
        Some(f64::INFINITY)
    }
}
