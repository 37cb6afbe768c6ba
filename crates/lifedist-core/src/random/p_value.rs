//! P-values from a simulated null law.

use super::{Replicates, Stream};
use crate::internal::require;
use crate::{Error, Result};

/// A p-value from simulation: (1 + replicates at least as extreme) / (1 + replicates).
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct SimulatedPValue {
    /// The p-value.
    pub p_value: f64,
    /// The number of replicates that it rests on.
    pub used: u64,
    /// The number that gave no statistic.
    pub failed: u64,
}

/// The least statistic that counts as being as extreme as `observed`. Rounding must not decide a tie.
fn bar(observed: f64) -> f64 {
    observed - 1e-9 * observed.abs().clamp(1e-3, f64::MAX)
}

/// The replicates so far.
#[derive(Clone, Copy, Default)]
struct Tally {
    used: u64,
    failed: u64,
    extreme: u64,
}

impl Tally {
    fn add(&mut self, statistic: Option<f64>, bar: f64) {
        match statistic.filter(|statistic| !statistic.is_nan()) {
            Some(statistic) => {
                (self.used, self.extreme) = (self.used + 1, self.extreme + u64::from(statistic >= bar))
            }
            None => self.failed += 1,
        }
    }

    fn finish(self) -> Result<SimulatedPValue> {
        let Self { used, failed, extreme } = self;
        if used <= failed {
            return Err(Error::Unsuitable(format!(
                "only {used} of {} replicates gave a statistic",
                used + failed
            )));
        }
        Ok(SimulatedPValue { p_value: (1 + extreme) as f64 / (1 + used) as f64, used, failed })
    }
}

impl SimulatedPValue {
    /// The p-value of `observed` among `simulated` statistics, for which large is extreme.
    #[doc(hidden)]
    pub fn new(observed: f64, simulated: impl IntoIterator<Item = Option<f64>>) -> Result<Self> {
        let mut tally = Tally::default();
        simulated.into_iter().for_each(|statistic| tally.add(statistic, bar(observed)));
        tally.finish()
    }

    /// The same for several tests, where a replicate gives the statistic of each or nothing at all.
    #[doc(hidden)]
    pub fn of_each(
        observed: &[f64],
        simulated: impl Iterator<Item = Option<Vec<Option<f64>>>>,
    ) -> Vec<Result<Self>> {
        let mut tallies = vec![Tally::default(); observed.len()];
        for statistics in simulated {
            for (k, (tally, &observed)) in tallies.iter_mut().zip(observed).enumerate() {
                tally.add(statistics.as_ref().and_then(|all| *all.get(k)?), bar(observed));
            }
        }
        tallies.into_iter().map(Tally::finish).collect()
    }
}

impl Replicates {
    /// The p-value of `observed` among draws of `statistic`, for which large is extreme.
    #[doc(hidden)]
    pub fn p_value(&self, observed: f64, statistic: impl Fn(&mut Stream) -> f64 + Sync) -> Result<f64> {
        Ok(self.p_values(&[observed], statistic)?[0])
    }

    /// The same for any number of `observed` statistics, all among the same draws.
    #[doc(hidden)]
    pub fn p_values(
        &self,
        observed: &[f64],
        statistic: impl Fn(&mut Stream) -> f64 + Sync,
    ) -> Result<Vec<f64>> {
        let checked =
            |&value: &f64| require(value.is_finite(), "the statistic", value, "a finite number").map(bar);
        let mut bars = observed.iter().map(checked).collect::<Result<Vec<f64>>>()?;
        bars.sort_by(f64::total_cmp);
        let reached = |statistic: f64| bars.partition_point(|&bar| bar <= statistic);
        // First the draws that reach just so many of the bars, and then those that reach at least so many.
        let mut reaching = vec![0; bars.len() + 1];
        self.each(0, statistic)?.filter(|draw| !draw.is_nan()).for_each(|draw| reaching[reached(draw)] += 1);
        (0..bars.len()).rev().for_each(|k| reaching[k] += reaching[k + 1]);
        let tally = |&observed: &f64| Tally {
            used: reaching[0],
            failed: self.count() - reaching[0],
            extreme: reaching[reached(bar(observed))],
        };
        observed.iter().map(|observed| Ok(tally(observed).finish()?.p_value)).collect()
    }
}
