//! Counts the spanning trees of a small graph: all of them, or the embeddings of one given tree.
//!
//! A graphlet is drawn by drawing one of its spanning trees, so `graphlet_sampler.rs` and `mixture.rs` need these
//! counts to compute the probability of a graphlet.

use super::rooted_trees::RootedTree;
use crate::numeric::bit_positions;
use crate::shape::{MAX_SHAPE_VERTICES, SmallGraph};

/// Returns the number of spanning trees of `graph`, which must be connected. Directions are ignored.
///
/// By Kirchhoff's theorem, this is the determinant of the Laplacian matrix without the row and column of one vertex,
/// here the last. That matrix is positive definite, so Gaussian elimination needs no row exchanges.
pub fn count_spanning_trees(graph: SmallGraph) -> u32 {
    let neighbors = graph.undirected().adjacency_rows();
    let size = graph.vertex_count() - 1;
    // Columns from `size` on may be filled, but never affect the determinant.
    let mut laplacian = [[0.0; MAX_SHAPE_VERTICES]; MAX_SHAPE_VERTICES];
    for vertex in 0..size {
        laplacian[vertex][vertex] = f64::from(neighbors[vertex].count_ones());
        bit_positions(neighbors[vertex]).for_each(|neighbor| laplacian[vertex][neighbor] = -1.0);
    }
    let mut determinant = 1.0;
    for pivot in (0..size).rev() {
        let pivot_row = laplacian[pivot];
        determinant *= pivot_row[pivot];
        let inverse = pivot_row[pivot].recip();
        // The matrix is symmetric, so the pivot row also serves as the pivot column.
        for (row, in_pivot_column) in laplacian[..pivot].iter_mut().zip(pivot_row) {
            for (cell, in_pivot_row) in row.iter_mut().zip(pivot_row) {
                *cell -= in_pivot_column * inverse * in_pivot_row;
            }
        }
    }
    determinant.round() as u32
}

/// Numbers of embeddings of a rooted tree, indexed by the vertex to which they map the root.
type CountsByRoot = [u32; MAX_SHAPE_VERTICES];

/// Counts the embeddings (injective homomorphisms) of rooted trees into one small undirected graph.
///
/// This is a dynamic programme over the subsets of the graph's vertices. Results for subtrees are cached, so one
/// counter should be used for many trees.
pub struct TreeEmbeddingCounter<'a> {
    /// The list of all rooted trees, in which trees are named by their index.
    trees: &'a [RootedTree],
    /// The neighbours of each vertex of the graph, as a bit set.
    neighbors: [u16; MAX_SHAPE_VERTICES],
    /// `subsets_by_size[n]` has all sets of n vertices, as bit sets in ascending order.
    subsets_by_size: Vec<Vec<usize>>,
    /// For each bit set, its index among the subsets of its size.
    subset_index: Vec<usize>,
    /// `counts[tree][i][v]` is the number of embeddings of `tree` that cover exactly the i-th subset of the tree's
    /// size, and map the root to v. `counts[tree]` is empty until it is needed.
    counts: Vec<Vec<CountsByRoot>>,
}

impl<'a> TreeEmbeddingCounter<'a> {
    /// Prepares to embed any of `trees` into `graph`, which must be undirected.
    pub fn new(trees: &'a [RootedTree], graph: SmallGraph) -> Self {
        let subset_count = 1usize << graph.vertex_count();
        let mut subsets_by_size = vec![Vec::new(); graph.vertex_count() + 1];
        let mut subset_index = Vec::with_capacity(subset_count);
        for subset in 0..subset_count {
            let same_size = &mut subsets_by_size[subset.count_ones() as usize];
            subset_index.push(same_size.len());
            same_size.push(subset);
        }
        let counts = vec![Vec::new(); trees.len()];
        Self { trees, neighbors: graph.adjacency_rows(), subsets_by_size, subset_index, counts }
    }

    /// Returns the number of embeddings of `trees[tree]` that cover all vertices of the graph: 0 if the sizes differ.
    pub fn spanning_embeddings(&mut self, tree: usize) -> f64 {
        let graph_vertices = self.subsets_by_size.len() - 1;
        if self.trees[tree].vertex_count != graph_vertices {
            return 0.0;
        }
        self.fill_counts(tree);
        // Only one subset has all the vertices.
        self.counts[tree][0].iter().sum::<u32>().into()
    }

    /// Computes `counts[tree]`, unless it is cached.
    ///
    /// The `decomposition` of a tree splits it into two smaller trees of the list: `child`, the subtree of the root's
    /// last child, and `rest`. An embedding of the tree is one of each part, such that the two are disjoint and their
    /// roots are adjacent.
    fn fill_counts(&mut self, tree: usize) {
        if !self.counts[tree].is_empty() {
            return;
        }
        let subset_count = self.subsets_by_size[self.trees[tree].vertex_count].len();
        let mut counts = vec![CountsByRoot::default(); subset_count];
        if let Some([rest, child]) = self.trees[tree].decomposition {
            self.fill_counts(rest);
            self.fill_counts(child);
            let counts_by_subset = |part: usize| {
                self.subsets_by_size[self.trees[part].vertex_count].iter().zip(&self.counts[part])
            };
            let rest_counts = counts_by_subset(rest);
            for (&child_subset, by_child_root) in counts_by_subset(child) {
                // For each vertex, the embeddings of `child` on `child_subset` whose root is adjacent to it.
                let mut attachable = CountsByRoot::default();
                bit_positions(child_subset as u16).for_each(|child_root| {
                    bit_positions(self.neighbors[child_root])
                        .for_each(|root| attachable[root] += by_child_root[child_root])
                });
                let disjoint =
                    rest_counts.clone().filter(|&(&rest_subset, _)| rest_subset & child_subset == 0);
                for (&rest_subset, by_root) in disjoint {
                    let combined = &mut counts[self.subset_index[rest_subset | child_subset]];
                    for root in 0..MAX_SHAPE_VERTICES {
                        combined[root] += by_root[root] * attachable[root];
                    }
                }
            }
        } else {
            // The tree is a single vertex, and the i-th subset of size 1 is {i}.
            for (vertex, by_root) in counts.iter_mut().enumerate() {
                by_root[vertex] = 1;
            }
        }
        self.counts[tree] = counts;
    }
}
