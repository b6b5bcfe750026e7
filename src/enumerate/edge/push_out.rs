//! Tests that the edge search (`enum_e.rs`) satisfies Uno's *push-out condition*, from which its O(k) amortized cost
//! per *graphlet* (connected subgraph or subtree with k edges) follows. See Theorem 1 and Lemma 15 of the paper (cited
//! in `../mod.rs`).
//!
//! A search node *trims* before it branches: it searches its *trimmed graph*, the edges that its graphlets could still
//! reach. As in the paper, the cost T of a node is the size of that graph, and a leaf, which is one graphlet, costs k.
//! The condition is that every node can pass its cost on to its children:
//!
//! ```text
//! total cost of the children  >=  α·T - β·(number of children + 1)·k
//! ```
//!
//! The test drives the search by hand, and computes T by a breadth-first search of its own. At every trimming it
//! asserts the condition, and also that T is a fair measure of the *steps* (adjacency entries and nodes touched) really
//! taken.
//!
//! A node of the code may trim several times, with edges excluded in between. For the analysis, each trimming starts a
//! new node, which is the last child of the previous one.

use std::ops::ControlFlow::{self, Continue};

use proptest::prelude::*;

use super::enum_e::{EdgeSearchNode, SHALLOW_EDGES};
use super::state::EdgeSearch;
use crate::enumerate::emitter::Emitter;
use crate::enumerate::query::{Item, Kind};
use crate::enumerate::roots;
use crate::enumerate::search::Search;
use crate::enumerate::sink::Sink;
use crate::graph::{Adjacency, Edge, Graph, Vertex};
use crate::run::{Meter, RunContext};
use crate::testing::families::{self, Edges};
use crate::testing::graphs::{forest_with_extra_edges, graph};
use crate::testing::seeded_config;

/// The α and β of the condition, with the values of Lemma 15.
const ALPHA: f64 = 1.25;
const BETA: f64 = 1.25;

/// The most steps that a trimming may take for each edge of its trimmed graph, and of each graphlet that it lists.
const MAX_STEPS_PER_EDGE: usize = 16;

/// A sink that only counts the steps and the graphlets.
#[derive(Default)]
struct CountingSink {
    steps: usize,
    graphlets: usize,
}

impl Meter for CountingSink {
    fn add_steps(&mut self, count: usize) {
        self.steps += count;
    }
}

impl Sink for CountingSink {
    fn accept(&mut self, _chosen: &[Item], lasts: &[Item]) -> ControlFlow<()> {
        self.graphlets += lasts.len();
        Continue(())
    }
}

/// Returns the cost T of the search's current state: the number of unchosen edges that are near enough to be in one of
/// its graphlets.
fn trimmed_size(search: &EdgeSearch<CountingSink>) -> usize {
    // The frontier is the edges that touch the chosen ones. Each round adds the edges one step farther out.
    let mut edges: Vec<Edge> = search.frontier.items().to_vec();
    let mut is_reached = search.is_inside.clone();
    let mut layer_start = 0;
    for _ in 1..search.emitter.remaining() {
        let layer_endpoints: Vec<Vertex> =
            edges[layer_start..].iter().flat_map(|&edge| search.endpoints[edge as usize]).collect();
        layer_start = edges.len();
        for vertex in layer_endpoints {
            if is_reached[vertex as usize] {
                continue;
            }
            is_reached[vertex as usize] = true;
            for entry in search.adjacency.entries(vertex) {
                if !search.is_inside[entry.to as usize] {
                    edges.push(entry.edge);
                }
            }
        }
    }
    edges.sort_unstable();
    edges.dedup();
    edges.len()
}

/// A node of the analysis, which lasts from one trimming to the next.
struct AnalysisNode {
    /// The size T of the trimmed graph.
    cost: usize,
    child_count: usize,
    total_child_cost: usize,
}

impl AnalysisNode {
    fn add_child(&mut self, cost: usize) {
        self.child_count += 1;
        self.total_child_cost += cost;
    }

    /// Asserts the push-out condition. Returns whether it was *non-trivial*, meaning that its right side is positive.
    fn assert_condition(&self, k: usize) -> bool {
        let required = ALPHA * self.cost as f64 - BETA * ((self.child_count + 1) * k) as f64;
        assert!(
            self.total_child_cost as f64 >= required,
            "{} children of cost {} under a node of {}",
            self.child_count,
            self.total_child_cost,
            self.cost
        );
        required > 0.0
    }
}

