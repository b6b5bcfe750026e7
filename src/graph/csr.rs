//! Adjacency lists in compressed sparse row (CSR) form, and their parallel construction from a list of edges or arcs.
//!
//! All lists lie end to end in one array. An element of that array is an *adjacency entry*, and each edge has two:
//!
//! ```text
//! edges     0-1, 0-2
//! starts    0       2    3    4
//! entries   1   2 | 0  | 0  |
//! ```
//!
//! Construction is a counting sort in two levels. Writing each entry straight to its list would miss the cache nearly
//! every time in a large graph. So the vertices are cut into *bands* of consecutive ids:
//!
//! 1. For each chunk of the input, in parallel: turn each pair into its two entries, and group these by band.
//! 2. For each band, in parallel: gather its entries from all chunks, group them by vertex, sort each list, and remove
//!    repeats. A band is small enough to stay in the cache.
//! 3. Close the gaps that the repeats have left between the bands.
//!
//! The result does not depend on the number of threads.

use std::ops::Range;

use super::direction::Direction;
use super::ids::Vertex;
use crate::diagnostic::RunError;
use crate::memory::{LOOKAHEAD, prefetch};
use crate::run::{RunContext, split_by_sizes};

/// The approximate number of bands in a large graph. One pass can write to this many output streams at full speed.
const TARGET_BAND_COUNT: usize = 256;

/// The smallest width of a band, in vertices. Must be a power of two.
const MIN_BAND_VERTICES: usize = 1 << 12;

/// The number of input pairs that a thread takes at a time.
pub(super) const PAIRS_PER_CHUNK: usize = 1 << 20;

/// The additional memory that construction needs per input pair: the pair's two entries, each with its owner.
pub(super) const BUILD_BYTES_PER_PAIR: usize = 2 * size_of::<OwnedEntry>();

/// The memory that construction needs per vertex: its element of [`Csr::starts`].
pub(super) const BUILD_BYTES_PER_VERTEX: usize = size_of::<u32>();

/// `[owner, entry]`: an adjacency entry, after the vertex in whose list it belongs.
type OwnedEntry = [Vertex; 2];

/// One adjacency list per vertex.
#[derive(Debug)]
pub(super) struct Csr {
    /// The list of vertex `v` is `entries[starts[v]..starts[v + 1]]`, so there is one more start than vertices.
    pub starts: Vec<u32>,
    pub entries: Vec<Vertex>,
}

impl Csr {
    /// Builds ascending adjacency lists from undirected `edges`, without loops and repeats.
    ///
    /// All endpoints must be below `vertex_count`, and there must be fewer than 2^31 edges.
    pub fn from_edges(
        vertex_count: usize,
        edges: Vec<[Vertex; 2]>,
        context: RunContext,
    ) -> Result<Self, RunError> {
        Self::build::<0>(vertex_count, edges, context)
    }

    /// Builds the lists that [`Csr::from_edges`] would build from `arcs`, and the direction of each entry: bit 0 for an
    /// arc from the list's owner to the neighbour, and bit 1 for an arc back. `vertex_count` must be below 2^31.
    pub fn from_arcs(
        vertex_count: usize,
        arcs: Vec<[Vertex; 2]>,
        context: RunContext,
    ) -> Result<(Self, Vec<Direction>), RunError> {
        let Self { mut starts, mut entries } = Self::build::<1>(vertex_count, arcs, context)?;
        // Two opposite arcs have left two consecutive entries that differ only in the tag. Strip the tags and merge
        // such entries in place, without a branch: a repeated neighbour does not advance `kept_count`.
        let mut directions = vec![0; entries.len()];
        let mut list_start = 0;
        let mut kept_count = 0;
        for list_end in &mut starts[1..] {
            let list = list_start..*list_end as usize;
            list_start = list.end;
            let mut previous = Vertex::MAX;
            for index in list {
                let neighbor = entries[index] >> 1;
                let is_inward = entries[index] & 1;
                kept_count += usize::from(neighbor != previous);
                previous = neighbor;
                entries[kept_count - 1] = neighbor;
                directions[kept_count - 1] |= 1 << is_inward;
            }
            *list_end = kept_count as u32;
        }
        entries.truncate(kept_count);
        directions.truncate(kept_count);
        Ok((Self { starts, entries }, directions))
    }

