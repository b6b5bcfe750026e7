//! Orbit counts for a sparse graph of at most 64 vertices, by enumerating every graphlet.
//!
//! A *graphlet* is a connected induced subgraph, here of 2 to 5 vertices, and an *orbit* is one of the 73 numbered
//! vertex positions in such graphs. In so small a graph, enumeration is faster than setting up `formulas/`.
//!
//! The algorithm is ESU (Wernicke, *Efficient Detection of Network Motifs*), with each vertex set in one `u64`. A
//! graphlet grows from its smallest vertex. After adding a candidate, a branch keeps only the larger candidates, and
//! gains the new vertex's neighbours that have never been candidates on the way there. So each graphlet is reached
//! once.
//!
//! The edges of a graphlet form its *code*, which indexes a table of orbits. The vertices have *positions* 0 to 4 in
//! the order in which they were added, and the code has one bit for each pair of positions:
//!
//! ```text
//! bit    0     1    2     3    4    5     6    7    8    9
//! pair  0-1   0-2  1-2   0-3  1-3  2-3   0-4  1-4  2-4  3-4
//! ```

use std::cell::Cell;
use std::sync::LazyLock;

use crate::count::tables::orbits::OrbitTable;
use crate::count::tables::wide_table::WideTable;
use crate::graph::Graph;
use crate::numeric::bit_positions;
use crate::shape::{LARGEST_IN_ATLAS, SmallGraph, orbit_count, orbits_of};

/// The number of bits in a vertex set.
pub const MAX_VERTICES: usize = 64;

/// The pair of positions `u < v` has bit `FIRST_BIT[v] + u` of a code. The last element is the number of bits.
const FIRST_BIT: [usize; LARGEST_IN_ATLAS + 1] = [0, 0, 1, 3, 6, 10];
const CODE_COUNT: usize = 1 << FIRST_BIT[LARGEST_IN_ATLAS];

/// The length of a row of counters: the 73 orbits, rounded up to a power of two.
const ROW_LENGTH: usize = 128;

/// For each code, the orbit of the vertex at each position. Codes of disconnected graphs have zeros, and are never
/// used.
static ORBITS_BY_CODE: LazyLock<[[u8; LARGEST_IN_ATLAS]; CODE_COUNT]> = LazyLock::new(|| {
    std::array::from_fn(|code| {
        // The last vertex has an edge to an earlier one, so the highest set bit gives the number of vertices.
        let added_positions = (1..LARGEST_IN_ATLAS).take_while(|&position| code >> FIRST_BIT[position] != 0);
        let pairs = added_positions.clone().flat_map(|v| (0..v).map(move |u| [u, v]));
        let edges = pairs.filter(|&[u, v]| code >> (FIRST_BIT[v] + u) & 1 == 1);
        orbits_of(SmallGraph::from_edges(1 + added_positions.count(), false, edges)).unwrap_or_default()
    })
});

/// A node of the ESU search tree: a graphlet, and the vertices that may extend it.
#[derive(Clone, Copy)]
struct EsuNode {
    /// The vertex at each position. Elements past the graphlet's size have no meaning.
    members: [usize; LARGEST_IN_ATLAS],
    code: usize,
    /// The vertices that may be added next.
    candidates: u64,
    /// The vertices that cannot become new candidates: all neighbours of the members, and all vertices up to the first.
    seen: u64,
}

/// The input and the output of one enumeration.
struct EsuSearch<'a> {
    /// The largest number of vertices in a graphlet.
    k: usize,
    /// The set of neighbours of each vertex.
    neighbors: [u64; MAX_VERTICES],
    orbits_by_code: &'a [[u8; LARGEST_IN_ATLAS]; CODE_COUNT],
    /// The counters, by vertex and orbit. They are `Cell`s because the nested iterators all update them. A vertex is in
    /// at most C(63, 4) graphlets of one size, so 32 bits suffice.
    counters: &'a [[Cell<u32>; ROW_LENGTH]],
}

