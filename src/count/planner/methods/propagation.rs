//! The method `propagation`: counts the matches of a large pattern one by one, with the solver in `matching/propagation/`.
//!
//! The solver wins where the matches are few and the dead ends countless, and no sample can tell when that is so. So it has no
//! estimate. It simply runs for a small part of the best other method's cost, and becomes a candidate if it has finished.
//! That is tried twice: briefly before the matcher is planned, which for a large pattern takes long, and again after.

use anyhow::Result;

use crate::count::planner::candidates::{Candidates, Method};
use crate::count::planner::task::{Answer, Goal, Task};
use crate::matching::{MatchProblem, count_within};
use crate::run::RunContext;

const NAME: &str = "propagation";

/// For a smaller pattern, a search along a fixed order has too few levels to get lost in.
const MIN_SIZE: usize = 8;

/// A trial may cost this fraction of the best other method, and the second amount at most.
const TRIAL_FRACTION: f64 = 0.01;
const MAX_TRIAL_NS: f64 = 5e9;

/// The first trial costs at most this. The second must be allowed more, or is not worth making.
const FIRST_TRIAL_NS: f64 = 5e5;

/// Compiling the pattern against the graph costs about this for each edge.
const SETUP_NS_PER_EDGE: f64 = 50.0;

pub const BEFORE_PLANNING: Method = Method { names: &[NAME], applies, propose: propose_first };
pub const AFTER_PLANNING: Method = Method { names: &[NAME], applies, propose: propose_second };

fn applies(task: &Task, _: RunContext) -> bool {
    task.query.radius() + 1 >= MIN_SIZE && matches!(task.goal, Goal::Matches(_) | Goal::Total(Some(_)))
}

fn propose_first<'a>(task: Task<'a>, candidates: &mut Candidates<'a>, context: RunContext) -> Result<()> {
    try_within(task, FIRST_TRIAL_NS.min(TRIAL_FRACTION * candidates.cost_to_beat()), candidates, context)
}

fn propose_second<'a>(task: Task<'a>, candidates: &mut Candidates<'a>, context: RunContext) -> Result<()> {
    let cost_to_beat = candidates.cost_to_beat();
    // Without any other candidate, as when this method is forced, the solver runs to the end.
    let allowance =
        if cost_to_beat.is_finite() { MAX_TRIAL_NS.min(TRIAL_FRACTION * cost_to_beat) } else { cost_to_beat };
    if allowance > FIRST_TRIAL_NS { try_within(task, allowance, candidates, context) } else { Ok(()) }
}

/// Runs the solver for `allowance` modelled nanoseconds, and adds a candidate that costs nothing if it finishes.
fn try_within<'a>(
    task: Task<'a>,
    allowance: f64,
    candidates: &mut Candidates<'a>,
    context: RunContext,
) -> Result<()> {
    let Task { graph, query, .. } = task;
    if SETUP_NS_PER_EDGE * graph.edge_count() as f64 > allowance {
        return Ok(());
    }
    let Some(targets) = task.counted_targets() else { return Ok(()) };
    let problem = MatchProblem::new(graph, &targets, query.containing, context)?;
    if let Some(matches) = count_within(&problem, allowance, context)? {
        candidates.add_indivisible(NAME, 0.0, move |_| Ok(Answer::Total(matches.into())));
    }
    Ok(())
}
