//! Counting connected induced subgraphs: a frontier search whose last three levels are arithmetic.
//!
//! A vertex is on the *frontier* (next to a chosen one, undecided), *outside* (not next to one), or
//! done with. Three more vertices can be added in four ways: all from the frontier; two from the
//! frontier and an outside neighbour of either; one and two of its outside neighbours; or one and a
//! path of two leading outward. Each is a sum over vertices, and [`Sums`] keeps them up to date as
//! single vertices join or leave the frontier, so a leaf costs only the vertices that it brings.
//!
//! A frontier vertex with no neighbour outside is *inert*: choosing it brings nothing. It is never
//! branched on. It stays on the frontier, and a binomial accounts for it once all others are decided.

use std::cmp::Reverse;
use std::ops::ControlFlow::{self, Break, Continue};

use super::scout::{SHALLOW, Scout};
use super::triangles::{Corners, Sides, Triangles};
use crate::enumerate::{Item, Search};
use crate::graph::{Ranked, Remaining, Vertex};
use crate::meter::Meter;
use crate::tally::exact::{SATURATED, binomial, pairs, triples};

/// A vertex's neighbours outside and on the frontier are counted in the two halves of one word, so
/// that one addition updates both or sums both.
const ONE_OUTSIDE: u64 = 1;
const ONE_ON_FRONTIER: u64 = 1 << 32;

fn halves(counts: u64) -> (u64, u64) {
    (counts % ONE_ON_FRONTIER, counts / ONE_ON_FRONTIER)
}

#[derive(Clone, Copy)]
struct Cell {
    counts: u64,
    /// All ones if the vertex is outside, else zero; a mask instead of a branch.
    outside: i32,
    /// Likewise for the frontier.
    frontier: i32,
}

/// With o(v) and c(v) the neighbours of v outside and on the frontier:
#[derive(Clone, Copy, Default)]
struct Sums {
    /// The size of the frontier.
    frontier: u64,
    /// The sum of c(w) over the outside.
    exits: u64,
    /// The sum of C(c(w), 2) over the outside.
    shared_exits: u64,
    /// The number of ways to extend one frontier vertex by two outside vertices.
    outward: u64,
}

impl Sums {
    /// The number of ways to add `left` more vertices, for up to three.
    #[inline(always)]
    fn completions(&self, left: usize) -> u128 {
        match left {
            1 => self.frontier.into(),
            2 => (pairs(self.frontier) + self.exits).into(),
            _ => {
                // A pair that both reach w is met from each of the two.
                let pair_and_exit = self.exits * self.frontier.saturating_sub(1) - self.shared_exits;
                triples(self.frontier) + u128::from(pair_and_exit) + u128::from(self.outward)
            }
        }
    }
}

/// What a scan found among a vertex's neighbours.
#[derive(Default)]
struct Around {
    /// The sums of the counts of those outside, and of those on the frontier.
    outside: u64,
    frontier: u64,
    triangles: Corners,
}

pub struct Node {
    left: usize,
    sums: Sums,
    reached: usize,
    /// The node's part of `candidates`. Those before `next` have been offered.
    first: usize,
    next: usize,
    end: usize,
    root: Option<Vertex>,
}

pub struct VertexCounter<'a, M> {
    graph: Remaining<'a>,
    /// Needed only if three vertices can be left to choose.
    triangles: Option<&'a Triangles<'a>>,
    k: usize,
    cells: Vec<Cell>,
    sums: Sums,
    /// The vertices that joined the frontier, in order.
    reached: Vec<Vertex>,
    /// For each open node, the frontier vertices that are not inert.
    candidates: Vec<Vertex>,
    sides: Vec<Sides>,
    scratch: Vec<u64>,
    scout: Scout,
    found: u128,
    meter: M,
}

impl<'a, M: Meter> VertexCounter<'a, M> {
    pub fn new(graph: &'a Ranked, triangles: Option<&'a Triangles<'a>>, k: usize, meter: M) -> Self {
        let cell = |vertex| Cell { counts: graph.neighbors(vertex).len() as u64, outside: -1, frontier: 0 };
        Self {
            graph: Remaining::new(graph),
            triangles,
            k,
            cells: graph.vertices().map(cell).collect(),
            sums: Sums::default(),
            reached: Vec::new(),
            candidates: Vec::new(),
            sides: Vec::new(),
            scratch: vec![0; graph.vertex_count()],
            scout: Scout::new(graph.vertex_count()),
            found: 0,
            meter,
        }
    }

