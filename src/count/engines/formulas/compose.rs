//! Composes the copy counts of 37 orbits from those of smaller shapes. `copy_counts.rs` calls this after the other
//! orbits have been counted directly.
//!
//! An *orbit* is a numbered vertex position in a connected graph of 2 to 5 vertices, its *shape*; `shape/atlas.rs`
//! lists them. The *copy count* of a vertex v in an orbit is a number of homomorphisms from the shape that put v in
//! that position. Homomorphisms need not be injective, so the parts of a shape on either side of a cut vertex can be
//! mapped independently, and their counts multiply. There are three rules, where P and Q are smaller shapes:
//!
//! ```text
//! Edge(p)         Triangle(p)         Join(p, q)
//! v - P           v - P               P - v - Q
//!                  \ /                (v itself lies in both P and Q)
//!                   o
//! ```
//!
//! For example, orbit 0 is the endpoint of an edge, and its copy count is the degree. The end of a path of three
//! vertices (orbit 1) is `Edge(0)`, the sum of the neighbours' degrees. Its middle (orbit 2) is `Join(0, 0)`, the
//! squared degree. `equations.rs` later removes the homomorphisms that are not induced embeddings.
//!
//! The cost is one sequential pass over the adjacency lists for each size of shape.

use super::triangle_index::EdgeTriangleIndex;
use crate::count::tables::wide_table::WideTable;
use crate::diagnostic::RunError;
use crate::run::{Meter, RunContext, Stats};
use crate::shape::orbit_count;
use CompositionRule::{Edge, Join, Triangle};

/// How a copy count of a vertex v follows from the copy counts in the given orbits, which belong to smaller shapes.
#[derive(Clone, Copy)]
enum CompositionRule {
    /// The sum of the counts of v's neighbours.
    Edge(usize),
    /// The sum of the counts of v's neighbours, each times the number of triangles on its edge to v.
    Triangle(usize),
    /// The product of two counts of v itself.
    Join(usize, usize),
}

/// The orbit of an edge's endpoints.
const DEGREE_ORBIT: usize = 0;

/// A `Triangle` rule adds two vertices, so it refers only to the four orbits of the shapes with up to three.
const TRIANGLE_RULE_ORBITS: usize = 4;

/// `(orbit, rule)` for the shapes with three, four and five vertices.
#[rustfmt::skip]
const RULES: [&[(usize, CompositionRule)]; 3] = [
    &[(1, Edge(0)), (2, Join(0, 0))], // path
    &[
        (4, Edge(1)), (5, Join(0, 1)),                                        // path
        (6, Edge(2)), (7, Join(0, 2)),                                        // star
        (9, Edge(3)), (10, Triangle(0)), (11, Join(0, 3)),                    // paw
    ],
    &[
        (15, Edge(4)), (16, Join(0, 4)), (17, Join(1, 1)),                    // path
        (18, Edge(6)), (19, Edge(5)), (20, Join(0, 6)), (21, Join(0, 5)),     // fork
        (22, Edge(7)), (23, Join(0, 7)),                                      // star
        (24, Edge(10)), (26, Join(0, 10)),                                    // bull
        (27, Edge(9)), (28, Join(0, 9)), (29, Triangle(1)), (30, Join(1, 3)), // tadpole
        (31, Edge(11)), (32, Triangle(2)), (33, Join(0, 11)),                 // cricket
        (35, Edge(8)), (38, Join(0, 8)),                                      // banner
        (39, Edge(13)), (42, Join(0, 13)),                                    // dart
        (43, Triangle(3)), (44, Join(3, 3)),                                  // butterfly
        (45, Edge(12)), (47, Join(0, 12)),                                    // kite
        (56, Edge(14)), (58, Join(0, 14)),                                    // lollipop
    ],
];

/// Adds the degrees, and the copy counts of all composed orbits of the shapes with up to `k` vertices, to `table`.
///
/// `table` has a row for each vertex. It must have columns for at least the shapes with fewer than `k` vertices, and
/// hold their directly counted orbits. For an orbit without a column, the sum over all vertices goes to
/// `totals[orbit]`.
pub fn add_composed_counts(
    index: &EdgeTriangleIndex,
    k: usize,
    table: &mut WideTable,
    totals: &mut [u128],
    context: RunContext,
    stats: &mut Stats,
) -> Result<(), RunError> {
    debug_assert!(table.width() >= orbit_count(k - 1));
    let graph = index.graph;
    for vertex in graph.vertices() {
        table.add(vertex as usize, DEGREE_ORBIT, index.degree(vertex).into());
    }
    for (size, rules) in (3..=k).zip(RULES) {
        // The earlier passes have completed this many columns, for all vertices.
        let complete_orbits = orbit_count(size - 1);
        let mut vertex_counts = vec![0; complete_orbits];
        let mut edge_sums = vec![0; complete_orbits];
        for vertex in graph.vertices() {
            context.check_cancelled()?;
            stats.add_steps(graph.entry_range(vertex).len() + 1);
            edge_sums.fill(0);
            let mut triangle_sums = [0; TRIANGLE_RULE_ORBITS];
            for (entry, &neighbor) in graph.entry_range(vertex).zip(graph.neighbors(vertex)) {
                // `add_row_to` adds a multiple of a row, in as many columns as the sums have.
                table.add_row_to(neighbor as usize, 1, &mut edge_sums);
                let triangles = index.triangle_count(entry);
                if triangles > 0 {
                    let sums = &mut triangle_sums[..complete_orbits.min(TRIANGLE_RULE_ORBITS)];
                    table.add_row_to(neighbor as usize, triangles, sums);
                }
            }
            table.read_row(vertex as usize, &mut vertex_counts);
            for &(orbit, rule) in rules {
                let count = match rule {
                    Edge(part) => edge_sums[part],
                    Triangle(part) => triangle_sums[part],
                    Join(first, second) => vertex_counts[first] * vertex_counts[second],
                };
                if orbit < table.width() {
                    table.add(vertex as usize, orbit, count);
                } else {
                    totals[orbit] += count;
                }
            }
        }
    }
    Ok(())
}
