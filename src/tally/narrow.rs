//! Answering a question about some shapes: by a search or sums for those alone, or from the table of all, whichever is
//! estimated to cost less. The estimates depend on the graph and the question only, so all shards choose alike.

use anyhow::Result;

use super::answer::{admits, census_for, cliques, orbits, roles_for};
use super::census::{Census, by_inspection};
use super::roles::{self, Role, Roles};
use super::{method, prices};
use crate::enumerate::{Kind, Query};
use crate::graph::Graph;
use crate::motif::{Counting, Wanted, cost_of_listing};
use crate::run::exact::add;
use crate::run::{Halt, Runner};
use crate::shape::{Classifier, Credit, Growth, Selection, Shape, grown, largest_listed};

/// In nanoseconds: a table that is too quick to be worth any planning, and the planning for the roles of one shape.
const QUICK_TABLE: f64 = 3e5;
const PLANNING_A_SHAPE: f64 = 1e7;

/// The same for a look at one match, and for crediting its vertices too.
const INSPECTING: [f64; 2] = [15.0, 40.0];

/// A census is counted shape by shape only for this gain, which keeps the planning in vain to a few hundredths of its time.
const GAIN_BY_SHAPE: f64 = 10.0;

/// What a plan for some shapes may cost, if it is to beat the census or the `roles` of all.
pub fn budget(graph: &Graph, query: Query, roles: bool, runner: Runner) -> Result<Option<f64>, Halt> {
    let table = if query.radius() > 0 { prices::of_table(graph, query, roles, runner)? } else { 0.0 };
    Ok((table > QUICK_TABLE).then_some(table))
}

/// Whether a look at each match of a `selection` keeps within a `budget`. Only that tells the colours which it leaves open.
fn can_inspect(
    graph: &Graph,
    (query, selection): (Query, &Selection),
    roles: bool,
    budget: f64,
    runner: Runner,
) -> Result<bool, Halt> {
    let wanted = Wanted::of_selection(graph, query, selection);
    let [search, matches] = cost_of_listing(graph, &wanted, query.containing, budget, runner)?;
    Ok(search + INSPECTING[usize::from(roles)] * matches < budget)
}

/// The count of each of the `wanted` patterns, if it keeps within a `budget`.
fn counts_within(
    graph: &Graph,
    wanted: &[Wanted],
    query: Query,
    budget: f64,
    runner: Runner,
) -> Result<Option<Vec<u128>>, Halt> {
    let counting = Counting::new(graph, (wanted, &[]), query.containing, budget, runner)?;
    (counting.cost < budget).then(|| counting.counts(runner)).transpose()
}

/// The census of all shapes. Past the sizes that have formulas, a hub can make it far cheaper to count them one by one.
pub fn whole_census(graph: &Graph, query: Query, runner: Runner) -> Result<Census> {
    let has_formulas = query.k <= if query.directed { 4 } else { 6 };
    if query.kind == Kind::Vertex
        && !query.colored
        && !has_formulas
        && let Some(budget) = budget(graph, query, false, runner)?.map(|table| table / GAIN_BY_SHAPE)
        && let Some(all) = all_shapes(query, budget / PLANNING_A_SHAPE)
        && let Some(counts) =
            counts_within(graph, &Wanted::of_selection(graph, query, &all), query, budget, runner)?
    {
        return Census::from_counts(all.shapes().iter().copied().zip(counts).collect());
    }
    census_for(graph, query, None, runner)
}

/// The census of those graphlets that a `selection` admits, whose shapes fit the query.
pub fn selected(graph: &Graph, query: Query, selection: &Selection, runner: Runner) -> Result<Census> {
    let is_clique = |shape: Shape| shape.pattern().edge_count() == query.k * query.radius() / 2;
    match *selection.shapes() {
        [] => return Ok(Census::default()),
        // The pivots are what a plan for a clique comes to.
        [shape]
            if query.kind == Kind::Vertex
                && query.k > 1
                && !query.directed
                && !query.colored
                && is_clique(shape) =>
        {
            let count = cliques(graph, query.k..=query.k, query.containing, runner)?[0];
            return Census::from_counts(vec![(shape, count)]);
        }
        _ => {}
    }
    if let Some(budget) = budget(graph, query, false, runner)? {
        if !query.colored {
            let wanted = Wanted::of_selection(graph, query, selection);
            if let Some(counts) = counts_within(graph, &wanted, query, budget, runner)? {
                return Census::from_counts(selection.shapes().iter().copied().zip(counts).collect());
            }
        } else if can_inspect(graph, (query, selection), false, budget, runner)? {
            return by_inspection(graph, query, Some(selection), runner);
        }
    }
    let census = census_for(graph, query, Some(selection), runner)?;
    Census::from_counts(census.iter().filter(|(motif, _)| selection.admits(motif)).collect())
}

