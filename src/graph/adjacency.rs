//! Adjacency lists from which edges and vertices can be removed, with undo. Each thread of a listing search has its own
//! copy, removes what a branch excludes, and rolls back when it backtracks.
//!
//! All lists lie end to end in one array, and each keeps its *live* (not removed) entries in front. Removing an entry
//! swaps it with the list's last live entry, shortens the live part, and logs the entry's old index:
//!
//! ```text
//! before     a b c d |
//! remove b   a d c | b        logged: the list's owner, and the index of b
//! undo       a b c d |
//! ```
//!
//! Undoing reverses the swap, so a rollback restores the exact order of the lists. Threads and shards (separate runs
//! that each do a part of a job) rely on this: one that skips a branch sees the same lists afterwards as one that
//! explored it.
//!
//! A *root* is the vertex or edge from which a part of the search starts, and which is removed once that part is done.
//! A shallow search removes nothing else, and takes its roots in descending order. It can use a cheaper *root-only*
//! copy, whose lists stay ascending: the largest remaining vertex or edge is last in every list that has it, so
//! removing it only shortens those lists, without swaps or a log.
//!
//! Directions are ignored. Each `meter` argument counts one step per entry that is removed or restored.

use super::ids::{Edge, Vertex};
use super::simple_graph::Graph;
use crate::diagnostic::RunError;
use crate::memory::{CACHED_BYTES, LOOKAHEAD, prefetch, preload};
use crate::run::{Meter, RunContext};

/// The number of entries that are copied between two checks for cancellation.
const ENTRIES_PER_CHECK: usize = 1 << 20;

/// An adjacency entry: an edge in the list of one of its endpoints, the list's *owner*.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct AdjacencyEntry {
    /// The other endpoint.
    pub to: Vertex,
    /// The edge's index in [`Graph::edges`], or `Edge::MAX` in a root-only copy without edge ids.
    pub edge: Edge,
}

/// The live part of one list, as the range `start..live_end` of the entries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct ListBounds {
    start: u32,
    live_end: u32,
}

/// The record of one removed entry in the undo log.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Removal {
    /// The vertex from whose list the entry was removed.
    owner: Vertex,
    /// The entry's index just before its removal.
    index: u32,
}

/// A state to which an [`Adjacency`] can be rolled back: the length of its undo log.
#[derive(Clone, Copy, Debug)]
pub struct Checkpoint(usize);

/// A mutable copy of a graph's edges. Takes O(n + m) space for n vertices and m edges, including the undo log.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Adjacency {
    /// Indexed by vertex.
    bounds: Vec<ListBounds>,
    /// All lists, end to end.
    entries: Vec<AdjacencyEntry>,
    /// For each edge, the current indices of its two entries: `[in the smaller endpoint's list, in the larger's]`.
    /// Empty in a root-only copy.
    entry_indices: Vec<[u32; 2]>,
    /// The removals that have not been undone, oldest first.
    undo_log: Vec<Removal>,
}

/// Returns the bounds of the lists of `graph` with all entries live.
fn full_bounds(graph: &Graph) -> Vec<ListBounds> {
    graph.csr.starts.windows(2).map(|pair| ListBounds { start: pair[0], live_end: pair[1] }).collect()
}

impl Adjacency {
    /// Copies `graph` so that any edge or vertex can be removed. Fails only if the run is cancelled.
    pub fn new(graph: &Graph, context: RunContext) -> Result<Self, RunError> {
        Self::with_edge_ids::<true>(graph, context)
    }

    /// Makes a root-only copy of `graph`, on which [`Self::remove_edge`] and [`Self::remove_vertex`] must not be
    /// called. This is far quicker than [`Self::new`], especially if `needs_edge_ids` is false.
    pub fn root_only(graph: &Graph, needs_edge_ids: bool, context: RunContext) -> Result<Self, RunError> {
        if needs_edge_ids {
            Self::with_edge_ids::<false>(graph, context)
        } else {
            Self::without_edge_ids(graph, context)
        }
    }

    /// Makes a root-only copy whose entries have no edge ids.
    fn without_edge_ids(graph: &Graph, context: RunContext) -> Result<Self, RunError> {
        let mut entries = Vec::with_capacity(graph.csr.entries.len());
        for chunk in graph.csr.entries.chunks(ENTRIES_PER_CHECK) {
            context.check_cancelled()?;
            entries.extend(chunk.iter().map(|&to| AdjacencyEntry { to, edge: Edge::MAX }));
        }
        Ok(Self { bounds: full_bounds(graph), entries, entry_indices: Vec::new(), undo_log: Vec::new() })
    }