    /// Runs the three steps of the module comment. `TAG_BITS` is 0 or 1. With 1, each entry is the neighbour shifted
    /// left by a *tag* bit, which is set if the arc points from the neighbour to the list's owner.
    fn build<const TAG_BITS: u32>(
        vertex_count: usize,
        pairs: Vec<[Vertex; 2]>,
        context: RunContext,
    ) -> Result<Self, RunError> {
        // Vertex `v` is in band `v >> band_bits`.
        let band_bits =
            (vertex_count / TARGET_BAND_COUNT).next_power_of_two().ilog2().max(MIN_BAND_VERTICES.ilog2());
        let band_width = 1 << band_bits;
        let band_count = vertex_count.div_ceil(band_width);

        // Step 1: group the entries of each chunk by band.
        let group_by_band = |pairs: &[[Vertex; 2]]| {
            let owned_entries = pairs
                .iter()
                .filter(|[u, v]| u != v)
                .flat_map(|&[u, v]| [[u, v << TAG_BITS], [v, u << TAG_BITS | TAG_BITS]]);
            let mut chunk =
                BandedChunk { entries: vec![[0; 2]; 2 * pairs.len()], band_ends: vec![0; band_count] };
            let band_of = |[owner, _]: OwnedEntry| (owner >> band_bits) as usize;
            counting_sort(owned_entries, band_of, |owned| owned, &mut chunk.entries, &mut chunk.band_ends);
            chunk
        };
        let chunks = context.parallel_map(pairs.chunks(PAIRS_PER_CHUNK), group_by_band)?;
        drop(pairs);

        // Step 2: build the lists of each band in its own slices of `entries` and of `starts[1..]`. The latter holds
        // the end of each list, for now relative to the start of the band.
        let band_parts = |band: usize| chunks.iter().map(move |chunk| chunk.band(band));
        let band_sizes: Vec<usize> =
            (0..band_count).map(|band| band_parts(band).map(<[_]>::len).sum()).collect();
        let mut starts = vec![0; vertex_count + 1];
        let mut entries = vec![0; band_sizes.iter().sum()];
        let band_slices =
            split_by_sizes(&mut entries, band_sizes.iter().copied()).zip(starts[1..].chunks_mut(band_width));
        let kept_sizes =
            context.parallel_map(band_slices.enumerate(), |(band, (band_entries, list_ends))| {
                let owned_entries = band_parts(band).flatten().copied();
                let list_of = |[owner, _]: OwnedEntry| owner as usize - (band << band_bits);
                counting_sort(owned_entries, list_of, |[_, entry]| entry, band_entries, list_ends);
                sort_and_deduplicate_lists(band_entries, list_ends)
            })?;
        drop(chunks);

        // Step 3: move the bands together, and make the list ends absolute.
        let mut source = 0;
        let mut target = 0;
        let sizes = band_sizes.into_iter().zip(kept_sizes);
        for ((band_size, kept_size), list_ends) in sizes.zip(starts[1..].chunks_mut(band_width)) {
            entries.copy_within(source..source + kept_size, target);
            for list_end in list_ends {
                *list_end += target as u32;
            }
            source += band_size;
            target += kept_size;
        }
        entries.truncate(target);
        entries.shrink_to_fit();
        Ok(Self { starts, entries })
    }

    pub fn vertex_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// Returns the indices in `entries` of the list of `vertex`.
    #[inline(always)]
    pub fn entry_range(&self, vertex: Vertex) -> Range<usize> {
        self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize
    }

    /// Returns the adjacency list of `vertex`.
    #[inline(always)]
    pub fn list(&self, vertex: Vertex) -> &[Vertex] {
        &self.entries[self.entry_range(vertex)]
    }

    /// Prefetches for a loop that reads the lists of the `upcoming` vertices in turn, and is at the first of them. The
    /// bounds of a list are prefetched `2 * LOOKAHEAD` vertices early, and its entries `LOOKAHEAD` vertices early.
    #[inline(always)]
    pub fn prefetch_upcoming(&self, upcoming: &[Vertex]) {
        if let Some(&far_vertex) = upcoming.get(2 * LOOKAHEAD) {
            prefetch(&self.starts, far_vertex as usize);
            self.prefetch_list(upcoming[LOOKAHEAD]);
        }
    }

    /// Prefetches the first and the last entry of the list of `vertex`, which covers all of a short list.
    #[inline(always)]
    pub fn prefetch_list(&self, vertex: Vertex) {
        let range = self.entry_range(vertex);
        prefetch(&self.entries, range.start);
        prefetch(&self.entries, range.end.wrapping_sub(1));
    }
}

/// The entries of one chunk of the input, grouped by the band of their owner.
struct BandedChunk {
    /// Ends in two unused elements for each loop in the chunk.
    entries: Vec<OwnedEntry>,
    /// For each band, the index in `entries` just past its group.
    band_ends: Vec<u32>,
}

impl BandedChunk {
    /// Returns the entries whose owner is in `band`.
    #[inline(always)]
    fn band(&self, band: usize) -> &[OwnedEntry] {
        let start = band.checked_sub(1).map_or(0, |previous| self.band_ends[previous] as usize);
        &self.entries[start..self.band_ends[band] as usize]
    }
}

/// Writes the `value` of each of the `items` to `output`, grouped by ascending `key`.
///
/// `group_ends` must hold a zero for each possible key. On return, it holds the index in `output` just past each group.
fn counting_sort<T>(
    items: impl Iterator<Item = OwnedEntry> + Clone,
    key: impl Fn(OwnedEntry) -> usize,
    value: impl Fn(OwnedEntry) -> T,
    output: &mut [T],
    group_ends: &mut [u32],
) {
    // `for_each` compiles to plain nested loops on these flattened iterators, which a `for` loop does not.
    items.clone().for_each(|item| group_ends[key(item)] += 1);
    // Turn each count into a write cursor at the start of its group. Writing the group moves the cursor to its end.
    let mut group_start = 0;
    for cursor in group_ends.iter_mut() {
        let count = *cursor;
        *cursor = group_start;
        group_start += count;
    }
    items.for_each(|item| {
        let cursor = &mut group_ends[key(item)];
        output[*cursor as usize] = value(item);
        *cursor += 1;
    });
}

/// Sorts each of the consecutive lists in `entries` that end at `list_ends`, removes repeats, and packs the lists at
/// the front. Updates `list_ends`, and returns the number of entries left.
fn sort_and_deduplicate_lists(entries: &mut [Vertex], list_ends: &mut [u32]) -> usize {
    let mut list_start = 0;
    let mut kept_count = 0;
    for list_end in list_ends {
        let list = list_start..*list_end as usize;
        list_start = list.end;
        entries[list.clone()].sort_unstable();
        let mut previous = Vertex::MAX;
        for index in list {
            // Branch-free: every entry is copied, but a repeat does not advance `kept_count`, and so is overwritten.
            let entry = entries[index];
            entries[kept_count] = entry;
            kept_count += usize::from(entry != previous);
            previous = entry;
        }
        *list_end = kept_count as u32;
    }
    kept_count
}
