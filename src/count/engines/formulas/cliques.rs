//! Counts the cliques of four and five vertices at every vertex. `direct.rs` calls this once for each vertex x.
//!
//! Vertices are numbered by descending degree, and each clique is found once, from its vertex x with the largest id.
//! Its other vertices are *earlier* neighbours of x (those with a smaller id), of which there are at most about √(2m)
//! in a graph of m edges. So their adjacency matrix is a small bit matrix. A triangle in that matrix is a 4-clique with
//! x, and a 4-clique in the matrix is a 5-clique with x. The last vertex of each is not enumerated, but counted by a
//! population count.
//!
//! Each vertex of a clique is *credited*: its count for that size of clique, in the shared table, goes up by one.

use super::accumulator::CreditAccumulator;
use super::orbit_ids::{CLIQUE_OF_FIVE, CLIQUE_OF_FOUR};
use super::triangle_index::EdgeTriangleIndex;
use crate::graph::Vertex;
use crate::numeric::members_below;
use crate::run::{Meter, Stats};

/// The cliques that contain both x and one of its earlier neighbours, v.
#[derive(Clone, Copy, Default)]
struct CliqueMultiples {
    /// Twice the number of 4-cliques: a triangle in the matrix is counted at both of its edges at v.
    fours_times_2: u64,
    /// Three times the number of 5-cliques: a 4-clique in the matrix is counted at each of its three triangles at v.
    fives_times_3: u64,
}

/// One thread's buffers for counting cliques. Rows, columns and `counts` follow the order of x's earlier neighbours.
#[derive(Default)]
pub struct SmallCliqueCounter {
    /// The symmetric adjacency matrix of the earlier neighbours, as rows of 64-bit words.
    matrix: Vec<u64>,
    /// The intersection of two rows of `matrix`.
    common: Vec<u64>,
    counts: Vec<CliqueMultiples>,
}

impl SmallCliqueCounter {
    /// Credits the vertices of all cliques of 4 to `k` vertices in which `x` has the largest id. `k` must be 4 or 5.
    pub fn count_from(
        &mut self,
        index: &EdgeTriangleIndex,
        x: Vertex,
        k: usize,
        accumulator: &mut CreditAccumulator,
        stats: &mut Stats,
    ) {
        debug_assert!(matches!(k, 4 | 5));
        let earlier = index.earlier_neighbors(x);
        if earlier.len() < 3 {
            return;
        }
        // The edges among the neighbours of x are the triangles at x. An *entry* is the id of an edge x → a, one for
        // each position in x's adjacency list. Its *corners* are the third vertices of its triangles, each named by its
        // position in that list, ascending. The list descends by id, so the earlier neighbours are its suffix.
        let entries = index.entries(x);
        let words_per_row = earlier.len().div_ceil(64);
        let first_earlier = entries.len() - earlier.len();
        self.matrix.clear();
        self.matrix.resize(earlier.len() * words_per_row, 0);
        for (row, entry) in self.matrix.chunks_mut(words_per_row).zip(entries.skip(first_earlier)) {
            let corners = index.corners(entry).iter().rev();
            let columns = corners.map_while(|corner| (corner.position as usize).checked_sub(first_earlier));
            columns.for_each(|column| row[column / 64] |= 1 << (column % 64));
        }
        self.counts.clear();
        self.counts.resize(earlier.len(), CliqueMultiples::default());
        let steps = count_in_matrix(self, words_per_row, k == 5);
        stats.add_steps(steps);

        // The number of clique sizes from 4 to k, and so the number of credits in each list below that apply.
        let clique_sizes = k - 3;
        let (mut sum_of_fours, mut sum_of_fives) = (0, 0);
        for (&neighbor, counts) in earlier.iter().zip(&self.counts) {
            let fours = u128::from(counts.fours_times_2 / 2);
            let fives = u128::from(counts.fives_times_3 / 3);
            accumulator.credit(neighbor, &[(CLIQUE_OF_FOUR, fours), (CLIQUE_OF_FIVE, fives)][..clique_sizes]);
            sum_of_fours += fours;
            sum_of_fives += fives;
        }
        // The sums have each clique once for each of its vertices other than x.
        let credits = [(CLIQUE_OF_FOUR, sum_of_fours / 3), (CLIQUE_OF_FIVE, sum_of_fives / 4)];
        accumulator.credit(x, &credits[..clique_sizes]);
    }
}

/// Fills `counter.counts`, which must be zero, from `counter.matrix`. Returns the number of steps, for `--stats`.
///
/// Visits each edge a > b of the matrix once and, if `count_fives`, each triangle a > b > c.
/// `members_below(bits, bound)` iterates over the positions below `bound` of the set bits.
#[multiversion::multiversion(targets("x86_64+popcnt+bmi1+bmi2"))]
fn count_in_matrix(counter: &mut SmallCliqueCounter, words_per_row: usize, count_fives: bool) -> usize {
    let SmallCliqueCounter { matrix, common, counts } = counter;
    let row = |vertex: usize| &matrix[vertex * words_per_row..][..words_per_row];
    common.resize(words_per_row, 0);
    let mut steps = 0;
    for a in 0..counts.len() {
        for b in members_below(row(a), a) {
            let mut fours_on_edge = 0;
            for ((common, word_of_a), word_of_b) in common.iter_mut().zip(row(a)).zip(row(b)) {
                *common = word_of_a & word_of_b;
                fours_on_edge += u64::from(common.count_ones());
            }
            let mut fives_on_edge = 0;
            for c in members_below(common, if count_fives { b } else { 0 }) {
                let mut fives_on_triangle = 0;
                for (common, word_of_c) in common.iter().zip(row(c)) {
                    fives_on_triangle += u64::from((common & word_of_c).count_ones());
                }
                counts[c].fives_times_3 += fives_on_triangle;
                fives_on_edge += fives_on_triangle;
                steps += words_per_row;
            }
            for endpoint in [a, b] {
                counts[endpoint].fours_times_2 += fours_on_edge;
                counts[endpoint].fives_times_3 += fives_on_edge;
            }
            steps += words_per_row;
        }
    }
    steps
}
