//! Turns a fixed matching order into the candidate sets of a search plan, and estimates what computing them costs.
//!
//! The beam search calls [`PlanBuilder::add_candidate_set`] once for each query vertex after the first. A *level* is a
//! position in the order, and an *anchor* of a vertex is an earlier level that it must be adjacent to. The candidates
//! of a vertex are computed by a chain of sets, all of them bitsets over one anchor's adjacency list, the *base list*:
//!
//! ```text
//! levels before the anchor   set a *flag*, one bit in a word for each data vertex, for their constraint on the vertex
//! the anchor                 *scans* the base list, and keeps the members that have the right flags
//! levels after the anchor    *narrow* the set by an AND with the cached bitset of a *filter*
//! ```
//!
//! *Bounds* are the symmetry-breaking limits on a candidate's id, as bit sets of the levels whose vertices it must
//! exceed or stay below. A *relation* is the edges with certain directions and colours. `matched[level]` is the data
//! vertex at a level of one sampled partial match. Equal base lists, flags, filters and sets are created once and
//! shared, so each is paid for once. A cost is a sum over all partial matches of a level, estimated from that level's
//! sample. Costs are in nanoseconds, as measured on real graphs; only their ratios matter.

use std::rc::Rc;

use super::constraints::VertexConstraints;
use super::sample::PartialMatchSample;
use crate::graph::Vertex;
use crate::matching::data_graph::{ANY_VERTEX, DataGraph, RelationId};
use crate::matching::query_graph::PairConstraint;
use crate::matching::relation::slice_within;
use crate::matching::search_plan::{
    BaseListSpec, CandidateSetSpec, ConstraintFlag, PlanLevel, ScanSpec, SearchPlan, SetFilter, SetRecipe,
    SymmetryBounds,
};

/// The fixed cost of one pass over an adjacency list, to scan it or to set flags.
const LIST_PASS_NS: f64 = 14.0;
/// The cost of each list entry in a scan.
const SCAN_ENTRY_NS: f64 = 0.7;
/// The cost of each list entry whose flag is set and later cleared.
const FLAG_ENTRY_NS: f64 = 1.2;
/// The fixed cost of narrowing a set.
const NARROW_NS: f64 = 4.0;
/// The cost of writing one 64-bit word of a bitset.
const WORD_NS: f64 = 0.35;
/// The cost of finding one vertex in a sorted list.
const BINARY_SEARCH_NS: f64 = 8.0;
/// The fixed cost of building a filter's bitset on a cache miss.
const CACHE_MISS_NS: f64 = 25.0;
/// The cost of each list entry that is read on a cache miss.
const CACHE_MISS_ENTRY_NS: f64 = 0.9;

/// A search plan under construction, with its cost so far.
#[derive(Clone)]
pub struct PlanBuilder<'a> {
    /// The sample of partial matches at each level.
    samples: &'a [Rc<PartialMatchSample>],
    /// For each level, the bit set of its anchors.
    anchor_sets: &'a [u32],
    pub plan: SearchPlan,
    pub cost: f64,
    /// For each filter, the cost of cache misses that `cost` includes. Levels that share a filter share its cache, so
    /// only the most expensive of them is charged.
    charged_miss_costs: Vec<f64>,
    /// The number of flag bits in use.
    flag_count: u32,
}

impl<'a> PlanBuilder<'a> {
    /// Starts a plan with one empty level for each of the `samples`.
    pub fn new(samples: &'a [Rc<PartialMatchSample>], anchor_sets: &'a [u32]) -> Self {
        debug_assert_eq!(samples.len(), anchor_sets.len());
        let plan = SearchPlan { levels: vec![PlanLevel::default(); samples.len()], ..SearchPlan::default() };
        Self { samples, anchor_sets, plan, cost: 0.0, charged_miss_costs: Vec::new(), flag_count: 0 }
    }

