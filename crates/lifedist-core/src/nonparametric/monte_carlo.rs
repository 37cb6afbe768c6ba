//! P-values from a simulated null law.

use rayon::prelude::*;

use crate::Result;
use crate::error::{defined, require};
use crate::random::{DEFAULT_SEED, Stream, stream};

/// How a p-value is simulated. The result depends on these settings, and not on the threads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MonteCarlo {
    replicates: u64,
    seed: u64,
}

/// A simulated statistic this close to the observed one, relatively, counts as a tie.
const ROUNDING: f64 = 1e-10;

impl Default for MonteCarlo {
    /// 9999 replicates from the [`DEFAULT_SEED`].
    fn default() -> Self {
        Self { replicates: 9999, seed: DEFAULT_SEED }
    }
}

impl MonteCarlo {
    /// Sets the number of replicates, which must be at least 1.
    #[must_use]
    pub fn with_replicates(self, replicates: u64) -> Self {
        Self { replicates, ..self }
    }

    /// Sets the seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// (1 + k) / (1 + replicates), where k draws of `statistic` reach `observed`.
    ///
    /// A draw that falls short only by rounding reaches it. Each draw gets a stream of its own,
    /// and an empty vector for its working.
    pub fn p_value(
        self,
        observed: f64,
        statistic: impl Fn(&mut Stream, &mut Vec<f64>) -> f64 + Sync,
    ) -> Result<f64> {
        let replicates = self.replicates as f64;
        require(self.replicates > 0, "the number of replicates", replicates, "at least 1")?;
        require(observed.is_finite(), "the statistic", observed, "a finite number")?;
        let reaches = |working: &mut Vec<f64>, index| {
            working.clear();
            let draw = defined(statistic(&mut stream(self.seed, index), working), "a simulated statistic")?;
            Ok(u64::from(draw >= observed - ROUNDING * observed.abs()))
        };
        let reached: Result<u64> = (0..self.replicates).into_par_iter().map_init(Vec::new, reaches).sum();
        Ok((1.0 + reached? as f64) / (1.0 + replicates))
    }
}
