//! Counting connected induced subgraphs: a frontier search whose last three levels are arithmetic.
//!
//! [`Sums`] follows the frontier, so a leaf costs only the vertices that it brings within reach.
//!
//! A frontier vertex with no neighbour outside is *inert*: choosing it brings nothing. It is never
//! branched on. It stays on the frontier, and a binomial accounts for it once all others are decided.

use std::cmp::Reverse;
use std::ops::ControlFlow::{self, Break, Continue};
use std::ops::Range;

use super::scout::{SHALLOW, Scout};
use super::triangles::Triangles;
use super::twins::{MAX_EXITS, TwinCursor, gather, likeness};
use super::vertex_sums::{Sums, Territory};
use crate::enumerate::{Item, Search};
use crate::graph::{DegreeOrderedGraph, Vertex};
use crate::numeric::exact::{SATURATED, binomial};
use crate::run::{Meter, RunContext};

pub struct Node {
    left: usize,
    sums: Sums,
    reached: usize,
    /// The node's part of `candidates`. Those before `next` have been decided.
    first: usize,
    next: usize,
    end: usize,
    root: Option<Vertex>,
    twins: TwinCursor,
    /// How many like nodes the parent stands for.
    weight: u128,
}

pub struct VertexCounter<'a, M> {
    k: usize,
    territory: Territory<'a, M>,
    sums: Sums,
    /// For each open node, the frontier vertices that are not inert.
    candidates: Vec<Vertex>,
    scout: Scout,
    /// How many like nodes the present one stands for.
    weight: u128,
    found: u128,
    context: RunContext<'a>,
}

impl<'a, M: Meter> VertexCounter<'a, M> {
    pub fn new(
        graph: &'a DegreeOrderedGraph,
        triangles: Option<&'a Triangles<'a>>,
        k: usize,
        context: RunContext<'a>,
        meter: M,
    ) -> Self {
        Self {
            k,
            territory: Territory::new(graph, triangles, meter),
            sums: Sums::default(),
            candidates: Vec::new(),
            scout: Scout::new(graph.vertex_count()),
            weight: 1,
            found: 0,
            context,
        }
    }

    /// Enters the node that has chosen `vertex`, and inherits the candidates in `inherited`.
    #[inline(always)]
    fn choose(&mut self, vertex: Vertex, left: usize, inherited: Range<usize>) -> Node {
        let (sums, reached, first) = (self.sums, self.territory.reached.len(), self.candidates.len());
        self.territory.reach_from(vertex, &mut self.sums);
        if left > 3 {
            self.collect_candidates(inherited, reached, left);
        }
        Node {
            left,
            sums,
            reached,
            first,
            next: first,
            end: self.candidates.len(),
            root: None,
            twins: TwinCursor::among(self.candidates.len() - first),
            weight: self.weight,
        }
    }

    #[inline(always)]
    fn collect_candidates(&mut self, inherited: Range<usize>, reached: usize, left: usize) {
        let exits = |vertex: Vertex| self.territory.cells[vertex as usize].exits();
        let (first, new) = (self.candidates.len(), &self.territory.reached[reached..]);
        self.territory.meter.steps(inherited.len() + new.len());
        self.candidates.resize(first + inherited.len() + new.len(), 0);
        let (older, own) = self.candidates.split_at_mut(first);
        let mut count = 0;
        for &vertex in older[inherited].iter().chain(new) {
            own[count] = vertex;
            count += usize::from(exits(vertex) > 0);
        }
        // A candidate is chosen again below each earlier one, so the costly ones go first. Above
        // leaves, the order makes no difference.
        if left > 4 {
            own[..count].sort_unstable_by_key(|&vertex| (Reverse(exits(vertex)), vertex));
        }
        self.candidates.truncate(first + count);
    }

