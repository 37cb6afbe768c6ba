//! Counts the failures of a file as they are read, since a single count can stand for any number.

use lifedist_core::internal::afford;

use crate::error::{Result, within};
use crate::limits;

/// The memory is asked about once in so many failures.
const STRIDE: u64 = 1 << 20;
/// A history holds the age of each failure, and its tests make several lists as long.
const BYTES_OF_FAILURE: f64 = 56.0;

/// Adds `count` failures at exact times to the `total`, unless they are too many to take or to hold.
pub fn add(total: &mut u64, count: u64) -> Result<()> {
    let before = *total;
    *total = before.saturating_add(count);
    within(*total, limits::ROWS as u64, "failures")?;
    if *total / STRIDE > before / STRIDE {
        afford(BYTES_OF_FAILURE * *total as f64, &format!("the first {total} failures"))?;
    }
    Ok(())
}
