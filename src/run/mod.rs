//! Doing a search: threads, shards, progress, cancelling and the count of steps.
//!
//! Nothing here knows any graph theory. A search is a list of roots, each with a tree of nodes below
//! it. A [`Runner`] says who takes part, a [`Crew`] starts the threads, and each thread's [`Share`] tells
//! it which nodes are its own.

mod advice;
mod allocator;
mod arithmetic;
mod arrange;
mod cache;
mod crew;
pub mod exact;
mod forecast;
mod halt;
mod memory;
mod meter;
mod monitor;
mod pool;
mod runner;
mod shard;
mod share;
mod team;
mod threads;

pub use advice::Barred;
pub use allocator::Allocator;
pub use arithmetic::{Arithmetic, MODULUS};
pub use arrange::Arrange;
pub use cache::{CACHED_BYTES, LOOKAHEAD, load, prefetch};
pub use crew::Crew;
pub use forecast::Root;
pub use halt::Halt;
pub use memory::{available, declare, require};
pub use meter::{Event, Meter, Stats};
pub use monitor::{Monitor, Progress};
pub use pool::{MAX_THREADS, Pool};
pub use runner::Runner;
pub use shard::Shard;
pub use share::{Share, Turn};
pub use threads::{cores, split};
