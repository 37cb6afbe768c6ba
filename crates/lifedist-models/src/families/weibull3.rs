//! The Weibull law with a location, before which nothing fails.

use std::sync::LazyLock;

use super::weibull::Weibull;
use crate::generators::Shifted;
use crate::limits::SmallestExtreme;
use crate::prelude::*;

static LAW: LazyLock<Shifted<Weibull>> = LazyLock::new(|| Shifted::new(Weibull));

pub struct Weibull3;

impl Family for Weibull3 {
    fn describe(&self) -> Description {
        Description::new("weibull3", Support::Real)
            .with_parameters_of(&LAW.describe(), "")
            .with_formula("S = exp(-((t - location)/scale)^shape)")
            .with_hazard_shapes("falling, constant, rising")
            .with_elsewhere("scipy: weibull_min(shape, location, scale)")
    }

    same_as!(LAW: ln_pdf, ln_tails, starts, ln_hazard, ends, quantile, moment, mode);

    fn limits(&self) -> Vec<Limit> {
        vec![Limit::new("shape grows and location falls without bound", Model::new(SmallestExtreme), |p| {
            let ([location, scale], shape) = (unpack(p), 1e7);
            vec![shape, shape * scale, location - shape * scale]
        })]
    }

    fn tail_index(&self, _: &[f64]) -> Option<f64> {
        Some(f64::INFINITY)
    }

    fn mean_residual_life(&self, p: &[f64], t: f64) -> Option<f64> {
        let [shape, scale, location] = unpack(p);
        Weibull.mean_residual_life(&[shape, scale], t - location)
    }
}
