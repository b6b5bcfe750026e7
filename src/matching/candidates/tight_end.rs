//! The innermost loops of a count whose route [has a tight end](crate::matching::route::Route::has_tight_end): they add up the sizes
//! of the last sets without making them.

use super::{Candidates, flag_test};
use crate::matching::pool::{ENTRIES_PER_LOOKUP, Pool};
use crate::matching::relation::places_within;
use crate::matching::route::{Bounds, Recipe, Scan};
use crate::numeric::ones;

#[inline(always)]
fn shared_bits(first: &[u64], second: &[u64]) -> u64 {
    let mut count = 0;
    for word in 0..first.len().min(second.len()) {
        count += u64::from((first[word] & second[word]).count_ones());
    }
    count
}

impl Candidates<'_> {
    /// The sum, over the candidates of the last `level`, of the size of the one set that it makes.
    #[inline(always)]
    pub fn sum_of_sizes(&mut self, level: usize) -> u64 {
        let own = &self.route.levels[level];
        let set = &self.route.sets[own.sets[0]];
        match set.recipe {
            Recipe::Narrow { parent, filter } => {
                unrolled!(self.pools[set.pool].words, |words| self
                    .sum_narrowed(own.source, parent, filter, words))
            }
            Recipe::Scan(ref scan) => self.sum_scanned(level, scan),
        }
    }

    #[inline(always)]
    fn sum_narrowed(&mut self, source: usize, parent: usize, filter: usize, words: usize) -> u64 {
        let Pool { members, words: source_words, .. } = self.pools[self.route.sets[source].pool];
        let (rows, filter) = (&mut self.rows[filter], &self.route.filters[filter]);
        let (pool, parent) = (&mut self.pools[filter.pool], &self.bits[parent * self.stride..][..words]);
        let mut sum = 0;
        for (word, &bits) in self.bits[source * self.stride..][..source_words].iter().enumerate() {
            for bit in ones(bits) {
                sum +=
                    shared_bits(parent, rows.get(self.host, filter, pool, words, members[64 * word + bit]));
            }
        }
        self.steps += self.sizes[source] as usize * words;
        sum
    }

    #[inline(always)]
    fn sum_scanned(&mut self, level: usize, scan: &Scan) -> u64 {
        let own = &self.route.levels[level];
        let (nth, pool) = (own.sets[0], self.route.sets[own.sets[0]].pool);
        let (relation, (source, members)) =
            (self.host.relation(self.route.pools[pool].relation), self.set(own.source));
        let is_simple = scan.is_simple() && scan.bounds.among(1 << level) == Bounds::default();
        let (ids, mut sum) = (scan.bounds.ids(&self.matched), 0);
        for word in 0..source.len() {
            for bit in ones(self.bits[own.source * self.stride + word]) {
                let vertex = members[64 * word + bit];
                let row = relation.row(vertex);
                // A short list is read whole sooner than it is cut to the bounds.
                if is_simple && row.len() <= 2 * ENTRIES_PER_LOOKUP {
                    let has_flags = flag_test(&self.masks, scan);
                    for &next in row {
                        sum += u64::from(ids.contains(&next) & has_flags(next));
                    }
                    self.steps += row.len();
                    continue;
                }
                self.matched[level] = vertex;
                let row = &row[places_within(row, &self.route.pools[pool].bounds.ids(&self.matched))];
                self.pools[pool].open(row, self.epoch, self.room);
                sum += u64::from(self.scan(nth, scan));
            }
        }
        sum
    }
}