    /// Makes a copy whose entries have edge ids. It is root-only unless it `HAS_INDICES`.
    ///
    /// Edges are numbered in the order of their smaller endpoints and then of their larger ones, and lists ascend. So one
    /// pass writes both arrays from front to back, with one scattered access for each entry.
    fn with_edge_ids<const HAS_INDICES: bool>(graph: &Graph, context: RunContext) -> Result<Self, RunError> {
        let all_neighbors = &graph.csr.entries[..];
        let mut entries = Vec::with_capacity(all_neighbors.len());
        let mut entry_indices = Vec::with_capacity(if HAS_INDICES { graph.edge_count() } else { 0 });
        // For a vertex that the pass has not reached: the index of the entry for its next smaller neighbour. For one that it
        // has reached: the id of the edge to its next larger neighbour.
        let mut cursors = graph.csr.starts.clone();
        let mut next_edge = 0;
        for vertex in graph.vertices() {
            context.check_cancelled()?;
            cursors[vertex as usize] = next_edge;
            let neighbors = graph.neighbors(vertex);
            let (smaller, larger) =
                neighbors.split_at(neighbors.partition_point(|&neighbor| neighbor < vertex));
            let first_index = entries.len();
            let mut advance = |index: usize, neighbor: Vertex| {
                prefetch(
                    &cursors,
                    all_neighbors.get(index + 4 * LOOKAHEAD).map_or(0, |&later| later as usize),
                );
                cursors[neighbor as usize] += 1;
                cursors[neighbor as usize] - 1
            };
            entries.extend(
                smaller
                    .iter()
                    .zip(first_index..)
                    .map(|(&to, index)| AdjacencyEntry { to, edge: advance(index, to) }),
            );
            if HAS_INDICES {
                let indices = larger.iter().zip(entries.len()..);
                entry_indices.extend(indices.map(|(&to, index)| [index as u32, advance(index, to)]));
            }
            entries.extend(larger.iter().zip(next_edge..).map(|(&to, edge)| AdjacencyEntry { to, edge }));
            next_edge += larger.len() as Edge;
        }
        Ok(Self { bounds: full_bounds(graph), entries, entry_indices, undo_log: Vec::new() })
    }

    /// Whether this is a root-only copy. Also true of any copy without edges, where the two kinds behave alike.
    #[inline(always)]
    fn is_root_only(&self) -> bool {
        self.entry_indices.is_empty()
    }

    /// Returns the live entries of `vertex`. Their order is arbitrary after removals, except in a root-only copy.
    #[inline(always)]
    pub fn entries(&self, vertex: Vertex) -> &[AdjacencyEntry] {
        let list = self.bounds[vertex as usize];
        &self.entries[list.start as usize..list.live_end as usize]
    }

    /// Whether the lists are too large for the processor's cache, so that prefetching pays.
    #[inline(always)]
    pub fn exceeds_cache(&self) -> bool {
        size_of_val(&self.entries[..]) > CACHED_BYTES
    }

    /// Prefetches the bounds of the list of `vertex`. Call this some time before [`Self::prefetch_list`], which reads
    /// them.
    #[inline(always)]
    pub fn prefetch_bounds(&self, vertex: Vertex) {
        prefetch(&self.bounds, vertex as usize);
    }

    /// Prefetches the first and the last live entry of `vertex`, which covers all of a short list.
    #[inline(always)]
    pub fn prefetch_list(&self, vertex: Vertex) {
        let list = self.bounds[vertex as usize];
        prefetch(&self.entries, list.start as usize);
        prefetch(&self.entries, (list.live_end as usize).wrapping_sub(1));
    }

    /// Brings the first and the last live entry of each of the `vertices` into the cache, by reading them in one tight
    /// loop so that the cache misses overlap. The processor would drop some of so long a burst of prefetch hints.
    #[inline(always)]
    pub fn load_lists(&self, vertices: impl Iterator<Item = Vertex>) {
        preload(vertices.map(|vertex| {
            let ListBounds { start, live_end } = self.bounds[vertex as usize];
            let read = |index: u32| self.entries.get(index as usize).map_or(0, |entry| entry.to);
            read(start) | read(live_end.wrapping_sub(1))
        }));
    }

    /// Removes the live `edge`, whose endpoints are `u < v`, in O(1) time.
    #[inline]
    pub fn remove_edge(&mut self, edge: Edge, [u, v]: [Vertex; 2], meter: &mut impl Meter) {
        debug_assert!(u < v);
        self.remove_entry(u, self.entry_indices[edge as usize][0], meter);
        self.remove_entry(v, self.entry_indices[edge as usize][1], meter);
    }

