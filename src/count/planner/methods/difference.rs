//! The method `difference`: the table of the graphlets (connected induced subgraphs) that contain a given vertex, as the
//! difference of two whole tables.
//!
//! Those graphlets lie within the *ball* of radius k - 1 around the vertex. So they are the graphlets of the ball, less
//! those of the ball without the vertex. If the vertex is a hub, a search from it is slow, while the two tables can use the
//! formulas for a whole graph. The planner picks a method for each of them.

use anyhow::Result;

use crate::count::planner::candidates::{Candidates, Method};
use crate::count::planner::selection_loop::Planner;
use crate::count::planner::task::{Answer, Goal, Task};
use crate::enumerate::{Kind, Query};
use crate::graph::{Graph, Vertex};
use crate::run::RunContext;

const NAME: &str = "difference";

/// The cost of finding the ball and copying it twice, for each of its adjacency entries.
const COPYING_NS_PER_ENTRY: f64 = 30.0;

/// A method that costs less than this is not worth a look at the ball.
const NOT_WORTH_PLANNING_NS: f64 = 1e6;

/// The largest size at which the census of a whole graph can beat the search that only counts.
const MAX_TOTAL_SIZE: usize = 6;

pub const METHOD: Method = Method { names: &[NAME], applies, propose };

fn applies(task: &Task, context: RunContext) -> bool {
    let Query { kind, k, containing, .. } = task.query;
    let has_table = match task.goal {
        Goal::Total(None) => k <= MAX_TOTAL_SIZE,
        Goal::Roles(_) | Goal::Orbits => true,
        _ => task.follows_from_census(),
    };
    has_table
        && kind == Kind::Vertex
        && k > 3
        && containing.is_some()
        && task.is_nontrivial()
        && context.allows_whole_graph_methods()
}

fn propose<'a>(task: Task<'a>, candidates: &mut Candidates<'a>, context: RunContext) -> Result<()> {
    let planner = Planner::of(candidates);
    let Task { graph, query, .. } = task;
    let cost_to_beat = candidates.cost_to_beat();
    let (Some(center), true) = (query.containing, cost_to_beat > NOT_WORTH_PLANNING_NS) else {
        return Ok(());
    };
    let mut ball = graph.ball(center, query.radius(), context)?;
    let copying =
        COPYING_NS_PER_ENTRY * ball.iter().map(|&vertex| graph.degree(vertex)).sum::<usize>() as f64;
    if copying > cost_to_beat {
        return Ok(());
    }
    ball.sort_unstable();
    let subgraph = graph.induced(&ball, context)?;
    let one_table =
        planner.estimate(whole_table(task, &subgraph), cost_to_beat / 2.0, context.unsharded())?;
    let cost = copying + 2.0 * one_table + task.derivation_cost();
    candidates.add_indivisible(NAME, cost, move |context| {
        let with = planner.solve(whole_table(task, &subgraph), context.progress_slice(0.0, 0.5))?;
        let with = into_whole_graph(with, graph, &ball);
        drop(subgraph);
        let others = Vec::from_iter(ball.iter().copied().filter(|&vertex| vertex != center));
        let without = planner
            .solve(whole_table(task, &graph.induced(&others, context)?), context.progress_slice(0.5, 1.0))?;
        subtract(task, with, into_whole_graph(without, graph, &others), &others)
    });
    Ok(())
}

/// Returns the task of the table, for all of `subgraph`, from which the answer to `task` follows.
fn whole_table<'a>(task: Task<'a>, subgraph: &'a Graph) -> Task<'a> {
    let goal = if task.follows_from_census() { Goal::Census(task.selection()) } else { task.goal };
    Task { graph: subgraph, query: Query { containing: None, ..task.query }, goal }
}

/// Converts the `table` of the subgraph that `members` induce to the vertex ids of `graph`.
fn into_whole_graph(table: Answer, graph: &Graph, members: &[Vertex]) -> Answer {
    match table {
        Answer::Roles(mut roles) => {
            roles.cells.iter_mut().for_each(|(vertex, ..)| *vertex = members[*vertex as usize]);
            Answer::Roles(roles)
        }
        Answer::Orbits(orbits) => Answer::Orbits(orbits.into_supergraph(graph.stored_count(), members)),
        census => census,
    }
}

/// Returns the answer to `task`, given the tables of the ball `with` and `without` its centre. The latter has the
/// vertices `others`.
fn subtract(task: Task, with: Answer, without: Answer, others: &[Vertex]) -> Result<Answer> {
    match with {
        Answer::Roles(with) => Ok(Answer::Roles(with.subtract(&without.into_roles()))),
        Answer::Orbits(mut with) => {
            let without = without.into_orbits();
            others.iter().for_each(|&vertex| with.subtract_from_row(vertex, &without.row(vertex)));
            Ok(Answer::Orbits(with))
        }
        with => {
            let without = without.into_census();
            let with = with.into_census();
            task.answer_from_rows(
                with.iter().map(|(shape, count)| (shape, count - without.get(shape))).collect(),
            )
        }
    }
}
