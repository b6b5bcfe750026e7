//! Plans the tables that count the homomorphisms of one term (a query graph without forbidden edges), by dynamic
//! programming over a tree decomposition whose separators are single vertices or edges. `expansion.rs` calls this for
//! each term.
//!
//! A *table* holds a number for each vertex or adjacency entry (an edge from one endpoint) of the data graph. A
//! *weighted query* has such a table of weights on each vertex, `label(v, v)`, and on each edge from either endpoint,
//! `label(u, v)`. The homomorphisms of a part that is attached only at a separator are counted for each image of the
//! separator. The part is then removed, and its table is multiplied into the weights of the separator. A tree shrinks
//! leaf by leaf to one vertex in this way, in linear time for each leaf.
//!
//! ```text
//!   a
//!   | \                1. remove d:        weight(c) = the degree of c
//!   |  c --- d         2. remove a and b:  weight(c) *= the homomorphisms of a triangle at c
//!   | /                3. the sum of weight(c) over all data vertices is the count
//!   b
//! ```
//!
//! A part that cannot be split further, such as the triangle, is counted by a *pass*: the images of one vertex or one
//! edge, the *anchors*, are enumerated, and the rest must be a tree (see `pass.rs`). Several choices of anchors are
//! planned and the cheapest is kept. If none leaves a tree, the table's cost is infinite.
//!
//! Up to two first vertices of a query are *distinguished*: they are never removed, and their images index its table.
//! Nothing is computed here: `intern` adds a table's definition to the plan and returns its id, and `marginal_cost` is
//! what the table would add to the work already chosen.

use super::statistics::IndexedBy;
use super::table_plan::{TableDefinition, TablePlan};
use super::term::ExpansionTerm;
use super::weighted_query::{
    NOT_ADJACENT, SeparatedPart, TableId, UNIT_EDGE_WEIGHTS, UNIT_VERTEX_WEIGHTS, WeightedQuery, neighbors,
    renumbered, smallest_part,
};
use crate::matching::data_graph::DataGraph;
use crate::numeric::{CompactSort, bit_positions};

/// Passes that are not anchored at the distinguished vertex are tried only for a table that otherwise costs more than
/// this many nanoseconds.
const MIN_NS_TO_TRY_SCATTERING: f64 = 3e6;

impl TablePlan {
    /// Returns the table of the homomorphisms of `term` for each image of its distinguished vertices. If it has none,
    /// the table is indexed by vertex, and its sum is the number of homomorphisms.
    pub fn term_table(&mut self, term: &ExpansionTerm, data_graph: &DataGraph) -> TableId {
        let ExpansionTerm { query_graph, distinguished_count } = term;
        let mut query = WeightedQuery::new(query_graph.size(), |u, v| {
            let constraint = query_graph.constraint(u, v);
            if u == v {
                self.intern(TableDefinition::Domain(query_graph.domains[u]), data_graph)
            } else if constraint.is_required {
                self.intern(TableDefinition::Relation(constraint.relation), data_graph)
            } else {
                NOT_ADJACENT
            }
        });
        // A part's interior is never empty and has no distinguished vertex, so each step shrinks the query.
        while let Some(part) = smallest_part(&query, *distinguished_count) {
            query = self.eliminate(query, part, data_graph);
        }
        match (distinguished_count, query.size()) {
            (0 | 1, 1) => query.label(0, 0),
            // No separator is left, and any vertex can index the table. Try one from each automorphism orbit (a bit
            // set).
            (0, _) => {
                let table_at_orbit = |orbit: u32| {
                    let rest = SeparatedPart::all_outside(&query, lowest_bit(orbit));
                    self.eliminate(query.clone(), rest, data_graph).label(0, 0)
                };
                let candidates = Vec::from_iter(query.orbits(&[]).into_iter().map(table_at_orbit));
                self.cheapest(candidates)
            }
            // The two distinguished vertices are adjacent, and all else has become their weights.
            (_, 2) => self.edge_tables(&query, data_graph)[0],
            // The two distinguished vertices are not adjacent.
            _ => {
                self.intern(TableDefinition::Homomorphisms { indexed_by: IndexedBy::Pair, query }, data_graph)
            }
        }
    }

    /// Removes the interior of `part` from `query`, and multiplies the part's table into the weights of its separator.
    /// The remaining vertices keep their order.
    fn eliminate(
        &mut self,
        mut query: WeightedQuery,
        part: SeparatedPart,
        data_graph: &DataGraph,
    ) -> WeightedQuery {
        // In the extracted query, the separator comes first and has unit weights.
        let extracted = part.extract(&query);
        // The first and the last vertex of the separator.
        let u = part.separator.trailing_zeros() as usize;
        let v = part.separator.ilog2() as usize;
        if u == v {
            let table = self.vertex_table(extracted, data_graph);
            query.set(u, u, self.product([query.label(u, u), table], data_graph));
        } else {
            let [forward, backward] = self.edge_tables(&extracted, data_graph);
            query.set(u, v, self.product([query.label(u, v), forward], data_graph));
            query.set(v, u, self.product([query.label(v, u), backward], data_graph));
        }
        query.submatrix(&Vec::from_iter((0..query.size()).filter(|vertex| part.interior >> vertex & 1 == 0)))
    }

