//! A bit set of vertices, with which searches record the vertices that they have reached.
//!
//! One bit per vertex stays in the processor's cache on graphs where one byte per vertex would not.

use super::ids::Vertex;

/// A set of vertices with a fixed capacity. Vertex `v` is bit `v % 64` of word `v / 64`.
///
/// Every vertex passed to a method must be below the `vertex_count` given to [`VertexSet::new`].
pub struct VertexSet {
    words: Vec<u64>,
}

impl VertexSet {
    /// Creates an empty set that can hold the vertices `0..vertex_count`.
    pub fn new(vertex_count: usize) -> Self {
        Self { words: vec![0; vertex_count.div_ceil(64)] }
    }

    #[inline(always)]
    pub fn contains(&self, vertex: Vertex) -> bool {
        self.words[vertex as usize / 64] >> (vertex % 64) & 1 == 1
    }

    /// A quick, one-sided test: `true` proves that the set has none of the vertices `first..first + 64`.
    ///
    /// Checks that the two words which cover that range are zero, so a member just outside the range also gives
    /// `false`.
    #[inline(always)]
    pub fn is_clear_from(&self, first: Vertex) -> bool {
        self.words[first as usize / 64..].iter().take(2).all(|&word| word == 0)
    }

    /// Adds `vertex`. Returns `true` if it was not in the set before.
    #[inline(always)]
    pub fn insert(&mut self, vertex: Vertex) -> bool {
        let word = &mut self.words[vertex as usize / 64];
        let old_word = *word;
        *word = old_word | 1 << (vertex % 64);
        old_word >> (vertex % 64) & 1 == 0
    }

    /// Removes `vertex` if it is in the set.
    #[inline(always)]
    pub fn remove(&mut self, vertex: Vertex) {
        self.words[vertex as usize / 64] &= !(1 << (vertex % 64));
    }
}
