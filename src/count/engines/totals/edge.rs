//! Counting the connected sets of k edges (graphlets), or only the trees, by a search that stops four edges short.
//!
//! The search grows a set of *inside* vertices from a *root*, the smallest vertex of the graphlet; earlier roots are
//! deleted from the graph. An edge of an *outside* vertex is *inward* if it leads inside and may still be used, and
//! *onward* if it leads to another vertex outside. A *candidate* is an outside vertex with an inward edge.
//!
//! A search node branches on one candidate at a time. A child counts the graphlets that use at least one of its inward
//! edges, and moves it inside. The node then *detaches* the candidate, which drops those edges, and goes on. So each
//! graphlet is counted once. The driver `gen_ins` walks this tree through the [`Search`] trait, and divides it among
//! threads and *shards* (separate runs that each do a part of one job). They identify a node by its index among its
//! siblings, so the sequence of children must not depend on which were visited.
//!
//! Which of the inward edges are used makes no difference to the rest of the search. So a node carries a polynomial in
//! their stead: the coefficient of xᵗ is the number of ways to have used t *extra* edges, beyond the one that each
//! vertex needed to move inside. A vertex with c inward edges multiplies the polynomial by:
//!
//! | vertex | any edge set | trees |
//! | --- | --- | --- |
//! | moves inside | C(c, 1) + C(c, 2)·x + … + C(c, c)·xᶜ⁻¹ | c |
//! | is *inert*: it has no onward edge, so it is never branched on | (1 + x)ᶜ | 1 + c·x |
//!
//! [`BoundarySums`] counts the last three edges. Detaching a candidate yields the sums with that candidate inside, so
//! the fourth from last takes only a loop. *Twins*, or candidates with the same inward degree and the same neighbours
//! outside, get one child for each number of them. A node from which too few edges are reachable is pruned.

use std::cmp::Reverse;
use std::ops::ControlFlow::{self, Break, Continue};
use std::ops::Range;

use super::bounded_bfs::{BoundedBfs, MAX_UNPRUNED_SIZE};
use super::edge_state::{BoundaryState, NEIGHBOR_DELETED, NEIGHBOR_MOVED_INSIDE};
use super::edge_sums::{BoundarySums, OuterDegrees};
use super::twins::{MAX_EXITS, TwinCursor, move_twins_to_front, twin_key};
use crate::enumerate::{Item, Kind, Search};
use crate::graph::{DegreeOrderedGraph, Vertex};
use crate::numeric::exact::{SATURATED, binomial};
use crate::run::Meter;

/// A node of the search tree, with what is needed to undo it.
pub struct EdgeCounterNode {
    /// The number of edges that are still to be chosen if no extra edge is used.
    missing: usize,
    /// The index in `coefficients` of the node's polynomial, which is truncated to `missing + 1` terms.
    polynomial: usize,
    /// The most extra edges that can be used: the degree of the polynomial before truncation.
    max_extra: usize,
    /// The sums, and the length of the undo log, before the node was entered.
    saved_sums: BoundarySums,
    saved_log_len: usize,
    /// The node's candidates are `candidates[first..end]`. Those before `next` have been detached.
    first: usize,
    next: usize,
    end: usize,
    /// The length of `candidates` before the node was entered. It differs from `first` only in a node that adds twins.
    saved_candidates_len: usize,
    /// What `detach` returned for the candidate that was detached last: its inward and onward degrees from before, and
    /// the sums with it inside.
    detached: (OuterDegrees, BoundarySums),
    /// The root, in the topmost node only.
    root: Option<Vertex>,
    /// The current child adds `twins.taken` of a group of `twins.group_size` twins. With `taken` at 0, it takes one
    /// ordinary candidate.
    twins: TwinCursor,
}

/// One thread's search. `M` counts its steps for `--stats`, or is `()`.
pub struct EdgeCounter<'a, M> {
    state: BoundaryState<'a, M>,
    trees_only: bool,
    k: usize,
    /// A stack with the candidates of each open node. A node with at most three edges missing has none.
    candidates: Vec<Vertex>,
    /// A stack with the polynomial of each open node, constant term first. All arithmetic on them saturates.
    coefficients: Vec<u128>,
    bfs: BoundedBfs,
    /// The number of graphlets so far, saturating.
    found: u128,
}

