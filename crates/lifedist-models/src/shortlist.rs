//! The models that are compared unless others are named.

use lifedist_core::{Model, Sample, Support};

use crate::families::*;

/// A short list of models worth comparing on `sample`.
///
/// The usual lifetime laws are always on it, so that a comparison can say why they do not apply.
/// The laws on (0, 1) join them for such data, unless there are survivors: those laws say that every
/// survivor fails before 1, which would make the answer depend on the unit of time.
pub fn shortlist(sample: &Sample) -> Vec<Model> {
    let mut models = vec![exponential(), weibull(), gamma(), lognormal(), loglogistic(), normal()];
    if sample.lies_in(Support::Unit) && sample.right_censored().is_empty() {
        models.extend([beta(), kumaraswamy(), uge(), unit_weibull()]);
    } else if !sample.lies_in(Support::Positive) {
        models.extend([gumbel(), gev(), cauchy()]);
    }
    models
}

/// A short list of models worth ranking on the terms of a regression.
pub fn regression_shortlist() -> Vec<Model> {
    vec![weibull(), lognormal(), loglogistic(), gamma(), exponential()]
}
