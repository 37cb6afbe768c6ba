//! Finding models by name.

use lifedist_core::internal::{bad_parameters, unknown_name};
use lifedist_core::{Law, Limit, Model, Result};

use crate::families::all;
use crate::generators::or_limited;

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