    /// Adds the sets that compute the candidates for `constraints`, and returns the index of the final one.
    /// `vertex_count` query vertices will take their images from it. The constraints must have an anchor. If the search
    /// will read its members and not just its size, the caller must set its `needs_members`.
    ///
    /// By default the first anchor supplies the base list, because it changes least often and so its cached bitsets
    /// live longest. With `compare_anchors`, a later anchor is used if that makes the plan so far cheaper.
    pub fn add_candidate_set(
        &mut self,
        data_graph: &DataGraph,
        constraints: &VertexConstraints,
        vertex_count: u32,
        compare_anchors: bool,
    ) -> usize {
        let anchors =
            Vec::from_iter(constraints.anchors().take(if compare_anchors { usize::MAX } else { 1 }));
        // In practice the best anchor is the first or one of the last two. Those two are tried on copies of the
        // builder.
        let mut alternatives = [None, None];
        for (alternative, &anchor) in alternatives.iter_mut().zip(anchors[1..].iter().rev()) {
            let mut builder = self.clone();
            let set = builder.add_chain(data_graph, constraints, anchor, vertex_count);
            *alternative = Some((set, builder));
        }
        let mut best_set = self.add_chain(data_graph, constraints, anchors[0], vertex_count);
        for (set, builder) in alternatives.into_iter().flatten() {
            if builder.cost < self.cost {
                best_set = set;
                *self = builder;
            }
        }
        best_set
    }

    /// Adds a scan at `anchor`, and a narrowing for each later level that constrains the vertex. Returns the last set.
    fn add_chain(
        &mut self,
        data_graph: &DataGraph,
        constraints: &VertexConstraints,
        (anchor, relation): (usize, RelationId),
        vertex_count: u32,
    ) -> usize {
        let levels_up_to_anchor = u32::MAX >> (31 - anchor);
        let scan_bounds = constraints.bounds.restricted_to(levels_up_to_anchor);
        let base_list = self.add_base_list(BaseListSpec { anchor, relation, bounds: scan_bounds });
        let scan = self.plan_scan(data_graph, constraints, anchor, scan_bounds);
        let mut set = self.add_set(data_graph, anchor, base_list, SetRecipe::Scan(scan), vertex_count);
        for (level, constraint) in constraints.by_level.iter().enumerate().skip(anchor + 1) {
            // A filter's bounds refer to its own level as level 0.
            let SymmetryBounds { greater_than, less_than } = constraints.bounds.restricted_to(1 << level);
            let bounds =
                SymmetryBounds { greater_than: greater_than >> level, less_than: less_than >> level };
            if constraint.is_some() || bounds != SymmetryBounds::default() {
                let filter = self.add_filter(SetFilter {
                    base_list,
                    constraint: constraint.unwrap_or(PairConstraint::FREE),
                    bounds,
                });
                self.plan.sets[set].needs_members = true;
                let recipe = SetRecipe::Narrow { parent: set, filter };
                set = self.add_set(data_graph, level, base_list, recipe, vertex_count);
            }
        }
        set
    }

    /// Returns the scan that tests the `constraints` from the levels before `anchor`, and adds the flags that it needs.
    fn plan_scan(
        &mut self,
        data_graph: &DataGraph,
        constraints: &VertexConstraints,
        anchor: usize,
        bounds: SymmetryBounds,
    ) -> ScanSpec {
        let mut scan = ScanSpec {
            domain: constraints.domain,
            bounds,
            tested_flags: 0,
            expected_flags: 0,
            only_distinct_from: (constraints.domain == ANY_VERTEX).then_some(0),
            unflagged_constraints: Vec::new(),
        };
        for (level, &constraint) in constraints.by_level[..anchor].iter().enumerate() {
            let Some(constraint) = constraint else { continue };
            // A free pair only has to be distinct, and a strict bound on the ids already implies that.
            let is_bounded = bounds.restricted_to(1 << level) != SymmetryBounds::default();
            if constraint == PairConstraint::FREE && is_bounded {
                continue;
            }
            scan.only_distinct_from = match scan.only_distinct_from {
                Some(levels) if constraint == PairConstraint::FREE => Some(levels | 1 << level),
                _ => None,
            };
            match self.add_flag(data_graph, level, constraint) {
                Some(bit) => {
                    scan.tested_flags |= bit;
                    scan.expected_flags |= if constraint.is_required { bit } else { 0 };
                }
                None => scan.unflagged_constraints.push((level, constraint)),
            }
        }
        scan
    }

