//! Draws random graphlets (small connected subgraphs), not uniformly, but each with a probability that can be computed.
//!
//! `estimate.rs` weights each draw by the inverse of that probability, and `sample.rs` evens it out by rejection
//! sampling.
//!
//! Every graphlet has a spanning tree. So a draw picks a *plan*, which stands for one rooted tree, and lets
//! `tree_sampler.rs` draw an embedding of that tree in the graph. What follows depends on the kind of graphlet:
//!
//! - A **tree** of k edges is the embedded tree itself.
//! - A **vertex** graphlet is the subgraph that the tree's k vertices induce.
//! - An **edge** graphlet has k edges, and so may have fewer than k + 1 vertices. A smaller tree is filled up with
//!   *chords*: random pairs of its vertices that it does not join. The draw is rejected unless all chords are edges of
//!   the graph.
//!
//! In a dense graph, some draws for vertex graphlets skip the tree and pick k vertices uniformly.
//!
//! Many draws are rejected and produce nothing. They still count as draws, so all probabilities here are per attempt.
//! The probability of a graphlet depends only on its *shape* (isomorphism class) without directions and colours;
//! `mixture.rs` derives it.

use fastrand::Rng;

use super::edge_set::EdgeSet;
use super::mixture::{Mixture, SamplingGoal};
use super::rooted_trees::rooted_trees;
use super::spanning_trees::{TreeEmbeddingCounter, count_spanning_trees};
use super::tree_sampler::{TreeImage, TreePlan, TreeSampler, split_prefix_sum};
use crate::diagnostic::RunError;
use crate::enumerate::{Item, Kind, Query};
use crate::graph::{DegreeOrderedGraph, Graph, Vertex};
use crate::run::RunContext;
use crate::shape::{ColoredSmallGraph, MAX_SHAPE_VERTICES, Shape, SmallGraph};

/// A table of all edges takes up to 48 bytes for each. With more edges than this, building it takes longer than searching the
/// adjacency lists in all draws together. The unit tests use a small value, so that they take both ways.
const MAX_EDGES_IN_SET: usize = if cfg!(test) { 1 << 6 } else { 1 << 22 };

/// The read-only tables for drawing the graphlets of one query. Threads share one sampler.
///
/// A drawn graphlet is a `subgraph` on the vertices `0..n`, and an `image` that maps those to vertices of
/// `tree_sampler.graph`. That graph is a renumbered part of `graph`.
pub struct GraphletSampler<'a> {
    /// The caller's graph, which has the directions, the colours and the edge ids.
    graph: &'a Graph,
    query: Query,
    tree_sampler: TreeSampler,
    /// A plan for each tree that could span a graphlet, except for trees that clearly do not occur in the graph.
    plans: Vec<TreePlan>,
    /// The probability of picking each of `plans`.
    mixture: Mixture,
    /// The edges of `tree_sampler.graph`. `None` if the graphlets are trees, which need no adjacency tests, or if the graph
    /// is huge.
    edge_set: Option<EdgeSet>,
}

impl<'a> GraphletSampler<'a> {
    /// Builds the tables for `query`, with the draws divided among the trees as suits `goal`.
    ///
    /// `query.radius() + 1`, the most vertices of a graphlet, must be from 2 to [`MAX_SHAPE_VERTICES`].
    /// `query.needs_search(graph)` must hold: k is not too large for the graph, and any required vertex has an
    /// adjacency list. Only a query for vertex graphlets may be directed.
    pub fn new(
        graph: &'a Graph,
        query: Query,
        goal: SamplingGoal,
        context: RunContext,
    ) -> Result<Self, RunError> {
        debug_assert!((1..MAX_SHAPE_VERTICES).contains(&query.radius()) && query.needs_search(graph));
        context.record_method("draws");
        let max_vertices = query.radius() + 1;
        let min_vertices = if query.kind == Kind::Edge {
            let can_hold_k_edges = |&vertices: &usize| vertices * (vertices - 1) / 2 >= query.k;
            (2..max_vertices).find(can_hold_k_edges).unwrap_or(max_vertices)
        } else {
            max_vertices
        };

        // A vertex that the graphlets must contain becomes vertex 0, and the root of every tree.
        let has_fixed_root = query.containing.is_some();
        let ordered = match query.containing {
            Some(vertex) => {
                DegreeOrderedGraph::from_ball_by_distance(graph, vertex, query.radius(), context)?
            }
            None => DegreeOrderedGraph::from_components(graph, min_vertices, context)?,
        };
        let tree_sampler =
            TreeSampler::new(ordered, rooted_trees(max_vertices), max_vertices, has_fixed_root, context)?;
        let TreeSampler { graph: ordered, trees, .. } = &tree_sampler;

        // Without a fixed root, it is enough to root each tree at its centroids.
        let is_needed = |&tree: &usize| {
            trees[tree].vertex_count >= min_vertices
                && (has_fixed_root || trees[tree].centroid_count(trees) > 0)
        };
        let needed_trees: Vec<usize> = (0..trees.len()).filter(is_needed).collect();
        let root_count = if has_fixed_root { 1 } else { ordered.vertex_count() };
        let mut plans = tree_sampler.plans(&needed_trees, root_count, context)?;
        plans.retain(|plan| plan.proposal_count() > 0.0);

        let has_edge_set = query.kind != Kind::Tree && ordered.entries().len() / 2 <= MAX_EDGES_IN_SET;
        let edge_set = has_edge_set.then(|| collect_edges(ordered, context)).transpose()?;
        let mixture = Mixture::new(&tree_sampler, &plans, query, goal);
        Ok(Self { graph, query, tree_sampler, plans, mixture, edge_set })
    }

