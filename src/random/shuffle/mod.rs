//! Drawing a random graph that shares something with a given one.
//!
//! | step | file |
//! | --- | --- |
//! | which edges can take each other's ends | `sorts` |
//! | a Markov chain over the graphs with the same degrees | `chain` |
//! | how long that must run on this graph | `pilot` |
//! | going on until the shapes of three vertices are as many as before | `triads` |
//! | dealing out colours instead | `dealing` |

mod chain;
mod dealing;
mod pilot;
mod sorts;
mod triads;

use super::stream::stream;
use crate::diagnostic::RunError;
use crate::graph::Graph;
use crate::memory::require;
use crate::run::RunContext;
use chain::Chain;
pub use pilot::{Length, Mixing};
use sorts::Sorts;
use triads::Annealer;

/// What a shuffle moves, and what it keeps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Null {
    /// The edges move. Each vertex keeps its colour, and its number of edges of each colour and direction to vertices of each colour.
    #[default]
    Edges,
    /// Only the colours move, and are dealt out anew to the vertices and to the edges or arcs.
    Colors,
    /// The edges move, and the count of every connected shape of three vertices is kept too.
    Triads,
}

/// The random graphs that one graph is held against.
pub struct Model<'a> {
    pub graph: &'a Graph,
    null: Null,
    sorts: Sorts,
    pub length: Length,
}

impl<'a> Model<'a> {
    /// If it is `directed`, each vertex keeps its numbers of arcs in, arcs out, and mutual pairs. A pilot measures the length of
    /// the chain, unless that is `known` from another model of the same graph.
    pub fn new(
        graph: &'a Graph,
        (directed, null): (bool, Null),
        known: Option<Length>,
        context: RunContext,
    ) -> Result<Self, RunError> {
        require("the shuffle", Shuffler::bytes(graph, null))?;
        let sorts = if null == Null::Colors { Sorts::default() } else { Sorts::new(graph, directed) };
        let length = known.map_or_else(|| pilot::length(graph, &sorts, context), Ok)?;
        Ok(Self { graph, null, sorts, length })
    }

    pub fn bytes_of_shuffler(&self) -> usize {
        Shuffler::bytes(self.graph, self.null)
    }

    pub fn shuffler(&self) -> Shuffler<'_> {
        Shuffler { model: self, chain: Chain::new(&self.sorts), annealer: None }
    }
}

/// One thread's means to draw from a [`Model`].
pub struct Shuffler<'a> {
    model: &'a Model<'a>,
    chain: Chain<'a>,
    annealer: Option<Annealer>,
}

impl Shuffler<'_> {
    /// About the most bytes that one takes, with the graph that it makes.
    fn bytes(graph: &Graph, null: Null) -> usize {
        (if null == Null::Triads { 160 } else { 120 }) * graph.edge_count() + 16 * graph.stored()
    }

    /// The `nth` of the independent shuffles that `seed` stands for.
    pub fn shuffle(&mut self, seed: u64, nth: u64, context: RunContext) -> Result<Graph, RunError> {
        let (Model { graph, null, sorts, length }, chain) = (self.model, &mut self.chain);
        if *null == Null::Colors {
            return dealing::dealt(graph, &mut stream(seed, nth), context);
        }
        chain.restart(stream(seed, nth), context)?;
        if *null == Null::Triads && self.annealer.is_none() {
            self.annealer = Some(Annealer::for_triads_of(chain, context)?);
        }
        (0..length.sweeps).try_for_each(|_| chain.sweep(length.is_tight, context))?;
        self.annealer.iter_mut().try_for_each(|annealer| annealer.anneal(chain, context))?;
        sorts.graph_of(graph, &chain.edges, context)
    }
}
