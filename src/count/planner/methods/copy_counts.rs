//! The method `copy-counts`: the orbits up to five vertices, and the census of five, by `engines/formulas/`.
//!
//! The engine counts homomorphisms ("copies") of each shape around each vertex, and solves a triangular system. A *census*
//! is the number of graphlets of each shape, and *orbits* are those numbers for each vertex, by its position in the shape.

use anyhow::Result;

use crate::count::engines::formulas::{BYTES_PER_TRIANGLE, five_vertex_census, orbits};
use crate::count::planner::candidates::Runner;
use crate::count::planner::candidates::{Candidates, Method};
use crate::count::planner::edge_sample::EdgePrices;
use crate::count::planner::notes::announce_lack_of_room;
use crate::count::planner::task::Task;
use crate::count::planner::triangle_room::triangles_fit;
use crate::numeric::Arithmetic;
use crate::run::RunContext;

const NAME: &str = "copy-counts";

const CENSUS: EdgePrices = EdgePrices {
    fixed: 2e4,
    per_vertex: 200.0,
    per_edge: 350.0,
    per_low: 13.0,
    per_high: 3.0,
    per_corner: 50.0,
    ..EdgePrices::FREE
};
const ORBITS_UP_TO_THREE: EdgePrices =
    EdgePrices { fixed: 3e3, per_vertex: 180.0, per_edge: 50.0, per_corner: 8.0, ..EdgePrices::FREE };
const ORBITS_UP_TO_FOUR: EdgePrices = EdgePrices {
    fixed: 1e4,
    per_vertex: 350.0,
    per_edge: 100.0,
    per_high: 2.0,
    per_corner: 6.0,
    ..EdgePrices::FREE
};
pub const ORBITS_UP_TO_FIVE: EdgePrices = EdgePrices { per_vertex: 1200.0, per_low: 20.0, ..CENSUS };

pub const METHOD: Method = Method { names: &[NAME], applies, propose };

fn applies(task: &Task, context: RunContext) -> bool {
    let is_census = task.query.k == 5 && task.is_plain() && task.follows_from_census();
    (is_census || task.follows_from_orbits()) && task.covers_whole_graph(context)
}

fn propose<'a>(task: Task<'a>, candidates: &mut Candidates<'a>, context: RunContext) -> Result<()> {
    let Task { graph, query, .. } = task;
    if task.follows_from_orbits() {
        let prices = match query.k {
            ..=3 => ORBITS_UP_TO_THREE,
            4 => ORBITS_UP_TO_FOUR,
            _ => ORBITS_UP_TO_FIVE,
        };
        candidates.add_indivisible(NAME, prices.estimate(graph), move |context| {
            task.answer_from_orbits(orbits(graph, query.k, context)?, context)
        });
        return Ok(());
    }
    let cost = CENSUS.estimate(graph) + task.derivation_cost();
    let run = move |context: RunContext| task.answer_from_rows(five_vertex_census(graph, context)?);
    add_for_residues(task, candidates, (NAME, cost, Box::new(run)), context)
}

/// Adds a candidate, given as its name, cost and runner, that stores the triangles and solves equations.
///
/// Shards (separately run parts of a job) can share such work only if they count modulo a prime. They cannot then switch
/// to another method, so they first make sure that the triangles fit.
pub fn add_for_residues<'a>(
    task: Task,
    candidates: &mut Candidates<'a>,
    (name, cost, run): (&'static str, f64, Runner<'a>),
    context: RunContext,
) -> Result<()> {
    if context.partial_arithmetic != Some(Arithmetic::Residues) {
        candidates.add_indivisible(name, cost, run);
    } else if triangles_fit(task.graph, BYTES_PER_TRIANGLE, context)? {
        candidates.add(name, cost, run);
    } else {
        announce_lack_of_room(context);
    }
    Ok(())
}
