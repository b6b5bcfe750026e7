//! Draws an embedding (an injective homomorphism) of a small rooted tree into the graph, uniformly, by rejection
//! sampling. `graphlet_sampler.rs` turns the embedding into a graphlet.
//!
//! Counting embeddings is as hard as counting graphlets, so the sampler counts and draws from a larger set, the
//! *proposals*. A proposal is a homomorphism that is injective only locally: no vertex of the tree has the image of its
//! grandparent, and no leaf has the image of a sibling. A proposal that repeats a vertex is rejected. Every embedding
//! is one proposal, and so is drawn with probability 1 / (number of proposals).
//!
//! # Counting
//!
//! The children of a tree's root are `l` leaves and the roots of `b` larger subtrees, the *branches*. Let
//! `count(T, v, p)` be the number of proposals of the tree `T` with its root at the vertex `v`, when the neighbour `p`
//! of `v` is taken by the root's parent. With `d` neighbours of `v` other than `p`:
//!
//! ```text
//! count(T, v, p) = (d - b)(d - b - 1) ... (d - b - l + 1)                   the leaves
//!                  × product over the branches B of
//!                      sum over the neighbours w ≠ p of count(B, w, v)
//! ```
//!
//! The count is 0 if `d < b + l`. The first factor assumes that the branches start at different neighbours. Where they
//! do not, the proposal is rejected anyway, so only its weight is affected, and never the uniformity of the embeddings.
//!
//! For each branch `B`, a table has one number for each adjacency entry `v → w`: the prefix sum of `count(B, w, v)`
//! along the adjacency list of `v`. The inner sum is then the last prefix sum minus the term of `p`, so a table takes
//! O(1) time for each entry. All counts are `f64`.
//!
//! # Drawing
//!
//! The root is drawn in proportion to its count, and then the other vertices in breadth-first order: a leaf uniformly,
//! and the root of a branch by binary search in the prefix sums.

use std::ops::Range;

use fastrand::Rng;

use super::rooted_trees::{LEAF, RootedTree};
use crate::diagnostic::{RunError, message};
use crate::graph::{DegreeOrderedGraph, Vertex};
use crate::memory::require_memory;
use crate::run::{RunContext, split_by_sizes};
use crate::shape::MAX_SHAPE_VERTICES;

/// One task fills a table for the adjacency lists of this many vertices.
const VERTICES_PER_TASK: usize = 1 << 12;

/// The approximate limit on the number of prefix sums over roots, for all trees together.
const MAX_ROOT_SUMS: usize = 1 << 22;

/// The number of buckets in a guide table, which narrows the binary search for a root.
const GUIDE_BUCKETS: usize = 1 << 12;

/// Up to this number of prefix sums over roots, a guide table has only one bucket.
const MAX_UNGUIDED_SUMS: usize = 64;

/// The memory allowance for each adjacency entry, for everything that drawing needs other than the tables of prefix
/// sums.
const OTHER_BYTES_PER_ENTRY: usize = 14;

/// The user gets a note if drawing needs more memory than this.
const NOTABLE_BYTES: usize = 1_000_000_000;
const BYTES_PER_MB: usize = 1_000_000;

/// The vertex of the graph for each vertex of a tree. The tree's root is vertex 0. Elements past its size are
/// meaningless.
pub type TreeImage = [Vertex; MAX_SHAPE_VERTICES];

/// The tables from which trees are drawn in one graph.
pub struct TreeSampler {
    /// The graph, with its own numbering of the vertices. Each adjacency list is in descending order.
    pub graph: DegreeOrderedGraph,
    /// All rooted trees up to some size, by ascending size. A tree is named by its index in this list.
    pub trees: Vec<RootedTree>,
    /// For the adjacency entry `v → w`, the position of `v` in the adjacency list of `w`.
    reverse_positions: Vec<u32>,
    /// `branch_sums[tree][entry]` is the number of proposals of `tree` as a branch below that adjacency entry or an
    /// earlier one of the same list. A table covers only the first vertices, as [`table_vertex_counts`] says, and may
    /// be empty.
    branch_sums: Vec<Vec<f64>>,
}

/// What is needed to draw one particular tree: the order of its vertices, and the distribution of its root.
pub struct TreePlan {
    /// The index of the tree in [`TreeSampler::trees`].
    pub tree: usize,
    /// `steps[i]` describes vertex `i + 1` of the tree. The vertices are numbered breadth first, from the root 0.
    pub steps: Vec<TreeStep>,
    /// The possible roots are cut into blocks of `block_size` consecutive vertices. `root_sums[i]` is the number of
    /// proposals whose root is in the blocks `0..=i`.
    root_sums: Vec<f64>,
    /// 1, unless a sum for each vertex would exceed [`MAX_ROOT_SUMS`].
    block_size: usize,
    /// The proposals are cut into `guide_table.len() - 1` equal buckets. `guide_table[i]` is the block in which bucket
    /// `i` starts, and the last element marks the end.
    guide_table: Vec<u32>,
}

