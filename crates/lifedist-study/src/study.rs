//! Setting up and running a study.

use std::ops::Range;

use lifedist_core::internal::{DEFAULT_LEVEL, afford, bytes_of_draws, open_probability};
use lifedist_core::random::{Stream, subseed};
use lifedist_core::{Family, Law, Row, Sample};
use lifedist_estimate::{Estimator, Fit, Method, Quantity, Replicates, Status};
use lifedist_gof::{Classes, Test, Tester, expected_information};
use nalgebra::DMatrix;
use rand::RngExt;

use crate::plan::{Plan, Target};
use crate::shard::{DRAWS, FORMAT, MOST_SHARDS};
use crate::tally::{Estimate, Replicate, Tally};
use crate::{Censoring, Error, Result, Results, Shard};

/// A Monte Carlo study. All methods see the same samples, and each sample has its own random
/// stream, so no result depends on the threads, the shards, or what else the study holds.
#[derive(Clone, Debug)]
pub struct Study {
    truth: Law,
    estimator: Estimator,
    replicates: Replicates,
    plan: Plan,
    has_listed_methods: bool,
}

/// Replicates are summed up in batches of this many, so that only their estimates are kept.
const BATCH: u64 = 1 << 14;

impl Study {
    /// A study of `mle` on complete samples of these sizes from `truth`, with no tests.
    pub fn new(truth: &Law, sizes: &[usize], replicates: Replicates) -> Self {
        // Fits come in the family's canonical form, so the truth must too.
        let mut values = truth.values().to_vec();
        truth.model().canonicalise(&mut values);
        let truth = &truth.model().law_from_values(&values).unwrap_or_else(|_| truth.clone());
        let plan = Plan {
            truth: truth.into(),
            model: String::new(),
            definition: None,
            fixed: Vec::new(),
            sizes: sizes.into(),
            censoring: Censoring::None,
            methods: vec![Method::Mle],
            level: DEFAULT_LEVEL,
            tests: Vec::new(),
            classes: Classes::default(),
            significances: vec![0.01, 0.025, 0.05, 0.1],
            bootstrap: 199,
            replicates: replicates.count(),
            seed: replicates.seed(),
        };
        let estimator = Estimator::new(truth.model());
        Self {
            truth: truth.clone(),
            estimator: estimator.clone(),
            replicates,
            plan,
            has_listed_methods: false,
        }
        .with_estimator(estimator)
    }

    /// Fits the model of `estimator`, with its fixed parameters: another law for a study of power.
    /// Its method is the one studied, unless [`with_methods`](Self::with_methods) lists others.
    /// A redundant parameter of the true model is held at its true value.
    #[must_use]
    pub fn with_estimator(mut self, mut estimator: Estimator) -> Self {
        let model = self.truth.model();
        for redundancy in model
            .description()
            .redundancies()
            .iter()
            .filter(|_| estimator.model().is_named_as(model))
            .collect::<Vec<_>>()
        {
            let held = self
                .truth
                .parameter(&redundancy.held)
                .ok()
                .and_then(|value| estimator.clone().with_fixed(&redundancy.held, value).ok());
            let free =
                |estimator: &Estimator| estimator.fixed().iter().filter(|value| value.is_none()).count();
            estimator = held.filter(|held| free(held) == free(&estimator)).unwrap_or(estimator);
        }
        (self.plan.model, self.plan.fixed) = (estimator.model().name().into(), estimator.fixed());
        self.plan.definition = estimator.model().description().definition().map(String::from);
        if !self.has_listed_methods {
            self.plan.methods = vec![estimator.method()];
        }
        Self { estimator, ..self }
    }

    /// Compares these methods.
    #[must_use]
    pub fn with_methods(mut self, methods: &[Method]) -> Self {
        (self.plan.methods, self.has_listed_methods) = (methods.into(), true);
        self
    }

    /// Censors the samples.
    #[must_use]
    pub fn with_censoring(mut self, censoring: Censoring) -> Self {
        self.plan.censoring = censoring;
        self
    }

    /// Sets the confidence level of the intervals, 0.95 unless set.
    #[must_use]
    pub fn with_level(mut self, level: f64) -> Self {
        self.plan.level = level;
        self
    }

    /// Runs these tests on every fit.
    #[must_use]
    pub fn with_tests(mut self, tests: &[Test]) -> Self {
        self.plan.tests = tests.into();
        self
    }

    /// Sets the classes of the chi-square tests.
    #[must_use]
    pub fn with_classes(mut self, classes: Classes) -> Self {
        self.plan.classes = classes;
        self
    }

