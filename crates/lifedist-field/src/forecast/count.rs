//! The law of the number of failures in a fleet, given that of each unit.

use lifedist_core::Tails;

/// Chances below this are dropped from the ends of a law.
const NEGLIGIBLE: f64 = 1e-13;

/// The chances of `first` failures, of one more, and so on.
#[derive(Clone, Debug)]
pub struct Chances {
    first: f64,
    each: Vec<f64>,
}

impl Chances {
    /// From the chances of at least one failure, of at least two, and so on.
    pub fn from_at_least(at_least: &[f64]) -> Self {
        let bounds = || at_least.iter().copied();
        let each = std::iter::once(1.0).chain(bounds()).zip(bounds().chain([0.0]));
        Self { first: 0.0, each: each.map(|(this, next)| (this - next).max(0.0)).collect() }
    }

    /// The mean, the variance and the third central moment, all of which add over independent units.
    pub fn cumulants(&self) -> [f64; 3] {
        let moment = |centre: f64, power: i32| {
            self.each
                .iter()
                .zip(0..)
                .map(|(chance, k)| chance * (f64::from(k) - centre).powi(power))
                .sum::<f64>()
        };
        let mean = moment(0.0, 1);
        [self.first + mean, moment(mean, 2), moment(mean, 3)]
    }

    /// The law of the sum with an independent count.
    fn plus(&self, other: &Self) -> Self {
        let mut each = vec![0.0; self.each.len() + other.each.len() - 1];
        for (shift, chance) in other.each.iter().enumerate() {
            each[shift..].iter_mut().zip(&self.each).for_each(|(sum, own)| *sum += chance * own);
        }
        // The chance of one failure stays however small, since a huge cohort multiplies it.
        let end = each.iter().rposition(|&chance| chance > NEGLIGIBLE).map_or(0, |last| last + 1);
        each.truncate(end.max(2));
        let start = each.iter().position(|&chance| chance > NEGLIGIBLE).unwrap_or(0);
        each.drain(..start);
        let total: f64 = each.iter().sum();
        each.iter_mut().for_each(|chance| *chance /= total);
        Self { first: self.first + other.first + start as f64, each }
    }

    /// The law of the sum over this many like `units`, by doubling.
    fn times(&self, units: u64) -> Self {
        (0..units.max(1).ilog2()).rev().fold(self.clone(), |sum, bit| {
            let doubled = sum.plus(&sum);
            if units >> bit & 1 == 1 { doubled.plus(self) } else { doubled }
        })
    }
}

/// The law of the failures of a whole fleet.
pub enum Count {
    /// The least count, and the cdf from there on.
    Exact(f64, Vec<f64>),
    /// A normal law with Edgeworth's term for the skewness, whose cdf errs by under 0.05 / variance.
    Smooth { mean: f64, deviation: f64, skewness: f64 },
}

impl Count {
    /// The sum over `cohorts`, each with its number of units. It is exact up to this `variance`.
    pub fn new(cohorts: &[(u64, Chances)], variance: f64) -> Self {
        let mut total = [0.0; 3];
        for (units, chances) in cohorts {
            total.iter_mut().zip(chances.cumulants()).for_each(|(sum, own)| *sum += *units as f64 * own);
        }
        if total[1] > variance {
            return Self::Smooth {
                mean: total[0],
                deviation: total[1].sqrt(),
                skewness: total[2] / total[1].powf(1.5),
            };
        }
        let none = Chances::from_at_least(&[]);
        let Chances { first, mut each } =
            cohorts.iter().fold(none, |sum, (units, one)| sum.plus(&one.times(*units)));
        (1..each.len()).for_each(|k| each[k] += each[k - 1]);
        Self::Exact(first, each)
    }

    /// The chance of at most `count` failures.
    fn cdf(&self, count: f64) -> f64 {
        match self {
            Self::Exact(first, _) if count < *first => 0.0,
            Self::Exact(first, cdf) => cdf.get((count - first) as usize).copied().unwrap_or(1.0),
            Self::Smooth { mean, deviation, skewness } => {
                let z = (count + 0.5 - mean) / deviation;
                let density = (-0.5 * z * z).exp() / std::f64::consts::TAU.sqrt();
                (Tails::normal(z).cdf() - density * skewness * (z * z - 1.0) / 6.0).clamp(0.0, 1.0)
            }
        }
    }

    /// A count that is all but never passed.
    fn most(&self) -> f64 {
        match self {
            Self::Exact(first, cdf) => first + cdf.len() as f64,
            Self::Smooth { mean, deviation, .. } => (mean + 10.0 * deviation).ceil(),
        }
    }
}

/// The bounds that each miss with at most the chance `miss` under the mean of the laws `counts`,
/// and the chance that the upper is not passed.
pub fn bounds(counts: &[Count], miss: f64) -> (u64, u64, f64) {
    let cdf = |count: u64| counts.iter().map(|law| law.cdf(count as f64)).sum::<f64>() / counts.len() as f64;
    let least = |holds: &dyn Fn(f64) -> bool| {
        let (mut low, mut high) = (0, counts.iter().map(Count::most).fold(0.0, f64::max) as u64);
        while low < high {
            let middle = low.midpoint(high);
            if holds(cdf(middle)) { high = middle } else { low = middle + 1 }
        }
        low
    };
    let upper = least(&|cdf| cdf >= 1.0 - miss);
    (least(&|cdf| cdf > miss), upper, cdf(upper).min(1.0))
}
