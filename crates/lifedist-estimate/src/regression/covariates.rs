//! The covariates that some terms use: their values, their ranges and their levels.

use std::sync::Arc;

use lifedist_core::Observations;
use lifedist_core::internal::{CovariateValues, Labels, quoted, sort_numbers, unknown_name};
use serde::{Deserialize, Serialize};

use super::conditions::Conditions;
use super::terms::{Function, Terms};
use crate::{Error, Result};

/// What the data hold of one covariate.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Covariate {
    /// Its name.
    pub name: String,
    /// Its least and its greatest value, if it is used as a number.
    pub range: Option<(f64, f64)>,
    /// Whether it takes no value between those.
    #[doc(hidden)]
    pub is_binary: bool,
    /// Its levels, if it is used as a factor. The first is the reference.
    pub levels: Vec<String>,
    /// The unit in which it is read, if it is a temperature.
    pub unit: Option<String>,
}

/// The values of one covariate, by place.
#[derive(Clone, Debug)]
pub(super) struct Values {
    source: Arc<CovariateValues>,
    /// For a factor, the level of each.
    pub codes: Vec<u32>,
}

impl Values {
    /// Empty for labels.
    pub fn numbers(&self) -> &[f64] {
        if let CovariateValues::Numbers(numbers) = &*self.source { numbers } else { &[] }
    }

    /// Equal for two places just if their values are.
    pub fn key(&self, place: u32) -> u64 {
        match self.codes.get(place as usize) {
            Some(&code) => code.into(),
            None => (self.numbers()[place as usize] + 0.0).to_bits(),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Covariates {
    pub tested: Vec<Covariate>,
    pub values: Vec<Values>,
}

pub(super) fn is_missing(covariate: &CovariateValues, place: usize) -> bool {
    match covariate {
        CovariateValues::Numbers(values) => values[place].is_nan(),
        CovariateValues::Labels(labels) => labels.codes[place] == Labels::MISSING,
    }
}

/// The covariates that any of the `predictors` uses, in order of appearance.
pub(super) fn names<'a>(predictors: &[&'a Terms]) -> Vec<&'a str> {
    let mut names = Vec::new();
    for name in predictors.iter().flat_map(|terms| terms.covariates()) {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names
}

impl Covariates {
    /// Those that the `predictors` use, as the rows of `data` at `places` have them. None is missing there.
    pub fn new(predictors: &[&Terms], data: &Observations, places: &[u32]) -> Result<Self> {
        let mut all = Self::default();
        for name in names(predictors) {
            let source = data.covariate(name)?.clone();
            let atoms =
                predictors.iter().flat_map(|terms| terms.atoms()).filter(|atom| atom.covariate == name);
            let has_labels = matches!(*source, CovariateValues::Labels(_));
            let is_factor =
                |function| function == Function::Factor || (function == Function::Plain && has_labels);
            let as_number = atoms.clone().find(|atom| !is_factor(atom.function));
            let is_stratum =
                predictors.iter().any(|terms| terms.strata.iter().any(|stratum| stratum == name));
            let (range, is_binary) = match (&*source, as_number) {
                (_, None) => (None, false),
                (CovariateValues::Numbers(values), _) => range(values, places),
                (CovariateValues::Labels(labels), Some(atom)) => {
                    let example = labels.names.iter().find(|label| label.parse::<f64>().is_err());
                    let example =
                        example.map_or(String::new(), |label| format!(" such as {}", quoted(label)));
                    return Err(Error::Unsuitable(format!(
                        "{} needs numbers, but {name} holds labels{example}",
                        atom.name
                    )));
                }
            };
            let has_levels = is_stratum || atoms.clone().any(|atom| is_factor(atom.function));
            let (levels, codes) = if has_levels { levels(&source, places) } else { Default::default() };
            let unit = atoms.clone().find_map(|atom| match atom.function {
                Function::Arrhenius(unit) => Some(unit.name().to_owned()),
                _ => None,
            });
            all.tested.push(Covariate { name: name.into(), range, is_binary, levels, unit });
            all.values.push(Values { source, codes });
        }
        Ok(all)
    }

