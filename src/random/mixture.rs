//! Decides how the graphlet sampler divides its draws among the ways of drawing, and what probability that gives each
//! graphlet. `graphlet_sampler.rs` is the caller.
//!
//! A draw normally follows a *plan*: it picks one of the *proposals* of the plan's rooted tree uniformly. Proposals are
//! the tree's embeddings in the graph, plus some homomorphisms that will be rejected. For an edge graphlet (a connected
//! set of k edges), the draw then adds random *chords* (pairs of vertices that the tree does not join) until there are
//! k edges. A proposal with its chords is an *outcome*, and all outcomes of one plan are equally likely.
//!
//! The distribution of a draw is a mixture of up to three components:
//!
//! | component | what a draw does | a graphlet's probability is proportional to |
//! | --- | --- | --- |
//! | proportional | picks a plan in proportion to the copies of its tree | its number of spanning trees |
//! | targeted | picks a plan with weights that suit the [`SamplingGoal`] | a weighted sum of its tree embeddings |
//! | vertex sets | picks k vertices uniformly, without a plan | 1 |
//!
//! The probability of a graphlet is the sum over the components, so it depends only on the graphlet's *shape*
//! (isomorphism class). Weighting a draw by the inverse of this sum is Veach and Guibas's balance heuristic.

use super::spanning_trees::TreeEmbeddingCounter;
use super::tree_sampler::{TreePlan, TreeSampler};
use crate::enumerate::{Kind, Query};
use crate::shape::Shape;

/// A census (an estimate for every shape) of graphlets with more vertices than this gets no targeted component. The
/// component's probability takes about 0.1 ms to compute for a shape of this size, and the larger shapes are too many
/// for that.
const MAX_TARGETED_CENSUS_VERTICES: usize = 8;

