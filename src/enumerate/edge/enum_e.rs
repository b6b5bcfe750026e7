//! Enum-E (the paper's Algorithm 4): O(k) amortized time per graphlet.
//!
//! A node trims its graph, which lists the graphlets with a far edge and takes the mandatory edges.
//! It then splits the rest into those with a frontier edge and those without, so that each graphlet
//! is reached by exactly one sequence of decisions.
//!
//! Trimming costs the size of the trimmed graph, which may be far more than k. It is paid for by
//! push-out amortization: the first child keeps all of that graph and, the first edge not being
//! heavy, the other children keep half of it between them. The cost thus grows by half at every
//! level on its way down to the leaves, which cost O(k).

use std::ops::ControlFlow::{self, Continue};
use std::ops::Range;

use super::state::{EdgeSearch, outer_end};
use crate::enumerate::frontier::{self, SPARE};
use crate::enumerate::outlet::Ending;
use crate::enumerate::portion::Portion;
use crate::enumerate::query::Item;
use crate::enumerate::search::Search;
use crate::enumerate::sink::Listener;
use crate::graph;
use crate::memory::LOOKAHEAD;

/// The most edges left to choose with which nothing is trimmed or deleted.
pub const SHALLOW_EDGES: usize = 2;

pub struct Node {
    graph: graph::Checkpoint,
    frontier: frontier::Checkpoint,
    chosen: usize,
    entered: usize,
    /// How many items the frontier alone can add: its edges or, for trees, their outer ends. It may
    /// be too low, and is 0 in a node that has yet to be trimmed.
    pub(super) reachable: usize,
    /// The number of edges at the front of the frontier that are to be offered in a row: one, or for
    /// trees all that lead to the same vertex.
    pub(super) group: usize,
    /// No edge lies farther than this from the inside. It is `usize::MAX` if that is not known.
    radius: usize,
    portion: Portion,
}

impl<S: Listener> EdgeSearch<'_, S> {
    #[inline]
    fn checkpoint(&self) -> Node {
        Node {
            graph: self.adjacency.checkpoint(),
            frontier: self.frontier.checkpoint(),
            chosen: self.outlet.chosen.len(),
            entered: self.entered.len(),
            reachable: 0,
            group: 0,
            radius: usize::MAX,
            portion: Portion::UNTOUCHED,
        }
    }

    /// Lists the last two levels, for these `places` of the frontier. An edge that a scan does not use has
    /// both ends among the k + 1 vertices of a graphlet, so a scan wastes O(k) steps, and every scan
    /// but those of the last vertex completes a graphlet.
    #[inline]
    fn finish(&mut self, places: Range<usize>) -> ControlFlow<()> {
        let firsts = &self.frontier.items()[places.clone()];
        if self.adjacency.is_large() {
            self.adjacency.load(firsts.iter().take(64).map(|&edge| outer_end(self.ends, &self.inside, edge)));
        }
        // Not every pair of edges makes a tree.
        let has_paired =
            !self.trees && self.outlet.complete_long_frontier(self.frontier.items(), places.clone())?;
        for (nth, &edge) in places.zip(firsts) {
            let vertex = outer_end(self.ends, &self.inside, edge);
            let entries = if self.inside[vertex as usize] { &[] } else { self.adjacency.entries(vertex) };
            self.outlet.sink.steps(1 + entries.len());
            let room = self
                .outlet
                .blades
                .room(if has_paired { 0 } else { self.frontier.len() } + entries.len() + SPARE);
            let later = if has_paired { 0 } else { self.frontier.copy_tail(nth + 1, room) };
            let mut lasts = later;
            for entry in entries {
                room[lasts] = entry.edge;
                lasts += usize::from(!self.inside[entry.to as usize]);
            }
            let ways_back = entries.len() - (lasts - later);
            if self.trees && ways_back > 1 {
                self.outlet.sink.steps(lasts);
                lasts = super::subtrees::drop_rivals(&mut room[..lasts], later, vertex, self.ends);
            }
            self.outlet.complete_through(edge, lasts)?;
        }
        self.outlet.flush()
    }
}

