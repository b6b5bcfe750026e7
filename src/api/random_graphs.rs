//! [`RandomGraphs`], the graphs that a caller supplies in place of shuffles, to compare a graph with a null model of their
//! own. `supplied_counts.rs` counts in them.

use std::fmt;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;

use super::error::Error;
use super::graph::Graph;
use super::reader::{Part, Reader};

/// A source of random graphs, for [`Question::against`](crate::Question::against).
///
/// The graphs are produced anew for each answer, and only a few are in memory at a time.
///
/// # Examples
///
/// ```
/// use graphlets::{Graph, Kind, Question, RandomGraphs};
///
/// // Three rings, with 10, 20 and 30 paths of three vertices.
/// let ring = |n: u32| Graph::from_edges((0..n).map(|vertex| (vertex, (vertex + 1) % n)));
/// let rings = RandomGraphs::generated(move || [10, 20, 30].map(ring));
/// let census = Question::new(Kind::Vertex, 3).against(rings).census(&ring(40)?)?;
/// assert_eq!(census.rows().next().unwrap().significance().unwrap().z(), Some(2.0));
/// # Ok::<(), graphlets::Error>(())
/// ```
#[derive(Clone)]
pub struct RandomGraphs(Arc<GraphProducer>);

/// Passes each graph to the visitor.
type GraphProducer = dyn Fn(&mut GraphVisitor) -> Result<(), Error> + Send + Sync;

/// Receives each graph in turn, and returns `Break` to stop early.
type GraphVisitor<'a> = dyn FnMut(SuppliedGraph) -> ControlFlow<()> + 'a;

/// One of the random graphs.
pub(super) enum SuppliedGraph {
    Built(Arc<Graph>),
    /// The text of a graph. It is parsed later, so that threads and shards can share that work.
    Unparsed(Part, Arc<Reader>),
}

impl RandomGraphs {
    /// Returns the graphs in these files, folders and archives, which `reader` [splits](Reader::split) and reads.
    pub fn in_files(paths: impl IntoIterator<Item = impl Into<PathBuf>>, reader: Reader) -> Self {
        let paths: Vec<PathBuf> = paths.into_iter().map(Into::into).collect();
        let reader = Arc::new(reader);
        Self(Arc::new(move |visit| {
            let mut flow = ControlFlow::Continue(());
            for path in &paths {
                reader.split(path, |part| {
                    flow = visit(SuppliedGraph::Unparsed(part, Arc::clone(&reader)));
                    flow
                })?;
                if flow.is_break() {
                    break;
                }
            }
            Ok(())
        }))
    }

    /// Returns the graphs that `generate` yields. It is called once for each answer, and an error among its items ends
    /// that answer.
    pub fn generated<Graphs, G>(generate: impl Fn() -> Graphs + Send + Sync + 'static) -> Self
    where
        Graphs: IntoIterator<Item = Result<G, Error>>,
        G: Into<Arc<Graph>>,
    {
        Self(Arc::new(move |visit| {
            for graph in generate() {
                if visit(SuppliedGraph::Built(graph?.into())).is_break() {
                    break;
                }
            }
            Ok(())
        }))
    }

    pub(super) fn for_each(&self, visit: &mut GraphVisitor) -> Result<(), Error> {
        (self.0)(visit)
    }
}

impl fmt::Debug for RandomGraphs {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("RandomGraphs")
    }
}
