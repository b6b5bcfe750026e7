//! Answering a question about some shapes: by a search or sums for those alone, or from the table of all, whichever is
//! estimated to cost less. The estimates depend on the graph and the question only, so all shards choose alike.

use anyhow::Result;

use super::answer::{admits, census_for, cliques, orbits, roles_for};
use super::{method, prices};
use crate::count::engines::census::census_by_inspection;
use crate::count::engines::roles::{self};
use crate::count::tables::census::CensusTable;
use crate::count::tables::roles::{Role, RoleTable};
use crate::diagnostic::RunError;
use crate::enumerate::{Kind, Query};
use crate::graph::Graph;
use crate::matching::{MatchCountPlan, MatchTarget, estimate_listing};
use crate::numeric::exact::add_or_overflow;
use crate::pattern::Credit;
use crate::run::RunContext;
use crate::shape::{Classifier, Growth, Selection, Shape, grow_shapes, max_generated_vertices};

/// In nanoseconds: a table that is too quick to be worth any planning, and the planning for the roles of one shape.
const QUICK_TABLE: f64 = 3e5;
const PLANNING_A_SHAPE: f64 = 1e7;

/// In nanoseconds: a look at one match, and for crediting its vertices too.
const INSPECTING: [f64; 2] = [15.0, 40.0];

/// A census is counted shape by shape only for this gain, which keeps the planning in vain to a few hundredths of its time.
const GAIN_BY_SHAPE: f64 = 10.0;

/// What a plan for some shapes may cost, if it is to beat the census or the `roles` of all.
pub fn budget(
    graph: &Graph,
    query: Query,
    roles: bool,
    context: RunContext,
) -> Result<Option<f64>, RunError> {
    let table = if query.radius() > 0 { prices::of_table(graph, query, roles, context)? } else { 0.0 };
    Ok((table > QUICK_TABLE).then_some(table))
}

/// Whether a look at each match of a `selection` keeps within a `budget`. Only that tells the colours which it leaves open.
fn can_inspect(
    graph: &Graph,
    (query, selection): (Query, &Selection),
    roles: bool,
    budget: f64,
    context: RunContext,
) -> Result<bool, RunError> {
    let wanted = MatchTarget::from_selection(graph, query, selection);
    let [search, matches] = estimate_listing(graph, &wanted, query.containing, budget, context)?;
    Ok(search + INSPECTING[usize::from(roles)] * matches < budget)
}

/// The count of each of the `wanted` patterns, if it keeps within a `budget`.
fn counts_within(
    graph: &Graph,
    wanted: &[MatchTarget],
    query: Query,
    budget: f64,
    context: RunContext,
) -> Result<Option<Vec<u128>>, RunError> {
    let counting = MatchCountPlan::new(graph, (wanted, &[]), query.containing, budget, context)?;
    (counting.cost < budget).then(|| counting.counts(context)).transpose()
}

/// The census of all shapes. Past the sizes that have formulas, a hub can make it far cheaper to count them one by one.
pub fn whole_census(graph: &Graph, query: Query, context: RunContext) -> Result<CensusTable> {
    let has_formulas = query.k <= if query.directed { 4 } else { 6 };
    if query.kind == Kind::Vertex
        && !query.colored
        && !has_formulas
        && let Some(budget) = budget(graph, query, false, context)?.map(|table| table / GAIN_BY_SHAPE)
        && let Some(all) = all_shapes(query, budget / PLANNING_A_SHAPE)
        && let Some(counts) =
            counts_within(graph, &MatchTarget::from_selection(graph, query, &all), query, budget, context)?
    {
        return CensusTable::from_counts(all.shapes().iter().copied().zip(counts).collect());
    }
    census_for(graph, query, None, context)
}

/// The census of those graphlets that a `selection` admits, whose shapes fit the query.
pub fn selected(
    graph: &Graph,
    query: Query,
    selection: &Selection,
    context: RunContext,
) -> Result<CensusTable> {
    let is_clique = |shape: Shape| shape.small_graph().edge_count() == query.k * query.radius() / 2;
    match *selection.shapes() {
        [] => return Ok(CensusTable::default()),
        // The pivots are what a plan for a clique comes to.
        [shape]
            if query.kind == Kind::Vertex
                && query.k > 1
                && !query.directed
                && !query.colored
                && is_clique(shape) =>
        {
            let count = cliques(graph, query.k..=query.k, query.containing, context)?[0];
            return CensusTable::from_counts(vec![(shape, count)]);
        }
        _ => {}
    }
    if let Some(budget) = budget(graph, query, false, context)? {
        if !query.colored {
            let wanted = MatchTarget::from_selection(graph, query, selection);
            if let Some(counts) = counts_within(graph, &wanted, query, budget, context)? {
                return CensusTable::from_counts(selection.shapes().iter().copied().zip(counts).collect());
            }
        } else if can_inspect(graph, (query, selection), false, budget, context)? {
            return census_by_inspection(graph, query, Some(selection), context);
        }
    }
    let census = census_for(graph, query, Some(selection), context)?;
    CensusTable::from_counts(census.iter().filter(|(motif, _)| selection.admits(motif)).collect())
}

