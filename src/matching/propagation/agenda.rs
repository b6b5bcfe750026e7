//! The unfinished parts of a search, and the order in which they are taken up.
//!
//! A depth-first search that makes one bad choice near its root can spend years below it. So a run that finds nothing for a
//! while is suspended, and the search *restarts* with the shallowest open node, with somewhat more patience each time. The
//! suspended nodes stay on the agenda. So unlike the usual restarts, these repeat no work, and find no match twice.
//!
//! A *run* here is one call of the solver on one subproblem. Threads share an agenda. Each run is short, so that an idle thread soon gets a part of a busy one's work.

use std::collections::BTreeMap;
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::solver::{Limits, Run, Solver, Subproblem, Visitor};
use super::symmetry::Symmetries;
use crate::diagnostic::RunError;
use crate::matching::problem::MatchProblem;
use crate::run::{Meter, RunContext};

/// The modelled nanoseconds of one step of the solver.
const NS_PER_STEP: f64 = 1.5;

/// The steps without a match after which the first run is suspended. The unit tests use a small value, so that their small
/// searches are suspended too.
const FIRST_PATIENCE: u64 = if cfg!(test) { 1 << 7 } else { 1 << 14 };

/// Each restart adds the patience divided by this.
const PATIENCE_GROWTH_DIVISOR: u64 = 16;

/// No run takes more steps than this, which bounds the wait of an idle thread and for a cancellation.
const MAX_RUN_STEPS: u64 = 1 << 22;

/// After the first restart, checking that the pattern's open paths can be closed may take the patience divided by this.
const REACHABILITY_DIVISOR: u64 = 32;

/// With more subproblems than this, the deepest is taken, which makes few new ones.
const MAX_SUBPROBLEMS: usize = 1 << 12;

/// The progress of a search for the matches of one [`MatchProblem`].
pub struct Agenda {
    state: Mutex<State>,
    /// Signals that a run has ended.
    run_ended: Condvar,
}

struct State {
    /// Maps `(depth, number in order of insertion)` to `(index of the query graph, subproblem)`.
    subproblems: BTreeMap<(usize, u64), (usize, Subproblem)>,
    subproblems_added: u64,
    /// For each query graph, the orbits of its automorphisms that have been computed so far.
    symmetries: Vec<Symmetries>,
    patience: u64,
    /// Set when a run loses patience, and cleared by one that finds a match.
    is_restarting: bool,
    busy_threads: usize,
    is_stopped: bool,
    steps: u64,
    matches: u64,
}

impl Agenda {
    pub fn new(problem: &MatchProblem) -> Self {
        let query_graphs = problem.query_graphs.iter().map(|(_, query_graph)| query_graph);
        let symmetries = query_graphs.clone().map(|query_graph| Symmetries::new(query_graph.label_matrix()));
        let mut state = State {
            subproblems: BTreeMap::new(),
            subproblems_added: 0,
            symmetries: symmetries.collect(),
            patience: FIRST_PATIENCE,
            is_restarting: false,
            busy_threads: 0,
            is_stopped: false,
            steps: 0,
            matches: 0,
        };
        for (index, query_graph) in
            query_graphs.enumerate().filter(|(_, query_graph)| !query_graph.is_impossible())
        {
            state.add(index, Subproblem::whole(&problem.data_graph, query_graph));
        }
        Self { state: Mutex::new(state), run_ended: Condvar::new() }
    }

    /// Whether all matches have been found. No thread may be working.
    pub fn is_finished(&self) -> bool {
        let state = self.lock();
        state.subproblems.is_empty() && !state.is_stopped
    }

    /// Returns the modelled nanoseconds that have been spent, and the number of matches so far.
    pub fn progress(&self) -> (f64, u64) {
        let state = self.lock();
        (NS_PER_STEP * state.steps as f64, state.matches)
    }

