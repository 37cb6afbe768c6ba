//! Where the density is highest.

use super::Law;
use crate::internal::defined;
use crate::kernel::{Chart, Logarithm};
use crate::numeric::bracketed_root;
use crate::{Family, Result, Tails};

impl Law {
    /// Where the density is highest. A pole at an end of the support counts as the highest.
    pub fn mode(&self) -> Result<f64> {
        if let Some(mode) = self.model.mode(&self.values) {
            return defined(mode, "the mode");
        }
        let (chart, grid) = (Chart::at(self), self.grid()?);
        let slope = |t: f64| chart.slope(Logarithm::Density, t);
        let slopes: Vec<f64> = grid.iter().map(|&t| slope(t)).collect();
        let mut peaks = vec![self.ends.0];
        for (times, slopes) in grid.windows(2).zip(slopes.windows(2)) {
            if slopes[0] > 0.0 && slopes[1] <= 0.0 {
                peaks.push(bracketed_root(slope, times[0], times[1])?);
            }
        }
        peaks.push(self.ends.1);
        let mut best = (self.ends.0, f64::NEG_INFINITY);
        for peak in peaks {
            // The margin keeps rounding in a flat start from passing for an inner peak.
            let height = self.ln_pdf(peak)?;
            if height > best.1 + 1e-12 {
                best = (peak, height);
            }
        }
        Ok(best.0)
    }

    /// Increasing times inside the support: close in the body, and reaching far into both tails.
    pub(super) fn grid(&self) -> Result<Vec<f64>> {
        let ln_odds = (-325..=325).map(|i| 2.0 * (f64::from(i) / 50.0).sinh());
        let mut times = self.times_at(ln_odds.map(Tails::from_ln_odds))?;
        times.retain(|&t| t > self.ends.0 && t < self.ends.1);
        times.dedup();
        Ok(times)
    }
}
