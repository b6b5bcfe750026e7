//! Lists the matches of a user's pattern with two searches, so that the first lines come at once and the rest at full speed.
//!
//! The *solver* (`propagation/`) needs no plan, and is good at finding some matches of a large pattern. The *planned search*
//! (`listing.rs`) is faster at finding all, if its plan is good, but planning takes time. So the solver gets a head start,
//! in turns, each of which doubles its total cost. After each turn, one of three things happens:
//!
//! - The solver takes another turn.
//! - The planned search takes over. It starts afresh, and skips the matches that the solver has listed.
//! - The solver goes on to the end, on all threads.
//!
//! Costs are modelled nanoseconds, and no clock is read, so on one thread the order of the matches is reproducible.

use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::{Mutex, PoisonError};

use super::feed::{Feed, FeedOptions};
use super::listing::{MatchListing, estimate_problem};
use super::pattern_emitter::{ListedMatches, PatternEmitter};
use super::problem::MatchProblem;
use super::propagation::Agenda;
use super::target::MatchTarget;
use crate::diagnostic::RunError;
use crate::enumerate::{FromFn, Item, Query, Sink};
use crate::graph::Graph;
use crate::pattern::{AutomorphismGroup, Conditions};
use crate::run::{RunContext, Scheduler, Shard};

/// A pattern below this size is planned in no time, and gets no head start. The unit tests give it to all patterns.
const MIN_SIZE_FOR_HEAD_START: usize = if cfg!(test) { 2 } else { 6 };

/// Up to this size a pattern is *small*: planning is quick and its estimates can be trusted.
const MAX_SMALL_SIZE: usize = 9;

/// The length of the first turn for a small pattern, and for a large one. The unit tests use tiny turns.
const FIRST_TURN_NS: [f64; 2] = if cfg!(test) { [1e3, 1e3] } else { [3e5, 8e6] };

/// The planned search takes over if it costs at most this multiple of the head start, for a small pattern and a large one.
const TAKEOVER_FACTOR: [f64; 2] = [100.0, 8.0];

/// The head start ends when it has listed this many matches, or has cost this much.
const MAX_HEAD_START_MATCHES: u64 = if cfg!(test) { 5 } else { 2048 };
const MAX_HEAD_START_NS: f64 = 1e9;

/// Planning spends about a tenth of the cost that it is given to beat. So this lets it spend as much as the solver has.
const PLANNING_ALTERNATIVE_FACTOR: f64 = 10.0;

/// If the solver can reach the limit on the number of matches within this cost, it is not worth planning.
const QUICK_FINISH_NS: f64 = 2e7;

/// A planned search for a large pattern that is estimated at more than this will not be run to its end. Its mean speed then
/// says nothing about the part that is run, which may yield nothing before the user stops it.
const MAX_LARGE_SEARCH_NS: f64 = 1e12;

/// The solver starts among the hubs, where matches are dense. Later matches are taken to cost this many times more.
const LATER_MATCH_COST_FACTOR: f64 = 30.0;

/// The solver's memory for each data vertex, on each thread.
const SOLVER_BYTES_PER_VERTEX: usize = 16;

/// Runs one phase of a listing (a turn, or the rest), by calling the *feed*, which sends a thread's matches to a sink, on each
/// thread of the scheduler. Returns `Break` if no more matches are wanted.
pub type PhaseConsumer<'a> = dyn FnMut(&Scheduler, &Feed) -> Result<ControlFlow<()>, RunError> + 'a;

/// What follows a turn of the solver.
enum Next {
    AnotherTurn,
    PlannedSearch,
    SolverToTheEnd,
}

