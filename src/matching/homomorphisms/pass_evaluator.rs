//! Runs a *pass* on one thread, for `table_builder.rs`. These are the inner loops of homomorphism counting.
//!
//! A pass (see `pass.rs`) counts the homomorphisms of a query that is a tree apart from one or two *anchor* vertices.
//! For each image of the anchors, it computes a list of sparse vectors over the data vertices, and finally the vector
//! of the tree's *root*, which holds the number of homomorphisms for each image of the root. Each vector is an
//! element-wise product of a *source* and some factors, and may then be *pushed*: multiplied by the weighted adjacency
//! matrix.
//!
//! The work for a vector is proportional to the nonzeros and adjacency entries that it involves, not to the size of the
//! graph. All values are non-negative, and `expansion.rs` picks an `N` that holds every count, so a sum that has become
//! nonzero stays so. *Weights* are tables with a number for each data vertex, or for each adjacency entry (an edge from
//! one endpoint).
//!
//! Several loops drop zeros without a branch: they always write an element at the end of a list, and advance the end
//! only if the element is to be kept. Such a list has one spare slot.

use super::neighborhood::AnchorNeighborhood;
use super::pass::{ProductFactor, ProductSource, TreePass, VectorProduct};
use super::table_store::{CountInteger, TableStore};
use super::weighted_query::{TableId, UNIT_EDGE_WEIGHTS};
use crate::graph::Vertex;
use crate::matching::data_graph::DataGraph;
use crate::run::{RunContext, WorkMeter};

/// A vector is cleared as a whole, and not cell by cell, if more than one in this many of its cells is nonzero.
const DENSE_CLEAR_RATIO: usize = 8;

/// A push counts as dense if it follows more than this many adjacency entries for each vertex of the graph.
const DENSE_PUSH_ENTRIES_PER_VERTEX: usize = 2;

/// The modelled nanoseconds for starting the loops at one image of an anchor.
const ANCHOR_IMAGE_NS: usize = 16;

/// An evaluator's buffers take about as much memory as this many stored vectors.
const BUFFER_VECTORS: usize = 2;

/// A value for each data vertex, with a list of the vertices where it is nonzero.
struct SparseVector<N> {
    values: Vec<N>,
    /// The first `nonzero_count` elements are the vertices with a nonzero value, each once, in any order.
    support: Vec<Vertex>,
    nonzero_count: usize,
}

impl<N> SparseVector<N> {
    fn nonzero_vertices(&self) -> &[Vertex] {
        &self.support[..self.nonzero_count]
    }
}

/// One thread's state while it runs a pass.
pub struct PassEvaluator<'a, N> {
    store: &'a TableStore<'a, N>,
    pass: &'a TreePass,
    /// The current image of each anchor.
    anchors: [Vertex; 2],
    /// The current value of each of `pass.vectors`.
    vectors: Vec<SparseVector<N>>,
    /// Bitsets over the neighbours of `anchors[0]`.
    neighborhood: AnchorNeighborhood<'a>,
    /// Starts with the nonzeros of the product that was computed last, as `(vertex, value)`.
    product_buffer: Vec<(Vertex, N)>,
    /// The number of adjacency entries and nonzeros read so far, for the run's statistics.
    pub steps: usize,
    work: WorkMeter<'a>,
    /// The `steps` that have been added to `work`.
    charged_steps: usize,
}

impl<'a, N: CountInteger> PassEvaluator<'a, N> {
    /// Estimates the memory of one evaluator.
    pub fn estimated_bytes(data_graph: &DataGraph, pass: &TreePass) -> usize {
        (pass.vectors.len() + BUFFER_VECTORS)
            * (size_of::<Vertex>() + size_of::<N>())
            * data_graph.vertex_count()
    }

    /// Allocates the vectors for `pass`. All tables that it reads must be in `store`.
    pub fn new(store: &'a TableStore<'a, N>, pass: &'a TreePass, context: RunContext<'a>) -> Self {
        let vertex_count = store.data_graph.vertex_count();
        let zero_vector = |_| SparseVector {
            values: vec![N::zero(); vertex_count],
            support: vec![0; vertex_count + 1],
            nonzero_count: 0,
        };
        let product_buffer = vec![(0, N::zero()); vertex_count + 1];
        Self {
            store,
            pass,
            anchors: [0; 2],
            vectors: pass.vectors.iter().map(zero_vector).collect(),
            neighborhood: AnchorNeighborhood::default(),
            product_buffer,
            steps: 0,
            work: context.work_meter(),
            charged_steps: 0,
        }
    }

