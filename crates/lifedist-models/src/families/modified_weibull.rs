//! The modified Weibull law of Nouadri (2025): the Marshall-Olkin Weibull law with c = 1/2.

use super::weibull::Weibull;
use crate::generators::MarshallOlkin;
use crate::prelude::*;

const LAW: MarshallOlkin<Weibull> = MarshallOlkin::new(Weibull);
const C: f64 = 0.5;

fn with_c<R: Real>(p: &[R]) -> [R; 3] {
    let [shape, scale] = unpack(p);
    [shape, scale, R::from(C)]
}

pub struct ModifiedWeibull;

impl Family for ModifiedWeibull {
    fn describe(&self) -> Description {
        Description::new("modified-weibull", Support::Positive)
            .with_positive(["shape", "scale"])
            .with_formula("F = 2W / (1 + W), W the cdf of weibull(shape, scale)")
            .with_hazard_shapes("falling, rising, rise-fall-rise")
    }

    same_as!(LAW with with_c: ln_pdf, ln_tails, ln_hazard, quantile);

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        Weibull.starts(&data.map_tails(|tails| Tails::from_ln_odds(tails.ln_odds() + C.ln())))
    }

    fn tail_index(&self, _: &[f64]) -> Option<f64> {
        Some(f64::INFINITY)
    }
}
