//! Counts graphlets in many *shuffles* (random graphs of a null model), in parallel, and adds up the results.
//!
//! `api` supplies the function that counts in one graph, and `significance.rs` turns the sums into z-scores and
//! p-values. Counts are kept for each size of graphlet, and within a size either for each *shape* (isomorphism class)
//! or as one total.
//!
//! Shuffle number i depends only on the seed and on i, and the sums are exact. So the result does not depend on how the
//! shuffles are divided among threads, or among *shards* (parts of a job that run separately).

use anyhow::Result;
use foldhash::HashMap;

use super::shuffle::NullModel;
use super::significance::ShuffleSums;
use crate::graph::Graph;
use crate::run::{RunContext, Scheduler};
use crate::shape::ColoredShape;

/// The memory allowance for counting in one shuffle, for each vertex.
const COUNTING_BYTES_PER_VERTEX: usize = 256;

/// The counts of one size in one graph: a row for each shape that occurs, or the single row `(None, total)`.
pub type CountRows = Vec<(Option<ColoredShape>, u128)>;

/// A function that counts in one graph. It returns the rows of each size, with the same sizes in the same order for
/// every graph. Several threads call it at once.
type GraphCounter<'a> = dyn Fn(&Graph, RunContext) -> Result<Vec<CountRows>> + Sync + 'a;

/// The results for one size: a map from a shape, or `None` for the total, to its count in the real graph and the sums
/// of its counts in the shuffles.
pub type ShuffleTally = HashMap<Option<ColoredShape>, (u128, ShuffleSums)>;

/// Applies `counter` to this shard's part of `shuffles` shuffles from `model`. Returns a tally for each size, with
/// every shape that occurs in the real graph or in one of those shuffles.
///
/// `real_counts` must be the result of `counter` for the real graph, and `shuffles` at least 1.
pub fn tally_shuffles(
    model: &NullModel,
    real_counts: &[CountRows],
    counter: &GraphCounter,
    (shuffles, seed): (u64, u64),
    context: RunContext,
) -> Result<Vec<ShuffleTally>> {
    // Each thread of `outer_context` makes and counts one shuffle at a time. If there are more threads than shuffles,
    // the spare ones help within a shuffle, through `inner_context`.
    let bytes_per_shuffle = model.shuffler_bytes() + COUNTING_BYTES_PER_VERTEX * model.graph.stored_count();
    let concurrent_shuffles = shuffles.min(context.threads as u64) as usize;
    let outer_context = RunContext { threads: concurrent_shuffles, ..context }.fit_to_memory(
        "the shuffles",
        0,
        bytes_per_shuffle,
    )?;
    let inner_context = RunContext {
        threads: context.threads / concurrent_shuffles,
        concurrent_subruns: Some(outer_context.threads),
        ..context.unsharded()
    };

    let scheduler = Scheduler::for_indices(shuffles, outer_context);
    let tallies_by_thread = scheduler.on_each_thread(|| {
        let mut shuffler = model.shuffler();
        let mut tallies = initial_tallies(real_counts);
        scheduler.new_worker().for_each_index(0..shuffles, |shuffle_index| {
            let shuffled = shuffler.shuffle(seed, shuffle_index, inner_context)?;
            add_counts(&mut tallies, counter(&shuffled, inner_context)?);
            anyhow::Ok(())
        })?;
        anyhow::Ok(tallies)
    })?;

    let mut merged = initial_tallies(real_counts);
    for thread_tallies in tallies_by_thread {
        for (tally, thread_tally) in merged.iter_mut().zip(thread_tallies?) {
            for (shape, (_, thread_sums)) in thread_tally {
                let (_, sums) = tally.entry(shape).or_default();
                sums.add(&thread_sums);
            }
        }
    }
    Ok(merged)
}

/// Adds the counts of one random graph to the tally of each size.
pub fn add_counts(tallies: &mut [ShuffleTally], rows_by_size: Vec<CountRows>) {
    for (tally, rows) in tallies.iter_mut().zip(rows_by_size) {
        for (shape, count) in rows {
            // A shape that is not in the tally yet has the real count 0.
            let (real_count, sums) = tally.entry(shape).or_default();
            sums.add(&ShuffleSums::for_one_shuffle(count, *real_count));
        }
    }
}

/// Returns a tally for each size that has the real counts, and no shuffle yet.
pub fn initial_tallies(real_counts: &[CountRows]) -> Vec<ShuffleTally> {
    let tally = |rows: &CountRows| {
        rows.iter().map(|&(shape, count)| (shape, (count, ShuffleSums::default()))).collect()
    };
    real_counts.iter().map(tally).collect()
}
