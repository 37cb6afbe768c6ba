//! The check of a family from outside the registry, which runs once, at its first fit.
//!
//! A search finds the optimum of whatever density it is given, so it cannot notice a wrong one.

use lifedist_core::internal::bad_parameters;
use lifedist_core::kernel::Chart;
use lifedist_core::{Error, Family, Law, Model, Result, Sample, Sketch};

/// Starts are often round values such as a shape of 1, at which a forgotten factor has no effect.
/// The check is made this far from them in each coordinate.
const OFFSET: f64 = 0.3;

/// What is wrong with `model`. `fitted` is its law at an optimum for `sample`, if there is one.
///
/// It fails if the family can make no law at all.
pub(crate) fn faults<'a>(model: &'a Model, sample: &Sample, fitted: Option<&Law>) -> Result<&'a [String]> {
    if let Some(faults) = model.faults().get() {
        return Ok(faults);
    }
    let (count, chart) = (model.parameters().len(), Chart::unconstrained(model, &[], sample));
    let (starts, misshapen): (Vec<_>, Vec<_>) =
        model.starts(&Sketch::new(sample)).into_iter().partition(|start| start.len() == count);
    let mut faults = Vec::from_iter(misshapen.first().map(|start| {
        format!("it has {count} parameters, so its start of length {} is not used", start.len())
    }));

    let centre = starts.first().map_or(vec![0.0; chart.dimension()], |start| chart.coordinates(start));
    let near_start = chart.parameters(&Vec::from_iter(centre.iter().map(|z| z + OFFSET)));
    let near_start = match model.law_from_values(&near_start) {
        // A family may refuse one point, but this error at a point that it accepts is about all.
        Err(error @ Error::Parameters { .. }) if Family::check(model, &near_start).is_ok() => {
            return Err(error);
        }
        law => law.ok(),
    };
    faults.extend(fitted.into_iter().chain(&near_start).find_map(|law| match law.check_formulas() {
        Err(Error::Unsuitable(fault)) => {
            Some(format!("its formulas disagree, so no figure can be trusted ({fault})"))
        }
        _ => None,
    }));
    Ok(model.faults().get_or_init(|| faults))
}

/// The `error` of a fit, with whatever the family adds to it.
pub(crate) fn with_cause(error: crate::Error, model: &Model, sample: &Sample) -> crate::Error {
    let error = explained(error, model, sample);
    match faults(model, sample, None) {
        Ok([]) => error,
        Ok([fault, ..]) => crate::Error::Unsuitable(format!("{error}; check the family, since {fault}")),
        Err(error) => error.into(),
    }
}

/// The reason why a search failed, in terms of the model if that was made from text and has a fault
/// which no data could mend, or has ends that exclude the data, as the base of a limited population can.
fn explained(error: crate::Error, model: &Model, sample: &Sample) -> crate::Error {
    // Survivors may outlive the support of a limited population's base, but failures may not.
    if let Some(base) = model.unlimited()
        && let Ok(failures) = Sample::new(sample.rows().filter(|row| row.lifetime.bounds().1.is_finite()))
        && !failures.lies_in(base.support())
    {
        return crate::Error::Unsuitable(format!(
            "some failures lie outside the {} support of {base}",
            base.support()
        ));
    }
    if !model.description().is_from_text() {
        return error;
    }
    if let Some(defect) = model.description().defect() {
        return bad_parameters(model.name(), defect.into()).into();
    }
    let ends = model.starts(&Sketch::new(sample)).first().and_then(|start| model.ends(start));
    let (first, last) = (sample.first_failure_by(), sample.last_alive_at());
    match ends {
        Some((lower, upper)) if first <= lower || last >= upper => {
            let outside = if first <= lower { first } else { last };
            crate::Error::Unsuitable(format!(
                "{outside:?} is outside the support of {model}, whose values must lie between {lower} and {upper}"
            ))
        }
        _ => error,
    }
}
