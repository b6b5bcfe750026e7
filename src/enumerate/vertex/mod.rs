//! Listing the connected induced subgraphs on k vertices: the state that its algorithms share.
//!
//! The chosen vertices (the paper's *In*) are connected, the frontier is their neighbourhood, and an
//! excluded vertex is deleted from the graph. Every node that is entered has a graphlet.

mod enum_v;
mod lin_enum_v;
mod mandatory;

use super::Sink;
use super::cuts::Cuts;
use super::frontier::Frontier;
use super::outlet::Outlet;
use crate::graph::{Adjacency, Graph, Vertex};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mark {
    /// Not next to a chosen vertex.
    Outside,
    /// On the frontier, or excluded from it.
    Reached,
    /// Part of the graphlet being built.
    Chosen,
}

pub(super) struct VertexSearch<S> {
    pub(super) adjacency: Adjacency,
    outlet: Outlet<S>,
    frontier: Frontier,
    marks: Vec<Mark>,
    /// Scratch space, all false between uses.
    mandatory: Vec<bool>,
    queue: Vec<Vertex>,
    cuts: Cuts,
}

impl<S: Sink> VertexSearch<S> {
    pub(super) fn new(graph: &Graph, adjacency: Adjacency, outlet: Outlet<S>) -> Self {
        let vertices = graph.stored();
        Self {
            adjacency,
            outlet,
            frontier: Frontier::new(vertices),
            marks: vec![Mark::Outside; vertices],
            mandatory: vec![false; vertices],
            queue: Vec::new(),
            cuts: Cuts::new(vertices),
        }
    }

    /// Chooses the first vertex of the frontier, and adds its new neighbours.
    #[inline]
    fn choose_first(&mut self) {
        let vertex = self.frontier.pop_front();
        self.outlet.sink.step();
        self.outlet.chosen.push(vertex);
        self.marks[vertex as usize] = Mark::Chosen;
        for entry in self.adjacency.entries(vertex) {
            self.outlet.sink.step();
            let mark = &mut self.marks[entry.to as usize];
            if *mark == Mark::Outside {
                *mark = Mark::Reached;
                self.frontier.push(entry.to);
            }
        }
    }
}
