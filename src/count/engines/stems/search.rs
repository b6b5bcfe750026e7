//! Enumerating *stems*: the connected sets of vertices that are two or three short of a graphlet of size k.
//!
//! The search grows a stem from a *root*. Its *frontier* is the list of its neighbours that are not yet *decided*, that
//! is, chosen or excluded. A search node takes its frontier vertices in order: a child chooses the vertex, and the node
//! then excludes it. So every connected set with that root extends exactly one stem without using an excluded vertex. A
//! [`StemVisitor`] counts those extensions. The driver `gen_ins` walks the tree through the [`Search`] trait, and
//! divides it among threads and *shards* (separate runs that each do a part of one job). They identify a node by its
//! index among its siblings, so the sequence of children must not depend on which were visited.
//!
//! All nodes share one list of the vertices that the stem has reached:
//!
//! ```text
//!   reached:  [ decided by ancestors | decided by this node | frontier ]
//!                                    ^ node.first           ^ node.next ^ reached_count
//! ```
//!
//! The search also maintains each vertex's *mask*: its colour and, above that, its *link* (the direction and colours of
//! the edge as one number, or 0) from each stem vertex. Choosing a vertex, and undoing that, costs its degree.

use std::ops::ControlFlow::{self, Break, Continue};

use super::mask::{MaskWord, OrderedMarks};
use super::twins::{StemTwins, TwinRun};
use super::visitor::{Stem, StemVisitor, StemWork};
use crate::count::engines::setup::prepare_search;
use crate::diagnostic::RunError;
use crate::enumerate::{Item, Query, Search, gen_ins};
use crate::graph::{DegreeOrderedGraph, Graph, RemainingGraph, Vertex};
use crate::run::{Meter, RunContext, Shard, Stats, WorkMeter};
use crate::shape::{MAX_SHAPE_VERTICES, SmallGraph};

/// An estimate of the memory that one thread's search takes for each vertex, beside its mask.
const SEARCH_BYTES_PER_VERTEX: usize = 14;

/// One stem, with its weight, adds less than this to any counter of a visitor.
const MAX_COUNT_PER_STEM: u64 = 1 << 60;

/// Twins are taken together only where the stem has room for this many more vertices.
const MIN_ROOM_FOR_TWINS: usize = 2;

/// The result of [`search_stems`].
pub struct SearchedStems<T> {
    /// The searched graph, whose vertex ids the visitors saw.
    pub graph: DegreeOrderedGraph,
    /// The twins that were taken together.
    pub twins: StemTwins,
    /// The result of each thread, in any order.
    pub results: Vec<T>,
}

/// Which vertices of a graphlet serve as its root.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rooting {
    /// Each graphlet is counted once. The root and all smaller ids are deleted from the graph.
    SmallestVertex,
    /// Each graphlet is counted k times, once with each of its vertices as the root. Nothing is deleted, so the root
    /// stays in the adjacency lists, marked as decided.
    EveryVertex,
}

/// Passes every stem of `query` to a visitor. `query.k` must exceed [`StemVisitor::MISSING`]. The colour and the links
/// from a whole stem must fit in the visitor's mask, below its highest bit.
///
/// Each thread calls `new_visitor` with the number of vertices in the searched graph, and `finish` once it has no more
/// stems. A visitor is expected to take `bytes_per_vertex`, which may limit the number of threads.
///
/// Fails on cancellation, or if the search does not fit in memory.
pub fn search_stems<V: StemVisitor, T: Send>(
    graph: &Graph,
    query: Query,
    rooting: Rooting,
    bytes_per_vertex: usize,
    context: RunContext,
    new_visitor: impl Fn(usize) -> V + Sync,
    finish: impl Fn(V) -> T + Sync,
) -> Result<SearchedStems<T>, RunError> {
    debug_assert!(query.k > V::MISSING);
    let stem_size = query.k - V::MISSING;
    let bytes_per_vertex = SEARCH_BYTES_PER_VERTEX + size_of::<V::Mask>() + bytes_per_vertex;
    let (ordered, scheduler) = prepare_search(graph, query, stem_size - 1, bytes_per_vertex, context)?;
    let marks = V::Mask::ordered_marks(graph, &ordered, query, context)?;
    // A shard's counts need not be divisible by the number of twins. A vertex that every graphlet contains is nobody's twin.
    let groups_twins =
        stem_size > MIN_ROOM_FOR_TWINS && (!V::CREDITS_VERTICES || context.shard == Shard::WHOLE);
    let first_twin = query.containing.is_some().into();
    let twins =
        if groups_twins { StemTwins::find(&ordered, &marks, first_twin) } else { StemTwins::default() };
    let results = scheduler.on_each_thread(|| {
        let mut visitor = new_visitor(ordered.vertex_count());
        // A break needs no handling here: the scheduler reports a cancellation, and a failed visitor keeps its error.
        context.measure(|stats| {
            let mut search =
                StemSearch::new((&ordered, &marks, &twins), stem_size, rooting, &mut visitor, context);
            let _ = gen_ins(&mut search, scheduler.new_worker());
            stats.merge(&search.meter);
        });
        finish(visitor)
    })?;
    Ok(SearchedStems { graph: ordered, twins, results })
}

