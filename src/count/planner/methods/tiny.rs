//! The method `tiny`: the orbits of a graph of at most 64 vertices, by the enumeration in `engines/tiny.rs`.
//!
//! It has nothing to set up, which matters in a collection of thousands of small graphs, such as molecules.

use anyhow::Result;

use crate::count::engines::tiny::{MAX_VERTICES, orbits};
use crate::count::planner::candidates::{Candidates, Method};
use crate::count::planner::task::Task;
use crate::run::RunContext;

const NAME: &str = "tiny";

/// The cost of one vertex, and of one walk with as many vertices as a graphlet.
const NS_PER_VERTEX: f64 = 50.0;
const NS_PER_WALK: f64 = 1.0;

pub const METHOD: Method = Method { names: &[NAME], applies, propose };

fn applies(task: &Task, context: RunContext) -> bool {
    task.follows_from_orbits()
        && task.covers_whole_graph(context)
        && task.graph.stored_count() <= MAX_VERTICES
}

fn propose<'a>(task: Task<'a>, candidates: &mut Candidates<'a>, _: RunContext) -> Result<()> {
    let Task { graph, query, .. } = task;
    // No graph has more walks of e edges than the sum of its degrees to the power e.
    let walks: usize = graph.vertices().map(|vertex| graph.degree(vertex).pow(query.radius() as u32)).sum();
    let cost = NS_PER_VERTEX * graph.stored_count() as f64 + NS_PER_WALK * walks as f64;
    candidates
        .add_indivisible(NAME, cost, move |context| task.answer_from_orbits(orbits(graph, query.k), context));
    Ok(())
}
