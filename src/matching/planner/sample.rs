//! Cardinality estimation for the planner: a small weighted sample of the partial matches at each level of a search.
//!
//! A *level* is a position in the matching order. Each sampled partial match has a *weight*, the number of partial
//! matches that it represents, so a weighted sum over the sample estimates a sum over all of them. The sample of the
//! next level is made by sequential importance sampling:
//!
//! 1. Extend each partial match by a stratified sample of its candidates. The total weight of these extensions
//!    estimates the number of partial matches at the new level.
//! 2. Resample the extensions down to the requested size. Hubs and dense regions hold most of a search's work, so they
//!    are kept with a higher probability and get a correspondingly lower weight.
//!
//! The seed is fixed, and the only floating-point operations are +, −, ×, / and the square root, which IEEE 754 defines
//! exactly. So every machine gets the same estimates and chooses the same plan.

use super::constraints::VertexConstraints;
use crate::graph::Vertex;
use crate::matching::data_graph::{DataGraph, DomainId};
use crate::pattern::MAX_PATTERN_VERTICES;

const SEED: u64 = 0;

/// For a sample of size n, about n times this many roots are drawn.
const ROOT_DRAWS_PER_SLOT: usize = 8;

/// For a sample of size n, about n times this many candidates are drawn, divided evenly among the parents.
const CANDIDATE_DRAWS_PER_SLOT: usize = 12;

/// A sample of n partial matches inflates a cost by the fraction `SMALL_SAMPLE_PENALTY / (n + 1)²`.
const SMALL_SAMPLE_PENALTY: f64 = 16.0;

#[derive(Clone, Copy)]
struct WeightedMatch {
    /// The data vertex at each level so far. Later entries are 0.
    matched: [Vertex; MAX_PATTERN_VERTICES],
    weight: f64,
}

/// A sampled partial match plus one more vertex, before resampling.
#[derive(Clone, Copy)]
struct WeightedExtension {
    /// The index of the partial match in the previous level's sample.
    parent: usize,
    vertex: Vertex,
    weight: f64,
    /// A guess at the relative amount of search below one such partial match.
    importance: f64,
}

/// A weighted sample of the partial matches at one level.
#[derive(Clone, Default)]
pub struct PartialMatchSample {
    members: Vec<WeightedMatch>,
    /// The estimated number of all partial matches at this level.
    pub estimated_count: f64,
    /// The number of candidates that were examined to make the sample, as a measure of its cost.
    pub candidates_examined: usize,
}

impl PartialMatchSample {
    /// Samples about `size` vertices for level 0, from those in `domain` that have at least `min_degree` neighbours.
    pub fn from_roots(data_graph: &DataGraph, domain: DomainId, min_degree: usize, size: usize) -> Self {
        let mut random = fastrand::Rng::with_seed(SEED);
        let mut extensions = Vec::new();
        let roots = &data_graph.domain(domain).members;
        for (vertex, weight) in stratified_draws(roots, ROOT_DRAWS_PER_SLOT * size, &mut random) {
            let degree = data_graph.edges().neighbors(vertex).len();
            if degree >= min_degree.max(1) {
                let importance = degree as f64 * (degree as f64).sqrt();
                extensions.push(WeightedExtension { parent: 0, vertex, weight, importance });
            }
        }
        let empty_match = WeightedMatch { matched: [0; MAX_PATTERN_VERTICES], weight: 1.0 };
        Self::resample(&[empty_match], &extensions, 0, size)
    }

