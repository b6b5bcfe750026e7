//! The graphlet correlation matrix: Spearman's rank correlation between orbit counts, over the vertices of a graph.
//!
//! An *orbit* is a numbered vertex position in a small connected graph, such as the centre of a star, and the orbit
//! table has one column of counts for each. `api/comparison.rs` compares graphs by the distance between their matrices
//! (the graphlet correlation distances GCD-11 and GCD-73).
//!
//! Each column becomes a vector of ranks with mean zero and length one, so that a correlation is a dot product.

use super::orbits::OrbitTable;
use crate::graph::Graph;

/// Returns the Spearman correlation of each pair of `columns` of `orbits`, the orbit table of `graph`.
///
/// The pairs of indices into `columns` come in the order (0, 1), (0, 2), (1, 2), (0, 3), ... The sample consists of all
/// vertices, plus a dummy vertex with the count 1 in every orbit, so that an orbit that never occurs still varies. A
/// column that is constant even so has the correlation 0 with every other.
pub fn orbit_correlations(orbits: &OrbitTable, graph: &Graph, columns: &[usize]) -> Vec<f64> {
    // Two rows follow those of the stored vertices (`graph.vertices()`, which have adjacency lists): the dummy vertex,
    // and one row of zeros for all isolated vertices that the input declares but the graph does not store. The weight
    // of a row is the number of vertices it stands for.
    const EXTRA_ROWS: [u128; 2] = [1, 0];
    let mut weights = vec![1.0; graph.stored_count() + 1];
    weights.push((graph.vertex_count() - graph.stored_count()) as f64);

    let mut counts_by_column = vec![Vec::with_capacity(weights.len()); columns.len()];
    for vertex in graph.vertices() {
        let row = orbits.row(vertex);
        for (counts, &column) in counts_by_column.iter_mut().zip(columns) {
            counts.push(row[column]);
        }
    }
    let mut ranks = Vec::with_capacity(columns.len());
    for mut counts in counts_by_column {
        counts.extend(EXTRA_ROWS);
        ranks.push(normalized_ranks(&counts, &weights));
    }

    let pairs = (0..ranks.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
    pairs.map(|(first, second)| ranks[first].iter().zip(&ranks[second]).map(|(a, b)| a * b).sum()).collect()
}

/// Returns the ranks of `counts`, centred on their mean and scaled to a vector of length one, or zeros if all are
/// equal.
///
/// Equal counts share the mean of their ranks. Row `i` stands for `weights[i]` vertices. Its rank is multiplied by the
/// square root of that weight, so that the plain dot product of two results is the weighted one.
fn normalized_ranks(counts: &[u128], weights: &[f64]) -> Vec<f64> {
    debug_assert_eq!(counts.len(), weights.len());
    let mut sorted_rows = Vec::from_iter(0..counts.len());
    sorted_rows.sort_unstable_by_key(|&row| counts[row]);

    let mut ranks = vec![0.0; counts.len()];
    // Starting at minus half the total weight centres the ranks.
    let mut group_start = -weights.iter().sum::<f64>() / 2.0;
    for tied_rows in sorted_rows.chunk_by(|&a, &b| counts[a] == counts[b]) {
        let group_weight: f64 = tied_rows.iter().map(|&row| weights[row]).sum();
        for &row in tied_rows {
            ranks[row] = (group_start + group_weight / 2.0) * weights[row].sqrt();
        }
        group_start += group_weight;
    }
    let length = ranks.iter().map(|rank| rank * rank).sum::<f64>().sqrt().max(f64::MIN_POSITIVE);
    ranks.into_iter().map(|rank| rank / length).collect()
}