    /// Sums up the neighbours of `vertex`, and adds `change` to the counts of each.
    #[inline(always)]
    fn scan(&mut self, vertex: Vertex, change: u64) -> Around {
        let neighbors = self.graph.neighbors(vertex);
        self.meter.steps(neighbors.len() + 1);
        let mut around = Around::default();
        let cells = self.cells.as_mut_slice();
        let mut scan_word = |neighbors: &[Vertex]| {
            let mut sides = Sides::default();
            for &next in neighbors.iter().rev() {
                let cell = &mut cells[next as usize];
                let (outside, frontier) = (i64::from(cell.outside) as u64, i64::from(cell.frontier) as u64);
                around.outside += cell.counts & outside;
                around.frontier += cell.counts & frontier;
                sides.outside = (sides.outside << 1).wrapping_sub(outside);
                sides.frontier = (sides.frontier << 1).wrapping_sub(frontier);
                cell.counts = cell.counts.wrapping_add(change);
            }
            sides
        };
        // The same thing twice, so that the common case compiles without loops over words.
        if neighbors.len() <= 64 {
            let sides = [scan_word(neighbors)];
            if let Some(triangles) = self.triangles {
                around.triangles = triangles.at(vertex, &sides, &mut self.scratch, &mut self.meter);
            }
        } else {
            self.sides.clear();
            self.sides.extend(neighbors.chunks(64).map(scan_word));
            if let Some(triangles) = self.triangles {
                around.triangles = triangles.at(vertex, &self.sides, &mut self.scratch, &mut self.meter);
            }
        }
        around
    }

    /// Takes back the `change` of a scan.
    #[inline(always)]
    fn unscan(&mut self, vertex: Vertex, change: u64) {
        let neighbors = self.graph.neighbors(vertex);
        self.meter.steps(neighbors.len() + 1);
        let cells = self.cells.as_mut_slice();
        for &next in neighbors {
            let counts = &mut cells[next as usize].counts;
            *counts = counts.wrapping_sub(change);
        }
    }

    /// The ways to extend a frontier vertex with `outside` neighbours there by two outside vertices:
    /// two neighbours, or a path whose far end is not itself a neighbour.
    #[inline(always)]
    fn outward(outside: u64, paths: u64, around: &Around) -> u64 {
        pairs(outside) + paths - around.triangles.outside_twice
    }

    /// Moves `vertex` from the outside to the frontier.
    #[inline(always)]
    fn reach(&mut self, vertex: Vertex) {
        let around = self.scan(vertex, ONE_ON_FRONTIER - ONE_OUTSIDE);
        let cell = &mut self.cells[vertex as usize];
        (cell.outside, cell.frontier) = (0, -1);
        let (outside, frontier) = halves(cell.counts);
        let (onward, backward) = halves(around.outside);
        // The extensions that used it: as one of two neighbours, or as the middle or end of a path.
        let as_neighbor = halves(around.frontier).0 - frontier;
        let in_path = frontier * outside + backward - 2 * around.triangles.frontier;
        let sums = &mut self.sums;
        sums.frontier += 1;
        sums.exits = sums.exits + outside - frontier;
        sums.shared_exits = sums.shared_exits + backward - pairs(frontier);
        sums.outward =
            sums.outward + Self::outward(outside, onward - outside, &around) - as_neighbor - in_path;
        self.reached.push(vertex);
    }

    /// Takes `vertex` off the frontier, which is the same whether it is chosen or excluded.
    #[inline(always)]
    fn decide(&mut self, vertex: Vertex) {
        let around = self.scan(vertex, ONE_ON_FRONTIER.wrapping_neg());
        let cell = &mut self.cells[vertex as usize];
        cell.frontier = 0;
        let (outside, _) = halves(cell.counts);
        let (onward, backward) = halves(around.outside);
        self.sums.frontier -= 1;
        self.sums.exits -= outside;
        self.sums.shared_exits -= backward - outside;
        self.sums.outward -= Self::outward(outside, onward, &around);
    }

