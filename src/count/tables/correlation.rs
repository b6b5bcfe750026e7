//! The graphlet correlation matrix: Spearman's rank correlation between orbit counts, over the vertices of a graph.
//!
//! An *orbit* is a numbered vertex position in a small connected graph, such as the centre of a star, and the orbit
//! table has one column of counts for each. `api/comparison.rs` compares graphs by the distance between their matrices
//! (the graphlet correlation distances GCD-11 and GCD-73).
//!
//! Each column becomes a vector of ranks with mean zero, so that a correlation is the cosine between two vectors. The
//! dot products are exact integers. So the result does not depend on the order of the vertices, even in its last bit.

use super::orbits::OrbitTable;
use crate::graph::Graph;

/// Returns the Spearman correlation of each pair of `columns` of `orbits`, the orbit table of `graph`.
///
/// The pairs of indices into `columns` come in the order (0, 1), (0, 2), (1, 2), (0, 3), ... The sample consists of all
/// vertices, plus a dummy vertex with the count 1 in every orbit, so that an orbit that never occurs still varies. A
/// column that is constant even so has the correlation 0 with every other.
pub fn orbit_correlations(orbits: &OrbitTable, graph: &Graph, columns: &[usize]) -> Vec<f64> {
    // Two rows follow those of the stored vertices (`graph.vertices()`, which have adjacency lists): the dummy vertex,
    // and one row of zeros for all isolated vertices that the input declares but the graph does not store.
    const EXTRA_ROWS: [u128; 2] = [1, 0];
    let row_count = graph.stored_count() + EXTRA_ROWS.len();
    let last_row_weight = (graph.vertex_count() - graph.stored_count()) as i64;

    let mut counts_by_column = vec![Vec::with_capacity(row_count); columns.len()];
    for vertex in graph.vertices() {
        let row = orbits.row(vertex);
        for (counts, &column) in counts_by_column.iter_mut().zip(columns) {
            counts.push(row[column]);
        }
    }
    let mut ranks = Vec::with_capacity(columns.len());
    for mut counts in counts_by_column {
        counts.extend(EXTRA_ROWS);
        ranks.push(doubled_centered_ranks(&counts, last_row_weight));
    }

    let dot_product = |first: usize, second: usize| {
        let mut products =
            ranks[first].iter().zip(&ranks[second]).map(|(&a, &b)| i128::from(a) * i128::from(b));
        let last_product = products.next_back().unwrap_or(0);
        (products.sum::<i128>() + i128::from(last_row_weight) * last_product) as f64
    };
    // A constant column has the length 0, and all its dot products are 0. Any other has a length of at least 1.
    let lengths = Vec::from_iter((0..ranks.len()).map(|column| dot_product(column, column).sqrt().max(1.0)));
    let pairs = (0..ranks.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
    pairs.map(|(first, second)| dot_product(first, second) / (lengths[first] * lengths[second])).collect()
}

/// Returns twice the difference between the rank of each of the `counts` and the mean rank.
///
/// Equal counts share the mean of their ranks. The last row stands for `last_row_weight` vertices, and each other row for
/// one.
fn doubled_centered_ranks(counts: &[u128], last_row_weight: i64) -> Vec<i64> {
    let weight = |row: usize| if row + 1 == counts.len() { last_row_weight } else { 1 };
    let mut sorted_rows = Vec::from_iter(0..counts.len());
    sorted_rows.sort_unstable_by_key(|&row| counts[row]);

    let mut ranks = vec![0; counts.len()];
    let mut weight_below = 0;
    let mut weight_above: i64 = (0..counts.len()).map(weight).sum();
    for tied_rows in sorted_rows.chunk_by(|&a, &b| counts[a] == counts[b]) {
        let tied_weight: i64 = tied_rows.iter().map(|&row| weight(row)).sum();
        weight_above -= tied_weight;
        for &row in tied_rows {
            ranks[row] = weight_below - weight_above;
        }
        weight_below += tied_weight;
    }
    ranks
}
