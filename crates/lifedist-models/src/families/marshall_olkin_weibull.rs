//! The Marshall-Olkin extension of the Weibull law.

use super::weibull::Weibull;
use crate::generators::MarshallOlkin;
use crate::prelude::*;

const LAW: MarshallOlkin<Weibull> = MarshallOlkin::new(Weibull);

pub struct MarshallOlkinWeibull;

impl Family for MarshallOlkinWeibull {
    fn describe(&self) -> Description {
        Description::new("marshall-olkin-weibull", Support::Positive)
            .with_positive(["shape", "scale", "c"])
            .with_formula("S = c W / (1 - (1 - c) W), W the survival of weibull(shape, scale)")
            .with_hazard_shapes("falling, constant, rising, rise-fall-rise, fall-rise-fall")
    }

    same_as!(LAW: ln_pdf, ln_tails, starts, ln_hazard, quantile);

    fn limits(&self) -> Vec<Limit> {
        vec![Limit::new("c falls to 0 and scale grows without bound", super::loglogistic(), |p| {
            let ([shape, scale], c) = (unpack(p), 1e-12_f64);
            vec![shape, scale * c.powf(-shape.recip()), c]
        })]
    }

    fn tail_index(&self, _: &[f64]) -> Option<f64> {
        Some(f64::INFINITY)
    }
}
