//! Answering a question about all shapes with the method that was chosen for it.

use std::ops::RangeInclusive;

use anyhow::{Result, ensure};

use super::census::{
    Census, by_classes, by_colored_spanning, by_inspection, by_spanning, by_stems, largest_census,
};
use super::count::{by_edge_sums, by_listing, by_vertex_sums};
use super::formulas::MAX_CORNERS;
use super::method::{self, Classifying, Counting, Crediting, Playing, Room};
use super::orbits::Orbits;
use super::roles::{self, Roles};
use super::{formulas, six, tiny, triples};
use crate::enumerate::{Kind, Query};
use crate::graph::{Graph, Ranked, Vertex};
use crate::run::exact::add;
use crate::run::{Halt, Runner};
use crate::shape::{MAX_SHAPE_VERTICES, Motif, Pattern, Selection, Shape};

/// The number of graphlets of `query` in the runner's shard.
pub fn count(graph: &Graph, query: Query, runner: Runner) -> Result<u128> {
    let count = match method::for_count(graph, query, runner) {
        Counting::Known(count) => count,
        Counting::Formulas => match runner.alone() {
            Some(runner) => {
                formulas::small_census(graph, query.k, runner)?.iter().map(|(_, count)| count).sum()
            }
            None => 0,
        },
        Counting::Census => census(graph, query, runner)?.total(),
        Counting::Listing => by_listing(graph, query, runner)?,
        Counting::VertexSums => by_vertex_sums(graph, query, runner)?,
        Counting::EdgeSums => by_edge_sums(graph, query, runner)?,
    };
    add(count, 0)
}

/// The cliques of each of the `sizes` that hold the vertex `containing` and fall to the runner's shard.
pub fn cliques(
    graph: &Graph,
    sizes: RangeInclusive<usize>,
    containing: Option<Vertex>,
    runner: Runner,
) -> Result<Vec<u128>> {
    let (smallest, largest) = sizes.into_inner();
    // A single vertex does not go by that name.
    let mut counts = vec![0; 2usize.saturating_sub(smallest)];
    for k in smallest.max(2)..=largest.min(2) {
        counts.push(count(graph, Query { containing, ..Query::all(Kind::Vertex, k) }, runner)?);
    }
    if largest > 2 && containing.is_none_or(|vertex| (vertex as usize) < graph.stored()) {
        runner.announce("pivots");
        let around = containing.map(|vertex| graph.induced(graph.neighbors(vertex), runner)).transpose()?;
        let (ranked, given) =
            (Ranked::whole(around.as_ref().unwrap_or(graph), runner)?, usize::from(around.is_some()));
        counts.extend(super::cliques::count(&ranked, smallest.max(3) - given..=largest - given, runner)?);
    }
    counts.resize((largest + 1).saturating_sub(smallest), 0);
    counts.into_iter().map(|count| add(count, 0)).collect()
}

/// Their census.
pub fn census(graph: &Graph, query: Query, runner: Runner) -> Result<Census> {
    census_for(graph, query, None, runner)
}

/// The same, from which the rows that a `selection` does not admit may be missing.
pub fn census_for(
    graph: &Graph,
    query: Query,
    selection: Option<&Selection>,
    runner: Runner,
) -> Result<Census> {
    let k = query.k;
    ensure!(
        k <= largest_census(query.kind),
        "a census tells apart shapes of up to {MAX_SHAPE_VERTICES} vertices, which k = {k} can exceed"
    );
    census_with(graph, (query, selection), runner, method::room(graph, query, runner)?)
}

