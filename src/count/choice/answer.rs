//! Answering a question about all shapes with the method that was chosen for it.

use std::ops::RangeInclusive;

use anyhow::{Result, ensure};

use super::method::{self, Classifying, Counting, Crediting, Playing, Room};
use crate::count::engines::census::{
    census_by_inspection, census_by_spanning, census_by_stems, colored_census_by_spanning,
    colored_census_by_stems,
};
use crate::count::engines::formulas::MAX_CORNERS;
use crate::count::engines::roles::{self};
use crate::count::engines::totals::{count_by_edge_sums, count_by_listing, count_by_vertex_sums};
use crate::count::engines::triangle_budget::NO_ROOM_FOR_TRIANGLES;
use crate::count::engines::{formulas, six, tiny, triples};
use crate::count::tables::census::{CensusTable, max_census_k};
use crate::count::tables::orbits::OrbitTable;
use crate::count::tables::roles::RoleTable;
use crate::diagnostic::RunError;
use crate::enumerate::{Kind, Query};
use crate::graph::{DegreeOrderedGraph, Graph, Vertex};
use crate::numeric::exact::add_or_overflow;
use crate::run::RunContext;
use crate::shape::{ColoredShape, MAX_SHAPE_VERTICES, Selection, Shape, SmallGraph};

/// The number of graphlets of `query` in the runner's shard.
pub fn count(graph: &Graph, query: Query, context: RunContext) -> Result<u128> {
    let count = match method::for_count(graph, query, context) {
        Counting::Known(count) => count,
        Counting::Formulas => match context.first_shard_only() {
            Some(context) => {
                formulas::small_census(graph, query.k, context)?.iter().map(|(_, count)| count).sum()
            }
            None => 0,
        },
        Counting::Census => census(graph, query, context)?.total(),
        Counting::Listing => count_by_listing(graph, query, context)?,
        Counting::VertexSums => count_by_vertex_sums(graph, query, context)?,
        Counting::EdgeSums => count_by_edge_sums(graph, query, context)?,
    };
    add_or_overflow(count, 0)
}

/// The cliques of each of the `sizes` that hold the vertex `containing` and fall to the runner's shard.
pub fn cliques(
    graph: &Graph,
    sizes: RangeInclusive<usize>,
    containing: Option<Vertex>,
    context: RunContext,
) -> Result<Vec<u128>> {
    let (smallest, largest) = sizes.into_inner();
    // A single vertex does not go by that name.
    let mut counts = vec![0; 2usize.saturating_sub(smallest)];
    for k in smallest.max(2)..=largest.min(2) {
        counts.push(count(graph, Query { containing, ..Query::all(Kind::Vertex, k) }, context)?);
    }
    if largest > 2 && containing.is_none_or(|vertex| (vertex as usize) < graph.stored_count()) {
        context.record_method("pivots");
        let around = containing.map(|vertex| graph.induced(graph.neighbors(vertex), context)).transpose()?;
        let (ranked, given) = (
            DegreeOrderedGraph::whole(around.as_ref().unwrap_or(graph), context)?,
            usize::from(around.is_some()),
        );
        counts.extend(crate::count::engines::cliques::count(
            &ranked,
            smallest.max(3) - given..=largest - given,
            context,
        )?);
    }
    counts.resize((largest + 1).saturating_sub(smallest), 0);
    counts.into_iter().map(|count| add_or_overflow(count, 0)).collect()
}

/// The census of the graphlets of `query`.
pub fn census(graph: &Graph, query: Query, context: RunContext) -> Result<CensusTable> {
    census_for(graph, query, None, context)
}

/// The census of `query`, from which the rows that a `selection` does not admit may be missing.
pub fn census_for(
    graph: &Graph,
    query: Query,
    selection: Option<&Selection>,
    context: RunContext,
) -> Result<CensusTable> {
    let k = query.k;
    ensure!(
        k <= max_census_k(query.kind),
        "a census tells apart shapes of up to {MAX_SHAPE_VERTICES} vertices, which k = {k} can exceed"
    );
    census_with(graph, (query, selection), context, method::room(graph, query, context)?)
}

