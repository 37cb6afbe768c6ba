//! The unit Burr III law, as in Nouadri (2025).

use crate::limits::PowerOfOdds;
use crate::prelude::*;

pub struct UnitBurr3;

impl Family for UnitBurr3 {
    fn describe(&self) -> Description {
        Description::new("unit-burr3", Support::Unit)
            .with_positive(["k", "d"])
            .with_formula("F = (1 + (t/(1-t))^-d)^-k")
            .with_hazard_shapes("rising, bathtub, rise-fall-rise")
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        let [k, d] = unpack(p);
        let base = Tails::from_ln_odds(d * t.logit());
        k.ln() + d.ln() + k * base.ln_cdf + base.ln_sf - (t.ln() + (-t).ln_1p())
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        let [k, d] = unpack(p);
        Tails::from_ln_odds(d * t.logit()).cdf_to_the(k)
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        let odds = data.map(Real::logit);
        let ((_, sd), (ln_odds, tails)) = (odds.line(Paper::Normal), odds.anchor());
        let start = |d: f64| vec![tails.ln_cdf / Tails::from_ln_odds((d * ln_odds).min(600.0)).ln_cdf, d];
        [1.5 / sd, 8.0 / sd].map(start).into()
    }

    fn quantile_formula<R: Real>(&self, p: &[R], tails: Tails<R>) -> Option<R> {
        let [k, d] = unpack(p);
        Some((tails.cdf_to_the(k.recip()).ln_odds() / d).logistic())
    }

    fn limits(&self) -> Vec<Limit> {
        vec![Limit::new("d grows without bound with index = k*d fixed", Model::new(PowerOfOdds), |p| {
            vec![1e-10 * p[0], 1e10]
        })]
    }
}
