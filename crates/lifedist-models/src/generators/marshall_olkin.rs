//! Proportional odds.

use super::{last_and_rest, limited_as_its_base, with_each, wrapping};
use crate::prelude::*;

/// S = c S0 / (1 - (1 - c) S0), which divides the odds of failure by `c`. The parameters are those
/// of the base, then `c`.
#[derive(Clone, Debug)]
pub struct MarshallOlkin<F>(F);

impl<F: Family> MarshallOlkin<F> {
    /// The Marshall-Olkin extension of `base`.
    pub const fn new(base: F) -> Self {
        Self(base)
    }
}

fn of_base<R: Real>(c: R, tails: Tails<R>) -> Tails<R> {
    Tails::from_ln_odds(tails.ln_odds() + c.ln())
}

impl<F: Family> Family for MarshallOlkin<F> {
    fn describe(&self) -> Description {
        wrapping("marshall-olkin", &self.0.describe()).with_positive(["c"])
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        let (c, p) = last_and_rest(p);
        let base = self.0.ln_tails(p, t);
        c.ln() + self.0.ln_pdf(p, t) - base.ln_cdf.ln_add_exp(c.ln() + base.ln_sf) * 2.0
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        let (c, p) = last_and_rest(p);
        Tails::from_ln_odds(self.0.ln_tails(p, t).ln_odds() - c.ln())
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        with_each(&[1.0, 0.02, 30.0, 3000.0], |c| self.0.starts(&data.map_tails(|tails| of_base(c, tails))))
    }

    fn ln_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        let (c, p) = last_and_rest(p);
        let base = self.0.ln_tails(p, t);
        self.0.ln_hazard(p, t) - base.ln_cdf.ln_add_exp(c.ln() + base.ln_sf)
    }

    limited_as_its_base!();

    fn quantile(&self, p: &[f64], tails: Tails) -> Option<f64> {
        let (c, p) = last_and_rest(p);
        self.0.quantile(p, of_base(c, tails))
    }

    fn quantile_formula<R: Real>(&self, p: &[R], tails: Tails<R>) -> Option<R> {
        let (c, p) = last_and_rest(p);
        self.0.quantile_formula(p, of_base(c, tails))
    }

    fn tail_index(&self, p: &[f64]) -> Option<f64> {
        self.0.tail_index(last_and_rest(p).1)
    }
}
