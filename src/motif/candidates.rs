//! One thread's sets of candidates along a [route](super::route): the part of a search that is all bits.

use super::host::{ANY_VERTEX, Host, NO_EDGE};
use super::pool::{ENTRIES_PER_LOOKUP, Pool, Rows, fill_range};
use super::relation::places_within;
use super::route::{Bounds, Recipe, Route, Scan};
use crate::graph::Vertex;
use crate::shape::{MAX_PATTERN_VERTICES, ones};

pub struct Candidates<'a> {
    host: &'a Host<'a>,
    pub route: &'a Route,
    /// The vertex of each level.
    pub matched: [Vertex; MAX_PATTERN_VERTICES],
    /// Each vertex's flags. Their number is a power of two, so that an index needs no check.
    masks: Vec<u32>,
    pools: Vec<Pool<'a>>,
    rows: Vec<Rows>,
    /// The last epoch that a pool was given.
    epoch: u64,
    /// The sets, each with room for the largest pool.
    bits: Vec<u64>,
    stride: usize,
    pub sizes: Vec<u32>,
    pub steps: usize,
}

#[inline(always)]
fn shared_bits(first: &[u64], second: &[u64]) -> u32 {
    first.iter().zip(second).map(|(a, b)| (a & b).count_ones()).sum()
}

impl<'a> Candidates<'a> {
    /// About what they take for a `route`.
    pub fn bytes(host: &Host, route: &Route) -> usize {
        let [slots, words] = Rows::room(host, route.filters.len());
        let indexed = route.pools.len().min(route.filters.len()) + 1;
        (8 + 4 * indexed) * host.vertex_count()
            + 8 * route.filters.len() * (slots + words)
            + route.sets.len() * host.max_degree / 8
    }

    pub fn new(host: &'a Host<'a>, route: &'a Route) -> Self {
        let mut candidates = Self {
            host,
            route,
            matched: [0; MAX_PATTERN_VERTICES],
            masks: vec![0; host.vertex_count().next_power_of_two()],
            pools: Vec::new(),
            rows: Vec::new(),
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
        let room = Rows::room(self.host, route.filters.len());
        self.rows.resize_with(self.rows.len().max(route.filters.len()), || Rows::new(room));
        self.bits.resize(route.sets.len() * self.stride, 0);
        self.sizes.resize(route.sets.len(), 0);
    }

    pub fn all_steps(&self) -> usize {
        self.steps + self.pools.iter().map(|pool| pool.index.steps).sum::<usize>()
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
                Recipe::Narrow { parent, filter } => self.narrow(nth, parent, filter, vertex),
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
        let (runner, vertices) = (&self.route.pools[nth], self.host.vertex_count() as u64);
        let row = self.host.relation(runner.relation).row(anchor);
        if self.epoch.checked_add(2 * vertices).is_none() {
            self.start_epochs_anew();
        }
        self.epoch += vertices;
        let pool = &mut self.pools[nth];
        pool.members = &row[places_within(row, &runner.bounds.ids(&self.matched))];
        (pool.words, pool.epoch) = (pool.members.len().div_ceil(64), self.epoch);
        pool.index.outdate();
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
        let last = self.masks.len() - 1;
        let masks = &self.masks[..=last];
        let has_flags = |vertex: Vertex| masks[vertex as usize & last] & scan.heeded == scan.wanted;
        let is_simple = scan.domain == ANY_VERTEX && scan.lookups.is_empty();
        if is_simple && !set.is_read {
            return some.iter().map(|&vertex| u32::from(has_flags(vertex))).sum();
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

    #[inline(always)]
    fn narrow(&mut self, nth: usize, parent: usize, filter: usize, vertex: Vertex) -> u32 {
        if self.sizes[parent] == 0 && !self.route.sets[nth].is_read {
            return 0;
        }
        let (rows, filter) = (&mut self.rows[filter], &self.route.filters[filter]);
        let pool = &mut self.pools[filter.pool];
        let (words, mut size) = (pool.words, 0);
        let row = rows.get(self.host, filter, pool, [rows.slot_mask(words), words], vertex);
        let (before, own) = self.bits.split_at_mut(nth * self.stride);
        if let [row] = row {
            own[0] = before[parent * self.stride] & row;
            size = own[0].count_ones();
        } else {
            for ((own, parent), row) in own.iter_mut().zip(&before[parent * self.stride..]).zip(row) {
                *own = parent & row;
                size += own.count_ones();
            }
        }
        self.steps += words;
        size
    }

    /// The sum, over the candidates of the last `level`, of the size of the one set that it makes.
    #[inline(always)]
    pub fn sum_of_sizes(&mut self, level: usize) -> u64 {
        let own = &self.route.levels[level];
        let set = &self.route.sets[own.sets[0]];
        match (&set.recipe, self.pools[set.pool].words) {
            // Each of these is compiled with its number of words.
            (&Recipe::Narrow { parent, filter }, 1) => self.sum_narrowed(own.source, parent, filter, 1),
            (&Recipe::Narrow { parent, filter }, 2) => self.sum_narrowed(own.source, parent, filter, 2),
            (&Recipe::Narrow { parent, filter }, 3) => self.sum_narrowed(own.source, parent, filter, 3),
            (&Recipe::Narrow { parent, filter }, 4) => self.sum_narrowed(own.source, parent, filter, 4),
            (&Recipe::Narrow { parent, filter }, words) => {
                self.sum_narrowed(own.source, parent, filter, words)
            }
            (Recipe::Scan(scan), _) => self.sum_scanned(level, scan),
        }
    }

    #[inline(always)]
    fn sum_narrowed(&mut self, source: usize, parent: usize, filter: usize, words: usize) -> u64 {
        let Pool { members, words: source_words, .. } = self.pools[self.route.sets[source].pool];
        let (rows, filter) = (&mut self.rows[filter], &self.route.filters[filter]);
        let (pool, mask) = (&mut self.pools[filter.pool], rows.slot_mask(words));
        let (parent, mut sum) = (&self.bits[parent * self.stride..][..words], 0);
        for (&word, members) in
            self.bits[source * self.stride..][..source_words].iter().zip(members.chunks(64))
        {
            for bit in ones(word) {
                sum += u64::from(shared_bits(
                    parent,
                    rows.get(self.host, filter, pool, [mask, words], members[bit]),
                ));
            }
        }
        self.steps += self.sizes[source] as usize * words;
        sum
    }

    #[inline(always)]
    fn sum_scanned(&mut self, level: usize, scan: &Scan) -> u64 {
        let own = &self.route.levels[level];
        let (nth, mut sum) = (own.sets[0], 0);
        let (runner, pool) = (&self.route.pools[self.route.sets[nth].pool], self.route.sets[nth].pool);
        let (relation, (source, members)) = (self.host.relation(runner.relation), self.set(own.source));
        for word in 0..source.len() {
            for bit in ones(self.bits[own.source * self.stride + word]) {
                self.matched[level] = members[64 * word + bit];
                let row = relation.row(self.matched[level]);
                let row = &row[places_within(row, &runner.bounds.ids(&self.matched))];
                (self.pools[pool].members, self.pools[pool].words) = (row, row.len().div_ceil(64));
                sum += u64::from(self.scan(nth, scan));
            }
        }
        sum
    }
}