fn census_with(
    graph: &Graph,
    (query, selection): (Query, Option<&Selection>),
    runner: Runner,
    room: Room,
) -> Result<Census> {
    let method = method::for_census(graph, query, runner, room)?;
    let runner = match method.is_divisible(runner) {
        true => runner,
        false if runner.shard.index == 0 => runner.undivided(),
        false => return Ok(Census::default()),
    };
    let hosts = |graph: &Graph, k, runner| census(graph, Query { kind: Kind::Vertex, k, ..query }, runner);
    let spanned = |k| hosts(graph, k, runner.part(0.0, 0.9).of_size(k, 1..=query.k + 1));
    Census::from_counts(match method {
        Classifying::Count => {
            let shape = if query.k == 1 {
                Shape::vertex(query.directed)
            } else {
                Shape::of(Pattern::empty(2).with_edge(0, 1))
            };
            vec![(shape, count(graph, query, runner)?)]
        }
        Classifying::Inspection => return by_inspection(graph, query, None, runner),
        Classifying::Triples => return Census::from_counts(triples::census(graph, query, runner)?),
        Classifying::Classes => return by_classes(graph, query, selection, runner),
        Classifying::Difference(hub) => {
            let whole = |part: &Graph, _: &[Vertex], runner| {
                census_for(part, Query { containing: None, ..query }, selection, runner)
            };
            let [with, without] = with_and_without(graph, (hub, query.k), runner, whole)?;
            let admitted = with.iter().filter(|(motif, _)| admits(selection, motif));
            return Census::from_counts(
                admitted.map(|(motif, count)| (motif, count - without.get(motif))).collect(),
            );
        }
        Classifying::Spanning if query.colored => {
            return by_colored_spanning(query, &spanned, runner.part(0.9, 1.0));
        }
        Classifying::Spanning => {
            by_spanning(query, &|k| Ok(spanned(k)?.into_shapes()), runner.part(0.9, 1.0))?
        }
        Classifying::Six | Classifying::FiveEdges => {
            let first_part = if matches!(method, Classifying::Six) { 0.1 } else { 0.95 };
            let (first, rest) = (runner.part(0.0, first_part).alone(), runner.part(first_part, 1.0));
            let orbits = match first.map(|runner| formulas::orbits(graph, 5, MAX_CORNERS, runner)) {
                None => None,
                Some(Ok(None) | Err(Halt::OutOfMemory { .. })) if runner.partial.is_none() => {
                    return census_with(graph, (query, selection), runner, Room::Lacking);
                }
                Some(outcome) => {
                    Some(outcome?.ok_or(Halt::Intractable("the triangles do not fit in memory"))?)
                }
            };
            if let (Classifying::FiveEdges, Some(orbits)) = (method, &orbits) {
                let smaller = |k| {
                    Ok(orbits.census().into_iter().filter(|(shape, _)| shape.vertex_count() == k).collect())
                };
                [six::trees(orbits, rest)?, by_spanning(query, &smaller, rest)?].concat()
            } else {
                let below_six = |core: &Graph| {
                    let of_size = |k| Ok(hosts(core, k, runner.aside().undivided())?.into_shapes());
                    Ok((2..6).map(of_size).collect::<Result<Vec<_>>>()?.concat())
                };
                six::census(graph, orbits.as_ref(), &below_six, rest)?
            }
        }
        Classifying::Formulas => formulas::small_census(graph, query.k, runner)?,
        Classifying::Copies => match formulas::census(graph, query.k, MAX_CORNERS, runner)? {
            Some(counts) => counts,
            None => return census_with(graph, (query, selection), runner, Room::Lacking),
        },
        Classifying::Stems => by_stems(graph, query, runner)?,
    })
}

/// The orbit counts from the graphlets with 2 to `k` vertices, `k` being at most 5, that hold the
/// vertex `containing` and fall to the runner's shard.
pub fn orbits(graph: &Graph, k: usize, containing: Option<Vertex>, runner: Runner) -> Result<Orbits> {
    orbits_with(graph, Query { containing, ..Query::all(Kind::Vertex, k) }, runner, Room::Untried)
}

