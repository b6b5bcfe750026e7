//! The backtracking search that executes search plans, to list or to count matches.
//!
//! A plan enumerates a prefix of its matching order, one query vertex for each *level*, and counts the remaining
//! vertices, the *tail*, by formula. A *root* is a plan together with a data vertex for its level 0. Below each root
//! the search is depth-first:
//!
//! ```text
//! visit(level, vertex):
//!     compute this level's candidate sets, and return if one is too small
//!     at the last level:  add the number of ways to match the tail
//!     otherwise:          visit(level + 1, v) for each v in the next level's candidate set
//! ```
//!
//! The recursion is written as an implementation of [`Search`], so that the common driver [`gen_ins`] can divide it
//! among threads and shards (separately run parts of a job). The driver calls `start` for a root, then `advance` until
//! a frame has no more children, `include` to enter a child (unless another thread or shard takes it), and `leave` for
//! each frame, even an unfinished one. It identifies a frame by the indices of the children that lead to it, so every
//! thread must see the same children in the same order. The innermost one or two levels bypass the driver and run as
//! plain loops. The plan's symmetry breaking ensures that each match is found once. A partial match can be a dead end,
//! so unlike the enumeration of all graphlets, this search has no bound on its time for each result.
//!
//! To *credit* a matched vertex or pair is to add the number of matches below it to its row of a table.

mod candidate_sets;
mod tail_counter;

use std::ops::ControlFlow::{self, Break, Continue};

use candidate_sets::CandidateSets;
use tail_counter::TailCounter;

use super::data_graph::DataGraph;
use super::search_plan::{SearchPlan, TailFactor};
use crate::diagnostic::RunError;
use crate::enumerate::{Item, Search, gen_ins};
use crate::graph::Vertex;
use crate::matching::credits::CreditTable;
use crate::numeric::bit_positions;
use crate::numeric::exact::SATURATED;
use crate::run::{Meter, Root, RunContext, Scheduler, Stats, WorkMeter, Worker};

/// The first levels, up to this many, always go through the driver, so that threads and shards can divide them. Only a
/// plan's last level is exempt.
const DIVISIBLE_LEVELS: usize = 3;

/// The progress display assumes that the work below a root grows with this power of its degree.
const ROOT_WORK_EXPONENT: i32 = 3;

/// The modelled nanoseconds for a partial match with a frame, and for one in the loop over the last level. Each step of
/// computing candidate sets costs one more.
const FRAME_NS: usize = 30;
const LOOP_NODE_NS: usize = 15;

/// The modelled nanoseconds that the receiver of a listing spends on each match.
const LISTED_MATCH_NS: usize = 15;

/// The memory for each root: its entry in `SearchJob::roots` and the scheduler's entry.
const BYTES_PER_ROOT: usize = 16;

/// Receives the matches of a listing. The arguments are the index of the plan, the data vertex at each level, and the
/// candidates for the tail's one vertex. There is at least one, and each completes a match. Returning `Break` ends the
/// search on all threads.
pub type MatchVisitor<'v> = dyn FnMut(usize, &[Vertex], &[Vertex]) -> ControlFlow<()> + 'v;

/// One run of some search plans, shared by all threads.
pub struct SearchJob<'a> {
    pub plans: Vec<SearchPlan>,
    /// `(plan index, data vertex)` for each root. The scheduler refers to a root by its index here.
    roots: Vec<(u32, Vertex)>,
    /// The search stops once a thread has taken about this many steps (vertices matched, list entries scanned and words
    /// combined).
    pub max_steps: u64,
    /// Whether the progress display counts the matches as results. False if they are only an intermediate value.
    pub shows_matches_in_progress: bool,
    context: RunContext<'a>,
    pub scheduler: Scheduler<'a>,
}

/// The counts of one thread, or of a whole search.
#[derive(Default)]
pub struct SearchTotals {
    /// The number of matches of each plan, saturating.
    pub counts: Vec<u128>,
    pub credit_table: CreditTable,
}

