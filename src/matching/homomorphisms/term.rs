//! The terms of the linear combination that `expansion.rs` builds, and the two identities that produce them.
//!
//! A *term* is a query graph (a compiled pattern) that forbids no edge. Its *homomorphisms* map its vertices to data
//! vertices so that all required edges are present, and its *embeddings* are the injective homomorphisms.
//!
//! 1. Inclusion-exclusion removes a forbidden edge: the embeddings without the edge are those with the pair
//!    unconstrained, minus those with the edge required. So f forbidden pairs give 2^f terms.
//! 2. Möbius inversion turns embeddings into homomorphisms. A *quotient* T/P merges each block of a partition P of the
//!    vertices of T into one vertex.
//!
//! ```text
//! embeddings(T) = sum over all partitions P of  mu(P) * homomorphisms(T/P)
//! mu(P)         = product over the blocks of P, each of b vertices, of  (-1)^(b-1) * (b-1)!
//! ```
//!
//! The data graph has no loops, so a partition that merges two adjacent vertices contributes nothing.

use crate::matching::data_graph::DataGraph;
use crate::matching::query_graph::{PairConstraint, QueryGraph};
use crate::numeric::bit_positions;

/// A query graph without forbidden edges, in a standard numbering, so that isomorphic terms are nearly always equal.
/// Two that are not equal are merely counted separately.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct ExpansionTerm {
    pub query_graph: QueryGraph,
    /// The number of *distinguished* vertices, at most 2. They are the first vertices, and the term has a separate
    /// count for each of their images. Two distinguished vertices must have distinct images, even in a homomorphism.
    pub distinguished_count: usize,
}

/// A partition of the first few vertices of a term.
struct VertexPartition {
    /// The bit set of the vertices of each block.
    blocks: Vec<u32>,
    /// The Möbius coefficient, mu in the module comment.
    coefficient: i128,
}

impl ExpansionTerm {
    /// Renumbers `query_graph`, with the `distinguished` vertices first. It must have no forbidden edges, and no tags
    /// (extra labels that restrict its automorphisms).
    fn new(query_graph: &QueryGraph, distinguished: &[usize], data_graph: &mut DataGraph) -> Self {
        debug_assert!(distinguished.len() <= 2);
        let mut new_ids = vec![0; query_graph.size()];
        for (new_id, vertex) in
            query_graph.label_matrix().near_canonical_order(distinguished).into_iter().enumerate()
        {
            new_ids[vertex] = new_id;
        }
        Self {
            query_graph: query_graph.quotient(&new_ids, data_graph),
            distinguished_count: distinguished.len(),
        }
    }

    /// Applies inclusion-exclusion to the forbidden edges of `query_graph`. Returns terms with signs, whose signed
    /// numbers of embeddings add up to the embeddings of `query_graph`.
    ///
    /// There is a term for each subset of the [`forbidden_pairs`], so the caller must check that those are few.
    pub fn expand_forbidden_edges(
        query_graph: &QueryGraph,
        distinguished: &[usize],
        data_graph: &mut DataGraph,
    ) -> Vec<(Self, i128)> {
        let forbidden = forbidden_pairs(query_graph);
        // `quotient` renumbers each vertex as given, merges those with equal numbers, and clears the tags. With the
        // identity, it does only the last.
        let untagged = query_graph.quotient(&Vec::from_iter(0..query_graph.size()), data_graph);
        // If bit i of `violated` is set, the edge of `forbidden[i]` is required. Otherwise the pair is unconstrained.
        let signed_term = |violated: u64| {
            let mut term = untagged.clone();
            for (index, &[u, v]) in forbidden.iter().enumerate() {
                let is_violated = violated >> index & 1 == 1;
                let constraint = if is_violated {
                    PairConstraint::requiring(query_graph.constraint(u, v).relation)
                } else {
                    PairConstraint::FREE
                };
                term.set_constraint([u, v], constraint, data_graph);
            }
            let sign = if violated.count_ones().is_multiple_of(2) { 1 } else { -1 };
            (Self::new(&term, distinguished, data_graph), sign)
        };
        (0..1 << forbidden.len()).map(signed_term).collect()
    }

    /// Returns the quotients that merge at least two vertices, each with its Möbius coefficient. Their homomorphisms,
    /// times the coefficients, add up to this term's embeddings minus its homomorphisms.
    ///
    /// Equal quotients are not combined, and those that obviously have no homomorphism are left out. Returns `None` if
    /// there are more than `max_partitions` partitions.
    pub fn proper_quotients(
        &self,
        max_partitions: usize,
        data_graph: &mut DataGraph,
    ) -> Option<Vec<(Self, i128)>> {
        let size = self.query_graph.size();
        let mut quotients = Vec::new();
        for VertexPartition { blocks, coefficient } in self.partitions(max_partitions)? {
            if blocks.len() == size {
                continue;
            }
            let mut block_of = vec![0; size];
            for (index, block) in blocks.into_iter().enumerate() {
                bit_positions(block).for_each(|vertex| block_of[vertex] = index);
            }
            let quotient = self.query_graph.quotient(&block_of, data_graph);
            if !quotient.is_impossible() {
                let distinguished = &[0, 1][..self.distinguished_count];
                quotients.push((Self::new(&quotient, distinguished, data_graph), coefficient));
            }
        }
        Some(quotients)
    }

    /// Returns the partitions of the vertices into independent sets in which distinguished vertex i is in block i, or
    /// `None` as soon as there are more than `max_partitions`.
    fn partitions(&self, max_partitions: usize) -> Option<Vec<VertexPartition>> {
        let singletons = Vec::from_iter((0..self.distinguished_count).map(|vertex| 1 << vertex));
        let mut partitions = vec![VertexPartition { blocks: singletons, coefficient: 1 }];
        // Each further vertex joins a block that contains none of its neighbours, or starts a new block.
        for vertex in self.distinguished_count..self.query_graph.size() {
            let neighbors = self.query_graph.neighbors(vertex);
            let mut extended = Vec::new();
            for VertexPartition { mut blocks, coefficient } in partitions {
                for (index, block) in blocks.iter().enumerate().filter(|&(_, block)| block & neighbors == 0) {
                    let mut joined = blocks.clone();
                    joined[index] |= 1 << vertex;
                    // Growing a block from b to b + 1 vertices multiplies mu by -b.
                    let coefficient = -coefficient * i128::from(block.count_ones());
                    extended.push(VertexPartition { blocks: joined, coefficient });
                }
                blocks.push(1 << vertex);
                extended.push(VertexPartition { blocks, coefficient });
            }
            if extended.len() > max_partitions {
                return None;
            }
            partitions = extended;
        }
        Some(partitions)
    }
}

/// Returns the pairs `[u, v]`, with u < v, between which `query_graph` forbids some kind of edge.
pub fn forbidden_pairs(query_graph: &QueryGraph) -> Vec<[usize; 2]> {
    let pairs = (0..query_graph.size()).flat_map(|v| (0..v).map(move |u| [u, v]));
    let is_forbidding =
        |constraint: PairConstraint| !constraint.is_required && constraint != PairConstraint::FREE;
    pairs.filter(|&[u, v]| is_forbidding(query_graph.constraint(u, v))).collect()
}
