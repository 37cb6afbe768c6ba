//! The words of a call, read once and run on any data.

use std::ffi::OsString;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use lifedist_cli::Held;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::arrays::Frame;
use crate::failure::Fault;
use crate::host::{Interpreter, Steps};
use crate::law::Law;
use crate::model::{Model, names_of};
use crate::outcome::Outcome;
use crate::work;

/// Starting threads takes far longer than a small fit. Work that is given up after this long has
/// wasted too little to notice.
const ALLOWANCE: Duration = Duration::from_millis(5);
/// More rows than these are seldom done within the allowance.
const FEW_ROWS: usize = 10_000;

/// A frame or some bytes, with the name that stands for it among the words.
type Named<'py> = (String, Bound<'py, PyAny>);

#[pyclass(frozen, module = "lifedist._native")]
pub struct Request(Arc<lifedist_cli::Request>);

#[pymethods]
impl Request {
    #[new]
    fn new(
        py: Python<'_>,
        words: Vec<OsString>,
        models: Vec<Py<Model>>,
        laws: Vec<(String, Py<Law>)>,
    ) -> PyResult<Self> {
        work::here(py, || {
            let mut names = names_of(&models)?;
            names.laws.extend(laws.iter().map(|(word, law)| (word.clone(), law.get().0.clone())));
            Ok(Self(Arc::new(lifedist_cli::Request::parse(&words, names)?)))
        })
    }

    /// The outcome if it comes quickly. Since the work may be done again, it must read no file: that could be a pipe.
    fn attempt(&self, py: Python<'_>, held: Vec<Named<'_>>, call: String) -> PyResult<Option<Outcome>> {
        let host = host(held, call)?;
        if host.held.iter().any(|(_, held)| matches!(held, Held::Frame(frame) if frame.rows() > FEW_ROWS)) {
            return Ok(None);
        }
        work::here_for(py, Some(ALLOWANCE), || Outcome::of(&self.0, &host))
    }

    fn start(&self, held: Vec<Named<'_>>, call: String) -> PyResult<Job> {
        let request = self.0.clone();
        Job::on_pool(request.threads(), host(held, call)?, move |host| Outcome::of(&request, host))
    }
}

fn host(held: Vec<Named<'_>>, call: String) -> PyResult<Interpreter> {
    let hold = |(name, value): Named<'_>| match value.cast::<Frame>() {
        Ok(frame) => Ok((name, Held::Frame(frame.get().0.clone()))),
        Err(_) => Ok((name, Held::Bytes(value.cast::<PyBytes>()?.as_bytes().into()))),
    };
    Ok(Interpreter {
        held: held.into_iter().map(hold).collect::<PyResult<_>>()?,
        call,
        ..Interpreter::default()
    })
}

/// Work that is under way on other threads.
#[pyclass(frozen, module = "lifedist._native")]
pub struct Job {
    result: Mutex<Receiver<Result<Outcome, Fault>>>,
    steps: Arc<Steps>,
    stop: Arc<AtomicBool>,
}

impl Job {
    fn on_pool(
        threads: Option<usize>,
        mut host: Interpreter,
        work: impl FnOnce(&Interpreter) -> Result<Outcome, Fault> + Send + 'static,
    ) -> PyResult<Self> {
        let ((sender, receiver), stop) = (channel(), Arc::<AtomicBool>::default());
        let steps = host.steps.get_or_insert_default().clone();
        work::elsewhere(threads, stop.clone(), move || work(&host), move |result| _ = sender.send(result))?;
        Ok(Self { result: Mutex::new(receiver), steps, stop })
    }
}

#[pymethods]
impl Job {
    /// The outcome, if it comes within this time.
    fn wait(&self, py: Python<'_>, milliseconds: u64) -> PyResult<Option<Outcome>> {
        let receive = || {
            let result = self.result.lock().unwrap_or_else(PoisonError::into_inner);
            result.recv_timeout(Duration::from_millis(milliseconds))
        };
        match py.detach(receive) {
            Ok(result) => Ok(Some(result?)),
            Err(RecvTimeoutError::Timeout) => Ok(None),
            Err(RecvTimeoutError::Disconnected) => Err(Fault::data("the work was stopped").into()),
        }
    }

    /// The steps that are done, and how many there are. Both are 0 for work that does not count them.
    fn progress(&self) -> (u64, u64) {
        self.steps.done_and_total()
    }

    fn stop(&self) {
        self.stop.store(true, Ordering::Relaxed);
    }

    /// Work that panics, for the test that the interpreter outlives it.
    #[cfg(debug_assertions)]
    #[staticmethod]
    fn _panicking() -> PyResult<Self> {
        Self::on_pool(None, Interpreter::default(), |_| panic!("a fault"))
    }
}
