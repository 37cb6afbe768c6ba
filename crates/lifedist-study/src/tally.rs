//! What is kept of the replicates of one sample size and method.

use serde::{Deserialize, Serialize};

use crate::plan::Plan;

/// One method's result on one sample.
pub(crate) enum Replicate {
    Failed,
    Boundary,
    Converged {
        /// For each free parameter.
        estimates: Vec<Estimate>,
        /// For each test.
        p_values: Vec<Option<f64>>,
    },
}

pub(crate) struct Estimate {
    pub value: f64,
    /// The width of its interval, and whether that holds the truth.
    pub interval: Option<(f64, bool)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Tally {
    pub failed: u64,
    pub boundary: u64,
    pub converged: u64,
    pub parameters: Vec<ParameterTally>,
    pub tests: Vec<TestTally>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct ParameterTally {
    pub estimates: Vec<f64>,
    pub intervals: u64,
    pub covered: u64,
    /// For each block of replicates, the sum of the widths and of their squares.
    pub widths: Vec<[f64; 2]>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct TestTally {
    pub ran: u64,
    /// At each significance.
    pub rejections: Vec<u64>,
}

/// Widths are capped so that their squares can be summed and stored. A mean this large is not reported.
pub(crate) const WIDEST: f64 = 1e140;

impl Tally {
    pub fn new(plan: &Plan, parameters: usize) -> Self {
        let test = TestTally { ran: 0, rejections: vec![0; plan.significances.len()] };
        Self {
            failed: 0,
            boundary: 0,
            converged: 0,
            parameters: vec![ParameterTally::default(); parameters],
            tests: vec![test; plan.tests.len()],
        }
    }

    pub fn add(&mut self, plan: &Plan, number: u64, replicate: Replicate) {
        if number.is_multiple_of(plan.block()) {
            self.parameters.iter_mut().for_each(|parameter| parameter.widths.push([0.0; 2]));
        }
        let (estimates, p_values) = match replicate {
            Replicate::Failed => return self.failed += 1,
            Replicate::Boundary => return self.boundary += 1,
            Replicate::Converged { estimates, p_values } => (estimates, p_values),
        };
        self.converged += 1;
        for (tally, estimate) in self.parameters.iter_mut().zip(estimates) {
            tally.estimates.push(estimate.value);
            if let (Some((width, covers)), Some([sum, squares])) =
                (estimate.interval, tally.widths.last_mut())
            {
                (tally.intervals, tally.covered) = (tally.intervals + 1, tally.covered + u64::from(covers));
                (*sum, *squares) = (*sum + width.min(WIDEST), *squares + width.min(WIDEST).powi(2));
            }
        }
        for (tally, p) in self.tests.iter_mut().zip(p_values) {
            let Some(p) = p else { continue };
            tally.ran += 1;
            tally
                .rejections
                .iter_mut()
                .zip(&plan.significances)
                .for_each(|(count, &significance)| *count += u64::from(p <= significance));
        }
    }

    /// Appends the tally of the replicates that follow.
    pub fn append(&mut self, next: Self) {
        (self.failed, self.boundary, self.converged) =
            (self.failed + next.failed, self.boundary + next.boundary, self.converged + next.converged);
        for (tally, next) in self.parameters.iter_mut().zip(next.parameters) {
            tally.estimates.extend(next.estimates);
            tally.widths.extend(next.widths);
            (tally.intervals, tally.covered) =
                (tally.intervals + next.intervals, tally.covered + next.covered);
        }
        for (tally, next) in self.tests.iter_mut().zip(next.tests) {
            tally.ran += next.ran;
            tally.rejections.iter_mut().zip(next.rejections).for_each(|(count, more)| *count += more);
        }
    }

    /// Whether it could be the tally of this many replicates.
    pub fn is_whole(&self, plan: &Plan, parameters: usize, replicates: u64) -> bool {
        let parameter_is_whole = |tally: &ParameterTally| {
            tally.estimates.len() as u64 == self.converged
                && tally.widths.len() as u64 == replicates.div_ceil(plan.block())
                && tally.covered <= tally.intervals
                && tally.intervals <= self.converged
        };
        let test_is_whole = |tally: &TestTally| {
            tally.ran <= self.converged
                && tally.rejections.len() == plan.significances.len()
                && tally.rejections.iter().all(|&count| count <= tally.ran)
        };
        [self.failed, self.boundary, self.converged].map(u128::from).iter().sum::<u128>()
            == u128::from(replicates)
            && (self.parameters.len(), self.tests.len()) == (parameters, plan.tests.len())
            && self.parameters.iter().all(parameter_is_whole)
            && self.tests.iter().all(test_is_whole)
    }
}
