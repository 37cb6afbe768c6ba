//! Lifetimes whose failures each have a mode.

use std::collections::BTreeMap;
use std::sync::Arc;

use lifedist_core::{Lifetime, Row, Sample};

use crate::error::{Error, Result};

/// More than this are free text and no classes, and the work grows with their cube.
const MOST_MODES: usize = 30;

/// A sample in which each failure has a mode, or is of unknown mode.
#[derive(Clone, Debug)]
pub struct ModeSample {
    /// In alphabetical order, so that the order of the rows leaves no trace.
    pub(super) names: Vec<String>,
    pub(super) sample: Sample,
    /// Each failure with the place of its mode among the names, if that is known.
    pub(super) failures: Arc<Vec<(Option<usize>, Row)>>,
    pub(super) survivors: Arc<Vec<Row>>,
}

impl ModeSample {
    /// The sample of these rows, each with its mode. A failure without one is of unknown mode, and
    /// the mode of a survivor is passed over.
    pub fn new<'a>(rows: impl IntoIterator<Item = (Option<&'a str>, Row)>) -> Result<Self> {
        let (mut by_mode, mut unnamed) = (BTreeMap::<&str, Vec<Row>>::new(), Vec::new());
        for (mode, row) in rows.into_iter().filter(|(_, row)| row.count > 0) {
            match mode.filter(|_| !is_survivor(&row)) {
                Some(mode) => by_mode.entry(mode).or_default().push(row),
                None => unnamed.push(row),
            }
        }
        let names = Vec::from_iter(by_mode.keys().map(|&name| name.to_owned()));
        let reason = match names.len() {
            0 => "no failure has a mode".into(),
            1 => "only one mode is known, so none competes with it; use `lifedist fit`".into(),
            2..=MOST_MODES => return Self::of_groups(names, by_mode.into_values().collect(), unnamed),
            count => format!("there are {count} modes; gather them into at most {MOST_MODES} classes"),
        };
        Err(Error::Unsuitable(reason))
    }

    /// From the failures of each mode, and the other rows.
    pub(super) fn of_groups(names: Vec<String>, by_mode: Vec<Vec<Row>>, unnamed: Vec<Row>) -> Result<Self> {
        let sample = Sample::new(by_mode.iter().flatten().chain(&unnamed).copied())?;
        if sample.is_right_truncated() {
            return Err(Error::Unsuitable("the shares of the modes need the units that have not failed, which right-truncated rows lack".into()));
        }
        let (mut failures, mut survivors) = (Vec::new(), Vec::new());
        let groups = by_mode.into_iter().enumerate().map(|(mode, rows)| (Some(mode), rows));
        for (mode, rows) in groups.chain([(None, unnamed)]).filter(|(_, rows)| !rows.is_empty()) {
            // A sample sorts and merges its rows, and cuts each interval at its entry age.
            for row in Sample::new(rows)?.rows() {
                if is_survivor(&row) { survivors.push(row) } else { failures.push((mode, row)) }
            }
        }
        Ok(Self { names, sample, failures: Arc::new(failures), survivors: Arc::new(survivors) })
    }

    /// Takes the same rows as a `sample` that numbers them as their file does, for errors to name.
    #[doc(hidden)]
    #[must_use]
    pub fn numbered_as(self, sample: &Sample) -> Self {
        Self { sample: sample.clone(), ..self }
    }

    /// The names of the modes, in alphabetical order.
    pub fn modes(&self) -> &[String] {
        &self.names
    }

    /// The rows without their modes.
    pub fn sample(&self) -> &Sample {
        &self.sample
    }

    /// The number of failures of one mode, or of unknown mode.
    pub(super) fn count(&self, mode: Option<usize>) -> u64 {
        self.failures.iter().filter(|(own, _)| *own == mode).map(|(_, row)| row.count).sum()
    }

    /// Whether some failure has an unknown mode or age, so that the modes must be fitted together.
    pub(super) fn is_coupled(&self) -> bool {
        !self.sample.has_only_exact_and_right() || self.failures.iter().any(|(mode, _)| mode.is_none())
    }

    /// The sample of one mode. A failure that it does not `keep` is a survivor, at the age that
    /// `left_at` gives for its bounds.
    pub(super) fn seen_by(
        &self,
        keep: impl Fn(Option<usize>, &Row) -> bool,
        left_at: impl Fn((f64, f64)) -> f64,
    ) -> Option<Sample> {
        let as_seen = |&(mode, mut row): &(Option<usize>, Row)| {
            if !keep(mode, &row) {
                row.lifetime =
                    Lifetime::Right(Some(left_at(row.lifetime.bounds())).filter(|age| age.is_finite())?);
            }
            Some(row)
        };
        Sample::new(self.failures.iter().filter_map(as_seen).chain(self.survivors.iter().copied())).ok()
    }
}

pub(super) fn is_survivor(row: &Row) -> bool {
    matches!(row.lifetime, Lifetime::Right(_))
}