impl<'a> SearchJob<'a> {
    /// Prepares to run `plans`, which were made for `data_graph`. If memory is short, this uses fewer threads or fails.
    pub fn new(
        data_graph: &DataGraph,
        plans: Vec<SearchPlan>,
        context: RunContext<'a>,
    ) -> Result<Self, RunError> {
        let max_roots: usize =
            plans.iter().map(|plan| data_graph.domain(plan.root_domain).members.len()).sum();
        let shared_bytes = BYTES_PER_ROOT * max_roots + data_graph.unbuilt_relation_bytes();
        let bytes_per_thread = CandidateSets::estimated_bytes(data_graph, &plans);
        let context = context.fit_to_memory("the search", shared_bytes, bytes_per_thread)?;

        let degree = |vertex: Vertex| data_graph.edges().entry_range(vertex).len();
        let mut roots = Vec::new();
        for (plan_index, plan) in (0..).zip(&plans) {
            let domain = &data_graph.domain(plan.root_domain).members;
            let viable = domain.iter().filter(|&&vertex| degree(vertex) >= plan.levels[0].min_degree);
            roots.extend(viable.map(|&vertex| (plan_index, vertex)));
        }
        let scheduled_roots = (0..)
            .zip(&roots)
            .map(|(item, &(_, vertex))| Root { item, estimated_children: degree(vertex) as u32 });
        let max_depth = plans.iter().map(|plan| plan.levels.len() - 1).max().unwrap_or(0);
        Ok(Self {
            scheduler: Scheduler::new(scheduled_roots.collect(), max_depth, ROOT_WORK_EXPONENT, context),
            plans,
            roots,
            max_steps: u64::MAX,
            shows_matches_in_progress: true,
            context,
        })
    }

    /// Counts the matches on all threads, and merges their totals.
    pub fn count(&self, data_graph: &DataGraph) -> Result<SearchTotals, RunError> {
        let mut per_thread = self.scheduler.on_each_thread(|| self.run(data_graph, None).1)?;
        let mut merged = per_thread.pop().unwrap_or_default();
        for totals in per_thread {
            for (sum, count) in merged.counts.iter_mut().zip(totals.counts) {
                *sum = sum.saturating_add(count);
            }
            merged.credit_table.merge_matches(data_graph, &totals.credit_table)?;
        }
        merged.credit_table.failure.map_or(Ok(merged), Err)
    }

    /// Runs the calling thread's part of the search. Returns `Break` if the search ended early, and the thread's
    /// totals. A lack of memory is reported in the `failure` of their credit table.
    ///
    /// If there is a `visitor`, the plans must have been made for a listing.
    pub fn run(
        &self,
        data_graph: &DataGraph,
        visitor: Option<&mut MatchVisitor>,
    ) -> (ControlFlow<()>, SearchTotals) {
        if self.plans.is_empty() {
            return (Continue(()), SearchTotals::default());
        }
        self.context.measure(|stats| {
            let mut backtracker = Backtracker {
                job: self,
                data_graph,
                plan_index: 0,
                is_last_level_fused: visitor.is_none() && self.plans[0].can_fuse_last_level(),
                sets: CandidateSets::new(data_graph, &self.plans),
                tail_counter: TailCounter::new(data_graph, self.context),
                totals: SearchTotals {
                    counts: vec![0; self.plans.len()],
                    credit_table: CreditTable::default(),
                },
                carries: 0,
                has_wrapped: vec![false; self.plans.len()],
                last_candidates: Vec::new(),
                visitor,
                stats,
                work: self.context.work_meter(),
                charged_steps: 0,
                charged_filter_steps: 0,
            };
            let flow = drive(&mut backtracker, self.scheduler.new_worker());
            backtracker
                .stats
                .add_steps(backtracker.sets.total_steps() + backtracker.tail_counter.total_steps());
            let Backtracker { mut totals, tail_counter, has_wrapped, .. } = backtracker;
            for (count, _) in
                totals.counts.iter_mut().zip(has_wrapped).filter(|&(_, has_wrapped)| has_wrapped)
            {
                *count = SATURATED;
            }
            totals.credit_table.failure = totals.credit_table.failure.or(tail_counter.failure);
            (flow, totals)
        })
    }
}

