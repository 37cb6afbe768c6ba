//! The exponentiated, or generalised, exponential law.

use super::exponential::Exponential;
use crate::generators::Exponentiated;
use crate::prelude::*;

const LAW: Exponentiated<Exponential> = Exponentiated::new(Exponential);

fn reordered<R: Real>(p: &[R]) -> [R; 2] {
    let [alpha, lambda] = unpack(p);
    [lambda, alpha]
}

pub struct ExpExponential;

impl Family for ExpExponential {
    fn describe(&self) -> Description {
        Description::new("exp-exponential", Support::Positive)
            .with_positive(["alpha", "lambda"])
            .with_formula("F = (1 - exp(-lambda t))^alpha")
            .with_hazard_shapes("falling, constant, rising")
            .with_elsewhere("scipy: exponweib(alpha, 1, scale=1/lambda)")
    }

    same_as!(LAW with reordered: ln_pdf, ln_tails, ln_hazard, quantile);

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        let ([shape, _], (t, tails)) = (shape_and_scale(data, Paper::Weibull), data.anchor());
        // A rough match to the spread of a Weibull law. In the lower tail the two shapes are equal.
        let in_body = (2.0 * tails.cdf()).min(1.0);
        let alpha = shape
            * (in_body * if shape < 1.0 { 0.25 * shape.ln() } else { 0.6 * (shape - 1.0) }).min(600.0).exp();
        vec![vec![alpha, -tails.cdf_to_the(alpha.recip()).ln_sf / t]]
    }

    fn mode(&self, p: &[f64]) -> Option<f64> {
        let [alpha, lambda] = unpack(p);
        Some(alpha.ln().max(0.0) / lambda)
    }

    fn moment_generating(&self, p: &[f64], s: f64) -> Option<f64> {
        let [alpha, lambda] = unpack(p);
        Some(((1.0 - s / lambda).lgamma() - ln_gamma_ratio(alpha + 1.0, -s / lambda)).exp())
    }
}