/// One vertex of a tree, other than the root.
#[derive(Clone, Copy)]
pub struct TreeStep {
    /// The vertex's parent in the tree.
    pub parent: usize,
    /// The first child of that parent. Siblings have consecutive numbers, with the leaves last.
    first_sibling: usize,
    /// The subtree that starts at the vertex, as an index in [`TreeSampler::trees`].
    subtree: usize,
}

impl TreePlan {
    /// Returns the number of proposals of the tree, over all roots.
    pub fn proposal_count(&self) -> f64 {
        self.root_sums.last().copied().unwrap_or(0.0)
    }
}

/// Given the prefix sums of some terms, returns `(the sum of the terms before index, the term at index)`.
#[inline(always)]
pub fn split_prefix_sum(sums: &[f64], index: usize) -> (f64, f64) {
    // For index 0, the subtraction wraps around and `get` finds nothing.
    let before = sums.get(index.wrapping_sub(1)).copied().unwrap_or(0.0);
    (before, sums[index] - before)
}

/// Returns the index of the first of the ascending `sums` that exceeds `target`, or their number if none does.
///
/// No number may be negative. Their bit patterns then have the same order as their values, and are faster to compare.
#[inline(always)]
fn first_sum_above(sums: &[f64], target: f64) -> usize {
    sums.partition_point(|sum| sum.to_bits() <= target.to_bits())
}

impl TreeSampler {
    /// Builds the tables for `trees`, which must be all rooted trees with up to `max_vertices` vertices, by ascending
    /// size. `max_vertices` must be at most [`MAX_SHAPE_VERTICES`].
    ///
    /// If `has_fixed_root`, the vertices of `graph` must be numbered by their distance from vertex 0. Any tree can then
    /// be drawn, but only with its root at vertex 0. Otherwise the root can be anywhere, but only trees that are rooted
    /// at a centroid can be drawn. Their branches have at most half of the vertices, so few tables are needed.
    pub fn new(
        graph: DegreeOrderedGraph,
        trees: Vec<RootedTree>,
        max_vertices: usize,
        has_fixed_root: bool,
        context: RunContext,
    ) -> Result<Self, RunError> {
        let vertex_counts = table_vertex_counts(&graph, &trees, max_vertices, has_fixed_root);
        let table_entries: usize = vertex_counts.iter().map(|&count| entries_before(&graph, count)).sum();
        let bytes = size_of::<f64>() * table_entries + OTHER_BYTES_PER_ENTRY * graph.entries().len();
        require_memory("drawing graphlets", bytes)?;
        if bytes > NOTABLE_BYTES {
            let megabytes = bytes / BYTES_PER_MB;
            context.note(message!("drawing graphlets takes {megabytes} MB of tables", megabytes));
        }

        let reverse_positions = reverse_positions(&graph, context)?;
        let mut sampler = Self { graph, trees, reverse_positions, branch_sums: Vec::new() };
        // The table of a tree is computed from those of its branches, which are smaller and so come earlier.
        for (tree, vertex_count) in vertex_counts.into_iter().enumerate() {
            let sums = sampler.branch_table(tree, vertex_count, context)?;
            sampler.branch_sums.push(sums);
        }
        Ok(sampler)
    }

    /// Computes `branch_sums[tree]` for the vertices `0..vertex_count`, in parallel.
    fn branch_table(
        &self,
        tree: usize,
        vertex_count: usize,
        context: RunContext,
    ) -> Result<Vec<f64>, RunError> {
        let mut sums = vec![0.0; entries_before(&self.graph, vertex_count)];
        let tasks = (0..vertex_count)
            .step_by(VERTICES_PER_TASK)
            .map(|first| first..vertex_count.min(first + VERTICES_PER_TASK));
        let task_entries = tasks.clone().map(|vertices| {
            entries_before(&self.graph, vertices.end) - entries_before(&self.graph, vertices.start)
        });
        context
            .parallel_map(tasks.zip(split_by_sizes(&mut sums, task_entries)), |(vertices, task_sums)| {
                self.fill_branch_sums(tree, vertices, task_sums)
            })?;
        Ok(sums)
    }

    /// Fills `sums`, the part of the table of `tree` that belongs to the adjacency lists of `vertices`.
    fn fill_branch_sums(&self, tree: usize, vertices: Range<usize>, sums: &mut [f64]) {
        let mut slots = sums.iter_mut();
        for vertex in vertices {
            let mut sum = 0.0;
            for (entry, slot) in self.graph.entry_range(vertex as Vertex).zip(&mut slots) {
                let neighbor = self.graph.entries()[entry];
                sum += self.count_proposals(tree, neighbor, Some(self.reverse_positions[entry] as usize));
                *slot = sum;
            }
        }
    }

