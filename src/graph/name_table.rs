//! A string interner for *names*: the vertex labels that are not small integers. The graph builder has one, which
//! gives each distinct name an index, counted from 0 in order of first appearance.
//!
//! The table uses open addressing with linear probing. It is written by hand so that lookups can be prefetched: in a
//! large table each lookup misses the cache twice, on the slot and on the name's bytes, and a general hash map cannot
//! overlap the misses of consecutive lookups. Callers hash many names first ([`NameTable::hash_name`]), and then call
//! [`NameTable::prefetch_upcoming`] before each lookup.
//!
//! ```text
//! a slot (u64)   | top 24 bits of the hash | record offset + 1 (40 bits) |        0 = empty
//! records        | index: u32 | length: u32 | name bytes | index: u32 | length: u32 | name bytes | ...
//! ```
//!
//! The low bits of a hash choose the slot. The top bits, kept in the slot, rule out nearly all other names without
//! reading their records. Names are never removed.

use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::fast::RandomState;

use crate::memory::{LOOKAHEAD, prefetch};

/// The number of low bits of a slot that hold the record's offset plus one.
const OFFSET_BITS: u32 = 40;

/// The size of a record's header: the name's index and its length.
const HEADER_BYTES: usize = 2 * size_of::<u32>();

/// The number of slots of an empty table. Must be a power of two.
const INITIAL_SLOTS: usize = 16;

/// With fewer names than this the table grows fourfold, to rehash less often. From here on it doubles, to save memory.
const FAST_GROWTH_NAMES: usize = 1 << 20;

/// The length of a name that prefetching covers. A record of that length may cross into a second cache line.
const PREFETCHED_NAME_BYTES: usize = 24;

/// A name that is ready for lookup: its byte range in a text that the caller holds, and its hash.
#[derive(Clone, Copy)]
pub struct HashedName {
    hash: u64,
    start: usize,
    length: u32,
    /// A number for the caller's use, such as where to store the result of the lookup. The table ignores it.
    pub tag: u32,
}

impl HashedName {
    /// Returns the name's bytes. `text` must be the text that the name was hashed from.
    #[inline(always)]
    fn bytes<'a>(&self, text: &'a [u8]) -> &'a [u8] {
        &text[self.start..][..self.length as usize]
    }
}

/// A set of byte strings, each with the index at which it was added.
pub struct NameTable {
    hasher: RandomState,
    /// The hash table. Its length is a power of two, and at most half of it is in use, so every probe ends.
    slots: Vec<u64>,
    /// One record per name, end to end, in order of index.
    records: Vec<u8>,
    /// The number of names.
    count: usize,
}

impl Default for NameTable {
    fn default() -> Self {
        Self { hasher: RandomState::default(), slots: vec![0; INITIAL_SLOTS], records: Vec::new(), count: 0 }
    }
}

impl NameTable {
    /// Returns the number of distinct names.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Returns the total size of the names and their headers, in bytes.
    pub fn record_bytes(&self) -> usize {
        self.records.len()
    }

    /// Iterates over the names in order of index.
    pub fn iter(&self) -> impl Iterator<Item = &[u8]> + Clone {
        self.record_offsets().map(|offset| self.record(offset).1)
    }

    /// Hashes the name `text[span]`, which must be shorter than 4 GiB. The result is valid for this table only.
    #[inline(always)]
    pub fn hash_name(&self, text: &[u8], span: Range<usize>, tag: u32) -> HashedName {
        HashedName {
            start: span.start,
            length: span.len() as u32,
            hash: self.hasher.hash_one(&text[span]),
            tag,
        }
    }

    /// Looks up `name`, which was hashed from `text`. Returns `Ok` with the name's index, or `Err` with the position of
    /// the empty slot where it would be inserted.
    #[inline(always)]
    pub fn find(&self, name: HashedName, text: &[u8]) -> Result<u32, usize> {
        let mut position = self.slot_position(name.hash);
        while let slot @ 1.. = self.slots[position] {
            let top_bits_match = (slot ^ name.hash) >> OFFSET_BITS == 0;
            if top_bits_match
                && let (index, stored_name) = self.record(offset_in_slot(slot))
                && stored_name == name.bytes(text)
            {
                return Ok(index);
            }
            position = self.next_position(position);
        }
        Err(position)
    }

