//! The unit Gompertz law: -ln T has a Gompertz law.

use super::gompertz::Gompertz;
use crate::limits::UnitPower;
use crate::prelude::*;

fn as_gompertz<R: Real>(p: &[R]) -> [R; 2] {
    let [c, d] = unpack(p);
    [(c.ln() + d.ln()).exp(), d]
}

pub struct UnitGompertz;

impl Family for UnitGompertz {
    fn describe(&self) -> Description {
        Description::new("unit-gompertz", Support::Unit)
            .with_positive(["c", "d"])
            .with_formula("F = exp(-c (t^-d - 1))")
            .with_hazard_shapes("rising, rise-fall-rise")
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        Gompertz.ln_pdf(&as_gompertz(p), -t.ln()) - t.ln()
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        Gompertz.ln_tails(&as_gompertz(p), -t.ln()).flip()
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        let ([shape, _], (t, tails)) = (shape_and_scale(data, Paper::Frechet), data.anchor());
        let d = shape.min(-600.0 / t.ln());
        vec![vec![-tails.ln_cdf / (-d * t.ln()).exp_m1(), d]]
    }

    fn quantile_formula<R: Real>(&self, p: &[R], tails: Tails<R>) -> Option<R> {
        Some((-Gompertz.quantile_formula(&as_gompertz(p), tails.flip())?).exp())
    }

    fn limits(&self) -> Vec<Limit> {
        vec![Limit::new("d falls to 0 with index = c*d fixed", Model::new(UnitPower), |p| {
            vec![1e12, 1e-12 * p[0]]
        })]
    }
}
