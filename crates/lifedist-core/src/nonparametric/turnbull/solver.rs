//! Maximises the likelihood over the hazards of the cells.
//!
//! EM steps settle the cells of exact times, and iterative convex minorant steps move probability
//! between overlapping intervals, as in Wellner and Zhan (1997). Each takes linear time, but
//! a large sample would need thousands, so Newton steps join them once the cells are roughly known.

use super::cells::Cells;
use super::newton;
use crate::{Error, Result};

const TOLERANCE: f64 = 1e-9;
const MOST_ROUNDS: usize = 20_000;
/// Until then, most cells that will be empty still hold something.
const NEWTON_FROM_ROUND: usize = 3;
/// How often the cells that a Newton step would make negative are emptied, and the step found again.
const MOST_EMPTYINGS: usize = 5;

/// The cumulative hazard in each cell but the last, and the log-likelihood.
pub(super) fn maximise(cells: &Cells) -> Result<(Vec<f64>, f64)> {
    let mut shares = vec![Sum::default(); cells.survivors.len() + 1];
    for (span, count) in &cells.spans {
        shares[span.start].add(count / span.len() as f64);
        shares[span.end].add(-count / span.len() as f64);
    }
    let start = running(shares)
        .zip(&cells.survivors)
        .map(|(failures, survivors)| (failures.value().max(0.0) / survivors).ln_1p());
    let mut point = Point::new(cells, start.collect());
    for round in 0..MOST_ROUNDS {
        crate::stop::checkpoint();
        point = point.em_step();
        if point.is_maximum() {
            return Ok(point.finish());
        }
        let target = point.minorant();
        point = point.towards(&target);
        if round >= NEWTON_FROM_ROUND {
            let target = point.newton_target();
            point = point.towards(&target);
        }
    }
    Err(Error::Inaccurate("Turnbull's estimate"))
}

/// A sum that keeps its rounding error, so that huge counts can be added and taken away again.
#[derive(Clone, Copy, Default)]
struct Sum(f64, f64);

impl Sum {
    fn add(&mut self, term: f64) {
        let total = self.0 + term;
        let taken = total - self.0;
        *self = Self(total, self.1 + ((self.0 - (total - taken)) + (term - taken)));
    }

    fn value(self) -> f64 {
        self.0 + self.1
    }
}

fn running(terms: impl IntoIterator<Item = Sum>) -> impl Iterator<Item = Sum> {
    terms.into_iter().scan(Sum::default(), |sum, term| {
        sum.add(term.0);
        sum.add(term.1);
        Some(*sum)
    })
}

struct Point<'a> {
    cells: &'a Cells,
    hazards: Vec<f64>,
    /// For each span, the odds of living through it.
    odds: Vec<f64>,
    /// The derivative of the log-likelihood in each hazard.
    slopes: Vec<f64>,
}

impl<'a> Point<'a> {
    fn new(cells: &'a Cells, hazards: Vec<f64>) -> Self {
        let before: Vec<Sum> =
            running([0.0].iter().chain(&hazards).map(|&hazard| Sum(hazard, 0.0))).collect();
        let mut changes = vec![Sum::default(); before.len()];
        let odds = cells.spans.iter().map(|(span, count)| {
            let (from, to) = (before[span.start], before[span.end]);
            let odds = ((to.0 - from.0) + (to.1 - from.1)).exp_m1().recip();
            changes[span.start].add(count * odds);
            changes[span.end].add(-count * odds);
            odds
        });
        let odds = odds.collect();
        let slopes = running(changes).zip(&cells.survivors).map(|(gain, loss)| gain.value() - loss).collect();
        Self { cells, hazards, odds, slopes }
    }

    /// Each cell's hazard, slope and number of survivors.
    fn each_cell(&self) -> impl Iterator<Item = (f64, f64, f64)> {
        (0..self.hazards.len()).map(|j| (self.hazards[j], self.slopes[j], self.cells.survivors[j]))
    }

    /// The Kuhn-Tucker conditions: every slope is 0, or negative in a cell that is empty.
    fn is_maximum(&self) -> bool {
        self.each_cell().all(|(hazard, slope, survivors)| {
            slope.abs() <= TOLERANCE * survivors || (slope < 0.0 && hazard * survivors <= TOLERANCE)
        })
    }

    fn finish(self) -> (Vec<f64>, f64) {
        let spans = self.cells.spans.iter().zip(&self.odds);
        let failing: f64 = spans.map(|((_, count), odds)| count * odds.ln_1p()).sum();
        let surviving: f64 = self.each_cell().map(|(hazard, _, survivors)| hazard * survivors).sum();
        let kept = |(hazard, _, survivors)| if hazard * survivors <= TOLERANCE { 0.0 } else { hazard };
        (self.each_cell().map(kept).collect(), 0.0 - failing - surviving)
    }

