//! Where the parameters of a search are going, in numbers and in words.

use lifedist_core::kernel::Chart;
use lifedist_core::{Domain, Family, Parameter};

use crate::solver::Point;

/// Each parameter at `z` on a scale without ends. They are in the canonical form in which a fit is
/// reported, so that a warning and a table mean the same parameter by a name.
pub(crate) fn positions(chart: &Chart, z: &[f64]) -> Vec<f64> {
    let values = canonical(chart, chart.parameters(z)).into_iter().enumerate();
    values.map(|(index, value)| chart.position(index, value).clamp(-1e3, 1e3)).collect()
}

/// Says where each parameter goes that has a `direction`, which is positive for upwards.
pub(crate) fn path(chart: &Chart, direction: impl Fn(usize) -> Option<f64>) -> Option<String> {
    let parameters = chart.model().parameters().iter().enumerate();
    let phrases = parameters.filter_map(|(i, parameter)| {
        Some(format!("{} {}", parameter.name(), end_of(parameter, direction(i)? > 0.0)))
    });
    phrases.reduce(|first, second| format!("{first} and {second}"))
}

/// The parameters in the form that the family reports, unless that would move a fixed one.
pub(crate) fn canonical(chart: &Chart, values: Vec<f64>) -> Vec<f64> {
    let mut canonical = Point::from_slice(&values);
    chart.model().canonicalise(&mut canonical);
    let is_allowed = (0..values.len()).all(|i| chart.is_free(i) || canonical[i] == values[i]);
    if is_allowed && *canonical != *values { canonical.into_vec() } else { values }
}

pub(crate) fn end_of(parameter: &Parameter, upwards: bool) -> String {
    let (lower, upper) = parameter.range();
    let phrase = match (parameter.domain(), upwards) {
        (Domain::Bounded, true) if upper.is_finite() => &format!("rises to {upper}"),
        (Domain::Bounded, false) if lower.is_finite() => &format!("falls to {lower}"),
        (Domain::Bounded, false) => "falls without bound",
        (Domain::Threshold, false) | (Domain::Floor, true) => "rises to the first failure",
        (Domain::Threshold, true) | (Domain::Real | Domain::Location, false) => "falls without bound",
        (Domain::Ceiling, false) => "falls to the last time",
        (Domain::Fraction, true) => "rises to 1",
        (_, true) => "grows without bound",
        (_, false) => "falls to 0",
    };
    phrase.into()
}
