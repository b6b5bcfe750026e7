//! Whole-graph orbit counts and censuses for k = 4 and 5 without a search.
//!
//! For each orbit there is a *copy count* per vertex: the ways to map the orbit's shape into the
//! graph, edges onto edges, with that vertex in that orbit. Such maps need not be induced, and for
//! most orbits not even one-to-one, which makes them cheap to count:
//!
//! - a shape with a cut vertex is put together from smaller ones (`compose`);
//! - the others come from the wedges, triangles and cliques around each vertex (`blocks`).
//!
//! Every map lands on one graphlet, which is the shape itself, or has more edges, or has fewer
//! vertices. So the copy counts are a triangular linear function of the orbit counts, and `solve`
//! inverts it. The totals for k = 4 need much less than that (`four`).
//!
//! The formulas cannot be told to leave some graphlets out, so shards and most uses of `--containing`
//! take the stem search. So does a graph whose tables would not fit.

mod blocks;
mod cliques;
mod compose;
mod four;
mod links;
mod solve;

use std::sync::{Mutex, PoisonError};

use super::shape::{ATLAS, LARGEST_IN_ATLAS, Shape, orbit_count};
use crate::enumerate::{Driver, EachRoot, Kind, Plan, Query, Root, Shard};
use crate::graph::{Graph, Ranked};
use crate::meter::Gauge;
use blocks::Blocks;
use links::Links;
use solve::Equations;

/// A census needs no table of its own. It leaves the formulas alone if theirs is longer than this
/// (1 GiB), unless a hub this large makes the search hopeless.
const MAX_CENSUS_TABLE: usize = 1 << 26;
const HOPELESS_DEGREE: usize = 2000;

/// The orbit counts of the vertices of a ranked graph, row after row, if the formulas apply.
pub fn orbits(
    graph: &Graph,
    query: Query,
    plan: Plan,
    meter: &mut impl Gauge,
) -> Option<(Ranked, Vec<u128>)> {
    let (ranked, mut table) = whole_copy_counts(graph, query, plan, meter)?;
    let equations = Equations::new(query.k);
    table.chunks_mut(orbit_count(query.k)).for_each(|row| equations.solve(row));
    Some((ranked, table))
}

/// The number of graphlets of each shape with k vertices, if the formulas apply.
pub fn census(graph: &Graph, query: Query, plan: Plan, meter: &mut impl Gauge) -> Option<Vec<(Shape, u128)>> {
    let entries = ATLAS.iter().filter(|entry| entry.orbits.len() == query.k);
    let shapes = entries.clone().map(|entry| Shape::of(entry.pattern()));
    if let Some(counts) = of_four(graph, query, plan, meter) {
        return Some(shapes.zip(counts).collect());
    }
    let width = orbit_count(query.k);
    if graph.stored() * width > MAX_CENSUS_TABLE && graph.max_degree() < HOPELESS_DEGREE {
        return None;
    }
    let (_, table) = whole_copy_counts(graph, query, plan, meter)?;
    // The equations are linear, so they hold for the sums too. The sums fit: with so few vertices,
    // there are fewer than 2^111 maps of any shape.
    let mut sums = column_sums(&table, width);
    Equations::new(query.k).solve(&mut sums);
    shapes.zip(entries).map(|(shape, entry)| Some((shape, entry.occurrences(&sums)?))).collect()
}

/// The number of graphlets of each shape with four vertices, if those are what the query wants.
pub fn of_four(graph: &Graph, query: Query, plan: Plan, meter: &mut impl Gauge) -> Option<[u128; 6]> {
    (query.k == 4 && wants_everything(query, plan)).then(|| four::census(graph, plan, meter))
}

/// The sum of each column of a table with rows of `width`.
pub fn column_sums(table: &[u128], width: usize) -> Vec<u128> {
    let mut sums = vec![0; width];
    for row in table.chunks(width) {
        sums.iter_mut().zip(row).for_each(|(sum, count)| *sum += count);
    }
    sums
}

fn wants_everything(query: Query, plan: Plan) -> bool {
    query.kind == Kind::Vertex && query.containing.is_none() && plan.shard == Shard::WHOLE
}

fn whole_copy_counts(
    graph: &Graph,
    query: Query,
    plan: Plan,
    meter: &mut impl Gauge,
) -> Option<(Ranked, Vec<u128>)> {
    if !(4..=LARGEST_IN_ATLAS).contains(&query.k) || !wants_everything(query, plan) {
        return None;
    }
    let ranked = Ranked::whole(graph, 2);
    let table = copy_counts(&ranked, query.k, plan, meter)?;
    Some((ranked, table))
}

/// The copy counts of each vertex, row after row, unless they or the triangles do not fit.
fn copy_counts(graph: &Ranked, k: usize, plan: Plan, meter: &mut impl Gauge) -> Option<Vec<u128>> {
    let links = Links::new(graph, meter)?;
    let width = orbit_count(k);
    let mut table = Vec::new();
    table.try_reserve_exact(graph.vertex_count() * width).ok()?;
    table.resize(graph.vertex_count() * width, 0);
    let rows: Vec<_> = table.chunks_mut(width).map(Mutex::new).collect();
    let credit = |vertex: u32, counts: &[(usize, u128)]| {
        let mut row = rows[vertex as usize].lock().unwrap_or_else(PoisonError::into_inner);
        counts.iter().for_each(|&(orbit, count)| row[orbit] += count);
    };
    let root = |item| Root { item, breadth: links.arcs(item).len() as u32 };
    let driver = Driver::new(graph.vertices().map(root).collect(), 0, plan);
    driver.on_each_thread(meter, |meter| {
        let mut blocks = Blocks::new(&links, k);
        let _ = driver.walk(&mut EachRoot(|vertex| blocks.count_around(vertex, &credit, meter)));
    });
    drop(rows);
    compose::fill(&links, k, &mut table, meter);
    Some(table)
}
