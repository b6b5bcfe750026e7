//! The planner's loop, which runs the cheapest method for a task, and switches if its estimate proves wrong.
//!
//! 1. Each method that applies proposes candidates, with estimated costs in *modelled nanoseconds*.
//! 2. The cheapest candidate runs, and reports its work to a [`Budget`] in the same unit.
//! 3. If the work goes well past the estimate, the other methods are planned again, in search of one that costs up to
//!    four times that work. The running method goes on until it has cost what the best of them is estimated to cost, and is then
//!    stopped. So if that second estimate is right, the whole takes two to three times the second method's time.
//! 4. The stopped method gets a *floor*, a lower bound on its later estimates, of several times what it has spent, and the
//!    planner starts again. It can be chosen again, but its floor grows geometrically, so the loop ends.
//!
//! All methods give the same answer, and no clock is read, so on one thread the choice is reproducible.
//!
//! *Shards*, the separately run parts of one job, add up only if they all use the same method. They get the same
//! estimates, since those depend only on the graph and the question, but they do different work. So a shard keeps its
//! first choice, and is never switched.

use anyhow::{Result, bail};

use super::candidates::{Candidate, Candidates, CostFloors, Method};
use super::notes;
use super::task::{Answer, Task};
use crate::count::engines::triangle_budget::NO_ROOM_FOR_TRIANGLES;
use crate::diagnostic::RunError;
use crate::run::{Budget, PlanEvent, RunContext, Shard};

/// Planning ends at a candidate that costs no more than this, since estimating another would cost about as much.
const NEGLIGIBLE_NS: f64 = 2e4;

/// A method is first reviewed when its work exceeds its estimate by this factor. Smaller errors are usual.
const OVERRUN_FACTOR: f64 = 2.0;

/// No review comes before this much work, plus the second amount for each edge of the graph, since the review's planning
/// reads the whole graph.
const MIN_REVIEW_NS: f64 = 4e6;
const MIN_REVIEW_NS_PER_EDGE: f64 = 200.0;

/// A method that has overrun is assumed to need this multiple of its work so far. The next review comes no later.
const REVISION_FACTOR: f64 = 4.0;

/// When a method runs out of memory, another is tried only if it costs at most this multiple of the first, plus the second
/// amount. Beyond that, the error is more useful than a run without a foreseeable end. This does not hold where only a
/// method's index of triangles is too large, since the user could do nothing about that.
const MAX_FALLBACK_FACTOR: f64 = 100.0;
const MAX_FALLBACK_EXTRA_NS: f64 = 1e10;

/// Chooses among a list of methods. A method that delegates a subtask obtains a planner from [`Planner::of`].
#[derive(Clone, Copy)]
pub struct Planner {
    pub methods: &'static [Method],
}

impl Planner {
    /// Returns the planner that is collecting `candidates`.
    pub fn of(candidates: &Candidates) -> Self {
        Self { methods: candidates.methods }
    }

    /// Answers `task`, or the part of it that belongs to the shard of `context`.
    pub fn solve(self, task: Task, context: RunContext) -> Result<Answer> {
        let Some(answer) = self.solve_within(task, f64::INFINITY, context)? else {
            bail!("no method can answer this question")
        };
        Ok(answer)
    }

    /// Answers `task` if that takes at most about `max_cost`. Returns `None` if no method is expected to be so quick, or if
    /// the work has reached that cost.
    ///
    /// The work depends a little on the number of threads. A caller whose result must not depend on it passes one thread.
    /// A shard must not pass a finite `max_cost`, which could stop it and no other.
    pub fn solve_within(self, task: Task, max_cost: f64, context: RunContext) -> Result<Option<Answer>> {
        self.begin(task, max_cost).solve(context)
    }

    /// Returns the estimated cost of [`Planner::solve`], or infinity if that is above `max_cost`. If `max_cost` is infinite,
    /// the caller has nothing to compare with, and this returns 0 without planning.
    pub fn estimate(self, task: Task, max_cost: f64, context: RunContext) -> Result<f64> {
        if max_cost.is_infinite() {
            return Ok(0.0);
        }
        let cheapest = self.begin(task, max_cost).propose(context)?.into_cheapest();
        Ok(cheapest.map_or(f64::INFINITY, |candidate| candidate.cost))
    }

    fn begin(self, task: Task, max_cost: f64) -> Attempts {
        Attempts { methods: self.methods, task, floors: CostFloors::default(), max_cost }
    }
}

/// A task, and what has been learnt so far from trying to answer it.
struct Attempts<'a> {
    methods: &'static [Method],
    task: Task<'a>,
    floors: CostFloors,
    /// The work that may still be spent, or infinity.
    max_cost: f64,
}