    /// Maps the first anchor to `first` and, if `anchor_count` is 2, the second to each neighbour with a greater id in
    /// turn. For each such image, computes the stored vectors and calls `visit(self, position, weight)`.
    ///
    /// `position` is that of the second anchor in the adjacency list of `first`, or 0 with one anchor. `weight` is the
    /// product of the weights of the anchors and of their edge, which the root's vector does not include. Images of
    /// weight zero are skipped. The loop stops early if the run is cancelled.
    #[inline(always)]
    pub fn for_each_anchor_image(
        &mut self,
        anchor_count: usize,
        first: Vertex,
        context: RunContext,
        mut visit: impl FnMut(&mut Self, usize, N),
    ) {
        let store = self.store;
        let [first_weights, second_weights] = self.pass.anchor_weights;
        let edge_weights = self.pass.anchor_edge_weights;
        let neighbors = store.data_graph.edges().neighbors(first);
        let first_entry = store.data_graph.edges().entry_range(first).start;
        let first_weight = store.vertex_weight(first_weights, first);
        let smaller_count = neighbors.partition_point(|&neighbor| neighbor < first);
        if first_weight.is_zero() || (anchor_count == 2 && smaller_count == neighbors.len()) {
            return;
        }
        self.set_anchor(0, first);
        if anchor_count == 1 {
            return visit(self, 0, first_weight);
        }
        for position in (smaller_count..neighbors.len()).take_while(|_| !context.is_cancelled()) {
            let second = neighbors[position];
            let mut weight = first_weight * store.vertex_weight(second_weights, second);
            if edge_weights != UNIT_EDGE_WEIGHTS {
                weight = weight
                    * store.weighted_edges(edge_weights).weight(first_entry + position, [first, second]);
            }
            if !weight.is_zero() {
                self.set_anchor(1, second);
                visit(self, position, weight);
            }
        }
    }

    /// Maps `anchor`, which is 0 or 1, to `image`, and recomputes the vectors whose `level`, the last anchor that they
    /// depend on, is `anchor`. Each vector reads only earlier ones, so one sweep suffices.
    #[inline(always)]
    fn set_anchor(&mut self, anchor: usize, image: Vertex) {
        // A step costs about a modelled nanosecond. Those of the previous image are charged here.
        self.work.add(ANCHOR_IMAGE_NS + self.steps - self.charged_steps);
        self.charged_steps = self.steps;
        self.anchors[anchor] = image;
        if anchor == 0 {
            self.neighborhood.set_anchor(self.store.data_graph, image);
        }
        for (index, vector) in
            self.pass.vectors.iter().enumerate().filter(|(_, vector)| vector.level == anchor)
        {
            self.compute_vector(index, &vector.product, vector.push_along);
        }
    }

    /// Overwrites `self.vectors[index]` with `product`, pushed along the edge weights `push_along` if those are given.
    fn compute_vector(&mut self, index: usize, product: &VectorProduct, push_along: Option<TableId>) {
        let product_length = self.multiply(product).len();
        let vector = &mut self.vectors[index];
        let nonzeros = &self.product_buffer[..product_length];
        let values = &mut vector.values[..];
        let support = &mut vector.support[..];
        if vector.nonzero_count > values.len() / DENSE_CLEAR_RATIO {
            values.fill(N::zero());
        } else {
            support[..vector.nonzero_count].iter().for_each(|&vertex| values[vertex as usize] = N::zero());
        }

        let Some(edges) = push_along.map(|table| self.store.weighted_edges(table)) else {
            for (&(vertex, value), slot) in nonzeros.iter().zip(support) {
                values[vertex as usize] = value;
                *slot = vertex;
            }
            vector.nonzero_count = product_length;
            return;
        };

        let entry_count =
            nonzeros.iter().map(|&(vertex, _)| edges.relation.entry_range(vertex).len()).sum::<usize>();
        self.steps += entry_count;
        let mut nonzero_count = 0;
        if entry_count > DENSE_PUSH_ENTRIES_PER_VERTEX * values.len() {
            // Most vertices are reached, so one scan afterwards is the fastest way to list them.
            for &(vertex, value) in nonzeros {
                edges.for_each_neighbor(vertex, |neighbor, weight| {
                    values[neighbor as usize] = values[neighbor as usize] + weight * value
                });
            }
            for (vertex, value) in (0..).zip(values) {
                support[nonzero_count] = vertex;
                nonzero_count += usize::from(!value.is_zero());
            }
        } else {
            // List each vertex when it first becomes nonzero.
            for &(vertex, value) in nonzeros {
                edges.for_each_neighbor(vertex, |neighbor, weight| {
                    let before = values[neighbor as usize];
                    values[neighbor as usize] = before + weight * value;
                    support[nonzero_count] = neighbor;
                    nonzero_count += usize::from(before.is_zero() & !weight.is_zero());
                });
            }
        }
        vector.nonzero_count = nonzero_count;
    }

