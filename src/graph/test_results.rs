//! Which edges and vertices of a graph pass the *tests* of a pattern, such as the `w>=5` in `a>b[w>=5]`.
//!
//! A graph does not store the attributes of its file. So the tests are evaluated while the file is read, and only one bit
//! for each test is kept. The matcher treats these bits like a second colour.

use std::hash::Hasher;

use super::colors::Color;

/// A set of tests: bit `i` stands for the test at index `i` of its list in [`PatternTests`].
pub type TestSet = u32;

/// The most tests of the edges, and separately of the vertices.
pub const MAX_TESTS: usize = TestSet::BITS as usize;

/// The colour of an arc, and the tests that it passes.
pub type ArcClass = (Color, TestSet);

/// Tests, each in the normal form of its text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PatternTests {
    /// Each entry is a sorted list of conditions, all of which one row of the edge must satisfy.
    pub of_edges: Vec<Vec<String>>,
    pub of_vertices: Vec<String>,
}

impl PatternTests {
    pub fn is_empty(&self) -> bool {
        self.of_edges.is_empty() && self.of_vertices.is_empty()
    }

    /// Appends those of `other` that are new.
    pub fn add(&mut self, other: Self) {
        for test in other.of_edges {
            if !self.of_edges.contains(&test) {
                self.of_edges.push(test);
            }
        }
        for test in other.of_vertices {
            if !self.of_vertices.contains(&test) {
                self.of_vertices.push(test);
            }
        }
    }

    /// Returns the set with just this test of the edges, or the empty set if it is unknown.
    pub fn edge_test(&self, conditions: &[String]) -> TestSet {
        self.of_edges.iter().position(|known| known == conditions).map_or(0, |index| 1 << index)
    }

    /// Returns the set with just this test of the vertices, or the empty set if it is unknown.
    pub fn vertex_test(&self, condition: &str) -> TestSet {
        self.of_vertices.iter().position(|known| known == condition).map_or(0, |index| 1 << index)
    }
}

/// The outcome of `tests` in one graph.
#[derive(Debug)]
pub struct TestResults {
    pub tests: PatternTests,
    /// The tests that each stored vertex passes.
    pub by_vertex: Vec<TestSet>,
    /// For each adjacency entry (neighbour `v` in the list of `u`), the tests that the edge, or the arc from `u` to `v`,
    /// passes.
    pub by_entry: Vec<TestSet>,
}

impl TestResults {
    /// Feeds the results to `hasher`, in a form that does not depend on the platform.
    pub(super) fn hash_into(&self, hasher: &mut impl Hasher) {
        for passed in self.by_vertex.iter().chain(&self.by_entry) {
            hasher.write(&passed.to_le_bytes());
        }
    }
}
