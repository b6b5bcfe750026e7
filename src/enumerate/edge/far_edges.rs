//! The graphlets that hold a far edge, listed as shortest paths.
//!
//! With r edges left to choose, an edge is *far* if its nearer end lies r - 1 from the inside. A
//! graphlet with such an edge has just enough edges to get there, so it consists of the chosen edges,
//! a shortest path, and the far edge; it is always a tree beyond the inside. Paths are followed
//! backwards, where there are no dead ends, and all far edges at a path's end make one batch. An
//! edge with both ends at that distance is met from each, with different paths.

use std::ops::ControlFlow::{self, Continue};

use super::state::EdgeSearch;
use super::survey::NO_LINK;
use crate::enumerate::sink::Listener;
use crate::run::Event;

impl<S: Listener> EdgeSearch<'_, S> {
    /// Lists the graphlets with a far edge if `report` is set, and deletes the far edges. The survey
    /// must be fresh, with its farthest vertices from `last_layer` on.
    pub(super) fn list_far_edges(&mut self, last_layer: usize, report: bool) -> ControlFlow<()> {
        self.survey.far_edges.clear();
        for nth in last_layer..self.survey.reached.len() {
            let vertex = self.survey.reached[nth];
            let visit = self.survey.visits[vertex as usize];
            self.batch.clear();
            for entry in self.adjacency.entries(vertex) {
                self.outlet.sink.step();
                let distance = self.survey.visits[entry.to as usize].distance;
                if distance >= visit.distance {
                    self.batch.push(entry.edge);
                    if distance > visit.distance || vertex < entry.to {
                        self.survey.far_edges.push(entry.edge);
                    }
                }
            }
            if report && !self.batch.is_empty() {
                self.list_paths(visit.hop)?;
            }
        }
        if !self.survey.far_edges.is_empty() {
            self.outlet.sink.event(Event::FarEdges);
        }
        for &edge in &self.survey.far_edges {
            self.adjacency.remove_edge(edge, self.ends[edge as usize], &mut self.outlet.sink);
        }
        Continue(())
    }

    /// Completes every shortest path to the vertex whose first hop is `hop` with the batch.
    fn list_paths(&mut self, mut hop: u32) -> ControlFlow<()> {
        let (hops, path) = (&self.survey.hops, &mut self.survey.path);
        path.clear();
        loop {
            while hop != NO_LINK {
                self.outlet.sink.step();
                path.push(hop);
                self.outlet.chosen.push(hops[hop as usize].edge);
                hop = hops[hop as usize].back;
            }
            self.outlet.complete(&self.batch)?;
            while hop == NO_LINK {
                let Some(spent) = path.pop() else {
                    return Continue(());
                };
                self.outlet.sink.step();
                self.outlet.chosen.pop();
                hop = hops[spent as usize].next;
            }
        }
    }
}
