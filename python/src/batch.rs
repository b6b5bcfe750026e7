//! Applies one function to several graphs in parallel, while the Python thread waits.
//!
//! `Job` and `Comparison` do all their work through this, also for a single graph. The library's [`Pool`] divides the
//! threads: each takes one graph after another, and with fewer graphs than threads each graph gets several.

use std::sync::Arc;

use graphlets::{Error, Monitor, Pool, RandomGraphs};
use pyo3::prelude::*;

use crate::background::RunWatcher;
use crate::exceptions::to_prefixed_exception;
use crate::supplier::request_channel;

/// The graphs that are processed together. The lists are in `Arc`s because the background thread can outlive the batch.
pub struct GraphBatch {
    pub graphs: Arc<[Arc<graphlets::Graph>]>,
    /// For each graph, the start of an error message about it, such as `graph 3: `. Empty for a call on a single graph.
    pub prefixes: Arc<[String]>,
    /// The number of threads for the whole batch, or `None` for one per core.
    pub threads: Option<usize>,
    pub watcher: RunWatcher,
    /// For the keyword `against`: a callable that takes the index of a graph, and returns the next random graph for it or
    /// `None`.
    pub supplier: Option<Py<PyAny>>,
}

/// One graph of a batch, with what is needed to run a question on it.
pub struct GraphTask<'a> {
    /// The index of the graph in the batch.
    pub index: usize,
    pub graph: &'a graphlets::Graph,
    /// The number of threads that the work on this graph may use.
    pub threads: usize,
    /// Shared by all graphs. The work must run under it, so that Ctrl-C cancels it and its notes reach Python.
    pub monitor: &'a Monitor,
    /// The random graphs to compare this graph with, if the batch has a supplier.
    pub against: Option<RandomGraphs>,
}

impl GraphBatch {
    /// Returns the result of `work` for each graph, in order, or raises the error of the first graph that fails. After
    /// a failure, no further graph is started.
    pub fn map<T: Send + 'static>(
        &self,
        py: Python,
        work: impl Fn(GraphTask) -> Result<T, Error> + Send + Sync + 'static,
    ) -> PyResult<Vec<T>> {
        debug_assert_eq!(self.graphs.len(), self.prefixes.len());
        let graph_count = self.graphs.len();
        let pool = Arc::new(self.threads.map_or_else(Pool::new, Pool::with_threads));

        // The monitor's fraction is that of one question, so with several graphs the finished ones are counted instead.
        let watched_pool = Arc::clone(&pool);
        let fraction_done = || (graph_count > 1).then(|| watched_pool.done() as f64 / graph_count as f64);

        let graphs = Arc::clone(&self.graphs);
        let prefixes = Arc::clone(&self.prefixes);
        let monitor = self.watcher.monitor.clone();
        let (requester, requests) = request_channel();
        let requester = self.supplier.is_some().then_some(requester);
        let work_on_all = move || {
            pool.map(graph_count, |index, threads| {
                let against = requester.as_ref().map(|requester| requester.random_graphs(index));
                let task = GraphTask { index, graph: &graphs[index], threads, monitor: &monitor, against };
                work(task).map_err(|error| to_prefixed_exception(&prefixes[index], error))
            })
        };
        // The closure owns the receiver, so that the requests which are still queued are dropped after an exception.
        let serve_requests = move || {
            while let Some(supplier) = &self.supplier
                && let Some(request) = self.watcher.receive(py, &fraction_done, &requests)?
            {
                request.serve(supplier.bind(py))?;
            }
            Ok(())
        };
        self.watcher.run_beside(py, &fraction_done, work_on_all, serve_requests)
    }
}
