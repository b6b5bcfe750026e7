//! The planner: chooses a matching order for a query graph by estimating the cost of its search in this data graph.
//! Listings and counts call [`plan_search`].
//!
//! Planning runs in *rounds*. Each round is a beam search over matching orders, with costs estimated from samples of
//! partial matches. Every round has a wider beam or larger samples than the one before, and starts only if it is
//! expected to be cheap compared with the search itself. So an easy search is barely planned, and a hard one is planned
//! with care.
//!
//! All costs are modelled nanoseconds. Nothing is timed, so every machine chooses the same plan, which the shards of a
//! job (its separately run parts) rely on.
//!
//! | module | job |
//! | --- | --- |
//! | `beam_search` | one round: grows matching orders and keeps the cheapest complete plan |
//! | `constraints` | what a partial match requires of one further vertex |
//! | `sample` | estimates the number of partial matches at each level |
//! | `tail` | decides whether the unordered vertices can be counted by formula |
//! | `builder` | turns an order into candidate sets, and estimates their cost |
//! | `plan_set` | the planner's input and result types |

mod beam_search;
mod builder;
mod constraints;
mod plan_set;
mod sample;
mod tail;

use beam_search::{BeamSearch, PlanningRound, QUICK_ROUND};
pub use plan_set::{PlanSet, SearchPurpose};

use super::data_graph::DataGraph;
use super::query_graph::QueryGraph;
use crate::diagnostic::RunError;
use crate::run::RunContext;

/// The rounds, in the order in which they run.
const ROUNDS: [PlanningRound; 5] = [
    QUICK_ROUND,
    PlanningRound { beam_width: 1, sample_size: 32 },
    PlanningRound { beam_width: 2, sample_size: 96 },
    PlanningRound { beam_width: 5, sample_size: 192 },
    PlanningRound { beam_width: 12, sample_size: 512 },
];

/// `QUICK_ROUND` is skipped unless the data graph has at most this many adjacency entries (two for each edge). In so
/// small a graph, most searches take less time than the next round would.
const MAX_ENTRIES_FOR_QUICK_ROUND: usize = 256;

/// Plans the search for `query_graph`, which must be connected by its required edges. The result has no plans if there
/// is obviously no match.
///
/// `alternative_cost` is the cost of the caller's best other method, and limits the time spent on planning: with 0,
/// only one round runs. Planning may register further relations and domains (sets of edges and of vertices) in
/// `data_graph`.
pub fn plan_search(
    data_graph: &mut DataGraph,
    query_graph: &QueryGraph,
    purpose: SearchPurpose,
    alternative_cost: f64,
    context: RunContext,
) -> Result<PlanSet, RunError> {
    if query_graph.is_impossible() || query_graph.size() > data_graph.vertex_count() {
        return Ok(PlanSet::default());
    }
    let is_tiny = data_graph.edges().entry_count() <= MAX_ENTRIES_FOR_QUICK_ROUND;
    let rounds = if is_tiny { &ROUNDS[..] } else { &ROUNDS[1..] };
    let mut beam_search = BeamSearch::new(data_graph, query_graph, purpose, context);
    let mut best = beam_search.best_plan(rounds[0], None)?;
    for &round in &rounds[1..] {
        if !best.is_worth_refining(beam_search.data_graph, alternative_cost) {
            break;
        }
        // A later round's estimate is more reliable, so it replaces the earlier one even if it is higher.
        best = beam_search.best_plan(round, None)?;
        // *Hub-rooted* plans start each match at its vertex of highest degree. They are returned only if they cost no
        // more than `best`.
        if let Some(hub_rooted) = beam_search.hub_rooted_plans(round, best.cost)? {
            best = hub_rooted;
        }
        best.planning_cost = beam_search.planning_cost;
    }
    Ok(best)
}

/// Returns the results of several rounds, each with and without hub-rooted plans, whatever they cost. Tests use this to
/// run plans that [`plan_search`] would reject.
#[cfg(test)]
pub fn varied_plan_sets(
    data_graph: &mut DataGraph,
    query_graph: &QueryGraph,
    purpose: SearchPurpose,
) -> Vec<PlanSet> {
    let mut plan_sets = Vec::new();
    if query_graph.is_impossible() {
        return plan_sets;
    }
    let mut beam_search = BeamSearch::new(data_graph, query_graph, purpose, RunContext::SERIAL);
    for round in [
        PlanningRound { beam_width: 1, sample_size: 1 },
        QUICK_ROUND,
        PlanningRound { beam_width: 2, sample_size: 2 },
        ROUNDS[2],
    ] {
        plan_sets.push(beam_search.best_plan(round, None).unwrap());
        plan_sets.extend(beam_search.hub_rooted_plans(round, f64::INFINITY).unwrap());
    }
    plan_sets
}
