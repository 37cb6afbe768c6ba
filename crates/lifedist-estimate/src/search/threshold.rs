//! Optima with a threshold past the first failures.
//!
//! A chart keeps a threshold below the first failure of its sample, but some objectives can be least
//! with it further on. They are searched again with the charts and starts of shortened samples.

use lifedist_core::kernel::Chart;
use lifedist_core::{Domain, Sample};

use super::{Outcome, Place};
use crate::Method;

/// The sample without its first few times, in several lengths, if `method` could prefer that.
pub(super) fn shortened_samples(method: Method, chart: &Chart, sample: &Sample) -> Vec<Sample> {
    let may_exclude_data =
        matches!(method, Method::Cvm | Method::Rad | Method::Ks | Method::Percentile | Method::Moments);
    let mut parameters = chart.model().parameters().iter().enumerate();
    if !may_exclude_data
        || !parameters.any(|(i, parameter)| {
            chart.is_free(i) && matches!(parameter.domain(), Domain::Threshold | Domain::Floor)
        })
    {
        return Vec::new();
    }
    let n = sample.exact().len();
    [1, 2, (n / 4).max(3)]
        .into_iter()
        .filter(|skipped| skipped + 3 <= n)
        .filter_map(|skipped| Sample::new(sample.rows().skip(skipped)).ok())
        .collect()
}

/// Whether `new` wins by more than rounding. An optimum wins a near tie.
pub(super) fn is_better(new: &Outcome, old: &Outcome) -> bool {
    let merit = |outcome: &Outcome| {
        let handicap = if matches!(outcome.place, Place::Interior(..)) { 1.0 } else { 1.0 + 1e-8 };
        outcome.objective.unwrap_or(f64::MAX) * handicap
    };
    merit(new) < merit(old) * (1.0 - 1e-9)
}
