//! Removes temporary output files when a signal ends the process, in which case no destructor runs. Unix only.
//!
//! `StagedFile` creates its named temporary files through [`remove_on_signal`]. The first call starts a thread that
//! waits for a fatal signal, removes the files, and then lets the signal end the process as it would have.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

use libc::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU, c_int};
use signal_hook::iterator::Signals;

/// The signals to clean up after. Each ends the process by default.
const FATAL_SIGNALS: [c_int; 5] = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU];

/// The files to remove. Entries are never taken out: the names are random, so a file that has been renamed or removed
/// is simply not found.
static TEMPORARY_PATHS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn lock_paths() -> MutexGuard<'static, Vec<PathBuf>> {
    TEMPORARY_PATHS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Calls `create` to make a file at `path`, and if that succeeds, registers the file for removal on a fatal signal.
pub fn remove_on_signal<T>(path: &Path, create: impl FnOnce(&Path) -> io::Result<T>) -> io::Result<T> {
    static START_WATCHER: Once = Once::new();
    // Holding the lock keeps the watcher from cleaning up between the file's creation and its registration.
    let mut paths = lock_paths();
    START_WATCHER.call_once(start_watcher);
    let created = create(path)?;
    paths.push(path.into());
    Ok(created)
}

/// Starts the thread that waits for signals, and returns once its handlers are installed. If either step fails, the
/// signals keep their default actions and nothing is cleaned up.
fn start_watcher() {
    let (ready_sender, ready_receiver) = std::sync::mpsc::channel::<()>();
    // The thread installs the handlers itself. Handlers without a thread to serve them would swallow the signals.
    let _ = std::thread::Builder::new().spawn(move || {
        let signals = Signals::new(FATAL_SIGNALS.into_iter().filter(|&signal| has_default_action(signal)));
        drop(ready_sender);
        if let Ok(signals) = signals {
            clean_up_on_signal(signals);
        }
    });
    // Nothing is sent: `recv` returns when the sender is dropped.
    let _ = ready_receiver.recv();
}

/// Waits for one of `signals`, removes the registered files, and ends the process by that signal.
fn clean_up_on_signal(mut signals: Signals) {
    if let Some(signal) = signals.forever().next() {
        // The lock is held to the end, so that no further file is created.
        let paths = lock_paths();
        for path in paths.iter() {
            let _ = std::fs::remove_file(path);
        }
        let _ = signal_hook::low_level::emulate_default_handler(signal);
    }
}

/// Returns whether `signal` is neither ignored nor handled. An ignored signal, as SIGHUP under `nohup`, must stay so.
#[allow(unsafe_code)]
fn has_default_action(signal: c_int) -> bool {
    // SAFETY: zeros are a valid `sigaction`, and without a new action the call only reads the old one.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_DFL
    }
}
