//! The planner: picks the method that answers a [`Task`], and checks its estimate against the work that it does.
//!
//! 1. Each method in `methods/` that applies proposes candidates, with estimated costs in *modelled nanoseconds*.
//! 2. The cheapest candidate runs, and reports its work to a [`Budget`] in the same unit.
//! 3. If the work goes well past the estimate, the other methods are planned again, with as much effort as that work
//!    pays for. The running method goes on until it has cost what the best of them is estimated to cost, and is then
//!    stopped. So if that second estimate is right, the whole takes two to three times the second method's time.
//! 4. The stopped method gets a *floor*, a lower bound on its later estimates, of several times what it has spent, and the
//!    planner starts again. It can be chosen again, but its floor grows geometrically, so the loop ends.
//!
//! All methods give the same answer, and no clock is read, so the choice is reproducible.
//!
//! *Shards*, the separately run parts of one job, add up only if they all use the same method. They get the same
//! estimates, since those depend only on the graph and the question, but they do different work. So a shard keeps its
//! first choice, and is never switched.

mod candidates;
mod methods;
mod task;

use anyhow::{Result, bail};

use crate::diagnostic::RunError;
use crate::run::{Budget, PlanEvent, RunContext, Shard};
use candidates::{Candidates, CostFloors};
use methods::METHODS;
#[cfg(test)]
pub use methods::method_names;
pub use task::{Answer, Goal, Task};

/// A method is first reviewed when its work exceeds its estimate by this factor. Smaller errors are usual.
const OVERRUN_FACTOR: f64 = 2.0;

/// No review comes before this much work, plus the second amount for each edge of the graph, since the review's planning
/// reads the whole graph.
const MIN_REVIEW_NS: f64 = 4e6;
const MIN_REVIEW_NS_PER_EDGE: f64 = 200.0;

/// A method that has overrun is assumed to need this multiple of its work so far. The next review comes no later.
const REVISION_FACTOR: f64 = 4.0;

/// When a method runs out of memory, another is tried only if it costs at most this multiple of the first, plus the second
/// amount. Beyond that, the error is more useful than a run without a foreseeable end.
const MAX_FALLBACK_FACTOR: f64 = 100.0;
const MAX_FALLBACK_EXTRA_NS: f64 = 1e10;

/// Answers `task`, or the part of it that belongs to the shard of `context`.
pub fn solve(task: Task, context: RunContext) -> Result<Answer> {
    let Some(answer) = solve_within(task, f64::INFINITY, context)? else {
        bail!("no method can answer this question")
    };
    Ok(answer)
}

/// Answers `task` if that takes at most about `max_cost`. Returns `None` if no method is expected to be so quick, or if
/// the work has reached that cost.
///
/// The work depends a little on the number of threads. A caller whose result must not depend on it passes one thread.
pub fn solve_within(task: Task, mut max_cost: f64, context: RunContext) -> Result<Option<Answer>> {
    debug_assert!(context.budget.is_none(), "budgets do not nest");
    let mut floors = CostFloors::default();
    let mut forced = context.forced_method;
    let mut memory_error = None;
    let must_answer = max_cost.is_infinite();
    while max_cost > 0.0 {
        let candidates = collect_candidates(task, floors_for_forcing(&floors, forced), max_cost, context)?;
        for candidate in &candidates.list {
            context.record_plan(PlanEvent::Candidate { name: candidate.name, estimate: candidate.cost });
        }
        // Estimates are needed only if there is another method, or a limit, to compare with.
        let may_switch = candidates.needs_estimates && forced.is_none() && context.shard == Shard::WHOLE;
        let Some((name, estimate, run)) = candidates.into_cheapest() else {
            // A forced method that cannot answer this task, or not within `max_cost`, leaves the choice to the estimates.
            if forced.take().is_some() {
                continue;
            }
            break;
        };

        let review = |spent: u64| next_limit(task, name, spent as f64, &floors, max_cost, context);
        let min_review = MIN_REVIEW_NS + MIN_REVIEW_NS_PER_EDGE * task.graph.edge_count() as f64;
        let first_review = if may_switch { min_review.max(OVERRUN_FACTOR * estimate) } else { f64::INFINITY };
        let budget = Budget::new(first_review.min(max_cost) as u64, &review);
        let outcome = run(RunContext { budget: Some(&budget), ..context });
        let (spent, is_stopped) = (budget.spent() as f64, budget.is_stopped());
        context.check_cancelled()?;
        match outcome {
            _ if is_stopped => {
                context.record_plan(PlanEvent::Stopped { name, work: spent });
                floors = floors.with(name, REVISION_FACTOR * spent);
            }
            Err(error) if may_switch && is_out_of_memory(&error) => {
                context.record_plan(PlanEvent::OutOfMemory { name });
                floors = floors.with(name, f64::INFINITY);
                memory_error.get_or_insert(error);
                max_cost = max_cost.min(MAX_FALLBACK_FACTOR * estimate.max(spent) + MAX_FALLBACK_EXTRA_NS);
            }
            outcome => {
                context.record_plan(PlanEvent::Finished { name, work: spent });
                return outcome.map(Some);
            }
        }
        max_cost -= spent;
    }
    match memory_error {
        Some(error) if must_answer => Err(error),
        _ => Ok(None),
    }
}

/// Asks each method that applies to `task` for its candidates, in the order of [`METHODS`].
fn collect_candidates<'a>(
    task: Task<'a>,
    floors: CostFloors,
    max_cost: f64,
    context: RunContext,
) -> Result<Candidates<'a>> {
    let applicable = || METHODS.iter().filter(|method| (method.applies)(&task));
    let has_choice = applicable().map(|method| method.names.len()).sum::<usize>() > 1;
    let needs_estimates = has_choice || max_cost.is_finite();
    let mut candidates = Candidates::new(floors, max_cost, needs_estimates);
    for method in applicable() {
        if method.names.iter().any(|name| candidates.floors.get(name).is_finite()) {
            (method.propose)(task, &mut candidates, context)?;
        }
    }
    Ok(candidates)
}

/// Returns `floors` with every candidate excluded but the `forced` one, if there is one.
fn floors_for_forcing(floors: &CostFloors, forced: Option<&str>) -> CostFloors {
    let excluded = methods::method_names().filter(|&name| forced.is_some_and(|forced| forced != name));
    excluded.fold(floors.clone(), |floors, name| floors.with(name, f64::INFINITY))
}

/// Reviews the method `running`, which has done the work `spent`. Returns the work at which to review it again, or `None`
/// to stop it.
fn next_limit(
    task: Task,
    running: &'static str,
    spent: f64,
    floors: &CostFloors,
    max_cost: f64,
    context: RunContext,
) -> Option<u64> {
    if spent >= max_cost {
        return None;
    }
    // This runs on one of the method's threads, while the others keep working.
    let context = RunContext { threads: 1, ..context.as_subrun() };
    let revised_cost = (REVISION_FACTOR * spent).min(max_cost);
    let others = collect_candidates(task, floors.clone().with(running, f64::INFINITY), revised_cost, context);
    // If the others cannot even be planned, as for lack of memory, the running method is the best there is.
    // If none of them is below `revised_cost`, the cost to beat is `revised_cost` itself.
    let runner_up_cost = others.map_or(revised_cost, |others| others.cost_to_beat());
    (spent < runner_up_cost).then_some(runner_up_cost as u64)
}

fn is_out_of_memory(error: &anyhow::Error) -> bool {
    matches!(error.downcast_ref(), Some(RunError::OutOfMemory { .. }))
}
