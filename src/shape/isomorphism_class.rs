//! The public [`Shape`]: an isomorphism class of small graphs, stored as its canonically numbered member.

use std::fmt;

use super::canonical::canonical;
use super::graph6::{decode, encode, pairs_in_order};
use super::small_graph::SmallGraph;
use super::{atlas, names, triads};

/// An isomorphism class of small graphs. They are connected, except in a census that asks for the
/// [disconnected](crate::Question::disconnected) ones too.
///
/// It displays as a graph6 string, or if it is directed a digraph6 string. Of all numberings of its vertices, the one
/// whose string sorts last is used. That definition does not depend on any algorithm, so the string is the same in
/// every run and every release.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shape(SmallGraph);

impl Shape {
    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.0.vertex_count()
    }

    /// Whether the edges have directions.
    pub fn is_directed(&self) -> bool {
        self.0.is_directed()
    }

    /// The edges, or the arcs as `[tail, head]`, in ascending order. Vertices are numbered from 0 as in the string.
    pub fn edges(&self) -> Vec<[u32; 2]> {
        self.0.edges()
    }

    /// Pržulj's number, from 0 to 29, for an undirected shape with 2 to 5 vertices.
    pub fn przulj_number(&self) -> Option<usize> {
        atlas::przulj_number(self.0)
    }

    /// A plain name such as `diamond` or `feed-forward-loop`, if the shape has one.
    pub fn name(&self) -> Option<&'static str> {
        names::name(self.0)
    }

    /// The code of Davis and Leinhardt, such as `030T`, for a directed shape with 3 vertices.
    pub fn triad_code(&self) -> Option<&'static str> {
        triads::triad_code(self.0)
    }

    /// The number that mfinder gives a directed shape, such as 38 for the feed-forward loop.
    pub fn mfinder_number(&self) -> Option<u64> {
        self.is_directed().then(|| triads::mfinder_number(self.0))
    }

    /// Returns the shape that is a single vertex.
    pub(crate) fn single_vertex(directed: bool) -> Self {
        Self(SmallGraph::edgeless(1, directed))
    }

    /// Returns the 30 undirected shapes of 2 to 5 vertices by their Pržulj numbers, each with its entry in the atlas.
    pub(crate) fn atlas() -> impl Iterator<Item = (Self, &'static atlas::AtlasEntry)> {
        atlas::CANONICAL.iter().copied().map(Self).zip(&atlas::ATLAS)
    }

    /// Returns the shapes of the atlas that have `k` vertices.
    pub(crate) fn atlas_of_size(k: usize) -> impl Iterator<Item = Self> {
        Self::atlas().map(|(shape, _)| shape).filter(move |shape| shape.vertex_count() == k)
    }

    /// Returns the isomorphism class of `graph`. This runs a search; a `Classifier`
    /// caches it.
    pub(crate) fn of(graph: SmallGraph) -> Self {
        Self(canonical(graph))
    }

    /// Returns the member of the class that has the canonical numbering.
    pub(crate) fn small_graph(&self) -> SmallGraph {
        self.0
    }

    /// Returns a key that sorts as the string does, among shapes that are all directed or all undirected: the vertex
    /// count, above the at most 55 bits of the adjacency matrix in the order of the string.
    pub(crate) fn sort_key(&self) -> u128 {
        let bits = pairs_in_order(self.vertex_count(), self.is_directed())
            .fold(0, |bits, [u, v]| bits << 1 | u128::from(self.0.has_edge(u, v)));
        (self.vertex_count() as u128) << 64 | bits
    }

    /// Wraps `graph`, which must have its canonical numbering already.
    pub(super) fn from_canonical(graph: SmallGraph) -> Self {
        Self(graph)
    }

    /// Parses a string as [`fmt::Display`] writes it. Returns `None` for any other numbering.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        decode(text).filter(|&graph| graph.vertex_count() > 0 && canonical(graph) == graph).map(Self)
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&encode(self.0))
    }
}
