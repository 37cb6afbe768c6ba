//! The tables of a study.

use std::fmt;

use lifedist_core::LawRecord;
use lifedist_core::internal::{rounded, sort_numbers};
use lifedist_estimate::Method;
use lifedist_gof::Test;
use serde::Serialize;

use crate::plan::{Plan, Target};
use crate::tally::{ParameterTally, Tally, WIDEST};

/// A figure from simulation.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Figure {
    /// The figure.
    pub value: f64,
    /// Its Monte Carlo standard error, unless there are too few replicates to tell.
    pub standard_error: Option<f64>,
}

impl Figure {
    fn new(value: f64, error: f64) -> Option<Self> {
        value
            .is_finite()
            .then_some(Self { value, standard_error: Some(error).filter(|error| error.is_finite()) })
    }

    fn mean_of(values: impl Iterator<Item = f64> + Clone) -> Option<Self> {
        let n = values.clone().count() as f64;
        let mean = values.clone().sum::<f64>() / n;
        Self::new(mean, (values.map(|value| (value - mean).powi(2)).sum::<f64>() / (n * (n - 1.0))).sqrt())
    }

    fn rate(count: u64, of: u64) -> Option<Self> {
        let rate = count as f64 / of as f64;
        Self::new(rate, (rate * (1.0 - rate) / of as f64).sqrt())
    }

    /// The error is half the distance between the order statistics one binomial deviation away.
    fn median_of(values: &mut [f64]) -> Option<Self> {
        sort_numbers(values);
        let (n, last) = (values.len(), values.len().checked_sub(1)?);
        let reach = (0.5 * (n as f64).sqrt()).ceil() as usize;
        let error = 0.5 * (values[(n / 2 + reach).min(last)] - values[(last / 2).saturating_sub(reach)]);
        Self::new(values[last / 2].midpoint(values[n / 2]), if n > 1 { error } else { f64::NAN })
    }
}

/// How one method estimates one parameter at one sample size.
///
/// The figures rest on the converged fits alone, and are `None` where they do not exist: all of
/// them without such a fit, and those that need the truth if another law was fitted.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct EstimatorRow {
    /// The sample size.
    pub size: usize,
    /// The method.
    pub method: Method,
    /// The name of the parameter.
    pub parameter: String,
    /// Its true value.
    pub truth: Option<f64>,
    /// The mean of the estimates.
    pub mean: Option<Figure>,
    /// The mean less the truth.
    pub bias: Option<Figure>,
    /// The mean squared error.
    pub mse: Option<Figure>,
    /// The median of the estimates.
    pub median: Option<Figure>,
    /// The share of the Wald intervals that hold the truth.
    pub coverage: Option<Figure>,
    /// Their mean width.
    pub width: Option<Figure>,
    /// The least variance that an unbiased estimator can have.
    pub cramer_rao: Option<f64>,
    /// The number of converged fits.
    pub converged: u64,
    /// The number of boundary fits.
    pub boundary: u64,
    /// The number of samples that gave no fit.
    pub failed: u64,
}

/// How often one test rejects after one method, at one sample size and significance.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct TestRow {
    /// The sample size.
    pub size: usize,
    /// The method.
    pub method: Method,
    /// The test.
    pub test: Test,
    /// The nominal level.
    pub significance: f64,
    /// The share of rejections among the samples with a valid p-value. Pearson's test after
    /// fitting uses its upper bound.
    pub rejection_rate: Option<Figure>,
    /// The number of samples without one.
    pub skipped: u64,
}

/// The tables of a study.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Results {
    /// The law that was sampled.
    pub truth: LawRecord,
    /// The name of the model that was fitted.
    pub model: String,
    /// The text that it was made from, if it was.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub definition: Option<String>,
    /// The number of samples of each size.
    pub replicates: u64,
    /// The seed.
    pub seed: u64,
    /// By size, method and parameter.
    pub estimators: Vec<EstimatorRow>,
    /// By size, method, test and significance.
    pub tests: Vec<TestRow>,
}

impl Results {
    pub(crate) fn new(plan: &Plan) -> Self {
        Self {
            truth: plan.truth.clone(),
            model: plan.model.clone(),
            definition: plan.definition.clone(),
            replicates: plan.replicates,
            seed: plan.seed,
            estimators: Vec::new(),
            tests: Vec::new(),
        }
    }

    /// Adds the rows of one sample size, from a tally for each method.
    pub(crate) fn add(&mut self, plan: &Plan, targets: &[Target], n: usize, tallies: Vec<Tally>) {
        for (&method, Tally { failed, boundary, converged, parameters, tests }) in
            plan.methods.iter().zip(tallies)
        {
            for (target, mut tally) in targets.iter().zip(parameters) {
                let errors = |truth: f64| tally.estimates.iter().map(move |estimate| estimate - truth);
                self.estimators.push(EstimatorRow {
                    size: n,
                    method,
                    parameter: target.name.clone(),
                    truth: target.truth,
                    mean: Figure::mean_of(errors(0.0)),
                    bias: target.truth.and_then(|truth| Figure::mean_of(errors(truth))),
                    mse: target
                        .truth
                        .and_then(|truth| Figure::mean_of(errors(truth).map(|error| error * error))),
                    coverage: target.truth.and(Figure::rate(tally.covered, tally.intervals)),
                    width: mean_width(&tally),
                    median: Figure::median_of(&mut tally.estimates),
                    cramer_rao: target.bound.map(|bound| bound / n as f64),
                    converged,
                    boundary,
                    failed,
                });
            }
            for (&test, tally) in plan.tests.iter().zip(tests) {
                let row = |(&significance, count): (&f64, u64)| TestRow {
                    size: n,
                    method,
                    test,
                    significance,
                    rejection_rate: Figure::rate(count, tally.ran),
                    skipped: plan.replicates - tally.ran,
                };
                self.tests.extend(plan.significances.iter().zip(tally.rejections).map(row));
            }
        }
    }
}

fn mean_width(tally: &ParameterTally) -> Option<Figure> {
    let n = tally.intervals as f64;
    let [sum, squares] =
        tally.widths.iter().fold([0.0; 2], |total, block| [total[0] + block[0], total[1] + block[1]]);
    let variance = (squares - sum * sum / n).max(0.0) / (n - 1.0);
    Figure::new(sum / n, (variance / n).sqrt()).filter(|_| sum < WIDEST)
}

/// Writes `0.9512 (0.0068)`, with the Monte Carlo standard error in brackets.
impl fmt::Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&rounded(self.value, 4))?;
        self.standard_error.iter().try_for_each(|&error| write!(f, " ({})", rounded(error, 2)))
    }
}

/// A line for each row, with its main figures.
impl fmt::Display for Results {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} samples of each size from {}, fitted as {}",
            self.replicates,
            self.truth.model(),
            self.model
        )?;
        for row in &self.estimators {
            write!(
                f,
                "\nn = {}, {} of {}: {} converged",
                row.size, row.method, row.parameter, row.converged
            )?;
            for (name, figure) in
                [("mean", row.mean), ("bias", row.bias), ("mse", row.mse), ("coverage", row.coverage)]
            {
                figure.iter().try_for_each(|figure| write!(f, ", {name} {figure}"))?;
            }
        }
        for row in &self.tests {
            let rate = row.rejection_rate.map_or("skipped".into(), |rate| format!("rejects {rate}"));
            write!(
                f,
                "\nn = {}, {} after {} at {}: {rate}",
                row.size, row.test, row.method, row.significance
            )?;
        }
        Ok(())
    }
}
