//! The arrays in which the triples of vertices around a stem are counted, and the way that they are indexed.
//!
//! A *stem* is a connected set of k - 3 vertices. A vertex that may still be added to it is on the *frontier* if it is
//! adjacent to the stem, and *outside* if not. All other vertices (in the stem, excluded or deleted) are *unusable*.
//!
//! - A *link* is the direction and colours of an edge as one number, counted from 1. 0 stands for no edge.
//! - The *class* of a usable vertex is its mask: its colour in the low bits, and above that its link from each stem
//!   vertex. So the classes outside are the bare colours, and come first. One extra class holds the unusable vertices.
//! - The *kind* of a neighbour is its class and the link to it, as one number.
//!
//! For example, a stem of three vertices in a plain graph has 8 classes, of which class 0 is outside. There is one
//! link, so a kind is just a class. `accumulate.rs` fills the arrays, and `solver.rs` turns them into counts of shapes.

use super::rows::CounterRows;
use crate::graph::MarkEncoding;

/// The number of kinds is rounded up to a multiple of this, so that a row of counters is a whole number of SIMD
/// vectors.
pub const VECTOR_LANES: usize = 4;

/// With more kinds than this, a layout is *sparse*: only the rows of counters that are used exist, and the inner loops skip
/// the vectors of zeros. The unit tests use a small value, so that they reach it.
const MAX_DENSE_KINDS: usize = if cfg!(test) { 32 } else { 80 };

/// The limits of a sparse layout. One bit of a word stands for each vector of kinds, and the index of the rows of triangles
/// grows with the cube of the classes.
const MAX_SPARSE_KINDS: usize = u64::BITS as usize * VECTOR_LANES;
const MAX_SPARSE_CLASSES: usize = 64;

/// Layouts are also computed only to test whether they are small enough. This cap on the bits of a class keeps one that
/// is far too large from overflowing.
const MAX_CLASS_BITS: usize = 20;

/// The numbers of classes, links and kinds, which are the dimensions of [`TripleSums`].
#[derive(Clone, Copy)]
pub struct TripleLayout {
    /// The number of classes of usable vertices. This is also the class of the unusable ones.
    pub class_count: usize,
    /// The number of classes outside. The classes from this one up to `class_count` are on the frontier.
    pub outside_classes: usize,
    /// The number of links, not counting 0.
    pub link_count: usize,
    /// The number of kinds of usable neighbours, rounded up to a multiple of [`VECTOR_LANES`].
    pub kind_count: usize,
}

impl TripleLayout {
    /// Returns the layout for graphlets of `k` vertices, at least 3, in a graph with this `encoding` of links and
    /// colours.
    pub fn new(encoding: &MarkEncoding, k: usize) -> Self {
        let class_bits = encoding.link_shift(k - 3).min(MAX_CLASS_BITS);
        let color_bits = encoding.link_shift(0);
        // The encoding lists link 0 too. A graph without edges still gets one link.
        let nonzero_links = encoding.meanings.len().max(2) - 1;
        Self::with_sizes(1 << class_bits, 1 << color_bits, nonzero_links)
    }

    /// Returns the layout with these numbers of classes, of classes outside, and of links.
    #[inline(always)]
    pub const fn with_sizes(class_count: usize, outside: usize, nonzero_links: usize) -> Self {
        Self {
            class_count,
            outside_classes: outside,
            link_count: nonzero_links,
            kind_count: (class_count * nonzero_links).next_multiple_of(VECTOR_LANES),
        }
    }

    /// Whether the engine can count with this layout.
    pub fn is_supported(&self) -> bool {
        self.kind_count <= MAX_SPARSE_KINDS && self.class_count <= MAX_SPARSE_CLASSES
    }

    /// See [`MAX_DENSE_KINDS`].
    #[inline(always)]
    pub fn is_sparse(&self) -> bool {
        self.kind_count > MAX_DENSE_KINDS
    }

    /// Returns the kind of a neighbour of `class` that is reached by `link`, which must not be 0.
    #[inline(always)]
    pub fn kind(&self, class: usize, link: usize) -> usize {
        class * self.link_count + link - 1
    }

    /// Returns the `(class, link)` of a `kind`.
    #[inline]
    pub fn split_kind(&self, kind: usize) -> (usize, usize) {
        (kind / self.link_count, kind % self.link_count + 1)
    }

    /// Returns roughly the number of counters in one [`TripleSums`].
    pub fn counter_count(&self) -> usize {
        let classes = self.class_count;
        // The three largest arrays: `edges_and_vertices`, `wedges` and `triangles`.
        classes * self.kind_count * (classes + self.kind_count + classes * self.link_count * self.link_count)
    }
}

/// The counts around all stems that induce the same numbered subgraph. The last index of an array is the
/// column, and the others together number the row.
///
/// A triple is counted whatever further edges it has. Below, `a` is always the class of a vertex on the frontier. Where
/// a dimension includes the unusable class, that saves a branch while counting, and those counters are never used.
pub struct TripleSums {
    /// `[a][b][c]`, with a ≤ b ≤ c: the sets of three frontier vertices.
    pub triples: CounterRows<u128>,
    /// `[a][kind]`: the edges from a frontier vertex. An edge within the frontier is counted from both endpoints.
    pub edges: Vec<u64>,
    /// `[a][c][kind]`: each such edge together with each frontier vertex of class c, even if that is one of its
    /// endpoints.
    pub edges_and_vertices: CounterRows<u64>,
    /// `[middle class][first kind][second kind]`: a middle vertex with an ordered pair of its neighbours, which may be
    /// one neighbour twice. Either the first neighbour is on the frontier, or the middle is and both neighbours are
    /// outside. The middle class may be the unusable one.
    pub wedges: CounterRows<u64>,
    /// `[a][second class][third class][links]`: the triangles at a frontier vertex. The second and third class may be
    /// the unusable one. `links` has three digits in base `link_count`, each a link minus 1. From the highest, they are
    /// the links first to second, first to third, and second to third.
    pub triangles: CounterRows<u64>,
    /// Whether a stem has been added since the solver last emptied the arrays.
    pub has_counts: bool,
}

impl TripleSums {
    /// Returns arrays of zeros.
    pub fn new(layout: TripleLayout) -> Self {
        let classes = layout.class_count;
        let kinds = layout.kind_count;
        let is_sparse = layout.is_sparse();
        Self {
            triples: CounterRows::new(classes * classes, classes, is_sparse),
            edges: vec![0; classes * kinds],
            edges_and_vertices: CounterRows::new(classes * classes, kinds, is_sparse),
            wedges: CounterRows::new((classes + 1) * kinds, kinds, is_sparse),
            triangles: CounterRows::new(classes * (classes + 1).pow(2), layout.link_count.pow(3), is_sparse),
            has_counts: false,
        }
    }

    pub fn bytes(&self) -> usize {
        let rows = [&self.edges_and_vertices, &self.wedges, &self.triangles].map(CounterRows::bytes);
        self.triples.bytes() + size_of_val(&self.edges[..]) + rows.iter().sum::<usize>()
    }
}