    /// TwinCursor have the same neighbours outside. Choosing one reaches those, and more reach nothing new.
    #[inline(never)]
    fn offers_twins(&mut self, node: &mut Node) -> bool {
        node.twins.advance(node.left, || {
            let Territory { graph, cells, meter, .. } = &mut self.territory;
            meter.steps(node.end - node.next);
            let size = gather(&mut self.candidates[node.next..node.end], &|vertex| {
                let exits =
                    graph.neighbors(vertex).iter().copied().filter(|&next| cells[next as usize].is_outside());
                let is_few = cells[vertex as usize].exits() <= MAX_EXITS as u64;
                is_few.then(|| likeness(0, exits, |exit| graph.neighbors(exit).len()))?
            });
            for &twin in &self.candidates[node.next..][..size] {
                self.territory.decide(twin, &mut self.sums);
            }
            node.next += size;
            size
        })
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
        let Territory { graph, cells, meter, .. } = &mut self.territory;
        let worth = |vertex: Vertex| {
            let cell = cells[vertex as usize];
            usize::from(cell.is_outside() || (cell.is_on_frontier() && cell.exits() > 0))
        };
        !self.scout.finds(graph, candidates, worth, node.left - inert, meter)
    }
}

/// Decides the `candidates` of a node with four vertices left, and counts the graphlets that hold one.
/// Nearly all the time is spent here, so it does without the driver.
#[multiversion::multiversion(targets("x86_64+popcnt+bmi1+bmi2+lzcnt"))]
fn last_four<M: Meter>(
    territory: &mut Territory<M>,
    sums: &mut Sums,
    candidates: &[Vertex],
    context: &RunContext,
) -> u128 {
    let (mut graphlets, mut present) = (0, *sums);
    // Next to a hub, this one node can take seconds.
    let is_long = candidates.len() > 16;
    for &vertex in candidates {
        if is_long && context.is_cancelled() {
            territory.decide_blindly(vertex);
            continue;
        }
        graphlets += territory.complete_through(vertex, &mut present);
    }
    *sums = present;
    graphlets
}

impl<M: Meter> Search for VertexCounter<'_, M> {
    type Node = Node;

    #[inline(always)]
    fn start(&mut self, root: Item) -> Node {
        self.territory.remove_root(root);
        Node { root: Some(root), ..self.choose(root, self.k - 1, 0..0) }
    }

    #[inline(always)]
    fn advance(&mut self, node: &mut Node, report: bool) -> ControlFlow<(), bool> {
        self.territory.meter.step();
        if node.twins.may_have_more && self.offers_twins(node) {
            return Continue(true);
        }
        let graphlets = if node.left <= 3 {
            self.sums.completions(node.left)
        } else if node.next == node.end || (node.left == 4 && node.root.is_none()) {
            let candidates = &self.candidates[std::mem::replace(&mut node.next, node.end)..node.end];
            last_four(&mut self.territory, &mut self.sums, candidates, &self.context)
                + binomial(self.sums.frontier, node.left as u64)
        } else if self.is_dead_end(node) {
            0
        } else {
            self.territory.decide(self.candidates[node.next], &mut self.sums);
            node.next += 1;
            return Continue(true);
        };
        if report {
            self.found = self.found.saturating_add(if self.weight == 1 {
                graphlets
            } else {
                graphlets.saturating_mul(self.weight)
            });
            self.territory.meter.graphlets();
        }
        if self.found == SATURATED { Break(()) } else { Continue(false) }
    }

    #[inline(always)]
    fn include(&mut self, parent: &Node) -> Node {
        let TwinCursor { size, taken, .. } = parent.twins;
        let node = self.choose(
            self.candidates[parent.next - 1],
            parent.left - taken.max(1),
            parent.next..parent.end,
        );
        if taken > 0 {
            self.weight = self.weight.saturating_mul(binomial(size as u64, taken as u64));
        }
        node
    }

    #[inline(always)]
    fn leave(&mut self, node: Node) {
        self.candidates[node.first..node.next].iter().for_each(|&vertex| self.territory.undecide(vertex));
        self.territory.retreat(node.reached);
        self.candidates.truncate(node.first);
        (self.sums, self.weight) = (node.sums, node.weight);
        if let Some(root) = node.root {
            self.territory.restore_root(root);
        }
    }

    fn remove_root(&mut self, root: Item) {
        self.territory.remove_root(root);
    }

    fn restore_root(&mut self, root: Item) {
        self.territory.restore_root(root);
    }

    fn found(&self) -> u128 {
        self.found
    }
}
