//! The method `edge-sums`: the number of all connected sets of k edges, or of all trees, by the search in
//! `engines/totals/edge.rs`, which leaves the last four edges to arithmetic.

use anyhow::Result;

use crate::count::engines::totals::count_by_edge_sums;
use crate::count::planner::candidates::{Candidates, Method};
use crate::count::planner::search_model::SearchModel;
use crate::count::planner::task::{Answer, Goal, Task};
use crate::count::planner::tree_sample::{Branching, Node};
use crate::enumerate::Kind;
use crate::numeric::exact::add_or_overflow;
use crate::run::RunContext;

const NAME: &str = "edge-sums";

/// The engine keeps a polynomial of k terms in each node, and avoids dead ends less well than the listing does. Past this
/// size, only graphs with few graphlets can be searched at all, and the listing is faster on those.
pub const MAX_SIZE: usize = 64;

/// A leaf of the search has this many vertices fewer than k.
const UNCHOSEN: usize = 3;

const SETUP_NS_PER_EDGE: f64 = 80.0;
const NS_PER_NODE: f64 = 170.0;

/// A node goes through its frontier, the vertices that it may add next, and through their adjacency lists.
const NS_PER_FRONTIER_VERTEX: f64 = 12.0;
const NS_PER_ENTRY: f64 = 1.4;

pub const METHOD: Method = Method { names: &[NAME], applies, propose };

fn applies(task: &Task, _: RunContext) -> bool {
    let query = task.query;
    matches!(task.goal, Goal::Total(None))
        && query.kind != Kind::Vertex
        && query.k <= MAX_SIZE
        && task.is_nontrivial()
}

fn propose<'a>(task: Task<'a>, candidates: &mut Candidates<'a>, _: RunContext) -> Result<()> {
    let Task { graph, query, .. } = task;
    let node_cost = |node: &Node| {
        NS_PER_NODE
            + NS_PER_FRONTIER_VERTEX * node.frontier
            + NS_PER_ENTRY * (node.reached_degrees + node.frontier_degrees)
    };
    let depth = query.k.saturating_sub(UNCHOSEN);
    let model =
        SearchModel { depth, branching: Branching::EdgeSums, setup_per_edge: SETUP_NS_PER_EDGE, node_cost };
    let cost = model.estimate(task, candidates);
    candidates.add(NAME, cost, move |context| {
        Ok(Answer::Total(add_or_overflow(count_by_edge_sums(graph, query, context)?, 0)?))
    });
    Ok(())
}
