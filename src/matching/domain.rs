//! A *domain*: the set of vertices of the data graph that a pattern vertex may be mapped to, such as the red ones.
//!
//! `data_graph.rs` creates and owns the domains. A search iterates over the domain of its first vertex, and tests
//! membership for the later ones, so a domain is stored both as a list and as a bitmap.

use super::relation::has_bit;
use crate::graph::Vertex;

/// An immutable set of vertices.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Domain {
    /// The vertices in ascending order.
    pub members: Vec<Vertex>,
    /// Bit `v % 64` of word `v / 64` is set if vertex `v` is a member.
    bitmap: Vec<u64>,
}

impl Domain {
    /// Collects `members`, which must ascend and be less than `vertex_count`.
    pub fn new(vertex_count: usize, members: impl Iterator<Item = Vertex>) -> Self {
        let members = Vec::from_iter(members);
        debug_assert!(members.is_sorted());
        let mut bitmap = vec![0; vertex_count.div_ceil(64)];
        for &member in &members {
            bitmap[member as usize / 64] |= 1 << (member % 64);
        }
        Self { members, bitmap }
    }

    #[inline(always)]
    pub fn contains(&self, vertex: Vertex) -> bool {
        has_bit(&self.bitmap, vertex)
    }
}