    /// Returns the index of the base list with the anchor and relation of `spec`, adding it if it is new. A list that
    /// is shared keeps only the bounds that all its users have.
    fn add_base_list(&mut self, spec: BaseListSpec) -> usize {
        let base_lists = &mut self.plan.base_lists;
        match base_lists
            .iter()
            .position(|known| known.anchor == spec.anchor && known.relation == spec.relation)
        {
            Some(index) => {
                let bounds = &mut base_lists[index].bounds;
                bounds.greater_than &= spec.bounds.greater_than;
                bounds.less_than &= spec.bounds.less_than;
                index
            }
            None => {
                self.plan.levels[spec.anchor].base_lists.push(base_lists.len());
                base_lists.push(spec);
                base_lists.len() - 1
            }
        }
    }

    /// Returns the index of `filter`, adding it if it is new.
    fn add_filter(&mut self, filter: SetFilter) -> usize {
        if let Some(index) = self.plan.filters.iter().position(|&known| known == filter) {
            return index;
        }
        self.plan.filters.push(filter);
        self.charged_miss_costs.push(0.0);
        self.plan.filters.len() - 1
    }

    /// Returns the flag bit for `constraint` from the vertex at `level`, adding the flag if it is new. Returns `None`
    /// if all 32 bits are taken.
    fn add_flag(&mut self, data_graph: &DataGraph, level: usize, constraint: PairConstraint) -> Option<u32> {
        let flags = &mut self.plan.levels[level].flags;
        if let Some(flag) = flags.iter().find(|flag| flag.constraint == constraint) {
            return Some(flag.bit);
        }
        let bit = 1u32.checked_shl(self.flag_count)?;
        flags.push(ConstraintFlag { constraint, bit });
        self.flag_count += 1;
        let relation = data_graph.relation(constraint.relation);
        self.cost += self.samples[level].estimate_sum(|matched| {
            LIST_PASS_NS + FLAG_ENTRY_NS * relation.neighbors(matched[level]).len() as f64
        });
        Some(bit)
    }

    /// Returns the index of the set that `recipe` computes at `level`, adding it if it is new. Raises the set's minimum
    /// size by `vertex_count`.
    fn add_set(
        &mut self,
        data_graph: &DataGraph,
        level: usize,
        base_list: usize,
        recipe: SetRecipe,
        vertex_count: u32,
    ) -> usize {
        let is_same =
            |set: &CandidateSetSpec| set.level == level && set.base_list == base_list && set.recipe == recipe;
        let index = match self.plan.sets.iter().position(is_same) {
            Some(index) => index,
            None => {
                self.cost += match &recipe {
                    SetRecipe::Scan(scan) => {
                        self.scan_cost(data_graph, self.plan.base_lists[base_list], scan)
                    }
                    &SetRecipe::Narrow { filter, .. } => self.charge_narrowing(data_graph, level, filter),
                };
                let index = self.plan.sets.len();
                self.plan.levels[level].sets.push(index);
                self.plan.sets.push(CandidateSetSpec {
                    level,
                    base_list,
                    recipe,
                    min_size: 0,
                    needs_members: false,
                });
                index
            }
        };
        self.plan.sets[index].min_size += vertex_count;
        index
    }

