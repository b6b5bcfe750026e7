//! Adjacency lists that lose edges and vertices, and get them back.
//!
//! Each list keeps its live entries in front. Removing one swaps it with the last live entry and
//! logs where it was; undoing swaps it back. A rollback therefore restores the very order of the
//! lists, which is what lets threads and shards skip parts of a search and still agree on the rest.

use super::ids::{Edge, Vertex};
use super::simple::Graph;
use crate::diagnostic::RunError;
use crate::memory::{CACHED_BYTES, LOOKAHEAD, load, prefetch};
use crate::run::{Meter, RunContext};

/// One end's view of an edge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Entry {
    /// The other end.
    pub to: Vertex,
    /// The edge itself.
    pub edge: Edge,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct List {
    start: u32,
    live_end: u32,
}

/// A state to roll back to.
#[derive(Clone, Copy, Debug)]
pub struct Checkpoint(usize);

/// A mutable copy of a graph's edges, in O(n + m) space, the undo log included.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Adjacency {
    lists: Vec<List>,
    entries: Vec<Entry>,
    /// Where each edge stands in the list of its smaller end, and of its larger. There are none
    /// in an [ascending](Adjacency::ascending) copy.
    places: Vec<[u32; 2]>,
    /// The owner and former place of each removed entry.
    log: Vec<(Vertex, u32)>,
}

impl Adjacency {
    /// Copies `graph`, so that any part of it can be removed.
    pub fn new(graph: &Graph, context: RunContext) -> Result<Self, RunError> {
        let mut places = Vec::with_capacity(graph.edge_count());
        let adjacency = Self::with_edge_ids(graph, context, &mut |place| places.push(place))?;
        Ok(Self { places, ..adjacency })
    }

    /// Copies `graph` for a search that removes nothing but its largest vertex or edge, which
    /// stands last in every list. That is far quicker, the more so if no entry needs to name its edge.
    pub fn ascending(graph: &Graph, names_edges: bool, context: RunContext) -> Result<Self, RunError> {
        if names_edges {
            return Self::with_edge_ids(graph, context, &mut |_| {});
        }
        let lists =
            graph.rows.starts.windows(2).map(|span| List { start: span[0], live_end: span[1] }).collect();
        let mut entries = Vec::with_capacity(graph.rows.entries.len());
        for piece in graph.rows.entries.chunks(1 << 20) {
            context.check()?;
            entries.extend(piece.iter().map(|&to| Entry { to, edge: Edge::MAX }));
        }
        Ok(Self { lists, entries, places: Vec::new(), log: Vec::new() })
    }

    /// Tells `placed` where each edge in turn stands.
    fn with_edge_ids(
        graph: &Graph,
        context: RunContext,
        placed: &mut dyn FnMut([u32; 2]),
    ) -> Result<Self, RunError> {
        let (mut adjacency, edges) = (Self::ascending(graph, false, context)?, graph.edges());
        let Self { lists, entries, .. } = &mut adjacency;
        lists.iter_mut().for_each(|list| list.live_end = list.start);
        let is_large = size_of_val(&entries[..]) > CACHED_BYTES;
        for (edge, ends) in edges.iter().enumerate() {
            if is_large && let Some(&[_, far]) = edges.get(edge + 4 * LOOKAHEAD) {
                context.check()?;
                prefetch(lists, far as usize);
                prefetch(entries, lists[edges[edge + 2 * LOOKAHEAD][1] as usize].live_end as usize);
            }
            placed(ends.map(|owner| {
                let end = &mut lists[owner as usize].live_end;
                entries[*end as usize].edge = edge as Edge;
                std::mem::replace(end, *end + 1)
            }));
        }
        Ok(adjacency)
    }

    /// Whether its lists are too many for the cache.
    #[inline(always)]
    pub fn is_large(&self) -> bool {
        size_of_val(&self.entries[..]) > CACHED_BYTES
    }

    /// Asks for where the list of `vertex` is.
    #[inline(always)]
    pub fn locate(&self, vertex: Vertex) {
        prefetch(&self.lists, vertex as usize);
    }

    /// Asks for both ends of that list.
    #[inline(always)]
    pub fn fetch(&self, vertex: Vertex) {
        let list = self.lists[vertex as usize];
        prefetch(&self.entries, list.start as usize);
        prefetch(&self.entries, (list.live_end as usize).wrapping_sub(1));
    }

