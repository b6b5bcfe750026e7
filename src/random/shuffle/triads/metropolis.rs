//! A Metropolis–Hastings chain over the graphs with given degrees, which favours those whose triangle counts are near
//! the counts of one graph, the *real* graph.
//!
//! A *step* proposes one move, finds the triangles that it would destroy and create, and accepts it with the probability
//! min(1, Hastings ratio · exp(−change in energy)). `weights.rs` defines the energy, and `proposals.rs` has the swaps.
//! Where swaps cannot reach every graph, a few steps propose the other moves of [`SwapChain`].
//!
//! A *visit* is a step that ends at a graph with exactly the real counts, even if its move was rejected. The chain is
//! reversible and those graphs have equal weights, so the sequence of visits is itself a Markov chain, with the uniform
//! stationary distribution.

use fastrand::Rng;

use super::adjacency::Adjacency;
use super::excess::Excess;
use super::proposals::{Proposal, TradeDistance};
use super::triangle_types::TriangleTypes;
use super::weights::Weights;
use crate::diagnostic::RunError;
use crate::graph::Vertex;
use crate::random::shuffle::chain::{Replacement, SwapChain};
use crate::random::shuffle::edge_classes::EdgeClasses;
use crate::run::RunContext;

/// The number of steps between two checks for cancellation.
const STEPS_PER_CHECK: u64 = 1 << 12;

/// Where moves other than swaps are needed, one step in this many proposes one: normally, and in a *constrained* graph,
/// one in which swaps are often blocked.
const STEPS_PER_EXTRA_MOVE: u32 = 64;
const STEPS_PER_EXTRA_MOVE_IF_CONSTRAINED: u32 = 3;

/// An *excursion*, a move through graphs that are not simple, is costly, and seldom succeeds in a large graph. So in a
/// graph with m edges, it makes up one in 2 + m / `EDGES_PER_EXCURSION_ODDS` of the extra moves.
const EDGES_PER_EXCURSION_ODDS: usize = 8;

/// The numbers of steps and of visits in a run of the chain.
#[derive(Clone, Copy, Debug, Default)]
pub struct RunLength {
    pub steps: u64,
    pub visits: u64,
}

/// The current graph of the chain, with its indices and its random numbers.
pub struct MetropolisChain<'a> {
    /// The edges, their set of pairs, and the random numbers.
    pub swaps: SwapChain<'a>,
    pub adjacency: Adjacency<'a>,
    pub excess: Excess,
    pub types: &'a TriangleTypes,
    /// The type of all triangles, if there is only one.
    only_type: Option<usize>,
    /// A step proposes a move other than a swap if a random `u32` is below this number.
    extra_move_threshold: u32,
}

impl<'a> MetropolisChain<'a> {
    /// Allocates a chain. It has no edges until [`Self::restart_at`] is called.
    pub fn new(classes: &'a EdgeClasses, types: &'a TriangleTypes, is_constrained: bool) -> Self {
        let steps_per_extra_move =
            if is_constrained { STEPS_PER_EXTRA_MOVE_IF_CONSTRAINED } else { STEPS_PER_EXTRA_MOVE };
        Self {
            swaps: SwapChain::new(classes),
            adjacency: Adjacency::new(classes, types),
            excess: Excess::zero(0),
            types,
            only_type: types.only_type(),
            extra_move_threshold: if classes.needs_extra_moves() {
                u32::MAX / steps_per_extra_move
            } else {
                0
            },
        }
    }

    /// Moves the chain to `edges`, which must have the real triangle counts, and takes all further random numbers from
    /// `random`. What the chain does next does not depend on where it was before.
    pub fn restart_at(
        &mut self,
        edges: &[[Vertex; 2]],
        random: Rng,
        context: RunContext,
    ) -> Result<(), RunError> {
        for (index, &edge) in self.swaps.edges.iter().enumerate() {
            self.adjacency.remove(index, edge);
        }
        let outcome = self.swaps.restart_at(edges, random, context);
        for (index, &edge) in edges.iter().enumerate() {
            self.adjacency.insert(index, edge);
        }
        self.excess = Excess::zero(self.types.real_counts.len());
        outcome
    }

