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
            .with_positive(["scale"])
            .with_formula("S = exp(-t^2 / (2 scale^2))")
            .with_hazard_shapes("rising")
            .with_elsewhere("scipy: rayleigh(scale=scale)")
            .with_paper(Paper::Weibull)
    }

    same_as!(Weibull with as_weibull: ln_pdf, ln_tails, ln_hazard, quantile, moment, mean_residual_life, ln_cumulative_hazard);

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        let (t, tails) = data.anchor();
        vec![vec![t / (-2.0 * tails.ln_sf).sqrt()]]
    }

    fn mode(&self, p: &[f64]) -> Option<f64> {
        let [scale] = unpack(p);
        Some(scale)
    }
}
