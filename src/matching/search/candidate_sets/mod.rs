//! One thread's partial match and its candidate sets. The backtracking search calls [`CandidateSets::match_vertex`] for
//! every node, so this is the hot path of subgraph matching.
//!
//! A *level* is a position in the matching order. A *candidate set* holds the data vertices that can still be matched
//! to a later query vertex. It is a bitset over a *base list*, the adjacency list of the vertex matched at some level,
//! its *anchor*: bit `i` stands for the list's member `i`. The search plan says which sets each level computes, and
//! how:
//!
//! - A *scan*, at the anchor's level, tests each member of the base list against the earlier levels. To make that one
//!   load for each member, every data vertex has a word of *flags*, in which each earlier level marks its neighbours.
//! - A *narrowing*, at a later level, ANDs an earlier set with the bitset of a *filter*: the members that are
//!   compatible with the newly matched vertex. Filter bitsets are cached while the base list stays the same.
//!
//! *Bounds* are the symmetry-breaking limits on a candidate's id. Lists ascend, so bounds select a range of positions.
//!
//! Each set has its own storage and is written by only one level, so backtracking has nothing to undo but the flags.

use crate::graph::Vertex;
use crate::matching::base_list::{BaseList, CacheCapacity, FilterCache, fill_range};
use crate::matching::data_graph::{DataGraph, NO_EDGE};
use crate::matching::intersection::ENTRIES_PER_BINARY_SEARCH;
use crate::matching::relation::positions_within;
use crate::matching::search_plan::{ScanSpec, SearchPlan, SetRecipe, SymmetryBounds};
use crate::numeric::bit_positions;
use crate::pattern::MAX_PATTERN_VERTICES;

/// Evaluates `$body` with `$name` bound to `$word_count`. The body is compiled separately for the counts 1 to 4, so
/// that its loops over the words of a bitset are unrolled.
macro_rules! with_constant_word_count {
    ($word_count:expr, |$name:ident| $body:expr) => {
        match $word_count {
            1 => with_constant_word_count!(@ $name = 1, $body),
            2 => with_constant_word_count!(@ $name = 2, $body),
            3 => with_constant_word_count!(@ $name = 3, $body),
            4 => with_constant_word_count!(@ $name = 4, $body),
            any => with_constant_word_count!(@ $name = any, $body),
        }
    };
    (@ $name:ident = $value:expr, $body:expr) => {{
        let $name = $value;
        $body
    }};
}

// Declared after the macro, which it uses.
mod fused_loops;

/// The memory for the flags of each data vertex: a `u32`, in a table that is padded to up to twice its length.
const FLAG_BYTES_PER_VERTEX: usize = 8;

/// The state of one thread's search. Sets, base lists and filters are indexed as in `plan`.
pub struct CandidateSets<'a> {
    data_graph: &'a DataGraph<'a>,
    pub plan: &'a SearchPlan,
    /// The data vertex at each level. Entries past the current level are stale.
    pub matched: [Vertex; MAX_PATTERN_VERTICES],
    /// The flags of each data vertex. The length is a power of two, so masking an index replaces the bounds check.
    vertex_flags: Vec<u32>,
    base_lists: Vec<BaseList<'a>>,
    /// The cache of each filter.
    filter_caches: Vec<FilterCache>,
    cache_capacity: CacheCapacity,
    /// The latest *epoch* that a base list was given. A cache key is the list's epoch plus a vertex id, and the epoch
    /// grows by the number of data vertices for each new list, so the keys of older lists never match.
    epoch: u64,
    /// All candidate sets. Set `s` starts at word `s * words_per_set`, and uses as many words as its base list needs.
    bitsets: Vec<u64>,
    /// Enough words for the longest adjacency list.
    words_per_set: usize,
    /// The number of members of each set.
    pub sizes: Vec<u32>,
    /// The work done so far (vertices matched, entries scanned and words combined), for statistics and step limits.
    pub steps: usize,
}

