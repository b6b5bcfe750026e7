//! Counting the connected induced subgraphs on k vertices (graphlets), by a search that stops three vertices short.
//!
//! The search grows a connected set from a *root*, its smallest vertex; earlier roots are deleted from the graph. A
//! vertex is *outside* until a neighbour is chosen, then on the *frontier*, and *decided* once it is chosen or
//! excluded. A search node decides its frontier vertices one at a time: a child counts the graphlets with that vertex,
//! and the node goes on to those without it. So each graphlet is counted once. The driver `gen_ins` walks this tree
//! through the [`Search`] trait, and divides it among threads and *shards* (separate runs that each do a part of one
//! job). They identify a node by its index among its siblings, so the sequence of children must not depend on which
//! were visited.
//!
//! Four things keep the tree small:
//!
//! - [`FrontierSums`] gives the number of ways to add the last three vertices. It is updated as the frontier changes,
//!   so a leaf costs only the degrees of the vertices that it moves to the frontier.
//! - A frontier vertex with no neighbour outside is *inert*: choosing it extends the frontier by nothing. The search
//!   branches only on the other frontier vertices, the *candidates*. Once all candidates are decided, a binomial
//!   coefficient counts the ways to fill up with inert vertices.
//! - *Twins*, or candidates with the same neighbours outside, get one child for each number of them, not for each one.
//! - A node from which too few vertices are reachable is pruned.

use std::cmp::Reverse;
use std::ops::ControlFlow::{self, Break, Continue};
use std::ops::Range;

use super::bounded_bfs::{BoundedBfs, MAX_UNPRUNED_SIZE};
use super::triangles::NeighborhoodMatrices;
use super::twins::{MAX_EXITS, TwinCursor, move_twins_to_front, twin_key};
use super::vertex_state::FrontierState;
use super::vertex_sums::FrontierSums;
use crate::enumerate::{Item, Search};
use crate::graph::{DegreeOrderedGraph, Vertex};
use crate::numeric::exact::{SATURATED, binomial};
use crate::run::{Meter, RunContext};

/// [`count_last_four`] checks for cancellation only in a node with more candidates than this.
const MAX_UNINTERRUPTED_CANDIDATES: usize = 16;

/// A node of the search tree, with what is needed to undo it.
pub struct VertexCounterNode {
    /// The number of vertices that are still to be chosen.
    missing: usize,
    /// The counter's `sums`, and the length of `state.reached` (the vertices that are no longer outside), before the
    /// node was entered.
    saved_sums: FrontierSums,
    saved_reached: usize,
    /// The node's candidates are `candidates[first..end]`. Those before `next` have been decided.
    first: usize,
    next: usize,
    end: usize,
    /// The root, in the topmost node only.
    root: Option<Vertex>,
    /// The current child chooses `twins.taken` of a group of `twins.group_size` twins. With `taken` at 0, it takes one
    /// ordinary candidate.
    twins: TwinCursor,
    /// The counter's `multiplicity` before the node was entered.
    saved_multiplicity: u128,
}

/// One thread's search. `M` counts its steps for `--stats`, or is `()`.
pub struct VertexCounter<'a, M> {
    k: usize,
    state: FrontierState<'a, M>,
    sums: FrontierSums,
    /// A stack with the candidates of each open node. A node with at most three vertices missing has none.
    candidates: Vec<Vertex>,
    bfs: BoundedBfs,
    /// The number of ways to pick the twins on the path to the current node. The node's count is multiplied by it.
    multiplicity: u128,
    /// The number of graphlets so far, saturating.
    found: u128,
    context: RunContext<'a>,
}

impl<'a, M: Meter> VertexCounter<'a, M> {
    /// Prepares a search for graphlets of `k` vertices. The `matrices` of `graph` are required if `k` exceeds 3.
    pub fn new(
        graph: &'a DegreeOrderedGraph,
        matrices: Option<&'a NeighborhoodMatrices<'a>>,
        k: usize,
        context: RunContext<'a>,
        meter: M,
    ) -> Self {
        debug_assert!(k <= 3 || matrices.is_some());
        Self {
            k,
            state: FrontierState::new(graph, matrices, meter),
            sums: FrontierSums::default(),
            candidates: Vec::new(),
            bfs: BoundedBfs::new(graph.vertex_count()),
            multiplicity: 1,
            found: 0,
            context,
        }
    }