    /// Returns the cheapest table of the homomorphisms of `query` for each image of vertex 0, without looking for
    /// separators. Vertex 0 must have unit weights.
    fn vertex_table(&mut self, query: WeightedQuery, data_graph: &DataGraph) -> TableId {
        debug_assert_eq!(query.label(0, 0), UNIT_VERTEX_WEIGHTS);
        if query.size() == 2 {
            let (edge_weights, vertex_weights) = (query.label(0, 1), query.label(1, 1));
            return self.intern(TableDefinition::NeighborSum { edge_weights, vertex_weights }, data_graph);
        }
        if let Some(&cached) = self.vertex_table_cache.get(&query) {
            return cached;
        }
        // Anchor a pass at vertex 0, or anchor it at an edge of vertex 0 and then sum over that edge.
        let anchored = TableDefinition::Homomorphisms { indexed_by: IndexedBy::Vertex, query: query.clone() };
        let mut candidates = vec![self.intern(anchored, data_graph)];
        for orbit in query.orbits(&[0]).into_iter().filter(|orbit| orbit & neighbors(&query, 0) != 0) {
            let rest = SeparatedPart::all_outside(&query, 1 | lowest_bit(orbit));
            let single_edge = self.eliminate(query.clone(), rest, data_graph);
            candidates.push(self.vertex_table(single_edge, data_graph));
        }
        let mut best = self.cheapest(candidates);
        if self.marginal_cost(best) > MIN_NS_TO_TRY_SCATTERING {
            let candidates = [vec![best], self.scattered_tables(&query, data_graph)].concat();
            best = self.cheapest(candidates);
        }
        self.vertex_table_cache.insert(query, best);
        best
    }

    /// Returns alternative tables of the homomorphisms of `query` for each image of vertex 0. Their passes are anchored
    /// at other vertices and edges, and have vertex 0 as the root of their tree.
    fn scattered_tables(&mut self, query: &WeightedQuery, data_graph: &DataGraph) -> Vec<TableId> {
        let anchored_at = |plan: &mut Self, anchors: &[usize]| {
            let query = renumbered(query, &[anchors, &[0]].concat());
            plan.intern(TableDefinition::Scattered { anchor_count: anchors.len(), query }, data_graph)
        };
        let mut tables = Vec::new();
        for u in query.orbits(&[0]).into_iter().map(|orbit| orbit.trailing_zeros() as usize) {
            tables.push(anchored_at(self, &[u]));
            for v in bit_positions(neighbors(query, u)).filter(|&v| v > u) {
                // A pass gives its first anchor the image with the smaller id, so an edge needs both orders.
                let halves = [anchored_at(self, &[u, v]), anchored_at(self, &[v, u])];
                tables.push(self.intern(TableDefinition::Sum(halves), data_graph));
            }
        }
        tables
    }

    /// Returns the tables of the homomorphisms of `query` for each image of the entry (0, 1), and of the entry (1, 0).
    /// The vertices 0 and 1 must be adjacent.
    ///
    /// A pass visits each data edge only from its endpoint of higher degree, so that a hub's adjacency list is read
    /// once, and not once for each of its edges. So each table is joined from the passes for both orders of 0 and 1.
    fn edge_tables(&mut self, query: &WeightedQuery, data_graph: &DataGraph) -> [TableId; 2] {
        debug_assert_ne!(query.label(0, 1), NOT_ADJACENT);
        let [forward, backward] = [[0, 1], [1, 0]].map(|anchors| {
            let query = renumbered(query, &anchors);
            self.intern(TableDefinition::Homomorphisms { indexed_by: IndexedBy::Entry, query }, data_graph)
        });
        [[forward, backward], [backward, forward]]
            .map(|halves| self.intern(TableDefinition::JoinedHalves(halves), data_graph))
    }

    /// Returns the cell-by-cell product of two tables that are indexed alike. Nested products are flattened and sorted,
    /// and unit weights are dropped, so that equal products get the same id.
    fn product(&mut self, tables: [TableId; 2], data_graph: &DataGraph) -> TableId {
        let factors_of = |table: TableId| match self.definition(table) {
            TableDefinition::Product(factors) => factors.clone(),
            _ => vec![table],
        };
        let is_unit = |table: TableId| table == UNIT_VERTEX_WEIGHTS || table == UNIT_EDGE_WEIGHTS;
        let mut factors =
            Vec::from_iter(tables.into_iter().flat_map(factors_of).filter(|&factor| !is_unit(factor)));
        factors.compact_sort();
        match factors[..] {
            [] => tables[0],
            [only] => only,
            _ => self.intern(TableDefinition::Product(factors), data_graph),
        }
    }

    /// Returns the first of the `candidates` that add the least to the cost of the plan.
    fn cheapest(&self, candidates: Vec<TableId>) -> TableId {
        let with_costs = candidates.into_iter().map(|table| (self.marginal_cost(table), table));
        with_costs.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(UNIT_VERTEX_WEIGHTS, |(_, table)| table)
    }
}

/// Returns the bit set that contains only the smallest member of `set`.
fn lowest_bit(set: u32) -> u32 {
    set & set.wrapping_neg()
}
