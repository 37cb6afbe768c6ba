//! A family with one parameter fewer.

use lifedist_core::Error;

use crate::prelude::*;

/// A model with one parameter set for good, such as the scale of a T-X generator.
#[derive(Clone, Debug)]
pub struct Fixed {
    base: Model,
    index: usize,
    value: f64,
}

impl Fixed {
    /// `base` with the parameter `name` at `value`.
    pub fn new(base: impl Family, name: &str, value: f64) -> Result<Self, Error> {
        let base = Model::new(base);
        base.assign([(name, value)])?;
        Ok(Self { index: base.position(name)?, base, value })
    }

    fn all<R: Real>(&self, p: &[R]) -> Vec<R> {
        let mut all = p.to_vec();
        all.insert(self.index.min(p.len()), R::from(self.value));
        all
    }
}

impl Family for Fixed {
    fn describe(&self) -> Description {
        let (base, parameter) = (self.base.description(), &self.base.parameters()[self.index]);
        Description::new(format!("{}({}={})", base.name(), parameter.name(), self.value), base.support())
            .with_parameters_of(&base.clone().without(self.index), "")
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        self.base.ln_pdf(&self.all(p), t)
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        self.base.ln_tails(&self.all(p), t)
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        let without = |start: Vec<f64>| {
            start.into_iter().enumerate().filter(|&(i, _)| i != self.index).map(|(_, value)| value).collect()
        };
        self.base.starts(data).into_iter().map(without).collect()
    }

    fn ln_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        self.base.ln_hazard(&self.all(p), t)
    }

    fn ends(&self, p: &[f64]) -> Option<(f64, f64)> {
        self.base.ends(&self.all(p))
    }

    fn is_regular(&self, p: &[f64], sample: &Sample) -> bool {
        self.base.is_regular(&self.all(p), sample)
    }

    fn check(&self, p: &[f64]) -> Result<(), String> {
        self.base.check(&self.all(p))
    }

    fn quantile(&self, p: &[f64], tails: Tails) -> Option<f64> {
        self.base.quantile(&self.all(p), tails)
    }

    fn quantile_formula<R: Real>(&self, p: &[R], tails: Tails<R>) -> Option<R> {
        self.base.quantile_formula(&self.all(p), tails)
    }

    fn moment<R: Real>(&self, p: &[R], order: u32) -> Option<R> {
        self.base.moment(&self.all(p), order)
    }

    fn tail_index(&self, p: &[f64]) -> Option<f64> {
        self.base.tail_index(&self.all(p))
    }

    fn ln_cumulative_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        self.base.ln_cumulative_hazard(&self.all(p), t)
    }
}
