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
    pub index: Index,
}

/// Sets just the bits of these `places`.
#[inline(always)]
pub fn fill_range(bits: &mut [u64], places: &Range<usize>) {
    let below = |end: usize, word: usize| {
        if end >= 64 * word + 64 { u64::MAX } else { (1 << end.saturating_sub(64 * word)) - 1 }
    };
    bits.iter_mut()
        .enumerate()
        .for_each(|(word, bits)| *bits = below(places.end, word) & !below(places.start, word));
}

/// The rows of one filter. Each vertex has one slot, which it may share with others.
pub struct Rows {
    keys: Vec<u64>,
    bits: Vec<u64>,
}

impl Rows {
    /// The slots and the words for one of this many `filters`.
    pub fn room(host: &Host, filters: usize) -> [usize; 2] {
        let (slots, widest) =
            (host.vertex_count().next_power_of_two().min(MAX_SLOTS), host.max_degree / 64 + 1);
        [slots, (MAX_WORDS / filters.max(8)).clamp(widest, slots * widest)]
    }

    pub fn new([slots, words]: [usize; 2]) -> Self {
        Self { keys: vec![0; slots], bits: vec![0; words] }
    }

    pub fn forget(&mut self) {
        self.keys.fill(0);
    }

    /// What picks the slot of a vertex, for rows of this many `words`.
    #[inline(always)]
    pub fn slot_mask(&self, words: usize) -> usize {
        ((self.bits.len() >> words.next_power_of_two().ilog2()).clamp(1, self.keys.len()) + 1)
            .next_power_of_two()
            / 2
            - 1
    }

    /// The members of the `pool` that `vertex` leaves, in as many `words` as its sets have.
    #[inline(always)]
    pub fn get(
        &mut self,
        host: &Host,
        filter: &Filter,
        pool: &mut Pool,
        [mask, words]: [usize; 2],
        vertex: Vertex,
    ) -> &[u64] {
        let (slot, key) = (vertex as usize & mask, pool.epoch + u64::from(vertex));
        let row = &mut self.bits[slot * words..][..words];
        if std::mem::replace(&mut self.keys[slot], key) != key {
            make_row(row, host, filter, pool, vertex);
        }
        row
    }
}

#[inline(never)]
#[multiversion::multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt+popcnt"))]
fn make_row(row: &mut [u64], host: &Host, filter: &Filter, pool: &mut Pool, vertex: Vertex) {
    let (Filter { rule, bounds, .. }, members) = (*filter, pool.members);
    let among = places_within(members, &bounds.ids(&[vertex]));
    fill_range(row, &if rule.is_wanted { 0..0 } else { among.clone() });
    if !rule.is_wanted && among.len() == members.len() {
        members.binary_search(&vertex).into_iter().for_each(|place| row[place / 64] ^= 1 << (place % 64));
    }
    if rule.relation != NO_EDGE {
        for &place in pool.index.related(host, host.relation(rule.relation), vertex, members, among) {
            row[place as usize / 64] ^= 1 << (place % 64);
        }
    }
}
