//! Splitting the graphlets around a stem into groups of one shape, when masks are too many to index a table by.
//!
//! A *stem* is a connected set of k - 2 vertices from the search in `stems/`, and its *frontier* is the set of its
//! neighbours that may still be added. A *link* is the direction and colours of an edge as one number, or 0 for no
//! edge. The *mask* of a vertex is its colour in the low bits, and above that its link from each stem vertex.
//!
//! Two more vertices complete the stem to a graphlet if both are on the frontier, or if one is and the other is its
//! neighbour *outside*, not adjacent to the stem. The graphlet's shape follows from the stem, the two masks and the
//! link between the two vertices: its [`GraphletGroup`]. To count the groups, the vertices are numbered into *classes*.
//! With c bits for a colour:
//!
//! | class | vertices |
//! | --- | --- |
//! | below 2ᶜ | those outside that have this colour |
//! | 2ᶜ | the *decided* ones: those in the stem, and those that the search has excluded |
//! | above 2ᶜ | those on the frontier that have one mask, by ascending mask |
//!
//! The edges between two classes are counted one by one. The pairs without an edge follow from the sizes of the
//! classes. Masks are translated to a canonical numbering of the stem, so that isomorphic stems share their groups.
//!
//! For each stem, `census/colored.rs` and `roles/credits.rs` call [`StemClasses::enter`], then
//! [`StemClasses::for_each_group`] for each class of the frontier, and then [`StemClasses::leave`].

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::ops::Range;

use foldhash::HashMap;
use indexmap::IndexSet;

use super::stems::Stem;
use crate::graph::{Link, MarkEncoding, Vertex};
use crate::numeric::bit_positions;
use crate::numeric::exact::pairs;
use crate::shape::{Classifier, ColoredSmallGraph, MAX_SHAPE_VERTICES, Order};

/// A counting sort beats a comparison sort while it has at most this many counters for each item.
const COUNTERS_PER_ITEM: usize = 8;

/// A counting sort of edges marks its non-zero counters in a bitmap, and so affords this many for each edge, up to the
/// second number in all.
const MARKED_COUNTERS_PER_EDGE: usize = 512;
const MAX_MARKED_COUNTERS: usize = 1 << 18;

/// An estimate of the memory for one entry in either cache of stems.
const BYTES_PER_CACHED_STEM: usize = 100;

/// The graphlets that consist of a stem of one shape, and of two more vertices with given masks and a given link.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct GraphletGroup {
    /// The index of the stem's shape. It is valid for one [`StemClasses`], until its cache is cleared.
    pub stem_shape: u32,
    /// The link from the first of the two vertices to the second.
    pub link: Link,
    /// The masks of the two vertices, with the stem in its canonical numbering.
    pub masks: [u64; 2],
}

/// Groups are hashed in the innermost loop, where two writes are faster than the derived five.
impl Hash for GraphletGroup {
    #[inline(always)]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.masks[0] ^ u64::from(self.stem_shape) << 32);
        hasher.write_u64(self.masks[1] ^ u64::from(self.link) << 48);
    }
}

/// An *edge kind* and the number of edges of that kind. The kind is `class << link_bits | link`, with the class of the
/// endpoint that the edge leads to.
pub type EdgeKindCount = (u64, u64);

