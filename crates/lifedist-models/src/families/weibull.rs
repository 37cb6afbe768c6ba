//! The Weibull law.

use lifedist_core::kernel::{exp_each, ln_each};
use rand_distr::{Distribution, Exp1};

use crate::prelude::*;
use crate::weibull_profile;

pub struct Weibull;

impl Family for Weibull {
    fn describe(&self) -> Description {
        Description::new("weibull", Support::Positive)
            .with_positive(["shape", "scale"])
            .with_formula("S = exp(-(t/scale)^shape)")
            .with_hazard_shapes("falling, constant, rising")
            .with_elsewhere("R: dweibull(t, shape, scale); scipy: weibull_min(shape, scale=scale)")
            .with_paper(Paper::Weibull)
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        self.ln_hazard(p, t) + self.ln_tails(p, t).ln_sf
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        Tails::from_ln_cumulative_hazard(self.ln_cumulative_hazard(p, t))
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        vec![shape_and_scale(data, Paper::Weibull).into()]
    }

    fn likeliest(&self, sample: &Sample) -> Option<Vec<f64>> {
        weibull_profile::maximum(sample).map(Vec::from)
    }

    fn ln_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        let [shape] = unpack(p);
        shape.ln() + self.ln_cumulative_hazard(p, t) - t.ln()
    }

    fn quantile_formula<R: Real>(&self, p: &[R], tails: Tails<R>) -> Option<R> {
        let [shape, scale] = unpack(p);
        Some(scale * (tails.ln_cumulative_hazard() / shape).exp())
    }

    fn moment<R: Real>(&self, p: &[R], order: u32) -> Option<R> {
        let [shape, scale] = unpack(p);
        Some(weibull_moment(shape, scale, order))
    }

    fn mode(&self, p: &[f64]) -> Option<f64> {
        let [shape, scale] = unpack(p);
        Some(scale * (1.0 - shape.recip()).max(0.0).powf(shape.recip()))
    }

    fn mean_residual_life(&self, p: &[f64], t: f64) -> Option<f64> {
        let [shape, scale] = unpack(p);
        let ln_h = shape * (t.ln() - scale.ln());
        let upper_gamma = Tails::from_ln_odds(f64::gamma_ln_odds(shape.recip(), ln_h));
        // Further out, the two exponents cancel.
        (ln_h < 6.0).then(|| weibull_moment(shape, scale, 1) * (ln_h.exp() + upper_gamma.ln_sf).exp())
    }

    fn draw(&self, p: &[f64], rng: &mut dyn Rng) -> Option<f64> {
        let ([shape, scale], hazard): (_, f64) = (unpack(p), Exp1.sample(rng));
        Some(scale * (hazard.ln() / shape).exp())
    }

    fn draw_each(&self, p: &[f64], rng: &mut dyn Rng, times: &mut [f64]) -> Option<()> {
        let [shape, scale] = unpack(p);
        times.fill_with(|| Exp1.sample(rng));
        ln_each(times);
        times.iter_mut().for_each(|t| *t /= shape);
        exp_each(times);
        times.iter_mut().for_each(|t| *t *= scale);
        Some(())
    }

    fn tail_index(&self, _: &[f64]) -> Option<f64> {
        Some(f64::INFINITY)
    }

    fn ln_cumulative_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        let [shape, scale] = unpack(p);
        shape * (t.ln() - scale.ln())
    }
}
