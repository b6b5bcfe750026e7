//! Derives the triangular system that turns a vertex's copy counts into its orbit counts.
//!
//! An *orbit* is one of the 73 numbered vertex positions in the 30 connected *shapes* (isomorphism classes) of 2 to 5
//! vertices. The *orbit count* of a vertex is the number of *graphlets* (connected induced subgraphs) in which it has
//! that position. Its *copy count* is the cheaper number that `copy_counts.rs` computes: homomorphisms from the orbit's
//! shape, which need be neither induced nor injective. `formulas/mod.rs` solves the system.
//!
//! The coefficients are not written down. They are measured, by running the copy counter on the shapes themselves. So
//! they cannot be mistyped, and a formula may include whichever non-injective homomorphisms are convenient, provided
//! that whether one is included depends only on the graphlet that its image induces.
//!
//! A graphlet contributes to the copy counts of its own orbits, of sparser shapes of its size, and of larger shapes. So
//! the unknowns are solved by ascending number of vertices, and within one size by descending orbit number, which takes
//! denser shapes first.

use std::sync::OnceLock;

use super::copy_counts::count_copies;
use crate::count::engines::induced::{SystemColumn, TriangularSystem};
use crate::graph::{DegreeOrderedGraph, Graph};
use crate::numeric::Arithmetic;
use crate::run::RunContext;
use crate::shape::{ATLAS, LARGEST_IN_ATLAS, orbit_count};

/// Returns the system for the orbits of the shapes with 2 to `k` vertices, where `k` is 2 to 5. The first call for each
/// `k` measures it, and later calls use a cache.
pub fn orbit_equations(k: usize) -> &'static TriangularSystem {
    static CACHE: [OnceLock<TriangularSystem>; LARGEST_IN_ATLAS + 1] = [const { OnceLock::new() }; _];
    CACHE[k].get_or_init(|| measure_system(k))
}

/// Builds the system one shape size at a time. The columns for the smaller sizes are needed to measure the next.
fn measure_system(k: usize) -> TriangularSystem {
    let copy_counts = copy_counts_in_own_shape(k);
    let mut system = TriangularSystem::default();
    for size in 2..=k {
        // `orbit_count(n)` is the number of orbits of the shapes with up to n vertices, which are numbered first.
        let first_orbit = orbit_count(size - 1);
        let column = |orbit: usize| {
            // The measured counts include the contributions of the smaller graphlets inside the shape. Solving for
            // those subtracts them, and leaves from `first_orbit` on what the whole shape contributes.
            let mut counts = copy_counts[orbit].clone();
            system.solve(&mut counts, Arithmetic::Exact);
            let others = (first_orbit..counts.len()).filter(|&other| other != orbit && counts[other] != 0);
            SystemColumn {
                index: orbit,
                diagonal: counts[orbit],
                off_diagonal: others.map(|other| (other, counts[other])).collect(),
            }
        };
        let columns = Vec::from_iter((first_orbit..orbit_count(size)).rev().map(column));
        system.columns.extend(columns);
    }
    system
}

/// Returns a square matrix whose row `i` has the copy counts of a vertex of orbit `i`, in the graph that consists of
/// that orbit's shape alone.
fn copy_counts_in_own_shape(k: usize) -> Vec<Vec<u128>> {
    // One run on the disjoint union of all shapes gives every row.
    let mut orbit_of_vertex = Vec::new();
    let mut edges = Vec::new();
    for entry in ATLAS.iter().filter(|entry| entry.orbits.len() <= k) {
        let offset = orbit_of_vertex.len() as u32;
        edges.extend(entry.small_graph().edges().iter().map(|edge| edge.map(|endpoint| offset + endpoint)));
        orbit_of_vertex.extend(entry.orbits.iter().map(|&orbit| usize::from(orbit)));
    }
    let all_shapes = Graph::numbered(orbit_of_vertex.len(), &edges);
    let ordered = DegreeOrderedGraph::whole(&all_shapes, RunContext::SERIAL).expect("nobody can cancel it");

    let width = orbit_count(k);
    let copies = count_copies(&ordered, k, width, RunContext::SERIAL);
    let table = copies.expect("the shapes have few triangles").table;
    let mut rows = vec![vec![0; width]; width];
    for vertex in ordered.vertices() {
        let orbit = orbit_of_vertex[ordered.original_id(vertex) as usize];
        table.read_row(vertex as usize, &mut rows[orbit]);
    }
    rows
}
