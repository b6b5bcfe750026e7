//! What the planner is asked for, what it returns, and the rule for when to stop planning.
//!
//! A search plan enumerates a prefix of its matching order, and counts the remaining vertices, its *tail*, by formula.
//! The planner works in rounds of growing effort. All costs are modelled nanoseconds, not measured ones.

use crate::matching::data_graph::DataGraph;
use crate::matching::search_plan::SearchPlan;
use crate::pattern::Credit;

/// The next round of planning is expected to cost this many times the planning so far.
const ROUND_COST_GROWTH: f64 = 8.0;

/// The next round may cost this fraction of the cheapest known method.
const PLANNING_FRACTION: f64 = 0.1;

/// Further rounds seldom make a search this many times cheaper.
const UNLIKELY_SPEEDUP: f64 = 16.0;

/// Replaces `PLANNING_FRACTION` if the search would need an `UNLIKELY_SPEEDUP` to beat the alternative method.
const UNLIKELY_PLANNING_FRACTION: f64 = 0.01;

/// Replaces both fractions if the data graph has a dominant hub. Plans then differ by a power of its degree, so a further
/// round often finds one that is a thousand times cheaper.
const HUB_PLANNING_FRACTION: f64 = 0.5;

/// Beyond this cost of a round, a dominant hub makes no difference.
const MAX_HUB_PLANNING_NS: f64 = 2e7;

/// What a search must produce. This limits which query vertices may be in the tail.
#[derive(Clone, Copy)]
pub enum SearchPurpose<'a> {
    /// List the matches. The tail is exactly one vertex, whose candidates are reported together.
    List,
    /// Count the matches. Each credit names a query vertex or pair whose images get counts of their own, so its
    /// endpoints cannot be in the tail.
    Count(&'a [Credit]),
}

/// Search plans for one query graph, with their estimated cost. Each match is found by exactly one of the plans.
#[derive(Clone, Default)]
pub struct PlanSet {
    pub plans: Vec<SearchPlan>,
    /// The estimated cost of running all the plans.
    pub cost: f64,
    /// The estimated number of matches if the purpose is to list them, and otherwise 0.
    pub estimated_matches: f64,
    /// The estimated cost of the planning itself.
    pub planning_cost: f64,
}

impl PlanSet {
    /// Whether another round of planning is likely to pay off, given the cost of the best method other than a search.
    pub fn is_worth_refining(&self, data_graph: &DataGraph, alternative_cost: f64) -> bool {
        let could_win = self.cost < UNLIKELY_SPEEDUP * alternative_cost;
        let fraction = if could_win { PLANNING_FRACTION } else { UNLIKELY_PLANNING_FRACTION };
        let best_cost = self.cost.min(alternative_cost);
        let hub_allowance = if data_graph.has_dominant_hub {
            MAX_HUB_PLANNING_NS.min(HUB_PLANNING_FRACTION * best_cost)
        } else {
            0.0
        };
        ROUND_COST_GROWTH * self.planning_cost < hub_allowance.max(fraction * best_cost)
    }
}
