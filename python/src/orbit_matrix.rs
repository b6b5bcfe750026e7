//! Collects the orbit counts of many graphs in one matrix, which becomes a numpy array without a further copy.
//!
//! The matrix has a row for each vertex (or edge) of each graph, and a column for each orbit (a position in a small
//! shape). Threads store rows in any order. The cells are `i64`, as numpy wants them; the rare counts that do not fit
//! are listed apart, and Python patches them in.

use std::sync::Mutex;

use crate::background::lock;

/// The contents of an [`OrbitMatrix`].
#[derive(Default)]
pub struct OrbitCells {
    /// Row-major: the cell of `row` and `column` is at `row * width + column`. Empty until the first row is stored.
    pub counts: Vec<i64>,
    /// Each count above `i64::MAX`, after its index in `counts`, where the cell is meaningless. In no particular order.
    pub oversized: Vec<(usize, u128)>,
}

pub struct OrbitMatrix {
    row_count: usize,
    cells: Mutex<OrbitCells>,
}

impl OrbitMatrix {
    pub fn new(row_count: usize) -> Self {
        Self { row_count, cells: Mutex::default() }
    }

    /// Stores the counts of `row`, which must be below `row_count`. Each row must be stored only once, and all must
    /// have the same length.
    pub fn store_row(&self, row: usize, counts: &[u64]) {
        let width = counts.len();
        let start = row * width;
        let cells = &mut *lock(&self.cells);
        // The width is not known before the first row arrives.
        if cells.counts.is_empty() {
            cells.counts = vec![0; self.row_count * width];
        }
        debug_assert_eq!(cells.counts.len(), self.row_count * width);
        let signed: &[i64] = bytemuck::cast_slice(counts);
        cells.counts[start..][..width].copy_from_slice(signed);
        // A count above `i64::MAX` has its sign bit set. One OR over the row finds that without a branch per cell.
        if signed.iter().fold(0, |bits, count| bits | count) < 0 {
            let indexed = (start..).zip(counts).map(|(index, &count)| (index, u128::from(count)));
            cells.oversized.extend(indexed.filter(|&(_, count)| count > i64::MAX as u128));
        }
    }

    /// Like [`Self::store_row`], for counts of up to 128 bits.
    pub fn store_wide_row(&self, row: usize, counts: &[u128]) {
        // `store_row` handles the counts that fit in a `u64`, and gets 0 for the others.
        self.store_row(row, &Vec::from_iter(counts.iter().map(|&count| u64::try_from(count).unwrap_or(0))));
        let indexed = (row * counts.len()..).zip(counts.iter().copied());
        lock(&self.cells).oversized.extend(indexed.filter(|&(_, count)| count > u64::MAX.into()));
    }

    /// Moves the contents out, and leaves the matrix empty.
    pub fn take(&self) -> OrbitCells {
        std::mem::take(&mut *lock(&self.cells))
    }
}
