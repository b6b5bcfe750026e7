//! Counting connected edge sets and subtrees: a search over vertices, with three edges by arithmetic.
//!
//! The search branches on the next *vertex* to bring inside. Which of the edges to it are used makes
//! no difference to what lies beyond, so a node carries a polynomial instead: `ways[t]` is the number
//! of ways to connect the inside with t edges more than a tree needs. A vertex with c edges to the
//! inside multiplies it by the ways to use at least one of them; in a tree, exactly one.
//!
//! With at most three edges left the node is a leaf. Its graphlets are sums over the vertices and
//! edges outside, which [`Sums`] keeps up to date as single vertices change.
//!
//! A vertex with no edge onward is *inert*. It is folded into the polynomial, not branched on.

use std::cmp::Reverse;
use std::ops::ControlFlow::{self, Break, Continue};
use std::ops::Range;

use super::edge_sums::{Cell, Sums};
use super::scout::{SHALLOW, Scout};
use crate::enumerate::{Item, Kind, Search};
use crate::graph::{Ranked, Remaining, Vertex};
use crate::meter::Meter;
use crate::tally::exact::{SATURATED, binomial};

pub struct Node {
    /// The edges left to choose if the inside is a tree.
    left: usize,
    /// Where the node's `left + 1` coefficients begin in `ways`.
    ways: usize,
    /// The degree that the polynomial would have if it were not cut off.
    slack: usize,
    sums: Sums,
    trail: usize,
    /// The node's part of `candidates`. Those before `next` have been offered.
    first: usize,
    next: usize,
    end: usize,
    /// The edges from the inside to the vertex on offer.
    offered_edges: usize,
    root: Option<Vertex>,
}

pub struct EdgeCounter<'a, M> {
    graph: Remaining<'a>,
    trees: bool,
    k: usize,
    /// Zero for the vertices inside.
    cells: Vec<Cell>,
    sums: Sums,
    /// The former cell of each vertex that was changed.
    trail: Vec<(Vertex, Cell)>,
    /// For each open node, the vertices with an edge to the inside and one onward.
    candidates: Vec<Vertex>,
    ways: Vec<u128>,
    scout: Scout,
    found: u128,
    meter: M,
}

impl<'a, M: Meter> EdgeCounter<'a, M> {
    pub fn new(graph: &'a Ranked, kind: Kind, k: usize, meter: M) -> Self {
        Self {
            graph: Remaining::new(graph),
            trees: kind == Kind::Tree,
            k,
            cells: graph.vertices().map(|vertex| Cell::new(0, graph.neighbors(vertex).len())).collect(),
            sums: Sums::default(),
            trail: Vec::new(),
            candidates: Vec::new(),
            ways: Vec::new(),
            scout: Scout::new(graph.vertex_count()),
            found: 0,
            meter,
        }
    }

    #[inline(always)]
    fn set(&mut self, vertex: Vertex, cell: Cell) {
        let neighbors = self.graph.neighbors(vertex);
        self.meter.steps(neighbors.len() + 1);
        let around = neighbors.iter().map(|&next| self.cells[next as usize]).sum();
        let former = std::mem::replace(&mut self.cells[vertex as usize], cell);
        self.sums.change(former, cell, around);
        self.trail.push((vertex, former));
    }

    /// A node with nothing decided, whose polynomial is the last in `ways`.
    #[inline(always)]
    fn node(&self, left: usize, slack: usize) -> Node {
        let (ways, first) = (self.ways.len() - left - 1, self.candidates.len());
        Node {
            left,
            ways,
            slack,
            sums: self.sums,
            trail: self.trail.len(),
            first,
            next: first,
            end: first,
            offered_edges: 0,
            root: None,
        }
    }

    /// Sorts the vertices next to the inside into candidates and inert ones. They are the `inherited`
    /// ones and those whose first edge to the inside is on the trail.
    fn collect_candidates(&mut self, node: &mut Node, inherited: Range<usize>) {
        self.candidates.extend_from_within(inherited);
        let changed = self.trail[node.trail..].iter();
        let new = changed
            .filter(|&&(vertex, former)| former.inward() == 0 && self.cells[vertex as usize].inward() > 0);
        self.candidates.extend(new.map(|&(vertex, _)| vertex));
        for at in node.first..self.candidates.len() {
            self.meter.step();
            let vertex = self.candidates[at];
            let cell = self.cells[vertex as usize];
            if cell.onward() > 0 {
                self.candidates[node.end] = vertex;
                node.end += 1;
                continue;
            }
            self.set(vertex, Cell::default());
            // Any subset of its edges may be used; in a tree, one at most.
            let (factors, weight) = if self.trees { (1, cell.inward() as u128) } else { (cell.inward(), 1) };
            let ways = &mut self.ways[node.ways..];
            for _ in 0..factors {
                for extra in (1..ways.len()).rev() {
                    ways[extra] = ways[extra].saturating_add(ways[extra - 1].saturating_mul(weight));
                }
            }
            node.slack += factors;
        }
        self.candidates.truncate(node.end);
        // A candidate is chosen again below each earlier one, so the costly ones go first.
        self.candidates[node.first..]
            .sort_unstable_by_key(|&vertex| (Reverse(self.cells[vertex as usize].onward()), vertex));
    }

