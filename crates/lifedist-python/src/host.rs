//! Python as the place where a command runs.

use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use lifedist_cli::{Held, Host, Progress, Remark};

/// The remarks that a command made on its way.
#[derive(Clone, Default)]
pub struct Told {
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

/// How far the present job of a command has come.
#[derive(Default)]
pub struct Steps {
    done: AtomicU64,
    total: AtomicU64,
}

impl Steps {
    pub fn done_and_total(&self) -> (u64, u64) {
        let total = self.total.load(Ordering::Relaxed);
        (self.done.load(Ordering::Relaxed).min(total), total)
    }
}

#[derive(Default)]
pub struct Interpreter {
    /// What stands in for files, by name.
    pub held: Vec<(String, Held)>,
    pub call: String,
    pub steps: Option<Arc<Steps>>,
    pub told: Mutex<Told>,
}

impl Interpreter {
    pub fn take_told(&self) -> Told {
        std::mem::take(&mut self.told.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl Host for Interpreter {
    fn tell(&self, remark: Remark, message: &str) {
        let mut told = self.told.lock().unwrap_or_else(PoisonError::into_inner);
        if remark == Remark::Note { &mut told.notes } else { &mut told.warnings }.push(message.into());
    }

    fn progress(&self) -> Option<Progress> {
        let steps = self.steps.clone()?;
        Some(Arc::new(move |more| {
            // Jobs may overlap, as those of groups do, so they share one count.
            steps.total.fetch_add(more, Ordering::Relaxed);
            let steps = steps.clone();
            Box::new(move |done| _ = steps.done.fetch_add(done, Ordering::Relaxed))
        }))
    }

    fn held(&self, name: &Path) -> Option<&Held> {
        self.held.iter().find(|(own, _)| name.as_os_str() == own.as_str()).map(|(_, held)| held)
    }

    fn call(&self) -> String {
        self.call.clone()
    }

    fn yields_signals(&self) -> bool {
        false
    }
}
