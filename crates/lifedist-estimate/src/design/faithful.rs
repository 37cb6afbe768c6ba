//! The design behind calibrated intervals, which follows the real observation more closely than
//! [`Design::new`]: it knows how a test stopped, and draws every kind of row from the law.

use lifedist_core::internal::names;
use lifedist_core::{Law, Lifetime, Row, Sample};
use serde::Serialize;

use super::recording::Recording;
use super::truncated::Truncated;
use super::{Design, Kind, follow_ups};
use crate::{Error, Result};

/// How a life test ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum StoppedAt {
    /// At a failure whose number was set beforehand (type II censoring).
    Failure,
    /// At ages that did not depend on the failures.
    Time,
}

names!(StoppedAt, "end of a test", { Failure => "failure", Time => "time" });

/// Survivors' and entry ages are moved to those of a sample thinned to this many groups, about 40
/// ages. That hardly changes the law of a likelihood root, and a refit of 1000 units then costs no
/// more than one of 40.
const GROUPS: usize = 24;

impl StoppedAt {
    /// What `sample` suggests: a failure if every survivor's age is that of the last failure.
    /// `None` if it has no survivor, so that observation was not stopped.
    pub fn of(sample: &Sample) -> Option<Self> {
        let (ages, last) = (sample.right_censored().times(), sample.exact().times().last());
        let at_failure = sample.has_only_exact_and_right() && ages.iter().all(|age| Some(age) == last);
        (!ages.is_empty()).then_some(if at_failure { Self::Failure } else { Self::Time })
    }
}

impl Design {
    /// The design of `sample` for draws from `law`, its fit, if the test ended as `stop` says.
    #[doc(hidden)]
    pub fn faithful(sample: &Sample, law: &Law, stop: Option<StoppedAt>) -> Result<Self> {
        if sample.is_right_truncated() {
            return Truncated::design(sample, |others| Self::faithful(others, law, stop));
        }
        let (plain, is_exact) = (Self::new(sample)?, sample.has_only_exact_and_right());
        let at_failure =
            StoppedAt::of(sample).map(|suggested| stop.unwrap_or(suggested)) == Some(StoppedAt::Failure);
        if at_failure && !is_exact {
            return Err(Error::Unsuitable("a test can stop at a failure only if failures are seen as they happen, but some rows are left- or interval-censored".into()));
        }
        if matches!(plain.0, Kind::Complete(_) | Kind::Inspected(..)) {
            return Ok(plain);
        }
        let mut rows: Vec<Row> = sample.rows().collect();
        if at_failure {
            run_past_the_stop(&mut rows, sample, law)?;
        }
        let recording = as_followed(&mut rows, law.model().support().ends().0);
        let rows = coarsened(rows)?;
        let follow_ups = follow_ups(&rows);
        let design = Self(Kind::Followed(rows, follow_ups, recording));
        Ok(if at_failure { Self(Kind::Stopped(Box::new(design), sample.failures())) } else { design })
    }
}

/// Rewrites `rows` as failures and survivors that show how long each unit was followed, and returns
/// how their failures were recorded. The support begins at `start`.
pub(super) fn as_followed(rows: &mut [Row], start: f64) -> Recording {
    let is_inspected_once = rows.iter().all(|row| {
        let (lower, upper) = row.lifetime.bounds();
        lower < upper && (upper.is_infinite() || lower <= row.entry.unwrap_or(start))
    });
    let is_exact = rows.iter().all(|row| matches!(row.lifetime, Lifetime::Exact(_) | Lifetime::Right(_)));
    let recording = match (is_exact, is_inspected_once) {
        (true, _) => Recording::default(),
        (_, true) => Recording::at_the_end(),
        _ => Recording::like(rows, start),
    };
    // A failure was followed at least until it was found, and if inspected once, exactly so long.
    for row in rows {
        if let Lifetime::Left(found) | Lifetime::Interval(_, found) = row.lifetime {
            row.lifetime = if is_inspected_once { Lifetime::Right(found) } else { Lifetime::Exact(found) };
        }
    }
    recording
}

/// Lets the units that were running at the last failure run on, until so many have failed that
/// the test has surely stopped. Drawing every life of a million units would only waste time.
fn run_past_the_stop(rows: &mut [Row], sample: &Sample, law: &Law) -> Result<()> {
    let (last, failures) = (sample.exact().times().last().copied().unwrap_or(0.0), sample.failures() as f64);
    let was_running = |row: &Row| matches!(row.lifetime, Lifetime::Right(age) if age >= last);
    let running: f64 = rows.iter().filter(|row| was_running(row)).map(|row| row.count as f64).sum();
    // A count with this mean falls short of `failures` less than once in 10,000 times.
    let share = (4.0 * failures.sqrt() + 8.0) / running;
    let horizon = if share < 1.0 {
        law.time_at(lifedist_core::Tails::from_ln_sf(law.ln_tails(last)?.ln_sf + (-share).ln_1p()))?
    } else {
        f64::INFINITY
    };
    rows.iter_mut().filter(|row| was_running(row)).for_each(|row| row.lifetime = Lifetime::Right(horizon));
    Ok(())
}

/// `sample` as it stood at its failure number `failures`.
pub(super) fn cut_at_failure(sample: &Sample, failures: u64) -> Result<Sample> {
    let mut seen = 0.0;
    let reaches = |&(_, count): &(f64, f64)| {
        seen += count;
        seen >= failures as f64
    };
    let Some((stop, _)) = sample.exact().iter().find(reaches) else { return Ok(sample.clone()) };
    let cut = |mut row: Row| {
        if row.lifetime.bounds().0 > stop {
            row.lifetime = Lifetime::Right(stop);
        }
        row
    };
    Ok(Sample::new(sample.rows().filter(|row| row.entry.is_none_or(|entry| entry < stop)).map(cut))?)
}

/// The rows with their survivors on few ages, and so merged.
fn coarsened(rows: Vec<Row>) -> Result<Vec<Row>> {
    let is_survivor = |row: &Row| matches!(row.lifetime, Lifetime::Right(age) if age.is_finite());
    let (survivors, others): (Vec<Row>, Vec<Row>) = rows.into_iter().partition(is_survivor);
    if survivors.len() <= 2 * GROUPS {
        return Ok([others, survivors].concat());
    }
    let ages = survivors.iter().flat_map(|row| row.entry.into_iter().chain([row.lifetime.bounds().0]));
    let thinned = Sample::complete(ages)?.thinned(GROUPS);
    let grid = thinned.exact().times();
    let edges: Vec<f64> = grid.windows(2).map(|pair| pair[0].midpoint(pair[1])).collect();
    let nearest = |age: f64| grid[edges.partition_point(|&edge| edge < age)];
    let mut counts = std::collections::BTreeMap::new();
    for row in survivors {
        let (age, entry) = (nearest(row.lifetime.bounds().0), row.entry.map(nearest));
        *counts.entry((age.to_bits(), entry.map(f64::to_bits))).or_insert(0) += row.count;
    }
    let row = |((age, entry), count): ((u64, Option<u64>), u64)| {
        let mut row = Row::survivor(f64::from_bits(age)).with_count(count);
        row.entry = entry.map(f64::from_bits);
        row
    };
    Ok(others.into_iter().chain(counts.into_iter().map(row)).collect())
}
