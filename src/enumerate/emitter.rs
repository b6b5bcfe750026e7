//! The output side of a listing search, which the vertex search and the edge search have in common.
//!
//! A *graphlet* is a connected subgraph, given as its k *items* (vertex ids or edge ids). The search pushes the items
//! that it chooses onto [`Emitter::chosen`]. When one or two are missing, it passes the possible completions to the
//! [`Emitter`], which counts the graphlets and sends them to the sink in one of three forms:
//!
//! | items chosen | method | completions |
//! | --- | --- | --- |
//! | k - 1 | [`Emitter::emit_batch`] | each item of a list |
//! | k - 2 | [`Emitter::emit_pairs_if_long`] | any two items of the *frontier*, the items that could be chosen next |
//! | k - 2 | [`Emitter::emit_row`] | a *row*: one first item, followed by each item of a list |
//!
//! Rows are buffered, and several leave together as a *fan*. A method returns `Break` if the sink asks to stop the
//! listing.
//!
//! With k - 2 items chosen, a very long frontier may be cut into *slices*, ranges of positions that different threads
//! can list (see `slices.rs`). The emitter steps through those too, since it caches the sorted frontier across them.

use std::ops::ControlFlow::{self, Continue};
use std::ops::Range;

use super::fan::FanBuilder;
use super::pairs::Pairs;
use super::query::Item;
use super::sink::SinkAndMeter;
use super::slices::{MAX_UNDIVIDED_FRONTIER, SliceAction, SliceState, slice_positions};

/// The shortest frontier that is worth sorting in order to emit it as [`Pairs`]. Unit tests use a lower threshold,
/// which graphs small enough for brute force can reach.
pub const MIN_PAIRED_FRONTIER: usize = if cfg!(test) { 16 } else { 24 };

/// Holds one thread's partial graphlet, and sends its completions to a sink.
pub struct Emitter<S> {
    /// Receives the graphlets. The search also counts its *steps*, or units of work, on it.
    pub sink: S,
    /// The items chosen so far, in the order of choosing.
    pub chosen: Vec<Item>,
    /// The number of items in a complete graphlet.
    pub k: usize,
    /// The number of graphlets sent to the sink so far.
    pub emitted_count: u64,
    /// The rows that have not been sent yet.
    pub fan: FanBuilder,
    /// Whether other threads or shards (separate processes) take part in the listing. If not, nothing is sliced.
    is_divided: bool,
    /// A sorted copy of the frontier, for [`Pairs`].
    sorted_frontier: Vec<Item>,
    /// Whether `sorted_frontier` was made for a slice of the node that is being sliced, so that its other slices can
    /// reuse it.
    is_sort_reusable: bool,
}

impl<S: SinkAndMeter> Emitter<S> {
    /// Returns an emitter with no item chosen. `is_divided` is whether other threads or shards take part.
    pub fn new(sink: S, k: usize, is_divided: bool) -> Self {
        Self {
            sink,
            chosen: Vec::new(),
            k,
            emitted_count: 0,
            fan: FanBuilder::new(),
            is_divided,
            sorted_frontier: Vec::new(),
            is_sort_reusable: false,
        }
    }

    /// Returns the number of items that remain to be chosen.
    #[inline(always)]
    pub fn remaining(&self) -> usize {
        self.k - self.chosen.len()
    }

    /// Returns what a search node with two items remaining does next, and advances the node's `state`.
    ///
    /// A node lists its whole frontier, or the slice that it stands for, or else offers one slice as a child for each
    /// call until it is `Done`. The frontier must be the same for all calls on a node and on its slices.
    #[inline(always)]
    pub fn next_slice_action(&mut self, state: &mut SliceState, frontier_len: usize) -> SliceAction {
        if frontier_len <= MAX_UNDIVIDED_FRONTIER || !self.is_divided {
            return SliceAction::List(0..frontier_len);
        }
        match state {
            SliceState::Slice { index } => SliceAction::List(slice_positions(*index, frontier_len)),
            SliceState::Whole { offered } if slice_positions(*offered, frontier_len).is_empty() => {
                SliceAction::Done
            }
            SliceState::Whole { offered } => {
                // At a node's first slice, any cached sort is of another node's frontier.
                self.is_sort_reusable &= *offered > 0;
                *offered += 1;
                SliceAction::OfferSlice
            }
        }
    }

    /// Emits one graphlet for each item of `lasts`, which may be empty. Exactly k - 1 items must be chosen.
    #[inline(always)]
    pub fn emit_batch(&mut self, lasts: &[Item]) -> ControlFlow<()> {
        debug_assert_eq!(self.remaining(), 1);
        if lasts.is_empty() {
            return Continue(());
        }
        self.emitted_count += lasts.len() as u64;
        self.sink.accept(&self.chosen, lasts)
    }

    /// If `frontier` has at least [`MIN_PAIRED_FRONTIER`] items, emits a graphlet for each pair of them and returns
    /// `true`. Otherwise returns `false`, and the caller must emit the pairs. Exactly k - 2 items must be chosen.
    ///
    /// Only the pairs whose larger item has one of these `positions` in the *sorted* frontier are emitted. So the
    /// slices of a frontier emit each pair once between them.
    #[inline(always)]
    pub fn emit_pairs_if_long(
        &mut self,
        frontier: &[Item],
        positions: Range<usize>,
    ) -> ControlFlow<(), bool> {
        debug_assert_eq!(self.remaining(), 2);
        if frontier.len() < MIN_PAIRED_FRONTIER {
            return Continue(false);
        }
        let is_slice = positions.len() < frontier.len();
        let is_already_sorted = self.is_sort_reusable && is_slice;
        self.is_sort_reusable = is_slice;
        if !is_already_sorted {
            self.sink.add_steps(frontier.len());
            self.sorted_frontier.clear();
            self.sorted_frontier.extend_from_slice(frontier);
            self.sorted_frontier.sort_unstable();
        }
        for pairs in Pairs::batches(&self.sorted_frontier, positions) {
            self.emitted_count += pairs.count();
            self.sink.accept_pairs(&mut self.chosen, pairs)?;
        }
        Continue(true)
    }

    /// Emits the graphlets that consist of the k - 2 chosen items, `first`, and one of the `row_len` items that the
    /// caller has written to the row buffer of `self.fan`.
    ///
    /// The row may stay buffered, so call [`Self::flush_rows`] before `chosen` changes.
    #[inline(always)]
    pub fn emit_row(&mut self, first: Item, row_len: usize) -> ControlFlow<()> {
        let is_full = self.fan.commit_row(first, row_len);
        if is_full { self.flush_rows() } else { Continue(()) }
    }

    /// Sends the buffered rows, if any, to the sink.
    #[inline]
    pub fn flush_rows(&mut self) -> ControlFlow<()> {
        let fan = self.fan.take();
        self.emitted_count += fan.lasts.len() as u64;
        if fan.lasts.is_empty() { Continue(()) } else { self.sink.accept_fan(&mut self.chosen, fan) }
    }
}
