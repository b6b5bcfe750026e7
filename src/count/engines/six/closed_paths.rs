//! Evaluates the products of `products.rs` on the data graph, for the census of six vertices.
//!
//! A path a, b, c, d is *closed* if a and d are adjacent or have a common neighbour off the path. Its *chords* are the
//! further edges among its vertices, and the *mask* of another vertex is the set of path vertices that it is adjacent
//! to. A *product* is a sum, over the paths with given chords, of the number of pairs of vertices with two given masks.
//!
//! Each closed path is visited once, in the direction in which c has a smaller id than b, and so at least b's degree.
//! Ids go by descending degree, and the *later* neighbours of a vertex are those with a larger id. The loops run over
//! c, b, a and d, in that order, and [`CommonNeighborIndex`] supplies the d that close the path.
//!
//! The *side* of a vertex says which of b and c it is adjacent to: 0 for neither, 1 for b, 2 for c, and 3 for both. For
//! each side, the index gives the number of all vertices, of a's neighbours, of d's neighbours, and of their common
//! neighbours. The number of vertices with each mask follows by subtraction, so a path costs constant time.

use super::common_neighbors::{BOTH, CommonNeighborIndex, NEITHER, ONLY_B, ONLY_C, PathEnd};
use super::products::{A, B, C, CHORD_AC, CHORD_AD, CHORD_BD, CHORD_SET_COUNT, D, MASK_COUNT, MaskProduct};
use crate::diagnostic::RunError;
use crate::graph::{DegreeOrderedGraph, Vertex};
use crate::run::{Root, RunContext, Scheduler, Stats};

/// The number of paths whose counts are buffered, so that the multiplications can be vectorised.
///
/// A sum of this many products fits in 64 bits unless two vertices have 2^29 common neighbours. A run on such a graph
/// would never finish.
const PATHS_PER_BATCH: usize = 64;

/// The modelled nanoseconds of one step, for the planner's budget.
const NS_PER_STEP: f64 = 8.0;

/// Returns the value of each of `products`: its sum over all closed paths of `graph`, in both directions. The values
/// saturate at `u128::MAX`. A shard (one part of a divided run) gets the terms of its own vertices c.
///
/// A mask is a bit set of `A` to `D`, and a set of chords is a bit set of the `CHORD_` constants. Every mask must have
/// at least two bits, because the vertices with fewer neighbours on the path are not all counted.
pub fn sum_products(
    graph: &DegreeOrderedGraph,
    products: &[MaskProduct],
    context: RunContext,
) -> Result<Vec<u128>, RunError> {
    debug_assert!(products.iter().flat_map(|product| product.masks).all(|mask| mask.count_ones() >= 2));
    // For each set of chords, the distinct pairs of masks to multiply.
    let mut mask_pairs: [Vec<[usize; 2]>; CHORD_SET_COUNT] = Default::default();
    // Adds a product to `mask_pairs` unless it is there, and returns its two indices in it.
    let mut register = |MaskProduct { chords, masks: [x, y] }: MaskProduct| {
        let pair = [x.max(y), x.min(y)];
        let pairs = &mut mask_pairs[chords];
        match pairs.iter().position(|&known| known == pair) {
            Some(position) => (chords, position),
            None => {
                pairs.push(pair);
                (chords, pairs.len() - 1)
            }
        }
    };
    // Each path is visited in one direction only. The reversed product accounts for the other.
    let slots_of_each_product: Vec<_> =
        products.iter().map(|&product| [register(product), register(product.reversed())]).collect();

    let context = context.fit_to_memory("the census", 0, CommonNeighborIndex::max_bytes(graph, context))?;
    let roots =
        graph.vertices().map(|c| Root { item: c, estimated_children: graph.later_neighbors(c).len() as u32 });
    let scheduler = Scheduler::flat(roots.collect(), context);
    let thread_sums = scheduler.on_each_thread(|| {
        let mut index = CommonNeighborIndex::new(graph);
        let mut batches = std::array::from_fn(|chords| PathBatch::new(&mask_pairs[chords]));
        scheduler.new_worker().measure_each_root(NS_PER_STEP, |c, stats| {
            visit_paths(graph, c, &mut index, &mut batches, context, stats)
        });
        batches.iter_mut().for_each(flush_batch);
        batches.map(|batch| batch.sums)
    })?;

    let summands =
        |&(chords, position): &(usize, usize)| thread_sums.iter().map(move |sums| sums[chords][position]);
    Ok(slots_of_each_product
        .iter()
        .map(|slots| slots.iter().flat_map(summands).fold(0, u128::saturating_add))
        .collect())
}