/// The classes around the current stem, and a cache of the shapes of all stems so far. Each thread has its own.
pub struct StemClasses<'a> {
    pub encoding: &'a MarkEncoding,
    /// Finds the canonical numbering of stems. Callers use it for whole graphlets too.
    pub classifier: Classifier,
    /// Maps a stem as the search numbered it to its `stem_shape` and `canonical_positions`. A stem is written as the
    /// mask of each of its vertices on the earlier ones.
    known_stems: HashMap<Box<[u64]>, (u32, Order)>,
    /// The distinct shapes of stems, written in the same way in their canonical numbering.
    stem_shapes: IndexSet<Box<[u64]>, foldhash::fast::RandomState>,
    /// The index in `stem_shapes` of the current stem.
    pub stem_shape: u32,
    /// The canonical number of each vertex of the current stem, in the order of the search.
    pub canonical_positions: Order,
    /// The class of each vertex. Between stems, that is its colour.
    vertex_classes: Vec<u32>,
    /// The frontier, sorted by the masks as the search numbered them, as `(mask, vertex)`.
    sorted_frontier: Vec<(u64, Vertex)>,
    /// The classes of the frontier, by ascending canonical mask.
    frontier_classes: Vec<FrontierClass>,
    /// Scratch space for counting sorts. All zero between uses.
    counters: Vec<u32>,
    /// Scratch space: a bit for each of the `counters` that is not zero.
    used_counters: Vec<u64>,
    /// Scratch space for a list of edge kinds.
    edge_kinds: Vec<u64>,
}

/// The vertices of the frontier that have one mask.
#[derive(Clone, Copy)]
struct FrontierClass {
    mask: u64,
    /// The vertices are `sorted_frontier[start..end]`.
    start: u32,
    end: u32,
}

impl<'a> StemClasses<'a> {
    /// The masks of a whole graphlet must fit in 64 bits under `encoding`, which `Query::marks` checks.
    pub fn new(encoding: &'a MarkEncoding, classifier: Classifier) -> Self {
        Self {
            encoding,
            classifier,
            known_stems: HashMap::default(),
            stem_shapes: IndexSet::default(),
            stem_shape: 0,
            canonical_positions: Order::default(),
            vertex_classes: Vec::new(),
            sorted_frontier: Vec::new(),
            frontier_classes: Vec::new(),
            counters: Vec::new(),
            used_counters: Vec::new(),
            edge_kinds: Vec::new(),
        }
    }

    /// Returns an estimate of the memory that the cache of stems takes.
    pub fn cache_bytes(&self) -> usize {
        BYTES_PER_CACHED_STEM * (self.known_stems.len() + self.stem_shapes.len())
    }

    /// Frees the cache of stems, which invalidates every [`GraphletGroup`] so far. Call it only between stems.
    pub fn clear_cache(&mut self) {
        self.known_stems = HashMap::default();
        self.stem_shapes = IndexSet::default();
    }

    /// Returns the class of the decided vertices. All smaller classes are outside.
    #[inline(always)]
    pub fn decided_class(&self) -> usize {
        // The links of a mask begin just above its colour.
        1 << self.encoding.link_shift(0)
    }

    /// Returns the classes of the current frontier.
    #[inline(always)]
    pub fn frontier_classes(&self) -> Range<usize> {
        self.decided_class() + 1..self.decided_class() + 1 + self.frontier_classes.len()
    }

    /// Returns the canonical mask of the vertices of `class`. The result means nothing for the decided class.
    #[inline(always)]
    pub fn mask(&self, class: usize) -> u64 {
        match class.checked_sub(self.decided_class() + 1) {
            Some(index) => self.frontier_classes[index].mask,
            None => class as u64,
        }
    }

    /// Returns the vertices of `class`, which must be on the frontier, each after its untranslated mask.
    #[inline(always)]
    pub fn members(&self, class: usize) -> &[(u64, Vertex)] {
        let FrontierClass { start, end, .. } = self.frontier_classes[class - self.decided_class() - 1];
        &self.sorted_frontier[start as usize..end as usize]
    }

    /// Returns the class of `vertex` around the current stem.
    #[inline(always)]
    pub fn class_of(&self, vertex: Vertex) -> usize {
        self.vertex_classes[vertex as usize] as usize
    }

