//! What tables, plots and pages show, and how it is computed.

use std::fmt;
use std::sync::Arc;

use lifedist_core::internal::{DEFAULT_LEVEL, DEFAULT_SIGNIFICANCE, percent};
use lifedist_core::random::DEFAULT_SEED;
use lifedist_estimate::{Bound, Confidence, IntervalKind, Method, Replicates, StoppedAt};

use crate::error::{Error, Result};

/// The options that tables, plots and pages share. Each uses those that bear on it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The confidence level of intervals, 0.95.
    pub level: f64,
    /// The significance of tests, 0.05.
    pub significance: f64,
    /// The seed of every random result, 1.
    pub seed: u64,
    /// The kind of interval, if not the method's default.
    pub interval: Option<IntervalKind>,
    /// Which bounds the intervals of fitted laws have: both.
    pub bound: Bound,
    /// How a life test ended, for calibrated intervals, if not as the data suggest.
    pub stopped_at: Option<StoppedAt>,
    /// The refits behind any bootstrap. Where there is no test, it asks for bootstrap intervals too.
    pub bootstrap: Option<u64>,
    /// The shares failed at which to give the life. If it is empty: 0.1, or on a page 0.01, 0.05, 0.1 and 0.5.
    pub life: Vec<f64>,
    /// The times at which to give the reliability, or the values of a law.
    pub at: Vec<f64>,
    /// The costs of a planned replacement and of a failure.
    pub costs: Option<(f64, f64)>,
    /// The label of a time axis, "Time".
    pub time_label: String,
    /// The unit of time in the plural, for sentences, if the file shows it: see [`Remarks::unit`](lifedist_input::Remarks::unit).
    pub unit: Option<&'static str>,
    /// The name of the data in titles, "data".
    pub name: String,
    /// The command or call that makes a page, which the page then shows.
    pub command: Option<String>,
    /// The number of groups that these options serve, which share the work that is done unasked.
    pub(crate) groups: usize,
    progress: Option<Progress>,
}

type Step = Box<dyn Fn(u64) + Send + Sync>;

#[derive(Clone)]
struct Progress(Arc<dyn Fn(u64) -> Step + Send + Sync>);

impl fmt::Debug for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Progress")
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            level: DEFAULT_LEVEL,
            significance: DEFAULT_SIGNIFICANCE,
            seed: DEFAULT_SEED,
            interval: None,
            bound: Bound::Both,
            stopped_at: None,
            groups: 1,
            bootstrap: None,
            life: Vec::new(),
            at: Vec::new(),
            costs: None,
            time_label: "Time".into(),
            unit: None,
            name: "data".into(),
            command: None,
            progress: None,
        }
    }
}

impl Options {
    /// With the unit of ages that came from dates on the time axis, unless that has a label of its own.
    pub(crate) fn in_unit_of(&self, remarks: &lifedist_input::Remarks) -> Self {
        let unit = remarks.unit.filter(|_| self.time_label == Self::default().time_label);
        Self {
            time_label: unit.map_or(self.time_label.clone(), |unit| format!("Age in {unit}")),
            unit: remarks.unit.or(self.unit),
            ..self.clone()
        }
    }

    /// Calls `start` with the number of steps before each long job. The function that it returns is
    /// then called, from any thread, with each number of further steps done, and dropped at the end.
    #[must_use]
    pub fn with_progress<F>(self, start: impl Fn(u64) -> F + Send + Sync + 'static) -> Self
    where
        F: Fn(u64) + Send + Sync + 'static,
    {
        Self { progress: Some(Progress(Arc::new(move |steps| Box::new(start(steps))))), ..self }
    }

    /// Refuses intervals that `method` does not have. Call it to learn that before any work is done.
    pub fn check(&self, method: Method) -> Result<()> {
        match self.interval.filter(|kind| !kind.applies_to(method)) {
            Some(kind) => {
                Err(Error::Settings(format!("{method} has no {kind} interval; use --interval bootstrap")))
            }
            None => Ok(()),
        }
    }

    /// `count` seeded replicates that report their progress.
    pub(crate) fn replicates(&self, count: u64) -> Replicates {
        self.replicates_of_several(count, 1)
    }

    /// The same for this many `jobs`, which share one report of progress.
    fn replicates_of_several(&self, count: u64, jobs: usize) -> Replicates {
        let replicates = Replicates::new(count).with_seed(self.seed);
        self.progress
            .iter()
            .fold(replicates, |replicates, start| replicates.with_progress(start.0(count * jobs as u64)))
    }

    /// The options where `bootstrap` can serve only the intervals, and so asks for that kind.
    pub(crate) fn without_tests(&self) -> Self {
        Self { interval: self.interval.or(self.bootstrap.map(|_| IntervalKind::Bootstrap)), ..self.clone() }
    }

    /// The options for a command that adds no calibrated intervals unasked.
    pub(crate) fn with_plain_intervals(&self, method: Method) -> Self {
        Self { interval: self.interval.or(Confidence::new().kind_for(method)), ..self.clone() }
    }

    /// The intervals for this many `fits` by `method`.
    pub(crate) fn confidence(&self, method: Method, fits: usize) -> Result<Confidence> {
        self.check(method)?;
        let confidence = Confidence::new()
            .with_level(self.level)
            .with_bound(self.bound)
            .with_seed(self.seed)
            .shared_among(self.groups);
        let confidence = self.stopped_at.into_iter().fold(confidence, Confidence::with_stopped_at);
        let Some(kind) = self.interval else { return Ok(confidence) };
        let count = self.bootstrap.or((kind == IntervalKind::Bootstrap).then_some(Confidence::REFITS));
        let replicates = count.map(|count| self.replicates_of_several(count, fits));
        Ok(replicates.into_iter().fold(confidence.with_kind(kind), Confidence::with_replicates))
    }

    /// The level and the sides of an interval, with what else is said of it, as in "95% Wald lower bound".
    pub(crate) fn interval_name(&self, kind: &str) -> String {
        interval_name(self.level, self.bound, kind)
    }

    pub(crate) fn lives(&self) -> &[f64] {
        if self.life.is_empty() { &[0.1] } else { &self.life }
    }
}

/// The same as [`Options::interval_name`], for a result that keeps no options.
pub(crate) fn interval_name(level: f64, bound: Bound, kind: &str) -> String {
    let sides = match bound {
        Bound::Both => "interval".into(),
        bound => format!("{bound} bound"),
    };
    [percent(level).as_str(), kind, &sides]
        .into_iter()
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join(" ")
}