    /// Moves the chain to `edges`, which must have the real triangle counts, and continues with its random numbers.
    pub fn return_to(&mut self, edges: &[[Vertex; 2]], context: RunContext) -> Result<(), RunError> {
        self.restart_at(edges, self.swaps.random.clone(), context)
    }

    /// Moves the chain from where it is to `edges`, which may have any triangle counts.
    pub fn jump_to(&mut self, edges: &[[Vertex; 2]], context: RunContext) -> Result<(), RunError> {
        for index in 0..edges.len() {
            context.check_cancelled()?;
            self.record_triangles(index, self.swaps.edges[index], None, -1);
            self.excess.accept();
            self.remove_edge(index);
        }
        for (index, &edge) in edges.iter().enumerate() {
            context.check_cancelled()?;
            self.record_triangles(index, edge, None, 1);
            self.excess.accept();
            self.insert_edge(index, edge);
        }
        Ok(())
    }

    /// Takes steps until either their number or the number of visits reaches `limit`, and returns both numbers.
    pub fn run(
        &mut self,
        weights: &Weights,
        limit: RunLength,
        context: RunContext,
    ) -> Result<RunLength, RunError> {
        let mut length = RunLength::default();
        while length.steps < limit.steps && length.visits < limit.visits {
            context.check_cancelled()?;
            let steps = limit.steps.min(length.steps + STEPS_PER_CHECK);
            take_steps(self, weights, &mut length, RunLength { steps, ..limit });
        }
        Ok(length)
    }

    #[inline(always)]
    fn step(&mut self, weights: &Weights) {
        let choice = self.swaps.random.u32(..);
        if choice < self.extra_move_threshold {
            return self.try_extra_move(weights);
        }
        // These shares mixed fastest on social and neural networks, but they matter little.
        let proposal = match choice % 8 {
            0 => Some(Proposal::uniform(&mut self.swaps)),
            1 => Proposal::trade(&mut self.swaps, &self.adjacency, TradeDistance::One),
            2..6 => Proposal::trade(&mut self.swaps, &self.adjacency, TradeDistance::Two),
            _ => Proposal::close_or_open(&mut self.swaps, &self.adjacency),
        };
        if let Some(proposal) = proposal {
            self.try_swap(proposal, weights);
        }
    }

    /// Carries out a proposed swap if it keeps the graph simple and passes the Metropolis test. Until then, the graph is
    /// only read.
    #[inline(always)]
    fn try_swap(&mut self, Proposal { swap, hastings_ratio }: Proposal, weights: &Weights) {
        let old = swap.old_edges(&self.swaps.edges);
        let new = swap.new_edges(&self.swaps.edges);
        if !self.swaps.are_vacant(new) {
            return;
        }
        // The old edges have not been removed yet, so a new edge can appear to form a triangle with an endpoint of the other
        // new edge. Such a triangle uses an old edge, so it must be left out.
        if let Some(triangle_type) = self.only_type {
            let edge_set = &self.swaps.edge_set;
            let common = |pair| self.adjacency.count_common(pair, edge_set) as i64;
            // For the swap pq, rs → ps, rq, an edge on pr or qs accounts for two such triangles.
            let diagonals = [[new[0][0], new[1][1 - swap.moved_endpoint]], [old[0][1], new[0][1]]];
            let left_out = 2 * diagonals.iter().filter(|&&pair| edge_set.contains(pair)).count() as i64;
            let change = common(new[0]) + common(new[1]) - left_out - common(old[0]) - common(old[1]);
            self.excess.add(triangle_type, change);
        } else {
            for which in 0..2 {
                self.record_triangles(swap.indices[which], old[which], None, -1);
                self.record_triangles(swap.indices[which], new[which], Some(new[1 - which]), 1);
            }
        }
        if self.settle_pending_change(weights, hastings_ratio) {
            swap.indices.into_iter().for_each(|index| self.remove_edge(index));
            self.insert_edge(swap.indices[0], new[0]);
            self.insert_edge(swap.indices[1], new[1]);
        }
    }

