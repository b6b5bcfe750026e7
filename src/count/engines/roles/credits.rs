//! Counting how often each vertex plays each role, by crediting graphlets to their vertices a group at a time.
//!
//! A graphlet is a connected induced subgraph on k vertices, and a *role* is an orbit of the vertices of its shape. To
//! *credit* a vertex is to add to its count for one role; each role has a *column* in a [`RoleAccumulator`].
//!
//! The search in `stems/` visits *stems*, connected sets of k - 2 vertices. Two more vertices complete a stem if both
//! are on its *frontier* (adjacent to it and not excluded), or if one is and the other is its neighbour *outside* (not
//! adjacent to the stem). [`StemClasses`] sorts the vertices into *classes* by their colour and their edges to the
//! stem. Two classes and a *link* (the direction and colours of the edge between the two vertices, or 0 for none) make
//! a *group* of graphlets, which all have one shape. Then:
//!
//! - A vertex of the stem is credited with the size of each group.
//! - A vertex of the frontier is first credited with the size of each frontier class, as if it were adjacent to none of
//!   that class. Each of its edges within the frontier then moves one graphlet to the role that has this edge.
//! - An edge from the frontier to the outside is one graphlet, and credits both endpoints.
//!
//! So a frontier vertex costs its degree plus the number of classes, not the size of the frontier.

use foldhash::HashMap;

use super::accumulator::{DISCARDED, RoleAccumulator, RoleColumn, VertexColumns};
use crate::count::engines::classes::{EdgeKindCount, GraphletGroup, StemClasses};
use crate::count::engines::stems::{
    Rooting, SearchedStems, Stem, StemTwins, StemVisitor, StemWork, search_stems,
};
use crate::count::tables::roles::{RoleCell, RoleTable, require_role_memory};
use crate::diagnostic::RunError;
use crate::enumerate::Query;
use crate::graph::{DegreeOrderedGraph, Graph, Link};
use crate::run::RunContext;
use crate::shape::{Classifier, Selection};

/// A thread clears its cache of the columns of groups once the cache has more entries than this.
const MAX_CACHED_GROUPS: usize = 1 << 19;

/// The memory that each thread's classifier may take.
const CLASSIFIER_BYTES: usize = 32 << 20;

/// An estimate of the memory that a thread takes for each vertex, for its class and its first few counters.
const BYTES_PER_VERTEX: usize = 64;

/// The accumulator is flushed once it has counted this many graphlets, which keeps its counters within 64 bits.
/// The unit tests use a small value, so that they reach it.
const MAX_PENDING: u64 = if cfg!(test) { 1 << 20 } else { 1 << 62 };

/// The number of slots in the direct-mapped cache of [`EdgeCredit`]s.
const EDGE_CACHE_SLOTS: usize = 1 << 8;

/// Returns the roles in the graphlets of `query`, which must have at least three vertices. With a `selection`, only the
/// roles in its shapes are kept.
pub fn by_credits(
    graph: &Graph,
    query: Query,
    selection: Option<&Selection>,
    context: RunContext,
) -> Result<RoleTable, RunError> {
    let encoding = &query.marks(graph)?.encoding;
    let new_counter = |vertex_count| StemRoleCounter {
        classes: StemClasses::new(encoding, Classifier::with_memory_limit(CLASSIFIER_BYTES)),
        accumulator: RoleAccumulator::new(vertex_count, selection),
        group_columns: HashMap::default(),
        edge_counts: Vec::new(),
        pending: 0,
        generation: 0,
        edge_cache: vec![EdgeCredit::default(); EDGE_CACHE_SLOTS],
    };
    let SearchedStems { graph: ordered, twins, results } = search_stems(
        graph,
        query,
        Rooting::SmallestVertex,
        BYTES_PER_VERTEX,
        context,
        new_counter,
        |counter| counter.accumulator.finish(),
    )?;
    let mut tables = results.into_iter().collect::<Result<Vec<_>, _>>()?;
    if !twins.is_empty() {
        tables = vec![average_over_twins(tables, &twins, &ordered)?];
    }
    // The search has its own vertex ids.
    for (vertex, ..) in tables.iter_mut().flat_map(|table| &mut table.cells) {
        *vertex = ordered.original_id(*vertex);
    }
    RoleTable::sum(tables)
}

