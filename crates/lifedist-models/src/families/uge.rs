//! The unit generalised exponential law of Nouadri (2025).

use super::exp_exponential::ExpExponential;
use crate::generators::Unit;
use crate::prelude::*;

const LAW: Unit<ExpExponential> = Unit::new(ExpExponential);

pub struct Uge;

impl Family for Uge {
    fn describe(&self) -> Description {
        Description::new("uge", Support::Unit)
            .with_positive(["alpha", "lambda"])
            .with_formula("F = (1 - exp(-lambda t/(1-t)))^alpha")
            .with_hazard_shapes("rising, bathtub")
    }

    same_as!(LAW: ln_pdf, ln_tails, starts, ln_hazard, quantile);
}
