//! A set of undirected edges with constant-time lookup, insertion and removal.
//!
//! The graphlet sampler and the edge-swapping Markov chain both test random pairs of vertices for adjacency. A small
//! graph gets a bit matrix and a large one a hash table. The table is written here because a library's does not reveal
//! where a key will be stored, which [`EdgeSet::preload`] needs in order to overlap the cache misses of many lookups.
//!
//! `[u, v]` and `[v, u]` are the same pair. Loops (`[v, v]`) may be looked up, but must never be inserted.

use crate::graph::Vertex;
use crate::memory::{CACHED_BYTES, preload};

/// Up to this number of vertices, the bit matrix is faster than the hash table.
const MAX_MATRIX_VERTICES: usize = 1 << 13;

/// The hash table has at least this many slots for each edge.
const SLOTS_PER_EDGE: usize = 3;

/// Marks an unused slot of the hash table. This is the key of the loop `[0, 0]`, so no edge has it.
const EMPTY: u64 = 0;

/// 2⁶⁴ divided by the golden ratio: the multiplier of Fibonacci hashing. It is odd, so multiplying by it is a
/// bijection.
pub const HASH_MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;

/// A set of unordered pairs of vertices, with a fixed capacity.
pub enum EdgeSet {
    /// A square bit matrix in row-major order, of which only the upper triangle is used. See [`bit_index`].
    Matrix { vertex_count: usize, words: Vec<u64> },
    /// An open-addressing table of [`pair_key`]s with linear probing. The number of slots is a power of two.
    Hashed(Vec<u64>),
}

/// Packs an unordered pair into one number: the smaller vertex in the high half, the larger in the low half.
#[inline(always)]
pub fn pair_key([u, v]: [Vertex; 2]) -> u64 {
    u64::from(u.min(v)) << 32 | u64::from(u.max(v))
}

/// Returns the position of a pair in the bit matrix: the row of its smaller vertex, the column of its larger.
#[inline(always)]
fn bit_index(vertex_count: usize, [u, v]: [Vertex; 2]) -> usize {
    u.min(v) as usize * vertex_count + u.max(v) as usize
}

/// Returns the slot at which probing for `key` starts: the top log₂(`slots.len()`) bits of its hash.
#[inline(always)]
fn home_slot(slots: &[u64], key: u64) -> usize {
    // The shift mixes the smaller vertex into the low bits, which the multiplication spreads furthest.
    let hash = (key ^ key >> 29).wrapping_mul(HASH_MULTIPLIER);
    (hash >> (64 - slots.len().trailing_zeros())) as usize
}

/// Returns the slot that holds `key`, or else the empty slot where it would be inserted.
#[inline(always)]
fn find_slot(slots: &[u64], key: u64) -> usize {
    let mut slot = home_slot(slots, key);
    while slots[slot] != key && slots[slot] != EMPTY {
        slot = (slot + 1) & (slots.len() - 1);
    }
    slot
}

/// Deletes the key in the slot `hole` by backward shifting: later keys that probed past the hole move back into it, so
/// no tombstone is needed.
#[inline(always)]
fn delete_slot(slots: &mut [u64], mut hole: usize) {
    let index_mask = slots.len() - 1;
    let mut next = hole;
    loop {
        next = (next + 1) & index_mask;
        if slots[next] == EMPTY {
            slots[hole] = EMPTY;
            return;
        }
        // Both distances are cyclic. A key may move back only as far as its home slot.
        let distance_from_home = next.wrapping_sub(home_slot(slots, slots[next])) & index_mask;
        let distance_from_hole = next.wrapping_sub(hole) & index_mask;
        if distance_from_home >= distance_from_hole {
            slots[hole] = slots[next];
            hole = next;
        }
    }
}

