//! The static partition of search trees among shards.
//!
//! A search traverses a tree of nodes below each of its *roots*. *Shards* are separate runs that each do a part of the
//! search, without communicating. `worker.rs` consults this file before it enters a root, or a node near the top of a
//! tree.
//!
//! Assigning whole roots would be uneven, because a single root can hold most of the work. So a node is one of two
//! kinds, according to its estimated work:
//!
//! - A large node is *replicated*: every shard enters it, and its children are classified in turn.
//! - A small node is *exclusive*: one shard gets it, with its whole subtree. Siblings are assigned round-robin.
//!
//! ```text
//!               root: all                 which of three shards enter each node
//!        /       /     |     \
//!      all      2      0      1
//!    /  |  \
//!   1   2   0
//! ```
//!
//! The work of a root is estimated by its weight (see `root.rs`). Searches tend to produce their heaviest children
//! first, so child `i`, counted from 0, is taken to hold 1 / ((i + 1)(i + 2)) of its parent's work. These fractions,
//! 1/2, 1/6, 1/12 and so on, sum to less than 1 for any number of children, so that number need not be known.
//!
//! Each node has a *key*, computed from its path from the root, and its *owner* is the shard `key % shard count`. Only
//! the owner enters an exclusive node, and only the owner reports the results that a replicated node finds directly,
//! rather than in a child. Each result is therefore reported by exactly one shard. Keys and estimates use only integer
//! arithmetic, so they are the same on any machine and with any number of threads.

use super::shard::Shard;

/// The number of units of work in one shard's fair part of a search. A node with less than one unit is exclusive. A
/// larger value makes the shards more even, but has them repeat more nodes.
const WORK_UNITS_PER_SHARD: u128 = 64;

/// Which shards enter a node that this shard enters.
#[derive(Clone, Copy, Debug)]
pub(super) enum Ownership {
    /// The node and its whole subtree belong to this shard.
    Exclusive,
    /// Every shard enters the node.
    Replicated {
        /// Determines the node's owner, and the keys of its children.
        key: u64,
        /// The estimated work in the node's subtree, in the units of [`WORK_UNITS_PER_SHARD`]. At least 1.
        work: u64,
    },
}

/// The partition of one search, as seen by one shard. All shards must agree on everything but the shard's index.
#[derive(Clone, Copy, Debug)]
pub(super) struct ShardPartition {
    pub shard: Shard,
    /// The sum of the weights of all roots, each of which is at least 1.
    pub total_weight: u128,
    /// The number of levels at the top of a tree that may have replicated nodes. With 0, even the roots are exclusive.
    pub replicated_levels: usize,
}

impl ShardPartition {
    /// Returns the ownership of the root with this `index` and `weight`, or `None` if this shard must skip the root.
    pub fn root_ownership(&self, index: usize, weight: u64) -> Option<Ownership> {
        if self.shard == Shard::WHOLE {
            return Some(Ownership::Exclusive);
        }
        let work =
            u128::from(weight) * WORK_UNITS_PER_SHARD * u128::from(self.shard.count) / self.total_weight;
        // The key of a root is its index, and its depth is 0.
        self.classify(index as u64, work as u64, 0)
    }

    /// Returns the ownership of child number `index` of a node whose ownership is `parent`, or `None` if this shard
    /// must skip the child. `depth` is that of the child, so it is 1 for a child of a root.
    #[inline]
    pub fn child_ownership(&self, parent: Ownership, index: usize, depth: usize) -> Option<Ownership> {
        let Ownership::Replicated { key, work } = parent else {
            return Some(Ownership::Exclusive);
        };
        let index = index as u64;
        self.classify(first_child_key(key) + index, work / (index + 1) / (index + 2), depth)
    }

    /// Returns whether this shard reports the results that a node with this `ownership` finds directly.
    pub fn should_report(&self, ownership: Ownership) -> bool {
        match ownership {
            Ownership::Exclusive => true,
            Ownership::Replicated { key, .. } => self.shard.owns(key),
        }
    }

    /// Returns the ownership of a root, or of a child of a replicated node. Returns `None` if the node is exclusive to
    /// another shard.
    fn classify(&self, key: u64, work: u64, depth: usize) -> Option<Ownership> {
        if work > 0 && depth < self.replicated_levels {
            Some(Ownership::Replicated { key, work })
        } else {
            self.shard.owns(key).then_some(Ownership::Exclusive)
        }
    }
}

/// Returns the key of a node's first child. The further children have consecutive keys.
///
/// The key is a hash of `parent_key`, so that the heavy first children of successive nodes do not all go to one shard.
/// It has 48 bits, so adding a child's index cannot overflow.
#[inline(always)]
fn first_child_key(parent_key: u64) -> u64 {
    /// 2^64 divided by the golden ratio: the multiplier of Fibonacci hashing.
    const MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;
    (parent_key ^ parent_key >> 29).wrapping_add(1).wrapping_mul(MULTIPLIER) >> 16
}
