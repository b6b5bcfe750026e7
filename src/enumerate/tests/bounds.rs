//! Tests the cost bounds of the listing algorithms, which come from the paper cited in `../mod.rs`.
//!
//! A listing outputs *graphlets*, the connected subgraphs of size k; k counts vertices for `Kind::Vertex`, and
//! edges for `Edge` and `Tree`. `KINDS` lists the three. Work is
//! measured in *steps*, the adjacency entries and search nodes touched, which unlike time are the same on every run.
//! The O(n + m) set-up counts no steps. The *cost* of a listing is its steps per graphlet. The tests check that
//!
//! - the cost does not grow with the graph;
//! - the cost is at most `STEP_FACTOR` · k² for vertex graphlets, and `STEP_FACTOR` · k for the other kinds and for
//!   graphs of bounded degree;
//! - with the output queue of `--even-delay`, the *gap*, or number of steps between two consecutive graphlets, is
//!   bounded too.
//!
//! Among the graph families, `two_hubs(n)` is K(2, n), `lollipop(head, tail)` is a clique with a path attached, `comb`
//! is a path with a leaf at each vertex, and `preferential(n, d)` attaches each new vertex to d old ones by their
//! degree.

use std::ops::ControlFlow::{Break, Continue};

use crate::enumerate::listing::GraphletListing;
use crate::enumerate::output_queue::STEP_FACTOR;
use crate::enumerate::query::{Item, Kind, Query};
use crate::graph::Graph;
use crate::run::RunContext;
use crate::testing::families::{
    Edges, clique, comb, cycle, grid, lollipop, path, preferential, star, two_hubs, wheel,
};
use crate::testing::graphs::graph;
use crate::testing::{KINDS, for_each_batch, measure_listing, query, run_metered};

/// A graph counts as having bounded degree if no degree exceeds this.
const BOUNDED_DEGREE: usize = 6;

/// Two costs count as the same if neither is more than this many times the other.
const TOLERANCE: f64 = 1.5;

/// For each kind, the k whose graphlets have three vertices. A hub of degree d is then in about d²/2 graphlets, which
/// is few enough to list for a d in the thousands.
const THREE_VERTEX_SIZES: [(Kind, usize); 3] = [(Kind::Vertex, 3), (Kind::Edge, 2), (Kind::Tree, 2)];

/// The tests of the output queue stop a listing after this many graphlets.
const MAX_PACED_GRAPHLETS: usize = 3_000_000;

/// Returns the most steps per graphlet that the listing of `graph` may take.
fn cost_bound(graph: &Graph, kind: Kind, k: usize) -> u64 {
    let is_quadratic = kind == Kind::Vertex && graph.max_degree() > BOUNDED_DEGREE;
    (STEP_FACTOR * k * if is_quadratic { k } else { 1 }) as u64
}

/// Returns the cost of a listing, which must not be empty.
fn steps_per_graphlet(graph: &Graph, kind: Kind, k: usize) -> f64 {
    let (graphlets, stats) = measure_listing(graph, query(kind, k));
    assert!(graphlets > 0, "{kind:?}, k = {k}");
    stats.steps as f64 / graphlets as f64
}

/// Returns the costs on `family(n)` and on `family(100 * n)`.
fn small_and_large_cost(family: impl Fn(u32) -> Edges, n: u32, kind: Kind, k: usize) -> [f64; 2] {
    [n, 100 * n].map(|n| steps_per_graphlet(&graph(&family(n)), kind, k))
}

/// Asserts that the cost on `family(100 * n)` is the same as on `family(n)`, within [`TOLERANCE`].
fn assert_constant_cost(family: impl Fn(u32) -> Edges, n: u32, kind: Kind, k: usize) {
    let [small, large] = small_and_large_cost(family, n, kind, k);
    assert!(
        large <= TOLERANCE * small && small <= TOLERANCE * large,
        "{kind:?}, k = {k}: {small} and then {large}"
    );
}

#[test]
fn cost_is_constant_as_the_graph_grows() {
    for k in [3, 4, 6] {
        for kind in KINDS {
            assert_constant_cost(path, 100, kind, k);
            assert_constant_cost(comb, 100, kind, k);
            assert_constant_cost(|n| grid(n.isqrt(), n.isqrt()), 100, kind, k);
            assert_constant_cost(|tail| lollipop(5, tail), 1000, kind, k);
        }
    }
}

