//! Listing matches: plans and runs the search for some targets, and converts what it finds into batches for a sink.
//! `feed.rs` and `pattern_listing.rs` are the callers.
//!
//! The search reports a partial match with one query vertex left, and all candidates for that last vertex. A sink takes
//! a similar *batch*: some shared items, and a non-empty list of last items that each complete them. It returns `Break`
//! to stop the search on all threads. An *item* is the id of a vertex or an edge of the input graph:
//!
//! | target | items of one match |
//! | --- | --- |
//! | a pattern that the user wrote | the image of each pattern vertex, in the pattern's own order |
//! | a selected shape, for graphlets of k vertices | its vertices, in any order |
//! | a selected shape, for graphlets of k edges | its edges, in any order |

use std::ops::ControlFlow::{self, Continue};

use super::data_graph::DataGraph;
use super::pattern_emitter::{Embedding, ListedMatches, PatternEmitter};
use super::planner::{SearchPurpose, plan_search};
use super::problem::MatchProblem;
use super::search::SearchJob;
use super::target::MatchTarget;
use crate::diagnostic::RunError;
use crate::enumerate::{Item, Kind, Query, Sink};
use crate::graph::{Graph, Vertex};
use crate::memory::require_memory;
use crate::pattern::AutomorphismGroup;
use crate::run::{RunContext, Scheduler};

/// The memory that is reserved for each edge in order to build the table of edge ids.
const EDGE_ID_BYTES_PER_EDGE: usize = 16;

/// Returns `[cost, matches]`: estimates of the nanoseconds needed to list the matches of `targets`, and of their
/// number.
///
/// `alternative_cost` is the cost of the caller's best other method. It limits the time spent on planning.
pub fn estimate_listing(
    graph: &Graph,
    targets: &[MatchTarget],
    containing: Option<Vertex>,
    alternative_cost: f64,
    context: RunContext,
) -> Result<[f64; 2], RunError> {
    estimate_problem(&mut MatchProblem::new(graph, targets, containing, context)?, alternative_cost, context)
}

/// Does the same as [`estimate_listing`], for targets that are already compiled.
pub fn estimate_problem(
    problem: &mut MatchProblem,
    alternative_cost: f64,
    context: RunContext,
) -> Result<[f64; 2], RunError> {
    let MatchProblem { data_graph, query_graphs } = problem;
    let mut cost = 0.0;
    let mut matches = 0.0;
    for (_, query_graph) in query_graphs {
        let plan_set = plan_search(data_graph, query_graph, SearchPurpose::List, alternative_cost, context)?;
        cost += plan_set.cost;
        matches += plan_set.estimated_matches;
    }
    Ok([cost, matches])
}

/// What is needed to convert the matches of one search plan into items.
struct PlanOutput {
    target_index: usize,
    /// The pattern's edges if the items are edges, and otherwise empty. An edge is `[u, v]` with `u < v`, where both
    /// are positions in the matching order. The edges are sorted by `v`, so those of the last vertex come last.
    edges: Vec<[usize; 2]>,
}

/// A planned listing of matches, shared by all threads.
pub struct MatchListing<'a> {
    data_graph: DataGraph<'a>,
    targets: Vec<MatchTarget>,
    /// The automorphisms of the only target, if that is a pattern that the user wrote.
    automorphisms: Option<AutomorphismGroup>,
    /// The matches of that pattern to leave out.
    skipped: ListedMatches,
    /// One entry for each plan of `job`.
    plan_outputs: Vec<PlanOutput>,
    /// The edge id of each adjacency entry of the input graph. Empty if the items are vertices.
    edge_ids: Vec<Item>,
    job: SearchJob<'a>,
}

