//! Counting connected edge sets and subtrees: a search over vertices, with four edges by arithmetic.
//!
//! The search branches on the next *vertex* to bring inside. Which of the edges to it are used makes
//! no difference to what lies beyond, so a node carries a polynomial instead: `ways[t]` is the number
//! of ways to connect the inside with t edges more than a tree needs. A vertex with c edges to the
//! inside multiplies it by the ways to use at least one of them; in a tree, exactly one.
//!
//! [`Sums`] gives the last three edges. What bringing a vertex inside would do to them can be read
//! off its neighbours' cells, so the fourth from last needs no search either.
//!
//! A vertex with no edge onward is *inert*. It is folded into the polynomial, not branched on.

use std::cmp::Reverse;
use std::ops::ControlFlow::{self, Break, Continue};
use std::ops::Range;

use super::edge_cells::{LOST, Outside, TURNED_INWARD};
use super::edge_sums::{OuterDegrees, Sums};
use super::scout::{SHALLOW, Scout};
use super::twins::{MAX_EXITS, TwinCursor, gather, likeness};
use crate::enumerate::{Item, Kind, Search};
use crate::graph::{DegreeOrderedGraph, Vertex};
use crate::numeric::exact::{SATURATED, binomial};
use crate::run::Meter;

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
    /// The length of `candidates` before the node.
    base: usize,
    /// The vertex on offer as it was, and the sums with it inside.
    offered: (OuterDegrees, Sums),
    root: Option<Vertex>,
    twins: TwinCursor,
}

pub struct EdgeCounter<'a, M> {
    outside: Outside<'a, M>,
    trees: bool,
    k: usize,
    /// For each open node, the vertices outside with an edge to the inside.
    candidates: Vec<Vertex>,
    ways: Vec<u128>,
    scout: Scout,
    found: u128,
}

impl<'a, M: Meter> EdgeCounter<'a, M> {
    pub fn new(
        graph: &'a DegreeOrderedGraph,
        cells: Vec<OuterDegrees>,
        kind: Kind,
        k: usize,
        meter: M,
    ) -> Self {
        Self {
            outside: Outside::new(graph, cells, meter),
            trees: kind == Kind::Tree,
            k,
            candidates: Vec::new(),
            ways: Vec::new(),
            scout: Scout::new(graph.vertex_count()),
            found: 0,
        }
    }

    /// Enters the node that has brought `vertex` inside, with the last polynomial in `ways`.
    #[inline(always)]
    fn enter(
        &mut self,
        vertex: Vertex,
        sums: Sums,
        left: usize,
        slack: usize,
        inherited: Range<usize>,
    ) -> Node {
        let (ways, first, trail) =
            (self.ways.len() - left - 1, self.candidates.len(), self.outside.trail.len());
        let sums = std::mem::replace(&mut self.outside.sums, sums);
        let mut node = Node {
            left,
            ways,
            slack,
            sums,
            trail,
            first,
            next: first,
            end: first,
            base: first,
            offered: Default::default(),
            root: None,
            twins: TwinCursor::among(0),
        };
        if left > 3 {
            self.candidates.extend_from_within(inherited);
            self.bring_inside(vertex);
            if left > 4 {
                self.fold_inert(&mut node);
            }
            node.end = self.candidates.len();
            node.twins = TwinCursor::among(if left > 4 { node.end - first } else { 0 });
        }
        node
    }

    /// Moves the inert candidates into the polynomial, and sorts the others.
    fn fold_inert(&mut self, node: &mut Node) {
        let mut end = node.first;
        for at in node.first..self.candidates.len() {
            self.outside.meter.step();
            let vertex = self.candidates[at];
            if self.outside.cells[vertex as usize].own.onward() > 0 {
                self.candidates[end] = vertex;
                end += 1;
                continue;
            }
            // Any subset of its edges may be used; in a tree, one at most.
            let edges = self.outside.detach(vertex).0.own.inward() as usize;
            let (factors, weight) = if self.trees { (1, edges as u128) } else { (edges, 1) };
            let ways = &mut self.ways[node.ways..];
            for extra in (0..factors).flat_map(|_| (1..=node.left).rev()) {
                ways[extra] = ways[extra].saturating_add(ways[extra - 1].saturating_mul(weight));
            }
            node.slack += factors;
        }
        self.candidates.truncate(end);
        // A candidate is met again below each earlier one, so the costly ones go first.
        self.candidates[node.first..].sort_unstable_by_key(|&vertex| {
            (Reverse(self.outside.cells[vertex as usize].own.onward()), vertex)
        });
    }

