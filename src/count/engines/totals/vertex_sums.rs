//! The number of ways to add up to three vertices to a connected set, as its frontier changes.
//!
//! A vertex is on the *frontier* (next to a chosen one, undecided), *outside* (not next to one), or
//! done with. Three more vertices can be added in four ways: all from the frontier; two from the
//! frontier and an outside neighbour of either; one and two of its outside neighbours; or one and a
//! path of two leading outward. Each is a sum over vertices, and a vertex that joins or leaves the
//! frontier changes the sums by what can be read off its neighbours and its triangles.

use super::triangles::{OuterTriangles, Sides, Triangles};
use crate::graph::{DegreeOrderedGraph, RemainingGraph, Vertex};
use crate::numeric::exact::{pairs, triples};
use crate::numeric::ones;
use crate::run::Meter;

/// A vertex's neighbours outside and on the frontier are counted in the two halves of one word, so
/// that one addition updates both or sums both.
const ONE_OUTSIDE: u64 = 1;
const ONE_ON_FRONTIER: u64 = 1 << 32;

/// What the neighbours of a vertex gain when it joins the frontier, and when it leaves.
const JOINED: u64 = ONE_ON_FRONTIER - ONE_OUTSIDE;
const LEFT: u64 = ONE_ON_FRONTIER.wrapping_neg();

#[inline(always)]
fn halves(counts: u64) -> (u64, u64) {
    (counts % ONE_ON_FRONTIER, counts / ONE_ON_FRONTIER)
}

#[derive(Clone, Copy)]
pub struct Standing {
    counts: u64,
    /// All ones if the vertex is outside, else zero; a mask instead of a branch.
    outside: i32,
    /// Likewise for the frontier.
    frontier: i32,
}

impl Standing {
    pub fn is_outside(self) -> bool {
        self.outside != 0
    }

    pub fn is_on_frontier(self) -> bool {
        self.frontier != 0
    }

    /// The number of its neighbours outside.
    #[inline(always)]
    pub fn exits(self) -> u64 {
        halves(self.counts).0
    }
}

/// With c(w) the neighbours of w on the frontier:
#[derive(Clone, Copy, Default)]
pub struct Sums {
    /// The size of the frontier.
    pub frontier: u64,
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
    pub fn completions(&self, left: usize) -> u128 {
        match left {
            0 => 1,
            1 => self.frontier.into(),
            2 => (pairs(self.frontier) + self.exits).into(),
            _ => {
                // A pair that both reach w is met from each of the two.
                let pair_and_exit = self.exits * self.frontier.saturating_sub(1) - self.shared_exits;
                triples(self.frontier) + u128::from(pair_and_exit) + u128::from(self.outward)
            }
        }
    }

    /// Accounts for a vertex with these `counts` moving from the outside to the frontier.
    #[inline(always)]
    fn join(&mut self, counts: u64, around: &Around) {
        let ((outside, frontier), (onward, backward)) = (halves(counts), halves(around.outside));
        // The extensions that used it: as one of two neighbours, or as the middle or end of a path.
        let as_neighbor = halves(around.frontier).0 - frontier;
        let in_path = frontier * outside + backward - 2 * around.triangles.frontier;
        self.frontier += 1;
        self.exits = self.exits + outside - frontier;
        self.shared_exits = self.shared_exits + backward - pairs(frontier);
        self.outward = self.outward + around.extensions(outside, onward - outside) - as_neighbor - in_path;
    }

    /// Accounts for a vertex with these `counts` leaving the frontier.
    #[inline(always)]
    fn leave(&mut self, counts: u64, around: &Around) {
        let ((outside, _), (onward, backward)) = (halves(counts), halves(around.outside));
        self.frontier -= 1;
        self.exits -= outside;
        self.shared_exits -= backward - outside;
        self.outward -= around.extensions(outside, onward);
    }
}

/// What a scan found among a vertex's neighbours.
#[derive(Default)]
struct Around {
    /// The sums of the counts of those outside, and of those on the frontier.
    outside: u64,
    frontier: u64,
    /// Which of the first 64 are outside.
    first_outside: u64,
    triangles: OuterTriangles,
}

impl Around {
    /// The ways to extend the vertex by two outside vertices: two of its `outside` neighbours, or one
    /// of the `paths` whose far end is not itself a neighbour.
    #[inline(always)]
    fn extensions(&self, outside: u64, paths: u64) -> u64 {
        pairs(outside) + paths - self.triangles.outside_twice
    }

    /// Sums up at most 64 `neighbors`, and adds `change` to the counts of each.
    #[inline(always)]
    fn scan(&mut self, neighbors: &[Vertex], cells: &mut [Standing], change: u64) -> Sides {
        let mut sides = Sides::default();
        for &next in neighbors.iter().rev() {
            let cell = &mut cells[next as usize];
            let (outside, frontier) = (i64::from(cell.outside) as u64, i64::from(cell.frontier) as u64);
            self.outside += cell.counts & outside;
            self.frontier += cell.counts & frontier;
            sides.outside = (sides.outside << 1).wrapping_sub(outside);
            sides.frontier = (sides.frontier << 1).wrapping_sub(frontier);
            cell.counts = cell.counts.wrapping_add(change);
        }
        sides
    }
}

/// Where every vertex stands. The [`Sums`] are passed in, so that loops can keep them in registers.
pub struct Territory<'a, M> {
    pub graph: RemainingGraph<'a>,
    pub cells: Vec<Standing>,
    /// The vertices that joined the frontier, in order.
    pub reached: Vec<Vertex>,
    pub meter: M,
    /// Needed only if three vertices can be left to choose.
    triangles: Option<&'a Triangles<'a>>,
    sides: Vec<Sides>,
    scratch: Vec<u64>,
}

