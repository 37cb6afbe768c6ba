//! Runs the tests that were asked for, and any bootstrap of them.

use lifedist_core::Real;
use lifedist_core::kernel::{Chart, Formulas, Term};
use lifedist_estimate::{Design, Fit, Replicates, SimulatedPValue, Warning};
use nalgebra::DMatrix;

use crate::chi_square::{Decomposition, Grouped};
use crate::error::not_valid;
use crate::statistics::Statistics;
use crate::{Classes, Information, Outcome, Report, Result, Test, Working, censored, complete};

/// Runs goodness-of-fit tests on fits. A test that is not valid for a fit is skipped with the reason.
#[derive(Clone, Debug)]
pub struct Tester {
    tests: Vec<Test>,
    classes: Classes,
    information: Information,
    bootstrap: Option<Replicates>,
    bootstraps_chi_square: bool,
}

impl Default for Tester {
    fn default() -> Self {
        Self::new()
    }
}

/// The usual least expected count for a chi-square law to hold.
const FEW_EXPECTED: f64 = 5.0;
/// A variance above this in a search coordinate: a standard error of a factor e^2 in a positive parameter.
const VAGUE: f64 = 4.0;

impl Tester {
    /// Every test, with automatic classes, the expected information and no bootstrap.
    pub fn new() -> Self {
        Self {
            tests: Test::ALL.into(),
            classes: Classes::default(),
            information: Information::default(),
            bootstrap: None,
            bootstraps_chi_square: false,
        }
    }

    /// Runs only these tests.
    #[must_use]
    pub fn with_tests(self, tests: &[Test]) -> Self {
        Self { tests: Test::ALL.iter().copied().filter(|test| tests.contains(test)).collect(), ..self }
    }

    /// Uses these classes.
    #[must_use]
    pub fn with_classes(self, classes: Classes) -> Self {
        Self { classes, ..self }
    }

    /// Uses this information.
    #[must_use]
    pub fn with_information(self, information: Information) -> Self {
        Self { information, ..self }
    }

    /// Gives `ks`, `cvm` and `ad` p-values by a parametric bootstrap that refits every sample.
    #[must_use]
    pub fn with_bootstrap(self, replicates: Replicates) -> Self {
        Self { bootstrap: Some(replicates), ..self }
    }

    /// Takes the p-values of the chi-square statistics from that bootstrap too, as small samples need.
    #[must_use]
    pub fn with_bootstrapped_chi_square(self, wanted: bool) -> Self {
        Self { bootstraps_chi_square: wanted, ..self }
    }

    /// The results of the tests on `fit`.
    pub fn run(&self, fit: &Fit) -> Result<Report> {
        self.classes.check(fit)?;
        let mut report = Report {
            model: fit.model().name().into(),
            outcomes: Vec::new(),
            skipped: Vec::new(),
            warnings: Vec::new(),
        };
        let grouped = self.tests.iter().any(|test| test.is_chi_square()).then(|| self.group(fit));
        let statistics = Statistics::new(fit, grouped.as_ref());
        for &test in &self.tests {
            match testable(fit).and_then(|_| statistics.outcome(test)) {
                Ok(outcome) => report.outcomes.push(outcome),
                Err(reason) => report.skipped.push((test, reason)),
            }
        }
        if let Some(replicates) = &self.bootstrap {
            self.add_bootstrap(fit, replicates, &mut report)?;
        }
        let is_asymptotic = |outcome: &Outcome| outcome.df.is_some() && outcome.bootstrap.is_none();
        if let (true, Some(Ok(grouped)), Some(Ok(parts))) =
            (report.outcomes.iter().any(is_asymptotic), &grouped, &statistics.parts)
        {
            report.warnings.extend(warnings(fit, grouped, parts));
        }
        Ok(report)
    }

    /// The intermediate results of the chi-square tests on `fit`.
    pub fn working(&self, fit: &Fit) -> Result<Working> {
        self.classes.check(fit)?;
        let (chart, z) = testable(fit)?;
        let free = fit.parameters().enumerate().filter(|&(i, _)| chart.is_free(i));
        let (slopes, names): (Vec<_>, Vec<String>) =
            free.map(|(i, (name, _))| (chart.jet(Parameter(i), z, []), name.to_owned())).unzip();
        let Some(to_natural) =
            DMatrix::from_fn(z.len(), z.len(), |i, k| slopes[i].gradient()[k]).try_inverse()
        else {
            return not_valid("the parameters are too large or small for their derivatives to be held");
        };
        Working::new(names, self.group(fit)?, &to_natural)
    }

