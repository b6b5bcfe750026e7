//! The plan of the dynamic program that counts homomorphisms: an acyclic graph of tables, each defined in terms of
//! earlier ones, with estimated costs in nanoseconds.
//!
//! A *table* holds a number for each vertex, or for each adjacency entry (an edge from one endpoint), of the data
//! graph. `decomposition.rs` and `sharding.rs` add tables to the plan, and `table_builder.rs` computes them.
//! Definitions are interned, so a table that several queries need is computed once. The plan also holds alternatives
//! that were considered and rejected. A table that is certain to be computed is *committed*, after which it costs its
//! further users nothing.
//!
//! The costly tables count the homomorphisms of a *weighted query*, a small graph with a table of weights on each
//! vertex and edge. They are filled by a *pass*, which enumerates the images of the query's first vertex or first edge,
//! the *anchors*. The other vertices must form a tree, which is counted by sparse vector products. A pass over edges
//! visits only the *ascending* entries (u, v), those with u < v.

use std::collections::BTreeSet;

use foldhash::HashMap;
use indexmap::IndexMap;

use super::pass::TreePass;
use super::pass_planner::{RootChoice, plan_pass};
use super::statistics::{IndexedBy, ReachStatistics};
use super::weighted_query::{TableId, UNIT_EDGE_WEIGHTS, UNIT_VERTEX_WEIGHTS, WeightedQuery};
use crate::matching::data_graph::{ANY_EDGE, ANY_VERTEX, DataGraph, DomainId, RelationId};

/// The cost of reading or writing one cell of a table in sequence.
const CELL_NS: f64 = 1.0;
/// The cost of adding one cell to a total, which is a read and a write.
const CELL_ACCUMULATION_NS: f64 = 2.0 * CELL_NS;
/// The cost of adding a count to the hash map of pairs.
const PAIR_ACCUMULATION_NS: f64 = 25.0;
/// Testing whether an entry is in a relation costs as much as this many cells.
const CELLS_PER_RELATION_TEST: f64 = 3.0;

/// What a table contains.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum TableDefinition {
    /// 1 for the vertices in a set, and 0 for the others.
    Domain(DomainId),
    /// 1 for the adjacency entries in a set, such as the outgoing arcs, and 0 for the others.
    Relation(RelationId),
    /// The cell-by-cell product of two or more tables that are indexed alike.
    Product(Vec<TableId>),
    /// For each vertex u, the sum over its neighbours v of `edge_weights[(u, v)] * vertex_weights[v]`.
    NeighborSum { edge_weights: TableId, vertex_weights: TableId },
    /// The homomorphisms of `query`, counted by a pass for each image of its first vertex or its first two:
    ///
    /// - By vertex: vertex 0 is the anchor.
    /// - By entry: the edge (0, 1) is the anchor. Only the ascending entries are filled, and the others are 0.
    /// - By pair: vertex 0 is the anchor, and vertex 1 is the root of the tree.
    Homomorphisms { indexed_by: IndexedBy, query: WeightedQuery },
    /// The homomorphisms of `query` for each image of vertex `anchor_count`, the root of the tree, summed over all
    /// images of the one or two anchors before it. With two anchors, the sum is over the ascending entries only.
    Scattered { anchor_count: usize, query: WeightedQuery },
    /// The cell-by-cell sum of two tables that are indexed by vertex.
    Sum([TableId; 2]),
    /// A table for all entries, from two that have only ascending ones. For u < v, the entry (u, v) is `first[(u, v)]`
    /// and the entry (v, u) is `second[(u, v)]`.
    JoinedHalves([TableId; 2]),
    /// What the pass of the table `whole` yields if its first anchor ranges only over the vertices of one shard, a
    /// separately run part of the job. The parts of all shards add up to `whole`.
    ShardPart { whole: TableId, shard_count: u32 },
}

/// How a table is computed, and at what cost.
pub struct PlannedTable {
    pub indexed_by: IndexedBy,
    /// The pass of a `Homomorphisms` or `Scattered` table. If no pass is possible, this is `None` and the cost is
    /// infinite.
    pub pass: Option<TreePass>,
    /// The tables that must be in memory while this one is computed. They all have smaller ids.
    pub inputs: Vec<TableId>,
    /// The cost of computing the table from its `inputs`.
    pub cost: f64,
    is_committed: bool,
}

