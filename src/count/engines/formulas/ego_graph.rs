//! Counts the five-vertex shapes that consist of a vertex x, a triangle or square among its neighbours, and possibly
//! one more vertex. `direct.rs` calls this once for each x.
//!
//! The *ego graph* of x is the subgraph induced by its neighbours. What is counted are homomorphisms, so two vertices
//! of a drawing may coincide unless they are adjacent; `equations.rs` corrects for that. Each count is *credited*:
//! added to the row of the vertex named in the caption, under the orbit (the position in the shape) named there. The
//! orbits of one call of `credit` must ascend by number. The drawings omit x, which is adjacent to all vertices but o.
//!
//! ```text
//! lollipop: head x    tent: ridge x, floor b, peak p    wheel: hub x, rim a    spindle: waist x, tip m
//! m - a - o           m - a - p                         a - m                  a - m
//! | /                 | /                               |   |                  | \ |
//! b                   b                                 m'- b                  m'- b
//! ```
//!
//! All counts follow from common(a, b), the number of common neighbours m of a and b in the ego graph. With a ~ b for
//! adjacency in the ego graph, sums over ordered pairs, and cliques(a) = Σ common(a, b) over all b ~ a:
//!
//! | orbit | count |
//! | --- | --- |
//! | lollipop head x | Σ cliques(a) · degree(a) over all a |
//! | tent ridge x | Σ cliques(a) · ego degree(a) over all a |
//! | tent floor b | Σ common(a, b) · ego degree(a) over all a ~ b |
//! | tent peak p | Σ cliques(a) over all a ~ p |
//! | wheel rim a | Σ common(a, b)² over all b, including a itself; the hub x gets the sum over all a |
//! | spindle waist x | Σ common(a, b)² over all a ~ b |
//! | spindle tip m | Σ common(a, b) over all a ~ b that are both adjacent to m |
//!
//! A sparse ego graph gets common(a, b) from its adjacency lists, and a dense one from a bit matrix.

use super::accumulator::CreditAccumulator;
use super::orbit_ids;
use super::triangle_index::EdgeTriangleIndex;
use crate::graph::Vertex;
use crate::run::{Meter, RunContext, Stats};

/// The largest ego graph for which a bit matrix is built. The matrix then takes 8 MiB.
const MAX_MATRIX_VERTICES: usize = 1 << 13;

/// About this many vectorised operations on the matrix take as long as one wedge (path of two edges) in the lists.
const MATRIX_OPERATIONS_PER_WEDGE: usize = 4;

/// The counts of one vertex of the ego graph, as the module comment defines them. None reaches 2^64, because each is at
/// most the square of the number of triangle records in the index, which is below 2^32.
#[derive(Clone, Copy, Default)]
struct EgoVertexCounts {
    /// Twice the number of 4-cliques that contain x and this vertex.
    cliques: u64,
    tent_floor: u64,
    spindle_tip: u64,
    wheel_rim: u64,
}

/// One thread's buffers for the ego graph of the current x. A vertex of the ego graph is named by its position in x's
/// adjacency list, which omits the neighbours of degree one.
#[derive(Default)]
pub struct EgoGraphCounter {
    /// The ego graph in CSR form: the neighbours of a are `targets[starts[a]..starts[a + 1]]`, ascending.
    starts: Vec<u32>,
    targets: Vec<u32>,
    counts: Vec<EgoVertexCounts>,
    /// The count of x as the waist of a spindle. Zero between calls.
    spindle_waist: u128,
    /// common(a, b) for the current a and each b. All zero between vertices a.
    common: Vec<u32>,
    /// A copy of `common` for the b that are adjacent to a, and zero for the others. All zero between vertices a.
    common_if_adjacent: Vec<u32>,
    /// The adjacency matrix, with word w of row a at `w * size + a`, so that a loop over the rows can be vectorised.
    matrix: Vec<u64>,
}

