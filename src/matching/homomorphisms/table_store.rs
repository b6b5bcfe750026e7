//! The tables of a homomorphism count that are currently in memory, and access to them as weights.
//!
//! A *table* holds a number for each vertex of the data graph, or for each of its adjacency entries in CSR order.
//! `evaluation.rs` fills the store and frees its tables, and `table_builder.rs` and `pass_evaluator.rs` read it.
//!
//! Two kinds of table serve as weights without being in memory. One is the table of unit vertex weights. The other is a
//! *relation*, which is 1 for the entries with certain directions and colours and 0 for the rest: the data graph has
//! separate adjacency lists for it, which contain only the entries of weight 1.

use num_traits::PrimInt;

use super::table_plan::TablePlan;
use super::weighted_query::{TableId, UNIT_EDGE_WEIGHTS, UNIT_VERTEX_WEIGHTS};
use crate::graph::Vertex;
use crate::matching::data_graph::{ANY_EDGE, DataGraph};
use crate::matching::relation::Relation;

/// The type of a table's cells. `expansion.rs` picks one that holds every possible count, so the arithmetic on cells
/// does not check for overflow.
pub trait CountInteger: PrimInt + Into<u128> + From<u64> + Send + Sync {}
impl CountInteger for u64 {}
impl CountInteger for u128 {}

/// The tables of a plan that have been computed and are still needed.
pub struct TableStore<'a, N> {
    pub data_graph: &'a DataGraph<'a>,
    pub plan: &'a TablePlan,
    /// The cells of each table, by its id. A table that is not in memory is empty.
    pub tables: Vec<Vec<N>>,
}

/// Adjacency lists with a weight for each entry.
#[derive(Clone, Copy)]
pub struct WeightedEdges<'a, N> {
    pub relation: &'a Relation,
    /// The weight of each entry of `relation`, which then holds all edges. `None` if every entry has weight 1.
    weights: Option<&'a [N]>,
}

impl<N: CountInteger> TableStore<'_, N> {
    /// Returns the cells of `table`, which must be in memory.
    #[inline(always)]
    pub fn cells(&self, table: TableId) -> &[N] {
        &self.tables[table as usize]
    }

    /// Returns the edges with the weights `table`, which must be a relation, or be indexed by entry and in memory.
    #[inline(always)]
    pub fn weighted_edges(&self, table: TableId) -> WeightedEdges<'_, N> {
        // The commonest table is recognised without a look-up in the plan.
        let relation = if table == UNIT_EDGE_WEIGHTS { Some(ANY_EDGE) } else { self.plan.as_relation(table) };
        let weights = relation.is_none().then(|| self.cells(table));
        WeightedEdges { relation: self.data_graph.relation(relation.unwrap_or(ANY_EDGE)), weights }
    }

    /// Returns the weight of `vertex` in `table`, which must be the unit weights, or be indexed by vertex and in
    /// memory.
    #[inline(always)]
    pub fn vertex_weight(&self, table: TableId, vertex: Vertex) -> N {
        if table == UNIT_VERTEX_WEIGHTS { N::one() } else { self.cells(table)[vertex as usize] }
    }
}

impl<N: CountInteger> WeightedEdges<'_, N> {
    /// Calls `visit(neighbor, weight)` for each entry in the adjacency list of `vertex`. A weight may be zero.
    #[inline(always)]
    pub fn for_each_neighbor(self, vertex: Vertex, mut visit: impl FnMut(Vertex, N)) {
        let neighbors = self.relation.neighbors(vertex);
        match self.weights {
            None => neighbors.iter().for_each(|&neighbor| visit(neighbor, N::one())),
            Some(weights) => neighbors
                .iter()
                .zip(&weights[self.relation.entry_range(vertex)])
                .for_each(|(&neighbor, &weight)| visit(neighbor, weight)),
        }
    }

    /// Returns the sum of `weight * values[neighbor]` over the adjacency list of `vertex`.
    #[inline(always)]
    pub fn neighbor_sum(self, vertex: Vertex, values: &[N]) -> N {
        let mut sum = N::zero();
        self.for_each_neighbor(vertex, |neighbor, weight| sum = sum + weight * values[neighbor as usize]);
        sum
    }

    /// Returns the weight of the edge from `u` to `v`. `entry` must be its index among all entries of the data graph.
    #[inline(always)]
    pub fn weight(self, entry: usize, [u, v]: [Vertex; 2]) -> N {
        self.weights.map_or_else(|| u64::from(self.relation.contains(u, v)).into(), |weights| weights[entry])
    }
}
