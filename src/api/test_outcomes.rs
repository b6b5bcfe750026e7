//! Moves the outcomes of a pattern's tests on attributes from one [`Graph`] to another. The Python package needs this,
//! because it builds its graphs from vertex numbers, and has a [`Reader`] evaluate the tests on a table beside them.
//!
//! A set of tests is a `u32`, in which bit i stands for the pattern's i-th distinct test of the edges, or of the vertices.

use super::graph::Graph;
use super::pattern::Pattern;
use super::reader::Reader;
use crate::graph::PatternTests;

impl Pattern {
    /// Returns the conditions of each distinct test of the edges, and each distinct test of the vertices.
    #[doc(hidden)]
    pub fn test_texts(&self) -> (Vec<Vec<String>>, Vec<String>) {
        let PatternTests { of_edges, of_vertices } = self.tests();
        (of_edges, of_vertices)
    }
}

impl Reader {
    /// Like [`Reader::tests_of`], for the result of [`Pattern::test_texts`].
    #[doc(hidden)]
    pub fn test_texts(mut self, (of_edges, of_vertices): (Vec<Vec<String>>, Vec<String>)) -> Self {
        self.0.tests = PatternTests { of_edges, of_vertices };
        self
    }
}

impl Graph {
    /// Returns the tests that each of the [edges](Graph::edges) passes, and those that each stored vertex passes. Returns
    /// `None` if the graph was read without tests.
    #[doc(hidden)]
    pub fn test_outcomes(&self) -> Option<(Vec<u32>, Vec<u32>)> {
        let by_vertex = self.inner.test_results()?.by_vertex.clone();
        Some((self.inner.pairs().map(|pair| self.inner.tests_passed_by_pair(pair)).collect(), by_vertex))
    }

    /// Sets the outcomes of the tests that [`Pattern::test_texts`] returned. Vertices are indices into
    /// [`Graph::vertices`]. A pair that is no edge is ignored, and whatever is left out passes no test.
    #[doc(hidden)]
    pub fn with_test_outcomes(
        mut self,
        (of_edges, of_vertices): (Vec<Vec<String>>, Vec<String>),
        by_pair: impl Iterator<Item = ([u32; 2], u32)>,
        mut by_vertex: Vec<u32>,
    ) -> Self {
        let vertex_count = self.inner.stored_count();
        by_vertex.resize(vertex_count, 0);
        let by_pair = by_pair.filter(|(pair, _)| pair.iter().all(|&vertex| (vertex as usize) < vertex_count));
        self.inner.set_test_results(PatternTests { of_edges, of_vertices }, by_vertex, by_pair);
        Self::new(self.inner, self.provenance)
    }
}
