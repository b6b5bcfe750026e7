//! The method `triples`: a census or the roles of 4 to 7 vertices, with few directions and colours, by `engines/triples/`.
//!
//! The search visits every *stem*, a connected set of k - 3 vertices, and counts the last three by inclusion and exclusion.
//! That saves a factor of about a vertex's degree over `stems.rs`, but each stem costs more, and each kind of stem has a
//! table of sums that must be solved.

use anyhow::Result;

use super::stems;
use crate::count::engines::roles::by_triples;
use crate::count::engines::stems::Rooting;
use crate::count::engines::triples::{BYTES_PER_TRIANGLE, TripleLayout, bytes_per_vertex, census};
use crate::count::planner::candidates::{Candidates, Method};
use crate::count::planner::notes::announce_search;
use crate::count::planner::search_model::SearchModel;
use crate::count::planner::task::{Goal, Task};
use crate::count::planner::tree_sample::{Branching, Node};
use crate::count::planner::triangle_room::triangles_fit;
use crate::memory::available_memory;
use crate::run::RunContext;

const NAME: &str = "triples";

/// The number of vertices that a stem lacks.
const UNCHOSEN: usize = 3;

/// The setup includes listing the triangles.
const SETUP_NS_PER_EDGE: f64 = 190.0;

/// A stem goes through its *frontier* (the neighbours that may still be added), and through their adjacency entries and
/// triangles. For each entry, it adds a row with a counter for each *kind* of neighbour; see [`TripleLayout`].
const NS_PER_STEM: f64 = 300.0;
const NS_PER_FRONTIER_VERTEX: f64 = 20.0;
const NS_PER_ENTRY: f64 = 4.0;
const NS_PER_ENTRY_AND_KIND: f64 = 0.2;
const NS_PER_TRIANGLE: f64 = 0.5;

/// A sparse layout skips the zeros of a row, and then costs about as much as this many kinds.
const MAX_KINDS_ADDED: f64 = 80.0;

/// The search for the roles deletes no finished roots, so it meets this many times the entries and triangles.
const UNDELETED_FACTOR: f64 = 1.7;

/// A counter of the tables is solved once. For the roles, it is also scanned after each vertex.
const SOLVING_NS_PER_COUNTER: f64 = 100.0;
const SCANNING_NS_PER_COUNTER: f64 = 0.025;

/// Turning the counters that are not zero into the roles of one vertex.
const ROLES_NS_PER_VERTEX_AND_KIND: f64 = 100.0;

pub const METHOD: Method = Method { names: &[NAME], applies, propose };

fn applies(task: &Task, context: RunContext) -> bool {
    stems::applies(task, context) && (4..=7).contains(&task.query.k) && task.query.containing.is_none()
}

fn propose<'a>(task: Task<'a>, candidates: &mut Candidates<'a>, context: RunContext) -> Result<()> {
    let Task { graph, query, goal } = task;
    // With too many colours to encode, the method `stems` reports the error.
    let Ok(marks) = query.marks(graph) else { return Ok(()) };
    let layout = TripleLayout::new(&marks.encoding, query.k);
    if !layout.is_supported() {
        return Ok(());
    }
    if layout.is_sparse() && bytes_per_vertex(layout) * graph.stored_count() > available_memory() / 4 {
        return Ok(());
    }
    let stem_size = query.k - UNCHOSEN;
    // The roles come from a census around each vertex, whose sums are solved once for each.
    let rooting = if matches!(goal, Goal::Roles(_)) { Rooting::EveryVertex } else { Rooting::SmallestVertex };
    let is_for_roles = rooting == Rooting::EveryVertex;
    let vertices = graph.stored_count() as f64;
    let per_counter =
        SOLVING_NS_PER_COUNTER + if is_for_roles { SCANNING_NS_PER_COUNTER * vertices } else { 0.0 };
    let solving = stems::classifying_cost(task) + per_counter * counter_count(layout, stem_size);
    if solving > candidates.cost_to_beat() {
        candidates.add_rejected(NAME, solving);
        return Ok(());
    }
    let kinds = layout.kind_count as f64;
    let remaining = if is_for_roles { UNDELETED_FACTOR } else { 1.0 };
    let node_cost = |node: &Node| {
        let per_entry = NS_PER_ENTRY
            + NS_PER_ENTRY_AND_KIND * kinds.min(MAX_KINDS_ADDED)
            + NS_PER_TRIANGLE * node.triangles_per_edge;
        let visit = NS_PER_STEM
            + NS_PER_FRONTIER_VERTEX * node.frontier
            + remaining * per_entry * node.frontier_degrees;
        if node.is_leaf { visit } else { 0.0 }
    };
    let model = SearchModel {
        depth: stem_size,
        branching: Branching::Stems(rooting),
        setup_per_edge: SETUP_NS_PER_EDGE,
        node_cost,
    };
    let rows = if is_for_roles { ROLES_NS_PER_VERTEX_AND_KIND * vertices * kinds } else { 0.0 };
    let cost = solving + rows + model.estimate(task, candidates);
    // Only a candidate that may be chosen is worth counting the triangles for.
    if cost >= candidates.cost_to_beat() {
        candidates.add_rejected(NAME, cost);
    } else if triangles_fit(graph, BYTES_PER_TRIANGLE, context)? {
        candidates.add(NAME, cost, move |context| {
            announce_search(task, cost, context);
            match rooting {
                Rooting::EveryVertex => Ok(task.answer_from_roles(by_triples(graph, query, context)?)),
                Rooting::SmallestVertex => task.answer_from_rows(census(graph, query, context)?),
            }
        });
    }
    Ok(())
}

/// Returns the number of counters in the tables of all kinds of stem. Each vertex of a stem but the first has any colour,
/// and any edges to those before it, but at least one.
fn counter_count(layout: TripleLayout, stem_size: usize) -> f64 {
    let choices = |earlier: usize| layout.outside_classes * ((layout.link_count + 1).pow(earlier as u32) - 1);
    (1..stem_size).map(|earlier| choices(earlier) as f64).product::<f64>() * layout.counter_count() as f64
}