    /// Returns the index of `name`, which was hashed from `text`. Adds the name if it is new. The caller must keep the
    /// number of names below 2^32, and their records below 2^40 bytes in all.
    #[inline(always)]
    pub fn intern(&mut self, name: HashedName, text: &[u8]) -> u32 {
        let empty_position = match self.find(name, text) {
            Ok(index) => return index,
            Err(position) => position,
        };
        let index = self.count as u32;
        self.slots[empty_position] = pack_slot(name.hash, self.records.len());
        self.records.extend_from_slice([index, name.length].map(u32::to_ne_bytes).as_flattened());
        self.records.extend_from_slice(name.bytes(text));
        self.count += 1;
        if 2 * self.count > self.slots.len() {
            self.grow();
        }
        index
    }

    /// Prefetches for later lookups. `upcoming` lists the names still to be looked up, starting with the current one.
    ///
    /// Each name passes two stages: its slot is prefetched `3 * LOOKAHEAD` lookups early, and the record that this slot
    /// points to `LOOKAHEAD` lookups early.
    #[inline(always)]
    pub fn prefetch_upcoming(&self, upcoming: &[HashedName]) {
        if let Some(far_name) = upcoming.get(3 * LOOKAHEAD) {
            prefetch(&self.slots, self.slot_position(far_name.hash));
            // An empty slot gives an offset out of bounds, which is harmless in a prefetch.
            let offset = offset_in_slot(self.slots[self.slot_position(upcoming[LOOKAHEAD].hash)]);
            prefetch(&self.records, offset);
            prefetch(&self.records, offset.wrapping_add(HEADER_BYTES + PREFETCHED_NAME_BYTES));
        }
    }

    /// Enlarges `slots` and reinserts every name. The names are hashed again, since a slot has only part of the hash.
    #[cold]
    fn grow(&mut self) {
        let hashes_and_offsets: Vec<(u64, usize)> = self
            .record_offsets()
            .map(|offset| (self.hasher.hash_one(self.record(offset).1), offset))
            .collect();
        let growth_factor = if self.count < FAST_GROWTH_NAMES { 4 } else { 2 };
        self.slots = vec![0; self.slots.len() * growth_factor];
        for (index, &(hash, offset)) in hashes_and_offsets.iter().enumerate() {
            if let Some(&(far_hash, _)) = hashes_and_offsets.get(index + 2 * LOOKAHEAD) {
                prefetch(&self.slots, self.slot_position(far_hash));
            }
            let mut position = self.slot_position(hash);
            while self.slots[position] != 0 {
                position = self.next_position(position);
            }
            self.slots[position] = pack_slot(hash, offset);
        }
    }

    /// Returns the position in `slots` at which the probe for `hash` starts.
    #[inline(always)]
    fn slot_position(&self, hash: u64) -> usize {
        hash as usize & (self.slots.len() - 1)
    }

    /// Returns the position in `slots` that a probe tries after `position`, wrapping around at the end.
    #[inline(always)]
    fn next_position(&self, position: usize) -> usize {
        (position + 1) & (self.slots.len() - 1)
    }

    /// Returns the index and the name in the record that starts at `offset`.
    #[inline(always)]
    fn record(&self, offset: usize) -> (u32, &[u8]) {
        let (header, rest) = self.records[offset..].split_at(HEADER_BYTES);
        let [index, length] = [0, 1].map(|field| u32::from_ne_bytes(header.as_chunks().0[field]));
        (index, &rest[..length as usize])
    }

    /// Iterates over the offsets at which the records start, in order of index.
    fn record_offsets(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.count).scan(0, |next_offset, _| {
            let offset = *next_offset;
            *next_offset += HEADER_BYTES + self.record(offset).1.len();
            Some(offset)
        })
    }
}

/// Returns the slot for a name with this `hash` whose record starts at `offset`. The result is never 0.
fn pack_slot(hash: u64, offset: usize) -> u64 {
    hash >> OFFSET_BITS << OFFSET_BITS | (offset as u64 + 1)
}

/// Returns the record offset in `slot`, or `usize::MAX` if the slot is empty.
#[inline(always)]
fn offset_in_slot(slot: u64) -> usize {
    ((slot % (1 << OFFSET_BITS)) as usize).wrapping_sub(1)
}
