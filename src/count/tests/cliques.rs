//! Cliques by pivoting, against a plain search.

use proptest::prelude::*;

use super::shards;
use crate::count::cliques;
use crate::graph::{Graph, Vertex};
use crate::numeric::exact::binomial;
use crate::run::RunContext;
use crate::testing::graphs::graph;
use crate::testing::{families, seeded};

/// Adds the cliques among the `candidates` to the `counts`, which begin with that of the empty one.
fn search(graph: &Graph, candidates: &[Vertex], counts: &mut [u128]) {
    counts[0] += 1;
    for (nth, &vertex) in candidates.iter().enumerate().filter(|_| counts.len() > 1).collect::<Vec<_>>() {
        let common = graph
            .neighbors(vertex)
            .iter()
            .copied()
            .filter(|next| candidates[..nth].binary_search(next).is_ok());
        search(graph, &Vec::from_iter(common), &mut counts[1..]);
    }
}

fn assert_agree(graph: &Graph, [smallest, largest]: [usize; 2], containing: Option<Vertex>, parts: u32) {
    let mut expected = vec![0; largest + 1];
    match containing {
        Some(vertex) => search(graph, graph.neighbors(vertex), &mut expected[1..]),
        None => search(graph, &Vec::from_iter(graph.vertices()), &mut expected),
    }
    let mut found = vec![0; largest + 1 - smallest];
    for context in shards(parts) {
        let part = cliques(graph, smallest..=largest, containing, context).unwrap();
        found.iter_mut().zip(part).for_each(|(sum, count)| *sum += count);
    }
    assert_eq!(found, expected[smallest..]);
}

fn random(vertices: u32, percent: u8, seed: u64) -> Vec<[u32; 2]> {
    let mut random = fastrand::Rng::with_seed(seed);
    families::clique(vertices)
        .into_iter()
        .filter(|&[u, v]| u.abs_diff(v) == 1 || random.u8(..100) < percent)
        .collect()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn small_graphs(vertices in 2..18u32, percent in 30..100u8, smallest in 2..9usize, more in 0..12usize, (anchored, seed) in any::<(bool, u64)>()) {
        assert_agree(&graph(&random(vertices, percent, seed)), [smallest, smallest + more], anchored.then_some(0), 1 + seed as u32 % 3);
    }
}

/// Hubs that touch all else give the last vertices rows of many words.
#[test]
fn wide_matrices() {
    for (vertices, percent) in [(100, 40), (200, 20), (400, 10), (530, 6)] {
        let core = random(vertices, percent, 1);
        let leaves = (0..vertices * vertices).map(|nth| [nth % vertices, vertices + 1 + nth]);
        let edges = Vec::from_iter(
            core.into_iter().chain((0..vertices).map(|vertex| [vertex, vertices])).chain(leaves),
        );
        assert_agree(&graph(&edges), [3, 9], None, 1);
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
