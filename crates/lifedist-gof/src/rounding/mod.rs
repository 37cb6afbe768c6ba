//! Times that were rounded so coarsely that tests for exact times would reject the true law.

mod grid;

use std::fmt;

use lifedist_core::internal::{rounded, sort_by, sort_numbers};
use lifedist_core::{Lifetime, Row, Sample, Tails};
use lifedist_estimate::{Fit, Method};
use serde::Serialize;

pub use grid::Direction;

use self::grid::Grid;
use crate::error::unsuitable;
use crate::{Error, Result, Warning};

/// How the times of a sample were rounded. It displays as a phrase, such as "rounded up to steps of 1".
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Rounding {
    /// The step, at the middle failure if it varies.
    pub step: f64,
    /// The significant digits, if larger times have larger steps.
    pub digits: Option<u32>,
    /// The direction, if the data show it. The tests take the one under which the model fits best.
    pub direction: Option<Direction>,
}

/// Rounding adds about a twelfth of [`coarseness`] to the Anderson-Darling statistic, and more to
/// the chi-square statistics. Below this, no test for exact times rejects a true law much more
/// often than it should.
const COARSE: f64 = 0.12;

/// A direction is named if it gains this much log-likelihood over the others, as a test at 5% asks.
const CLEAR_GAIN: f64 = 2.0;

/// A grid with a direction, on the support of some model.
#[derive(Clone, Copy)]
pub(crate) struct Recorder {
    grid: Grid,
    direction: Direction,
    support: (f64, f64),
}

/// A sample of rounded times, fitted as the intervals that they stand for.
pub(crate) struct Rounded {
    pub recorder: Recorder,
    /// By maximum likelihood, whatever the method of the fit to the recorded times.
    pub fit: Fit,
    /// Whether every other direction fits clearly worse.
    is_direction_clear: bool,
}

impl Rounded {
    /// `None` if the times of `fit` count as exact: if the `resolution` is 0, or else none is given
    /// and they lie on no grid that is coarse enough to matter.
    pub fn of(fit: &Fit, resolution: Option<f64>) -> Result<Option<Self>> {
        let (times, support) = (fit.sample().exact(), fit.model().support().ends());
        let grid = match resolution {
            _ if !fit.sample().has_only_exact_and_right() || fit.sample().is_right_truncated() => None,
            None => Grid::detect(times).filter(|&grid| coarseness(fit, grid) > COARSE),
            Some(0.0) => None,
            Some(step) => Some(Grid::with_step(times, step).ok_or_else(|| {
                Error::Unsuitable(format!("the failure times do not lie on a grid of step {step}"))
            })?),
        };
        let Some(grid) = grid else { return Ok(None) };
        let each = [Direction::Nearest, Direction::Up, Direction::Down]
            .map(|direction| Recorder { grid, direction, support }.fit(fit));
        // A law with a location fits every direction equally well, and rounding must not choose.
        let gain = |rounded: &Self| {
            rounded.fit.loglik().unwrap_or(f64::NEG_INFINITY)
                + if rounded.recorder.direction == Direction::Nearest { 1e-6 } else { 0.0 }
        };
        let mut each = Vec::from_iter(each.into_iter().flatten());
        sort_by(&mut each, |a, b| gain(a).total_cmp(&gain(b)));
        let Some(best) = each.pop() else {
            return unsuitable(
                "the times are rounded, and have no fit as intervals; a resolution of 0 takes them as exact",
            );
        };
        Ok(Some(Self {
            is_direction_clear: each.iter().all(|other| gain(other) < gain(&best) - CLEAR_GAIN),
            ..best
        }))
    }

    pub fn describe(&self, sample: &Sample) -> Rounding {
        let (Recorder { grid, direction, .. }, mut seen) = (self.recorder, 0.0);
        let is_middle = |&(_, count): &(f64, f64)| {
            seen += count;
            2.0 * seen >= sample.exact().total()
        };
        let middle = sample.exact().iter().find(is_middle).map_or(0.0, |(t, _)| t);
        Rounding {
            step: grid.step_at(middle),
            digits: grid.digits,
            direction: self.is_direction_clear.then_some(direction),
        }
    }

    /// The ends of the cells, in order. Far in a tail, several cells may count as one.
    pub fn edges(&self) -> Result<Vec<f64>> {
        /// Steps of 0.05 in the log-odds out to 1e-7, finer than any cell that is coarse enough to matter.
        const POINTS: i32 = 320;
        let Recorder { grid, direction, support } = self.recorder;
        let quantiles =
            self.fit.law().times_at((-POINTS..=POINTS).map(|k| Tails::from_ln_odds(0.05 * f64::from(k))))?;
        let cells =
            quantiles.into_iter().map(|t| grid.cell(grid.round(t, direction, support), direction, support));
        let intervals = self.fit.sample().interval_censored();
        let outermost = [
            intervals.lower().first(),
            intervals.upper().last(),
            self.fit.sample().left_censored().times().first(),
        ];
        let mut edges: Vec<f64> = cells
            .flat_map(<[f64; 2]>::from)
            .chain(outermost.into_iter().flatten().copied())
            .filter(|t| t.is_finite())
            .collect();
        sort_numbers(&mut edges);
        edges.dedup();
        Ok(edges)
    }
}

