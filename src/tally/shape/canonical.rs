//! The canonical numbering of a small graph: the one with the greatest graph6 string.
//!
//! The labelling libraries pick their representative by the internals of their search, so an update
//! could change it, and with it the key on which users join their tables. Hence this definition.

use foldhash::HashMap;

use super::pattern::{Order, Rows};
use super::{Pattern, Shape};
use crate::tally::bits::ones;

/// The classifier forgets what it has seen when it has seen this much.
const REMEMBERED_PATTERNS: usize = 1 << 22;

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
pub fn canonical_order(pattern: Pattern) -> Order {
    let (vertices, rows) = (pattern.vertices(), pattern.rows());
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

/// Finds shapes, and remembers them.
#[derive(Default)]
pub struct Classifier {
    known: HashMap<Pattern, Shape>,
}

impl Classifier {
    /// The shape of `pattern`. Sorting its vertices by a cheap invariant first makes most numberings
    /// of one shape look alike, so that the canonical order is searched about once a shape.
    pub fn shape(&mut self, pattern: Pattern) -> Shape {
        let (vertices, rows) = (pattern.vertices(), pattern.rows());
        let mut colors = rows.map(|row| row.count_ones());
        for _ in 0..3 {
            let scrambled = colors.map(|color| color.wrapping_mul(0x9E37_79B1).rotate_left(13));
            for vertex in 0..vertices {
                colors[vertex] = ones(rows[vertex])
                    .fold(colors[vertex], |color, next| color.wrapping_add(scrambled[next]));
            }
        }
        let mut order: Order = std::array::from_fn(|vertex| vertex as u8);
        order[..vertices].sort_unstable_by_key(|&vertex| colors[usize::from(vertex)]);
        if self.known.len() == REMEMBERED_PATTERNS {
            self.known.clear();
        }
        *self.known.entry(pattern.renumbered(&order)).or_insert_with(|| Shape::of(pattern))
    }
}
