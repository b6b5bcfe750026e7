//! Estimates the cost of a counting search from random paths down its tree (Knuth, *Estimating the Efficiency of Backtrack
//! Programs*).
//!
//! All these searches grow a connected set of vertices from a *root*. A node of the tree has a *frontier*, the list of
//! vertices that may be added next. Its i-th child adds the i-th of them, and excludes those before it.
//!
//! A *probe* follows one path from a root to a leaf. Each node on it stands for 1/p nodes, where p is the probability of
//! reaching it, so the mean over the probes estimates the whole tree. With few probes it tends to be low. The roots and the children are drawn
//! in proportion to a guess at the size of their subtrees, which makes the hubs the likeliest to be seen. The random
//! numbers have a fixed seed.

use std::cmp::Reverse;

use super::edge_sample::estimate_common_neighbors;
use crate::count::engines::stems::Rooting;
use crate::count::engines::totals::{MAX_EXITS, MIN_TWINS};
use crate::graph::{Graph, Vertex};

const MIN_PROBES: usize = 4;
const MAX_PROBES: usize = 4096;

/// Probing stops when it has cost this fraction of the search itself, or of the best alternative.
const PROBING_FRACTION: f64 = 0.003;

/// Probing also stops when the search seems to cost this multiple of the best alternative.
const HOPELESS_FACTOR: f64 = 50.0;

/// The modelled nanoseconds of a probe, for each node and for each vertex that it looks at.
const PROBE_NS_PER_NODE: f64 = 100.0;
const PROBE_NS_PER_VERTEX: f64 = 5.0;

/// Deeper probes seldom reach a leaf, so the levels below this one are extrapolated.
const MAX_PROBE_DEPTH: usize = 9;

/// The highest power of a degree that is taken for the size of a subtree.
const MAX_EXPONENT: usize = 6;

/// Steps of this size, modulo 1, spread evenly over the unit interval after any number of them.
const INVERSE_GOLDEN_RATIO: f64 = 0.618_033_988_749_895;

/// The children that a search branches on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Branching {
    /// Every vertex of the frontier, as in the enumeration of all graphlets.
    All,
    /// Like `All`, with one child for all twins (vertices with equal neighbourhoods) above the last level, as in
    /// `engines/stems/`.
    Stems(Rooting),
    /// Only the vertices that extend the frontier, with one child for a large group of twins, as in `engines/totals/vertex.rs`.
    VertexSums,
    /// Like `VertexSums`, but an excluded vertex returns to the frontier by any new edge, as in `engines/totals/edge.rs`.
    EdgeSums,
}

impl Branching {
    /// Whether the search counts the *inert* vertices, which would not extend the frontier, by a formula.
    fn skips_inert(self) -> bool {
        matches!(self, Self::VertexSums | Self::EdgeSums)
    }
}

/// The tree of one search.
#[derive(Clone, Copy)]
pub struct SearchTree<'a> {
    pub graph: &'a Graph,
    /// The only root, which must have an adjacency list, or `None` for all vertices.
    pub root: Option<Vertex>,
    /// The number of vertices that a leaf has chosen. At least 1.
    pub depth: usize,
    pub branching: Branching,
    /// The modelled nanoseconds after which no further probe is made, beyond the first few.
    pub max_probing_cost: f64,
}

/// What the cost of one node of a search may depend on.
#[derive(Clone, Copy, Default)]
pub struct Node {
    pub is_leaf: bool,
    /// The degree of the vertex that the node adds.
    pub degree: f64,
    /// The sum of the degrees of the vertices that it adds to the frontier.
    pub reached_degrees: f64,
    /// The number of vertices on the frontier, and the sum of their degrees.
    pub frontier: f64,
    pub frontier_degrees: f64,
    /// The number of triangles on a random edge from the frontier. It is 0 unless the node is a leaf.
    pub triangles_per_edge: f64,
}

