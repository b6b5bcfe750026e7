//! The method `stems`: a census or the roles of any size, with any directions and colours, by the search in
//! `engines/stems/`.
//!
//! The search visits every *stem*, a connected set of k - 2 vertices, and counts the last two vertices in groups. A
//! *census* is the number of graphlets of each shape, and *roles* are those numbers for each vertex, by its position.

use anyhow::Result;

use crate::count::engines::census::{census_by_stems, colored_census_by_stems};
use crate::count::engines::roles::by_credits;
use crate::count::engines::stems::Rooting;
use crate::count::planner::candidates::{Candidates, Method};
use crate::count::planner::notes::announce_search;
use crate::count::planner::search_model::SearchModel;
use crate::count::planner::task::{Answer, Goal, Task};
use crate::count::planner::tree_sample::{Branching, Node};
use crate::enumerate::Kind;
use crate::run::RunContext;

const NAME: &str = "stems";

/// The number of vertices that a stem lacks.
const UNCHOSEN: usize = 2;

const SETUP_NS_PER_EDGE: f64 = 35.0;

/// The prices of one engine. At a stem, it goes through the *frontier* (the neighbours that may still be added), through
/// their adjacency entries, and through the pairs of *classes* of frontier vertices; see [`max_frontier_classes`].
struct StemPrices {
    per_node: f64,
    per_frontier_vertex: f64,
    per_entry: f64,
    per_class_pair: f64,
}

const CENSUS: StemPrices =
    StemPrices { per_node: 45.0, per_frontier_vertex: 6.0, per_entry: 1.2, per_class_pair: 0.5 };
const COLORED_CENSUS: StemPrices =
    StemPrices { per_node: 200.0, per_frontier_vertex: 20.0, per_entry: 2.0, per_class_pair: 15.0 };
const ROLES: StemPrices =
    StemPrices { per_node: 350.0, per_frontier_vertex: 30.0, per_entry: 4.0, per_class_pair: 20.0 };

pub const METHOD: Method = Method { names: &[NAME], applies, propose };

/// Whether `task` is one for a search that tells all shapes of induced subgraphs apart. A total of all shapes is not: it
/// has a faster search of its own.
pub fn applies(task: &Task, _: RunContext) -> bool {
    let wants_shapes = match task.goal {
        Goal::Total(None) => false,
        Goal::Roles(_) => true,
        _ => task.follows_from_census(),
    };
    wants_shapes && task.query.kind == Kind::Vertex && task.is_nontrivial()
}

fn propose<'a>(task: Task<'a>, candidates: &mut Candidates<'a>, _: RunContext) -> Result<()> {
    let stem_size = task.query.k - UNCHOSEN;
    let max_classes = max_frontier_classes(task, stem_size);
    let prices = match task.goal {
        Goal::Roles(_) => ROLES,
        _ if task.query.colored => COLORED_CENSUS,
        _ => CENSUS,
    };
    let node_cost = |&Node { is_leaf, frontier, frontier_degrees, .. }: &Node| {
        let classes = frontier.min(max_classes);
        let visit = prices.per_frontier_vertex * frontier
            + prices.per_entry * frontier_degrees
            + prices.per_class_pair * classes * classes;
        prices.per_node + if is_leaf { visit } else { 0.0 }
    };
    let branching = Branching::Stems(Rooting::SmallestVertex);
    let model = SearchModel { depth: stem_size, branching, setup_per_edge: SETUP_NS_PER_EDGE, node_cost };
    let cost = classifying_cost(task) + model.estimate(task, candidates);
    candidates.add(NAME, cost, move |context| {
        announce_search(task, cost, context);
        run(task, context)
    });
    Ok(())
}

/// Returns the cost of finding the shapes of all groups of graphlets, which matters only in a small graph.
pub fn classifying_cost(task: Task) -> f64 {
    const NS_FROM_FIVE_VERTICES: f64 = 2e5;
    if task.query.k >= 5 { NS_FROM_FIVE_VERTICES } else { 0.0 }
}

fn run(task: Task, context: RunContext) -> Result<Answer> {
    let Task { graph, query, goal } = task;
    match goal {
        Goal::Roles(selection) => Ok(Answer::Roles(by_credits(graph, query, selection, context)?)),
        _ if query.colored => {
            task.answer_from_selected(colored_census_by_stems(graph, query, task.selection(), context)?)
        }
        _ => task.answer_from_rows(census_by_stems(graph, query, context)?),
    }
}

/// Returns about how many *classes* a stem's neighbours can fall into: by their colour, and by the directions and colours
/// of their edges to the stem. Few are adjacent to more than two of its vertices.
fn max_frontier_classes(Task { graph, query, .. }: Task, stem_size: usize) -> f64 {
    let palette = &graph.colors().palette;
    let [vertex_colors, edge_colors] = [&palette.vertices, &palette.edges]
        .map(|names| names.as_ref().filter(|_| query.colored).map_or(1, Vec::len) as f64);
    let links = if query.directed { 3.0 * edge_colors } else { edge_colors };
    vertex_colors * links * (stem_size * (stem_size + 1) / 2) as f64
}
