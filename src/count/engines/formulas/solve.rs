//! From copy counts to orbit counts.
//!
//! The coefficients are not written down but measured, by counting copies in the 30 shapes
//! themselves. They cannot be mistyped, and a copy count is free to include whichever degenerate
//! maps are convenient.

use std::sync::OnceLock;

use super::copies::copy_counts;
use crate::count::engines::induced::{Equation, Equations};
use crate::graph::{DegreeOrderedGraph, Graph};
use crate::numeric::Arithmetic;
use crate::run::RunContext;
use crate::shape::{ATLAS, LARGEST_IN_ATLAS, orbit_count};

/// The equations for the orbits of the shapes with at most `k` vertices: fewer vertices first, then more edges. They are measured
/// once a process.
pub fn equations(k: usize) -> &'static Equations {
    static BY_SIZE: [OnceLock<Equations>; LARGEST_IN_ATLAS + 1] = [const { OnceLock::new() }; _];
    BY_SIZE[k].get_or_init(|| measured(k))
}

fn measured(k: usize) -> Equations {
    let (rows, mut equations) = (copies_in_each_shape(k), Equations::default());
    for size in 2..=k {
        let smaller = orbit_count(size - 1);
        let equation = |orbit: usize| {
            // Taking out the smaller graphlets within the shape leaves the shape's own part.
            let mut row = rows[orbit].clone();
            equations.solve(&mut row, Arithmetic::Exact);
            let others = (smaller..row.len()).filter(|&other| other != orbit && row[other] != 0);
            Equation {
                place: orbit,
                own: row[orbit],
                others: others.map(|other| (other, row[other])).collect(),
            }
        };
        let of_size = Vec::from_iter((smaller..orbit_count(size)).rev().map(equation));
        equations.0.extend(of_size);
    }
    equations
}

/// For each orbit, the copy counts of one of its vertices in its own shape.
fn copies_in_each_shape(k: usize) -> Vec<Vec<u128>> {
    // All shapes side by side in one graph.
    let (mut orbits, mut edges) = (Vec::new(), Vec::new());
    for entry in ATLAS.iter().filter(|entry| entry.orbits.len() <= k) {
        edges.extend(entry.pattern().edges().iter().map(|edge| edge.map(|end| end + orbits.len() as u32)));
        orbits.extend(entry.orbits.iter().map(|&orbit| usize::from(orbit)));
    }
    let ranked = DegreeOrderedGraph::whole(&Graph::numbered(orbits.len(), &edges), RunContext::SERIAL)
        .expect("nobody can cancel it");
    let copies = copy_counts(&ranked, k, orbit_count(k), usize::MAX, RunContext::SERIAL);
    let table = copies.ok().flatten().expect("the shapes have few triangles").table;
    let mut rows = vec![vec![0; orbit_count(k)]; orbit_count(k)];
    for vertex in ranked.vertices() {
        table.read(vertex as usize, &mut rows[orbits[ranked.original(vertex) as usize]]);
    }
    rows
}
