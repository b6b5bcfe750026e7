//! Builds a [`DegreeOrderedGraph`]: a copy of an induced subgraph whose vertices are renumbered by descending degree,
//! for the searches that count, match and sample.
//!
//! Each constructor picks the *members*, the vertices that a search can need. A stable counting sort by degree then
//! gives them their *new ids*, as opposed to their *original ids* in the [`Graph`]. Members that are *pinned* skip the
//! sort and keep the first new ids.
//!
//! The copy stores its adjacency lists end to end (CSR), each in descending order of new id. For each list it also
//! records the *earlier start*: the index at which the neighbours with a smaller id than the list's owner begin.
//!
//! ```text
//! original   0 - 1 - 2      new ids   1 - 0 - 2      starts           0      2   3   4
//!                                                    entries          2  1 | 0 | 0 |
//!                                                    earlier starts   2      2   3
//! ```
//!
//! There are two ways to fill the lists, with the same result. A small graph is transposed, which needs no sorting but
//! writes all over the array. A large graph has each list translated and sorted, in parallel.
//!
//! Every constructor fails only if the run is cancelled or memory is short.

use super::csr::Csr;
use super::degree_ordered::DegreeOrderedGraph;
use super::ids::Vertex;
use super::simple_graph::Graph;
use crate::diagnostic::RunError;
use crate::memory::require_memory;
use crate::run::{RunContext, split_by_sizes};

/// The number of vertices that a thread takes at a time.
const VERTICES_PER_CHUNK: usize = 1 << 14;

/// Lists of up to this many bytes in all are filled by transposing, since the scattered writes then stay in the cache.
const MAX_TRANSPOSED_BYTES: usize = 4 << 20;

/// The number of `u32`s that the copy needs per member besides its list: the list's start and its earlier start.
const OFFSETS_PER_MEMBER: usize = 2;

impl DegreeOrderedGraph {
    /// Copies all of `graph` except its isolated vertices.
    pub fn whole(graph: &Graph, context: RunContext) -> Result<Self, RunError> {
        Self::from_core(graph, 1, context)
    }

    /// Copies the `min_degree`-core: the largest subgraph in which every vertex has at least that many neighbours. The
    /// vertices are ordered by their degrees within the core.
    pub fn from_core(graph: &Graph, min_degree: u32, context: RunContext) -> Result<Self, RunError> {
        // For each vertex, its number of neighbours in the core. Exactly the core's own vertices reach `min_degree`.
        let core_degrees = graph.degrees_in_core(min_degree, context)?;
        let (vertices, degrees) =
            graph.vertices().zip(core_degrees).filter(|&(_, degree)| degree >= min_degree).unzip();
        Self::from_members(graph, Members { vertices, degrees }, 0, context)
    }

    /// Copies the connected components that have at least `min_vertices` vertices.
    pub fn from_components(
        graph: &Graph,
        min_vertices: usize,
        context: RunContext,
    ) -> Result<Self, RunError> {
        let mut vertices = Vec::new();
        graph.for_each_component(context, |component| {
            if component.len() >= min_vertices {
                vertices.extend_from_slice(component);
            }
        })?;
        Self::from_members(graph, Members::with_degrees_in(graph, vertices), 0, context)
    }

    /// Copies the vertices at most `radius` edges from `center`, which must be below [`Graph::stored_count`].
    /// `Graph::ball` lists them by ascending distance, so `center` is first. It gets id 0, and the others are ordered
    /// by their degrees in the whole graph.
    pub fn from_ball(
        graph: &Graph,
        center: Vertex,
        radius: usize,
        context: RunContext,
    ) -> Result<Self, RunError> {
        let ball = graph.ball(center, radius, context)?;
        Self::from_members(graph, Members::with_degrees_in(graph, ball), 1, context)
    }

    /// Copies the same vertices as [`Self::from_ball`], but numbers them by ascending distance from `center`.
    pub fn from_ball_by_distance(
        graph: &Graph,
        center: Vertex,
        radius: usize,
        context: RunContext,
    ) -> Result<Self, RunError> {
        let ball = graph.ball(center, radius, context)?;
        let pinned_count = ball.len();
        Self::from_members(graph, Members::with_degrees_in(graph, ball), pinned_count, context)
    }

