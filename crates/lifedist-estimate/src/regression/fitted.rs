//! A solution with the data that it was found on.

use std::sync::Arc;

use super::experiment::Experiment;
use super::likelihood::Likelihood;
use super::plan::Plan;
use super::solution::{Ending, Solution};
use super::units::Units;

#[derive(Debug)]
pub(super) struct Fitted {
    pub plan: Plan,
    pub experiment: Arc<Experiment>,
    pub units: Arc<Units>,
    pub likelihood: Likelihood,
    pub solution: Solution,
    /// The best value that was reached, unless the likelihood is unbounded.
    pub loglik: Option<f64>,
    /// The path to a limiting law that fits best. The solution is then that law's.
    pub limit: Option<String>,
}

impl Fitted {
    /// `value` is minus the log-likelihood of `solution`.
    pub fn new(
        plan: &Plan,
        experiment: &Arc<Experiment>,
        units: &Arc<Units>,
        likelihood: Likelihood,
        solution: Solution,
        value: f64,
    ) -> Self {
        let loglik = Some(0.0 - value).filter(|_| solution.ending != Ending::Unbounded);
        Self {
            plan: plan.clone(),
            experiment: experiment.clone(),
            units: units.clone(),
            likelihood,
            solution,
            loglik,
            limit: None,
        }
    }

    /// The greatest log-likelihood, if that is known.
    pub fn supremum(&self) -> Option<f64> {
        self.loglik.filter(|_| self.solution.ending != Ending::Unfinished)
    }

    pub fn free_parameters(&self) -> usize {
        let columns =
            self.solution.equation.predictors.iter().flat_map(|predictor| &predictor.encoding.columns);
        columns.filter(|column| column.term.is_some()).count()
            + self.plan.baseline.as_ref().map_or(0, |baseline| baseline.free())
    }
}
