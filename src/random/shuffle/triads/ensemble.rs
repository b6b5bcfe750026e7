//! Draws from the *ensemble* of `Null::Triads`: all graphs with the degrees and the triangle counts of the *real* graph.
//!
//! A pilot run (`pilot.rs`) leaves *checkpoints*, graphs of the ensemble that its Metropolis chains passed through. A draw
//! continues a chain from a random checkpoint for a fixed number of *visits*: steps at which the triangle counts are
//! exactly the real ones. Its length is counted in the *intervals* at which the pilot observed that chain.

use fastrand::Rng;

use super::metropolis::{MetropolisChain, RunLength};
use super::triangle_types::TriangleTypes;
use super::weights::Weights;
use crate::diagnostic::RunError;
use crate::graph::Vertex;
use crate::random::shuffle::edge_classes::EdgeClasses;
use crate::run::RunContext;

/// What the pilot run found out about its two chains.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Convergence {
    /// The chains agree, and each forgot its past many times over.
    Reached,
    /// The chains agree, but their graphs stayed correlated for much of the run.
    Slow,
    /// The graphs of the two chains differ systematically.
    ChainsDisagree,
    /// The chain from a random graph never reached the real triangle counts.
    SecondChainFailed,
}

/// Some graphs that one chain of the pilot run visited, and how to continue that chain.
#[derive(Debug)]
pub struct Checkpoints {
    pub graphs: Vec<Vec<[Vertex; 2]>>,
    pub weights: Weights,
    /// The number of visits from one observation to the next, and the limit on the steps for them.
    pub interval: RunLength,
}

/// The result of the pilot run for one graph: all that is needed to draw. Threads share it.
#[derive(Debug)]
pub struct TriadEnsemble {
    pub types: TriangleTypes,
    /// One entry for each chain that reached the real triangle counts.
    pub checkpoints: Vec<Checkpoints>,
    pub intervals_per_draw: usize,
    pub convergence: Convergence,
}

impl TriadEnsemble {
    /// Allocates the chain that one thread needs for [`Self::draw`]. The arguments must be those of the pilot run.
    pub fn new_chain<'a>(&'a self, classes: &'a EdgeClasses, is_constrained: bool) -> MetropolisChain<'a> {
        MetropolisChain::new(classes, &self.types, is_constrained)
    }

    /// Moves `chain` to a random graph of the ensemble, which depends only on `random`.
    pub fn draw(
        &self,
        chain: &mut MetropolisChain,
        mut random: Rng,
        context: RunContext,
    ) -> Result<(), RunError> {
        let Checkpoints { graphs, weights, interval } =
            &self.checkpoints[random.u32(..self.checkpoints.len() as u32) as usize];
        let start = &graphs[random.u32(..graphs.len() as u32) as usize];
        chain.restart_at(start, random, context)?;
        (0..self.intervals_per_draw).try_for_each(|_| advance(chain, weights, *interval, context))
    }
}

/// Runs `chain`, which must have the real triangle counts, for `interval.visits` visits. If those take more than
/// `interval.steps` steps, the chain returns to where it was.
///
/// The limit causes no bias, because a path between two graphs is within it exactly if the reverse path is.
pub fn advance(
    chain: &mut MetropolisChain,
    weights: &Weights,
    interval: RunLength,
    context: RunContext,
) -> Result<(), RunError> {
    debug_assert!(chain.excess.is_zero());
    let start = chain.swaps.edges.clone();
    if chain.run(weights, interval, context)?.visits < interval.visits {
        chain.return_to(&start, context)?;
    }
    Ok(())
}
