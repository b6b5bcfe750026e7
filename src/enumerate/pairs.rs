//! A batch of graphlets whose last two items are any two from a sorted list.
//!
//! A *graphlet* is a connected subgraph, given as its k *items* (vertex ids or edge ids). When a search has chosen
//! k - 2 items, any two items adjacent to those complete a graphlet (unless it must be a tree). Next to a hub these
//! pairs are most of the listing, so `emitter.rs` passes them to `Sink::accept_pairs` as a list, without spelling them
//! out.
//!
//! The smaller item of a pair is its *first*, and the larger its *second*. A batch has the pairs whose second item lies
//! in some range of the list, and a *row* has those with the same first item. For the list `[2, 3, 5, 7, 8]`, the batch
//! for the range `2..4` has the pairs marked `x`:
//!
//! ```text
//!            second:  3  5  7  8
//! first 2             .  x  x  .
//! first 3                x  x  .
//! first 5                   x  .
//! first 7                      .
//! ```

use std::ops::Range;

use super::query::Item;

/// The most second items in one batch, so that what a sink prepares for them, such as their text, stays in the cache.
pub(super) const MAX_SECONDS: usize = 512;

/// The pairs `(items[i], items[j])` with `i < j` and `j >= seconds_start`. There is at least one.
#[derive(Clone, Copy)]
pub struct Pairs<'a> {
    /// Ascending, and cut off after the batch's last second item.
    items: &'a [Item],
    /// The index of the smallest second item, in `1..items.len()`.
    seconds_start: usize,
}

impl<'a> Pairs<'a> {
    /// Returns batches that together hold each pair of `items` once whose second item has its index in `seconds`.
    /// `items` must be ascending.
    pub(super) fn batches(items: &'a [Item], seconds: Range<usize>) -> impl Iterator<Item = Self> {
        debug_assert!(seconds.end <= items.len());
        let batch_from = move |seconds_start: usize| Self {
            items: &items[..seconds.end.min(seconds_start + MAX_SECONDS)],
            seconds_start,
        };
        // The item at index 0 is the second of no pair.
        (seconds.start.max(1)..seconds.end).step_by(MAX_SECONDS).map(batch_from)
    }

    /// Returns the number of pairs.
    pub fn count(self) -> u64 {
        let choose_two = |n: usize| (n as u64 * (n as u64 - 1)) / 2;
        choose_two(self.items.len()) - choose_two(self.seconds_start)
    }

    /// Returns each row as its first item and its second items, in ascending order. No row is empty, and each row's
    /// second items are a suffix of the previous row's.
    pub fn rows(self) -> impl Iterator<Item = (Item, &'a [Item])> {
        (1..self.items.len()).map(move |after_first| {
            (self.items[after_first - 1], &self.items[after_first.max(self.seconds_start)..])
        })
    }
}
