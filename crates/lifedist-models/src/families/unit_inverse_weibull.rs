//! The unit generalised inverse Weibull law, as in Nouadri (2025). Only b and a*c^b can be estimated.

use super::frechet::Frechet;
use crate::generators::Unit;
use crate::prelude::*;

const LAW: Unit<Frechet> = Unit::new(Frechet);

fn as_frechet<R: Real>(p: &[R]) -> [R; 2] {
    let [a, b, c] = unpack(p);
    [b, (c.ln() + a.ln() / b).exp()]
}

pub struct UnitInverseWeibull;

impl Family for UnitInverseWeibull {
    fn describe(&self) -> Description {
        Description::new("unit-inverse-weibull", Support::Unit)
            .positive(["a", "b", "c"])
            .formula("F = exp(-a (c (1-t)/t)^b)")
            .hazard_shapes("rising, rise-fall-rise")
            .redundant("c", 1.0, "a", "a*c^b")
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        LAW.ln_pdf(&as_frechet(p), t)
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        LAW.ln_tails(&as_frechet(p), t)
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        LAW.starts(data)
            .iter()
            .map(|start| {
                let [shape, scale] = unpack(start);
                vec![scale.powf(shape), shape, 1.0]
            })
            .collect()
    }

    fn quantile(&self, p: &[f64], tails: Tails) -> Option<f64> {
        LAW.quantile(&as_frechet(p), tails)
    }
}
