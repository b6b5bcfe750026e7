//! A read-only copy of the graph, renumbered by falling degree, for the searches that only count.
//!
//! Such a search takes the roots in id order, and a graphlet belongs to its smallest id. Hubs come
//! first, so each is expanded as a root and then never met again, and "deleted" simply means
//! "smaller than the root": nothing is mutated, and all threads can share one copy.

use std::ops::Range;

use super::direction::Direction;
use super::ids::Vertex;
use super::rows::Rows;
use super::simple::Graph;
use crate::diagnostic::RunError;
use crate::memory::{CACHED_BYTES, prefetch, require};
use crate::run::{RunContext, split};

/// A thread renumbers this many vertices at a time.
const VERTICES_PER_PIECE: usize = 1 << 14;

/// Lists of up to this many bytes stay in the cache while they are written in any order, which needs no sorting.
const TRANSPOSED_BYTES: usize = 4 << 20;

/// The part of a graph that can hold graphlets, with each list of neighbours descending.
pub struct DegreeOrderedGraph {
    rows: Rows,
    /// Where each vertex's neighbours with a smaller id begin among the entries.
    splits: Vec<u32>,
    original: Vec<Vertex>,
}

impl DegreeOrderedGraph {
    /// All vertices that have an edge.
    pub fn whole(graph: &Graph, context: RunContext) -> Result<Self, RunError> {
        Self::of_core(graph, 1, context)
    }

    /// The [core](super::cores) in which all vertices have the `least` degree.
    pub fn of_core(graph: &Graph, least: u32, context: RunContext) -> Result<Self, RunError> {
        let degrees = graph.degrees_in_core(least, context)?;
        let members = graph.vertices().zip(degrees).filter(|&(_, degree)| degree >= least).unzip();
        Self::induced(graph, members, 0, context)
    }

    /// The components of `graph` with at least `min_vertices` vertices.
    pub fn of_components(graph: &Graph, min_vertices: usize, context: RunContext) -> Result<Self, RunError> {
        let mut kept = Vec::new();
        graph.for_each_component(context, |component| {
            if component.len() >= min_vertices {
                kept.extend_from_slice(component);
            }
        })?;
        Self::induced(graph, with_degrees(graph, kept), 0, context)
    }

    /// The vertices within `radius` of `center`, which gets id 0.
    pub fn around(
        graph: &Graph,
        center: Vertex,
        radius: usize,
        context: RunContext,
    ) -> Result<Self, RunError> {
        Self::induced(graph, with_degrees(graph, graph.ball(center, radius, context)?), 1, context)
    }

    /// The same vertices, numbered by their distance and not by their degree.
    pub fn by_distance(
        graph: &Graph,
        center: Vertex,
        radius: usize,
        context: RunContext,
    ) -> Result<Self, RunError> {
        let ball = graph.ball(center, radius, context)?;
        let pinned = ball.len();
        Self::induced(graph, with_degrees(graph, ball), pinned, context)
    }

