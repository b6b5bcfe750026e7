//! One round of planning: a beam search over the matching orders of a query graph. `planner/mod.rs` runs the rounds.
//!
//! A search plan enumerates a *prefix* of its matching order, one vertex for each *level*, and counts the remaining
//! vertices, the *tail*, by formula. Starting from the empty prefix, each step of the beam search:
//!
//! 1. extends every prefix in the beam by a few promising vertices, and samples the new partial matches;
//! 2. keeps the prefixes with the best heuristic score;
//! 3. builds and prices a complete plan for each kept prefix whose remaining vertices form a countable tail;
//! 4. drops the prefixes that already cost more than the best complete plan.
//!
//! Symmetry breaking is decided along the way. Vertices in one *orbit*, under the automorphisms that fix the prefix,
//! are interchangeable, so only the first of each orbit is tried. It must then get the smallest data vertex id in its
//! orbit, or the largest. Ids descend by degree, so these two directions are called *hubs first* and *hubs last*. A
//! plan uses one direction throughout.
//!
//! To *credit* a query vertex or pair is to keep a count for each of its images, so credited vertices must be in the
//! prefix. Sets of query vertices and of levels are `u32` bit sets. Costs are modelled nanoseconds.

use std::cmp::Reverse;
use std::rc::Rc;

use super::builder::PlanBuilder;
use super::constraints::VertexConstraints;
use super::plan_set::{PlanSet, SearchPurpose};
use super::sample::PartialMatchSample;
use super::tail::{CountableTail, FormulaCache};
use crate::diagnostic::RunError;
use crate::matching::data_graph::{ANY_VERTEX, DataGraph, NO_VERTEX};
use crate::matching::query_graph::{PairConstraint, QueryGraph};
use crate::matching::search_plan::{SearchPlan, SymmetryBounds};
use crate::numeric::{CompactSort, bit_positions};
use crate::pattern::{Credit, LabelMatrix, MAX_PATTERN_VERTICES};
use crate::run::RunContext;

/// The search's cost for a partial match at any level but the last.
const NODE_NS: f64 = 30.0;
/// The search's cost for a partial match at the last level, which is a plain loop.
const LAST_NODE_NS: f64 = NODE_NS / 2.0;
/// The search's cost for a partial match at a last level that only adds up set sizes. No partial match costs less.
const FUSED_NODE_NS: f64 = 3.0;
/// The search's cost for crediting a vertex.
const VERTEX_CREDIT_NS: f64 = 4.0;
/// The search's cost for crediting a pair, which goes through a hash map.
const PAIR_CREDIT_NS: f64 = 25.0;

/// The planner's own cost for each candidate that a sample examines, and for each pair of query vertices.
const SAMPLING_NS: f64 = 25.0;
/// The planner's own cost for pricing one candidate set on one sampled partial match.
const PRICING_NS: f64 = 60.0;

/// Hub-rooted planning runs one beam search for each orbit, so it divides the beam width by this.
const HUB_ROOTED_WIDTH_DIVISOR: usize = 3;

/// The effort of one round.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct PlanningRound {
    /// The number of prefixes that are kept at each length, for each direction of symmetry breaking.
    pub beam_width: usize,
    /// The approximate number of partial matches in each sample.
    pub sample_size: usize,
}

/// The cheapest round. It follows a single greedy order, tries only hubs first, and does not compare anchors (see
/// `try_complete`).
pub const QUICK_ROUND: PlanningRound = PlanningRound { beam_width: 1, sample_size: 2 };

/// The direction of symmetry breaking: which id the first vertex of an orbit gets.
#[derive(Clone, Copy, PartialEq, Eq)]
enum SymmetryDirection {
    /// The smallest id, and so the highest degree.
    HubsFirst,
    /// The largest id, and so the lowest degree.
    HubsLast,
}

/// The first levels of a matching order: one entry of the beam.
#[derive(Clone)]
struct OrderPrefix {
    /// The query vertex of each level.
    order: Vec<usize>,
    /// For each level, the constraints that the earlier levels put on its vertex.
    constraints: Vec<VertexConstraints>,
    /// For each level, a sample of its partial matches.
    samples: Vec<Rc<PartialMatchSample>>,
    /// The symmetry-breaking conditions so far, indexed by query vertex.
    bounds: [SymmetryBounds; MAX_PATTERN_VERTICES],
    /// `None` while the direction is still open, because no symmetry has needed breaking.
    direction: Option<SymmetryDirection>,
    /// The estimated number of search nodes: the partial matches of all levels together.
    node_count: f64,
}

