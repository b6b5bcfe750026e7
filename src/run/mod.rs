//! Running a search: scheduling it on threads and shards, reporting progress, cancelling, and counting steps.
//!
//! This module contains no graph theory. To it, a *search* is a list of *roots*, each with a tree of nodes below it
//! that is traversed depth first. A loop of independent tasks is the special case in which no root has children. A
//! *run* is the whole computation of one answer, and may consist of several searches.
//!
//! The work is divided at two levels:
//!
//! - Among *shards*, which are separate runs, perhaps on separate machines. Shards never communicate, so they partition
//!   the trees by a fixed rule.
//! - Among the threads of one shard, dynamically, by work stealing.
//!
//! A caller builds a [`Scheduler`] from its roots and a [`RunContext`], and has it start the threads. Each thread gets
//! a [`Worker`], which selects the roots and nodes that the thread visits. `scheduler.rs` has an example.
//!
//! | file | contents |
//! | --- | --- |
//! | `context.rs` | the settings that are passed down through a run: thread count, shard, monitor |
//! | `scheduler.rs`, `state.rs` | starting the threads of one search, and the state that they share |
//! | `worker.rs` | one thread's position in the tree, and the decision to enter or skip each node |
//! | `work_queue.rs` | claiming roots, and stealing work, between threads |
//! | `shard.rs`, `partition.rs` | a shard's number, and the rule that assigns nodes to shards |
//! | `root.rs` | a root, and estimates of the work below it |
//! | `monitor.rs` | progress, notes and cancellation, for other threads |
//! | `meter.rs` | counting steps, for `--stats` and for tests |
//! | `budget.rs`, `plan_event.rs` | the limit on the work of a counting method, and the record of its choice |
//! | `pool.rs` | the public thread pool, for work on many graphs |
//! | `threads.rs` | spawning threads, and a parallel loop |

mod budget;
mod context;
mod meter;
mod monitor;
mod partition;
mod plan_event;
mod pool;
mod root;
mod scheduler;
mod shard;
mod state;
mod threads;
mod work_queue;
mod worker;

pub use budget::{Budget, ChargingMeter, WorkMeter};
pub use context::RunContext;
pub use meter::{Event, Meter, Stats};
pub use monitor::{Monitor, Progress};
pub use plan_event::PlanEvent;
pub use pool::{MAX_THREADS, Pool};
pub use root::Root;
pub use scheduler::Scheduler;
pub use shard::Shard;
pub use threads::{available_cores, split_by_sizes};
pub use worker::{ChildAction, Worker};
