//! The search behind the census and the roles: every connected set of k - 2 vertices, or of k - 3, a *stem*.
//!
//! Each vertex carries a *mask* of its colour and its links to the stem's vertices. Two more vertices complete
//! a graphlet if both are on the frontier, or if one is and the other is its neighbour further out.
//! The graphlet's shape depends only on the stem, the two masks and the link between the two, so
//! graphlets are counted by the group, and no pair of vertices is ever visited unless it is an edge.

use std::ops::ControlFlow::{self, Continue};
use std::ops::{BitAnd, BitAndAssign, BitOrAssign, Not, Shl};

use super::setup::ranked_search;
use crate::diagnostic::RunError;
use crate::enumerate::{Item, Query, Search, gen_ins};
use crate::graph::{DegreeOrderedGraph, Direction, Graph, Link, RemainingGraph, Vertex};
use crate::run::{Meter, RunContext};
use crate::shape::SmallGraph;

/// A word that holds a mask. The short one has room for directions alone, and is quicker.
pub trait Mask:
    Copy
    + Ord
    + From<u16>
    + Send
    + Sync
    + Not<Output = Self>
    + Shl<usize, Output = Self>
    + BitAnd<Output = Self>
    + BitAndAssign
    + BitOrAssign
{
    type Link: Copy + Default + Into<Self> + Sync;

    /// Set in the mask of a vertex that is in the stem or excluded.
    const DECIDED: Self;

    fn marking(
        graph: &Graph,
        ranked: &DegreeOrderedGraph,
        query: Query,
        context: RunContext,
    ) -> Result<Marking<Self>, RunError>;

    /// The `pattern` with a vertex of this mask, if the mask is no more than a pattern's.
    fn extend(self, pattern: SmallGraph) -> SmallGraph;

    /// Where the links begin in a mask whose colour has this many `bits`.
    fn first_link(bits: usize) -> usize;
}

/// The marks of a ranked graph.
pub struct Marking<W: Mask> {
    /// For each entry, unless all are 1.
    links: Option<Vec<W::Link>>,
    /// Each vertex's mask on the empty stem.
    colors: Vec<W>,
    color_bits: usize,
    link_bits: usize,
}

impl Mask for u16 {
    type Link = Direction;
    const DECIDED: Self = 1 << 15;

    fn marking(
        graph: &Graph,
        ranked: &DegreeOrderedGraph,
        query: Query,
        context: RunContext,
    ) -> Result<Marking<Self>, RunError> {
        let links = ranked.directions(graph, query.directed, context)?;
        Ok(Marking {
            link_bits: 1 + usize::from(links.is_some()),
            links,
            colors: vec![0; ranked.vertex_count()],
            color_bits: 0,
        })
    }

    #[inline(always)]
    fn extend(self, pattern: SmallGraph) -> SmallGraph {
        pattern.with_vertex(self)
    }

    #[inline(always)]
    fn first_link(_: usize) -> usize {
        0
    }
}

impl Mask for u64 {
    type Link = Link;
    const DECIDED: Self = 1 << 63;

    fn marking(
        graph: &Graph,
        ranked: &DegreeOrderedGraph,
        query: Query,
        context: RunContext,
    ) -> Result<Marking<Self>, RunError> {
        let marks = query.marks(graph)?;
        Ok(Marking {
            links: Some(ranked.carry(graph, &marks.links, context)?),
            colors: ranked
                .vertices()
                .map(|vertex| marks.colors[ranked.original(vertex) as usize].into())
                .collect(),
            color_bits: marks.alphabet.shift(0),
            link_bits: marks.alphabet.link_bits,
        })
    }

    #[inline(always)]
    fn extend(self, pattern: SmallGraph) -> SmallGraph {
        pattern
    }

    #[inline(always)]
    fn first_link(bits: usize) -> usize {
        bits
    }
}