impl<'a> MatchListing<'a> {
    /// Plans the listing of `targets`, which `problem` was compiled from. The search will stop once a thread has taken about `max_steps` steps (units of
    /// work, such as list entries read).
    pub fn new(
        problem: MatchProblem<'a>,
        query: Query,
        targets: Vec<MatchTarget>,
        max_steps: u64,
        context: RunContext<'a>,
    ) -> Result<Self, RunError> {
        context.record_method("matching");
        let MatchProblem { mut data_graph, query_graphs } = problem;
        let graph = data_graph.input_graph;
        let items_are_edges = query.kind != Kind::Vertex;
        // The step limit bounds the planning too, at about a nanosecond for each step.
        let cost_limit = max_steps as f64;
        let mut plans = Vec::new();
        let mut plan_outputs = Vec::new();
        for (target_index, query_graph) in &query_graphs {
            // Each match of the query graph is found by exactly one of its plans.
            for plan in
                plan_search(&mut data_graph, query_graph, SearchPurpose::List, cost_limit, context)?.plans
            {
                let order = &plan.matching_order;
                let pairs = (0..query_graph.size()).flat_map(|v| (0..v).map(move |u| [u, v]));
                let is_edge = |&[u, v]: &[usize; 2]| query_graph.constraint(order[u], order[v]).is_required;
                let edges = if items_are_edges { pairs.filter(is_edge).collect() } else { Vec::new() };
                plan_outputs.push(PlanOutput { target_index: *target_index, edges });
                plans.push(plan);
            }
        }
        require_memory(
            "the search",
            if items_are_edges { EDGE_ID_BYTES_PER_EDGE * graph.edge_count() } else { 0 },
        )?;
        let edge_ids = if items_are_edges { graph.entry_edge_ids() } else { Vec::new() };
        let mut job = SearchJob::new(&data_graph, plans, context)?;
        job.max_steps = max_steps;
        let pattern = targets.first().filter(|target| target.shape.is_none());
        let automorphisms = pattern.map(|pattern| pattern.conditions.label_matrix().automorphisms());
        Ok(Self {
            data_graph,
            targets,
            automorphisms,
            skipped: ListedMatches::default(),
            plan_outputs,
            edge_ids,
            job,
        })
    }

    /// Leaves out the `skipped` matches of the user's pattern.
    pub fn skipping(self, skipped: ListedMatches) -> Self {
        Self { skipped, ..self }
    }

    pub fn scheduler(&self) -> &Scheduler<'a> {
        &self.job.scheduler
    }

    /// Sends the calling thread's part of the matches to `sink`. Returns `Break` if the search ended early.
    pub fn feed(&self, sink: &mut dyn Sink) -> ControlFlow<()> {
        let mut emitter = MatchEmitter {
            listing: self,
            sink,
            plan_index: 0,
            matched: Vec::new(),
            candidates: Vec::new(),
            shared_items: Vec::new(),
            pattern_emitter: self.automorphisms.as_ref().map(|automorphisms| {
                PatternEmitter::new(self.targets[0].conditions.size(), automorphisms, &self.skipped)
            }),
        };
        let (flow, _) = self.job.run(
            &self.data_graph,
            Some(&mut |plan_index, matched, candidates| emitter.emit(plan_index, matched, candidates)),
        );
        flow
    }

    /// Returns the id of the edge between `u` and `v`, which must be adjacent vertices of the input graph.
    fn edge_id(&self, u: Vertex, v: Vertex) -> Item {
        self.edge_ids[self.data_graph.input_graph.entry_index(u, v).expect("a wanted edge of a match exists")]
    }
}

/// One thread's buffers for converting matches into batches. All vertices here have the ids of the input graph.
struct MatchEmitter<'a, 's> {
    listing: &'a MatchListing<'a>,
    sink: &'a mut (dyn Sink + 's),
    /// The plan of the latest partial match.
    plan_index: usize,
    /// The latest partial match, in matching order.
    matched: Vec<Vertex>,
    /// The candidates for its last vertex.
    candidates: Vec<Vertex>,
    /// The shared items of the batch, when they are not simply `matched`. They are kept from one call to the next.
    shared_items: Vec<Item>,
    /// Makes the batches for a pattern that the user wrote.
    pattern_emitter: Option<PatternEmitter<'a>>,
}

