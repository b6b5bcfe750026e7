//! The method `pivots`: the number of cliques of one size, by the pivoting search of `engines/cliques.rs`.

use anyhow::Result;

use crate::count::engines::cliques::count_containing;
use crate::count::planner::candidates::{Candidates, Method};
use crate::count::planner::task::{Goal, Task};
use crate::enumerate::Kind;
use crate::run::RunContext;
use crate::shape::Shape;

const NAME: &str = "pivots";

/// The modelled nanoseconds for each edge. This covers only a graph without dense parts. The work in those cannot be
/// foreseen, and is left for the planner's budget to notice.
const NS_PER_EDGE: f64 = 30.0;

pub const METHOD: Method =
    Method { names: &[NAME], applies: |task, _| selected_clique(task).is_some(), propose };

/// Returns the clique, if `task` counts just one undirected, uncoloured clique of at least three vertices.
pub fn selected_clique(task: &Task) -> Option<Shape> {
    let query = task.query;
    let (Goal::Total(Some(selection)) | Goal::Census(Some(selection))) = task.goal else { return None };
    let &[shape] = selection.shapes() else { return None };
    let is_plain = query.kind == Kind::Vertex && query.k > 2 && !query.directed && !query.colored;
    (is_plain && shape.small_graph().edge_count() == query.k * (query.k - 1) / 2).then_some(shape)
}

fn propose<'a>(task: Task<'a>, candidates: &mut Candidates<'a>, _: RunContext) -> Result<()> {
    let Task { graph, query, .. } = task;
    let Some(clique) = selected_clique(&task) else { return Ok(()) };
    // The cliques at one vertex are counted among its neighbours.
    let edges = match query.containing {
        Some(vertex) if vertex as usize >= graph.stored_count() => 0,
        Some(vertex) => graph.degree(vertex),
        None => graph.edge_count(),
    };
    candidates.add(NAME, NS_PER_EDGE * edges as f64, move |context| {
        let counts = count_containing(graph, query.k..=query.k, query.containing, context)?;
        task.answer_from_rows(vec![(clique, counts[0])])
    });
    Ok(())
}