    fn group(&self, fit: &Fit) -> Result<Grouped> {
        let (chart, z) = testable(fit)?;
        if fit.sample().is_complete() {
            complete::group(fit, chart, z, &self.classes, self.information)
        } else {
            censored::group(fit, chart, z, &self.classes)
        }
    }

    fn add_bootstrap(&self, fit: &Fit, replicates: &Replicates, report: &mut Report) -> Result<()> {
        let wanted = |test: &Test| self.bootstraps_chi_square || !test.is_chi_square();
        let tests: Vec<Test> = report.outcomes.iter().map(|outcome| outcome.test).filter(wanted).collect();
        if tests.is_empty() {
            return Ok(());
        }
        let design = Design::new(fit.sample())?;
        let simulated = replicates.run(|rng| {
            let refit = fit.estimator().fit(&design.draw(fit.law(), rng).ok()?).ok()?;
            let grouped = tests.iter().any(|test| test.is_chi_square()).then(|| self.group(&refit));
            let statistics = Statistics::new(&refit, grouped.as_ref());
            Some(
                tests
                    .iter()
                    .map(|&test| statistics.of(test).ok().map(|(statistic, _)| statistic))
                    .collect::<Vec<_>>(),
            )
        });
        let mut most_failed = 0;
        for (place, outcome) in report.outcomes.iter_mut().filter(|outcome| wanted(&outcome.test)).enumerate()
        {
            match SimulatedPValue::new(outcome.statistic, simulated.iter().map(|all| all.as_ref()?[place])) {
                Ok(result) => {
                    most_failed = result.failed.max(most_failed);
                    *outcome = Outcome {
                        p_value: Some(result.p_value),
                        p_bounds: None,
                        bootstrap: Some(result),
                        ..*outcome
                    };
                }
                Err(error) => {
                    report.warnings.push(format!("{} has no bootstrap p-value: {error}", outcome.test))
                }
            }
        }
        if most_failed > 0 {
            report.warnings.push(format!(
                "up to {most_failed} of {} bootstrap samples gave no statistic and were left out",
                replicates.count()
            ));
        }
        Ok(())
    }
}

#[derive(Clone, Copy, PartialEq)]
struct Parameter(usize);

impl Term<0> for Parameter {
    fn formula<R: Real>(&self, law: Formulas<R>, []: [R; 0]) -> R {
        law.parameter(self.0)
    }
}

/// The optimum of a fit that some test can take.
fn testable(fit: &Fit) -> Result<(&Chart, &[f64])> {
    if !fit.sample().has_only_exact_and_right() {
        return not_valid("it needs exact failure times, but some rows are left- or interval-censored");
    }
    fit.optimum().map_or_else(
        || not_valid("the fit is at a boundary, where the law of the statistic is not known"),
        Ok,
    )
}

fn warnings(fit: &Fit, grouped: &Grouped, parts: &Decomposition) -> Vec<String> {
    let mut warnings = Vec::new();
    let least = grouped.expected.iter().copied().fold(f64::INFINITY, f64::min);
    if least < FEW_EXPECTED - 1e-9 {
        warnings.push(format!("a class expects only {least:.2} failures, so the chi-square p-values are rough; bootstrap them to be sure"));
    }
    if fit.warnings().contains(&Warning::NearlyIrregular) {
        warnings.push(
            "for this fit the chi-square laws hold only in very large samples; bootstrap the p-values".into(),
        );
    }
    let covariance = grouped.information.clone().ok().and_then(DMatrix::try_inverse);
    if covariance.is_some_and(|one| {
        one.diagonal().iter().any(|variance| variance / fit.sample().size() as f64 > VAGUE)
    }) {
        warnings.push("the data barely determine a parameter, so the chi-square p-values are rough; bootstrap them to be sure".into());
    }
    if parts.rank() < fit.free_parameters() {
        warnings.push(format!(
            "the classes tell apart only {} of the {} free parameters; the degrees of freedom allow for that",
            parts.rank(),
            fit.free_parameters()
        ));
    }
    // With survivors this is the rule whenever a parameter multiplies the hazard.
    if parts.lossless() > 0 && grouped.has_fixed_total {
        warnings.push(format!(
            "the classes lose no information in {} direction(s), each of which costs a degree of freedom",
            parts.lossless()
        ));
    }
    warnings
}