impl SearchTree<'_> {
    /// Estimates the sum of `node_cost` over all nodes of the tree, in modelled nanoseconds. `cost_to_beat` is that of the
    /// best alternative to the search, and limits the number of probes.
    pub fn estimate(self, cost_to_beat: f64, node_cost: impl Fn(&Node) -> f64) -> f64 {
        let probe_depth = self.depth.min(MAX_PROBE_DEPTH);
        let mut prober = Prober::new(Self { depth: probe_depth, ..self });
        let Some(roots) = RootDistribution::new(prober.tree) else { return 0.0 };
        let mut sums = LevelSums::default();
        let mut estimate = 0.0;
        for probes in 1..=MAX_PROBES {
            let (root, probability) = roots.draw((probes as f64 * INVERSE_GOLDEN_RATIO).fract());
            prober.probe(root, 1.0 / probability, |node, count| sums.add(node, count, &node_cost));
            estimate = sums.extrapolate(self.depth - probe_depth) / probes as f64;
            let has_done_enough = prober.work
                >= self.max_probing_cost.min(PROBING_FRACTION * estimate.min(cost_to_beat))
                || estimate > HOPELESS_FACTOR * cost_to_beat;
            if probes >= MIN_PROBES && has_done_enough {
                break;
            }
        }
        estimate.min(f64::MAX)
    }
}

/// Sums over the probes, in which each node is weighted by the number of nodes that it stands for.
#[derive(Default)]
struct LevelSums {
    inner_cost: f64,
    leaf_cost: f64,
    /// What the leaves would cost if they were inner nodes.
    leaf_cost_as_inner: f64,
    leaves: f64,
    leaf_degrees: f64,
}

impl LevelSums {
    fn add(&mut self, node: Node, count: f64, node_cost: impl Fn(&Node) -> f64) {
        if node.is_leaf {
            self.leaf_cost += count * node_cost(&node);
            self.leaf_cost_as_inner += count * node_cost(&Node { is_leaf: false, ..node });
            self.leaves += count;
            self.leaf_degrees += count * node.degree;
        } else {
            self.inner_cost += count * node_cost(&node);
        }
    }

    /// Returns the total cost if the tree had `extra_levels` more levels. Each level is taken to exceed the one above by
    /// the mean number of further edges at a leaf's last vertex. In a chain, that is 1.
    fn extrapolate(&self, extra_levels: usize) -> f64 {
        if extra_levels == 0 || self.leaves == 0.0 {
            return self.inner_cost + self.leaf_cost;
        }
        let growth = (self.leaf_degrees / self.leaves - 1.0).max(1.0);
        let last_level = (0..extra_levels).fold(1.0, |size: f64, _| size * growth).min(f64::MAX);
        // The geometric series 1 + growth + growth² + …, with `extra_levels` terms.
        let new_inner_levels = if growth > 1.0 {
            ((last_level - 1.0) / (growth - 1.0)).min(f64::MAX)
        } else {
            extra_levels as f64
        };
        self.inner_cost + new_inner_levels * self.leaf_cost_as_inner + last_level * self.leaf_cost
    }
}

/// The probabilities with which the roots are drawn.
enum RootDistribution {
    Only(Vertex),
    /// For each vertex, the sum of the probabilities up to and including its own.
    Cumulative(Vec<f64>),
}

impl RootDistribution {
    /// Mixes three distributions equally: by degree, by its square, and by the power of it that the work in a star has. So
    /// a large hub cannot hide a dense core, nor either of them the rest. Returns `None` if the graph has no edge.
    fn new(SearchTree { graph, root, depth, .. }: SearchTree) -> Option<Self> {
        if let Some(root) = root {
            return Some(Self::Only(root));
        }
        if graph.edge_count() == 0 {
            return None;
        }
        let weights = |vertex: Vertex| {
            let degree = graph.degree(vertex) as f64;
            [degree, degree * degree, power(degree, depth + 1)]
        };
        let mut totals = [0.0; 3];
        for vertex in graph.vertices() {
            totals.iter_mut().zip(weights(vertex)).for_each(|(total, weight)| *total += weight);
        }
        let scales = totals.map(|total| 1.0 / (total * totals.len() as f64));
        let mut sum = 0.0;
        let cumulative = graph.vertices().map(|vertex| {
            sum += weights(vertex).iter().zip(scales).map(|(weight, scale)| weight * scale).sum::<f64>();
            sum
        });
        Some(Self::Cumulative(cumulative.collect()))
    }