impl EgoGraphCounter {
    /// Credits `x` and its neighbours with the counts of the module comment. If the run is cancelled, the counts are
    /// incomplete.
    pub fn count_around(
        &mut self,
        index: &EdgeTriangleIndex,
        x: Vertex,
        accumulator: &mut CreditAccumulator,
        stats: &mut Stats,
        context: RunContext,
    ) {
        // Each edge of the ego graph is a triangle at x.
        if index.corner_count(x) == 0 {
            return;
        }
        let neighbors = index.neighbors(x);
        let size = index.entries(x).len();

        // Build the ego graph, and estimate the work of both methods. The corners of the adjacency entry x → a are the
        // third vertices of its triangles, which are the neighbours of a in the ego graph. They ascend by `position` in
        // the list of x.
        self.starts.clear();
        self.targets.clear();
        let mut wedges = 0;
        let mut matrix_words = 0;
        for corners in index.entries(x).map(|entry| index.corners(entry)) {
            // Each non-zero word of a row is intersected with all rows before it.
            matrix_words += self.starts.len() * corners.len().min(size.div_ceil(64));
            wedges += corners.len().pow(2);
            self.starts.push(self.targets.len() as u32);
            self.targets.extend(corners.iter().map(|corner| corner.position));
        }
        self.starts.push(self.targets.len() as u32);
        self.counts.clear();
        self.counts.resize(size, EgoVertexCounts::default());
        self.common.resize(size, 0);
        self.common_if_adjacent.resize(size, 0);

        if size <= MAX_MATRIX_VERTICES
            && (matrix_words + size * size / 2) / MATRIX_OPERATIONS_PER_WEDGE < wedges
        {
            stats.add_steps(matrix_words + wedges / 2);
            count_by_matrix(self, context);
        } else {
            // `represented_by` gives a representative its whole class of twins, itself first, and the other twins
            // nothing. A vertex without twins gets only itself.
            let multiplicity = |a: usize| index.twins.represented_by(&neighbors[a]).len() as u64;
            let steps = self.count_by_lists(multiplicity, context);
            stats.add_steps(steps);
            self.copy_counts_to_twins(index, neighbors);
        }
        self.credit_counts(index, x, neighbors, accumulator);
    }

    /// Derives the remaining orbits from `self.counts`, and credits `x` and its `neighbors`.
    #[inline(always)]
    fn credit_counts(
        &mut self,
        index: &EdgeTriangleIndex,
        x: Vertex,
        neighbors: &[Vertex],
        accumulator: &mut CreditAccumulator,
    ) {
        let [mut lollipop_head, mut tent_ridge, mut wheel_hub] = [0; 3];
        for (position, (&neighbor, counts)) in neighbors.iter().zip(&self.counts).enumerate() {
            let adjacent = ego_neighbors(&self.starts, &self.targets, position);
            let tent_peak: u64 = adjacent.iter().map(|&a| self.counts[a as usize].cliques).sum();
            lollipop_head += u128::from(counts.cliques) * u128::from(index.degree(neighbor));
            tent_ridge += u128::from(counts.cliques) * adjacent.len() as u128;
            wheel_hub += u128::from(counts.wheel_rim);
            let credits = [
                (orbit_ids::TENT_PEAK, tent_peak.into()),
                (orbit_ids::TENT_FLOOR, counts.tent_floor.into()),
                (orbit_ids::WHEEL_RIM, counts.wheel_rim.into()),
                (orbit_ids::SPINDLE_TIP, counts.spindle_tip.into()),
            ];
            // An isolated vertex of the ego graph has only zeros, and an empty list takes no lock.
            accumulator.credit(neighbor, if adjacent.is_empty() { &[] } else { &credits });
        }
        let spindle_waist = std::mem::take(&mut self.spindle_waist);
        accumulator.credit(
            x,
            &[
                (orbit_ids::LOLLIPOP_HEAD, lollipop_head),
                (orbit_ids::TENT_RIDGE, tent_ridge),
                (orbit_ids::WHEEL_HUB, wheel_hub),
                (orbit_ids::SPINDLE_WAIST, spindle_waist),
            ],
        );
    }

    /// Fills `counts` and `spindle_waist` by walking all wedges a, m, b. Returns the number of steps, for `--stats`.
    ///
    /// Of each class of *twins* (vertices with the same neighbours), only one representative is taken as a. Its
    /// `multiplicity` is the size of the class, and that of the other members is 0. What a adds to other vertices is
    /// multiplied accordingly. Its own `cliques` and `wheel_rim` are left to [`Self::copy_counts_to_twins`].
    fn count_by_lists(&mut self, multiplicity: impl Fn(usize) -> u64, context: RunContext) -> usize {
        let Self { starts, targets, counts, spindle_waist, common, common_if_adjacent, .. } = self;
        let neighbors =
            |vertex: usize| ego_neighbors(starts, targets, vertex).iter().map(|&next| next as usize);
        let mut steps = 0;
        for a in 0..counts.len() {
            if neighbors(a).len() == 0 || multiplicity(a) == 0 || context.is_cancelled() {
                continue;
            }
            for m in neighbors(a) {
                steps += 2 * neighbors(m).len();
                neighbors(m).for_each(|b| common[b] += 1);
            }
            let class_size = multiplicity(a);
            for b in neighbors(a) {
                common_if_adjacent[b] = common[b];
                counts[a].cliques += u64::from(common[b]);
                *spindle_waist += u128::from(u64::from(common[b]).pow(2)) * u128::from(class_size);
                counts[b].tent_floor += u64::from(common[b]) * neighbors(a).len() as u64 * class_size;
            }
            for m in neighbors(a) {
                let (mut wheels, mut spindles) = (0, 0);
                for b in neighbors(m) {
                    // Resetting `common[b]` on the first visit also makes each b count only once.
                    wheels += u64::from(std::mem::take(&mut common[b])).pow(2);
                    spindles += u64::from(common_if_adjacent[b]);
                }
                counts[a].wheel_rim += wheels;
                counts[m].spindle_tip += spindles * class_size;
            }
            neighbors(a).for_each(|b| common_if_adjacent[b] = 0);
        }
        steps
    }