fn census_with(
    graph: &Graph,
    (query, selection): (Query, Option<&Selection>),
    context: RunContext,
    room: Room,
) -> Result<CensusTable> {
    let method = method::for_census(graph, query, context, room)?;
    let context = match method.is_divisible(context) {
        true => context,
        false if context.shard.index == 0 => context.unsharded(),
        false => return Ok(CensusTable::default()),
    };
    let hosts = |graph: &Graph, k, context| census(graph, Query { kind: Kind::Vertex, k, ..query }, context);
    let spanned = |k| hosts(graph, k, context.progress_slice(0.0, 0.9).for_size(k, 1..=query.k + 1));
    CensusTable::from_counts(match method {
        Classifying::Count => {
            let shape = if query.k == 1 {
                Shape::single_vertex(query.directed)
            } else {
                Shape::of(SmallGraph::empty(2).with_edge(0, 1))
            };
            vec![(shape, count(graph, query, context)?)]
        }
        Classifying::Inspection => return census_by_inspection(graph, query, None, context),
        Classifying::Triples => return CensusTable::from_counts(triples::census(graph, query, context)?),
        Classifying::Classes => return colored_census_by_stems(graph, query, selection, context),
        Classifying::Difference(hub) => {
            let whole = |part: &Graph, _: &[Vertex], context| {
                census_for(part, Query { containing: None, ..query }, selection, context)
            };
            let [with, without] = with_and_without(graph, (hub, query.k), context, whole)?;
            let admitted = with.iter().filter(|(motif, _)| admits(selection, motif));
            return CensusTable::from_counts(
                admitted.map(|(motif, count)| (motif, count - without.get(motif))).collect(),
            );
        }
        Classifying::Spanning if query.colored => {
            return colored_census_by_spanning(query, &spanned, context.progress_slice(0.9, 1.0));
        }
        Classifying::Spanning => census_by_spanning(
            query,
            &|k| Ok(spanned(k)?.into_uncolored_rows()),
            context.progress_slice(0.9, 1.0),
        )?,
        Classifying::Six | Classifying::FiveEdges => {
            let first_part = if matches!(method, Classifying::Six) { 0.1 } else { 0.95 };
            let (first, rest) = (
                context.progress_slice(0.0, first_part).first_shard_only(),
                context.progress_slice(first_part, 1.0),
            );
            let orbits = match first.map(|context| formulas::orbits(graph, 5, MAX_CORNERS, context)) {
                None => None,
                Some(Ok(None) | Err(RunError::OutOfMemory { .. }))
                    if context.partial_arithmetic.is_none() =>
                {
                    return census_with(graph, (query, selection), context, Room::Lacking);
                }
                Some(outcome) => Some(outcome?.ok_or(NO_ROOM_FOR_TRIANGLES)?),
            };
            if let (Classifying::FiveEdges, Some(orbits)) = (method, &orbits) {
                let smaller = |k| {
                    Ok(orbits.census().into_iter().filter(|(shape, _)| shape.vertex_count() == k).collect())
                };
                [six::tree_census(orbits, rest)?, census_by_spanning(query, &smaller, rest)?].concat()
            } else {
                let below_six = |core: &Graph| {
                    let of_size =
                        |k| Ok(hosts(core, k, context.as_subrun().unsharded())?.into_uncolored_rows());
                    Ok((2..6).map(of_size).collect::<Result<Vec<_>>>()?.concat())
                };
                six::census(graph, orbits.as_ref(), &below_six, rest)?
            }
        }
        Classifying::Formulas => formulas::small_census(graph, query.k, context)?,
        Classifying::Copies => match formulas::census(graph, query.k, MAX_CORNERS, context)? {
            Some(counts) => counts,
            None => return census_with(graph, (query, selection), context, Room::Lacking),
        },
        Classifying::Stems => census_by_stems(graph, query, context)?,
    })
}

/// The orbit counts from the graphlets with 2 to `k` vertices, `k` being at most 5, that hold the
/// vertex `containing` and fall to the runner's shard.
pub fn orbits(
    graph: &Graph,
    k: usize,
    containing: Option<Vertex>,
    context: RunContext,
) -> Result<OrbitTable> {
    orbits_with(graph, Query { containing, ..Query::all(Kind::Vertex, k) }, context, Room::Untried)
}

