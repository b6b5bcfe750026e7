//! The numbering of a small directed graph whose adjacency matrix, read row by row, is greatest.
//!
//! The vertices without a number lie in ordered *cells*, within which the rows so far cannot tell them
//! apart. The next vertex comes from the first cell, and its row is greatest if its heads come first in
//! every cell. That splits the cells.

use super::small_graph::{Order, Rows};
use crate::numeric::ones;

/// The greatest matrix as a number, and its order of the vertices. `rows` are the heads of each one's arcs.
pub fn greatest_matrix(rows: &[u16]) -> (u64, Order) {
    let mut search = Search { rows, order: Order::default(), best: (0, Order::default()) };
    search.extend(0, 0, &[(1 << rows.len()) - 1]);
    search.best
}

struct Search<'a> {
    rows: &'a [u16],
    order: Order,
    best: (u64, Order),
}

impl Search<'_> {
    /// Goes on from the `matrix` of the first `placed` rows.
    fn extend(&mut self, placed: usize, matrix: u64, cells: &[u16]) {
        let vertices = self.rows.len();
        if placed == vertices {
            self.best = (matrix, self.order);
            return;
        }
        let mut written = Rows::default();
        ones(cells[0]).for_each(|vertex| written[vertex] = self.row(vertex, placed, cells));
        let greatest = written.into_iter().max().unwrap_or(0);
        let matrix = matrix << vertices | u64::from(greatest);
        for vertex in ones(cells[0]).filter(|&vertex| written[vertex] == greatest) {
            let has_twin = ones(cells[0] % (1 << vertex)).any(|earlier| self.are_twins(earlier, vertex));
            if has_twin || matrix < self.best.0 >> (vertices * (vertices - placed - 1)) {
                continue;
            }
            let (heads, mut finer, mut count) = (self.rows[vertex], Rows::default(), 0);
            for part in cells.iter().flat_map(|cell| [cell & heads, cell & !heads & !(1 << vertex)]) {
                finer[count] = part;
                count += usize::from(part != 0);
            }
            self.order[placed] = vertex as u8;
            self.extend(placed + 1, matrix, &finer[..count]);
        }
    }

    /// The greatest row that `vertex` can have if it comes next.
    fn row(&self, vertex: usize, placed: usize, cells: &[u16]) -> u16 {
        let heads = self.rows[vertex];
        let before = self.order[..placed].iter().fold(0, |row, &earlier| row << 1 | heads >> earlier & 1);
        cells.iter().map(|cell| cell & !(1 << vertex)).fold(before << 1, |row, cell| {
            let (size, set) = (cell.count_ones(), (cell & heads).count_ones());
            row << size | ((1 << set) - 1) << (size - set)
        })
    }

    /// Whether exchanging the two changes nothing, so that trying one is enough.
    fn are_twins(&self, u: usize, v: usize) -> bool {
        let exchanged = |row: u16| if (row >> u ^ row >> v) & 1 == 1 { row ^ (1 << u | 1 << v) } else { row };
        let other = |vertex: usize| {
            if vertex == u {
                v
            } else if vertex == v {
                u
            } else {
                vertex
            }
        };
        (0..self.rows.len()).all(|vertex| exchanged(self.rows[vertex]) == self.rows[other(vertex)])
    }
}