impl<'a, M: Meter> EdgeCounter<'a, M> {
    /// Prepares a search for edge sets or trees of `k` edges. `degrees` must be the `initial_degrees` of `graph`.
    pub fn new(
        graph: &'a DegreeOrderedGraph,
        degrees: Vec<OuterDegrees>,
        kind: Kind,
        k: usize,
        meter: M,
    ) -> Self {
        Self {
            state: BoundaryState::new(graph, degrees, meter),
            trees_only: kind == Kind::Tree,
            k,
            candidates: Vec::new(),
            coefficients: Vec::new(),
            bfs: BoundedBfs::new(graph.vertex_count()),
            found: 0,
        }
    }

    /// Enters the node that moves the detached `vertex` inside, which results in `sums`. The node's polynomial must
    /// already be on top of the stack. `inherited` is the range of the candidates that the node takes over.
    #[inline(always)]
    fn enter(
        &mut self,
        vertex: Vertex,
        sums: BoundarySums,
        missing: usize,
        max_extra: usize,
        inherited: Range<usize>,
    ) -> EdgeCounterNode {
        let polynomial = self.coefficients.len() - missing - 1;
        let first = self.candidates.len();
        let saved_log_len = self.state.undo_log.len();
        let saved_sums = std::mem::replace(&mut self.state.sums, sums);
        let mut node = EdgeCounterNode {
            missing,
            polynomial,
            max_extra,
            saved_sums,
            saved_log_len,
            first,
            next: first,
            end: first,
            saved_candidates_len: first,
            detached: Default::default(),
            root: None,
            twins: TwinCursor::new(0),
        };
        // For up to three edges the sums are enough, and the neighbours of `vertex` need no update.
        if missing > 3 {
            self.candidates.extend_from_within(inherited);
            self.move_inside(vertex);
            if missing > 4 {
                self.fold_inert_candidates(&mut node);
            }
            node.end = self.candidates.len();
            node.twins = TwinCursor::new(if missing > 4 { node.end - first } else { 0 });
        }
        node
    }

    /// Replaces the inert candidates of the new `node` by factors of its polynomial, and sorts the other candidates.
    fn fold_inert_candidates(&mut self, node: &mut EdgeCounterNode) {
        let mut kept_end = node.first;
        for index in node.first..self.candidates.len() {
            self.state.meter.add_step();
            let vertex = self.candidates[index];
            if self.state.vertices[vertex as usize].degrees.onward() > 0 {
                self.candidates[kept_end] = vertex;
                kept_end += 1;
                continue;
            }
            let (before, _) = self.state.detach(vertex);
            let inward = before.degrees.inward() as usize;
            // Multiplies in place by (1 + weight·x), `factors` times.
            let (factors, weight) = if self.trees_only { (1, inward as u128) } else { (inward, 1) };
            let ways = &mut self.coefficients[node.polynomial..];
            for extra in (0..factors).flat_map(|_| (1..=node.missing).rev()) {
                ways[extra] = ways[extra].saturating_add(ways[extra - 1].saturating_mul(weight));
            }
            node.max_extra += factors;
        }
        self.candidates.truncate(kept_end);
        // A candidate is branched on again below each earlier one, so the costly ones go first.
        self.candidates[node.first..].sort_unstable_by_key(|&vertex| {
            (Reverse(self.state.vertices[vertex as usize].degrees.onward()), vertex)
        });
    }

    /// Returns the number of graphlets of a `node` with at most four edges missing. Detaches all its candidates.
    #[inline(always)]
    fn count_leaf(&mut self, node: &EdgeCounterNode) -> u128 {
        debug_assert!(node.missing <= 4);
        // The numbers of ways to add 0 to 3 inward or onward edges and stay connected.
        let [none, one, two, three] = self.state.sums.completions(self.trees_only);
        // Four edges are counted at the first candidate whose inward edges they use: j of those, and 4 - j others.
        let mut four = 0;
        for index in node.first..node.end {
            let (before, sums_if_inside) = self.state.detach(self.candidates[index]);
            let inward = before.degrees.inward() as u64;
            let others = sums_if_inside.completions(self.trees_only);
            four += u128::from(inward) * others[3];
            if !self.trees_only && inward > 1 {
                let pairs = inward * (inward - 1) / 2;
                let triples = pairs * (inward - 2) / 3;
                let quadruples = triples * inward.saturating_sub(3) / 4;
                four +=
                    u128::from(pairs) * others[2] + u128::from(triples) * others[1] + u128::from(quadruples);
            }
        }
        // With t extra edges, `missing - t` edges are added. So the last coefficient goes with `none`.
        let terms = self.coefficients[node.polynomial..].iter().rev().zip([none, one, two, three, four]);
        terms.fold(0, |sum: u128, (ways, completions)| sum.saturating_add(ways.saturating_mul(completions)))
    }

