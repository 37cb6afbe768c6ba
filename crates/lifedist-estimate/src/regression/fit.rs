//! The result of a regressor.

use std::fmt;
use std::sync::{Arc, OnceLock};

use lifedist_core::internal::rounded;
use lifedist_core::{Law, Model, Sample};

use super::agenda::{Agenda, Questions};
use super::conditional::Form;
use super::conditions::Conditions;
use super::covariates::Covariate;
use super::curves::Curves;
use super::estimates::{Coefficient, Estimates};
use super::fitted::Fitted;

use super::plan::{Baseline, Plan};
use super::region::Region;
use super::residuals::Residual;
use super::search;
use super::significance::Tests;
use super::solution::Ending;
use super::target::Target;
use super::warning::Warning;
use crate::information::Information;
use crate::{Confidence, Error, Estimate, Estimator, IntervalKind, Result, Status};

/// A regression fitted to data. It keeps them, so that intervals and tests need nothing more.
/// Clones share everything. To store it, take its [`record`](Self::record).
#[derive(Clone, Debug)]
pub struct Regression(Arc<Contents>);

#[derive(Debug)]
struct Contents {
    fitted: Fitted,
    missing: Option<Warning>,
    region: OnceLock<Region>,
}

impl Regression {
    pub(super) fn new(fitted: Fitted, missing: Option<Warning>) -> Self {
        Self(Arc::new(Contents { fitted, missing, region: OnceLock::new() }))
    }

    pub(super) fn fitted(&self) -> &Fitted {
        &self.0.fitted
    }

    pub(super) fn region(&self) -> &Region {
        self.0.region.get_or_init(|| Region::of(self.fitted()))
    }

    /// The family, unless this is the Cox model.
    pub fn model(&self) -> Option<&Model> {
        self.fitted().plan.baseline.as_ref().map(|baseline| baseline.model())
    }

    /// In the `aft` form: a rough sample of the rows, with the effect of the terms taken out of their times.
    #[doc(hidden)]
    pub fn pooled(&self) -> Option<Sample> {
        (self.form() == Some(Form::Aft)).then(|| search::rescaled(self.fitted()))?.ok()
    }

    /// The fit of the same terms to the same rows with another family, if this has a law and no terms on its parameters.
    #[doc(hidden)]
    pub fn with_model(&self, model: &Model) -> Option<Self> {
        let Fitted { plan, experiment, units, .. } = self.fitted();
        let form = plan.baseline.as_ref().filter(|_| !plan.has_parameter_terms())?.form;
        let plan = Plan { baseline: Some(Baseline::new(Estimator::new(model), form).ok()?), ..plan.clone() };
        Some(Self::new(search::fit(&plan, experiment, units).ok()?, self.0.missing.clone()))
    }

    /// How the terms act. `None` if only parameters have terms.
    pub fn form(&self) -> Option<Form> {
        self.fitted().solution.equation.form()
    }

    /// Whether this is an optimum.
    pub fn status(&self) -> Status {
        if self.fitted().solution.ending == Ending::Optimum && self.fitted().limit.is_none() {
            Status::Converged
        } else {
            Status::Boundary
        }
    }

    /// The log-likelihood, which at a boundary is its supremum, and for the Cox model the partial one.
    /// `None` if it is infinite.
    pub fn loglik(&self) -> Option<f64> {
        self.fitted().loglik
    }

    /// The number of coefficients, infinite ones included.
    pub fn free_parameters(&self) -> usize {
        self.fitted().free_parameters()
    }

    /// Akaike's criterion, 2k - 2 loglik for k free parameters.
    pub fn aic(&self) -> Option<f64> {
        Some(self.information()?.aic())
    }

    /// The units, or for a partial likelihood the failures.
    fn size(&self) -> f64 {
        let (failures, units) = self.fitted().units.counts();
        if self.model().is_some() { units } else { failures }
    }

    /// AIC + 2k (k + 1) / (n - k - 1), for n units, or n failures in the Cox model. `None` unless n > k + 1.
    pub fn aicc(&self) -> Option<f64> {
        self.information()?.aicc()
    }

    /// Schwarz's criterion, k ln n - 2 loglik.
    pub fn bic(&self) -> Option<f64> {
        Some(self.information()?.bic())
    }

    fn information(&self) -> Option<Information> {
        Some(Information {
            loglik: self.loglik()?,
            parameters: self.free_parameters() as f64,
            size: self.size(),
        })
    }

    /// The rows that were used, as one sample.
    pub fn sample(&self) -> Result<Sample> {
        self.fitted().units.sample(0..self.fitted().units.len())
    }

