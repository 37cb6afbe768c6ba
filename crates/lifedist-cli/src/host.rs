//! What a command needs from the program that runs it.

use std::path::Path;
use std::sync::Arc;

use lifedist_input::Frame;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remark {
    Note,
    Warning,
}

/// Called with the number of steps before each long job, as by `Options::with_progress`.
pub type Progress = Arc<dyn Fn(u64) -> Box<dyn Fn(u64) + Send + Sync> + Send + Sync>;

/// Something in memory that stands in for a file.
#[derive(Clone)]
pub enum Held {
    Frame(Arc<Frame>),
    Bytes(Arc<[u8]>),
}

pub trait Host: Sync {
    /// Passes on a remark that no product holds, since it comes before any or there will be none.
    fn tell(&self, remark: Remark, message: &str);

    fn progress(&self) -> Option<Progress>;

    /// What to read in place of the file of this name.
    fn held(&self, name: &Path) -> Option<&Held>;

    /// How the user asked for the work, which a report shows.
    fn call(&self) -> String;

    /// Whether the command may handle signals. An interpreter has handlers of its own.
    fn yields_signals(&self) -> bool;
}
