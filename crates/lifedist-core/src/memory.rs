//! Refuses work that cannot get its memory before it starts, since a failed allocation ends the process.

use crate::text::rounded;
use crate::{Error, Result};

/// Smaller needs are not worth a question to the system.
const SMALL: f64 = 5e7;
/// The peak for each unit of a sample that is drawn, sorted and fitted.
const BYTES_OF_UNIT: f64 = 56.0;

/// Refuses `what`, and says how much it needs, unless the system grants this many more `bytes`.
pub fn afford(bytes: f64, what: &str) -> Result<()> {
    // The pages are never touched, so asking takes no time.
    let mut trial = Vec::<u8>::new();
    if bytes < SMALL || trial.try_reserve_exact(bytes as usize).is_ok() {
        std::hint::black_box(&trial);
        return Ok(());
    }
    Err(Error::Unsuitable(format!(
        "{what} would need about {} GB of memory, which is more than the system has left for it",
        rounded(bytes / 1e9, 2)
    )))
}

/// The bytes for this many simulated `samples` of these `units`, of which each thread holds one at a time.
pub fn bytes_of_draws(units: f64, samples: u64) -> f64 {
    units * BYTES_OF_UNIT * at_once(samples)
}

/// How many of these parallel `jobs` hold their memory at one time.
pub fn at_once(jobs: u64) -> f64 {
    jobs.min(rayon::current_num_threads() as u64) as f64
}