/// Runs the driver. The whole search is inlined here, and compiled again for CPUs with fast bit instructions.
#[multiversion::multiversion(targets("x86_64+bmi1+bmi2+lzcnt+popcnt"))]
fn drive(backtracker: &mut Backtracker, worker: Worker) -> ControlFlow<()> {
    gen_ins(backtracker, worker)
}

/// A stack frame of the search: a partial match up to `level`, and a cursor over the candidates of the next level.
struct BacktrackFrame {
    level: usize,
    /// Whether the partial match may still be completed. If not, it has no children and has set no flags.
    is_viable: bool,
    /// The index of the next word to load from the next level's candidate set.
    next_word: usize,
    /// The bits of word `next_word - 1` that have not been visited.
    pending_bits: u64,
    /// The candidate that `advance` selected last.
    child: Vertex,
    /// The plan's match count when the frame was entered. The increase since then is the number of matches that this
    /// thread has found below it.
    count_on_entry: u128,
    /// `Backtracker::carries` when the frame was entered.
    carries_on_entry: u64,
}

/// One thread's search state.
struct Backtracker<'a, 'v> {
    job: &'a SearchJob<'a>,
    data_graph: &'a DataGraph<'a>,
    /// The plan of the current root.
    plan_index: usize,
    /// Whether this is a count in which the current plan's last level only adds up set sizes, in one *fused* loop.
    is_last_level_fused: bool,
    /// The partial match and its candidate sets.
    sets: CandidateSets<'a>,
    tail_counter: TailCounter<'a>,
    /// During the search the counts wrap around, because a vertex's share can fit in 128 bits when the total does not.
    totals: SearchTotals,
    /// The number of times that a count has wrapped around, and for each plan whether its count has.
    carries: u64,
    has_wrapped: Vec<bool>,
    /// The buffer for the candidates that are passed to `visitor`.
    last_candidates: Vec<Vertex>,
    /// `None` for a count.
    visitor: Option<&'a mut MatchVisitor<'v>>,
    stats: &'a mut Stats,
    work: WorkMeter<'a>,
    /// The steps of `sets` that have been added to `work`.
    charged_steps: usize,
    /// Likewise for the steps of building filter bitsets, which are kept with each base list.
    charged_filter_steps: usize,
}

impl Backtracker<'_, '_> {
    /// Matches `vertex` at `level`, and returns the new frame. A viable frame sets its *flags*, marks on data vertices
    /// that the scans of later levels test, and `leave` toggles them off again.
    #[inline(always)]
    fn enter_frame(&mut self, level: usize, vertex: Vertex) -> BacktrackFrame {
        let is_viable = self.sets.match_vertex(level, vertex);
        if is_viable {
            self.sets.toggle_flags(level);
        }
        self.charge(FRAME_NS);
        let count_on_entry = self.totals.counts[self.plan_index];
        BacktrackFrame {
            level,
            is_viable,
            next_word: 0,
            pending_bits: 0,
            child: 0,
            count_on_entry,
            carries_on_entry: self.carries,
        }
    }

    /// Charges the planner's budget with `node_ns`, and with the steps of the candidate sets since the last call.
    #[inline(always)]
    fn charge(&mut self, node_ns: usize) {
        let is_batch_complete = self.work.add(node_ns + self.sets.steps - self.charged_steps);
        self.charged_steps = self.sets.steps;
        if is_batch_complete {
            let filter_steps = self.sets.total_steps() - self.sets.steps;
            self.work.add(filter_steps - self.charged_filter_steps);
            self.charged_filter_steps = filter_steps;
        }
    }

