//! The *frontier* of a listing search: the *items* (vertices or edges) that touch the chosen ones and are neither
//! chosen nor excluded, so that any of them could be chosen next.
//!
//! The frontier is a queue with undo, and one array serves the whole stack of search nodes:
//!
//! ```text
//! items:  [ chosen or excluded | the frontier | unused ]
//!                                ^ start        ^ end
//! ```
//!
//! The search always decides on the front item, which moves `start`. Choosing an item appends the items that it makes
//! adjacent, which moves `end`. Popped items stay in the array, so backtracking only has to restore the two indices.
//! To decide on another item, the search swaps it to the front; swaps are logged and undone too. A rollback therefore
//! restores the exact order, which threads need in order to agree on the children of a node.
//!
//! A *position* in the methods below counts from the front of the frontier, not from the start of the array.

use super::query::Item;
use crate::run::Meter;

/// The least number of items that [`Frontier::copy_from_position`] copies, even if that runs past the frontier's end.
pub const FIXED_COPY_LEN: usize = 24;

/// A state of a [`Frontier`] to roll back to.
#[derive(Clone, Copy, Debug)]
pub struct FrontierCheckpoint {
    start: usize,
    end: usize,
    swap_count: usize,
}

/// A queue of items with undo. An item must not be pushed again until its first push has been rolled back.
pub struct Frontier {
    /// Has a slot for every item of the graph and [`FIXED_COPY_LEN`] more, so it never grows, and it is safe to read or
    /// write a little past `end`.
    items: Vec<Item>,
    start: usize,
    end: usize,
    /// The undo log: the pairs of indices into `items` that were swapped, oldest first.
    swaps: Vec<(usize, usize)>,
}

impl Frontier {
    /// Returns an empty frontier for a graph with `item_count` items.
    pub fn new(item_count: usize) -> Self {
        Self { items: vec![0; item_count + FIXED_COPY_LEN], start: 0, end: 0, swaps: Vec::new() }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.end - self.start
    }

    /// Returns the items on the frontier, front first.
    #[inline(always)]
    pub fn items(&self) -> &[Item] {
        &self.items[self.start..self.end]
    }

    #[inline(always)]
    pub fn push(&mut self, item: Item) {
        self.items[self.end] = item;
        self.end += 1;
    }

    /// Pushes `item` if `condition` holds. Always writes the item and only moves `end` conditionally, because a branch
    /// here would be unpredictable.
    #[inline(always)]
    pub fn push_if(&mut self, item: Item, condition: bool) {
        self.items[self.end] = item;
        self.end += usize::from(condition);
    }

    /// Removes and returns the front item. The frontier must not be empty.
    #[inline(always)]
    pub fn pop_front(&mut self) -> Item {
        debug_assert!(self.start < self.end);
        self.start += 1;
        self.items[self.start - 1]
    }

    /// Copies the items from `position` on to the start of `buffer`, and returns their number. `position` must be at
    /// most the length of the frontier.
    ///
    /// A short copy always moves [`FIXED_COPY_LEN`] items, since a copy of constant length compiles to a few
    /// instructions without a branch. So `buffer` must hold at least that many, as well as all the real items, and gets
    /// garbage after those.
    #[inline(always)]
    pub fn copy_from_position(&self, position: usize, buffer: &mut [Item]) -> usize {
        let source = &self.items[self.start + position..];
        let count = self.len() - position;
        match count {
            ..=FIXED_COPY_LEN => buffer[..FIXED_COPY_LEN].copy_from_slice(&source[..FIXED_COPY_LEN]),
            _ => buffer[..count].copy_from_slice(&source[..count]),
        }
        count
    }

    /// Swaps the items at positions `a` and `b`.
    pub fn swap(&mut self, a: usize, b: usize) {
        debug_assert!(a < self.len() && b < self.len());
        if a != b {
            self.items.swap(self.start + a, self.start + b);
            self.swaps.push((self.start + a, self.start + b));
        }
    }

    /// Finds the first item at position `from` or later that satisfies `predicate`, swaps it with the front item, and
    /// returns the position where it was found. Returns `None`, and changes nothing, if there is no such item. `from`
    /// must be at most the length of the frontier.
    ///
    /// If the caller then pops the item, the returned position is that of the first item not yet examined. Passing it
    /// as the next `from` extracts all matching items in one pass. Each item examined counts as one *step*, or unit of
    /// work, on `meter`.
    pub fn move_match_to_front(
        &mut self,
        from: usize,
        predicate: impl Fn(Item) -> bool,
        meter: &mut impl Meter,
    ) -> Option<usize> {
        for (offset, &item) in self.items()[from..].iter().enumerate() {
            meter.add_step();
            if predicate(item) {
                self.swap(0, from + offset);
                return Some(from + offset);
            }
        }
        None
    }

    #[inline(always)]
    pub fn checkpoint(&self) -> FrontierCheckpoint {
        FrontierCheckpoint { start: self.start, end: self.end, swap_count: self.swaps.len() }
    }

    /// Restores the state at `checkpoint`, and returns the items pushed since then, popped or not. Checkpoints must be
    /// rolled back newest first.
    #[inline(always)]
    pub fn rollback(&mut self, checkpoint: FrontierCheckpoint, meter: &mut impl Meter) -> &[Item] {
        for (a, b) in self.swaps.drain(checkpoint.swap_count..).rev() {
            meter.add_step();
            self.items.swap(a, b);
        }
        self.start = checkpoint.start;
        let old_end = std::mem::replace(&mut self.end, checkpoint.end);
        &self.items[checkpoint.end..old_end]
    }
}
