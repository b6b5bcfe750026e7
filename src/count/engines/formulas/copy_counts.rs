//! Computes the copy counts of all vertices: indexes the triangles, runs the direct counters on all threads, and then
//! composes the remaining orbits.
//!
//! An *orbit* is a numbered vertex position in a connected graph of 2 to 5 vertices, its *shape*. The *copy count* of a
//! vertex in an orbit is a number of homomorphisms from the shape that put the vertex in that position; they need be
//! neither induced nor injective. Each orbit is either counted *directly* from the graph (`direct.rs`), or *composed*
//! from the copy counts of smaller shapes (`compose.rs`). `formulas/mod.rs` converts the result to induced counts.

use std::num::Wrapping;
use std::sync::Mutex;

use super::accumulator::{CreditAccumulator, ROWS_PER_LOCK};
use super::compose::add_composed_counts;
use super::direct::DirectCounter;
use super::orbit_ids::PENTAGON;
use super::triangle_index::EdgeTriangleIndex;
use crate::count::engines::triangle_budget::NO_ROOM_FOR_TRIANGLES;
use crate::count::tables::wide_table::{Carry, WideTable};
use crate::diagnostic::RunError;
use crate::graph::DegreeOrderedGraph;
use crate::run::{Root, RunContext, Scheduler};
use crate::shape::orbit_count;

/// The memory check allows this many 64-bit words for each row beside its cells, for overhead such as the locks.
const OVERHEAD_WORDS_PER_ROW: usize = 2;

/// The modelled nanoseconds of one step of the direct counters, for the planner's budget.
const NS_PER_STEP: f64 = 1.2;

/// The copy counts of the shapes with up to k vertices.
pub struct CopyCounts {
    /// The counts of the first `table.width()` orbits, with a row for each vertex of the degree-ordered graph.
    pub table: WideTable,
    /// The sum over all vertices for each orbit that has no column in `table`, indexed by orbit. Zero for the others.
    pub totals: Vec<u128>,
}

impl CopyCounts {
    /// Returns the sum over all vertices for every orbit. The sums cannot overflow: with 32-bit vertex and edge ids,
    /// a shape of five vertices has fewer than 2^128 homomorphisms.
    pub fn sums(&self) -> Vec<u128> {
        let mut sums = self.totals.clone();
        (0..self.table.row_count()).for_each(|row| self.table.add_row_to(row, 1, &mut sums));
        sums
    }
}

/// Returns the copy counts of the shapes with 2 to `k` vertices, where `k` is 2 to 5. `graph` must have no isolated
/// vertex.
///
/// The first `width` orbits are kept for each vertex. They must include those of all shapes with fewer than `k`
/// vertices. Fails with [`NO_ROOM_FOR_TRIANGLES`] if the triangles do not fit.
pub fn count_copies(
    graph: &DegreeOrderedGraph,
    k: usize,
    width: usize,
    context: RunContext,
) -> Result<CopyCounts, RunError> {
    let index = index_triangles(graph, context)?;
    let mut copies = count_direct_orbits(&index, k, width, context)?;
    context.measure(|stats| {
        add_composed_counts(&index, k, &mut copies.table, &mut copies.totals, context, stats)
    })?;
    Ok(copies)
}

fn index_triangles<'a>(
    graph: &'a DegreeOrderedGraph,
    context: RunContext,
) -> Result<EdgeTriangleIndex<'a>, RunError> {
    let index = context.measure(|stats| EdgeTriangleIndex::new(graph, context, stats));
    // A cancelled run also ends without an index.
    context.check_cancelled()?;
    index.ok_or(NO_ROOM_FOR_TRIANGLES)
}

