//! The Rayleigh law: a failure rate that rises in proportion to age.

use std::f64::consts::SQRT_2;

use super::weibull::Weibull;
use crate::prelude::*;

fn as_weibull<R: Real>(p: &[R]) -> [R; 2] {
    let [scale] = unpack(p);
    [R::from(2.0), scale * SQRT_2]
}

pub struct Rayleigh;

impl Family for Rayleigh {
    fn describe(&self) -> Description {
        Description::new("rayleigh", Support::Positive)
            .positive(["scale"])
            .formula("S = exp(-t^2 / (2 scale^2))")
            .hazard_shapes("rising")
            .elsewhere("scipy: rayleigh(scale=scale)")
            .paper(Paper::Weibull)
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        Weibull.ln_pdf(&as_weibull(p), t)
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        Weibull.ln_tails(&as_weibull(p), t)
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        let (t, tails) = data.anchor();
        vec![vec![t / (-2.0 * tails.ln_sf).sqrt()]]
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
        let [scale] = unpack(p);
        Some(scale)
    }

    fn mean_residual_life(&self, p: &[f64], t: f64) -> Option<f64> {
        Weibull.mean_residual_life(&as_weibull(p), t)
    }

    fn ln_cumulative_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        Weibull.ln_cumulative_hazard(&as_weibull(p), t)
    }
}
