//! The cache behind the `Tagger`: a trie that maps the way a graphlet was built to its shape (its isomorphism class).
//!
//! A graphlet is a connected subgraph, built by adding k *items* one at a time: vertices, or else edges. The *class*
//! of an item is a small number that says how it is attached to the items before it:
//!
//! - A vertex's class is its *mask*, which has a *link* from each earlier vertex, the first in the lowest bits. A link
//!   is one bit for an edge, or in a directed graph two bits for the two arcs.
//! - An edge's class is `a * EDGE_CLASS_BASE + b`, where `a` and `b` are the *codes* of its endpoints. The vertices so
//!   far have the codes 1, 2, ... in order of appearance, and a new vertex has 0.
//!
//! So a sequence of classes determines a numbered graph. The trie has a node for each sequence of fewer than k classes
//! seen so far. All nodes lie in one array of *cells*, where each has a block with one cell for every class of the
//! next item. For undirected graphlets of three vertices, after a path and then a triangle:
//!
//! ```text
//! node     root   one vertex   two adjacent vertices
//! index     0      1   2        3    4    5    6
//! class     -      0   1        00   01   10   11
//! cell     [1]    [0   3]      [0    0    1    2]       1 and 2 stand for the tags 0 (path) and 1 (triangle)
//! ```
//!
//! A cell of 0 is not computed yet. Otherwise it is the index of the child's block or, in a node of k - 1 items, a tag
//! plus one. Nothing in the array distinguishes the two, so every graphlet must have the same k.

use indexmap::IndexSet;

use crate::enumerate::{Kind, Query};
use crate::shape::{Classifier, MAX_SHAPE_VERTICES, Shape, SmallGraph};

/// The index of a shape in [`ShapeTrie::shapes`].
pub type Tag = u32;

/// The number of cells beyond which the trie is full, and should be reset.
const MAX_CELLS: usize = 1 << 23;

/// The memory limit for the classifier's own cache.
const CLASSIFIER_BYTES: usize = 8 << 20;

/// The number of codes that an endpoint can have: one for each vertex of a shape, and 0 for a new vertex.
pub const EDGE_CLASS_BASE: usize = MAX_SHAPE_VERTICES + 1;

/// A handle on a node of a [`ShapeTrie`]. It is valid until the next [`ShapeTrie::reset`].
#[derive(Clone, Copy)]
pub struct TrieNode {
    /// The index at which the node's block of cells starts.
    first_cell: usize,
    /// The graph that the items on the path to this node form, with the vertices numbered in order of appearance.
    pub subgraph: SmallGraph,
}

/// Maps sequences of k classes to tags.
pub struct ShapeTrie {
    query: Query,
    /// The blocks of all nodes, the root's first. See the module comment.
    cells: Vec<u32>,
    /// Finds the shape for a cell that is not computed yet.
    classifier: Classifier,
    /// The shapes seen so far, indexed by their tags. The set only grows.
    pub shapes: IndexSet<Shape, foldhash::fast::RandomState>,
}

impl ShapeTrie {
    /// Returns a trie without any node. Call [`Self::reset`] to get the root.
    pub fn new(query: Query) -> Self {
        Self {
            query,
            cells: Vec::new(),
            classifier: Classifier::with_memory_limit(CLASSIFIER_BYTES),
            shapes: IndexSet::default(),
        }
    }

    /// Whether the trie is past its size limit. It keeps working and growing until the caller resets it.
    pub fn is_full(&self) -> bool {
        self.cells.len() > MAX_CELLS
    }

    /// Drops all nodes, and returns a new root. Tags keep their meaning.
    pub fn reset(&mut self) -> TrieNode {
        let subgraph = SmallGraph::edgeless(0, self.query.directed);
        self.cells.clear();
        self.cells.resize(self.class_count(subgraph), 0);
        TrieNode { first_cell: 0, subgraph }
    }

    /// Returns the child of `node` for an item of this `class`, creating it if necessary. `node` must have fewer than
    /// k - 1 items. `class` must be below the node's [`Self::class_count`]; a larger one would silently use another
    /// node's cell.
    #[inline(always)]
    pub fn child(&mut self, node: TrieNode, class: usize) -> TrieNode {
        let cell = node.first_cell + class;
        let subgraph = self.with_item(node.subgraph, class);
        if self.cells[cell] == 0 {
            self.cells[cell] = self.cells.len() as u32;
            self.cells.resize(self.cells.len() + self.class_count(subgraph), 0);
        }
        TrieNode { first_cell: self.cells[cell] as usize, subgraph }
    }

    /// Writes the tag of each of `graphlets` to `tags`, which must be at least as long. A graphlet is given as the node
    /// of its first k - 1 items and the class of its last item.
    #[inline(always)]
    pub fn tag<'a>(
        &mut self,
        graphlets: impl Iterator<Item = (&'a TrieNode, usize)> + Clone,
        tags: &mut [Tag],
    ) {
        // The first pass does not branch on a miss. An empty cell wraps around to `Tag::MAX`, which shows in the
        // bitwise OR of all tags. Only then does a second pass compute what is missing.
        let cells = &self.cells[..];
        let mut or_of_tags = 0;
        for ((node, class), tag) in graphlets.clone().zip(&mut *tags) {
            *tag = cells[node.first_cell + class].wrapping_sub(1);
            or_of_tags |= *tag;
        }
        if or_of_tags == Tag::MAX {
            graphlets.zip(tags).for_each(|((node, class), tag)| *tag = self.find_or_compute_tag(node, class));
        }
    }

    /// Returns the tag of the graphlet that an item of this `class` completes at `node`, and caches it.
    #[cold]
    fn find_or_compute_tag(&mut self, node: &TrieNode, class: usize) -> Tag {
        let cell = node.first_cell + class;
        if self.cells[cell] == 0 {
            let shape = self.classifier.shape(self.with_item(node.subgraph, class));
            let (tag, _is_new) = self.shapes.insert_full(shape);
            self.cells[cell] = tag as Tag + 1;
        }
        self.cells[cell] - 1
    }

    /// Returns the number of cells in the node of `subgraph`, which exceeds every class that the next item can have.
    fn class_count(&self, subgraph: SmallGraph) -> usize {
        if self.query.kind == Kind::Vertex {
            1 << (subgraph.vertex_count() * subgraph.link_bits())
        } else {
            EDGE_CLASS_BASE * (subgraph.vertex_count() + 1)
        }
    }

    /// Returns `subgraph` with one more item, of this `class`.
    #[inline]
    fn with_item(&self, mut subgraph: SmallGraph, class: usize) -> SmallGraph {
        if self.query.kind == Kind::Vertex {
            return subgraph.with_vertex(class as u16);
        }
        // Returns the vertex with this code, after appending it to `subgraph` if it is new.
        let mut find_or_add_vertex = |code: usize| {
            if code == 0 {
                subgraph = subgraph.with_vertex(0);
                subgraph.vertex_count() - 1
            } else {
                code - 1
            }
        };
        let u = find_or_add_vertex(class / EDGE_CLASS_BASE);
        let v = find_or_add_vertex(class % EDGE_CLASS_BASE);
        subgraph.with_edge(u, v)
    }
}
