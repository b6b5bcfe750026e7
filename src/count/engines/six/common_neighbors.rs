//! Given a path a, b, c, finds all neighbours d of c that are adjacent to a or have a common neighbour x with it, and
//! counts those common neighbours. This is the inner loop of `closed_paths.rs`, in the census of six vertices.
//!
//! ```text
//!     .-- x --.
//!    a         d        The *side* of a vertex says which of b and c it is adjacent to.
//!     \       /         All counts are by side, and leave out b and c themselves.
//!      b --- c
//! ```
//!
//! The calls nest, so that the most expensive step is the rarest:
//!
//! ```text
//! set_c                       for each vertex x, records the neighbours d of c that x is adjacent to
//!     set_b                   updates the sides
//!         count_common_with   adds up the records of all neighbours x of a
//!         drain_path_ends     reports each d, and resets the sums
//!     unset_b
//! unset_c
//! ```
//!
//! A neighbour d of c is named by its *slot*: its index in the adjacency list of c, plus one. Slot 0 means "no
//! neighbour of c", and absorbs writes that would otherwise need a branch.
//!
//! The record of x is a *list* of slots. If that list is dense enough, x also gets a *row*: one byte for each neighbour
//! of c, which is 1 for those in the list. Rows are added up with SIMD instructions, 16 bytes at a time.

use wide::u8x16;

use crate::graph::{DegreeOrderedGraph, Vertex};
use crate::run::{Meter, RunContext, Stats};

// The sides. Bit 0 stands for an edge to b, and bit 1 for an edge to c.
pub const NEITHER: usize = 0;
pub const ONLY_B: usize = 1;
pub const ONLY_C: usize = 2;
pub const BOTH: usize = 3;
const SIDE_COUNT: usize = 4;

/// A number of vertices for each side.
pub type CountsBySide = [u32; SIDE_COUNT];

/// The number of bytes in a SIMD vector.
const LANES: usize = 16;

/// If rows have at most this many vectors, they are so cheap that every x gets one.
const MAX_SHORT_ROW_VECTORS: usize = 6;

/// With longer rows, x gets one only if it would have at most this many vectors for each element of its list.
const MAX_VECTORS_PER_LIST_ELEMENT: usize = 3;

/// The memory budget for each vertex of the graph, which covers its record and the arrays by slot.
const BYTES_PER_VERTEX: usize = 80;

/// The memory budget for each path c, d, x: an element of `lists` and of `reached`, and at most one short row.
const BYTES_PER_PATH: usize = 2 * size_of::<u32>() + LANES * MAX_SHORT_ROW_VECTORS;

/// How one vertex relates to the current b and c. The default, all zeros, is a vertex with no relation to either.
#[derive(Clone, Copy, Default)]
struct VertexRecord {
    /// The vertex's list is `lists[list_start..list_end]`.
    list_start: u32,
    list_end: u32,
    /// The index of the vertex's row, or 0 if it has none. Row 0 is all zeros.
    row: u32,
    /// The vertex's own slot if it is a neighbour of c, or else 0.
    slot: u32,
    side: u8,
}

impl VertexRecord {
    /// Returns the side as an index. The `%` leaves it unchanged, and spares the callers a bounds check.
    #[inline(always)]
    fn side(&self) -> usize {
        usize::from(self.side % SIDE_COUNT as u8)
    }
}

/// The counts for the last vertex d of a path a, b, c, d.
#[derive(Clone, Copy, Default)]
pub struct PathEnd {
    /// `ONLY_C` or `BOTH`.
    pub side: usize,
    pub is_adjacent_to_a: bool,
    /// The neighbours of d, including a if they are adjacent. Those on the side `NEITHER` are not counted.
    pub neighbors: CountsBySide,
    /// The common neighbours of a and d.
    pub common_with_a: CountsBySide,
}