/// Lists the matches of `pattern`, or those that have the vertex `query.containing`, by calling `consume` for one or more
/// phases. `limit` is a hint that no more matches than this are wanted.
pub fn list_pattern(
    graph: &Graph,
    (query, pattern): (Query, &Conditions),
    limit: Option<u64>,
    context: RunContext,
    consume: &mut PhaseConsumer,
) -> Result<ControlFlow<()>, RunError> {
    let targets = vec![MatchTarget::from_pattern(pattern.clone())];
    let mut problem = MatchProblem::new(graph, &targets, query.containing, context)?;
    let size = pattern.size();
    let automorphisms = pattern.label_matrix().automorphisms();
    let listed = Mutex::new(ListedMatches::default());

    // Shards (separately run parts of a job) must divide one search tree, which the solver's restarts do not allow.
    if size >= MIN_SIZE_FOR_HEAD_START && context.shard == Shard::WHOLE {
        context.record_method("propagation");
        let agenda = Agenda::new(&problem);
        let mut max_total_cost = FIRST_TURN_NS[usize::from(size > MAX_SMALL_SIZE)];
        loop {
            let solver = SolverFeed {
                problem: &problem,
                agenda: &agenda,
                automorphisms: &automorphisms,
                size,
                context,
            };
            let one_thread = Scheduler::for_equal_tasks(1, RunContext { threads: 1, ..context.as_subrun() });
            let turn = |sink: &mut dyn Sink| {
                solver.feed((max_total_cost, MAX_HEAD_START_MATCHES), &mut recording(&listed, sink))
            };
            if consume(&one_thread, &turn)?.is_break() {
                return Ok(Break(()));
            }
            if agenda.is_finished() {
                return Ok(Continue(()));
            }
            match choose_next(&mut problem, size, agenda.progress(), limit, context)? {
                Next::AnotherTurn => max_total_cost *= 2.0,
                Next::PlannedSearch => break,
                Next::SolverToTheEnd => {
                    let bytes_per_thread = SOLVER_BYTES_PER_VERTEX
                        * problem.data_graph.vertex_count()
                        * problem.query_graphs.len();
                    let context = context.fit_to_memory("the search", 0, bytes_per_thread)?;
                    let solver = SolverFeed {
                        problem: &problem,
                        agenda: &agenda,
                        automorphisms: &automorphisms,
                        size,
                        context,
                    };
                    let scheduler = Scheduler::for_equal_tasks(context.threads, context);
                    return consume(&scheduler, &|sink| solver.feed((f64::INFINITY, u64::MAX), sink));
                }
            }
        }
    }
    let listed = listed.into_inner().unwrap_or_else(PoisonError::into_inner);
    let listing =
        MatchListing::new(problem, query, targets, FeedOptions::DEFAULT.max_steps, context)?.skipping(listed);
    consume(listing.scheduler(), &|sink| listing.feed(sink))
}

/// Decides what follows a turn, after which the solver has spent `cost` in all, and has listed `matches`.
fn choose_next(
    problem: &mut MatchProblem,
    size: usize,
    (cost, matches): (f64, u64),
    limit: Option<u64>,
    context: RunContext,
) -> Result<Next, RunError> {
    let is_large = size > MAX_SMALL_SIZE;
    let is_head_start_over = matches >= MAX_HEAD_START_MATCHES || cost >= MAX_HEAD_START_NS;
    // This is infinite if the solver has found nothing, so that any search that can end is then faster.
    let cost_per_match = cost / matches as f64;
    if is_head_start_over && limit.is_some_and(|limit| limit as f64 * cost_per_match <= QUICK_FINISH_NS) {
        return Ok(Next::SolverToTheEnd);
    }
    if is_head_start_over && !is_large {
        return Ok(Next::PlannedSearch);
    }
    let [planned_cost, planned_matches] =
        estimate_problem(problem, PLANNING_ALTERNATIVE_FACTOR * cost, context)?;
    let is_faster = planned_cost <= MAX_LARGE_SEARCH_NS
        && planned_cost < LATER_MATCH_COST_FACTOR * planned_matches.max(1.0) * cost_per_match;
    Ok(match is_head_start_over {
        _ if planned_cost <= TAKEOVER_FACTOR[usize::from(is_large)] * cost => Next::PlannedSearch,
        false => Next::AnotherTurn,
        true if is_faster => Next::PlannedSearch,
        true => Next::SolverToTheEnd,
    })
}

/// Wraps `sink` so that each match is also added to `listed`.
fn recording(listed: &Mutex<ListedMatches>, sink: &mut dyn Sink) -> impl Sink {
    FromFn(move |shared: &[Item], last_items: &[Item]| {
        let mut listed = listed.lock().unwrap_or_else(PoisonError::into_inner);
        last_items.iter().for_each(|&last| listed.insert(&[shared, &[last]].concat()));
        sink.accept(shared, last_items)
    })
}

/// What a thread needs in order to list matches with the solver.
struct SolverFeed<'a> {
    problem: &'a MatchProblem<'a>,
    agenda: &'a Agenda,
    automorphisms: &'a AutomorphismGroup,
    size: usize,
    context: RunContext<'a>,
}

impl SolverFeed<'_> {
    /// Sends matches to `sink` until the agenda is finished, or has reached one of the `limits` on its cost and its matches.
    fn feed(&self, limits: (f64, u64), sink: &mut dyn Sink) -> ControlFlow<()> {
        let data_graph = &self.problem.data_graph;
        let nothing_to_skip = ListedMatches::default();
        let mut emitter = PatternEmitter::new(self.size, self.automorphisms, &nothing_to_skip);
        let mut last_input_ids = Vec::new();
        self.agenda.work(self.problem, limits, self.context, &mut |images, last_vertex, last_images| {
            let mut partial = *images;
            partial[..self.size].iter_mut().for_each(|image| *image = data_graph.input_id(*image));
            last_input_ids.clear();
            last_input_ids.extend(last_images.iter().map(|&image| data_graph.input_id(image)));
            emitter.emit(partial, last_vertex, &last_input_ids, sink)
        })
    }
}
