//! The entry points of exact counting. Each states its question as a [`Task`], and unpacks the planner's answer.
//!
//! A *graphlet* is a connected subgraph of size k, and its *shape* is its isomorphism class. A `selection` limits the
//! graphlets to some shapes, and `None` means all. Every function returns only the part that belongs to the shard of its
//! context: one of the separately run parts of a job.

use std::ops::RangeInclusive;

use anyhow::{Result, ensure};

use super::engines::cliques::count_containing;
use super::engines::roles::from_orbits;
use super::planner::{Answer, Goal, PLANNER, Task};
use super::tables::census::{CensusTable, max_census_k};
use super::tables::orbits::OrbitTable;
use super::tables::roles::RoleTable;
use crate::enumerate::{Kind, Query};
use crate::graph::{Graph, Vertex};
use crate::matching::CreditCount;
use crate::pattern::{Conditions, Credit};
use crate::run::RunContext;
use crate::shape::{LARGEST_IN_ATLAS, MAX_SHAPE_VERTICES, Selection};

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
    // Directions and colours tell shapes apart, but do not change the number of graphlets.
    let query = if selection.is_none() { Query { directed: false, colored: false, ..query } } else { query };
    PLANNER.solve(Task { graph, query, goal: Goal::Total(selection) }, context).map(Answer::into_total)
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
    let k = query.k;
    ensure!(
        k <= max_census_k(query.kind),
        "a census tells apart shapes of up to {MAX_SHAPE_VERTICES} vertices, which k = {k} can exceed"
    );
    PLANNER.solve(Task { graph, query, goal: Goal::Census(selection) }, context).map(Answer::into_census)
}

/// Counts the cliques of each of the `sizes`, or only those that include the vertex `containing`. One pass serves all
/// sizes from three vertices on.
pub fn cliques(
    graph: &Graph,
    sizes: RangeInclusive<usize>,
    containing: Option<Vertex>,
    context: RunContext,
) -> Result<Vec<u128>> {
    let (smallest, largest) = sizes.into_inner();
    let mut counts = Vec::new();
    // The shape named `clique` has at least two vertices, and with two it is the only shape.
    for k in smallest..=largest.min(2) {
        let query = Query { containing, ..Query::all(Kind::Vertex, k) };
        counts.push(if k == 2 { total(graph, query, None, context)? } else { 0 });
    }
    if largest >= smallest.max(3) {
        context.record_method("pivots");
        counts.extend(count_containing(graph, smallest.max(3)..=largest, containing, context)?);
    }
    Ok(counts)
}

/// Counts how often each vertex has each orbit (numbered position) in the undirected graphlets of 2 to `k` vertices, or
/// only in those that include the vertex `containing`. `k` must be at most 5.
pub fn orbits(
    graph: &Graph,
    k: usize,
    containing: Option<Vertex>,
    context: RunContext,
) -> Result<OrbitTable> {
    let query = Query { containing, ..Query::all(Kind::Vertex, k) };
    PLANNER.solve(Task { graph, query, goal: Goal::Orbits }, context).map(Answer::into_orbits)
}

/// Answers a goal that is a total or a census, if that takes at most about `max_cost` modelled nanoseconds. It runs on one
/// thread, so that the number of threads has no effect on whether it succeeds.
pub fn try_within(task: Task, max_cost: f64, context: RunContext) -> Result<Option<Answer>> {
    PLANNER.solve_within(task, max_cost, RunContext { threads: 1, ..context.as_subrun() })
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
    // Several undirected sizes from 2 to 5 come from one table of orbits.
    let orbit_sizes = smallest.max(2)..=query.k.min(LARGEST_IN_ATLAS);
    let uses_orbits =
        selection.is_none() && !query.directed && !query.colored && orbit_sizes.clone().count() > 1;
    for k in smallest..=query.k {
        let context = context.for_size(k, smallest..=query.k);
        let query = Query { k, ..query };
        let selection = selection.map(|selection| query.applicable_shapes(selection));
        if uses_orbits && k == *orbit_sizes.end() {
            let orbits = orbits(graph, k, query.containing, context)?;
            tables.push(from_orbits(graph, &orbits, [*orbit_sizes.start(), k], context)?);
        } else if !(uses_orbits && orbit_sizes.contains(&k) || selects_nothing(selection.as_ref())) {
            let task = Task { graph, query, goal: Goal::Roles(selection.as_ref()) };
            tables.push(PLANNER.solve(task, context)?.into_roles());
        }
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
    PLANNER.solve(Task { graph, query, goal: Goal::Matches(pattern) }, context).map(Answer::into_total)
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
    PLANNER
        .solve(Task { graph, query, goal: Goal::Credits(pattern, credits) }, context)
        .map(Answer::into_credits)
}

/// Counts the graphlets of all shapes.
#[cfg(test)]
pub fn count(graph: &Graph, query: Query, context: RunContext) -> Result<u128> {
    total(graph, query, None, context)
}

/// Takes the census of all shapes.
#[cfg(test)]
pub fn census(graph: &Graph, query: Query, context: RunContext) -> Result<CensusTable> {
    census_of(graph, query, None, context)
}

/// Returns the query for the induced subgraphs in which the matches of `pattern` lie.
fn pattern_query(pattern: &Conditions, containing: Option<Vertex>) -> Query {
    Query { containing, directed: pattern.semantics.directed, ..Query::all(Kind::Vertex, pattern.size()) }
}

fn selects_nothing(selection: Option<&Selection>) -> bool {
    selection.is_some_and(|selection| selection.shapes().is_empty())
}

/// Counts those of `patterns`, which are in ascending order of size, for which one search pays. The others get `None`.
pub fn count_together(
    graph: &Graph,
    patterns: &[Conditions],
    context: RunContext,
) -> Result<Vec<Option<u128>>> {
    super::planner::count_together(PLANNER, graph, patterns, context)
}
