//! The paper's guarantees, in steps. The set-up, which is O(n + m), takes no steps.

use std::ops::ControlFlow::{Break, Continue};

use crate::enumerate::listing::Listing;
use crate::enumerate::query::{Item, Kind, Query};
use crate::enumerate::queue::STEP_FACTOR;
use crate::graph::Graph;
use crate::run::RunContext;
use crate::testing::families::{
    Edges, clique, comb, cycle, grid, lollipop, path, preferential, star, two_hubs, wheel,
};
use crate::testing::graphs::graph;
use crate::testing::{KINDS, feed, measure, metered, query};

/// Degrees up to this count as bounded.
const BOUNDED_DEGREE: usize = 6;

fn bound(graph: &Graph, kind: Kind, k: usize) -> u64 {
    let is_quadratic = kind == Kind::Vertex && graph.max_degree() > BOUNDED_DEGREE;
    (STEP_FACTOR * k * if is_quadratic { k } else { 1 }) as u64
}

fn steps_per_graphlet(graph: &Graph, kind: Kind, k: usize) -> f64 {
    let (graphlets, stats) = measure(graph, query(kind, k));
    assert!(graphlets > 0, "{kind:?}, k = {k}");
    stats.steps as f64 / graphlets as f64
}

/// The cost in a family's member of size `n` and in the one a hundred times as large.
fn costs(family: impl Fn(u32) -> Edges, n: u32, kind: Kind, k: usize) -> [f64; 2] {
    [n, 100 * n].map(|n| steps_per_graphlet(&graph(&family(n)), kind, k))
}

fn assert_flat(family: impl Fn(u32) -> Edges + Copy, n: u32, k: usize) {
    for kind in KINDS {
        let [small, large] = costs(family, n, kind, k);
        assert!(large <= 1.5 * small && small <= 1.5 * large, "{kind:?}, k = {k}: {small} and then {large}");
    }
}

#[test]
fn cost_is_flat_as_the_graph_grows() {
    for k in [3, 4, 6] {
        assert_flat(path, 100, k);
        assert_flat(comb, 100, k);
        assert_flat(|n| grid(n.isqrt(), n.isqrt()), 100, k);
        assert_flat(|tail| lollipop(5, tail), 1000, k);
    }
}

/// The hubs grow with the graph and fill longer batches, so here the cost falls.
#[test]
fn cost_does_not_rise_with_preferential_attachment() {
    for (links, kind) in [1, 3].into_iter().flat_map(|links| KINDS.map(|kind| (links, kind))) {
        let [small, large] = costs(|n| preferential(n, links), 150, kind, 3);
        assert!(large <= small, "{kind:?}: {small} and then {large}");
    }
}

/// With k = 3 for vertices and 2 for edges, a hub of thousands still has few enough graphlets.
#[test]
fn cost_is_flat_as_the_hubs_grow() {
    for family in [star, wheel, two_hubs] {
        for (kind, k) in KINDS.into_iter().zip([3, 2, 2]) {
            let [small, large] = costs(family, 80, kind, k);
            assert!(large <= 1.5 * small && small <= 1.5 * large, "{kind:?}: {small} and then {large}");
        }
    }
}

/// Here the whole machinery runs. The small graphs are so small that they cost more.
#[test]
fn cost_does_not_rise_as_the_hubs_grow_at_larger_k() {
    let families: [fn(u32) -> Edges; 4] = [star, wheel, two_hubs, |n| lollipop(n / 5 + 2, 10)];
    for family in families {
        for (kind, k) in KINDS.into_iter().zip([4, 3, 3]) {
            let [small, large] = costs(family, 5, kind, k);
            assert!(large <= 1.5 * small, "{kind:?}: {small} and then {large}");
        }
    }
}

/// A hub just beyond reach, or behind a far edge, must cost nothing to pass by.
#[test]
fn cost_is_flat_near_a_hub_that_is_hardly_used() {
    let broom =
        |leaves: u32| -> Edges { path(6).into_iter().chain((6..6 + leaves).map(|leaf| [5, leaf])).collect() };
    for kind in KINDS {
        for k in 3..=7 - usize::from(kind != Kind::Vertex) {
            let [small, large] = [1000, 100_000].map(|leaves| {
                let query = Query { kind, k, containing: Some(0), directed: false, colored: false };
                let (graphlets, stats) = measure(&graph(&broom(leaves)), query);
                stats.steps as f64 / graphlets as f64
            });
            assert!(large <= 1.5 * small, "{kind:?}, k = {k}: {small} and then {large}");
        }
    }
}

#[test]
fn cost_stays_under_the_bound_at_every_k() {
    let bounded = [path(150), cycle(150), grid(4, 4), grid(2, 9), comb(14), lollipop(6, 40)];
    let with_hubs = [star(18), wheel(10), two_hubs(10), clique(7), preferential(20, 1), preferential(12, 2)];
    for graph in bounded.iter().chain(&with_hubs).map(|edges| graph(edges)) {
        for kind in KINDS {
            for k in 1..=kind.largest_size(&graph) {
                let cost = steps_per_graphlet(&graph, kind, k);
                assert!(
                    cost <= bound(&graph, kind, k) as f64,
                    "{kind:?}, k = {k}: {cost} in {:?}",
                    graph.edges()
                );
            }
        }
    }
}