/// Returns the orbit counts for the graphlets with 2 to `k` vertices, where `k` is 2 to 5. `graph` must have at most 64
/// stored vertices (those with an adjacency list).
pub fn orbits(graph: &Graph, k: usize) -> OrbitTable {
    debug_assert!(graph.stored_count() <= MAX_VERTICES && k <= LARGEST_IN_ATLAS);
    let mut neighbors = [0; MAX_VERTICES];
    for vertex in graph.vertices() {
        neighbors[vertex as usize] = graph.neighbors(vertex).iter().map(|&neighbor| 1 << neighbor).sum();
    }
    let mut counts = vec![0; graph.stored_count() * ROW_LENGTH];
    let (counters, _) = Cell::from_mut(&mut counts[..]).as_slice_of_cells().as_chunks();
    count_all_graphlets(&EsuSearch { k, neighbors, orbits_by_code: &ORBITS_BY_CODE, counters });

    let width = orbit_count(k);
    let mut table = WideTable::new(graph.stored_count(), width);
    for (cells, row) in table.lower_halves_mut().chunks_mut(width).zip(counts.chunks(ROW_LENGTH)) {
        cells.iter_mut().zip(row).for_each(|(cell, &count)| *cell = count.into());
    }
    OrbitTable::new(graph.stored_count(), graph.vertices(), table)
}

/// Walks the whole search tree, with one nested loop for each size. The iterators do the counting.
#[multiversion::multiversion(targets("x86_64+bmi1+bmi2"))]
fn count_all_graphlets(search: &EsuSearch) {
    for (root, &neighbors) in search.neighbors.iter().enumerate().take(search.counters.len()) {
        let up_to_root = u64::MAX >> (MAX_VERTICES - 1 - root);
        let one = EsuNode {
            members: [root; _],
            code: 0,
            candidates: neighbors & !up_to_root,
            seen: neighbors | up_to_root,
        };
        for two in search.extend_and_count::<1>(one) {
            for three in search.extend_and_count::<2>(two) {
                for four in search.extend_and_count::<3>(three) {
                    for _five in search.extend_and_count::<4>(four) {}
                }
            }
        }
    }
}

impl EsuSearch<'_> {
    /// Iterates over the children of `node`, which has `SIZE` vertices. There are none if `SIZE` has reached k.
    ///
    /// Yielding a child has a side effect: for each of its vertices, the counter of that vertex's orbit goes up by one.
    ///
    /// Each `%` below leaves its index unchanged. It compiles to a bit mask, and spares a bounds check.
    #[inline(always)]
    fn extend_and_count<const SIZE: usize>(&self, node: EsuNode) -> impl Iterator<Item = EsuNode> {
        let EsuNode { mut members, code, candidates, seen } = node;
        let member_neighbors: [_; SIZE] =
            std::array::from_fn(|position| self.neighbors[members[position] % MAX_VERTICES]);
        let member_counters: [_; SIZE] = std::array::from_fn(|position| &self.counters[members[position]]);
        bit_positions(if SIZE < self.k { candidates } else { 0 }).map(
            #[inline(always)]
            move |added| {
                // Bit `i` says whether the added vertex is adjacent to the member at position `i`.
                let new_edges = member_neighbors
                    .iter()
                    .rev()
                    .fold(0, |edges, neighbors| 2 * edges + (neighbors >> added & 1));
                let code = code | (new_edges as usize) << FIRST_BIT[SIZE];
                let increment = |counters: &[Cell<u32>; ROW_LENGTH], position: usize| {
                    let orbit = usize::from(self.orbits_by_code[code % CODE_COUNT][position]);
                    counters[orbit % ROW_LENGTH].update(|count| count + 1);
                };
                (0..SIZE).for_each(|position| increment(member_counters[position], position));
                increment(&self.counters[added], SIZE);

                members[SIZE] = added;
                let neighbors = self.neighbors[added % MAX_VERTICES];
                // Two shifts, because a single shift by 64 would overflow.
                let above_added = u64::MAX << added << 1;
                let candidates = (candidates & above_added) | (neighbors & !seen);
                EsuNode { members, code, candidates, seen: seen | neighbors }
            },
        )
    }
}
