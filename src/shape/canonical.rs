//! The canonical numbering of a small graph: the one with the greatest graph6 or digraph6 string.
//!
//! The labelling libraries pick their representative by the internals of their search, so an update
//! could change it, and with it the key on which users join their tables. Hence this definition.

use super::matrix::greatest_matrix;
use super::small_graph::{Order, Rows, SmallGraph};
use crate::numeric::ones;

/// The first vertices of a numbering.
#[derive(Clone, Copy)]
struct Prefix {
    order: Order,
    unplaced: u16,
    /// What each vertex would add to the string if it came next.
    columns: Rows,
}

/// The vertices of `pattern` in canonical order.
///
/// A graph6 string gives each vertex's edges to the earlier ones in turn, so the best numbering has
/// a best prefix of every length. All tied prefixes are extended side by side.
pub fn canonical_order(pattern: SmallGraph) -> Order {
    let (vertices, rows) = (pattern.vertices(), pattern.rows());
    if pattern.is_directed() {
        return greatest_matrix(&rows[..vertices]).1;
    }
    // Twins have the same neighbours, so trying them in one order is enough.
    let are_twins = |u: usize, v: usize| (rows[u] ^ rows[v]) & !(1 << u | 1 << v) == 0;
    let earlier_twins: Rows =
        std::array::from_fn(|v| (0..v).filter(|&u| are_twins(u, v)).map(|u| 1 << u).sum());
    let neighbors = rows.map(|row| -> Rows { std::array::from_fn(|vertex| row >> vertex & 1) });
    let mut best =
        vec![Prefix { order: Order::default(), unplaced: (1 << vertices) - 1, columns: Rows::default() }];
    let mut extended = Vec::new();
    for placed in 0..vertices {
        let mut best_column = 0;
        for prefix in &best {
            for vertex in ones(prefix.unplaced) {
                if prefix.columns[vertex] < best_column || earlier_twins[vertex] & prefix.unplaced != 0 {
                    continue;
                }
                if prefix.columns[vertex] > best_column {
                    best_column = prefix.columns[vertex];
                    extended.clear();
                }
                let columns =
                    std::array::from_fn(|other| prefix.columns[other] << 1 | neighbors[vertex][other]);
                let mut longer = Prefix { unplaced: prefix.unplaced ^ 1 << vertex, columns, ..*prefix };
                longer.order[placed] = vertex as u8;
                extended.push(longer);
            }
        }
        std::mem::swap(&mut best, &mut extended);
        extended.clear();
    }
    best[0].order
}

/// `pattern` in its canonical numbering.
pub fn canonical(pattern: SmallGraph) -> SmallGraph {
    pattern.renumbered(&canonical_order(pattern))
}
