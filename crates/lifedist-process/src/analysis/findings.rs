//! What is computed for one system, or for a fleet pooled.

use lifedist_core::Bound;
use rayon::prelude::*;

use super::Analyser;
use crate::{AlphaInterval, BetaInterval, Fit, History, Interval, Outcome, Result, Test, Truncation};

/// The fit of one system or of a fleet, with its intervals and tests. Each part is there or has its reason.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Findings {
    /// The name of a lone system, if it has one.
    pub name: Option<String>,
    /// The number of failures.
    pub failures: u64,
    /// The latest age at which observation ended.
    pub end: f64,
    /// How observation ended, or `None` if systems ended in both ways.
    pub truncation: Option<Truncation>,
    /// The fit.
    pub fit: Result<Fit>,
    /// The interval for alpha.
    pub alpha: Result<Interval>,
    /// Its kind.
    pub alpha_interval: AlphaInterval,
    /// The interval for beta.
    pub beta: Result<Interval>,
    /// Its kind.
    pub beta_interval: BetaInterval,
    /// The mean time between failures of one system at `end`.
    pub mtbf: Result<Interval>,
    /// The wait for the next failure of any system.
    pub next_failure: Result<Interval>,
    /// The failures of all systems in the window, if one was asked for.
    pub failures_in_window: Option<Result<Interval>>,
    /// Every test for this kind of data.
    pub tests: Vec<(Test, Result<Outcome>)>,
}

impl Findings {
    /// Those of `systems` together.
    pub(super) fn new(systems: &[History], analyser: &Analyser) -> Self {
        let tests =
            Test::suiting(systems).iter().map(|&test| (test, test.run(systems, &analyser.replicates)));
        Self { tests: tests.collect(), ..Self::untested(systems, analyser) }
    }

    /// Those of each of `systems` alone.
    pub(super) fn of_each(systems: &[History], analyser: &Analyser) -> Vec<Self> {
        let mut each: Vec<Self> =
            systems.par_chunks(1).map(|system| Self::untested(system, analyser)).collect();
        for &test in Test::suiting(systems) {
            let outcomes = test.run_each(systems, &analyser.replicates);
            each.iter_mut()
                .zip(outcomes)
                .for_each(|(findings, outcome)| findings.tests.push((test, outcome)));
        }
        each
    }

    fn untested(systems: &[History], analyser: &Analyser) -> Self {
        let (fit, level, ends) = (Fit::new(systems), analyser.level, || systems.iter().map(History::end));
        let with_fit =
            |interval: &dyn Fn(&Fit) -> Result<Interval>| interval(fit.as_ref().map_err(Clone::clone)?);
        let is_grouped = systems.iter().any(History::is_grouped);
        let for_alpha = analyser.alpha_interval.unwrap_or(if is_grouped {
            AlphaInterval::Profile
        } else {
            AlphaInterval::Pivot
        });
        let for_beta = analyser
            .beta_interval
            .unwrap_or(fit.as_ref().map_or(BetaInterval::Pivot, Fit::default_beta_interval));
        let first = systems.first().map(History::truncation);
        Self {
            name: if let [lone] = systems { lone.name().map(String::from) } else { None },
            failures: systems.iter().map(|system| system.times().len() as u64).sum(),
            end: ends().fold(0.0, f64::max),
            truncation: first.filter(|&first| systems.iter().all(|system| system.truncation() == first)),
            alpha: with_fit(&|fit| fit.alpha_interval(for_alpha, level)),
            alpha_interval: for_alpha,
            beta: with_fit(&|fit| fit.beta_interval(for_beta, level)),
            beta_interval: for_beta,
            mtbf: with_fit(&|fit| fit.mtbf_interval(fit.end(), level)),
            next_failure: with_fit(&|fit| fit.time_to_next_failure(ends(), level)),
            failures_in_window: analyser
                .window
                .map(|length| with_fit(&|fit| fit.failures_in(ends().map(|end| (end, end + length)), level))),
            tests: Vec::new(),
            fit,
        }
    }

    /// The same without the ends that `bound` does not ask for.
    pub(super) fn with_only(mut self, bound: Bound) -> Self {
        let intervals = [&mut self.alpha, &mut self.beta, &mut self.mtbf, &mut self.next_failure];
        intervals
            .into_iter()
            .chain(&mut self.failures_in_window)
            .flatten()
            .for_each(|interval| *interval = bound.open(*interval));
        self
    }

    /// The p-value of `test`, if it ran.
    pub fn p_value(&self, test: Test) -> Option<f64> {
        Some(self.tests.iter().find(|(other, _)| *other == test)?.1.as_ref().ok()?.p_value)
    }
}
