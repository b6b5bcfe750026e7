//! Plans a *pass* for `table_plan.rs`: a count of the homomorphisms of a small weighted query graph by sparse vector
//! products. `pass.rs` defines the plan and shows an example.
//!
//! The pass enumerates the images of the query's first vertex or first edge, the *anchors*. The other vertices must
//! form a tree. Each tree vertex gets a vector of the homomorphisms of its subtree, which is the element-wise product
//! of the adjacency lists of its adjacent anchors, its weights, and its children's vectors times the adjacency matrix.
//!
//! The planner tries each allowed root, and makes these choices greedily from the leaves up:
//!
//! - A child's vector is *pushed* from its nonzeros to their neighbours, or *pulled* from the neighbours of the
//!   parent's nonzeros, whichever reads adjacency entries at less cost.
//! - The sparsest operand of a product is its *source*, whose nonzeros are enumerated.
//! - Operands at *level* 0, which depend only on the first anchor, are multiplied outside the loop over the second
//!   anchor, which is level 1.
//! - Equal vectors are stored once.
//!
//! Sparsity is estimated from a vector's *reach*: its distance from the anchors. Costs are modelled nanoseconds, summed
//! over all images of the anchors. `total_size` is such a sum too, of the vertices in a reach and of their adjacency
//! entries (their degrees). In a query, `label(v, v)` is the id of the table of a vertex's weights, and `label(u, v)`
//! that of the edge from u to v.

use super::pass::{ProductFactor, ProductSource, StoredVector, TreePass, VectorProduct};
use super::statistics::{Reach, ReachOrigin, ReachStatistics};
use super::weighted_query::{
    TableId, UNIT_EDGE_WEIGHTS, UNIT_VERTEX_WEIGHTS, WeightedQuery, all_vertices, component, neighbors,
};
use crate::numeric::{CompactSort, bit_positions};

/// The cost of starting a loop: a product, or the scan of one adjacency list.
const LOOP_START_NS: f64 = 8.0;
/// The cost of one operand of a product at one vertex.
const OPERAND_NS: f64 = 0.55;
/// The cost of storing one nonzero.
const STORE_NS: f64 = 1.0;
/// The cost of pulling along one adjacency entry.
const PULL_NS: f64 = 0.5;
/// The cost of pushing along one adjacency entry.
const PUSH_NS: f64 = 0.85;
/// The cost of a pull by bitsets, for each nonzero of the product's source.
const BITSET_PULL_NS: f64 = 2.5;

/// Which vertex of the tree is its root.
#[derive(Clone, Copy)]
pub enum RootChoice {
    /// Any vertex will do, because only the sum of the root's vector is needed.
    Cheapest,
    /// The first vertex after the anchors, because a count for each of its images is needed.
    AfterAnchors,
}

/// Returns the cheapest pass over `query` whose anchors are its first `anchor_count` vertices, or `None` if the other
/// vertices do not form a tree.
///
/// There must be one anchor, or two adjacent ones. Every leaf of the tree must be adjacent to an anchor, unless it is a
/// root that [`RootChoice::AfterAnchors`] prescribes. If a table of edge weights holds only zeros and ones because it
/// is a condition on direction and colour, `relation_fraction` returns the fraction of ones, and otherwise `None`.
pub fn plan_pass(
    query: &WeightedQuery,
    anchor_count: usize,
    root_choice: RootChoice,
    statistics: &ReachStatistics,
    relation_fraction: &dyn Fn(TableId) -> Option<f64>,
) -> Option<TreePass> {
    debug_assert!(matches!(anchor_count, 1 | 2));
    let statistics = &statistics.for_anchors(anchor_count);
    let (anchor_weights, anchor_edge_weights) = match anchor_count {
        2 => ([query.label(0, 0), query.label(1, 1)], query.label(0, 1)),
        _ => ([query.label(0, 0), UNIT_VERTEX_WEIGHTS], UNIT_EDGE_WEIGHTS),
    };
    if query.size() == anchor_count {
        // The query is a single edge.
        return Some(TreePass {
            vectors: Vec::new(),
            root: None,
            anchor_weights,
            anchor_edge_weights,
            cost: LOOP_START_NS * statistics.iteration_count(1),
            root_nonzeros: 0.0,
        });
    }
    let tree = all_vertices(query) >> anchor_count << anchor_count;
    if !is_tree(query, tree) {
        return None;
    }
    let pass_with_root = |root: usize| {
        let mut planner = PassPlanner {
            query,
            anchor_count,
            statistics,
            relation_fraction,
            vectors: Vec::new(),
            cost: 0.0,
        };
        let root = planner.plan_subtree(root, root);
        TreePass {
            cost: planner.cost + planner.product_cost(&root),
            root_nonzeros: statistics.total_size(root.level, root.reach).vertices,
            vectors: planner.vectors,
            root: Some(root.product),
            anchor_weights,
            anchor_edge_weights,
        }
    };
    let roots = match root_choice {
        RootChoice::Cheapest => anchor_count..query.size(),
        RootChoice::AfterAnchors => anchor_count..anchor_count + 1,
    };
    roots.map(pass_with_root).min_by(|a, b| a.cost.total_cmp(&b.cost))
}

