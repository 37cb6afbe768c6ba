//! What a test did to its units, which stays the same when their lives are drawn anew.

use lifedist_core::Observations;
use lifedist_core::internal::{CovariateValues, Labels, quoted};

use super::covariates::{Covariates, is_missing, names};
use super::plan::{Plan, Subject};
use super::steps::Steps;
use super::units::Units;
use super::warning::Warning;
use crate::{Error, Result};

/// The covariate that says which profile a unit followed, if there are several.
const PROFILE: &str = "profile";

#[derive(Debug, Default)]
pub(super) struct Experiment {
    pub covariates: Covariates,
    pub steps: Option<Steps>,
}

/// An experiment, its units, and a warning on the rows that lack a covariate.
type Prepared = (Experiment, Units, Option<Warning>);

/// The experiment in which each unit of `data` kept its covariates throughout.
pub(super) fn steady(plan: &Plan, data: &Observations) -> Result<Prepared> {
    let terms = plan.terms();
    let (units, missing) = Units::complete(data, &names(&terms))?;
    Ok((
        Experiment { covariates: Covariates::new(&terms, data, &units.places)?, steps: None },
        units,
        missing,
    ))
}

fn label(covariate: &CovariateValues, place: usize) -> String {
    match covariate {
        CovariateValues::Numbers(values) => (values[place] + 0.0).to_string(),
        CovariateValues::Labels(labels) => {
            labels.names.get(labels.codes[place] as usize).cloned().unwrap_or_default()
        }
    }
}

fn gathered(covariate: &CovariateValues, places: impl Iterator<Item = usize>) -> CovariateValues {
    match covariate {
        CovariateValues::Numbers(values) => {
            CovariateValues::Numbers(places.map(|place| values[place]).collect())
        }
        CovariateValues::Labels(_) => {
            let mut labels = Labels::default();
            places.for_each(|place| labels.push(&label(covariate, place)));
            CovariateValues::Labels(labels)
        }
    }
}

/// The places in `steps` of those of the `profile`, in order, once they are known to leave no gap.
fn steps_of(steps: &Observations, profile: Option<&str>) -> Result<Vec<usize>> {
    let (span, keys) =
        (|&place: &usize| steps.rows()[place].lifetime.bounds(), steps.covariate(PROFILE).ok());
    let is_own =
        |&place: &usize| keys.zip(profile).is_none_or(|(keys, profile)| label(keys, place) == profile);
    let mut places = Vec::from_iter((0..steps.rows().len()).filter(is_own));
    places.sort_by(|a, b| span(a).0.total_cmp(&span(b).0));
    let mut reached = 0.0;
    for place in &places {
        let (start, end) = span(place);
        if start.max(0.0) != reached || end <= reached {
            return Err(Error::Unsuitable(format!(
                "the step in row {} runs from {start} to {end}, but must start at {reached} and last a while; several profiles need a column {PROFILE}, in the steps and in the data",
                steps.number(*place)
            )));
        }
        reached = end;
    }
    if places.is_empty() {
        return Err(Error::Unsuitable(format!(
            "no step has the {PROFILE} {}",
            quoted(profile.unwrap_or_default())
        )));
    }
    Ok(places)
}

/// The experiment in which the units of `data` went through `steps`. A covariate that the steps have
/// changes with them, and any other is the unit's own.
pub(super) fn stepped(plan: &Plan, data: &Observations, steps: &Observations) -> Result<Prepared> {
    let (used, is_stepped) =
        (names(&plan.terms()), |name: &&str| *name != PROFILE && steps.covariate(name).is_ok());
    let on_parameters = plan.predictors.iter().filter(|(subject, _)| *subject != Subject::Effect);
    if let Some(name) = on_parameters.flat_map(|(_, terms)| terms.covariates()).find(is_stepped) {
        return Err(Error::Terms(format!(
            "{name} changes from step to step, so it can act on the life but not on a parameter"
        )));
    }
    if !used.iter().any(is_stepped) {
        return Err(Error::Terms("no term uses a column of the steps".into()));
    }
    let keys = steps.covariate(PROFILE).ok().map(|_| data.covariate(PROFILE)).transpose()?;
    let own =
        Vec::from_iter(used.iter().copied().filter(|name| !is_stepped(name)).chain(keys.map(|_| PROFILE)));
    let (units, missing) = Units::complete(data, &own)?;
    let own = own.iter().map(|name| data.covariate(name)).collect::<Result<Vec<_>, _>>()?;
    let key = |place: u32| {
        own.iter()
            .map(|covariate| match &***covariate {
                CovariateValues::Numbers(values) => (values[place as usize] + 0.0).to_bits(),
                CovariateValues::Labels(labels) => labels.codes[place as usize].into(),
            })
            .collect()
    };

    // For each new place: a row of the data, and a row of the steps.
    let (mut sources, mut spans, mut places) = (Vec::new(), Vec::new(), vec![0; units.len()]);
    for group in units.grouped(usize::MAX, key).unwrap_or_default() {
        let unit = units.places[group[0] as usize] as usize;
        let profile = steps_of(steps, keys.map(|keys| label(keys, unit)).as_deref())?;
        let age = |&k: &u32| {
            let (row, (lower, upper)) = (units.row(k as usize), units.row(k as usize).lifetime.bounds());
            (
                row.truncation.unwrap_or(if upper.is_finite() { upper } else { lower }),
                units.number(k as usize),
            )
        };
        let (oldest, number) = group.iter().map(age).fold((0.0, 0), |a, b| if b.0 > a.0 { b } else { a });
        let span = |&step: &usize| steps.rows()[step].lifetime.bounds();
        let Some(last) = profile.iter().position(|step| span(step).1 >= oldest) else {
            return Err(Error::Unsuitable(format!(
                "row {number}: the time {oldest} is past the last step; leave the end of that step empty if it went on"
            )));
        };
        group.iter().for_each(|&k| places[k as usize] = spans.len() as u32);
        for (k, step) in profile[..=last].iter().enumerate() {
            spans.push((span(step).0.max(0.0), if k == last { f64::INFINITY } else { span(step).1 }));
            sources.push((unit, *step));
        }
    }
    let (rows, numbers) = sources.iter().map(|&(_, step)| (steps.rows()[step], steps.number(step))).unzip();
    let mut table = Observations::numbered(rows, numbers)?;
    for name in &used {
        let covariate = match is_stepped(name) {
            true => gathered(steps.covariate(name)?, sources.iter().map(|source| source.1)),
            false => gathered(data.covariate(name)?, sources.iter().map(|source| source.0)),
        };
        if let Some(place) = (0..sources.len()).find(|&place| is_missing(&covariate, place)) {
            return Err(Error::Unsuitable(format!(
                "the step in row {} has no value of {name}",
                table.number(place)
            )));
        }
        table = table.with_covariate(name, covariate)?;
    }
    let covariates = Covariates::new(&plan.terms(), &table, &Vec::from_iter(0..spans.len() as u32))?;
    let units = units.chosen(&Vec::from_iter(0..units.len() as u32), places)?;
    Ok((Experiment { covariates, steps: Some(Steps(spans)) }, units, missing))
}
