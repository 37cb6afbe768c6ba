//! The intervals of many lives at once, which make the band around a fitted curve.

use lifedist_core::internal::in_parallel;
use lifedist_core::{Interval, Real};

use super::{Fit, Quantity};
use crate::interval::CutOffs;
use crate::{Intervals, Result};

/// The shares failed at which a band is calibrated. They include the usual lives, so that the band
/// agrees with their table. Cut-offs change slowly, and are interpolated in the log-odds between these.
const KNOTS: [f64; 7] = [0.0005, 0.01, 0.05, 0.1, 0.5, 0.9, 0.995];

impl Intervals<'_, Fit> {
    /// The interval of the life at each of the `shares` failed, on all threads. A calibrated band
    /// is exact at 1%, 5%, 10%, 50% and 90%, and interpolates its cut-offs elsewhere.
    pub fn band(&self, shares: &[f64]) -> Result<Vec<Interval>> {
        let Some((knots, _)) = self.cut_offs(&KNOTS.map(Quantity::Life))? else {
            return in_parallel(shares, |&p| self.of(Quantity::Life(p))).into_iter().collect();
        };
        let knots: Vec<CutOffs> = knots.into_iter().collect::<Result<_>>()?;
        let interval = |&p: &f64| {
            let above = KNOTS.partition_point(|&knot| knot < p).clamp(1, KNOTS.len() - 1);
            let [from, at, to] = [KNOTS[above - 1], p, KNOTS[above]].map(Real::logit);
            let share = ((at - from) / (to - from)).clamp(0.0, 1.0);
            let between =
                |side: usize| knots[above - 1].0[side] * (1.0 - share) + knots[above].0[side] * share;
            self.with_cut_offs(Quantity::Life(p), CutOffs([between(0), between(1)]))
        };
        in_parallel(shares, interval).into_iter().collect()
    }
}
