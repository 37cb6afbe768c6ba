//! Likelihood-ratio tests of each term, of a common shape and of the relationship.

use std::sync::Arc;

use lifedist_core::Observations;
use lifedist_core::internal::in_parallel;
use lifedist_core::special::chi_square_tails;

use super::covariates::Covariates;
use super::experiment::Experiment;
use super::fitted::Fitted;
use super::plan::Subject;
use super::region::MOST_LEVELS;
use super::search;
use super::target::Target;
use super::terms::Terms;
use super::warning::Warning;
use crate::solver::Square;
use crate::{Error, Result};

/// The work, in units of roughly a nanosecond, that the refits without each term may take together.
const WORK_OF_TERMS: f64 = 2e10;
/// The work of a fit, in evaluations.
const EVALUATIONS: f64 = 10.0;
/// Below this work of an evaluation, refits run side by side. Larger ones use all threads themselves.
const SMALL: f64 = 1e6;
/// A smaller model may fit better by this much, which is rounding in a supremum.
const ROUNDING: f64 = 1e-4;

/// With fewer failures than this for each parameter of the separate fits, their tests reject too often.
const FAILURES_FOR_A_PARAMETER: f64 = 10.0;

/// What a [`Test`] asks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Hypothesis {
    /// That a term has no effect.
    Term,
    /// That all levels have one shape.
    CommonShape,
    /// That the terms give the scale of each level, if all have one shape.
    Relationship,
    /// That a separate fit at each level is no better.
    LackOfFit,
}

/// How the statistic of a [`Test`] was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Statistic {
    /// Twice the gain in log-likelihood.
    LikelihoodRatio,
    /// Wald's, because a refit without each term would take over about 20 seconds.
    Wald,
}

/// One test. A small p-value speaks for a term, and against a common shape, the relationship or the fit.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Test {
    /// `term ln(volts)`, `term ln(volts) on shape`, `common shape`, `relationship, given a common
    /// shape` or `lack of fit against separate fits`.
    pub name: String,
    /// The same for a program to match on.
    pub hypothesis: Hypothesis,
    /// The statistic.
    pub statistic: f64,
    /// Its kind.
    pub statistic_kind: Statistic,
    /// The number of parameters that the larger model adds.
    pub df: usize,
    /// The p-value, from the chi-square law.
    pub p_value: f64,
}

/// The result of [`Regression::tests`](super::Regression::tests).
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Tests {
    /// Those of the terms first.
    pub tests: Vec<Test>,
    /// Whether the levels have so few failures that the p-values of the tests of fit run too small.
    pub few_failures: bool,
    /// A warning for each that applies but could not be made.
    pub warnings: Vec<Warning>,
}

impl Tests {
    /// The tests that speak against the model at this `significance`. The lack of fit is the sum of the
    /// other two, and is left out if one of them rejects.
    pub fn rejections(&self, significance: f64) -> Vec<&Test> {
        let rejects = |test: &&Test| test.hypothesis != Hypothesis::Term && test.p_value <= significance;
        let mut rejecting = Vec::from_iter(self.tests.iter().filter(rejects));
        if rejecting.len() > 1 {
            rejecting.retain(|test| test.hypothesis != Hypothesis::LackOfFit);
        }
        rejecting
    }

    fn add_of_fit(&mut self, hypothesis: Hypothesis, statistic: Result<f64>, df: usize) {
        let name = match hypothesis {
            Hypothesis::CommonShape => "common shape",
            Hypothesis::Relationship => "relationship, given a common shape",
            _ => "lack of fit against separate fits",
        };
        self.add((name, hypothesis), (statistic, Statistic::LikelihoodRatio), df);
    }

    fn add(
        &mut self,
        (name, hypothesis): (&str, Hypothesis),
        (statistic, statistic_kind): (Result<f64>, Statistic),
        df: usize,
    ) {
        let test = statistic.and_then(|statistic| {
            Ok(Test {
                name: name.into(),
                hypothesis,
                statistic,
                statistic_kind,
                df,
                p_value: chi_square_tails(df as f64, statistic)?.sf(),
            })
        });
        match test {
            _ if df == 0 => {}
            Ok(test) => self.tests.push(test),
            Err(error) => {
                self.warnings.push(Warning::NoTest { name: name.into(), reason: error.to_string() })
            }
        }
    }
}

fn ratio(smaller: &Result<f64>, larger: &Result<f64>) -> Result<f64> {
    match larger.clone()? - smaller.clone()? {
        gain if gain < -ROUNDING => Err(Error::Unsuitable(
            "the smaller model fits better, so the larger has missed its best maximum".into(),
        )),
        gain => Ok(2.0 * gain.max(0.0)),
    }
}

fn supremum(fitted: Result<Fitted>, what: &str) -> Result<f64> {
    fitted
        .ok()
        .and_then(|fitted| fitted.supremum())
        .ok_or_else(|| Error::Unsuitable(format!("{what} has no maximum")))
}

impl Fitted {
    pub fn tests(&self) -> Tests {
        let mut tests = Tests::default();
        if let Some(loglik) = self.supremum() {
            self.test_terms(loglik, &mut tests);
            self.test_levels(loglik, &mut tests);
        }
        let of_fit =
            tests.tests.iter().filter(|test| test.hypothesis != Hypothesis::Term).map(|test| test.df);
        let separate = of_fit.max().map_or(0, |df| df + self.free_parameters());
        tests.few_failures = self.units.counts().0 < FAILURES_FOR_A_PARAMETER * separate as f64;
        tests
    }

