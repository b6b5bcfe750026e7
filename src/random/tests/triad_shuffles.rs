//! Tests the null model `Null::Triads`, whose *shuffles* (random graphs) keep the degrees and the count of every *triad*
//! (connected subgraph of three vertices).
//!
//! The shuffles are compared with exact ensembles: all such graphs if they can be listed, and otherwise those shuffles of
//! `Null::Edges` that happen to have the right triads. That rejection sampling is slow, but uniform.

use std::collections::BTreeMap;

use super::support::{ChiSquared, assert_jointly_uniform, degrees, null_model, with_opposite_arcs};
use crate::count::census;
use crate::enumerate::{Kind, Query};
use crate::graph::Graph;
use crate::random::{Convergence, Null};
use crate::run::RunContext;
use crate::shape::ColoredShape;
use crate::testing::families::{self, Edges};
use crate::testing::graphs::{digraph, graph, with_random_colors};

fn triad_counts(graph: &Graph) -> Vec<(ColoredShape, u128)> {
    let directed = graph.directions().is_some();
    let query = Query { directed, colored: graph.has_colors(), ..Query::all(Kind::Vertex, 3) };
    census(graph, query, RunContext::SERIAL).unwrap().into_rows()
}

fn shuffles(real: &Graph, null: Null, count: u64, seed: u64) -> Vec<Graph> {
    let model = null_model(real, null);
    let mut shuffler = model.shuffler();
    (0..count).map(|index| shuffler.shuffle(seed, index, RunContext::SERIAL).unwrap()).collect()
}

/// Returns those of `attempts` edge shuffles of `real` that have its triads. Asserts that the condition matters.
fn sample_by_rejection(real: &Graph, attempts: u64) -> Vec<Graph> {
    let wanted = triad_counts(real);
    let mut accepted = shuffles(real, Null::Edges, attempts, 1);
    accepted.retain(|shuffled| triad_counts(shuffled) == wanted);
    assert!(4 * accepted.len() < 3 * attempts as usize);
    accepted
}

/// Returns the edges or arcs of `graph` with their colours.
fn colored_pairs(graph: &Graph) -> Vec<([u32; 2], u16)> {
    graph.pairs().map(|[u, v]| ([u, v], graph.edge_color(u, v))).collect()
}

/// Returns the number of diamonds, induced or not: pairs of triangles with a common edge.
fn diamonds(graph: &Graph) -> f64 {
    let on_edge = |[u, v]: [u32; 2]| {
        let triangles = graph.neighbors(u).iter().filter(|&&w| graph.direction(v, w) != 0).count();
        triangles * triangles.saturating_sub(1) / 2
    };
    graph.pairs().map(on_edge).sum::<usize>() as f64
}

/// A clique of four vertices and a triangle on a cycle of eleven. Random graphs seldom have so many triangles.
fn clustered_graph() -> Graph {
    graph(&[families::cycle(11), vec![[0, 2], [0, 3], [1, 3], [5, 7], [0, 8]]].concat())
}

#[test]
fn every_graph_of_a_tiny_ensemble_is_equally_likely() {
    let undirected = [[0, 1], [0, 2], [0, 3], [0, 4], [1, 2], [1, 3], [2, 5], [4, 5], [4, 6]];
    // The two cyclic triangles can only be turned round by moves other than swaps.
    let cyclic = [[0, 1], [1, 2], [2, 0], [0, 3], [3, 4], [4, 0], [1, 5], [5, 3]];
    let mutual = [[0, 1], [1, 0], [1, 2], [0, 2], [2, 3], [3, 4], [4, 3], [4, 5], [5, 1], [3, 0]];
    let mut signed = graph(&families::wheel(5)[1..]);
    let signs = Vec::from_iter(signed.pairs().zip(["neg", "pos", "pos"].into_iter().cycle()));
    signed.color_edges(signs.into_iter()).unwrap();

    let mut tests = Vec::new();
    for real in [graph(&undirected), digraph(6, &cyclic), digraph(6, &mutual), signed] {
        // So many attempts find every graph of the ensemble.
        let ensemble = sample_by_rejection(&real, 8000);
        let mut frequencies = BTreeMap::from_iter(ensemble.iter().map(|member| (colored_pairs(member), 0)));
        assert!(frequencies.len() > 1 && 10 * frequencies.len() < ensemble.len(), "{}", frequencies.len());
        for shuffled in shuffles(&real, Null::Triads, 25 * frequencies.len() as u64, 2) {
            *frequencies.get_mut(&colored_pairs(&shuffled)).expect("the shuffle is not in the ensemble") += 1;
        }
        let test = ChiSquared::new(frequencies.values().copied());
        assert!(
            test.is_below(5.0) && frequencies.values().all(|&frequency| frequency > 0),
            "{frequencies:?}"
        );
        tests.push(test);
    }
    assert_jointly_uniform(&tests);
}

