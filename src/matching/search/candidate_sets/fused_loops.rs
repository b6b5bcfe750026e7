//! The innermost loops of a count in which each match of the last enumerated *level* (position in the matching order)
//! adds just the size of one candidate set:
//!
//! ```text
//! for each vertex in the last level's source set:
//!     count += the number of candidates for the one query vertex that remains
//! ```
//!
//! These loops *fuse* the two steps, and avoid the bookkeeping that [`CandidateSets::match_vertex`] does for each
//! vertex. The search uses them if `SearchPlan::can_fuse_last_level` is true.
//!
//! A candidate set is a bitset over a *base list*, the adjacency list of a matched vertex. The final set is either a
//! *narrowing*, the AND of an earlier set with a cached filter bitset, or a *scan* of the last vertex's own adjacency
//! list, which tests the *flags* that earlier levels have set on each neighbour.

use super::{CandidateSets, flag_test};
use crate::matching::intersection::ENTRIES_PER_BINARY_SEARCH;
use crate::matching::relation::positions_within;
use crate::matching::search_plan::{ScanSpec, SetRecipe, SymmetryBounds};
use crate::numeric::bit_positions;

impl CandidateSets<'_> {
    /// Returns the sum, over all candidates of the last `level`, of the size of the one set that this level computes.
    ///
    /// All earlier levels must be matched and have their flags set. The set itself and its entry in `sizes` are not
    /// kept up to date.
    #[inline(always)]
    pub fn sum_last_set_sizes(&mut self, level: usize) -> u64 {
        debug_assert!(level + 1 == self.plan.levels.len() && self.plan.can_fuse_last_level());
        let plan_level = &self.plan.levels[level];
        let spec = &self.plan.sets[plan_level.sets[0]];
        match spec.recipe {
            SetRecipe::Narrow { parent, filter } => {
                with_constant_word_count!(self.base_lists[spec.base_list].word_count, |word_count| {
                    self.sum_narrowed_sizes(plan_level.source_set, parent, filter, word_count)
                })
            }
            SetRecipe::Scan(ref scan) => self.sum_scanned_sizes(level, scan),
        }
    }

    /// Sums, over the vertices of `source_set`, the number of members of the set `parent` that pass a filter against
    /// the vertex. `word_count` is the length of the bitset of `parent`.
    #[inline(always)]
    fn sum_narrowed_sizes(
        &mut self,
        source_set: usize,
        parent: usize,
        filter_index: usize,
        word_count: usize,
    ) -> u64 {
        let source_list = &self.base_lists[self.plan.sets[source_set].base_list];
        let source_members = source_list.members;
        let source_word_count = source_list.word_count;
        let cache = &mut self.filter_caches[filter_index];
        let filter = &self.plan.filters[filter_index];
        let base_list = &mut self.base_lists[filter.base_list];
        let parent_bits = &self.bitsets[parent * self.words_per_set..][..word_count];
        let source_bits = &self.bitsets[source_set * self.words_per_set..][..source_word_count];
        let mut sum = 0;
        for (word, &bits) in source_bits.iter().enumerate() {
            for bit in bit_positions(bits) {
                let vertex = source_members[64 * word + bit];
                let filter_bits = cache.get(self.data_graph, filter, base_list, word_count, vertex);
                sum += intersection_size(parent_bits, filter_bits);
            }
        }
        self.steps += self.sizes[source_set] as usize * word_count;
        sum
    }

    /// Sums, over the candidates of `level`, the number of the candidate's own neighbours that pass `scan`.
    #[inline(always)]
    fn sum_scanned_sizes(&mut self, level: usize, scan: &ScanSpec) -> u64 {
        let plan_level = &self.plan.levels[level];
        let set = plan_level.sets[0];
        let base_list = self.plan.sets[set].base_list;
        let relation = self.data_graph.relation(self.plan.base_lists[base_list].relation);
        let (source_bits, source_members) = self.bitset_and_base_list(plan_level.source_set);
        // `id_range` holds the symmetry-breaking bounds on a neighbour's id. It is valid for the whole loop unless they
        // refer to this level.
        let can_test_inline =
            scan.is_flags_only() && scan.bounds.restricted_to(1 << level) == SymmetryBounds::default();
        let id_range = scan.bounds.id_range(&self.matched);
        let mut sum = 0;
        for word in 0..source_bits.len() {
            for bit in bit_positions(self.bitsets[plan_level.source_set * self.words_per_set + word]) {
                let vertex = source_members[64 * word + bit];
                let neighbors = relation.neighbors(vertex);
                // Reading a short list whole is faster than the two binary searches that cut it to the bounds.
                if can_test_inline && neighbors.len() <= 2 * ENTRIES_PER_BINARY_SEARCH {
                    let has_flags = flag_test(&self.vertex_flags, scan);
                    for &neighbor in neighbors {
                        sum += u64::from(id_range.contains(&neighbor) & has_flags(neighbor));
                    }
                    self.steps += neighbors.len();
                    continue;
                }
                self.matched[level] = vertex;
                let list_id_range = self.plan.base_lists[base_list].bounds.id_range(&self.matched);
                let members = &neighbors[positions_within(neighbors, &list_id_range)];
                // No later level filters this list, so it needs no new epoch (the part of a cache key that invalidates
                // older filter bitsets).
                self.base_lists[base_list].reset(members, self.epoch, self.cache_capacity);
                sum += u64::from(self.scan(set, scan));
            }
        }
        sum
    }
}

/// Returns the number of bits that are set in both bitsets.
#[inline(always)]
fn intersection_size(first: &[u64], second: &[u64]) -> u64 {
    let mut count = 0;
    for word in 0..first.len().min(second.len()) {
        count += u64::from((first[word] & second[word]).count_ones());
    }
    count
}
