//! Cox's partial likelihood, with Efron's ties, strata and late entry.
//!
//! The information is the sum over units of r Λ x x', where Λ is the baseline hazard that a unit has
//! been through, less the square of the mean of x in each risk set. Both are X'WX in blocks, so no
//! matrix is updated row by row.

use std::ops::Range;

use lifedist_core::kernel::Jet;
use lifedist_core::kernel::products::exponentiate;

use super::sums::{Running, Squares, SumOfLogarithms};
use super::{Kind, Likelihood, add_table};
use crate::regression::matrix::{BLOCK, Block};
use crate::regression::units::Units;
use crate::{Error, Result};

/// Efron's ties take a step for each failure.
const MOST_FAILURES: f64 = 1e8;

/// The failures of one stratum at one time.
#[derive(Clone, Debug)]
pub struct Tie {
    pub stratum: u32,
    pub time: f64,
    /// Their rows. Every earlier row of the stratum lasted at least as long.
    rows: Range<u32>,
    failures: u32,
}

#[derive(Debug)]
pub struct Partial {
    /// The units, by stratum and then from the oldest down, with survivors before failures.
    pub order: Vec<u32>,
    counts: Vec<f64>,
    /// In that same order.
    ties: Vec<Tie>,
    /// For each row, the ties at which it is at risk.
    at_risk: Vec<Range<u32>>,
    /// The rows that entered late, each after the first tie that came before its entry, in the order of those.
    late: Vec<(u32, u32)>,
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

/// Sums over the steps of Efron's approximation at one tie. In a step, the share f of the failing
/// units has left a risk set of the size s.
#[derive(Clone, Copy, Default)]
pub struct Sums {
    /// Of 1/s, which is the rise of the baseline hazard, and of f/s.
    pub hazard: f64,
    hazard_missed: f64,
    /// Of 1/s², f/s² and f²/s².
    pub squares: [f64; 3],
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
        let counts = Vec::from_iter(keys.iter().map(|key| details(key).map_or(1.0, |row| row.count as f64)));
        let (mut ties, mut late) = (Vec::<Tie>::with_capacity(units.len()), Vec::new());
        let mut at_risk = Vec::<Range<u32>>::with_capacity(units.len());
        for stratum in keys.chunk_by(|a, b| a.stratum() == b.stratum()) {
            let (first_row, first_tie) = (at_risk.len(), ties.len());
            for alike in stratum.chunk_by(Key::is_tied_with) {
                let rows = at_risk.len()..at_risk.len() + alike.len();
                at_risk.resize(rows.end, ties.len() as u32..0);
                if alike[0].has_failed() {
                    let (time, failures) = (alike[0].time(), counts[rows.clone()].iter().sum::<f64>() as u32);
                    ties.push(Tie {
                        stratum: alike[0].stratum(),
                        time,
                        rows: rows.start as u32..rows.end as u32,
                        failures,
                    });
                }
            }
            for ((own, key), row) in at_risk[first_row..].iter_mut().zip(stratum).zip(first_row as u32..) {
                let since_entry =
                    |entry: f64| first_tie + ties[first_tie..].partition_point(|tie| tie.time > entry);
                let end = details(key).and_then(|row| row.entry).map_or(ties.len(), since_entry);
                own.end = own.start.max(end as u32);
                late.extend((own.start < own.end && end < ties.len()).then_some((own.end, row)));
            }
        }
        late.sort_unstable();
        let (order, has_failed): (Vec<u32>, _) =
            keys.iter().map(|key| (key.unit(), key.has_failed())).unzip();
        let (places, mut blocks) = (order.iter().map(|&k| units.places[k as usize]).collect(), Vec::new());
        Block::cut(0..order.len(), &mut blocks);
        Ok((Kind::Partial(Self { order, counts, ties, at_risk, late, has_failed }), places, blocks))
    }

    pub fn has_failed(&self, row: usize) -> bool {
        self.has_failed[row]
    }

    /// The predictor of each row at `z` less the greatest, and that greatest, by which the risks are scaled.
    pub fn predictors(&self, all: &Likelihood, z: &[f64]) -> (Vec<f64>, f64) {
        let mut values = vec![0.0; Block::total(&all.blocks)];
        all.blocks
            .iter()
            .for_each(|block| all.matrices[0].predict(block, z, &mut values[block.start..][..block.length]));
        let used = values.iter().zip(&self.at_risk).filter(|(_, ties)| !ties.is_empty());
        let top = used.fold(f64::NEG_INFINITY, |top, (&value, _)| if value > top { value } else { top });
        values.iter_mut().for_each(|value| *value = (*value - top).min(0.0));
        (values, top)
    }

    /// Turns the `predictors` into the count of each row times its relative risk, or 0 if it is never at risk.
    pub fn risks(&self, mut predictors: Vec<f64>) -> Vec<f64> {
        exponentiate(&mut predictors);
        let weights = self
            .counts
            .iter()
            .zip(&self.at_risk)
            .map(|(count, ties)| count * f64::from(ties.start < ties.end));
        predictors.iter_mut().zip(weights).for_each(|(risk, weight)| *risk *= weight);
        predictors
    }

