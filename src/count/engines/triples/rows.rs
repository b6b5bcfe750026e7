//! A two-dimensional array of counters, of which either all rows exist or only those that have been used.
//!
//! With many directions and colours, `sums.rs` has millions of possible counters, and a real graph touches a small part of
//! them. Such an array is *sparse*: a row is appended when it is first written to, at the price of one more lookup.

use std::ops::BitOr;

/// Stands in `row_starts` for a row that does not exist.
const ABSENT: u32 = u32::MAX;

/// The methods that the inner loops call take `row_len` and `is_sparse` again, so that constants reach them. Both must be as in
/// [`Self::new`].
pub struct CounterRows<T> {
    row_len: usize,
    /// Where each row begins in `counters`. Empty unless the array is sparse.
    row_starts: Vec<u32>,
    counters: Vec<T>,
}

impl<T: Copy + Default + PartialEq + BitOr<Output = T>> CounterRows<T> {
    /// Returns an array of zeros. It must have fewer than 2^32 counters.
    pub fn new(row_count: usize, row_len: usize, is_sparse: bool) -> Self {
        debug_assert!(row_count * row_len < ABSENT as usize);
        if is_sparse {
            Self { row_len, row_starts: vec![ABSENT; row_count], counters: Vec::new() }
        } else {
            Self { row_len, row_starts: Vec::new(), counters: vec![T::default(); row_count * row_len] }
        }
    }

    /// Returns the counters of `row`, or an empty slice if a sparse array lacks it.
    #[inline(always)]
    pub fn row(&self, row: usize, row_len: usize, is_sparse: bool) -> &[T] {
        let start = if is_sparse { self.row_starts[row] as usize } else { row * row_len };
        self.counters.get(start..start + row_len).unwrap_or_default()
    }

    #[inline(always)]
    pub fn row_mut(&mut self, row: usize, row_len: usize, is_sparse: bool) -> &mut [T] {
        if is_sparse && self.row_starts[row] == ABSENT {
            self.append(row);
        }
        let start = if is_sparse { self.row_starts[row] as usize } else { row * row_len };
        &mut self.counters[start..start + row_len]
    }

    #[cold]
    fn append(&mut self, row: usize) {
        self.row_starts[row] = self.counters.len() as u32;
        self.counters.resize(self.counters.len() + self.row_len, T::default());
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.row_starts[..]) + size_of::<T>() * self.counters.capacity()
    }

    /// Calls `visit` with the index (`row * row_len + column`) and the value of each counter that is not zero, and resets it.
    #[inline(always)]
    pub fn drain(&mut self, mut visit: impl FnMut(usize, T)) {
        if self.row_starts.is_empty() {
            drain_nonzero(&mut self.counters, 0, &mut visit);
        }
        for (row, &start) in self.row_starts.iter().enumerate().filter(|&(_, &start)| start != ABSENT) {
            let counters = &mut self.counters[start as usize..][..self.row_len];
            drain_nonzero(counters, row * self.row_len, &mut visit);
        }
    }
}

#[inline(always)]
fn drain_nonzero<T: Copy + Default + PartialEq + BitOr<Output = T>>(
    counters: &mut [T],
    first_index: usize,
    visit: &mut impl FnMut(usize, T),
) {
    // Most counters are zero, and one vectorised OR skips a whole chunk of them.
    const CHUNK_LEN: usize = 16;
    let zero = T::default();
    for (start, chunk) in (first_index..).step_by(CHUNK_LEN).zip(counters.chunks_mut(CHUNK_LEN)) {
        if chunk.iter().fold(zero, |any, &count| any | count) != zero {
            for (index, counter) in (start..).zip(chunk) {
                if *counter != zero {
                    visit(index, std::mem::take(counter));
                }
            }
        }
    }
}
