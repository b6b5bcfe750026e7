//! Depth-first search with a dynamic order of query vertices, and conflict-directed backjumping.
//!
//! Each node matches the query vertex with the fewest candidates. Those are tried by ascending id, which puts the hubs first, since
//! data vertices are numbered by descending degree. Symmetry breaking lets it find only one embedding of each match.
//!
//! A subtree without a match returns a *conflict*, or failing set: matched vertices whose images alone rule out a match. If
//! a node's own vertex is not in the conflict of one child, its other children would fail too, and are skipped.
//!
//! The search can be suspended at any node. The children that each open node has not yet tried then become a [`Subproblem`].
//! Those partition the rest of the search, so they may be resumed in any order, and on any thread.

use std::cmp::Reverse;
use std::ops::ControlFlow::{self, Break, Continue};

use super::candidates::{Candidates, Conflict, Images, Propagator};
use super::reachability::Reachability;
use super::symmetry::{Stabilizer, Symmetries};
use crate::graph::Vertex;
use crate::matching::data_graph::DataGraph;
use crate::matching::query_graph::QueryGraph;
use crate::numeric::bit_positions;

/// What a node and what a match cost, in *steps*: list entries read.
const STEPS_PER_NODE: u64 = 60;
const STEPS_PER_MATCH: u64 = 4;

/// The conflict of a subtree with a match. It has every vertex, so that nothing is skipped.
const FOUND_MATCH: Conflict = u32::MAX;

/// Receives matches: the images of all query vertices but one, that vertex, and its images, of which there is at least one.
pub type Visitor<'v> = dyn FnMut(&Images, usize, &[Vertex]) -> ControlFlow<()> + 'v;

/// The children of one node, from the one that maps `vertex` to `first_image` on.
#[derive(Clone)]
pub struct Subproblem {
    /// The query vertices that are matched at the node, in order, with their images.
    pub path: Vec<(usize, Vertex)>,
    vertex: usize,
    first_image: Vertex,
}

impl Subproblem {
    /// Returns the subproblem that is the whole search.
    pub fn whole(data_graph: &DataGraph, query_graph: &QueryGraph) -> Self {
        Self { path: Vec::new(), vertex: first_vertex(data_graph, query_graph), first_image: 0 }
    }
}

/// Returns the query vertex to start with: the one with the lowest ratio of candidates to degree.
fn first_vertex(data_graph: &DataGraph, query_graph: &QueryGraph) -> usize {
    let candidates_per_edge = |vertex: usize| {
        data_graph.domain(query_graph.domains[vertex]).members.len() as f64
            / query_graph.degree(vertex) as f64
    };
    (0..query_graph.size())
        .min_by(|&u, &v| candidates_per_edge(u).total_cmp(&candidates_per_edge(v)))
        .unwrap_or(0)
}

/// When to suspend a run. A run may overshoot a little.
#[derive(Clone, Copy)]
pub struct Limits {
    /// The most steps without a match.
    pub patience: u64,
    /// The most steps and matches in all.
    pub steps: u64,
    pub matches: u64,
    /// The most steps for checking that the pattern's open paths can still be closed, or 0 for no such checks.
    pub reachability_steps: u64,
}

/// The result of [`Solver::run`].
#[derive(Default)]
pub struct Run {
    pub steps: u64,
    pub matches: u64,
    /// What is left of the subproblem, from the deepest node up.
    pub remainder: Vec<Subproblem>,
    /// Whether the run was suspended because it had gone too long without a match.
    pub lost_patience: bool,
    /// Whether the visitor has ended the search. The remainder is then incomplete.
    pub is_stopped: bool,
}

/// One thread's search for one query graph, which must be connected and have at least two vertices.
pub struct Solver<'a> {
    propagator: Propagator<'a>,
    reachability: Reachability<'a>,
    pub symmetries: Symmetries,
    size: usize,
    root_candidates: Candidates,
    path: Vec<(usize, Vertex)>,
    /// The buffer for the images of the last vertex.
    last_images: Vec<Vertex>,
    limits: Limits,
    steps_at_last_match: u64,
    run: Run,
}

impl<'a> Solver<'a> {
    pub fn new(data_graph: &'a DataGraph<'a>, query_graph: &'a QueryGraph, symmetries: Symmetries) -> Self {
        let mut propagator = Propagator::new(data_graph, query_graph);
        Self {
            root_candidates: propagator.start(first_vertex(data_graph, query_graph)),
            propagator,
            reachability: Reachability::new(data_graph, query_graph),
            symmetries,
            size: query_graph.size(),
            path: Vec::new(),
            last_images: Vec::new(),
            limits: Limits { patience: 0, steps: 0, matches: 0, reachability_steps: 0 },
            steps_at_last_match: 0,
            run: Run::default(),
        }
    }

