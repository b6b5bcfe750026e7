//! The orbits of a graph so small and sparse that a look at each graphlet is quicker than setting up the formulas.
//!
//! A set of vertices is one word. Each graphlet grows from its least vertex, by candidates that no earlier branch has had
//! (Wernicke, *Efficient Detection of Network Motifs*), and a table gives the orbits for its edges.

use std::cell::Cell;
use std::sync::LazyLock;

use crate::count::tables::orbits::Orbits;
use crate::count::tables::wide_table::WideTable;
use crate::graph::Graph;
use crate::numeric::ones;
use crate::shape::{LARGEST_IN_ATLAS, SmallGraph, orbit_count, orbits_of};

const MAX_VERTICES: usize = 64;

/// With more than this mean degree at the end of an edge, the graphlets are too many.
const MAX_BRANCHING: usize = 7;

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
        orbits_of(SmallGraph::from_edges(1 + places.count(), false, edges)).unwrap_or_default()
    })
});

pub fn is_tiny(graph: &Graph) -> bool {
    let squares = || graph.vertices().map(|vertex| graph.degree(vertex).pow(2)).sum::<usize>();
    graph.stored() <= MAX_VERTICES && squares() <= MAX_BRANCHING * 2 * graph.edge_count()
}

/// A graphlet that is growing.
#[derive(Clone, Copy)]
struct Growing {
    members: [usize; LARGEST_IN_ATLAS],
    code: usize,
    /// The vertices that may come next, and those that this branch or an earlier one has been offered.
    candidates: u64,
    seen: u64,
}

struct Search<'a> {
    k: usize,
    neighbors: [u64; MAX_VERTICES],
    orbits: &'a [[u8; LARGEST_IN_ATLAS]; CODES],
    rows: &'a [[Cell<u32>; COLUMNS]],
}

/// The orbit counts up to `k` vertices of a graph with at most 64.
pub fn orbits(graph: &Graph, k: usize) -> Orbits {
    let mut neighbors = [0; MAX_VERTICES];
    for vertex in graph.vertices() {
        neighbors[vertex as usize] = graph.neighbors(vertex).iter().map(|&other| 1 << other).sum();
    }
    let mut counts = vec![0; graph.stored() * COLUMNS];
    let rows = Cell::from_mut(&mut counts[..]).as_slice_of_cells().as_chunks().0;
    credit_all(&Search { k, neighbors, orbits: &ORBITS, rows });
    let width = orbit_count(k);
    let mut table = WideTable::new(graph.stored(), width);
    for (cells, row) in table.lower_mut().chunks_mut(width).zip(counts.chunks(COLUMNS)) {
        cells.iter_mut().zip(row).for_each(|(cell, &count)| *cell = count.into());
    }
    Orbits::new(graph.stored(), graph.vertices(), table)
}

#[multiversion::multiversion(targets("x86_64+bmi1+bmi2"))]
fn credit_all(search: &Search) {
    for (root, &own) in search.neighbors.iter().enumerate().take(search.rows.len()) {
        let up_to_root = u64::MAX >> (63 - root);
        let one =
            Growing { members: [root; _], code: 0, candidates: own & !up_to_root, seen: own | up_to_root };
        for two in search.credited::<1>(one) {
            for three in search.credited::<2>(two) {
                for four in search.credited::<3>(three) {
                    for _five in search.credited::<4>(four) {}
                }
            }
        }
    }
}

impl Search<'_> {
    /// Each graphlet that has one more vertex than one of this `SIZE`, and at most k, after it has been credited.
    #[inline(always)]
    fn credited<const SIZE: usize>(&self, graphlet: Growing) -> impl Iterator<Item = Growing> {
        let Growing { mut members, code, candidates, seen } = graphlet;
        let around: [_; SIZE] = std::array::from_fn(|place| self.neighbors[members[place] % MAX_VERTICES]);
        let rows: [_; SIZE] = std::array::from_fn(|place| &self.rows[members[place]]);
        ones(if SIZE < self.k { candidates } else { 0 }).map(
            #[inline(always)]
            move |next| {
                let edges = around.iter().rev().fold(0, |edges, around| 2 * edges + (around >> next & 1));
                let code = code | (edges as usize) << FIRST_BIT[SIZE];
                let credit = |row: &[Cell<u32>; COLUMNS], place: usize| {
                    row[usize::from(self.orbits[code % CODES][place]) % COLUMNS].update(|count| count + 1);
                };
                (0..SIZE).for_each(|place| credit(rows[place], place));
                credit(&self.rows[next], SIZE);
                members[SIZE] = next;
                let (own, later) = (self.neighbors[next % MAX_VERTICES], u64::MAX << next << 1);
                Growing { members, code, candidates: candidates & later | own & !seen, seen: seen | own }
            },
        )
    }
}
