//! Deciding whether the *tail* of a matching order, the query vertices after its enumerated prefix, can be counted by
//! formula, and estimating what that costs. The beam search tries this for each prefix that it keeps.
//!
//! *Twins* are query vertices that can be swapped with each other while all others stay fixed, so they have the same
//! candidates. A *family* is a class of twins. A tail is countable in two cases:
//!
//! - There is no constraint between any two of its vertices. Families are then grouped by whether their candidate sets
//!   can overlap, and the counts of the groups multiply. A family on its own is a binomial coefficient, and a larger
//!   group needs inclusion-exclusion.
//! - It is a single family of three or more, with the same constraint between any two. The count is then a number of
//!   cliques (or of independent sets) among the candidates.
//!
//! ```text
//! x         z      With the prefix a, b, the tail has the families {x, y} and {z}. A common neighbour
//!  \       /       of a and b is a candidate for both, so they form one group.
//!   a --- b
//!  /
//! y
//! ```

use std::collections::BTreeMap;

use super::builder::PlanBuilder;
use super::constraints::VertexConstraints;
use super::sample::PartialMatchSample;
use crate::graph::Vertex;
use crate::matching::data_graph::DataGraph;
use crate::matching::inclusion_exclusion::InclusionExclusion;
use crate::matching::query_graph::{PairConstraint, QueryGraph};
use crate::matching::search_plan::TailFactor;
use crate::pattern::LabelMatrix;

/// The maximum number of families in a group. Each subset of them needs a candidate set, and one bit in a `u32`.
const MAX_OVERLAPPING_FAMILIES: usize = 5;

// The modelled cost of the tail's arithmetic, in nanoseconds.
const MULTIPLICATION_NS: usize = 2;
const FORMULA_SETUP_NS: usize = 8;
const MATRIX_SETUP_NS: f64 = 100.0;
const MATRIX_ROW_NS: f64 = 15.0;
/// Reading this many bits of a matrix row takes a nanosecond.
const MATRIX_BITS_PER_NS: f64 = 128.0;

/// To estimate the density of a candidate set, up to `DENSITY_PROBES` of its members are taken. Its size, and the number of
/// neighbours that each of those has in it, come from testing up to `DENSITY_SUBSAMPLE` vertices.
const DENSITY_PROBES: usize = 8;
const DENSITY_SUBSAMPLE: usize = 64;

/// The fraction of the branches of a clique search that pivoting is assumed to leave at each depth.
const BRANCHES_LEFT_BY_PIVOTING: f64 = 0.7;

/// The inclusion-exclusion formulas derived so far, with `None` for one that is too large.
///
/// The key is the size of each family, and a word in which bit `s` is set if the families in the bit set `s` can have a
/// candidate in common.
pub type FormulaCache = BTreeMap<(Vec<usize>, u32), Option<InclusionExclusion>>;

/// A class of twins in the tail.
#[derive(Clone, Copy)]
struct TwinFamily<'a> {
    /// The first query vertex of the family.
    representative: usize,
    constraints: &'a VertexConstraints,
    size: usize,
}

/// A [`TailFactor`] whose candidate sets are still described by their constraints, not yet added to a plan.
enum PendingFactor {
    /// `count` twins with no constraint between them.
    Choose { constraints: VertexConstraints, count: usize },
    /// Several families whose candidates may overlap. For each variable of the `formula`, `variables` has the
    /// constraints of its set and the minimum size of that set.
    Overlapping { variables: Vec<(VertexConstraints, usize)>, formula: InclusionExclusion },
    /// `count` twins with the constraint `between` on any two of them.
    Clique { constraints: VertexConstraints, count: usize, between: PairConstraint },
}

/// A tail whose number of matches is a product of factors.
pub struct CountableTail {
    factors: Vec<PendingFactor>,
}

