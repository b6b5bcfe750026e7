//! How the orbits of a graph go together.

use super::orbits::Orbits;
use crate::graph::Graph;

/// Spearman's correlation of each two of some `columns`, over all vertices and one more that has a 1 in each. A column that never
/// varies goes with none.
pub fn correlations(orbits: &Orbits, graph: &Graph, columns: &[usize]) -> Vec<f64> {
    let mut counts = vec![Vec::with_capacity(graph.stored() + 2); columns.len()];
    for row in graph.vertices().map(|vertex| orbits.row(vertex)) {
        counts.iter_mut().zip(columns).for_each(|(counts, &column)| counts.push(row[column]));
    }
    // The last row stands for all vertices that the file only declares.
    let mut weights = vec![1.0; graph.stored() + 1];
    weights.push((graph.vertex_count() - graph.stored()) as f64);
    let ranks = Vec::from_iter(
        counts.into_iter().map(|counts| scaled_ranks(&[counts, vec![1, 0]].concat(), &weights)),
    );
    let pairs = (0..ranks.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
    pairs.map(|(first, second)| ranks[first].iter().zip(&ranks[second]).map(|(a, b)| a * b).sum()).collect()
}

/// The ranks of some `counts` around their mean, at length one. Equal counts share the mean of their ranks.
fn scaled_ranks(counts: &[u128], weights: &[f64]) -> Vec<f64> {
    let (mut order, mut ranks) = (Vec::from_iter(0..counts.len()), vec![0.0; counts.len()]);
    order.sort_unstable_by_key(|&row| counts[row]);
    let mut below = -weights.iter().sum::<f64>() / 2.0;
    for tied in order.chunk_by(|&a, &b| counts[a] == counts[b]) {
        let weight: f64 = tied.iter().map(|&row| weights[row]).sum();
        tied.iter().for_each(|&row| ranks[row] = (below + weight / 2.0) * weights[row].sqrt());
        below += weight;
    }
    let length = ranks.iter().map(|rank| rank * rank).sum::<f64>().sqrt().max(f64::MIN_POSITIVE);
    ranks.into_iter().map(|rank| rank / length).collect()
}