    /// Returns the probability that one draw produces a given graphlet that is isomorphic to `subgraph`, which must be
    /// connected and of the query's kind and size.
    pub fn probability(&self, subgraph: SmallGraph) -> f64 {
        let targeted: f64 = if self.mixture.per_embedding.is_empty() {
            0.0
        } else {
            let mut counter = TreeEmbeddingCounter::new(&self.tree_sampler.trees, subgraph.undirected());
            let plans = self.plans.iter().zip(&self.mixture.per_embedding);
            plans
                .filter(|&(_, &per_embedding)| per_embedding > 0.0)
                .map(|(plan, per_embedding)| per_embedding * counter.spanning_embeddings(plan.tree))
                .sum()
        };
        self.untargeted_probability(count_spanning_trees(subgraph)) + targeted
    }

    /// Returns the part of a graphlet's probability that depends only on its number of `spanning_trees`.
    ///
    /// For [`SamplingGoal::Total`] this is the whole probability. Other goals may add a part that targets certain
    /// trees.
    pub fn untargeted_probability(&self, spanning_trees: u32) -> f64 {
        self.mixture.per_graphlet + self.mixture.per_spanning_tree * f64::from(spanning_trees)
    }

    /// Returns a positive lower bound on the probability of every graphlet that has one of `shapes`, or any shape for
    /// `None`. Returns `None` if the tables prove that there is no such graphlet.
    ///
    /// If the sampler's goal names shapes, `shapes` must be those.
    pub fn min_probability(&self, shapes: Option<&[Shape]>) -> Option<f64> {
        let probabilities = match shapes {
            Some(shapes) => shapes.iter().map(|shape| self.probability(shape.small_graph())).collect(),
            // Every graphlet has at least one spanning tree.
            None => vec![self.untargeted_probability(1)],
        };
        probabilities.into_iter().filter(|&probability| probability > 0.0).reduce(f64::min)
    }

    /// Makes one draw. Returns the graphlet's subgraph and leaves its vertices in `image`, or returns `None` if the
    /// draw is rejected. The subgraph has directions only for vertex graphlets of a directed query.
    ///
    /// `uniform` is a uniform random number in `[0, 1)`, which picks both the plan and the root. The caller supplies it
    /// so that it can sort the draws.
    #[inline]
    pub fn draw(&self, uniform: f64, random: &mut Rng, image: &mut TreeImage) -> Option<SmallGraph> {
        // `cumulative` has the prefix sums of the plans' probabilities. The remainder up to 1 is for vertex sets.
        let plan_index = self.mixture.cumulative.partition_point(|&sum| sum <= uniform);
        let Some(plan) = self.plans.get(plan_index) else {
            return self.draw_vertex_set(random, image);
        };
        // Rescaled from the plan's interval to [0, 1), the number is uniform again.
        let (start, width) = split_prefix_sum(&self.mixture.cumulative, plan_index);
        self.tree_sampler.draw(plan, (uniform - start) / width, random, image)?;
        if self.query.kind == Kind::Vertex {
            return Some(self.with_directions(self.induced_subgraph(image), image));
        }

        let mut subgraph =
            plan.steps.iter().fold(SmallGraph::empty(1), |tree, step| tree.with_vertex(1 << step.parent));
        // Each step has added one vertex of the tree, with the edge to its parent. Add chords until there are k edges.
        // Every planned tree has enough vertices for that.
        for _ in plan.steps.len()..self.query.k {
            let (u, v) = loop {
                let u = usize::from(random.u8(..subgraph.vertex_count() as u8));
                let v = usize::from(random.u8(..subgraph.vertex_count() as u8));
                if u != v && !subgraph.has_edge(u, v) {
                    break (u, v);
                }
            };
            if self.adjacency_mask(image[u], &[image[v]]) == 0 {
                return None;
            }
            subgraph = subgraph.with_edge(u, v);
        }
        Some(subgraph)
    }

