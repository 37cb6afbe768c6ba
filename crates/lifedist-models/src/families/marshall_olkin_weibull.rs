//! The Marshall-Olkin extension of the Weibull law.

use super::weibull::Weibull;
use crate::generators::MarshallOlkin;
use crate::prelude::*;

const LAW: MarshallOlkin<Weibull> = MarshallOlkin::new(Weibull);

pub struct MarshallOlkinWeibull;

impl Family for MarshallOlkinWeibull {
    fn describe(&self) -> Description {
        Description::new("marshall-olkin-weibull", Support::Positive)
            .positive(["shape", "scale", "c"])
            .formula("S = c W / (1 - (1 - c) W), W the survival of weibull(shape, scale)")
            .hazard_shapes("falling, constant, rising, rise-fall-rise, fall-rise-fall")
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        LAW.ln_pdf(p, t)
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        LAW.ln_tails(p, t)
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        LAW.starts(data)
    }

    fn ln_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        LAW.ln_hazard(p, t)
    }

    fn quantile(&self, p: &[f64], tails: Tails) -> Option<f64> {
        LAW.quantile(p, tails)
    }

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
