//! The parameters that no data can tell apart.
//!
//! The derivatives of the cdf in the parameters, at many times, form a matrix whose rank is the
//! number of parameters that can be identified. Each least set of dependent columns is a redundancy.

use std::collections::BTreeSet;

use lifedist_core::Law;
use lifedist_core::internal::sort_by_key;
use lifedist_core::kernel::Chart;
use nalgebra::DMatrix;

use super::matching::{FEWEST_LANDMARKS, holds, misses};
use super::sweep::{landmarks, laws, ordinary_laws};
use crate::prelude::*;

/// A singular value below this is rounding. The derivatives are exact and of order 1.
const SINGULAR: f64 = 1e-10;
/// The laws at which the rank is taken, since it can be lower at any one.
const LAWS_TRIED: usize = 6;
/// The value at which a positive parameter is held if it is added to another, which must keep its whole range.
const NEXT_TO_NOTHING: f64 = 1e-100;
/// The laws that must still be reached with a parameter held.
const TRIALS: usize = 8;
/// Only a contrived formula has more redundant sets than this, and testing each would take seconds.
const MOST_SETS_TESTED: usize = 12;

/// A multiple that depends on the values of two parameters.
type Weight = fn(f64, f64) -> f64;

/// The derivatives at one law, in the logarithm of each positive parameter.
struct Sensitivity {
    law: Law,
    slopes: DMatrix<f64>,
}

impl Sensitivity {
    fn new(law: Law) -> Option<Self> {
        let points = Some(landmarks(&law)).filter(|points| points.len() >= FEWEST_LANDMARKS)?;
        let (_, mut slopes) = misses(&Chart::natural(law.model(), &[]), law.values(), &points)?;
        for (j, parameter) in law.model().parameters().iter().enumerate() {
            let (lower, upper) = parameter.range();
            let unit = if parameter.domain() == Domain::Positive {
                law.values()[j]
            } else {
                (upper - lower).min(1.0)
            };
            slopes.column_mut(j).scale_mut(unit);
        }
        Some(Self { law, slopes })
    }

    fn rank(&self, columns: &[usize]) -> usize {
        let values = (!columns.is_empty())
            .then(|| self.slopes.select_columns(columns).try_svd(false, false, f64::EPSILON, 1000));
        let bar = SINGULAR * self.slopes.amax().max(1.0);
        values
            .flatten()
            .map_or(columns.len(), |svd| svd.singular_values.iter().filter(|&&value| value > bar).count())
    }
}

/// The sensitivities of a model at a few laws.
struct Sensitivities(Vec<Sensitivity>);

impl Sensitivities {
    /// `None` if all the parameters can be identified.
    fn if_deficient(model: &Model) -> Option<Self> {
        let all = Vec::from_iter(0..model.parameters().len());
        let tried = ordinary_laws(model).filter_map(Sensitivity::new).take(LAWS_TRIED);
        let deficient: Option<Vec<Sensitivity>> =
            tried.map(|each| (each.rank(&all) < all.len()).then_some(each)).collect();
        deficient.filter(|all| !all.is_empty()).map(Self)
    }

    fn rank(&self, columns: &[usize]) -> usize {
        let mut best = 0;
        for each in &self.0 {
            best = if best < columns.len() { best.max(each.rank(columns)) } else { best };
        }
        best
    }

    /// The least sets of dependent columns, the smaller ones first.
    fn circuits(&self, count: usize) -> Vec<Vec<usize>> {
        let rank = self.rank(&Vec::from_iter(0..count));
        let involved: Vec<usize> = (0..count)
            .filter(|&j| self.rank(&Vec::from_iter((0..count).filter(|&i| i != j))) == rank)
            .collect();
        let subset = |bits: u32| {
            Vec::from_iter(involved.iter().enumerate().filter(|(k, _)| bits >> k & 1 == 1).map(|(_, &j)| j))
        };
        let (mut subsets, mut circuits) = (Vec::from_iter(1..1_u32 << involved.len()), Vec::<u32>::new());
        sort_by_key(&mut subsets, |bits| bits.count_ones());
        for bits in subsets {
            if circuits.iter().all(|circuit| circuit & bits != *circuit)
                && self.rank(&subset(bits)) < bits.count_ones() as usize
            {
                circuits.push(bits);
            }
        }
        circuits.into_iter().map(subset).collect()
    }

