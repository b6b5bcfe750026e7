//! A Markov chain over the simple graphs that have the same degrees as the real graph. A shuffle is its state after a
//! burn-in.
//!
//! Edges are divided into *classes* by direction and colours (`edge_classes.rs`), and each vertex keeps its degree in
//! every class. In an *oriented* class, such as one of arcs, an edge is `[tail, head]` and the two ends are not
//! interchangeable. A *cyclic* class is an oriented one that can form directed triangles. The state is an array of
//! edges, in which each index keeps its class and, in an oriented class, its tail.
//!
//! Every move is as likely as the move that undoes it, and a rejected move counts as a step. So the stationary
//! distribution is uniform over the graphs that the chain can reach. There are four moves:
//!
//! - A **double-edge swap** exchanges the heads of two edges of one class. It is rejected if it would create a loop, or
//!   an edge on a pair that has one. Swaps alone reach every graph if there is one undirected class, bipartite or not.
//!
//!   ```text
//!   a --- b        a     b
//!             =>      X
//!   c --- d        c     d
//!   ```
//!
//! - A **paired swap** is a swap whose two new pairs are occupied by two edges of one class. Those move to the vacated
//!   pairs. It does in a dense graph what a swap does in a sparse one, where "no edge" plays the part of the second
//!   class.
//! - A **triangle reversal** turns u→v→w→u within one class into u→w→v→u, which swaps through simple graphs cannot
//!   always do.
//! - An **excursion** is a series of swaps through multigraphs with a few *defects* (loops and parallel edges), until
//!   the graph is simple again. Excursions reach every graph.
//!
//! The unit of time is the *sweep*: one attempted swap for each edge, and some of the other moves if they are needed.

use std::ops::Range;

use fastrand::Rng;
use foldhash::HashMap;

use super::edge_classes::EdgeClasses;
use crate::diagnostic::RunError;
use crate::graph::Vertex;
use crate::memory::preload;
use crate::random::edge_set::{EdgeSet, pair_key};
use crate::run::RunContext;

/// The number of swaps or edges whose memory is loaded together, so that their cache misses overlap.
const BATCH_SIZE: usize = 32;

/// The number of moves, other than plain swaps, between two checks for cancellation.
const MOVES_PER_CHECK: usize = 1 << 10;

/// A sweep attempts one triangle reversal for this many edges of cyclic classes: normally, and in a *constrained*
/// graph, one in which swaps are often blocked.
const EDGES_PER_REVERSAL: usize = 16;
const EDGES_PER_REVERSAL_IF_CONSTRAINED: usize = 2;

/// A sweep of a constrained graph with m edges makes min(m / `EDGES_PER_EXCURSION`, `EXCURSION_BUDGET` / m) extra
/// excursions. The second bound is there because an excursion in a large graph seldom returns to a simple graph.
const EDGES_PER_EXCURSION: usize = 4;
const EXCURSION_BUDGET: usize = 2048;

/// The limit on the swaps of an excursion starts at this number. It is then doubled for as long as an event with the
/// probability 1 / `LIMIT_DOUBLING_ONE_IN` recurs, so that any length is possible.
const MIN_EXCURSION_LIMIT: u32 = 24;
const LIMIT_DOUBLING_ONE_IN: u8 = 4;

/// An excursion tolerates a random number of defects without penalty, from 1 up to this number.
const MAX_FREE_DEFECTS: u32 = 3;

/// Each further defect is accepted with a probability of one in this number.
const EXTRA_DEFECT_ONE_IN: u32 = 16;

/// How well the chain mixes on a graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mixing {
    /// The burn-in is long enough, as far as the probe or the pilot run can show.
    Adequate,
    /// The pilot run saw no change at all. The real graph may be the only one with its degrees.
    Frozen,
    /// The pilot gave up before it could measure a burn-in, so shuffles may resemble the real graph.
    Slow,
}