impl MatchEmitter<'_, '_> {
    /// Sends the sink one match for each of the `candidates` that complete `matched`. Both have data graph ids, and
    /// `candidates` is not empty.
    fn emit(&mut self, plan_index: usize, matched: &[Vertex], candidates: &[Vertex]) -> ControlFlow<()> {
        let MatchListing { data_graph, targets, plan_outputs, job, .. } = self.listing;
        let PlanOutput { target_index, edges } = &plan_outputs[plan_index];
        let matching_order = &job.plans[plan_index].matching_order;

        // Consecutive partial matches usually begin alike, and `emit_edges` reuses the edge ids of that common part.
        let input_ids = matched.iter().map(|&vertex| data_graph.input_id(vertex));
        let is_same_plan = self.plan_index == plan_index;
        self.plan_index = plan_index;
        let unchanged_count = self
            .matched
            .iter()
            .zip(input_ids.clone())
            .take_while(|&(&old, new)| is_same_plan && old == new)
            .count();
        self.matched.truncate(unchanged_count);
        self.matched.extend(input_ids.skip(unchanged_count));
        self.candidates.clear();
        self.candidates.extend(candidates.iter().map(|&vertex| data_graph.input_id(vertex)));

        let mut embedding = Embedding::default();
        let last_vertex = matching_order[matched.len()];
        matching_order.iter().zip(&self.matched).for_each(|(&vertex, &image)| embedding[vertex] = image);
        let target = &targets[*target_index];
        if target.has_alternative_colorings() {
            // A graphlet that matches in several colourings is reported for only one of them.
            self.candidates.retain(|&image| {
                embedding[last_vertex] = image;
                target.is_representative(data_graph.input_graph, &embedding)
            });
        }
        match &mut self.pattern_emitter {
            Some(emitter) => emitter.emit(embedding, last_vertex, &self.candidates, self.sink),
            None if !edges.is_empty() => self.emit_edges(edges, unchanged_count),
            None if self.candidates.is_empty() => Continue(()),
            None => self.sink.accept(&self.matched, &self.candidates),
        }
    }

    /// Emits each match as the ids of its `edges`. The first `unchanged_count` matched vertices are the same as in the
    /// previous call, so the ids of the edges among them are still at the start of `shared_items`.
    fn emit_edges(&mut self, edges: &[[usize; 2]], unchanged_count: usize) -> ControlFlow<()> {
        let listing = self.listing;
        let matched = &self.matched;
        let (shared_edges, last_edges) = edges.split_at(edges.partition_point(|&[_, v]| v < matched.len()));
        self.shared_items.truncate(shared_edges.partition_point(|&[_, v]| v < unchanged_count));
        let changed_edges = &shared_edges[self.shared_items.len()..];
        self.shared_items.extend(changed_edges.iter().map(|&[u, v]| listing.edge_id(matched[u], matched[v])));

        // If the last vertex has one edge, the matches differ in one item and form one batch. The edge ids overwrite
        // the candidates.
        if let &[[u, _]] = last_edges {
            self.candidates
                .iter_mut()
                .for_each(|candidate| *candidate = listing.edge_id(matched[u], *candidate));
            return if self.candidates.is_empty() {
                Continue(())
            } else {
                self.sink.accept(&self.shared_items, &self.candidates)
            };
        }
        // Otherwise each match is a batch of its own.
        self.candidates.iter().try_for_each(|&candidate| {
            self.shared_items.truncate(shared_edges.len());
            self.shared_items.extend(last_edges.iter().map(|&[u, _]| listing.edge_id(matched[u], candidate)));
            let (all_but_last, last) = self.shared_items.split_at(edges.len() - 1);
            self.sink.accept(all_but_last, last)
        })
    }
}