    /// The graphlets of a node with at most four edges left, from the ways to add 0, 1, ... edges.
    #[inline(always)]
    fn finish(&mut self, node: &Node) -> u128 {
        let [none, one, two, three] = self.outside.sums.completions(self.trees);
        let mut four = 0;
        for at in node.first..node.end {
            let (cell, inside) = self.outside.detach(self.candidates[at]);
            let (edges, beyond) = (cell.own.inward() as u64, inside.completions(self.trees));
            four += u128::from(edges) * beyond[3];
            if !self.trees && edges > 1 {
                let pairs = edges * (edges - 1) / 2;
                let triples = pairs * (edges - 2) / 3;
                four += u128::from(pairs) * beyond[2]
                    + u128::from(triples) * beyond[1]
                    + u128::from(triples * edges.saturating_sub(3) / 4);
            }
        }
        let terms = self.ways[node.ways..].iter().rev().zip([none, one, two, three, four]);
        terms.fold(0, |sum: u128, (ways, completions)| sum.saturating_add(ways.saturating_mul(completions)))
    }

    /// TwinCursor have as many edges inward, and the same neighbours outside.
    #[inline(never)]
    fn offers_twins(&mut self, node: &mut Node) -> bool {
        node.twins.advance(node.left, || {
            let Outside { graph, cells, .. } = &self.outside;
            let mut candidates = self.candidates[node.next..node.end].to_vec();
            let size = gather(&mut candidates, &|vertex| {
                let exits = graph
                    .neighbors(vertex)
                    .iter()
                    .copied()
                    .filter(|&next| cells[next as usize].own.onward() > 0);
                let own = cells[vertex as usize].own;
                (own.onward() <= MAX_EXITS as i64)
                    .then(|| likeness(own.inward() as u64, exits, |exit| graph.neighbors(exit).len()))?
            });
            self.outside.meter.steps(candidates.len());
            self.candidates[node.next..node.end].copy_from_slice(&candidates);
            candidates[..size].iter().for_each(|&twin| node.offered = self.outside.detach(twin));
            node.next += size;
            size
        })
    }

    /// Enters the child that has some of the twins inside.
    #[inline(never)]
    fn include_twins(&mut self, parent: &Node) -> Node {
        let TwinCursor { size, taken, .. } = parent.twins;
        let (left, mut slack) = (parent.left - taken, parent.slack);
        let (ways, first, trail, sums) =
            (self.ways.len(), self.candidates.len(), self.outside.trail.len(), self.outside.sums);
        self.ways.extend_from_within(parent.ways..=parent.ways + left);
        let weight = binomial(size as u64, taken as u64);
        self.ways[ways..].iter_mut().for_each(|ways| *ways = ways.saturating_mul(weight));
        self.candidates.extend_from_within(parent.next..parent.end);
        for nth in parent.next - taken..parent.next - 1 {
            slack += self.use_some_of(parent.offered.0.own.inward() as usize, ways);
            self.outside.sums = self.outside.detach(self.candidates[nth]).1;
            self.bring_inside(self.candidates[nth]);
        }
        slack += self.use_some_of(parent.offered.0.own.inward() as usize, ways);
        let (last, inherited) = (self.candidates[parent.next - 1], first..self.candidates.len());
        let inside = self.outside.detach(last).1;
        Node { trail, sums, base: first, ..self.enter(last, inside, left, slack, inherited) }
    }

