//! Base lists, and the cache of filter bitsets over them. Each thread of a search or of a homomorphism count has its
//! own.
//!
//! A *base list* is (part of) the adjacency list of an already matched vertex. A candidate set is a bitset over it:
//! bit `i` stands for `members[i]`. When a further vertex is matched, the set is narrowed by an AND with a *filter
//! bitset*, which holds the members that are compatible with that vertex.
//!
//! ```text
//! base list                           3  5  8  9
//! neighbours of vertex 5              3  .  .  9
//! filter bitset "adjacent to 5"       1  0  0  1
//! filter bitset "not adjacent to 5"   0  0  1  0      a vertex is never compatible with itself
//! ```
//!
//! The same vertex is usually matched many times while a base list stays the same, so the bitsets are kept in a
//! direct-mapped [`FilterCache`]. The cache is not cleared when the list changes. Instead each list gets a new *epoch*,
//! which is part of the cache key. A filter's constraint requires or forbids a *relation*: the data graph's adjacency
//! lists, restricted to some directions and colours. `NO_EDGE` is the empty relation.

use std::ops::Range;

use super::data_graph::{DataGraph, NO_EDGE};
use super::intersection::ListIntersector;
use super::search_plan::SetFilter;
use crate::graph::Vertex;

/// The maximum number of bitsets in one cache.
const MAX_CACHE_SLOTS: usize = 1 << 15;

/// The budget, in 64-bit words, for the bitsets in all caches of one thread. A cache exceeds its part if a single
/// bitset needs more.
const TOTAL_CACHE_WORDS: usize = 1 << 21;

/// The budget is divided into at least this many parts, even if there are fewer caches. This caps the part of one cache
/// at 2 MiB.
const MIN_BUDGET_PARTS: usize = 8;

/// An ascending list of data vertices that candidate sets are bitsets over. Change `members` and `word_count` only
/// through [`Self::reset`], which keeps the other fields in step.
#[derive(Default)]
pub struct BaseList<'a> {
    pub members: &'a [Vertex],
    /// The number of 64-bit words in a bitset over `members`.
    pub word_count: usize,
    /// The cache key of a vertex's bitset is `epoch + vertex`.
    pub epoch: u64,
    /// The cache slot of a vertex's bitset is `vertex & slot_mask`. Longer lists have longer bitsets and fewer slots.
    slot_mask: usize,
    intersector: ListIntersector,
}

impl<'a> BaseList<'a> {
    /// Replaces the list by `members`, which must ascend and be no longer than the longest adjacency list. `capacity`
    /// must be that of the caches used with this list.
    ///
    /// If any cache will be read, `epoch` must be positive and must exceed every epoch that the cache has been used
    /// with by at least the number of data vertices. Then no stale key can match.
    #[inline(always)]
    pub fn reset(&mut self, members: &'a [Vertex], epoch: u64, capacity: CacheCapacity) {
        self.members = members;
        self.word_count = members.len().div_ceil(64);
        self.epoch = epoch;
        // Rounding the bitset's length up to a power of two keeps the number of slots a power of two.
        let bitsets_that_fit = capacity.words >> self.word_count.next_power_of_two().trailing_zeros();
        self.slot_mask = bitsets_that_fit.min(capacity.slots) - 1;
        self.intersector.invalidate();
    }

    /// Returns the number of entries tested so far to build filter bitsets, for the run's statistics.
    pub fn steps(&self) -> usize {
        self.intersector.steps
    }
}

/// Sets the bits at `positions` and clears all others.
#[inline(always)]
pub fn fill_range(bitset: &mut [u64], positions: &Range<usize>) {
    // The bits of word number `word` whose position in the bitset is less than `end`.
    let bits_below = |end: usize, word: usize| !u64::MAX.unbounded_shl(end.saturating_sub(64 * word) as u32);
    match bitset {
        [only] => *only = bits_below(positions.end, 0) & !bits_below(positions.start, 0),
        _ if positions.is_empty() => bitset.fill(0),
        _ => {
            for (word, bits) in bitset.iter_mut().enumerate() {
                *bits = bits_below(positions.end, word) & !bits_below(positions.start, word);
            }
        }
    }
}

/// The size of one [`FilterCache`]. Both fields are powers of two.
#[derive(Clone, Copy)]
pub struct CacheCapacity {
    /// The number of keys.
    slots: usize,
    /// The number of 64-bit words for bitsets. At least one bitset of the longest adjacency list fits.
    words: usize,
}

