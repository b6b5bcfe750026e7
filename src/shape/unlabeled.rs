//! A shape: the class of all patterns that differ only in their numbering.

use std::fmt;

use super::canonical::canonical;
use super::code::{cells, decode, encode};
use super::small_graph::SmallGraph;
use super::{atlas, motifs, names};

/// An isomorphism class of connected graphs.
///
/// It displays as a graph6 string, or if it is directed a digraph6 string: of all the numberings of its vertices, the one whose string sorts
/// last. That definition does not depend on any algorithm, so the string is the same in every run
/// and every release.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shape(SmallGraph);

impl Shape {
    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.0.vertices()
    }

    /// Whether its edges are arcs.
    pub fn is_directed(&self) -> bool {
        self.0.is_directed()
    }

    /// The edges or the arcs, ascending, between the vertices as its string numbers them from 0.
    pub fn edges(&self) -> Vec<[u32; 2]> {
        self.0.edges()
    }

    /// Pržulj's number, from 0 to 29, for an undirected shape with 2 to 5 vertices.
    pub fn przulj_number(&self) -> Option<usize> {
        atlas::number(self.0)
    }

    /// A plain name such as `diamond` or `feed-forward-loop`, if the shape has one.
    pub fn name(&self) -> Option<&'static str> {
        names::name(self.0)
    }

    /// The code of Davis and Leinhardt, such as `030T`, for a directed shape with 3 vertices.
    pub fn triad_code(&self) -> Option<&'static str> {
        motifs::triad_code(self.0)
    }

    /// The number that mfinder gives a directed shape, such as 38 for the feed-forward loop.
    pub fn mfinder_number(&self) -> Option<u64> {
        self.is_directed().then(|| motifs::mfinder_number(self.0))
    }

    /// The shape with one vertex.
    pub(crate) fn vertex(directed: bool) -> Self {
        Self(SmallGraph::blank(1, directed))
    }

    /// The shapes of the atlas, with their entries.
    pub(crate) fn numbered() -> impl Iterator<Item = (Self, &'static atlas::Entry)> {
        atlas::CANONICAL.iter().copied().map(Self).zip(&atlas::ATLAS)
    }

    /// Those of them that have `k` vertices.
    pub(crate) fn numbered_of_size(k: usize) -> impl Iterator<Item = Self> {
        Self::numbered().map(|(shape, _)| shape).filter(move |shape| shape.vertex_count() == k)
    }

    /// The class of `pattern`.
    pub(crate) fn of(pattern: SmallGraph) -> Self {
        Self(canonical(pattern))
    }

    /// The shape in its canonical numbering.
    pub(crate) fn pattern(&self) -> SmallGraph {
        self.0
    }

    /// A number that sorts as its string does among those of its sort.
    pub(crate) fn sort_key(&self) -> u128 {
        let bits = cells(self.vertex_count(), self.is_directed())
            .fold(0, |bits, [u, v]| bits << 1 | u128::from(self.0.has_edge(u, v)));
        (self.vertex_count() as u128) << 64 | bits
    }

    /// The shape whose canonical numbering `pattern` has.
    pub(super) fn of_canonical(pattern: SmallGraph) -> Self {
        Self(pattern)
    }

    /// The shape that displays as `text`.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        decode(text).filter(|&pattern| pattern.is_connected() && canonical(pattern) == pattern).map(Self)
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&encode(self.0))
    }
}
