//! The set of pairs that have an edge, for looking them up at random.

use crate::graph::Vertex;
use crate::memory::{CACHED_BYTES, load};

/// Up to this many vertices, a bit for each pair is the quicker way.
const LARGEST_MATRIX: usize = 1 << 13;

/// No pair has this key.
const EMPTY: u64 = 0;

pub enum Adjacent {
    Matrix {
        vertices: usize,
        bits: Vec<u64>,
    },
    /// Keys with linear probing, at most a third full. Unlike a library's table, it tells where a key will be before that is read.
    Hashed(Vec<u64>),
}

/// The same for both orders of a pair.
#[inline(always)]
pub fn key([u, v]: [Vertex; 2]) -> u64 {
    u64::from(u.min(v)) << 32 | u64::from(u.max(v))
}

#[inline(always)]
fn bit(vertices: usize, [u, v]: [Vertex; 2]) -> usize {
    u.min(v) as usize * vertices + u.max(v) as usize
}

/// The first slot that a `key` can have.
#[inline(always)]
fn home(slots: &[u64], key: u64) -> usize {
    let mixed = (key ^ key >> 29).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (mixed >> (64 - slots.len().trailing_zeros())) as usize
}

/// The slot of a `key`, or the empty one where it belongs.
#[inline(always)]
fn find(slots: &[u64], key: u64) -> usize {
    let mut slot = home(slots, key);
    while slots[slot] != key && slots[slot] != EMPTY {
        slot = (slot + 1) & (slots.len() - 1);
    }
    slot
}

/// Empties a `slot`, and moves up the keys that were pushed past it.
#[inline(always)]
fn remove(slots: &mut [u64], mut hole: usize) {
    let (last, mut next) = (slots.len() - 1, hole);
    loop {
        next = (next + 1) & last;
        if slots[next] == EMPTY {
            slots[hole] = EMPTY;
            return;
        }
        if next.wrapping_sub(home(slots, slots[next])) & last >= next.wrapping_sub(hole) & last {
            slots[hole] = slots[next];
            hole = next;
        }
    }
}

impl Adjacent {
    /// Room for this many `edges`.
    pub fn new(vertices: usize, edges: usize) -> Self {
        match vertices {
            ..=LARGEST_MATRIX => Self::Matrix { vertices, bits: vec![0; vertices * vertices / 64 + 1] },
            _ => Self::Hashed(vec![EMPTY; (3 * edges + 2).next_power_of_two()]),
        }
    }

    #[inline(always)]
    pub fn contains(&self, pair: [Vertex; 2]) -> bool {
        match self {
            Self::Matrix { vertices, bits } => {
                bits[bit(*vertices, pair) / 64] >> (bit(*vertices, pair) % 64) & 1 == 1
            }
            Self::Hashed(slots) => slots[find(slots, key(pair))] != EMPTY,
        }
    }

    /// Which of a few `others` are adjacent to `vertex`, as bits.
    #[inline(always)]
    pub fn mask(&self, vertex: Vertex, others: &[Vertex]) -> u16 {
        let mut mask = 0;
        for &other in others.iter().rev() {
            mask = mask << 1 | u16::from(self.contains([vertex, other]));
        }
        mask
    }

    /// Adds a pair that is absent, or removes one that is present.
    #[inline(always)]
    pub fn toggle(&mut self, pair: [Vertex; 2]) {
        match self {
            Self::Matrix { vertices, bits } => {
                bits[bit(*vertices, pair) / 64] ^= 1 << (bit(*vertices, pair) % 64)
            }
            Self::Hashed(slots) => match find(slots, key(pair)) {
                slot if slots[slot] == EMPTY => slots[slot] = key(pair),
                slot => remove(slots, slot),
            },
        }
    }

    /// Toggles some `pairs` if that `is_wanted`. A matrix does so without a branch, which could seldom be foreseen.
    #[inline(always)]
    pub fn toggle_if(&mut self, is_wanted: bool, pairs: [[Vertex; 2]; 4]) {
        match self {
            Self::Matrix { vertices, bits } => {
                for pair in pairs {
                    bits[bit(*vertices, pair) / 64] ^= u64::from(is_wanted) << (bit(*vertices, pair) % 64);
                }
            }
            Self::Hashed(_) if is_wanted => pairs.into_iter().for_each(|pair| self.toggle(pair)),
            Self::Hashed(_) => {}
        }
    }

    /// Removes all that it has, which is among these `pairs`.
    pub fn clear(&mut self, pairs: &[[Vertex; 2]]) {
        match self {
            Self::Matrix { vertices, bits } => {
                pairs.iter().for_each(|&pair| bits[bit(*vertices, pair) / 64] = 0)
            }
            Self::Hashed(slots) if !pairs.is_empty() => slots.fill(EMPTY),
            Self::Hashed(_) => {}
        }
    }

    /// Whether it is worth a [`fetch`](Self::fetch).
    #[inline(always)]
    pub fn is_large(&self) -> bool {
        let (Self::Matrix { bits: words, .. } | Self::Hashed(words)) = self;
        size_of_val(&words[..]) > CACHED_BYTES / 2
    }

    /// Reads the words where a search for each of the `pairs` begins.
    #[inline(always)]
    pub fn fetch(&self, pairs: &[[Vertex; 2]]) {
        match self {
            Self::Matrix { vertices, bits } => {
                load(pairs.iter().map(|&pair| bits[bit(*vertices, pair) / 64] as u32))
            }
            Self::Hashed(slots) => load(pairs.iter().map(|&pair| slots[home(slots, key(pair))] as u32)),
        }
    }
}
