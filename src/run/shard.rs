//! [`Shard`]: which of N disjoint parts of a job a run does, as given by `--shard`.
//!
//! Shards are separate runs, perhaps on separate machines, and never communicate. Each works out its own part from its
//! index alone. This file divides numbered tasks round-robin, and `partition.rs` builds on that to divide search trees.

/// One of `count` disjoint parts of a job. `index` must be less than `count`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    /// The index of this part, from 0.
    pub index: u32,
    /// The number of parts.
    pub count: u32,
}

impl Shard {
    /// The only part of a job that is not divided.
    pub const WHOLE: Self = Self { index: 0, count: 1 };

    /// Returns the number of tasks in `0..total` that this shard [owns](Shard::owns). For example, three shards own 4,
    /// 3 and 3 of 10 tasks. Callers use this to split a count that is known without a search.
    pub fn owned_count(self, total: u128) -> u128 {
        let shard_count = u128::from(self.count);
        let owns_one_more = u128::from(self.index) < total % shard_count;
        total / shard_count + u128::from(owns_one_more)
    }

    /// Returns whether the task with the number `task` belongs to this shard. Tasks are assigned round-robin.
    pub fn owns(self, task: u64) -> bool {
        task % u64::from(self.count) == u64::from(self.index)
    }
}
