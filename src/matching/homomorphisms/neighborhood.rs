//! Counts by bitsets how many neighbours a vertex has in a subset of another vertex's neighbourhood.
//!
//! `pass_evaluator.rs` fixes a data vertex, the *anchor*, and then needs |N(v) ∩ S| for many vertices v and many
//! subsets S of the anchor's neighbours. Both sets are stored as bitsets over the anchor's adjacency list, so a count
//! takes one AND and one popcount for each word. The bitset of v is built on first use, and cached until the anchor
//! changes.
//!
//! ```text
//! neighbours of the anchor    3  5  8  9
//! subset S = {3, 8, 9}        1  0  1  1
//! neighbours of v = 5         1  0  0  1      |N(5) ∩ S| = 2
//! ```
//!
//! N(v) is taken along a *relation*: the data graph's adjacency lists, restricted to some directions and colours.

use crate::graph::Vertex;
use crate::matching::base_list::{BaseList, CacheCapacity, FilterCache};
use crate::matching::data_graph::{DataGraph, RelationId};
use crate::matching::query_graph::PairConstraint;
use crate::matching::search_plan::{SetFilter, SymmetryBounds};

/// The longest bitset that is used, in 64-bit words. A longer one takes more time to scan than most adjacency lists.
const MAX_BITSET_WORDS: usize = 32;

/// One thread's bitsets over the adjacency list of its current anchor.
#[derive(Default)]
pub struct AnchorNeighborhood<'a> {
    /// The anchor's adjacency list. Bit `i` of every bitset stands for `base_list.members[i]`.
    base_list: BaseList<'a>,
    /// For each neighbour of the anchor, indexed by its id, its position in `base_list`. Other cells are stale.
    positions: Vec<u32>,
    /// Whether `positions` has been filled for the current anchor.
    are_positions_current: bool,
    /// For each relation used so far, the filter "is a neighbour along it" and the cache of that filter's bitsets.
    caches: Vec<(SetFilter, FilterCache)>,
    /// The bitset of the subset S.
    subset_bits: [u64; MAX_BITSET_WORDS],
}

impl<'a> AnchorNeighborhood<'a> {
    /// Switches to a new `anchor` in constant time, which invalidates all cached bitsets.
    pub fn set_anchor(&mut self, data_graph: &'a DataGraph, anchor: Vertex) {
        // A cache key is `epoch + vertex`, so no key of the new epoch equals an older one.
        let epoch = self.base_list.epoch + data_graph.vertex_count() as u64;
        self.base_list.reset(data_graph.edges().neighbors(anchor), epoch, cache_capacity(data_graph));
        self.are_positions_current = false;
    }

    /// Returns a function that counts a vertex's neighbours along `relation` that are in `subset`, or `None` if the
    /// anchor has too many neighbours for bitsets. Every member of `subset` must be a neighbour of the anchor.
    /// [`Self::set_anchor`] must have been called.
    #[inline]
    pub fn neighbor_counter(
        &mut self,
        data_graph: &'a DataGraph,
        subset: &[Vertex],
        relation: RelationId,
    ) -> Option<impl FnMut(Vertex) -> u64> {
        let base_list = &mut self.base_list;
        let word_count = base_list.word_count;
        if word_count > MAX_BITSET_WORDS {
            return None;
        }
        if !self.are_positions_current {
            self.are_positions_current = true;
            self.positions.resize(data_graph.vertex_count(), 0);
            for (position, &member) in (0..).zip(base_list.members) {
                self.positions[member as usize] = position;
            }
        }
        let subset_bits = &mut self.subset_bits[..word_count];
        subset_bits.fill(0);
        for position in subset.iter().map(|&member| self.positions[member as usize] as usize) {
            subset_bits[position / 64] |= 1 << (position % 64);
        }

        // There is only one base list, and no bound on the ids of the neighbours.
        let filter = SetFilter {
            base_list: 0,
            constraint: PairConstraint::requiring(relation),
            bounds: SymmetryBounds::default(),
        };
        let cache_index = match self.caches.iter().position(|(cached, _)| *cached == filter) {
            Some(index) => index,
            None => {
                self.caches.push((filter, FilterCache::new(cache_capacity(data_graph))));
                self.caches.len() - 1
            }
        };
        let cache = &mut self.caches[cache_index].1;
        Some(move |vertex| {
            count_common_bits(subset_bits, cache.get(data_graph, &filter, base_list, word_count, vertex))
        })
    }
}

/// Returns the capacity of each cache, which is sized as if it were the thread's only one.
#[inline(always)]
fn cache_capacity(data_graph: &DataGraph) -> CacheCapacity {
    CacheCapacity::new(data_graph, 1)
}

/// Returns the size of the intersection of two bitsets.
#[multiversion::multiversion(targets("x86_64+popcnt"))]
fn count_common_bits(first: &[u64], second: &[u64]) -> u64 {
    first.iter().zip(second).map(|(a, b)| u64::from((a & b).count_ones())).sum()
}
