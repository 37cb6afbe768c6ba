//! The Gompertz law: a failure rate that grows exponentially.

use crate::prelude::*;

pub struct Gompertz;

impl Family for Gompertz {
    fn describe(&self) -> Description {
        Description::new("gompertz", Support::Positive)
            .with_positive(["a", "b"])
            .with_formula("hazard = a exp(b t)")
            .with_hazard_shapes("rising")
            .with_elsewhere("scipy: gompertz(a/b, scale=1/b)")
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        self.ln_hazard(p, t) + self.ln_tails(p, t).ln_sf
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        Tails::from_ln_cumulative_hazard(self.ln_cumulative_hazard(p, t))
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        let ([shape, _], (t, tails)) = (shape_and_scale(data, Paper::Weibull), data.anchor());
        let b = (shape - 0.8).clamp(0.1, 600.0) / t.max(0.2 * data.sample().range().1);
        vec![vec![-tails.ln_sf * b / (b * t).exp_m1(), b]]
    }

    fn ln_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        let [a, b] = unpack(p);
        a.ln() + b * t
    }

    fn quantile_formula<R: Real>(&self, p: &[R], tails: Tails<R>) -> Option<R> {
        let [a, b] = unpack(p);
        Some((tails.ln_cumulative_hazard() + b.ln() - a.ln()).ln_1p_exp() / b)
    }

    fn mode(&self, p: &[f64]) -> Option<f64> {
        let [a, b] = unpack(p);
        Some((b / a).ln().max(0.0) / b)
    }

    fn limits(&self) -> Vec<Limit> {
        vec![Limit::new("b falls to 0", super::exponential(), |p| vec![p[0], 1e-12 * p[0]])]
    }

    fn ln_cumulative_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        let [a, b] = unpack(p);
        a.ln() - b.ln() + Tails::from_cumulative_hazard(b * t, b.ln() + t.ln()).ln_odds()
    }
}
