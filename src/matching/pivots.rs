//! Counting the cliques of several sizes at once in an adjacency bit matrix, by pivoting (Jain and Seshadhri, *The
//! Power of Pivoting for Exact Clique Counting*).
//!
//! The clique engine in `count` calls this for the neighbourhood of each vertex, and the pattern search for a set of
//! candidates whose members must be pairwise adjacent (or pairwise non-adjacent, with the matrix complemented).
//!
//! A node of the recursion has *held* vertices, *pivots* and *candidates*. The held vertices and the pivots form a
//! clique, and every candidate is adjacent to all of them. The node stands for the cliques that consist of all held
//! vertices, any subset of the pivots, and any clique among the candidates. To branch, it picks the candidate p with
//! the most neighbours among the candidates. Each clique among the candidates is in exactly one of these cases:
//!
//! - It has a first vertex v that is neither p nor adjacent to p: hold v, and recurse on its remaining neighbours.
//! - It lies within p and p's neighbours: make p a pivot, and continue with those neighbours.
//!
//! A leaf with h held vertices and q pivots stands for C(q, k − h) cliques of size k, so only the number of leaves for
//! each (h, q) is recorded. The recursion stops two vertices short of the largest requested size, where the numbers of
//! candidates and of their edges give the answer. So all sizes together cost no more than the largest alone.
//!
//! A matrix of n vertices is n rows of [`matrix_row_words`]`(n)` words. Bit `v % 64` of word `v / 64` in row `u` is set
//! if u and v are adjacent. It must be symmetric, with a zero diagonal. The bits past column n − 1 are ignored.

use std::ops::RangeInclusive;

use crate::numeric::bit_positions;
use crate::numeric::exact::binomial;
use crate::run::{RunContext, WorkMeter};

/// The modelled nanoseconds for a node of the recursion, beside half a nanosecond for each word that it reads.
const NODE_NS: usize = 20;

/// The longest row, in bits, for which the recursion is compiled with a fixed number of words.
const MAX_FIXED_ROW_BITS: usize = 512;

// Copying the candidates into a matrix of their own pays only if more than `COMPACT_ABOVE_DEPTH` vertices can still be
// held, there are more than `COMPACT_ABOVE_CANDIDATES` candidates, and the rows get `COMPACT_MIN_SHRINK` times shorter.
const COMPACT_ABOVE_DEPTH: usize = 4;
const COMPACT_ABOVE_CANDIDATES: u32 = 16;
const COMPACT_MIN_SHRINK: usize = 4;

/// Returns the number of 64-bit words in each row of a matrix of `vertex_count` vertices. Short rows are padded to 1,
/// 2, 4 or 8 words, the lengths for which the loops are unrolled.
pub fn matrix_row_words(vertex_count: usize) -> usize {
    let words = vertex_count.div_ceil(64);
    if vertex_count <= MAX_FIXED_ROW_BITS { words.next_power_of_two() } else { words }
}

/// Accumulates clique counts over any number of matrices.
pub struct PivotCliqueCounter<'a> {
    min_size: usize,
    max_size: usize,
    /// `leaf_counts[held][pivots]` is the number of leaves with those numbers of held vertices and pivots.
    leaf_counts: Vec<Vec<u64>>,
    /// The number of matrix words read to compute degrees, for the run's statistics.
    pub steps: usize,
    work: WorkMeter<'a>,
    context: RunContext<'a>,
}

/// `(held, pivots)`: the numbers of held vertices and of pivots at a node of the recursion.
pub type HeldAndPivots = (usize, usize);

/// A set of a matrix's vertices, laid out like a row: an array for the unrolled lengths, and a `Vec` otherwise.
trait RowBitset: Clone + AsRef<[u64]> + AsMut<[u64]> {}
impl<T: Clone + AsRef<[u64]> + AsMut<[u64]>> RowBitset for T {}

