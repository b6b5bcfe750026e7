//! The one budget for the triangles that a method keeps.

use crate::diagnostic::{RunError, message};
use crate::memory::require;
use crate::run::{RunContext, Shard};

pub const MAX_BYTES: usize = 1 << 30;

/// What a message calls them.
pub const STORE: &str = "storing the triangles";

/// Whether this many `triangles` may be kept, in so many bytes `each`. Shards must all choose alike, so what a machine has
/// left does not count for them.
pub fn fit(triangles: u128, each: usize, context: RunContext) -> bool {
    let bytes = usize::try_from(triangles * each as u128).unwrap_or(usize::MAX);
    bytes <= MAX_BYTES && (context.shard != Shard::WHOLE || require(STORE, bytes + bytes / 4).is_ok())
}

/// The error of a method that has no way to go on without its triangles.
pub const NO_ROOM_FOR_TRIANGLES: RunError =
    RunError::Intractable(&message!("the triangles do not fit in memory"));
