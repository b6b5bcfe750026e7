//! Null models: drawing a *shuffle*, a random graph that preserves some properties of a given one, the *real* graph.
//!
//! `api` builds one [`NullModel`] for a graph. Each thread then takes a [`Shuffler`] and draws numbered shuffles from
//! it.
//!
//! | file | job |
//! | --- | --- |
//! | `edge_classes` | groups the edges by direction and colours; only edges of one class can exchange endpoints |
//! | `chain` | a Markov chain of double-edge swaps over the graphs with the same degrees |
//! | `pilot` | a pilot run that measures the burn-in which the chain needs on this graph |
//! | `triads` | for [`Null::Triads`]: simulated annealing that restores the counts of the three-vertex subgraphs |
//! | `color_permutation` | for [`Null::Colors`]: permutes the colours, and needs none of the above |
//!
//! Every shuffle restarts the chain from the real graph with its own random numbers, so the shuffles are independent.
//! The *burn-in* is the number of *sweeps* (one attempted swap for each edge) that the chain runs for one shuffle.

mod chain;
mod color_permutation;
mod edge_classes;
mod pilot;
mod triads;

use super::stream::stream;
use crate::diagnostic::RunError;
use crate::graph::Graph;
use crate::memory::require_memory;
use crate::run::RunContext;
use chain::SwapChain;
use color_permutation::permute_colors;
use edge_classes::EdgeClasses;
pub use pilot::{ChainLength, Mixing};
use triads::TriadAnnealer;

/// The approximate peak memory of a [`Shuffler`], including the graph that it returns.
const BYTES_PER_EDGE: usize = 120;
const BYTES_PER_EDGE_WITH_TRIADS: usize = 160;
const BYTES_PER_VERTEX: usize = 16;

/// A null model: what a shuffle randomises, and what it preserves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Null {
    /// The edges are rewired. Each vertex keeps its colour, and its number of edges of each colour and direction to
    /// vertices of each colour.
    #[default]
    Edges,
    /// The edges stay. The vertex colours are permuted among the vertices, and the edge colours among the edges or
    /// arcs.
    Colors,
    /// The edges are rewired as for [`Null::Edges`], and the count of every connected shape of three vertices is
    /// preserved too.
    Triads,
}

/// A null model, prepared for one graph. Threads share it.
pub struct NullModel<'a> {
    /// The real graph.
    pub graph: &'a Graph,
    null: Null,
    /// The edges that the chain moves. Empty for [`Null::Colors`].
    classes: EdgeClasses,
    pub chain_length: ChainLength,
}

impl<'a> NullModel<'a> {
    /// Prepares the null model `null` for `graph`. If `directed`, each vertex keeps its numbers of incoming arcs,
    /// outgoing arcs and mutual pairs separately.
    ///
    /// A pilot run measures the length of the chain, unless `known_length` has it from another model that rewires the
    /// same graph with the same value of `directed`.
    pub fn new(
        graph: &'a Graph,
        (directed, null): (bool, Null),
        known_length: Option<ChainLength>,
        context: RunContext,
    ) -> Result<Self, RunError> {
        require_memory("the shuffle", Shuffler::peak_bytes(graph, null))?;
        let classes =
            if null == Null::Colors { EdgeClasses::default() } else { EdgeClasses::new(graph, directed) };
        let chain_length = match known_length {
            Some(chain_length) => chain_length,
            None => pilot::choose_chain_length(graph, &classes, context)?,
        };
        Ok(Self { graph, null, classes, chain_length })
    }

    /// Returns the approximate peak memory of one [`Shuffler`].
    pub fn shuffler_bytes(&self) -> usize {
        Shuffler::peak_bytes(self.graph, self.null)
    }

    /// Allocates the working state for one thread.
    pub fn shuffler(&self) -> Shuffler<'_> {
        Shuffler { model: self, chain: SwapChain::new(&self.classes), annealer: None }
    }
}

/// One thread's working state for drawing shuffles from a [`NullModel`]. Reusing it saves allocations, and does not
/// affect the results.
pub struct Shuffler<'a> {
    model: &'a NullModel<'a>,
    chain: SwapChain<'a>,
    /// Present only for [`Null::Triads`], from the first shuffle on.
    annealer: Option<TriadAnnealer>,
}

impl Shuffler<'_> {
    fn peak_bytes(graph: &Graph, null: Null) -> usize {
        let bytes_per_edge = if null == Null::Triads { BYTES_PER_EDGE_WITH_TRIADS } else { BYTES_PER_EDGE };
        bytes_per_edge * graph.edge_count() + BYTES_PER_VERTEX * graph.stored_count()
    }

    /// Returns shuffle number `index` of the sequence of independent shuffles that `seed` determines. Fails if the run
    /// is cancelled, or if [`Null::Triads`] cannot restore the real counts.
    pub fn shuffle(&mut self, seed: u64, index: u64, context: RunContext) -> Result<Graph, RunError> {
        let model = self.model;
        let mut random = stream(seed, index);
        if model.null == Null::Colors {
            return permute_colors(model.graph, &mut random, context);
        }
        let chain = &mut self.chain;
        chain.restart(random, context)?;
        if model.null == Null::Triads && self.annealer.is_none() {
            // The chain is still at the real graph, whose counts become the target.
            self.annealer = Some(TriadAnnealer::new(chain, context)?);
        }
        for _ in 0..model.chain_length.sweeps {
            chain.sweep(model.chain_length.is_constrained, context)?;
        }
        if let Some(annealer) = &mut self.annealer {
            annealer.anneal(chain, context)?;
        }
        model.classes.build_graph(model.graph, &chain.edges, context)
    }
}