/// A stem and its surroundings.
pub struct Stem<'a, W: Mask> {
    /// If the masks are short.
    pub pattern: SmallGraph,
    pub vertices: &'a [Vertex],
    pub frontier: &'a [Vertex],
    /// The vertices of the stem and those that are excluded, but for the root.
    pub decided: &'a [Vertex],
    pub masks: &'a [W],
    /// The masks on the empty stem.
    pub colors: &'a [W],
    pub whole: &'a DegreeOrderedGraph,
    graph: &'a RemainingGraph<'a>,
    /// For each entry of the whole graph, unless all are 1.
    pub links: &'a [W::Link],
}

impl<'a, W: Mask> Stem<'a, W> {
    #[inline(always)]
    pub fn neighbors(&self, vertex: Vertex) -> &'a [Vertex] {
        self.graph.neighbors(vertex)
    }

    /// The links to those, and others after them, unless all are 1.
    #[inline(always)]
    pub fn links(&self, vertex: Vertex) -> &'a [W::Link] {
        &self.links[self.graph.start(vertex)..]
    }
}

/// Makes something of the graphlets that complete a stem.
pub trait Completions {
    type Mask: Mask;

    /// How many vertices a stem lacks.
    const MISSING: usize = 2;

    /// Takes them in, and returns their number.
    fn add(&mut self, stem: &Stem<Self::Mask>, meter: &mut impl Meter) -> u64;

    /// Whether it has given up, which ends the search.
    fn has_failed(&self) -> bool {
        false
    }
}

/// From which of its vertices a graphlet is met.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meeting {
    FromTheFirst,
    /// The root is then among the neighbours, though it is decided.
    FromEach,
}

/// Searches the stems of `query`, which have at least one vertex. Each thread makes its completions from
/// the number of vertices in the ranked graph, taking `bytes_per_vertex`, and then its result from those.
pub fn search_stems<C: Completions, T: Send>(
    graph: &Graph,
    (query, meeting): (Query, Meeting),
    bytes_per_vertex: usize,
    context: RunContext,
    begin: impl Fn(usize) -> C + Sync,
    end: impl Fn(C) -> T + Sync,
) -> Result<(DegreeOrderedGraph, Vec<T>), RunError> {
    let (ranked, scheduler) = ranked_search(
        graph,
        query,
        query.k - C::MISSING - 1,
        14 + size_of::<C::Mask>() + bytes_per_vertex,
        context,
    )?;
    let marking = C::Mask::marking(graph, &ranked, query, context)?;
    let parts = scheduler.on_each_thread(|| {
        let mut completions = begin(ranked.vertex_count());
        let _ = match context.is_metered() {
            true => context.measure(|stats| {
                gen_ins(
                    &mut StemSearch::new(&ranked, &marking, (query.k, meeting), &mut completions, stats),
                    scheduler.join(),
                )
            }),
            false => gen_ins(
                &mut StemSearch::new(&ranked, &marking, (query.k, meeting), &mut completions, ()),
                scheduler.join(),
            ),
        };
        end(completions)
    })?;
    Ok((ranked, parts))
}

struct Node {
    pattern: SmallGraph,
    /// The node's part of `frontier`. Those before `next` have been offered.
    first: usize,
    next: usize,
    /// Where the vertices that this node brought begin.
    brought: usize,
}

struct StemSearch<'a, C: Completions, M> {
    graph: RemainingGraph<'a>,
    marking: &'a Marking<C::Mask>,
    whole: &'a DegreeOrderedGraph,
    meeting: Meeting,
    size: usize,
    chosen: Vec<Vertex>,
    /// Longer than can ever be used, so that appending needs no branch.
    frontier: Vec<Vertex>,
    end: usize,
    masks: Vec<C::Mask>,
    found: u128,
    completions: &'a mut C,
    meter: M,
}

impl<'a, C: Completions, M: Meter> StemSearch<'a, C, M> {
    fn new(
        graph: &'a DegreeOrderedGraph,
        marking: &'a Marking<C::Mask>,
        (k, meeting): (usize, Meeting),
        completions: &'a mut C,
        meter: M,
    ) -> Self {
        let vertices = graph.vertex_count();
        Self {
            graph: RemainingGraph::new(graph),
            marking,
            whole: graph,
            meeting,
            size: k - C::MISSING,
            chosen: Vec::new(),
            frontier: vec![0; vertices + 1],
            end: 0,
            masks: marking.colors.clone(),
            found: 0,
            completions,
            meter,
        }
    }

