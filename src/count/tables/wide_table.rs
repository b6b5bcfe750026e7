//! A table of counts that can pass 64 bits, in little more than 64 bits each.
//!
//! Only rows near the largest hubs ever do, so the upper halves are kept apart, for those rows alone.

use foldhash::HashMap;

/// What did not fit in a cell: its row, its column, and the upper half.
pub type Carry = (usize, usize, u64);

pub struct WideTable {
    width: usize,
    lower: Vec<u64>,
    upper: HashMap<usize, Box<[u64]>>,
}

/// Adds `count` to the lower half of a cell, and returns what is to be added to the upper.
#[inline(always)]
pub fn add_to_cell(lower: &mut u64, count: u128) -> u64 {
    let sum = u128::from(*lower) + count;
    *lower = sum as u64;
    (sum >> 64) as u64
}

impl WideTable {
    /// Zeros.
    pub fn new(rows: usize, width: usize) -> Self {
        Self { width, lower: vec![0; rows * width], upper: HashMap::default() }
    }

    pub fn bytes(rows: usize, width: usize) -> usize {
        rows * width * size_of::<u64>()
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn rows(&self) -> usize {
        self.lower.len() / self.width
    }

    #[inline(always)]
    pub fn add(&mut self, row: usize, column: usize, count: u128) {
        if let upper @ 1.. = add_to_cell(&mut self.lower[row * self.width + column], count) {
            self.carry((row, column, upper));
        }
    }

    #[cold]
    pub fn carry(&mut self, (row, column, upper): Carry) {
        self.upper.entry(row).or_insert_with(|| vec![0; self.width].into())[column] += upper;
    }

    /// The lower halves, row after row, for threads to add to. They must bring back what they carry.
    pub fn lower_mut(&mut self) -> &mut [u64] {
        &mut self.lower
    }

    /// Adds the first cells of `row`, each `times` over, to `sums`.
    #[inline(always)]
    pub fn add_row_to(&self, row: usize, times: u64, sums: &mut [u128]) {
        let wide = |half: &u64| u128::from(*half) * u128::from(times);
        sums.iter_mut()
            .zip(&self.lower[row * self.width..][..self.width])
            .for_each(|(sum, lower)| *sum += wide(lower));
        if !self.upper.is_empty()
            && let Some(upper) = self.upper.get(&row)
        {
            sums.iter_mut().zip(upper).for_each(|(sum, upper)| *sum += wide(upper) << 64);
        }
    }

    /// A `row` that has no upper halves.
    pub fn narrow_row(&self, row: usize) -> Option<&[u64]> {
        (!self.upper.contains_key(&row)).then(|| &self.lower[row * self.width..][..self.width])
    }

    /// The sum of each column.
    pub fn totals(&self) -> Vec<u128> {
        let mut sums = vec![0; self.width];
        (0..self.rows()).for_each(|row| self.add_row_to(row, 1, &mut sums));
        sums
    }

    /// Fills `counts` with the first cells of `row`.
    #[inline]
    pub fn read(&self, row: usize, counts: &mut [u128]) {
        counts.fill(0);
        self.add_row_to(row, 1, counts);
    }

    /// Replaces a whole row.
    pub fn write(&mut self, row: usize, counts: &[u128]) {
        self.lower[row * self.width..][..self.width]
            .iter_mut()
            .zip(counts)
            .for_each(|(lower, &count)| *lower = count as u64);
        if counts.iter().fold(0, |any, count| any | (count >> 64) as u64) != 0 {
            self.upper.insert(row, counts.iter().map(|count| (count >> 64) as u64).collect());
        } else if !self.upper.is_empty() {
            self.upper.remove(&row);
        }
    }
}
