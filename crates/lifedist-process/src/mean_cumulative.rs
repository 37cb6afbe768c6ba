//! The mean cumulative function: failures per system by age, without a model.

use lifedist_core::Interval;
use lifedist_core::internal::{critical_score, tail_of};

use crate::History;
use crate::Result;
use crate::error::not_negative;
use crate::student::squared_quantile_over_df;

/// Nelson's estimate of the mean number of failures of a system up to each age.
#[derive(Clone, Debug, PartialEq)]
pub struct MeanCumulative {
    steps: Vec<MeanCumulativeStep>,
    gaps: Vec<(f64, f64)>,
}

/// The rise of a [`MeanCumulative`] curve at a failure time.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MeanCumulativeStep {
    /// The age.
    pub time: f64,
    /// The number of systems under observation then.
    pub at_risk: u64,
    /// The number of failures then.
    pub failures: u64,
    /// The estimate from this age to the next step.
    pub mean_count: f64,
    robust_variance: f64,
    poisson_variance: f64,
    systems_seen: u64,
}

/// What can happen to a system, in the order in which it counts at one age.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Change {
    Fails,
    Enters,
    Leaves,
}

impl MeanCumulative {
    /// The estimate for these systems, each with its own start and end.
    pub fn new(systems: &(impl AsRef<[History]> + ?Sized)) -> Self {
        let systems = systems.as_ref();
        let (mut steps, mut gaps) = (Vec::new(), Vec::new());
        let (mut at_risk, mut systems_seen, mut mean_count, mut empty_since) = (0, 0, 0.0, 0.0);
        let mut residuals = Residuals { offsets: vec![0.0; systems.len()], ..Residuals::default() };
        for same in changes(systems).chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let ((time, change, ..), count) = (same[0], same.iter().map(|change| change.3).sum::<u64>());
            let involved = same.iter().map(|change| change.2);
            match change {
                Change::Enters => {
                    gaps.extend((at_risk == 0 && empty_since < time).then_some((empty_since, time)));
                    systems_seen +=
                        involved.clone().filter(|&system| systems[system].start() == time).count() as u64;
                    involved.for_each(|system| residuals.enter(system));
                    at_risk += count;
                }
                Change::Leaves => {
                    involved.for_each(|system| residuals.leave(system));
                    (at_risk, empty_since) = (at_risk - count, time);
                }
                Change::Fails => {
                    residuals.add_failures(same.iter().map(|change| (change.2, change.3)), at_risk as f64);
                    mean_count += count as f64 / at_risk as f64;
                    steps.push(MeanCumulativeStep {
                        time,
                        at_risk,
                        failures: count,
                        mean_count,
                        robust_variance: residuals.sum_of_squares.max(0.0),
                        poisson_variance: residuals.expected,
                        systems_seen,
                    });
                }
            }
        }
        Self { steps, gaps }
    }

    /// One step for each distinct failure time, in order.
    pub fn steps(&self) -> &[MeanCumulativeStep] {
        &self.steps
    }

    /// The estimate at `age`. Past the data it keeps its last value.
    pub fn mean_count(&self, age: f64) -> Result<f64> {
        not_negative("the age", age)?;
        let reached = self.steps.partition_point(|step| step.time <= age);
        Ok(self.steps[..reached].last().map_or(0.0, |step| step.mean_count))
    }

    /// The spans of age in which late starts or pauses left no system observed. The curve misses their failures.
    pub fn gaps(&self) -> &[(f64, f64)] {
        &self.gaps
    }
}

/// The age of each change, its kind, its system, and how many times it happens then.
fn changes(systems: &[History]) -> Vec<(f64, Change, usize, u64)> {
    let mut changes = Vec::new();
    for (index, system) in systems.iter().enumerate() {
        changes.extend(
            system
                .observed_spans()
                .flat_map(|(from, to)| [(from, Change::Enters, index, 1), (to, Change::Leaves, index, 1)]),
        );
        let ties = system.times().chunk_by(|a, b| a == b);
        changes.extend(ties.map(|same| (same[0], Change::Fails, index, same.len() as u64)));
    }
    changes.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    changes
}

/// Each system's part in the error of the estimate. All that are at risk drift down together, so
/// the drift is kept apart and a failure takes constant time.
#[derive(Default)]
struct Residuals {
    offsets: Vec<f64>,
    /// The drift: the sum of failures over squared numbers at risk.
    expected: f64,
    sum_at_risk: f64,
    sum_of_squares: f64,
}

impl Residuals {
    fn of(&self, system: usize) -> f64 {
        self.offsets[system] - self.expected
    }

    /// A system that is not at risk does not drift, so its offset is its part until it returns.
    fn leave(&mut self, system: usize) {
        self.offsets[system] = self.of(system);
        self.sum_at_risk -= self.offsets[system];
    }

    fn enter(&mut self, system: usize) {
        self.sum_at_risk += self.offsets[system];
        self.offsets[system] += self.expected;
    }

    /// Takes each system that fails, with its number of failures.
    fn add_failures(&mut self, failing: impl Iterator<Item = (usize, u64)>, at_risk: f64) {
        let (share, mut failures) = (at_risk.recip(), 0);
        for (system, count) in failing {
            let rise = count as f64 * share;
            self.sum_of_squares += rise * (2.0 * self.of(system) + rise);
            self.offsets[system] += rise;
            failures += count;
        }
        let drift = failures as f64 * share * share;
        self.sum_of_squares -= drift * (2.0 * self.sum_at_risk + at_risk * drift);
        self.expected += drift;
    }
}

impl MeanCumulativeStep {
    /// The standard error of Lawless and Nadeau (1995), which allows systems to differ. It rests
    /// on their differences, so one system alone has none.
    pub fn standard_error(&self) -> Option<f64> {
        (self.systems_seen > 1).then(|| self.robust_variance.sqrt())
    }

    /// The pointwise interval, symmetric in the logarithm of the estimate.
    ///
    /// It is the wider of two: Student's t on the [standard error](Self::standard_error), and
    /// the bounds for a Poisson process, since a few systems can agree closely by chance.
    pub fn interval(&self, level: f64) -> Result<Interval> {
        let tail = tail_of(level)?;
        let mut reach = critical_score(level)? * self.poisson_variance.sqrt();
        if let Some(error) = self.standard_error() {
            // The standard error is multiplied by sqrt(k / (k - 1)) t.
            let k = self.systems_seen as f64;
            reach = reach.max(error * (k * squared_quantile_over_df(k - 1.0, tail)?).sqrt());
        }
        let factor = (reach / self.mean_count).exp();
        Ok(Interval::new(self.mean_count, (self.mean_count / factor, self.mean_count * factor)))
    }
}
