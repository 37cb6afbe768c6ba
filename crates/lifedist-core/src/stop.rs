//! Ends long work early, for a program that must outlive Ctrl-C.
//!
//! The work unwinds from its next checkpoint to [`stoppable`], so no function in between needs an
//! error for it. A thread that watches nothing never unwinds.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

/// When work is to end.
#[derive(Clone, Debug)]
pub enum Stop {
    /// Once another thread has set this flag.
    OnFlag(Arc<AtomicBool>),
    /// At this moment.
    At(Instant),
}

/// What unwinds from a checkpoint.
struct Stopped;

thread_local! {
    /// Kept apart, since it is quicker to read than a value with a destructor.
    static IS_WATCHING: Cell<bool> = const { Cell::new(false) };
    static WATCHED: RefCell<Option<Stop>> = const { RefCell::new(None) };
}

impl Stop {
    /// Makes the checkpoints of this thread obey `stop`. Each thread of a pool must do so.
    pub fn watch(stop: Option<Self>) {
        IS_WATCHING.set(stop.is_some());
        WATCHED.set(stop);
    }

    fn is_due(&self) -> bool {
        match self {
            Self::OnFlag(flag) => flag.load(Ordering::Relaxed),
            Self::At(deadline) => Instant::now() >= *deadline,
        }
    }
}

/// A place where long work may end. No lock may be held across it.
#[inline]
pub fn checkpoint() {
    if IS_WATCHING.get() {
        end_if_due();
    }
}

#[cold]
fn end_if_due() {
    if WATCHED.with_borrow(|stop| stop.as_ref().is_some_and(Stop::is_due)) {
        resume_unwind(Box::new(Stopped));
    }
}

/// The result of `work`, or `None` if it ended at a checkpoint. A panic is the error.
pub fn stoppable<T>(work: impl FnOnce() -> T) -> std::thread::Result<Option<T>> {
    match catch_unwind(AssertUnwindSafe(work)) {
        Err(cause) if cause.is::<Stopped>() => Ok(None),
        outcome => outcome.map(Some),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Replicates;

    #[test]
    fn parallel_work_ends_once_the_flag_is_set() {
        let flag = Arc::new(AtomicBool::new(false));
        let stop = Stop::OnFlag(flag.clone());
        let pool = rayon::ThreadPoolBuilder::new().start_handler(move |_| Stop::watch(Some(stop.clone())));
        let pool = pool.num_threads(2).build().unwrap();
        let run = |sets| {
            let replicate = |_: &mut _| flag.store(sets, Ordering::Relaxed);
            pool.install(|| stoppable(|| Replicates::new(1000).run(replicate).unwrap().len()).unwrap())
        };
        assert_eq!((run(false), run(true)), (Some(1000), None));
    }

    #[test]
    fn only_a_watching_thread_stops_and_a_panic_is_no_stop() {
        Stop::watch(Some(Stop::At(Instant::now())));
        assert_eq!(stoppable(checkpoint).unwrap(), None);
        assert!(stoppable(|| panic!("a fault")).is_err());
        Stop::watch(None);
        assert_eq!(stoppable(checkpoint).unwrap(), Some(()));
    }
}