    /// What can be estimated of some linked parameters, as a formula or in words.
    fn combination(&self, model: &Model, linked: &[usize]) -> String {
        let names: Vec<&str> = linked.iter().map(|&index| model.parameters()[index].name()).collect();
        let are_positive = linked.iter().all(|&index| model.parameters()[index].domain() == Domain::Positive);
        // Whether the column of a parameter is always this multiple of the first column.
        let is_multiple = |index: usize, weight: Weight| {
            self.0.iter().all(|Sensitivity { law, slopes }| {
                let expected =
                    slopes.column(linked[0]) * weight(law.values()[linked[0]], law.values()[index]);
                (slopes.column(index) - &expected).amax() < 1e3 * SINGULAR * expected.amax()
            })
        };
        let joined = |signs: &[(&str, Weight)]| {
            let sign =
                |index: usize| signs.iter().find(|(_, weight)| are_positive && is_multiple(index, *weight));
            linked
                .iter()
                .zip(&names)
                .skip(1)
                .try_fold(names[0].to_owned(), |text, (&index, name)| Some(text + sign(index)?.0 + name))
        };
        let formula = joined(&[("*", |_, _| 1.0), ("/", |_, _| -1.0)])
            .or_else(|| joined(&[(" + ", |first, own| own / first)]));
        match (&names[..], formula, self.rank(linked)) {
            ([] | [_], ..) => String::new(),
            (_, Some(formula), _) => formula,
            ([first @ .., last], _, 1) => format!("a combination of {} and {last}", first.join(", ")),
            ([first @ .., last], _, rank) => {
                format!("a set of {rank} combinations of {} and {last}", first.join(", "))
            }
        }
    }
}

/// The parameter of a redundant set to hold, and its value, such that the others still reach
/// each of so many `trials`.
fn to_hold(model: &Model, circuit: &[usize], has_unit: &[bool], trials: usize) -> (usize, f64) {
    let values = |index: usize| match model.parameters()[index].range() {
        (0.0, f64::INFINITY) => vec![1.0, NEXT_TO_NOTHING],
        (f64::NEG_INFINITY, f64::INFINITY) => vec![0.0, 1.0],
        (lower, f64::INFINITY) => vec![lower + 1.0],
        (f64::NEG_INFINITY, upper) => vec![upper - 1.0],
        (lower, upper) => vec![lower.midpoint(upper)],
    };
    // A parameter with a unit stays free if it can, since another would overflow in taking its place.
    let mut order: Vec<usize> = circuit.iter().rev().copied().collect();
    sort_by_key(&mut order, |&index| has_unit[index]);
    let choices: Vec<(usize, f64)> = order
        .into_iter()
        .flat_map(|index| values(index).into_iter().map(move |value| (index, value)))
        .collect();
    let trials: Vec<Law> = laws(model, 2.5).take(trials).collect();
    let reaches_all = |&&(held, value): &&(usize, f64)| {
        trials.iter().all(|law| {
            let fixed = law.values().iter().enumerate().map(|(i, &own)| {
                if i == held { Some(value) } else { (!circuit.contains(&i)).then_some(own) }
            });
            holds(model, &fixed.collect::<Vec<_>>(), law) != Some(false)
        })
    };
    *choices.iter().find(reaches_all).unwrap_or(&choices[0])
}

/// `description` with the redundancies of `model`.
pub fn with_redundancies(mut description: Description, model: &Model, has_unit: &[bool]) -> Description {
    let Some(sensitivities) = Sensitivities::if_deficient(model) else { return description };
    let name = |&index: &usize| model.parameters()[index].name();
    let circuits = sensitivities.circuits(model.parameters().len());
    for (k, circuit) in circuits.iter().enumerate() {
        let (held, value) = to_hold(model, circuit, has_unit, if k < MOST_SETS_TESTED { TRIALS } else { 0 });
        let overlapping = circuits.iter().filter(|other| other.iter().any(|index| circuit.contains(index)));
        let linked = Vec::from_iter(BTreeSet::from_iter(overlapping.flatten().copied()));
        let partners: Vec<&str> = circuit.iter().filter(|&&index| index != held).map(name).collect();
        let combination = sensitivities.combination(model, &linked);
        description = description.with_redundant_set(name(&held), value, &partners, &combination);
    }
    description
}
