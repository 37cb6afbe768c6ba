//! Lilliefors' test of the exponential law.

use rand_distr::{Distribution, Exp1};

use super::{Summary, require_complete};
use crate::internal::require;
use crate::random::{Replicates, Stream};
use crate::{Error, Result, Sample};

/// The Kolmogorov-Smirnov test of an exponential law whose mean is estimated (Lilliefors 1969).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lilliefors {
    /// The mean of the sample.
    pub mean: f64,
    /// The greatest distance D between the empirical cdf and the exponential cdf with that mean.
    pub statistic: f64,
    /// The simulated probability of so great a distance.
    pub p_value: f64,
}

/// By this size the law of the standardised distance has settled.
const LARGEST_SIMULATED: u64 = 5000;

impl Lilliefors {
    /// Tests a complete sample of two or more values, none negative and not all 0.
    ///
    /// Above 5000 values, samples of 5000 are simulated, and compared by sqrt(n) D + 1 / (6 sqrt(n)).
    pub fn test(sample: &Sample, replicates: &Replicates) -> Result<Self> {
        let (test, compared, size) = Self::unjudged(sample)?;
        Ok(Self { p_value: replicates.p_value(compared, |stream| Self::draw(size, stream))?, ..test })
    }

    /// The test with a p-value of 1; then its statistic as it is compared with draws, and their size.
    #[doc(hidden)]
    pub fn unjudged(sample: &Sample) -> Result<(Self, f64, u64)> {
        require_complete(sample, "Lilliefors' test")?;
        let Summary { size: n, min, mean, .. } = Summary::new(sample)?;
        if n < 2 {
            return Err(Error::Unsuitable("Lilliefors' test needs at least 2 values".into()));
        }
        require(min >= 0.0, "the least value", min, "0 or more for an exponential law")?;
        require(mean > 0.0, "the mean", mean, "positive for an exponential law")?;
        let statistic = distance(sample.exact().iter(), n as f64, mean);
        Ok((Self { mean, statistic, p_value: 1.0 }, standardised(statistic, n), n.min(LARGEST_SIMULATED)))
    }

    /// That statistic for a random exponential sample of this `size`.
    #[doc(hidden)]
    pub fn draw(size: u64, stream: &mut Stream) -> f64 {
        // Exponential spacings give the values already in order.
        let values = Vec::from_iter((1..=size).rev().scan(0.0, |value, remaining| {
            let spacing: f64 = Exp1.sample(stream);
            *value += spacing / remaining as f64;
            Some(*value)
        }));
        let mean = values.iter().sum::<f64>() / size as f64;
        standardised(distance(values.iter().map(|&value| (value, 1.0)), size as f64, mean), size)
    }
}

fn standardised(distance: f64, n: u64) -> f64 {
    let root = (n as f64).sqrt();
    root * distance + 1.0 / (6.0 * root)
}

fn distance(ordered: impl Iterator<Item = (f64, f64)>, n: f64, mean: f64) -> f64 {
    let (mut remaining, mut greatest) = (n, 0.0_f64);
    for (value, count) in ordered {
        let excess = remaining - n * (-value / mean).exp();
        greatest = greatest.max(excess).max(count - excess);
        remaining -= count;
    }
    greatest / n
}