impl EdgeSet {
    /// Returns an empty set for up to `max_edges` edges on the vertices `0..vertex_count`. The set never grows. Its
    /// size must stay within `max_edges`, which is not checked: a probe of a full table would never end.
    pub fn new(vertex_count: usize, max_edges: usize) -> Self {
        if vertex_count <= MAX_MATRIX_VERTICES {
            Self::Matrix { vertex_count, words: vec![0; vertex_count * vertex_count / 64 + 1] }
        } else {
            // `home_slot` needs at least two slots, or its shift would overflow.
            Self::Hashed(vec![EMPTY; (SLOTS_PER_EDGE * max_edges + 2).next_power_of_two()])
        }
    }

    #[inline(always)]
    pub fn contains(&self, pair: [Vertex; 2]) -> bool {
        match self {
            Self::Matrix { vertex_count, words } => {
                let bit = bit_index(*vertex_count, pair);
                words[bit / 64] >> (bit % 64) & 1 == 1
            }
            Self::Hashed(slots) => slots[find_slot(slots, pair_key(pair))] != EMPTY,
        }
    }

    /// Returns a bit set in which bit `i` says whether `vertex` is adjacent to `others[i]`. Takes at most 16 `others`.
    #[inline(always)]
    pub fn adjacency_mask(&self, vertex: Vertex, others: &[Vertex]) -> u16 {
        debug_assert!(others.len() <= u16::BITS as usize);
        let mut mask = 0;
        for &other in others.iter().rev() {
            mask = mask << 1 | u16::from(self.contains([vertex, other]));
        }
        mask
    }

    /// Inserts `pair` if it is absent, and removes it if it is present.
    #[inline(always)]
    pub fn toggle(&mut self, pair: [Vertex; 2]) {
        match self {
            Self::Matrix { vertex_count, words } => {
                let bit = bit_index(*vertex_count, pair);
                words[bit / 64] ^= 1 << (bit % 64);
            }
            Self::Hashed(slots) => {
                let slot = find_slot(slots, pair_key(pair));
                if slots[slot] == EMPTY {
                    slots[slot] = pair_key(pair);
                } else {
                    delete_slot(slots, slot);
                }
            }
        }
    }

    /// Toggles the `pairs` in order if `condition` holds.
    ///
    /// The matrix does this without a branch, because the condition (whether a swap is accepted) is hard to predict.
    #[inline(always)]
    pub fn toggle_if(&mut self, condition: bool, pairs: [[Vertex; 2]; 4]) {
        match self {
            Self::Matrix { vertex_count, words } => {
                for pair in pairs {
                    let bit = bit_index(*vertex_count, pair);
                    words[bit / 64] ^= u64::from(condition) << (bit % 64);
                }
            }
            Self::Hashed(_) if condition => pairs.into_iter().for_each(|pair| self.toggle(pair)),
            Self::Hashed(_) => {}
        }
    }

    /// Empties the set. `members` must include every pair in it, so that only their words of the matrix need zeroing.
    pub fn clear(&mut self, members: &[[Vertex; 2]]) {
        match self {
            Self::Matrix { vertex_count, words } => {
                for &pair in members {
                    words[bit_index(*vertex_count, pair) / 64] = 0;
                }
            }
            Self::Hashed(slots) if !members.is_empty() => slots.fill(EMPTY),
            Self::Hashed(_) => {}
        }
    }

    /// Returns whether the set is too large to stay in the cache, so that [`Self::preload`] pays off.
    #[inline(always)]
    pub fn exceeds_cache(&self) -> bool {
        let (Self::Matrix { words, .. } | Self::Hashed(words)) = self;
        size_of_val(&words[..]) > CACHED_BYTES / 2
    }

    /// Brings into the cache the word at which the lookup of each of the `pairs` starts.
    #[inline(always)]
    pub fn preload(&self, pairs: &[[Vertex; 2]]) {
        match self {
            Self::Matrix { vertex_count, words } => {
                preload(pairs.iter().map(|&pair| words[bit_index(*vertex_count, pair) / 64] as u32))
            }
            Self::Hashed(slots) => {
                preload(pairs.iter().map(|&pair| slots[home_slot(slots, pair_key(pair))] as u32))
            }
        }
    }
}
