//! Turns what a user asks into targets, and their estimates into answers.

use lifedist_core::internal::{life_name, open_probability, require};

use super::conditions::Conditions;
use super::covariates::{Covariate, Covariates, stratum};
use super::curves::Curves;
use super::equation::Site;
use super::estimates::{Coefficient, Estimates, Prediction, Ratio};
use super::region::Region;
use super::solution::{Ending, Solution};
use super::target::Target;
use super::terms::Function;
use super::warning::Warning;
use crate::interval::Misses;
use crate::{Error, Estimate, Result};

/// A factor with more levels than this is not compared level by level. Its coefficients do that.
const MOST_COMPARED: usize = 8;

/// What to estimate besides the coefficients.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Questions {
    /// The conditions of use, at which to predict.
    pub uses: Vec<Conditions>,
    /// The conditions of test, for acceleration factors. By default: the level with the shortest life.
    pub tested_at: Vec<Conditions>,
    /// The shares failed at which to give the life: 0.1. A ratio of lives is taken at 0.1 if that
    /// is among them, and else at the first.
    pub shares: Vec<f64>,
    /// The times at which to give the reliability.
    pub times: Vec<f64>,
}

impl Default for Questions {
    fn default() -> Self {
        Self::at([])
    }
}

impl Questions {
    /// The B10 life and the mean at each of the conditions of use.
    pub fn at(uses: impl IntoIterator<Item = Conditions>) -> Self {
        Self { uses: uses.into_iter().collect(), tested_at: Vec::new(), shares: vec![0.1], times: Vec::new() }
    }
}

/// Conditions as they are shown, with their site.
type Place = (Conditions, Site);

pub(super) struct Agenda<'a> {
    solution: &'a Solution,
    region: &'a Region,
    /// Those of a Cox model, which make its predictions.
    curves: Option<&'a Curves>,
    questions: &'a Questions,
    uses: Vec<Place>,
    tests: Vec<Place>,
    pairs: Vec<[Place; 2]>,
}

impl<'a> Agenda<'a> {
    pub fn new(
        solution: &'a Solution,
        region: &'a Region,
        curves: Option<&'a Curves>,
        questions: &'a Questions,
    ) -> Result<Self> {
        questions
            .shares
            .iter()
            .try_for_each(|&p| open_probability("the share that has failed", p).map(|_| ()))?;
        questions
            .times
            .iter()
            .try_for_each(|&t| require(!t.is_nan(), "the time", t, "a number").map(|_| ()))?;
        let equation = &solution.equation;
        if equation.laws.is_none() && !questions.tested_at.is_empty() {
            return Err(Error::Terms("the Cox model has no acceleration factor".into()));
        }
        let place = |at: &Conditions| Ok((at.clone(), equation.site_at(&region.tested, at)?));
        let only = Some(Conditions::new()).filter(|_| region.tested.is_empty() && questions.uses.is_empty());
        let uses = questions.uses.iter().chain(&only).map(place).collect::<Result<Vec<Place>>>()?;
        let harshest = region.harshest.iter().filter(|_| questions.tested_at.is_empty());
        let tests = questions.tested_at.iter().chain(harshest).map(place).collect::<Result<_>>()?;

        let mut agenda = Self { solution, region, curves, questions, uses, tests, pairs: Vec::new() };
        agenda.pairs = region.tested.iter().flat_map(|covariate| agenda.pairs_of(covariate)).collect();
        Ok(agenda)
    }

    /// Each level of `covariate` with the first. The others are as in the first conditions of use, and are shown only if they matter.
    fn pairs_of(&self, covariate: &Covariate) -> Vec<[Place; 2]> {
        let equation = &self.solution.equation;
        let uses = |term: &&super::terms::Term| term.0.iter().any(|atom| atom.covariate == covariate.name);
        let terms = || equation.predictors.iter().flat_map(|predictor| &predictor.terms.terms).filter(uses);
        let is_plain = terms()
            .flat_map(|term| &term.0)
            .all(|atom| atom.covariate != covariate.name || atom.function == Function::Plain);
        let levels = match covariate.range {
            Some((low, high)) if covariate.is_binary && is_plain && covariate.levels.is_empty() => {
                vec![low.to_string(), high.to_string()]
            }
            _ => covariate.levels.clone(),
        };
        if terms().next().is_none() || levels.len() > MOST_COMPARED {
            return Vec::new();
        }
        let typical = self.region.typical();
        let matters = |name: &str| {
            !equation.has_one_ratio() || terms().flat_map(|term| &term.0).any(|atom| atom.covariate == name)
        };
        let others = self.uses.iter().take(1).fold(typical, |typical, (at, _)| typical.updated(at));
        let place = |level: &String| {
            let at = others.clone().with(&covariate.name, level);
            let site = equation.site_at(&self.region.tested, &at).ok()?;
            Some((at.only(matters), site))
        };
        let mut places = Vec::from_iter(levels.iter().filter_map(place));
        // Against a level without failures, no ratio would have an estimate.
        let is_known = |(_, site): &Place| self.solution.link(Target::Life(site, self.share())).is_some();
        let first = places.iter().position(is_known).filter(|_| places.len() > 2).unwrap_or(0);
        let Some(base) = (first < places.len()).then(|| places.remove(first)) else { return Vec::new() };
        places.into_iter().map(|own| [own, base.clone()]).collect()
    }

    fn share(&self) -> f64 {
        self.questions
            .shares
            .first()
            .copied()
            .filter(|_| !self.questions.shares.contains(&0.1))
            .unwrap_or(0.1)
    }

