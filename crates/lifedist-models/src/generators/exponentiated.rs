//! A power of the cdf.

use super::{last_and_rest, limited_as_its_base, with_each, wrapping};
use crate::prelude::*;

/// F = G^`power`, for a base law with cdf G. The parameters are those of the base, then `power`.
#[derive(Clone, Debug)]
pub struct Exponentiated<F>(F);

impl<F: Family> Exponentiated<F> {
    /// The exponentiated form of `base`.
    pub const fn new(base: F) -> Self {
        Self(base)
    }
}

impl<F: Family> Family for Exponentiated<F> {
    fn describe(&self) -> Description {
        wrapping("exponentiated", &self.0.describe()).with_positive(["power"])
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        let (power, p) = last_and_rest(p);
        power.ln() + self.0.ln_pdf(p, t) + (power - 1.0) * self.0.ln_tails(p, t).ln_cdf
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        let (power, p) = last_and_rest(p);
        self.0.ln_tails(p, t).cdf_to_the(power)
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        with_each(&[1.0, 0.15, 8.0], |power| {
            self.0.starts(&data.map_tails(|tails| tails.cdf_to_the(power.recip())))
        })
    }

    fn ln_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        hazard_or_far(self, p, t, self.0.ln_hazard(last_and_rest(p).1, t))
    }

    limited_as_its_base!();

    fn quantile(&self, p: &[f64], tails: Tails) -> Option<f64> {
        let (power, p) = last_and_rest(p);
        self.0.quantile(p, tails.cdf_to_the(power.recip()))
    }

    fn quantile_formula<R: Real>(&self, p: &[R], tails: Tails<R>) -> Option<R> {
        let (power, p) = last_and_rest(p);
        self.0.quantile_formula(p, tails.cdf_to_the(power.recip()))
    }

    fn tail_index(&self, p: &[f64]) -> Option<f64> {
        self.0.tail_index(last_and_rest(p).1)
    }
}
