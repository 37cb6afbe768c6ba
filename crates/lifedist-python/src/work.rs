//! The threads on which work runs.
//!
//! Rayon's global pool is never used: its threads are gone after a `fork`, and a child would wait for
//! them for ever. Short work runs on the caller's thread alone. Long work gets a pool of its own,
//! which leaves the caller free to show progress and to take Ctrl-C.

use std::cell::OnceCell;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use lifedist_core::internal::{Stop, stoppable};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::failure::Fault;

/// The stack of a main thread, on which the command runs.
const STACK_BYTES: usize = 8 << 20;

thread_local! {
    /// A pool whose only thread is this one, so that parallel loops here run in place.
    static ALONE: OnceCell<Option<ThreadPool>> = const { OnceCell::new() };
}

/// Runs `work` on this thread, without the interpreter's lock.
pub fn here<T: Send>(py: Python<'_>, work: impl FnOnce() -> Result<T, Fault> + Send) -> PyResult<T> {
    here_for(py, None, work)?.ok_or_else(|| Fault::data("the work was stopped").into())
}

/// The same, but work that outlasts its `allowance` is given up.
pub fn here_for<T: Send>(
    py: Python<'_>,
    allowance: Option<Duration>,
    work: impl FnOnce() -> Result<T, Fault> + Send,
) -> PyResult<Option<T>> {
    ALONE.with(|pool| {
        _ = pool.get_or_init(|| ThreadPoolBuilder::new().num_threads(1).use_current_thread().build().ok())
    });
    Stop::watch(allowance.map(|allowance| Stop::At(Instant::now() + allowance)));
    let outcome = py.detach(|| guarded(work));
    Stop::watch(None);
    Ok(outcome.transpose()?)
}

/// Starts `work` on a new pool, and returns at once. `finish` gets the result, unless `stop` ends the work first.
pub fn elsewhere<T>(
    threads: Option<usize>,
    stop: Arc<AtomicBool>,
    work: impl FnOnce() -> Result<T, Fault> + Send + 'static,
    finish: impl FnOnce(Result<T, Fault>) + Send + 'static,
) -> Result<(), Fault> {
    let pool = ThreadPoolBuilder::new()
        .num_threads(threads.unwrap_or(0))
        .stack_size(STACK_BYTES)
        .thread_name(|index| format!("lifedist-{index}"))
        .start_handler(move |_| Stop::watch(Some(Stop::OnFlag(stop.clone()))));
    // A pool that has been dropped lives until its work is done.
    pool.build().map_err(Fault::data)?.spawn(move || _ = guarded(work).map(finish));
    Ok(())
}

/// `None` if the work was stopped. A panic is a fault like any other.
fn guarded<T>(work: impl FnOnce() -> Result<T, Fault>) -> Option<Result<T, Fault>> {
    stoppable(work).unwrap_or_else(|cause| Some(Err(Fault::of_panic(cause))))
}