/// Visits `node` and all below it as the driver `gen_ins` would, and asserts the condition throughout. Returns the
/// number of analysis nodes where it was non-trivial.
fn check_subtree(search: &mut EdgeSearch<CountingSink>, mut node: EdgeSearchNode) -> usize {
    let k = search.emitter.k;
    // `None` until `node` has trimmed.
    let mut current: Option<AnalysisNode> = None;
    let mut nontrivial_count = 0;
    let mut is_first_child = true;
    loop {
        let cost = trimmed_size(search);
        let remaining = search.emitter.remaining();
        let CountingSink { steps: steps_before, graphlets: graphlets_before } = search.emitter.sink;
        // This mirrors the condition under which `advance` trims.
        let trims = remaining > SHALLOW_EDGES && node.pending_offers == 0 && node.min_width <= remaining;
        let offers_child = search.advance(&mut node, true) == Continue(true);
        let leaf_count = search.emitter.sink.graphlets - graphlets_before;

        if trims {
            if let Some(mut previous) = current.take() {
                previous.add_child(cost);
                nontrivial_count += usize::from(previous.assert_condition(k));
            }
            current = Some(AnalysisNode { cost, child_count: 0, total_child_cost: 0 });
            let steps = search.emitter.sink.steps - steps_before;
            assert!(
                steps <= MAX_STEPS_PER_EDGE * (cost + k * leaf_count + 1),
                "{steps} steps for {cost} edges and {leaf_count} leaves"
            );
        }
        if let Some(current) = &mut current {
            for _ in 0..leaf_count {
                current.add_child(k);
            }
        }
        if !offers_child {
            break;
        }

        let child = search.include(&node);
        if let Some(current) = &mut current {
            current.add_child(trimmed_size(search));
        }
        if is_first_child && !trims && remaining > SHALLOW_EDGES {
            assert!(trimmed_size(search) + k >= cost, "a node that skips trimming must hand its cost on");
        }
        is_first_child = false;
        nontrivial_count += check_subtree(search, child);
        search.exclude(&mut node);
    }
    search.leave(node);
    nontrivial_count + current.map_or(0, |last| usize::from(last.assert_condition(k)))
}

/// Asserts the condition on the whole search of `graph`, once for subgraphs and once for trees. Returns the smaller of
/// the two numbers of nodes where it was non-trivial.
fn assert_push_out(graph: &Graph, k: usize) -> usize {
    let check_kind = |kind| {
        let adjacency = Adjacency::new(graph, RunContext::SERIAL).unwrap();
        let roots = roots::edge_roots(graph, &adjacency, kind, k, RunContext::SERIAL).unwrap();
        let is_divided = false;
        let emitter = Emitter::new(CountingSink::default(), k, is_divided);
        let root_is_vertex = false;
        let mut search = EdgeSearch::new(graph, adjacency, kind, root_is_vertex, emitter);
        let mut nontrivial_count = 0;
        for root in roots {
            let node = search.start(root.item);
            nontrivial_count += check_subtree(&mut search, node);
            search.remove_root(root.item);
        }
        nontrivial_count
    };
    check_kind(Kind::Edge).min(check_kind(Kind::Tree))
}

#[test]
fn condition_holds_on_standard_graph_families() {
    use families::{clique, comb, grid, lollipop, path, preferential, star, two_hubs, wheel};
    let graphs: [Edges; 9] = [
        path(30),
        comb(15),
        grid(5, 5),
        star(16),
        wheel(12),
        two_hubs(12),
        lollipop(7, 8),
        clique(7),
        preferential(25, 2),
    ];
    let nontrivial_count: usize =
        graphs.iter().flat_map(|edges| (4..=6).map(|k| assert_push_out(&graph(edges), k))).sum();
    assert!(nontrivial_count > 0, "the condition was trivial everywhere");
}

/// The graph is a clique on the vertices 0 to 10, with a branching tail from vertex 11 on. Seen from the tail, one edge
/// is *heavy*: nearly the whole graph lies behind it. Branching on that edge first would leave the later children too
/// small to take the node's cost.
#[test]
fn condition_holds_next_to_a_heavy_edge() {
    for (tail_len, k) in [(2, 5), (3, 5), (4, 6)] {
        let mut edges = families::lollipop(11, tail_len);
        edges.extend([[11, 20], [20, 21], [11, 22], [12, 23]]);
        assert!(assert_push_out(&graph(&edges), k) > 0);
    }
}

proptest! {
    #![proptest_config(seeded_config(100))]

    /// Each graph is a random forest with a few extra edges, and so is rich in bridges and articulation points.
    #[test]
    fn condition_holds_on_random_sparse_graphs(edges in forest_with_extra_edges(20, 8), k in 4..9usize) {
        assert_push_out(&graph(&edges), k);
    }
}
