//! What a regressor has settled before it sees any data.

use std::sync::{Arc, OnceLock};

use lifedist_core::kernel::Chart;
use lifedist_core::{Model, Support};

use super::conditional::{Form, conditional};
use super::intercept::Replaced;
use super::terms::Terms;
use crate::{Error, Estimator, Result};

/// A family in one form, with the parameters that are not estimated.
#[derive(Debug)]
pub(super) struct Baseline {
    pub estimator: Estimator,
    /// `None` if only parameters have terms.
    pub form: Option<Form>,
    pub conditional: Model,
    /// The values that the user has fixed, or that are held because they are redundant.
    pub fixed: Vec<Option<f64>>,
    pub replaced: Option<Replaced>,
    limits: OnceLock<Vec<(String, Arc<Baseline>)>>,
}

impl Baseline {
    pub fn new(estimator: Estimator, form: Option<Form>) -> Result<Arc<Self>> {
        let (model, fixed) = (estimator.model(), estimator.fixed());
        if form == Some(Form::Aft) && model.support() != Support::Positive {
            let lives =
                if model.support() == Support::Unit { "lie between 0 and 1" } else { "may be negative" };
            return Err(Error::Terms(format!(
                "the aft form multiplies lives, but those of {model} {lives}; use the ph form, or put the terms on a parameter"
            )));
        }
        if fixed.len() >= Chart::MOST_FREE {
            return Err(Error::Terms(format!("{model} has too many parameters for a regression")));
        }
        let conditional = conditional(model, form);
        let replaced = form.and_then(|_| Replaced::find(model, &conditional, &fixed));
        Ok(Arc::new(Self { estimator, form, conditional, fixed, replaced, limits: OnceLock::new() }))
    }

    pub fn model(&self) -> &Model {
        self.estimator.model()
    }

    pub fn is_replaced(&self, index: usize) -> bool {
        self.replaced.is_some_and(|replaced| replaced.index == index)
    }

    /// The number of parameters that are estimated when no term has a column: the intercept and the shapes.
    pub fn free(&self) -> usize {
        self.fixed.iter().filter(|value| value.is_none()).count()
            + usize::from(self.form.is_some() && self.replaced.is_none())
    }

    /// The limiting laws in the same form, each with the path to it. With a parameter fixed, the
    /// family may not reach them.
    pub fn limits(&self) -> &[(String, Arc<Self>)] {
        self.limits.get_or_init(|| {
            let limits =
                self.model().limiting_laws().iter().filter(|_| self.fixed.iter().all(Option::is_none));
            limits
                .filter_map(|limit| {
                    Some((limit.path().into(), Self::new(Estimator::new(limit.model()), self.form).ok()?))
                })
                .collect()
        })
    }
}

/// What a predictor acts on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Subject {
    /// The life or the hazard, as the form says.
    Effect,
    /// The link of the parameter at this place.
    Parameter(usize),
}

/// A regression that is ready for data.
#[derive(Clone, Debug)]
pub(super) struct Plan {
    /// `None` for the Cox model.
    pub baseline: Option<Arc<Baseline>>,
    /// The terms of each predictor: any effect first, and then parameters in their order.
    pub predictors: Vec<(Subject, Arc<Terms>)>,
}

impl Plan {
    pub fn terms(&self) -> Vec<&Terms> {
        self.predictors.iter().map(|(_, terms)| &**terms).collect()
    }

    pub fn has_parameter_terms(&self) -> bool {
        self.predictors.iter().any(|(subject, _)| *subject != Subject::Effect)
    }

    /// The same family and form, with these terms alone.
    pub fn with_effect(&self, terms: Terms) -> Self {
        Self { baseline: self.baseline.clone(), predictors: vec![(Subject::Effect, Arc::new(terms))] }
    }

    /// The plan without one term of one predictor.
    pub fn without(&self, predictor: usize, term: usize) -> Self {
        let mut rest = self.clone();
        rest.predictors[predictor].1 = Arc::new(self.predictors[predictor].1.without(term));
        rest.predictors.retain(|(subject, terms)| *subject == Subject::Effect || !terms.is_empty());
        rest
    }
}