    /// Returns the number of proposals of `tree` with its root at `vertex`, by the formula in the module comment.
    ///
    /// If the tree is a branch, `parent_position` is the position of its parent's image in the adjacency list of
    /// `vertex`.
    #[inline(always)]
    fn count_proposals(&self, tree: usize, vertex: Vertex, parent_position: Option<usize>) -> f64 {
        let RootedTree { branches, leaves, .. } = &self.trees[tree];
        let entries = self.graph.entry_range(vertex);
        let needed_neighbors = usize::from(parent_position.is_some()) + branches.len() + leaves;
        let Some(spare_neighbors) = entries.len().checked_sub(needed_neighbors) else {
            return 0.0;
        };
        let leaf_factors = (1..=*leaves).map(|leaf| (spare_neighbors + leaf) as f64);
        let branch_factor = |&branch: &usize| {
            let sums = &self.branch_sums[branch][entries.clone()];
            let total = sums[sums.len() - 1];
            let through_parent = parent_position.map_or(0.0, |position| split_prefix_sum(sums, position).1);
            // Rounding must not make a count negative.
            (total - through_parent).max(0.0)
        };
        leaf_factors.chain(branches.iter().map(branch_factor)).product()
    }

    /// Returns a plan for each of `trees`, with the root at any of the vertices `0..root_count`.
    ///
    /// With a fixed root, `root_count` must be 1. Otherwise each tree must be rooted at a centroid.
    pub fn plans(
        &self,
        trees: &[usize],
        root_count: usize,
        context: RunContext,
    ) -> Result<Vec<TreePlan>, RunError> {
        let block_size = (root_count * trees.len()).div_ceil(MAX_ROOT_SUMS).max(1);
        context.parallel_map(trees.iter(), |&tree| self.plan(tree, root_count, block_size))
    }

    fn plan(&self, tree: usize, root_count: usize, block_size: usize) -> TreePlan {
        let mut root_sums = Vec::with_capacity(root_count.div_ceil(block_size));
        let mut total = 0.0;
        for first in (0..root_count).step_by(block_size) {
            let block = first..root_count.min(first + block_size);
            total += block.map(|root| self.count_proposals(tree, root as Vertex, None)).sum::<f64>();
            root_sums.push(total);
        }
        let buckets = if root_sums.len() > MAX_UNGUIDED_SUMS { GUIDE_BUCKETS } else { 1 };
        let guide_table = (0..=buckets)
            .map(|bucket| first_sum_above(&root_sums, bucket as f64 / buckets as f64 * total) as u32)
            .collect();
        TreePlan { tree, steps: self.breadth_first_steps(tree), root_sums, block_size, guide_table }
    }

    /// Numbers the vertices of `tree` breadth first, and describes all but the root.
    fn breadth_first_steps(&self, tree: usize) -> Vec<TreeStep> {
        let mut steps = Vec::<TreeStep>::new();
        for parent in 0..self.trees[tree].vertex_count {
            let parent_subtree = if parent == 0 { tree } else { steps[parent - 1].subtree };
            let RootedTree { branches, leaves, .. } = &self.trees[parent_subtree];
            let children = branches.iter().copied().chain(std::iter::repeat_n(LEAF, *leaves));
            let first_sibling = steps.len() + 1;
            steps.extend(children.map(|subtree| TreeStep { parent, first_sibling, subtree }));
        }
        steps
    }

    /// Draws a proposal for the tree of `plan` into `image`. Returns `None` if it is rejected: because it repeats a
    /// vertex or, very rarely, because rounding carried a search past the end of its table.
    ///
    /// `uniform` is a uniform random number in `[0, 1)`, which picks the root. The plan must have at least one
    /// proposal.
    #[inline]
    pub fn draw(&self, plan: &TreePlan, uniform: f64, random: &mut Rng, image: &mut TreeImage) -> Option<()> {
        image[0] = self.draw_root(plan, uniform)?;
        // For each inner vertex of the tree, the position of its parent's image in the adjacency list of its own image.
        let mut parent_positions = [None; MAX_SHAPE_VERTICES];
        for (child, step) in (1..).zip(&plan.steps) {
            // The child goes to a neighbour of its parent's image, but not back to its grandparent's.
            let entries = self.graph.entry_range(image[step.parent]);
            let grandparent_position = parent_positions[step.parent];
            let neighbors = &self.graph.entries()[entries.clone()];
            let position = if step.subtree == LEAF {
                let choices = neighbors.len() as u32 - u32::from(grandparent_position.is_some());
                // Redraw until the neighbour differs from the siblings. A parent with too few neighbours has no
                // proposals, so this ends.
                loop {
                    let choice = random.u32(..choices) as usize;
                    let position =
                        choice + usize::from(grandparent_position.is_some_and(|taken| taken <= choice));
                    if !image[step.first_sibling..child].contains(&neighbors[position]) {
                        break position;
                    }
                }
            } else {
                let sums = &self.branch_sums[step.subtree][entries.clone()];
                // Draw from the total without the grandparent's term, and then jump over that term.
                let (gap_start, gap) =
                    grandparent_position.map_or((0.0, 0.0), |taken| split_prefix_sum(sums, taken));
                let target = random.f64() * (sums[sums.len() - 1] - gap);
                let target = target + if target >= gap_start { gap } else { 0.0 };
                let position = first_sum_above(sums, target);
                parent_positions[child] = Some(*self.reverse_positions[entries].get(position)? as usize);
                position
            };
            if image[..child].contains(&neighbors[position]) {
                return None;
            }
            image[child] = neighbors[position];
        }
        Some(())
    }