/// A node of the search tree, with what is needed to undo it.
struct StemNode {
    /// The subgraph that the chosen vertices induce. It is maintained only for `u16` masks.
    small_graph: SmallGraph,
    /// The node has decided `reached[first..next]`.
    first: usize,
    next: usize,
    /// The search's `reached_count` before the node was entered.
    saved_reached_count: usize,
    /// The size of the stem before the node was entered. A node adds one vertex, or several twins.
    saved_stem_size: usize,
}

/// One thread's search.
struct StemSearch<'a, V: StemVisitor> {
    /// The graph without the deleted roots.
    graph: RemainingGraph<'a>,
    marks: &'a OrderedMarks<V::Mask>,
    whole_graph: &'a DegreeOrderedGraph,
    twins: &'a StemTwins,
    max_weight: u64,
    /// Twins are grouped while the stem has fewer vertices than this. It is 0 if there are none.
    twin_levels: usize,
    /// For each size of the stem up to the current one, the number of nodes that the open node of that size stands for,
    /// and the run of twins that its current child is for.
    weights: [u64; MAX_SHAPE_VERTICES],
    twin_runs: [Option<TwinRun>; MAX_SHAPE_VERTICES],
    rooting: Rooting,
    stem_size: usize,
    chosen: Vec<Vertex>,
    /// Only the first `reached_count` slots are in use. There is always a spare one, so appending needs no branch.
    reached: Vec<Vertex>,
    reached_count: usize,
    /// Indexed by vertex.
    masks: Vec<V::Mask>,
    /// The number of graphlets that the visitor has reported.
    found: u128,
    visitor: &'a mut V,
    /// Counts the steps for `--stats`.
    meter: Stats,
    work: WorkMeter<'a>,
}

