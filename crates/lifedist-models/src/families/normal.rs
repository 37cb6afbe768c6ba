//! The normal law.

use crate::prelude::*;

pub struct Normal;

impl Family for Normal {
    fn describe(&self) -> Description {
        Description::new("normal", Support::Real)
            .with_parameter("mean", Domain::Location)
            .with_positive(["sd"])
            .with_formula("F = Phi((t - mean)/sd)")
            .with_hazard_shapes("rising")
            .with_elsewhere("R: dnorm(t, mean, sd); scipy: norm(mean, sd)")
            .with_paper(Paper::Normal)
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        let [mean, sd] = unpack(p);
        let z = (t - mean) / sd;
        z * z * -0.5 - (sd.ln() + LN_SQRT_2PI)
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        let [mean, sd] = unpack(p);
        Tails::normal((t - mean) / sd)
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        let (mean, sd) = data.line(Paper::Normal);
        vec![vec![mean, sd]]
    }

    fn ln_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        let [mean, sd] = unpack(p);
        let z = (t - mean) / sd;
        // Laplace's continued fraction.
        let far = (1..=6).rev().fold(z, |rest, k| z + R::from(f64::from(k)) / rest);
        hazard_or_far(self, p, t, far.ln() - sd.ln())
    }

    fn quantile(&self, p: &[f64], tails: Tails) -> Option<f64> {
        let [mean, sd] = unpack(p);
        Some(mean + sd * tails.normal_score())
    }

    fn moment<R: Real>(&self, p: &[R], order: u32) -> Option<R> {
        let [mean, sd] = unpack(p);
        let standard = |k: u32| if k % 2 == 1 { 0.0 } else { (1..k).step_by(2).map(f64::from).product() };
        affine_moment(mean, sd, order, |k| Some(R::from(standard(k))))
    }

    fn mode(&self, p: &[f64]) -> Option<f64> {
        let [mean, _] = unpack(p);
        Some(mean)
    }

    fn moment_generating(&self, p: &[f64], s: f64) -> Option<f64> {
        let [mean, sd] = unpack(p);
        Some((mean * s + 0.5 * (sd * s).powi(2)).exp())
    }

    fn characteristic(&self, p: &[f64], s: f64) -> Option<(f64, f64)> {
        let [mean, sd] = unpack(p);
        Some(polar((-0.5 * (sd * s).powi(2)).exp(), mean * s))
    }
}