    /// Returns the root at `quantile`, which is from 0 to 1, and its probability.
    fn draw(&self, quantile: f64) -> (Vertex, f64) {
        match self {
            Self::Only(root) => (*root, 1.0),
            Self::Cumulative(sums) => {
                let (index, probability) = draw_index(sums, quantile);
                (index as Vertex, probability)
            }
        }
    }
}

/// Follows random paths down one tree.
struct Prober<'a> {
    tree: SearchTree<'a>,
    random: fastrand::Rng,
    /// The number of the current probe, and for each vertex that of the last probe in which it was chosen or reached.
    probe_number: u16,
    seen_in: Vec<u16>,
    frontier: Vec<Vertex>,
    /// Scratch space: the cumulative weights of the frontier's vertices.
    weights: Vec<f64>,
    /// The modelled nanoseconds of all probes so far.
    work: f64,
}

impl<'a> Prober<'a> {
    fn new(tree: SearchTree<'a>) -> Self {
        Self {
            tree,
            random: fastrand::Rng::with_seed(0),
            probe_number: 0,
            seen_in: vec![0; tree.graph.stored_count()],
            frontier: Vec::new(),
            weights: Vec::new(),
            work: 0.0,
        }
    }

    /// Follows one path from `root`, which stands for `count` roots. Calls `visit` with each node on the path, and the
    /// number of nodes that it stands for.
    fn probe(&mut self, root: Vertex, mut count: f64, mut visit: impl FnMut(Node, f64)) {
        let SearchTree { graph, depth, branching, .. } = self.tree;
        let skips_inert = branching.skips_inert();
        self.probe_number += 1;
        self.seen_in[root as usize] = self.probe_number;
        self.frontier.clear();
        let mut vertex = root;
        for level in 1..=depth {
            let inherited = self.frontier.len();
            let reached_degrees = self.extend_frontier(vertex, root);
            self.work += PROBE_NS_PER_NODE + PROBE_NS_PER_VERTEX * (graph.degree(vertex) + inherited) as f64;
            if skips_inert && level > 1 {
                // An edge to another vertex of the frontier makes new sets of edges, but no new sets of vertices.
                if reached_degrees == 0
                    && (branching == Branching::VertexSums || !self.has_edge_to_frontier(vertex))
                {
                    return;
                }
            }
            let is_leaf = level == depth;
            let frontier_degrees = self.frontier.iter().map(|&vertex| graph.degree(vertex)).sum();
            let node = Node {
                is_leaf,
                degree: graph.degree(vertex) as f64,
                reached_degrees: reached_degrees as f64,
                frontier: self.frontier.len() as f64,
                frontier_degrees: frontier_degrees as f64,
                triangles_per_edge: if is_leaf {
                    self.triangles_on_random_edge(frontier_degrees)
                } else {
                    0.0
                },
            };
            visit(node, count);
            if is_leaf || self.frontier.is_empty() {
                return;
            }
            let (index, probability) = self.draw_child(depth - level);
            count /= probability;
            vertex = self.frontier[index];
            if branching == Branching::EdgeSums {
                self.frontier[..index].iter().for_each(|&excluded| self.seen_in[excluded as usize] = 0);
            }
            let twins = match branching {
                Branching::All => 1,
                Branching::Stems(_) => {
                    if level + 1 < depth {
                        self.twin_count(vertex)
                    } else {
                        1
                    }
                }
                _ if self.frontier.len() < MIN_TWINS || graph.degree(vertex) > MAX_EXITS => 1,
                _ => Some(self.twin_count(vertex)).filter(|&twins| twins >= MIN_TWINS).unwrap_or(1),
            };
            // The search over stems has several children for a class of twins, which cost about as much as two plain ones.
            count /= if skips_inert { twins } else { twins.div_ceil(2) } as f64;
            self.frontier.drain(..=index);
            if twins > 1 && skips_inert {
                self.frontier.retain(|&sibling| graph.neighbors(sibling) != graph.neighbors(vertex));
            }
        }
    }