impl<'a, V: StemVisitor> StemSearch<'a, V> {
    fn new(
        (graph, marks, twins): (&'a DegreeOrderedGraph, &'a OrderedMarks<V::Mask>, &'a StemTwins),
        stem_size: usize,
        rooting: Rooting,
        visitor: &'a mut V,
        context: RunContext<'a>,
    ) -> Self {
        // A stem adds to a counter at most once for each pair of an adjacency entry and a vertex.
        let count_per_stem = (graph.entries().len() as u64 * graph.vertex_count() as u64).max(1);
        Self {
            twins,
            twin_levels: if twins.is_empty() { 0 } else { stem_size + 1 - MIN_ROOM_FOR_TWINS },
            weights: [1; MAX_SHAPE_VERTICES],
            twin_runs: [None; MAX_SHAPE_VERTICES],
            max_weight: V::MAX_WEIGHT.min(MAX_COUNT_PER_STEM / count_per_stem),
            graph: RemainingGraph::new(graph),
            marks,
            whole_graph: graph,
            rooting,
            stem_size,
            chosen: Vec::new(),
            reached: vec![0; graph.vertex_count() + 1],
            reached_count: 0,
            masks: marks.colors.clone(),
            found: 0,
            visitor,
            meter: Stats::default(),
            work: context.work_meter(),
        }
    }

    /// Returns the lowest bit, within a mask, of the link from `chosen[position]`.
    #[inline(always)]
    fn link_shift(&self, position: usize) -> usize {
        V::Mask::first_link_bit(self.marks.color_bits) + position * self.marks.link_bits
    }

    /// Adds the decided `vertex` to the stem, which then induces `small_graph`. Returns the node whose frontier begins
    /// at `reached[first]`.
    #[inline(always)]
    fn choose(&mut self, vertex: Vertex, small_graph: SmallGraph, first: usize) -> StemNode {
        let node = StemNode {
            small_graph,
            first,
            next: first,
            saved_reached_count: self.reached_count,
            saved_stem_size: self.chosen.len(),
        };
        let position = self.chosen.len();
        let neighbors = self.graph.neighbors(vertex);
        self.chosen.push(vertex);
        self.meter.add_steps(neighbors.len());
        let shift = self.link_shift(position);
        // A smaller mask is a bare colour, with no link and no `DECIDED` bit: its vertex has not been reached.
        let least_reached_mask = V::Mask::from(1) << self.link_shift(0);
        let mut add_link = |neighbor: Vertex, shifted_link: V::Mask| {
            let mask = &mut self.masks[neighbor as usize];
            // A branch-free append: always write, and advance only past a new vertex.
            self.reached[self.reached_count] = neighbor;
            self.reached_count += usize::from(*mask < least_reached_mask);
            *mask |= shifted_link;
        };
        match &self.marks.links {
            None => neighbors.iter().for_each(|&neighbor| add_link(neighbor, V::Mask::from(1) << shift)),
            Some(entry_links) => {
                let entries = neighbors.iter().zip(&entry_links[self.graph.first_entry(vertex)..]);
                entries.for_each(|(&neighbor, &link)| add_link(neighbor, link.into() << shift));
            }
        }
        if self.may_group_twins() {
            self.twin_runs[self.chosen.len()] = None;
            self.twins.sort(&mut self.reached[node.saved_reached_count..self.reached_count]);
        }
        node
    }

    #[inline(always)]
    fn may_group_twins(&self) -> bool {
        self.chosen.len() < self.twin_levels
    }

    /// Moves `node` to its next child for a run of twins and returns true, or returns false if the next child is for a
    /// single vertex, or there is none.
    #[inline(never)]
    fn advance_among_twins(&mut self, node: &mut StemNode) -> bool {
        let size = self.chosen.len();
        let frontier = &self.reached[node.next..self.reached_count];
        let (decided_before, next) =
            match self.twin_runs[size].and_then(|run| Some((run.decided, run.next()?))) {
                Some((decided, next)) => (decided, Some(next)),
                None => {
                    let room = self.stem_size - size;
                    (
                        0,
                        self.twins
                            .run_at(frontier, room, self.max_weight / self.weights[size])
                            .and_then(TwinRun::next),
                    )
                }
            };
        self.twin_runs[size] = next;
        let Some(run) = next else { return false };
        for &twin in &frontier[..run.decided - decided_before] {
            self.masks[twin as usize] |= V::Mask::DECIDED;
            node.next += 1;
        }
        true
    }

    /// Completes the new `node` if its parent, a stem of `parent_size` vertices, has entered it for a run of twins.
    #[inline(never)]
    fn add_further_twins(&mut self, mut node: StemNode, parent_size: usize) -> StemNode {
        let Some(run) = self.twin_runs[parent_size] else { return node };
        // The further twins reach nothing new.
        for index in node.first - run.taken..node.first - 1 {
            node.small_graph =
                self.extend_stem(self.reached[index], node.small_graph, node.first).small_graph;
        }
        self.weights[self.chosen.len()] = self.weights[parent_size] * run.weight();
        node
    }

    /// Adds the decided `vertex` to the stem that induces `small_graph`.
    #[inline(always)]
    fn extend_stem(&mut self, vertex: Vertex, small_graph: SmallGraph, first: usize) -> StemNode {
        let mask = self.masks[vertex as usize] & !V::Mask::DECIDED;
        self.choose(vertex, mask.append_to(small_graph), first)
    }

    /// Removes the last vertex from the stem, and returns it.
    #[inline(always)]
    fn shrink_stem(&mut self) -> Option<Vertex> {
        let vertex = self.chosen.pop()?;
        // The bits that hold the link from `vertex`. A link has at most 16.
        let link_field =
            V::Mask::from(u16::MAX >> (16 - self.marks.link_bits)) << self.link_shift(self.chosen.len());
        let neighbors = self.graph.neighbors(vertex);
        self.meter.add_steps(neighbors.len());
        for &neighbor in neighbors {
            self.masks[neighbor as usize] &= !link_field;
        }
        Some(vertex)
    }
}

impl<V: StemVisitor> Search for StemSearch<'_, V> {
    type Node = StemNode;