/// How to run the chain for one shuffle.
#[derive(Clone, Copy, Debug)]
pub struct ChainLength {
    /// The burn-in.
    pub sweeps: usize,
    /// Whether swaps are often blocked, so that each sweep needs many of the chain's other moves.
    pub is_constrained: bool,
    pub mixing: Mixing,
}

/// One part of a proposed move: an index in the array of edges, and the edge that is to stand there.
pub type Replacement = (usize, [Vertex; 2]);

/// A proposed double-edge swap.
#[derive(Clone, Copy, Default)]
pub struct Swap {
    /// The indices of two edges of one class. If they are equal, the swap changes nothing.
    pub indices: [usize; 2],
    /// Which endpoint of the second edge, 0 or 1, changes places with endpoint 1 of the first. Always 1 in an oriented
    /// class.
    pub moved_endpoint: usize,
}

impl Swap {
    /// Proposes to swap the edge at `index` with a uniformly random edge of its class.
    #[inline(always)]
    pub fn propose(index: usize, classes: &EdgeClasses, random: &mut Rng) -> Self {
        let class = classes.class_of(index);
        let other = random.u32(class.indices.start as u32..class.indices.end as u32) as usize;
        // Two unoriented edges can be rewired in two ways.
        let moved_endpoint = usize::from(class.is_oriented || other == index || random.bool());
        Self { indices: [index, other], moved_endpoint }
    }

    /// Returns the two edges as they are in `edges`, before the swap.
    #[inline(always)]
    pub fn old_edges(self, edges: &[[Vertex; 2]]) -> [[Vertex; 2]; 2] {
        self.indices.map(|index| edges[index])
    }

    /// Returns the two edges as they would be after the swap. Applying the same swap again restores the old edges.
    #[inline(always)]
    pub fn new_edges(self, edges: &[[Vertex; 2]]) -> [[Vertex; 2]; 2] {
        let [[a, b], [c, d]] = self.old_edges(edges);
        std::hint::select_unpredictable(self.moved_endpoint == 1, [[a, d], [c, b]], [[a, c], [b, d]])
    }

    /// Returns all swaps of the two edges at `indices`, which must be in one class: one swap if that is oriented, else
    /// two.
    #[inline(always)]
    pub fn all_between(indices: [usize; 2], classes: &EdgeClasses) -> impl Iterator<Item = Self> + use<> {
        let first_choice = usize::from(classes.class_of(indices[0]).is_oriented);
        (first_choice..2).map(move |moved_endpoint| Self { indices, moved_endpoint })
    }
}

/// The state of the chain, with its random numbers.
pub struct SwapChain<'a> {
    /// The class of each index of `edges`, and the edges of the real graph.
    pub classes: &'a EdgeClasses,
    /// The current graph.
    pub edges: Vec<[Vertex; 2]>,
    /// The pairs of vertices that `edges` joins, without directions.
    pub edge_set: EdgeSet,
    pub random: Rng,
    /// The index of the edge on each pair, by [`pair_key`]. Valid only during the paired swaps of a sweep.
    index_of_pair: HashMap<u64, u32>,
    /// During an excursion, the [`pair_key`] of each loop, and of each edge beyond the first on its pair. These edges
    /// are in `edges`, but have no effect on `edge_set`.
    defects: Vec<u64>,
    /// The accepted swaps of the current excursion, for undoing it.
    excursion_swaps: Vec<Swap>,
}

impl<'a> SwapChain<'a> {
    /// Allocates a chain. It has no edges until [`Self::restart`] is called.
    pub fn new(classes: &'a EdgeClasses) -> Self {
        Self {
            classes,
            edges: Vec::new(),
            edge_set: EdgeSet::new(classes.vertex_count, classes.edges.len()),
            random: Rng::with_seed(0),
            index_of_pair: HashMap::default(),
            defects: Vec::new(),
            excursion_swaps: Vec::new(),
        }
    }

    /// Resets the state to the real graph, and takes all further random numbers from `random`.
    pub fn restart(&mut self, random: Rng, context: RunContext) -> Result<(), RunError> {
        self.restart_at(&self.classes.edges, random, context)
    }

