//! The units of a Cox model in the order in which they join the risk sets, from the oldest down.

use std::ops::Range;

use super::Kind;
use crate::regression::matrix::Block;
use crate::regression::units::Units;
use crate::{Error, Result};

/// Efron's ties take a step for each failure.
const MOST_FAILURES: f64 = 1e8;

/// The failures of one stratum at one time.
#[derive(Clone, Debug)]
pub struct Tie {
    /// Their rows. Every earlier row of the stratum lasted at least as long.
    pub rows: Range<u32>,
    pub failures: u32,
}

impl Tie {
    /// The row after which the risk set is complete.
    pub fn last_row(&self) -> usize {
        self.rows.end as usize - 1
    }
}

#[derive(Debug)]
pub struct Partial {
    /// The units, by stratum and then from the oldest down, with survivors before failures.
    pub order: Vec<u32>,
    /// In that same order, or empty if all are 1.
    counts: Vec<f64>,
    /// In that same order.
    pub(super) ties: Vec<Tie>,
    /// For each row, the ties at which it is at risk.
    pub(super) at_risk: Vec<Range<u32>>,
    /// The rows that entered late, each after the last row of the first tie that came before its
    /// entry, in the order of those.
    pub(super) late: Vec<(u32, u32)>,
    /// The first row of each stratum.
    pub(super) strata: Vec<u32>,
    has_failed: Vec<bool>,
}

/// A unit in the order of the risk sets, as one whole number, since those sort several times as fast.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Key(u128);

impl Key {
    /// Makes the bits of a double fall as it rises. It is its own inverse.
    fn falling(bits: u64) -> u64 {
        if bits >> 63 == 1 { bits } else { bits ^ (u64::MAX >> 1) }
    }

    /// The `stratum` is below 2^31.
    fn new(stratum: u32, time: f64, has_failed: bool, unit: u32) -> Self {
        let time = Self::falling((time + 0.0).to_bits());
        Self(
            u128::from(stratum) << 97
                | u128::from(time) << 33
                | u128::from(has_failed) << 32
                | u128::from(unit),
        )
    }

    fn stratum(&self) -> u32 {
        (self.0 >> 97) as u32
    }

    fn time(&self) -> f64 {
        f64::from_bits(Self::falling((self.0 >> 33) as u64))
    }

    fn has_failed(&self) -> bool {
        self.0 >> 32 & 1 == 1
    }

    fn unit(&self) -> u32 {
        self.0 as u32
    }

    fn is_tied_with(&self, other: &Self) -> bool {
        self.0 >> 32 == other.0 >> 32
    }
}

impl Partial {
    /// The ties, the place of the covariates of each row, and the blocks.
    pub fn arrange(units: &Units, stratum: impl Fn(u32) -> u32) -> Result<(Kind, Vec<u32>, Vec<Block>)> {
        let (mut keys, mut is_plain) = (Vec::with_capacity(units.len()), true);
        for (k, row) in units.rows().enumerate() {
            let (time, upper) = row.lifetime.bounds();
            if row.truncation.is_some() || (upper != time && upper.is_finite()) {
                return Err(Error::Unsuitable(format!(
                    "row {}: the Cox model takes only exact failures and survivors, not rows that are left-censored, interval-censored or right-truncated; the ph form takes all",
                    units.number(k)
                )));
            }
            is_plain &= row.count == 1 && row.entry.is_none();
            keys.push(Key::new(stratum(units.places[k]), time, upper == time, k as u32));
        }
        if units.counts().0 > MOST_FAILURES {
            return Err(Error::Unsuitable("the Cox model takes at most 1e8 failures".into()));
        }
        keys.sort_unstable();
        // Reading the rows in their new order misses the cache, and most files have nothing more to read.
        let details = |key: &Key| Some(key).filter(|_| !is_plain).map(|key| units.row(key.unit() as usize));
        let counts = Vec::from_iter(keys.iter().map_while(|key| Some(details(key)?.count as f64)));
        let (mut ties, mut late) =
            (Vec::<Tie>::with_capacity(units.len().min(units.counts().0 as usize)), Vec::new());
        let (mut at_risk, mut strata) = (Vec::<Range<u32>>::with_capacity(units.len()), Vec::new());
        for stratum in keys.chunk_by(|a, b| a.stratum() == b.stratum()) {
            let (first_row, first_tie) = (at_risk.len(), ties.len());
            strata.push(first_row as u32);
            for alike in stratum.chunk_by(Key::is_tied_with) {
                let rows = at_risk.len()..at_risk.len() + alike.len();
                at_risk.resize(rows.end, ties.len() as u32..0);
                if alike[0].has_failed() {
                    let failures =
                        counts.get(rows.clone()).map_or(rows.len() as f64, |counts| counts.iter().sum());
                    ties.push(Tie { rows: rows.start as u32..rows.end as u32, failures: failures as u32 });
                }
            }
            for ((own, key), row) in at_risk[first_row..].iter_mut().zip(stratum).zip(first_row as u32..) {
                let since_entry = |entry: f64| {
                    first_tie + ties[first_tie..].partition_point(|tie| keys[tie.last_row()].time() > entry)
                };
                let end = details(key).and_then(|row| row.entry).map_or(ties.len(), since_entry);
                own.end = own.start.max(end as u32);
                late.extend(ties.get(end).filter(|_| own.start < own.end).map(|tie| (tie.rows.end - 1, row)));
            }
        }
        late.sort_unstable();
        let (order, has_failed): (Vec<u32>, _) =
            keys.iter().map(|key| (key.unit(), key.has_failed())).unzip();
        let (places, mut blocks) = (order.iter().map(|&k| units.places[k as usize]).collect(), Vec::new());
        Block::cut(0..order.len(), &mut blocks);
        Ok((Kind::Partial(Self { order, counts, ties, at_risk, late, strata, has_failed }), places, blocks))
    }

    #[inline]
    pub fn count(&self, row: usize) -> f64 {
        self.counts.get(row).copied().unwrap_or(1.0)
    }

    #[inline]
    pub fn has_failed(&self, row: usize) -> bool {
        self.has_failed[row]
    }
}
