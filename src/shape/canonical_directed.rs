//! The canonical numbering of a small directed graph: the one whose adjacency matrix, read row by row as a binary
//! number, is greatest. That is the numbering with the greatest digraph6 string.
//!
//! The search fixes one row at a time, by branch and bound with partition refinement. The vertices that have no number
//! yet lie in an ordered list of *cells*. The rows fixed so far force the order of the cells, but not the order within
//! one. So the next vertex comes from the first cell, and its row is greatest if its out-neighbours come first in
//! every cell. That splits each cell into the out-neighbours and the rest.

use super::small_graph::{AdjacencyRows, MAX_DIRECTED_VERTICES, Order};
use crate::numeric::bit_positions;

/// Returns the greatest adjacency matrix, with its first entry as the highest of n² bits, and the order of the vertices
/// that gives it. `rows[v]` is the bit set of the out-neighbours of `v`. The graph must have no loops, and at most
/// [`MAX_DIRECTED_VERTICES`] vertices. Element `i` of the order is the vertex of row `i`.
pub fn greatest_matrix(rows: &[u16]) -> (u64, Order) {
    debug_assert!(rows.len() <= MAX_DIRECTED_VERTICES, "the matrix must fit in 64 bits");
    let mut search = MatrixSearch { rows, order: Order::default(), best: (0, Order::default()) };
    let all_vertices = (1 << rows.len()) - 1;
    search.extend(0, 0, &[all_vertices]);
    search.best
}

struct MatrixSearch<'a> {
    rows: &'a [u16],
    /// The vertices that are numbered on the current branch.
    order: Order,
    /// The greatest complete matrix so far, and its order.
    best: (u64, Order),
}

impl MatrixSearch<'_> {
    /// Tries each best choice for the next vertex. `matrix` holds the rows of the `placed` vertices that have a
    /// number, and `cells` are the others, as non-empty bit sets.
    fn extend(&mut self, placed: usize, matrix: u64, cells: &[u16]) {
        let vertices = self.rows.len();
        if placed == vertices {
            // The bound below has let through only matrices that are at least as great.
            self.best = (matrix, self.order);
            return;
        }
        let mut candidate_rows = AdjacencyRows::default();
        bit_positions(cells[0])
            .for_each(|vertex| candidate_rows[vertex] = self.greatest_row(vertex, placed, cells));
        let greatest = candidate_rows.into_iter().max().unwrap_or(0);
        let matrix = matrix << vertices | u64::from(greatest);
        let later_bits = vertices * (vertices - placed - 1);
        for vertex in bit_positions(cells[0]).filter(|&vertex| candidate_rows[vertex] == greatest) {
            let earlier_in_cell = cells[0] % (1 << vertex);
            let has_twin = bit_positions(earlier_in_cell).any(|earlier| self.are_twins(earlier, vertex));
            if has_twin || matrix < self.best.0 >> later_bits {
                continue;
            }
            let heads = self.rows[vertex];
            let (mut refined, mut cell_count) = (AdjacencyRows::default(), 0);
            for part in cells.iter().flat_map(|cell| [cell & heads, cell & !heads & !(1 << vertex)]) {
                // An empty part is overwritten by the next.
                refined[cell_count] = part;
                cell_count += usize::from(part != 0);
            }
            self.order[placed] = vertex as u8;
            self.extend(placed + 1, matrix, &refined[..cell_count]);
        }
    }

    /// Returns the greatest row that `vertex` can have if it is numbered next: its arcs to the placed vertices, a zero
    /// for the diagonal, and for each cell its ones before its zeros.
    fn greatest_row(&self, vertex: usize, placed: usize, cells: &[u16]) -> u16 {
        let heads = self.rows[vertex];
        let to_placed = self.order[..placed].iter().fold(0, |row, &earlier| row << 1 | heads >> earlier & 1);
        cells.iter().map(|cell| cell & !(1 << vertex)).fold(to_placed << 1, |row, cell| {
            let (size, arcs) = (cell.count_ones(), (cell & heads).count_ones());
            row << size | ((1 << arcs) - 1) << (size - arcs)
        })
    }

    /// Whether swapping `u` and `v` is an automorphism, so that only one of them need be tried.
    fn are_twins(&self, u: usize, v: usize) -> bool {
        let swap_bits = |row: u16| if (row >> u ^ row >> v) & 1 == 1 { row ^ (1 << u | 1 << v) } else { row };
        let swap_vertex = |vertex: usize| match vertex {
            _ if vertex == u => v,
            _ if vertex == v => u,
            _ => vertex,
        };
        (0..self.rows.len()).all(|vertex| swap_bits(self.rows[vertex]) == self.rows[swap_vertex(vertex)])
    }
}