    /// Enters the node that has chosen `vertex`, and inherits the candidates in `inherited`.
    #[inline(always)]
    fn choose(&mut self, vertex: Vertex, left: usize, inherited: std::ops::Range<usize>) -> Node {
        let (sums, reached, first) = (self.sums, self.reached.len(), self.candidates.len());
        for &next in self.graph.neighbors(vertex) {
            self.meter.step();
            if self.cells[next as usize].outside != 0 {
                self.reach(next);
            }
        }
        if left > 3 {
            self.collect_candidates(inherited, reached, left);
        }
        Node { left, sums, reached, first, next: first, end: self.candidates.len(), root: None }
    }

    #[inline]
    fn collect_candidates(&mut self, inherited: std::ops::Range<usize>, reached: usize, left: usize) {
        let outside = |vertex: Vertex| halves(self.cells[vertex as usize].counts).0;
        let first = self.candidates.len();
        self.candidates.extend_from_within(inherited);
        self.candidates.extend_from_slice(&self.reached[reached..]);
        self.meter.steps(self.candidates.len() - first);
        let mut end = first;
        for at in first..self.candidates.len() {
            let vertex = self.candidates[at];
            self.candidates[end] = vertex;
            end += usize::from(outside(vertex) > 0);
        }
        self.candidates.truncate(end);
        // A candidate is chosen again below each earlier one, so the costly ones go first. Above
        // leaves, the order makes no difference.
        if left > 4 {
            self.candidates[first..].sort_unstable_by_key(|&vertex| (Reverse(outside(vertex)), vertex));
        }
    }

    /// Whether the node is a dead end. Choosing a vertex never makes one, so a child that has not
    /// excluded anything yet needs no look.
    #[inline(always)]
    fn is_dead_end(&mut self, node: &Node) -> bool {
        if node.left <= SHALLOW
            || self.sums.frontier >= node.left as u64
            || (node.next == node.first && node.root.is_none())
        {
            return false;
        }
        let candidates = &self.candidates[node.next..node.end];
        let inert = self.sums.frontier as usize - candidates.len();
        // An inert vertex has no neighbour outside, but may be met from a candidate.
        let worth = |vertex: Vertex| {
            let cell = self.cells[vertex as usize];
            usize::from(cell.outside != 0 || (cell.frontier != 0 && halves(cell.counts).0 > 0))
        };
        !self.scout.finds(&self.graph, candidates, worth, node.left - inert, &mut self.meter)
    }
}

impl<M: Meter> Search for VertexCounter<'_, M> {
    type Node = Node;

    #[inline(always)]
    fn start(&mut self, root: Item) -> Node {
        self.remove_root(root);
        Node { root: Some(root), ..self.choose(root, self.k - 1, 0..0) }
    }

    #[inline(always)]
    fn advance(&mut self, node: &mut Node, report: bool) -> ControlFlow<(), bool> {
        self.meter.step();
        let graphlets = if node.left <= 3 {
            self.sums.completions(node.left)
        } else if node.next == node.end {
            binomial(self.sums.frontier, node.left as u64)
        } else if self.is_dead_end(node) {
            0
        } else {
            self.decide(self.candidates[node.next]);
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
        self.choose(self.candidates[parent.next - 1], parent.left - 1, parent.next..parent.end)
    }

    #[inline(always)]
    fn leave(&mut self, node: Node) {
        for at in node.first..node.next {
            let vertex = self.candidates[at];
            self.cells[vertex as usize].frontier = -1;
            self.unscan(vertex, ONE_ON_FRONTIER.wrapping_neg());
        }
        for at in node.reached..self.reached.len() {
            let vertex = self.reached[at];
            let cell = &mut self.cells[vertex as usize];
            (cell.outside, cell.frontier) = (-1, 0);
            self.unscan(vertex, ONE_ON_FRONTIER - ONE_OUTSIDE);
        }
        self.candidates.truncate(node.first);
        self.reached.truncate(node.reached);
        self.sums = node.sums;
        if let Some(root) = node.root {
            self.restore_root(root);
        }
    }

    fn remove_root(&mut self, root: Item) {
        for &next in self.graph.remove(root) {
            self.meter.step();
            self.cells[next as usize].counts -= ONE_OUTSIDE;
        }
    }

    fn restore_root(&mut self, root: Item) {
        for &next in self.graph.restore(root) {
            self.meter.step();
            self.cells[next as usize].counts += ONE_OUTSIDE;
        }
    }

    fn found(&self) -> u128 {
        self.found
    }
}
