//! Runs long work on a background thread while the calling Python thread waits.
//!
//! Python handles Ctrl-C only when its main thread checks for signals. So the caller does not do the work itself. It
//! waits on a channel with the GIL released, and wakes every [`POLL_INTERVAL`] to check for signals and to pass
//! progress and notes to a Python callback. If either raises, the run is cancelled through the library's [`Monitor`].
//! The background thread never calls into Python, and is never joined.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use graphlets::Monitor;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::exceptions::catch_panic;
use crate::messages::render;

/// How often the waiting thread checks for signals and reports progress.
const POLL_INTERVAL: Duration = Duration::from_millis(50);

/// A note from a run, such as why it will be slow: its text, and its [kind](graphlets::Message::kind).
type Note = (String, String);

/// Connects a run to the Python thread that waits for it. Dropping the watcher cancels the run.
pub struct RunWatcher {
    /// Give this to the work, or the work can neither report progress nor be cancelled.
    pub monitor: Monitor,
    /// The notes that the listener has not received yet. The run's threads append to them.
    pending_notes: Arc<Mutex<Vec<Note>>>,
    /// A Python callable that takes the fraction done, the number of graphlets so far, and a list of new notes.
    listener: Option<Py<PyAny>>,
    /// When the listener was last called, or else when the watcher was created.
    last_report: Mutex<Instant>,
}

impl RunWatcher {
    pub fn new(listener: Option<Py<PyAny>>) -> Self {
        let pending_notes = Arc::<Mutex<Vec<Note>>>::default();
        let queue = Arc::clone(&pending_notes);
        let monitor =
            Monitor::with_messages(move |note| lock(&queue).push((render(note, None), note.kind())));
        Self { monitor, pending_notes, listener, last_report: Instant::now().into() }
    }

    /// Runs `work` on a new thread and waits for its result. `fraction_done` is as for [`Self::receive`].
    ///
    /// If Python raises during the wait, this cancels the monitor and returns at once. The thread then ends by itself.
    pub fn run<T: Send + 'static>(
        &self,
        py: Python,
        fraction_done: &dyn Fn() -> Option<f64>,
        work: impl FnOnce() -> PyResult<T> + Send + 'static,
    ) -> PyResult<T> {
        self.run_beside(py, fraction_done, work, || Ok(()))
    }

    /// Like [`Self::run`], but first calls `serve` on this thread while `work` runs.
    pub fn run_beside<T: Send + 'static>(
        &self,
        py: Python,
        fraction_done: &dyn Fn() -> Option<f64>,
        work: impl FnOnce() -> PyResult<T> + Send + 'static,
        serve: impl FnOnce() -> PyResult<()>,
    ) -> PyResult<T> {
        let (sender, receiver) = mpsc::channel();
        // Sending fails if the caller has stopped waiting, and then nobody needs the result.
        std::thread::Builder::new().spawn(move || drop(sender.send(catch_panic(work))))?;
        match serve().and_then(|()| self.receive(py, fraction_done, &Mutex::new(receiver))) {
            Ok(Some(result)) => result,
            Ok(None) => Err(PyRuntimeError::new_err("the run ended without an answer")),
            Err(interruption) => {
                self.monitor.cancel();
                Err(interruption)
            }
        }
    }

    /// Waits for the next item of `receiver`. Returns `None` if all senders are gone, and an error if a signal handler
    /// or the listener raises.
    ///
    /// Where `fraction_done` returns a number, it replaces the monitor's estimate of the progress. `receiver` is in a
    /// mutex because a reference that is used without the GIL must be `Send`.
    pub fn receive<T: Send>(
        &self,
        py: Python,
        fraction_done: &dyn Fn() -> Option<f64>,
        receiver: &Mutex<Receiver<T>>,
    ) -> PyResult<Option<T>> {
        loop {
            let received = py.detach(|| lock(receiver).recv_timeout(POLL_INTERVAL));
            py.check_signals()?;
            self.report_progress(py, fraction_done)?;
            match received {
                Ok(item) => return Ok(Some(item)),
                Err(RecvTimeoutError::Disconnected) => return Ok(None),
                Err(RecvTimeoutError::Timeout) => {}
            }
        }
    }

    /// Calls the listener if there are new notes, or if [`POLL_INTERVAL`] has passed since the last call.
    fn report_progress(&self, py: Python, fraction_done: &dyn Fn() -> Option<f64>) -> PyResult<()> {
        let notes = std::mem::take(&mut *lock(&self.pending_notes));
        let Some(listener) = &self.listener else { return Ok(()) };
        if notes.is_empty() && lock(&self.last_report).elapsed() < POLL_INTERVAL {
            return Ok(());
        }
        *lock(&self.last_report) = Instant::now();
        let progress = self.monitor.progress();
        listener.call1(py, (fraction_done().unwrap_or(progress.fraction()), progress.graphlets(), notes))?;
        Ok(())
    }
}

impl Drop for RunWatcher {
    fn drop(&mut self) {
        self.monitor.cancel();
    }
}

/// Runs `work` that takes no monitor, such as reading a file. Ctrl-C ends the wait, but the work runs on to its end.
pub fn run_uncancellable<T: Send + 'static>(
    py: Python,
    work: impl FnOnce() -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    RunWatcher::new(None).run(py, &|| None, work)
}

/// Runs `work` with a monitor that Ctrl-C cancels. Its progress and notes are dropped.
pub fn run_cancellable<T: Send + 'static>(
    py: Python,
    work: impl FnOnce(&Monitor) -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    let watcher = RunWatcher::new(None);
    let monitor = watcher.monitor.clone();
    watcher.run(py, &|| None, move || work(&monitor))
}

/// Locks `mutex` even if a panic has poisoned it. The panic itself reaches Python through [`catch_panic`].
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
