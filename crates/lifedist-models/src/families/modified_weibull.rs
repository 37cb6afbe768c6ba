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
            .positive(["shape", "scale"])
            .formula("F = 2W / (1 + W), W the cdf of weibull(shape, scale)")
            .hazard_shapes("falling, rising, rise-fall-rise")
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        LAW.ln_pdf(&with_c(p), t)
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        LAW.ln_tails(&with_c(p), t)
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        Weibull.starts(&data.map_tails(|tails| Tails::from_ln_odds(tails.ln_odds() + C.ln())))
    }

    fn ln_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        LAW.ln_hazard(&with_c(p), t)
    }

    fn quantile(&self, p: &[f64], tails: Tails) -> Option<f64> {
        LAW.quantile(&with_c(p), tails)
    }

    fn tail_index(&self, _: &[f64]) -> Option<f64> {
        Some(f64::INFINITY)
    }
}
