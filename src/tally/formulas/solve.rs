//! From copy counts to orbit counts.
//!
//! The coefficients are not written down but measured, by counting copies in the 30 shapes
//! themselves. They cannot be mistyped, and a copy count is free to include whichever degenerate
//! maps are convenient.

use std::sync::OnceLock;

use super::copies::copy_counts;
use crate::graph::{Graph, Ranked};
use crate::run::{Arithmetic, Plan};
use crate::shape::{ATLAS, LARGEST_IN_ATLAS, orbit_count};

/// What one graphlet, with a vertex in `orbit`, adds to that vertex's copy counts.
struct Column {
    orbit: usize,
    /// To the count of its own orbit.
    own: u128,
    /// To others, all of which come later in [`Equations`].
    others: Vec<(usize, u128)>,
}

/// The columns in the order of solving: fewer vertices first, then more edges.
pub struct Equations(Vec<Column>);

impl Equations {
    /// The equations for the orbits of the shapes with at most `k` vertices. They are measured once a process.
    pub fn of_size(k: usize) -> &'static Self {
        static BY_SIZE: [OnceLock<Equations>; LARGEST_IN_ATLAS + 1] = [const { OnceLock::new() }; _];
        BY_SIZE[k].get_or_init(|| Self::new(k))
    }

    fn new(k: usize) -> Self {
        // All shapes side by side in one graph.
        let (mut orbits, mut edges) = (Vec::new(), Vec::new());
        for entry in ATLAS.iter().filter(|entry| entry.orbits.len() <= k) {
            edges
                .extend(entry.pattern().edges().iter().map(|edge| edge.map(|end| end + orbits.len() as u32)));
            orbits.extend(entry.orbits.iter().map(|&orbit| usize::from(orbit)));
        }
        let ranked = Ranked::whole(&Graph::numbered(orbits.len(), &edges), Plan::SERIAL)
            .expect("nobody can cancel it");
        let table = copy_counts(&ranked, k, orbit_count(k), usize::MAX, Plan::SERIAL)
            .ok()
            .flatten()
            .expect("the shapes have few triangles")
            .table;
        let mut rows = vec![vec![0; orbit_count(k)]; orbit_count(k)];
        for vertex in ranked.vertices() {
            table.read(vertex as usize, &mut rows[orbits[ranked.original(vertex) as usize]]);
        }
        let mut equations = Self(Vec::new());
        for size in 2..=k {
            let smaller = orbit_count(size - 1);
            let column = |orbit: usize| {
                // Taking out the smaller graphlets within the shape leaves the shape's own part.
                let mut row = rows[orbit].clone();
                equations.solve(&mut row, Arithmetic::Exact);
                let others = (smaller..row.len()).filter(|&other| other != orbit && row[other] != 0);
                Column { orbit, own: row[orbit], others: others.map(|other| (other, row[other])).collect() }
            };
            let columns: Vec<Column> = (smaller..orbit_count(size)).rev().map(column).collect();
            equations.0.extend(columns);
        }
        equations
    }

    /// Turns a vertex's copy counts into its orbit counts.
    #[inline]
    pub fn solve(&self, row: &mut [u128], arithmetic: Arithmetic) {
        for column in &self.0 {
            if row[column.orbit] != 0 {
                let count = arithmetic.divide(row[column.orbit], column.own);
                row[column.orbit] = count;
                for &(other, each) in &column.others {
                    row[other] = arithmetic.subtract(row[other], each * count);
                }
            }
        }
    }
}