impl Recorder {
    /// The model of `fit`, fitted to the intervals that its times stand for.
    pub fn fit(self, fit: &Fit) -> Result<Rounded> {
        let (sample, cell) = (fit.sample(), |t: f64| self.grid.cell(t, self.direction, self.support));
        // Observation may have ended inside the last cell, which then holds only a part of its
        // failures. If so, it is taken to end where that cell begins. The rule is the same for every
        // direction, or their likelihoods would be those of different data.
        let (last, oldest) = (sample.exact().times().last(), sample.right_censored().times().last());
        let end = last
            .zip(oldest)
            .filter(|&(&last, &oldest)| self.grid.is_beside(last, oldest))
            .map(|(&last, _)| cell(last).0);
        // Survivors of many ages, all on the grid, were rounded as the failures were.
        let survivors = sample.right_censored();
        let are_rounded = survivors.times().len() > 2
            && self.grid.holds_all(survivors)
            && self.grid.holds_all(sample.entries());
        let unrounded = |age: f64| match cell(age) {
            (lower, upper) if are_rounded && (upper - lower).is_finite() => lower.midpoint(upper),
            _ => age,
        };
        let as_interval = |mut row: Row| {
            row.entry = row.entry.map(unrounded);
            let (lower, upper) = match row.lifetime {
                Lifetime::Right(age) => (unrounded(age), f64::INFINITY),
                Lifetime::Exact(t) => cell(t),
                lifetime => lifetime.bounds(),
            };
            row.lifetime = match end.filter(|&end| lower >= end) {
                Some(end) => Lifetime::Right(end),
                None => Row::between(lower, upper).lifetime,
            };
            let is_seen = row.entry.is_none_or(|entry| entry < upper.min(end.unwrap_or(f64::INFINITY)));
            is_seen.then_some(row)
        };
        let intervals = Sample::new(sample.rows().filter_map(as_interval))?;
        Ok(Rounded {
            recorder: self,
            is_direction_clear: false,
            fit: fit.estimator().clone().with_method(Method::Mle).fit(&intervals)?,
        })
    }

    /// A `sample` of exact times as it would have been recorded.
    pub fn record(self, sample: &Sample) -> Result<Sample> {
        let round = |mut row: Row| {
            if let Lifetime::Exact(t) = row.lifetime {
                row.lifetime = Lifetime::Exact(self.grid.round(
                    t,
                    self.direction,
                    (row.entry.unwrap_or(self.support.0), self.support.1),
                ));
            }
            row
        };
        Ok(Sample::new(sample.rows().map(round))?)
    }
}

/// Each failure time's count, the share of the failures that `fit` expects in its cell of `grid`,
/// and the share that it expects before the middle of that cell.
fn cell_shares(fit: &Fit, grid: Grid) -> impl Iterator<Item = (f64, f64, f64)> {
    let (times, support) = (fit.sample().exact(), fit.model().support().ends());
    let cell = move |t: f64| grid.cell(t, Direction::Nearest, support);
    let cdf = |t: f64| fit.law().cdf(t).unwrap_or(f64::NAN);
    let entries = fit.sample().entries();
    let before = entries
        .times()
        .first()
        .filter(|_| entries.total() >= fit.sample().size() as f64)
        .map_or(0.0, |&entry| cdf(entry));
    let last = times.times().last().filter(|_| !fit.sample().right_censored().is_empty());
    let observed = last.map_or(1.0, |&t| cdf(cell(t).1)) - before;
    times.iter().map(move |(t, count)| {
        let [lower, upper] =
            <[f64; 2]>::from(cell(t)).map(|end| ((cdf(end) - before) / observed).clamp(0.0, 1.0));
        (count, upper - lower, lower.midpoint(upper))
    })
}

/// The sum over the failures of p^2 / (F (1 - F)), where p is the probability of the failure's cell.
fn coarseness(fit: &Fit, grid: Grid) -> f64 {
    cell_shares(fit, grid)
        .filter(|&(_, p, _)| p > 0.0)
        .map(|(count, p, middle)| count * p * p / (middle * (1.0 - middle)))
        .sum()
}

/// A warning if the times of `fit` are tied far more than their grid, if they have one, explains.
/// Times of irregular inspections that were entered as exact are so.
pub(crate) fn unexplained_ties(fit: &Fit) -> Option<Warning> {
    let (times, n) = (fit.sample().exact(), fit.sample().exact().total());
    let tied: f64 = times.counts().iter().map(|count| count * (count - 1.0)).sum();
    // With one partner for each failure on average, ties distort every statistic.
    if tied < n.max(20.0) || fit.sample().is_right_truncated() {
        return None;
    }
    let expected: f64 = Grid::detect(times)
        .map_or(0.0, |grid| cell_shares(fit, grid).map(|(count, p, _)| count * (n - 1.0) * p).sum());
    (tied > 3.0 * expected
        && times.counts().iter().map(|count| count.powi(3) - count).sum::<f64>() > COARSE / 6.0 * n * n)
        .then_some(Warning::UnexplainedTies)
}

impl fmt::Display for Rounding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.direction {
            None | Some(Direction::Nearest) => "rounded to ",
            Some(Direction::Up) => "rounded up to ",
            Some(Direction::Down) => "rounded down to ",
        })?;
        match self.digits {
            Some(digits) => {
                write!(f, "{}", lifedist_core::internal::plural(digits.into(), "significant digit"))
            }
            None => write!(f, "steps of {}", rounded(self.step, 6)),
        }
    }
}
