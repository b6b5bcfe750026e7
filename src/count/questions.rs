//! The entry points of exact counting. Each states its question as a [`Task`], and unpacks the planner's answer.
//!
//! A *graphlet* is a connected subgraph of size k, and its *shape* is its isomorphism class. A `selection` limits the
//! graphlets to some shapes, and `None` means all. Every function returns only the part that belongs to the shard of its
//! context: one of the separately run parts of a job.

use anyhow::Result;

use super::choice::{answer, method};
use super::engines::roles::from_orbits;
use super::planner::{Answer, Goal, Task, solve, solve_within};
use super::tables::census::CensusTable;
use super::tables::roles::RoleTable;
use crate::enumerate::{Kind, Query};
use crate::graph::{Graph, Vertex};
use crate::matching::CreditCount;
use crate::pattern::{Conditions, Credit};
use crate::run::RunContext;
use crate::shape::Selection;

/// Counts the graphlets of `query`. The selected shapes must have its kind and size.
pub fn total(
    graph: &Graph,
    query: Query,
    selection: Option<&Selection>,
    context: RunContext,
) -> Result<u128> {
    if selects_nothing(selection) {
        return Ok(0);
    }
    solve(Task { graph, query, goal: Goal::Total(selection) }, context).map(Answer::into_total)
}

/// Counts the graphlets of `query` for each shape. The selected shapes must have its kind and size.
pub fn census_of(
    graph: &Graph,
    query: Query,
    selection: Option<&Selection>,
    context: RunContext,
) -> Result<CensusTable> {
    if selects_nothing(selection) {
        return Ok(CensusTable::default());
    }
    solve(Task { graph, query, goal: Goal::Census(selection) }, context).map(Answer::into_census)
}

/// Answers a goal that is a total or a census, if that takes at most about `max_cost` modelled nanoseconds. It runs on one
/// thread, so that the number of threads has no effect on whether it succeeds.
pub fn try_within(task: Task, max_cost: f64, context: RunContext) -> Result<Option<Answer>> {
    solve_within(task, max_cost, RunContext { threads: 1, ..context.as_subrun() })
}

/// Counts how often each vertex has each role (position up to automorphism) in the graphlets of `smallest` to `query.k`
/// vertices. The selected shapes may have any of those sizes.
pub fn roles(
    graph: &Graph,
    query: Query,
    smallest: usize,
    selection: Option<&Selection>,
    context: RunContext,
) -> Result<RoleTable> {
    let mut tables = Vec::new();
    // The roles in all undirected shapes of 2 to 5 vertices are the orbits, and one table of orbits covers all those sizes.
    let mut largest_from_orbits = None;
    for k in smallest..=query.k {
        let context = context.for_size(k, smallest..=query.k);
        let query = Query { k, ..query };
        let selection = selection.map(|selection| query.applicable_shapes(selection));
        if selection.is_none() && method::has_orbits(query, context) {
            largest_from_orbits = Some(k);
        } else if !selects_nothing(selection.as_ref()) {
            tables.push(
                solve(Task { graph, query, goal: Goal::Roles(selection.as_ref()) }, context)?.into_roles(),
            );
        }
    }
    if let Some(largest) = largest_from_orbits {
        let orbits = answer::orbits(graph, largest, query.containing, context)?;
        tables.push(from_orbits(graph, &orbits, [smallest.max(2), largest], context)?);
    }
    Ok(if tables.len() == 1 { tables.remove(0) } else { RoleTable::sum(tables)? })
}

/// Counts the matches of `pattern`, or only those that include the vertex `containing`.
pub fn matches(
    graph: &Graph,
    pattern: &Conditions,
    containing: Option<Vertex>,
    context: RunContext,
) -> Result<u128> {
    let query = pattern_query(pattern, containing);
    solve(Task { graph, query, goal: Goal::Matches(pattern) }, context).map(Answer::into_total)
}

/// Counts the same matches as [`matches()`] for each vertex, edge or pair of the graph that one of the `credits` names.
pub fn credits(
    graph: &Graph,
    pattern: &Conditions,
    credits: &[Credit],
    containing: Option<Vertex>,
    context: RunContext,
) -> Result<Vec<CreditCount>> {
    let query = pattern_query(pattern, containing);
    solve(Task { graph, query, goal: Goal::Credits(pattern, credits) }, context).map(Answer::into_credits)
}

/// Returns the query for the induced subgraphs in which the matches of `pattern` lie.
fn pattern_query(pattern: &Conditions, containing: Option<Vertex>) -> Query {
    Query { containing, directed: pattern.semantics.directed, ..Query::all(Kind::Vertex, pattern.size()) }
}

fn selects_nothing(selection: Option<&Selection>) -> bool {
    selection.is_some_and(|selection| selection.shapes().is_empty())
}
