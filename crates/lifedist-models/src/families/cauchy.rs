//! The Cauchy law, which has no moments.

use std::f64::consts::PI;

use crate::prelude::*;

/// ln |z|, also where z overflows.
fn ln_distance<R: Real>(p: &[R], t: R) -> R {
    let [location, scale] = unpack(p);
    (t - location).abs().ln() - scale.ln()
}

pub struct Cauchy;

impl Family for Cauchy {
    fn describe(&self) -> Description {
        Description::new("cauchy", Support::Real)
            .with_parameter("location", Domain::Location)
            .with_positive(["scale"])
            .with_formula("F = 1/2 + atan((t - location)/scale) / pi")
            .with_hazard_shapes("hump")
            .with_elsewhere("R: dcauchy(t, location, scale); scipy: cauchy(location, scale)")
            .with_paper(Paper::Cauchy)
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        let [location, scale] = unpack(p);
        let z = (t - location) / scale;
        -(scale * PI).ln() - z.abs().if_below(1e50, (z * z).ln_1p(), ln_distance(p, t) * 2.0)
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        let [location, scale] = unpack(p);
        let z = (t - location) / scale;
        let angle = z.abs().if_below(1.0, -z.abs().atan() + PI / 2.0, z.abs().recip().atan());
        let far = Tails::from_ln_cdf(-ln_distance(p, t) - PI.ln());
        let smaller = Tails::if_below(z.abs(), 1e50, Tails::from_cdf(angle / PI), far);
        Tails::if_below(z, 0.0, smaller, smaller.flip())
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        // The outer points lie too far out on Cauchy paper to be trusted.
        let ((t, tails), scale) = (data.anchor(), 0.5 * data.spread());
        let (location, line_scale) = data.line(Paper::Cauchy);
        vec![vec![t - scale * Paper::Cauchy.probability_axis(tails), scale], vec![location, line_scale]]
    }

    fn quantile(&self, p: &[f64], tails: Tails) -> Option<f64> {
        let [location, scale] = unpack(p);
        Some(location + scale * Paper::Cauchy.probability_axis(tails))
    }

    fn mode(&self, p: &[f64]) -> Option<f64> {
        let [location, _] = unpack(p);
        Some(location)
    }

    fn characteristic(&self, p: &[f64], s: f64) -> Option<(f64, f64)> {
        let [location, scale] = unpack(p);
        Some(polar((-scale * s.abs()).exp(), location * s))
    }

    fn tail_index(&self, _: &[f64]) -> Option<f64> {
        Some(1.0)
    }
}
