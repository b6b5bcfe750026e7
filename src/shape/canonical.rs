//! The canonical numbering of a small graph: the one with the greatest graph6 or digraph6 string.
//!
//! Two graphs are isomorphic exactly if their canonical numberings are equal. Users join their tables on that string,
//! so the definition must never change. That rules out a labelling library such as nauty, whose choice of
//! representative depends on the internals of its search.

use super::canonical_directed::greatest_matrix;
use super::small_graph::{AdjacencyRows, Order, SmallGraph};
use crate::numeric::bit_positions;

/// A numbering whose first vertices have been chosen.
#[derive(Clone, Copy)]
struct PartialNumbering {
    /// The chosen vertices, in order.
    order: Order,
    /// The other vertices, as a bit set.
    unplaced: u16,
    /// For each vertex, the bits that it would append to the string if it came next: its adjacency to the chosen
    /// vertices, with the first of them as the highest bit.
    columns: AdjacencyRows,
}

/// Returns the vertices of `graph` in canonical order: element `i` is the vertex that gets the number `i`. The elements
/// past the last vertex are 0. A directed graph is left to [`greatest_matrix`].
///
/// A graph6 string lists each vertex's edges to the earlier vertices in turn, so every prefix of the best numbering is
/// a best prefix. The search is breadth-first: it keeps all the tied best prefixes of one length, and extends each by
/// the vertices with the greatest *column* (edges to the vertices of the prefix).
pub fn canonical_order(graph: SmallGraph) -> Order {
    let (vertices, rows) = (graph.vertex_count(), graph.adjacency_rows());
    if graph.is_directed() {
        return greatest_matrix(&rows[..vertices]).1;
    }
    // Twins have the same neighbours apart from each other. Swapping two is an automorphism, so it is enough to place
    // them in ascending order. `earlier_twins[v]` is the bit set of the twins below `v`.
    let are_twins = |u: usize, v: usize| (rows[u] ^ rows[v]) & !(1 << u | 1 << v) == 0;
    let earlier_twins: AdjacencyRows =
        std::array::from_fn(|v| (0..v).filter(|&u| are_twins(u, v)).map(|u| 1 << u).sum());
    // The matrix with one bit to an element, so that all columns can be updated by one vector operation.
    let adjacent = rows.map(|row| -> AdjacencyRows { std::array::from_fn(|vertex| row >> vertex & 1) });
    let mut best = vec![PartialNumbering {
        order: Order::default(),
        unplaced: (1 << vertices) - 1,
        columns: AdjacencyRows::default(),
    }];
    let mut extended = Vec::new();
    for position in 0..vertices {
        let mut best_column = 0;
        for prefix in &best {
            for vertex in bit_positions(prefix.unplaced) {
                if prefix.columns[vertex] < best_column || earlier_twins[vertex] & prefix.unplaced != 0 {
                    continue;
                }
                if prefix.columns[vertex] > best_column {
                    best_column = prefix.columns[vertex];
                    extended.clear();
                }
                let columns =
                    std::array::from_fn(|other| prefix.columns[other] << 1 | adjacent[vertex][other]);
                let mut longer =
                    PartialNumbering { unplaced: prefix.unplaced ^ 1 << vertex, columns, ..*prefix };
                longer.order[position] = vertex as u8;
                extended.push(longer);
            }
        }
        std::mem::swap(&mut best, &mut extended);
        extended.clear();
    }
    best[0].order
}

/// Returns `graph` in its canonical numbering.
pub fn canonical(graph: SmallGraph) -> SmallGraph {
    graph.renumbered(&canonical_order(graph))
}
