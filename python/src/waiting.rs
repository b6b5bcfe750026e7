//! Waiting for work on another thread, with the interpreter free and Ctrl-C heeded.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use graphlets::{ErrorKind, Monitor};
use pyo3::exceptions::{PyKeyError, PyMemoryError, PyOverflowError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;

use crate::messages::translated;

/// How often the waiting thread looks for signals and shows the progress.
const TICK: Duration = Duration::from_millis(50);

pub fn exception(error: graphlets::Error) -> PyErr {
    exception_about("", error)
}

/// The same with a `title` before its message.
pub fn exception_about(title: &str, error: graphlets::Error) -> PyErr {
    exception_of(error.kind(), title.to_owned() + &translated(&error.to_string(), None))
}

pub fn exception_of(kind: ErrorKind, message: String) -> PyErr {
    match kind {
        ErrorKind::Usage | ErrorKind::Input => PyValueError::new_err(message),
        ErrorKind::UnknownLabel => PyKeyError::new_err(message),
        ErrorKind::Overflow => PyOverflowError::new_err(message),
        ErrorKind::Memory => PyMemoryError::new_err(message),
        _ => PyRuntimeError::new_err(message),
    }
}

/// What `work` returns, or its panic as an exception.
pub fn guarded<T>(work: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(PyRuntimeError::new_err("graphlets has failed; please report this")))
}

/// The line between a run and the Python thread that waits for it. Dropping it cancels the run.
pub struct Watch {
    pub monitor: Monitor,
    notes: Arc<Mutex<Vec<String>>>,
    /// Is told the part that is done, the graphlets so far, and the new notes.
    listener: Option<Py<PyAny>>,
    told: Mutex<Instant>,
}

impl Watch {
    pub fn new(listener: Option<Py<PyAny>>) -> Self {
        let notes = Arc::<Mutex<Vec<String>>>::default();
        let kept = Arc::clone(&notes);
        let monitor = Monitor::with_notes(move |note| {
            kept.lock().unwrap_or_else(PoisonError::into_inner).push(translated(note, None))
        });
        Self { monitor, notes, listener, told: Instant::now().into() }
    }

    /// Does `work` on a thread of its own. If Python raises meanwhile, the thread is left to end by itself.
    pub fn run<T: Send + 'static>(
        &self,
        py: Python,
        done: &dyn Fn() -> Option<f64>,
        work: impl FnOnce() -> PyResult<T> + Send + 'static,
    ) -> PyResult<T> {
        let (sender, receiver) = mpsc::channel();
        std::thread::Builder::new().spawn(move || drop(sender.send(guarded(work))))?;
        let outcome = self.receive(py, done, &Mutex::new(receiver)).inspect_err(|_| self.monitor.cancel())?;
        outcome.unwrap_or_else(|| Err(PyRuntimeError::new_err("the run ended without an answer")))
    }

    /// The next message, unless there are no more. `done` may know better than the monitor how much is done.
    pub fn receive<T: Send>(
        &self,
        py: Python,
        done: &dyn Fn() -> Option<f64>,
        receiver: &Mutex<Receiver<T>>,
    ) -> PyResult<Option<T>> {
        loop {
            let outcome =
                py.detach(|| receiver.lock().unwrap_or_else(PoisonError::into_inner).recv_timeout(TICK));
            py.check_signals()?;
            self.tell(py, done)?;
            if !matches!(outcome, Err(RecvTimeoutError::Timeout)) {
                return Ok(outcome.ok());
            }
        }
    }

    fn tell(&self, py: Python, done: &dyn Fn() -> Option<f64>) -> PyResult<()> {
        let notes = std::mem::take(&mut *self.notes.lock().unwrap_or_else(PoisonError::into_inner));
        let told = || self.told.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(listener) =
            self.listener.as_ref().filter(|_| !notes.is_empty() || told().elapsed() >= TICK)
        {
            *told() = Instant::now();
            let progress = self.monitor.progress();
            listener.call1(py, (done().unwrap_or(progress.fraction()), progress.graphlets(), notes))?;
        }
        Ok(())
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.monitor.cancel();
    }
}

/// Does `work`, which has no progress and cannot be cancelled, on another thread.
pub fn patiently<T: Send + 'static>(
    py: Python,
    work: impl FnOnce() -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    Watch::new(None).run(py, &|| None, work)
}
