//! The spanning trees of a small graph, which are the ways in which a draw can come upon it.

use super::trees::Tree;
use crate::numeric::ones;
use crate::shape::{MAX_SHAPE_VERTICES, SmallGraph};

/// The number of spanning trees of a connected `pattern`, by Kirchhoff's determinant.
pub fn spanning_trees(pattern: SmallGraph) -> u32 {
    let rows = pattern.undirected().rows();
    let size = pattern.vertices() - 1;
    let (mut matrix, mut determinant) = ([[0.0; MAX_SHAPE_VERTICES]; MAX_SHAPE_VERTICES], 1.0);
    for vertex in 0..size {
        matrix[vertex][vertex] = f64::from(rows[vertex].count_ones());
        ones(rows[vertex]).for_each(|next| matrix[vertex][next] = -1.0);
    }
    for last in (0..size).rev() {
        let pivot = matrix[last];
        determinant *= pivot[last];
        let inverse = pivot[last].recip();
        for (row, share) in matrix[..last].iter_mut().zip(pivot) {
            row.iter_mut().zip(pivot).for_each(|(cell, above)| *cell -= share * inverse * above);
        }
    }
    determinant.round() as u32
}

/// A count for each vertex of a pattern.
type ByRoot = [u32; MAX_SHAPE_VERTICES];

/// Counts the one-to-one maps of rooted trees into one undirected pattern.
pub struct Embeddings<'a> {
    trees: &'a [Tree],
    neighbors: [u16; MAX_SHAPE_VERTICES],
    /// The sets of vertices of each size, and each set's place among them.
    sets: Vec<Vec<usize>>,
    places: Vec<usize>,
    /// For each tree that was needed, its maps onto each set.
    known: Vec<Vec<ByRoot>>,
}

impl<'a> Embeddings<'a> {
    pub fn new(trees: &'a [Tree], pattern: SmallGraph) -> Self {
        let mut sets = vec![Vec::new(); pattern.vertices() + 1];
        let place = |set: usize| {
            let like = &mut sets[set.count_ones() as usize];
            like.push(set);
            like.len() - 1
        };
        let places = (0..1 << pattern.vertices()).map(place).collect();
        Self { trees, neighbors: pattern.rows(), sets, places, known: vec![Vec::new(); trees.len()] }
    }

    /// The maps of `tree` that cover the whole pattern.
    pub fn spanning(&mut self, tree: usize) -> f64 {
        if self.trees[tree].vertices + 1 != self.sets.len() {
            return 0.0;
        }
        self.learn(tree);
        self.known[tree][0].iter().sum::<u32>().into()
    }

    /// A map is one of the tree's first part, and one of its last child next to the root, on other vertices.
    fn learn(&mut self, tree: usize) {
        if !self.known[tree].is_empty() {
            return;
        }
        let mut maps = vec![ByRoot::default(); self.sets[self.trees[tree].vertices].len()];
        match self.trees[tree].parts {
            None => maps.iter_mut().enumerate().for_each(|(vertex, maps)| maps[vertex] = 1),
            Some(parts) => {
                parts.into_iter().for_each(|part| self.learn(part));
                let [rest, child] =
                    parts.map(|part| self.sets[self.trees[part].vertices].iter().zip(&self.known[part]));
                for (&below, by_child) in child {
                    let mut hung = ByRoot::default();
                    ones(below as u16).for_each(|child| {
                        ones(self.neighbors[child]).for_each(|root| hung[root] += by_child[child])
                    });
                    for (&above, by_root) in rest.clone().filter(|&(&above, _)| above & below == 0) {
                        let sums = &mut maps[self.places[above | below]];
                        (0..MAX_SHAPE_VERTICES).for_each(|root| sums[root] += by_root[root] * hung[root]);
                    }
                }
            }
        }
        self.known[tree] = maps;
    }
}
