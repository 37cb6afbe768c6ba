//! The exponential law: a constant failure rate.

use crate::prelude::*;

pub struct Exponential;

impl Family for Exponential {
    fn describe(&self) -> Description {
        Description::new("exponential", Support::Positive)
            .with_positive(["rate"])
            .with_formula("S = exp(-rate t)")
            .with_hazard_shapes("constant")
            .with_elsewhere("R: dexp(t, rate); scipy: expon(scale=1/rate)")
            .with_paper(Paper::Exponential)
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        let [rate] = unpack(p);
        rate.ln() - rate * t
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        let [rate] = unpack(p);
        Tails::from_cumulative_hazard(rate * t, rate.ln() + t.ln())
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        let (t, tails) = data.anchor();
        vec![vec![-tails.ln_sf / t]]
    }

    fn ln_hazard<R: Real>(&self, p: &[R], _: R) -> R {
        let [rate] = unpack(p);
        rate.ln()
    }

    fn quantile_formula<R: Real>(&self, p: &[R], tails: Tails<R>) -> Option<R> {
        let [rate] = unpack(p);
        Some(-tails.ln_sf / rate)
    }

    fn moment<R: Real>(&self, p: &[R], order: u32) -> Option<R> {
        let [rate] = unpack(p);
        Some(weibull_moment(R::from(1.0), rate.recip(), order))
    }

    fn mode(&self, _: &[f64]) -> Option<f64> {
        Some(0.0)
    }

    fn mean_residual_life(&self, p: &[f64], _: f64) -> Option<f64> {
        let [rate] = unpack(p);
        Some(rate.recip())
    }

    fn moment_generating(&self, p: &[f64], s: f64) -> Option<f64> {
        let [rate] = unpack(p);
        Some(rate / (rate - s))
    }

    fn characteristic(&self, p: &[f64], s: f64) -> Option<(f64, f64)> {
        let [rate] = unpack(p);
        Some(polar(rate / rate.hypot(s), s.atan2(rate)))
    }

    fn tail_index(&self, _: &[f64]) -> Option<f64> {
        Some(f64::INFINITY)
    }

    fn ln_cumulative_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        let [rate] = unpack(p);
        rate.ln() + t.ln()
    }
}
