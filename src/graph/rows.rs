//! Compressed sparse rows: one list of vertices per vertex, end to end.

use std::ops::Range;

use super::direction::Direction;
use super::ids::Vertex;
use crate::diagnostic::RunError;
use crate::memory::{LOOKAHEAD, prefetch};
use crate::run::{RunContext, split};

/// Rows are built in about this many bands of consecutive vertices. One pass can write to that many
/// places at full speed, and a band of a large graph then fits the cache, so that the time per edge
/// hardly grows with the graph.
const BANDS: usize = 256;
const SMALLEST_BAND: usize = 1 << 12;

/// A thread takes this many edges at a time.
pub(super) const PAIRS_PER_PIECE: usize = 1 << 20;

#[derive(Debug)]
pub(super) struct Rows {
    pub starts: Vec<u32>,
    pub entries: Vec<Vertex>,
}

impl Rows {
    /// The ascending, repeat-free neighbours of each vertex in a list of edges. Loops are left out.
    pub fn from_pairs(
        vertices: usize,
        pairs: Vec<[Vertex; 2]>,
        context: RunContext,
    ) -> Result<Self, RunError> {
        Self::sorted::<0>(vertices, pairs, context)
    }

    /// The same for a list of arcs, with the direction of each entry.
    pub fn from_arcs(
        vertices: usize,
        arcs: Vec<[Vertex; 2]>,
        context: RunContext,
    ) -> Result<(Self, Vec<Direction>), RunError> {
        let Self { mut starts, mut entries } = Self::sorted::<1>(vertices, arcs, context)?;
        let (mut directions, mut start, mut kept) = (vec![0; entries.len()], 0, 0);
        for end in &mut starts[1..] {
            let mut previous = Vertex::MAX;
            for at in std::mem::replace(&mut start, *end as usize)..*end as usize {
                let (next, is_inward) = (entries[at] >> 1, entries[at] & 1);
                kept += usize::from(std::mem::replace(&mut previous, next) != next);
                entries[kept - 1] = next;
                directions[kept - 1] |= 1 << is_inward;
            }
            *end = kept as u32;
        }
        entries.truncate(kept);
        directions.truncate(kept);
        Ok((Self { starts, entries }, directions))
    }

    /// With a `TAG` of 1, each entry ends in a bit that is set if it stood first in its pair.
    fn sorted<const TAG: u32>(
        vertices: usize,
        pairs: Vec<[Vertex; 2]>,
        context: RunContext,
    ) -> Result<Self, RunError> {
        let shift = (vertices / BANDS).next_power_of_two().ilog2().max(SMALLEST_BAND.ilog2());
        let bands = vertices.div_ceil(1 << shift);
        let sort_into_bands = |pairs: &[[Vertex; 2]]| {
            let arcs =
                pairs.iter().filter(|[u, v]| u != v).flat_map(|&[u, v]| [[u, v << TAG], [v, u << TAG | TAG]]);
            let (mut banded, mut ends) = (vec![[0; 2]; 2 * pairs.len()], vec![0; bands]);
            group(arcs, |[from, _]| (from >> shift) as usize, |arc| arc, &mut banded, &mut ends);
            (banded, ends)
        };
        let pieces = context.map(pairs.chunks(PAIRS_PER_PIECE), sort_into_bands)?;
        drop(pairs);

        let arcs_of = |band: usize| {
            pieces.iter().map(move |(arcs, ends)| {
                &arcs[band.checked_sub(1).map_or(0, |before| ends[before] as usize)..ends[band] as usize]
            })
        };
        let sizes: Vec<usize> = (0..bands).map(|band| arcs_of(band).map(<[_]>::len).sum()).collect();
        let (mut starts, mut entries) = (vec![0; vertices + 1], vec![0; sizes.iter().sum()]);
        let rooms =
            split(&mut entries, sizes.iter().copied()).zip(starts[1..].chunks_mut(1 << shift)).enumerate();
        let kept = context.map(rooms, |(band, (entries, ends))| {
            group(
                arcs_of(band).flatten().copied(),
                |[from, _]| from as usize - (band << shift),
                |[_, to]| to,
                entries,
                ends,
            );
            sort_rows(entries, ends)
        })?;
        drop(pieces);

        // The repeats have left a gap after each band.
        let (mut from, mut to) = (0, 0);
        for ((size, kept), ends) in sizes.into_iter().zip(kept).zip(starts[1..].chunks_mut(1 << shift)) {
            entries.copy_within(from..from + kept, to);
            ends.iter_mut().for_each(|end| *end += to as u32);
            (from, to) = (from + size, to + kept);
        }
        entries.truncate(to);
        entries.shrink_to_fit();
        Ok(Self { starts, entries })
    }

    pub fn count(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline(always)]
    pub fn span(&self, vertex: Vertex) -> Range<usize> {
        self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize
    }

    #[inline(always)]
    pub fn row(&self, vertex: Vertex) -> &[Vertex] {
        &self.entries[self.span(vertex)]
    }

    /// Asks for the rows that follow that of the first of the `upcoming` vertices.
    #[inline(always)]
    pub fn look_ahead(&self, upcoming: &[Vertex]) {
        if let Some(&far) = upcoming.get(2 * LOOKAHEAD) {
            prefetch(&self.starts, far as usize);
            self.fetch(upcoming[LOOKAHEAD]);
        }
    }

    /// Asks for both ends of a row.
    #[inline(always)]
    pub fn fetch(&self, vertex: Vertex) {
        let span = self.span(vertex);
        prefetch(&self.entries, span.start);
        prefetch(&self.entries, span.end.wrapping_sub(1));
    }
}

/// A counting sort: fills `values` with those of the `arcs` by key, and `ends`, which are zeros, with
/// where each key's end.
fn group<T>(
    arcs: impl Iterator<Item = [Vertex; 2]> + Clone,
    key: impl Fn([Vertex; 2]) -> usize,
    value: impl Fn([Vertex; 2]) -> T,
    values: &mut [T],
    ends: &mut [u32],
) {
    arcs.clone().for_each(|arc| ends[key(arc)] += 1);
    ends.iter_mut().fold(0, |start, end| start + std::mem::replace(end, start));
    arcs.for_each(|arc| {
        let end = &mut ends[key(arc)];
        values[*end as usize] = value(arc);
        *end += 1;
    });
}

/// Sorts the rows that have these `ends`, closes them up over their repeats, and returns their length.
fn sort_rows(entries: &mut [Vertex], ends: &mut [u32]) -> usize {
    let (mut start, mut kept) = (0, 0);
    for end in ends {
        let row = std::mem::replace(&mut start, *end as usize)..*end as usize;
        entries[row.clone()].sort_unstable();
        let mut previous = Vertex::MAX;
        for at in row {
            entries[kept] = entries[at];
            kept += usize::from(std::mem::replace(&mut previous, entries[at]) != entries[at]);
        }
        *end = kept as u32;
    }
    kept
}