impl<'a> PivotCliqueCounter<'a> {
    /// Returns a counter for the cliques whose number of vertices is in `sizes`. If the run is cancelled, the counter
    /// stops early and its counts are incomplete.
    pub fn new(sizes: RangeInclusive<usize>, context: RunContext<'a>) -> Self {
        let (min_size, max_size) = sizes.into_inner();
        Self {
            min_size,
            max_size,
            leaf_counts: vec![Vec::new(); max_size + 1],
            steps: 0,
            work: context.work_meter(),
            context,
        }
    }

    /// Adds the number of cliques of each size to `counts[size - min_size]`, saturating, and resets the leaf counts.
    pub fn drain_into(&mut self, counts: &mut [u128]) {
        for (held, by_pivots) in self.leaf_counts.iter_mut().enumerate() {
            for (pivots, leaves) in by_pivots.drain(..).enumerate().filter(|&(_, leaves)| leaves > 0) {
                if self.context.is_cancelled() {
                    break;
                }
                for size in self.min_size.max(held)..=self.max_size.min(held + pivots) {
                    let cliques = binomial(pivots as u64, (size - held) as u64).saturating_mul(leaves.into());
                    counts[size - self.min_size] = counts[size - self.min_size].saturating_add(cliques);
                }
            }
        }
    }

    /// Records `leaves` more leaves, unless they hold more than `max_size` vertices.
    #[inline(always)]
    fn add_leaves(&mut self, (held, pivots): HeldAndPivots, leaves: u64) {
        if let Some(by_pivots) = self.leaf_counts.get_mut(held) {
            if by_pivots.len() <= pivots {
                by_pivots.resize(pivots + 1, 0);
            }
            by_pivots[pivots] += leaves;
        }
    }

    /// Counts the cliques with all `vertex_count` vertices of `matrix` as candidates.
    ///
    /// `start` gives the numbers of held vertices and of pivots outside the matrix, which are taken to be adjacent to
    /// everything. No more than `max_size` may be held.
    pub fn count_in_matrix(&mut self, matrix: &[u64], vertex_count: usize, start: HeldAndPivots) {
        // Word number `index` of the set of all vertices.
        let full_word = |index: usize| {
            let unused_bits = (64 * index + 64).saturating_sub(vertex_count);
            u64::MAX.checked_shr(unused_bits as u32).unwrap_or(0)
        };
        self.count_among(matrix, matrix_row_words(vertex_count), full_word, start);
    }

    /// Counts the cliques of `matrix` that lie within `candidates`, a set that is laid out like a row.
    pub fn count_in_subset(&mut self, matrix: &[u64], candidates: &[u64]) {
        self.count_among(matrix, candidates.len(), |index| candidates[index], (0, 0));
    }

    /// Counts the cliques among the candidates whose set has the `row_words` words that `word` returns.
    fn count_among(
        &mut self,
        matrix: &[u64],
        row_words: usize,
        word: impl Fn(usize) -> u64,
        start: HeldAndPivots,
    ) {
        match row_words {
            1 => count_cliques::<[u64; 1]>(self, matrix, std::array::from_fn(word), start),
            2 => count_cliques::<[u64; 2]>(self, matrix, std::array::from_fn(word), start),
            4 => count_cliques::<[u64; 4]>(self, matrix, std::array::from_fn(word), start),
            8 => count_cliques::<[u64; 8]>(self, matrix, std::array::from_fn(word), start),
            _ => count_cliques(self, matrix, Vec::from_iter((0..row_words).map(word)), start),
        }
    }

    /// Copies the rows and columns of `candidates` into a smaller matrix, and counts the cliques there.
    fn count_in_submatrix(&mut self, matrix: &[u64], candidates: &[u64], start: HeldAndPivots) {
        let members = Vec::from_iter(
            (0..)
                .zip(candidates)
                .flat_map(|(word, &bits)| bit_positions(bits).map(move |bit| 64 * word + bit)),
        );
        let row_words = matrix_row_words(members.len());
        let mut submatrix = Vec::new();
        for row in members.iter().map(|&member| &matrix[member * candidates.len()..]) {
            // Packs the bits of `row` at up to 64 `columns` into one word.
            let gather = |columns: &[usize]| {
                columns
                    .iter()
                    .rev()
                    .fold(0, |word, &column| word << 1 | row[column / 64] >> (column % 64) & 1)
            };
            submatrix.extend(members.chunks(64).map(gather).chain(std::iter::repeat(0)).take(row_words));
        }
        self.count_in_matrix(&submatrix, members.len(), start);
    }
}

