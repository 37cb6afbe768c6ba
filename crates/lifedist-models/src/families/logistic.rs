//! The logistic law.

use std::f64::consts::PI;

use crate::prelude::*;

/// The first moments of the standard law.
const MOMENTS: [f64; 5] = [1.0, 0.0, PI * PI / 3.0, 0.0, 7.0 * PI * PI * PI * PI / 15.0];

pub struct Logistic;

impl Family for Logistic {
    fn describe(&self) -> Description {
        Description::new("logistic", Support::Real)
            .with_parameter("location", Domain::Location)
            .with_positive(["scale"])
            .with_formula("S = 1 / (1 + exp((t - location)/scale))")
            .with_hazard_shapes("rising")
            .with_elsewhere("R: dlogis(t, location, scale); scipy: logistic(location, scale)")
            .with_paper(Paper::Logistic)
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        let [location, scale] = unpack(p);
        let falling = -((t - location) / scale).abs();
        falling - falling.ln_1p_exp() * 2.0 - scale.ln()
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        let [location, scale] = unpack(p);
        Tails::from_ln_odds((t - location) / scale)
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        let (location, scale) = data.line(Paper::Logistic);
        vec![vec![location, scale]]
    }

    fn ln_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        let [_, scale] = unpack(p);
        self.ln_tails(p, t).ln_cdf - scale.ln()
    }

    fn quantile_formula<R: Real>(&self, p: &[R], tails: Tails<R>) -> Option<R> {
        let [location, scale] = unpack(p);
        Some(location + scale * tails.ln_odds())
    }

    fn moment<R: Real>(&self, p: &[R], order: u32) -> Option<R> {
        let [location, scale] = unpack(p);
        affine_moment(location, scale, order, |k| MOMENTS.get(k as usize).map(|&m| R::from(m)))
    }

    fn mode(&self, p: &[f64]) -> Option<f64> {
        let [location, _] = unpack(p);
        Some(location)
    }
}