    /// Visits each tie with its sums, and with the sum of risk times x over its risk set and, if there
    /// are several, over its failures. It returns the sum of the logarithms of all sizes of risk sets.
    pub fn walk(
        &self,
        all: &Likelihood,
        risks: &[f64],
        mut visit: impl FnMut(&Tie, Sums, &[f64], &[f64]),
    ) -> f64 {
        let width = all.matrices[0].width;
        let slabs = Vec::from_iter(all.blocks.iter().map(|block| all.matrices[0].slab(block)));
        let entries = |row: usize| slabs[row / BLOCK].row(row % BLOCK);
        let (mut set, mut in_set, mut failing) =
            (vec![Running::default(); width], vec![0.0; width], vec![0.0; width]);
        let (mut size, mut next, mut late) = (Running::default(), 0, self.late.iter().peekable());
        let (mut ln_sizes, none) = (SumOfLogarithms::default(), vec![0.0; width]);
        for (index, tie) in self.ties.iter().enumerate() {
            let own = tie.rows.start as usize..tie.rows.end as usize;
            if index > 0 && self.ties[index - 1].stratum != tie.stratum {
                set.fill(Running::default());
                in_set.fill(0.0);
                size = Running::default();
            }
            let joining = (std::mem::replace(&mut next, own.end)..own.end).map(|row| (row, risks[row]));
            let leaving = std::iter::from_fn(|| late.next_if(|late| late.0 as usize == index));
            joining.chain(leaving.map(|&(_, row)| (row as usize, -risks[row as usize]))).for_each(
                |(row, risk)| {
                    size.add(risk);
                    if self.late.is_empty() {
                        return in_set
                            .iter_mut()
                            .zip(entries(row))
                            .for_each(|(sum, entry)| *sum += risk * entry);
                    }
                    for ((total, sum), entry) in in_set.iter_mut().zip(&mut set).zip(entries(row)) {
                        sum.add(risk * entry);
                        *total = sum.0 + sum.1;
                    }
                },
            );
            let (whole, inverse) = (size.0 + size.1, (size.0 + size.1).recip());
            let mut sums =
                Sums { hazard: inverse, hazard_missed: 0.0, squares: [inverse * inverse, 0.0, 0.0] };
            ln_sizes.add(whole);
            if tie.failures == 1 {
                visit(tie, sums, &in_set, &none);
                continue;
            }
            failing.fill(0.0);
            own.clone().for_each(|row| {
                failing.iter_mut().zip(entries(row)).for_each(|(sum, entry)| *sum += risks[row] * entry)
            });
            let tied: f64 = risks[own].iter().sum();
            for share in (1..tie.failures).map(|step| f64::from(step) / f64::from(tie.failures)) {
                let inverse = (whole - share * tied).recip();
                ln_sizes.add(whole - share * tied);
                (sums.hazard, sums.hazard_missed) =
                    (sums.hazard + inverse, sums.hazard_missed + share * inverse);
                sums.squares
                    .iter_mut()
                    .zip([1.0, share, share * share])
                    .for_each(|(sum, power)| *sum += power * inverse * inverse);
            }
            visit(tie, sums, &in_set, &failing);
        }
        ln_sizes.total()
    }

    pub fn add_to(&self, jet: &mut Jet, all: &Likelihood, z: &[f64]) {
        let (matrix, (predictors, _)) = (&all.matrices[0], self.predictors(all, z));
        let failures = |row: usize| self.counts[row] * f64::from(self.has_failed[row]);
        *jet += -(0..self.counts.len()).map(|row| failures(row) * predictors[row]).sum::<f64>();
        let (risks, mut table) = (self.risks(predictors), vec![0.0; matrix.width * matrix.width]);
        let (mut means, mut hazards) = (Squares::new(matrix.width), Vec::with_capacity(self.ties.len() + 1));
        *jet += self.walk(
            all,
            &risks,
            |tie, Sums { hazard, hazard_missed, squares: [a, b, c] }, set, failing| {
                hazards.push((Running(hazard, 0.0), hazard_missed));
                if tie.failures == 1 {
                    return means.add(-a, set.iter().copied(), &mut table);
                }
                // The squared means of all steps of a tie add up to two squares.
                means.add(
                    -a,
                    set.iter().zip(failing).map(|(set, failing)| set - b / a * failing),
                    &mut table,
                );
                means.add(b * b / a - c, failing.iter().copied(), &mut table);
            },
        );
        means.flush(&mut table);

        // Each tie gets the sum of the hazard over it and all that follow it in the list.
        let mut rest = Running::default();
        for (hazard, _) in hazards.iter_mut().rev() {
            rest.add(hazard.0);
            *hazard = rest;
        }
        hazards.push((Running::default(), 0.0));
        for block in &all.blocks {
            let (mut expected, mut excess) = ([0.0; BLOCK], [0.0; BLOCK]);
            for (k, row) in block.rows.clone().enumerate() {
                let [(from, missed), (to, _)] =
                    [self.at_risk[row].start, self.at_risk[row].end].map(|tie| hazards[tie as usize]);
                expected[k] = risks[row] * (from.less(to) - missed * f64::from(self.has_failed[row]));
                excess[k] = expected[k] - failures(row);
            }
            matrix.slab(block).add_products(&excess, jet.gradient_mut());
            matrix.slab(block).add_crossed(&expected, None, &mut table);
        }
        add_table(jet, &table, (0, 0), matrix.width);
        // The intercept, which only centres the other columns, has no effect and is held at 0.
        *jet += 0.5 * all.failures * z[0] * z[0];
        jet.gradient_mut()[0] += all.failures * z[0];
        jet.hessian_row_mut(0)[0] += all.failures;
    }
}