    /// Sets each hazard from the expected numbers that fail in the cell and that live through it.
    fn em_step(self) -> Self {
        let mut changes = vec![Sum::default(); self.hazards.len() + 1];
        for ((span, count), odds) in self.cells.spans.iter().zip(&self.odds) {
            changes[span.start].add(count * (1.0 + odds));
            changes[span.end].add(-count * odds);
        }
        // Over the spans that hold the cell: count times S(start of cell) / probability of the span.
        let mut weight = 0.0;
        let hazards = self.each_cell().zip(changes).map(|((hazard, slope, survivors), change)| {
            weight = (weight + change.value()).max(0.0);
            let failing = -weight * (-hazard).exp_m1();
            weight *= (-hazard).exp();
            (failing / (weight - slope).max(survivors)).ln_1p()
        });
        Self::new(self.cells, hazards.collect())
    }

    /// A step to the hazards of `target`, cut until it gains.
    fn towards(self, target: &[f64]) -> Self {
        let rise = |point: &Self| -> f64 {
            (0..target.len()).map(|j| point.slopes[j] * (target[j] - self.hazards[j])).sum()
        };
        let (first_rise, mut share) = (rise(&self), 1.0);
        if first_rise < 0.0 {
            return self;
        }
        for _ in 0..30 {
            let between = self.hazards.iter().zip(target).map(|(from, to)| from + share * (to - from));
            let trial = Self::new(self.cells, between.collect());
            // Slopes still tell a gain from a loss where differences of the likelihood are rounding.
            let last_rise = rise(&trial);
            if last_rise >= -0.5 * first_rise && last_rise.is_finite() {
                return trial;
            }
            share *= 0.5;
        }
        self
    }

    /// The top of the quadratic model of the likelihood, over the cells that the minorant leaves filled.
    fn newton_target(&self) -> Vec<f64> {
        let spans = self.cells.spans.iter().zip(&self.odds);
        let weights = Vec::from_iter(spans.map(|((_, count), odds)| count * odds * (1.0 + odds)));
        let mut target = self.minorant();
        for _ in 0..MOST_EMPTYINGS {
            let changes = newton::changes(self.cells, &weights, &target, &self.slopes_at(&target, &weights));
            let is_feasible = target.iter().zip(&changes).all(|(hazard, change)| hazard + change >= 0.0);
            target.iter_mut().zip(changes).for_each(|(hazard, change)| *hazard = (*hazard + change).max(0.0));
            if is_feasible {
                break;
            }
        }
        target
    }

    /// The slopes of that model at other `hazards`, where each span has one of the `weights`.
    fn slopes_at(&self, hazards: &[f64], weights: &[f64]) -> Vec<f64> {
        let mut moved = vec![0.0; hazards.len() + 1];
        (0..hazards.len()).for_each(|j| moved[j + 1] = moved[j] + (hazards[j] - self.hazards[j]));
        let mut changes = vec![Sum::default(); moved.len()];
        for ((span, _), weight) in self.cells.spans.iter().zip(weights) {
            let fall = weight * (moved[span.end] - moved[span.start]);
            changes[span.start].add(fall);
            changes[span.end].add(-fall);
        }
        running(changes).zip(&self.slopes).map(|(fall, slope)| slope - fall.value()).collect()
    }

    /// A diagonal Newton step in the cumulative hazards, kept increasing by pooling adjacent violators.
    /// It works on differences, so that small hazards keep their digits.
    fn minorant(&self) -> Vec<f64> {
        let size = self.hazards.len();
        let mut curvatures = vec![0.0; size + 1];
        for ((span, count), odds) in self.cells.spans.iter().zip(&self.odds) {
            curvatures[span.start] += count * odds * (1.0 + odds);
            curvatures[span.end] += count * odds * (1.0 + odds);
        }
        // A block is its first cell, its height above the block before, and its weight.
        let mut blocks: Vec<(usize, f64, f64)> = Vec::with_capacity(size);
        let mut last_move = 0.0;
        for (j, (hazard, slope, survivors)) in self.each_cell().enumerate() {
            // The likelihood is linear at an edge that only entries touch; any small weight serves.
            let weight = curvatures[j + 1].max(1e-3 * survivors.min(1.0 / hazard));
            let own_move = (slope - self.slopes.get(j + 1).unwrap_or(&0.0)) / weight;
            let mut block = (j, hazard + own_move - last_move, weight);
            last_move = own_move;
            while block.1 <= 0.0 {
                let Some((first, height, weight)) = blocks.pop() else { break };
                let total = weight + block.2;
                last_move -= block.1 * weight / total;
                block = (first, height + block.1 * block.2 / total, total);
            }
            if block.1 > 0.0 {
                blocks.push(block);
            } else {
                last_move -= block.1;
            }
        }
        let mut target = vec![0.0; size];
        blocks.into_iter().for_each(|(first, height, _)| target[first] = height);
        target
    }
}