    /// Proposes an excursion, a triangle reversal or a paired swap. All three proposals are symmetric.
    #[inline(never)]
    fn try_extra_move(&mut self, weights: &Weights) {
        let swaps = &mut self.swaps;
        if swaps.random.u32(..=(swaps.edges.len() / EDGES_PER_EXCURSION_ODDS) as u32 + 1) == 0 {
            let replacements = swaps.propose_excursion();
            self.try_replacements(&replacements, weights);
        } else if swaps.classes.cyclic_edge_count > 0 && swaps.random.bool() {
            if let Some(replacements) = swaps.propose_triangle_reversal() {
                self.try_replacements(&replacements, weights);
            }
        } else {
            let index_of =
                |_: &SwapChain, pair| self.adjacency.find_edge(pair).expect("the pair is occupied");
            if let Some(replacements) = swaps.propose_paired_swap(index_of) {
                self.try_replacements(&replacements, weights);
            }
        }
    }

    /// Replaces any number of edges, one at a time, and undoes that unless it passes the Metropolis test.
    fn try_replacements(&mut self, replacements: &[Replacement], weights: &Weights) {
        let originals =
            Vec::from_iter(replacements.iter().map(|&(index, _)| (index, self.swaps.edges[index])));
        for &(index, edge) in &originals {
            self.record_triangles(index, edge, None, -1);
            self.remove_edge(index);
        }
        for &(index, edge) in replacements {
            self.record_triangles(index, edge, None, 1);
            self.insert_edge(index, edge);
        }
        if !self.settle_pending_change(weights, 1.0) {
            replacements.iter().for_each(|&(index, _)| self.remove_edge(index));
            originals.iter().for_each(|&(index, edge)| self.insert_edge(index, edge));
        }
    }

    /// Adds `sign` to the pending excess for each triangle that the edge at `index` has, or would have, on the pair
    /// `[u, v]`. Triangles whose third corner is one of the `excluded` are left out.
    #[inline(always)]
    fn record_triangles(
        &mut self,
        index: usize,
        [u, v]: [Vertex; 2],
        excluded: Option<[Vertex; 2]>,
        sign: i64,
    ) {
        let Self { adjacency, excess, types, swaps, .. } = self;
        let code = types.code(index, 0);
        adjacency.for_each_common(
            [u, v],
            &swaps.edge_set,
            #[inline(always)]
            |w| {
                if excluded.is_none_or(|[x, y]| w != x && w != y) {
                    excess.add(types.type_of([code, adjacency.code(u, w), adjacency.code(v, w)]), sign);
                }
            },
        );
    }

    /// Accepts or rejects the pending change of the excess by the Metropolis test. Returns whether it was accepted.
    #[inline(always)]
    fn settle_pending_change(&mut self, weights: &Weights, hastings_ratio: f64) -> bool {
        let energy = self.excess.pending_energy(weights);
        let threshold = self.swaps.random.f64();
        // For e > 0, exp(e) exceeds 1 + e + e² / 2. So most rejections need no call to `exp`.
        let is_far_uphill =
            energy > 0.0 && threshold * (1.0 + energy * (1.0 + 0.5 * energy)) >= hastings_ratio;
        let is_downhill = energy <= 0.0 && threshold < hastings_ratio;
        let is_accepted = is_downhill || (!is_far_uphill && threshold * energy.exp() < hastings_ratio);
        if is_accepted {
            self.excess.accept();
        } else {
            self.excess.reject();
        }
        is_accepted
    }

    #[inline(always)]
    fn remove_edge(&mut self, index: usize) {
        let edge = self.swaps.edges[index];
        self.adjacency.remove(index, edge);
        self.swaps.edge_set.toggle(edge);
    }

    #[inline(always)]
    fn insert_edge(&mut self, index: usize, edge: [Vertex; 2]) {
        self.swaps.edges[index] = edge;
        self.adjacency.insert(index, edge);
        self.swaps.edge_set.toggle(edge);
    }
}

/// Takes steps and counts them in `length`, until either of its numbers reaches `limit`.
#[multiversion::multiversion(targets("x86_64+popcnt+bmi1+bmi2"))]
fn take_steps(chain: &mut MetropolisChain, weights: &Weights, length: &mut RunLength, limit: RunLength) {
    while length.steps < limit.steps && length.visits < limit.visits {
        chain.step(weights);
        length.steps += 1;
        length.visits += u64::from(chain.excess.is_zero());
    }
}