    /// Enters the node that has chosen `vertex`, which must be the root or already decided. `inherited` is the range of
    /// the parent's undecided candidates.
    #[inline(always)]
    fn choose(&mut self, vertex: Vertex, missing: usize, inherited: Range<usize>) -> VertexCounterNode {
        let saved_sums = self.sums;
        let saved_reached = self.state.reached.len();
        let first = self.candidates.len();
        self.state.reach_neighbors(vertex, &mut self.sums);
        if missing > 3 {
            self.push_candidates(inherited, saved_reached, missing);
        }
        VertexCounterNode {
            missing,
            saved_sums,
            saved_reached,
            first,
            next: first,
            end: self.candidates.len(),
            root: None,
            twins: TwinCursor::new(self.candidates.len() - first),
            saved_multiplicity: self.multiplicity,
        }
    }

    /// Pushes the candidates of a new node: the vertices of `candidates[inherited]` and of `reached[first_reached..]`
    /// that are not inert.
    #[inline(always)]
    fn push_candidates(&mut self, inherited: Range<usize>, first_reached: usize, missing: usize) {
        let outside_degree = |vertex: Vertex| self.state.statuses[vertex as usize].outside_degree();
        let first = self.candidates.len();
        let newly_reached = &self.state.reached[first_reached..];
        self.state.meter.add_steps(inherited.len() + newly_reached.len());
        self.candidates.resize(first + inherited.len() + newly_reached.len(), 0);
        let (older, pushed) = self.candidates.split_at_mut(first);
        // A branch-free filter: always write, and advance only past a vertex that is kept.
        let mut count = 0;
        for &vertex in older[inherited].iter().chain(newly_reached) {
            pushed[count] = vertex;
            count += usize::from(outside_degree(vertex) > 0);
        }
        // A candidate is chosen again below each earlier one, so the costly ones go first. If the children are leaves,
        // the order makes no difference.
        if missing > 4 {
            pushed[..count].sort_unstable_by_key(|&vertex| (Reverse(outside_degree(vertex)), vertex));
        }
        self.candidates.truncate(first + count);
    }

    /// Moves `node` to its next child that chooses twins, and returns whether there is one. All twins of a group are
    /// decided together, before the group's first child. Only large groups whose few outside neighbours (*exits*)
    /// include a *hub* (a vertex of high degree) are formed. Other twins stay ordinary candidates.
    #[inline(never)]
    fn next_twin_child(&mut self, node: &mut VertexCounterNode) -> bool {
        node.twins.advance(node.missing, || {
            let FrontierState { graph, statuses, meter, .. } = &mut self.state;
            meter.add_steps(node.end - node.next);
            let group_size = move_twins_to_front(&mut self.candidates[node.next..node.end], &|vertex| {
                if statuses[vertex as usize].outside_degree() > MAX_EXITS as u64 {
                    return None;
                }
                let is_outside = |&neighbor: &Vertex| statuses[neighbor as usize].is_outside();
                let exits = graph.neighbors(vertex).iter().copied().filter(is_outside);
                twin_key(0, exits, |exit| graph.neighbors(exit).len())
            });
            for &twin in &self.candidates[node.next..][..group_size] {
                self.state.decide(twin, &mut self.sums);
            }
            node.next += group_size;
            group_size
        })
    }

    /// Returns true if too few vertices are reachable to complete a graphlet. May return false without looking.
    #[inline(always)]
    fn is_dead_end(&mut self, node: &VertexCounterNode) -> bool {
        // Choosing a vertex makes nothing unreachable, so a child needs no test until it has excluded a candidate.
        if node.missing <= MAX_UNPRUNED_SIZE
            || self.sums.frontier_size >= node.missing as u64
            || (node.next == node.first && node.root.is_none())
        {
            return false;
        }
        let candidates = &self.candidates[node.next..node.end];
        let inert_count = self.sums.frontier_size as usize - candidates.len();
        let FrontierState { graph, statuses, meter, .. } = &mut self.state;
        // An inert vertex may be adjacent to a candidate, but is already in `inert_count`, so it weighs nothing.
        let weight_of = |vertex: Vertex| {
            let status = statuses[vertex as usize];
            usize::from(status.is_outside() || (status.is_on_frontier() && status.outside_degree() > 0))
        };
        !self.bfs.reaches_weight(graph, candidates, weight_of, node.missing - inert_count, meter)
    }
}

