//! The copy counts of the shapes with a cut vertex, from those of their parts.

use super::mesh::Mesh;
use crate::count::tables::wide_table::WideTable;
use crate::diagnostic::RunError;
use crate::run::{Meter, RunContext, Stats};
use crate::shape::orbit_count;
use Rule::{Edge, Join, Triangle};

/// How a vertex's copy count in one orbit follows from counts in smaller shapes.
#[derive(Clone, Copy)]
enum Rule {
    /// An edge from the vertex to a neighbour in that orbit.
    Edge(usize),
    /// A triangle on the vertex, with a neighbour in that orbit.
    Triangle(usize),
    /// The vertex in both orbits at once.
    Join(usize, usize),
}

/// The orbits of the shapes with three, four and five vertices that have a rule.
#[rustfmt::skip]
const RULES: [&[(usize, Rule)]; 3] = [
    &[(1, Edge(0)), (2, Join(0, 0))],
    &[
        (4, Edge(1)), (5, Join(0, 1)), (6, Edge(2)), (7, Join(0, 2)),
        (9, Edge(3)), (10, Triangle(0)), (11, Join(0, 3)),
    ],
    &[
        (15, Edge(4)), (16, Join(0, 4)), (17, Join(1, 1)),
        (18, Edge(6)), (19, Edge(5)), (20, Join(0, 6)), (21, Join(0, 5)),
        (22, Edge(7)), (23, Join(0, 7)),
        (24, Edge(10)), (26, Join(0, 10)),
        (27, Edge(9)), (28, Join(0, 9)), (29, Triangle(1)), (30, Join(1, 3)),
        (31, Edge(11)), (32, Triangle(2)), (33, Join(0, 11)),
        (35, Edge(8)), (38, Join(0, 8)),
        (39, Edge(13)), (42, Join(0, 13)),
        (43, Triangle(3)), (44, Join(3, 3)),
        (45, Edge(12)), (47, Join(0, 12)),
        (56, Edge(14)), (58, Join(0, 14)),
    ],
];

/// Completes a table in which the blocks are counted, and the `totals` of the orbits past it.
pub fn fill(
    mesh: &Mesh,
    k: usize,
    table: &mut WideTable,
    totals: &mut [u128],
    context: RunContext,
    meter: &mut Stats,
) -> Result<(), RunError> {
    let graph = mesh.graph;
    graph.vertices().for_each(|vertex| table.add(vertex as usize, 0, mesh.degree(vertex).into()));
    for (size, rules) in (3..=k).zip(RULES) {
        let known = orbit_count(size - 1);
        let (mut own, mut along_edges) = (vec![0; known], vec![0; known]);
        for vertex in graph.vertices() {
            context.check()?;
            meter.steps(graph.span(vertex).len() + 1);
            along_edges.fill(0);
            let mut along_triangles = [0; 4];
            for (arc, &next) in graph.span(vertex).zip(graph.neighbors(vertex)) {
                table.add_row_to(next as usize, 1, &mut along_edges);
                if let triangles @ 1.. = mesh.triangles(arc) {
                    table.add_row_to(next as usize, triangles, &mut along_triangles[..known.min(4)]);
                }
            }
            table.read(vertex as usize, &mut own);
            for &(orbit, rule) in rules {
                let count = match rule {
                    Edge(part) => along_edges[part],
                    Triangle(part) => along_triangles[part],
                    Join(one, other) => own[one] * own[other],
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