impl CountableTail {
    /// Returns how to count a tail, or `None` if it is not countable. An empty tail has no factors.
    ///
    /// `vertices` has each query vertex of the tail with the constraints that the prefix puts on it. `labels` must be
    /// `query_graph.label_matrix()`, which defines its automorphisms and so its twins.
    pub fn new(
        data_graph: &mut DataGraph,
        query_graph: &QueryGraph,
        labels: &LabelMatrix,
        vertices: &[(usize, VertexConstraints)],
        formula_cache: &mut FormulaCache,
    ) -> Option<Self> {
        let ids = || vertices.iter().map(|&(vertex, _)| vertex);
        let is_pairwise_free = ids().all(|u| ids().all(|v| u == v || query_graph.is_free(u, v)));
        if !is_pairwise_free {
            let [(first, constraints), (second, _), _, ..] = vertices else { return None };
            if !ids().all(|other| labels.are_twins(*first, other)) {
                return None;
            }
            let between = query_graph.constraint(*first, *second);
            let clique =
                PendingFactor::Clique { constraints: constraints.clone(), count: vertices.len(), between };
            return Some(Self { factors: vec![clique] });
        }
        let mut families = twin_families(labels, vertices);
        let mut factors = Vec::new();
        while let Some(family) = families.pop() {
            let group = take_overlapping_group(data_graph, family, &mut families);
            factors.push(if group.len() == 1 {
                PendingFactor::Choose { constraints: family.constraints.clone(), count: family.size }
            } else {
                overlapping_factor(data_graph, &group, formula_cache)?
            });
        }
        Some(Self { factors })
    }

    /// Adds the tail's candidate sets and factors to the plan of `builder`.
    ///
    /// With `compare_anchors`, [`PlanBuilder::add_candidate_set`] tries several adjacency lists to draw a set from. If
    /// `is_listing`, the search will read the candidates of the tail's one vertex, and not just their number.
    pub fn add_to_plan(
        &self,
        data_graph: &DataGraph,
        builder: &mut PlanBuilder,
        compare_anchors: bool,
        is_listing: bool,
    ) {
        for pending in &self.factors {
            let mut add_set = |constraints: &VertexConstraints, min_size: usize, needs_members: bool| {
                let set =
                    builder.add_candidate_set(data_graph, constraints, min_size as u32, compare_anchors);
                builder.plan.sets[set].needs_members |= needs_members;
                set
            };
            let factor = match *pending {
                PendingFactor::Choose { ref constraints, count } => {
                    TailFactor::Choose { set: add_set(constraints, count, is_listing), count }
                }
                PendingFactor::Clique { ref constraints, count, between } => {
                    TailFactor::Clique { set: add_set(constraints, count, true), count, constraint: between }
                }
                PendingFactor::Overlapping { ref variables, ref formula } => TailFactor::Overlapping {
                    sets: variables
                        .iter()
                        .map(|(constraints, min_size)| add_set(constraints, *min_size, false))
                        .collect(),
                    formula: formula.clone(),
                },
            };
            builder.plan.tail.push(factor);
        }
    }

    /// Estimates the nanoseconds to evaluate the factors for every match of the prefix, given a sample of those
    /// matches. The cost of the candidate sets is not included.
    pub fn evaluation_cost(&self, data_graph: &DataGraph, sample: &PartialMatchSample) -> f64 {
        let cost = |factor: &PendingFactor| match factor {
            PendingFactor::Choose { count, .. } => {
                sample.estimated_count * (MULTIPLICATION_NS * (count - 1)) as f64
            }
            PendingFactor::Overlapping { formula, .. } => {
                sample.estimated_count
                    * (FORMULA_SETUP_NS + MULTIPLICATION_NS * formula.multiplication_count()) as f64
            }
            PendingFactor::Clique { constraints, count, between } => {
                sample.estimate_sum(|matched| clique_cost(data_graph, constraints, matched, *count, *between))
            }
        };
        self.factors.iter().map(cost).sum()
    }
}

/// Partitions the tail's `vertices` into families.
fn twin_families<'a>(
    labels: &LabelMatrix,
    vertices: &'a [(usize, VertexConstraints)],
) -> Vec<TwinFamily<'a>> {
    let mut families = Vec::<TwinFamily>::new();
    for (vertex, constraints) in vertices {
        match families.iter_mut().find(|family| labels.are_twins(family.representative, *vertex)) {
            Some(family) => family.size += 1,
            None => families.push(TwinFamily { representative: *vertex, constraints, size: 1 }),
        }
    }
    families
}

/// Returns `first` and every family that is connected to it by a chain of possible overlaps, found breadth-first. Those
/// families are removed from `others`. Two families can overlap unless `VertexConstraints::and` proves their
/// constraints contradictory.
fn take_overlapping_group<'a>(
    data_graph: &mut DataGraph,
    first: TwinFamily<'a>,
    others: &mut Vec<TwinFamily<'a>>,
) -> Vec<TwinFamily<'a>> {
    let mut group = vec![first];
    let mut visited = 0;
    while let Some(&member) = group.get(visited) {
        group.extend(
            others.extract_if(.., |other| member.constraints.and(other.constraints, data_graph).is_some()),
        );
        visited += 1;
    }
    group
}

