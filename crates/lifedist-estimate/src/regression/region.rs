//! Where the data lie, and how far from there some conditions are.

use serde::{Deserialize, Serialize};

use super::conditions::Conditions;
use super::covariates::{Covariate, Covariates};
use super::equation::{Equation, Site};
use super::fitted::Fitted;
use super::target::Target;
use super::warning::Warning;
use crate::solver::dot;

/// With more levels than this, the covariates are measurements and not the cells of a test.
pub(super) const MOST_LEVELS: usize = 60;
/// Conditions within every range are still far from the data if their leverage is this many times the greatest there.
const REMOTE: f64 = 1.5;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Region {
    pub tested: Vec<Covariate>,
    /// For each predictor, the greatest squared length of a row in the orthonormal columns.
    leverages: Vec<f64>,
    /// The level with the shortest life, if the data are those of a test at a few stresses.
    pub harshest: Option<Conditions>,
}

impl Region {
    pub fn of(fitted: &Fitted) -> Self {
        let (all, covariates, equation) =
            (&fitted.likelihood, &fitted.experiment.covariates, &fitted.solution.equation);
        let leverage = |matrix: &super::matrix::Matrix| {
            let rows = all
                .blocks
                .iter()
                .flat_map(|block| (0..block.rows.len()).map(move |index| matrix.row(block, index).0));
            rows.map(|row| row.map(|entry| entry * entry).sum()).fold(0.0, f64::max)
        };
        let places = match &fitted.experiment.steps {
            Some(_) => Some(all.places.clone()).filter(|places| places.len() <= MOST_LEVELS),
            None => fitted
                .units
                .levels(covariates, MOST_LEVELS.min(fitted.units.counts().1 as usize / 2))
                .map(|levels| levels.iter().map(|level| fitted.units.places[level[0] as usize]).collect()),
        };
        let has_stress = covariates
            .tested
            .iter()
            .any(|covariate| covariate.range.is_some_and(|range| range != (0.0, 1.0)));
        let life = |place: u32| {
            Some((
                equation
                    .link(Target::Life(&equation.site(&covariates.values, place), 0.1), &fitted.solution.z)?
                    .value(),
                place,
            ))
        };
        let harshest = places
            .into_iter()
            .flatten()
            .filter(|_| has_stress)
            .filter_map(life)
            .min_by(|a, b| a.0.total_cmp(&b.0));
        Self {
            tested: covariates.tested.clone(),
            leverages: all.matrices.iter().map(leverage).collect(),
            harshest: harshest.map(|(_, place)| covariates.conditions(place)),
        }
    }

    /// Some conditions among the data: the first level of each factor, and the middle of each range.
    pub fn typical(&self) -> Conditions {
        self.tested.iter().fold(Conditions::new(), |conditions, covariate| {
            match (covariate.levels.first(), covariate.range) {
                (None, Some((low, high))) => conditions
                    .with(&covariate.name, if covariate.is_binary { low } else { low.midpoint(high) }),
                (level, _) => conditions.with(&covariate.name, level.map_or("", String::as_str)),
            }
        })
    }

    /// How far the conditions `at`, which have this `site`, lie outside the tested ranges, in widths
    /// of those ranges on the scale of their terms. The warnings say which covariates lie outside.
    pub fn extrapolation(&self, equation: &Equation, at: &Conditions, site: &Site) -> (f64, Vec<Warning>) {
        let (mut furthest, mut warnings) = (0.0_f64, Vec::new());
        for (covariate, values) in
            self.tested.iter().zip(Covariates::values_at(&self.tested, at).unwrap_or_default())
        {
            let Some(((low, high), &value)) = covariate.range.zip(values.numbers().first()) else { continue };
            let atoms = equation.predictors.iter().flat_map(|predictor| predictor.terms.atoms());
            let scale =
                atoms.filter(|atom| atom.covariate == covariate.name).map(|atom| atom.function).next();
            let on_scale = |value: f64| scale.map_or(value, |function| function.of(value, 1.0));
            let widths = ((on_scale(value) - on_scale(value.clamp(low, high)))
                / (on_scale(high) - on_scale(low)))
            .abs();
            if widths > 0.0 && widths.is_finite() {
                furthest = furthest.max(widths);
                warnings.push(Warning::Extrapolated {
                    covariate: covariate.name.clone(),
                    value,
                    range: (low, high),
                    widths,
                });
            }
        }
        let is_remote =
            site.0.iter().zip(&self.leverages).any(|((row, _), most)| dot(row, row) > REMOTE * most);
        if warnings.is_empty() && is_remote {
            warnings.push(Warning::Remote { at: at.clone() });
        }
        (furthest, warnings)
    }
}
