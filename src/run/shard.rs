//! Dividing a search among shards that never talk to each other.
//!
//! Every shard walks the same top of the search tree and deals the nodes below it round the table.
//! A node belongs to the top while a guess at its share of the work is too coarse for an even deal:
//! a root's share follows the square of its degree, and a node's children, which come heaviest
//! first, get 1/2, 1/6, 1/12, ... of it. All of this is integer arithmetic on the node's path, so it
//! is the same on any machine and with any number of threads.

/// A node is dealt whole once its guessed work is under this fraction of one shard's.
const GRAIN: u128 = 64;

/// One of `count` disjoint parts of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    /// Which part, from 0.
    pub index: u32,
    /// How many parts there are.
    pub count: u32,
}

impl Shard {
    /// The only part of an undivided run.
    pub const WHOLE: Self = Self { index: 0, count: 1 };

    /// How many of `total` equal pieces fall to this shard.
    pub fn part_of(self, total: u128) -> u128 {
        let count = u128::from(self.count);
        total / count + u128::from(u128::from(self.index) < total % count)
    }

    /// Whether the `nth` of some equal pieces of work falls to this shard.
    pub fn owns(self, nth: u64) -> bool {
        nth % u64::from(self.count) == u64::from(self.index)
    }
}

/// How a node that this shard enters stands to the other shards.
#[derive(Clone, Copy, Debug)]
pub(super) enum Stake {
    /// The node and all below it are this shard's.
    Sole,
    /// Every shard enters the node.
    Joint {
        /// Whose turn it is: decides who reports what the node settles itself, and where the deal
        /// of its children starts.
        turn: u64,
        /// The guess at its work, in units of the largest node dealt whole.
        size: u64,
    },
}

/// The rule of the deal for one search.
#[derive(Clone, Copy, Debug)]
pub(super) struct Deal {
    pub shard: Shard,
    /// The sum of the roots' weights.
    pub total_weight: u128,
    /// Nodes this deep, the root being at 0, are never joint.
    pub depth: usize,
}

impl Deal {
    /// The stake in the `nth` root, or `None` if it is another shard's.
    pub fn root(&self, nth: usize, weight: u64) -> Option<Stake> {
        if self.shard == Shard::WHOLE {
            return Some(Stake::Sole);
        }
        let size = u128::from(weight) * GRAIN * u128::from(self.shard.count) / self.total_weight;
        self.stake(nth as u64, size as u64, 0)
    }

    /// The stake in the `nth` child, at `depth`, of a node, or `None` if it is another shard's.
    #[inline]
    pub fn child(&self, parent: Stake, nth: usize, depth: usize) -> Option<Stake> {
        let Stake::Joint { turn, size } = parent else {
            return Some(Stake::Sole);
        };
        let nth = nth as u64;
        // Scrambled, so that the first children of successive nodes do not meet on one shard.
        let first = (turn ^ turn >> 29).wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 16;
        self.stake(first + nth, size / (nth + 1) / (nth + 2), depth)
    }

    /// Whether this shard reports what a node settles without branching.
    pub fn reports(&self, stake: Stake) -> bool {
        match stake {
            Stake::Sole => true,
            Stake::Joint { turn, .. } => self.shard.owns(turn),
        }
    }

    fn stake(&self, turn: u64, size: u64, depth: usize) -> Option<Stake> {
        if size > 0 && depth < self.depth {
            Some(Stake::Joint { turn, size })
        } else {
            self.shard.owns(turn).then_some(Stake::Sole)
        }
    }
}