/// One thread's index. The module comment gives the order in which its methods must be called.
pub struct CommonNeighborIndex<'a> {
    graph: &'a DegreeOrderedGraph,
    /// A record for each vertex. Those of c and, while it is set, of b are the default, so neither counts as an x.
    records: Vec<VertexRecord>,
    /// The true record of b, while b is set.
    record_of_b: VertexRecord,
    neighbors_of_c: &'a [Vertex],
    /// The vertices whose list is not empty.
    reached: Vec<Vertex>,
    /// All lists of slots, concatenated.
    lists: Vec<u32>,
    /// All rows, concatenated, each of `vectors_per_row()` vectors. Byte `i` of a row belongs to slot `i + 1`.
    rows: Vec<u8x16>,
    /// One row for each side, with the bytewise sum of the rows that are not yet in `common_with_a`.
    row_sums: Vec<u8x16>,
    /// The number of rows in `row_sums`.
    pending_rows: u8,

    /// By slot: the neighbours of d on the sides `ONLY_B` and `BOTH`.
    neighbors_of_d: Vec<CountsBySide>,
    /// By slot: the common neighbours of a and d. All zero between vertices a.
    common_with_a: Vec<CountsBySide>,
    /// By slot: whether d is adjacent to a. All false between vertices a, except slot 0.
    is_adjacent_to_a: Vec<bool>,
    /// The slots that were updated from lists for the current a, possibly with repeats.
    touched_slots: Vec<u32>,
    /// Whether rows were used for the current a. If so, `touched_slots` is incomplete, and all slots must be checked.
    used_rows: bool,
}

impl<'a> CommonNeighborIndex<'a> {
    /// Returns the memory that one index for `graph` should be allowed, for its most expensive c.
    pub fn max_bytes(graph: &DegreeOrderedGraph, context: RunContext) -> usize {
        let paths_from =
            |c: Vertex| graph.neighbors(c).iter().map(|&d| graph.neighbors(d).len()).sum::<usize>();
        let max_paths = graph.vertices().take_while(|_| !context.is_cancelled()).map(paths_from).max();
        BYTES_PER_VERTEX * graph.vertex_count() + BYTES_PER_PATH * max_paths.unwrap_or(0)
    }

    pub fn new(graph: &'a DegreeOrderedGraph) -> Self {
        // Vertices are numbered by descending degree.
        let max_degree = graph.vertices().next().map_or(0, |first| graph.neighbors(first).len());
        // Slot 0, a slot for each neighbour, and the padding of a row's last vector.
        let slot_count = 1 + max_degree + LANES;
        Self {
            graph,
            records: vec![VertexRecord::default(); graph.vertex_count()],
            record_of_b: VertexRecord::default(),
            neighbors_of_c: &[],
            reached: Vec::new(),
            lists: Vec::new(),
            rows: Vec::new(),
            row_sums: Vec::new(),
            pending_rows: 0,
            neighbors_of_d: vec![[0; SIDE_COUNT]; slot_count],
            common_with_a: vec![[0; SIDE_COUNT]; slot_count],
            is_adjacent_to_a: vec![false; slot_count],
            touched_slots: Vec::new(),
            used_rows: false,
        }
    }

    #[inline(always)]
    fn vectors_per_row(&self) -> usize {
        self.neighbors_of_c.len().div_ceil(LANES)
    }

    /// Returns the side of `vertex` for the current b and c.
    #[inline(always)]
    pub fn side(&self, vertex: Vertex) -> usize {
        self.records[vertex as usize].side()
    }

    /// Builds the lists and rows for `c`, by a counting sort of all paths c, d, x by x.
    pub fn set_c(&mut self, c: Vertex, stats: &mut Stats) {
        debug_assert!(self.reached.is_empty() && self.rows.is_empty(), "the previous c is still set");
        self.neighbors_of_c = self.graph.neighbors(c);
        let graph = self.graph;
        let vectors_per_row = self.vectors_per_row();
        let records = &mut self.records[..];
        let other_neighbors = |d: Vertex| graph.neighbors(d).iter().filter(move |&&x| x != c);

        // Find the length of each list, and keep it in `list_end` for the moment.
        for (slot, &d) in (1..).zip(self.neighbors_of_c) {
            records[d as usize].slot = slot;
            records[d as usize].side = ONLY_C as u8;
            for &x in other_neighbors(d) {
                if records[x as usize].list_end == 0 {
                    self.reached.push(x);
                }
                records[x as usize].list_end += 1;
            }
        }

        // Assign the rows, and give each list its start, still empty.
        let mut total_length = 0;
        let mut row_count = 1;
        for &x in &self.reached {
            let record = &mut records[x as usize];
            let length = record.list_end;
            if vectors_per_row <= MAX_SHORT_ROW_VECTORS
                || length as usize * MAX_VECTORS_PER_LIST_ELEMENT >= vectors_per_row
            {
                record.row = row_count;
                row_count += 1;
            }
            record.list_start = total_length;
            record.list_end = total_length;
            total_length += length;
        }
        stats.add_steps(2 * total_length as usize);
        self.lists.resize(total_length as usize, 0);
        self.rows.resize(row_count as usize * vectors_per_row, u8x16::ZERO);
        self.row_sums.resize(SIDE_COUNT * vectors_per_row, u8x16::ZERO);

        // Fill the lists and the rows.
        let row_bytes: &mut [u8] = bytemuck::cast_slice_mut(&mut self.rows);
        for (position, &d) in self.neighbors_of_c.iter().enumerate() {
            for &x in other_neighbors(d) {
                let record = &mut records[x as usize];
                self.lists[record.list_end as usize] = position as u32 + 1;
                // Branch-free: a vertex without a row writes a zero into row 0.
                row_bytes[record.row as usize * vectors_per_row * LANES + position] =
                    (record.row != 0).into();
                record.list_end += 1;
            }
        }
    }

