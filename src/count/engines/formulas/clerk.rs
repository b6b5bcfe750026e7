//! Where threads credit their copy counts.

use std::sync::{Mutex, PoisonError};

use crate::count::tables::wide_table::{Carry, add_to_cell};
use crate::graph::Vertex;

/// This many rows share a lock.
pub const ROWS_PER_LOCK: usize = 4;

/// One thread's access to the table. A census needs only the totals of most orbits, so the table may be
/// narrower than they are many.
pub struct Clerk<'a> {
    rows: &'a [Mutex<&'a mut [u64]>],
    width: usize,
    pub carries: Vec<Carry>,
    /// The totals of the orbits past the table.
    pub totals: Vec<u128>,
    /// What is credited is counted for all of these, from the first.
    pub twins: Vec<Vertex>,
}

impl<'a> Clerk<'a> {
    pub fn new(rows: &'a [Mutex<&'a mut [u64]>], width: usize, orbits: usize) -> Self {
        Self { rows, width, carries: Vec::new(), totals: vec![0; orbits], twins: Vec::new() }
    }

    /// Adds `counts`, each with its orbit, to the row of `vertex`. They ascend by orbit.
    #[inline(always)]
    pub fn credit(&mut self, vertex: Vertex, counts: &[(usize, u128)]) {
        if self.twins.len() > 1 { self.credit_for_twins(vertex, counts) } else { self.add(vertex, counts) }
    }

    #[cold]
    fn credit_for_twins(&mut self, vertex: Vertex, counts: &[(usize, u128)]) {
        if vertex == self.twins[0] {
            return (0..self.twins.len()).for_each(|nth| self.add(self.twins[nth], counts));
        }
        let times = self.twins.len() as u128;
        self.add(vertex, &Vec::from_iter(counts.iter().map(|&(orbit, count)| (orbit, count * times))));
    }

    #[inline(always)]
    fn add(&mut self, vertex: Vertex, counts: &[(usize, u128)]) {
        if counts.first().is_none_or(|&(orbit, _)| orbit >= self.width) {
            return counts.iter().for_each(|&(orbit, count)| self.totals[orbit] += count);
        }
        let vertex = vertex as usize;
        let mut rows = self.rows[vertex / ROWS_PER_LOCK].lock().unwrap_or_else(PoisonError::into_inner);
        let row = &mut rows[vertex % ROWS_PER_LOCK * self.width..][..self.width];
        for &(orbit, count) in counts {
            match row.get_mut(orbit).map(|cell| add_to_cell(cell, count)) {
                Some(0) => {}
                Some(upper) => self.carries.push((vertex, orbit, upper)),
                None => self.totals[orbit] += count,
            }
        }
    }
}
