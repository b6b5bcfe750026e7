//! Tests of counting cliques by pivoting, against a plain search that visits each clique, and against closed forms.
//!
//! The engine builds a bit matrix of the neighbours of each vertex that come earlier in the order of descending degree.
//! A *shard* is one of the separately run parts of a job, whose results add up to the whole.

use proptest::prelude::*;

use super::shards;
use crate::count::cliques;
use crate::graph::{Graph, Vertex};
use crate::numeric::exact::binomial;
use crate::run::RunContext;
use crate::testing::graphs::graph;
use crate::testing::{families, seeded_config};

/// Adds the number of cliques of `i` vertices among the ascending `candidates` to `counts[i]`, for every index `i`.
/// Each clique is built from its largest vertex downwards, and so is found once.
fn count_by_plain_search(graph: &Graph, candidates: &[Vertex], counts: &mut [u128]) {
    counts[0] += 1;
    if counts.len() == 1 {
        return;
    }
    for (index, &vertex) in candidates.iter().enumerate() {
        let smaller_neighbors = graph
            .neighbors(vertex)
            .iter()
            .copied()
            .filter(|neighbor| candidates[..index].binary_search(neighbor).is_ok());
        count_by_plain_search(graph, &Vec::from_iter(smaller_neighbors), &mut counts[1..]);
    }
}

/// Checks the counts of the cliques of `smallest` to `largest` vertices, or only of those `containing` a vertex.
fn assert_matches_plain_search(
    graph: &Graph,
    [smallest, largest]: [usize; 2],
    containing: Option<Vertex>,
    shard_count: u32,
) {
    let mut expected = vec![0; largest + 1];
    match containing {
        Some(vertex) => count_by_plain_search(graph, graph.neighbors(vertex), &mut expected[1..]),
        None => count_by_plain_search(graph, &Vec::from_iter(graph.vertices()), &mut expected),
    }
    let mut found = vec![0; largest + 1 - smallest];
    for context in shards(shard_count) {
        let shard_counts = cliques(graph, smallest..=largest, containing, context).unwrap();
        for (sum, count) in found.iter_mut().zip(shard_counts) {
            *sum += count;
        }
    }
    assert_eq!(found, expected[smallest..]);
}

/// Returns the edges of a path through all `vertices`, and each other edge with a probability of `percent`.
fn random_edges(vertices: u32, percent: u8, seed: u64) -> Vec<[u32; 2]> {
    let mut random = fastrand::Rng::with_seed(seed);
    families::clique(vertices)
        .into_iter()
        .filter(|&[u, v]| u.abs_diff(v) == 1 || random.u8(..100) < percent)
        .collect()
}

proptest! {
    #![proptest_config(seeded_config(300))]

    #[test]
    fn small_graphs_match_the_plain_search(
        vertices in 2..18u32,
        percent in 30..100u8,
        smallest in 2..9usize,
        extra_sizes in 0..12usize,
        (anchored, seed) in any::<(bool, u64)>(),
    ) {
        let graph = graph(&random_edges(vertices, percent, seed));
        let containing = anchored.then_some(0);
        assert_matches_plain_search(&graph, [smallest, smallest + extra_sizes], containing, 1 + seed as u32 % 3);
    }
}

/// One vertex is adjacent to all of a random core, whose vertices have so many leaves that they come earlier by degree.
/// So that vertex's matrix covers the whole core, with rows of 2, 4, 8 and more than 8 words.
#[test]
fn matrices_with_rows_of_several_words_match_the_plain_search() {
    for (vertices, percent) in [(100, 40), (200, 20), (400, 10), (530, 6)] {
        let core = random_edges(vertices, percent, 1);
        let leaves = (0..vertices * vertices).map(|index| [index % vertices, vertices + 1 + index]);
        let edges = Vec::from_iter(
            core.into_iter().chain((0..vertices).map(|vertex| [vertex, vertices])).chain(leaves),
        );
        assert_matches_plain_search(&graph(&edges), [3, 9], None, 1);
    }
}

#[test]
fn counts_are_exact_up_to_128_bits() {
    let complete = graph(&families::clique(140));
    assert_eq!(
        cliques(&complete, 40..=41, None, RunContext::SERIAL).unwrap(),
        [binomial(140, 40), binomial(140, 41)]
    );
    assert_eq!(cliques(&complete, 139..=141, None, RunContext::SERIAL).unwrap(), [140, 1, 0]);
    assert!(
        cliques(&complete, 70..=70, None, RunContext::SERIAL).unwrap_err().to_string().contains("128 bits")
    );
}
