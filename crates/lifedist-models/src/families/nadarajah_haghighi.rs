//! The extension of the exponential law by Nadarajah and Haghighi, as in Nouadri (2025).

use crate::limits::OneParameterGompertz;
use crate::prelude::*;

/// ln(1 + lambda t), also where the product overflows.
fn ln_base<R: Real>(lambda: R, t: R) -> R {
    (lambda * t).if_below(1e300, (lambda * t).ln_1p(), lambda.ln() + t.ln())
}

pub struct NadarajahHaghighi;

impl Family for NadarajahHaghighi {
    fn describe(&self) -> Description {
        Description::new("nadarajah-haghighi", Support::Positive)
            .with_positive(["alpha", "lambda"])
            .with_formula("S = exp(1 - (1 + lambda t)^alpha)")
            .with_hazard_shapes("falling, constant, rising")
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        let [alpha, lambda] = unpack(p);
        self.ln_hazard(p, t) - (alpha * ln_base(lambda, t)).exp_m1()
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        let [alpha, lambda] = unpack(p);
        Tails::from_cumulative_hazard(
            (lambda * t).if_below(1e-300, alpha * lambda * t, alpha * ln_base(lambda, t)).exp_m1(),
            alpha.ln() + lambda.ln() + t.ln(),
        )
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        let (t, tails) = data.anchor();
        let start = |alpha: f64| vec![alpha, ((-tails.ln_sf).ln_1p() / alpha).exp_m1() / t];
        [0.8, 0.1].map(start).into()
    }

    fn ln_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        let [alpha, lambda] = unpack(p);
        alpha.ln() + lambda.ln() + (alpha - 1.0) * ln_base(lambda, t)
    }

    fn quantile(&self, p: &[f64], tails: Tails) -> Option<f64> {
        let [alpha, lambda] = unpack(p);
        Some(((-tails.ln_sf).ln_1p() / alpha).exp_m1() / lambda)
    }

    fn moment<R: Real>(&self, p: &[R], order: u32) -> Option<R> {
        let [alpha, lambda] = unpack(p);
        let upper_gamma = Tails::from_ln_odds(R::gamma_ln_odds(alpha.recip(), R::from(0.0)));
        (order == 1).then(|| ((alpha.recip() + 1.0).lgamma() + upper_gamma.ln_sf + 1.0).exp() / lambda)
    }

    fn mode(&self, _: &[f64]) -> Option<f64> {
        Some(0.0)
    }

    fn limits(&self) -> Vec<Limit> {
        vec![Limit::new(
            "alpha grows without bound with b = alpha*lambda fixed",
            Model::new(OneParameterGompertz),
            |p| vec![1e10, 1e-10 * p[0]],
        )]
    }

    fn tail_index(&self, _: &[f64]) -> Option<f64> {
        Some(f64::INFINITY)
    }
}
