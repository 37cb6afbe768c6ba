//! The scaled total-time-on-test transform.

use super::risk::risk_sets;
use crate::internal::require;
use crate::{Error, Result, Sample};

/// The corners of the scaled total-time-on-test curve, from (0, 0) to (1, 1).
///
/// A point is the share of the failures so far, and the time that all units have spent at risk
/// by then as a share of that at the last failure. The curve follows the diagonal for a constant
/// hazard, is concave for a rising one and convex for a falling one. Tied failures give a level
/// stretch, of which only the ends are listed. Survivors and entry ages are allowed.
pub fn scaled_time_on_test(sample: &Sample) -> Result<Vec<(f64, f64)>> {
    let sets = risk_sets(sample, "the total time on test")?;
    let least = sample.range().0;
    require(least >= 0.0, "the least time", least, "0 or more for the total time on test")?;
    let Some(&last) = sample.exact().times().last().filter(|&&last| last > 0.0) else {
        return Err(Error::Unsuitable("the total time on test needs a failure after time 0".into()));
    };
    let mut points = vec![(0.0, 0.0)];
    let (mut failed, mut exposure, mut previous) = (0.0, 0.0, 0.0);
    for set in sets.take_while(|set| set.time <= last) {
        exposure += set.at_risk * ((set.time - previous) / last);
        previous = set.time;
        if set.failures > 1.0 {
            points.push((failed + 1.0, exposure));
        }
        if set.failures > 0.0 {
            failed += set.failures;
            points.push((failed, exposure));
        }
    }
    Ok(points.into_iter().map(|(count, time)| (count / failed, time / exposure)).collect())
}
