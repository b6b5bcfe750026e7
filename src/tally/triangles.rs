//! The one budget for the triangles that a method keeps.

use crate::run::{Runner, Shard, require};

pub const MAX_BYTES: usize = 1 << 30;

/// What a message calls them.
pub const STORE: &str = "storing the triangles";

/// Whether this many `triangles` may be kept, in so many bytes `each`. Shards must all choose alike, so what a machine has
/// left does not count for them.
pub fn fit(triangles: u128, each: usize, runner: Runner) -> bool {
    let bytes = usize::try_from(triangles * each as u128).unwrap_or(usize::MAX);
    bytes <= MAX_BYTES && (runner.shard != Shard::WHOLE || require(STORE, bytes + bytes / 4).is_ok())
}