impl CacheCapacity {
    /// Returns the capacity for each cache of a thread that has `cache_count` of them.
    pub fn new(data_graph: &DataGraph, cache_count: usize) -> Self {
        let slots = data_graph.vertex_count().next_power_of_two().min(MAX_CACHE_SLOTS);
        let longest_bitset = (data_graph.max_degree / 64 + 1).next_power_of_two();
        let budget = TOTAL_CACHE_WORDS / cache_count.max(MIN_BUDGET_PARTS).next_power_of_two();
        Self { slots, words: budget.clamp(longest_bitset, slots * longest_bitset) }
    }

    /// Returns the memory of a cache with this capacity.
    pub fn bytes(self) -> usize {
        size_of::<u64>() * (self.slots + self.words)
    }
}

/// A direct-mapped cache of the bitsets of one filter, keyed by the matched vertex and the base list's epoch.
pub struct FilterCache {
    /// The key of the bitset in each slot, or 0 for an empty slot.
    keys: Vec<u64>,
    /// The bitset of slot `s` starts at word `s * word_count`, with the `word_count` of the current base list.
    bitsets: Vec<u64>,
}

impl FilterCache {
    pub fn new(capacity: CacheCapacity) -> Self {
        Self { keys: vec![0; capacity.slots], bitsets: vec![0; capacity.words] }
    }

    /// Empties the cache, after which old epochs may be reused.
    pub fn clear(&mut self) {
        self.keys.fill(0);
    }

    /// Returns the bitset of the members of `base_list` that pass `filter` against `vertex`, and builds it on a miss.
    ///
    /// A cache must be used with only one filter in each epoch. `word_count` must equal `base_list.word_count`; it is
    /// a parameter so that a caller can make it a compile-time constant.
    #[inline(always)]
    pub fn get(
        &mut self,
        data_graph: &DataGraph,
        filter: &SetFilter,
        base_list: &mut BaseList,
        word_count: usize,
        vertex: Vertex,
    ) -> &[u64] {
        debug_assert_eq!(word_count, base_list.word_count);
        let slot = vertex as usize & base_list.slot_mask;
        let key = base_list.epoch + u64::from(vertex);
        let bitset = &mut self.bitsets[slot * word_count..slot * word_count + word_count];
        if self.keys[slot] != key {
            self.keys[slot] = key;
            build_filter_bitset(bitset, data_graph, filter, base_list, vertex);
        }
        bitset
    }
}

/// Overwrites `bitset` with the members of `base_list` that pass `filter` against `vertex`.
#[inline(never)]
#[multiversion::multiversion(targets("x86_64+bmi1+bmi2+lzcnt+popcnt"))]
fn build_filter_bitset(
    bitset: &mut [u64],
    data_graph: &DataGraph,
    filter: &SetFilter,
    base_list: &mut BaseList,
    vertex: Vertex,
) {
    let constraint = filter.constraint;
    let bounds = filter.bounds;
    let members = base_list.members;

    // In a filter, the bounds act as two flags: a nonzero `greater_than` admits only the members with a greater id than
    // `vertex`, and a nonzero `less_than` only those with a smaller one.
    let vertex_position = base_list.intersector.position_of(data_graph, vertex, members);
    let smaller_count =
        || vertex_position.unwrap_or_else(|| members.partition_point(|&member| member < vertex));
    let start =
        if bounds.greater_than == 0 { 0 } else { smaller_count() + usize::from(vertex_position.is_some()) };
    let end = if bounds.less_than == 0 { members.len() } else { smaller_count() };
    let window = start..end.max(start);

    // Start from the answer for a vertex without neighbours: no member if the relation is required, and the whole
    // window if it is forbidden. Then flip the bit of each neighbour. That is sound because `neighbor_positions` yields
    // each position once and only within the window, and never that of `vertex`, since the graph has no loops.
    fill_range(bitset, &if constraint.is_required { 0..0 } else { window.clone() });
    if let Some(position) = vertex_position {
        bitset[position / 64] &= !(1 << (position % 64));
    }
    if constraint.relation != NO_EDGE {
        let relation = data_graph.relation(constraint.relation);
        for &position in
            base_list.intersector.neighbor_positions(data_graph, relation, vertex, members, window)
        {
            bitset[position as usize / 64] ^= 1 << (position % 64);
        }
    }
}