/// The hubs grow with the graph, and a larger hub completes more graphlets per scan, so here the cost even falls.
#[test]
fn cost_does_not_rise_with_preferential_attachment() {
    for edges_per_vertex in [1, 3] {
        for kind in KINDS {
            let [small, large] = small_and_large_cost(|n| preferential(n, edges_per_vertex), 150, kind, 3);
            assert!(large <= small, "{kind:?}: {small} and then {large}");
        }
    }
}

#[test]
fn cost_is_constant_as_the_hubs_grow() {
    for family in [star, wheel, two_hubs] {
        for (kind, k) in THREE_VERTEX_SIZES {
            assert_constant_cost(family, 80, kind, k);
        }
    }
}

/// With this k the search branches below its roots too, so the hubs must be smaller. The tiny graphs cost more per
/// graphlet than the large ones, so only a rise is an error.
#[test]
fn cost_does_not_rise_as_the_hubs_grow_at_larger_k() {
    let families: [fn(u32) -> Edges; 4] = [star, wheel, two_hubs, |n| lollipop(n / 5 + 2, 10)];
    for family in families {
        for (kind, k) in [(Kind::Vertex, 4), (Kind::Edge, 3), (Kind::Tree, 3)] {
            let [small, large] = small_and_large_cost(family, 5, kind, k);
            assert!(large <= TOLERANCE * small, "{kind:?}: {small} and then {large}");
        }
    }
}

/// The graphlets must contain vertex 0 of this "broom". They stop short of the hub, end at it, or take just one of its
/// leaves. So the search must not scan the hub unless it gets a graphlet for each leaf.
///
/// ```text
/// 0 - 1 - 2 - 3 - 4 - 5 - many leaves
/// ```
#[test]
fn cost_does_not_rise_with_a_hub_at_the_limit_of_reach() {
    let broom =
        |leaves: u32| -> Edges { path(6).into_iter().chain((6..6 + leaves).map(|leaf| [5, leaf])).collect() };
    for kind in KINDS {
        let k_with_one_leaf = if kind == Kind::Vertex { 7 } else { 6 };
        for k in 3..=k_with_one_leaf {
            let [small, large] = [1000, 100_000].map(|leaves| {
                let query = Query { containing: Some(0), ..Query::all(kind, k) };
                let (graphlets, stats) = measure_listing(&graph(&broom(leaves)), query);
                stats.steps as f64 / graphlets as f64
            });
            assert!(large <= TOLERANCE * small, "{kind:?}, k = {k}: {small} and then {large}");
        }
    }
}

#[test]
fn cost_stays_under_the_bound_at_every_k() {
    let bounded_degree = [path(150), cycle(150), grid(4, 4), grid(2, 9), comb(14), lollipop(6, 40)];
    let with_hubs = [star(18), wheel(10), two_hubs(10), clique(7), preferential(20, 1), preferential(12, 2)];
    for graph in bounded_degree.iter().chain(&with_hubs).map(|edges| graph(edges)) {
        for kind in KINDS {
            for k in 1..=kind.largest_size(&graph) {
                let cost = steps_per_graphlet(&graph, kind, k);
                assert!(
                    cost <= cost_bound(&graph, kind, k) as f64,
                    "{kind:?}, k = {k}: {cost} in {:?}",
                    graph.edges()
                );
            }
        }
    }
}

/// When a graphlet is almost the whole graph there are few graphlets to pay for the search, and a search that entered
/// dead ends would take exponential time.
#[test]
fn cost_stays_under_the_bound_when_k_is_nearly_the_whole_graph() {
    let graphs = [
        path(20_000),
        cycle(700),
        grid(8, 8),
        comb(150),
        star(300),
        wheel(100),
        two_hubs(100),
        lollipop(20, 300),
    ];
    for graph in graphs.map(|edges| graph(&edges)) {
        // A graph with more than one cycle may have far too many spanning trees to list.
        let has_few_spanning_trees = graph.edge_count() <= graph.stored_count();
        for kind in KINDS.into_iter().filter(|&kind| kind != Kind::Tree || has_few_spanning_trees) {
            for k in [0, 1, 2].map(|omitted| kind.largest_size(&graph) - omitted) {
                let cost = steps_per_graphlet(&graph, kind, k);
                assert!(
                    cost <= cost_bound(&graph, kind, k) as f64,
                    "{kind:?}, k = {k}: {cost} with {} vertices",
                    graph.stored_count()
                );
            }
        }
    }
}