    /// Waits for both ends of the lists of some `vertices`, all at once.
    #[inline(always)]
    pub fn load(&self, vertices: impl Iterator<Item = Vertex>) {
        load(vertices.map(|vertex| {
            let List { start, live_end } = self.lists[vertex as usize];
            let at = |place: u32| self.entries.get(place as usize).map_or(0, |entry| entry.to);
            at(start) | at(live_end.wrapping_sub(1))
        }));
    }

    /// The edges left at `vertex`.
    #[inline(always)]
    pub fn entries(&self, vertex: Vertex) -> &[Entry] {
        let list = self.lists[vertex as usize];
        &self.entries[list.start as usize..list.live_end as usize]
    }

    /// Removes `edge`, whose ends are `u < v`, in O(1).
    #[inline]
    pub fn remove_edge(&mut self, edge: Edge, [u, v]: [Vertex; 2], meter: &mut impl Meter) {
        self.remove_entry(u, self.places[edge as usize][0], meter);
        self.remove_entry(v, self.places[edge as usize][1], meter);
    }

    /// Takes `vertex` out of its neighbours' lists, in O(degree). Its own list stays as it is.
    pub fn remove_vertex(&mut self, vertex: Vertex, meter: &mut impl Meter) {
        let list = self.lists[vertex as usize];
        for at in list.start..list.live_end {
            let Entry { to, edge } = self.entries[at as usize];
            self.remove_entry(to, self.places[edge as usize][usize::from(to > vertex)], meter);
        }
    }

    /// Removes a root that is an edge. In an ascending copy it must be the largest.
    #[inline]
    pub fn remove_root_edge(&mut self, edge: Edge, ends: [Vertex; 2], meter: &mut impl Meter) {
        if !self.places.is_empty() {
            return self.remove_edge(edge, ends, meter);
        }
        meter.steps(2);
        ends.into_iter().for_each(|end| self.lists[end as usize].live_end -= 1);
    }

    /// Puts back the root removed last, which was the edge between `ends`.
    pub fn restore_root_edge(&mut self, ends: [Vertex; 2], meter: &mut impl Meter) {
        if !self.places.is_empty() {
            return self.rollback(Checkpoint(self.log.len() - 2), meter);
        }
        meter.steps(2);
        ends.into_iter().for_each(|end| self.lists[end as usize].live_end += 1);
    }

    /// Removes a root that is a vertex, on the same terms.
    #[inline]
    pub fn remove_root_vertex(&mut self, vertex: Vertex, meter: &mut impl Meter) {
        if !self.places.is_empty() {
            return self.remove_vertex(vertex, meter);
        }
        self.move_ends_around(vertex, -1, meter);
    }

    /// Puts back the root removed last, which was `vertex`.
    pub fn restore_root_vertex(&mut self, vertex: Vertex, meter: &mut impl Meter) {
        if !self.places.is_empty() {
            return self.rollback(Checkpoint(self.log.len() - self.entries(vertex).len()), meter);
        }
        self.move_ends_around(vertex, 1, meter);
    }

    fn move_ends_around(&mut self, vertex: Vertex, change: i32, meter: &mut impl Meter) {
        let List { start, live_end } = self.lists[vertex as usize];
        for entry in &self.entries[start as usize..live_end as usize] {
            meter.step();
            let end = &mut self.lists[entry.to as usize].live_end;
            *end = end.wrapping_add_signed(change);
        }
    }

    /// The present state.
    #[inline]
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.log.len())
    }

    /// Undoes every removal since `checkpoint`, in the time they took.
    #[inline]
    pub fn rollback(&mut self, checkpoint: Checkpoint, meter: &mut impl Meter) {
        for at in (checkpoint.0..self.log.len()).rev() {
            meter.step();
            let (owner, place) = self.log[at];
            let end = self.lists[owner as usize].live_end;
            self.swap(owner, place, end);
            self.lists[owner as usize].live_end = end + 1;
        }
        self.log.truncate(checkpoint.0);
    }

    #[inline(always)]
    fn remove_entry(&mut self, owner: Vertex, place: u32, meter: &mut impl Meter) {
        meter.step();
        let last = self.lists[owner as usize].live_end - 1;
        self.lists[owner as usize].live_end = last;
        self.swap(owner, place, last);
        self.log.push((owner, place));
    }

    #[inline(always)]
    fn swap(&mut self, owner: Vertex, a: u32, b: u32) {
        for (entry, place) in [(self.entries[a as usize], b), (self.entries[b as usize], a)] {
            self.entries[place as usize] = entry;
            self.places[entry.edge as usize][usize::from(owner > entry.to)] = place;
        }
    }
}