    /// Resets the state to `edges`, which must be a state of a chain with the same classes.
    pub fn restart_at(
        &mut self,
        edges: &[[Vertex; 2]],
        random: Rng,
        context: RunContext,
    ) -> Result<(), RunError> {
        self.edge_set.clear(&self.edges);
        edges.clone_into(&mut self.edges);
        self.random = random;
        for batch in self.edges.chunks(BATCH_SIZE) {
            self.edge_set.preload(batch);
            batch.iter().for_each(|&edge| self.edge_set.toggle(edge));
            context.check_cancelled()?;
        }
        Ok(())
    }

    /// Runs the burn-in of one shuffle.
    pub fn burn_in(&mut self, length: ChainLength, context: RunContext) -> Result<(), RunError> {
        (0..length.sweeps).try_for_each(|_| self.sweep(length.is_constrained, context))
    }

    /// Runs one sweep. `is_constrained` says that swaps are often blocked, and adds many more of the other moves. The
    /// graph must have an edge.
    pub fn sweep(&mut self, is_constrained: bool, context: RunContext) -> Result<(), RunError> {
        let edge_count = self.edges.len();
        for start in (0..edge_count).step_by(BATCH_SIZE) {
            context.check_cancelled()?;
            self.swap_batch(start..edge_count.min(start + BATCH_SIZE));
        }
        // Swaps alone suffice if there is only one class, and it is not cyclic.
        if !self.classes.needs_extra_moves() {
            return Ok(());
        }

        let mut edges_per_reversal = EDGES_PER_REVERSAL;
        let mut excursions = 1;
        if is_constrained {
            self.index_of_pair.clear();
            self.index_of_pair.extend(self.edges.iter().map(|&edge| pair_key(edge)).zip(0..));
            self.repeat(edge_count, Self::try_paired_swap, context)?;
            edges_per_reversal = EDGES_PER_REVERSAL_IF_CONSTRAINED;
            excursions += (edge_count / EDGES_PER_EXCURSION).min(EXCURSION_BUDGET / edge_count);
        }
        let reversals = self.classes.cyclic_edge_count.div_ceil(edges_per_reversal);
        self.repeat(reversals, Self::try_triangle_reversal, context)?;
        self.repeat(excursions, Self::try_excursion, context)
    }

    /// Calls `try_move` the given number of `times`, unless the run is cancelled.
    fn repeat(
        &mut self,
        times: usize,
        try_move: impl Fn(&mut Self),
        context: RunContext,
    ) -> Result<(), RunError> {
        for start in (0..times).step_by(MOVES_PER_CHECK) {
            context.check_cancelled()?;
            for _ in start..times.min(start + MOVES_PER_CHECK) {
                try_move(self);
            }
        }
        Ok(())
    }

    /// Proposes to swap a uniformly random edge with a random edge of its class.
    #[inline(always)]
    pub fn propose_swap(&mut self) -> Swap {
        let index = self.random.u32(..self.edges.len() as u32) as usize;
        Swap::propose(index, self.classes, &mut self.random)
    }

    /// Returns whether neither of `pairs` is a loop or has an edge, in either direction.
    #[inline(always)]
    pub fn are_vacant(&self, pairs: [[Vertex; 2]; 2]) -> bool {
        // `|` avoids the unpredictable branches of `||`.
        let is_blocked = |[u, v]: [Vertex; 2]| (u == v) | self.edge_set.contains([u, v]);
        !(is_blocked(pairs[0]) | is_blocked(pairs[1]))
    }