    /// The subgraph on `members`. If they are a ball, the first few stay `pinned`, and some edges lead out.
    fn induced(
        graph: &Graph,
        members: Members,
        pinned: usize,
        context: RunContext,
    ) -> Result<Self, RunError> {
        let (original, mut degrees) = by_falling_degree(members, pinned);
        require(
            "ranking the vertices",
            4 * degrees.iter().map(|&degree| degree as usize + 2).sum::<usize>() + 4 * graph.stored(),
        )?;
        // One more than each member's rank.
        let mut ranks = vec![0; graph.stored()];
        (1..).zip(&original).for_each(|(rank, &vertex)| ranks[vertex as usize] = rank);
        context.check()?;
        let neighbors = |vertex: Vertex| {
            graph
                .neighbors(vertex)
                .iter()
                .map(|&next| u32::wrapping_sub(ranks[next as usize], 1))
                .filter(|&rank| rank != Vertex::MAX)
        };
        if pinned > 0 {
            let pieces = original.chunks(VERTICES_PER_PIECE).zip(degrees.chunks_mut(VERTICES_PER_PIECE));
            context.map(pieces, |(vertices, degrees)| {
                degrees
                    .iter_mut()
                    .zip(vertices)
                    .for_each(|(degree, &vertex)| *degree = neighbors(vertex).count() as u32)
            })?;
        }
        let starts: Vec<u32> = std::iter::once(0)
            .chain(degrees.iter().scan(0, |end, degree| {
                *end += degree;
                Some(*end)
            }))
            .collect();
        let (mut entries, mut splits) = (vec![0; starts[original.len()] as usize], degrees);
        if size_of_val(&entries[..]) <= TRANSPOSED_BYTES {
            // Each vertex in turn writes itself into its neighbours' lists, which fill from their ends.
            let mut ends = starts[1..].to_vec();
            for (rank, &vertex) in (0..).zip(&original) {
                splits[rank as usize] = ends[rank as usize];
                for next in neighbors(vertex) {
                    ends[next as usize] -= 1;
                    entries[ends[next as usize] as usize] = rank;
                }
            }
            return Ok(Self { rows: Rows { starts, entries }, splits, original });
        }
        let firsts = (0..original.len()).step_by(VERTICES_PER_PIECE);
        let sizes = firsts
            .clone()
            .map(|first| (starts[original.len().min(first + VERTICES_PER_PIECE)] - starts[first]) as usize);
        let pieces = firsts.zip(split(&mut entries, sizes)).zip(splits.chunks_mut(VERTICES_PER_PIECE));
        context.map(pieces, |((first, entries), splits)| {
            // All lookups come before any sorting, whose branches would keep them from overlapping.
            let mut slots = entries.iter_mut();
            for rank in first..first + splits.len() {
                graph.rows.look_ahead(&original[rank..]);
                neighbors(original[rank]).zip(&mut slots).for_each(|(next, slot)| *slot = next);
            }
            let sizes =
                starts[first..=first + splits.len()].windows(2).map(|span| (span[1] - span[0]) as usize);
            for ((rank, row), place) in
                (first..).zip(split(entries, sizes)).zip(splits).take_while(|_| !context.is_cancelled())
            {
                row.sort_unstable();
                row.reverse();
                *place = starts[rank] + row.partition_point(|&next| next as usize > rank) as u32;
            }
        })?;
        context.check().map(|()| Self { rows: Rows { starts, entries }, splits, original })
    }

    /// The `values` for the entries of `graph`, in the order of [`DegreeOrderedGraph::entries`].
    pub fn carry<T: Copy + Default>(
        &self,
        graph: &Graph,
        values: &[T],
        context: RunContext,
    ) -> Result<Vec<T>, RunError> {
        let (mut by_neighbor, mut carried) =
            (vec![T::default(); graph.stored()], Vec::with_capacity(self.entries().len()));
        for (vertex, &original) in (0..).zip(&self.original) {
            context.check()?;
            let own = graph.neighbors(original).iter().zip(&values[graph.arcs_before(original)..]);
            own.for_each(|(&next, &value)| by_neighbor[next as usize] = value);
            carried
                .extend(self.neighbors(vertex).iter().map(|&next| by_neighbor[self.original(next) as usize]));
        }
        Ok(carried)
    }

    /// The directions of `graph` in that order, if it has any and they are `wanted`.
    pub fn directions(
        &self,
        graph: &Graph,
        wanted: bool,
        context: RunContext,
    ) -> Result<Option<Vec<Direction>>, RunError> {
        graph.directions().filter(|_| wanted).map(|all| self.carry(graph, all, context)).transpose()
    }

    /// In a [whole](Ranked::whole) graph, the vertices from this one on have degree one.
    pub fn first_leaf(&self) -> Vertex {
        self.vertices().take_while(|&vertex| self.neighbors(vertex).len() > 1).count() as Vertex
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.original.len()
    }

    /// All vertices.
    pub fn vertices(&self) -> Range<Vertex> {
        0..self.vertex_count() as Vertex
    }

    /// The id that `vertex` has in the whole graph.
    pub fn original(&self, vertex: Vertex) -> Vertex {
        self.original[vertex as usize]
    }

    /// The neighbours of `vertex`, descending: those that outlive any root come first.
    #[inline(always)]
    pub fn neighbors(&self, vertex: Vertex) -> &[Vertex] {
        self.rows.row(vertex)
    }

    /// The neighbours with a smaller id. These lists hold each edge once, and none is longer than
    /// about the square root of 2m.
    #[inline(always)]
    pub fn earlier(&self, vertex: Vertex) -> &[Vertex] {
        &self.rows.entries[self.splits[vertex as usize] as usize..self.span(vertex).end]
    }