    /// Where the link from the vertex at this `place` stands in a mask.
    #[inline(always)]
    fn shift(&self, place: usize) -> usize {
        C::Mask::first_link(self.marking.color_bits) + place * self.marking.link_bits
    }

    #[inline]
    fn choose(&mut self, vertex: Vertex, pattern: SmallGraph, first: usize) -> Node {
        let node = Node { pattern, first, next: first, brought: self.end };
        let (place, neighbors) = (self.chosen.len(), self.graph.neighbors(vertex));
        self.chosen.push(vertex);
        self.meter.steps(neighbors.len());
        let (shift, touched) = (self.shift(place), C::Mask::from(1) << self.shift(0));
        let mut reach = |next: Vertex, link: C::Mask| {
            let mask = &mut self.masks[next as usize];
            self.frontier[self.end] = next;
            self.end += usize::from(*mask < touched);
            *mask |= link;
        };
        match &self.marking.links {
            None => neighbors.iter().for_each(|&next| reach(next, C::Mask::from(1) << shift)),
            Some(all) => {
                let links = neighbors.iter().zip(&all[self.graph.start(vertex)..]);
                links.for_each(|(&next, &link)| reach(next, link.into() << shift));
            }
        }
        node
    }
}

impl<C: Completions, M: Meter> Search for StemSearch<'_, C, M> {
    type Node = Node;

    fn start(&mut self, root: Item) -> Node {
        self.remove_root(root);
        self.masks[root as usize] |= C::Mask::DECIDED;
        self.choose(root, SmallGraph::blank(1, self.marking.links.is_some()), 0)
    }

    #[inline]
    fn advance(&mut self, node: &mut Node, report: bool) -> ControlFlow<(), bool> {
        self.meter.step();
        let frontier = &self.frontier[node.next..self.end];
        let Some(&vertex) = frontier.first() else {
            return Continue(false);
        };
        if self.chosen.len() < self.size {
            self.masks[vertex as usize] |= C::Mask::DECIDED;
            node.next += 1;
            return Continue(true);
        }
        if report {
            let stem = Stem {
                pattern: node.pattern,
                vertices: &self.chosen,
                frontier,
                graph: &self.graph,
                masks: &self.masks,
                decided: &self.frontier[..node.next],
                colors: &self.marking.colors,
                whole: self.whole,
                links: self.marking.links.as_deref().unwrap_or_default(),
            };
            self.found += u128::from(self.completions.add(&stem, &mut self.meter));
            self.meter.graphlets();
            if self.completions.has_failed() {
                return ControlFlow::Break(());
            }
        }
        Continue(false)
    }

    #[inline]
    fn include(&mut self, parent: &Node) -> Node {
        let vertex = self.frontier[parent.next - 1];
        self.choose(
            vertex,
            (self.masks[vertex as usize] & !C::Mask::DECIDED).extend(parent.pattern),
            parent.next,
        )
    }

    #[inline]
    fn leave(&mut self, node: Node) {
        for &vertex in &self.frontier[node.first..node.next] {
            self.meter.step();
            self.masks[vertex as usize] &= !C::Mask::DECIDED;
        }
        self.end = node.brought;
        let Some(vertex) = self.chosen.pop() else { return };
        let link = C::Mask::from(u16::MAX >> (16 - self.marking.link_bits)) << self.shift(self.chosen.len());
        for &next in self.graph.neighbors(vertex) {
            self.meter.step();
            self.masks[next as usize] &= !link;
        }
        if self.chosen.is_empty() {
            self.masks[vertex as usize] &= !C::Mask::DECIDED;
            self.restore_root(vertex);
        }
    }

    fn remove_root(&mut self, root: Item) {
        if self.meeting == Meeting::FromTheFirst {
            self.meter.steps(self.graph.remove(root).len());
        }
    }

    fn restore_root(&mut self, root: Item) {
        if self.meeting == Meeting::FromTheFirst {
            self.meter.steps(self.graph.restore(root).len());
        }
    }

    fn found(&self) -> u128 {
        self.found
    }
}
