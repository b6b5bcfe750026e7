//! The orbits of a graph so small and sparse that a look at each graphlet is quicker than setting up the formulas.
//!
//! A set of vertices is one word. Each graphlet grows from its least vertex, by candidates that no earlier branch has had
//! (Wernicke, *Efficient Detection of Network Motifs*), and a table gives the orbits for its edges.

use std::sync::LazyLock;

use super::orbits::Orbits;
use super::wide_table::WideTable;
use crate::graph::Graph;
use crate::shape::{LARGEST_IN_ATLAS, Pattern, orbit_count, orbits_of};

const MAX_VERTICES: usize = 64;

/// With more than this mean degree at the end of an edge, the graphlets are too many.
const MAX_BRANCHING: usize = 7;

/// Stands in the places of a graphlet that are not filled yet. It has no neighbours.
const NOBODY: usize = MAX_VERTICES;

/// The *code* of a graphlet has a bit for each pair of its places. Those of a place with the earlier ones start here.
const FIRST_BIT: [usize; LARGEST_IN_ATLAS + 1] = [0, 0, 1, 3, 6, 10];
const CODES: usize = 1 << FIRST_BIT[LARGEST_IN_ATLAS];

/// A row has a power of two of columns, so that a mask replaces the check of an index.
const COLUMNS: usize = 128;

/// For each code, the orbit of each place. The last place has an edge, so the code tells the size.
static ORBITS: LazyLock<[[u8; LARGEST_IN_ATLAS]; CODES]> = LazyLock::new(|| {
    std::array::from_fn(|code| {
        let places = (1..LARGEST_IN_ATLAS).take_while(|&place| code >> FIRST_BIT[place] != 0);
        let pairs = places.clone().flat_map(|v| (0..v).map(move |u| [u, v]));
        let edges = pairs.filter(|&[u, v]| code >> (FIRST_BIT[v] + u) & 1 == 1);
        orbits_of(Pattern::from_edges(1 + places.count(), false, edges)).unwrap_or_default()
    })
});

pub fn is_tiny(graph: &Graph) -> bool {
    let squares = || graph.vertices().map(|vertex| graph.degree(vertex).pow(2)).sum::<usize>();
    graph.stored() <= MAX_VERTICES && squares() <= MAX_BRANCHING * 2 * graph.edge_count()
}

struct Search<'a> {
    k: usize,
    neighbors: [u64; MAX_VERTICES + 1],
    orbits: &'a [[u8; LARGEST_IN_ATLAS]; CODES],
    /// One for each vertex, and a spare one for the credits to nobody.
    rows: Vec<[u32; COLUMNS]>,
}

/// The orbit counts up to `k` vertices of a graph with at most 64.
pub fn orbits(graph: &Graph, k: usize) -> Orbits {
    let mut neighbors = [0; MAX_VERTICES + 1];
    for vertex in graph.vertices() {
        neighbors[vertex as usize] = graph.neighbors(vertex).iter().map(|&other| 1 << other).sum();
    }
    let mut search = Search { k, neighbors, orbits: &ORBITS, rows: vec![[0; _]; graph.stored() + 1] };
    for (root, own) in neighbors.into_iter().enumerate().take(graph.stored()) {
        let up_to_root = u64::MAX >> (63 - root);
        search.grow([root, NOBODY, NOBODY, NOBODY], 1, 0, own & !up_to_root, own | up_to_root);
    }
    let width = orbit_count(k);
    let mut table = WideTable::new(graph.stored(), width);
    for (cells, row) in table.lower_mut().chunks_mut(width).zip(&search.rows) {
        cells.iter_mut().zip(row).for_each(|(cell, &count)| *cell = count.into());
    }
    Orbits::new(graph.stored(), graph.vertices(), table)
}

impl Search<'_> {
    /// Credits all that grows from the graphlet with these `members`, `size` and `code`, by its `candidates` and by vertices
    /// that have not been `seen`.
    fn grow(&mut self, members: [usize; 4], size: usize, code: usize, mut candidates: u64, seen: u64) {
        let (around, spare) = (members.map(|member| self.neighbors[member]), self.rows.len() - 1);
        while candidates != 0 {
            let next = candidates.trailing_zeros() as usize;
            candidates &= candidates - 1;
            let edges: u64 = (0..4).map(|place| (around[place] >> next & 1) << place).sum();
            let code = code | (edges as usize) << FIRST_BIT[size];
            let orbits = self.orbits[code % CODES].map(|orbit| usize::from(orbit) % COLUMNS);
            for (member, orbit) in members.into_iter().zip(orbits) {
                self.rows[member.min(spare)][orbit] += 1;
            }
            self.rows[next][orbits[size]] += 1;
            if size + 1 < self.k {
                let (mut larger, own) = (members, self.neighbors[next]);
                larger[size] = next;
                self.grow(larger, size + 1, code, candidates | (own & !seen), seen | own);
            }
        }
    }
}
