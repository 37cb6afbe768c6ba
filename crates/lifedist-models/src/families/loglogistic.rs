//! The loglogistic law.

use crate::prelude::*;

pub struct Loglogistic;

impl Family for Loglogistic {
    fn describe(&self) -> Description {
        Description::new("loglogistic", Support::Positive)
            .with_positive(["shape", "scale"])
            .with_formula("S = 1 / (1 + (t/scale)^shape)")
            .with_hazard_shapes("falling, hump")
            .with_elsewhere("scipy: fisk(shape, scale=scale)")
            .with_paper(Paper::Loglogistic)
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        let [shape, scale] = unpack(p);
        let ln_odds = shape * (t.ln() - scale.ln());
        shape.ln() - t.ln() + ln_odds - ln_odds.ln_1p_exp() * 2.0
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        let [shape, scale] = unpack(p);
        Tails::from_ln_odds(shape * (t.ln() - scale.ln()))
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        vec![shape_and_scale(data, Paper::Loglogistic).into()]
    }

    fn quantile_formula<R: Real>(&self, p: &[R], tails: Tails<R>) -> Option<R> {
        let [shape, scale] = unpack(p);
        Some(scale * (tails.ln_odds() / shape).exp())
    }

    fn moment<R: Real>(&self, p: &[R], order: u32) -> Option<R> {
        let [shape, scale] = unpack(p);
        Some(weibull_moment(shape, scale, order) * weibull_moment(-shape, R::from(1.0), order))
    }

    fn mode(&self, p: &[f64]) -> Option<f64> {
        let [shape, scale] = unpack(p);
        Some(scale * ((shape - 1.0).max(0.0) / (shape + 1.0)).powf(shape.recip()))
    }

    fn tail_index(&self, p: &[f64]) -> Option<f64> {
        let [shape, _] = unpack(p);
        Some(shape)
    }
}
