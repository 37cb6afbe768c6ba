//! Finds the warnings on a fit: its boundary, and what is doubtful in its terms and its data.

use lifedist_core::Lifetime;

use super::conditional::Form;
use super::covariates::Covariate;
use super::fitted::Fitted;
use super::solution::Ending;
use super::target::Target;
use super::warning::Warning;
use crate::search::path::{end_of, path, positions};
use crate::solver::CLEAR_MOVE;

/// Few tests are run wholly above this in Celsius, and none wholly below it in kelvin.
const COLDEST_IN_KELVIN: f64 = 230.0;
/// A test in kelvin that goes below this is more likely to be one in Celsius than a cryogenic one.
const CRYOGENIC: f64 = 200.0;

/// Kelvin read as Celsius fits the data just as well, so only the name and the range can show it.
fn temperature(covariate: &Covariate) -> Option<Warning> {
    let (read, range) = (covariate.unit.clone()?, covariate.range?);
    let name = covariate.name.to_lowercase();
    let last = name.split(|c: char| !c.is_alphabetic()).rfind(|word| !word.is_empty()).unwrap_or_default();
    let says = |unit: &str| {
        let letter = &unit[..1];
        name.contains(unit)
            || ["", "deg", "temp"].iter().any(|start| last.strip_prefix(start) == Some(letter))
    };
    let by_range = match read.as_str() {
        "Celsius" if range.0 >= COLDEST_IN_KELVIN => Some("kelvin"),
        "kelvin" if range.0 < CRYOGENIC && !says("kelvin") => Some("Celsius"),
        _ => None,
    };
    let by_name = ["Celsius", "kelvin", "Fahrenheit"].into_iter().find(|unit| says(&unit.to_lowercase()));
    let likely = by_range.or(by_name).filter(|&likely| likely != read)?;
    Some(Warning::TemperatureUnit { covariate: covariate.name.clone(), range, read, likely: likely.into() })
}

impl Fitted {
    /// A boundary comes first.
    pub fn warnings(&self) -> Vec<Warning> {
        let mut warnings = Vec::from_iter(self.boundary());
        warnings.extend(self.experiment.covariates.tested.iter().filter_map(temperature));
        let unsupported = self.plan.predictors.iter().filter_map(|(_, terms)| terms.unsupported());
        warnings.extend(unsupported.map(|(term, missing)| Warning::MissingTerm { term, missing }));
        if let Some(baseline) = &self.plan.baseline {
            let held = baseline.estimator.held().map(|(_, redundancy)| crate::Warning::Held {
                parameter: redundancy.held.clone(),
                value: redundancy.value,
                identifiable: redundancy.identifiable.clone(),
            });
            warnings.extend(held.map(Warning::Fit));
            let replaced = baseline
                .replaced
                .filter(|_| baseline.form == Some(Form::Ph) && self.plan.has_parameter_terms());
            warnings.extend(replaced.map(|replaced| Warning::DependsOnUnit {
                held: baseline.model().parameters()[replaced.index].name().into(),
            }));
        }
        let (failures, parameters) = (self.likelihood.failures as u64, self.free_parameters());
        if self.solution.inverse.is_some() && failures <= parameters as u64 + 1 {
            warnings.push(Warning::TooFewFailures { failures, parameters });
        }
        warnings
    }

    fn boundary(&self) -> Option<Warning> {
        let undetermined = || self.solution.undetermined().into_iter().map(|(name, _)| name).collect();
        let law = self
            .limit
            .as_ref()
            .zip(self.solution.equation.laws.as_ref())
            .map(|(_, laws)| laws.model().name().to_owned());
        Some(match self.solution.ending {
            Ending::Unbounded => Warning::Unbounded,
            Ending::Unfinished => Warning::Unfinished,
            _ if self.limit.is_some() => {
                Warning::Limit { path: self.limit.clone(), law, undetermined: undetermined() }
            }
            Ending::Limit => Warning::Limit { path: self.path(), law, undetermined: undetermined() },
            Ending::Separated => {
                Warning::Infinite { coefficients: undetermined(), causes: self.one_sided_levels() }
            }
            Ending::Optimum => return None,
        })
    }

    /// Where the parameters were running to, or else the coefficients.
    fn path(&self) -> Option<String> {
        let solution = &self.solution;
        let (laws, length) = (
            solution.equation.laws.as_ref()?,
            solution.heading.iter().fold(0.0, |most: f64, part| most.max(part.abs())),
        );
        (length >= CLEAR_MOVE).then_some(())?;
        let undetermined = solution.undetermined();
        let phrase = |(name, target): &(String, Target)| {
            let is_upwards = solution.direction(*target)? > 0.0;
            Some(match *target {
                Target::Parameter(index) => {
                    // The coordinate of a threshold, by which its ends are named, falls as it rises.
                    let parameter = &laws.model().parameters()[index];
                    (
                        0,
                        format!(
                            "{name} {}",
                            end_of(
                                parameter,
                                is_upwards != (parameter.domain() == lifedist_core::Domain::Threshold)
                            )
                        ),
                    )
                }
                _ => (1, format!("{name} {} without bound", if is_upwards { "grows" } else { "falls" })),
            })
        };
        let phrases = Vec::from_iter(undetermined.iter().filter_map(phrase));
        let Some(least) = phrases.iter().map(|(rank, _)| *rank).min() else {
            // An end of the support can run up against a time, and still be determined.
            let earlier = Vec::from_iter(solution.z.iter().zip(&solution.heading).map(|(z, part)| z - part));
            let [to, from] = [&solution.z[..], &earlier].map(|z| positions(&laws.chart, z));
            return path(&laws.chart, |i| Some(to[i] - from[i]).filter(|shift| shift.abs() >= CLEAR_MOVE));
        };
        phrases
            .into_iter()
            .filter(|(rank, _)| *rank == least)
            .map(|(_, phrase)| phrase)
            .reduce(|first, second| format!("{first} and {second}"))
    }

    /// The levels of factors, and of columns with two values, in which every unit is censored on one side.
    fn one_sided_levels(&self) -> Vec<String> {
        let (covariates, mut causes) = (&self.experiment.covariates, Vec::new());
        for (covariate, values) in covariates
            .tested
            .iter()
            .zip(&covariates.values)
            .filter(|(covariate, _)| covariate.is_binary || !covariate.levels.is_empty())
        {
            for level in self.units.grouped(usize::MAX, |place| vec![values.key(place)]).unwrap_or_default() {
                let are_all = |test: fn(Lifetime) -> bool| {
                    level.iter().all(|&k| test(self.units.row(k as usize).lifetime))
                };
                let what = match (
                    are_all(|life| matches!(life, Lifetime::Right(_))),
                    are_all(|life| matches!(life, Lifetime::Left(_) | Lifetime::Interval(0.0, _))),
                ) {
                    (true, _) => "no unit failed",
                    (_, true) => "every unit had failed when it was first seen",
                    _ => continue,
                };
                let conditions = covariates.conditions(self.units.places[level[0] as usize]);
                causes.push(format!(
                    "{what} at {} = {}",
                    covariate.name,
                    conditions.get(&covariate.name).unwrap_or_default()
                ));
            }
        }
        causes
    }
}