    /// The range or the levels of each covariate.
    pub fn covariates(&self) -> &[Covariate] {
        &self.fitted().experiment.covariates.tested
    }

    /// The parameter whose work the intercept does, with the value at which it is held.
    pub fn replaced_by_intercept(&self) -> Option<(&str, f64)> {
        let baseline = self.fitted().plan.baseline.as_ref().filter(|_| self.fitted().limit.is_none())?;
        let parameter = &baseline.model().parameters()[baseline.replaced?.index];
        Some((parameter.name(), parameter.unlink(0.0)))
    }

    /// The parameters that were fixed, or held because they are redundant, with their values.
    pub fn fixed(&self) -> Vec<(&str, f64)> {
        let all = self
            .fitted()
            .plan
            .baseline
            .iter()
            .flat_map(|baseline| baseline.model().parameters().iter().zip(&baseline.fixed));
        all.filter_map(|(parameter, value)| Some((parameter.name(), (*value)?))).collect()
    }

    /// The coefficients with their standard errors, but without intervals.
    pub fn coefficients(&self) -> Vec<Coefficient> {
        let solution = &self.fitted().solution;
        let coefficient = |(predictor, term, target): (&str, &str, _)| Coefficient {
            predictor: predictor.into(),
            term: term.into(),
            estimate: solution.estimate(target),
        };
        solution.equation.coefficients().into_iter().map(coefficient).collect()
    }

    /// The covariance of the [`coefficients`](Self::coefficients), if the fit has converged.
    pub fn covariance(&self) -> Option<Vec<Vec<f64>>> {
        let solution = &self.fitted().solution;
        let inverse = solution.inverse.as_ref().filter(|_| solution.flat.is_empty())?;
        let links = solution
            .equation
            .coefficients()
            .into_iter()
            .map(|(.., target)| solution.link(target))
            .collect::<Option<Vec<_>>>()?;
        Some(inverse.transformed(&Vec::from_iter(links.iter().map(|link| link.gradient()))))
    }

    /// The law of a unit at the conditions `at`. It is one of the family itself if the family holds
    /// it, and else one of a model whose parameters are their links and the predictor.
    pub fn law_at(&self, at: &Conditions) -> Result<Law> {
        self.fitted().solution.law_at(self.covariates(), at)
    }

    /// What a user must know about this fit. A boundary comes first.
    pub fn warnings(&self) -> Vec<Warning> {
        self.fitted().warnings().into_iter().chain(self.0.missing.clone()).collect()
    }

    /// The coefficients, and the answers to the `questions`. A quantity whose interval cannot be found
    /// gets a warning, and spoils no other. Predictions of the Cox model always have Wald bounds.
    pub fn estimates(&self, confidence: &Confidence, questions: &Questions) -> Result<Estimates> {
        let fitted = self.fitted();
        let curves = (!questions.uses.is_empty() || self.covariates().is_empty())
            .then(|| Curves::new(fitted))
            .flatten();
        let agenda = Agenda::new(&fitted.solution, self.region(), curves.as_ref(), questions)?;
        let targets = agenda.targets();
        let of_one_kind = |confidence: &Confidence| {
            let bounded = fitted.bounded(confidence, &targets)?;
            let mut estimates = agenda.answers(bounded.found, confidence.misses()?)?;
            let is_calibrated = bounded.kind == Some(IntervalKind::Calibrated);
            let poor = bounded.refits.filter(|refits| refits.are_poor(is_calibrated));
            estimates.warnings.extend(poor.map(|refits| Warning::Fit(crate::Warning::PoorRefits { refits })));
            Ok::<_, Error>(Estimates { interval_kind: bounded.kind, bootstrap: bounded.refits, ..estimates })
        };
        let (calibration, advice) = fitted.calibration(confidence, targets.len())?;
        let mut estimates = of_one_kind(confidence)?;
        estimates.calibrated = calibration.as_ref().map(of_one_kind).transpose()?.map(Box::new);
        let own = std::mem::replace(&mut estimates.warnings, self.warnings());
        let more = estimates.calibrated.iter().flat_map(|calibrated| calibrated.warnings.clone());
        for warning in advice.into_iter().chain(own).chain(more) {
            if !estimates.warnings.contains(&warning) {
                estimates.warnings.push(warning);
            }
        }
        Ok(estimates)
    }