/// Returns the inclusion-exclusion factor for a group of `families`, or `None` if its formula would be too large.
fn overlapping_factor(
    data_graph: &mut DataGraph,
    families: &[TwinFamily],
    formula_cache: &mut FormulaCache,
) -> Option<PendingFactor> {
    if families.len() > MAX_OVERLAPPING_FAMILIES {
        return None;
    }
    // `intersections[s]` has the constraints on a common candidate of the families in the bit set `s`, or `None` if `s`
    // is empty or there can be no such candidate. Each family doubles the table.
    let mut intersections: Vec<Option<VertexConstraints>> = vec![None];
    for family in families {
        let with_family = Vec::from_iter(
            intersections[1..].iter().map(|without| without.as_ref()?.and(family.constraints, data_graph)),
        );
        intersections.push(Some(family.constraints.clone()));
        intersections.extend(with_family);
    }
    let sizes = Vec::from_iter(families.iter().map(|family| family.size));
    let possible_subsets: u32 =
        intersections.iter().enumerate().map(|(subset, common)| u32::from(common.is_some()) << subset).sum();
    let formula = formula_cache
        .entry((sizes.clone(), possible_subsets))
        .or_insert_with(|| InclusionExclusion::new(&sizes, |subset| possible_subsets >> subset & 1 == 1))
        .clone()?;
    let variable = |&subset: &u32| {
        // A family's own set needs a member for each twin, but an intersection may be empty.
        let min_size = if subset.is_power_of_two() { sizes[subset.trailing_zeros() as usize] } else { 0 };
        Some((intersections[subset as usize].clone()?, min_size))
    };
    let variables = formula.variables.iter().map(variable).collect::<Option<_>>()?;
    Some(PendingFactor::Overlapping { variables, formula })
}

/// Estimates the nanoseconds to count, for the one partial match `matched`, the sets of `count` candidates in which any
/// two satisfy `between`.
///
/// That is the cost of building the candidates' adjacency matrix, plus that of a clique search in a random graph of the
/// same size and density.
fn clique_cost(
    data_graph: &DataGraph,
    constraints: &VertexConstraints,
    matched: &[Vertex],
    count: usize,
    between: PairConstraint,
) -> f64 {
    let list = constraints.shortest_anchor_list(data_graph, matched);
    let relation = data_graph.relation(between.relation);
    let stride = list.len().div_ceil(DENSITY_SUBSAMPLE).max(1);
    let subsample = Vec::from_iter(
        list.iter()
            .copied()
            .step_by(stride)
            .filter(|&vertex| constraints.admits(data_graph, matched, vertex)),
    );
    let candidate_count = (subsample.len() * stride) as f64;
    let probes =
        Vec::from_iter(subsample.iter().copied().step_by(subsample.len().div_ceil(DENSITY_PROBES).max(1)));
    // A probe's own neighbours are tested, and not its edges to the subsample. Beside a hub, the candidates have only a few
    // neighbours among each other, which a subsample would miss. Yet those few make independent sets hard to count.
    let neighbors_among_candidates = |&probe: &Vertex| {
        let neighbors = relation.neighbors(probe);
        let stride = neighbors.len().div_ceil(DENSITY_SUBSAMPLE).max(1);
        let tested = neighbors.iter().step_by(stride);
        stride * tested.filter(|&&neighbor| constraints.admits(data_graph, matched, neighbor)).count()
    };
    let pairs_tested = probes.len() as f64 * candidate_count;
    let density = (probes.iter().map(neighbors_among_candidates).sum::<usize>() as f64
        / pairs_tested.max(1.0))
    .min(1.0);
    let entries_per_row =
        probes.iter().map(|&u| candidate_count.min(relation.neighbors(u).len() as f64)).sum::<f64>()
            / probes.len().max(1) as f64;
    let mut cost = MATRIX_SETUP_NS + candidate_count * (MATRIX_ROW_NS + entries_per_row);

    // A candidate with no neighbour among the others gets no row in the matrix.
    let matrix_size = candidate_count * (density * candidate_count).min(1.0);
    let pair_probability = if between.is_required { density } else { 1.0 - density };
    let mut nodes = 1.0;
    let mut candidates_per_node = matrix_size;
    for depth in 1..count {
        cost += nodes * candidates_per_node * (1.0 + matrix_size / MATRIX_BITS_PER_NS);
        nodes *= BRANCHES_LEFT_BY_PIVOTING * candidates_per_node / depth as f64;
        candidates_per_node = ((candidates_per_node - 1.0) * pair_probability).max(0.0);
    }
    cost
}
