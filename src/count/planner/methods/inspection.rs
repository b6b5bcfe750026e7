//! The method `inspection`: lists the graphlets of the selected shapes, and classifies each one.
//!
//! In a coloured graph, `--shape` may leave colours open, and the table has a row for each colouring that occurs. The
//! matcher cannot count by colouring, so this is the only alternative to the table of all shapes.

use anyhow::Result;

use super::NOT_WORTH_PLANNING_NS;
use crate::count::engines::census::census_by_inspection;
use crate::count::engines::roles;
use crate::count::planner::candidates::{Candidates, Method};
use crate::count::planner::task::{Answer, Goal, Task};
use crate::matching::{MatchTarget, estimate_listing};
use crate::run::RunContext;

const NAME: &str = "inspection";

/// The modelled nanoseconds to classify one graphlet, and to classify it and add it to the row of each of its vertices.
const CENSUS_NS_PER_GRAPHLET: f64 = 15.0;
const ROLES_NS_PER_GRAPHLET: f64 = 40.0;

pub const METHOD: Method = Method { names: &[NAME], applies, propose };

fn applies(task: &Task) -> bool {
    task.query.colored && task.query.radius() > 0 && task.selection().is_some()
}

fn propose<'a>(task: Task<'a>, candidates: &mut Candidates<'a>, context: RunContext) -> Result<()> {
    let Task { graph, query, goal } = task;
    let cost_to_beat = candidates.cost_to_beat();
    // A total from the matcher never costs more than the listing of the same matches.
    let has_matcher =
        candidates.list.iter().any(|candidate| super::matching::METHOD.names.contains(&candidate.name));
    let (Some(selection), true) = (task.selection(), cost_to_beat > NOT_WORTH_PLANNING_NS && !has_matcher)
    else {
        return Ok(());
    };
    let targets = MatchTarget::from_selection(graph, query, selection);
    let [search_cost, graphlets] =
        estimate_listing(graph, &targets, query.containing, cost_to_beat, context)?;
    if let Goal::Roles(_) = goal {
        candidates.add(NAME, search_cost + ROLES_NS_PER_GRAPHLET * graphlets, move |context| {
            Ok(Answer::Roles(roles::by_inspection(graph, query, Some(selection), context)?))
        });
    } else {
        candidates.add(NAME, search_cost + CENSUS_NS_PER_GRAPHLET * graphlets, move |context| {
            Ok(task.answer_from_census(census_by_inspection(graph, query, Some(selection), context)?))
        });
    }
    Ok(())
}
