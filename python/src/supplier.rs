//! Fetches the random graphs of the keyword `against` from Python, one at a time, while a run is in progress.
//!
//! The run's threads never call into Python. A thread that needs the next graph sends a request to the Python thread,
//! which is waiting for the run, and blocks until that replies. So the user's iterator runs on the user's thread.

use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};

use graphlets::RandomGraphs;
use pyo3::prelude::*;

use crate::graph::Graph;

/// A request for the next random graph. Dropping `reply` without sending says that there is none.
pub struct Request {
    /// The index, in its batch, of the graph that is being compared with the random ones.
    graph_index: usize,
    reply: Sender<Arc<graphlets::Graph>>,
}

/// The end of the channel that the run holds. When all clones are dropped, the Python thread stops serving.
#[derive(Clone)]
pub struct Requester(Sender<Request>);

/// Returns the two ends of a channel for requests.
pub fn request_channel() -> (Requester, Mutex<Receiver<Request>>) {
    let (sender, receiver) = mpsc::channel();
    (Requester(sender), Mutex::new(receiver))
}

impl Requester {
    /// Returns the random graphs for the graph at `graph_index`.
    pub fn random_graphs(&self, graph_index: usize) -> RandomGraphs {
        let requests = self.0.clone();
        RandomGraphs::generated(move || {
            let requests = requests.clone();
            std::iter::from_fn(move || {
                let (reply, answer) = mpsc::channel();
                requests.send(Request { graph_index, reply }).ok()?;
                answer.recv().ok().map(Ok)
            })
        })
    }
}

impl Request {
    /// Answers with the result of `supplier(graph_index)`, which is a native graph or `None`.
    pub fn serve(self, supplier: &Bound<PyAny>) -> PyResult<()> {
        if let Some(graph) = supplier.call1((self.graph_index,))?.extract::<Option<PyRef<Graph>>>()? {
            // Sending fails only if the run has ended.
            let _ = self.reply.send(Arc::clone(&graph.0));
        }
        Ok(())
    }
}

/// Returns a placeholder that lets a question with `against` be checked before its graphs are fetched.
pub fn no_random_graphs() -> RandomGraphs {
    RandomGraphs::generated(std::iter::empty::<Result<graphlets::Graph, _>>)
}