    #[inline(always)]
    fn add_matches(&mut self, matches: u128) {
        let count = &mut self.totals.counts[self.plan_index];
        let has_carry;
        (*count, has_carry) = count.overflowing_add(matches);
        if has_carry {
            self.carries += 1;
            self.has_wrapped[self.plan_index] = true;
        }
    }

    /// Returns the number of matches that have been found since `frame` was entered, saturating.
    #[inline(always)]
    fn matches_below(&self, frame: &BacktrackFrame) -> u128 {
        let (difference, has_borrow) =
            self.totals.counts[self.plan_index].overflowing_sub(frame.count_on_entry);
        if self.carries - frame.carries_on_entry == u64::from(has_borrow) { difference } else { SATURATED }
    }

    /// Applies the credits of `level`, given the number of `matches` below its current vertex.
    #[inline(always)]
    fn apply_credits(&mut self, level: usize, matches: u128) {
        for credit in self.sets.plan.levels[level].credits.iter().filter(|_| matches > 0) {
            let images = credit.endpoints.map(|level| self.sets.matched[level]);
            self.totals.credit_table.add_matches(self.data_graph, credit, images, matches);
        }
    }

    /// Counts the ways to match the tail, passes them to the visitor if there is one, and returns their number. All
    /// levels must be matched.
    #[inline(always)]
    fn complete_tail(&mut self) -> ControlFlow<(), u128> {
        let matches = self.tail_counter.count(&self.sets);
        let plan = self.sets.plan;
        self.add_matches(matches);
        if let (Some(visitor), &[TailFactor::Choose { set, .. }]) = (&mut self.visitor, &plan.tail[..]) {
            self.sets.collect_members(set, &mut self.last_candidates);
            self.work.add(
                self.sets.steps - std::mem::take(&mut self.charged_steps)
                    + LISTED_MATCH_NS * matches as usize,
            );
            self.stats.add_steps(std::mem::take(&mut self.sets.steps));
            self.stats.add_listed_graphlets(matches as u64);
            visitor(self.plan_index, &self.sets.matched[..plan.levels.len()], &self.last_candidates)?;
        }
        Continue(matches)
    }

    /// Visits all candidates of the last `level` in a loop, without a frame for each. No scan follows that level, so it
    /// has no flags to set.
    #[inline(always)]
    fn run_last_level(&mut self, level: usize) -> ControlFlow<()> {
        let plan = self.sets.plan;
        if self.is_last_level_fused {
            let matches = self.sets.sum_last_set_sizes(level);
            self.add_matches(matches.into());
            return Continue(());
        }
        let source_set = plan.levels[level].source_set;
        let (bitset, base_list) = self.sets.bitset_and_base_list(source_set);
        for word in 0..bitset.len() {
            // The bitset is borrowed anew for each word, because the loop body mutates `self.sets`.
            let bits = self.sets.bitset_and_base_list(source_set).0[word];
            for bit in bit_positions(bits) {
                if self.sets.match_vertex(level, base_list[64 * word + bit]) {
                    let matches = self.complete_tail()?;
                    self.apply_credits(level, matches);
                }
            }
            self.charge(LOOP_NODE_NS * bits.count_ones() as usize);
            if self.job.context.is_cancelled() {
                return Break(());
            }
        }
        Continue(())
    }

    /// Visits all candidates of the second-to-last `level` in a loop. `is_last_level_fused` must be true.
    #[inline(always)]
    fn run_last_two_levels(&mut self, level: usize) {
        let source_set = self.sets.plan.levels[level].source_set;
        let (bitset, base_list) = self.sets.bitset_and_base_list(source_set);
        for word in (0..bitset.len()).take_while(|_| !self.job.context.is_cancelled()) {
            let bits = self.sets.bitset_and_base_list(source_set).0[word];
            for bit in bit_positions(bits) {
                if self.sets.match_vertex(level, base_list[64 * word + bit]) {
                    self.sets.toggle_flags(level);
                    let matches = self.sets.sum_last_set_sizes(level + 1).into();
                    self.sets.toggle_flags(level);
                    self.add_matches(matches);
                    self.apply_credits(level, matches);
                }
            }
            self.charge(LOOP_NODE_NS * bits.count_ones() as usize);
        }
    }
}