    /// Drops each term that no interaction or square contains.
    fn test_terms(&self, loglik: f64, tests: &mut Tests) {
        let equation = &self.solution.equation;
        let of_predictor = |(k, (_, terms)): (usize, &(Subject, Arc<Terms>))| {
            Vec::from_iter(
                (0..terms.terms.len()).filter(|&term| terms.stands_alone(term)).map(|term| (k, term)),
            )
        };
        let terms = Vec::from_iter(self.plan.predictors.iter().enumerate().flat_map(of_predictor));
        let columns = |&(k, term): &(usize, usize)| {
            let own = equation.predictors[k]
                .encoding
                .columns
                .iter()
                .enumerate()
                .filter(move |(_, column)| column.term == Some(term));
            own.map(move |(column, _)| Target::Coefficient(k, column))
        };
        let work = self.likelihood.work(equation, &self.solution.z);
        let share_kept = |term| 1.0 - columns(term).count() as f64 / self.solution.z.len() as f64;
        let is_wald = EVALUATIONS * work * terms.iter().map(|term| share_kept(term).powi(2)).sum::<f64>()
            > WORK_OF_TERMS;
        let statistic = |term: &(usize, usize)| match is_wald {
            true => self.wald_statistic(columns(term)),
            false => ratio(
                &supremum(
                    search::fit(&self.plan.without(term.0, term.1), &self.experiment, &self.units),
                    "the fit without it",
                ),
                &Ok(loglik),
            ),
        };
        let statistics: Vec<Result<f64>> =
            if work < SMALL { in_parallel(&terms, statistic) } else { terms.iter().map(statistic).collect() };
        for (term, statistic) in terms.iter().zip(statistics) {
            let predictor = &equation.predictors[term.0];
            let name = self
                .solution
                .name(equation.name_of(predictor.subject), &predictor.terms.terms[term.1].name());
            let kind = if is_wald { Statistic::Wald } else { Statistic::LikelihoodRatio };
            tests.add((&format!("term {name}"), Hypothesis::Term), (statistic, kind), columns(term).count());
        }
    }

    fn wald_statistic<'a>(&self, coefficients: impl Iterator<Item = Target<'a>>) -> Result<f64> {
        let links = coefficients.map(|target| self.solution.link(target)).collect::<Option<Vec<_>>>();
        let (links, inverse) = links
            .zip(self.solution.inverse.as_ref())
            .ok_or(Error::Unsuitable("it has no finite estimate".into()))?;
        let covariance = inverse.transformed(&Vec::from_iter(links.iter().map(|link| link.gradient())));
        let values = Vec::from_iter(links.iter().map(|link| link.value()));
        Ok(Square::inverse_of(links.len(), |i, j| covariance[i][j]).form(&values, &values))
    }

    /// Sets the regression beside a scale for each level, and beside a separate fit for each. A level
    /// without failures adds nothing to either.
    fn test_levels(&self, loglik: f64, tests: &mut Tests) {
        let applies = self.experiment.steps.is_none() && !self.plan.has_parameter_terms();
        let Some(baseline) = self.plan.baseline.as_ref().filter(|_| applies) else { return };
        let Some(mut levels) = self
            .units
            .levels(&self.experiment.covariates, MOST_LEVELS.min(self.units.counts().1 as usize / 3))
        else {
            return;
        };
        levels.retain(|level| {
            level.iter().any(|&k| self.units.row(k as usize).lifetime.bounds().1.is_finite())
        });
        if levels.len() < 2 {
            return;
        }
        let alone = |level: &Vec<u32>| {
            let units = Arc::new(self.units.chosen(level, vec![0; level.len()])?);
            let at = self.experiment.covariates.conditions(self.units.places[level[0] as usize]);
            supremum(
                search::fit(&self.plan.with_effect(Terms::default()), &Arc::default(), &units),
                &format!("the separate fit at {at}"),
            )
        };
        let separate: Result<f64> = in_parallel(&levels, alone).into_iter().sum();
        let scaled = supremum(self.with_a_scale_for_each(&levels), "the fit with a scale for each level");
        // The intercept is no shape, and an infinite coefficient is spent on levels that are not counted.
        let (shapes, slopes) = (baseline.free() - 1, self.free_parameters() - baseline.free());
        let spent = if self.solution.ending == super::solution::Ending::Separated {
            self.solution.flat.len()
        } else {
            0
        };
        let (of_shape, of_relationship) =
            (shapes * (levels.len() - 1), (levels.len() - 1 + spent).saturating_sub(slopes));
        tests.add_of_fit(Hypothesis::CommonShape, ratio(&scaled, &separate), of_shape);
        tests.add_of_fit(Hypothesis::Relationship, ratio(&Ok(loglik), &scaled), of_relationship);
        if separate.is_ok() {
            tests.add_of_fit(
                Hypothesis::LackOfFit,
                ratio(&Ok(loglik), &separate),
                of_shape + of_relationship,
            );
        }
    }

    fn with_a_scale_for_each(&self, levels: &[Vec<u32>]) -> Result<Fitted> {
        let (terms, all) = ("factor(level)".parse::<Terms>()?, Vec::from_iter(0..levels.len() as u32));
        let table = Observations::new(levels.iter().map(|level| *self.units.row(level[0] as usize)))?;
        let covariates = Covariates::new(
            &[&terms],
            &table.with_numbers("level", all.iter().map(|&level| level.into()))?,
            &all,
        )?;
        let places = levels
            .iter()
            .zip(all)
            .flat_map(|(units, level)| std::iter::repeat_n(level, units.len()))
            .collect();
        let units = self.units.chosen(&levels.concat(), places)?;
        search::fit(
            &self.plan.with_effect(terms),
            &Arc::new(Experiment { covariates, steps: None }),
            &Arc::new(units),
        )
    }
}
