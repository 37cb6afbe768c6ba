//! The unit Weibull law: -ln T has a Weibull law.

use crate::prelude::*;

pub struct UnitWeibull;

impl Family for UnitWeibull {
    fn describe(&self) -> Description {
        Description::new("unit-weibull", Support::Unit)
            .with_positive(["alpha", "beta"])
            .with_formula("F = exp(-alpha (-ln t)^beta)")
            .with_hazard_shapes("rising, bathtub, rise-fall-rise")
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        let [alpha, beta] = unpack(p);
        let w = alpha.ln() + beta * (-t.ln()).ln();
        beta.ln() + w - w.exp() - (t.ln() + (-t.ln()).ln())
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        let [alpha, beta] = unpack(p);
        Tails::from_ln_cumulative_hazard(alpha.ln() + beta * (-t.ln()).ln()).flip()
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        let (location, scale) = data.map(|t| -(-t.ln()).ln()).line(Paper::Gumbel);
        vec![vec![(location / scale).exp(), scale.recip()]]
    }

    fn quantile_formula<R: Real>(&self, p: &[R], tails: Tails<R>) -> Option<R> {
        let [alpha, beta] = unpack(p);
        Some((-((tails.flip().ln_cumulative_hazard() - alpha.ln()) / beta).exp()).exp())
    }
}