/// What the draws are for. A query for the graphlets that contain a given vertex is always treated as `Total`.
#[derive(Clone, Copy)]
pub enum SamplingGoal<'a> {
    /// An estimate of the total, or a uniform sample of all shapes. There is no targeted component.
    Total,
    /// An estimate for every shape. A third of the draws are as for `Total`, a third are spread evenly over the plans,
    /// and a third go to the plans in inverse proportion to their copies. Next to a hub nearly every tree is a star, so
    /// a rare shape is far more likely to be found through the scarce trees.
    Census,
    /// An estimate for each of these shapes. Each gets an equal part of the draws, from the plan most likely to produce
    /// it.
    EstimateShapes(&'a [Shape]),
    /// A uniform sample of these shapes. Each is drawn from the plan most likely to produce it, so often that the
    /// graphlets of all the shapes are about equally likely.
    SampleShapes(&'a [Shape]),
}

/// The distribution from which a draw picks its plan, and the coefficients of a graphlet's resulting probability.
pub struct Mixture {
    /// `cumulative[i]` is the probability of picking one of the plans `0..=i`. The remainder up to 1 is for vertex
    /// sets.
    pub cumulative: Vec<f64>,
    /// The probability of any one graphlet from the component of vertex sets, or 0 without that component.
    pub per_graphlet: f64,
    /// The probability that a graphlet gets from the proportional component for each of its spanning trees.
    pub per_spanning_tree: f64,
    /// For each plan, the probability that a graphlet gets from the targeted component for each embedding of the plan's
    /// tree that spans it. Empty without that component.
    pub per_embedding: Vec<f64>,
}

impl Mixture {
    /// Chooses the mixture for `goal`. Each of `plans` must come from `sampler` and have at least one proposal.
    pub fn new(sampler: &TreeSampler, plans: &[TreePlan], query: Query, goal: SamplingGoal) -> Self {
        let has_fixed_root = query.containing.is_some();
        let outcomes: Vec<f64> = plans.iter().map(|plan| outcome_count(plan, query)).collect();
        // The outcomes of each plan without double counting. A copy of a tree in the graph has one embedding for each
        // automorphism, and is reached from each of its one or two centroids, at which the plans are rooted. If the
        // graphlets must contain a given vertex, that is the only root.
        let copy_count = |(plan, outcomes): (&TreePlan, &f64)| {
            let tree = &sampler.trees[plan.tree];
            let roots = if has_fixed_root { 1.0 } else { tree.centroid_count(&sampler.trees) as f64 };
            outcomes / tree.automorphisms / roots
        };
        let copies: Vec<f64> = plans.iter().zip(&outcomes).map(copy_count).collect();

        // The probability of the two other components together, and that of each plan in the targeted component.
        let (untargeted, targeted): (f64, Vec<f64>) = match goal {
            // With a fixed root, a targeted probability would depend on which vertex of the shape is that root.
            _ if has_fixed_root => (1.0, Vec::new()),
            // The radius of a query is the largest number of vertices in a graphlet, minus one.
            SamplingGoal::Census if query.radius() < MAX_TARGETED_CENSUS_VERTICES => {
                let even = 1.0 / plans.len() as f64;
                let by_scarcity = normalized(copies.iter().map(|copies| copies.recip()).collect());
                (1.0 / 3.0, by_scarcity.iter().map(|scarce| (scarce + even) / 3.0).collect())
            }
            SamplingGoal::Total | SamplingGoal::Census => (1.0, Vec::new()),
            SamplingGoal::EstimateShapes(shapes) | SamplingGoal::SampleShapes(shapes) => {
                let is_for_estimate = matches!(goal, SamplingGoal::EstimateShapes(_));
                let mut weights = vec![0.0; plans.len()];
                for &shape in shapes {
                    if let Some((best, probability)) = best_plan(sampler, plans, &outcomes, shape) {
                        weights[best] += if is_for_estimate { 1.0 } else { probability.recip() };
                    }
                }
                (0.0, normalized(weights))
            }
        };

        // A dense graph can have fewer vertex sets than trees. Vertex sets then get half of the untargeted draws.
        let total_copies: f64 = copies.iter().sum();
        let vertex_sets =
            vertex_set_count(sampler.graph.vertex_count(), query.k - usize::from(has_fixed_root));
        let uses_vertex_sets = query.kind == Kind::Vertex && vertex_sets < total_copies;
        let by_vertex_sets = if uses_vertex_sets { untargeted / 2.0 } else { 0.0 };
        let proportional = untargeted - by_vertex_sets;

        let mut cumulative = Vec::with_capacity(plans.len());
        let mut sum = 0.0;
        for (plan, fraction) in normalized(copies).into_iter().enumerate() {
            sum += proportional * fraction + targeted.get(plan).unwrap_or(&0.0);
            cumulative.push(sum);
        }
        Self {
            cumulative,
            per_graphlet: if by_vertex_sets > 0.0 { by_vertex_sets / vertex_sets } else { 0.0 },
            per_spanning_tree: if total_copies > 0.0 { proportional / total_copies } else { 0.0 },
            per_embedding: targeted
                .iter()
                .zip(outcomes)
                .map(|(weight, outcomes)| weight / outcomes)
                .collect(),
        }
    }
}

/// Returns the number of outcomes of `plan`: its proposals times the ways to choose the chords.
fn outcome_count(plan: &TreePlan, query: Query) -> f64 {
    // A plan has one step for each edge of its tree, and at least one.
    let tree_edges = plan.steps.len();
    // A tree with e edges leaves e(e - 1)/2 of its pairs unjoined.
    let unjoined_pairs = tree_edges * (tree_edges - 1) / 2;
    // The radius is k for edge graphlets. For the other kinds it equals `tree_edges`, so they get no chords.
    let chords = query.radius() - tree_edges;
    plan.proposal_count() * binomial(unjoined_pairs, chords)
}

/// Returns the index of the plan most likely to produce a given graphlet of `shape`, and the probability that one draw
/// from that plan does. Returns `None` if no plan can. `outcomes` has the number of outcomes of each plan.
fn best_plan(
    sampler: &TreeSampler,
    plans: &[TreePlan],
    outcomes: &[f64],
    shape: Shape,
) -> Option<(usize, f64)> {
    let mut counter = TreeEmbeddingCounter::new(&sampler.trees, shape.small_graph().undirected());
    let probabilities =
        plans.iter().zip(outcomes).map(|(plan, outcomes)| counter.spanning_embeddings(plan.tree) / outcomes);
    probabilities.enumerate().filter(|&(_, probability)| probability > 0.0).max_by(|a, b| a.1.total_cmp(&b.1))
}

/// Returns `vertex_count`^`size` / `size`!, which is one over the probability that `size` independent uniform vertices
/// form a given set of that size.
fn vertex_set_count(vertex_count: usize, size: usize) -> f64 {
    (1..=size).map(|divisor| vertex_count as f64 / divisor as f64).product()
}

/// Returns the number of ways to choose `r` of `n`.
fn binomial(n: usize, r: usize) -> f64 {
    (0..r).map(|i| n.saturating_sub(i) as f64 / (i + 1) as f64).product()
}

/// Scales `weights` so that they add up to 1. If all are 0, they stay 0.
fn normalized(weights: Vec<f64>) -> Vec<f64> {
    let sum = weights.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    weights.into_iter().map(|weight| weight / sum).collect()
}
