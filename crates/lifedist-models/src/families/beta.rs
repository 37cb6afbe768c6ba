//! The beta law.

use crate::prelude::*;

pub struct Beta;

impl Family for Beta {
    fn describe(&self) -> Description {
        Description::new("beta", Support::Unit)
            .with_positive(["a", "b"])
            .with_formula("f = t^(a-1) (1-t)^(b-1) / B(a, b)")
            .with_hazard_shapes("rising, bathtub")
            .with_elsewhere("R: dbeta(t, a, b); scipy: beta(a, b)")
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        let [a, b] = unpack(p);
        let (ln_t, ln_rest) = (t.ln(), (-t).ln_1p());
        // Written about the mean, so that little cancels when the shapes are large.
        let norm = (a + b).lgamma_excess() - a.lgamma_excess() - b.lgamma_excess();
        a * (ln_t + (b / a).ln_1p()) + b * (ln_rest + (a / b).ln_1p()) + norm - (ln_t + ln_rest)
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        let [a, b] = unpack(p);
        Tails::from_ln_odds(R::beta_ln_odds(a, b, t.logit()))
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        let (mean, sd) = data.map(Real::logit).line(Paper::Normal);
        let (ln_ratio, size) = (mean / (0.5 * sd).max(1.0), sd.powi(-2) + 0.3 / sd.max(1.0));
        vec![vec![size * (1.0 + ln_ratio.exp()), size * (1.0 + (-ln_ratio).exp())]]
    }

    fn moment<R: Real>(&self, p: &[R], order: u32) -> Option<R> {
        let [a, b] = unpack(p);
        Some((0..order).map(f64::from).fold(R::from(1.0), |product, k| product * (a + k) / (a + b + k)))
    }

    fn mode(&self, p: &[f64]) -> Option<f64> {
        let [a, b] = unpack(p);
        (a > 1.0 && b > 1.0).then(|| (a - 1.0) / (a + b - 2.0))
    }

    fn draw(&self, p: &[f64], rng: &mut dyn Rng) -> Option<f64> {
        let [a, b] = unpack(p);
        let (x, y) = (draw_gamma(a, rng)?, draw_gamma(b, rng)?);
        (a.min(b) > 0.05).then(|| x / (x + y))
    }
}