impl<'a> CandidateSets<'a> {
    /// Estimates the memory that one thread needs to run `plans`.
    pub fn estimated_bytes(data_graph: &DataGraph, plans: &[SearchPlan]) -> usize {
        let capacity = cache_capacity(data_graph, plans);
        let bytes = |plan: &SearchPlan| {
            // Each base list with a filter has a table of positions, and so has the counter of the plan's tail.
            let position_tables = plan.base_lists.len().min(plan.filters.len()) + 1;
            (FLAG_BYTES_PER_VERTEX + size_of::<u32>() * position_tables) * data_graph.vertex_count()
                + plan.filters.len() * capacity.bytes()
                + plan.sets.len() * data_graph.max_degree / u8::BITS as usize
        };
        plans.iter().map(bytes).max().unwrap_or(0)
    }

    /// Returns a state that can run any of `plans`, set up for the first. There must be at least one plan.
    pub fn new(data_graph: &'a DataGraph<'a>, plans: &'a [SearchPlan]) -> Self {
        let plan = &plans[0];
        let mut sets = Self {
            data_graph,
            plan,
            matched: [0; MAX_PATTERN_VERTICES],
            vertex_flags: vec![0; data_graph.vertex_count().next_power_of_two()],
            base_lists: Vec::new(),
            filter_caches: Vec::new(),
            cache_capacity: cache_capacity(data_graph, plans),
            epoch: 1,
            bitsets: Vec::new(),
            words_per_set: data_graph.max_degree / 64 + 1,
            sizes: Vec::new(),
            steps: 0,
        };
        sets.switch_plan(plan);
        sets
    }

    /// Sets up the buffers for `plan`. All flags of the previous plan must have been cleared. The caches need no
    /// clearing, because every base list is loaded under a new epoch.
    pub fn switch_plan(&mut self, plan: &'a SearchPlan) {
        self.plan = plan;
        self.base_lists.resize_with(self.base_lists.len().max(plan.base_lists.len()), BaseList::default);
        self.filter_caches.resize_with(self.filter_caches.len().max(plan.filters.len()), || {
            FilterCache::new(self.cache_capacity)
        });
        self.bitsets.resize(plan.sets.len() * self.words_per_set, 0);
        self.sizes.resize(plan.sets.len(), 0);
    }

    /// Returns `steps` plus the work of building filter bitsets.
    pub fn total_steps(&self) -> usize {
        self.steps + self.base_lists.iter().map(BaseList::steps).sum::<usize>()
    }

    /// Returns the bitset of `set`, and the vertices that its bits stand for. The set must have `needs_members`.
    #[inline(always)]
    pub fn bitset_and_base_list(&self, set: usize) -> (&[u64], &'a [Vertex]) {
        debug_assert!(self.plan.sets[set].needs_members);
        let base_list = &self.base_lists[self.plan.sets[set].base_list];
        (&self.bitsets[set * self.words_per_set..][..base_list.word_count], base_list.members)
    }

    /// Overwrites `members` with the vertices of `set`, in ascending order. The set must have `needs_members`.
    #[inline(always)]
    pub fn collect_members(&self, set: usize, members: &mut Vec<Vertex>) {
        let (bitset, base_list) = self.bitset_and_base_list(set);
        members.clear();
        for (&word, chunk) in bitset.iter().zip(base_list.chunks(64)) {
            bit_positions(word).for_each(|bit| members.push(chunk[bit]));
        }
    }

    /// Matches `vertex` at `level`, and computes that level's candidate sets. All earlier levels must be matched and
    /// have their flags set.
    ///
    /// Returns false, perhaps with some sets left stale, if the vertex's degree or a set is too small for any match.
    #[inline(always)]
    pub fn match_vertex(&mut self, level: usize, vertex: Vertex) -> bool {
        let plan = self.plan;
        let plan_level = &plan.levels[level];
        self.steps += 1;
        if self.data_graph.edges().entry_range(vertex).len() < plan_level.min_degree {
            return false;
        }
        self.matched[level] = vertex;
        for &base_list in &plan_level.base_lists {
            self.load_base_list(base_list, vertex);
        }
        for &set in &plan_level.sets {
            let spec = &plan.sets[set];
            let size = match spec.recipe {
                SetRecipe::Scan(ref scan) => self.scan(set, scan),
                SetRecipe::Narrow { parent, filter } => {
                    with_constant_word_count!(self.base_lists[spec.base_list].word_count, |word_count| {
                        self.narrow(parent, set, filter, word_count, vertex)
                    })
                }
            };
            self.sizes[set] = size;
            if size < spec.min_size {
                return false;
            }
        }
        true
    }

