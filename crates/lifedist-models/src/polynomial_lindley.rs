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
            .with_positive(["theta"])
            .with_formula(self.formula)
            .with_hazard_shapes(self.hazard_shapes)
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        let [theta] = unpack(p);
        let norm =
            theta.polynomial(&[2.0 * self.coefficients[2], self.coefficients[1], self.coefficients[0]]);
        // The leading coefficient is 1, and past 1e100 the polynomial could overflow.
        let degree = if self.coefficients[2] == 0.0 { 1.0 } else { 2.0 };
        let ln_polynomial = t.if_below(1e100, t.polynomial(&self.coefficients).ln(), t.ln() * degree);
        theta.ln() * 3.0 - norm.ln() - theta * t + ln_polynomial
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

    fn ln_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        let [theta] = unpack(p);
        theta.ln() + self.scaled(theta).ln_hazard(theta * t)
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

    fn characteristic(&self, p: &[f64], s: f64) -> Option<(f64, f64)> {
        let [theta] = unpack(p);
        let terms = self.scaled(theta).weights().into_iter().zip([1.0, 2.0, 3.0]);
        Some(terms.fold((0.0, 0.0), |sum, (weight, shape)| {
            let term = polar(weight * (theta / theta.hypot(s)).powf(shape), shape * s.atan2(theta));
            (sum.0 + term.0, sum.1 + term.1)
        }))
    }
}