/// Whether the bit set `vertices`, which must not be empty, induces a tree in `query`.
fn is_tree(query: &WeightedQuery, vertices: u32) -> bool {
    let degree_sum: u32 =
        bit_positions(vertices).map(|vertex| (neighbors(query, vertex) & vertices).count_ones()).sum();
    let first = vertices.trailing_zeros() as usize;
    degree_sum == 2 * (vertices.count_ones() - 1)
        && component(|vertex| neighbors(query, vertex), first, vertices) == vertices
}

/// A product with the estimates that the planner needs.
#[derive(Clone)]
struct PlannedProduct {
    product: VectorProduct,
    /// The last anchor that the product depends on.
    level: usize,
    /// Where the product's source can be nonzero.
    source_reach: Reach,
    /// Where the whole product can be nonzero.
    reach: Reach,
}

impl PlannedProduct {
    /// Returns the product that has no operand but `source`.
    fn from_source(source: ProductSource, level: usize, reach: Reach) -> Self {
        Self { product: VectorProduct { source, factors: Vec::new() }, level, source_reach: reach, reach }
    }
}

/// The state of planning a pass for one choice of root.
struct PassPlanner<'a> {
    query: &'a WeightedQuery,
    anchor_count: usize,
    statistics: &'a ReachStatistics,
    /// See [`plan_pass`].
    relation_fraction: &'a dyn Fn(TableId) -> Option<f64>,
    /// The vectors that are stored so far.
    vectors: Vec<StoredVector>,
    /// The cost of computing `vectors`.
    cost: f64,
}

