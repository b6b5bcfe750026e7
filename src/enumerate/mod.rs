//! From a graph to its graphlets.
//!
//! The listing algorithms are those of Conte, Grossi, Kobayashi, Kurita, Rucci, Uno and Wasa,
//! *Enumerating Graphlets with Amortized Time Complexity Independent of Graph Size*.
//! `docs/algorithms.md` explains them and lists where this code departs from the paper.

mod cuts;
mod driver;
mod edge;
mod frontier;
mod listing;
mod outlet;
mod pairs;
mod progress;
mod queue;
mod roots;
mod search;
mod shard;
mod sink;
mod team;
#[cfg(test)]
mod tests;
mod vertex;

pub use driver::{Driver, Plan};
pub use listing::Listing;
pub use pairs::Pairs;
pub use progress::Progress;
pub use queue::EvenDelay;
pub use search::{EachRoot, Root, Search};
pub use shard::Shard;
pub use sink::{FromFn, Item, Metered, Sink};

use crate::graph::{Graph, Vertex};

/// Which subgraphs count as graphlets, and what their size k measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// Connected induced subgraphs on k vertices.
    Vertex,
    /// Connected subgraphs with k edges.
    Edge,
    /// Connected subgraphs with k edges and no cycle.
    Tree,
}

/// Which graphlets are wanted.
#[derive(Clone, Copy, Debug)]
pub struct Query {
    /// Their kind.
    pub kind: Kind,
    /// Their size.
    pub k: usize,
    /// A vertex that they must hold or touch.
    pub containing: Option<Vertex>,
}

impl Kind {
    /// A size past which `graph` surely has no graphlet.
    pub(crate) fn largest_size(self, graph: &Graph) -> usize {
        match self {
            Self::Vertex => graph.stored().max(graph.vertex_count().min(1)),
            Self::Edge => graph.edge_count(),
            Self::Tree => graph.edge_count().min(graph.stored().saturating_sub(1)),
        }
    }
}

impl Query {
    /// Whether the size is within what `graph` could hold.
    pub fn is_possible(&self, graph: &Graph) -> bool {
        (1..=self.kind.largest_size(graph)).contains(&self.k)
    }
}
