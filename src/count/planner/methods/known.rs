//! The method `none`, for answers that follow from the size of the graph or from one degree, without any counting.

use anyhow::Result;

use crate::count::planner::candidates::{Candidates, Method};
use crate::count::planner::task::{Answer, Goal, Task};
use crate::diagnostic::RunError;
use crate::enumerate::{Kind, Query};
use crate::numeric::exact::{SATURATED, binomial};
use crate::run::RunContext;
use crate::shape::{Shape, SmallGraph};

const NAME: &str = "none";

pub const METHOD: Method = Method { names: &[NAME], applies, propose };

fn applies(task: &Task, _: RunContext) -> bool {
    matches!(task.goal, Goal::Total(_) | Goal::Census(_) | Goal::Roles(_))
}

fn propose<'a>(task: Task<'a>, candidates: &mut Candidates<'a>, context: RunContext) -> Result<()> {
    let Task { graph, query, goal } = task;
    let is_one_vertex = query.kind == Kind::Vertex && query.k == 1;
    if !is_one_vertex && !query.needs_search(graph) {
        candidates.add(NAME, 0.0, move |_| task.empty_answer());
    } else if query.radius() <= 1 && has_one_shape(task) {
        let count = context.shard.owned_count(count_vertices_or_edges(task) as u128);
        candidates.add(NAME, 0.0, move |_| match goal {
            Goal::Total(None) => Ok(Answer::Total(count)),
            _ if is_one_vertex => task.answer_from_rows(vec![(Shape::single_vertex(query.directed), count)]),
            _ => task.answer_from_rows(vec![(Shape::of(SmallGraph::empty(2).with_edge(0, 1)), count)]),
        });
    } else if matches!(goal, Goal::Total(None)) && has_too_many_stars(task) {
        candidates.add(NAME, 0.0, |_| Err(RunError::Overflow.into()));
    }
    Ok(())
}

/// Whether a task about single vertices or single edges has no two shapes to tell apart, and wants no roles.
fn has_one_shape(Task { query, goal, .. }: Task) -> bool {
    match goal {
        Goal::Total(None) => true,
        Goal::Total(_) | Goal::Census(_) => !query.colored && (query.radius() == 0 || !query.directed),
        _ => false,
    }
}

/// Returns the number of graphlets that are single vertices or single edges.
fn count_vertices_or_edges(Task { graph, query, .. }: Task) -> usize {
    match (query.radius(), query.containing) {
        (0, None) => graph.vertex_count(),
        (0, Some(_)) => 1,
        (_, None) => graph.edge_count(),
        (_, Some(vertex)) => graph.degree(vertex),
    }
}

/// Whether the graphlets made of one vertex and its neighbours already overflow, which a search might take for ever to
/// find out.
fn has_too_many_stars(Task { graph, query, .. }: Task) -> bool {
    /// With 32-bit degrees, no smaller radius can overflow 128 bits.
    const MIN_RADIUS: usize = 5;
    let Query { containing, .. } = query;
    let degree = || containing.map_or_else(|| graph.max_degree(), |vertex| graph.degree(vertex));
    query.radius() >= MIN_RADIUS && binomial(degree() as u64, query.radius() as u64) == SATURATED
}
