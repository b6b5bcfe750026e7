//! The table of the labels that are not small numbers.
//!
//! It is a hash table of our own because its lookups must be made many at a time: each waits for memory
//! twice, and no general table lets those waits overlap.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;

use crate::memory::{LOOKAHEAD, prefetch};

/// A slot holds the top of a name's hash, and below it one more than where its record starts.
const PLACE_BITS: u32 = 40;

/// A record is the name's index and length, and then the name.
const HEAD: usize = 8;

/// A name in some text, hashed.
#[derive(Clone, Copy)]
pub struct Mention {
    hash: u64,
    start: usize,
    length: u32,
    /// What the caller knows it by.
    pub tag: u32,
}

impl Mention {
    #[inline(always)]
    pub fn of<'a>(&self, text: &'a [u8]) -> &'a [u8] {
        &text[self.start..][..self.length as usize]
    }
}

pub struct Names {
    hasher: RandomState,
    /// At most half full, and probed in a row.
    slots: Vec<u64>,
    records: Vec<u8>,
    count: usize,
}

impl Default for Names {
    fn default() -> Self {
        Self { hasher: RandomState::default(), slots: vec![0; 16], records: Vec::new(), count: 0 }
    }
}

impl Names {
    pub fn count(&self) -> usize {
        self.count
    }

    /// About the bytes of all names.
    pub fn bytes(&self) -> usize {
        self.records.len()
    }

    /// The names, by their indices.
    pub fn iter(&self) -> impl Iterator<Item = &[u8]> + Clone {
        self.places().map(|place| self.record(place).1)
    }

    #[inline(always)]
    pub fn mention(&self, text: &[u8], span: std::ops::Range<usize>, tag: u32) -> Mention {
        Mention { start: span.start, length: span.len() as u32, hash: self.hasher.hash_one(&text[span]), tag }
    }

    /// The index of a name, or else the slot where it would go.
    #[inline(always)]
    pub fn find(&self, mention: Mention, text: &[u8]) -> Result<u32, usize> {
        let mut at = self.home(mention.hash);
        while let slot @ 1.. = self.slots[at] {
            if (slot ^ mention.hash) >> PLACE_BITS == 0
                && let (index, name) = self.record(place_of(slot))
                && name == mention.of(text)
            {
                return Ok(index);
            }
            at = self.home(at as u64 + 1);
        }
        Err(at)
    }

    /// The index of a name, which is added if it is new.
    #[inline]
    pub fn intern(&mut self, mention: Mention, text: &[u8]) -> u32 {
        self.find(mention, text).unwrap_or_else(|at| {
            self.slots[at] = slot_of(mention.hash, self.records.len());
            self.records
                .extend_from_slice([self.count as u32, mention.length].map(u32::to_ne_bytes).as_flattened());
            self.records.extend_from_slice(mention.of(text));
            self.count += 1;
            if 2 * self.count > self.slots.len() {
                self.grow();
            }
            self.count as u32 - 1
        })
    }

    /// Asks for what the lookups after the first of the `upcoming` will need.
    #[inline(always)]
    pub fn look_ahead(&self, upcoming: &[Mention]) {
        if let Some(far) = upcoming.get(3 * LOOKAHEAD) {
            prefetch(&self.slots, self.home(far.hash));
            let place = place_of(self.slots[self.home(upcoming[LOOKAHEAD].hash)]);
            prefetch(&self.records, place);
            prefetch(&self.records, place.wrapping_add(HEAD + 24));
        }
    }

    #[cold]
    fn grow(&mut self) {
        let entries: Vec<(u64, usize)> =
            self.places().map(|place| (self.hasher.hash_one(self.record(place).1), place)).collect();
        self.slots = vec![0; self.slots.len() * if self.count < 1 << 20 { 4 } else { 2 }];
        for (nth, &(hash, place)) in entries.iter().enumerate() {
            entries.get(nth + 2 * LOOKAHEAD).inspect(|(hash, _)| prefetch(&self.slots, self.home(*hash)));
            let mut at = self.home(hash);
            while self.slots[at] != 0 {
                at = self.home(at as u64 + 1);
            }
            self.slots[at] = slot_of(hash, place);
        }
    }

    #[inline(always)]
    fn home(&self, hash: u64) -> usize {
        hash as usize & (self.slots.len() - 1)
    }

    #[inline(always)]
    fn record(&self, place: usize) -> (u32, &[u8]) {
        let (head, rest) = self.records[place..].split_at(HEAD);
        let [index, length] = [0, 1].map(|nth| u32::from_ne_bytes(head.as_chunks().0[nth]));
        (index, &rest[..length as usize])
    }

    fn places(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.count)
            .scan(0, |place, _| Some(std::mem::replace(place, *place + HEAD + self.record(*place).1.len())))
    }
}

fn slot_of(hash: u64, place: usize) -> u64 {
    hash >> PLACE_BITS << PLACE_BITS | (place as u64 + 1)
}

#[inline(always)]
fn place_of(slot: u64) -> usize {
    ((slot % (1 << PLACE_BITS)) as usize).wrapping_sub(1)
}