    /// Sets the nominal levels of the tests: 0.01, 0.025, 0.05 and 0.1 unless set.
    #[must_use]
    pub fn with_significances(mut self, significances: &[f64]) -> Self {
        self.plan.significances = significances.into();
        self
    }

    /// Sets the bootstrap samples behind each p-value of `ks`, `cvm` and `ad`, 199 unless set.
    #[must_use]
    pub fn with_bootstrap_samples(mut self, samples: u64) -> Self {
        self.plan.bootstrap = samples;
        self
    }

    /// Every method that can fit its model to samples with its censoring.
    #[doc(hidden)]
    pub fn applicable_methods(&self) -> Vec<Method> {
        let applies = |method: &Method| {
            method.applies_to(self.estimator.model())
                && (self.plan.censoring == Censoring::None || method.takes_survivors())
        };
        Method::ALL.iter().copied().filter(applies).collect()
    }

    /// Runs the whole study, on all threads.
    pub fn run(&self) -> Result<Results> {
        self.check()?;
        let (targets, mut results) = (self.targets(), Results::new(&self.plan));
        self.check_memory(&targets, self.plan.replicates, 1)?;
        for &n in &self.plan.sizes {
            results.add(&self.plan, &targets, n, self.simulate(&targets, n, 0..self.plan.replicates)?);
        }
        Ok(results)
    }

    /// Runs part `index`, from 1, of `count`.
    pub fn run_shard(&self, index: u64, count: u64) -> Result<Shard> {
        self.check()?;
        if !(1..=count).contains(&index) || count > MOST_SHARDS {
            return Err(Error::Unsuitable(format!(
                "there is no shard {index}/{count}: they run from 1 to their count, at most {MOST_SHARDS}"
            )));
        }
        let (targets, share) = (self.targets(), self.plan.share(index, count));
        self.check_memory(&targets, share.end - share.start, self.plan.sizes.len())?;
        let tallies = self
            .plan
            .sizes
            .iter()
            .map(|&n| self.simulate(&targets, n, share.clone()))
            .collect::<Result<_>>()?;
        let format = if self.plan.has_definition() { FORMAT } else { 1 };
        Ok(Shard { format, draws: DRAWS, index, count, plan: self.plan.clone(), targets, tallies })
    }

    fn check(&self) -> Result<()> {
        let (plan, model) = (&self.plan, self.estimator.model());
        open_probability("the confidence level", plan.level)?;
        plan.significances
            .iter()
            .try_for_each(|&significance| open_probability("the significance", significance).map(drop))?;
        let unsuited = |method: &&Method| !self.applicable_methods().contains(method);
        let ((start, end), (first, last)) = (model.support().ends(), self.truth.ends());
        let reason = match (plan.censoring, plan.methods.iter().find(unsuited)) {
            _ if plan.replicates == 0 || plan.sizes.is_empty() || plan.methods.is_empty() => {
                "a study needs a replicate, a sample size and a method".into()
            }
            _ if plan.sizes.iter().any(|n| !(1..=100_000_000).contains(n)) => {
                "each sample size must be from 1 to 1e8".into()
            }
            _ if plan.bootstrap == 0 => "the bootstrap needs at least one sample".into(),
            (Censoring::At(age) | Censoring::UniformUpTo(age), _) if !(age.is_finite() && age > first) => {
                format!("the censoring age is {age:?}, but some units must be able to fail before it")
            }
            (Censoring::None, _) if self.truth.may_never_fail() => {
                format!("some units of {} never fail, so its samples must be censored", self.truth.model())
            }
            (_, Some(method)) if method.applies_to(model) => {
                format!("{method} cannot use censored samples; mle can")
            }
            (_, Some(method)) => format!("{method} does not apply to {model}; mle does"),
            _ if last <= start || first >= end => {
                format!("no sample of {} lies in the support of {model}", self.truth)
            }
            _ => return Ok(()),
        };
        Err(Error::Unsuitable(reason))
    }

    /// Every estimate is kept, for the medians, and those of this many `sizes` at once.
    fn check_memory(&self, targets: &[Target], replicates: u64, sizes: usize) -> Result<()> {
        let kept =
            (size_of::<f64>() * targets.len() * self.plan.methods.len() * sizes) as f64 * replicates as f64;
        let largest = self.plan.sizes.iter().copied().max().unwrap_or(0);
        Ok(afford(kept + bytes_of_draws(largest as f64, replicates), "the study")?)
    }

