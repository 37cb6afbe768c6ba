//! How many times to simulate, and from which seed.

use std::fmt;
use std::sync::Arc;

use lifedist_core::random::{DEFAULT_SEED, Stream, stream};
use rayon::prelude::*;

use crate::{Error, Result};

/// A number of seeded replicates. Each has its own random stream, so results do not depend on the
/// number of threads.
#[derive(Clone)]
pub struct Replicates {
    count: u64,
    seed: u64,
    progress: Option<Arc<dyn Fn(u64) + Send + Sync>>,
}

impl Replicates {
    /// `count` replicates from the default seed.
    pub fn new(count: u64) -> Self {
        Self { count, seed: DEFAULT_SEED, progress: None }
    }

    /// Uses `seed` instead.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Calls `progress`, from any thread, with the number of further replicates that have finished.
    #[must_use]
    pub fn with_progress(self, progress: impl Fn(u64) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(progress)), ..self }
    }

    /// The number of replicates.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// The seed.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The result of each replicate, in order, computed on all threads.
    pub fn run<T: Send>(&self, replicate: impl Fn(&mut Stream) -> T + Sync) -> Vec<T> {
        self.run_part(0..self.count, replicate)
    }

    /// As [`run`](Self::run), for the replicates with these numbers only.
    pub fn run_part<T: Send>(
        &self,
        numbers: std::ops::Range<u64>,
        replicate: impl Fn(&mut Stream) -> T + Sync,
    ) -> Vec<T> {
        let one = |index: usize| {
            let result = replicate(&mut stream(self.seed, numbers.start + index as u64));
            self.progress.iter().for_each(|progress| progress(1));
            result
        };
        (0..numbers.end.saturating_sub(numbers.start) as usize).into_par_iter().map(one).collect()
    }
}

impl fmt::Debug for Replicates {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Replicates")
            .field("count", &self.count)
            .field("seed", &self.seed)
            .finish_non_exhaustive()
    }
}

/// A p-value from simulation: (1 + replicates at least as extreme) / (1 + replicates).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SimulatedPValue {
    /// The p-value.
    pub p_value: f64,
    /// The number of replicates that it rests on.
    pub used: u64,
    /// The number that gave no statistic.
    pub failed: u64,
}

impl SimulatedPValue {
    /// The p-value of `observed` among `simulated` statistics, for which large is extreme.
    pub fn new(observed: f64, simulated: impl IntoIterator<Item = Option<f64>>) -> Result<Self> {
        let (mut used, mut failed, mut extreme) = (0, 0, 0);
        // Rounding must not decide a tie.
        let bar = observed - 1e-9 * observed.abs().clamp(1e-3, f64::MAX);
        for statistic in simulated {
            match statistic.filter(|statistic| !statistic.is_nan()) {
                Some(statistic) => (used, extreme) = (used + 1, extreme + u64::from(statistic >= bar)),
                None => failed += 1,
            }
        }
        if used <= failed {
            return Err(Error::Unavailable(format!(
                "only {used} of {} replicates gave a statistic",
                used + failed
            )));
        }
        Ok(Self { p_value: (1 + extreme) as f64 / (1 + used) as f64, used, failed })
    }
}
