//! The Gumbel law of maxima.

use std::f64::consts::{EULER_GAMMA, PI};

use crate::prelude::*;

/// The first four cumulants of the standard law. The third is twice Apery's constant.
const CUMULANTS: [f64; 4] = [EULER_GAMMA, PI * PI / 6.0, 2.404_113_806_319_188_5, PI * PI * PI * PI / 15.0];

pub struct Gumbel;

impl Family for Gumbel {
    fn describe(&self) -> Description {
        Description::new("gumbel", Support::Real)
            .with_parameter("location", Domain::Location)
            .with_positive(["scale"])
            .with_formula("F = exp(-exp(-(t - location)/scale))")
            .with_hazard_shapes("rising")
            .with_elsewhere("scipy: gumbel_r(location, scale)")
            .with_paper(Paper::Gumbel)
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        let [location, scale] = unpack(p);
        let w = (location - t) / scale;
        w - w.exp() - scale.ln()
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        let [location, scale] = unpack(p);
        Tails::from_ln_cumulative_hazard((location - t) / scale).flip()
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        let (location, scale) = data.line(Paper::Gumbel);
        vec![vec![location, scale]]
    }

    fn ln_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        let [_, scale] = unpack(p);
        hazard_or_far(self, p, t, -scale.ln())
    }

    fn quantile_formula<R: Real>(&self, p: &[R], tails: Tails<R>) -> Option<R> {
        let [location, scale] = unpack(p);
        Some(location - scale * tails.flip().ln_cumulative_hazard())
    }

    fn moment<R: Real>(&self, p: &[R], order: u32) -> Option<R> {
        let [location, scale] = unpack(p);
        let [mean, k2, k3, k4] = CUMULANTS;
        let central = [1.0, 0.0, k2, k3, k4 + 3.0 * k2 * k2];
        affine_moment(location + scale * mean, scale, order, |k| central.get(k as usize).map(|&m| R::from(m)))
    }

    fn mode(&self, p: &[f64]) -> Option<f64> {
        let [location, _] = unpack(p);
        Some(location)
    }

    fn moment_generating(&self, p: &[f64], s: f64) -> Option<f64> {
        let [location, scale] = unpack(p);
        Some((location * s + (1.0 - scale * s).lgamma()).exp())
    }
}