/// Decides the `candidates` of a node with four vertices missing, and returns the number of graphlets that contain at
/// least one of them. Nearly all the time is spent here, so this is a plain loop that bypasses the driver. After a
/// cancellation, the result and `sums` are wrong, but the moves can still be undone.
#[multiversion::multiversion(targets("x86_64+popcnt+bmi1+bmi2+lzcnt"))]
fn count_last_four<M: Meter>(
    state: &mut FrontierState<M>,
    sums: &mut FrontierSums,
    candidates: &[Vertex],
    context: &RunContext,
) -> u128 {
    let mut graphlets = 0;
    // A local copy can stay in registers.
    let mut local_sums = *sums;
    // Next to a hub, this one node can take seconds.
    let may_take_long = candidates.len() > MAX_UNINTERRUPTED_CANDIDATES;
    for &vertex in candidates {
        if may_take_long && context.is_cancelled() {
            state.decide_without_sums(vertex);
            continue;
        }
        graphlets += state.count_with_then_exclude(vertex, &mut local_sums);
    }
    *sums = local_sums;
    graphlets
}

impl<M: Meter> Search for VertexCounter<'_, M> {
    type Node = VertexCounterNode;

    #[inline(always)]
    fn start(&mut self, root: Item) -> VertexCounterNode {
        self.state.remove_root(root);
        VertexCounterNode { root: Some(root), ..self.choose(root, self.k - 1, 0..0) }
    }

    /// Prepares the next child and returns true, or else counts the node's remaining graphlets and returns false. The
    /// count is kept only if `report` is set; if not, it belongs to another thread or shard. Breaks once the count has
    /// saturated, which ends the search on all threads.
    #[inline(always)]
    fn advance(&mut self, node: &mut VertexCounterNode, report: bool) -> ControlFlow<(), bool> {
        self.state.meter.add_step();
        if node.twins.may_have_more && self.next_twin_child(node) {
            return Continue(true);
        }
        let graphlets = if node.missing <= 3 {
            self.sums.completions(node.missing)
        } else if node.next == node.end || (node.missing == 4 && node.root.is_none()) {
            // Either no candidate is left, or all children are leaves. (A root keeps even those as children, so that
            // threads can share them.) After the candidates, only inert vertices remain on the frontier.
            let undecided = node.next..node.end;
            node.next = node.end;
            count_last_four(&mut self.state, &mut self.sums, &self.candidates[undecided], &self.context)
                + binomial(self.sums.frontier_size, node.missing as u64)
        } else if self.is_dead_end(node) {
            0
        } else {
            self.state.decide(self.candidates[node.next], &mut self.sums);
            node.next += 1;
            return Continue(true);
        };
        if report {
            // The test spares the common case a 128-bit multiplication.
            let weighted =
                if self.multiplicity == 1 { graphlets } else { graphlets.saturating_mul(self.multiplicity) };
            self.found = self.found.saturating_add(weighted);
            self.state.meter.record_output();
        }
        if self.found == SATURATED { Break(()) } else { Continue(false) }
    }

    /// Enters the child that chooses the candidate decided last, or `taken` twins of the group decided last.
    #[inline(always)]
    fn include(&mut self, parent: &VertexCounterNode) -> VertexCounterNode {
        let TwinCursor { group_size, taken, .. } = parent.twins;
        // One twin stands for all that are taken, since the others would reach nothing new.
        let vertex = self.candidates[parent.next - 1];
        let node = self.choose(vertex, parent.missing - taken.max(1), parent.next..parent.end);
        if taken > 0 {
            self.multiplicity = self.multiplicity.saturating_mul(binomial(group_size as u64, taken as u64));
        }
        node
    }

    #[inline(always)]
    fn leave(&mut self, node: VertexCounterNode) {
        self.candidates[node.first..node.next].iter().for_each(|&vertex| self.state.undecide(vertex));
        self.state.unreach(node.saved_reached);
        self.candidates.truncate(node.first);
        self.sums = node.saved_sums;
        self.multiplicity = node.saved_multiplicity;
        if let Some(root) = node.root {
            self.state.restore_root(root);
        }
    }

    fn remove_root(&mut self, root: Item) {
        self.state.remove_root(root);
    }

    fn restore_root(&mut self, root: Item) {
        self.state.restore_root(root);
    }

    fn found(&self) -> u128 {
        self.found
    }
}
