//! The method `inspection`: lists the graphlets (connected subgraphs), and classifies each one by its shape.
//!
//! It serves two kinds of task. Graphlets of one or two vertices are too small for the other engines. And in a coloured
//! graph, `--shape` may leave colours open, so that the table has a row for each colouring that occurs. The matcher can
//! list the graphlets of those shapes, but cannot count them by colouring.

use anyhow::Result;

use super::NOT_WORTH_PLANNING_NS;
use crate::count::engines::census::census_by_inspection;
use crate::count::engines::roles;
use crate::count::planner::candidates::{Candidates, Method};
use crate::count::planner::task::{Answer, Goal, Task};
use crate::enumerate::Kind;
use crate::matching::{MatchTarget, estimate_listing};
use crate::run::RunContext;
use crate::shape::Selection;

const NAME: &str = "inspection";

/// The modelled nanoseconds to classify one graphlet, and to classify it and add it to the row of each of its vertices.
const CENSUS_NS_PER_GRAPHLET: f64 = 15.0;
const ROLES_NS_PER_GRAPHLET: f64 = 40.0;

pub const METHOD: Method = Method { names: &[NAME], applies, propose };

fn applies(task: &Task, _: RunContext) -> bool {
    match task.goal {
        Goal::Total(None) | Goal::Orbits | Goal::Matches(_) | Goal::Credits(..) => false,
        _ if is_small(task) => true,
        // The matcher's total costs no more than its listing, but it cannot count a graphlet that fits in two ways.
        Goal::Total(Some(selection)) if task.query.colored => {
            targets(task, selection).iter().any(MatchTarget::has_alternative_colorings)
        }
        _ => task.query.colored && task.selection().is_some(),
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

fn is_small(task: &Task) -> bool {
    task.query.kind == Kind::Vertex && task.query.k <= 2
}

fn targets(task: &Task, selection: &Selection) -> Vec<MatchTarget> {
    MatchTarget::from_selection(task.graph, task.query, selection)
}
