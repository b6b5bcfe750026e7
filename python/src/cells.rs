//! The orbit counts of many graphs in one array, which threads fill in any order.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// The cells end to end, and those past 63 bits with their places.
type Cells = (Vec<i64>, Vec<(usize, u128)>);

pub struct SharedCells {
    rows: usize,
    cells: Mutex<Cells>,
}

impl SharedCells {
    pub fn new(rows: usize) -> Self {
        Self { rows, cells: Mutex::default() }
    }

    fn lock(&self) -> MutexGuard<'_, Cells> {
        self.cells.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Puts the `counts` of a `row` in their place.
    pub fn store(&self, row: usize, counts: &[u64]) {
        let (start, (cells, large)) = (row * counts.len(), &mut *self.lock());
        // The first row to come tells the width.
        if cells.is_empty() {
            *cells = vec![0; self.rows * counts.len()];
        }
        let signed: &[i64] = bytemuck::cast_slice(counts);
        cells[start..][..counts.len()].copy_from_slice(signed);
        if signed.iter().fold(0, |any, count| any | count) < 0 {
            let all = (start..).zip(counts).map(|(place, &count)| (place, u128::from(count)));
            large.extend(all.filter(|&(_, count)| count > i64::MAX as u128));
        }
    }

    /// The same for counts of any size.
    pub fn store_wide(&self, row: usize, counts: &[u128]) {
        self.store(row, &Vec::from_iter(counts.iter().map(|&count| u64::try_from(count).unwrap_or(0))));
        let all = (row * counts.len()..).zip(counts.iter().copied());
        self.lock().1.extend(all.filter(|&(_, count)| count > u64::MAX.into()));
    }

    pub fn take(&self) -> Cells {
        std::mem::take(&mut *self.lock())
    }
}
