//! One thread's [pools](super::route::Pool), and the rows of bits that later vertices leave of them.

use std::ops::Range;

use super::host::{Host, NO_EDGE};
use super::relation::{Relation, has_bit, places_within};
use super::route::Filter;
use crate::graph::Vertex;

/// A filter keeps rows for up to this many vertices, and all filters together up to this many words.
const MAX_SLOTS: usize = 1 << 15;
const MAX_WORDS: usize = 1 << 21;

/// A search in a list costs about as much as reading this many entries.
pub const ENTRIES_PER_LOOKUP: usize = 12;

/// An ascending list of vertices, in which the neighbours of any vertex are found quickly.
#[derive(Default)]
pub struct Index {
    /// One more than the place of each vertex in the list, or 0. It is filled on first use.
    places: Vec<u32>,
    placed: Vec<Vertex>,
    is_current: bool,
    found: Vec<u32>,
    pub steps: usize,
}

impl Index {
    /// Says that the next list is another one.
    #[inline(always)]
    pub fn outdate(&mut self) {
        self.is_current = false;
    }

    /// The place of a `vertex` in the `list`, if it has one.
    #[inline(always)]
    fn place_of(&mut self, host: &Host, vertex: Vertex, list: &[Vertex]) -> Option<usize> {
        if !self.is_current && list.len() <= ENTRIES_PER_LOOKUP {
            self.fill(host.vertex_count(), list);
        }
        match self.is_current {
            true => (self.places[vertex as usize] as usize).checked_sub(1),
            false => list.binary_search(&vertex).ok(),
        }
    }

    /// The places, among some of a `list`, of the vertices in the row of `vertex`. It reads the shorter of the two.
    #[inline(always)]
    pub fn related(
        &mut self,
        host: &Host,
        relation: &Relation,
        vertex: Vertex,
        list: &[Vertex],
        among: Range<usize>,
    ) -> &[u32] {
        let (some, mut row) = (&list[among.clone()], relation.row(vertex));
        let (Some(&first), Some(&last)) = (some.first(), some.last()) else { return &[] };
        if self.found.len() <= some.len() {
            self.found.resize(some.len() + 1, 0);
        }
        if let Some(bitmap) = relation.bitmap(vertex).filter(|_| some.len() <= row.len()) {
            return self.keep(
                (among.start as u32..).zip(some).map(|(place, &member)| (place, has_bit(bitmap, member))),
            );
        }
        if row.len() > 2 * ENTRIES_PER_LOOKUP {
            row = &row[places_within(row, &(first..last + 1))];
        }
        if some.len() * ENTRIES_PER_LOOKUP < row.len() {
            return self.keep(
                (among.start as u32..)
                    .zip(some)
                    .map(|(place, member)| (place, row.binary_search(member).is_ok())),
            );
        }
        if !self.is_current {
            self.fill(host.vertex_count(), list);
        }
        let places = std::mem::take(&mut self.places);
        let place = |&next: &Vertex| places[next as usize].wrapping_sub(1);
        let is_among = |place: u32| place.wrapping_sub(among.start as u32) < some.len() as u32;
        let count = self.keep(row.iter().map(place).map(|place| (place, is_among(place)))).len();
        self.places = places;
        &self.found[..count]
    }

    /// Gathers the places that are hits, without a branch.
    #[inline(always)]
    fn keep(&mut self, places: impl Iterator<Item = (u32, bool)>) -> &[u32] {
        let (found, mut count) = (&mut self.found[..], 0);
        self.steps += places.size_hint().0;
        for (place, is_hit) in places {
            found[count] = place;
            count += usize::from(is_hit);
        }
        &self.found[..count]
    }

    fn fill(&mut self, vertices: usize, list: &[Vertex]) {
        if self.places.is_empty() {
            self.places = vec![0; vertices];
        }
        self.placed.drain(..).for_each(|vertex| self.places[vertex as usize] = 0);
        (1..).zip(list).for_each(|(place, &vertex)| self.places[vertex as usize] = place);
        self.placed.extend_from_slice(list);
        self.is_current = true;
    }
}