    /// Copies the subgraph induced by `members`, of which the first `pinned_count` are pinned.
    ///
    /// If none is pinned, the members' degrees must be their degrees in the subgraph. Otherwise the members are a ball,
    /// whose degrees may include edges that leave it, and the degrees are counted again after the sort.
    fn from_members(
        graph: &Graph,
        members: Members,
        pinned_count: usize,
        context: RunContext,
    ) -> Result<Self, RunError> {
        let Members { vertices: original_ids, mut degrees } =
            members.sorted_by_descending_degree(pinned_count);
        let copy_words: usize = degrees.iter().map(|&degree| degree as usize + OFFSETS_PER_MEMBER).sum();
        require_memory("ranking the vertices", size_of::<u32>() * (copy_words + graph.stored_count()))?;
        let renumbering = Renumbering::new(graph, &original_ids);
        context.check_cancelled()?;
        if pinned_count > 0 {
            renumbering.count_degrees(&mut degrees, context)?;
        }

        let mut starts = Vec::with_capacity(degrees.len() + 1);
        let mut entry_count = 0;
        starts.push(0);
        for degree in &degrees {
            entry_count += degree;
            starts.push(entry_count);
        }
        let mut csr = Csr { starts, entries: vec![0; entry_count as usize] };
        // Reuses the allocation. Every element is overwritten.
        let mut earlier_starts = degrees;
        if size_of_val(&csr.entries[..]) <= MAX_TRANSPOSED_BYTES {
            renumbering.fill_by_transposing(&mut csr, &mut earlier_starts);
        } else {
            renumbering.fill_by_sorting(&mut csr, &mut earlier_starts, context)?;
        }
        Ok(Self { csr, earlier_starts, original_ids })
    }
}

/// The vertices to copy.
#[derive(Clone)]
struct Members {
    /// Distinct original ids.
    vertices: Vec<Vertex>,
    /// The degree by which each vertex is sorted.
    degrees: Vec<u32>,
}

impl Members {
    /// Pairs `vertices` with their degrees in the whole `graph`.
    fn with_degrees_in(graph: &Graph, vertices: Vec<Vertex>) -> Self {
        let degrees = vertices.iter().map(|&vertex| graph.degree(vertex) as u32).collect();
        Self { vertices, degrees }
    }

    /// Sorts all members but the first `pinned_count` by descending degree, with a stable counting sort.
    fn sorted_by_descending_degree(self, pinned_count: usize) -> Self {
        // For each degree, first the number of members that have it, and then the position for the next of them.
        let mut cursors = vec![0u32; self.degrees.iter().max().map_or(0, |&largest| largest as usize + 1)];
        for &degree in &self.degrees[pinned_count..] {
            cursors[degree as usize] += 1;
        }
        let mut group_start = pinned_count as u32;
        for cursor in cursors.iter_mut().rev() {
            let count = *cursor;
            *cursor = group_start;
            group_start += count;
        }

        let mut sorted = self.clone();
        for (vertex, degree) in self.vertices.into_iter().zip(self.degrees).skip(pinned_count) {
            let cursor = &mut cursors[degree as usize];
            sorted.vertices[*cursor as usize] = vertex;
            sorted.degrees[*cursor as usize] = degree;
            *cursor += 1;
        }
        sorted
    }
}

/// The two-way map between the original ids and the new ids of the members of `graph`.
struct Renumbering<'a> {
    graph: &'a Graph,
    /// Indexed by new id.
    original_ids: &'a [Vertex],
    /// Indexed by original id. A non-member has 0, so that the table can start as untouched zeroed memory.
    new_id_plus_one: Vec<u32>,
}

impl<'a> Renumbering<'a> {
    fn new(graph: &'a Graph, original_ids: &'a [Vertex]) -> Self {
        let mut new_id_plus_one = vec![0; graph.stored_count()];
        for (id_plus_one, &original_id) in (1..).zip(original_ids) {
            new_id_plus_one[original_id as usize] = id_plus_one;
        }
        Self { graph, original_ids, new_id_plus_one }
    }