/// The number of graphlets that a `selection` admits, which needs no look at the colours that the `selection` leaves open.
pub fn selected_count(
    graph: &Graph,
    query: Query,
    selection: &Selection,
    context: RunContext,
) -> Result<u128> {
    if query.colored
        && let Some(budget) = budget(graph, query, false, context)?
    {
        let wanted = MatchTarget::from_selection(graph, query, selection);
        if !wanted.iter().any(MatchTarget::has_alternative_colorings)
            && let Some(counts) = counts_within(graph, &wanted, query, budget, context)?
        {
            return counts.into_iter().try_fold(0, add_or_overflow);
        }
    }
    Ok(selected(graph, query, selection, context)?.total())
}

/// The roles in the graphlets with `smallest` to k vertices that a `selection` admits.
pub fn roles(
    graph: &Graph,
    query: Query,
    smallest: usize,
    selection: Option<&Selection>,
    context: RunContext,
) -> Result<RoleTable> {
    let (mut parts, mut numbered) = (Vec::new(), Vec::new());
    for k in smallest..=query.k {
        let (context, query) = (context.for_size(k, smallest..=query.k), Query { k, ..query });
        let selection = selection.map(|selection| query.applicable_shapes(selection));
        match roles_by_shape(graph, query, selection.as_ref(), context)? {
            Some(roles) => parts.push(roles),
            None if method::has_orbits(query, context) => numbered.push(k),
            None => parts.push(roles_for(graph, query, selection.as_ref(), context)?),
        }
    }
    if let Some(&largest) = numbered.last() {
        let orbits = orbits(graph, largest, query.containing, context)?;
        let all = roles::from_orbits(graph, &orbits, [smallest.max(2), largest], context)?;
        parts.push(all.filter_shapes(|motif| {
            numbered.contains(&motif.shape.vertex_count()) && admits(selection, motif)
        }));
    }
    Ok(if parts.len() == 1 { parts.remove(0) } else { RoleTable::sum(parts)? })
}

/// The roles of one size with each shape taken as a pattern, if that is cheaper. It can be even for all shapes, since sums
/// and twins spare the visits to a hub's neighbours.
fn roles_by_shape(
    graph: &Graph,
    query: Query,
    selection: Option<&Selection>,
    context: RunContext,
) -> Result<Option<RoleTable>> {
    if selection.is_some_and(|selection| selection.shapes().is_empty()) {
        return Ok(Some(RoleTable::default()));
    }
    if selection.is_none() && (query.colored || method::has_orbits(query, context)) {
        return Ok(None);
    }
    let Some(budget) = budget(graph, query, true, context)? else { return Ok(None) };
    let Some(selection) = selection.cloned().or_else(|| all_shapes(query, budget / PLANNING_A_SHAPE)) else {
        return Ok(None);
    };
    if query.colored {
        let is_cheaper = can_inspect(graph, (query, &selection), true, budget, context)?;
        return Ok(is_cheaper
            .then(|| roles::by_inspection(graph, query, Some(&selection), context))
            .transpose()?);
    }
    let (roles, credits) = credits_of(selection.shapes());
    let wanted = MatchTarget::from_selection(graph, query, &selection);
    let counting = MatchCountPlan::new(graph, (&wanted, &credits), query.containing, budget, context)?;
    if counting.cost >= budget {
        return Ok(None);
    }
    let rows = counting.credit_counts(context)?.ok_or(RunError::Overflow)?;
    let cells = rows.into_iter().map(|([vertex, _], role, count)| (vertex, role, count)).collect();
    Ok(Some(RoleTable::sum(vec![RoleTable { roles, cells }])?))
}

/// All shapes of a `query`, unless they are more than about the `most`.
fn all_shapes(query: Query, most: f64) -> Option<Selection> {
    let mut shapes = vec![Shape::single_vertex(query.directed)];
    for k in 2..=query.k {
        if query.k > max_generated_vertices(query.directed) || (k * shapes.len()) as f64 > most {
            return None;
        }
        shapes = grow_shapes(&shapes, Growth::Vertex);
    }
    (shapes.len() as f64 <= most).then(|| shapes[..].into())
}

/// The roles in some `shapes`, and for each shape the credits that its vertices give to those.
fn credits_of(shapes: &[Shape]) -> (Vec<Role>, Vec<Vec<Credit>>) {
    let (mut classifier, mut roles, mut credits) =
        (Classifier::with_memory_limit(1 << 16), Vec::new(), Vec::new());
    for &shape in shapes {
        let (motif, mut columns) = (shape.into(), Vec::new());
        for (vertex, number) in classifier.roles(&motif).into_iter().take(shape.vertex_count()).enumerate() {
            columns.push(columns.get(usize::from(number)).copied().unwrap_or(roles.len() as u32));
            roles.extend((usize::from(number) == vertex).then_some(Role { colored_shape: motif, number }));
        }
        let credit = |(vertex, column)| Credit { endpoints: [vertex; 2], column, is_ordered: false };
        credits.push(columns.into_iter().enumerate().map(credit).collect());
    }
    (roles, credits)
}
