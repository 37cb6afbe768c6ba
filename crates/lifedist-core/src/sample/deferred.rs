//! Very many times, which are sorted only when something asks for their order. A likelihood does not.

use std::sync::{OnceLock, mpsc};

use super::columns::{Times, Unsorted};
use super::outline::outline;

/// Up to this many rows a sort costs little, and their order leaves no trace at all.
pub(super) const MOST_SORTED_AT_ONCE: usize = 100_000;

#[derive(Debug)]
pub(super) struct Deferred {
    /// It is kept after a sort too, so that no sum depends on whether another thread has asked for one.
    pub arrived: Unsorted,
    /// No time lies outside it.
    pub range: (f64, f64),
    pub outline: Times,
    sorted: OnceLock<Times>,
}

impl Deferred {
    /// Gives the times back if they are better sorted at once.
    pub fn new(arrived: Unsorted, range: (f64, f64)) -> Result<Self, Unsorted> {
        let Some(points) = outline(&arrived.times, &arrived.counts, arrived.total(), range) else {
            return Err(arrived);
        };
        let (times, counts) = points.into_iter().unzip();
        Ok(Self { arrived, range, outline: Unsorted { times, counts }.sorted(), sorted: OnceLock::new() })
    }

    pub fn sorted(&self) -> &Times {
        self.sorted.get_or_init(|| self.sorted_in_own_pool().unwrap_or_else(|| self.arrived.clone().sorted()))
    }

    /// The threads of the caller's pool may all be waiting for this very sort. And a thread that
    /// waited there could pick up a task that needs the sort too, and so wait for itself.
    fn sorted_in_own_pool(&self) -> Option<Times> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(rayon::current_num_threads()).build().ok()?;
        let (copy, (sender, receiver)) = (self.arrived.clone(), mpsc::channel());
        pool.spawn(move || drop(sender.send(copy.sorted())));
        receiver.recv().ok()
    }
}
