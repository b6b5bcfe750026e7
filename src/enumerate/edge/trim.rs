//! Trimming a node of Enum-E, in time linear in the edges that are kept.
//!
//! With r edges left to choose, an edge whose nearer end lies r or more from the inside is
//! *unnecessary*. A breadth-first search that stops at distance r - 1 never sees one, and no
//! descendant will: choosing an edge lowers r by one and a distance by at most one. So unnecessary
//! edges are not deleted. Deleting the far edges, which are the only way to them, cuts them off.

use std::ops::ControlFlow::{self, Continue};

use super::state::{EdgeSearch, outer_end};
use super::survey::{NO_LINK, UNREACHED, Visit};
use crate::enumerate::sink::Listener;
use crate::run::Event;

/// The size of the trimmed graph without its far edges.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Extent {
    edges: usize,
    /// The vertices outside.
    vertices: usize,
    /// How many items the frontier alone can add: its edges or, for trees, their outer ends.
    pub reachable: usize,
    /// The greatest distance of a vertex.
    pub radius: usize,
    /// Where the vertices at distance r - 1 begin in the survey's `reached`.
    last_layer: usize,
    /// The edges reached through the frontier's first edge. Excluding it can lose no others.
    behind_first: usize,
}

impl<S: Listener> EdgeSearch<'_, S> {
    /// Lists and deletes the far edges, chooses the mandatory ones, and puts an edge that is not
    /// heavy first. Returns `None` if no graphlet is left.
    /// At least three edges must be left to choose.
    pub(super) fn trim(&mut self, report: bool) -> ControlFlow<(), Option<Extent>> {
        let left = self.outlet.left();
        let mut extent = self.measure();
        self.list_far_edges(extent.last_layer, report)?;
        let room = if self.trees { extent.vertices } else { extent.edges };
        if room < left {
            return Continue(None);
        }
        if extent.reachable <= left && self.choose_mandatory_edges(room) {
            if self.outlet.left() <= 2 {
                return Continue(Some(Extent { radius: usize::MAX, ..Extent::default() }));
            }
            extent = self.measure();
        }
        // At most one edge is heavy, so if the first may be, any that leads elsewhere is not.
        if 2 * extent.behind_first >= extent.edges {
            let outer_end = |edge| outer_end(self.ends, &self.inside, edge);
            let suspect = outer_end(self.frontier.items()[0]);
            self.frontier.promote(1, |edge| outer_end(edge) != suspect, &mut self.outlet.sink);
            self.outlet.sink.event(Event::HeavyEdge);
        }
        Continue(Some(extent))
    }

    /// Surveys the graph up to the vertices at distance r - 1, whose own edges it leaves unseen.
    fn measure(&mut self) -> Extent {
        let last_distance = self.outlet.left() as u32 - 1;
        let (survey, meter) = (&mut self.survey, &mut self.outlet.sink);
        survey.hops.clear();
        for vertex in survey.reached.drain(..) {
            meter.step();
            survey.visits[vertex as usize] = UNREACHED;
        }
        for (nth, &edge) in self.frontier.items().iter().enumerate() {
            meter.step();
            let vertex = outer_end(self.ends, &self.inside, edge);
            if !self.inside[vertex as usize] {
                survey.reach(vertex, edge, Visit { distance: 0, hop: NO_LINK, behind_first: nth == 0 });
            }
        }
        let reachable = if self.trees { survey.reached.len() } else { self.frontier.len() };
        let mut extent = Extent { edges: self.frontier.len(), reachable, ..Extent::default() };
        while let Some(&vertex) = survey.reached.get(extent.last_layer)
            && let visit = survey.visits[vertex as usize]
            && visit.distance < last_distance
        {
            let mut edges = 0;
            for entry in self.adjacency.entries(vertex) {
                meter.step();
                let distance = survey.visits[entry.to as usize].distance;
                if distance == visit.distance {
                    edges += usize::from(vertex < entry.to);
                } else if distance > visit.distance && !self.inside[entry.to as usize] {
                    edges += 1;
                    survey.reach(entry.to, entry.edge, visit);
                }
            }
            extent.edges += edges;
            extent.behind_first += if visit.behind_first { edges } else { 0 };
            extent.last_layer += 1;
        }
        extent.vertices = survey.reached.len();
        extent.radius =
            survey.reached.last().map_or(0, |&last| survey.visits[last as usize].distance as usize);
        extent
    }
}