impl PassPlanner<'_> {
    /// Returns the product for the subtree at `vertex`, and stores the vectors that it reads. The root of the tree is
    /// passed as its own `parent`.
    fn plan_subtree(&mut self, vertex: usize, parent: usize) -> PlannedProduct {
        let query = self.query;
        let adjacent = neighbors(query, vertex);
        let anchors = (1 << self.anchor_count) - 1;
        // The operands that could be the source: the anchors' adjacency lists, and later the pushed children.
        let mut operands = Vec::from_iter(
            bit_positions(adjacent & anchors).map(|anchor| self.anchor_neighbors(anchor, vertex)),
        );
        let children = bit_positions(adjacent & !anchors & !(1 << parent));
        let mut subtrees = Vec::from_iter(children.map(|child| (child, self.plan_subtree(child, vertex))));
        // The children nearest to the anchors come first, because they restrict where the later ones are pulled.
        subtrees.compact_sort_by_key(|(_, subtree)| subtree.reach.steps);
        let subtree_levels = subtrees.iter().map(|(_, subtree)| subtree.level);
        let level = operands.iter().map(|operand| operand.level).chain(subtree_levels).fold(0, usize::max);

        let is_next_to_first_anchor = adjacent & 1 == 1;
        let mut pulls = Vec::new();
        for (child, subtree) in subtrees {
            let push_cost = PUSH_NS * self.statistics.total_size(subtree.level, subtree.reach).entries;
            // A pull needs an operand that says at which vertices to evaluate it.
            let pull_cost = self
                .product_reach(&operands, level)
                .map(|reach| PULL_NS * self.statistics.total_size(level, reach).entries);
            let edge_weights = query.label(vertex, child);
            if self.is_unweighted_common_neighbor(child) && is_next_to_first_anchor {
                pulls.push(ProductFactor::BitsetPull { vector: self.store(&subtree, None), edge_weights });
            } else if pull_cost.is_some_and(|pull_cost| pull_cost < push_cost) {
                pulls.push(ProductFactor::Pull { vector: self.store(&subtree, None), edge_weights });
            } else {
                operands.push(self.pushed(&subtree, query.label(child, vertex)));
            }
        }

        let mut vertex_weights =
            Some(query.label(vertex, vertex)).filter(|&table| table != UNIT_VERTEX_WEIGHTS);
        // Hoist what does not depend on the second anchor, including the weights, out of the loop over that anchor.
        let invariant = Vec::from_iter(operands.extract_if(.., |operand| operand.level < level));
        if !invariant.is_empty() {
            let hoisted = self.multiply(invariant, vertex_weights.take(), 0);
            let source = ProductSource::Vector(self.store(&hoisted, None));
            operands.push(PlannedProduct::from_source(source, 0, hoisted.reach));
        }
        // Pulls are the costliest factors, so they come last, when the fewest nonzeros are left.
        let mut planned = self.multiply(operands, vertex_weights, level);
        planned.product.factors.extend(pulls);
        planned
    }

    /// Returns the operand for the query edge from `anchor` to `vertex`: the anchor's weighted adjacency list.
    fn anchor_neighbors(&self, anchor: usize, vertex: usize) -> PlannedProduct {
        let edge_weights = self.query.label(anchor, vertex);
        let origin = [ReachOrigin::FirstAnchor, ReachOrigin::SecondAnchor][anchor];
        let reach = Reach { origin, steps: 0, fraction: self.edge_fraction(edge_weights) };
        PlannedProduct::from_source(ProductSource::AnchorNeighbors { anchor, edge_weights }, anchor, reach)
    }

    /// Stores the result of pushing `subtree` along the edges with `edge_weights`, and returns it as an operand.
    fn pushed(&mut self, subtree: &PlannedProduct, edge_weights: TableId) -> PlannedProduct {
        let reach = Reach {
            origin: subtree.reach.origin,
            steps: subtree.reach.steps + 1,
            fraction: self.edge_fraction(edge_weights),
        };
        let source = ProductSource::Vector(self.store(subtree, Some(edge_weights)));
        PlannedProduct::from_source(source, subtree.level, reach)
    }

    /// Returns the fraction of all adjacency entries that are read when following edges with `edge_weights`.
    fn edge_fraction(&self, edge_weights: TableId) -> f64 {
        (self.relation_fraction)(edge_weights).unwrap_or(1.0)
    }

    /// Whether `child` is a leaf that is adjacent to two anchors, and has unit weights and only zeros and ones on its
    /// three edges. Its vector is then just a set of common neighbours of the anchors.
    fn is_unweighted_common_neighbor(&self, child: usize) -> bool {
        const BOTH_ANCHORS: u32 = 0b11;
        let adjacent = neighbors(self.query, child);
        let is_relation =
            |neighbor: usize| (self.relation_fraction)(self.query.label(neighbor, child)).is_some();
        self.anchor_count == 2
            && adjacent & BOTH_ANCHORS == BOTH_ANCHORS
            && (adjacent & !BOTH_ANCHORS).count_ones() == 1
            && self.query.label(child, child) == UNIT_VERTEX_WEIGHTS
            && bit_positions(adjacent).all(is_relation)
    }

    /// Estimates where the product of `operands` is nonzero: at the common neighbours of the anchors if it includes the
    /// neighbours of each, and otherwise wherever its sparsest operand is. Returns `None` if there are no operands.
    fn product_reach(&self, operands: &[PlannedProduct], level: usize) -> Option<Reach> {
        let reaches = || operands.iter().map(|operand| operand.reach);
        let next_to =
            |origin: ReachOrigin| reaches().find(|reach| reach.origin == origin && reach.steps == 0);
        if let (Some(first), Some(second)) =
            (next_to(ReachOrigin::FirstAnchor), next_to(ReachOrigin::SecondAnchor))
        {
            let fraction = first.fraction * second.fraction;
            return Some(Reach { origin: ReachOrigin::BothAnchors, steps: 0, fraction });
        }
        let nonzeros = |reach: &Reach| self.statistics.total_size(level, *reach).vertices;
        reaches().min_by(|a, b| nonzeros(a).total_cmp(&nonzeros(b)))
    }

    /// Returns the product of `operands` and any `vertex_weights`. The sparsest operand becomes the source, and the
    /// others are stored. There must be at least one operand, and none may have factors of its own.
    fn multiply(
        &mut self,
        mut operands: Vec<PlannedProduct>,
        vertex_weights: Option<TableId>,
        level: usize,
    ) -> PlannedProduct {
        debug_assert!(operands.iter().all(|operand| operand.product.factors.is_empty()));
        let nonzeros = |operand: &PlannedProduct| self.statistics.total_size(level, operand.reach).vertices;
        operands.compact_sort_by(|a, b| nonzeros(a).total_cmp(&nonzeros(b)));
        let reach = self
            .product_reach(&operands, level)
            .expect("a leaf of the tree is adjacent to an anchor, or it would have been eliminated");
        let stored = operands[1..].iter().map(|operand| ProductFactor::Vector(self.store(operand, None)));
        let factors = stored.chain(vertex_weights.map(ProductFactor::VertexWeights)).collect();
        let sparsest = &operands[0];
        PlannedProduct {
            product: VectorProduct { source: sparsest.product.source, factors },
            level,
            source_reach: sparsest.reach,
            reach,
        }
    }

    /// Returns the cost of computing `planned` from its operands, without storing it.
    fn product_cost(&self, planned: &PlannedProduct) -> f64 {
        let source_size = self.statistics.total_size(planned.level, planned.source_reach);
        let size = self.statistics.total_size(planned.level, planned.reach);
        let factor_cost = |factor: &ProductFactor| match *factor {
            ProductFactor::Pull { edge_weights, .. } => {
                LOOP_START_NS * size.vertices + PULL_NS * self.edge_fraction(edge_weights) * size.entries
            }
            ProductFactor::BitsetPull { .. } => {
                LOOP_START_NS * size.vertices + BITSET_PULL_NS * source_size.vertices
            }
            ProductFactor::Vector(_) | ProductFactor::VertexWeights(_) => OPERAND_NS * size.vertices,
        };
        LOOP_START_NS * self.statistics.iteration_count(planned.level)
            + OPERAND_NS * source_size.vertices
            + planned.product.factors.iter().map(factor_cost).sum::<f64>()
    }

    /// Returns the index of the stored vector that holds `planned`, after a push along the edge weights `push_along` if
    /// those are given. The vector is added, and its cost charged, only if it is new.
    fn store(&mut self, planned: &PlannedProduct, push_along: Option<TableId>) -> usize {
        if let ProductSource::Vector(index) = planned.product.source
            && planned.product.factors.is_empty()
            && push_along.is_none()
        {
            return index;
        }
        let vector = StoredVector { level: planned.level, product: planned.product.clone(), push_along };
        if let Some(index) = self.vectors.iter().position(|stored| *stored == vector) {
            return index;
        }
        let size = self.statistics.total_size(planned.level, planned.reach);
        let push_cost = push_along.map_or(0.0, |edge_weights| {
            LOOP_START_NS * size.vertices + PUSH_NS * self.edge_fraction(edge_weights) * size.entries
        });
        self.cost += self.product_cost(planned) + STORE_NS * size.vertices + push_cost;
        self.vectors.push(vector);
        self.vectors.len() - 1
    }
}