    /// Flips the flags of the vertex matched at `level`: call it once to set them, and again to clear them.
    ///
    /// A flag marks the vertex's neighbours along the constraint's *relation*, the edges with certain directions and
    /// colours. Unless the constraint requires an edge, a scan rejects the marked vertices, so the flag also marks the
    /// vertex itself to keep it from being matched twice.
    #[inline(always)]
    pub fn toggle_flags(&mut self, level: usize) {
        let vertex = self.matched[level];
        let index_mask = self.vertex_flags.len() - 1;
        let vertex_flags = &mut self.vertex_flags[..=index_mask];
        for flag in &self.plan.levels[level].flags {
            vertex_flags[vertex as usize] ^= if flag.constraint.is_required { 0 } else { flag.bit };
            if flag.constraint.relation != NO_EDGE {
                let neighbors = self.data_graph.relation(flag.constraint.relation).neighbors(vertex);
                neighbors
                    .iter()
                    .for_each(|&neighbor| vertex_flags[neighbor as usize & index_mask] ^= flag.bit);
                self.steps += neighbors.len();
            }
        }
    }

    /// Points base list `index` at the neighbours of `anchor_vertex` that are within its bounds, under a new epoch.
    #[inline(always)]
    fn load_base_list(&mut self, index: usize, anchor_vertex: Vertex) {
        let spec = &self.plan.base_lists[index];
        let vertex_count = self.data_graph.vertex_count() as u64;
        let neighbors = self.data_graph.relation(spec.relation).neighbors(anchor_vertex);
        // Both the new epoch and the largest key under it must fit.
        if self.epoch.checked_add(2 * vertex_count).is_none() {
            self.restart_epochs();
        }
        self.epoch += vertex_count;
        let members = &neighbors[positions_within(neighbors, &spec.bounds.id_range(&self.matched))];
        self.base_lists[index].reset(members, self.epoch, self.cache_capacity);
    }

    /// Clears the caches and gives the base lists small epochs again, before the epoch would overflow.
    #[cold]
    fn restart_epochs(&mut self) {
        self.filter_caches.iter_mut().for_each(FilterCache::clear);
        self.epoch = 1;
        for base_list in &mut self.base_lists {
            self.epoch += self.data_graph.vertex_count() as u64;
            base_list.epoch = self.epoch;
        }
    }

