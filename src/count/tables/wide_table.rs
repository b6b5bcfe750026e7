//! A dense matrix of 128-bit counts that takes little more than 64 bits a cell. The tables of orbit counts use it, with
//! a row for each vertex or edge.
//!
//! Only rows near the vertices of highest degree ever exceed 64 bits. So the lower halves of all cells lie in one flat
//! vector, and the upper halves in a hash map that has only the rows that need them:
//!
//! ```text
//! cell(row, column) = lower[row * width + column] + (upper[row][column] << 64)
//! ```
//!
//! Callers must keep every count below 2^128.

use foldhash::HashMap;

/// An overflow out of the lower half of a cell, which is still to be added to its upper half.
pub struct Carry {
    pub row: usize,
    pub column: usize,
    /// The overflow, in units of 2^64.
    pub amount: u64,
}

/// A matrix of `u128` counts, optimised for counts that fit in a `u64`.
pub struct WideTable {
    /// The number of columns.
    width: usize,
    /// The low 64 bits of each cell, in row-major order.
    lower: Vec<u64>,
    /// The high 64 bits of each cell, by row. A row is present only if one of them is not zero.
    upper: HashMap<usize, Box<[u64]>>,
}

/// Adds `count` to the `lower` half of a cell, and returns the carry for its upper half.
#[inline(always)]
pub fn add_to_lower_half(lower: &mut u64, count: u128) -> u64 {
    let sum = u128::from(*lower) + count;
    *lower = sum as u64;
    (sum >> 64) as u64
}

impl WideTable {
    /// Returns a table of zeros. The `width` must not be zero.
    pub fn new(rows: usize, width: usize) -> Self {
        Self { width, lower: vec![0; rows * width], upper: HashMap::default() }
    }

    /// Returns the bytes that a table of this size takes while no count exceeds 64 bits.
    pub fn bytes(rows: usize, width: usize) -> usize {
        rows * width * size_of::<u64>()
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn row_count(&self) -> usize {
        self.lower.len() / self.width
    }

    /// Adds `count` to one cell.
    #[inline(always)]
    pub fn add(&mut self, row: usize, column: usize, count: u128) {
        let amount = add_to_lower_half(&mut self.lower[row * self.width + column], count);
        if amount != 0 {
            self.apply_carry(Carry { row, column, amount });
        }
    }

    /// Adds a carry, which must not be zero, to the upper half of its cell.
    #[cold]
    pub fn apply_carry(&mut self, Carry { row, column, amount }: Carry) {
        self.upper.entry(row).or_insert_with(|| vec![0; self.width].into())[column] += amount;
    }

    /// Returns the lower halves of all cells in row-major order, for instance to divide them among threads.
    ///
    /// A caller that updates them with [`add_to_lower_half`] must collect the carries, and pass them to
    /// [`Self::apply_carry`] afterwards.
    pub fn lower_halves_mut(&mut self) -> &mut [u64] {
        &mut self.lower
    }

    /// Adds `factor` times each cell of `row` to the same column of `sums`. If `sums` and the row differ in length, the
    /// extra columns are ignored.
    #[inline(always)]
    pub fn add_row_to(&self, row: usize, factor: u64, sums: &mut [u128]) {
        let scaled = |half: &u64| u128::from(*half) * u128::from(factor);
        sums.iter_mut()
            .zip(&self.lower[row * self.width..][..self.width])
            .for_each(|(sum, lower)| *sum += scaled(lower));
        if !self.upper.is_empty()
            && let Some(upper) = self.upper.get(&row)
        {
            sums.iter_mut().zip(upper).for_each(|(sum, upper)| *sum += scaled(upper) << 64);
        }
    }

    /// Borrows `row`, or returns `None` if one of its counts needs more than 64 bits.
    pub fn row_as_u64(&self, row: usize) -> Option<&[u64]> {
        (!self.upper.contains_key(&row)).then(|| &self.lower[row * self.width..][..self.width])
    }

    pub fn column_sums(&self) -> Vec<u128> {
        let mut sums = vec![0; self.width];
        (0..self.row_count()).for_each(|row| self.add_row_to(row, 1, &mut sums));
        sums
    }

    /// Copies the first `counts.len()` cells of `row` into `counts`. Any elements past the width become zero.
    #[inline]
    pub fn read_row(&self, row: usize, counts: &mut [u128]) {
        counts.fill(0);
        self.add_row_to(row, 1, counts);
    }

    /// Replaces `row` with `counts`, which must have a count for each column.
    pub fn write_row(&mut self, row: usize, counts: &[u128]) {
        debug_assert_eq!(counts.len(), self.width);
        self.lower[row * self.width..][..self.width]
            .iter_mut()
            .zip(counts)
            .for_each(|(lower, &count)| *lower = count as u64);
        // A bitwise OR of all upper halves needs no branch for each cell.
        let has_upper_halves = counts.iter().fold(0, |bits, count| bits | (count >> 64) as u64) != 0;
        if has_upper_halves {
            self.upper.insert(row, counts.iter().map(|count| (count >> 64) as u64).collect());
        } else if !self.upper.is_empty() {
            self.upper.remove(&row);
        }
    }
}