    /// Estimates the cost of running `scan` for every partial match at the anchor's level.
    fn scan_cost(&self, data_graph: &DataGraph, base_list: BaseListSpec, scan: &ScanSpec) -> f64 {
        let entry_cost = SCAN_ENTRY_NS + BINARY_SEARCH_NS * scan.unflagged_constraints.len() as f64;
        // If the scan only excludes a few matched vertices, the search may look those up instead of reading the list.
        let lookup_cost = scan
            .only_distinct_from
            .map_or(f64::INFINITY, |levels| BINARY_SEARCH_NS * f64::from(levels.count_ones()));
        let fixed_cost =
            LIST_PASS_NS + if scan.bounds == SymmetryBounds::default() { 0.0 } else { BINARY_SEARCH_NS };
        let relation = data_graph.relation(base_list.relation);
        self.samples[base_list.anchor].estimate_sum(|matched| {
            let list = relation.neighbors(matched[base_list.anchor]);
            let length = slice_within(list, &scan.bounds.id_range(matched)).len() as f64;
            fixed_cost + (entry_cost * length).min(lookup_cost + WORD_NS * length / 64.0)
        })
    }

    /// Estimates the added cost of narrowing a set by a filter for every partial match at `level`, and updates the
    /// filter's entry in `charged_miss_costs`.
    fn charge_narrowing(&mut self, data_graph: &DataGraph, level: usize, filter_index: usize) -> f64 {
        let filter = self.plan.filters[filter_index];
        let base_list = self.plan.base_lists[filter.base_list];
        let base_relation = data_graph.relation(base_list.relation);
        let filter_relation = data_graph.relation(filter.constraint.relation);
        let sample = &self.samples[level];
        let base_length = |matched: &[Vertex]| {
            let list = base_relation.neighbors(matched[base_list.anchor]);
            slice_within(list, &base_list.bounds.id_range(matched)).len() as f64
        };
        let total_words = sample.estimate_sum(|matched| (base_length(matched) / 64.0).ceil());
        // A miss either reads the vertex's adjacency list, or looks up each member of the base list in it.
        let total_entries = sample.estimate_sum(|matched| {
            let has_bitmap = filter_relation.hub_bitmap(matched[level]).is_some();
            let per_member = if has_bitmap { 1.0 } else { BINARY_SEARCH_NS };
            (filter_relation.neighbors(matched[level]).len() as f64).min(per_member * base_length(matched))
        });
        let cost_if_all_miss = CACHE_MISS_NS * sample.estimated_count
            + CACHE_MISS_ENTRY_NS * total_entries
            + WORD_NS * total_words;
        let miss_cost = self.cache_miss_rate(data_graph, level, base_list.anchor) * cost_if_all_miss;
        let already_charged = self.charged_miss_costs[filter_index];
        self.charged_miss_costs[filter_index] = miss_cost.max(already_charged);
        NARROW_NS * sample.estimated_count + WORD_NS * total_words + (miss_cost - already_charged).max(0.0)
    }

    /// Estimates the fraction of partial matches at `level` that miss the cache of a filter over the list of `anchor`.
    /// There is one miss for each distinct vertex that is matched at `level` while the anchor's vertex stays the same.
    fn cache_miss_rate(&self, data_graph: &DataGraph, level: usize, anchor: usize) -> f64 {
        if level == anchor + 1 {
            // The level right after the anchor visits each vertex only once.
            return 1.0;
        }
        let sample = &self.samples[level];
        let degree_of = |vertex: Vertex| data_graph.edges().neighbors(vertex).len() as f64;
        let mean_degree =
            sample.estimate_sum(|matched| degree_of(matched[level])) / sample.estimated_count.max(1.0);
        let is_adjacent_to_anchor = self.anchor_sets[level] >> anchor & 1 == 1;
        let half_of_graph = data_graph.vertex_count() as f64 / 2.0;
        // The vertex is one of the anchor's neighbours, or else is assumed to be two steps away.
        let distinct_vertices = self.samples[anchor].estimate_sum(|matched| {
            let degree = degree_of(matched[anchor]);
            if is_adjacent_to_anchor { degree } else { (degree * mean_degree).min(half_of_graph) }
        });
        distinct_vertices / (distinct_vertices + sample.estimated_count).max(1.0)
    }
}
