//! Converts the counts of `side_counts.rs` to the orbit counts of an edge, by inclusion-exclusion.
//! `edge_orbits/driver.rs` calls this for each edge.
//!
//! A *graphlet* (connected induced subgraph) on the edge b - c has one to three other vertices. Each has a *side*: a
//! set of two bits, with bit 0 for an edge to b and bit 1 for an edge to c. The sides, and the exact edges among the
//! other vertices, determine the *orbit* of b - c: its numbered position in the graphlet.
//!
//! What is cheap to count is a [`SidedTuple`]: ordered tuples of vertices on given sides that have *at least* some
//! edges. The number with *exactly* the edge set E is the sum, over all supersets F of E, of (−1)^|F − E| times the
//! number with at least F. For example, with x and y both adjacent only to b:
//!
//! ```text
//! ordered pairs x, y with the edge x - y       (a paw: b - c is its pendant edge)
//! all ordered pairs x, y, less the line above  (a star: b - c is one of its edges)
//! ```
//!
//! The coefficients are derived from the atlas of orbits (`shape/atlas.rs`) at run time, so they cannot be mistyped.

use std::sync::OnceLock;

use indexmap::IndexMap;

use super::side_counts::SideCounts;
use crate::count::engines::induced::signed_subsets;
use crate::numeric::bit_positions;
use crate::shape::{LARGEST_IN_ATLAS, SmallGraph, edge_orbit_of};

/// The pairs among three vertices. In a set of edges, bit `i` stands for `PAIRS[i]`. The first pair is an edge, the
/// first two are a path with the middle vertex 1, and all three are a triangle.
const PAIRS: [[usize; 2]; 3] = [[0, 1], [1, 2], [0, 2]];

/// The permutations of three vertices. The first n! of them permute only the first n vertices.
const PERMUTATIONS: [[usize; 3]; 6] = [[0, 1, 2], [1, 0, 2], [0, 2, 1], [1, 2, 0], [2, 0, 1], [2, 1, 0]];

/// A graphlet with n other vertices appears as n! ordered tuples. All coefficients are multiplied by this common
/// multiple of 1!, 2! and 3!, so that they are integers.
const SCALE: i128 = 6;

/// Describes the ordered tuples of distinct vertices that have the given sides, and at least the given edges.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct SidedTuple {
    /// The number of vertices, from 1 to 3.
    len: usize,
    /// The required edges are `PAIRS[..edge_count]`.
    edge_count: usize,
    /// The side of each vertex. Elements from `len` on are zero.
    sides: [usize; 3],
}

impl SidedTuple {
    /// Returns the canonical description of `len` vertices on `sides` with at least the edges in the bit set `edges`.
    ///
    /// Reordering the vertices does not change the number of tuples. Of the orders that make the edges a prefix of
    /// `PAIRS`, the canonical one has the lexicographically smallest sides.
    fn canonical(len: usize, edges: u8, sides: [usize; 3]) -> Self {
        let edge_count = edges.count_ones() as usize;
        let is_edge =
            |[u, v]: [usize; 2]| bit_positions(edges).any(|pair| PAIRS[pair] == [u.min(v), u.max(v)]);
        PERMUTATIONS
            .into_iter()
            .take((1..=len).product())
            .filter(|order| PAIRS[..edge_count].iter().all(|pair| is_edge(pair.map(|vertex| order[vertex]))))
            .map(|order| Self { len, edge_count, sides: order.map(|vertex| sides[vertex]) })
            .min()
            .expect("any edges among three vertices begin the pairs")
    }