    fn targets(&self) -> Vec<Target> {
        let (model, fixed) = (self.estimator.model(), &self.plan.fixed);
        let agrees = |(fixed, truth): (&Option<f64>, &f64)| fixed.is_none_or(|fixed| fixed == *truth);
        let is_true_model =
            model.is_named_as(self.truth.model()) && fixed.iter().zip(self.truth.values()).all(agrees);
        let until = match self.plan.censoring {
            Censoring::None => Some(f64::INFINITY),
            Censoring::At(age) => Some(age),
            Censoring::UniformUpTo(_) => None,
        };
        let bounds = until.filter(|_| is_true_model).and_then(|until| {
            let information = expected_information(&self.truth, fixed, until).ok()?;
            Some(
                DMatrix::from_fn(information.len(), information.len(), |i, j| information[i][j])
                    .cholesky()?
                    .inverse(),
            )
        });
        let free = model.parameters().iter().zip(fixed).filter(|(_, fixed)| fixed.is_none());
        let target = |(k, (parameter, _)): (usize, (&lifedist_core::Parameter, _))| Target {
            name: parameter.name().into(),
            truth: self.truth.parameter(parameter.name()).ok().filter(|_| is_true_model),
            bound: bounds.as_ref().map(|bounds| bounds[(k, k)]).filter(|bound| bound.is_finite()),
        };
        free.enumerate().map(target).collect()
    }

    /// A tally for each method.
    fn simulate(&self, targets: &[Target], n: usize, numbers: Range<u64>) -> Result<Vec<Tally>> {
        let plan = &self.plan;
        let replicates = self.replicates.clone().with_seed(subseed(plan.seed, n as u64));
        let estimators: Vec<Estimator> =
            plan.methods.iter().map(|&method| self.estimator.clone().with_method(method)).collect();
        let tester = Tester::new().with_tests(&plan.tests).with_classes(plan.classes.clone());
        let replicate = |rng: &mut Stream| {
            let (sample, seed) = (self.draw(n, rng)?, rng.random());
            let one = |estimator: &Estimator| match estimator.fit(&sample) {
                Ok(fit) if fit.status() == Status::Converged => Ok(Replicate::Converged {
                    estimates: self.estimates(&fit, targets)?,
                    p_values: self.p_values(&fit, &tester, seed)?,
                }),
                Ok(_) => Ok(Replicate::Boundary),
                Err(_) => Ok(Replicate::Failed),
            };
            estimators.iter().map(one).collect::<Result<Vec<Replicate>>>()
        };
        let mut tallies = vec![Tally::new(plan, targets.len()); estimators.len()];
        for parameter in tallies.iter_mut().flat_map(|tally| &mut tally.parameters) {
            parameter.estimates.reserve_exact((numbers.end - numbers.start) as usize);
        }
        for from in numbers.clone().step_by(BATCH as usize) {
            for (number, outcomes) in
                (from..).zip(replicates.run_part(from..numbers.end.min(from + BATCH), replicate))
            {
                tallies
                    .iter_mut()
                    .zip(outcomes?)
                    .for_each(|(tally, outcome)| tally.add(plan, number, outcome));
            }
        }
        Ok(tallies)
    }

    fn draw(&self, n: usize, rng: &mut Stream) -> Result<Sample> {
        let times = self.truth.draw_quickly(n, rng)?;
        if self.plan.censoring == Censoring::None {
            return Ok(Sample::complete(times)?);
        }
        let observed = |t: f64| {
            let end = match self.plan.censoring {
                Censoring::None => f64::INFINITY,
                Censoring::At(age) => age,
                Censoring::UniformUpTo(age) => age * rng.random::<f64>(),
            };
            if t <= end { Row::failure(t) } else { Row::survivor(end) }
        };
        Ok(Sample::new(times.into_iter().map(observed))?)
    }

    fn estimates(&self, fit: &Fit, targets: &[Target]) -> Result<Vec<Estimate>> {
        let has_intervals = fit.method().is_likelihood();
        let estimate = |target: &Target| {
            let interval = has_intervals
                .then(|| fit.wald_interval(Quantity::Parameter(&target.name), self.plan.level).ok())
                .flatten();
            let interval = interval.map(|interval| {
                (interval.upper - interval.lower, target.truth.is_some_and(|truth| interval.contains(truth)))
            });
            Ok(Estimate { value: fit.parameter(&target.name)?, interval })
        };
        targets.iter().map(estimate).collect()
    }

    fn p_values(&self, fit: &Fit, tester: &Tester, seed: u64) -> Result<Vec<Option<f64>>> {
        if self.plan.tests.is_empty() {
            return Ok(Vec::new());
        }
        let report =
            tester.clone().with_bootstrap(Replicates::new(self.plan.bootstrap).with_seed(seed)).run(fit)?;
        Ok(self.plan.tests.iter().map(|&test| report.outcome(test)?.conservative_p_value()).collect())
    }
}
