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
//! | `triads` | for [`Null::Triads`]: a Metropolis chain that also keeps the counts of the three-vertex subgraphs |
//! | `color_permutation` | for [`Null::Colors`]: permutes the colours, and needs none of the above |
//!
//! Every shuffle restarts a chain with its own random numbers, so the shuffles are independent. The *burn-in* is the
//! number of *sweeps* (one attempted swap for each edge) that the chain of swaps runs for one shuffle.

mod chain;
mod color_permutation;
mod edge_classes;
mod pilot;
mod triads;

use std::sync::OnceLock;

use super::stream::stream;
use crate::diagnostic::RunError;
use crate::graph::Graph;
use crate::memory::require_memory;
use crate::run::RunContext;
pub use chain::Mixing;
use chain::{ChainLength, SwapChain};
use color_permutation::permute_colors;
use edge_classes::EdgeClasses;
pub use triads::Convergence;
use triads::{MetropolisChain, TriadEnsemble};

/// The approximate peak memory of a [`Shuffler`], including the graph that it returns.
const BYTES_PER_EDGE: usize = 120;
const BYTES_PER_EDGE_WITH_TRIADS: usize = 200;
const BYTES_PER_VERTEX: usize = 16;

/// The pilot run for [`Null::Triads`] needs about as much memory as this many shufflers.
const SHUFFLERS_PER_TRIAD_PILOT: usize = 3;

/// A null model: what a shuffle randomises, and what it preserves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Null {
    /// The edges are rewired. Each vertex keeps its colour, and its number of edges of each colour and direction to
    /// vertices of each colour and [group](crate::Graph::with_groups).
    #[default]
    Edges,
    /// The edges stay. The vertex colours are permuted among the vertices, and the edge colours among the edges or
    /// arcs.
    Colors,
    /// The edges are rewired as for [`Null::Edges`], and the count of every connected shape of three vertices is
    /// preserved too.
    Triads,
}

/// The results of the pilot runs for one graph, and one choice of keeping or ignoring its directions. Null models fill it
/// in as they need to, so that no pilot runs twice.
#[derive(Debug, Default)]
pub struct PilotCache {
    chain_length: OnceLock<ChainLength>,
    triads: OnceLock<TriadEnsemble>,
}

/// A null model, prepared for one graph. Threads share it.
pub struct NullModel<'a> {
    /// The real graph.
    pub graph: &'a Graph,
    null: Null,
    /// The edges that the chain moves. Empty for [`Null::Colors`].
    classes: EdgeClasses,
    pub chain_length: ChainLength,
    /// Present for [`Null::Triads`], unless every shuffle of the edges keeps the triads anyway.
    triads: Option<&'a TriadEnsemble>,
}

impl<'a> NullModel<'a> {
    /// Prepares the null model `null` for `graph`. If `directed`, each vertex keeps its numbers of incoming arcs,
    /// outgoing arcs and mutual pairs separately. `cache` must belong to this graph and this value of `directed`.
    pub fn new(
        graph: &'a Graph,
        (directed, null): (bool, Null),
        cache: &'a PilotCache,
        context: RunContext,
    ) -> Result<Self, RunError> {
        let shuffler_bytes = Shuffler::peak_bytes(graph, null);
        require_memory("the shuffle", shuffler_bytes)?;
        if null == Null::Colors {
            let chain_length = ChainLength { sweeps: 0, is_constrained: false, mixing: Mixing::Adequate };
            return Ok(Self { graph, null, classes: EdgeClasses::default(), chain_length, triads: None });
        }
        let classes = EdgeClasses::new(graph, directed);
        let chain_length =
            *get_or_run(&cache.chain_length, || pilot::choose_chain_length(graph, &classes, context))?;

        let can_change_triangles = graph.edge_count() >= 3 && !graph.has_sides();
        let mut triads = None;
        if null == Null::Triads && can_change_triangles {
            triads = Some(get_or_run(&cache.triads, || {
                require_memory("the shuffle", SHUFFLERS_PER_TRIAD_PILOT * shuffler_bytes)?;
                triads::run_pilot(graph, &classes, chain_length, context)
            })?);
        }
        Ok(Self { graph, null, classes, chain_length, triads })
    }

    /// Returns whether the chains that keep the triads have mixed, or `None` if the model needs no such chains.
    pub fn triad_convergence(&self) -> Option<Convergence> {
        self.triads.map(|ensemble| ensemble.convergence)
    }

    /// Returns the approximate peak memory of one [`Shuffler`].
    pub fn shuffler_bytes(&self) -> usize {
        Shuffler::peak_bytes(self.graph, self.null)
    }

    /// Allocates the working state for one thread.
    pub fn shuffler(&self) -> Shuffler<'_> {
        let method = match self.triads {
            Some(ensemble) => Method::KeepTriads(
                ensemble,
                ensemble.new_chain(&self.classes, self.chain_length.is_constrained),
            ),
            None if self.null == Null::Colors => Method::PermuteColors,
            None => Method::SwapEdges(SwapChain::new(&self.classes)),
        };
        Shuffler { model: self, method }
    }
}

/// Returns the value in `cell`, after filling it with the result of `run_pilot` if it is empty.
fn get_or_run<T>(
    cell: &OnceLock<T>,
    run_pilot: impl FnOnce() -> Result<T, RunError>,
) -> Result<&T, RunError> {
    if let Some(cached) = cell.get() {
        return Ok(cached);
    }
    let result = run_pilot()?;
    Ok(cell.get_or_init(|| result))
}

/// One thread's working state for drawing shuffles from a [`NullModel`]. Reusing it saves allocations, and does not
/// affect the results.
pub struct Shuffler<'a> {
    model: &'a NullModel<'a>,
    method: Method<'a>,
}

/// How a shuffle is drawn, with the chain that does it.
#[expect(clippy::large_enum_variant, reason = "a thread has only one")]
enum Method<'a> {
    PermuteColors,
    SwapEdges(SwapChain<'a>),
    KeepTriads(&'a TriadEnsemble, MetropolisChain<'a>),
}

impl Shuffler<'_> {
    fn peak_bytes(graph: &Graph, null: Null) -> usize {
        let bytes_per_edge = if null == Null::Triads { BYTES_PER_EDGE_WITH_TRIADS } else { BYTES_PER_EDGE };
        bytes_per_edge * graph.edge_count() + BYTES_PER_VERTEX * graph.stored_count()
    }

    /// Returns shuffle number `index` of the sequence of independent shuffles that `seed` determines. Fails if the run
    /// is cancelled.
    pub fn shuffle(&mut self, seed: u64, index: u64, context: RunContext) -> Result<Graph, RunError> {
        let model = self.model;
        let mut random = stream(seed, index);
        let edges = match &mut self.method {
            Method::PermuteColors => return permute_colors(model.graph, &mut random, context),
            Method::SwapEdges(chain) => {
                chain.restart(random, context)?;
                chain.burn_in(model.chain_length, context)?;
                &chain.edges
            }
            Method::KeepTriads(ensemble, chain) => {
                ensemble.draw(chain, random, context)?;
                &chain.swaps.edges
            }
        };
        model.classes.build_graph(model.graph, edges, context)
    }
}