/// All tables that have been considered for one data graph.
pub struct TablePlan {
    /// A [`TableId`] is an index into this map.
    tables: IndexMap<TableDefinition, PlannedTable, foldhash::fast::RandomState>,
    /// For each query so far, the table that `decomposition.rs` has chosen for its homomorphisms by image of vertex 0.
    pub vertex_table_cache: HashMap<WeightedQuery, TableId>,
    statistics: ReachStatistics,
}

impl TablePlan {
    /// Returns a plan with only the two tables of unit weights. This takes time linear in the size of `data_graph`.
    pub fn new(data_graph: &DataGraph) -> Self {
        let mut plan = Self {
            tables: IndexMap::default(),
            vertex_table_cache: HashMap::default(),
            statistics: ReachStatistics::new(data_graph),
        };
        let all_vertices = plan.intern(TableDefinition::Domain(ANY_VERTEX), data_graph);
        let all_edges = plan.intern(TableDefinition::Relation(ANY_EDGE), data_graph);
        debug_assert_eq!([all_vertices, all_edges], [UNIT_VERTEX_WEIGHTS, UNIT_EDGE_WEIGHTS]);
        plan
    }

    pub fn table_count(&self) -> usize {
        self.tables.len()
    }

    pub fn definition(&self, table: TableId) -> &TableDefinition {
        self.tables.get_index(table as usize).expect("a table id is an index into the plan").0
    }

    pub fn planned(&self, table: TableId) -> &PlannedTable {
        &self.tables[table as usize]
    }

    /// Returns the relation if `table` is a [`TableDefinition::Relation`].
    pub fn as_relation(&self, table: TableId) -> Option<RelationId> {
        if let &TableDefinition::Relation(relation) = self.definition(table) { Some(relation) } else { None }
    }

    /// Returns the id of the table with this `definition`, and plans the table if it is new.
    pub fn intern(&mut self, definition: TableDefinition, data_graph: &DataGraph) -> TableId {
        if let Some(existing) = self.tables.get_index_of(&definition) {
            return existing as TableId;
        }
        let planned = self.plan_table(&definition, data_graph);
        self.tables.insert_full(definition, planned).0 as TableId
    }

    /// Derives the inputs, the cost and any pass of a new table.
    fn plan_table(&self, definition: &TableDefinition, data_graph: &DataGraph) -> PlannedTable {
        let entry_scan_cost = CELL_NS * self.statistics.entry_count;
        let without_pass = |indexed_by, inputs, work| self.with_cell_costs(indexed_by, inputs, work);
        match *definition {
            TableDefinition::Domain(_) => without_pass(IndexedBy::Vertex, Vec::new(), 0.0),
            TableDefinition::Relation(_) => {
                without_pass(IndexedBy::Entry, Vec::new(), CELLS_PER_RELATION_TEST * entry_scan_cost)
            }
            TableDefinition::Product(ref factors) => {
                without_pass(self.planned(factors[0]).indexed_by, factors.clone(), 0.0)
            }
            TableDefinition::NeighborSum { edge_weights, vertex_weights } => {
                let inputs =
                    [edge_weights, vertex_weights].into_iter().filter(|&table| self.is_stored(table));
                without_pass(IndexedBy::Vertex, inputs.collect(), entry_scan_cost)
            }
            TableDefinition::JoinedHalves(halves) => {
                without_pass(IndexedBy::Entry, halves.to_vec(), entry_scan_cost)
            }
            TableDefinition::Sum(halves) => without_pass(IndexedBy::Vertex, halves.to_vec(), 0.0),
            TableDefinition::ShardPart { whole, shard_count } => {
                let whole = self.planned(whole);
                without_pass(whole.indexed_by, whole.inputs.clone(), whole.cost / f64::from(shard_count))
            }
            TableDefinition::Homomorphisms { indexed_by, ref query } => {
                let (anchor_count, root) = match indexed_by {
                    IndexedBy::Vertex => (1, RootChoice::Cheapest),
                    IndexedBy::Entry => (2, RootChoice::Cheapest),
                    IndexedBy::Pair => (1, RootChoice::AfterAnchors),
                };
                self.plan_pass_table(indexed_by, query, anchor_count, root, data_graph)
            }
            TableDefinition::Scattered { anchor_count, ref query } => self.plan_pass_table(
                IndexedBy::Vertex,
                query,
                anchor_count,
                RootChoice::AfterAnchors,
                data_graph,
            ),
        }
    }