impl<'a, M: Meter> Territory<'a, M> {
    /// Every vertex outside.
    pub fn new(graph: &'a DegreeOrderedGraph, triangles: Option<&'a Triangles<'a>>, meter: M) -> Self {
        let cell =
            |vertex| Standing { counts: graph.neighbors(vertex).len() as u64, outside: -1, frontier: 0 };
        Self {
            graph: RemainingGraph::new(graph),
            cells: graph.vertices().map(cell).collect(),
            reached: Vec::new(),
            meter,
            triangles,
            sides: Vec::new(),
            scratch: vec![0; graph.vertex_count()],
        }
    }

    pub fn remove_root(&mut self, root: Vertex) {
        self.graph.remove(root);
        self.add_to_neighbors(root, ONE_OUTSIDE.wrapping_neg());
    }

    pub fn restore_root(&mut self, root: Vertex) {
        self.add_to_neighbors(root, ONE_OUTSIDE);
        self.graph.restore(root);
    }

    /// Takes `vertex` off the frontier, which is the same whether it is chosen or excluded. Returns
    /// which of its first 64 neighbours are outside.
    #[inline(always)]
    pub fn decide(&mut self, vertex: Vertex, sums: &mut Sums) -> u64 {
        let around = self.scan(vertex, LEFT);
        let cell = &mut self.cells[vertex as usize];
        cell.frontier = 0;
        sums.leave(cell.counts, &around);
        around.first_outside
    }

    /// Takes `vertex` off the frontier and leaves the sums wrong, for a run that will be dropped.
    #[cold]
    pub fn decide_blindly(&mut self, vertex: Vertex) {
        self.cells[vertex as usize].frontier = 0;
        self.add_to_neighbors(vertex, LEFT);
    }

    #[inline(always)]
    pub fn undecide(&mut self, vertex: Vertex) {
        self.cells[vertex as usize].frontier = -1;
        self.add_to_neighbors(vertex, LEFT.wrapping_neg());
    }

    /// Moves the neighbours of `vertex` that are outside to the frontier.
    #[inline(always)]
    pub fn reach_from(&mut self, vertex: Vertex, sums: &mut Sums) {
        for &next in self.graph.neighbors(vertex) {
            self.meter.step();
            if self.cells[next as usize].is_outside() {
                self.reach(next, sums);
            }
        }
    }

    /// Moves back outside all but the first `length` vertices that were reached.
    #[inline(always)]
    pub fn retreat(&mut self, length: usize) {
        for at in length..self.reached.len() {
            let vertex = self.reached[at];
            let cell = &mut self.cells[vertex as usize];
            (cell.outside, cell.frontier) = (-1, 0);
            self.add_to_neighbors(vertex, JOINED.wrapping_neg());
        }
        self.reached.truncate(length);
    }

    /// Decides `vertex`, and returns the number of ways to add it and three more.
    #[inline(always)]
    pub fn complete_through(&mut self, vertex: Vertex, sums: &mut Sums) -> u128 {
        let outside = self.decide(vertex, sums);
        let (neighbors, length, mut sums) = (self.graph.neighbors(vertex), self.reached.len(), *sums);
        match outside.checked_ilog2() {
            Some(last) if neighbors.len() <= 64 => {
                for position in ones(outside ^ 1 << last) {
                    self.reach(neighbors[position], &mut sums);
                }
                // Nobody looks after the last one, so it changes nothing and needs no undoing.
                let last = neighbors[last as usize];
                sums.join(self.cells[last as usize].counts, &self.scan(last, 0));
            }
            _ => self.reach_from(vertex, &mut sums),
        }
        self.retreat(length);
        sums.completions(3)
    }

    #[inline(always)]
    fn reach(&mut self, vertex: Vertex, sums: &mut Sums) {
        let around = self.scan(vertex, JOINED);
        let cell = &mut self.cells[vertex as usize];
        (cell.outside, cell.frontier) = (0, -1);
        sums.join(cell.counts, &around);
        self.reached.push(vertex);
    }

    /// Sums up the neighbours of `vertex`, and adds `change` to the counts of each.
    #[inline(always)]
    fn scan(&mut self, vertex: Vertex, change: u64) -> Around {
        let neighbors = self.graph.neighbors(vertex);
        self.meter.steps(neighbors.len() + 1);
        let mut around = Around::default();
        // The same thing twice, so that the common case compiles without loops over words.
        if neighbors.len() <= 64 {
            let sides = [around.scan(neighbors, &mut self.cells, change)];
            around.first_outside = sides[0].outside;
            if let Some(triangles) = self.triangles {
                around.triangles = triangles.at(vertex, &sides, &mut self.scratch, &mut self.meter);
            }
        } else {
            self.sides.clear();
            for neighbors in neighbors.chunks(64) {
                self.sides.push(around.scan(neighbors, &mut self.cells, change));
            }
            if let Some(triangles) = self.triangles {
                around.triangles = triangles.at(vertex, &self.sides, &mut self.scratch, &mut self.meter);
            }
        }
        around
    }

    #[inline(always)]
    fn add_to_neighbors(&mut self, vertex: Vertex, change: u64) {
        let (neighbors, cells) = (self.graph.neighbors(vertex), self.cells.as_mut_slice());
        self.meter.steps(neighbors.len() + 1);
        for &next in neighbors {
            let counts = &mut cells[next as usize].counts;
            *counts = counts.wrapping_add(change);
        }
    }
}