/// Adds up the `tables`, and gives all twins an equal part of their sum. Twins play the same roles equally often, but the
/// search credits only some of them.
fn average_over_twins(
    mut tables: Vec<RoleTable>,
    twins: &StemTwins,
    graph: &DegreeOrderedGraph,
) -> Result<RoleTable, RunError> {
    for (vertex, ..) in tables.iter_mut().flat_map(|table| &mut table.cells) {
        *vertex = twins.representative(*vertex);
    }
    let mut members = vec![Vec::new(); graph.vertex_count()];
    graph.vertices().for_each(|vertex| members[twins.representative(vertex) as usize].push(vertex));
    let RoleTable { roles, cells: sums } = RoleTable::sum(tables)?;
    let cell_count: usize = sums.iter().map(|&(class, ..)| members[class as usize].len()).sum();
    require_role_memory(cell_count * size_of::<RoleCell>())?;
    let mut cells = Vec::with_capacity(cell_count);
    for (class, role, sum) in sums {
        let members = &members[class as usize];
        cells.extend(members.iter().map(|&vertex| (vertex, role, sum / members.len() as u128)));
    }
    Ok(RoleTable { roles, cells })
}

/// The two credits that an edge from a frontier vertex v to a neighbour w causes.
#[derive(Clone, Copy, Default)]
struct EdgeCredit {
    /// The cache key: the generation, and the edge's *kind*, which is `class of w << link_bits | link`.
    key: (u64, usize),
    /// The column in which v gains 1.
    first_column: RoleColumn,
    /// If w is outside, the column in which w gains 1. If not, the column in which v loses 1: that of its role without
    /// the edge.
    second_column: RoleColumn,
    /// Whether w is outside.
    leads_outside: bool,
}

/// One thread's visitor of stems.
struct StemRoleCounter<'a> {
    classes: StemClasses<'a>,
    accumulator: RoleAccumulator<'a>,
    /// Caches the columns of each group: those of the stem in its canonical numbering, then those of the other two.
    group_columns: HashMap<GraphletGroup, VertexColumns>,
    /// Scratch space for `classes`.
    edge_counts: Vec<EdgeKindCount>,
    /// The number of graphlets since the accumulator was last flushed.
    pending: u64,
    /// Incremented before each class of each stem, which invalidates all of `edge_cache` at once.
    generation: u64,
    /// The credits for the edges from the current class, indexed by their kind modulo the number of slots.
    edge_cache: Vec<EdgeCredit>,
}