    /// Returns the number of such tuples around the edge that `counts` belongs to. `self` must be canonical, because
    /// `counts.paths` is valid only if the first end's side is at most the last's. `counts` omits the vertices, edges,
    /// paths and triangles that lie wholly on side 0.
    #[inline(always)]
    fn count(self, counts: &SideCounts) -> i128 {
        let [x, y, z] = self.sides;
        // The required edges connect the first few vertices, whose number of choices is in `counts`.
        let (connected_choices, connected_len) = match self.edge_count {
            0 => (1, 0),
            1 => (counts.edges[x][y], 2),
            2 => (counts.paths[y][x][z], 3),
            _ => (counts.triangles[x][y][z], 3),
        };
        if connected_choices == 0 {
            return 0;
        }
        // Each further vertex is any vertex on its side that the tuple does not have yet.
        let free_choices = |position: usize| {
            let side = self.sides[position];
            let taken = self.sides[..position].iter().filter(|&&earlier| earlier == side).count();
            i128::from(counts.vertices[side]) - taken as i128
        };
        (connected_len..self.len).map(free_choices).product::<i128>() * i128::from(connected_choices)
    }
}

/// Returns the graph of the edge b - c (vertices 0 and 1) and one more vertex for each of `sides`, with exactly the bit
/// set `edges` among those.
fn graph_around_edge(sides: &[usize], edges: u8) -> SmallGraph {
    let mut small_graph = SmallGraph::empty(2).with_edge(0, 1);
    for &side in sides {
        small_graph = small_graph.with_vertex(side as u16);
    }
    for [u, v] in bit_positions(edges).map(|pair| PAIRS[pair]) {
        small_graph = small_graph.with_edge(2 + u, 2 + v);
    }
    small_graph
}

/// The linear function from the numbers of tuples to the orbit counts.
pub struct EdgeOrbitTerms {
    /// Each kind of tuple, with its `(orbit, coefficient)` pairs. The coefficients are multiplied by `SCALE`.
    terms: Vec<(SidedTuple, Vec<(usize, i128)>)>,
}

impl EdgeOrbitTerms {
    /// Returns the terms for the graphlets with 3 to `k` vertices, where `k` is at most 5. The first call for each `k`
    /// derives them, and later calls use a cache.
    pub fn for_size(k: usize) -> &'static Self {
        static CACHE: [OnceLock<EdgeOrbitTerms>; LARGEST_IN_ATLAS + 1] = [const { OnceLock::new() }; _];
        CACHE[k].get_or_init(|| Self::derive(k))
    }

    /// Adds each choice of sides and required edges, with alternating signs, to the orbit of each subset of those
    /// edges.
    fn derive(k: usize) -> Self {
        let mut terms = IndexMap::<SidedTuple, IndexMap<usize, i128>>::new();
        for len in 1..=k - 2 {
            let orderings: i128 = (1..=len as i128).product();
            let pair_count = len * (len - 1) / 2;
            // Two bits for the side of each vertex.
            for packed_sides in 0..1 << (2 * len) {
                let sides = [0, 1, 2].map(|position| packed_sides >> (2 * position) & 3);
                for required_edges in 0..1u8 << pair_count {
                    let tuple = SidedTuple::canonical(len, required_edges, sides);
                    for (exact_edges, sign) in signed_subsets(required_edges.into()) {
                        // A disconnected graph has no orbit. So no term needs a tuple that `SideCounts` omits.
                        let small_graph = graph_around_edge(&sides[..len], exact_edges as u8);
                        if let Some(orbit) = edge_orbit_of(small_graph, [0, 1]) {
                            *terms.entry(tuple).or_default().entry(orbit).or_default() +=
                                sign * SCALE / orderings;
                        }
                    }
                }
            }
        }
        Self {
            terms: terms.into_iter().map(|(tuple, orbits)| (tuple, orbits.into_iter().collect())).collect(),
        }
    }

    /// Writes the orbit counts of the edge that `counts` belongs to into `orbits`, which must be all zero and have an
    /// element for each edge orbit up to k vertices.
    pub fn evaluate(&self, counts: &SideCounts, orbits: &mut [u128]) {
        debug_assert!(orbits.iter().all(|&count| count == 0));
        for (tuple, coefficients) in &self.terms {
            let count = tuple.count(counts);
            if count > 0 {
                // A sum may be negative until all terms are in, so it wraps.
                for &(orbit, coefficient) in coefficients {
                    orbits[orbit] = orbits[orbit].wrapping_add_signed(coefficient * count);
                }
            }
        }
        orbits.iter_mut().for_each(|count| *count /= SCALE as u128);
    }
}
