//! The method `spanning`: the census (the number of graphlets of each shape) of sets of k edges, or of trees, from the
//! censuses of the induced subgraphs that they span.
//!
//! The planner picks a method for each of those censuses, and `engines/census/spanning.rs` converts them.

use anyhow::Result;

use super::NOT_WORTH_PLANNING_NS;
use crate::count::engines::census::{census_by_spanning, colored_census_by_spanning};
use crate::count::planner::candidates::{Candidates, Method};
use crate::count::planner::selection_loop::Planner;
use crate::count::planner::task::{Answer, Goal, Task};
use crate::enumerate::{Kind, Query};
use crate::run::RunContext;

const NAME: &str = "spanning";

/// The fraction of the progress bar that the induced censuses take.
const CENSUSES_DONE: f64 = 0.9;

/// The induced censuses of all sizes cost about this multiple of the largest.
const ALL_SIZES_FACTOR: f64 = 1.2;

pub const METHOD: Method = Method { names: &[NAME], applies, propose };

pub fn applies(task: &Task, _: RunContext) -> bool {
    // For a total of all shapes, a census with as many vertices never beats the search that only counts.
    task.query.kind != Kind::Vertex
        && !matches!(task.goal, Goal::Total(None))
        && task.follows_from_census()
        && task.query.needs_search(task.graph)
        && (!task.query.colored || induced_census(*task, task.query.k + 1).query.marks(task.graph).is_ok())
}

fn propose<'a>(task: Task<'a>, candidates: &mut Candidates<'a>, context: RunContext) -> Result<()> {
    // The estimate below leaves out the planning of several censuses, which is most of the time in a small graph.
    if task.query.colored && candidates.cost_to_beat() <= NOT_WORTH_PLANNING_NS {
        return Ok(());
    }
    let planner = Planner::of(candidates);
    let largest = induced_census(task, (task.query.k + 1).min(task.graph.stored_count()));
    let cost = ALL_SIZES_FACTOR * planner.estimate(largest, candidates.cost_to_beat(), context)?;
    candidates.add(NAME, cost, move |context| run(task, planner, context));
    Ok(())
}

fn run(task: Task, planner: Planner, context: RunContext) -> Result<Answer> {
    let query = task.query;
    let solve_size = |k| {
        let context = context.progress_slice(0.0, CENSUSES_DONE).for_size(k, 1..=query.k + 1);
        planner.solve(induced_census(task, k), context).map(Answer::into_census)
    };
    let context = context.progress_slice(CENSUSES_DONE, 1.0);
    if !query.colored {
        return task.answer_from_rows(census_by_spanning(
            query,
            &|k| Ok(solve_size(k)?.into_uncolored_rows()),
            context,
        )?);
    }
    let census = colored_census_by_spanning(query, &solve_size, context)?;
    match task.selection() {
        None => task.answer_from_selected(census),
        Some(_) => task.answer_from_rows(census.iter().collect()),
    }
}

/// Returns the task of the census of the induced subgraphs on `k` vertices.
fn induced_census(task: Task, k: usize) -> Task {
    Task { query: Query { kind: Kind::Vertex, k, ..task.query }, goal: Goal::Census(None), ..task }
}
