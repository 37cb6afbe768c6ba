//! The Burr XII law: a Weibull law under gamma frailty.

use crate::limits::Pareto;
use crate::prelude::*;

pub struct Burr12;

impl Family for Burr12 {
    fn describe(&self) -> Description {
        Description::new("burr12", Support::Positive)
            .with_positive(["c", "k", "scale"])
            .with_formula("S = (1 + (t/scale)^c)^-k")
            .with_hazard_shapes("falling, hump")
            .with_elsewhere("scipy: burr12(c, k, scale=scale)")
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        let [c, k, scale] = unpack(p);
        let w = c * (t.ln() - scale.ln());
        c.ln() + k.ln() - t.ln() + w - (k + 1.0) * w.ln_1p_exp()
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        let [c, k, scale] = unpack(p);
        let w = c * (t.ln() - scale.ln());
        Tails::from_cumulative_hazard(times_ln_1p_exp(k, w), k.ln() + w.ln_ln_1p_exp())
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        let start = |k: f64| {
            let [c, scale] =
                shape_and_scale(&data.map_tails(|tails| tails.sf_to_the(k.recip())), Paper::Loglogistic);
            vec![c, k, scale]
        };
        [1.0, 0.15, 6.0].map(start).into()
    }

    fn quantile_formula<R: Real>(&self, p: &[R], tails: Tails<R>) -> Option<R> {
        let [c, k, scale] = unpack(p);
        Some(scale * (tails.sf_to_the(k.recip()).ln_odds() / c).exp())
    }

    fn moment<R: Real>(&self, p: &[R], order: u32) -> Option<R> {
        let [c, k, scale] = unpack(p);
        let ratio = c.recip() * f64::from(order);
        Some((scale.ln() * f64::from(order) + (ratio + 1.0).lgamma() + ln_gamma_ratio(k, -ratio)).exp())
    }

    fn mode(&self, p: &[f64]) -> Option<f64> {
        let [c, k, scale] = unpack(p);
        Some(scale * ((c - 1.0).max(0.0) / (k * c + 1.0)).powf(c.recip()))
    }

    fn limits(&self) -> Vec<Limit> {
        vec![
            Limit::new("k and scale grow without bound", super::weibull(), |p| {
                let ([shape, scale], k) = (unpack(p), 1e10_f64);
                vec![shape, k, scale * k.powf(shape.recip())]
            }),
            Limit::new("c grows without bound and k falls to 0", Model::new(Pareto), |p| {
                let ([index, threshold], c) = (unpack(p), 1e8);
                vec![c, index / c, threshold * (1.0 - 20.0 / c)]
            }),
        ]
    }

    fn tail_index(&self, p: &[f64]) -> Option<f64> {
        let [c, k, _] = unpack(p);
        Some(c * k)
    }
}
