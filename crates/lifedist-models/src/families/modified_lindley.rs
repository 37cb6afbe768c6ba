//! The modified Lindley law, after Chesneau.

use std::f64::consts::E;

use lifedist_core::special::lambert_w;

use crate::erlang_mixture::{SERIES_BELOW, capped, exp_beyond_square};
use crate::prelude::*;

pub struct ModifiedLindley;

impl Family for ModifiedLindley {
    fn describe(&self) -> Description {
        Description::new("modified-lindley", Support::Positive)
            .with_positive(["theta"])
            .with_formula("S = (1 + z exp(-z) / (1 + theta)) exp(-z), z = theta t")
            .with_hazard_shapes("hump")
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        let [theta] = unpack(p);
        let z = theta * t;
        let rise = (-z).exp_m1();
        theta.ln() - theta.ln_1p() - z + (theta - rise + capped(z) * (rise + 1.0) * 2.0).ln()
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        let [theta] = unpack(p);
        let z = theta * t;
        let z_e = capped(z) * (-z).exp();
        // Near 0 the two terms of ln S cancel, so F is summed from positive terms.
        let second = z * exp_beyond_square(z) + 0.5;
        let sum = (theta + z_e) * (z * second + 1.0) + z * second;
        let early = Tails::from_ln_cdf(theta.ln() + t.ln() - z - theta.ln_1p() + sum.ln());
        Tails::if_below(z, SERIES_BELOW, early, Tails::from_ln_sf((z_e / (theta + 1.0)).ln_1p() - z))
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        let (t, tails) = data.anchor();
        vec![vec![(-tails.ln_sf).max(0.8 * tails.cdf().sqrt()) / t]]
    }

    fn ln_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        let [theta] = unpack(p);
        hazard_or_far(self, p, t, theta.ln())
    }

    fn moment<R: Real>(&self, p: &[R], order: u32) -> Option<R> {
        let [theta] = unpack(p);
        let excess = (theta + 1.0).recip() * (f64::from(order) * 0.5_f64.powf(f64::from(order) + 1.0));
        Some(weibull_moment(R::from(1.0), theta.recip(), order) * (excess + 1.0))
    }

    fn mode(&self, p: &[f64]) -> Option<f64> {
        let [theta] = unpack(p);
        Some((1.0 - lambert_w((1.0 + theta) * E / 4.0).ok()?).max(0.0) / theta)
    }

    fn mean_residual_life(&self, p: &[f64], t: f64) -> Option<f64> {
        let [theta] = unpack(p);
        let z = capped(theta * t);
        let e = (-z).exp() / (1.0 + theta);
        Some((1.0 + (2.0 * z + 1.0) * e / 4.0) / (theta * (1.0 + z * e)))
    }

    fn moment_generating(&self, p: &[f64], s: f64) -> Option<f64> {
        let [theta] = unpack(p);
        Some(theta / (theta - s) + s / theta / ((1.0 + theta) * (2.0 - s / theta).powi(2)))
    }

    fn characteristic(&self, p: &[f64], s: f64) -> Option<(f64, f64)> {
        let [theta] = unpack(p);
        let (u, norm) = (s / theta, 2.0_f64.hypot(s / theta));
        let first = polar(u.hypot(1.0).recip(), u.atan());
        let second = polar(u / norm / norm / (1.0 + theta), 2.0 * u.atan2(2.0));
        Some((first.0 - second.1, first.1 + second.0))
    }
}
