//! The cost model of a counting search: a price for its setup, and one for each node of its tree.
//!
//! Costs are modelled nanoseconds. `tree_sample.rs` estimates the sum over the nodes.

use super::candidates::Candidates;
use super::task::{Goal, Task};
use super::tree_sample::{Branching, Node, SearchTree};

/// The most that sampling a tree may cost. The second is for a task about single shapes or a pattern, for which a method
/// that is estimated later will usually be far cheaper.
const MAX_PROBING_NS: f64 = 1e6;
const MAX_NARROW_PROBING_NS: f64 = 5e4;

/// What the planner needs to know about a search in order to estimate its cost.
pub struct SearchModel<F> {
    /// The number of vertices that a leaf of the search has chosen. 0 is taken as 1.
    pub depth: usize,
    pub branching: Branching,
    /// What the search spends on each edge of the graph before it starts, as on renumbering the vertices by degree.
    pub setup_per_edge: f64,
    /// Returns the cost of one node.
    pub node_cost: F,
}

impl<F: Fn(&Node) -> f64> SearchModel<F> {
    /// Estimates the cost for `task`. If even the setup loses to one of the `candidates`, only that is returned.
    pub fn estimate(self, task: Task, candidates: &Candidates) -> f64 {
        let Task { graph, query, .. } = task;
        // A search from one vertex sets up only its surroundings, which it then goes through anyway.
        let setup =
            if query.containing.is_none() { self.setup_per_edge * graph.edge_count() as f64 } else { 0.0 };
        let cost_to_beat = candidates.cost_to_beat();
        if setup > cost_to_beat {
            return setup;
        }
        let is_narrow = task.selection().is_some() || matches!(task.goal, Goal::Matches(_));
        let max_probing_cost = if is_narrow { MAX_NARROW_PROBING_NS } else { MAX_PROBING_NS };
        let tree = SearchTree {
            graph,
            root: query.containing,
            depth: self.depth.max(1),
            branching: self.branching,
            max_probing_cost,
        };
        setup + tree.estimate(cost_to_beat, self.node_cost) + task.derivation_cost()
    }
}
