//! The inner loop of the vertex search (`enum_v.rs`): lists the ways to add the last two vertices, without search
//! nodes.
//!
//! A *graphlet* is a connected induced subgraph on k vertices, and k - 2 are *chosen*. The *frontier* is their
//! neighbours that are neither chosen nor excluded. A vertex is *reached* if it is chosen, on the frontier or excluded.
//! The two missing vertices are
//!
//! - two frontier vertices, or
//! - a frontier vertex and one of its unreached neighbours.
//!
//! So each frontier vertex gets a *row*, the list of last vertices that can follow it: the frontier vertices after it,
//! and its unreached neighbours. Taking only those after it lists each pair once.
//!
//! ```text
//! [chosen] --- a --- x      frontier: a, b, c
//!   |    \          /       row of a: b, c, x
//!   c     b -------         row of b: c, x
//!                           row of c: empty
//! ```
//!
//! If the frontier has at least [`MIN_PAIRED_FRONTIER`] vertices, the emitter sends its pairs to the sink in a more
//! compact form, and the rows have only the unreached neighbours. Nothing here changes the frontier or the graph, so
//! there is nothing to undo.

use std::ops::ControlFlow;
use std::ops::Range;

use super::state::VertexSearch;
use crate::enumerate::emitter::MIN_PAIRED_FRONTIER;
use crate::enumerate::frontier::FIXED_COPY_LEN;
use crate::enumerate::query::Item;
use crate::enumerate::sink::SinkAndMeter;
use crate::graph::{AdjacencyEntry, VertexSet};

/// The most adjacency lists that are loaded into the cache ahead of the loop.
const MAX_PRELOADED_LISTS: usize = 64;

/// The slots of a row buffer beyond one for each neighbour. They cover the frontier vertices in the row, which number
/// fewer than [`MIN_PAIRED_FRONTIER`], and the overrun of the fixed-length copy that writes them.
const ROW_SLACK: usize = 2 * FIXED_COPY_LEN;
const _: () = assert!(MIN_PAIRED_FRONTIER <= ROW_SLACK);

/// From this degree on, most neighbours of a vertex are likely to be unreached, so it pays to test them in runs.
const MIN_HUB_DEGREE: usize = 256;

/// The number of consecutive adjacency entries that are tested at once.
const RUN_LEN: usize = 16;

/// If [`VertexSet::is_clear_from`] returns `true`, the set has none of this many ids, from the given one on. Must be a
/// power of two, and at most 64.
const ID_WINDOW: u32 = 64;

impl<S: SinkAndMeter> VertexSearch<S> {
    /// Lists the graphlets that belong to these `positions` of the frontier. Exactly two vertices must remain to be
    /// chosen. Ranges that partition the frontier partition the graphlets. Breaks if the sink asks to stop.
    #[inline]
    pub(super) fn list_last_two_levels(&mut self, positions: Range<usize>) -> ControlFlow<()> {
        let firsts = &self.frontier.items()[positions.clone()];
        if self.adjacency.exceeds_cache() {
            // Overlaps the cache misses, which the loop below would take one by one.
            self.adjacency.load_lists(firsts.iter().take(MAX_PRELOADED_LISTS).copied());
        }
        let pairs_are_emitted = self.emitter.emit_pairs_if_long(self.frontier.items(), positions.clone())?;
        for (position, &vertex) in positions.zip(firsts) {
            let entries = self.adjacency.entries(vertex);
            self.emitter.sink.add_steps(1 + entries.len());
            let row = self.emitter.fan.row_buffer(entries.len() + ROW_SLACK);
            let later_count =
                if pairs_are_emitted { 0 } else { self.frontier.copy_from_position(position + 1, row) };
            let row_len = match entries.len() {
                ..MIN_HUB_DEGREE => append_unreached(entries, &self.reached, row, later_count),
                _ => append_unreached_in_runs(entries, &self.reached, row, later_count),
            };
            // The emitter takes the first `row_len` slots of the buffer, and may hold the row back until `flush_rows`.
            self.emitter.emit_row(vertex, row_len)?;
        }
        self.emitter.flush_rows()
    }
}

/// Appends the neighbours in `entries` that are not `reached` to `row[..row_len]`, and returns the new length. `row`
/// must have a free slot for every entry.
#[inline(always)]
fn append_unreached(
    entries: &[AdjacencyEntry],
    reached: &VertexSet,
    row: &mut [Item],
    mut row_len: usize,
) -> usize {
    for entry in entries {
        // Branch-free: a reached neighbour is written too, and then overwritten by the next.
        row[row_len] = entry.to;
        row_len += usize::from(!reached.contains(entry.to));
    }
    row_len
}

/// Has the same result as [`append_unreached`], but is faster for a hub whose neighbours have nearby ids.
///
/// If a run of [`RUN_LEN`] neighbours lies within [`ID_WINDOW`] ids from its first, and no id there is reached, the
/// run is copied whole. `entries` need not be sorted.
#[inline(never)]
fn append_unreached_in_runs(
    entries: &[AdjacencyEntry],
    reached: &VertexSet,
    row: &mut [Item],
    mut row_len: usize,
) -> usize {
    let (runs, rest) = entries.as_chunks::<RUN_LEN>();
    for run in runs {
        let neighbors = run.map(|entry| entry.to);
        let first = run[0].to;
        // An id below `first` wraps around to a huge offset. The OR is below a power of two only if all offsets are.
        let all_in_window =
            || neighbors.iter().fold(0, |offsets, id| offsets | id.wrapping_sub(first)) < ID_WINDOW;
        // Testing the last id alone rejects most scattered runs early.
        if run[RUN_LEN - 1].to.wrapping_sub(first) < ID_WINDOW
            && all_in_window()
            && reached.is_clear_from(first)
        {
            row[row_len..][..RUN_LEN].copy_from_slice(&neighbors);
            row_len += RUN_LEN;
        } else {
            row_len = append_unreached(run, reached, row, row_len);
        }
    }
    append_unreached(rest, reached, row, row_len)
}