    /// Picks a root in proportion to its number of proposals, by inverting their cumulative distribution at `uniform`.
    /// Returns `None` only through rounding.
    #[inline(always)]
    fn draw_root(&self, plan: &TreePlan, uniform: f64) -> Option<Vertex> {
        let bucket = (uniform * (plan.guide_table.len() - 1) as f64) as u32 as usize;
        let first_block = plan.guide_table[bucket] as usize;
        let last_block = *plan.guide_table.get(bucket + 1)? as usize;
        let mut target = uniform * plan.proposal_count();
        let block = first_block + first_sum_above(&plan.root_sums[first_block..last_block], target);
        let block = block.min(plan.root_sums.len() - 1);

        // Scan the block. The counts of its vertices are not stored, unless it has only one.
        target -= split_prefix_sum(&plan.root_sums, block).0;
        for root in self.graph.vertices().skip(block * plan.block_size).take(plan.block_size) {
            target -= if plan.block_size == 1 {
                split_prefix_sum(&plan.root_sums, block).1
            } else {
                self.count_proposals(plan.tree, root, None)
            };
            if target < 0.0 {
                return Some(root);
            }
        }
        None
    }
}

/// Returns, for each of `trees`, the number n such that the tree can be a branch only below the vertices `0..n`. Its
/// table must cover their adjacency lists. The parameters are those of [`TreeSampler::new`].
fn table_vertex_counts(
    graph: &DegreeOrderedGraph,
    trees: &[RootedTree],
    max_vertices: usize,
    has_fixed_root: bool,
) -> Vec<usize> {
    // With a fixed root, `ball_sizes[d]` is the number of vertices within distance d of vertex 0.
    let next_ball_size = |&size: &usize| {
        // The first neighbour in an adjacency list is the largest.
        let farthest = (0..size as Vertex).filter_map(|vertex| graph.neighbors(vertex).first()).max();
        farthest.map(|&farthest| size.max(farthest as usize + 1))
    };
    let ball_count = if has_fixed_root { max_vertices } else { 0 };
    let ball_sizes: Vec<usize> = std::iter::successors(Some(1), next_ball_size).take(ball_count).collect();

    let vertex_count = |tree: &RootedTree| match tree.vertex_count {
        // Leaves are drawn without a table.
        1 => 0,
        // The path from the root to the branch's parent has at most `max_vertices - size` vertices.
        size if has_fixed_root && size < max_vertices => {
            ball_sizes.get(max_vertices - size - 1).copied().unwrap_or(0)
        }
        size if !has_fixed_root && 2 * size <= max_vertices => graph.vertex_count(),
        _ => 0,
    };
    trees.iter().map(vertex_count).collect()
}

/// Returns the total length of the adjacency lists of the vertices `0..end`.
fn entries_before(graph: &DegreeOrderedGraph, end: usize) -> usize {
    end.checked_sub(1).map_or(0, |last| graph.entry_range(last as Vertex).end)
}

/// Returns, for each adjacency entry `v → w`, the position of `v` in the adjacency list of `w`.
fn reverse_positions(graph: &DegreeOrderedGraph, context: RunContext) -> Result<Vec<u32>, RunError> {
    // Adjacency lists descend, so a descending scan visits the neighbours of each vertex in the order of its list.
    let mut visited_neighbors = vec![0; graph.vertex_count()];
    let mut positions = vec![0; graph.entries().len()];
    for vertex in graph.vertices().rev() {
        context.check_cancelled()?;
        for (position, &neighbor) in
            positions[graph.entry_range(vertex)].iter_mut().zip(graph.neighbors(vertex))
        {
            *position = visited_neighbors[neighbor as usize];
            visited_neighbors[neighbor as usize] += 1;
        }
    }
    Ok(positions)
}