    /// Draws k vertices independently into `image`, and returns their induced subgraph if they are distinct and
    /// connected.
    fn draw_vertex_set(&self, random: &mut Rng, image: &mut TreeImage) -> Option<SmallGraph> {
        // Even a mixture without vertex sets can lead here, if rounding leaves the plans' probabilities just short of
        // 1.
        if self.mixture.per_graphlet == 0.0 {
            return None;
        }
        for index in 0..self.query.k {
            let is_fixed_root = index == 0 && self.query.containing.is_some();
            image[index] = if is_fixed_root { 0 } else { random.u32(self.tree_sampler.graph.vertices()) };
            if image[..index].contains(&image[index]) {
                return None;
            }
        }
        let subgraph = self.induced_subgraph(image);
        subgraph.is_connected().then(|| self.with_directions(subgraph, image))
    }

    /// Returns the undirected subgraph that the first k vertices of `image` induce.
    #[inline(always)]
    fn induced_subgraph(&self, image: &TreeImage) -> SmallGraph {
        let mut subgraph = SmallGraph::empty(1);
        for index in 1..self.query.k {
            subgraph = subgraph.with_vertex(self.adjacency_mask(image[index], &image[..index]));
        }
        subgraph
    }

    /// Returns a bit set in which bit `i` says whether `vertex` is adjacent to `others[i]`.
    #[inline(always)]
    fn adjacency_mask(&self, vertex: Vertex, others: &[Vertex]) -> u16 {
        if let Some(edge_set) = &self.edge_set {
            return edge_set.adjacency_mask(vertex, others);
        }
        // Ids mostly descend by degree, so the vertex with the greater id has few neighbours with a smaller one.
        let is_adjacent = |other: Vertex| {
            let earlier = self.tree_sampler.graph.earlier_neighbors(vertex.max(other));
            earlier.binary_search_by(|neighbor| vertex.min(other).cmp(neighbor)).is_ok()
        };
        others.iter().rev().fold(0, |mask, &other| mask << 1 | u16::from(is_adjacent(other)))
    }

    /// Returns the k-vertex `subgraph` with the directions that its edges have in the graph, or unchanged if the query
    /// is undirected.
    #[inline(always)]
    fn with_directions(&self, subgraph: SmallGraph, image: &TreeImage) -> SmallGraph {
        if !self.query.directed {
            return subgraph;
        }
        let original = |vertex: usize| self.tree_sampler.graph.original_id(image[vertex]);
        let edges = (0..self.query.k)
            .flat_map(|v| (0..v).map(move |u| (u, v)))
            .filter(|&(u, v)| subgraph.has_edge(u, v));
        edges.fold(SmallGraph::edgeless(self.query.k, true), |directed, (u, v)| {
            directed.with_link(u, v, self.graph.direction(original(u), original(v)))
        })
    }

    /// Returns a drawn graphlet with the colours that its vertices and edges have in the graph.
    pub fn with_colors(&self, subgraph: SmallGraph, image: &TreeImage) -> ColoredSmallGraph {
        ColoredSmallGraph::from_embedding(self.graph, subgraph, |vertex| {
            self.tree_sampler.graph.original_id(image[vertex])
        })
    }

    /// Appends a drawn graphlet to `items` as k ids of the caller's graph: of its vertices for a vertex graphlet, and
    /// of its edges otherwise.
    pub fn append_items(&self, subgraph: SmallGraph, image: &TreeImage, items: &mut Vec<Item>) {
        let original = |vertex: u32| self.tree_sampler.graph.original_id(image[vertex as usize]);
        if self.query.kind == Kind::Vertex {
            items.extend((0..self.query.k as u32).map(original));
        } else {
            let edge_id = |endpoints: [u32; 2]| self.graph.edge_between(endpoints.map(original));
            items.extend(subgraph.edges().into_iter().filter_map(edge_id));
        }
    }
}

/// Returns the set of all edges of `graph`.
fn collect_edges(graph: &DegreeOrderedGraph, context: RunContext) -> Result<EdgeSet, RunError> {
    let mut edge_set = EdgeSet::new(graph.vertex_count(), graph.entries().len() / 2);
    for vertex in graph.vertices() {
        context.check_cancelled()?;
        // Taking only the larger neighbours toggles each edge once.
        graph.later_neighbors(vertex).iter().for_each(|&neighbor| edge_set.toggle([vertex, neighbor]));
    }
    Ok(edge_set)
}