/// Returns one shard's summand of [`CopyCounts::sums`] for k = 5. A *shard* is one part of a divided run. The summands
/// of all shards add up to the true sums, modulo the prime of `numeric/modular.rs`. `context.partial_arithmetic` must
/// select residues.
///
/// The shards divide the vertices for the direct orbits. The composed orbits need the complete counts up to four
/// vertices, so the first shard computes those for the whole graph, and adds all composed orbits.
pub fn shard_copy_sums(graph: &DegreeOrderedGraph, context: RunContext) -> Result<Vec<u128>, RunError> {
    let index = index_triangles(graph, context)?;
    let mut sums = count_direct_orbits(&index, 5, orbit_count(4), context)?.sums();

    // Only the first shard gets this context, which covers the whole graph and reports no progress.
    if let Some(context) = context.as_subrun().first_shard_only() {
        let mut copies = count_direct_orbits(&index, 4, orbit_count(4), context)?;
        copies.totals.resize(sums.len(), 0);
        let direct_sums = copies.sums();
        context.measure(|stats| {
            add_composed_counts(&index, 5, &mut copies.table, &mut copies.totals, context, stats)
        })?;
        // The shards' summands already cover the direct orbits, so only what composing has added counts here.
        for ((sum, direct_and_composed), direct) in sums.iter_mut().zip(copies.sums()).zip(direct_sums) {
            *sum += direct_and_composed - direct;
        }
    }
    Ok(sums)
}

/// What one thread has counted beside its additions to the shared table.
struct ThreadCredits {
    /// The overflows of the table's 64-bit cells.
    carries: Vec<Carry>,
    /// The thread's summand of [`CopyCounts::totals`].
    totals: Vec<u128>,
    /// The thread's summand of each vertex's copy count of 5-cycles (two for each cycle). It may be negative, in two's
    /// complement. Empty unless k is 5.
    pentagons: Vec<Wrapping<u64>>,
}

/// Counts the direct orbits of the shapes with up to `k` vertices, around each vertex that belongs to the shard of
/// `context`. The first `width` orbits are kept for each vertex. The composed orbits stay zero.
fn count_direct_orbits(
    index: &EdgeTriangleIndex,
    k: usize,
    width: usize,
    context: RunContext,
) -> Result<CopyCounts, RunError> {
    let vertex_count = index.graph.vertex_count();
    let shared_bytes = WideTable::bytes(vertex_count, width + OVERHEAD_WORDS_PER_ROW);
    let bytes_per_thread = DirectCounter::bytes_per_vertex(k) * vertex_count;
    let context = context.fit_to_memory("the table of orbits", shared_bytes, bytes_per_thread)?;

    let mut copies =
        CopyCounts { table: WideTable::new(vertex_count, width), totals: vec![0; orbit_count(k)] };
    let row_chunks: Vec<_> =
        copies.table.lower_halves_mut().chunks_mut(ROWS_PER_LOCK * width).map(Mutex::new).collect();
    // Each vertex is one task, and its `estimated_children` is the scheduler's hint at the size of that task.
    let root = |vertex| Root { item: vertex, estimated_children: index.entries(vertex).len() as u32 };
    let scheduler = Scheduler::flat(index.graph.vertices().map(root).collect(), context);
    let threads = scheduler.on_each_thread(|| {
        let mut counter = DirectCounter::new(index, k, context);
        let mut accumulator = CreditAccumulator::new(&row_chunks, width, orbit_count(k));
        scheduler.new_worker().measure_each_root(NS_PER_STEP, |vertex, stats| {
            counter.count_around(vertex, &mut accumulator, stats)
        });
        ThreadCredits {
            carries: accumulator.carries,
            totals: accumulator.totals,
            pentagons: counter.pentagons.counts,
        }
    })?;

    if k == 5 {
        add_pentagons(&mut copies, &threads, context);
    }
    for ThreadCredits { carries, totals, .. } in threads {
        carries.into_iter().for_each(|carry| copies.table.apply_carry(carry));
        copies.totals.iter_mut().zip(totals).for_each(|(sum, total)| *sum += total);
    }
    Ok(copies)
}

/// Adds up the threads' counts of 5-cycles for each vertex, and adds the result to `copies`.
fn add_pentagons(copies: &mut CopyCounts, threads: &[ThreadCredits], context: RunContext) {
    for vertex in 0..copies.table.row_count() {
        let Wrapping(sum): Wrapping<u64> = threads.iter().map(|thread| thread.pentagons[vertex]).sum();
        // The sum of a whole run is a true count. A shard's sum may be negative, and then becomes a residue.
        let count = match (sum.cast_signed(), context.partial_arithmetic) {
            (negative @ ..0, Some(arithmetic)) => arithmetic.subtract(0, negative.unsigned_abs().into()),
            _ => sum.into(),
        };
        if PENTAGON < copies.table.width() {
            copies.table.add(vertex, PENTAGON, count);
        } else {
            copies.totals[PENTAGON] += count;
        }
    }
}
