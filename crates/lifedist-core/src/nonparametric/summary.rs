//! Descriptive statistics of a complete sample.

use super::require_complete;
use crate::internal::require;
use crate::{Result, Sample, Times};

/// Descriptive statistics. The quartiles are those of [`sample_quantile`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// The number of units.
    pub size: u64,
    /// The least value.
    pub min: f64,
    /// The first quartile.
    pub lower_quartile: f64,
    /// The median.
    pub median: f64,
    /// The mean.
    pub mean: f64,
    /// The third quartile.
    pub upper_quartile: f64,
    /// The greatest value.
    pub max: f64,
    /// The standard deviation with divisor n - 1, unless there is only one unit.
    pub sd: Option<f64>,
    /// m3 / m2^1.5, from central moments with divisor n, unless all values are equal.
    pub skewness: Option<f64>,
    /// m4 / m2^2, which is 3 for a normal law, unless all values are equal.
    pub kurtosis: Option<f64>,
}

impl Summary {
    /// The statistics of `sample`, which must be complete: censoring would bias them all.
    pub fn new(sample: &Sample) -> Result<Self> {
        require_complete(sample, "a table of descriptive statistics")?;
        let (values, (min, max)) = (sample.exact(), sample.range());
        let (n, median) = (values.total(), quantile(values, 0.5));
        // Powers are taken of distances from the median in this unit, so none overflows or vanishes.
        let unit = (max - min).clamp(f64::MIN_POSITIVE, f64::MAX);
        let offset =
            |x: f64| if (x - median).is_finite() { (x - median) / unit } else { x / unit - median / unit };
        let moment = |about: f64, order: i32| {
            values.iter().map(|(x, count)| count * (offset(x) - about).powi(order)).sum::<f64>() / n
        };
        let shift = moment(0.0, 1);
        let variance = moment(shift, 2);
        Ok(Self {
            size: sample.size(),
            min,
            lower_quartile: quantile(values, 0.25),
            median,
            mean: median + shift * unit,
            upper_quartile: quantile(values, 0.75),
            max,
            sd: (n > 1.0).then(|| unit * (variance * n / (n - 1.0)).sqrt()),
            skewness: (min < max).then(|| moment(shift, 3) / variance.powf(1.5)),
            kurtosis: (min < max).then(|| moment(shift, 4) / (variance * variance)),
        })
    }
}

/// The value at rank 1 + (n - 1) `p` of a complete sample, interpolated as R and numpy do by default.
pub fn sample_quantile(sample: &Sample, p: f64) -> Result<f64> {
    require_complete(sample, "a sample quantile")?;
    Ok(quantile(sample.exact(), require((0.0..=1.0).contains(&p), "the probability", p, "from 0 to 1")?))
}

fn quantile(values: &Times, p: f64) -> f64 {
    let position = (values.total() - 1.0) * p;
    let (mut passed, mut below) = (0.0, 0.0);
    for (value, count) in values.iter() {
        if position < passed {
            let share = position.fract();
            return (1.0 - share) * below + share * value;
        }
        (passed, below) = (passed + count, value);
        if position <= passed - 1.0 {
            break;
        }
    }
    below
}