    /// Makes `stem` the current stem, and assigns the classes around it. The previous stem must have been left.
    ///
    /// The search must have deleted the root (the stem's first vertex) from the graph, as `Rooting::SmallestVertex`
    /// does, since the root is not put into the decided class.
    pub fn enter(&mut self, stem: &Stem<u64>) {
        let size = stem.vertices.len();
        let mut stem_masks = [0; MAX_SHAPE_VERTICES];
        for (position, &vertex) in stem.vertices.iter().enumerate() {
            // Keeps the colour, and the links from the earlier vertices only.
            stem_masks[position] = self.encoding.truncate_mask(stem.masks[vertex as usize], position);
        }
        (self.stem_shape, self.canonical_positions) = match self.known_stems.get(&stem_masks[..size]) {
            Some(&known) => known,
            None => self.canonicalize_stem(&stem_masks[..size]),
        };
        if self.vertex_classes.is_empty() {
            self.vertex_classes = stem.colors.iter().map(|&color| color as u32).collect();
        }
        self.sort_frontier(stem);
        self.frontier_classes.sort_unstable_by_key(|class| class.mask);
        let decided_class = self.decided_class() as u32;
        stem.decided.iter().for_each(|&vertex| self.vertex_classes[vertex as usize] = decided_class);
        for (class, &FrontierClass { start, end, .. }) in (decided_class + 1..).zip(&self.frontier_classes) {
            for &(_, vertex) in &self.sorted_frontier[start as usize..end as usize] {
                self.vertex_classes[vertex as usize] = class;
            }
        }
    }

    /// Resets the class of each vertex around the current `stem` to its colour.
    pub fn leave(&mut self, stem: &Stem<u64>) {
        stem.decided
            .iter()
            .chain(stem.frontier)
            .for_each(|&vertex| self.vertex_classes[vertex as usize] = stem.colors[vertex as usize] as u32);
    }

    /// Adds a new stem to the cache, given the mask of each of its vertices on the earlier ones. Returns the index of
    /// its shape, and the canonical number of each of its vertices.
    #[cold]
    fn canonicalize_stem(&mut self, stem_masks: &[u64]) -> (u32, Order) {
        let encoding = self.encoding;
        // `order[i]` is the vertex whose canonical number is i, and `positions` is the inverse.
        let order = self.classifier.place(&ColoredSmallGraph::from_masks(encoding, stem_masks)).order;
        let mut positions = Order::default();
        for (position, &vertex) in (0..).zip(&order[..stem_masks.len()]) {
            positions[usize::from(vertex)] = position;
        }
        // The link from u to v is stored in the mask of the later of the two.
        let link = |u: usize, v: usize| {
            if u < v {
                encoding.link_in_mask(stem_masks[v], u) as u64
            } else {
                encoding.reversed[encoding.link_in_mask(stem_masks[u], v)].into()
            }
        };
        let canonical_mask = |v: usize| {
            let color = encoding.truncate_mask(stem_masks[usize::from(order[v])], 0);
            let links = (0..v).map(|u| link(order[u].into(), order[v].into()) << encoding.link_shift(u));
            links.fold(color, |mask, link| mask | link)
        };
        let (shape, _) = self.stem_shapes.insert_full((0..stem_masks.len()).map(canonical_mask).collect());
        *self.known_stems.entry(stem_masks.into()).or_insert((shape as u32, positions))
    }

    /// Returns `mask` with the link from stem vertex i moved to the field of stem vertex `positions[i]`.
    #[inline(always)]
    fn translate(&self, mask: u64, positions: &[u8]) -> u64 {
        let moved_link = |(index, &position): (usize, &u8)| {
            (self.encoding.link_in_mask(mask, index) as u64) << self.encoding.link_shift(position.into())
        };
        let color = self.encoding.truncate_mask(mask, 0);
        positions.iter().enumerate().map(moved_link).fold(color, |translated, link| translated | link)
    }

    /// Fills `sorted_frontier` and `frontier_classes`. The classes get canonical masks, but are not yet sorted by them.
    fn sort_frontier(&mut self, stem: &Stem<u64>) {
        let size = stem.vertices.len();
        let frontier = stem.frontier.iter().map(|&vertex| (stem.masks[vertex as usize], vertex));
        self.sorted_frontier.clear();
        self.frontier_classes.clear();
        let mask_count = 1u64 << self.encoding.link_shift(size);
        if mask_count <= (COUNTERS_PER_ITEM * stem.frontier.len()) as u64 {
            self.sort_by_counting(frontier, mask_count);
        } else {
            self.sort_by_comparing(frontier);
        }
        for index in 0..self.frontier_classes.len() {
            self.frontier_classes[index].mask =
                self.translate(self.frontier_classes[index].mask, &self.canonical_positions[..size]);
        }
    }