    /// Attempts one swap for each edge in `indices`, of which there are at most [`BATCH_SIZE`].
    #[inline(always)]
    fn swap_batch(&mut self, indices: Range<usize>) {
        // A proposal does not depend on the state, so all can be drawn in advance.
        let mut swaps = [Swap::default(); BATCH_SIZE];
        let swaps = &mut swaps[..indices.len()];
        for (swap, index) in swaps.iter_mut().zip(indices) {
            *swap = Swap::propose(index, self.classes, &mut self.random);
        }
        if self.edge_set.exceeds_cache() {
            // Warm the cache: first for the random partner edges, then for the old and new pairs of every swap.
            preload(swaps.iter().map(|swap| self.edges[swap.indices[1]][0]));
            let mut pairs_by_swap = [[[[0; 2]; 2]; 2]; BATCH_SIZE];
            for (pairs, swap) in pairs_by_swap.iter_mut().zip(&*swaps) {
                *pairs = [swap.old_edges(&self.edges), swap.new_edges(&self.edges)];
            }
            self.edge_set.preload(pairs_by_swap.as_flattened().as_flattened());
        }
        // Acceptance is unpredictable, so this loop avoids branching on it: a rejected swap writes the old edges back.
        for &mut swap in swaps {
            let old = swap.old_edges(&self.edges);
            let new = swap.new_edges(&self.edges);
            let is_accepted = self.are_vacant(new);
            self.edge_set.toggle_if(is_accepted, [old[0], new[0], old[1], new[1]]);
            let [first, second] = std::hint::select_unpredictable(is_accepted, new, old);
            self.edges[swap.indices[0]] = first;
            self.edges[swap.indices[1]] = second;
        }
    }

    /// Attempts a paired swap. The same four pairs stay occupied, so `edge_set` does not change.
    fn try_paired_swap(&mut self) {
        let index_of = |chain: &Self, pair| chain.index_of_pair[&pair_key(pair)] as usize;
        for (index, edge) in self.propose_paired_swap(index_of).into_iter().flatten() {
            self.edges[index] = edge;
            self.index_of_pair.insert(pair_key(edge), index as u32);
        }
    }

    /// Proposes a paired swap. `index_of` must return the index of the edge on an occupied pair.
    #[inline(always)]
    pub fn propose_paired_swap(
        &mut self,
        index_of: impl Fn(&Self, [Vertex; 2]) -> usize,
    ) -> Option<[Replacement; 4]> {
        let swap = self.propose_swap();
        let old = swap.old_edges(&self.edges);
        let new = swap.new_edges(&self.edges);
        let occupant = |pair: [Vertex; 2]| self.edge_set.contains(pair).then(|| index_of(self, pair));
        let (first, second) = (occupant(new[0])?, occupant(new[1])?);
        // The occupants must be two further edges, of one class.
        if swap.indices.contains(&first) || self.classes.class_id(first) != self.classes.class_id(second) {
            return None;
        }
        // They need a valid swap of their own that takes them to the vacated pairs.
        let fills_vacated_pairs = |candidate: &Swap| {
            let [a, b] = candidate.new_edges(&self.edges).map(pair_key);
            [[a, b], [b, a]].contains(&old.map(pair_key))
        };
        let counter_swap = Swap::all_between([first, second], self.classes).find(fills_vacated_pairs)?;
        let displaced = counter_swap.new_edges(&self.edges);
        Some([
            (swap.indices[0], new[0]),
            (swap.indices[1], new[1]),
            (first, displaced[0]),
            (second, displaced[1]),
        ])
    }

    /// Attempts a triangle reversal. The same pairs stay occupied, so `edge_set` does not change.
    fn try_triangle_reversal(&mut self) {
        for (index, edge) in self.propose_triangle_reversal().into_iter().flatten() {
            self.edges[index] = edge;
        }
    }

