//! The Weibull-Weibull law of Hamida and Dellal (2025), which is a Weibull law with shape c*beta.

use super::weibull::Weibull;
use crate::prelude::*;

fn as_weibull<R: Real>(p: &[R]) -> [R; 2] {
    let [alpha, beta, c] = unpack(p);
    [c * beta, alpha]
}

pub struct WeibullWeibull;

impl Family for WeibullWeibull {
    fn describe(&self) -> Description {
        Description::new("weibull-weibull", Support::Positive)
            .positive(["alpha", "beta", "c"])
            .formula("S = exp(-((t/alpha)^c)^beta)")
            .hazard_shapes("falling, constant, rising")
            .elsewhere("R: dweibull(t, c*beta, alpha)")
            .paper(Paper::Weibull)
            .redundant("c", 1.0, "beta", "c*beta")
            .duplicate_of("weibull")
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        Weibull.ln_pdf(&as_weibull(p), t)
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        Weibull.ln_tails(&as_weibull(p), t)
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        let [shape, scale] = shape_and_scale(data, Paper::Weibull);
        vec![vec![scale, shape, 1.0]]
    }

    fn ln_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        Weibull.ln_hazard(&as_weibull(p), t)
    }

    fn quantile(&self, p: &[f64], tails: Tails) -> Option<f64> {
        Weibull.quantile(&as_weibull(p), tails)
    }

    fn moment<R: Real>(&self, p: &[R], order: u32) -> Option<R> {
        Weibull.moment(&as_weibull(p), order)
    }

    fn mode(&self, p: &[f64]) -> Option<f64> {
        Weibull.mode(&as_weibull(p))
    }

    fn mean_residual_life(&self, p: &[f64], t: f64) -> Option<f64> {
        Weibull.mean_residual_life(&as_weibull(p), t)
    }

    fn tail_index(&self, _: &[f64]) -> Option<f64> {
        Some(f64::INFINITY)
    }

    fn ln_cumulative_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        Weibull.ln_cumulative_hazard(&as_weibull(p), t)
    }
}
