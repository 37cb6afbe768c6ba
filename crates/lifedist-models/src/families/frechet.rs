//! The Frechet law of heavy-tailed maxima, or inverse Weibull law.

use crate::prelude::*;

pub struct Frechet;

impl Family for Frechet {
    fn describe(&self) -> Description {
        Description::new("frechet", Support::Positive)
            .with_positive(["shape", "scale"])
            .with_formula("F = exp(-(t/scale)^-shape)")
            .with_hazard_shapes("hump")
            .with_elsewhere("scipy: invweibull(shape, scale=scale)")
            .with_paper(Paper::Frechet)
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        let [shape, scale] = unpack(p);
        let w = shape * (scale.ln() - t.ln());
        shape.ln() - t.ln() + w - w.exp()
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        let [shape, scale] = unpack(p);
        Tails::from_ln_cumulative_hazard(shape * (scale.ln() - t.ln())).flip()
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        vec![shape_and_scale(data, Paper::Frechet).into()]
    }

    fn quantile_formula<R: Real>(&self, p: &[R], tails: Tails<R>) -> Option<R> {
        let [shape, scale] = unpack(p);
        Some(scale * (-tails.flip().ln_cumulative_hazard() / shape).exp())
    }

    fn moment<R: Real>(&self, p: &[R], order: u32) -> Option<R> {
        let [shape, scale] = unpack(p);
        Some(weibull_moment(-shape, scale, order))
    }

    fn mode(&self, p: &[f64]) -> Option<f64> {
        let [shape, scale] = unpack(p);
        Some(scale * (shape / (shape + 1.0)).powf(shape.recip()))
    }

    fn tail_index(&self, p: &[f64]) -> Option<f64> {
        let [shape, _] = unpack(p);
        Some(shape)
    }
}
