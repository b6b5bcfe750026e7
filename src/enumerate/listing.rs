//! Setting up a listing: the roots, the search that fits the kind, and the driver.

use std::ops::ControlFlow::{self, Continue};
use std::sync::{Mutex, PoisonError};

use super::edge::EdgeSearch;
use super::outlet::Outlet;
use super::vertex::VertexSearch;
use super::{Driver, Kind, Plan, Query, Root, Sink, roots};
use crate::graph::{Adjacency, Graph, Vertex};
use crate::meter::Gauge;

/// One listing, shared by its threads.
pub struct Listing<'a> {
    graph: &'a Graph,
    query: Query,
    plan: Plan<'a>,
    driver: Driver<'a>,
    /// The copy that the roots were computed on, for the first thread that wants one.
    adjacency: Mutex<Option<Adjacency>>,
    /// Graphlets of one vertex that have no adjacency list to start from.
    unstored: Mutex<std::ops::Range<Vertex>>,
}

impl<'a> Listing<'a> {
    /// Prepares the listing in O(n + m) time and space, whatever k is.
    pub fn new(graph: &'a Graph, query: Query, plan: Plan<'a>) -> Self {
        let Query { kind, k, containing } = query;
        let mut adjacency = None;
        let roots = match containing {
            _ if !query.is_possible(graph) => Vec::new(),
            Some(vertex) if vertex as usize >= graph.stored() => Vec::new(),
            // Enum-E finds out by itself that there is no room; ENUM-V expects a graphlet.
            Some(vertex) if kind == Kind::Vertex && graph.ball(vertex, k - 1).len() < k => Vec::new(),
            Some(vertex) => vec![Root { item: vertex, breadth: graph.degree(vertex) as u32 }],
            None if kind == Kind::Vertex => roots::vertex_roots(graph, k),
            None => roots::edge_roots(graph, adjacency.insert(Adjacency::new(graph)), kind, k),
        };
        let unstored = graph.stored() as Vertex..graph.vertex_count() as Vertex;
        let unstored = match containing {
            _ if (kind, k) != (Kind::Vertex, 1) => 0..0,
            Some(vertex) => vertex.max(unstored.start)..vertex + 1,
            None => unstored,
        };
        let driver = Driver::new(roots, k, plan);
        Self { graph, query, plan, driver, adjacency: Mutex::new(adjacency), unstored: Mutex::new(unstored) }
    }

    /// Calls `work` on each thread of the plan. It should make a sink for [`Listing::feed`].
    pub fn on_each_thread<T: Send, M: Gauge>(
        &self,
        meter: &mut M,
        work: impl Fn(&mut M) -> T + Sync,
    ) -> Vec<T> {
        self.driver.on_each_thread(meter, work)
    }

    /// Gives `sink` the calling thread's share of the graphlets. Breaks if any thread's sink did.
    pub fn feed(&self, mut sink: impl Sink) -> ControlFlow<()> {
        let Query { kind, k, containing } = self.query;
        let unstored = std::mem::take(&mut *self.unstored.lock().unwrap_or_else(PoisonError::into_inner));
        for vertex in unstored.filter(|&vertex| self.plan.shard.owns(vertex.into())) {
            sink.accept(&[], &[vertex])?;
        }
        if self.driver.is_idle() {
            return Continue(());
        }
        let spare = self.adjacency.lock().unwrap_or_else(PoisonError::into_inner).take();
        let adjacency = spare.unwrap_or_else(|| Adjacency::new(self.graph));
        let outlet = Outlet::new(sink, k, self.plan.shard);
        match kind {
            Kind::Vertex => self.driver.walk(&mut VertexSearch::new(self.graph, adjacency, outlet)),
            Kind::Edge | Kind::Tree => self.driver.walk(&mut EdgeSearch::new(
                self.graph,
                adjacency,
                kind,
                containing.is_some(),
                outlet,
            )),
        }
    }
}
