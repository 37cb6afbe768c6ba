//! The models and laws that the checks and measurements run on.

use anyhow::Result;
use lifedist_core::{Law, Model, Sample};
use lifedist_estimate::Estimator;

/// The models with these names, or all if none is given.
pub fn models(names: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Vec<Model>> {
    let named: Vec<Model> =
        names.into_iter().map(|name| lifedist_models::by_name(name.as_ref())).collect::<Result<_, _>>()?;
    Ok(if named.is_empty() { lifedist_models::all() } else { named })
}

/// Laws of `model` with a range of shapes and units. The first is an ordinary one.
pub fn truths(model: &Model) -> Result<Vec<Law>> {
    let all = include_str!("../tables/laws.txt")
        .lines()
        .map(lifedist_models::parse_law)
        .collect::<Result<Vec<Law>, _>>()?;
    let laws: Vec<Law> = all.into_iter().filter(|law| law.model().name() == model.name()).collect();
    if !laws.is_empty() {
        return Ok(laws);
    }
    // A family that has no line there yet is tried where it fits some ordinary data.
    let sample = Sample::complete((1..20).map(|i| f64::from(i * i) / 400.0))?;
    Ok(vec![model.law_from_values(Estimator::new(model).fit(&sample)?.values())?])
}