    /// Removes the live `vertex` from the lists of its neighbours, in O(degree) time. Its own list is left unchanged.
    pub fn remove_vertex(&mut self, vertex: Vertex, meter: &mut impl Meter) {
        let list = self.bounds[vertex as usize];
        for index in list.start..list.live_end {
            let AdjacencyEntry { to: neighbor, edge } = self.entries[index as usize];
            let reverse_index = self.entry_indices[edge as usize][usize::from(neighbor > vertex)];
            self.remove_entry(neighbor, reverse_index, meter);
        }
    }

    /// Removes the root `edge`, whose `endpoints` are in ascending order. In a root-only copy, it must be the live edge
    /// with the largest id.
    #[inline]
    pub fn remove_root_edge(&mut self, edge: Edge, endpoints: [Vertex; 2], meter: &mut impl Meter) {
        if !self.is_root_only() {
            return self.remove_edge(edge, endpoints, meter);
        }
        meter.add_steps(endpoints.len());
        for endpoint in endpoints {
            self.bounds[endpoint as usize].live_end -= 1;
        }
    }

    /// Restores the root edge with these `endpoints`, which must be the latest removal that has not been undone.
    pub fn restore_root_edge(&mut self, endpoints: [Vertex; 2], meter: &mut impl Meter) {
        if !self.is_root_only() {
            return self.rollback(Checkpoint(self.undo_log.len() - endpoints.len()), meter);
        }
        meter.add_steps(endpoints.len());
        for endpoint in endpoints {
            self.bounds[endpoint as usize].live_end += 1;
        }
    }

    /// Removes the root `vertex` from the lists of its neighbours. In a root-only copy, it must be larger than all its
    /// live neighbours.
    #[inline]
    pub fn remove_root_vertex(&mut self, vertex: Vertex, meter: &mut impl Meter) {
        if !self.is_root_only() {
            return self.remove_vertex(vertex, meter);
        }
        self.resize_neighbor_lists(vertex, -1, meter);
    }

    /// Restores the root `vertex`, which must be the latest removal that has not been undone.
    pub fn restore_root_vertex(&mut self, vertex: Vertex, meter: &mut impl Meter) {
        if !self.is_root_only() {
            // The removal logged one entry per neighbour, and left the vertex's own list unchanged.
            return self.rollback(Checkpoint(self.undo_log.len() - self.entries(vertex).len()), meter);
        }
        self.resize_neighbor_lists(vertex, 1, meter);
    }

    /// Adds `change` (1 or -1) to the live length of the list of each live neighbour of `vertex`.
    fn resize_neighbor_lists(&mut self, vertex: Vertex, change: i32, meter: &mut impl Meter) {
        let ListBounds { start, live_end } = self.bounds[vertex as usize];
        for entry in &self.entries[start as usize..live_end as usize] {
            meter.add_step();
            let neighbor_end = &mut self.bounds[entry.to as usize].live_end;
            *neighbor_end = neighbor_end.wrapping_add_signed(change);
        }
    }

    /// Returns the current state, for [`Self::rollback`].
    #[inline]
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.undo_log.len())
    }

    /// Undoes every logged removal since `checkpoint`, latest first, in O(1) time per entry. Checkpoints taken after
    /// `checkpoint` become invalid. The removals in a root-only copy are not logged, and so are not undone.
    #[inline]
    pub fn rollback(&mut self, checkpoint: Checkpoint, meter: &mut impl Meter) {
        for log_index in (checkpoint.0..self.undo_log.len()).rev() {
            meter.add_step();
            let Removal { owner, index } = self.undo_log[log_index];
            // The latest removal from a list lies just past its live part.
            let live_end = self.bounds[owner as usize].live_end;
            self.swap_entries(owner, index, live_end);
            self.bounds[owner as usize].live_end = live_end + 1;
        }
        self.undo_log.truncate(checkpoint.0);
    }

    /// Removes the entry at `index`, which must be in the live part of the list of `owner`, and logs the removal.
    #[inline(always)]
    fn remove_entry(&mut self, owner: Vertex, index: u32, meter: &mut impl Meter) {
        meter.add_step();
        let last_live = self.bounds[owner as usize].live_end - 1;
        self.bounds[owner as usize].live_end = last_live;
        self.swap_entries(owner, index, last_live);
        self.undo_log.push(Removal { owner, index });
    }

    /// Swaps the entries at the indices `a` and `b`, both in the list of `owner`, and updates `entry_indices`.
    #[inline(always)]
    fn swap_entries(&mut self, owner: Vertex, a: u32, b: u32) {
        for (entry, new_index) in [(self.entries[a as usize], b), (self.entries[b as usize], a)] {
            self.entries[new_index as usize] = entry;
            self.entry_indices[entry.edge as usize][usize::from(owner > entry.to)] = new_index;
        }
    }
}
