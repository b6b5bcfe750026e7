//! Lets several threads add to one table of counts, which has a row for each vertex and a column for each *orbit* (a
//! numbered vertex position in a small graph). To *credit* a vertex is to add to its row.
//!
//! `copy_counts.rs` splits the table into locked chunks of rows, and gives each thread a [`CreditAccumulator`]. The
//! counters (`direct.rs`, `ego_graph.rs`, `cliques.rs`) credit through it. Two things stay in the accumulator until
//! `copy_counts.rs` merges them, after the threads have finished:
//!
//! - The shared rows hold only the low 64 bits of each count, so overflows are collected as carries.
//! - The table may have columns for only the first orbits. For the others, only the sum over all vertices is kept.

use std::sync::{Mutex, PoisonError};

use crate::count::tables::wide_table::{Carry, add_to_lower_half};
use crate::graph::Vertex;

/// The number of consecutive rows that share a lock.
pub const ROWS_PER_LOCK: usize = 4;

/// One thread's write access to the shared table.
pub struct CreditAccumulator<'a> {
    /// The low 64 bits of the table's cells in row-major order, in chunks of `ROWS_PER_LOCK` rows.
    row_chunks: &'a [Mutex<&'a mut [u64]>],
    /// The number of columns of the table.
    width: usize,
    /// The overflows that this thread's additions caused.
    pub carries: Vec<Carry>,
    /// This thread's sum over all vertices, indexed by orbit. Only the orbits from `width` on are used.
    pub totals: Vec<u128>,
    /// The class of *twins* (vertices with the same neighbours) that the current credits stand for. The caller sets it
    /// while it counts around the first twin on behalf of all, and may then credit only that twin and its neighbours.
    /// With fewer than two vertices it has no effect.
    pub twins: Vec<Vertex>,
}

impl<'a> CreditAccumulator<'a> {
    /// Creates an accumulator for the orbits `0..orbit_count`, of which the table has the first `width`.
    pub fn new(row_chunks: &'a [Mutex<&'a mut [u64]>], width: usize, orbit_count: usize) -> Self {
        Self { row_chunks, width, carries: Vec::new(), totals: vec![0; orbit_count], twins: Vec::new() }
    }

    /// Adds each `(orbit, count)` of `credits` to the row of `vertex`. The orbits must ascend. An orbit without a
    /// column goes to `totals` instead.
    #[inline(always)]
    pub fn credit(&mut self, vertex: Vertex, credits: &[(usize, u128)]) {
        debug_assert!(credits.is_sorted_by_key(|&(orbit, _)| orbit));
        if self.twins.len() > 1 { self.credit_for_twins(vertex, credits) } else { self.add(vertex, credits) }
    }

    /// Adds what counting around each of the twins in turn would have added.
    #[cold]
    fn credit_for_twins(&mut self, vertex: Vertex, credits: &[(usize, u128)]) {
        if vertex == self.twins[0] {
            // Each twin would have credited itself with the same counts.
            for index in 0..self.twins.len() {
                self.add(self.twins[index], credits);
            }
        } else {
            // Each twin would have credited this common neighbour.
            let class_size = self.twins.len() as u128;
            let multiplied =
                Vec::from_iter(credits.iter().map(|&(orbit, count)| (orbit, count * class_size)));
            self.add(vertex, &multiplied);
        }
    }

    /// Adds `credits` to the row of `vertex` once, regardless of twins.
    #[inline(always)]
    fn add(&mut self, vertex: Vertex, credits: &[(usize, u128)]) {
        // The orbits ascend, so if the first has no column then none has, and no lock is needed.
        if credits.first().is_none_or(|&(orbit, _)| orbit >= self.width) {
            credits.iter().for_each(|&(orbit, count)| self.totals[orbit] += count);
            return;
        }
        let row = vertex as usize;
        let mut chunk = self.row_chunks[row / ROWS_PER_LOCK].lock().unwrap_or_else(PoisonError::into_inner);
        let cells = &mut chunk[row % ROWS_PER_LOCK * self.width..][..self.width];
        for &(orbit, count) in credits {
            if let Some(cell) = cells.get_mut(orbit) {
                let amount = add_to_lower_half(cell, count);
                if amount != 0 {
                    self.carries.push(Carry { row, column: orbit, amount });
                }
            } else {
                self.totals[orbit] += count;
            }
        }
    }
}