    /// Groups the `(mask, vertex)` pairs of the `frontier` by a counting sort, which has no branch for each vertex. All
    /// masks must be below `mask_count`.
    fn sort_by_counting(&mut self, frontier: impl Iterator<Item = (u64, Vertex)> + Clone, mask_count: u64) {
        self.counters.resize(self.counters.len().max(mask_count as usize), 0);
        frontier.clone().for_each(|(mask, _)| self.counters[mask as usize] += 1);
        // Each counter becomes the next free index for its mask.
        let mut start = 0;
        for (mask, counter) in (0..mask_count).zip(&mut self.counters).filter(|(_, count)| **count > 0) {
            let end = start + *counter;
            self.frontier_classes.push(FrontierClass { mask, start, end });
            *counter = start;
            start = end;
        }
        self.sorted_frontier.resize(start as usize, (0, 0));
        for (mask, vertex) in frontier {
            self.sorted_frontier[self.counters[mask as usize] as usize] = (mask, vertex);
            self.counters[mask as usize] += 1;
        }
        self.frontier_classes.iter().for_each(|class| self.counters[class.mask as usize] = 0);
    }

    /// Groups the `(mask, vertex)` pairs of the `frontier` by a comparison sort.
    fn sort_by_comparing(&mut self, frontier: impl Iterator<Item = (u64, Vertex)>) {
        self.sorted_frontier.extend(frontier);
        self.sorted_frontier.sort_unstable_by_key(|&(mask, _)| mask);
        for members in self.sorted_frontier.chunk_by(|a, b| a.0 == b.0) {
            let start = self.frontier_classes.last().map_or(0, |class| class.end);
            let end = start + members.len() as u32;
            self.frontier_classes.push(FrontierClass { mask: members[0].0, start, end });
        }
    }

    /// Returns the subgraph that the graphlets of `group` induce: the stem in its canonical numbering, then the two
    /// other vertices.
    pub fn small_graph(&self, group: &GraphletGroup) -> ColoredSmallGraph {
        let stem = &self.stem_shapes[group.stem_shape as usize];
        let mut masks = [0; MAX_SHAPE_VERTICES];
        masks[..stem.len()].copy_from_slice(stem);
        masks[stem.len()] = group.masks[0];
        masks[stem.len() + 1] =
            group.masks[1] | u64::from(group.link) << self.encoding.link_shift(stem.len());
        ColoredSmallGraph::from_masks(self.encoding, &masks[..stem.len() + 2])
    }