/// The state that the rounds of planning for one query graph share.
pub struct BeamSearch<'a, 'g> {
    pub data_graph: &'a mut DataGraph<'g>,
    query_graph: &'a QueryGraph,
    /// The labels that define the automorphisms of `query_graph`.
    labels: LabelMatrix,
    purpose: SearchPurpose<'a>,
    formula_cache: FormulaCache,
    /// The estimated cost of all rounds so far.
    pub planning_cost: f64,
    context: RunContext<'a>,
}

impl<'a, 'g> BeamSearch<'a, 'g> {
    /// Prepares to plan for `query_graph`, which must be connected by its required edges.
    pub fn new(
        data_graph: &'a mut DataGraph<'g>,
        query_graph: &'a QueryGraph,
        purpose: SearchPurpose<'a>,
        context: RunContext<'a>,
    ) -> Self {
        Self {
            data_graph,
            query_graph,
            labels: query_graph.label_matrix(),
            purpose,
            formula_cache: FormulaCache::default(),
            planning_cost: 0.0,
            context,
        }
    }

    /// Returns plans that find each match from its data vertex with the smallest id, so that the search never reaches a
    /// hub from a root of lower degree. That vertex can be in any orbit, so there is one plan for each.
    ///
    /// Returns `None` if the plans cost more than `budget` together, if a vertex has a restricted domain (set of
    /// allowed data vertices), or if there is only one orbit, in which case hubs-first symmetry breaking has the same
    /// effect.
    pub fn hub_rooted_plans(
        &mut self,
        round: PlanningRound,
        mut budget: f64,
    ) -> Result<Option<PlanSet>, RunError> {
        let orbits = self.labels.orbits(&[]);
        if orbits.len() == 1 || self.query_graph.domains.iter().any(|&domain| domain != ANY_VERTEX) {
            return Ok(None);
        }
        let narrower =
            PlanningRound { beam_width: round.beam_width.div_ceil(HUB_ROOTED_WIDTH_DIVISOR), ..round };
        let mut combined = PlanSet::default();
        for orbit in orbits {
            let for_orbit = self.best_plan(narrower, Some(first_vertex(orbit)))?;
            budget -= for_orbit.cost;
            if budget < 0.0 {
                return Ok(None);
            }
            combined.plans.extend(for_orbit.plans);
            combined.cost += for_orbit.cost;
            combined.estimated_matches += for_orbit.estimated_matches;
        }
        Ok(Some(combined))
    }

    /// Runs one beam search, and returns the cheapest plan that it finds. There always is one, because a prefix that
    /// leaves at most one vertex, and no credited one, has a countable tail.
    ///
    /// If `hub_root` is given, the order starts with that query vertex, and the plan finds only the matches in which it
    /// has the smallest data vertex id.
    pub fn best_plan(&mut self, round: PlanningRound, hub_root: Option<usize>) -> Result<PlanSet, RunError> {
        // With a hub root, every later vertex must have a greater id than level 0.
        let initial_bounds = SymmetryBounds { greater_than: hub_root.is_some().into(), less_than: 0 };
        let mut beam = vec![OrderPrefix {
            order: Vec::new(),
            constraints: Vec::new(),
            samples: Vec::new(),
            bounds: [initial_bounds; MAX_PATTERN_VERTICES],
            direction: (hub_root.is_some() || round == QUICK_ROUND).then_some(SymmetryDirection::HubsFirst),
            node_count: 0.0,
        }];
        // A listing must leave one vertex for the tail.
        let max_levels = self.query_graph.size() - usize::from(self.is_listing());
        let mut best = PlanSet { cost: f64::INFINITY, ..PlanSet::default() };
        while !beam.is_empty() {
            let mut extended = Vec::new();
            for prefix in &beam {
                self.context.check_cancelled()?;
                let orbits = match hub_root {
                    Some(root) if prefix.order.is_empty() => vec![1 << root],
                    _ => self.promising_orbits(prefix, round.beam_width),
                };
                for orbit in orbits {
                    extended.extend(self.extensions(prefix, orbit, round.sample_size));
                }
            }
            beam = self.best_prefixes(extended, round.beam_width);
            for prefix in &beam {
                if FUSED_NODE_NS * prefix.node_count < best.cost {
                    self.try_complete(prefix, round.sample_size, &mut best);
                }
            }
            beam.retain(|prefix| prefix.order.len() < max_levels && NODE_NS * prefix.node_count < best.cost);
        }
        Ok(PlanSet { planning_cost: self.planning_cost, ..best })
    }