    /// Withdraws `vertex`, and makes candidates of its neighbours that were none.
    #[inline(always)]
    fn bring_inside(&mut self, vertex: Vertex) {
        let neighbors = self.outside.withdraw(vertex, TURNED_INWARD);
        let neighbors = self.outside.trail[neighbors..].iter().map(|change| change.vertex);
        self.candidates.extend(neighbors.filter(|&next| self.outside.cells[next as usize].own.inward() == 1));
    }

    /// Multiplies the last polynomial, which starts at `ways`, by the ways to use some of a vertex's
    /// `edges` inward. Returns what that adds to its degree.
    #[inline(always)]
    fn use_some_of(&mut self, edges: usize, ways: usize) -> usize {
        let spare = if self.trees { 0 } else { edges - 1 };
        if edges > 1 {
            let ways = &mut self.ways[ways..];
            for extra in (0..ways.len()).rev() {
                let term =
                    |more: usize| ways[extra - more].saturating_mul(binomial(edges as u64, more as u64 + 1));
                ways[extra] = (0..=spare.min(extra)).map(term).fold(0, u128::saturating_add);
            }
        }
        spare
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
            let degrees = self.outside.cells[vertex as usize].own;
            let halves = (2 * degrees.inward() + degrees.onward()) as usize;
            if self.trees { 2 * halves.min(1) } else { halves }
        };
        let needed = 2 * node.left.saturating_sub(node.slack);
        !self.scout.finds(
            &self.outside.graph,
            &self.candidates[node.next..node.end],
            worth,
            needed,
            &mut self.outside.meter,
        )
    }
}

impl<M: Meter> Search for EdgeCounter<'_, M> {
    type Node = Node;

    fn start(&mut self, root: Item) -> Node {
        self.outside.graph.remove(root);
        self.ways.push(1);
        self.ways.resize(self.k + 1, 0);
        let trail = self.outside.trail.len();
        let (_, sums) = self.outside.detach(root);
        Node { root: Some(root), trail, ..self.enter(root, sums, self.k, 0, 0..0) }
    }

    #[inline(always)]
    fn advance(&mut self, node: &mut Node, report: bool) -> ControlFlow<(), bool> {
        self.outside.meter.step();
        if node.twins.may_have_more && self.offers_twins(node) {
            return Continue(true);
        }
        let graphlets = if node.left <= 4 {
            self.finish(node)
        } else if node.next == node.end {
            self.ways[node.ways + node.left]
        } else if self.is_dead_end(node) {
            0
        } else {
            node.offered = self.outside.detach(self.candidates[node.next]);
            node.next += 1;
            return Continue(true);
        };
        if report {
            self.found = self.found.saturating_add(graphlets);
            self.outside.meter.graphlets();
        }
        if self.found == SATURATED { Break(()) } else { Continue(false) }
    }

    #[inline(always)]
    fn include(&mut self, parent: &Node) -> Node {
        if parent.twins.taken > 0 {
            return self.include_twins(parent);
        }
        let (cell, sums) = parent.offered;
        self.ways.extend_from_within(parent.ways..parent.ways + parent.left);
        let spare = self.use_some_of(cell.own.inward() as usize, parent.ways + parent.left + 1);
        self.enter(
            self.candidates[parent.next - 1],
            sums,
            parent.left - 1,
            parent.slack + spare,
            parent.next..parent.end,
        )
    }

    #[inline(always)]
    fn leave(&mut self, node: Node) {
        self.outside.undo(node.trail);
        self.candidates.truncate(node.base);
        self.ways.truncate(node.ways);
        self.outside.sums = node.sums;
        if let Some(root) = node.root {
            self.outside.graph.restore(root);
        }
    }

    fn remove_root(&mut self, root: Item) {
        self.outside.graph.remove(root);
        self.outside.withdraw(root, LOST);
    }

    fn restore_root(&mut self, root: Item) {
        self.outside.undo(self.outside.trail.len() - 1 - self.outside.graph.neighbors(root).len());
        self.outside.graph.restore(root);
    }

    fn found(&self) -> u128 {
        self.found
    }
}
