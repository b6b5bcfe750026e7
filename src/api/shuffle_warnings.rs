//! Detects graphs for which *shuffles* (random graphs of a null model) are a misleading baseline.
//!
//! There are four cases:
//!
//! - The graph is bipartite, but its two *sides* were not declared, so the shuffles put edges within a side.
//! - The Markov chain that swaps edges cannot move, or mixes slowly, as measured by a short *pilot* run when the null
//!   model is set up.
//! - The two Markov chains that keep the *triads* (connected subgraphs of three vertices) do not converge in their pilot
//!   run.
//! - The null model permutes colours, but no permutation changes anything.
//!
//! A remark with `Severity::Warning` is an error under `--strict`; one with `Severity::Caution` is only printed.

use super::graph::Graph;
use crate::diagnostic::{Message, RunError, message};
use crate::graph;
use crate::input::{Format, Remark, Severity, Topic};
use crate::random::{Convergence, Mixing, Null, NullModel, PilotCache};
use crate::run::RunContext;

const SIDES_ARE_MIXED: Message = message!(
    "the graph has cycles but no odd one, as a network with two sides has, and the shuffles mix those; if it \
     is one, pass {--sides auto}, or {--bipartite} if the first ends are one side"
);
const CHAIN_IS_FROZEN: Message = message!(
    "the shuffles cannot move: the degrees, directions, colours and groups seem to leave no other graph, so chance \
     will look like the graph itself; take fewer colours or groups, or {--null colors}"
);
const CHAIN_MIXES_SLOWLY: Message = message!(
    "the shuffles move so slowly that a long trial did not forget the graph, so chance may look too much \
     like it; take fewer colours or groups, or {--null colors}"
);
const TRIAD_CHAINS_ARE_SLOW: Message = message!(
    "{--null triads} mixes so slowly on this graph that its shuffles are not independent, so z and p are \
     unreliable; take {--null edges}"
);
const TRIAD_CHAINS_DISAGREE: Message = message!(
    "{--null triads} has not mixed: a chain from this graph and a chain from a random one do not agree, so \
     the shuffles are not uniform, and z and p are unreliable; take {--null edges}"
);
const SECOND_TRIAD_CHAIN_FAILED: Message = message!(
    "{--null triads} cannot be checked: no chain from a random graph reached this graph's counts of three \
     vertices, so the shuffles may be too much like the graph itself; take {--null edges}"
);
const COLORS_ARE_UNIFORM: Message =
    message!("the shuffles cannot move: dealing out these colours anew changes nothing; take {--null edges}");

/// The largest number of trial shuffles that are tested for being bipartite.
const MAX_TRIALS: usize = 40;
/// The number of edges in all trial shuffles together. A graph with more edges than this still gets one trial.
const TRIAL_EDGE_BUDGET: usize = 20_000;
/// A graph is not bipartite by accident if at most one in this many trial shuffles is bipartite.
const TRIALS_PER_ACCIDENT: usize = 20;

impl Graph {
    /// Returns the reasons why [shuffles](Graph::shuffled_by) of this graph under the null model `null` could mislead,
    /// for example because the graph looks bipartite but has no declared sides.
    ///
    /// This runs some trial shuffles. Directions are taken into account if the graph has them.
    pub fn shuffle_warnings(&self, null: Null) -> Vec<String> {
        self.shuffle_remarks(null).iter().map(|remark| remark.text().into()).collect()
    }

    /// Returns the [shuffle warnings](Graph::shuffle_warnings) as structured values, each with its severity and topic.
    pub fn shuffle_remarks(&self, null: Null) -> Vec<Remark> {
        let directed = self.arc_count().is_some();
        self.null_model_remarks(directed, null, RunContext::SERIAL)
    }