    /// Computes `product` in the product buffer, and returns its nonzeros as `(vertex, value)`.
    fn multiply(&mut self, product: &VectorProduct) -> &[(Vertex, N)] {
        let vectors = &self.vectors;
        let buffer = &mut self.product_buffer[..];
        let mut length = 0;
        // If the first factor is a stored vector, it is applied while the source is read, which saves one loop.
        let (fused_factor, other_factors) = match product.factors[..] {
            [ProductFactor::Vector(index), ref rest @ ..] => (Some(&vectors[index].values[..]), rest),
            ref all => (None, all),
        };
        let mut append = |vertex: Vertex, value: N| {
            let value = fused_factor.map_or(value, |factor| value * factor[vertex as usize]);
            buffer[length] = (vertex, value);
            length += usize::from(!value.is_zero());
        };
        match product.source {
            ProductSource::AnchorNeighbors { anchor, edge_weights } => {
                let edges = self.store.weighted_edges(edge_weights);
                self.steps += edges.relation.entry_range(self.anchors[anchor]).len();
                edges.for_each_neighbor(self.anchors[anchor], append);
            }
            ProductSource::Vector(index) => {
                let SparseVector { values, support, nonzero_count } = &vectors[index];
                self.steps += nonzero_count;
                support[..*nonzero_count].iter().for_each(|&vertex| append(vertex, values[vertex as usize]));
            }
        }

        for factor in other_factors {
            let nonzeros = &mut buffer[..length];
            if nonzeros.is_empty() {
                break;
            }
            // The planner uses a `BitsetPull` only for a vector of ones on some neighbours of the first anchor, so the
            // pull is the size of an intersection. If that anchor has too many neighbours for bitsets, this falls
            // through to an ordinary pull.
            if let ProductFactor::BitsetPull { vector, edge_weights } = *factor
                && let Some(relation) = self.store.plan.as_relation(edge_weights)
                && let Some(mut count_neighbors) = self.neighborhood.neighbor_counter(
                    self.store.data_graph,
                    vectors[vector].nonzero_vertices(),
                    relation,
                )
            {
                self.steps += length;
                length = apply_factor(nonzeros, |vertex| count_neighbors(vertex).into());
                continue;
            }
            length = match *factor {
                ProductFactor::Vector(index) => {
                    apply_factor(nonzeros, |vertex| vectors[index].values[vertex as usize])
                }
                ProductFactor::VertexWeights(table) => {
                    apply_factor(nonzeros, |vertex| self.store.cells(table)[vertex as usize])
                }
                // A pull is the weighted sum of a vector over the neighbours of each vertex.
                ProductFactor::Pull { vector, edge_weights }
                | ProductFactor::BitsetPull { vector, edge_weights } => {
                    let edges = self.store.weighted_edges(edge_weights);
                    apply_factor(nonzeros, |vertex| {
                        self.steps += edges.relation.entry_range(vertex).len();
                        edges.neighbor_sum(vertex, &vectors[vector].values)
                    })
                }
            };
        }
        &self.product_buffer[..length]
    }

    /// Returns `(image of the root, homomorphisms of the tree)` for the current anchors, wherever the count is nonzero.
    pub fn root_vector(&mut self) -> &[(Vertex, N)] {
        self.pass.root.as_ref().map_or(&[], |root| self.multiply(root))
    }

    /// Returns the number of homomorphisms of the tree for the current anchors, which is 1 if the tree is empty.
    #[inline(always)]
    pub fn root_sum(&mut self) -> N {
        let Some(root) = &self.pass.root else { return N::one() };
        // The dot product of an adjacency list and one vector needs no buffer.
        if let (ProductSource::AnchorNeighbors { anchor, edge_weights }, &[ProductFactor::Vector(index)]) =
            (root.source, &root.factors[..])
        {
            let edges = self.store.weighted_edges(edge_weights);
            self.steps += edges.relation.entry_range(self.anchors[anchor]).len();
            return edges.neighbor_sum(self.anchors[anchor], &self.vectors[index].values);
        }
        self.multiply(root).iter().fold(N::zero(), |sum, &(_, value)| sum + value)
    }
}

/// Multiplies each `(vertex, value)` by `factor(vertex)`, moves the nonzero results to the front, and returns their
/// number.
#[inline(always)]
fn apply_factor<N: CountInteger>(nonzeros: &mut [(Vertex, N)], mut factor: impl FnMut(Vertex) -> N) -> usize {
    let mut kept_count = 0;
    for index in 0..nonzeros.len() {
        let (vertex, value) = nonzeros[index];
        let value = value * factor(vertex);
        nonzeros[kept_count] = (vertex, value);
        kept_count += usize::from(!value.is_zero());
    }
    kept_count
}
