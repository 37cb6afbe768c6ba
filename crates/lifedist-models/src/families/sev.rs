//! The smallest extreme value law: that of the logarithm of a Weibull life.

use super::gumbel::Gumbel;
use crate::prelude::*;

/// The parameters of the Gumbel law of -T.
fn mirrored<R: Real>(p: &[R]) -> [R; 2] {
    let [location, scale] = unpack(p);
    [-location, scale]
}

pub struct Sev;

impl Family for Sev {
    fn describe(&self) -> Description {
        Description::new("sev", Support::Real)
            .with_parameter("location", Domain::Location)
            .with_positive(["scale"])
            .with_formula("S = exp(-exp((t - location)/scale))")
            .with_hazard_shapes("rising")
            .with_elsewhere("scipy: gumbel_l(location, scale)")
            .with_paper(Paper::Sev)
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        let ([_, scale], w) = (unpack(p), self.ln_cumulative_hazard(p, t));
        w - w.exp() - scale.ln()
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        Tails::from_ln_cumulative_hazard(self.ln_cumulative_hazard(p, t))
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        let (location, scale) = data.line(Paper::Sev);
        vec![vec![location, scale]]
    }

    fn ln_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        let [_, scale] = unpack(p);
        self.ln_cumulative_hazard(p, t) - scale.ln()
    }

    fn ln_cumulative_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        let [location, scale] = unpack(p);
        (t - location) / scale
    }

    fn quantile_formula<R: Real>(&self, p: &[R], tails: Tails<R>) -> Option<R> {
        let [location, scale] = unpack(p);
        Some(location + scale * tails.ln_cumulative_hazard())
    }

    fn moment<R: Real>(&self, p: &[R], order: u32) -> Option<R> {
        Some(Gumbel.moment(&mirrored(p), order)? * if order.is_multiple_of(2) { 1.0 } else { -1.0 })
    }

    fn mode(&self, p: &[f64]) -> Option<f64> {
        Gumbel.mode(p)
    }

    fn moment_generating(&self, p: &[f64], s: f64) -> Option<f64> {
        Gumbel.moment_generating(&mirrored(p), -s)
    }
}
