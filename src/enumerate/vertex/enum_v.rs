//! ENUM-V (the paper's Algorithm 2): O(k · min(k, Δ)) amortized time per graphlet.
//!
//! A node splits its graphlets into those with a frontier vertex and those without. It splits only
//! on a vertex that is not mandatory, so both sides have a graphlet, there are fewer splits than
//! graphlets, and each graphlet is reached by exactly one sequence of decisions. Finding such a
//! vertex costs O(k · min(k, Δ)). Scanning or deleting a vertex of much larger degree is paid for by
//! the graphlets that its neighbours complete.
//!
//! With three vertices or fewer left, nothing is tested or deleted. Only the last two vertices of a
//! frontier can then be dead ends. An excluded vertex stays marked, so it is never chosen, and each later
//! look at it is paid for by a graphlet that holds both it and the vertex being scanned; with so few
//! vertices left, none pays more than a few times.

use std::ops::ControlFlow::{self, Continue};
use std::ops::Range;

use super::state::VertexSearch;
use crate::enumerate::frontier::{self, SPARE};
use crate::enumerate::outlet::Ending;
use crate::enumerate::portion::Portion;
use crate::enumerate::query::Item;
use crate::enumerate::search::Search;
use crate::enumerate::sink::Listener;
use crate::graph::{self, Entry, VertexSet};
use crate::run::Event;

/// The most vertices left to choose with which nothing is deleted.
pub const SHALLOW_VERTICES: usize = 3;

/// A list this long is mostly beyond reach.
const HUB: usize = 256;

/// Puts the other ends of `entries` that are not `reached` in the `room`, after this many `lasts`. Returns how many it then has.
#[inline(always)]
fn append_unreached(entries: &[Entry], reached: &VertexSet, room: &mut [Item], mut lasts: usize) -> usize {
    for entry in entries {
        room[lasts] = entry.to;
        lasts += usize::from(!reached.contains(entry.to));
    }
    lasts
}

/// The same, with one look for a run of ids that lie close together.
#[inline(never)]
fn append_in_runs(entries: &[Entry], reached: &VertexSet, room: &mut [Item], mut lasts: usize) -> usize {
    let (runs, rest) = entries.as_chunks::<16>();
    for run in runs {
        let (ends, start) = (run.map(|entry| entry.to), run[0].to);
        let is_close = || ends.iter().fold(0, |apart, end| apart | end.wrapping_sub(start)) < 64;
        if run[15].to.wrapping_sub(start) < 64 && is_close() && reached.is_clear_from(start) {
            room[lasts..][..16].copy_from_slice(&ends);
            lasts += 16;
        } else {
            lasts = append_unreached(run, reached, room, lasts);
        }
    }
    append_unreached(rest, reached, room, lasts)
}

pub struct Node {
    graph: graph::Checkpoint,
    frontier: frontier::Checkpoint,
    chosen: usize,
    /// Whether the component is known to have fewer than 2k vertices, so that LIN-ENUM-V is in charge.
    small: bool,
    portion: Portion,
}

impl<S: Listener> VertexSearch<S> {
    #[inline]
    fn checkpoint(&self, small: bool) -> Node {
        Node {
            graph: self.adjacency.checkpoint(),
            frontier: self.frontier.checkpoint(),
            chosen: self.outlet.chosen.len(),
            small,
            portion: Portion::UNTOUCHED,
        }
    }

    /// Lists the last two levels, for these `places` of the frontier.
    #[inline]
    fn finish(&mut self, places: Range<usize>) -> ControlFlow<()> {
        let firsts = &self.frontier.items()[places.clone()];
        if self.adjacency.is_large() {
            self.adjacency.load(firsts.iter().take(64).copied());
        }
        let has_paired = self.outlet.complete_long_frontier(self.frontier.items(), places.clone())?;
        for (nth, &vertex) in places.zip(firsts) {
            let entries = self.adjacency.entries(vertex);
            self.outlet.sink.steps(1 + entries.len());
            let room = self.outlet.blades.room(entries.len() + 2 * SPARE);
            let mut lasts = if has_paired { 0 } else { self.frontier.copy_tail(nth + 1, room) };
            lasts = match entries.len() {
                ..HUB => append_unreached(entries, &self.reached, room, lasts),
                _ => append_in_runs(entries, &self.reached, room, lasts),
            };
            self.outlet.complete_through(vertex, lasts)?;
        }
        self.outlet.flush()
    }
}

