//! Finding models by name, and choosing some for a sample.

use lifedist_core::internal::{bad_parameters, unknown_name};
use lifedist_core::{Law, LawRecord, Limit, Model, Result, Sample, Support};

use crate::families::*;
use crate::formula::stored_model;
use crate::generators::{limited, or_limited};

/// The model with this name, which may be `limited-NAME`. A wrong name gets the nearest right one as a hint.
pub fn by_name(name: &str) -> Result<Model> {
    or_limited(name, built_in)
}

pub(crate) fn built_in(name: &str) -> Result<Model> {
    let models = all();
    let found = models.iter().find(|model| model.name().eq_ignore_ascii_case(name));
    found.cloned().ok_or_else(|| unknown_name("model", name, models.iter().map(Model::name)))
}

/// As [`by_name`], but also the limiting laws, since a boundary fit can give one of those.
pub(crate) fn with_limits(name: &str) -> Result<Model> {
    or_limited(name, built_in_or_limit)
}

fn built_in_or_limit(name: &str) -> Result<Model> {
    built_in(name).or_else(|unknown| {
        let models = all();
        let mut limits = models.iter().flat_map(Model::limiting_laws).map(Limit::model);
        limits.find(|limit| limit.name() == name).cloned().ok_or(unknown)
    })
}

/// The law written as `weibull:shape=2,scale=100`, which is how a [`Law`] displays.
pub fn parse_law(text: &str) -> Result<Law> {
    law_of(text, with_limits)
}

/// The same with any way to `find` a model by name.
pub(crate) fn law_of(text: &str, find: impl Fn(&str) -> Result<Model>) -> Result<Law> {
    let (name, parameters) = text.split_once(':').unwrap_or((text, ""));
    let model = find(name.trim())?;
    let parameters = parameters.split(',').filter(|part| !part.trim().is_empty()).map(|part| {
        let parsed =
            part.split_once('=').and_then(|(name, value)| Some((name.trim(), value.trim().parse().ok()?)));
        parsed.ok_or_else(|| bad_parameters(model.name(), format!("{part:?} is not of the form name=number")))
    });
    model.law(parameters.collect::<Result<Vec<_>>>()?)
}

/// The law that was stored, if it holds its definition or is of one of this crate's models or their limits.
pub fn restore(record: &LawRecord) -> Result<Law> {
    let Some(text) = record.definition() else { return record.restore(&with_limits(record.model())?) };
    let model = stored_model(text)?;
    record.restore(&if model.name() == record.model() { model } else { limited(&model) })
}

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