    /// Adds the unseen neighbours of `vertex` to the frontier, and returns the sum of their degrees.
    fn extend_frontier(&mut self, vertex: Vertex, root: Vertex) -> usize {
        let SearchTree { graph, root: only_root, branching, .. } = self.tree;
        // Most searches take the roots by descending degree, and delete each when they are done with it.
        let deletes_roots = only_root.is_none() && branching != Branching::Stems(Rooting::EveryVertex);
        let rank = |vertex: Vertex| (Reverse(graph.degree(vertex)), vertex);
        let mut reached_degrees = 0;
        for &neighbor in graph.neighbors(vertex) {
            let is_deleted = deletes_roots && rank(neighbor) < rank(root);
            if is_deleted || self.seen_in[neighbor as usize] == self.probe_number {
                continue;
            }
            self.seen_in[neighbor as usize] = self.probe_number;
            reached_degrees += graph.degree(neighbor);
            // The searches for totals never branch on a vertex of degree 1.
            if graph.degree(neighbor) > 1 || !branching.skips_inert() {
                self.frontier.push(neighbor);
            }
        }
        reached_degrees
    }

    fn has_edge_to_frontier(&self, vertex: Vertex) -> bool {
        let neighbors = self.tree.graph.neighbors(vertex);
        self.frontier.iter().any(|other| neighbors.binary_search(other).is_ok())
    }

    /// Returns how many vertices of the frontier have the same neighbours as `vertex`, which is among them.
    fn twin_count(&self, vertex: Vertex) -> usize {
        let graph = self.tree.graph;
        self.frontier.iter().filter(|&&sibling| graph.neighbors(sibling) == graph.neighbors(vertex)).count()
    }

    /// Draws one of the frontier's `entry_count` adjacency entries, and estimates the triangles on its edge.
    fn triangles_on_random_edge(&mut self, entry_count: usize) -> f64 {
        let graph = self.tree.graph;
        let mut position = self.random.usize(..entry_count.max(1));
        for &vertex in &self.frontier {
            match graph.neighbors(vertex).get(position) {
                Some(&neighbor) => return estimate_common_neighbors(graph, [vertex, neighbor]),
                None => position -= graph.degree(vertex),
            }
        }
        0.0
    }

    /// Draws the index of a child, which has `levels` levels in its subtree, and returns it with its probability.
    fn draw_child(&mut self, levels: usize) -> (usize, f64) {
        let mut sum = 0.0;
        self.weights.clear();
        for (later_siblings, &vertex) in (0..self.frontier.len()).rev().zip(&self.frontier) {
            // The base is about the size of the child's frontier.
            sum += power((later_siblings + self.tree.graph.degree(vertex)) as f64, levels);
            self.weights.push(sum);
        }
        draw_index(&self.weights, self.random.f64())
    }
}

/// Returns the index at `quantile` of the distribution with these `cumulative` weights, and the probability of that index.
/// `quantile` must be at least 0 and below 1, and the last weight positive.
fn draw_index(cumulative: &[f64], quantile: f64) -> (usize, f64) {
    let total = cumulative[cumulative.len() - 1];
    let index = cumulative.partition_point(|&sum| sum <= quantile * total).min(cumulative.len() - 1);
    let below = if index > 0 { cumulative[index - 1] } else { 0.0 };
    (index, (cumulative[index] - below) / total)
}

/// Raises `base` to `exponent`, capped at [`MAX_EXPONENT`]. Unlike `powi`, this rounds alike on every platform.
fn power(base: f64, exponent: usize) -> f64 {
    (0..exponent.min(MAX_EXPONENT)).fold(1.0, |product, _| product * base)
}