    /// Undoes [`Self::set_c`].
    pub fn unset_c(&mut self, c: Vertex) {
        self.reached
            .drain(..)
            .chain(self.graph.neighbors(c).iter().copied())
            .for_each(|vertex| self.records[vertex as usize] = VertexRecord::default());
        self.rows.clear();
    }

    /// Sets `b`, a neighbour of the current `c`. Returns the number of vertices on each side, but 0 for `NEITHER`.
    pub fn set_b(&mut self, [b, c]: [Vertex; 2]) -> CountsBySide {
        debug_assert!(self.records[b as usize].slot != 0, "b is not a neighbour of c");
        self.record_of_b = std::mem::take(&mut self.records[b as usize]);
        self.toggle_neighbors_of_b([b, c], u32::wrapping_add);
        // The list of b consists of the common neighbours of b and c.
        let on_both = self.record_of_b.list_end - self.record_of_b.list_start;
        let only_on = |endpoint: Vertex| self.graph.neighbors(endpoint).len() as u32 - 1 - on_both;
        [0, only_on(b), only_on(c), on_both]
    }

    /// Undoes [`Self::set_b`].
    pub fn unset_b(&mut self, [b, c]: [Vertex; 2]) {
        self.toggle_neighbors_of_b([b, c], u32::wrapping_sub);
        self.records[b as usize] = self.record_of_b;
    }

    /// Flips the bit for b in the side of each neighbour x of b, and counts x in or out of `neighbors_of_d` for each d
    /// in its list. `add_or_subtract` says which.
    fn toggle_neighbors_of_b(&mut self, [b, c]: [Vertex; 2], add_or_subtract: impl Fn(u32, u32) -> u32) {
        for &x in self.graph.neighbors(b).iter().filter(|&&x| x != c) {
            let record = &mut self.records[x as usize];
            let side_with_b = record.side() | ONLY_B;
            record.side ^= ONLY_B as u8;
            for &slot in &self.lists[record.list_start as usize..record.list_end as usize] {
                let count = &mut self.neighbors_of_d[slot as usize][side_with_b];
                *count = add_or_subtract(*count, 1);
            }
        }
    }