/// One thread's sums for the paths with one set of chords, and the paths that are not yet in those sums.
struct PathBatch<'a> {
    /// The pairs of masks to multiply.
    mask_pairs: &'a [[usize; 2]],
    /// The sum so far for each of `mask_pairs`.
    sums: Vec<u128>,
    /// `counts[mask][i]` is the number of vertices with `mask` around buffered path `i`.
    counts: [[u32; PATHS_PER_BATCH]; MASK_COUNT],
    /// The number of buffered paths.
    len: usize,
}

impl<'a> PathBatch<'a> {
    fn new(mask_pairs: &'a [[usize; 2]]) -> Self {
        Self {
            mask_pairs,
            sums: vec![0; mask_pairs.len()],
            counts: [[0; PATHS_PER_BATCH]; MASK_COUNT],
            len: 0,
        }
    }
}

/// Adds the products of the buffered paths to the sums of `batch`, and empties its buffer.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn flush_batch(batch: &mut PathBatch) {
    let len = std::mem::take(&mut batch.len);
    for (sum, &[mask_x, mask_y]) in batch.sums.iter_mut().zip(batch.mask_pairs) {
        let mut pairs = 0;
        for (&xs, &ys) in batch.counts[mask_x][..len].iter().zip(&batch.counts[mask_y]) {
            // With equal masks, y must differ from x. The subtraction wraps only if the other factor is zero.
            pairs += u64::from(xs) * u64::from(ys.wrapping_sub((mask_x == mask_y).into()));
        }
        *sum += u128::from(pairs);
    }
}

/// Adds each closed path a, b, `c`, d with b > `c` to the batch for its chords. Stops early if the run is cancelled.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn visit_paths(
    graph: &DegreeOrderedGraph,
    c: Vertex,
    index: &mut CommonNeighborIndex,
    batches: &mut [PathBatch; CHORD_SET_COUNT],
    context: RunContext,
    stats: &mut Stats,
) {
    if graph.later_neighbors(c).is_empty() {
        return;
    }
    index.set_c(c, stats);
    for &b in graph.later_neighbors(c).iter().take_while(|_| !context.is_cancelled()) {
        // The vertices on each side, including a and d but not b and c.
        let side_sizes = index.set_b([b, c]);
        for &a in graph.neighbors(b).iter().filter(|&&a| a != c && !context.is_cancelled()) {
            let side_of_a = index.side(a);
            let neighbors_of_a = index.count_common_with(a, stats);
            index.drain_path_ends([a, b], |d: PathEnd| {
                let chords = (usize::from(side_of_a == BOTH) * CHORD_AC)
                    | (usize::from(d.side == BOTH) * CHORD_BD)
                    | (usize::from(d.is_adjacent_to_a) * CHORD_AD);
                let batch = &mut batches[chords];
                // The `%` leaves the index unchanged, and spares a bounds check.
                let mut store =
                    |mask: usize, count: u32| batch.counts[mask][batch.len % PATHS_PER_BATCH] = count;

                // Of the masks without B and C, only this one has two bits.
                store(A | D, d.common_with_a[NEITHER]);
                for (side, mask) in [(ONLY_B, B), (ONLY_C, C), (BOTH, B | C)] {
                    let common = d.common_with_a[side];
                    // Both a and d are on the path, and must be left out of the counts of their own sides.
                    let (a_is_here, d_is_here) = (u32::from(side == side_of_a), u32::from(side == d.side));
                    let only_a = neighbors_of_a[side] - common - u32::from(d.is_adjacent_to_a) * d_is_here;
                    let only_d = d.neighbors[side] - common - u32::from(d.is_adjacent_to_a) * a_is_here;
                    store(mask | A | D, common);
                    store(mask | A, only_a);
                    store(mask | D, only_d);
                    store(mask, side_sizes[side] - common - only_a - only_d - a_is_here - d_is_here);
                }
                batch.len += 1;
                if batch.len == PATHS_PER_BATCH {
                    flush_batch(batch);
                }
            });
        }
        index.unset_b([b, c]);
    }
    index.unset_c(c);
}
