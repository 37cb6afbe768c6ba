//! Runs the tests that were asked for, and any bootstrap of them.

use lifedist_core::Sample;
use lifedist_core::internal::require;
use lifedist_core::kernel::{Chart, ScaledParameter};
use lifedist_estimate::{Design, Fit, Replicates, SimulatedPValue};
use nalgebra::DMatrix;

use crate::chi_square::Grouped;
use crate::error::unsuitable;
use crate::rounding::{Rounded, unexplained_ties};
use crate::statistics::Statistics;
use crate::{
    Classes, Information, Outcome, Report, Result, Test, Warning, Working, cells, censored, complete, warning,
};

/// Runs goodness-of-fit tests on fits. A test that is not valid for a fit is skipped with the reason.
#[derive(Clone, Debug)]
pub struct Tester {
    tests: Vec<Test>,
    classes: Classes,
    information: Information,
    bootstrap: Option<Replicates>,
    bootstraps_chi_square: bool,
    resolution: Option<f64>,
}

impl Default for Tester {
    fn default() -> Self {
        Self::new()
    }
}

impl Tester {
    /// Every test, with automatic classes, the expected information and no bootstrap. Times
    /// whose ties show a coarse grid are tested as rounded.
    pub fn new() -> Self {
        Self {
            tests: Test::ALL.into(),
            classes: Classes::default(),
            information: Information::default(),
            bootstrap: None,
            bootstraps_chi_square: false,
            resolution: None,
        }
    }

