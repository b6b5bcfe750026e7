//! Query graphs with weights, and the search for their separators. `decomposition.rs` shrinks such a graph by
//! repeatedly replacing a separated part by a weight.
//!
//! A *table* holds a number for each vertex, or for each adjacency entry (an edge from one endpoint), of the data
//! graph. In a *weighted query*, each vertex has a table of the first kind, and each edge has one of the second kind
//! for either direction. The weight of a homomorphism is the product of the numbers at the images of all vertices and
//! edges, and "counting" homomorphisms means adding up their weights. So a table of zeros and ones expresses a
//! condition such as a colour, and a table of counts stands for a part of the query that has been removed.
//!
//! The first zero, one or two vertices are *distinguished*: there is a separate count for each of their images, so they
//! are never removed. Sets of query vertices are `u32` bit sets.

use crate::numeric::bit_positions;
use crate::pattern::LabelMatrix;

/// The index of a table in its `TablePlan`.
pub type TableId = u64;

/// The table that is 1 for every vertex.
pub const UNIT_VERTEX_WEIGHTS: TableId = 0;
/// The table that is 1 for every adjacency entry.
pub const UNIT_EDGE_WEIGHTS: TableId = 1;
/// The label of two distinct query vertices without an edge. It cannot be mistaken for an edge's table, because table 0
/// is indexed by vertex.
pub const NOT_ADJACENT: TableId = 0;

/// A connected query graph whose labels are [`TableId`]s.
///
/// `label(v, v)` is the table of vertex v. `label(u, v)` is [`NOT_ADJACENT`], or the table of the edge, to be read at
/// the adjacency entry from the image of u to the image of v. `label(v, u)` has the same weights at the reverse
/// entries, so only one of the two is applied to a homomorphism.
pub type WeightedQuery = LabelMatrix;

/// Some vertices of a query that are adjacent to no other vertex but those of a separator.
#[derive(Clone, Copy)]
pub struct SeparatedPart {
    /// The vertices of the part, without the separator.
    pub interior: u32,
    /// One vertex, or the two endpoints of an edge.
    pub separator: u32,
}

impl SeparatedPart {
    /// Returns the part that consists of all vertices of `query` outside `separator`.
    pub fn all_outside(query: &WeightedQuery, separator: u32) -> Self {
        Self { interior: all_vertices(query) ^ separator, separator }
    }

    /// Returns the subgraph of `query` on the separator and the interior, in a standard numbering that starts with the
    /// separator's vertices in ascending order.
    ///
    /// The separator's vertices and edge get unit weights, because their own weights stay in the rest of the query.
    pub fn extract(self, query: &WeightedQuery) -> WeightedQuery {
        let separator_size = self.separator.count_ones() as usize;
        debug_assert!(matches!(separator_size, 1 | 2));
        let mut part = query
            .submatrix(&Vec::from_iter(bit_positions(self.separator).chain(bit_positions(self.interior))));
        for u in 0..separator_size {
            for v in 0..separator_size {
                part.set(u, v, if u == v { UNIT_VERTEX_WEIGHTS } else { UNIT_EDGE_WEIGHTS });
            }
        }
        renumbered(&part, &[0, 1][..separator_size])
    }
}

/// Returns `query` in a numbering that starts with the vertices `first`, and that isomorphic queries nearly always
/// share. Queries that come out equal share their tables.
pub fn renumbered(query: &WeightedQuery, first: &[usize]) -> WeightedQuery {
    query.submatrix(&query.near_canonical_order(first))
}

/// Returns the set of all vertices of `query`, which must have at least one.
pub fn all_vertices(query: &WeightedQuery) -> u32 {
    u32::MAX >> (u32::BITS as usize - query.size())
}

/// Returns the set of the neighbours of `vertex`.
pub fn neighbors(query: &WeightedQuery, vertex: usize) -> u32 {
    (0..query.size())
        .filter(|&other| other != vertex && query.label(vertex, other) != NOT_ADJACENT)
        .map(|other| 1 << other)
        .sum()
}

/// Returns the connected component of `start` in the subgraph induced by the set `within`, which must contain `start`.
pub fn component(neighbors_of: impl Fn(usize) -> u32, start: usize, within: u32) -> u32 {
    let mut reached = 0;
    let mut frontier = 1u32 << start;
    while frontier != 0 {
        reached |= frontier;
        frontier =
            bit_positions(frontier).fold(0, |next, vertex| next | neighbors_of(vertex)) & within & !reached;
    }
    reached
}

/// Returns the part of `query` to remove next: the smallest, counting its separator, that has no distinguished vertex
/// in its interior. Returns `None` if there is none.
///
/// A part is a *full component* of the query minus the separator: one that is adjacent to every vertex of the
/// separator. The separator must have a second full component, which makes it a minimal separator, or else it must be
/// exactly the set of the distinguished vertices.
pub fn smallest_part(query: &WeightedQuery, distinguished_count: usize) -> Option<SeparatedPart> {
    let adjacency = Vec::from_iter((0..query.size()).map(|vertex| neighbors(query, vertex)));
    let distinguished = (1u32 << distinguished_count) - 1;
    let mut parts = Vec::new();
    for u in 0..query.size() {
        // Each edge is tried once, and v = u gives the separator of one vertex.
        for v in bit_positions(adjacency[u] | 1 << u).filter(|&v| v <= u) {
            let separator = 1u32 << u | 1 << v;
            let components = full_components(&adjacency, all_vertices(query) ^ separator, separator);
            if components.len() > 1 || separator == distinguished {
                let removable = components.into_iter().filter(|interior| interior & distinguished == 0);
                parts.extend(removable.map(|interior| SeparatedPart { interior, separator }));
            }
        }
    }
    parts.into_iter().min_by_key(|part| (part.interior | part.separator).count_ones())
}

/// Returns the components of the subgraph induced by `remaining` that are adjacent to every vertex of `separator`.
/// `adjacency[v]` is the set of the neighbours of v.
fn full_components(adjacency: &[u32], mut remaining: u32, separator: u32) -> Vec<u32> {
    let mut components = Vec::new();
    while remaining != 0 {
        let members = component(|vertex| adjacency[vertex], remaining.trailing_zeros() as usize, remaining);
        if bit_positions(separator).all(|vertex| adjacency[vertex] & members != 0) {
            components.push(members);
        }
        remaining ^= members;
    }
    components
}