    /// Samples about `size` partial matches of the next level, whose vertex must satisfy `constraints` and have at
    /// least `min_degree` neighbours. `size` must be positive, and the same as for this sample, so that each parent
    /// gets a draw.
    pub fn extended(
        &self,
        data_graph: &DataGraph,
        constraints: &VertexConstraints,
        min_degree: usize,
        size: usize,
    ) -> Self {
        let mut random = fastrand::Rng::with_seed(SEED);
        let mut extensions = Vec::new();
        let mut candidates_examined = 0;
        let draws_per_parent = CANDIDATE_DRAWS_PER_SLOT * size / self.members.len().max(1);
        for (parent, member) in self.members.iter().enumerate() {
            let first_extension = extensions.len();
            let mut estimated_candidates = 0.0;
            // An *anchor* is an earlier level that the new vertex must be adjacent to. The list ascends and contains
            // all candidates; `admits` makes the remaining tests.
            let list = constraints.shortest_anchor_list(data_graph, &member.matched);
            for (vertex, stratum_size) in stratified_draws(list, draws_per_parent, &mut random) {
                let degree = data_graph.edges().neighbors(vertex).len();
                candidates_examined += 1;
                if degree >= min_degree && constraints.admits(data_graph, &member.matched, vertex) {
                    let weight = member.weight * stratum_size;
                    let importance = (degree as f64).sqrt();
                    estimated_candidates += stratum_size;
                    extensions.push(WeightedExtension { parent, vertex, weight, importance });
                }
            }
            // If the candidates are common neighbours of several matched vertices, many of them indicate a dense
            // region.
            if constraints.anchors().count() > 1 {
                for extension in &mut extensions[first_extension..] {
                    extension.importance *= estimated_candidates;
                }
            }
        }
        let level = constraints.by_level.len();
        Self { candidates_examined, ..Self::resample(&self.members, &extensions, level, size) }
    }

    /// Keeps about `size` of the `extensions`, which add the vertex at `level` to one of the `parents`.
    ///
    /// This is systematic sampling with probability proportional to *mass*, which is weight times importance. With
    /// `interval` = total mass / `size`, an extension of at least that mass is always kept. The lighter ones are laid
    /// end to end, and one is kept for each `interval` of mass, with its weight divided by its probability of being
    /// kept.
    fn resample(
        parents: &[WeightedMatch],
        extensions: &[WeightedExtension],
        level: usize,
        size: usize,
    ) -> Self {
        let total_mass: f64 =
            extensions.iter().map(|extension| extension.weight * extension.importance).sum();
        let interval = total_mass / size as f64;
        let mut mass_until_next = interval / 2.0;
        let mut members = Vec::with_capacity(size);
        for &WeightedExtension { parent, vertex, mut weight, importance } in extensions {
            let mass = weight * importance;
            if extensions.len() > size && mass < interval {
                mass_until_next -= mass;
                if mass_until_next > 0.0 {
                    continue;
                }
                mass_until_next += interval;
                weight = interval / importance;
            }
            let mut member = WeightedMatch { weight, ..parents[parent] };
            member.matched[level] = vertex;
            members.push(member);
        }
        Self {
            members,
            estimated_count: extensions.iter().map(|extension| extension.weight).sum(),
            candidates_examined: extensions.len(),
        }
    }

    /// Returns a factor of at least 1 for costs that are estimated from this sample. It grows if the sample is small or
    /// dominated by one member. Without it, the cheapest of many plans would tend to be one whose sample has missed the
    /// expensive region.
    pub fn uncertainty_factor(&self) -> f64 {
        let max_weight = self.members.iter().map(|member| member.weight).fold(0.0, f64::max);
        if max_weight == 1.0 {
            // Every member represents only itself, so the sample is taken to be complete.
            1.0
        } else {
            1.0 + SMALL_SAMPLE_PENALTY / (1 + self.members.len()).pow(2) as f64
                + max_weight / self.estimated_count.max(1.0)
        }
    }

    /// Estimates the sum of `term(matched)` over all partial matches of this level.
    pub fn estimate_sum(&self, mut term: impl FnMut(&[Vertex]) -> f64) -> f64 {
        self.members.iter().map(|member| member.weight * term(&member.matched)).sum()
    }
}

/// Splits `list` into consecutive strata, and yields one random vertex from each with the size of its stratum. The
/// number of strata is on the order of `draws`, which must be positive. A list shorter than that is yielded whole.
///
/// Lists ascend by id and ids descend by degree, so hubs come first. The strata start at size 1 and grow geometrically,
/// so the largest hubs are always drawn.
fn stratified_draws(
    list: &[Vertex],
    draws: usize,
    random: &mut fastrand::Rng,
) -> impl Iterator<Item = (Vertex, f64)> {
    let doublings = (list.len() / draws + 1).ilog2() as usize;
    let mut covered = 0;
    std::iter::from_fn(move || {
        if covered == list.len() {
            return None;
        }
        let stratum_size = (1 + covered * doublings / draws).min(list.len() - covered);
        covered += stratum_size;
        let position = covered - 1 - random.u32(..stratum_size as u32) as usize;
        Some((list[position], stratum_size as f64))
    })
}
