//! A *pass*: the plan for counting the homomorphisms of a small query graph that is a tree once its first vertex or its
//! first edge is removed. `pass_planner.rs` makes such plans, and `pass_evaluator.rs` runs them.
//!
//! The one or two removed vertices are the *anchors*, and the pass enumerates their images in the data graph. For each
//! choice, it works up the tree from the leaves to the root. Each tree vertex gets a sparse vector, which holds for
//! each data vertex v the number of homomorphisms of the subtree that map this tree vertex to v. The vector is the
//! element-wise product of:
//!
//! - the adjacency list, as a vector, of each anchor that the tree vertex is adjacent to;
//! - the vector of each child, multiplied by the adjacency matrix;
//! - the tree vertex's own weights.
//!
//! ```text
//!     x          The 4-cycle with the anchor a and the root r:
//!   /   \
//!  a     r       x = y = the adjacency list of a      1 at each neighbour of a
//!   \   /        p = adjacency matrix * x             the walks of two edges from a
//!     y          r = p * p, element-wise              its sum is the count for this image of a
//! ```
//!
//! A multiplication by the adjacency matrix either *pushes* each nonzero of the child to its neighbours, or *pulls* a
//! sum over the neighbours into each nonzero of the parent's product so far.
//!
//! Vertices and edges of the query have *weights*, given by the id of a table with a number for each data vertex or
//! adjacency entry (an edge from one endpoint). A homomorphism counts with the product of its weights, so edge weights
//! replace the ones of the adjacency matrix.

use super::weighted_query::TableId;

/// The first operand of a [`VectorProduct`], whose nonzeros are enumerated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ProductSource {
    /// The neighbours of the image of anchor 0 or 1, each with the weight of the edge to it.
    AnchorNeighbors { anchor: usize, edge_weights: TableId },
    /// An index into [`TreePass::vectors`].
    Vector(usize),
}

/// A further operand of a [`VectorProduct`], which is evaluated at single vertices. Each `usize` is an index into
/// [`TreePass::vectors`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ProductFactor {
    Vector(usize),
    /// A table that is indexed by vertex.
    VertexWeights(TableId),
    /// The sum of `vector` over the neighbours of the vertex, each times the weight of the edge to it.
    Pull {
        vector: usize,
        edge_weights: TableId,
    },
    /// A `Pull` that can be done by intersecting bitsets: `vector` holds only ones, all at neighbours of the first
    /// anchor, and `edge_weights` is a *relation*, a table of zeros and ones that has adjacency lists of its own.
    BitsetPull {
        vector: usize,
        edge_weights: TableId,
    },
}

/// An element-wise product of vectors. Each factor is evaluated only where the source and the factors before it are
/// nonzero.
#[derive(Clone, PartialEq, Eq)]
pub struct VectorProduct {
    pub source: ProductSource,
    pub factors: Vec<ProductFactor>,
}

/// A vector that is stored for later products to read.
#[derive(Clone, PartialEq, Eq)]
pub struct StoredVector {
    /// The last anchor that the vector depends on. At level 0 it is computed once for each image of the first anchor,
    /// and at level 1 for each image of the second.
    pub level: usize,
    pub product: VectorProduct,
    /// If given, the product is pushed along the edges with these weights, and the result is stored instead.
    pub push_along: Option<TableId>,
}

/// The vector operations that count the homomorphisms of one query for each image of its anchors.
pub struct TreePass {
    /// The intermediate vectors. Each reads only those before it.
    pub vectors: Vec<StoredVector>,
    /// The vector of the tree's root, or `None` if the query is just the edge between two anchors.
    pub root: Option<VectorProduct>,
    /// The vertex weights of each anchor. The second has unit weights if there is only one anchor.
    pub anchor_weights: [TableId; 2],
    /// The weights of the edge from the first anchor to the second, or unit weights if there is only one anchor.
    pub anchor_edge_weights: TableId,
    /// The estimated cost of the whole pass, in nanoseconds.
    pub cost: f64,
    /// The estimated number of nonzeros of `root`, summed over all images of the anchors.
    pub root_nonzeros: f64,
}

impl TreePass {
    /// Whether the pass reads the weights `table`. A query edge has a table for each direction, of which a pass reads
    /// only one.
    ///
    /// The relation of a [`ProductFactor::BitsetPull`] is not reported, because it needs no table in memory.
    pub fn reads(&self, table: TableId) -> bool {
        let is_read_by =
            |vector: &StoredVector| vector.push_along == Some(table) || vector.product.reads(table);
        self.anchor_weights.contains(&table)
            || self.anchor_edge_weights == table
            || self.root.iter().any(|root| root.reads(table))
            || self.vectors.iter().any(is_read_by)
    }
}

impl VectorProduct {
    fn reads(&self, table: TableId) -> bool {
        let is_read_by = |factor: &ProductFactor| match *factor {
            ProductFactor::VertexWeights(weights) => weights == table,
            ProductFactor::Pull { edge_weights, .. } => edge_weights == table,
            ProductFactor::Vector(_) | ProductFactor::BitsetPull { .. } => false,
        };
        matches!(self.source, ProductSource::AnchorNeighbors { edge_weights, .. } if edge_weights == table)
            || self.factors.iter().any(is_read_by)
    }
}
