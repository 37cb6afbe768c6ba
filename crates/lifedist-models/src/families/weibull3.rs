//! The Weibull law with a location, before which nothing fails.

use super::weibull::Weibull;
use crate::generators::Shifted;
use crate::limits::SmallestExtreme;
use crate::prelude::*;

pub struct Weibull3(Shifted<Weibull>);

impl Default for Weibull3 {
    fn default() -> Self {
        Self(Shifted::new(Weibull))
    }
}

impl Family for Weibull3 {
    fn describe(&self) -> Description {
        Description::new("weibull3", Support::Real)
            .including(&self.0.describe(), "")
            .formula("S = exp(-((t - location)/scale)^shape)")
            .hazard_shapes("falling, constant, rising")
            .elsewhere("scipy: weibull_min(shape, location, scale)")
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        self.0.ln_pdf(p, t)
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        self.0.ln_tails(p, t)
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        self.0.starts(data)
    }

    fn ln_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        self.0.ln_hazard(p, t)
    }

    fn ends(&self, p: &[f64]) -> Option<(f64, f64)> {
        self.0.ends(p)
    }

    fn quantile(&self, p: &[f64], tails: Tails) -> Option<f64> {
        self.0.quantile(p, tails)
    }

    fn moment<R: Real>(&self, p: &[R], order: u32) -> Option<R> {
        self.0.moment(p, order)
    }

    fn mode(&self, p: &[f64]) -> Option<f64> {
        self.0.mode(p)
    }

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
