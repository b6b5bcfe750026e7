//! Stops a listing after a given number of *graphlets* (the subgraphs that it lists), for `--limit`.
//!
//! `api/listing.rs` makes one [`Quota`] for a whole job, and wraps each thread's sink with [`Quota::limit`]. A sink
//! receives graphlets in batches, one graphlet for each item of `lasts`. The wrapper reserves a whole batch with one
//! atomic update, and shortens the batch that uses the quota up. So the limit is exact with any number of threads,
//! though which graphlets pass then depends on timing.

use std::ops::ControlFlow::{self, Break};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::query::Item;
use super::sink::{FromFn, Sink};

/// The number of graphlets that all threads together may still output.
pub struct Quota(AtomicU64);

impl Quota {
    pub fn new(max_graphlets: u64) -> Self {
        Self(max_graphlets.into())
    }

    pub fn is_used_up(&self) -> bool {
        self.0.load(Relaxed) == 0
    }

    /// Returns a sink that forwards graphlets to `sink`, and breaks as soon as the quota is used up.
    pub fn limit(&self, sink: &mut dyn Sink) -> impl Sink {
        FromFn(move |chosen: &[Item], lasts: &[Item]| -> ControlFlow<()> {
            let batch_len = lasts.len() as u64;
            let subtract_batch = |quota: u64| Some(quota.saturating_sub(batch_len));
            // The update always succeeds, and returns the quota as it was before.
            let available = self.0.fetch_update(Relaxed, Relaxed, subtract_batch).unwrap_or_default();
            if available == 0 {
                Break(())
            } else if available > batch_len {
                sink.accept(chosen, lasts)
            } else {
                sink.accept(chosen, &lasts[..available as usize])?;
                Break(())
            }
        })
    }
}
