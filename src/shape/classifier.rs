//! Finding the shape (the isomorphism class) of many small graphs, with caches.
//!
//! Counting or listing subgraphs by shape meets the same few numbered graphs again and again, and finding the
//! *canonical* numbering, in which isomorphic graphs are equal, takes a search. Each thread keeps its own
//! [`Classifier`]. A cache that is full is simply cleared.

use std::sync::Arc;

use foldhash::HashMap;
use indexmap::IndexMap;

use super::automorphisms::{TieBreaker, automorphisms_keeping_order, least_images, sibling_leaves};
use super::canonical::canonical_order;
use super::colored::{ColoredShape, ColoredSmallGraph, MAX_COLORED_VERTICES};
use super::coloring::Coloring;
use super::isomorphism_class::Shape;
use super::small_graph::{Order, SmallGraph};
use crate::graph::Color;
use crate::numeric::bit_positions;

/// The memory of one entry of `shape_cache`, with the slack of its hash table.
const BYTES_PER_ENTRY: usize = 40;

/// `order_cache` gets this many times fewer entries than `shape_cache`, since each may bring an entry of `shapes`.
const ORDER_ENTRY_WEIGHT: usize = 8;

/// See [`Classifier::is_small`].
const MAX_KEPT_ENTRIES: usize = 1 << 17;

/// The rounds of colour refinement in [`Classifier::shape`]. More rounds give more cache hits, never other results.
const REFINEMENT_ROUNDS: usize = 3;

/// The coloured shape of a small graph, and an isomorphism between the two.
#[derive(Clone, Copy)]
pub struct Placement {
    pub colored_shape: ColoredShape,
    /// `order[i]` is the graph's vertex that corresponds to vertex `i` of the shape.
    pub order: Order,
}

/// Facts about one uncoloured shape. Each is empty or `None` until it is first needed.
#[derive(Default)]
struct ShapeFacts {
    edges: Vec<[u32; 2]>,
    /// In a shape of more than [`MAX_COLORED_VERTICES`] vertices, the leaves that share a neighbour. They can have millions
    /// of orders, so they are sorted by their colours, and `automorphisms` has only those that keep them in order.
    siblings: Vec<(usize, Vec<usize>)>,
    automorphisms: Vec<Order>,
    /// The result of [`Classifier::roles`].
    roles: Option<Order>,
    /// The result of [`Classifier::tie_breaker`].
    ties: Option<Arc<TieBreaker>>,
}

/// Finds the shapes of small graphs, and caches the results.
pub struct Classifier {
    /// For [`Classifier::shape`]: the shape of each graph, keyed by the graph with its vertices sorted.
    shape_cache: HashMap<SmallGraph, Shape>,
    /// For [`Classifier::place`]: each graph's canonical order, and the index of its shape in `shapes`.
    order_cache: HashMap<SmallGraph, (Order, u32)>,
    /// Cleared only together with `order_cache`, which holds indices into it.
    shapes: IndexMap<Shape, ShapeFacts, foldhash::fast::RandomState>,
    /// The number of entries at which `shape_cache` is cleared.
    capacity: usize,
}

impl Classifier {
    /// Returns a classifier in which the cache of [`Classifier::shape`] and those of [`Classifier::place`] each take
    /// about `bytes` at most. [`Classifier::roles`] and [`Classifier::tie_breaker`] add to `shapes` without checking
    /// its size.
    pub fn with_memory_limit(bytes: usize) -> Self {
        Self {
            shape_cache: HashMap::default(),
            order_cache: HashMap::default(),
            shapes: IndexMap::default(),
            capacity: bytes / BYTES_PER_ENTRY,
        }
    }

    /// Whether the caches are small enough to be worth keeping after a run.
    pub fn is_small(&self) -> bool {
        self.shape_cache.len() + self.order_cache.len() <= MAX_KEPT_ENTRIES
    }

    /// Returns the coloured shape of `graph`, which may also be without colours.
    pub fn colored_shape(&mut self, graph: &ColoredSmallGraph) -> ColoredShape {
        if graph.has_colors() { self.place(graph).colored_shape } else { self.shape(graph.uncolored).into() }
    }

