//! A small graph as a square matrix of numbers, the form in which the automorphisms of patterns are computed.
//!
//! Entry `[u][v]` is the *label* of the ordered pair `u`, `v`, and entry `[v][v]` is the label of the vertex `v`. The
//! caller decides what the numbers mean; usually they identify the conditions of a pattern. An *automorphism* is a
//! permutation of the vertices that preserves every label. The path 0 - 1 - 2 with a special middle vertex could be:
//!
//! ```text
//! 0 1 0
//! 1 7 1      Swapping the vertices 0 and 2 is an automorphism.
//! 0 1 0
//! ```
//!
//! `refinement.rs` adds a nearly canonical order to this type, and `automorphisms.rs` adds orbits and the group.

/// The most vertices of a pattern. A set of them fits in a `u32`, and the number of their permutations in a `u128`.
pub const MAX_PATTERN_VERTICES: usize = 32;

/// A label for each vertex and for each ordered pair of vertices. Two matrices are equal only if they are numbered
/// alike.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LabelMatrix {
    /// The number of vertices.
    size: usize,
    /// The entries, row by row.
    labels: Vec<u64>,
}

impl LabelMatrix {
    /// Returns the matrix whose entry `[u][v]` is `label(u, v)`. Orbits and automorphisms need a `size` of at most
    /// [`MAX_PATTERN_VERTICES`].
    pub fn new(size: usize, mut label: impl FnMut(usize, usize) -> u64) -> Self {
        Self { size, labels: (0..size * size).map(|index| label(index / size, index % size)).collect() }
    }

    /// Returns the number of vertices.
    pub fn size(&self) -> usize {
        self.size
    }

    /// Returns the label of the ordered pair `u`, `v`, or of the vertex if `u == v`.
    pub fn label(&self, u: usize, v: usize) -> u64 {
        self.labels[u * self.size + v]
    }

    /// Sets the entry `[u][v]`, and leaves `[v][u]` as it is.
    pub fn set(&mut self, u: usize, v: usize, label: u64) {
        self.labels[u * self.size + v] = label;
    }

    /// Returns the rows, of which there must be at least one.
    pub(super) fn rows(&self) -> impl Iterator<Item = &[u64]> {
        self.labels.chunks(self.size)
    }

    /// Returns the matrix whose vertex `i` is this matrix's vertex `vertices[i]`. All other vertices are dropped.
    pub fn submatrix(&self, vertices: &[usize]) -> Self {
        Self::new(vertices.len(), |u, v| self.label(vertices[u], vertices[v]))
    }

    /// Whether swapping `u` and `v`, and moving nothing else, is an automorphism. Every vertex is its own twin.
    pub fn are_twins(&self, u: usize, v: usize) -> bool {
        let relates_alike_to_both =
            |w: usize| self.label(u, w) == self.label(v, w) && self.label(w, u) == self.label(w, v);
        self.label(u, u) == self.label(v, v)
            && self.label(u, v) == self.label(v, u)
            && (0..self.size).all(|w| w == u || w == v || relates_alike_to_both(w))
    }
}