    /// Returns the warnings about shuffles under `null`, which preserve directions only if `directed` is set. Returns
    /// none if the model cannot be set up, since shuffling will report that error.
    pub(super) fn null_model_remarks(&self, directed: bool, null: Null, context: RunContext) -> Vec<Remark> {
        let Ok(model) = self.null_model(directed, null, context) else { return Vec::new() };
        let graph = model.graph;
        let mut remarks = Vec::new();

        // Permuting only edge colours moves nothing from one side to the other.
        let can_mix_sides = null != Null::Colors || graph.colors().palette.vertices.is_some();
        let pilots = &self.pilots[usize::from(directed)];
        if can_mix_sides && has_undeclared_sides(graph, (directed, null), pilots) == Ok(true) {
            // Disjoint columns are strong evidence of two sides, unless they are just the tails and heads of arcs.
            let is_likely = self.has_disjoint_endpoint_columns() && !directed;
            let severity = if is_likely { Severity::Warning } else { Severity::Caution };
            remarks.push(Remark::new(severity, Topic::Sides, SIDES_ARE_MIXED));
        }
        match model.chain_length.mixing {
            Mixing::Frozen if graph.has_colors() || graph.groups().is_some() => {
                remarks.push(Remark::new(Severity::Warning, Topic::Other, CHAIN_IS_FROZEN));
            }
            Mixing::Slow => remarks.push(Remark::new(Severity::Caution, Topic::Other, CHAIN_MIXES_SLOWLY)),
            _ => {}
        }
        let triad_problem = match model.triad_convergence() {
            Some(Convergence::Slow) => Some(TRIAD_CHAINS_ARE_SLOW),
            Some(Convergence::ChainsDisagree) => Some(TRIAD_CHAINS_DISAGREE),
            Some(Convergence::SecondChainFailed) => Some(SECOND_TRIAD_CHAIN_FAILED),
            Some(Convergence::Reached) | None => None,
        };
        remarks.extend(triad_problem.map(|message| Remark::new(Severity::Caution, Topic::Other, message)));
        if null == Null::Colors && graph.has_colors() && has_uniform_colors(graph) {
            remarks.push(Remark::new(Severity::Warning, Topic::Other, COLORS_ARE_UNIFORM));
        }
        remarks
    }

    /// Returns whether the graph was read from a list in which no label is both a first and a second endpoint.
    fn has_disjoint_endpoint_columns(&self) -> bool {
        self.provenance.as_ref().is_some_and(|provenance| {
            provenance.merged.are_endpoints_disjoint
                && matches!(provenance.format, Format::EdgeList | Format::Sif | Format::AdjacencyLists)
        })
    }
}

/// Returns whether permuting the colours changes nothing: all edges have one colour, and so have the vertices of each
/// side. A graph without declared sides has all its vertices on the first.
fn has_uniform_colors(graph: &graph::Graph) -> bool {
    let all_equal = |colors: Vec<graph::Color>| colors.windows(2).all(|pair| pair[0] == pair[1]);
    let side_colors = |is_second: bool| {
        let side = graph.vertices().filter(|&vertex| graph.is_on_second_side(vertex) == is_second);
        side.map(|vertex| graph.vertex_color(vertex)).collect()
    };
    all_equal(side_colors(false))
        && all_equal(side_colors(true))
        && all_equal(graph.pairs().map(|[u, v]| graph.edge_color(u, v)).collect())
}

/// Returns whether `graph` is bipartite without declared sides, while hardly any of its edge shuffles is. Forests do not
/// count, since every forest is bipartite. `pilots` must belong to `graph` and `directed`.
fn has_undeclared_sides(
    graph: &graph::Graph,
    (directed, null): (bool, Null),
    pilots: &PilotCache,
) -> Result<bool, RunError> {
    let context = RunContext::SERIAL;
    // `two_coloring` fails exactly if the graph has an odd cycle.
    if graph.has_sides() || !graph.two_coloring().is_ok_and(|coloring| coloring.has_cycles) {
        return Ok(false);
    }
    // An edge shuffle preserves the colours at both ends of each edge, so vertex colours that coincide with the sides
    // would keep every trial bipartite. But `Null::Colors` moves those very colours, so its trials go without them.
    let uncolored;
    let uncolored_pilots = PilotCache::default();
    let trial_model = if null == Null::Colors {
        // `rewired` drops the colours, and here keeps the edges.
        uncolored = graph.rewired(graph.pairs().collect(), false, context)?;
        NullModel::new(&uncolored, (false, Null::Edges), &uncolored_pilots, context)?
    } else {
        NullModel::new(graph, (directed, Null::Edges), pilots, context)?
    };

    let mut shuffler = trial_model.shuffler();
    let seed = 0;
    // The graph has a cycle, so it has edges.
    let trials = (TRIAL_EDGE_BUDGET / graph.edge_count()).clamp(1, MAX_TRIALS);
    let mut bipartite_trials = 0;
    for trial in 0..trials {
        if shuffler.shuffle(seed, trial as u64, context)?.two_coloring().is_ok() {
            bipartite_trials += 1;
        }
    }
    Ok(TRIALS_PER_ACCIDENT * bipartite_trials <= trials)
}