    /// The bootstrap samples that give every p-value of `sample` within seconds, or `None` if it is
    /// too large for that, and large enough for the chi-square laws.
    #[doc(hidden)]
    pub fn affordable_bootstrap(sample: &Sample) -> Option<u64> {
        (sample.size() <= 2000).then_some(999)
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

    /// Takes the failure times as rounded to this `step`, or if it is 0 as exact, whatever their ties show.
    #[must_use]
    pub fn with_resolution(self, step: f64) -> Self {
        Self { resolution: Some(step), ..self }
    }

    /// The results of the tests on `fit`.
    pub fn run(&self, fit: &Fit) -> Result<Report> {
        fit.sample().afford(90.0, "a test of so many rows")?;
        self.classes.check(fit)?;
        let rounded = self.rounded(fit)?;
        let (rounded, as_recorded) = (rounded.as_ref(), rounded.as_ref().map_or(fit, |rounded| &rounded.fit));
        let mut report = Report {
            model: fit.model().name().into(),
            outcomes: Vec::new(),
            skipped: Vec::new(),
            warnings: Vec::from_iter(self.resolution.is_none().then(|| unexplained_ties(fit)).flatten()),
            rounding: rounded.map(|rounded| rounded.describe(fit.sample())),
        };
        let grouped = self.tests.iter().any(|test| test.is_chi_square()).then(|| self.group(fit, rounded));
        let (statistics, is_testable) =
            (Statistics::new(fit, grouped.as_ref()), testable(fit).and(interior(as_recorded)));
        for &test in &self.tests {
            match is_testable.clone().and_then(|_| statistics.outcome(test)) {
                // Kolmogorov's law is for exact times.
                Ok(outcome) if rounded.is_some() && outcome.df.is_none() => {
                    report.outcomes.push(Outcome { p_value: None, ..outcome })
                }
                Ok(outcome) => report.outcomes.push(outcome),
                Err(reason) => report.skipped.push((test, reason)),
            }
        }
        if let Some(replicates) = &self.bootstrap {
            self.add_bootstrap(fit, rounded, replicates, &mut report)?;
            report.warnings.extend(warning::about_distances(fit, &report.outcomes));
        }
        let is_asymptotic = |outcome: &Outcome| outcome.df.is_some() && outcome.bootstrap.is_none();
        if let (true, Some(Ok(grouped)), Some(Ok(parts))) =
            (report.outcomes.iter().any(is_asymptotic), &grouped, &statistics.parts)
        {
            report.warnings.extend(warning::about_chi_square(as_recorded, grouped, parts));
        }
        Ok(report)
    }

    /// The fit that other tests, such as a likelihood ratio, should rest on: `fit` itself, or if its
    /// times are rounded, the maximum of the likelihood of the intervals that they stand for.
    #[doc(hidden)]
    pub fn allowing_for_rounding(&self, fit: &Fit) -> Result<Fit> {
        Ok(self.rounded(fit)?.map_or_else(|| fit.clone(), |rounded| rounded.fit))
    }

    fn rounded(&self, fit: &Fit) -> Result<Option<Rounded>> {
        self.resolution
            .map(|step| {
                require(step >= 0.0 && step.is_finite(), "the resolution", step, "0 or a positive number")
            })
            .transpose()?;
        if fit.optimum().is_none() { Ok(None) } else { Rounded::of(fit, self.resolution) }
    }

    /// The intermediate results of the chi-square tests on `fit`.
    pub fn working(&self, fit: &Fit) -> Result<Working> {
        self.classes.check(fit)?;
        let rounded = self.rounded(fit)?;
        let (chart, z) = rounded.as_ref().map_or_else(|| testable(fit), |rounded| interior(&rounded.fit))?;
        let free = fit.parameters().enumerate().filter(|&(i, _)| chart.is_free(i));
        let (slopes, names): (Vec<_>, Vec<String>) =
            free.map(|(i, (name, _))| (chart.jet(ScaledParameter(i), z, [1.0]), name.to_owned())).unzip();
        let Some(to_natural) =
            DMatrix::from_fn(z.len(), z.len(), |i, k| slopes[i].gradient()[k]).try_inverse()
        else {
            return unsuitable("the parameters are too large or small for their derivatives to be held");
        };
        Working::new(names, self.group(fit, rounded.as_ref())?, &to_natural)
    }

    fn group(&self, fit: &Fit, rounded: Option<&Rounded>) -> Result<Grouped> {
        let (sample, classes) = (fit.sample(), &self.classes);
        if let Some(rounded) = rounded {
            let (chart, z) = interior(&rounded.fit)?;
            return cells::group(&rounded.fit, chart, z, rounded.edges()?, sample.is_complete(), classes);
        }
        let (chart, z) = testable(fit)?;
        if sample.is_complete() {
            complete::group(fit, chart, z, classes, self.information)
        } else if sample.has_only_exact_and_right() {
            censored::group(fit, chart, z, classes)
        } else {
            let ages = cells::inspections(sample)?;
            let is_multinomial = sample.right_censored().times().iter().all(|age| Some(age) == ages.last());
            cells::group(fit, chart, z, ages, is_multinomial, classes)
        }
    }

    fn add_bootstrap(
        &self,
        fit: &Fit,
        rounded: Option<&Rounded>,
        replicates: &Replicates,
        report: &mut Report,
    ) -> Result<()> {
        let wanted = |test: &Test| self.bootstraps_chi_square || !test.is_chi_square();
        let tests: Vec<Test> = report.outcomes.iter().map(|outcome| outcome.test).filter(wanted).collect();
        if tests.is_empty() {
            return Ok(());
        }
        let (design, law) = (Design::new(fit.sample())?, rounded.map_or(fit, |rounded| &rounded.fit).law());
        let simulated = replicates.each(0, |rng| {
            let sample = design.draw(law, rng).ok()?;
            let sample =
                rounded.map_or(Ok(sample.clone()), |rounded| rounded.recorder.record(&sample)).ok()?;
            let refit = fit.estimator().fit(&sample).ok()?;
            let group = || {
                self.group(&refit, rounded.map(|rounded| rounded.recorder.fit(&refit)).transpose()?.as_ref())
            };
            let grouped = tests.iter().any(|test| test.is_chi_square()).then(group);
            let statistics = Statistics::new(&refit, grouped.as_ref());
            Some(
                tests
                    .iter()
                    .map(|&test| statistics.of(test).ok().map(|(statistic, _)| statistic))
                    .collect::<Vec<_>>(),
            )
        })?;
        let mut most_failed = 0;
        let outcomes = Vec::from_iter(report.outcomes.iter_mut().filter(|outcome| wanted(&outcome.test)));
        let observed = Vec::from_iter(outcomes.iter().map(|outcome| outcome.statistic));
        for (outcome, result) in outcomes.into_iter().zip(SimulatedPValue::of_each(&observed, simulated)) {
            match result {
                Ok(result) => {
                    most_failed = result.failed.max(most_failed);
                    *outcome = Outcome {
                        p_value: Some(result.p_value),
                        p_bounds: None,
                        bootstrap: Some(result),
                        ..*outcome
                    };
                }
                Err(error) => report
                    .warnings
                    .push(Warning::NoBootstrap { test: outcome.test, reason: error.to_string() }),
            }
        }
        if most_failed > 0 {
            report
                .warnings
                .push(Warning::FailedRefits { failed: most_failed, replicates: replicates.count() });
        }
        Ok(())
    }
}

/// The optimum of a fit that some test can take.
fn testable(fit: &Fit) -> Result<(&Chart, &[f64])> {
    if fit.sample().is_right_truncated() {
        return unsuitable("no test here allows for right-truncated rows");
    }
    if !fit.sample().has_only_exact_and_right() {
        cells::inspections(fit.sample())?;
    }
    interior(fit)
}

fn interior(fit: &Fit) -> Result<(&Chart, &[f64])> {
    fit.optimum().map_or_else(
        || unsuitable("the fit is at a boundary, where the law of the statistic is not known"),
        Ok,
    )
}