    /// Whether the node is a dead end. Bringing a vertex inside never makes one, so a child that has
    /// not excluded anything yet needs no look.
    #[inline(always)]
    fn is_dead_end(&mut self, node: &Node) -> bool {
        if node.left <= SHALLOW || (node.next == node.first && node.root.is_none()) {
            return false;
        }
        // An edge counts a half at each end outside, or two halves if it has only one.
        let worth = |vertex: Vertex| {
            let cell = self.cells[vertex as usize];
            let halves = 2 * cell.inward() + cell.onward();
            if self.trees { 2 * halves.min(1) } else { halves }
        };
        let needed = 2 * node.left.saturating_sub(node.slack);
        !self.scout.finds(&self.graph, &self.candidates[node.next..node.end], worth, needed, &mut self.meter)
    }
}

impl<M: Meter> Search for EdgeCounter<'_, M> {
    type Node = Node;

    fn start(&mut self, root: Item) -> Node {
        self.remove_root(root);
        self.ways.push(1);
        self.ways.resize(self.k + 1, 0);
        let mut node = Node { root: Some(root), ..self.node(self.k, 0) };
        for &next in self.graph.neighbors(root) {
            self.set(next, Cell::new(1, self.cells[next as usize].onward()));
        }
        if node.left > 3 {
            self.collect_candidates(&mut node, 0..0);
        }
        node
    }

    #[inline(always)]
    fn advance(&mut self, node: &mut Node, report: bool) -> ControlFlow<(), bool> {
        self.meter.step();
        let graphlets = if node.left <= 3 {
            let completions = self.sums.completions(self.trees);
            let terms = self.ways[node.ways..].iter().rev().zip(completions);
            terms.fold(0, |sum: u128, (ways, completions)| {
                sum.saturating_add(ways.saturating_mul(completions))
            })
        } else if node.next == node.end {
            self.ways[node.ways + node.left]
        } else if self.is_dead_end(node) {
            0
        } else {
            // Without its edges to the inside the vertex can still be reached another way.
            let vertex = self.candidates[node.next];
            let cell = self.cells[vertex as usize];
            self.set(vertex, Cell::new(0, cell.onward()));
            node.offered_edges = cell.inward();
            node.next += 1;
            return Continue(true);
        };
        if report {
            self.found = self.found.saturating_add(graphlets);
            self.meter.graphlets();
        }
        if self.found == SATURATED { Break(()) } else { Continue(false) }
    }

    #[inline(always)]
    fn include(&mut self, parent: &Node) -> Node {
        let edges = parent.offered_edges;
        let spare = if self.trees { 0 } else { edges - 1 };
        self.ways.extend_from_within(parent.ways..parent.ways + parent.left);
        let mut node = self.node(parent.left - 1, parent.slack + spare);
        if edges > 1 {
            let ways = &mut self.ways[node.ways..];
            for extra in (0..ways.len()).rev() {
                let term =
                    |more: usize| ways[extra - more].saturating_mul(binomial(edges as u64, more as u64 + 1));
                ways[extra] = (0..=spare.min(extra)).map(term).fold(0, u128::saturating_add);
            }
        }
        let vertex = self.candidates[parent.next - 1];
        self.set(vertex, Cell::default());
        for &next in self.graph.neighbors(vertex) {
            self.meter.step();
            let cell = self.cells[next as usize];
            // A neighbour outside has an edge onward: the one to this vertex.
            if cell.onward() > 0 {
                self.set(next, Cell::new(cell.inward() + 1, cell.onward() - 1));
            }
        }
        if node.left > 3 {
            self.collect_candidates(&mut node, parent.next..parent.end);
        }
        node
    }

    #[inline(always)]
    fn leave(&mut self, node: Node) {
        self.meter.steps(self.trail.len() - node.trail);
        for (vertex, former) in self.trail.drain(node.trail..).rev() {
            self.cells[vertex as usize] = former;
        }
        self.candidates.truncate(node.first);
        self.ways.truncate(node.ways);
        self.sums = node.sums;
        if let Some(root) = node.root {
            self.restore_root(root);
        }
    }

    fn remove_root(&mut self, root: Item) {
        for &next in self.graph.remove(root) {
            self.meter.step();
            self.cells[next as usize] = Cell::new(0, self.graph.neighbors(next).len());
        }
    }

    fn restore_root(&mut self, root: Item) {
        for &next in self.graph.restore(root) {
            self.meter.step();
            self.cells[next as usize] = Cell::new(0, self.graph.neighbors(next).len());
        }
    }

    fn found(&self) -> u128 {
        self.found
    }
}