    /// Plans a table that is filled by a pass over `query`.
    fn plan_pass_table(
        &self,
        indexed_by: IndexedBy,
        query: &WeightedQuery,
        anchor_count: usize,
        root: RootChoice,
        data_graph: &DataGraph,
    ) -> PlannedTable {
        let relation_fraction = |table: TableId| {
            let entry_count = |relation| data_graph.relation(relation).entry_count() as f64;
            self.as_relation(table).map(|relation| entry_count(relation) / entry_count(ANY_EDGE).max(1.0))
        };
        let Some(pass) = plan_pass(query, anchor_count, root, &self.statistics, &relation_fraction) else {
            return self.with_cell_costs(indexed_by, Vec::new(), f64::INFINITY);
        };
        let labels = (0..query.size()).flat_map(|u| (0..query.size()).map(move |v| query.label(u, v)));
        let stored = BTreeSet::from_iter(labels.filter(|&table| self.is_stored(table)));
        let inputs = stored.into_iter().filter(|&table| pass.reads(table)).collect();
        let planned = self.with_cell_costs(indexed_by, inputs, pass.cost);
        PlannedTable { pass: Some(pass), ..planned }
    }

    /// Returns a table without a pass, whose cost is `work` plus that of writing its cells and reading its `inputs`.
    fn with_cell_costs(&self, indexed_by: IndexedBy, inputs: Vec<TableId>, work: f64) -> PlannedTable {
        let cost = work + CELL_NS * self.statistics.cell_count(indexed_by) * (1 + inputs.len()) as f64;
        PlannedTable { indexed_by, pass: None, inputs, cost, is_committed: false }
    }

    /// Whether `table` must be in memory for a pass or a neighbour sum to use it as weights. Unit weights need not be,
    /// and a relation is followed along its own adjacency lists. This is also false for a query's label "not adjacent",
    /// which has the same value as `UNIT_VERTEX_WEIGHTS`.
    fn is_stored(&self, table: TableId) -> bool {
        table != UNIT_VERTEX_WEIGHTS && self.as_relation(table).is_none()
    }

    /// Returns `tables` and their direct and indirect inputs. The traversal stops at each table that fails `filter`.
    fn with_dependencies(
        &self,
        tables: Vec<TableId>,
        filter: impl Fn(&PlannedTable) -> bool,
    ) -> BTreeSet<TableId> {
        let mut reached = BTreeSet::new();
        let mut stack = tables;
        while let Some(table) = stack.pop() {
            let planned = self.planned(table);
            if filter(planned) && reached.insert(table) {
                stack.extend(&planned.inputs);
            }
        }
        reached
    }

    /// Returns the tables that committing `table` would add to the work.
    fn uncommitted_dependencies(&self, table: TableId) -> BTreeSet<TableId> {
        self.with_dependencies(vec![table], |planned| !planned.is_committed)
    }

    /// Returns the cost of computing `tables` and all that they depend on, whether committed or not.
    pub fn total_cost(&self, tables: Vec<TableId>) -> f64 {
        self.with_dependencies(tables, |_| true).into_iter().map(|table| self.planned(table).cost).sum()
    }

    /// Returns the cost of computing `table` in addition to the committed tables.
    pub fn marginal_cost(&self, table: TableId) -> f64 {
        self.uncommitted_dependencies(table).into_iter().map(|table| self.planned(table).cost).sum()
    }

    /// Returns the cost of adding the finished `table` to a table of results, `additions` times.
    pub fn accumulation_cost(&self, table: TableId, additions: usize) -> f64 {
        let planned = self.planned(table);
        let pair_count = match (&planned.pass, planned.indexed_by) {
            (Some(pass), IndexedBy::Pair) => pass.root_nonzeros,
            _ => 0.0,
        };
        let cell_count = self.statistics.cell_count(planned.indexed_by);
        (CELL_ACCUMULATION_NS * cell_count + PAIR_ACCUMULATION_NS * pair_count) * additions as f64
    }

    /// Records that `table` and all that it depends on will be computed, so that their marginal cost becomes zero.
    pub fn commit(&mut self, table: TableId) {
        for dependency in self.uncommitted_dependencies(table) {
            self.tables[dependency as usize].is_committed = true;
        }
    }
}
