//! The Lindley law and its kin, whose density is a quadratic times exp(-theta t).

use crate::erlang_mixture::ErlangMixture;
use crate::prelude::*;

pub struct PolynomialLindley {
    pub name: &'static str,
    /// Of 1, t and t^2.
    pub coefficients: [f64; 3],
    pub formula: &'static str,
    pub hazard_shapes: &'static str,
}

impl PolynomialLindley {
    /// The law of theta T.
    fn scaled<R: Real>(&self, theta: R) -> ErlangMixture<R> {
        let [a0, a1, a2] = self.coefficients;
        let parts = [theta * theta * a0, theta * a1, R::from(2.0 * a2)];
        let total = parts[0] + parts[1] + parts[2];
        ErlangMixture::new(parts.map(|part| part / total))
    }
}

impl Family for PolynomialLindley {
    fn describe(&self) -> Description {
        Description::new(self.name, Support::Positive)
            .positive(["theta"])
            .formula(self.formula)
            .hazard_shapes(self.hazard_shapes)
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        let [theta] = unpack(p);
        let norm =
            theta.polynomial(&[2.0 * self.coefficients[2], self.coefficients[1], self.coefficients[0]]);
        theta.ln() * 3.0 - norm.ln() - theta * t
            + t.if_below(1e100, t, 1e100).polynomial(&self.coefficients).ln()
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        let [theta] = unpack(p);
        self.scaled(theta).ln_tails(theta * t, theta.ln() + t.ln())
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        let (t, tails) = data.anchor();
        // Small times follow an exponential law, and large ones a gamma law of shape 2 or 3.
        vec![vec![if t < 1.0 { -tails.ln_sf } else { 2.5 * tails.cdf().sqrt() } / t]]
    }

    fn moment<R: Real>(&self, p: &[R], order: u32) -> Option<R> {
        let [theta] = unpack(p);
        let order = R::from(f64::from(order));
        Some((self.scaled(theta).ln_moment(order) - order * theta.ln()).exp())
    }

    fn mean_residual_life(&self, p: &[f64], t: f64) -> Option<f64> {
        let [theta] = unpack(p);
        Some(self.scaled(theta).mean_residual_life(theta * t) / theta)
    }

    fn moment_generating(&self, p: &[f64], s: f64) -> Option<f64> {
        let [theta] = unpack(p);
        let ratio = theta / (theta - s);
        Some(ratio * ratio.polynomial(&self.scaled(theta).weights()))
    }

    fn draw(&self, p: &[f64], rng: &mut dyn Rng) -> Option<f64> {
        let [theta] = unpack(p);
        Some(self.scaled(theta).draw(rng)? / theta)
    }
}
