//! Summing the [products](super::pairs) over all closed paths a, b, c, d.
//!
//! The middle edge is taken from its end of higher degree, c, whose neighbours are [indexed](super::index) once
//! for all its edges. A vertex's *side* says which of b and c it touches: 1 for b, 2 for c, 3 for both. What a
//! and d have as neighbours and as common neighbours on each side gives the number of vertices with each mask.

use super::index::{BySide, Index};
use super::pairs::{A, B, C, CHORDS, D, Product};
use crate::diagnostic::RunError;
use crate::graph::{DegreeOrderedGraph, Vertex};
use crate::run::{Root, RunContext, Scheduler, Stats};

/// Paths are multiplied out this many at a time. Their products fit 64 bits unless two vertices have 2^29 common
/// neighbours, which no run lives to see.
const BATCH: usize = 64;

/// The sum of each of the `products` over the closed paths, in both directions.
pub fn sum_products(
    graph: &DegreeOrderedGraph,
    products: &[Product],
    context: RunContext,
) -> Result<Vec<u128>, RunError> {
    // A path is met in one direction, so the other one's product is taken along.
    let mut wanted: [Vec<[usize; 2]>; CHORDS] = Default::default();
    let mut place = |Product { chords, masks }: Product| {
        let masks = [masks[0].max(masks[1]), masks[0].min(masks[1])];
        let nth = wanted[chords].iter().position(|&known| known == masks);
        wanted[chords].extend(nth.is_none().then_some(masks));
        (chords, nth.unwrap_or(wanted[chords].len() - 1))
    };
    let places: Vec<_> =
        products.iter().map(|&product| [product, product.mirrored()].map(&mut place)).collect();
    let context = context.within_memory("the census", 0, Index::bytes(graph, context))?;
    let scheduler = Scheduler::flat(
        graph.vertices().map(|item| Root { item, breadth: graph.later(item).len() as u32 }).collect(),
        context,
    );
    let parts = scheduler.on_each_thread(|| {
        let new = |chords: usize| Batch {
            wanted: &wanted[chords],
            sums: vec![0; wanted[chords].len()],
            counts: [[0; BATCH]; 16],
            paths: 0,
        };
        let (mut index, mut batches) = (Index::new(graph), std::array::from_fn(new));
        context.measure(|stats| {
            scheduler.join().for_each_root(|c| sweep(graph, c, &mut index, &mut batches, context, stats))
        });
        batches.iter_mut().for_each(multiply);
        batches.map(|batch| batch.sums)
    })?;
    let sum = |&(chords, nth): &(usize, usize)| parts.iter().map(move |sums| sums[chords][nth]);
    Ok(places.iter().map(|both| both.iter().flat_map(sum).fold(0, u128::saturating_add)).collect())
}

/// Some paths that have the same chords.
struct Batch<'a> {
    wanted: &'a [[usize; 2]],
    sums: Vec<u128>,
    /// For each mask, its vertices around each path.
    counts: [[u32; BATCH]; 16],
    paths: usize,
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn multiply(batch: &mut Batch) {
    let paths = std::mem::take(&mut batch.paths);
    for (sum, &[x, y]) in batch.sums.iter_mut().zip(batch.wanted) {
        let mut pairs = 0;
        for (&first, &second) in batch.counts[x][..paths].iter().zip(&batch.counts[y]) {
            pairs += u64::from(first) * u64::from(second.wrapping_sub((x == y).into()));
        }
        *sum += u128::from(pairs);
    }
}

/// Takes in the closed paths whose middle edge leads from `c` to a later vertex.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn sweep(
    graph: &DegreeOrderedGraph,
    c: Vertex,
    index: &mut Index,
    batches: &mut [Batch; CHORDS],
    context: RunContext,
    meter: &mut Stats,
) {
    if graph.later(c).is_empty() {
        return;
    }
    index.build(c, meter);
    for &b in graph.later(c).iter().take_while(|_| !context.is_cancelled()) {
        let sides = index.choose([b, c]);
        for &a in graph.neighbors(b).iter().filter(|&&a| a != c && !context.is_cancelled()) {
            let (side_a, of_a) = (index.side(a), index.meet(a, meter));
            index.for_each_closing([a, b], |end| {
                let chords = usize::from(side_a == 3)
                    | usize::from(end.side == 3) << 1
                    | usize::from(end.touches_a) << 2;
                let batch = &mut batches[chords];
                let mut put = |mask: usize, count: u32| batch.counts[mask][batch.paths % BATCH] = count;
                put(A | D, end.common[0]);
                let is_on: [BySide; 2] =
                    [side_a, end.side].map(|own| [0, 1, 2, 3].map(|side| (side == own).into()));
                for (side, mask) in [(1, B), (2, C), (3, B | C)] {
                    let (common, [is_a, is_d]) = (end.common[side], is_on.map(|is_on| is_on[side]));
                    let only_a = of_a[side] - common - u32::from(end.touches_a) * is_d;
                    let only_d = end.neighbors[side] - common - u32::from(end.touches_a) * is_a;
                    put(mask | A | D, common);
                    put(mask | A, only_a);
                    put(mask | D, only_d);
                    put(mask, sides[side] - common - only_a - only_d - is_a - is_d);
                }
                batch.paths += 1;
                if batch.paths == BATCH {
                    multiply(batch);
                }
            });
        }
        index.release([b, c]);
    }
    index.clear(c);
}