    /// Searches `subproblem` until it is finished, or one of the `limits` is reached. Every run makes some progress.
    pub fn run(&mut self, subproblem: &Subproblem, limits: Limits, visitor: &mut Visitor) -> Run {
        self.limits = limits;
        self.propagator.steps = 0;
        let arena_len = self.propagator.arena.len();
        let mut candidates = self.root_candidates;
        let mut stabilizer = Stabilizer::WHOLE_GROUP;
        let replayed = subproblem.path.iter().try_for_each(|&(vertex, image)| {
            let greater;
            (greater, stabilizer) = self.symmetries.fix(stabilizer, vertex);
            self.enter(&mut candidates, (vertex, image), greater)
        });
        if replayed.is_ok() {
            self.steps_at_last_match = self.propagator.steps;
            let _ =
                self.branch(&candidates, stabilizer, (subproblem.vertex, subproblem.first_image), visitor);
        }
        while let Some((_, image)) = self.path.pop() {
            self.propagator.unmatch(image, arena_len);
        }
        Run { steps: self.propagator.steps, ..std::mem::take(&mut self.run) }
    }

    /// Tries each candidate of `vertex` from `first_image` on. Breaks if the run is suspended or stopped.
    fn branch(
        &mut self,
        candidates: &Candidates,
        stabilizer: Stabilizer,
        (vertex, first_image): (usize, Vertex),
        visitor: &mut Visitor,
    ) -> ControlFlow<(), Conflict> {
        if self.path.len() + 1 == self.size {
            debug_assert_eq!(first_image, 0, "the last level is never suspended");
            return self.complete(candidates, vertex, visitor);
        }
        let list = candidates.lists[vertex];
        let (greater, stabilizer) = self.symmetries.fix(stabilizer, vertex);
        let arena_len = self.propagator.arena.len();
        let skipped = self.propagator.entries(list).partition_point(|&image| image < first_image);
        let mut conflict = list.causes;
        for index in list.start as usize + skipped..list.end as usize {
            let image = self.propagator.arena[index];
            let owner = self.propagator.owners[image as usize];
            if owner != 0 {
                conflict |= owner;
                continue;
            }
            let mut child = *candidates;
            let outcome = match self.enter(&mut child, (vertex, image), greater) {
                Ok(()) => self.branch(&child, stabilizer, (self.most_constrained(&child), 0), visitor),
                Err(conflict) => Continue(conflict),
            };
            self.path.pop();
            self.propagator.unmatch(image, arena_len);
            if let Continue(child_conflict) = outcome {
                if child_conflict & 1 << vertex == 0 {
                    return Continue(child_conflict);
                }
                conflict |= child_conflict;
            }
            if outcome.is_break() || self.must_suspend() {
                if index + 1 < list.end as usize {
                    self.run.remainder.push(Subproblem {
                        path: self.path.clone(),
                        vertex,
                        first_image: image + 1,
                    });
                }
                return Break(());
            }
        }
        Continue(conflict & candidates.matched)
    }

    /// Extends the path by matching a vertex, and propagates that. The vertices of `greater` must get greater images.
    fn enter(
        &mut self,
        candidates: &mut Candidates,
        choice: (usize, Vertex),
        greater: u32,
    ) -> Result<(), Conflict> {
        self.path.push(choice);
        self.propagator.steps += STEPS_PER_NODE;
        self.propagator.match_vertex(candidates, choice, greater)?;
        let ((vertex, _), max_steps) = (choice, self.limits.reachability_steps);
        if max_steps > 0
            && !self.reachability.can_close_paths(&mut self.propagator, vertex, candidates.matched, max_steps)
        {
            // Any image may have blocked the way.
            return Err(candidates.matched);
        }
        Ok(())
    }

    /// Reports the matches in which the last `vertex` gets any of its unused candidates.
    fn complete(
        &mut self,
        candidates: &Candidates,
        vertex: usize,
        visitor: &mut Visitor,
    ) -> ControlFlow<(), Conflict> {
        let entries = self.propagator.entries(candidates.lists[vertex]);
        self.last_images.clear();
        self.last_images.extend(entries.iter().filter(|&&image| self.propagator.owners[image as usize] == 0));
        debug_assert!(!self.last_images.is_empty(), "the propagation has checked that");
        self.run.matches += self.last_images.len() as u64;
        self.propagator.steps += STEPS_PER_MATCH * self.last_images.len() as u64;
        self.steps_at_last_match = self.propagator.steps;
        self.run.is_stopped = visitor(&self.propagator.images, vertex, &self.last_images).is_break();
        if self.run.is_stopped { Break(()) } else { Continue(FOUND_MATCH) }
    }

    fn must_suspend(&mut self) -> bool {
        let steps = self.propagator.steps;
        self.run.lost_patience = steps - self.steps_at_last_match > self.limits.patience;
        self.run.lost_patience || steps > self.limits.steps || self.run.matches >= self.limits.matches
    }

    /// Returns the next vertex to match, among those with a matched neighbour. One that constrains no unmatched vertex waits, unless it has only one candidate:
    /// trying its candidates would only repeat the same search.
    fn most_constrained(&self, candidates: &Candidates) -> usize {
        let rank = |&vertex: &usize| {
            let choices = candidates.lists[vertex].len();
            let can_wait = choices > 1 && self.propagator.constrained[vertex] & !candidates.matched == 0;
            (
                can_wait,
                choices,
                Reverse((self.propagator.neighbors[vertex] & !candidates.matched).count_ones()),
            )
        };
        bit_positions(candidates.reached).min_by_key(rank).expect("the query graph is connected")
    }
}
