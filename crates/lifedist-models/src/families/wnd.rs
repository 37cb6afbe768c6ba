//! The weighted ND law of Nouadri (2025).
//!
//! With c = lambda^beta, alpha (1 + c) T^beta has the gamma law with shape 3 with probability
//! w = 2c / (1 + 3c), and with shape 2 otherwise. The data say little of w, so searches move in it.

use std::f64::consts::{EULER_GAMMA, PI};

use crate::erlang_mixture::PowerOfErlangs;
use crate::limits::FullyWeightedNd;
use crate::prelude::*;

fn law<R: Real>(p: &[R]) -> PowerOfErlangs<R> {
    let [alpha, beta, lambda] = unpack(p);
    let ln_c = beta * lambda.ln();
    PowerOfErlangs::new(alpha.ln() + ln_c.ln_1p_exp(), beta, (ln_c + 3.0_f64.ln()).logistic() * (2.0 / 3.0))
}

/// The parameters for theta = alpha (1 + c).
fn parameters<R: Real>(ln_theta: R, beta: R, ln_c: R) -> Vec<R> {
    vec![(ln_theta - ln_c.ln_1p_exp()).exp(), beta, (ln_c / beta).exp()]
}

pub struct Wnd;

impl Family for Wnd {
    fn describe(&self) -> Description {
        Description::new("wnd", Support::Positive)
            .with_positive(["alpha", "beta", "lambda"])
            .with_formula("f proportional to g(t) S(lambda t), with g and S those of nd(alpha, beta)")
            .with_hazard_shapes("falling, hump, rising")
            .with_working_parameters([Domain::Positive; 3])
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        law(p).ln_pdf(t)
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        law(p).ln_tails(t)
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        let start = |w: f64| {
            let [theta, beta] = PowerOfErlangs::start(data, w);
            parameters(theta.ln(), beta, (w / (2.0 - 3.0 * w)).ln())
        };
        [0.55, 0.35, 0.15].map(start).into()
    }

    fn ln_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        law(p).ln_hazard(t)
    }

    fn moment<R: Real>(&self, p: &[R], order: u32) -> Option<R> {
        Some(law(p).moment(order))
    }

    fn draw(&self, p: &[f64], rng: &mut dyn Rng) -> Option<f64> {
        law(p).draw(rng)
    }

    fn limits(&self) -> Vec<Limit> {
        vec![
            Limit::new("lambda falls to 0 (w = 0)", super::nd(), |p| parameters(p[0].ln(), p[1], -25.0)),
            Limit::new(
                "lambda grows without bound with theta = alpha*(1 + lambda^beta) fixed (w = 2/3)",
                Model::new(FullyWeightedNd),
                |p| parameters(p[0].ln(), p[1], 25.0),
            ),
        ]
    }

    /// The geometric mean of T, the standard deviation of ln T, and c. The data fix the first two
    /// whatever c is, so the long valley in c is straight.
    fn parameters_of_working<R: Real>(&self, working: &[R]) -> Vec<R> {
        let [centre, spread, c] = unpack(working);
        let (mean, sd) = ln_gamma_mixture(c);
        parameters(mean - sd / spread * centre.ln(), sd / spread, c.ln())
    }

    fn working_of_parameters(&self, p: &[f64]) -> Vec<f64> {
        let [alpha, beta, lambda] = unpack(p);
        let c = lambda.powf(beta);
        let (mean, sd) = ln_gamma_mixture(c);
        vec![((mean - alpha.ln() - c.ln_1p()) / beta).exp(), sd / beta, c]
    }
}

/// The mean and standard deviation of ln(theta T^beta).
fn ln_gamma_mixture<R: Real>(c: R) -> (R, R) {
    let half_w = c / (c * 3.0 + 1.0);
    (half_w + (1.0 - EULER_GAMMA), (-half_w * half_w + (PI * PI / 6.0 - 1.0)).sqrt())
}
