//! Tests the list of rooted trees and the counts of spanning trees, on which the probability of a drawn graphlet rests.

use crate::random::rooted_trees::rooted_trees;
use crate::random::spanning_trees::{TreeEmbeddingCounter, count_spanning_trees};
use crate::shape::{ATLAS, Shape, parse_shapes};

/// The size of the largest graphlets that can be drawn.
const MAX_VERTICES: usize = 11;

/// The numbers of unlabelled rooted trees with 1, 2, 3, ... vertices.
const ROOTED_TREE_COUNTS: [usize; MAX_VERTICES] = [1, 1, 2, 4, 9, 20, 48, 115, 286, 719, 1842];

/// A tree on n vertices has n! / automorphisms labellings. By Cayley's formula, these add up to n^(n - 2).
#[test]
fn every_rooted_tree_is_listed_once_with_its_automorphisms() {
    let trees = rooted_trees(MAX_VERTICES);
    for n in 2..=MAX_VERTICES {
        let of_size = || trees.iter().filter(|tree| tree.vertex_count == n);
        assert_eq!(of_size().count(), ROOTED_TREE_COUNTS[n - 1]);

        // Among the trees that are rooted at a centroid, each labelled tree occurs once for each of its centroids.
        let factorial = (1..=n).product::<usize>() as f64;
        let labelled_trees: f64 = of_size()
            .filter(|tree| tree.centroid_count(&trees) > 0)
            .map(|tree| factorial / tree.automorphisms / tree.centroid_count(&trees) as f64)
            .sum();
        assert_eq!(labelled_trees, n.pow(n as u32 - 2) as f64);
    }
}

/// Both sides count the pairs of a spanning tree and a root. The atlas has the small connected graphs.
#[test]
fn tree_embeddings_agree_with_kirchhoffs_theorem() {
    let trees = rooted_trees(MAX_VERTICES);
    let cliques = parse_shapes("clique", false).unwrap();
    for graph in ATLAS.iter().map(|entry| entry.small_graph()).chain(cliques.iter().map(Shape::small_graph)) {
        let mut counter = TreeEmbeddingCounter::new(&trees, graph);
        let rooted_spanning_trees: f64 =
            (0..trees.len()).map(|tree| counter.spanning_embeddings(tree) / trees[tree].automorphisms).sum();
        assert_eq!(
            rooted_spanning_trees,
            f64::from(count_spanning_trees(graph)) * graph.vertex_count() as f64
        );
    }
}
