//! From the positive numbers to the unit interval.

use super::require_support;
use crate::prelude::*;

/// The law on (0, 1) for which T / (1 - T) follows a base law on t > 0, with the same parameters.
#[derive(Clone, Debug)]
pub struct Unit<F>(F);

impl<F: Family> Unit<F> {
    /// The unit form of `base`.
    pub const fn new(base: F) -> Self {
        Self(base)
    }
}

fn odds<R: Real>(t: R) -> R {
    t / (-t + 1.0)
}

fn from_odds<R: Real>(y: R) -> R {
    R::from(f64::MAX).if_below(y, 1.0, y / (y + 1.0))
}

impl<F: Family> Family for Unit<F> {
    fn describe(&self) -> Description {
        let base = self.0.describe();
        Description::new(format!("unit({})", base.name()), Support::Unit).with_parameters_of(&base, "")
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        self.0.ln_pdf(p, odds(t)) - (-t).ln_1p() * 2.0
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        self.0.ln_tails(p, odds(t))
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        self.0.starts(&data.map(odds))
    }

    fn ln_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        self.0.ln_hazard(p, odds(t)) - (-t).ln_1p() * 2.0
    }

    fn ends(&self, p: &[f64]) -> Option<(f64, f64)> {
        self.0.ends(p).map(|(lower, upper)| (from_odds(lower), from_odds(upper)))
    }

    fn is_regular(&self, p: &[f64], sample: &Sample) -> bool {
        !self.0.describe().has_unbounded_likelihood()
            || sample.map(odds).is_ok_and(|odds| self.0.is_regular(p, &odds))
    }

    fn check(&self, p: &[f64]) -> Result<(), String> {
        require_support(&self.0.describe(), Support::Positive)?;
        self.0.check(p)
    }

    fn quantile(&self, p: &[f64], tails: Tails) -> Option<f64> {
        self.0.quantile(p, tails).map(from_odds)
    }

    fn quantile_formula<R: Real>(&self, p: &[R], tails: Tails<R>) -> Option<R> {
        self.0.quantile_formula(p, tails).map(from_odds)
    }

    fn draw(&self, p: &[f64], rng: &mut dyn Rng) -> Option<f64> {
        self.0.draw(p, rng).map(from_odds)
    }
}