fn orbits_with(graph: &Graph, query: Query, context: RunContext, room: Room) -> Result<OrbitTable> {
    let method = method::for_orbits(graph, query, context, room)?;
    let Some(context) =
        (if matches!(method, Crediting::Stems) { Some(context) } else { context.first_shard_only() })
    else {
        return Ok(OrbitTable::zeros(graph.stored_count(), &[], query.k)?);
    };
    match method {
        Crediting::Tiny => Ok(tiny::orbits(graph, query.k)),
        Crediting::Copies => match formulas::orbits(graph, query.k, MAX_CORNERS, context)? {
            Some(orbits) => Ok(orbits),
            None => orbits_with(graph, query, context, Room::Lacking),
        },
        Crediting::Difference(hub) => {
            let whole = |part: &Graph, members: &[Vertex], context| {
                Ok(orbits(part, query.k, None, context)?.into_supergraph(graph.stored_count(), members))
            };
            let [mut with, without] = with_and_without(graph, (hub, query.k), context, whole)?;
            for vertex in graph.ball(hub, query.radius(), context)? {
                context.check_cancelled()?;
                with.subtract_from_row(vertex, &without.row(vertex));
            }
            Ok(with)
        }
        Crediting::Stems => by_roles(graph, query, context),
    }
}

fn by_roles(graph: &Graph, query: Query, context: RunContext) -> Result<OrbitTable> {
    let vertices = match query.containing {
        Some(vertex) if vertex as usize >= graph.stored_count() => Vec::new(),
        Some(vertex) => graph.ball(vertex, query.radius(), context)?,
        None => graph.vertices().collect(),
    };
    let mut orbits = OrbitTable::zeros(graph.stored_count(), &vertices, query.k)?;
    let largest = query.k;
    for query in (2..=largest).map(|k| Query { k, ..query }) {
        roles::add_to_orbits(
            &roles_for(graph, query, None, context.for_size(query.k, 2..=largest))?,
            query.k,
            &mut orbits,
        );
    }
    Ok(orbits)
}

pub fn admits(selection: Option<&Selection>, motif: &ColoredShape) -> bool {
    selection.is_none_or(|selection| selection.admits(motif))
}

/// The roles of one size that a `selection` admits, by a search for all shapes.
pub fn roles_for(
    graph: &Graph,
    query: Query,
    selection: Option<&Selection>,
    context: RunContext,
) -> Result<RoleTable> {
    Ok(match method::for_roles(graph, query, context)? {
        Playing::Nothing => RoleTable::default(),
        Playing::Inspection => roles::by_inspection(graph, query, selection, context)?,
        Playing::Triples => {
            roles::by_triples(graph, query, context)?.filter_shapes(|motif| admits(selection, motif))
        }
        Playing::Credits => roles::by_credits(graph, query, selection, context)?,
        Playing::Difference(hub) => {
            let Some(context) = context.first_shard_only() else { return Ok(RoleTable::default()) };
            let whole = |part: &Graph, members: &[Vertex], context| {
                let mut roles = roles_for(part, Query { containing: None, ..query }, selection, context)?;
                roles.cells.iter_mut().for_each(|(vertex, ..)| *vertex = members[*vertex as usize]);
                Ok(roles)
            };
            let [with, without] = with_and_without(graph, (hub, query.k), context, whole)?;
            with.subtract(&without)
        }
    })
}

/// The `table` of all that a graphlet of `k` vertices can reach from a `hub`, and that of the same without the hub. Each is
/// told which vertices its graph has.
fn with_and_without<'a, T>(
    graph: &Graph,
    (hub, k): (Vertex, usize),
    context: RunContext<'a>,
    table: impl Fn(&Graph, &[Vertex], RunContext<'a>) -> Result<T>,
) -> Result<[T; 2]> {
    let mut ball = graph.ball(hub, k - 1, context)?;
    ball.sort_unstable();
    let with = table(&graph.induced(&ball, context)?, &ball, context.progress_slice(0.0, 0.5))?;
    ball.retain(|&vertex| vertex != hub);
    Ok([with, table(&graph.induced(&ball, context)?, &ball, context.progress_slice(0.5, 1.0))?])
}