    fn start(&mut self, root: Item) -> StemNode {
        self.remove_root(root);
        self.masks[root as usize] |= V::Mask::DECIDED;
        let is_directed = self.marks.links.is_some();
        self.choose(root, SmallGraph::edgeless(1, is_directed), 0)
    }

    /// Decides the next frontier vertex and returns true, or returns false if the node has no further child. A complete
    /// stem is visited only if `report` is set; if not, it belongs to another thread or shard. Breaks if the visitor
    /// has failed, which ends the search on all threads.
    #[inline(always)]
    fn advance(&mut self, node: &mut StemNode, report: bool) -> ControlFlow<(), bool> {
        self.meter.add_step();
        if self.may_group_twins() && self.advance_among_twins(node) {
            return Continue(true);
        }
        let frontier = &self.reached[node.next..self.reached_count];
        let Some(&vertex) = frontier.first() else {
            return Continue(false);
        };
        if self.chosen.len() < self.stem_size {
            self.masks[vertex as usize] |= V::Mask::DECIDED;
            node.next += 1;
            return Continue(true);
        }
        if report {
            let stem = Stem {
                small_graph: node.small_graph,
                vertices: &self.chosen,
                weight: self.weights[self.stem_size],
                frontier,
                remaining_graph: &self.graph,
                masks: &self.masks,
                decided: &self.reached[..node.next],
                colors: &self.marks.colors,
                whole_graph: self.whole_graph,
                entry_links: self.marks.links.as_deref().unwrap_or_default(),
            };
            let StemWork { graphlets, steps } = self.visitor.visit(&stem);
            self.found += u128::from(graphlets);
            self.meter.add_steps(steps);
            self.meter.record_output();
            self.work.add(V::NS_PER_STEM + V::NS_PER_STEP * steps);
            if self.visitor.has_failed() {
                return Break(());
            }
        }
        Continue(false)
    }

    /// Enters the child that chooses the vertex decided last, or the twins.
    #[inline(always)]
    fn include(&mut self, parent: &StemNode) -> StemNode {
        let size = self.chosen.len();
        let node = self.extend_stem(self.reached[parent.next - 1], parent.small_graph, parent.next);
        self.weights[size + 1] = self.weights[size];
        if size < self.twin_levels { self.add_further_twins(node, size) } else { node }
    }

    #[inline(always)]
    fn leave(&mut self, node: StemNode) {
        self.meter.add_steps(node.next - node.first);
        for &vertex in &self.reached[node.first..node.next] {
            self.masks[vertex as usize] &= !V::Mask::DECIDED;
        }
        self.reached_count = node.saved_reached_count;
        while self.chosen.len() > node.saved_stem_size {
            if let Some(root) = self.shrink_stem().filter(|_| self.chosen.is_empty()) {
                self.masks[root as usize] &= !V::Mask::DECIDED;
                self.restore_root(root);
            }
        }
    }

    fn remove_root(&mut self, root: Item) {
        if self.rooting == Rooting::SmallestVertex {
            let neighbors = self.graph.remove(root);
            self.meter.add_steps(neighbors.len());
        }
    }

    fn restore_root(&mut self, root: Item) {
        if self.rooting == Rooting::SmallestVertex {
            let neighbors = self.graph.restore(root);
            self.meter.add_steps(neighbors.len());
        }
    }

    fn found(&self) -> u128 {
        self.found
    }
}
