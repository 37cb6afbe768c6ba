//! The maximum of a Weibull likelihood, from one equation in the shape.
//!
//! With x = ln t, weigh every unit by e^(shape x). At the maximum, the weighted mean of x exceeds the
//! plain mean over the failures by 1 / shape, and the total weight gives the scale. A step on that
//! equation costs a tenth of a step of the general search, and simulations make millions of them.

use lifedist_core::Sample;
use lifedist_core::kernel::{RowJets, ln_each, tilted_sums};

const MOST_STEPS: usize = 8;
/// Halley's method cubes the error, so after a step this short the search has nothing left to do.
const LAST_STEP: f64 = 6e-3;
/// The distance between the quartiles of ln t, times the shape.
const QUARTILE_DISTANCE: f64 = 1.57;

/// The shape and scale for plain failures and survivors, unless they take many steps to find.
pub(crate) fn maximum(sample: &Sample) -> Option<[f64; 2]> {
    let (failures, survivors) = (sample.exact(), sample.right_censored());
    let is_plain =
        sample.has_only_exact_and_right() && sample.entries().is_empty() && !sample.is_right_truncated();
    let (last, count) = (sample.range().1, failures.len());
    if !is_plain || count < 2 || sample.range().0 <= 0.0 {
        return None;
    }
    let padded = (count + survivors.len()).next_multiple_of(RowJets::WIDTH);
    let mut numbers = Vec::with_capacity(2 * padded);
    // Times are taken as shares of the last, so that no power of them overflows.
    let per_last = last.recip();
    numbers.extend(failures.times().iter().map(|t| t * per_last));
    numbers.extend(survivors.times().iter().map(|t| t * per_last));
    numbers.resize(padded, 1.0);
    numbers.extend_from_slice(failures.counts());
    numbers.extend_from_slice(survivors.counts());
    numbers.resize(2 * padded, 0.0);
    let (x, weights) = numbers.split_at_mut(padded);
    ln_each(x);
    let of_failures =
        x.iter().zip(failures.counts()).map(|(x, count)| x * count).sum::<f64>() / failures.total();

    let mut shape = QUARTILE_DISTANCE / (x[3 * count / 4] - x[count / 4]);
    for _ in 0..MOST_STEPS {
        // The cumulants of shape x under the weights.
        let [total, first, second, third] = tilted_sums(x, weights, shape);
        let unit = shape / total;
        let (mean, second, third) = (first * unit, second * unit * shape, third * unit * shape * shape);
        let (variance, skew) = (second - mean * mean, third - mean * (3.0 * second - 2.0 * mean * mean));

        // The step is a share of the shape.
        let newton = (1.0 + shape * of_failures - mean) / (1.0 + variance);
        let halley = 1.0 - 0.5 * newton * (2.0 - skew) / (1.0 + variance);
        let step = (newton / halley.clamp(0.5, 2.0)).max(-0.8);
        shape *= 1.0 + step;
        if step.abs() < LAST_STEP {
            let growth = step * (mean + step * (variance / 2.0 + step * skew / 6.0));
            let scale = last * (((total / failures.total()).ln() + growth) / shape).exp();
            return (shape.is_normal() && scale.is_normal()).then_some([shape, scale]);
        }
    }
    None
}
