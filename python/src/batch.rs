//! Many graphs that share the cores, while Python waits.

use std::sync::Arc;

use graphlets::{Error, Monitor, Pool};
use pyo3::prelude::*;

use crate::waiting::{Watch, exception_about};

pub struct Batch {
    pub graphs: Arc<[Arc<graphlets::Graph>]>,
    /// What an error about each graph begins with.
    pub titles: Arc<[String]>,
    pub threads: Option<usize>,
    pub watch: Watch,
}

/// One graph of a batch, with its place, its share of the threads, and the monitor that Python hears.
pub struct Subject<'a> {
    pub nth: usize,
    pub graph: &'a graphlets::Graph,
    pub threads: usize,
    pub monitor: &'a Monitor,
}

impl Batch {
    /// What `work` makes of each graph, in their order.
    pub fn map<T: Send + 'static>(
        &self,
        py: Python,
        work: impl Fn(Subject) -> Result<T, Error> + Send + Sync + 'static,
    ) -> PyResult<Vec<T>> {
        let pool = Arc::new(self.threads.map_or_else(Pool::new, Pool::with_threads));
        let (graphs, titles) = (Arc::clone(&self.graphs), Arc::clone(&self.titles));
        let (watched, monitor, count) = (Arc::clone(&pool), self.watch.monitor.clone(), graphs.len());
        let done = || (count > 1).then(|| watched.done() as f64 / count as f64);
        self.watch.run(py, &done, move || {
            pool.map(count, |nth, threads| {
                let subject = Subject { nth, graph: &graphs[nth], threads, monitor: &monitor };
                work(subject).map_err(|error| exception_about(&titles[nth], error))
            })
        })
    }
}