    /// The others.
    #[inline(always)]
    pub fn later(&self, vertex: Vertex) -> &[Vertex] {
        &self.rows.entries[self.span(vertex).start..self.splits[vertex as usize] as usize]
    }

    /// Whether its lists are too many for the cache.
    pub fn is_large(&self) -> bool {
        size_of_val(self.entries()) > CACHED_BYTES
    }

    /// Asks for the lists of the neighbours of the vertices just after `vertex`.
    #[inline(always)]
    pub fn look_ahead(&self, vertex: Vertex) {
        self.look_ahead_at(vertex, Self::neighbors);
    }

    /// The same for `some` of those neighbours.
    #[inline(always)]
    pub fn look_ahead_at(&self, vertex: Vertex, some: impl Fn(&Self, Vertex) -> &[Vertex]) {
        if vertex as usize + 4 < self.vertex_count() {
            some(self, vertex + 4).iter().take(64).for_each(|&next| {
                prefetch(&self.rows.starts, next as usize);
                prefetch(&self.splits, next as usize);
            });
            some(self, vertex + 2).iter().take(64).for_each(|&next| self.rows.fetch(next));
        }
    }

    /// Where the neighbours of `vertex` stand in [`DegreeOrderedGraph::entries`].
    #[inline(always)]
    pub fn span(&self, vertex: Vertex) -> Range<usize> {
        self.rows.span(vertex)
    }

    /// All lists of neighbours, end to end.
    #[inline(always)]
    pub fn entries(&self) -> &[Vertex] {
        &self.rows.entries
    }
}

/// Some vertices, and the degree of each.
type Members = (Vec<Vertex>, Vec<u32>);

fn with_degrees(graph: &Graph, vertices: Vec<Vertex>) -> Members {
    let degrees = vertices.iter().map(|&vertex| graph.degree(vertex) as u32).collect();
    (vertices, degrees)
}

/// A stable counting sort of all but the first `pinned`.
fn by_falling_degree((members, degrees): Members, pinned: usize) -> Members {
    let mut places = vec![0; degrees.iter().max().map_or(0, |&largest| largest as usize + 1)];
    degrees[pinned..].iter().for_each(|&degree| places[degree as usize] += 1);
    places.iter_mut().rev().fold(pinned as u32, |start, place| start + std::mem::replace(place, start));
    let mut sorted = (members.clone(), degrees.clone());
    for (vertex, degree) in members.into_iter().zip(degrees).skip(pinned) {
        let place = &mut places[degree as usize];
        (sorted.0[*place as usize], sorted.1[*place as usize]) = (vertex, degree);
        *place += 1;
    }
    sorted
}

/// One thread's view of a [`DegreeOrderedGraph`] graph from which the first roots are gone.
pub struct RemainingGraph<'a> {
    graph: &'a DegreeOrderedGraph,
    spans: Vec<[u32; 2]>,
}

impl<'a> RemainingGraph<'a> {
    /// The view with nothing gone.
    pub fn new(graph: &'a DegreeOrderedGraph) -> Self {
        let spans = graph.rows.starts.windows(2).map(|span| [span[0], span[1]]).collect();
        Self { graph, spans }
    }

    /// The neighbours of `vertex` that are left: a prefix of all of them.
    #[inline(always)]
    pub fn neighbors(&self, vertex: Vertex) -> &'a [Vertex] {
        let [start, end] = self.spans[vertex as usize];
        &self.graph.rows.entries[start as usize..end as usize]
    }

    /// Where they begin in [`DegreeOrderedGraph::entries`].
    #[inline(always)]
    pub fn start(&self, vertex: Vertex) -> usize {
        self.spans[vertex as usize][0] as usize
    }

    /// Removes the smallest vertex left, and returns its neighbours.
    pub fn remove(&mut self, root: Vertex) -> &'a [Vertex] {
        let neighbors = self.neighbors(root);
        neighbors.iter().for_each(|&next| self.spans[next as usize][1] -= 1);
        neighbors
    }

    /// Puts back the vertex removed last, and returns its neighbours.
    pub fn restore(&mut self, root: Vertex) -> &'a [Vertex] {
        let neighbors = self.neighbors(root);
        neighbors.iter().for_each(|&next| self.spans[next as usize][1] += 1);
        neighbors
    }
}