fn orbits_with(graph: &Graph, query: Query, runner: Runner, room: Room) -> Result<Orbits> {
    let method = method::for_orbits(graph, query, runner, room)?;
    let Some(runner) = (if matches!(method, Crediting::Stems) { Some(runner) } else { runner.alone() })
    else {
        return Ok(Orbits::zeros(graph.stored(), &[], query.k)?);
    };
    match method {
        Crediting::Tiny => Ok(tiny::orbits(graph, query.k)),
        Crediting::Copies => match formulas::orbits(graph, query.k, MAX_CORNERS, runner)? {
            Some(orbits) => Ok(orbits),
            None => orbits_with(graph, query, runner, Room::Lacking),
        },
        Crediting::Difference(hub) => {
            let whole = |part: &Graph, members: &[Vertex], runner| {
                Ok(orbits(part, query.k, None, runner)?.within(graph.stored(), members))
            };
            let [mut with, without] = with_and_without(graph, (hub, query.k), runner, whole)?;
            for vertex in graph.ball(hub, query.radius(), runner)? {
                runner.check()?;
                with.subtract(vertex, &without.row(vertex));
            }
            Ok(with)
        }
        Crediting::Stems => by_roles(graph, query, runner),
    }
}

fn by_roles(graph: &Graph, query: Query, runner: Runner) -> Result<Orbits> {
    let vertices = match query.containing {
        Some(vertex) if vertex as usize >= graph.stored() => Vec::new(),
        Some(vertex) => graph.ball(vertex, query.radius(), runner)?,
        None => graph.vertices().collect(),
    };
    let mut orbits = Orbits::zeros(graph.stored(), &vertices, query.k)?;
    let largest = query.k;
    for query in (2..=largest).map(|k| Query { k, ..query }) {
        roles::into_orbits(
            &roles_for(graph, query, None, runner.of_size(query.k, 2..=largest))?,
            query.k,
            &mut orbits,
        );
    }
    Ok(orbits)
}

pub fn admits(selection: Option<&Selection>, motif: &Motif) -> bool {
    selection.is_none_or(|selection| selection.admits(motif))
}

/// The roles of one size that a `selection` admits, by a search for all shapes.
pub fn roles_for(
    graph: &Graph,
    query: Query,
    selection: Option<&Selection>,
    runner: Runner,
) -> Result<Roles> {
    Ok(match method::for_roles(graph, query, runner)? {
        Playing::Nothing => Roles::default(),
        Playing::Inspection => roles::by_inspection(graph, query, selection, runner)?,
        Playing::Triples => roles::by_triples(graph, query, runner)?.only(|motif| admits(selection, motif)),
        Playing::Credits => roles::by_credits(graph, query, selection, runner)?,
        Playing::Difference(hub) => {
            let Some(runner) = runner.alone() else { return Ok(Roles::default()) };
            let whole = |part: &Graph, members: &[Vertex], runner| {
                let mut roles = roles_for(part, Query { containing: None, ..query }, selection, runner)?;
                roles.cells.iter_mut().for_each(|(vertex, ..)| *vertex = members[*vertex as usize]);
                Ok(roles)
            };
            let [with, without] = with_and_without(graph, (hub, query.k), runner, whole)?;
            with.less(&without)
        }
    })
}

/// The `table` of all that a graphlet of `k` vertices can reach from a `hub`, and that of the same without the hub. Each is
/// told which vertices its graph has.
fn with_and_without<'a, T>(
    graph: &Graph,
    (hub, k): (Vertex, usize),
    runner: Runner<'a>,
    table: impl Fn(&Graph, &[Vertex], Runner<'a>) -> Result<T>,
) -> Result<[T; 2]> {
    let mut ball = graph.ball(hub, k - 1, runner)?;
    ball.sort_unstable();
    let with = table(&graph.induced(&ball, runner)?, &ball, runner.part(0.0, 0.5))?;
    ball.retain(|&vertex| vertex != hub);
    Ok([with, table(&graph.induced(&ball, runner)?, &ball, runner.part(0.5, 1.0))?])
}
