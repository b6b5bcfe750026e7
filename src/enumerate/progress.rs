//! How far a run has come, for another thread to show.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// A reading of [`Progress`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Reading {
    /// The graphlets so far, over all searches.
    pub graphlets: u128,
    /// A guess at how much of the present search is done, from 0 to 1.
    pub fraction: f64,
}

/// Updated by the threads of a search every so many nodes.
#[derive(Debug, Default)]
pub struct Progress(Mutex<Reading>);

impl Progress {
    /// The latest figures.
    pub fn read(&self) -> Reading {
        *self.lock()
    }

    pub(super) fn begin_search(&self) {
        self.lock().fraction = 0.0;
    }

    pub(super) fn add(&self, graphlets: u128, fraction: f64) {
        let mut reading = self.lock();
        reading.graphlets = reading.graphlets.saturating_add(graphlets);
        reading.fraction += fraction;
    }

    fn lock(&self) -> MutexGuard<'_, Reading> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
