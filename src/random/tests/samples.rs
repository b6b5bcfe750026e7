//! Tests that samples of graphlets are uniform and independent, against the list of all graphlets.
//!
//! The graphs are so small that a graphlet fits in a `u64`, as the bit set of its vertex ids or edge ids.

use std::collections::BTreeMap;
use std::ops::ControlFlow::Continue;

use super::estimates::estimate;
use super::support::{ChiSquared, select_shapes, shifted};
use crate::enumerate::{FromFn, Item, Kind, Query};
use crate::graph::Graph;
use crate::random::confidence_interval::Estimate;
use crate::random::{Population, sample};
use crate::run::{RunContext, Stats};
use crate::testing::families::{self, Edges};
use crate::testing::graphs::graph;
use crate::testing::{KINDS, brute_force, list_as_bit_sets};

/// A sample of this size is large enough for the sampler to switch from rejection sampling to picking from the listing.
const LARGE_SAMPLE: u64 = 140_000;

/// Returns a sample of `size` graphlets, in the order in which they were delivered.
fn collect_sample(population: Population, size: u64, seed: u64, threads: usize) -> Vec<u64> {
    let mut graphlets = Vec::new();
    // A sample delivers one graphlet in each call.
    let mut sink = FromFn(|first_items: &[Item], last_item: &[Item]| {
        graphlets.push(first_items.iter().chain(last_item).map(|item| 1 << item).sum());
        Continue(())
    });
    let flow =
        sample(population, (size, seed), &mut sink, RunContext { threads, ..RunContext::SERIAL }).unwrap();
    assert!(flow.is_continue());
    graphlets
}

/// Asserts that `sample` is uniform over `all_graphlets`, and that a graphlet follows itself as often as independence
/// predicts. Both tests allow four standard deviations.
fn assert_uniform_and_independent(sample: &[u64], all_graphlets: &[u64], query: Query) {
    let mut frequencies: BTreeMap<u64, u32> = all_graphlets.iter().map(|&graphlet| (graphlet, 0)).collect();
    for graphlet in sample {
        *frequencies.get_mut(graphlet).expect("the sample has something that is not in the population") += 1;
    }
    let test = ChiSquared::new(frequencies.into_values());
    assert!(test.is_within(4.0), "{query:?}: {test:?}");

    // The number of immediate repeats is roughly Poisson.
    let expected_repeats = sample.len() as f64 / all_graphlets.len() as f64;
    let repeats = sample.windows(2).filter(|pair| pair[0] == pair[1]).count() as f64;
    assert!(
        (repeats - expected_repeats).abs() <= 4.0 * expected_repeats.sqrt(),
        "{query:?}: {repeats} repeats"
    );
}

/// Tests the samples for `query`, both of all graphlets and of a few selected shapes (isomorphism classes).
fn check_samples(graph: &Graph, query: Query) {
    let all = list_as_bit_sets(graph, query, RunContext::SERIAL, &mut Stats::default());
    let selection = select_shapes(query, &["path", "clique", "star", "cycle"]);
    let is_selected =
        |&graphlet: &u64| selection.shapes().contains(&brute_force::shape(graph, query, graphlet));
    let selected = all.iter().copied().filter(is_selected).collect();
    for (selection, graphlets) in [(None, all), (Some(&selection), selected)] {
        let population = Population { graph, query, selection };
        // Small samples come from rejection sampling alone. Forty of them are joined.
        let small_size = graphlets.len() as u64;
        let joined = Vec::from_iter((0..40).flat_map(|seed| collect_sample(population, small_size, seed, 1)));
        assert_uniform_and_independent(&joined, &graphlets, query);
        if query.k == 4 {
            let seed = 1;
            let on_one_thread = collect_sample(population, LARGE_SAMPLE, seed, 1);
            assert_uniform_and_independent(&on_one_thread, &graphlets, query);
            assert_eq!(on_one_thread.len() as u64, LARGE_SAMPLE);
            let on_three_threads = collect_sample(population, LARGE_SAMPLE, seed, 3);
            assert!(on_one_thread == on_three_threads, "{query:?}");
        }
    }
}

#[test]
fn samples_are_uniform_and_independent() {
    let mixed =
        [families::lollipop(5, 3), shifted(families::star(5), 7), shifted(families::path(6), 20)].concat();
    let dense = families::lollipop(8, 1);
    for (edges, kinds) in [(mixed, &KINDS[..]), (dense, &[Kind::Vertex][..])] {
        let graph = graph(&edges);
        for &kind in kinds {
            for (k, containing) in [(2, None), (4, None), (5, None), (5, Some(4))] {
                check_samples(&graph, Query { containing, ..Query::all(kind, k) });
            }
        }
    }
}

#[test]
fn an_empty_population_gives_an_empty_sample_and_an_exact_zero() {
    let assert_empty = |population: Population| {
        assert!(collect_sample(population, 5, 0, 1).is_empty());
        assert_eq!(estimate(population, true, 100, 0).total, Estimate::exact(0));
    };
    // Disjoint triangles have no connected subgraph with four vertices or four edges.
    let triangles =
        graph(&(0..15).flat_map(|index| shifted(families::clique(3), 3 * index)).collect::<Edges>());
    for kind in KINDS {
        assert_empty(Population { graph: &triangles, query: Query::all(kind, 4), selection: None });
    }
    // A long cycle has graphlets of three vertices, but no triangle.
    let cycle = graph(&families::cycle(9));
    let query = Query::all(Kind::Vertex, 3);
    assert_empty(Population { graph: &cycle, query, selection: Some(&select_shapes(query, &["clique"])) });
}