/// A search that scanned the hub at each of its 30 000 levels would take billions of steps to its first graphlet.
#[test]
fn the_first_graphlet_at_a_hub_comes_in_linear_time() {
    const LEAVES: u32 = 100_000;
    const MAX_STEPS_PER_LEAF: u64 = 20;
    let graph = graph(&star(LEAVES));
    for kind in KINDS {
        let stop_at_first_graphlet = |context: RunContext| {
            for_each_batch(&GraphletListing::new(&graph, query(kind, 30_000), context).unwrap(), |_, _| {
                Break(())
            })
        };
        let (flow, stats) = run_metered(RunContext::SERIAL, stop_at_first_graphlet);
        assert!(flow.is_break());
        assert!(stats.steps < MAX_STEPS_PER_LEAF * u64::from(LEAVES), "{kind:?}: {} steps", stats.steps);
    }
}

#[test]
fn components_too_small_for_a_graphlet_take_no_steps() {
    let disjoint_triangles: Edges = (0..1000)
        .flat_map(|index| clique(3).into_iter().map(move |edge| edge.map(|vertex| 3 * index + vertex)))
        .collect();
    for (edges, kind, k) in [
        (&disjoint_triangles, Kind::Vertex, 4),
        (&disjoint_triangles, Kind::Edge, 4),
        (&disjoint_triangles, Kind::Tree, 3),
        (&clique(40), Kind::Tree, 40),
        (&clique(40), Kind::Edge, usize::MAX),
    ] {
        let (graphlets, stats) = measure_listing(&graph(edges), query(kind, k));
        assert_eq!((graphlets, stats.steps), (0, 0));
    }
}

/// What a sink saw of a listing's first [`MAX_PACED_GRAPHLETS`] graphlets.
struct ObservedListing {
    /// A hash of the graphlets that depends on their order.
    digest: u64,
    longest_gap: u64,
}

/// Runs a listing, through the output queue if `even_delay` is set.
fn observe_listing(graph: &Graph, kind: Kind, k: usize, even_delay: bool) -> ObservedListing {
    const HASH_MULTIPLIER: u64 = 1_000_003;
    let mut digest = 0u64;
    let mut quota = MAX_PACED_GRAPHLETS;
    // Each item of `lasts` makes one graphlet together with the `chosen` items.
    let sink = |chosen: &[Item], lasts: &[Item]| {
        for last in lasts.iter().take(quota) {
            for &item in chosen.iter().chain([last]) {
                digest = digest.wrapping_mul(HASH_MULTIPLIER) ^ u64::from(item);
            }
            quota -= 1;
        }
        if quota == 0 { Break(()) } else { Continue(()) }
    };
    let run = |context: RunContext| {
        for_each_batch(
            &GraphletListing::new(graph, query(kind, k), context).unwrap().with_even_delay(even_delay),
            sink,
        )
    };
    let (_, stats) = run_metered(RunContext::SERIAL, run);
    ObservedListing { digest, longest_gap: stats.longest_gap }
}

/// Asserts that the output queue keeps the graphlets and their order, and bounds every gap. Returns the factor by which
/// it shortens the longest gap.
fn assert_even_delay(graph: &Graph, kind: Kind, k: usize) -> u64 {
    let direct = observe_listing(graph, kind, k, false);
    let queued = observe_listing(graph, kind, k, true);
    assert_eq!(queued.digest, direct.digest, "{kind:?}, k = {k}: the queue changed the listing");
    // The queue releases a graphlet after each period, and the graphlet itself counts as one more step.
    let period = (STEP_FACTOR * k * if kind == Kind::Vertex { k } else { 1 }) as u64;
    assert!(queued.longest_gap <= period + 1, "{kind:?}, k = {k}: a gap of {}", queued.longest_gap);
    direct.longest_gap / queued.longest_gap.max(1)
}

#[test]
fn the_output_queue_bridges_the_scan_of_a_hub() {
    const MIN_GAP_REDUCTION: u64 = 30;
    assert_even_delay(&graph(&wheel(20_000)), Kind::Vertex, 3);
    // At this k the searches start from the largest id, which in `wheel` is the hub. Its scan then comes before the
    // first graphlet, and is no gap. Reversing the ids gives the hub id 0, as in `star`.
    let reversed_wheel =
        |rim: u32| wheel(rim).into_iter().map(|edge| edge.map(|vertex| rim - vertex)).collect();
    for family in [star, reversed_wheel] {
        for (kind, k) in THREE_VERTEX_SIZES {
            let gap_reduction = assert_even_delay(&graph(&family(20_000)), kind, k);
            assert!(gap_reduction > MIN_GAP_REDUCTION, "{kind:?}: this graph does not need the queue");
        }
    }
}

#[test]
fn the_output_queue_bounds_the_gaps_on_all_families() {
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
        for kind in KINDS {
            for k in [1, 3, 5, 8] {
                assert_even_delay(&graph, kind, k);
            }
        }
    }
}
