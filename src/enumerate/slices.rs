//! Divides the last two levels of a listing search among threads or *shards* (the separate processes of a divided job).
//!
//! The scheduler divides work only by handing out the children of a search node. A node with two *items* (vertices or
//! edges) left to choose normally has no children: it lists its subgraphs in one loop over its *frontier*, the items
//! that could be chosen next. But next to a hub, that one loop can be the whole listing. So a node with a long frontier
//! cuts it into *slices*, which are ranges of positions, and offers one child for each. Such a child chooses nothing.
//! It sees the same frontier as its parent, and runs the loop over its slice only.
//!
//! ```text
//! frontier:  [ rest | ... | slice 2 | slice 1 | slice 0 ]
//! ```
//!
//! Slices are numbered from the back because the scheduler expects the largest children first. Except for trees, a pair
//! of frontier items is listed at the later of its two positions in a sorted copy of the frontier, so late positions
//! have the most pairs.
//!
//! `Emitter::next_slice_action` steps a node through its slices.

use std::ops::Range;

use super::pairs::MAX_SECONDS;

/// A frontier of up to this many items is not worth dividing.
pub const MAX_UNDIVIDED_FRONTIER: usize = 256;

/// A frontier is cut into about this many slices, or into more if a slice would be wider than [`MAX_SECONDS`], the
/// width of one batch of pairs.
const TARGET_SLICE_COUNT: usize = 32;

/// A search node's part in the slicing. Only used once the node has two items left to choose.
#[derive(Clone, Copy)]
pub enum SliceState {
    /// The node is responsible for its whole frontier, and has offered this many slices as children so far.
    Whole { offered: u32 },
    /// The node is a child that lists the slice with this index.
    Slice { index: u32 },
}

impl SliceState {
    /// The state of a new node that is not a slice.
    pub const INITIAL: Self = Self::Whole { offered: 0 };

    /// Returns the state of the child that this node offered last. The node must have offered a slice.
    pub fn last_offered_child(self) -> Self {
        debug_assert!(matches!(self, Self::Whole { offered: 1.. }));
        // Matching both variants, and wrapping, keeps a branch and a panic out of the search's inner loop.
        let (Self::Whole { offered } | Self::Slice { index: offered }) = self;
        Self::Slice { index: offered.wrapping_sub(1) }
    }
}

/// The next thing to do for a node with two items left to choose.
pub enum SliceAction {
    /// List the subgraphs that belong to these positions of the frontier. The node is then finished.
    List(Range<usize>),
    /// Offer the next slice as a child.
    OfferSlice,
    /// All slices have been offered, so the node is finished.
    Done,
}

/// Returns the positions of slice number `index` in a frontier of `frontier_len` items, which must be more than
/// [`MAX_UNDIVIDED_FRONTIER`]. The range is empty if `index` is past the last slice.
pub fn slice_positions(index: u32, frontier_len: usize) -> Range<usize> {
    debug_assert!(frontier_len > MAX_UNDIVIDED_FRONTIER);
    let width = (frontier_len / TARGET_SLICE_COUNT).min(MAX_SECONDS);
    let end = frontier_len.saturating_sub(index as usize * width);
    end.saturating_sub(width)..end
}
