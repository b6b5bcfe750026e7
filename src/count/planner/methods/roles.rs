//! The method `roles`: a table of orbits, put together from the roles of each size.
//!
//! Both count, for each vertex, the graphlets in which it holds each position. *Orbits* are the numbered positions in the
//! undirected shapes of 2 to 5 vertices, and *roles* are those of any one size. So this method makes the searches for roles
//! available where the formulas for orbits are not. The planner picks a method for each size.

use anyhow::Result;

use crate::count::engines::roles::add_to_orbits;
use crate::count::planner::candidates::{Candidates, Method};
use crate::count::planner::selection_loop::Planner;
use crate::count::planner::task::{Answer, Goal, Task};
use crate::count::tables::orbits::OrbitTable;
use crate::enumerate::Query;
use crate::run::RunContext;

const NAME: &str = "roles";

/// The roles of all sizes, and their conversion, cost about this multiple of the roles of the largest size.
const ALL_SIZES_FACTOR: f64 = 1.5;

/// The modelled nanoseconds for each vertex and size to sort the rows of roles and copy them into the table of orbits. On a graph
/// that is almost a path, this is most of the work. With `--containing` few vertices have rows, so it is left out.
const ROWS_PRICE: f64 = 400.0;

pub const METHOD: Method = Method { names: &[NAME], applies, propose };

fn applies(task: &Task, _: RunContext) -> bool {
    matches!(task.goal, Goal::Orbits)
}

fn propose<'a>(task: Task<'a>, candidates: &mut Candidates<'a>, context: RunContext) -> Result<()> {
    let planner = Planner::of(candidates);
    let vertices = if task.query.containing.is_some() { 0 } else { task.graph.stored_count() };
    let rows_cost = ROWS_PRICE * (vertices * task.query.k) as f64;
    if rows_cost >= candidates.cost_to_beat() {
        return Ok(());
    }
    let max_cost = (candidates.cost_to_beat() - rows_cost) / ALL_SIZES_FACTOR;
    let cost = rows_cost
        + ALL_SIZES_FACTOR * planner.estimate(roles_of_size(task, task.query.k), max_cost, context)?;
    candidates.add(NAME, cost, move |context| run(task, planner, context));
    Ok(())
}

fn run(task: Task, planner: Planner, context: RunContext) -> Result<Answer> {
    let Task { graph, query, .. } = task;
    let vertices = match query.containing {
        Some(vertex) if vertex as usize >= graph.stored_count() => Vec::new(),
        Some(vertex) => graph.ball(vertex, query.radius(), context)?,
        None => graph.vertices().collect(),
    };
    let mut orbits = OrbitTable::zeros(graph.stored_count(), &vertices, query.k)?;
    for k in 2..=query.k {
        let roles = planner.solve(roles_of_size(task, k), context.for_size(k, 2..=query.k))?.into_roles();
        add_to_orbits(&roles, k, &mut orbits);
    }
    Ok(Answer::Orbits(orbits))
}

fn roles_of_size(task: Task, k: usize) -> Task {
    Task { query: Query { k, ..task.query }, goal: Goal::Roles(None), ..task }
}
