//! The power generalised Weibull law.

use crate::limits::{ExponentialPower, LateWeibull};
use crate::prelude::*;

pub struct GeneralizedWeibull;

impl Family for GeneralizedWeibull {
    fn describe(&self) -> Description {
        Description::new("generalized-weibull", Support::Positive)
            .with_positive(["shape", "scale", "power"])
            .with_formula("S = exp(1 - (1 + (t/scale)^shape)^power)")
            .with_hazard_shapes("falling, constant, rising, hump, bathtub")
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        let [shape, scale, power] = unpack(p);
        self.ln_hazard(p, t) - (power * (shape * (t.ln() - scale.ln())).ln_1p_exp()).exp_m1()
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        let [shape, scale, power] = unpack(p);
        let w = shape * (t.ln() - scale.ln());
        Tails::from_cumulative_hazard(times_ln_1p_exp(power, w).exp_m1(), power.ln() + w.ln_ln_1p_exp())
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        let start = |power: f64| {
            let [shape, scale] =
                shape_and_scale(&data.map_tails(|tails| as_loglogistic(power, tails)), Paper::Loglogistic);
            vec![shape, scale, power]
        };
        [1.0, 0.3, 0.08, 4.0].map(start).into()
    }

    fn ln_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        let [shape, scale, power] = unpack(p);
        let w = shape * (t.ln() - scale.ln());
        power.ln() + shape.ln() - t.ln() + w + (power - 1.0) * w.ln_1p_exp()
    }

    fn quantile_formula<R: Real>(&self, p: &[R], tails: Tails<R>) -> Option<R> {
        let [shape, scale, power] = unpack(p);
        Some(scale * (as_loglogistic(power, tails).ln_odds() / shape).exp())
    }

    fn limits(&self) -> Vec<Limit> {
        vec![
            Limit::new("power and scale grow without bound", Model::new(ExponentialPower), |p| {
                let ([shape, scale], power) = (unpack(p), 1e10_f64);
                vec![shape, scale * power.powf(shape.recip()), power]
            }),
            Limit::new("shape grows without bound and power falls to 0", Model::new(LateWeibull), |p| {
                let ([index, threshold], shape) = (unpack(p), 1e8);
                vec![shape, threshold * (1.0 - 20.0 / shape), index / shape]
            }),
        ]
    }

    fn tail_index(&self, _: &[f64]) -> Option<f64> {
        Some(f64::INFINITY)
    }
}

/// The tails of loglogistic(shape, scale) at the time where this law has `tails`.
fn as_loglogistic<R: Real>(power: R, tails: Tails<R>) -> Tails<R> {
    Tails::from_ln_cumulative_hazard(tails.ln_cumulative_hazard().ln_ln_1p_exp() - power.ln())
}