impl<S: Listener> Search for VertexSearch<S> {
    type Node = Node;

    fn start(&mut self, root: Item) -> Node {
        let node = self.checkpoint(false);
        // Such roots mostly descend one by one.
        if self.adjacency.is_large() && (3..=SHALLOW_VERTICES + 1).contains(&self.outlet.k) && root >= 2 {
            self.adjacency
                .entries(root - 2)
                .iter()
                .take(64)
                .for_each(|entry| self.adjacency.locate(entry.to));
            self.adjacency.entries(root - 1).iter().take(64).for_each(|entry| self.adjacency.fetch(entry.to));
        }
        self.reached.insert(root);
        self.frontier.push(root);
        self.choose_first();
        node
    }

    #[inline]
    fn advance(&mut self, node: &mut Node, report: bool) -> ControlFlow<(), bool> {
        loop {
            self.outlet.sink.step();
            match (self.outlet.left(), self.frontier.len()) {
                (_, 0) => return Continue(false),
                (1, _) if report => {
                    return self.outlet.complete(self.frontier.items()).map_continue(|()| false);
                }
                (1, _) => return Continue(false),
                (2, length) => {
                    return match self.outlet.ending(&mut node.portion, length) {
                        Ending::List(places) if report => self.finish(places).map_continue(|()| false),
                        Ending::List(_) | Ending::Done => Continue(false),
                        Ending::Offer => Continue(true),
                    };
                }
                // Without any one vertex, the rest of such a frontier still completes a graphlet.
                (left, reachable) if reachable > left => return Continue(true),
                // A chain: there is nothing to decide.
                (_, 1) => self.choose_first(),
                (..=SHALLOW_VERTICES, _) => return Continue(true),
                _ if node.small => {
                    if self.choose_mandatory_vertices() {
                        return Continue(true);
                    }
                }
                _ if !self.is_mandatory(0) => return Continue(true),
                _ if !self.is_mandatory(1) => {
                    self.frontier.swap(0, 1);
                    return Continue(true);
                }
                // Each of the two leaves fewer than k vertices, and no vertex is cut off by both.
                _ => {
                    self.outlet.sink.event(Event::LinEnumV);
                    node.small = true;
                }
            }
        }
    }

    #[inline]
    fn include(&mut self, parent: &Node) -> Node {
        let node = self.checkpoint(parent.small);
        if self.outlet.left() == 2 {
            return Node { portion: parent.portion.child(), ..node };
        }
        self.choose_first();
        node
    }

    #[inline]
    fn exclude(&mut self, _node: &mut Node) {
        match self.outlet.left() {
            ..=2 => {}
            SHALLOW_VERTICES => drop(self.frontier.pop_front()),
            _ => self.adjacency.remove_vertex(self.frontier.pop_front(), &mut self.outlet.sink),
        }
    }

    #[inline]
    fn leave(&mut self, node: Node) {
        let meter = &mut self.outlet.sink;
        self.adjacency.rollback(node.graph, meter);
        self.outlet.chosen.truncate(node.chosen);
        for &vertex in self.frontier.rollback(node.frontier, meter) {
            meter.step();
            self.reached.remove(vertex);
        }
    }

    fn remove_root(&mut self, root: Item) {
        self.adjacency.remove_root_vertex(root, &mut self.outlet.sink);
    }

    fn restore_root(&mut self, root: Item) {
        self.adjacency.restore_root_vertex(root, &mut self.outlet.sink);
    }

    fn found(&self) -> u128 {
        self.outlet.found.into()
    }
}
