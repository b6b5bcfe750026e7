//! The method `listing`: the number of all graphlets (connected subgraphs) of one size, by enumerating them.
//!
//! The listing never enters a dead end, while the faster searches for totals may. So it wins for a large k in a graph
//! that is almost a path or a cycle.

use anyhow::Result;

use super::edge_sums;
use crate::count::engines::totals::{MAX_UNPRUNED_SIZE, count_by_listing};
use crate::count::planner::candidates::{Candidates, Method};
use crate::count::planner::notes::announce_listing;
use crate::count::planner::search_model::SearchModel;
use crate::count::planner::task::{Answer, Goal, Task};
use crate::count::planner::tree_sample::{Branching, Node};
use crate::numeric::exact::{add_or_overflow, binomial};
use crate::run::RunContext;

const NAME: &str = "listing";

const SETUP_NS_PER_EDGE: f64 = 80.0;

/// The listing delivers the graphlets in batches that differ only in their last vertex or edge.
const NS_PER_BATCH: f64 = 100.0;

pub const METHOD: Method = Method { names: &[NAME], applies, propose };

fn applies(task: &Task, _: RunContext) -> bool {
    matches!(task.goal, Goal::Total(None)) && task.query.k > MAX_UNPRUNED_SIZE && task.is_nontrivial()
}

fn propose<'a>(task: Task<'a>, candidates: &mut Candidates<'a>, _: RunContext) -> Result<()> {
    let Task { graph, query, .. } = task;
    let node_cost = |node: &Node| if node.is_leaf { NS_PER_BATCH } else { 0.0 };
    let branching = Branching::All;
    let model =
        SearchModel { depth: query.radius(), branching, setup_per_edge: SETUP_NS_PER_EDGE, node_cost };
    let sampled = model.estimate(task, candidates);
    // A sample misses the many ways to choose most of a hub's neighbours.
    let max_degree = query.containing.map_or_else(|| graph.max_degree(), |vertex| graph.degree(vertex));
    let batches_at_hub = binomial(max_degree as u64, query.radius() as u64 - 1) as f64;
    candidates.add(NAME, sampled.max(NS_PER_BATCH * batches_at_hub), move |context| {
        if query.k > edge_sums::MAX_SIZE && graph.max_degree() > 2 {
            announce_listing(context);
        }
        Ok(Answer::Total(add_or_overflow(count_by_listing(graph, query, context)?, 0)?))
    });
    Ok(())
}