    /// Moves `node` to its next child that adds twins, and returns whether there is one. All twins of a group are
    /// detached together, before the group's first child. Only large groups whose few outside neighbours (*exits*)
    /// include a vertex of high degree are formed. Other twins stay ordinary candidates.
    #[inline(never)]
    fn next_twin_child(&mut self, node: &mut EdgeCounterNode) -> bool {
        node.twins.advance(node.missing, || {
            let BoundaryState { graph, vertices, .. } = &self.state;
            let mut candidates = self.candidates[node.next..node.end].to_vec();
            let group_size = move_twins_to_front(&mut candidates, &|vertex| {
                let degrees = vertices[vertex as usize].degrees;
                if degrees.onward() > MAX_EXITS as i64 {
                    return None;
                }
                // A neighbour outside has an onward edge, to `vertex`. The degrees of one inside are zero.
                let is_outside = |&neighbor: &Vertex| vertices[neighbor as usize].degrees.onward() > 0;
                let exits = graph.neighbors(vertex).iter().copied().filter(is_outside);
                twin_key(degrees.inward() as u64, exits, |exit| graph.neighbors(exit).len())
            });
            self.state.meter.add_steps(candidates.len());
            self.candidates[node.next..node.end].copy_from_slice(&candidates);
            for &twin in &candidates[..group_size] {
                node.detached = self.state.detach(twin);
            }
            node.next += group_size;
            group_size
        })
    }

    /// Enters the child that moves the last `taken` twins of the current group inside. They stand for any `taken`
    /// twins.
    #[inline(never)]
    fn include_twins(&mut self, parent: &EdgeCounterNode) -> EdgeCounterNode {
        let TwinCursor { group_size, taken, .. } = parent.twins;
        let inward = parent.detached.0.degrees.inward() as usize;
        let missing = parent.missing - taken;
        let mut max_extra = parent.max_extra;
        let saved_candidates_len = self.candidates.len();
        let saved_log_len = self.state.undo_log.len();
        let saved_sums = self.state.sums;

        let polynomial = self.coefficients.len();
        self.coefficients.extend_from_within(parent.polynomial..=parent.polynomial + missing);
        let subsets = binomial(group_size as u64, taken as u64);
        for ways in &mut self.coefficients[polynomial..] {
            *ways = ways.saturating_mul(subsets);
        }

        // All twins but the last move inside here, and the last in `enter`. They are detached already, so detaching
        // them again only computes the sums with them inside.
        self.candidates.extend_from_within(parent.next..parent.end);
        for index in parent.next - taken..parent.next - 1 {
            max_extra += self.multiply_by_inward_choices(inward, polynomial);
            self.state.sums = self.state.detach(self.candidates[index]).1;
            self.move_inside(self.candidates[index]);
        }
        max_extra += self.multiply_by_inward_choices(inward, polynomial);
        let last_twin = self.candidates[parent.next - 1];
        let inherited = saved_candidates_len..self.candidates.len();
        let (_, sums) = self.state.detach(last_twin);
        let node = self.enter(last_twin, sums, missing, max_extra, inherited);
        EdgeCounterNode { saved_log_len, saved_sums, saved_candidates_len, ..node }
    }

    /// Moves the detached `vertex` inside, and pushes those neighbours as candidates that had no inward edge before.
    #[inline(always)]
    fn move_inside(&mut self, vertex: Vertex) {
        // This logs one entry for each outside neighbour, from the returned index to the end of the log.
        let first_neighbor = self.state.remove_from_outside(vertex, NEIGHBOR_MOVED_INSIDE);
        let neighbors = self.state.undo_log[first_neighbor..].iter().map(|change| change.vertex);
        let is_new = |&neighbor: &Vertex| self.state.vertices[neighbor as usize].degrees.inward() == 1;
        self.candidates.extend(neighbors.filter(is_new));
    }

    /// Multiplies the top polynomial, which begins at index `polynomial`, by the factor for a vertex that moves inside
    /// and has `inward` edges to choose from, at least one. Returns the degree of that factor.
    #[inline(always)]
    fn multiply_by_inward_choices(&mut self, inward: usize, polynomial: usize) -> usize {
        let factor_degree = if self.trees_only { 0 } else { inward - 1 };
        if inward > 1 {
            let ways = &mut self.coefficients[polynomial..];
            // Going downwards lets the product overwrite the polynomial.
            for extra in (0..ways.len()).rev() {
                let term = |power: usize| {
                    ways[extra - power].saturating_mul(binomial(inward as u64, power as u64 + 1))
                };
                ways[extra] = (0..=factor_degree.min(extra)).map(term).fold(0, u128::saturating_add);
            }
        }
        factor_degree
    }

