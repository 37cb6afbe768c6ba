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
            .with_positive(["a", "b", "c"])
            .with_formula("F = exp(-a (c (1-t)/t)^b)")
            .with_hazard_shapes("rising, rise-fall-rise")
            .with_redundancy("c", 1.0, "a", "a*c^b")
    }

    same_as!(LAW with as_frechet: ln_pdf, ln_tails, quantile);

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        LAW.starts(data)
            .iter()
            .map(|start| {
                let [shape, scale] = unpack(start);
                vec![scale.powf(shape), shape, 1.0]
            })
            .collect()
    }
}
