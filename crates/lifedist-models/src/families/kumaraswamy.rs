//! The Kumaraswamy law.

use crate::prelude::*;

pub struct Kumaraswamy;

impl Family for Kumaraswamy {
    fn describe(&self) -> Description {
        Description::new("kumaraswamy", Support::Unit)
            .with_positive(["a", "b"])
            .with_formula("S = (1 - t^a)^b")
            .with_hazard_shapes("rising, bathtub")
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        let [a, b] = unpack(p);
        a.ln() + b.ln() + (a - 1.0) * t.ln() + (b - 1.0) * (a * t.ln()).ln_1m_exp()
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        let [a, b] = unpack(p);
        Tails::from_ln_cdf(a * t.ln()).sf_to_the(b)
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        let ([shape, _], (t, tails)) = (shape_and_scale(data, Paper::Weibull), data.anchor());
        let a = shape.min(-600.0 / t.ln());
        vec![vec![a, tails.ln_sf / (a * t.ln()).ln_1m_exp()]]
    }

    fn quantile_formula<R: Real>(&self, p: &[R], tails: Tails<R>) -> Option<R> {
        let [a, b] = unpack(p);
        Some((tails.sf_to_the(b.recip()).ln_cdf / a).exp())
    }

    fn mode(&self, p: &[f64]) -> Option<f64> {
        let [a, b] = unpack(p);
        (a > 1.0 && b > 1.0).then(|| ((a - 1.0) / (a * b - 1.0)).powf(a.recip()))
    }

    fn moment<R: Real>(&self, p: &[R], order: u32) -> Option<R> {
        let [a, b] = unpack(p);
        let ratio = a.recip() * f64::from(order);
        Some(((ratio + 1.0).lgamma() - ln_gamma_ratio(b + 1.0, ratio)).exp())
    }
}