impl<S: Listener> Search for EdgeSearch<'_, S> {
    type Node = Node;

    fn start(&mut self, root: Item) -> Node {
        let node = self.checkpoint();
        if self.anchored {
            self.enter(root);
            self.extend_frontier(0);
        } else {
            self.frontier.push(root);
            self.choose_first(0);
            // Such roots mostly descend one by one.
            if self.adjacency.is_large()
                && self.outlet.k <= SHALLOW_EDGES + 1
                && let Some(far) = (root as usize).checked_sub(LOOKAHEAD)
            {
                self.adjacency.locate(self.ends[far][1]);
                self.adjacency.fetch(self.ends[far + LOOKAHEAD / 2][1]);
            }
        }
        node
    }

    #[inline]
    fn advance(&mut self, node: &mut Node, report: bool) -> ControlFlow<(), bool> {
        while node.group == 0 {
            self.outlet.sink.step();
            match self.outlet.left() {
                1 if report => return self.outlet.complete(self.frontier.items()).map_continue(|()| false),
                1 => return Continue(false),
                2 => {
                    return match self.outlet.ending(&mut node.portion, self.frontier.len()) {
                        Ending::List(places) if report => self.finish(places).map_continue(|()| false),
                        Ending::List(_) | Ending::Done => Continue(false),
                        Ending::Offer => Continue(true),
                    };
                }
                _ => {}
            }
            // While the frontier is longer than what is left to choose, nothing is mandatory. Far and
            // unnecessary edges that an exclusion makes are left to the children.
            let left = self.outlet.left();
            if node.reachable <= left {
                let Some(extent) = self.trim(report)? else {
                    return Continue(false);
                };
                (node.reachable, node.radius) = (extent.reachable, extent.radius);
                if self.outlet.left() <= 2 {
                    continue;
                }
            }
            node.group = self.gather_group();
        }
        Continue(true)
    }

    #[inline]
    fn include(&mut self, parent: &Node) -> Node {
        let mut node = self.checkpoint();
        if self.outlet.left() == 2 {
            return Node { portion: parent.portion.child(), ..node };
        }
        self.choose_first(parent.group - 1);
        // Choosing an edge moves none farther away. So the child has no far edge, and with a long
        // frontier nothing to trim: at no cost of its own, it hands its parent's on to its first child,
        // which is as large. This spares a large k from searching the whole graph at every level.
        if parent.radius < self.outlet.left() - 1 {
            (node.reachable, node.radius) = (parent.reachable.saturating_sub(1), parent.radius);
        }
        node
    }

    #[inline]
    fn exclude(&mut self, node: &mut Node) {
        if self.outlet.left() == 2 {
            return;
        }
        let edge = self.frontier.pop_front();
        self.adjacency.remove_edge(edge, self.ends[edge as usize], &mut self.outlet.sink);
        node.radius = usize::MAX;
        node.group -= 1;
        if node.group == 0 {
            node.reachable = node.reachable.saturating_sub(1);
        }
    }

    #[inline]
    fn leave(&mut self, node: Node) {
        let meter = &mut self.outlet.sink;
        self.adjacency.rollback(node.graph, meter);
        self.frontier.rollback(node.frontier, meter);
        self.outlet.chosen.truncate(node.chosen);
        for vertex in self.entered.drain(node.entered..) {
            meter.step();
            self.inside[vertex as usize] = false;
        }
    }

    fn remove_root(&mut self, root: Item) {
        self.adjacency.remove_root_edge(root, self.ends[root as usize], &mut self.outlet.sink);
    }

    fn restore_root(&mut self, root: Item) {
        self.adjacency.restore_root_edge(self.ends[root as usize], &mut self.outlet.sink);
    }

    fn found(&self) -> u128 {
        self.outlet.found.into()
    }
}