impl<'a> Attempts<'a> {
    /// Runs one candidate after another until one finishes. Returns `None` if `max_cost` allows no further one.
    fn solve(mut self, mut context: RunContext) -> Result<Option<Answer>> {
        let must_answer = self.max_cost.is_infinite();
        debug_assert!(must_answer || context.shard == Shard::WHOLE);
        let mut memory_error = None;
        while self.max_cost > 0.0 {
            let candidates = self.propose(context)?;
            for candidate in &candidates.list {
                context.record_plan(PlanEvent::Candidate { name: candidate.name, estimate: candidate.cost });
            }
            let Some(Candidate { name, cost, run: Some(run), is_divisible }) = candidates.into_cheapest()
            else {
                break;
            };
            if !is_divisible {
                // The first shard now answers the whole task, by this method or by any later one.
                let Some(whole) = context.first_shard_only() else {
                    return self.task.empty_answer().map(Some);
                };
                context = whole;
            }
            context.record_method(name);

            let may_fall_back = context.shard == Shard::WHOLE;
            let may_stop_on_overrun = may_fall_back && !is_forced(name, context);
            let min_review = MIN_REVIEW_NS + MIN_REVIEW_NS_PER_EDGE * self.task.graph.edge_count() as f64;
            let first_review =
                if may_stop_on_overrun { min_review.max(OVERRUN_FACTOR * cost) } else { f64::INFINITY };
            let review = |spent: u64| self.review(name, spent as f64, context);
            let budget = Budget::new(first_review.min(self.max_cost) as u64, &review, context.budget);
            let outcome = run(RunContext { budget: Some(&budget), ..context });
            let (spent, is_stopped) = (budget.spent() as f64, budget.is_stopped());
            context.check_cancelled()?;

            match outcome {
                _ if is_stopped => {
                    context.record_plan(PlanEvent::Stopped { name, work: spent });
                    self.floors = self.floors.with(name, REVISION_FACTOR * spent);
                }
                Err(error) if may_fall_back && is_lack_of_memory(&error) => {
                    context.record_plan(PlanEvent::OutOfMemory { name });
                    self.floors = self.floors.with(name, f64::INFINITY);
                    if error.downcast_ref() == Some(&NO_ROOM_FOR_TRIANGLES) {
                        notes::announce_lack_of_room(context);
                    } else {
                        let max_fallback = MAX_FALLBACK_FACTOR * cost.max(spent) + MAX_FALLBACK_EXTRA_NS;
                        self.max_cost = self.max_cost.min(max_fallback);
                    }
                    memory_error.get_or_insert(error);
                }
                outcome => {
                    context.record_plan(PlanEvent::Finished { name, work: spent });
                    return outcome.map(Some);
                }
            }
            self.max_cost -= spent;
        }
        match memory_error {
            Some(error) if must_answer => Err(error),
            _ => Ok(None),
        }
    }

    /// Returns the candidates of the forced methods if one of them can answer, and otherwise those of all methods.
    fn propose(&self, context: RunContext) -> Result<Candidates<'a>> {
        if context.forced_methods.is_some() {
            let names = self.methods.iter().flat_map(|method| method.names);
            let others = names.filter(|name| !is_forced(name, context));
            let floors = others.fold(self.floors.clone(), |floors, name| floors.with(name, f64::INFINITY));
            let forced = self.collect_candidates(floors, self.max_cost, context)?;
            if forced.list.iter().any(|candidate| candidate.run.is_some() && candidate.cost <= self.max_cost)
            {
                return Ok(forced);
            }
        }
        self.collect_candidates(self.floors.clone(), self.max_cost, context)
    }

    /// Asks each method that applies, and that `floors` do not exclude, for its candidates.
    fn collect_candidates(
        &self,
        floors: CostFloors,
        max_cost: f64,
        context: RunContext,
    ) -> Result<Candidates<'a>> {
        let mut candidates = Candidates::new(self.methods, floors, max_cost);
        for method in self.methods {
            let is_allowed = method.names.iter().any(|name| candidates.floors.get(name).is_finite());
            if is_allowed && (method.applies)(&self.task, context) {
                (method.propose)(self.task, &mut candidates, context)?;
                if candidates.list.iter().any(|candidate| candidate.cost <= NEGLIGIBLE_NS) {
                    break;
                }
            }
        }
        Ok(candidates)
    }

    /// Reviews the method `running`, which has done the work `spent`. Returns the work at which to review it again, or
    /// `None` to stop it.
    fn review(&self, running: &'static str, spent: f64, context: RunContext) -> Option<u64> {
        if spent >= self.max_cost {
            return None;
        }
        // This runs on one of the method's threads, while the others keep working.
        let context = RunContext { threads: 1, ..context.as_subrun() };
        let revised_cost = (REVISION_FACTOR * spent).min(self.max_cost);
        let others =
            self.collect_candidates(self.floors.clone().with(running, f64::INFINITY), revised_cost, context);
        // If the others cannot even be planned, as for lack of memory, the running method is the best there is.
        // If none of them is below `revised_cost`, the cost to beat is `revised_cost` itself.
        let runner_up_cost = others.map_or(revised_cost, |others| others.cost_to_beat());
        (spent < runner_up_cost).then_some(runner_up_cost as u64)
    }
}

fn is_forced(name: &str, context: RunContext) -> bool {
    context.forced_methods.is_some_and(|names| names.split(',').any(|forced| forced == name))
}

fn is_lack_of_memory(error: &anyhow::Error) -> bool {
    error.downcast_ref().is_some_and(|error: &RunError| {
        matches!(error, RunError::OutOfMemory { .. }) || *error == NO_ROOM_FOR_TRIANGLES
    })
}