/// Records the leaves below one node of the recursion. Holding a vertex recurses, and adding a pivot loops.
#[multiversion::multiversion(targets("x86_64+popcnt+bmi1+bmi2"))]
fn count_cliques<S: RowBitset>(
    counter: &mut PivotCliqueCounter,
    matrix: &[u64],
    mut candidates: S,
    (held, mut pivots): HeldAndPivots,
) {
    let row_words = candidates.as_ref().len();
    let remaining_depth = counter.max_size - held;
    let row = |vertex: usize| &matrix[vertex * row_words..][..row_words];
    while !counter.context.is_cancelled() {
        let candidate_count: u32 = candidates.as_ref().iter().map(|word| word.count_ones()).sum();
        if held + pivots + (candidate_count as usize) < counter.min_size {
            return;
        }
        if remaining_depth > COMPACT_ABOVE_DEPTH
            && candidate_count > COMPACT_ABOVE_CANDIDATES
            && COMPACT_MIN_SHRINK * matrix_row_words(candidate_count as usize) <= row_words
        {
            return counter.count_in_submatrix(matrix, candidates.as_ref(), (held, pivots));
        }

        // One branch-free pass over the degrees within the candidates.
        let mut degree_sum = 0;
        // The maximum of `degree << 32 | vertex`.
        let mut best = 0;
        // The candidates, less those that are adjacent to all the others.
        let mut non_universal = candidates.clone();
        for word in 0..row_words {
            for bit in bit_positions(candidates.as_ref()[word]) {
                let mut degree = 0;
                for (candidate_bits, row_bits) in candidates.as_ref().iter().zip(row(64 * word + bit)) {
                    degree += (candidate_bits & row_bits).count_ones();
                }
                degree_sum += u64::from(degree);
                best = u64::max(best, u64::from(degree) << 32 | (64 * word + bit) as u64);
                non_universal.as_mut()[word] ^= u64::from(degree + 1 == candidate_count) << bit;
            }
        }
        counter.steps += candidate_count as usize * row_words;
        counter.work.add(NODE_NS + candidate_count as usize * (row_words + 1) / 2);
        let max_degree = (best >> 32) as u32;
        let pivot = best as u32 as usize;

        // If three more vertices are not needed, or no triangle exists, a clique adds nothing, a vertex or an edge.
        if remaining_depth <= 2 || max_degree <= 1 {
            counter.add_leaves((held, pivots), 1);
            counter.add_leaves((held + 1, pivots), candidate_count.into());
            counter.add_leaves((held + 2, pivots), degree_sum / 2);
            return;
        }
        // Candidates that are adjacent to all the others become pivots together, without branching.
        if max_degree + 1 == candidate_count {
            let non_universal_count: u32 = non_universal.as_ref().iter().map(|word| word.count_ones()).sum();
            pivots += (candidate_count - non_universal_count) as usize;
            candidates = non_universal;
            continue;
        }
        // Hold each non-neighbour of the pivot in turn and then remove it, which leaves only the pivot's neighbours.
        candidates.as_mut()[pivot / 64] ^= 1 << (pivot % 64);
        for word in 0..row_words {
            for bit in bit_positions(candidates.as_ref()[word] & !row(pivot)[word]) {
                candidates.as_mut()[word] ^= 1 << bit;
                let mut neighbors = candidates.clone();
                for (neighbor_bits, row_bits) in neighbors.as_mut().iter_mut().zip(row(64 * word + bit)) {
                    *neighbor_bits &= row_bits;
                }
                count_cliques(counter, matrix, neighbors, (held + 1, pivots));
            }
        }
        pivots += 1;
    }
}