/// Their number, which needs no look at the colours that the `selection` leaves open.
pub fn selected_count(graph: &Graph, query: Query, selection: &Selection, runner: Runner) -> Result<u128> {
    if query.colored
        && let Some(budget) = budget(graph, query, false, runner)?
    {
        let wanted = Wanted::of_selection(graph, query, selection);
        if !wanted.iter().any(Wanted::has_rivals)
            && let Some(counts) = counts_within(graph, &wanted, query, budget, runner)?
        {
            return counts.into_iter().try_fold(0, add);
        }
    }
    Ok(selected(graph, query, selection, runner)?.total())
}

/// The roles in the graphlets with `smallest` to k vertices that a `selection` admits.
pub fn roles(
    graph: &Graph,
    query: Query,
    smallest: usize,
    selection: Option<&Selection>,
    runner: Runner,
) -> Result<Roles> {
    let (mut parts, mut numbered) = (Vec::new(), Vec::new());
    for k in smallest..=query.k {
        let (runner, query) = (runner.of_size(k, smallest..=query.k), Query { k, ..query });
        let selection = selection.map(|selection| query.among(selection));
        match roles_by_shape(graph, query, selection.as_ref(), runner)? {
            Some(roles) => parts.push(roles),
            None if method::has_orbits(query, runner) => numbered.push(k),
            None => parts.push(roles_for(graph, query, selection.as_ref(), runner)?),
        }
    }
    if let Some(&largest) = numbered.last() {
        let orbits = orbits(graph, largest, query.containing, runner)?;
        let all = roles::from_orbits(graph, &orbits, [smallest.max(2), largest], runner)?;
        parts.push(
            all.only(|motif| numbered.contains(&motif.shape.vertex_count()) && admits(selection, motif)),
        );
    }
    Ok(if parts.len() == 1 { parts.remove(0) } else { Roles::sum(parts)? })
}

/// The roles of one size with each shape taken as a pattern, if that is cheaper. It can be even for all shapes, since sums
/// and twins spare the visits to a hub's neighbours.
fn roles_by_shape(
    graph: &Graph,
    query: Query,
    selection: Option<&Selection>,
    runner: Runner,
) -> Result<Option<Roles>> {
    if selection.is_some_and(|selection| selection.shapes().is_empty()) {
        return Ok(Some(Roles::default()));
    }
    if selection.is_none() && (query.colored || method::has_orbits(query, runner)) {
        return Ok(None);
    }
    let Some(budget) = budget(graph, query, true, runner)? else { return Ok(None) };
    let Some(selection) = selection.cloned().or_else(|| all_shapes(query, budget / PLANNING_A_SHAPE)) else {
        return Ok(None);
    };
    if query.colored {
        let is_cheaper = can_inspect(graph, (query, &selection), true, budget, runner)?;
        return Ok(is_cheaper
            .then(|| roles::by_inspection(graph, query, Some(&selection), runner))
            .transpose()?);
    }
    let (roles, credits) = credits_of(selection.shapes());
    let wanted = Wanted::of_selection(graph, query, &selection);
    let counting = Counting::new(graph, (&wanted, &credits), query.containing, budget, runner)?;
    if counting.cost >= budget {
        return Ok(None);
    }
    let rows = counting.rows(runner)?.ok_or(Halt::Overflow)?;
    let cells = rows.into_iter().map(|([vertex, _], role, count)| (vertex, role, count)).collect();
    Ok(Some(Roles::sum(vec![Roles { roles, cells }])?))
}

/// All shapes of a `query`, unless they are more than about the `most`.
fn all_shapes(query: Query, most: f64) -> Option<Selection> {
    let mut shapes = vec![Shape::vertex(query.directed)];
    for k in 2..=query.k {
        if query.k > largest_listed(query.directed) || (k * shapes.len()) as f64 > most {
            return None;
        }
        shapes = grown(&shapes, Growth::Vertex);
    }
    (shapes.len() as f64 <= most).then(|| shapes[..].into())
}

/// The roles in some `shapes`, and for each shape the credits that its vertices give to those.
fn credits_of(shapes: &[Shape]) -> (Vec<Role>, Vec<Vec<Credit>>) {
    let (mut classifier, mut roles, mut credits) = (Classifier::within(1 << 16), Vec::new(), Vec::new());
    for &shape in shapes {
        let (motif, mut columns) = (shape.into(), Vec::new());
        for (vertex, number) in classifier.roles(&motif).into_iter().take(shape.vertex_count()).enumerate() {
            columns.push(columns.get(usize::from(number)).copied().unwrap_or(roles.len() as u32));
            roles.extend((usize::from(number) == vertex).then_some(Role { motif, number }));
        }
        let credit = |(vertex, column)| Credit { ends: [vertex; 2], column, is_ordered: false };
        credits.push(columns.into_iter().enumerate().map(credit).collect());
    }
    (roles, credits)
}
