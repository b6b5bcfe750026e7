//! Uno's push-out condition, asserted on every node of Enum-E that trims.
//!
//! As in the paper, a node's cost T is the size of its trimmed graph, and a leaf's is k. The test
//! finds that size on its own, checks that the node's real steps are within a constant of it, and
//! then that its children cost at least α·T - β·(children + 1)·k between them.

use std::ops::ControlFlow::{self, Continue};

use proptest::prelude::*;

use super::enum_e::Node;
use super::state::EdgeSearch;
use crate::enumerate::outlet::Outlet;
use crate::enumerate::query::{Item, Kind};
use crate::enumerate::roots;
use crate::enumerate::search::Search;
use crate::enumerate::sink::Sink;
use crate::graph::{Adjacency, Graph};
use crate::run::{Meter, RunContext};
use crate::testing::families::{self, Edges};
use crate::testing::graphs::{graph, tangled};
use crate::testing::seeded;

/// The paper's constants.
const ALPHA: f64 = 1.25;
const BETA: f64 = 1.25;

/// The most steps that a node may take per edge of its trimmed graph and per item of a leaf.
const STEPS_PER_EDGE: usize = 16;

#[derive(Default)]
struct Counts {
    steps: usize,
    graphlets: usize,
}

impl Meter for Counts {
    fn steps(&mut self, count: usize) {
        self.steps += count;
    }
}

impl Sink for Counts {
    fn accept(&mut self, _chosen: &[Item], lasts: &[Item]) -> ControlFlow<()> {
        self.graphlets += lasts.len();
        Continue(())
    }
}

/// The edges that some graphlet of the present node could still use.
fn trimmed_size(search: &EdgeSearch<Counts>) -> usize {
    let mut edges: Vec<Item> = search.frontier.items().to_vec();
    let mut reached = search.inside.clone();
    let mut done = 0;
    for _ in 1..search.outlet.left() {
        let ends: Vec<u32> = edges[done..].iter().flat_map(|&edge| search.ends[edge as usize]).collect();
        done = edges.len();
        for vertex in
            ends.into_iter().filter(|&vertex| !std::mem::replace(&mut reached[vertex as usize], true))
        {
            edges.extend(
                search
                    .adjacency
                    .entries(vertex)
                    .iter()
                    .filter(|entry| !search.inside[entry.to as usize])
                    .map(|entry| entry.edge),
            );
        }
    }
    edges.sort_unstable();
    edges.dedup();
    edges.len()
}

/// A node as the analysis sees it: from one trimming to the next.
struct Trimmed {
    size: usize,
    children: usize,
    children_cost: usize,
}

impl Trimmed {
    fn add_child(&mut self, cost: usize) {
        self.children += 1;
        self.children_cost += cost;
    }

    /// Returns whether the condition needed the children at all.
    fn check(&self, k: usize) -> bool {
        let owed = ALPHA * self.size as f64 - BETA * ((self.children + 1) * k) as f64;
        assert!(
            self.children_cost as f64 >= owed,
            "{} children of cost {} under a node of {}",
            self.children,
            self.children_cost,
            self.size
        );
        owed > 0.0
    }
}

/// Walks `node` as the driver would, and returns how many nodes in and below it had cost to push out.
fn walk(search: &mut EdgeSearch<Counts>, mut node: Node) -> usize {
    let k = search.outlet.k;
    let (mut present, mut pushed, mut is_first) = (None::<Trimmed>, 0, true);
    loop {
        let (size, left) = (trimmed_size(search), search.outlet.left());
        let Counts { steps, graphlets } = search.outlet.sink;
        let trims = left > 2 && node.group == 0 && node.reachable <= left;
        let is_offering = search.advance(&mut node, true) == Continue(true);
        let leaves = search.outlet.sink.graphlets - graphlets;
        if trims {
            // What is left after the exclusions is the last child of the node that trimmed before.
            if let Some(mut parent) = present.replace(Trimmed { size, children: 0, children_cost: 0 }) {
                parent.add_child(size);
                pushed += usize::from(parent.check(k));
            }
            let spent = search.outlet.sink.steps - steps;
            assert!(
                spent <= STEPS_PER_EDGE * (size + k * leaves + 1),
                "{spent} steps for {size} edges and {leaves} leaves"
            );
        }
        present.iter_mut().for_each(|present| (0..leaves).for_each(|_| present.add_child(k)));
        if !is_offering {
            break;
        }
        let child = search.include(&node);
        present.iter_mut().for_each(|present| present.add_child(trimmed_size(search)));
        if std::mem::take(&mut is_first) && !trims && left > 2 {
            assert!(trimmed_size(search) + k >= size, "a node that skips trimming must hand its cost on");
        }
        pushed += walk(search, child);
        search.exclude(&mut node);
    }
    search.leave(node);
    pushed + present.map_or(0, |present| usize::from(present.check(k)))
}

fn assert_push_out(graph: &Graph, k: usize) -> usize {
    let per_kind = |kind| {
        let adjacency = Adjacency::new(graph, RunContext::SERIAL).unwrap();
        let roots = roots::edge_roots(graph, &adjacency, kind, k, RunContext::SERIAL).unwrap();
        let mut search =
            EdgeSearch::new(graph, adjacency, kind, false, Outlet::new(Counts::default(), k, false));
        let per_root = roots.iter().map(|root| {
            let node = search.start(root.item);
            let pushed = walk(&mut search, node);
            search.remove_root(root.item);
            pushed
        });
        per_root.sum::<usize>()
    };
    per_kind(Kind::Edge).min(per_kind(Kind::Tree))
}

#[test]
fn holds_on_the_families() {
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
    let pushed: usize =
        graphs.iter().flat_map(|edges| (4..=6).map(|k| assert_push_out(&graph(edges), k))).sum();
    assert!(pushed > 0, "the condition held for free everywhere");
}

/// One frontier edge leads to nearly everything: excluding it first would leave the node unpaid.
#[test]
fn holds_where_an_edge_is_heavy() {
    for (tail, k) in [(2, 5), (3, 5), (4, 6)] {
        let clique_between_tails: Edges = families::lollipop(11, tail)
            .into_iter()
            .chain([[11, 20], [20, 21], [11, 22], [12, 23]])
            .collect();
        assert!(assert_push_out(&graph(&clique_between_tails), k) > 0);
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn holds_on_tangled_graphs(edges in tangled(20, 8), k in 4..9usize) {
        assert_push_out(&graph(&edges), k);
    }
}