    /// The `conditions` as covariates with one place, whose levels are those that were `tested`.
    pub fn values_at(tested: &[Covariate], conditions: &Conditions) -> Result<Vec<Values>> {
        let known = || tested.iter().map(|covariate| covariate.name.as_str());
        let is_named = |name: &str, known: &str| name.to_lowercase() == known.to_lowercase();
        if let Some((name, _)) =
            conditions.iter().find(|&(name, _)| !known().any(|known| is_named(name, known)))
        {
            let cause = if tested.is_empty() {
                format!("no term uses {}", quoted(name))
            } else {
                unknown_name("covariate", name, known()).to_string()
            };
            return Err(Error::Terms(cause));
        }
        let values = |covariate: &Covariate| {
            let name = &covariate.name;
            let text = conditions.loosely(name).ok_or_else(|| {
                Error::Terms(format!(
                    "the conditions {} need a value of {name} too",
                    quoted(&conditions.to_string())
                ))
            })?;
            let number = text.parse::<f64>().ok().filter(|number| number.is_finite());
            if covariate.range.is_some() && number.is_none() {
                return Err(Error::Terms(format!("{name} is {}, but must be a number", quoted(text))));
            }
            let by_value =
                || covariate.levels.iter().position(|level| number.is_some() && level.parse().ok() == number);
            let codes = match covariate.levels.iter().position(|level| level == text).or_else(by_value) {
                Some(code) => vec![code as u32],
                None if covariate.levels.is_empty() => Vec::new(),
                None => {
                    let levels = Vec::from_iter(covariate.levels.iter().take(20).map(|level| quoted(level)))
                        .join(", ");
                    return Err(Error::Terms(format!(
                        "{name} has no level {} in the data; choose from {levels}",
                        quoted(text)
                    )));
                }
            };
            Ok(Values { source: Arc::new(CovariateValues::Numbers(Vec::from_iter(number))), codes })
        };
        tested.iter().map(values).collect()
    }

    /// The conditions of the row at `place`.
    pub fn conditions(&self, place: u32) -> Conditions {
        self.tested.iter().zip(&self.values).fold(Conditions::new(), |conditions, (tested, values)| {
            match values.codes.get(place as usize) {
                Some(&code) => conditions.with(&tested.name, &tested.levels[code as usize]),
                None => conditions.with(&tested.name, values.numbers()[place as usize]),
            }
        })
    }
}

/// The least and the greatest value, and whether there is no other.
fn range(values: &[f64], places: &[u32]) -> (Option<(f64, f64)>, bool) {
    let mut used = places.iter().map(|&place| values[place as usize]);
    let widen = |(low, high): (f64, f64), value: f64| {
        (if value < low { value } else { low }, if value > high { value } else { high })
    };
    let (low, high) = used.clone().fold((f64::INFINITY, f64::NEG_INFINITY), widen);
    (Some((low, high)), used.all(|value| value == low || value == high))
}

/// The levels that occur at `places`, sorted by value if all are numbers, and the level of every row.
fn levels(source: &CovariateValues, places: &[u32]) -> (Vec<String>, Vec<u32>) {
    match source {
        CovariateValues::Numbers(values) => {
            let mut distinct = Vec::from_iter(places.iter().map(|&place| values[place as usize] + 0.0));
            sort_numbers(&mut distinct);
            distinct.dedup();
            let code = |value: &f64| distinct.partition_point(|level| level < value) as u32;
            (distinct.iter().map(f64::to_string).collect(), values.iter().map(code).collect())
        }
        CovariateValues::Labels(Labels { names, codes, .. }) => {
            let mut is_used = vec![false; names.len()];
            places.iter().for_each(|&place| is_used[codes[place as usize] as usize] = true);
            let mut used = Vec::from_iter((0..names.len()).filter(|&code| is_used[code]));
            used.sort_by_key(|&code| &names[code]);
            let value = |code: usize| names[code].parse::<f64>().unwrap_or(f64::NAN);
            if used.iter().all(|&code| value(code).is_finite()) {
                used.sort_by(|&a, &b| value(a).total_cmp(&value(b)));
            }
            let mut level_of = vec![0; names.len()];
            used.iter().zip(0..).for_each(|(&code, level)| level_of[code] = level);
            let level = |&code: &u32| level_of.get(code as usize).copied().unwrap_or(0);
            (used.iter().map(|&code| names[code].clone()).collect(), codes.iter().map(level).collect())
        }
    }
}

/// The function that gives the stratum of the covariates at a place.
pub(super) fn stratum<'a>(
    terms: &Terms,
    tested: &[Covariate],
    values: &'a [Values],
) -> Result<impl Fn(u32) -> u32 + use<'a>> {
    let factors = tested.iter().zip(values).filter(|(covariate, _)| terms.strata.contains(&covariate.name));
    let factors =
        Vec::from_iter(factors.map(|(covariate, values)| (covariate.levels.len() as u32, &values.codes)));
    factors
        .iter()
        .try_fold(1_u32, |count, (levels, _)| count.checked_mul(*levels).filter(|&count| count < 1 << 31))
        .ok_or(Error::Unsuitable("there are too many strata".into()))?;
    Ok(move |place: u32| {
        factors.iter().fold(0, |stratum, (levels, codes)| {
            stratum * levels + codes.get(place as usize).copied().unwrap_or(0)
        })
    })
}