/// A chain that stops at the first graph with the right triads spreads its triangles out, and has too few diamonds.
#[test]
fn a_clustered_graph_gets_the_diamonds_of_the_exact_ensemble() {
    let real = clustered_graph();
    let mean_and_squared_error = |graphs: Vec<Graph>| {
        let count = graphs.len() as f64;
        let mean = graphs.iter().map(diamonds).sum::<f64>() / count;
        (mean, graphs.iter().map(|graph| (diamonds(graph) - mean).powi(2)).sum::<f64>() / count / count)
    };
    let (exact, exact_error) = mean_and_squared_error(sample_by_rejection(&real, 20_000));
    let (drawn, drawn_error) = mean_and_squared_error(shuffles(&real, Null::Triads, 400, 3));
    let standard_error = (exact_error + drawn_error).sqrt();
    assert!(standard_error < 0.05 * exact && (exact - drawn).abs() < 4.0 * standard_error, "{exact} {drawn}");
}

/// A graph from the null model must have a uniform rank among its own shuffles, so that its p-values are calibrated.
#[test]
fn graphs_from_the_null_model_have_uniform_ranks_among_their_shuffles() {
    const GRAPHS: usize = 32;
    const RANKS: usize = 4;
    let mut random = fastrand::Rng::with_seed(4);
    // The random fraction breaks ties.
    let mut statistic = |graph: &Graph| diamonds(graph) + random.f64();
    let mut frequencies = [0; RANKS];
    for (seed, real) in (0..).zip(&sample_by_rejection(&clustered_graph(), 4000)[..GRAPHS]) {
        let own = statistic(real);
        let others = shuffles(real, Null::Triads, RANKS as u64 - 1, seed);
        frequencies[others.iter().filter(|other| statistic(other) < own).count()] += 1;
    }
    assert!(ChiSquared::new(frequencies.into_iter()).is_below(3.5), "{frequencies:?}");
}

#[test]
fn the_edges_move_but_the_degrees_and_triads_stay() {
    // A larger graph would have so many types of triangles that its pilot run takes seconds.
    let arcs =
        with_opposite_arcs(&[families::grid(4, 6), vec![[0, 7], [1, 8], [8, 15], [16, 23]]].concat(), 7);
    for seed in 0..8 {
        // The three bits of the seed also choose the kind of graph.
        let directed = seed % 2 == 1;
        let colors = [1 + seed as u32 / 2 % 2, 1 + seed as u32 / 4];
        let real = with_random_colors(24, &arcs, directed, colors, seed);
        let shuffled = &shuffles(&real, Null::Triads, 1, seed)[0];
        assert_eq!(degrees(shuffled), degrees(&real), "seed {seed}");
        assert_eq!(triad_counts(shuffled), triad_counts(&real), "seed {seed}");
        let new_edges = shuffled.pairs().filter(|&[u, v]| real.direction(u, v) == 0).count();
        assert!(4 * new_edges > real.edge_count(), "seed {seed}");
    }
}

/// So many vertices need hash tables in place of the chain's matrices.
#[test]
fn a_graph_with_many_vertices_keeps_its_triads() {
    let spread =
        |edges: Edges| Edges::from_iter(edges.into_iter().map(|edge| edge.map(|vertex| 400 * vertex)));
    let arcs = spread(with_opposite_arcs(&families::preferential(24, 2), 7));
    for real in [Graph::try_numbered(9600, &arcs, false).unwrap(), digraph(9600, &arcs)] {
        let shuffled = &shuffles(&real, Null::Triads, 1, 5)[0];
        assert_eq!((degrees(shuffled), triad_counts(shuffled)), (degrees(&real), triad_counts(&real)));
        assert!(shuffled.pairs().ne(real.pairs()));
    }
}

#[test]
fn the_chains_of_a_small_graph_converge() {
    assert_eq!(null_model(&clustered_graph(), Null::Triads).triad_convergence(), Some(Convergence::Reached));
}
