//! Counts the homomorphisms from one small graph *onto* another, by backtracking.
//!
//! A homomorphism maps vertices to vertices so that edges go to edges. It is a *surjection* here if it covers every
//! vertex of the target; it need not cover every edge. Each homomorphism of a connected graph into a data graph is a
//! surjection onto exactly one *graphlet* (connected induced subgraph): the one on its image. So
//!
//! ```text
//! homomorphisms(source, data graph) = sum over all shapes S of  surjections(source, S) * graphlets of shape S
//! ```
//!
//! where a *shape* is an isomorphism class. `induced.rs` and `six/` get the coefficients of their equations from this.
//! For example, the path of three vertices has 2 surjections onto an edge, 2 onto itself and 6 onto a triangle.
//!
//! All graphs are undirected and have at most six vertices. Sets of vertices are bit masks.

use crate::numeric::bit_positions;
use crate::shape::{Shape, SmallGraph};

/// The largest number of vertices of a source or a target.
const MAX_VERTICES: usize = 6;

/// The constraints on the image of one source vertex. Bit `i` of each mask stands for the source vertex at position `i`
/// of the matching order, and only earlier positions are set.
struct ImageConstraints {
    /// The vertices whose images must be adjacent to this image.
    adjacent_to: u16,
    /// The vertices whose images must differ from this image.
    distinct_from: u16,
}

/// A connected source graph with a root vertex, prepared for counting its surjections onto any target.
pub struct SurjectionCounter {
    /// The constraints on each source vertex, in matching order. The root comes first.
    steps: Vec<ImageConstraints>,
}

impl SurjectionCounter {
    /// Prepares to count the homomorphisms that are injective on each of the vertex sets in `injective_sets`.
    ///
    /// The source is the subgraph of `small_graph` induced by the union of those sets, which must be connected and
    /// contain `root`. With one set, only embeddings count. With a set for each vertex, all homomorphisms do.
    pub fn new(small_graph: SmallGraph, root: usize, injective_sets: &[u16]) -> Self {
        let adjacency = small_graph.adjacency_rows();
        let source_vertices = injective_sets.iter().fold(0, |union, set| union | set);
        debug_assert!(source_vertices >> root & 1 == 1);

        // The next vertex of the matching order is always one with the most neighbours among the earlier ones.
        let mut order = vec![root];
        let mut ordered = 1 << root;
        while let Some(next) = bit_positions(source_vertices & !ordered)
            .max_by_key(|&vertex| (adjacency[vertex] & ordered).count_ones())
        {
            order.push(next);
            ordered |= 1 << next;
        }

        let constraints = |(position, &vertex): (usize, &usize)| {
            let earlier_positions =
                |set: u16| (0..position).map(|earlier| (set >> order[earlier] & 1) << earlier).sum();
            let sets_with_vertex = injective_sets.iter().filter(|&set| set >> vertex & 1 == 1);
            ImageConstraints {
                adjacent_to: earlier_positions(adjacency[vertex]),
                distinct_from: earlier_positions(sets_with_vertex.fold(0, |union, set| union | set)),
            }
        };
        Self { steps: order.iter().enumerate().map(constraints).collect() }
    }

    /// Prepares to count the embeddings (injective homomorphisms) of `shape`. Only a target with the same number of
    /// vertices has any that are surjections.
    pub fn injective(shape: Shape) -> Self {
        Self::new(shape.small_graph(), 0, &[(1 << shape.vertex_count()) - 1])
    }

    /// Prepares to count all homomorphisms of `shape`, injective or not.
    pub fn unrestricted(shape: Shape) -> Self {
        let singletons = Vec::from_iter((0..shape.vertex_count()).map(|vertex| 1 << vertex));
        Self::new(shape.small_graph(), 0, &singletons)
    }

    /// Returns, for each vertex of `target`, the number of surjections that map the root to it. The rest of the array
    /// is zero.
    pub fn count_by_root_image(&self, target: SmallGraph) -> [u128; MAX_VERTICES] {
        debug_assert!(target.vertex_count() <= MAX_VERTICES);
        let adjacency = target.adjacency_rows();
        let target_vertices = (1 << target.vertex_count()) - 1;
        std::array::from_fn(|root_image| {
            if root_image < target.vertex_count() {
                let images = &mut [root_image; MAX_VERTICES];
                let uncovered = target_vertices ^ 1 << root_image;
                self.count_extensions(&adjacency, target_vertices, images, 1, uncovered).into()
            } else {
                0
            }
        })
    }

    /// Returns the number of surjections onto `target`.
    pub fn count_onto(&self, target: Shape) -> u128 {
        self.count_by_root_image(target.small_graph()).iter().sum()
    }

    /// Returns the number of surjections onto all graphlets of `census`, which lists shapes with their numbers of
    /// graphlets. The result saturates at `u128::MAX`.
    pub fn count_onto_census(&self, census: &[(Shape, u128)]) -> u128 {
        let occurring = census.iter().filter(|&&(_, count)| count > 0);
        occurring
            .map(|&(shape, count)| count.saturating_mul(self.count_onto(shape)))
            .fold(0, u128::saturating_add)
    }

    /// Counts the surjections that map the first `depth` source vertices to `images[..depth]`.
    ///
    /// `adjacency` has the neighbours of each target vertex, and `uncovered` the target vertices that are no image yet.
    fn count_extensions(
        &self,
        adjacency: &[u16],
        target_vertices: u16,
        images: &mut [usize; MAX_VERTICES],
        depth: usize,
        uncovered: u16,
    ) -> u32 {
        let Some(step) = self.steps.get(depth) else { return (uncovered == 0).into() };
        // If no source vertex is to spare, each remaining one must cover a new target vertex.
        let must_cover = uncovered.count_ones() as usize >= self.steps.len() - depth;
        let mut candidates = if must_cover { uncovered } else { target_vertices };
        for earlier in bit_positions(step.distinct_from) {
            candidates &= !(1 << images[earlier]);
        }
        for earlier in bit_positions(step.adjacent_to) {
            candidates &= adjacency[images[earlier]];
        }
        let mut count = 0;
        for image in bit_positions(candidates) {
            images[depth] = image;
            count += self.count_extensions(
                adjacency,
                target_vertices,
                images,
                depth + 1,
                uncovered & !(1 << image),
            );
        }
        count
    }
}

/// Returns the number of automorphisms of the connected `shape`.
pub fn automorphism_count(shape: Shape) -> u128 {
    SurjectionCounter::injective(shape).count_onto(shape)
}