    /// Copies `cliques` and `wheel_rim` from each representative among the `neighbors` of x to its twins, which
    /// [`Self::count_by_lists`] has skipped.
    fn copy_counts_to_twins(&mut self, index: &EdgeTriangleIndex, neighbors: &[Vertex]) {
        for (position, neighbor) in neighbors.iter().enumerate() {
            let EgoVertexCounts { cliques, wheel_rim, .. } = self.counts[position];
            for &twin in index.twins.represented_by(neighbor).iter().skip(1) {
                // A twin of a neighbour is a neighbour too, and the list descends by id.
                let twin_counts = &mut self.counts[neighbors.partition_point(|&other| other > twin)];
                twin_counts.cliques = cliques;
                twin_counts.wheel_rim = wheel_rim;
            }
        }
    }
}

/// Returns the neighbours of `vertex` in the ego graph. A free function, so that callers can mutate the other fields.
#[inline(always)]
fn ego_neighbors<'a>(starts: &[u32], targets: &'a [u32], vertex: usize) -> &'a [u32] {
    &targets[starts[vertex] as usize..starts[vertex + 1] as usize]
}

/// Fills `counter.counts` and `counter.spindle_waist`, with common(a, b) from population counts on a bit matrix.
///
/// Each unordered pair is handled once, as b < a, and counted for both orders. Twins get no special treatment.
#[multiversion::multiversion(targets("x86_64+avx2+popcnt"))]
fn count_by_matrix(counter: &mut EgoGraphCounter, context: RunContext) {
    let EgoGraphCounter { starts, targets, counts, spindle_waist, common, common_if_adjacent, matrix } =
        counter;
    let size = counts.len();
    matrix.clear();
    matrix.resize(size * size.div_ceil(64), 0);
    // For each vertex, the number of its neighbours below the current a. They are a prefix of its list.
    let mut neighbors_below_a = vec![0u32; size];
    // The `wheel_rim` of each vertex so far, in an array of its own so that the update can be vectorised.
    let mut wheels = vec![0u64; size];
    for a in (0..size).take_while(|_| !context.is_cancelled()) {
        let neighbors = ego_neighbors(starts, targets, a);
        let common = &mut common[..a];

        // Write row a, and intersect it with all rows before it, one word at a time.
        for &m in neighbors {
            matrix[m as usize / 64 * size + a] |= 1 << (m % 64);
        }
        for word_of_each_row in matrix.chunks_exact(size).filter(|words| words[a] != 0) {
            let word_of_a = word_of_each_row[a];
            let previous_words = &word_of_each_row[..a];
            for b in 0..a {
                common[b] += (word_of_a & previous_words[b]).count_ones();
            }
        }

        // Add to the sums over adjacent pairs.
        let smaller_neighbors = &neighbors[..neighbors_below_a[a] as usize];
        for &b in smaller_neighbors {
            let b = b as usize;
            let shared = u64::from(common[b]);
            common_if_adjacent[b] = shared as u32;
            *spindle_waist += u128::from(2 * shared * shared);
            for (vertex, partner) in [(a, b), (b, a)] {
                counts[vertex].cliques += shared;
                counts[vertex].tent_floor += shared * ego_neighbors(starts, targets, partner).len() as u64;
            }
        }

        // Add to the sums over all pairs, and reset `common`. The term for b = a is the squared ego degree of a.
        let mut wheels_of_a = (neighbors.len() as u64).pow(2);
        let wheels = &mut wheels[..=a];
        for b in 0..if neighbors.is_empty() { 0 } else { a } {
            let squared = u64::from(common[b] * common[b]);
            wheels_of_a += squared;
            wheels[b] += squared;
            common[b] = 0;
        }
        wheels[a] = wheels_of_a;

        // Add the spindles at each tip m, and advance `neighbors_below_a` past a.
        for &m in neighbors {
            let m = m as usize;
            let mut spindles = 0;
            if !smaller_neighbors.is_empty() {
                for &b in &ego_neighbors(starts, targets, m)[..neighbors_below_a[m] as usize] {
                    spindles += common_if_adjacent[b as usize];
                }
            }
            counts[m].spindle_tip += 2 * u64::from(spindles);
            neighbors_below_a[m] += 1;
        }
        smaller_neighbors.iter().for_each(|&b| common_if_adjacent[b as usize] = 0);
    }
    counts.iter_mut().zip(wheels).for_each(|(counts, wheels)| counts.wheel_rim = wheels);
}
