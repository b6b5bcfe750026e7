//! The method `equations`: the census (the number of graphlets of each shape) of six vertices or of five edges, by
//! `engines/six/`.
//!
//! Both start from the *orbits*: the counts for each vertex of the graphlets with up to five vertices.

use anyhow::Result;

use super::copy_counts::{ORBITS_UP_TO_FIVE, add_for_residues};
use crate::count::engines::census::census_by_spanning;
use crate::count::engines::triangle_budget::NO_ROOM_FOR_TRIANGLES;
use crate::count::engines::{formulas, six};
use crate::count::planner::candidates::{Candidates, Method};
use crate::count::planner::edge_sample::EdgePrices;
use crate::count::planner::selection_loop::Planner;
use crate::count::planner::task::{Answer, Goal, Task};
use crate::count::tables::orbits::OrbitTable;
use crate::diagnostic::RunError;
use crate::enumerate::{Kind, Query};
use crate::graph::Graph;
use crate::run::RunContext;
use crate::shape::LARGEST_IN_ATLAS;

const NAME: &str = "equations";

const SIX_VERTICES: EdgePrices = EdgePrices {
    fixed: 5e6,
    per_vertex: 1400.0,
    per_edge: 0.0,
    per_low: 500.0,
    per_low_squared: 5.0,
    per_high: 25.0,
    per_corner: 160.0,
    per_corner_squared: 26.0,
};
const FIVE_EDGES: EdgePrices = EdgePrices { fixed: 2e6, ..ORBITS_UP_TO_FIVE };

/// The fractions of the progress bar that the orbits take.
const SIX_VERTICES_ORBITS_DONE: f64 = 0.1;
const FIVE_EDGES_ORBITS_DONE: f64 = 0.95;

pub const METHOD: Method = Method { names: &[NAME], applies, propose };

fn applies(task: &Task, context: RunContext) -> bool {
    let Query { directed, colored, .. } = task.query;
    task.query.radius() == 5
        && !(directed || colored)
        && task.is_nontrivial()
        && task.follows_from_census()
        && task.covers_whole_graph(context)
}

fn propose<'a>(task: Task<'a>, candidates: &mut Candidates<'a>, context: RunContext) -> Result<()> {
    let planner = Planner::of(candidates);
    if task.query.kind == Kind::Vertex {
        let cost = SIX_VERTICES.estimate(task.graph) + task.derivation_cost();
        let run = Box::new(move |context: RunContext| six_vertices(task, planner, context));
        return add_for_residues(task, candidates, (NAME, cost, run), context);
    }
    candidates
        .add_indivisible(NAME, FIVE_EDGES.estimate(task.graph), move |context| five_edges(task, context));
    Ok(())
}

fn six_vertices(task: Task, planner: Planner, context: RunContext) -> Result<Answer> {
    // Of several shards (separately run parts of a job), only the first adds the terms that follow from the orbits.
    let orbits_context = context.progress_slice(0.0, SIX_VERTICES_ORBITS_DONE).first_shard_only();
    let orbits = orbits_context.map(|context| orbits(task.graph, context)).transpose()?;
    let census_below_six = |graph: &Graph| {
        let mut rows = Vec::new();
        for k in 2..=LARGEST_IN_ATLAS {
            let part = Task { graph, query: Query::all(Kind::Vertex, k), goal: Goal::Census(None) };
            rows.extend(
                planner.solve(part, context.as_subrun().unsharded())?.into_census().into_uncolored_rows(),
            );
        }
        Ok(rows)
    };
    let context = context.progress_slice(SIX_VERTICES_ORBITS_DONE, 1.0);
    task.answer_from_rows(six::census(task.graph, orbits.as_ref(), &census_below_six, context)?)
}

/// Five edges either form a tree of six vertices, or span an induced subgraph of at most five.
fn five_edges(task: Task, context: RunContext) -> Result<Answer> {
    let orbits = orbits(task.graph, context.progress_slice(0.0, FIVE_EDGES_ORBITS_DONE))?;
    let context = context.progress_slice(FIVE_EDGES_ORBITS_DONE, 1.0);
    let induced_census =
        |k| Ok(orbits.census().into_iter().filter(|(shape, _)| shape.vertex_count() == k).collect());
    let trees = six::tree_census(&orbits, context)?;
    task.answer_from_rows([trees, census_by_spanning(task.query, &induced_census, context)?].concat())
}

/// Returns the orbits. They are only a means here, so any lack of memory leaves the task to a search, however slow.
fn orbits(graph: &Graph, context: RunContext) -> Result<OrbitTable, RunError> {
    match formulas::orbits(graph, LARGEST_IN_ATLAS, context) {
        Err(RunError::OutOfMemory { .. }) if context.partial_arithmetic.is_none() => {
            Err(NO_ROOM_FOR_TRIANGLES)
        }
        outcome => outcome,
    }
}
