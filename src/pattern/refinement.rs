//! Colour refinement (the 1-dimensional Weisfeiler-Leman algorithm) on a [`LabelMatrix`], and a vertex order from it.
//!
//! The matrix has a label for each vertex and each ordered pair. Each vertex starts with a hash of its own label. In
//! each round, it adds a hash of (the label of the pair, the other vertex's hash) for all vertices. The vertices with
//! equal hashes form a *cell*, and the rounds stop when they split no cell. On a path:
//!
//! ```text
//!            0 - 1 - 2 - 3 - 4
//! start      a   a   a   a   a
//! round 1    b   c   c   c   b
//! round 2    d   e   f   e   d
//! ```
//!
//! The hashes do not depend on how the vertices are numbered, so an automorphism maps each vertex into its own cell.
//! The converse is false: a regular graph has a single cell even if it has no automorphism but the identity. To split a
//! cell further, one of its vertices is *individualised*, which gives it a hash of its own before the first round.
//!
//! A round costs O(n²) for n vertices, and there are at most n. `automorphisms.rs` uses the cells to prune its search.

use super::label_matrix::LabelMatrix;

impl LabelMatrix {
    /// Returns each vertex's hash after refinement, with the `individualized` vertices in cells of their own unless
    /// hashes collide. A collision merges cells, and need not be chance: a vertex whose label equals its rank in the
    /// list, counted from 1, starts with the hash of the label 0.
    ///
    /// Their order matters: if an automorphism maps one such list to another, element by element, then it also maps
    /// the hashes for the first list to those for the second.
    pub(super) fn refine(&self, individualized: &[usize]) -> Vec<u64> {
        let mut hashes = Vec::from_iter((0..self.size()).map(|vertex| mix(self.label(vertex, vertex))));
        for (rank, &vertex) in (1..).zip(individualized) {
            hashes[vertex] = mix(hashes[vertex] ^ mix(rank));
        }
        let mut cell_count = count_cells(&hashes);
        let mut previous = hashes.clone();
        while cell_count < self.size() {
            previous.copy_from_slice(&hashes);
            for (hash, row) in hashes.iter_mut().zip(self.rows()) {
                // A sum, so that the order of the other vertices does not matter.
                let summands = row.iter().zip(&previous).map(|(&label, &other_hash)| mix(label ^ other_hash));
                *hash = summands.fold(mix(*hash), u64::wrapping_add);
            }
            let new_cell_count = count_cells(&hashes);
            if new_cell_count <= cell_count {
                break;
            }
            cell_count = new_cell_count;
        }
        hashes
    }

    /// Returns all vertices in a nearly canonical order that starts with the distinct vertices `fixed`.
    ///
    /// Isomorphic matrices almost always become equal when each is renumbered by its order. They may not, if a cell has
    /// vertices that no automorphism exchanges, because there is no backtracking. So use the order only for keys of a
    /// cache, where a difference costs no more than a miss.
    pub fn near_canonical_order(&self, fixed: &[usize]) -> Vec<usize> {
        let mut individualized = fixed.to_vec();
        loop {
            let hashes = self.refine(&individualized);
            let order = sorted_by_hash(&hashes);
            // A tie between twins (vertices whose swap is an automorphism) is harmless: both orders give one matrix.
            let is_harmful_tie =
                |pair: &&[usize]| hashes[pair[0]] == hashes[pair[1]] && !self.are_twins(pair[0], pair[1]);
            match order.windows(2).find(is_harmful_tie) {
                // The length check ensures that the loop ends even if hashes collide.
                Some(pair) if individualized.len() < self.size() => individualized.push(pair[0]),
                _ => {
                    let others = order.into_iter().filter(|vertex| !fixed.contains(vertex));
                    return fixed.iter().copied().chain(others).collect();
                }
            }
        }
    }
}

/// Returns the vertices sorted by their hashes, so that each cell is contiguous. Within a cell they ascend.
pub(super) fn sorted_by_hash(hashes: &[u64]) -> Vec<usize> {
    let mut order = Vec::from_iter(0..hashes.len());
    order.sort_by_key(|&vertex| hashes[vertex]);
    order
}

/// Returns the number of distinct `hashes`.
fn count_cells(hashes: &[u64]) -> usize {
    (0..hashes.len()).filter(|&vertex| !hashes[..vertex].contains(&hashes[vertex])).count()
}

/// Scrambles `word` by two rounds of xorshift and multiplication. Adding 1 keeps 0 from mapping to 0.
fn mix(word: u64) -> u64 {
    let word = (word ^ word >> 31).wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (word ^ word >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9)
}
