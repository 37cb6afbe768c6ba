//! The unit generalised exponential law of Nouadri (2025).

use super::exp_exponential::ExpExponential;
use crate::generators::Unit;
use crate::prelude::*;

const LAW: Unit<ExpExponential> = Unit::new(ExpExponential);

pub struct Uge;

impl Family for Uge {
    fn describe(&self) -> Description {
        Description::new("uge", Support::Unit)
            .positive(["alpha", "lambda"])
            .formula("F = (1 - exp(-lambda t/(1-t)))^alpha")
            .hazard_shapes("rising, bathtub")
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
}
