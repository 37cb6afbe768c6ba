//! The failures of one system, and the spans of age in which it was observed.

use lifedist_core::internal::{afford, names};

use crate::{Error, Result, TimeFault};

/// What ended the observation of a system.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Truncation {
    /// `time`: an age that was chosen without regard to the failures.
    Time,
    /// `failure`: its last failure.
    Failure,
}

names!(Truncation, "truncation", { Time => "time", Failure => "failure" });

/// The checked failure times of one system, as ages since it was new. Ties are allowed.
#[derive(Clone, Debug, PartialEq)]
pub struct History {
    name: Option<String>,
    times: Vec<f64>,
    start: f64,
    end: f64,
    truncation: Truncation,
    /// Each span of observation, with the time observed before it.
    windows: Vec<(f64, f64, f64)>,
    periods: Vec<(f64, f64, u64)>,
}

/// Keeps a slip in a count from filling the memory.
const MOST_COUNTED: u64 = 100_000_000;

impl History {
    /// A system observed from new until its last failure.
    pub fn failure_truncated(times: impl IntoIterator<Item = f64>) -> Result<Self> {
        Self::builder().build(times)
    }

    /// A system observed from new until the age `end`. It need not have failed.
    pub fn time_truncated(times: impl IntoIterator<Item = f64>, end: f64) -> Result<Self> {
        Self::builder().with_end(end).build(times)
    }

    /// A builder, for a name, a late start, times between failures in place of ages, or row numbers in errors.
    pub fn builder() -> HistoryBuilder {
        HistoryBuilder::default()
    }

    /// The name of the system, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The ages at failure, in order. A failure that was only counted stands at the end of its period.
    pub fn times(&self) -> &[f64] {
        &self.times
    }

    /// The age at which observation began.
    pub fn start(&self) -> f64 {
        self.start
    }

    /// The age at which observation ended.
    pub fn end(&self) -> f64 {
        self.end
    }

    /// What ended it.
    pub fn truncation(&self) -> Truncation {
        self.truncation
    }

    /// The spans of age in which failures were recorded, in order. There is one unless observation paused.
    pub fn observed_spans(&self) -> impl ExactSizeIterator<Item = (f64, f64)> + Clone + '_ {
        self.windows.iter().map(|&(from, to, _)| (from, to))
    }

    /// The start, the end and the count of each period. There is none if the times are exact.
    pub fn periods(&self) -> &[(f64, f64, u64)] {
        &self.periods
    }

    pub(crate) fn is_grouped(&self) -> bool {
        !self.periods.is_empty()
    }

    /// How long the system has been under observation by an `age` in one of its windows.
    pub(crate) fn observed_by(&self, age: f64) -> f64 {
        let reached = &self.windows[..self.windows.partition_point(|window| window.0 < age)];
        reached.last().map_or(0.0, |&(from, _, before)| before + (age - from))
    }

    /// The times that are random once the end is given: all but a failure that ends observation.
    pub(crate) fn free_times(&self) -> &[f64] {
        &self.times[..self.times.len() - usize::from(self.truncation == Truncation::Failure)]
    }

    pub(crate) fn refusal(&self, reason: impl Into<String>) -> Error {
        Error::History { system: self.name.clone(), reason: reason.into() }
    }
}

/// One system is a fleet of one.
impl AsRef<[History]> for History {
    fn as_ref(&self) -> &[History] {
        std::slice::from_ref(self)
    }
}

/// Builds a [`History`]. By default observation runs from new to the last failure.
///
/// ```
/// use lifedist_process::History;
///
/// let pump = History::builder().with_name("pump").with_start(100.0).with_end(200.0).with_times_between(true);
/// assert_eq!(pump.build([20.0, 35.0])?.times(), [120.0, 155.0]);
/// # Ok::<(), lifedist_process::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct HistoryBuilder {
    name: Option<String>,
    start: f64,
    end: Option<f64>,
    gaps: bool,
    pauses: Vec<(f64, f64)>,
}

impl HistoryBuilder {
    /// Names the system, in errors too.
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Says that failures were recorded only after the age `start`.
    pub fn with_start(self, start: f64) -> Self {
        Self { start, ..self }
    }

    /// Says that observation ended at the age `end`, which makes it time-truncated.
    pub fn with_end(self, end: f64) -> Self {
        Self { end: Some(end), ..self }
    }

    /// Says that failures went unrecorded after the age `from` and up to `to`, while the system aged.
    pub fn with_pause(mut self, from: f64, to: f64) -> Self {
        self.pauses.push((from, to));
        self
    }

    /// Says whether each value is the time since the failure before, the first since the start.
    pub fn with_times_between(self, wanted: bool) -> Self {
        Self { gaps: wanted, ..self }
    }

    /// The history with these values. Errors number them from 1.
    pub fn build(self, values: impl IntoIterator<Item = f64>) -> Result<History> {
        self.build_numbered((1..).zip(values))
    }