    /// Counts the common neighbours of `a` and every d, for the next call of [`Self::drain_path_ends`]. `a` must be a
    /// neighbour of the current b other than c.
    ///
    /// Returns the number of neighbours of `a` on each side. The number for `NEITHER` has no meaning, because it
    /// includes b and possibly c.
    #[inline(always)]
    pub fn count_common_with(&mut self, a: Vertex, stats: &mut Stats) -> CountsBySide {
        let vectors_per_row = self.vectors_per_row();
        let mut neighbors_of_a = [0; SIDE_COUNT];
        stats.add_steps(self.graph.neighbors(a).len());
        self.used_rows = vectors_per_row <= MAX_SHORT_ROW_VECTORS;
        // A byte of `row_sums` can take 255 rows before it must be flushed.
        for chunk in self.graph.neighbors(a).chunks(u8::MAX.into()) {
            self.flush_row_sums();
            let records = &self.records[..];
            let rows = &self.rows[..];
            let row_sums = &mut self.row_sums[..];
            let is_adjacent_to_a = &mut self.is_adjacent_to_a[..];
            let mut added_rows = 0;
            for record in chunk.iter().map(|&x| &records[x as usize]) {
                let side = record.side();
                neighbors_of_a[side] += 1;
                is_adjacent_to_a[record.slot as usize] = true;
                // With short rows, a vertex without a row adds row 0, which avoids an unpredictable branch.
                if vectors_per_row <= MAX_SHORT_ROW_VECTORS || record.row != 0 {
                    row_sums[side * vectors_per_row..][..vectors_per_row]
                        .iter_mut()
                        .zip(&rows[record.row as usize * vectors_per_row..][..vectors_per_row])
                        .for_each(|(sum, &vector)| *sum += vector);
                    added_rows += 1;
                } else {
                    let list = &self.lists[record.list_start as usize..record.list_end as usize];
                    stats.add_steps(list.len());
                    list.iter().for_each(|&slot| self.common_with_a[slot as usize][side] += 1);
                    let own_slot = (record.slot != 0).then_some(record.slot);
                    self.touched_slots.extend(list.iter().copied().chain(own_slot));
                }
            }
            self.pending_rows = added_rows;
            self.used_rows = self.used_rows || added_rows > 0;
        }
        self.flush_row_sums();
        neighbors_of_a
    }

    /// Adds the bytes of `row_sums` to `common_with_a`, and resets them.
    #[inline(always)]
    fn flush_row_sums(&mut self) {
        let vectors_per_row = self.vectors_per_row();
        if self.pending_rows > 0 {
            for vector in 0..vectors_per_row {
                let sums = [NEITHER, ONLY_B, ONLY_C, BOTH].map(|side| {
                    std::mem::take(&mut self.row_sums[side * vectors_per_row + vector]).to_array()
                });
                let first_slot = 1 + vector * LANES;
                for (lane, common) in self.common_with_a[first_slot..][..LANES].iter_mut().enumerate() {
                    (0..SIDE_COUNT).for_each(|side| common[side] += u32::from(sums[side][lane]));
                }
            }
        }
        self.pending_rows = 0;
    }

    /// Calls `visit` once for each neighbour d of c, other than `a` and `b`, that is adjacent to `a` or has a common
    /// neighbour with it. Resets what [`Self::count_common_with`] has computed for `a`.
    #[inline(always)]
    pub fn drain_path_ends(&mut self, [a, b]: [Vertex; 2], mut visit: impl FnMut(PathEnd)) {
        let common_by_slot = &mut self.common_with_a[..];
        let is_adjacent_by_slot = &mut self.is_adjacent_to_a[..];
        let closes_path = |common: CountsBySide, is_adjacent: bool| (common != [0; SIDE_COUNT]) | is_adjacent;
        if self.used_rows {
            // Rebuild `touched_slots` from all slots. Branch-free: always write the slot, but keep it only if needed.
            self.touched_slots.resize(self.neighbors_of_c.len() + 1, 0);
            let mut count = 0;
            for slot in 1..=self.neighbors_of_c.len() {
                self.touched_slots[count] = slot as u32;
                count += usize::from(closes_path(common_by_slot[slot], is_adjacent_by_slot[slot]));
            }
            self.touched_slots.truncate(count);
        }
        for slot in self.touched_slots.drain(..).map(|slot| slot as usize) {
            // Resetting a slot also makes any repeat of it fail the test below.
            let common_with_a = std::mem::take(&mut common_by_slot[slot]);
            let is_adjacent_to_a = std::mem::take(&mut is_adjacent_by_slot[slot]);
            let d = self.neighbors_of_c[slot - 1];
            if closes_path(common_with_a, is_adjacent_to_a) && d != a && d != b {
                let record = &self.records[d as usize];
                let mut neighbors = self.neighbors_of_d[slot];
                // The list of d has all its neighbours that are adjacent to c: both of those sides, and possibly b.
                let is_adjacent_to_b = record.side == BOTH as u8;
                neighbors[ONLY_C] =
                    record.list_end - record.list_start - neighbors[BOTH] - u32::from(is_adjacent_to_b);
                visit(PathEnd { side: record.side(), is_adjacent_to_a, neighbors, common_with_a });
            }
        }
    }
}
