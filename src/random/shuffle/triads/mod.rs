//! The null model `Null::Triads`: uniform draws from the graphs that have the degrees of the *real* graph and its count
//! of every *triad* (connected subgraph of three vertices).
//!
//! The degrees, kept separately for each direction and colour, fix the number of two-edge paths of each kind, open and
//! closed together. So it is enough to keep the number of triangles of each type.
//!
//! Swaps that keep those numbers exactly are too few to connect the graphs. So a Metropolis chain moves through graphs
//! whose counts are only near the real ones, and is observed at its *visits*: the steps at which the counts are exact.
//! Stopping at the first visit after a fixed time would be biased toward graphs that are easy to enter. A draw therefore
//! stops after a fixed number of visits, which keeps the distribution uniform.
//!
//! A pilot run leaves *checkpoints*: graphs from two chains that have mixed. Each draw continues from a random checkpoint
//! with its own random numbers, so it depends only on the seed and on its index.
//!
//! | file | job |
//! | --- | --- |
//! | `pilot` | anneals, tunes, and runs the two chains until they agree |
//! | `convergence` | the statistics and tests by which the pilot judges that |
//! | `metropolis`, `proposals` | the chain, and its local swaps |
//! | `weights`, `excess` | the energy of a graph, and the triangle counts that it depends on |
//! | `triangle_types`, `adjacency` | classifying triangles, and finding those on an edge |

mod adjacency;
mod convergence;
mod excess;
mod metropolis;
mod pilot;
mod proposals;
mod triangle_types;
mod weights;

use fastrand::Rng;

use super::edge_classes::EdgeClasses;
use crate::diagnostic::RunError;
use crate::graph::Vertex;
use crate::run::RunContext;
pub use metropolis::MetropolisChain;
use metropolis::RunLength;
pub use pilot::run_pilot;
use triangle_types::TriangleTypes;
use weights::Weights;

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
struct Checkpoints {
    graphs: Vec<Vec<[Vertex; 2]>>,
    weights: Weights,
    /// The number of visits from one observation to the next, and the limit on the steps for them.
    interval: RunLength,
}

/// The result of the pilot run for one graph: all that is needed to draw. Threads share it.
#[derive(Debug)]
pub struct TriadEnsemble {
    types: TriangleTypes,
    /// One entry for each chain that reached the real triangle counts.
    checkpoints: Vec<Checkpoints>,
    intervals_per_draw: usize,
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
fn advance(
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
