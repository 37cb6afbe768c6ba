//! A family, a form and some terms: all that a regression needs besides the data.

use std::sync::{Arc, OnceLock};

use lifedist_core::internal::sort_by_key;
use lifedist_core::{CovariateColumn, Model, Observations};

use super::conditional::Form;
use super::covariates::names;
use super::fit::Regression;

use super::plan::{Baseline, Plan, Subject};
use super::terms::Terms;

use super::{experiment, search};
use crate::{Error, Estimator, Result};

/// Fits a regression by maximum likelihood. It needs no start, centring or scaling, and can be used
/// again and again.
#[derive(Clone, Debug)]
pub struct Regressor {
    /// `None` for the Cox model.
    estimator: Option<Estimator>,
    form: Form,
    terms: Terms,
    /// The terms on parameters, by the place of each parameter.
    on: Vec<(usize, Terms)>,
    steps: Option<Observations>,
    plan: OnceLock<Result<Plan>>,
}

impl Regressor {
    /// The accelerated failure time form of `model`, with these `terms`.
    pub fn new(model: &Model, terms: Terms) -> Self {
        Self { estimator: Some(Estimator::new(model)), form: Form::Aft, ..Self::cox(terms) }
    }

    /// The Cox model with these `terms`, among which may be strata.
    pub fn cox(terms: Terms) -> Self {
        Self { estimator: None, form: Form::Cox, terms, on: Vec::new(), steps: None, plan: OnceLock::new() }
    }

    fn changed(self) -> Self {
        Self { plan: OnceLock::new(), ..self }
    }

    /// Lets the terms act in this `form` instead.
    #[must_use]
    pub fn with_form(self, form: Form) -> Self {
        Self { form, ..self.changed() }
    }

    /// Puts `terms` on the link of the parameter `name`: its logarithm if it is positive, its logit
    /// if it is a share, and else itself. If the form has no terms, it is then left out.
    pub fn with_terms_on(mut self, name: &str, terms: Terms) -> Result<Self> {
        let index = self.family("terms on a parameter")?.model().position(name)?;
        if self.on.iter().any(|(known, _)| *known == index) {
            return Err(Error::Terms(format!("{name} is given terms twice; join them with +")));
        }
        self.on.push((index, terms));
        sort_by_key(&mut self.on, |(index, _)| *index);
        Ok(self.changed())
    }

    /// Holds the parameter `name` at `value`.
    pub fn with_fixed(self, name: &str, value: f64) -> Result<Self> {
        let estimator = self.family("parameter to fix")?.clone().with_fixed(name, value)?;
        Ok(Self { estimator: Some(estimator), ..self.changed() })
    }

    /// Makes it a step-stress test, by cumulative exposure.
    ///
    /// Each row of `steps` is a span of time, from 0 on and without gaps, with the covariates that
    /// hold in it. The last may have no end. If there are several profiles, a covariate `profile`
    /// names them, in the steps and in the data.
    #[must_use]
    pub fn with_steps(self, steps: Observations) -> Self {
        Self { steps: Some(steps), ..self.changed() }
    }

    fn family(&self, wanted: &str) -> Result<&Estimator> {
        let estimator = self.estimator.as_ref().filter(|_| self.form != Form::Cox);
        estimator.ok_or_else(|| Error::Terms(format!("the Cox model has no law, and so no {wanted}")))
    }

    /// The family, unless this is the Cox model.
    pub fn model(&self) -> Option<&Model> {
        self.family("").ok().map(Estimator::model)
    }

    /// The columns that the data must have.
    pub fn columns(&self) -> Vec<CovariateColumn<'_>> {
        let all = Vec::from_iter([&self.terms].into_iter().chain(self.on.iter().map(|(_, terms)| terms)));
        let column = |name| match all.iter().all(|terms| terms.takes_labels(name)) {
            true => CovariateColumn::factor(name),
            false => name.into(),
        };
        names(&all).into_iter().map(column).collect()
    }

    /// Refuses a family, a form and terms that do not go together. Call it to learn that before any data are read.
    pub fn check(&self) -> Result<()> {
        self.plan().map(|_| ())
    }

    fn plan(&self) -> Result<&Plan> {
        self.plan.get_or_init(|| self.new_plan()).as_ref().map_err(Error::clone)
    }

    fn new_plan(&self) -> Result<Plan> {
        let refuse = |problem: &str| Err(Error::Terms(problem.into()));
        let has_effect = !self.terms.is_empty() || self.on.is_empty();
        if self.steps.is_some() && (self.form != Form::Aft || self.terms.is_empty()) {
            return refuse("cumulative exposure needs terms in the aft form");
        }
        let effect = has_effect.then(|| (Subject::Effect, Arc::new(self.terms.clone())));
        let on = self.on.iter().map(|(index, terms)| (Subject::Parameter(*index), Arc::new(terms.clone())));
        let predictors = Vec::from_iter(effect.into_iter().chain(on));
        if self.form == Form::Cox {
            let has_fixed = self.estimator.as_ref().is_some_and(|estimator| {
                estimator.fixed().iter().flatten().count() > estimator.held().count()
            });
            return match self.on.is_empty() && !has_fixed {
                true => Ok(Plan { baseline: None, predictors }),
                false => refuse("the Cox model has no law, and so no parameter"),
            };
        }
        if !self.terms.strata.is_empty() || self.on.iter().any(|(_, terms)| !terms.strata.is_empty()) {
            return refuse(
                "only the Cox model has strata; with a law, put a factor on the life and on the shape",
            );
        }
        let baseline = Baseline::new(
            self.family(&format!("{} form", self.form))?.clone(),
            has_effect.then_some(self.form),
        )?;
        if let Some((index, _)) = self.on.iter().find(|(index, _)| baseline.fixed[*index].is_some()) {
            return refuse(&format!(
                "{} is held at one value, so it can have no terms",
                baseline.model().parameters()[*index].name()
            ));
        }
        Ok(Plan { baseline: Some(baseline), predictors })
    }

    /// The fit to `data`: a checked optimum, a flagged boundary, or an error with the cause. Rows
    /// that lack a covariate are left out, with a warning.
    pub fn fit(&self, data: &Observations) -> Result<Regression> {
        let plan = self.plan()?;
        let (experiment, units, missing) = match &self.steps {
            Some(steps) => experiment::stepped(plan, data, steps)?,
            None => experiment::steady(plan, data)?,
        };
        Ok(Regression::new(search::fit(plan, &Arc::new(experiment), &Arc::new(units))?, missing))
    }
}