    /// The life at each of some conditions and shares failed, for a band: with calibrated intervals if
    /// no kind is named and there are few failures, unless those would take more than about a second.
    #[doc(hidden)]
    pub fn band(
        &self,
        confidence: &Confidence,
        points: &[(Conditions, f64)],
    ) -> Result<(Option<IntervalKind>, Vec<Estimate>)> {
        let fitted = self.fitted();
        let sites = points
            .iter()
            .map(|(at, _)| fitted.solution.equation.site_at(self.covariates(), at))
            .collect::<Result<Vec<_>>>()?;
        let targets = Vec::from_iter(sites.iter().zip(points).map(|(site, (_, p))| Target::Life(site, *p)));
        let bounded = fitted.bounded(
            fitted.calibration(confidence, targets.len())?.0.as_ref().unwrap_or(confidence),
            &targets,
        )?;
        Ok((bounded.kind, bounded.found.into_iter().map(|(estimate, _)| estimate).collect()))
    }

    /// The tests of each term that no interaction or square contains. For a test at a few levels, also
    /// those of a common shape, of the relationship, and of both together.
    pub fn tests(&self) -> Tests {
        self.fitted().tests()
    }

    /// The residuals of each row that was used, in their order.
    pub fn residuals(&self) -> Result<Vec<Residual>> {
        let mut all = Vec::new();
        self.each_residual(|residual| all.push(residual)).map(|()| all)
    }

    /// The same one by one, for a caller that keeps less than all.
    #[doc(hidden)]
    pub fn each_residual(&self, mut visit: impl FnMut(Residual)) -> Result<()> {
        self.fitted().each_residual(&mut visit)
    }

    /// The conditions and the rows of each level, unless there are more than `most` or the stress went in steps.
    #[doc(hidden)]
    pub fn levels(&self, most: usize) -> Option<Vec<(Conditions, Sample)>> {
        let Fitted { units, experiment, .. } = self.fitted();
        let level = |level: Vec<u32>| {
            Some((
                experiment.covariates.conditions(units.places[level[0] as usize]),
                units.sample(level.iter().map(|&k| k as usize)).ok()?,
            ))
        };
        units
            .levels(&experiment.covariates, most)
            .filter(|_| experiment.steps.is_none())?
            .into_iter()
            .map(level)
            .collect()
    }

    /// Some conditions among the data: the first level of each factor, and the middle of each range.
    #[doc(hidden)]
    pub fn typical_conditions(&self) -> Conditions {
        self.region().typical()
    }

    /// The law at `at`, quickly and unchecked, for drawing it at many conditions.
    #[doc(hidden)]
    pub fn unchecked_law_at(&self, at: &Conditions) -> Result<Law> {
        let solution = &self.fitted().solution;
        solution.equation.law(&solution.z, &solution.equation.site_at(self.covariates(), at)?)
    }

    /// The conditions of the row with this index among those that were used. Under steps they are its first.
    #[doc(hidden)]
    pub fn conditions_of(&self, index: usize) -> Option<Conditions> {
        let Fitted { units, experiment, .. } = self.fitted();
        Some(experiment.covariates.conditions(*units.places.get(index)?))
    }

    /// The terms of each predictor as they were written, with its name.
    pub fn terms(&self) -> Vec<(&str, &super::Terms)> {
        let equation = &self.fitted().solution.equation;
        equation
            .predictors
            .iter()
            .map(|predictor| (equation.name_of(predictor.subject), &*predictor.terms))
            .collect()
    }

    /// Whether the stress went in steps.
    #[doc(hidden)]
    pub fn has_steps(&self) -> bool {
        self.fitted().experiment.steps.is_some()
    }

    /// Whether the first term that uses the covariate `name` takes its logarithm.
    #[doc(hidden)]
    pub fn is_logarithmic_in(&self, name: &str) -> bool {
        let mut atoms = self.fitted().plan.predictors.iter().flat_map(|(_, terms)| terms.atoms());
        atoms
            .find(|atom| atom.covariate == name)
            .is_some_and(|atom| atom.function == super::terms::Function::Ln)
    }
}

/// One line for the fit, one for each coefficient, and one for each warning.
impl fmt::Display for Regression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = self.model().map(Model::name).into_iter().chain(self.form().map(Form::name));
        write!(f, "{} regression ({})", Vec::from_iter(names).join(" "), self.status())?;
        for Coefficient { predictor, term, estimate } in self.coefficients() {
            let [value, error] = [estimate.value, estimate.standard_error]
                .map(|value| value.map_or("-".into(), |value| rounded(value, 7)));
            write!(f, "\n{predictor} {term} = {value} (standard error {error})")?;
        }
        self.warnings().iter().try_for_each(|warning| write!(f, "\nwarning: {warning}"))
    }
}
