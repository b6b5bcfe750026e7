//! One thread's sets of candidates along a [route](super::route): the part of a search that is all bits.

use super::host::{Host, NO_EDGE};
use super::pool::{ENTRIES_PER_LOOKUP, Pool, Room, Rows, fill_range};
use super::relation::places_within;
use super::route::{Bounds, Recipe, Route, Scan};
use crate::graph::Vertex;
use crate::numeric::ones;
use crate::pattern::MAX_PATTERN_VERTICES;

pub struct Candidates<'a> {
    host: &'a Host<'a>,
    pub route: &'a Route,
    /// The vertex of each level.
    pub matched: [Vertex; MAX_PATTERN_VERTICES],
    /// Each vertex's flags. Their number is a power of two, so that an index needs no check.
    masks: Vec<u32>,
    pools: Vec<Pool<'a>>,
    rows: Vec<Rows>,
    room: Room,
    /// The last epoch that a pool was given.
    epoch: u64,
    /// The sets, each with room for the largest pool.
    bits: Vec<u64>,
    stride: usize,
    pub sizes: Vec<u32>,
    pub steps: usize,
}

/// Calls `work` with the number of `words`, and compiles it once more for each of the smallest.
macro_rules! unrolled {
    ($words:expr, |$name:ident| $work:expr) => {
        match $words {
            1 => unrolled!(@ $name = 1, $work),
            2 => unrolled!(@ $name = 2, $work),
            3 => unrolled!(@ $name = 3, $work),
            4 => unrolled!(@ $name = 4, $work),
            any => unrolled!(@ $name = any, $work),
        }
    };
    (@ $name:ident = $value:expr, $work:expr) => {{
        let $name = $value;
        $work
    }};
}

mod tight_end;

/// The room for each filter of any of the `routes`.
fn room_for(host: &Host, routes: &[Route]) -> Room {
    Room::new(host, routes.iter().map(|route| route.filters.len()).max().unwrap_or(0))
}

impl<'a> Candidates<'a> {
    /// About what they take for some `routes`.
    pub fn bytes(host: &Host, routes: &[Route]) -> usize {
        let room = room_for(host, routes);
        let bytes = |route: &Route| {
            let indexed = route.pools.len().min(route.filters.len()) + 1;
            (8 + 4 * indexed) * host.vertex_count()
                + route.filters.len() * room.bytes()
                + route.sets.len() * host.max_degree / 8
        };
        routes.iter().map(bytes).max().unwrap_or(0)
    }

    /// They follow the first of the `routes`, and have room for any.
    pub fn new(host: &'a Host<'a>, routes: &'a [Route]) -> Self {
        let route = &routes[0];
        let mut candidates = Self {
            host,
            route,
            matched: [0; MAX_PATTERN_VERTICES],
            masks: vec![0; host.vertex_count().next_power_of_two()],
            pools: Vec::new(),
            rows: Vec::new(),
            room: room_for(host, routes),
            epoch: 1,
            bits: Vec::new(),
            stride: host.max_degree / 64 + 1,
            sizes: Vec::new(),
            steps: 0,
        };
        candidates.follow(route);
        candidates
    }

    /// Turns to another `route`, with nothing matched.
    pub fn follow(&mut self, route: &'a Route) {
        self.route = route;
        self.pools.resize_with(self.pools.len().max(route.pools.len()), Pool::default);
        self.rows.resize_with(self.rows.len().max(route.filters.len()), || Rows::new(self.room));
        self.bits.resize(route.sets.len() * self.stride, 0);
        self.sizes.resize(route.sets.len(), 0);
    }

    pub fn all_steps(&self) -> usize {
        self.steps + self.pools.iter().map(Pool::steps).sum::<usize>()
    }

    /// The bits of a `set` that is read, and the vertices that they stand for.
    #[inline(always)]
    pub fn set(&self, set: usize) -> (&[u64], &'a [Vertex]) {
        let pool = &self.pools[self.route.sets[set].pool];
        (&self.bits[set * self.stride..][..pool.words], pool.members)
    }

    /// Makes `list` the members of such a set.
    #[inline(always)]
    pub fn list(&self, set: usize, list: &mut Vec<Vertex>) {
        let (bits, members) = self.set(set);
        list.clear();
        for (&word, members) in bits.iter().zip(members.chunks(64)) {
            ones(word).for_each(|bit| list.push(members[bit]));
        }
    }

    /// Matches a `vertex` at a `level`, makes that level's sets, and tells whether all have enough members.
    #[inline(always)]
    pub fn enter(&mut self, level: usize, vertex: Vertex) -> bool {
        let (route, own) = (self.route, &self.route.levels[level]);
        self.steps += 1;
        if self.host.edges().span(vertex).len() < own.least_degree {
            return false;
        }
        self.matched[level] = vertex;
        for &pool in &own.pools {
            self.open(pool, vertex);
        }
        for &nth in &own.sets {
            let set = &route.sets[nth];
            let size = match set.recipe {
                Recipe::Scan(ref scan) => self.scan(nth, scan),
                Recipe::Narrow { parent, filter } => {
                    unrolled!(self.pools[set.pool].words, |words| self.narrow(
                        [parent, nth],
                        filter,
                        words,
                        vertex
                    ))
                }
            };
            self.sizes[nth] = size;
            if size < set.need {
                return false;
            }
        }
        true
    }

