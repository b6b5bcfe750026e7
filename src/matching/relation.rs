//! The neighbours of each vertex along some kinds of edge, such as the heads of its arcs, and sets of vertices.

use std::ops::Range;

use crate::graph::Vertex;

/// The hubs' bitmaps take up to this many bytes for each entry of the lists.
const BITMAP_BYTES: usize = 8;

/// A vertex is worth a bitmap only if it touches one in this many.
const SPARSEST_BITMAP: usize = 1024;

/// Ascending lists, end to end. The first few vertices, which are the hubs, also have a bit for every vertex.
pub struct Relation {
    starts: Vec<u32>,
    entries: Vec<Vertex>,
    bitmaps: Vec<u64>,
    words: usize,
    hubs: usize,
}

#[inline(always)]
pub fn has_bit(bits: &[u64], nth: Vertex) -> bool {
    bits[nth as usize / 64] >> (nth % 64) & 1 == 1
}

impl Relation {
    /// About what one takes that has this many `vertices` and `entries`.
    pub fn bytes(vertices: usize, entries: usize) -> usize {
        4 * vertices + (4 + BITMAP_BYTES) * entries
    }

    pub fn new<R: Iterator<Item = Vertex>>(rows: impl Iterator<Item = R>) -> Self {
        let (mut starts, mut entries) = (vec![0], Vec::new());
        for row in rows {
            entries.extend(row);
            starts.push(entries.len() as u32);
        }
        Self::of_lists(starts, entries)
    }

    /// The relation of those entries whose place `is_kept`.
    pub fn filtered(&self, is_kept: impl Fn(usize) -> bool) -> Self {
        let (mut starts, mut entries) = (self.starts.clone(), self.entries.clone());
        let mut kept = 0;
        for (vertex, end) in (0..).zip(&mut starts[1..]) {
            for place in self.span(vertex) {
                entries[kept] = entries[place];
                kept += usize::from(is_kept(place));
            }
            *end = kept as u32;
        }
        entries.truncate(kept);
        entries.shrink_to_fit();
        Self::of_lists(starts, entries)
    }

    fn of_lists(starts: Vec<u32>, entries: Vec<Vertex>) -> Self {
        let vertices = starts.len() - 1;
        let words = vertices.div_ceil(64);
        let room = (BITMAP_BYTES * entries.len() / (8 * words).max(1)).min(vertices);
        let is_worth_it =
            |&hub: &usize| (starts[hub + 1] - starts[hub]) as usize * SPARSEST_BITMAP > vertices;
        let hubs = (0..room).rfind(is_worth_it).map_or(0, |last| last + 1);
        let mut relation = Self { starts, entries, bitmaps: Vec::new(), words, hubs };
        let mut bitmaps = vec![0; hubs * words];
        for (hub, bitmap) in (0..).zip(bitmaps.chunks_mut(words.max(1))) {
            relation.row(hub).iter().for_each(|&next| bitmap[next as usize / 64] |= 1 << (next % 64));
        }
        relation.bitmaps = bitmaps;
        relation
    }

    pub fn entry_count(&self) -> usize {
        self.entries.len()
    }

    /// Where the row of `vertex` stands among all entries.
    #[inline(always)]
    pub fn span(&self, vertex: Vertex) -> Range<usize> {
        self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize
    }

    #[inline(always)]
    pub fn row(&self, vertex: Vertex) -> &[Vertex] {
        &self.entries[self.span(vertex)]
    }

    #[inline(always)]
    pub fn bitmap(&self, vertex: Vertex) -> Option<&[u64]> {
        ((vertex as usize) < self.hubs).then(|| &self.bitmaps[vertex as usize * self.words..][..self.words])
    }

    #[inline(always)]
    pub fn contains(&self, vertex: Vertex, other: Vertex) -> bool {
        match self.bitmap(vertex) {
            Some(bitmap) => has_bit(bitmap, other),
            None => self.row(vertex).binary_search(&other).is_ok(),
        }
    }
}

/// The vertices that can stand for one of a pattern.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Domain {
    pub members: Vec<Vertex>,
    bits: Vec<u64>,
}

impl Domain {
    /// The ascending `members` among this many `vertices`.
    pub fn new(vertices: usize, members: impl Iterator<Item = Vertex>) -> Self {
        let (members, mut bits) = (Vec::from_iter(members), vec![0; vertices.div_ceil(64)]);
        members.iter().for_each(|&member| bits[member as usize / 64] |= 1 << (member % 64));
        Self { members, bits }
    }

    #[inline(always)]
    pub fn contains(&self, vertex: Vertex) -> bool {
        has_bit(&self.bits, vertex)
    }
}

/// The places in an ascending `list` of the vertices that lie within `ids`.
#[inline(always)]
pub fn places_within(list: &[Vertex], ids: &Range<Vertex>) -> Range<usize> {
    let start = if ids.start == 0 { 0 } else { list.partition_point(|&id| id < ids.start) };
    let end = if ids.end == Vertex::MAX { list.len() } else { list.partition_point(|&id| id < ids.end) };
    start..end.max(start)
}