    /// Overwrites `edge_counts` with the kinds of edge that leave the vertices of the frontier `class`, in ascending
    /// order. Returns the number of those edges.
    fn count_edges(&mut self, class: usize, stem: &Stem<u64>, edge_counts: &mut Vec<EdgeKindCount>) -> usize {
        // The buffers are taken out for the time being, because `members` borrows all of `self`.
        let mut counters = std::mem::take(&mut self.counters);
        let mut used = std::mem::take(&mut self.used_counters);
        let mut edge_kinds = std::mem::take(&mut self.edge_kinds);
        let link_bits = self.encoding.link_bits;
        let members = self.members(class);
        let edges: usize = members.iter().map(|&(_, vertex)| stem.neighbors(vertex).len()).sum();
        let kinds_at = |&(_, vertex): &(u64, Vertex)| {
            stem.neighbors(vertex).iter().zip(stem.links(vertex)).map(|(&neighbor, &link)| {
                u64::from(self.vertex_classes[neighbor as usize]) << link_bits | u64::from(link)
            })
        };
        edge_counts.clear();
        let kind_count = self.frontier_classes().end << link_bits;
        if kind_count <= MAX_MARKED_COUNTERS.min(MARKED_COUNTERS_PER_EDGE * (edges + 1)) {
            counters.resize(counters.len().max(kind_count), 0);
            used.resize(kind_count.div_ceil(64), 0);
            edge_kinds.resize(edge_kinds.len().max(edges + 1), 0);
            let mut distinct = 0;
            let mut count = |kind: u64| {
                // A branch-free append: always write, and advance only past a new kind.
                edge_kinds[distinct] = kind;
                distinct += usize::from(counters[kind as usize] == 0);
                counters[kind as usize] += 1;
            };
            members.iter().for_each(|member| kinds_at(member).for_each(&mut count));
            edge_kinds[..distinct].iter().for_each(|&kind| used[kind as usize / 64] |= 1 << (kind % 64));
            for (word, bits) in used.iter_mut().enumerate() {
                for kind in bit_positions(std::mem::take(bits)).map(|bit| 64 * word + bit) {
                    edge_counts.push((kind as u64, std::mem::take(&mut counters[kind]).into()));
                }
            }
        } else {
            edge_kinds.clear();
            members.iter().for_each(|member| edge_kinds.extend(kinds_at(member)));
            edge_kinds.sort_unstable();
            edge_counts.extend(edge_kinds.chunk_by(u64::eq).map(|same| (same[0], same.len() as u64)));
        }
        self.counters = counters;
        self.used_counters = used;
        self.edge_kinds = edge_kinds;
        edges
    }

    /// Calls `visit` with each non-empty group of the current `stem`, and its weighted number of graphlets, whose first vertex
    /// is in the frontier `class` and whose second vertex is in no larger class. Over all classes of the frontier, that
    /// covers each graphlet once.
    ///
    /// `edge_counts` is scratch space. Returns the number of steps taken, for `--stats`.
    #[inline]
    pub fn for_each_group(
        &mut self,
        class: usize,
        stem: &Stem<u64>,
        edge_counts: &mut Vec<EdgeKindCount>,
        mut visit: impl FnMut(GraphletGroup, u64),
    ) -> usize {
        let edge_steps = self.count_edges(class, stem, edge_counts);
        let link_bits = self.encoding.link_bits;
        let first_mask = self.mask(class);
        let size = self.members(class).len() as u64;
        let mut report = |second: usize, link: Link, count: u64| {
            if count > 0 {
                let masks = [first_mask, self.mask(second)];
                visit(GraphletGroup { stem_shape: self.stem_shape, link, masks }, stem.weight * count);
            }
        };
        // The edges as (class of the second vertex, link, count), by ascending class.
        let mut edges = edge_counts
            .iter()
            .map(|&(kind, count)| ((kind >> link_bits) as usize, (kind % (1 << link_bits)) as Link, count))
            .peekable();
        // Each edge to a vertex outside is a graphlet. An edge to a decided vertex is none.
        while let Some((second, link, count)) = edges.next_if(|&(second, ..)| second <= self.decided_class())
        {
            report(second, link, if second == self.decided_class() { 0 } else { count });
        }
        // Each pair on the frontier is a graphlet, with or without an edge.
        for second in self.frontier_classes().start..=class {
            let mut pairs_without_edge =
                if second == class { pairs(size) } else { size * self.members(second).len() as u64 };
            while let Some((_, link, count)) = edges.next_if(|&(other, ..)| other == second) {
                // An edge within one class was counted from both endpoints, under a link and under its reverse. The
                // smaller of the two keeps it.
                let count = match link.cmp(&self.encoding.reversed[usize::from(link)]) {
                    _ if second != class => count,
                    Ordering::Less => count,
                    Ordering::Equal => count / 2,
                    Ordering::Greater => 0,
                };
                report(second, link, count);
                pairs_without_edge -= count;
            }
            report(second, 0, pairs_without_edge);
        }
        edge_steps + class - self.decided_class()
    }
}
