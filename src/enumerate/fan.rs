//! A *fan*: a batch of graphlets that share all but their last two items, and a builder for it.
//!
//! A *graphlet* is a connected subgraph, given as its k *items* (vertex ids or edge ids). The k - 2 shared items travel
//! beside the fan. Each *row* of the fan has a *first* item and some *last* items, and stands for one graphlet per last
//! item. The rows are stored back to back, as in a CSR matrix:
//!
//! ```text
//! firsts    [3,       4, 8   ]
//! row_ends  [2,       3, 5   ]     the graphlets end in   3 7,  3 5,  4 9,  8 6,  8 2
//! lasts     [7, 5,    9, 6, 2]
//! ```
//!
//! The searches fill a [`FanBuilder`] when two items remain to be chosen, and pass its fans to `Sink::accept_fan`. On a
//! sparse graph a row has only a handful of graphlets. Passing several rows at once saves the sink its set-up for each,
//! and lets it load all their vertex labels from memory together.

use super::query::Item;

/// The most rows in a fan. Sinks size their arrays and bit fields by this.
pub const MAX_FIRSTS: usize = 16;

/// A fan is full once it has at least this many last items. Rows are never split, so it may have many more.
const FULL_LAST_COUNT: usize = 256;

/// Up to [`MAX_FIRSTS`] rows, none of them empty.
#[derive(Clone, Copy)]
pub struct Fan<'a> {
    /// The first item of each row.
    pub firsts: &'a [Item],
    /// For each row, the index in `lasts` just past its last items. A row starts where the previous one ends.
    pub row_ends: &'a [u32],
    /// The last items of all rows.
    pub lasts: &'a [Item],
}

impl<'a> Fan<'a> {
    /// Returns each row as its first item and its last items.
    pub fn rows(self) -> impl Iterator<Item = (Item, &'a [Item])> {
        let lasts_by_row = self.row_ends.iter().scan(0, move |next_start, &end| {
            let start = *next_start;
            *next_start = end as usize;
            Some(&self.lasts[start..end as usize])
        });
        self.firsts.iter().copied().zip(lasts_by_row)
    }
}

/// Collects rows into a [`Fan`]. To add a row, write its last items to [`Self::row_buffer`], then call
/// [`Self::commit_row`].
pub struct FanBuilder {
    firsts: [Item; MAX_FIRSTS],
    row_ends: [u32; MAX_FIRSTS],
    /// The number of slots in use in `firsts` and `row_ends`.
    row_count: usize,
    /// A buffer that only grows. Everything from `last_count` on is scratch space.
    lasts: Vec<Item>,
    last_count: usize,
}

impl FanBuilder {
    pub fn new() -> Self {
        Self {
            firsts: [0; MAX_FIRSTS],
            row_ends: [0; MAX_FIRSTS],
            row_count: 0,
            lasts: Vec::new(),
            last_count: 0,
        }
    }

    /// Returns a buffer of at least `capacity` slots, with arbitrary contents, for the last items of the next row.
    #[inline(always)]
    pub fn row_buffer(&mut self, capacity: usize) -> &mut [Item] {
        if self.lasts.len() < self.last_count + capacity {
            self.lasts.resize(self.last_count + capacity, 0);
        }
        &mut self.lasts[self.last_count..]
    }

    /// Adds the row of `first`, whose last items are the first `row_len` slots of the row buffer. An empty row is
    /// dropped. Returns whether the fan is full, in which case [`Self::take`] must come before the next row.
    #[inline(always)]
    pub fn commit_row(&mut self, first: Item, row_len: usize) -> bool {
        debug_assert!(self.row_count < MAX_FIRSTS);
        self.last_count += row_len;
        // The remainder changes nothing, but removes the bounds checks.
        let row = self.row_count % MAX_FIRSTS;
        self.firsts[row] = first;
        self.row_ends[row] = self.last_count as u32;
        // An empty row is written but not counted, which avoids a branch. The next row overwrites it.
        self.row_count += usize::from(row_len > 0);
        self.row_count == MAX_FIRSTS || self.last_count >= FULL_LAST_COUNT
    }

    /// Returns the fan built so far, which may have no rows, and resets the builder.
    #[inline(always)]
    pub fn take(&mut self) -> Fan<'_> {
        let row_count = std::mem::take(&mut self.row_count);
        let last_count = std::mem::take(&mut self.last_count);
        Fan {
            firsts: &self.firsts[..row_count],
            row_ends: &self.row_ends[..row_count],
            lasts: &self.lasts[..last_count],
        }
    }
}
