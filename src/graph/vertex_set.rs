//! A set of vertices in a bit each, which stays in the cache where a byte each would not.

use super::ids::Vertex;

pub struct VertexSet(Vec<u64>);

impl VertexSet {
    /// The empty set, with room for this many vertices.
    pub fn new(vertices: usize) -> Self {
        Self(vec![0; vertices.div_ceil(64)])
    }

    #[inline(always)]
    pub fn contains(&self, vertex: Vertex) -> bool {
        self.0[vertex as usize / 64] >> (vertex % 64) & 1 == 1
    }

    /// Whether a look at two words shows that it has none of the 64 vertices from `first` on.
    #[inline(always)]
    pub fn is_clear_from(&self, first: Vertex) -> bool {
        self.0[first as usize / 64..].iter().take(2).all(|&word| word == 0)
    }

    /// Adds `vertex`, and tells whether it is new.
    #[inline(always)]
    pub fn insert(&mut self, vertex: Vertex) -> bool {
        let word = &mut self.0[vertex as usize / 64];
        std::mem::replace(word, *word | 1 << (vertex % 64)) >> (vertex % 64) & 1 == 0
    }

    #[inline(always)]
    pub fn remove(&mut self, vertex: Vertex) {
        self.0[vertex as usize / 64] &= !(1 << (vertex % 64));
    }
}
