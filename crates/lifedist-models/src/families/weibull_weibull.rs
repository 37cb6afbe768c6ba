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
            .with_positive(["alpha", "beta", "c"])
            .with_formula("S = exp(-((t/alpha)^c)^beta)")
            .with_hazard_shapes("falling, constant, rising")
            .with_elsewhere("R: dweibull(t, c*beta, alpha)")
            .with_paper(Paper::Weibull)
            .with_redundancy("c", 1.0, "beta", "c*beta")
            .with_duplicate_of("weibull")
    }

    same_as!(Weibull with as_weibull: ln_pdf, ln_tails, ln_hazard, quantile, moment, mode, mean_residual_life, ln_cumulative_hazard);

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        let [shape, scale] = shape_and_scale(data, Paper::Weibull);
        vec![vec![scale, shape, 1.0]]
    }

    fn tail_index(&self, _: &[f64]) -> Option<f64> {
        Some(f64::INFINITY)
    }
}
