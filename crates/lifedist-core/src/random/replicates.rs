//! How many times to simulate, and from which seed.

use std::fmt;
use std::sync::Arc;

use rayon::prelude::*;

use super::{DEFAULT_SEED, Stream, stream};
use crate::Result;
use crate::internal::{afford, require};

/// So many results are held at a time, where each is used once and dropped.
const BATCH: u64 = 1 << 16;

/// A number of seeded replicates. Each has its own random stream, so results do not depend on the
/// number of threads.
#[derive(Clone)]
pub struct Replicates {
    count: u64,
    seed: u64,
    progress: Option<Arc<dyn Fn(u64) + Send + Sync>>,
}

impl Default for Replicates {
    /// 9999 replicates from the [`DEFAULT_SEED`].
    fn default() -> Self {
        Self::new(9999)
    }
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

    /// The result of each replicate, in order, computed on all threads. The count must be from 1 to 1e8.
    pub fn run<T: Send>(&self, replicate: impl Fn(&mut Stream) -> T + Sync) -> Result<Vec<T>> {
        self.check(size_of::<T>())?;
        Ok(self.run_part(0..self.count, replicate))
    }

    /// As [`run`](Self::run), but computed in batches as the results are taken. The caller will keep
    /// about `kept` bytes of each, and is refused at once if they cannot all be held.
    #[doc(hidden)]
    pub fn each<T: Send>(
        &self,
        kept: usize,
        replicate: impl Fn(&mut Stream) -> T + Sync,
    ) -> Result<impl Iterator<Item = T>> {
        self.check(kept)?;
        let batch = move |from: u64| self.run_part(from..self.count.min(from + BATCH), &replicate);
        Ok((0..self.count).step_by(BATCH as usize).flat_map(batch))
    }

    fn check(&self, kept: usize) -> Result<()> {
        let count = self.count as f64;
        require((1.0..=1e8).contains(&count), "the number of replicates", count, "from 1 to 1e8")?;
        afford(count * kept as f64, "so many replicates")
    }

    /// As [`run`](Self::run), for the replicates with these numbers only.
    #[doc(hidden)]
    pub fn run_part<T: Send>(
        &self,
        numbers: std::ops::Range<u64>,
        replicate: impl Fn(&mut Stream) -> T + Sync,
    ) -> Vec<T> {
        let one = |index: usize| {
            crate::stop::checkpoint();
            let result = replicate(&mut stream(self.seed, numbers.start + index as u64));
            self.progress.iter().for_each(|progress| progress(1));
            result
        };
        let count = numbers.end.saturating_sub(numbers.start) as usize;
        // Work that is stopped still unwinds once in each piece, so there must not be millions of them.
        (0..count).into_par_iter().with_min_len(count / 4096).map(one).collect()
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
