//! The memory budget for storing all triangles of a graph.
//!
//! The engines in `formulas/` and `triples/` index every triangle before they count. A dense graph can have too many
//! for that, and `count::choice` then falls back on a slower search that stores none.

use crate::diagnostic::{RunError, message};
use crate::memory::require_memory;
use crate::run::{RunContext, Shard};

/// The most memory that an engine may use for its triangles, however much the machine has.
pub const MAX_TRIANGLE_BYTES: usize = 1 << 30;

/// The name of this use of memory in an out-of-memory message.
pub const STORING_TRIANGLES: &str = "storing the triangles";

/// Returns whether `triangle_count` triangles of `bytes_each` fit the budget, and with a quarter to spare also the
/// memory that is available.
///
/// A *shard*, one of several runs that each do a part of a job, checks only the budget: all shards must choose the same
/// engine, whichever machines they run on.
pub fn triangles_fit(triangle_count: u128, bytes_each: usize, context: RunContext) -> bool {
    let bytes = usize::try_from(triangle_count * bytes_each as u128).unwrap_or(usize::MAX);
    let is_shard = context.shard != Shard::WHOLE;
    bytes <= MAX_TRIANGLE_BYTES && (is_shard || require_memory(STORING_TRIANGLES, bytes + bytes / 4).is_ok())
}

/// The error for triangles that do not fit where no other engine can take over.
pub const NO_ROOM_FOR_TRIANGLES: RunError =
    RunError::Intractable(&message!("the triangles do not fit in memory"));