#[derive(Default)]
pub struct Pool<'a> {
    pub members: &'a [Vertex],
    /// The words of a set.
    pub words: usize,
    /// A row's key is this plus its vertex. It rises by all vertices for each new pool, so no old key fits.
    pub epoch: u64,
    /// What picks the slot of a vertex's row.
    slot_mask: usize,
    index: Index,
}

impl<'a> Pool<'a> {
    /// Gives it other `members`, whose rows have this much `room`.
    #[inline(always)]
    pub fn open(&mut self, members: &'a [Vertex], epoch: u64, room: Room) {
        (self.members, self.words, self.epoch) = (members, members.len().div_ceil(64), epoch);
        self.slot_mask = (room.words >> self.words.next_power_of_two().trailing_zeros()).min(room.slots) - 1;
        self.index.outdate();
    }

    pub fn steps(&self) -> usize {
        self.index.steps
    }
}

/// Sets just the bits of these `places`.
#[inline(always)]
pub fn fill_range(bits: &mut [u64], places: &Range<usize>) {
    let below = |end: usize, word: usize| !u64::MAX.unbounded_shl(end.saturating_sub(64 * word) as u32);
    match bits {
        [only] => *only = below(places.end, 0) & !below(places.start, 0),
        _ if places.is_empty() => bits.fill(0),
        _ => {
            for (word, bits) in bits.iter_mut().enumerate() {
                *bits = below(places.end, word) & !below(places.start, word);
            }
        }
    }
}

/// What the rows of one filter may take. Both are powers of two.
#[derive(Clone, Copy)]
pub struct Room {
    slots: usize,
    words: usize,
}

impl Room {
    /// That for one of this many `filters`.
    pub fn new(host: &Host, filters: usize) -> Self {
        let slots = host.vertex_count().next_power_of_two().min(MAX_SLOTS);
        let widest = (host.max_degree / 64 + 1).next_power_of_two();
        Self { slots, words: (MAX_WORDS / filters.max(8).next_power_of_two()).clamp(widest, slots * widest) }
    }

    pub fn bytes(self) -> usize {
        8 * (self.slots + self.words)
    }
}

/// The rows of one filter. Each vertex has one slot, which it may share with others.
pub struct Rows {
    keys: Vec<u64>,
    bits: Vec<u64>,
}

impl Rows {
    pub fn new(room: Room) -> Self {
        Self { keys: vec![0; room.slots], bits: vec![0; room.words] }
    }

    pub fn forget(&mut self) {
        self.keys.fill(0);
    }

    /// The members of the `pool` that `vertex` leaves, in as many `words` as its sets have.
    #[inline(always)]
    pub fn get(
        &mut self,
        host: &Host,
        filter: &Filter,
        pool: &mut Pool,
        words: usize,
        vertex: Vertex,
    ) -> &[u64] {
        let (slot, key) = (vertex as usize & pool.slot_mask, pool.epoch + u64::from(vertex));
        let row = &mut self.bits[slot * words..slot * words + words];
        if self.keys[slot] != key {
            self.keys[slot] = key;
            make_row(row, host, filter, pool, vertex);
        }
        row
    }
}

#[inline(never)]
#[multiversion::multiversion(targets("x86_64+bmi1+bmi2+lzcnt+popcnt"))]
fn make_row(row: &mut [u64], host: &Host, filter: &Filter, pool: &mut Pool, vertex: Vertex) {
    let (Filter { rule, bounds, .. }, members) = (*filter, pool.members);
    let own = pool.index.place_of(host, vertex, members);
    let below = || own.unwrap_or_else(|| members.partition_point(|&member| member < vertex));
    let start = if bounds.smaller == 0 { 0 } else { below() + usize::from(own.is_some()) };
    let end = if bounds.greater == 0 { members.len() } else { below() };
    let among = start..end.max(start);
    fill_range(row, &if rule.is_wanted { 0..0 } else { among.clone() });
    if let Some(place) = own {
        row[place / 64] &= !(1 << (place % 64));
    }
    if rule.relation != NO_EDGE {
        for &place in pool.index.related(host, host.relation(rule.relation), vertex, members, among) {
            row[place as usize / 64] ^= 1 << (place % 64);
        }
    }
}