    /// Proposes a triangle reversal. There must be a cyclic class.
    ///
    /// The move picks an arc u→v, then an arc v→w of the same class, and looks for w→u. So a triangle is picked in
    /// proportion to the sum of 1 / out-degree over its corners, which is the same after the reversal.
    #[inline(always)]
    pub fn propose_triangle_reversal(&mut self) -> Option<[Replacement; 3]> {
        // The edges of the cyclic classes come first in `edges`.
        let first = self.random.u32(..self.classes.cyclic_edge_count as u32) as usize;
        let [u, v] = self.edges[first];
        let from_v = self.classes.out_edges_in_class(v, first);
        // Skipping half of the attempts makes the chain aperiodic. A lone triangle would otherwise flip in step with
        // the sweeps.
        if from_v.is_empty() || self.random.bool() {
            return None;
        }
        let second = self.random.u32(from_v.start as u32..from_v.end as u32) as usize;
        let w = self.edges[second][1];
        if !self.edge_set.contains([w, u]) {
            return None;
        }
        let third = self.classes.out_edges_in_class(w, first).find(|&index| self.edges[index][1] == u)?;
        // Each index keeps its tail.
        Some([(first, [u, w]), (second, [v, u]), (third, [w, v])])
    }

    /// Proposes an excursion, and returns the edges that it would change, each once. The state stays as it is.
    pub fn propose_excursion(&mut self) -> Vec<Replacement> {
        self.try_excursion();
        let indices = self.excursion_swaps.iter().flat_map(|swap| swap.indices);
        let mut replacements = Vec::from_iter(indices.map(|index| (index, self.edges[index])));
        self.undo_excursion();
        replacements.retain(|&(index, edge)| edge != self.edges[index]);
        replacements.sort_unstable();
        replacements.dedup();
        replacements
    }

    /// Attempts an excursion, and undoes it if the graph is not simple again within a random limit of swaps.
    ///
    /// The excursion is a Metropolis walk in which each defect beyond a few free ones divides the weight of a
    /// multigraph by [`EXTRA_DEFECT_ONE_IN`]. All simple graphs have the same weight, and the reverse of a walk has the
    /// same length, so a walk between two simple graphs is as likely as its reverse.
    fn try_excursion(&mut self) {
        debug_assert!(self.defects.is_empty());
        let free_defects = 1 + self.random.u32(..MAX_FREE_DEFECTS) as usize;
        let mut swap_limit = MIN_EXCURSION_LIMIT;
        while self.random.u8(..LIMIT_DOUBLING_ONE_IN) == 0 {
            swap_limit = swap_limit.saturating_mul(2);
        }
        self.excursion_swaps.clear();
        for _ in 0..swap_limit {
            let swap = self.propose_swap();
            let tolerated_defects = self.defects.len().max(free_defects);
            self.force_swap(swap);
            if self.accept_extra_defects(self.defects.len().saturating_sub(tolerated_defects)) {
                self.excursion_swaps.push(swap);
            } else {
                // A swap is its own inverse.
                self.force_swap(swap);
            }
            if self.defects.is_empty() {
                return;
            }
        }
        self.undo_excursion();
    }

    fn undo_excursion(&mut self) {
        while let Some(swap) = self.excursion_swaps.pop() {
            self.force_swap(swap);
        }
    }

    /// Returns `true` with the probability [`EXTRA_DEFECT_ONE_IN`] to the power of minus `count`.
    #[inline(always)]
    fn accept_extra_defects(&mut self, count: usize) -> bool {
        for _ in 0..count {
            if self.random.u32(..EXTRA_DEFECT_ONE_IN) != 0 {
                return false;
            }
        }
        true
    }

    /// Carries out `swap` even if it creates loops or parallel edges, and keeps `defects` and `edge_set` up to date.
    fn force_swap(&mut self, swap: Swap) {
        if swap.indices[0] == swap.indices[1] {
            return;
        }
        for (index, new) in swap.indices.into_iter().zip(swap.new_edges(&self.edges)) {
            let old = std::mem::replace(&mut self.edges[index], new);
            // A pair leaves `edge_set` only with its last edge.
            if let Some(defect) = self.defects.iter().position(|&key| key == pair_key(old)) {
                self.defects.swap_remove(defect);
            } else {
                self.edge_set.toggle(old);
            }
            if new[0] == new[1] || self.edge_set.contains(new) {
                self.defects.push(pair_key(new));
            } else {
                self.edge_set.toggle(new);
            }
        }
    }
}
