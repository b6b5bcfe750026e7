//! A census (a count of graphlets for each coloured shape) that several threads add to.
//!
//! The threads of `colored.rs` and `inspection.rs` count in tables of their own, and empty those into a
//! [`SharedCensus`] whenever they grow large. So each shape is stored once in the end, not once for each thread.

use std::sync::{Mutex, PoisonError};

use anyhow::Result;

use crate::count::tables::census::CensusTable;
use crate::shape::{ColoredShape, Selection};

/// A thread adds at most this many counts each time that it holds the lock.
const COUNTS_PER_LOCK: usize = 1 << 12;

/// A census behind a lock.
pub struct SharedCensus<'a> {
    /// The census so far, or the first error in adding to it: an overflow, or a lack of memory.
    census: Mutex<Result<CensusTable>>,
    /// The shapes that the user has asked for, if not all. Counts of other shapes are dropped.
    selection: Option<&'a Selection>,
}

impl<'a> SharedCensus<'a> {
    pub fn new(selection: Option<&'a Selection>) -> Self {
        Self { census: Mutex::new(Ok(CensusTable::default())), selection }
    }

    /// Adds `counts`, in which a shape may repeat. Returns false if this or any earlier call has failed, and the caller
    /// should then stop.
    ///
    /// The iterator is advanced outside the lock, so it may do costly work such as classifying.
    pub fn add(&self, counts: impl Iterator<Item = (ColoredShape, u64)>) -> bool {
        let mut selected =
            counts.filter(|(shape, _)| self.selection.is_none_or(|selection| selection.admits(shape)));
        loop {
            let chunk = Vec::from_iter(selected.by_ref().take(COUNTS_PER_LOCK));
            let outcome = &mut *self.census.lock().unwrap_or_else(PoisonError::into_inner);
            let Ok(census) = outcome else { return false };
            if chunk.is_empty() {
                return true;
            }
            if let Err(error) = chunk.iter().try_for_each(|&(shape, count)| census.add(shape, count.into())) {
                *outcome = Err(error);
                return false;
            }
        }
    }

    /// Returns the census, or the first error.
    pub fn finish(self) -> Result<CensusTable> {
        self.census.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}