    /// Computes `set` by scanning its base list, and returns its size. The bitset is valid only if the set has
    /// `needs_members`.
    #[inline(always)]
    fn scan(&mut self, set: usize, scan: &ScanSpec) -> u32 {
        let data_graph = self.data_graph;
        let spec = &self.plan.sets[set];
        let matched = &self.matched;
        let members = self.base_lists[spec.base_list].members;
        let word_count = self.base_lists[spec.base_list].word_count;
        // If the base list is already cut to the scan's bounds, no binary search is needed.
        let is_already_cut = scan.bounds == self.plan.base_lists[spec.base_list].bounds;
        let bounds = if is_already_cut { SymmetryBounds::default() } else { scan.bounds };
        let window = positions_within(members, &bounds.id_range(matched));
        let in_bounds = &members[window.clone()];
        let bitset = &mut self.bitsets[set * self.words_per_set..][..word_count];

        // Fast path: take the whole window, and remove a few matched vertices by binary search. `only_distinct_from` is
        // the bit set of their levels, and is given only if the scan has no other test but its bounds.
        if let Some(levels) = scan.only_distinct_from
            && levels.count_ones() as usize * ENTRIES_PER_BINARY_SEARCH <= in_bounds.len()
        {
            let mut size = in_bounds.len();
            fill_range(if spec.needs_members { bitset } else { &mut [] }, &window);
            for offset in
                bit_positions(levels).filter_map(|level| in_bounds.binary_search(&matched[level]).ok())
            {
                bitset[(window.start + offset) / 64] ^= 1 << ((window.start + offset) % 64);
                size -= 1;
            }
            self.steps += 1 + levels.count_ones() as usize;
            return size as u32;
        }

        self.steps += in_bounds.len();
        let has_flags = flag_test(&self.vertex_flags, scan);
        let is_flags_only = scan.is_flags_only();
        // Fast path: only the size is needed.
        if is_flags_only && !spec.needs_members {
            return in_bounds.iter().map(|&vertex| u32::from(has_flags(vertex))).sum();
        }
        // Fast path: the set is one word. Here and below, folding from the last member shifts each bit into position.
        if let ([only_word], true) = (&mut *bitset, is_flags_only) {
            let bits =
                in_bounds.iter().rev().fold(0, |bits, &vertex| bits << 1 | u64::from(has_flags(vertex)));
            *only_word = bits.unbounded_shl(window.start as u32);
            return bits.count_ones();
        }

        let domain = data_graph.domain(scan.domain);
        let satisfies_unflagged = |vertex| {
            scan.unflagged_constraints
                .iter()
                .all(|&(level, constraint)| constraint.holds(data_graph, matched[level], vertex))
        };
        let mut size = 0;
        for (word_index, word) in bitset.iter_mut().enumerate() {
            // The part of the window that this word covers.
            let [start, end] = [window.start, window.end]
                .map(|position| position.clamp(64 * word_index, 64 * word_index + 64));
            let reversed = members.get(start..end).unwrap_or_default().iter().rev();
            let bits = if is_flags_only {
                reversed.fold(0, |bits, &vertex| bits << 1 | u64::from(has_flags(vertex)))
            } else {
                reversed.fold(0, |bits, &vertex| {
                    // `&` combines the two cheap tests without a branch.
                    let passes = (has_flags(vertex) & domain.contains(vertex)) && satisfies_unflagged(vertex);
                    bits << 1 | u64::from(passes)
                })
            };
            *word = bits << (start % 64);
            size += word.count_ones();
        }
        size
    }

    /// Computes `set` as the members of the set `parent` that pass a filter against `vertex`, and returns its size.
    /// `word_count` is that of their base list.
    #[inline(always)]
    fn narrow(
        &mut self,
        parent: usize,
        set: usize,
        filter_index: usize,
        word_count: usize,
        vertex: Vertex,
    ) -> u32 {
        debug_assert!(parent < set);
        if self.sizes[parent] == 0 && !self.plan.sets[set].needs_members {
            return 0;
        }
        let cache = &mut self.filter_caches[filter_index];
        let filter = &self.plan.filters[filter_index];
        let filter_bits =
            cache.get(self.data_graph, filter, &mut self.base_lists[filter.base_list], word_count, vertex);
        let (earlier_sets, later_sets) = self.bitsets.split_at_mut(set * self.words_per_set);
        let parent_bits = &earlier_sets[parent * self.words_per_set..][..word_count];
        let set_bits = &mut later_sets[..word_count];
        let mut size = 0;
        for word in 0..word_count {
            set_bits[word] = parent_bits[word] & filter_bits[word];
            size += set_bits[word].count_ones();
        }
        self.steps += word_count;
        size
    }
}

/// Returns a capacity for each filter cache that suits all of `plans`.
fn cache_capacity(data_graph: &DataGraph, plans: &[SearchPlan]) -> CacheCapacity {
    CacheCapacity::new(data_graph, plans.iter().map(|plan| plan.filters.len()).max().unwrap_or(0))
}

/// Returns a test of whether a data vertex has the flags that `scan` expects. The length of `vertex_flags` must be a
/// power of two.
#[inline(always)]
fn flag_test(vertex_flags: &[u32], scan: &ScanSpec) -> impl Fn(Vertex) -> bool {
    debug_assert!(vertex_flags.len().is_power_of_two());
    let index_mask = vertex_flags.len() - 1;
    let tested = scan.tested_flags;
    let expected = scan.expected_flags;
    // Slicing by the mask lets the compiler prove that every masked index is in bounds.
    let vertex_flags = &vertex_flags[..=index_mask];
    move |vertex| vertex_flags[vertex as usize & index_mask] & tested == expected
}