    /// Returns the `beam_width` hubs-first `prefixes` with the lowest scores, and as many of the others.
    ///
    /// The two directions differ mainly in the lengths of the adjacency lists that the search reads. The score ignores
    /// those, so both directions must stay in the beam until their plans are priced.
    fn best_prefixes(&self, prefixes: Vec<OrderPrefix>, beam_width: usize) -> Vec<OrderPrefix> {
        let mut scored = Vec::from_iter(prefixes.into_iter().map(|prefix| (self.score(&prefix), prefix)));
        scored.compact_sort_by(|(a, _), (b, _)| a.total_cmp(b));
        let mut beam = Vec::new();
        let mut kept_counts = [0; 2];
        for (_, prefix) in scored {
            let kept = &mut kept_counts[usize::from(prefix.direction == Some(SymmetryDirection::HubsFirst))];
            if *kept < beam_width {
                *kept += 1;
                beam.push(prefix);
            }
        }
        beam
    }

    fn is_listing(&self) -> bool {
        matches!(self.purpose, SearchPurpose::List)
    }

    fn credits(&self) -> &'a [Credit] {
        match self.purpose {
            SearchPurpose::List => &[],
            SearchPurpose::Count(credits) => credits,
        }
    }

    /// Returns the set of the query vertices that are endpoints of a credit.
    fn credited_vertices(&self) -> u32 {
        self.credits().iter().flat_map(|credit| credit.endpoints).fold(0, |set, vertex| set | 1 << vertex)
    }

    /// Returns the set of the query vertices that are not in `prefix`.
    fn remaining_vertices(&self, prefix: &OrderPrefix) -> u32 {
        let all = u32::MAX >> (32 - self.query_graph.size());
        prefix.order.iter().fold(all, |remaining, &vertex| remaining ^ 1 << vertex)
    }

    /// Returns the orbits to try as the next level, as bit sets, best first. After level 0, they must be adjacent to
    /// the prefix.
    ///
    /// In order of priority, the ranking prefers a vertex that is unsuited to the tail (it is credited, or has an edge
    /// to another remaining vertex), more edges to the prefix, a smaller domain, and a higher degree.
    fn promising_orbits(&self, prefix: &OrderPrefix, beam_width: usize) -> Vec<u32> {
        let remaining = self.remaining_vertices(prefix);
        let edges_to_prefix = |vertex: usize| (self.query_graph.neighbors(vertex) & !remaining).count_ones();
        let rank = |&orbit: &u32| {
            let vertex = first_vertex(orbit);
            let neighbors = self.query_graph.neighbors(vertex);
            let belongs_in_prefix = neighbors & remaining != 0 || self.credited_vertices() >> vertex & 1 == 1;
            let domain_size = self.data_graph.domain(self.query_graph.domains[vertex]).members.len();
            (
                Reverse((belongs_in_prefix, edges_to_prefix(vertex))),
                domain_size,
                Reverse(neighbors.count_ones()),
            )
        };
        let mut orbits = self.labels.orbits(&prefix.order);
        orbits.retain(|&orbit| prefix.order.is_empty() || edges_to_prefix(first_vertex(orbit)) > 0);
        orbits.compact_sort_by_key(rank);
        orbits.truncate(if beam_width > 1 { beam_width + 1 } else { beam_width });
        orbits
    }

    /// Returns the constraints that `prefix` puts on the query vertex `vertex`.
    fn constraints_on(&mut self, prefix: &OrderPrefix, vertex: usize) -> VertexConstraints {
        let domain = self.query_graph.domains[vertex];
        let constraint_from = |&earlier: &usize| {
            let constraint = self.query_graph.constraint(earlier, vertex);
            // A free (unconstrained) pair must still be tested for being distinct, unless the domains are disjoint.
            let needs_test = constraint != PairConstraint::FREE
                || self.data_graph.intersect_domains(self.query_graph.domains[earlier], domain) != NO_VERTEX;
            needs_test.then_some(constraint)
        };
        let by_level = prefix.order.iter().map(constraint_from).collect();
        VertexConstraints { domain, by_level, bounds: prefix.bounds[vertex] }
    }

    /// Extends `prefix` by the first vertex of `orbit`, and bounds the ids of the orbit's other vertices by it. Returns
    /// two prefixes if this is the first choice between hubs first and hubs last, and otherwise one.
    fn extensions(&mut self, prefix: &OrderPrefix, orbit: u32, sample_size: usize) -> Vec<OrderPrefix> {
        let vertex = first_vertex(orbit);
        let level = prefix.order.len();
        let constraints = self.constraints_on(prefix, vertex);
        let degree = self.query_graph.degree(vertex);
        let sample = match prefix.samples.last() {
            Some(previous) => previous.extended(self.data_graph, &constraints, degree, sample_size),
            None => PartialMatchSample::from_roots(self.data_graph, constraints.domain, degree, sample_size),
        };
        self.planning_cost +=
            SAMPLING_NS * (sample.candidates_examined + self.query_graph.size().pow(2)) as f64;
        let mut extended = prefix.clone();
        extended.node_count += sample.estimated_count;
        extended.order.push(vertex);
        extended.constraints.push(constraints);
        extended.samples.push(sample.into());
        if orbit.count_ones() == 1 {
            return vec![extended];
        }
        let break_symmetry = |direction: SymmetryDirection| {
            let mut bounded = OrderPrefix { direction: Some(direction), ..extended.clone() };
            for other in bit_positions(orbit).skip(1) {
                match direction {
                    SymmetryDirection::HubsFirst => bounded.bounds[other].greater_than |= 1 << level,
                    SymmetryDirection::HubsLast => bounded.bounds[other].less_than |= 1 << level,
                }
            }
            bounded
        };
        match prefix.direction {
            Some(direction) => vec![break_symmetry(direction)],
            None => vec![
                break_symmetry(SymmetryDirection::HubsFirst),
                break_symmetry(SymmetryDirection::HubsLast),
            ],
        }
    }

    /// Guesses the number of search nodes in a complete plan that starts with `prefix`. Lower is better.
    ///
    /// The nodes so far are multiplied by a branching factor for each level that is still needed. Those levels are
    /// found greedily: first the credited vertices, then a vertex cover of the constraints among the remaining ones.
    fn score(&self, prefix: &OrderPrefix) -> f64 {
        let mean_degree =
            self.data_graph.edges().entry_count() as f64 / self.data_graph.vertex_count() as f64;
        let branching = 2.0 + mean_degree;
        let mut remaining = self.remaining_vertices(prefix);
        let mut score = prefix.node_count + 1.0;
        loop {
            let priority = |vertex: usize| {
                let is_credited = self.credited_vertices() >> vertex & 1 == 1;
                let constrained_pairs = bit_positions(remaining)
                    .filter(|&other| self.query_graph.constraint(vertex, other) != PairConstraint::FREE)
                    .count();
                constrained_pairs + MAX_PATTERN_VERTICES * usize::from(is_credited)
            };
            let Some((1.., vertex)) = bit_positions(remaining).map(|vertex| (priority(vertex), vertex)).max()
            else {
                return score;
            };
            remaining ^= 1 << vertex;
            score *= branching;
        }
    }

    /// Builds the plan that enumerates `prefix` and counts all other vertices, if they form a countable tail. The plan
    /// replaces `best` if it is cheaper.
    fn try_complete(&mut self, prefix: &OrderPrefix, sample_size: usize, best: &mut PlanSet) {
        let remaining = self.remaining_vertices(prefix);
        let is_listing = self.is_listing();
        if remaining & self.credited_vertices() != 0 || (is_listing && remaining.count_ones() != 1) {
            return;
        }
        let tail_vertices = Vec::from_iter(
            bit_positions(remaining).map(|vertex| (vertex, self.constraints_on(prefix, vertex))),
        );
        let Some(tail) = CountableTail::new(
            self.data_graph,
            self.query_graph,
            &self.labels,
            &tail_vertices,
            &mut self.formula_cache,
        ) else {
            return;
        };
        let last_sample = &prefix.samples[prefix.order.len() - 1];
        let estimated_matches = if is_listing {
            let (_, last_constraints) = &tail_vertices[0];
            last_sample.extended(self.data_graph, last_constraints, 0, sample_size).estimated_count
        } else {
            0.0
        };
        let tail_cost = tail.evaluation_cost(self.data_graph, last_sample);
        let last_nodes = last_sample.estimated_count;
        let uncertainty = prefix.samples.iter().map(|sample| sample.uncertainty_factor()).fold(1.0, f64::max);
        let anchor_sets = Vec::from_iter(
            prefix
                .constraints
                .iter()
                .map(|constraints| constraints.anchors().map(|(level, _)| 1 << level).sum()),
        );
        // An *anchor* is the earlier level whose adjacency list a candidate set is drawn from. Choosing the cheapest
        // one set by set can prevent later sets from being shared, so the plan is built both with and without that
        // choice.
        let anchor_modes: &[bool] =
            if sample_size > QUICK_ROUND.sample_size { &[false, true] } else { &[false] };
        for &compare_anchors in anchor_modes {
            let mut builder = PlanBuilder::new(&prefix.samples, &anchor_sets);
            for (level, constraints) in prefix.constraints.iter().enumerate().skip(1) {
                let source_set = builder.add_candidate_set(self.data_graph, constraints, 1, compare_anchors);
                builder.plan.sets[source_set].needs_members = true;
                builder.plan.levels[level].source_set = source_set;
            }
            tail.add_to_plan(self.data_graph, &mut builder, compare_anchors, is_listing);
            self.planning_cost += PRICING_NS * (builder.plan.sets.len() * sample_size) as f64;
            self.add_credits(prefix, &mut builder);

            let PlanBuilder { plan, mut cost, .. } = builder;
            let last_node_ns =
                if !is_listing && plan.can_fuse_last_level() { FUSED_NODE_NS } else { LAST_NODE_NS };
            cost += tail_cost + NODE_NS * (prefix.node_count - last_nodes) + last_node_ns * last_nodes;
            cost *= uncertainty;
            if cost < best.cost {
                let plan = self.with_matching_order(plan, prefix);
                *best = PlanSet { plans: vec![plan], cost, estimated_matches, planning_cost: 0.0 };
            }
        }
    }

    /// Attaches each credit to the level that matches its later endpoint, and adds the cost to `builder`. All credited
    /// vertices must be in `prefix`.
    fn add_credits(&self, prefix: &OrderPrefix, builder: &mut PlanBuilder) {
        let level_of = |vertex: usize| prefix.order.iter().position(|&other| other == vertex).unwrap_or(0);
        for credit in self.credits() {
            let [first, second] = credit.endpoints.map(level_of);
            let level = first.max(second);
            builder.plan.levels[level].credits.push(Credit { endpoints: [first, second], ..*credit });
            let credit_ns = if first == second { VERTEX_CREDIT_NS } else { PAIR_CREDIT_NS };
            builder.cost += credit_ns * prefix.samples[level].estimated_count;
        }
    }

    /// Fills in the fields of `plan` that do not affect its estimated cost: the order, the roots and the degrees.
    fn with_matching_order(&self, mut plan: SearchPlan, prefix: &OrderPrefix) -> SearchPlan {
        plan.matching_order =
            prefix.order.iter().copied().chain(bit_positions(self.remaining_vertices(prefix))).collect();
        plan.root_domain = prefix.constraints[0].domain;
        for (level, &vertex) in plan.levels.iter_mut().zip(&prefix.order) {
            level.min_degree = self.query_graph.degree(vertex);
        }
        plan
    }
}

/// Returns the smallest query vertex in the bit set `orbit`.
fn first_vertex(orbit: u32) -> usize {
    orbit.trailing_zeros() as usize
}