    /// The history with these values, each after the number that errors call it: its line, say.
    pub fn build_numbered(self, rows: impl IntoIterator<Item = (usize, f64)>) -> Result<History> {
        let refuse = |reason| Err(Error::History { system: self.name.clone(), reason });
        let start = self.start;
        if !(start >= 0.0 && start.is_finite()) {
            return refuse(format!(
                "the start of observation is {start:?}, but must be finite and not negative"
            ));
        }
        if let Some(end) = self.end.filter(|&end| !(end > start && end.is_finite())) {
            return refuse(format!(
                "the end of observation is {end:?}, but must be finite and after {start:?}"
            ));
        }
        let rows = rows.into_iter();
        let mut times: Vec<f64> = Vec::with_capacity(rows.size_hint().0.min(MOST_COUNTED as usize));
        for (row, value) in rows {
            let previous = times.last().copied().unwrap_or(start);
            let time = if self.gaps { self.age_after(previous, value, times.len() + 1) } else { value };
            if let Some(fault) = self.fault(previous, value, time) {
                return Err(Error::Time { system: self.name, row, value: time, fault });
            }
            times.push(time);
        }
        let (end, truncation) = match (self.end, times.last()) {
            (Some(end), _) => (end, Truncation::Time),
            (None, Some(&last)) => (last, Truncation::Failure),
            (None, None) => return refuse("with no failure, the end of observation must be given".into()),
        };
        let windows = self.windows(&times, end)?;
        Ok(History { name: self.name, times, start, end, truncation, windows, periods: Vec::new() })
    }

    /// The history of failures that were only counted: each item is the start of a period, its end,
    /// and the count. The periods alone say when the system was observed, and must not overlap.
    ///
    /// ```
    /// use lifedist_process::{Fit, History};
    ///
    /// let test = History::builder().build_grouped([(0.0, 100.0, 10), (100.0, 400.0, 10)])?;
    /// assert!((Fit::new(&test)?.law().beta() - 0.5).abs() < 1e-12);
    /// # Ok::<(), lifedist_process::Error>(())
    /// ```
    pub fn build_grouped(self, periods: impl IntoIterator<Item = (f64, f64, u64)>) -> Result<History> {
        let refuse = |reason: &str| Err(Error::History { system: self.name.clone(), reason: reason.into() });
        if self.start != 0.0 || self.end.is_some() || self.gaps || !self.pauses.is_empty() {
            return refuse("with counts for periods, only the periods say when it was observed");
        }
        let mut periods = Vec::from_iter(periods);
        periods.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (Some(&(start, ..)), Some(&(_, end, _))) = (periods.first(), periods.last()) else {
            return refuse("there is no period");
        };
        if let Some((from, to, _)) =
            periods.iter().find(|&&(from, to, _)| !(from >= 0.0 && to > from && to.is_finite()))
        {
            return refuse(&format!(
                "the period from {from:?} to {to:?} must start at 0 or later, and end after that"
            ));
        }
        if let Some(pair) = periods.windows(2).find(|pair| pair[1].0 < pair[0].1) {
            return refuse(&format!("the periods that start at {:?} and {:?} overlap", pair[0].0, pair[1].0));
        }
        let total = periods.iter().fold(0, |sum: u64, period| sum.saturating_add(period.2));
        if total > MOST_COUNTED {
            return refuse("the counts add up to more than 1e8");
        }
        let pauses =
            periods.windows(2).map(|pair| (pair[0].1, pair[1].0)).filter(|(from, to)| from < to).collect();
        afford((size_of::<f64>() as u64 * total) as f64, "so many failures")?;
        let mut times = Vec::with_capacity(total as usize);
        periods.iter().for_each(|&(_, to, count)| times.resize(times.len() + count as usize, to));
        Ok(History { times, periods, ..Self { start, end: Some(end), pauses, ..self }.build([])? })
    }

    fn windows(&self, times: &[f64], end: f64) -> Result<Vec<(f64, f64, f64)>> {
        let mut pauses = self.pauses.clone();
        pauses.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut windows, mut start, mut before) = (Vec::new(), self.start, 0.0);
        for (from, to) in pauses {
            let fault = if !(start < from && from < to && to < end) {
                "must lie inside the observation, apart from any other"
            } else if times.get(times.partition_point(|&time| time <= from)).is_some_and(|&time| time <= to) {
                "holds a failure"
            } else {
                windows.push((start, from, before));
                (start, before) = (to, before + (from - start));
                continue;
            };
            let reason = format!("the pause from {from:?} to {to:?} {fault}");
            return Err(Error::History { system: self.name.clone(), reason });
        }
        windows.push((start, end, before));
        Ok(windows)
    }

    /// Gaps that add up to the end, such as 0.1 and 0.2 to 0.3, must not pass it by rounding.
    fn age_after(&self, previous: f64, gap: f64, terms: usize) -> f64 {
        let age = previous + gap;
        self.end.filter(|&end| age > end && age - end <= terms as f64 * f64::EPSILON * end).unwrap_or(age)
    }

    fn fault(&self, previous: f64, value: f64, time: f64) -> Option<TimeFault> {
        if self.gaps && value < 0.0 {
            Some(TimeFault::NegativeGap(value))
        } else if !(time > 0.0 && time.is_finite()) {
            Some(TimeFault::NotPositive)
        } else if time <= self.start {
            Some(TimeFault::NotAfterStart(self.start))
        } else if time < previous {
            Some(TimeFault::Falls(previous))
        } else {
            self.end.filter(|&end| time > end).map(TimeFault::PastEnd)
        }
    }
}
