//! The ND law of Nouadri (2025): alpha T^beta has the gamma law with shape 2.

use crate::erlang_mixture::PowerOfErlangs;
use crate::prelude::*;

fn law<R: Real>(p: &[R]) -> PowerOfErlangs<R> {
    let [alpha, beta] = unpack(p);
    PowerOfErlangs::new(alpha.ln(), beta, R::from(0.0))
}

pub struct Nd;

impl Family for Nd {
    fn describe(&self) -> Description {
        Description::new("nd", Support::Positive)
            .with_positive(["alpha", "beta"])
            .with_formula("S = (1 + y) exp(-y), y = alpha t^beta")
            .with_hazard_shapes("falling, hump, rising")
            .with_elsewhere("scipy: gengamma(2, beta, scale=alpha**(-1/beta))")
            .with_working_parameters([Domain::Positive; 2])
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        law(p).ln_pdf(t)
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        law(p).ln_tails(t)
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        vec![PowerOfErlangs::start(data, 0.0).into()]
    }

    fn ln_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        law(p).ln_hazard(t)
    }

    fn moment<R: Real>(&self, p: &[R], order: u32) -> Option<R> {
        Some(law(p).moment(order))
    }

    fn mode(&self, p: &[f64]) -> Option<f64> {
        let [alpha, beta] = unpack(p);
        Some(((2.0 - beta.recip()).max(0.0) / alpha).powf(beta.recip()))
    }

    fn draw(&self, p: &[f64], rng: &mut dyn Rng) -> Option<f64> {
        law(p).draw(rng)
    }

    fn parameters_of_working<R: Real>(&self, working: &[R]) -> Vec<R> {
        let [scale, beta] = unpack(working);
        vec![(-beta * scale.ln()).exp(), beta]
    }

    fn working_of_parameters(&self, p: &[f64]) -> Vec<f64> {
        let [alpha, beta] = unpack(p);
        vec![alpha.powf(-beta.recip()), beta]
    }

    fn tail_index(&self, _: &[f64]) -> Option<f64> {
        Some(f64::INFINITY)
    }
}