    /// Sets the flags of the vertex at a `level`, or clears them again.
    #[inline(always)]
    pub fn toggle_flags(&mut self, level: usize) {
        let (vertex, last) = (self.matched[level], self.masks.len() - 1);
        let masks = &mut self.masks[..=last];
        for flag in &self.route.levels[level].flags {
            masks[vertex as usize] ^= if flag.rule.is_wanted { 0 } else { flag.bit };
            if flag.rule.relation != NO_EDGE {
                let row = self.host.relation(flag.rule.relation).row(vertex);
                row.iter().for_each(|&next| masks[next as usize & last] ^= flag.bit);
                self.steps += row.len();
            }
        }
    }

    #[inline(always)]
    fn open(&mut self, nth: usize, anchor: Vertex) {
        let (wanted, vertices) = (&self.route.pools[nth], self.host.vertex_count() as u64);
        let row = self.host.relation(wanted.relation).row(anchor);
        if self.epoch.checked_add(2 * vertices).is_none() {
            self.start_epochs_anew();
        }
        self.epoch += vertices;
        let members = &row[places_within(row, &wanted.bounds.ids(&self.matched))];
        self.pools[nth].open(members, self.epoch, self.room);
    }

    #[cold]
    fn start_epochs_anew(&mut self) {
        self.rows.iter_mut().for_each(Rows::forget);
        self.epoch = 1;
        for pool in &mut self.pools {
            self.epoch += self.host.vertex_count() as u64;
            pool.epoch = self.epoch;
        }
    }

    #[inline(always)]
    fn scan(&mut self, nth: usize, scan: &Scan) -> u32 {
        let (host, set, matched) = (self.host, &self.route.sets[nth], &self.matched);
        let Pool { members, words, .. } = self.pools[set.pool];
        let bounds =
            if scan.bounds == self.route.pools[set.pool].bounds { Bounds::default() } else { scan.bounds };
        let among = places_within(members, &bounds.ids(matched));
        let (some, bits) = (&members[among.clone()], &mut self.bits[nth * self.stride..][..words]);
        if let Some(others) =
            scan.only_others.filter(|others| others.count_ones() as usize * ENTRIES_PER_LOOKUP <= some.len())
        {
            let mut size = some.len();
            fill_range(if set.is_read { bits } else { &mut [] }, &among);
            for place in ones(others).filter_map(|level| some.binary_search(&matched[level]).ok()) {
                bits[(among.start + place) / 64] ^= 1 << ((among.start + place) % 64);
                size -= 1;
            }
            self.steps += 1 + others.count_ones() as usize;
            return size as u32;
        }
        self.steps += some.len();
        let (has_flags, is_simple) = (flag_test(&self.masks, scan), scan.is_simple());
        if is_simple && !set.is_read {
            return some.iter().map(|&vertex| u32::from(has_flags(vertex))).sum();
        }
        if let ([only], true) = (&mut *bits, is_simple) {
            let own = some.iter().rev().fold(0, |bits, &vertex| bits << 1 | u64::from(has_flags(vertex)));
            *only = own.unbounded_shl(among.start as u32);
            return own.count_ones();
        }
        let domain = host.domain(scan.domain);
        let keeps_rules =
            |vertex| scan.lookups.iter().all(|&(level, rule)| rule.holds(host, matched[level], vertex));
        let mut size = 0;
        for (word, bits) in bits.iter_mut().enumerate() {
            let [start, end] = [among.start, among.end].map(|place| place.clamp(64 * word, 64 * word + 64));
            let part = members.get(start..end).unwrap_or_default().iter().rev();
            *bits = match is_simple {
                true => part.fold(0, |bits, &vertex| bits << 1 | u64::from(has_flags(vertex))),
                false => part.fold(0, |bits, &vertex| {
                    bits << 1 | u64::from(has_flags(vertex) & domain.contains(vertex) && keeps_rules(vertex))
                }),
            } << (start % 64);
            size += bits.count_ones();
        }
        size
    }

    /// Makes a set of what a `vertex` leaves of its parent, and returns its size.
    #[inline(always)]
    fn narrow(&mut self, [parent, own]: [usize; 2], filter: usize, words: usize, vertex: Vertex) -> u32 {
        if self.sizes[parent] == 0 && !self.route.sets[own].is_read {
            return 0;
        }
        let (rows, filter) = (&mut self.rows[filter], &self.route.filters[filter]);
        let row = rows.get(self.host, filter, &mut self.pools[filter.pool], words, vertex);
        let (before, own) = self.bits.split_at_mut(own * self.stride);
        let (parent, own, mut size) = (&before[parent * self.stride..][..words], &mut own[..words], 0);
        for word in 0..words {
            own[word] = parent[word] & row[word];
            size += own[word].count_ones();
        }
        self.steps += words;
        size
    }
}

/// Tells whether a vertex has the flags that a `scan` wants among the `masks`.
#[inline(always)]
fn flag_test(masks: &[u32], scan: &Scan) -> impl Fn(Vertex) -> bool {
    let (last, heeded, wanted) = (masks.len() - 1, scan.heeded, scan.wanted);
    let masks = &masks[..=last];
    move |vertex| masks[vertex as usize & last] & heeded == wanted
}
