//! The method `inspection`: lists the graphlets (connected subgraphs), and classifies each one by its shape.
//!
//! It serves three kinds of task. Graphlets of one or two vertices are too small for the other engines. And in a coloured
//! graph, `--shape` may leave colours open, so that the table has a row for each colouring that occurs. The matcher can
//! list the graphlets of those shapes, but cannot count them by colouring. Lastly, it takes the census of coloured sets of edges,
//! such as the fragments of a molecule, if the graph is small or they are too large for the method `spanning`.

use anyhow::Result;

use super::{NOT_WORTH_PLANNING_NS, spanning};
use crate::count::engines::census::census_by_inspection;
use crate::count::engines::roles;
use crate::count::planner::candidates::{Candidates, Method};
use crate::count::planner::search_model::SearchModel;
use crate::count::planner::selection_loop::Planner;
use crate::count::planner::task::{Answer, Goal, Task};
use crate::count::planner::tree_sample::{Branching, Node};
use crate::enumerate::{Kind, Query};
use crate::matching::{MatchTarget, estimate_listing};
use crate::run::RunContext;
use crate::shape::Selection;

const NAME: &str = "inspection";

/// The modelled nanoseconds to classify one graphlet, and to classify it and add it to the row of each of its vertices.
const CENSUS_NS_PER_GRAPHLET: f64 = 15.0;
const ROLES_NS_PER_GRAPHLET: f64 = 40.0;

/// A set of edges is not looked up in a cache, which makes it this much dearer to classify.
const EXTRA_NS_PER_EDGE_SET: f64 = 120.0;

/// In a graph with at most this many edges, the sets of edges are counted in order to estimate the cost.
const MAX_EDGES_TO_COUNT: usize = 500;

pub const METHOD: Method = Method { names: &[NAME], applies, propose };

fn applies(task: &Task, _: RunContext) -> bool {
    match task.goal {
        Goal::Total(None) | Goal::Orbits | Goal::Matches(_) | Goal::Credits(..) => false,
        _ if is_small(task) => true,
        // The matcher's total costs no more than its listing, but it cannot count a graphlet that fits in two ways.
        Goal::Total(Some(selection)) if task.query.colored => {
            targets(task, selection).iter().any(MatchTarget::has_alternative_colorings)
        }
        _ => task.query.colored && (task.selection().is_some() || task.query.kind != Kind::Vertex),
    }
}

fn propose<'a>(task: Task<'a>, candidates: &mut Candidates<'a>, context: RunContext) -> Result<()> {
    let Task { graph, query, goal } = task;
    let cost_to_beat = candidates.cost_to_beat();
    let [search_cost, graphlets] = match task.selection() {
        Some(selection) if !is_small(&task) => {
            if cost_to_beat <= NOT_WORTH_PLANNING_NS {
                return Ok(());
            }
            estimate_listing(graph, &targets(&task, selection), query.containing, cost_to_beat, context)?
        }
        None if query.kind != Kind::Vertex => {
            let Some(graphlets) = estimate_edge_sets(task, candidates, context)? else { return Ok(()) };
            [EXTRA_NS_PER_EDGE_SET * graphlets, graphlets]
        }
        _ => [0.0, if query.k == 1 { graph.vertex_count() } else { graph.edge_count() } as f64],
    };
    if let Goal::Roles(selection) = goal {
        candidates.add(NAME, search_cost + ROLES_NS_PER_GRAPHLET * graphlets, move |context| {
            Ok(Answer::Roles(roles::by_inspection(graph, query, selection, context)?))
        });
    } else {
        candidates.add(NAME, search_cost + CENSUS_NS_PER_GRAPHLET * graphlets, move |context| {
            task.answer_from_selected(census_by_inspection(graph, query, task.selection(), context)?)
        });
    }
    Ok(())
}

/// Estimates the number of graphlets of a task about sets of edges. Returns `None` if they are better left to `spanning`.
fn estimate_edge_sets<'a>(
    task: Task<'a>,
    candidates: &Candidates<'a>,
    context: RunContext,
) -> Result<Option<f64>> {
    if task.graph.edge_count() <= MAX_EDGES_TO_COUNT {
        let all = Task { query: Query { colored: false, ..task.query }, goal: Goal::Total(None), ..task };
        if let Some(total) =
            Planner::of(candidates).solve_within(all, NOT_WORTH_PLANNING_NS, RunContext::SERIAL)?
        {
            return Ok(Some(total.into_total() as f64));
        }
    }
    if spanning::applies(&task, context) {
        return Ok(None);
    }
    // No other method applies, so a rough number will do: that of the connected sets of k + 1 vertices.
    let node_cost = |node: &Node| f64::from(node.is_leaf);
    let model =
        SearchModel { depth: task.query.k + 1, branching: Branching::All, setup_per_edge: 0.0, node_cost };
    Ok(Some(model.estimate(task, candidates)))
}

fn is_small(task: &Task) -> bool {
    task.query.kind == Kind::Vertex && task.query.k <= 2
}

fn targets(task: &Task, selection: &Selection) -> Vec<MatchTarget> {
    MatchTarget::from_selection(task.graph, task.query, selection)
}