impl Search for Backtracker<'_, '_> {
    type Node = BacktrackFrame;

    #[inline(always)]
    fn start(&mut self, root: Item) -> BacktrackFrame {
        let (plan_index, vertex) = self.job.roots[root as usize];
        if self.plan_index != plan_index as usize {
            self.plan_index = plan_index as usize;
            self.sets.switch_plan(&self.job.plans[self.plan_index]);
            self.is_last_level_fused = self.visitor.is_none() && self.sets.plan.can_fuse_last_level();
        }
        self.enter_frame(0, vertex)
    }

    /// Selects the frame's next child and returns true, or returns false if none is left. Near the bottom of the search
    /// a frame has no children: all work below it is done here. Several threads or shards may enter the same frame, and
    /// only the one with `report` set does that work. `Break` ends the run on all threads.
    #[inline(always)]
    fn advance(&mut self, frame: &mut BacktrackFrame, report: bool) -> ControlFlow<(), bool> {
        let plan = self.sets.plan;
        let next_level = frame.level + 1;
        let has_failed = self.tail_counter.failure.is_some() || self.totals.credit_table.failure.is_some();
        if has_failed || self.stats.steps + self.sets.steps as u64 > self.job.max_steps {
            return Break(());
        }
        if !frame.is_viable {
            return Continue(false);
        }
        if self.is_last_level_fused && next_level + 2 == plan.levels.len() && next_level >= DIVISIBLE_LEVELS {
            if report {
                self.run_last_two_levels(next_level);
            }
            return Continue(false);
        }
        // Counting cliques is expensive, so before such a tail even the last level gets frames that can be divided.
        let loops_over_last_level =
            next_level + 1 == plan.levels.len() && !matches!(plan.tail[..], [TailFactor::Clique { .. }]);
        if next_level == plan.levels.len() || loops_over_last_level {
            match (report, loops_over_last_level) {
                (true, true) => self.run_last_level(next_level)?,
                (true, false) => _ = self.complete_tail()?,
                (false, _) => {}
            }
            return Continue(false);
        }
        let (bitset, base_list) = self.sets.bitset_and_base_list(plan.levels[next_level].source_set);
        while frame.pending_bits == 0 {
            let Some(&bits) = bitset.get(frame.next_word) else { return Continue(false) };
            frame.pending_bits = bits;
            frame.next_word += 1;
        }
        frame.child = base_list[64 * (frame.next_word - 1) + frame.pending_bits.trailing_zeros() as usize];
        frame.pending_bits &= frame.pending_bits - 1;
        Continue(true)
    }

    #[inline(always)]
    fn include(&mut self, parent: &BacktrackFrame) -> BacktrackFrame {
        self.enter_frame(parent.level + 1, parent.child)
    }

    #[inline(always)]
    fn leave(&mut self, frame: BacktrackFrame) {
        if frame.is_viable {
            self.sets.toggle_flags(frame.level);
            self.apply_credits(frame.level, self.matches_below(&frame));
        }
    }

    // Symmetry breaking already prevents duplicates, so a finished root stays in the graph.
    fn remove_root(&mut self, _root: Item) {}

    fn restore_root(&mut self, _root: Item) {}

    fn found(&self) -> u128 {
        if !self.job.shows_matches_in_progress {
            0
        } else if self.carries > 0 {
            SATURATED
        } else {
            self.totals.counts.iter().copied().fold(0, u128::saturating_add)
        }
    }
}