#[test]
fn cost_stays_under_the_bound_when_k_is_nearly_everything() {
    for graph in [
        path(20_000),
        cycle(700),
        grid(8, 8),
        comb(150),
        star(300),
        wheel(100),
        two_hubs(100),
        lollipop(20, 300),
    ]
    .map(|edges| graph(&edges))
    {
        let has_few_spanning_trees = graph.edge_count() <= graph.stored();
        for kind in KINDS.into_iter().filter(|&kind| kind != Kind::Tree || has_few_spanning_trees) {
            for k in [0, 1, 2].map(|less| kind.largest_size(&graph) - less) {
                let cost = steps_per_graphlet(&graph, kind, k);
                assert!(
                    cost <= bound(&graph, kind, k) as f64,
                    "{kind:?}, k = {k}: {cost} with {} vertices",
                    graph.stored()
                );
            }
        }
    }
}

#[test]
fn the_first_graphlet_at_a_hub_comes_in_linear_time() {
    let graph = graph(&star(100_000));
    for kind in KINDS {
        let first = |context: RunContext| {
            feed(&Listing::new(&graph, query(kind, 30_000), context).unwrap(), |_, _| Break(()))
        };
        let (flow, stats) = metered(RunContext::SERIAL, first);
        assert!(flow.is_break());
        assert!(stats.steps < 20 * 100_000, "{kind:?}: {} steps", stats.steps);
    }
}

#[test]
fn what_is_too_small_is_never_searched() {
    let triangles: Edges = (0..1000)
        .flat_map(|nth| clique(3).into_iter().map(move |edge| edge.map(|end| 3 * nth + end)))
        .collect();
    for (edges, kind, k) in [
        (&triangles, Kind::Vertex, 4),
        (&triangles, Kind::Edge, 4),
        (&triangles, Kind::Tree, 3),
        (&clique(40), Kind::Tree, 40),
        (&clique(40), Kind::Edge, usize::MAX),
    ] {
        let (graphlets, stats) = measure(&graph(edges), query(kind, k));
        assert_eq!((graphlets, stats.steps), (0, 0));
    }
}

/// A digest of the first `limit` graphlets in order, and the longest gap among them.
fn paced(graph: &Graph, kind: Kind, k: usize, even_delay: bool, limit: usize) -> (u64, u64) {
    let (mut digest, mut left) = (0u64, limit);
    let sink = |chosen: &[Item], lasts: &[Item]| {
        for last in lasts.iter().take(left) {
            digest = chosen
                .iter()
                .chain([last])
                .fold(digest, |digest, &item| digest.wrapping_mul(1_000_003) ^ u64::from(item));
            left -= 1;
        }
        if left == 0 { Break(()) } else { Continue(()) }
    };
    let run = |context: RunContext| {
        feed(&Listing::new(graph, query(kind, k), context).unwrap().with_even_delay(even_delay), sink)
    };
    let (_, stats) = metered(RunContext::SERIAL, run);
    (digest, stats.longest_gap)
}

fn assert_even(graph: &Graph, kind: Kind, k: usize) -> u64 {
    let ((plain, uneven), (queued, even)) =
        (paced(graph, kind, k, false, 3_000_000), paced(graph, kind, k, true, 3_000_000));
    assert_eq!(queued, plain, "{kind:?}, k = {k}: the queue changed the listing");
    // The graphlet's own step comes on top of the period.
    let period = (STEP_FACTOR * k * if kind == Kind::Vertex { k } else { 1 }) as u64;
    assert!(even <= period + 1, "{kind:?}, k = {k}: a gap of {even}");
    uneven / even.max(1)
}

#[test]
fn the_queue_hides_a_hub() {
    // As the first root, a hub would be scanned before the first graphlet, which is no gap.
    let hub_last = |rim: u32| wheel(rim).into_iter().map(|edge| edge.map(|end| rim - end)).collect();
    assert_even(&graph(&wheel(20_000)), Kind::Vertex, 3);
    for family in [star, hub_last] {
        for (kind, k) in KINDS.into_iter().zip([3, 2, 2]) {
            assert!(
                assert_even(&graph(&family(20_000)), kind, k) > 30,
                "{kind:?}: this graph does not need the queue"
            );
        }
    }
}

#[test]
fn the_queue_keeps_its_pace_everywhere() {
    let graphs = [
        path(500),
        comb(200),
        grid(12, 12),
        lollipop(12, 100),
        wheel(3000),
        two_hubs(3000),
        preferential(5000, 2),
    ];
    for graph in graphs.map(|edges| graph(&edges)) {
        for (kind, k) in KINDS.into_iter().flat_map(|kind| [1, 3, 5, 8].map(|k| (kind, k))) {
            assert_even(&graph, kind, k);
        }
    }
}