    /// Works on the calling thread, until the search is finished or its [progress](Self::progress) has reached either limit.
    /// With several threads, the limits may be overshot.
    /// Breaks if a visitor has ended the search, or `context` is cancelled. `problem` must be that of [`Agenda::new`].
    pub fn work(
        &self,
        problem: &MatchProblem,
        (max_cost, max_matches): (f64, u64),
        context: RunContext,
        visitor: &mut Visitor,
    ) -> ControlFlow<()> {
        let max_steps = (max_cost / NS_PER_STEP) as u64;
        let mut solvers = Vec::from_iter(problem.query_graphs.iter().map(|_| None));
        let mut state = self.lock();
        while !state.is_stopped && state.steps < max_steps && state.matches < max_matches {
            let Some((index, subproblem)) = state.take() else {
                if state.busy_threads == 0 {
                    break;
                }
                state = self.run_ended.wait(state).unwrap_or_else(PoisonError::into_inner);
                continue;
            };
            let solver = solvers[index].get_or_insert_with(|| {
                Solver::new(
                    &problem.data_graph,
                    &problem.query_graphs[index].1,
                    state.symmetries[index].clone(),
                )
            });
            let limits = Limits {
                patience: state.patience,
                steps: MAX_RUN_STEPS.min(max_steps - state.steps),
                matches: max_matches - state.matches,
                reachability_steps: if state.patience > FIRST_PATIENCE {
                    state.patience / REACHABILITY_DIVISOR
                } else {
                    0
                },
            };
            let turn = Turn::begin(self, state);
            let run = solver.run(&subproblem, limits, visitor);
            context.measure(|stats| stats.add_steps(run.steps as usize));
            self.lock().record(index, run, context.is_cancelled());
            drop(turn);
            state = self.lock();
        }
        for (symmetries, solver) in state.symmetries.iter_mut().zip(solvers) {
            if let Some(solver) = solver {
                *symmetries = solver.symmetries;
            }
        }
        if state.is_stopped { Break(()) } else { Continue(()) }
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Marks a thread as busy for as long as it lives. If the visitor panics, it stops the other threads.
struct Turn<'a>(&'a Agenda);

impl<'a> Turn<'a> {
    fn begin(agenda: &'a Agenda, mut state: MutexGuard<State>) -> Self {
        state.busy_threads += 1;
        Self(agenda)
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        let mut state = self.0.lock();
        state.busy_threads -= 1;
        state.is_stopped |= std::thread::panicking();
        self.0.run_ended.notify_all();
    }
}

impl State {
    fn add(&mut self, query_graph: usize, subproblem: Subproblem) {
        self.subproblems.insert((subproblem.path.len(), self.subproblems_added), (query_graph, subproblem));
        self.subproblems_added += 1;
    }

    /// Takes the shallowest subproblem after a restart, and otherwise the deepest, which usually continues the last run.
    fn take(&mut self) -> Option<(usize, Subproblem)> {
        let takes_shallowest = self.is_restarting && self.subproblems.len() <= MAX_SUBPROBLEMS;
        let entry = if takes_shallowest { self.subproblems.pop_first() } else { self.subproblems.pop_last() };
        entry.map(|(_, subproblem)| subproblem)
    }

    fn record(&mut self, query_graph: usize, run: Run, is_cancelled: bool) {
        self.steps += run.steps;
        self.matches += run.matches;
        self.is_stopped |= run.is_stopped || is_cancelled;
        self.is_restarting = run.lost_patience || (self.is_restarting && run.matches == 0);
        if run.lost_patience {
            self.patience = (self.patience + self.patience / PATIENCE_GROWTH_DIVISOR).min(MAX_RUN_STEPS / 2);
        }
        run.remainder.into_iter().for_each(|subproblem| self.add(query_graph, subproblem));
    }
}

/// Returns the number of matches of `problem`, or `None` if finding them all takes more than `max_cost` modelled
/// nanoseconds. This uses one thread, so the outcome is the same on every run.
pub fn count_within(
    problem: &MatchProblem,
    max_cost: f64,
    context: RunContext,
) -> Result<Option<u64>, RunError> {
    let agenda = Agenda::new(problem);
    let _ = agenda.work(problem, (max_cost, u64::MAX), context, &mut |_, _, _| Continue(()));
    context.check_cancelled()?;
    let (_, matches) = agenda.progress();
    Ok(agenda.is_finished().then_some(matches))
}