    /// Returns true if too few edges are reachable to complete a graphlet. May return false without looking.
    #[inline(always)]
    fn is_dead_end(&mut self, node: &EdgeCounterNode) -> bool {
        // Moving a vertex inside makes nothing unreachable, so a child needs no test until it has detached a candidate.
        if node.missing <= MAX_UNPRUNED_SIZE || (node.next == node.first && node.root.is_none()) {
            return false;
        }
        // Weights are in half edges: an onward edge gives one to each endpoint, and an inward edge gives both to its
        // endpoint outside. A tree gains one edge for each vertex.
        let weight_of = |vertex: Vertex| {
            let degrees = self.state.vertices[vertex as usize].degrees;
            let half_edges = (2 * degrees.inward() + degrees.onward()) as usize;
            if self.trees_only { 2 * half_edges.min(1) } else { half_edges }
        };
        let needed = 2 * node.missing.saturating_sub(node.max_extra);
        let candidates = &self.candidates[node.next..node.end];
        !self.bfs.reaches_weight(&self.state.graph, candidates, weight_of, needed, &mut self.state.meter)
    }
}

impl<M: Meter> Search for EdgeCounter<'_, M> {
    type Node = EdgeCounterNode;

    fn start(&mut self, root: Item) -> EdgeCounterNode {
        self.state.graph.remove(root);
        // The stack is empty, and gets the polynomial 1.
        self.coefficients.push(1);
        self.coefficients.resize(self.k + 1, 0);
        let saved_log_len = self.state.undo_log.len();
        let (_, sums) = self.state.detach(root);
        EdgeCounterNode { root: Some(root), saved_log_len, ..self.enter(root, sums, self.k, 0, 0..0) }
    }

    /// Prepares the next child and returns true, or else counts the node's remaining graphlets and returns false. The
    /// count is kept only if `report` is set; if not, it belongs to another thread or shard. Breaks once the count has
    /// saturated, which ends the search on all threads.
    #[inline(always)]
    fn advance(&mut self, node: &mut EdgeCounterNode, report: bool) -> ControlFlow<(), bool> {
        self.state.meter.add_step();
        if node.twins.may_have_more && self.next_twin_child(node) {
            return Continue(true);
        }
        let graphlets = if node.missing <= 4 {
            self.count_leaf(node)
        } else if node.next == node.end {
            // With no candidate left, all missing edges must be extra edges.
            self.coefficients[node.polynomial + node.missing]
        } else if self.is_dead_end(node) {
            0
        } else {
            node.detached = self.state.detach(self.candidates[node.next]);
            node.next += 1;
            return Continue(true);
        };
        if report {
            self.found = self.found.saturating_add(graphlets);
            self.state.meter.record_output();
        }
        if self.found == SATURATED { Break(()) } else { Continue(false) }
    }

    /// Enters the child that moves inside the candidate detached last, or some twins of the group detached last.
    #[inline(always)]
    fn include(&mut self, parent: &EdgeCounterNode) -> EdgeCounterNode {
        if parent.twins.taken > 0 {
            return self.include_twins(parent);
        }
        let (before, sums) = parent.detached;
        // The child's polynomial starts as a copy of the parent's without the highest term, and lies just after it.
        self.coefficients.extend_from_within(parent.polynomial..parent.polynomial + parent.missing);
        let polynomial = parent.polynomial + parent.missing + 1;
        let more_extra = self.multiply_by_inward_choices(before.degrees.inward() as usize, polynomial);
        self.enter(
            self.candidates[parent.next - 1],
            sums,
            parent.missing - 1,
            parent.max_extra + more_extra,
            parent.next..parent.end,
        )
    }

    #[inline(always)]
    fn leave(&mut self, node: EdgeCounterNode) {
        self.state.undo(node.saved_log_len);
        self.candidates.truncate(node.saved_candidates_len);
        self.coefficients.truncate(node.polynomial);
        self.state.sums = node.saved_sums;
        if let Some(root) = node.root {
            self.state.graph.restore(root);
        }
    }

    fn remove_root(&mut self, root: Item) {
        self.state.graph.remove(root);
        self.state.remove_from_outside(root, NEIGHBOR_DELETED);
    }

    fn restore_root(&mut self, root: Item) {
        // `remove_root` logged one entry for the root and one for each of its neighbours.
        let logged = 1 + self.state.graph.neighbors(root).len();
        self.state.undo(self.state.undo_log.len() - logged);
        self.state.graph.restore(root);
    }

    fn found(&self) -> u128 {
        self.found
    }
}
