//! The failures at one position when each failed unit is replaced by a new one.
//!
//! The law of the sum of k new lives comes from repeated convolution on a grid, by the trapezoid
//! rule for a Stieltjes integral, which needs no density and so suits a hazard that is infinite at 0.

use lifedist_core::Law;

use super::chance;
use crate::error::{Error, Result};

const FEWEST_STEPS: f64 = 32.0;
/// The work grows with the square of the steps and with the lives that fit in the horizon.
const MOST_STEPS: f64 = 2048.0;
/// A grid with fewer steps than this between the quartiles of a life would blur it.
const FEWEST_IN_SPREAD: f64 = 6.0;
/// A further failure with a chance below this is left out.
const NEGLIGIBLE: f64 = 1e-10;
/// Chances below this add nothing to any sum, and their products would be slow subnormal numbers.
const NOTHING: f64 = 1e-40;

/// The steps of a grid over `horizon` that resolves `law`, times `fineness`.
pub fn steps(law: &Law, horizon: f64, fineness: f64) -> Result<usize> {
    let law = law.failing_part().map_or(law.clone(), |(_, failing)| failing);
    let needed = FEWEST_IN_SPREAD * horizon / (law.quantile(0.75)? - law.quantile(0.25)?);
    if needed > MOST_STEPS {
        return Err(Error::Unsuitable(
            "the horizon spans too many lives to follow each replacement; over so long, each position fails once in every mean life".into(),
        ));
    }
    Ok((fineness * needed.max(FEWEST_STEPS)).min(MOST_STEPS) as usize)
}

pub struct Renewals<'a> {
    law: &'a Law,
    step: f64,
    /// For k from 1: the chance that k new units have all failed by each point of the grid.
    sums: Vec<Vec<f64>>,
}

impl<'a> Renewals<'a> {
    pub fn new(law: &'a Law, horizon: f64, steps: usize) -> Result<Self> {
        let step = horizon / steps as f64;
        let cdf = (0..=steps).map(|i| chance(law, 0.0, i as f64 * step)).collect::<Result<Vec<f64>>>()?;
        let mut masses = Vec::from_iter(cdf.windows(2).map(|pair| pair[1] - pair[0]));
        masses.truncate(masses.iter().rposition(|&mass| mass > 1e-16).map_or(0, |last| last + 1));
        let mut sums = vec![cdf];
        while let Some(last) = sums.last().filter(|last| last[steps] > NEGLIGIBLE && sums.len() < 4 * steps) {
            let middles = Vec::from_iter(last.windows(2).map(|pair| pair[0].midpoint(pair[1])));
            let from = middles.partition_point(|&cdf| cdf < NOTHING);
            let mut next = vec![0.0; steps + 1];
            for (mass, shift) in masses.iter().zip(from + 1..=steps) {
                next[shift..].iter_mut().zip(&middles[from..]).for_each(|(sum, cdf)| *sum += cdf * mass);
            }
            sums.push(next);
        }
        Ok(Self { law, step, sums })
    }

    /// The chances of at least one failure, of at least two, and so on, within `window` of a unit of this `age`.
    pub fn at_least(&self, age: f64, window: f64) -> Result<Vec<f64>> {
        let whole = chance(self.law, age, window)?;
        // Each cell is a span in which the first failure may fall, counted back from the end of the window.
        let cells = ((window / self.step).ceil() as usize).min(self.sums[0].len() - 1);
        let before = |cell: usize| chance(self.law, age, (window - (cell + 1) as f64 * self.step).max(0.0));
        // In a window of many lives, it has all but surely come before most of them.
        let (mut first, mut past) = (0, cells);
        while first < past {
            let middle = first.midpoint(past);
            if before(middle)? >= whole { first = middle + 1 } else { past = middle }
        }
        let (mut later, mut shares) = (whole, Vec::with_capacity(cells - first));
        for cell in first..cells {
            let earlier = before(cell)?;
            shares.push((later - earlier, 0.5 * (window / self.step - cell as f64).min(1.0)));
            later = earlier;
        }
        let then_all_of = |sum: &Vec<f64>| {
            let terms = shares.iter().zip(sum[first..].windows(2));
            terms.map(|((mass, half), ends)| mass * (ends[0] + half * (ends[1] - ends[0]))).sum::<f64>()
        };
        Ok(std::iter::once(whole).chain(self.sums.iter().map(then_all_of)).collect())
    }
}