    /// Every target, in the order in which [`answers`](Self::answers) takes their estimates.
    pub fn targets(&self) -> Vec<Target<'_>> {
        let mut targets =
            Vec::from_iter(self.solution.equation.coefficients().into_iter().map(|(.., target)| target));
        for (_, site) in self.uses.iter().filter(|_| self.curves.is_none()) {
            targets.extend(self.questions.shares.iter().map(|&p| Target::Life(site, p)));
            targets.extend(self.questions.times.iter().map(|&t| Target::Reliability(site, t)));
            targets.push(Target::Mean(site));
            targets.extend(self.tests_of(site).map(|(_, test)| Target::Ratio(site, test, self.share())));
        }
        targets.extend(self.pairs.iter().map(|[of, to]| Target::Ratio(&of.1, &to.1, self.share())));
        targets
    }

    fn tests_of<'s>(&'s self, site: &'s Site) -> impl Iterator<Item = &'s Place> {
        self.tests.iter().filter(|(_, test)| test.0 != site.0)
    }

    /// The estimates, given what was `found` for each target, with the reason if it lacks an interval.
    pub fn answers(&self, found: Vec<(Estimate, Option<Error>)>, misses: Misses) -> Result<Estimates> {
        let (equation, mut found, mut warnings) = (&self.solution.equation, found.into_iter(), Vec::new());
        let mut next = |name: &dyn Fn() -> String| {
            let (estimate, error) = found.next().unwrap_or_default();
            warnings.extend(error.map(|error| {
                Warning::Fit(crate::Warning::NoInterval { quantity: name(), reason: error.to_string() })
            }));
            estimate
        };
        let coefficient = |(predictor, term, _): (&str, &str, _)| Coefficient {
            predictor: predictor.into(),
            term: term.into(),
            estimate: next(&|| self.solution.name(predictor, term)),
        };
        let coefficients = equation.coefficients().into_iter().map(coefficient).collect();
        let p = Some(self.share()).filter(|_| !equation.has_one_ratio());
        let (mut predictions, mut remarks) = (Vec::new(), Vec::new());
        for (at, site) in &self.uses {
            let (extrapolation, far) = self.region.extrapolation(equation, at, site);
            let mut prediction = Prediction {
                at: at.clone(),
                lives: Vec::new(),
                reliabilities: Vec::new(),
                mean_life: Estimate::default(),
                acceleration_factors: Vec::new(),
                extrapolation,
            };
            if let Some(curves) = self.curves {
                let values = Covariates::values_at(&self.region.tested, at)?;
                let curve = curves.at(
                    self.solution,
                    site,
                    stratum(&equation.predictors[0].terms, &self.region.tested, &values)?(0),
                )?;
                prediction.lives = self
                    .questions
                    .shares
                    .iter()
                    .map(|&p| Ok((p, curve.life(p, misses)?)))
                    .collect::<Result<_>>()?;
                prediction.reliabilities = self
                    .questions
                    .times
                    .iter()
                    .map(|&t| Ok((t, curve.reliability(t, misses)?)))
                    .collect::<Result<_>>()?;
            } else {
                prediction.lives = self
                    .questions
                    .shares
                    .iter()
                    .map(|&p| (p, next(&|| format!("the {} life at {at}", life_name(p)))))
                    .collect();
                prediction.reliabilities = self
                    .questions
                    .times
                    .iter()
                    .map(|&t| (t, next(&|| format!("a reliability at {at}"))))
                    .collect();
                prediction.mean_life = next(&|| format!("the mean life at {at}"));
                let factor = |(to, _): &Place| Ratio {
                    of: at.clone(),
                    to: to.clone(),
                    p,
                    estimate: next(&|| "an acceleration factor".into()),
                };
                prediction.acceleration_factors = self.tests_of(site).map(factor).collect();
            }
            let has_gap = prediction
                .lives
                .iter()
                .chain(&prediction.reliabilities)
                .any(|(_, estimate)| estimate.value.is_none());
            remarks.extend(far.into_iter().chain(has_gap.then(|| self.gap(at, site)).flatten()));
            predictions.push(prediction);
        }
        let comparison = |[(of, _), (to, _)]: &[Place; 2]| Ratio {
            of: of.clone(),
            to: to.clone(),
            p,
            estimate: next(&|| format!("the ratio of {of} to {to}")),
        };
        let comparisons = self.pairs.iter().map(comparison).collect();
        warnings.extend(remarks);
        Ok(Estimates {
            bound: misses.bound,
            coefficients,
            predictions,
            comparisons,
            warnings,
            ..Estimates::default()
        })
    }

    /// Why a life or a reliability has no estimate, unless a warning on the whole fit says that.
    fn gap(&self, at: &Conditions, site: &Site) -> Option<Warning> {
        let (at, is_determined) =
            (at.clone(), |jet: lifedist_core::kernel::Jet| self.solution.determines(jet.gradient()));
        match self.solution.ending {
            Ending::Unfinished | Ending::Unbounded => None,
            _ if self.curves.is_some() => Some(Warning::CurveEnds { at }),
            Ending::Optimum => Some(Warning::NoSuchLife { at }),
            _ if self
                .solution
                .equation
                .link(Target::Life(site, self.share()), &self.solution.z)
                .is_none_or(is_determined) =>
            {
                Some(Warning::NoSuchLife { at })
            }
            _ => Some(Warning::NotDetermined { at }),
        }
    }
}