    /// Returns the coloured shape of `graph` with an isomorphism to it. A graph with colours must pass
    /// `coloring_fits`.
    ///
    /// Each automorphism of the uncoloured shape, starting with the identity, gives a list of colours: those of the
    /// vertices, then those of the edges. The lexicographically least list is the canonical colouring, and the first
    /// automorphism with it is taken.
    pub fn place(&mut self, graph: &ColoredSmallGraph) -> Placement {
        if self.order_cache.len() >= self.capacity / ORDER_ENTRY_WEIGHT {
            self.order_cache.clear();
            self.shapes.clear();
        }
        let uncolored = graph.uncolored;
        let &mut (mut canonical, shape_index) = self.order_cache.entry(uncolored).or_insert_with(|| {
            let order = canonical_order(uncolored);
            let entry = self.shapes.entry(Shape::from_canonical(uncolored.renumbered(&order)));
            let shape_index = entry.index() as u32;
            entry.or_default();
            (order, shape_index)
        });
        let (&shape, facts) =
            self.shapes.get_index_mut(shape_index as usize).expect("the two caches are cleared together");
        if !graph.has_colors() {
            return Placement { colored_shape: shape.into(), order: canonical };
        }
        if facts.automorphisms.is_empty() {
            facts.edges = shape.edges();
            if shape.vertex_count() > MAX_COLORED_VERTICES {
                facts.siblings = sibling_leaves(shape.small_graph());
            }
            facts.automorphisms = automorphisms_keeping_order(shape.small_graph(), &facts.siblings);
        }
        for (parent, leaves) in &facts.siblings {
            sort_leaves(graph, &mut canonical, *parent, leaves);
        }
        let vertices = uncolored.vertex_count();
        let edges = if graph.has_edge_colors() { &facts.edges[..] } else { &[] };
        let length = vertices + edges.len();
        let mut least = [Color::MAX; MAX_COLORED_VERTICES * MAX_COLORED_VERTICES];
        let mut best = &facts.automorphisms[0];
        for images in &facts.automorphisms {
            let in_graph = |vertex: usize| usize::from(canonical[usize::from(images[vertex])]);
            let color = |index: usize| match index.checked_sub(vertices) {
                None => graph.vertex_colors[in_graph(index)],
                Some(edge) => {
                    graph.edge_colors[in_graph(edges[edge][0] as usize)][in_graph(edges[edge][1] as usize)]
                }
            };
            if let Some(first_difference) = (0..length).find(|&index| color(index) != least[index])
                && color(first_difference) < least[first_difference]
            {
                (first_difference..length).for_each(|index| least[index] = color(index));
                best = images;
            }
        }
        let coloring = Coloring::new(&least[..length], vertices, graph.widths);
        Placement {
            colored_shape: ColoredShape { shape, coloring },
            order: best.map(|image| canonical[usize::from(image)]),
        }
    }

    /// Returns the role of each vertex of `colored`: the least vertex in its orbit under the automorphisms that
    /// preserve the colours. Only shapes without colours are cached.
    pub fn roles(&mut self, colored: &ColoredShape) -> Order {
        if colored.has_colors() {
            return least_images(&colored.colored_graph());
        }
        let facts = self.shapes.entry(colored.shape).or_default();
        *facts.roles.get_or_insert_with(|| least_images(&colored.shape.small_graph().into()))
    }

    /// Returns the tie-breaker that puts the interchangeable vertices of `colored` into one fixed order. Only shapes
    /// without colours are cached.
    pub fn tie_breaker(&mut self, colored: &ColoredShape) -> Arc<TieBreaker> {
        if colored.has_colors() {
            return TieBreaker::new(&colored.colored_graph()).into();
        }
        let facts = self.shapes.entry(colored.shape).or_default();
        facts.ties.get_or_insert_with(|| TieBreaker::new(&colored.shape.small_graph().into()).into()).clone()
    }

    /// Returns the shape of `graph`.
    ///
    /// The vertices are first sorted by a hash of their surroundings (colour refinement, as in the Weisfeiler-Leman
    /// test). Most numberings of one shape then become equal, so the canonical search runs about once a shape.
    pub fn shape(&mut self, graph: SmallGraph) -> Shape {
        // A directed graph has so few automorphisms that the search is as quick as a lookup.
        if graph.is_directed() {
            return Shape::of(graph);
        }
        let (vertices, rows) = (graph.vertex_count(), graph.adjacency_rows());
        let mut hashes = rows.map(|row| row.count_ones());
        for _ in 0..REFINEMENT_ROUNDS {
            let mixed = hashes.map(mix);
            for vertex in 0..vertices {
                hashes[vertex] = bit_positions(rows[vertex])
                    .fold(hashes[vertex], |hash, next| hash.wrapping_add(mixed[next]));
            }
        }
        let mut order: Order = std::array::from_fn(|vertex| vertex as u8);
        order[..vertices].sort_unstable_by_key(|&vertex| hashes[usize::from(vertex)]);
        if self.shape_cache.len() >= self.capacity {
            self.shape_cache.clear();
        }
        *self.shape_cache.entry(graph.renumbered(&order)).or_insert_with(|| Shape::of(graph))
    }
}

/// Permutes the entries of `order` at the positions `leaves`, so that they ascend by their colours in `graph`: first the
/// leaf's own, and then that of its edge to the vertex at the position `parent`.
fn sort_leaves(graph: &ColoredSmallGraph, order: &mut Order, parent: usize, leaves: &[usize]) {
    let edge_colors = &graph.edge_colors[usize::from(order[parent])];
    let colors = |leaf: u8| (graph.vertex_colors[usize::from(leaf)], edge_colors[usize::from(leaf)]);
    for sorted in 1..leaves.len() {
        for pair in leaves[..=sorted].windows(2).rev() {
            if colors(order[pair[0]]) > colors(order[pair[1]]) {
                order.swap(pair[0], pair[1]);
            }
        }
    }
}

/// Scrambles a hash by Fibonacci hashing and a rotation, so that different sets of hashes seldom have the same sum.
#[inline(always)]
fn mix(hash: u32) -> u32 {
    hash.wrapping_mul(0x9E37_79B1).rotate_left(13)
}
