//! The lognormal law.

use super::normal::Normal;
use crate::prelude::*;

pub struct Lognormal;

impl Family for Lognormal {
    fn describe(&self) -> Description {
        Description::new("lognormal", Support::Positive)
            .with_parameter("meanlog", Domain::Real)
            .with_positive(["sdlog"])
            .with_formula("F = Phi((ln t - meanlog)/sdlog)")
            .with_hazard_shapes("hump")
            .with_elsewhere("R: dlnorm(t, meanlog, sdlog); scipy: lognorm(sdlog, scale=exp(meanlog))")
            .with_paper(Paper::Lognormal)
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        Normal.ln_pdf(p, t.ln()) - t.ln()
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        Normal.ln_tails(p, t.ln())
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        let (meanlog, sdlog) = data.line(Paper::Lognormal);
        vec![vec![meanlog, sdlog]]
    }

    fn ln_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        Normal.ln_hazard(p, t.ln()) - t.ln()
    }

    fn quantile(&self, p: &[f64], tails: Tails) -> Option<f64> {
        Normal.quantile(p, tails).map(f64::exp)
    }

    fn moment<R: Real>(&self, p: &[R], order: u32) -> Option<R> {
        let [meanlog, sdlog] = unpack(p);
        let order = f64::from(order);
        Some((meanlog * order + sdlog * sdlog * (0.5 * order * order)).exp())
    }

    fn mode(&self, p: &[f64]) -> Option<f64> {
        let [meanlog, sdlog] = unpack(p);
        Some((meanlog - sdlog * sdlog).exp())
    }

    fn tail_index(&self, _: &[f64]) -> Option<f64> {
        Some(f64::INFINITY)
    }
}
