//! The generalised gamma law in the form of Prentice (1974), which is smooth through q = 0.
//!
//! With w = (ln t - mu) / sigma and k = 1 / q^2, the variable k e^(q w) has the gamma law of shape k.

use lifedist_core::internal::{STIRLING, STIRLING_FROM, TEMME};

use crate::limits::{Pareto, PowerFunction};
use crate::prelude::*;

/// Below this size of q, and of q w, the tails come from Temme's (1979) expansion about the normal
/// law. The incomplete gamma function would lose the digits of q w beside ln k.
const NEAR_NORMAL: (f64, f64) = (0.01, 0.1);
/// Differences that start with x^2 are summed as series for an x smaller than this.
const SERIES_UP_TO: f64 = 0.1;

/// ln Γ(k) less Stirling's formula, from 1 / k.
fn stirling_remainder<R: Real>(inverse: R) -> R {
    let direct = inverse.recip().lgamma_excess() - inverse.ln() * 0.5 - LN_SQRT_2PI;
    inverse.if_below(STIRLING_FROM.recip(), inverse * (inverse * inverse).polynomial(&STIRLING), direct)
}

/// (e^x - 1 - x) / x^2, for a small x.
fn exp_beyond_line<R: Real>(x: R) -> R {
    (3..=13).rev().fold(R::from(1.0), |sum, k| sum * x / f64::from(k) + 1.0) * 0.5
}

fn near_normal<R: Real>(w: R, q: R) -> Tails<R> {
    let z = w * (exp_beyond_line(q * w) * 2.0).sqrt();
    let series = TEMME.iter().rev().fold(R::from(0.0), |sum, terms| sum * q * q + (q * z).polynomial(terms));
    let side = z.if_below(0.0, -1.0, 1.0);
    let (far, ln_normal) = (z * side, (-z * side).ln_normal_cdf());
    let hazard = far.if_below(1e3, (far * far * -0.5 - LN_SQRT_2PI - ln_normal).exp(), far + far.recip());
    let smaller = Tails::from_ln_sf(ln_normal + (hazard * q * series * side).ln_1p());
    Tails::if_below(z, 0.0, smaller.flip(), smaller)
}

pub struct GeneralizedGamma;

impl Family for GeneralizedGamma {
    fn describe(&self) -> Description {
        Description::new("generalized-gamma", Support::Positive)
            .with_parameter("mu", Domain::Real)
            .with_positive(["sigma"])
            .with_parameter("q", Domain::Real)
            .with_formula("exp(q (ln t - mu)/sigma) is gamma with shape and rate 1/q^2; lognormal at q = 0")
            .with_hazard_shapes("falling, constant, rising, hump, bathtub")
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        let [mu, sigma, q] = unpack(p);
        let w = (t.ln() - mu) / sigma;
        let x = q * w;
        let fall = x.abs().if_below(SERIES_UP_TO, w * w * exp_beyond_line(x), (x.exp_m1() - x) / (q * q));
        -(fall + t.ln() + (sigma.ln() + LN_SQRT_2PI + stirling_remainder(q * q)))
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        let [mu, sigma, q] = unpack(p);
        let (w, k) = ((t.ln() - mu) / sigma, (q * q).recip());
        let gamma = Tails::from_ln_odds(R::gamma_ln_odds(k, k.ln() + q * w) * q.if_below(0.0, -1.0, 1.0));
        if R::is_known_to_reach(q.abs(), NEAR_NORMAL.0) {
            return gamma;
        }
        let near = Tails::if_below((q * w).abs(), NEAR_NORMAL.1, near_normal(w, q), gamma);
        Tails::if_below(q.abs(), NEAR_NORMAL.0, near, gamma)
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        let on = |paper: Paper, q: f64| {
            let (mu, sigma) = data.line(paper);
            vec![mu, sigma, q]
        };
        vec![on(Paper::Weibull, 1.0), on(Paper::Lognormal, 0.0), on(Paper::Frechet, -1.0)]
    }

    fn ln_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        let [mu, sigma, q] = unpack(p);
        let (w, k) = ((t.ln() - mu) / sigma, (q * q).recip());
        let ln_gamma = super::gamma::Gamma.ln_hazard(&[k, k], (q * w).exp());
        let rising = (q * w).if_below(600.0, ln_gamma, k.ln()) + q * w + (q / sigma).ln() - t.ln();
        // Only a positive q makes ln S so large that ln f - ln S cancels.
        let plain = self.ln_pdf(p, t) - self.ln_tails(p, t).ln_sf;
        q.if_below(NEAR_NORMAL.0, plain, w.if_below(0.0, plain, rising))
    }

    fn moment<R: Real>(&self, p: &[R], order: u32) -> Option<R> {
        let ([mu, sigma, q], order) = (unpack(p), f64::from(order));
        let (spread, x) = (sigma * order, sigma * q * order);
        // ((1 + x) ln(1 + x) - x) / x^2.
        let series =
            (0..14).rev().fold(R::from(0.0), |sum, n| -(sum * x) + f64::from((n + 1) * (n + 2)).recip());
        let factor = x.abs().if_below(SERIES_UP_TO, series, ((x + 1.0) * x.ln_1p() - x) / (x * x));
        let remainders = stirling_remainder(q * q / (x + 1.0)) - stirling_remainder(q * q);
        Some((mu * order + spread * spread * factor - x.ln_1p() * 0.5 + remainders).exp())
    }

    fn mode(&self, p: &[f64]) -> Option<f64> {
        let [mu, sigma, q] = unpack(p);
        let w = if q == 0.0 { -sigma } else { (-sigma * q).max(-1.0).ln_1p() / q };
        Some((mu + sigma * w).exp())
    }

    fn tail_index(&self, p: &[f64]) -> Option<f64> {
        let [_, sigma, q] = unpack(p);
        Some(if q < 0.0 { -(sigma * q).recip() } else { f64::INFINITY })
    }

    fn limits(&self) -> Vec<Limit> {
        let approach = |q: f64| {
            move |p: &[f64]| {
                let [index, end] = unpack(p);
                vec![end.ln(), (index * q.abs()).recip(), q]
            }
        };
        vec![
            Limit::new(
                "q grows without bound and sigma falls to 0",
                Model::new(PowerFunction),
                approach(1e5),
            ),
            Limit::new("q falls without bound and sigma falls to 0", Model::new(Pareto), approach(-1e5)),
        ]
    }
}
