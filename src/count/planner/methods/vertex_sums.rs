//! The method `vertex-sums`: the number of all connected induced subgraphs on k vertices, by the search in
//! `engines/totals/vertex.rs`, which leaves the last three vertices to arithmetic.

use anyhow::Result;

use crate::count::engines::totals::count_by_vertex_sums;
use crate::count::planner::candidates::{Candidates, Method};
use crate::count::planner::search_model::SearchModel;
use crate::count::planner::task::{Answer, Goal, Task};
use crate::count::planner::tree_sample::{Branching, Node};
use crate::enumerate::Kind;
use crate::numeric::exact::add_or_overflow;
use crate::run::RunContext;

const NAME: &str = "vertex-sums";

/// The number of vertices that the search does not choose.
const UNCHOSEN: usize = 3;

const SETUP_NS_PER_EDGE: f64 = 130.0;
const NS_PER_NODE: f64 = 55.0;

/// A node scans the adjacency list of each vertex that it adds to the frontier, and counts its triangles in bit sets.
const NS_PER_REACHED_ENTRY: f64 = 2.4;
const NS_PER_TRIANGLE: f64 = 0.06;

pub const METHOD: Method = Method { names: &[NAME], applies, propose };

fn applies(task: &Task, _: RunContext) -> bool {
    matches!(task.goal, Goal::Total(None)) && task.query.kind == Kind::Vertex && task.is_nontrivial()
}

fn propose<'a>(task: Task<'a>, candidates: &mut Candidates<'a>, _: RunContext) -> Result<()> {
    let Task { graph, query, .. } = task;
    let node_cost = |node: &Node| {
        NS_PER_NODE
            + (NS_PER_REACHED_ENTRY + NS_PER_TRIANGLE * node.triangles_per_edge) * node.reached_degrees
    };
    let model = SearchModel {
        depth: query.k - UNCHOSEN,
        branching: Branching::VertexSums,
        setup_per_edge: SETUP_NS_PER_EDGE,
        node_cost,
    };
    let cost = model.estimate(task, candidates);
    candidates.add(NAME, cost, move |context| {
        Ok(Answer::Total(add_or_overflow(count_by_vertex_sums(graph, query, context)?, 0)?))
    });
    Ok(())
}