impl StemRoleCounter<'_> {
    /// Returns the column for each vertex of the graphlets of `group`. Columns never change, so they can be cached.
    #[inline]
    fn columns(&mut self, group: GraphletGroup) -> &VertexColumns {
        self.group_columns.entry(group).or_insert_with(|| {
            let small_graph = self.classes.small_graph(&group);
            let placement = self.classes.classifier.place(&small_graph);
            self.accumulator.columns(&placement, &mut self.classes.classifier)
        })
    }

    /// Returns the columns of two vertices of these `classes` that complete the current stem, with `link` from the
    /// first to the second.
    fn pair_columns(&mut self, classes: [usize; 2], link: Link, stem_size: usize) -> [RoleColumn; 2] {
        let masks = classes.map(|class| self.classes.mask(class));
        let columns = self.columns(GraphletGroup { stem_shape: self.classes.stem_shape, link, masks });
        [columns[stem_size], columns[stem_size + 1]]
    }

    /// Computes the credits for an edge with `link` from a vertex of the frontier class `first` to one of class
    /// `second`.
    #[inline(never)]
    fn edge_credit(&mut self, [first, second]: [usize; 2], link: Link, stem_size: usize) -> EdgeCredit {
        // The classes are numbered in this order: those outside, the decided class, and those of the frontier.
        let leads_outside = second < self.classes.decided_class();
        let [first_column, second_column] = if leads_outside {
            self.pair_columns([first, second], link, stem_size)
        } else if second == self.classes.decided_class() {
            // The neighbour is in the stem or excluded, so the edge completes no graphlet.
            [DISCARDED; 2]
        } else {
            let [with_edge, _] = self.pair_columns([first, second], link, stem_size);
            let [without_edge, _] = self.pair_columns([first, second], 0, stem_size);
            [with_edge, without_edge]
        };
        let kind = second << self.classes.encoding.link_bits | usize::from(link);
        EdgeCredit { key: (self.generation, kind), first_column, second_column, leads_outside }
    }

    /// Credits the vertices of the frontier `class`, and their neighbours outside.
    fn credit_class(&mut self, class: usize, stem: &Stem<u64>) {
        let stem_size = stem.vertices.len();
        let link_bits = self.classes.encoding.link_bits;

        // Pairs each member with every other frontier vertex, as if the two had no edge.
        for second in self.classes.frontier_classes() {
            let partners = self.classes.members(second).len() - usize::from(second == class);
            let column =
                if partners > 0 { self.pair_columns([class, second], 0, stem_size)[0] } else { DISCARDED };
            for &(_, vertex) in self.classes.members(class) {
                self.accumulator.credit(vertex, column, stem.weight * partners as u64);
            }
        }

        // Applies the edges of each member.
        self.generation += 1;
        for index in 0..self.classes.members(class).len() {
            let (_, vertex) = self.classes.members(class)[index];
            for (&neighbor, &link) in stem.neighbors(vertex).iter().zip(stem.links(vertex)) {
                let second = self.classes.class_of(neighbor);
                let kind = second << link_bits | usize::from(link);
                let slot = kind % EDGE_CACHE_SLOTS;
                if self.edge_cache[slot].key != (self.generation, kind) {
                    self.edge_cache[slot] = self.edge_credit([class, second], link, stem_size);
                }
                let EdgeCredit { first_column, second_column, leads_outside, .. } = self.edge_cache[slot];
                // Adds the graphlet to the neighbour or takes it from the member. The counters wrap, and the member has been credited
                // above with the graphlet that it loses. A branch here would often be mispredicted.
                let (target, change) = std::hint::select_unpredictable(
                    leads_outside,
                    (neighbor, stem.weight),
                    (vertex, stem.weight.wrapping_neg()),
                );
                self.accumulator.credit(vertex, first_column, stem.weight);
                self.accumulator.credit(target, second_column, change);
            }
        }
    }
}

impl StemVisitor for StemRoleCounter<'_> {
    type Mask = u64;
    const CREDITS_VERTICES: bool = true;
    const NS_PER_STEM: usize = 500;
    const NS_PER_STEP: usize = 4;

    fn visit(&mut self, stem: &Stem<u64>) -> StemWork {
        self.classes.enter(stem);
        let mut graphlets = 0;
        let mut steps = 0;
        let mut groups = Vec::new();
        let canonical_positions = self.classes.canonical_positions;
        // Over all classes, `for_each_group` covers each graphlet of the stem once.
        for class in self.classes.frontier_classes() {
            let group_steps =
                self.classes.for_each_group(class, stem, &mut self.edge_counts, |group, count| {
                    groups.push((group, count))
                });
            // `credit_class` goes over the same edges again, and credits each member once for each class.
            steps +=
                2 * group_steps + self.classes.members(class).len() * self.classes.frontier_classes().len();
            for (group, count) in groups.drain(..) {
                let columns = *self.columns(group);
                stem.vertices.iter().zip(canonical_positions).for_each(|(&vertex, position)| {
                    self.accumulator.credit(vertex, columns[usize::from(position)], count)
                });
                graphlets += count;
            }
            self.credit_class(class, stem);
        }
        self.classes.leave(stem);
        self.pending += graphlets;
        if self.pending >= MAX_PENDING {
            self.accumulator.flush();
            self.pending = 0;
        }
        if self.group_columns.len() > MAX_CACHED_GROUPS {
            // Groups refer to the cache of stems, so both are cleared together.
            self.group_columns.clear();
            self.classes.clear_cache();
        }
        StemWork { graphlets, steps }
    }

    fn has_failed(&self) -> bool {
        self.accumulator.failure.is_some()
    }
}