    /// Iterates over the new ids of the members adjacent to the vertex `original_id`, in the original list's order.
    #[inline(always)]
    fn new_neighbors(&self, original_id: Vertex) -> impl Iterator<Item = Vertex> {
        self.graph
            .neighbors(original_id)
            .iter()
            .map(|&neighbor| self.new_id_plus_one[neighbor as usize].wrapping_sub(1))
            .filter(|&new_id| new_id != Vertex::MAX)
    }

    /// Sets each of `degrees`, which is indexed by new id, to the number of the vertex's neighbours that are members.
    fn count_degrees(&self, degrees: &mut [u32], context: RunContext) -> Result<(), RunError> {
        let chunks = self.original_ids.chunks(VERTICES_PER_CHUNK).zip(degrees.chunks_mut(VERTICES_PER_CHUNK));
        context.parallel_map(chunks, |(original_ids, degrees)| {
            for (degree, &original_id) in degrees.iter_mut().zip(original_ids) {
                *degree = self.new_neighbors(original_id).count() as u32;
            }
        })?;
        Ok(())
    }

    /// Fills `csr.entries` and `earlier_starts` on one thread, given `csr.starts`.
    ///
    /// Each vertex, in ascending order, is written into the lists of its neighbours. The lists fill from back to front,
    /// and so end up descending.
    fn fill_by_transposing(&self, csr: &mut Csr, earlier_starts: &mut [u32]) {
        let entries = &mut csr.entries[..];
        // For each list, the index of the entry that was written last.
        let mut cursors = csr.starts[1..].to_vec();
        for (vertex, &original_id) in (0..).zip(self.original_ids) {
            // So far, exactly the neighbours with a smaller id have been written into this vertex's list.
            earlier_starts[vertex as usize] = cursors[vertex as usize];
            for neighbor in self.new_neighbors(original_id) {
                cursors[neighbor as usize] -= 1;
                entries[cursors[neighbor as usize] as usize] = vertex;
            }
        }
    }

    /// Fills `csr.entries` and `earlier_starts` in parallel, given `csr.starts`. A thread takes a chunk of consecutive
    /// new ids, translates their lists, and sorts each.
    fn fill_by_sorting(
        &self,
        csr: &mut Csr,
        earlier_starts: &mut [u32],
        context: RunContext,
    ) -> Result<(), RunError> {
        let starts = &csr.starts[..];
        let vertex_count = self.original_ids.len();
        let first_vertices = (0..vertex_count).step_by(VERTICES_PER_CHUNK);
        let entries_per_chunk = first_vertices
            .clone()
            .map(|first| (starts[vertex_count.min(first + VERTICES_PER_CHUNK)] - starts[first]) as usize);
        let chunks = first_vertices
            .zip(split_by_sizes(&mut csr.entries, entries_per_chunk))
            .zip(earlier_starts.chunks_mut(VERTICES_PER_CHUNK));

        context.parallel_map(chunks, |((first, entries), earlier_starts)| {
            let vertices = first..first + earlier_starts.len();
            // Translate all lists before sorting any. The lookups miss the cache, and the unpredictable branches of a
            // sort between them would keep those misses from overlapping.
            let mut slots = entries.iter_mut();
            for vertex in vertices.clone() {
                self.graph.csr.prefetch_upcoming(&self.original_ids[vertex..]);
                let neighbors = self.new_neighbors(self.original_ids[vertex]);
                neighbors.zip(&mut slots).for_each(|(neighbor, slot)| *slot = neighbor);
            }

            let degrees =
                starts[vertices.start..=vertices.end].windows(2).map(|pair| (pair[1] - pair[0]) as usize);
            for ((vertex, list), earlier_start) in
                vertices.zip(split_by_sizes(entries, degrees)).zip(earlier_starts)
            {
                if context.is_cancelled() {
                    break;
                }
                list.sort_unstable();
                list.reverse();
                *earlier_start =
                    starts[vertex] + list.partition_point(|&neighbor| neighbor as usize > vertex) as u32;
            }
        })?;
        // A cancelled chunk is left unfinished without an error of its own.
        context.check_cancelled()
    }
}
