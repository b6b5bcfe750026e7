//! Doing a search: threads, shards, progress, cancelling and the count of steps.
//!
//! Nothing here knows any graph theory. A search is a list of roots, each with a tree of nodes below
//! it. A [`RunContext`] says who takes part, a [`Scheduler`] starts the threads, and each thread's [`Worker`] tells
//! it which nodes are its own.

mod context;
mod forecast;
mod meter;
mod monitor;
mod pool;
mod scheduler;
mod shard;
mod team;
mod threads;
mod worker;

pub use context::RunContext;
pub use forecast::Root;
pub use meter::{Event, Meter, Stats};
pub use monitor::{Monitor, Progress};
pub use pool::{MAX_THREADS, Pool};
pub use scheduler::Scheduler;
pub use shard::Shard;
pub use threads::{cores, split};
pub use worker::{ChildAction, Worker};
