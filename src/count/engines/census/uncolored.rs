//! The census without colours: the number of connected induced subgraphs on k vertices of each shape, directed or not.
//!
//! The search in `stems/` visits *stems*, connected sets of k - 2 vertices. A stem's *frontier* is the set of its
//! neighbours that may still be added. A *link* describes a pair of vertices: 0 for no edge and 1 for an edge, or with
//! directions 1 for outward, 2 for inward and 3 for mutual. The *mask* of a vertex is its links from the stem's
//! vertices side by side, so it is 0 for a vertex *outside*, which is not adjacent to the stem.
//!
//! Two more vertices complete a stem to a subgraph (graphlet) if both are on the frontier, or if one is and the other
//! is its neighbour outside. The shape then depends only on the stem, the two masks a and b, and the link between the
//! two vertices. So the search only increments counters, and each counter is classified once, at the end:
//!
//! - `[stem][a][b][link]`, for a link above 0, counts the edges with that link from a frontier vertex with mask a to a
//!   vertex with mask b.
//! - `[stem][a][b][0]` counts all pairs of frontier vertices with these masks, whether adjacent or not.
//!
//! The pairs without an edge follow by subtraction, so a stem costs the degrees of its frontier plus the square of the
//! number of distinct masks. Isomorphic stems share counters: masks are translated to the stem's canonical numbering.

use std::sync::{Mutex, PoisonError};

use foldhash::HashMap;

use crate::count::engines::stems::{Rooting, Stem, StemVisitor, StemWork, search_stems};
use crate::diagnostic::RunError;
use crate::enumerate::Query;
use crate::graph::{Graph, Vertex};
use crate::memory::{available_memory, set_allocation_purpose};
use crate::numeric::bit_positions;
use crate::numeric::exact::pairs;
use crate::run::RunContext;
use crate::shape::{Classifier, Shape, SmallGraph, canonical_order};

/// The numbers of possible links, 0 included.
const UNDIRECTED_LINKS: usize = 2;
const DIRECTED_LINKS: usize = 4;

/// All threads together may take about this many bytes, or an eighth of the available memory if that is less. A thread
/// that exceeds its part turns its counters into shapes, and starts afresh.
const BUDGET_BYTES: usize = 512 << 20;

/// The least part of the budget that a thread gets. If the budget is too small for that, fewer threads run.
const MIN_THREAD_BUDGET_BYTES: usize = 1 << 20;

/// With at most this many masks, even all possible counters take little memory, so the available memory is not checked.
const FEW_MASKS: usize = 64;

/// The counters are also flushed once they have counted this many graphlets, which keeps them within 64 bits.
/// The unit tests use a small value, so that they reach it.
const MAX_PENDING: u64 = if cfg!(test) { 1 << 20 } else { 1 << 62 };

/// Returns the number of graphlets of `query` for each shape that occurs, in any order. `query.k` must be from 3 to 11,
/// or to 7 with directions, so that a graphlet fits in a [`SmallGraph`].
pub fn census_by_stems(
    graph: &Graph,
    query: Query,
    context: RunContext,
) -> Result<Vec<(Shape, u128)>, RunError> {
    if query.directed {
        count_shapes::<DIRECTED_LINKS>(graph, query, context)
    } else {
        count_shapes::<UNDIRECTED_LINKS>(graph, query, context)
    }
}

/// Runs the search, for pairs of vertices that have one of `LINKS` links.
fn count_shapes<const LINKS: usize>(
    graph: &Graph,
    query: Query,
    context: RunContext,
) -> Result<Vec<(Shape, u128)>, RunError> {
    let mask_count = LINKS.pow(query.k as u32 - 2);
    let budget = if mask_count <= FEW_MASKS {
        BUDGET_BYTES
    } else {
        // `concurrent_subruns` is the number of runs that share the memory.
        BUDGET_BYTES.min(available_memory() / 8) / context.concurrent_subruns.unwrap_or(1)
    };
    let threads = context.threads.min(budget / MIN_THREAD_BUDGET_BYTES).max(1);
    let context = RunContext { threads, ..context };
    let thread_budget = MIN_THREAD_BUDGET_BYTES.max(budget / threads);
    let census = Mutex::default();
    let new_counter =
        |_vertex_count| ArrayGroupCounter::<LINKS>::new(mask_count, thread_budget, &census, context);
    let bytes_per_vertex = 0;
    search_stems(
        graph,
        query,
        Rooting::SmallestVertex,
        bytes_per_vertex,
        context,
        new_counter,
        |mut counter| counter.flush(),
    )?;
    // Names the next allocation, in case it fails.
    set_allocation_purpose("the table of shapes");
    Ok(census.into_inner().unwrap_or_else(PoisonError::into_inner).into_iter().collect())
}

/// Where to find the tables for a stem, as the search numbered it, in [`GroupCounters`].
#[derive(Clone, Copy)]
struct StemOffsets {
    /// The start of the stem's block in `canonical_masks`.
    canonical_masks: u32,
    /// The start of its shape's block in `row_starts`.
    row_starts: u32,
}

/// The counters of one thread, and their indexes. Blocks and rows are appended when they are first needed.
///
/// The extra mask `mask_count` stands for every *decided* vertex, one that is in the stem or excluded. Edges to those
/// are counted like any others, which saves a branch, and are ignored in the end. Its counter for link 0 holds
/// the row's edges to the outside as of the last stem, from which each stem finds its own.
#[derive(Default)]
struct GroupCounters<const LINKS: usize> {
    /// The stems so far, as the search numbered them.
    stems: HashMap<SmallGraph, StemOffsets>,
    /// A block of `mask_count + 1` entries for each of the `stems`, which translates masks to the canonical numbering.
    canonical_masks: Vec<u16>,
    /// Maps each stem in its canonical numbering to the start of its block in `row_starts`.
    shapes: HashMap<SmallGraph, u32>,
    /// A block of `mask_count` entries for each of the `shapes`. The entry for a first mask is one more than the start
    /// of its row in `counters`, or 0 if it has no row.
    row_starts: Vec<u32>,
    /// Rows of `mask_count + 1` entries, indexed by the second mask and then by the link.
    counters: Vec<[u64; LINKS]>,
    /// The number of graphlets that the counters hold.
    pending: u64,
}

/// One thread's visitor of stems.
struct ArrayGroupCounter<'a, const LINKS: usize> {
    context: RunContext<'a>,
    /// The number of possible masks.
    mask_count: usize,
    tables: GroupCounters<LINKS>,
    /// Scratch space: the distinct masks of the current frontier, each with the start of its row, and one spare slot.
    frontier_masks: Vec<(usize, usize)>,
    /// Scratch space: the number of frontier vertices with each mask. All zero between stems.
    mask_sizes: Vec<u64>,
    classifier: Classifier,
    /// The bytes that `tables` may take.
    table_budget: usize,
    /// The counts by shape, which all threads share.
    census: &'a Mutex<HashMap<Shape, u128>>,
}

impl<'a, const LINKS: usize> ArrayGroupCounter<'a, LINKS> {
    /// Returns a counter that splits `budget` bytes evenly between its tables and its classifier.
    fn new(
        mask_count: usize,
        budget: usize,
        census: &'a Mutex<HashMap<Shape, u128>>,
        context: RunContext<'a>,
    ) -> Self {
        Self {
            context,
            mask_count,
            tables: GroupCounters::default(),
            frontier_masks: vec![(0, 0); mask_count + 1],
            mask_sizes: vec![0; mask_count],
            classifier: Classifier::with_memory_limit(budget / 2),
            table_budget: budget / 2,
            census,
        }
    }

    /// Appends the translation of masks for a new `stem`, and a block of `row_starts` if its shape is new too.
    #[cold]
    fn add_stem(&mut self, stem: SmallGraph) -> StemOffsets {
        let tables = &mut self.tables;
        // `order[i]` is the vertex whose canonical number is i.
        let order = canonical_order(stem);
        let next_block = tables.row_starts.len() as u32;
        let row_starts = *tables.shapes.entry(stem.renumbered(&order)).or_insert(next_block);
        if row_starts == next_block {
            tables.row_starts.resize(tables.row_starts.len() + self.mask_count, 0);
        }
        let offsets = StemOffsets { canonical_masks: tables.canonical_masks.len() as u32, row_starts };

        // What each bit of a mask becomes in the canonical mask.
        let mut translated_bits = [0; u16::BITS as usize];
        let link_bits = stem.link_bits();
        for canonical_bit in 0..link_bits * stem.vertex_count() {
            let vertex = usize::from(order[canonical_bit / link_bits]);
            translated_bits[vertex * link_bits + canonical_bit % link_bits] = 1 << canonical_bit;
        }
        let translate = |mask: u16| bit_positions(mask).map(|bit| translated_bits[bit]).sum::<u16>();
        let decided_mask = self.mask_count as u16;
        tables.canonical_masks.extend((0..decided_mask).map(translate).chain([decided_mask]));
        tables.stems.insert(stem, offsets);
        offsets
    }

    /// Finds the shape of each counter, adds its graphlets to the shared census, and frees the tables. A cancellation
    /// drops the remaining counters, and `search_stems` then fails.
    #[cold]
    fn flush(&mut self) {
        let tables = std::mem::take(&mut self.tables);
        let mut shape_counts = Vec::new();
        for (&stem, &block) in tables.shapes.iter().take_while(|_| !self.context.is_cancelled()) {
            let row_starts = &tables.row_starts[block as usize..][..self.mask_count];
            let counters = |a: usize, b: usize| {
                row_starts[a].checked_sub(1).map_or([0; LINKS], |start| tables.counters[start as usize + b])
            };
            // An edge within the frontier was counted from both endpoints, so the rows with b ≤ a hold every edge.
            for a in (1..self.mask_count).filter(|&a| row_starts[a] != 0) {
                for b in (0..=a).filter(|&b| b == 0 || row_starts[b] != 0) {
                    let mut by_link = counters(a, b);
                    if a == b {
                        // Each edge is in this one counter twice. An arc is there once as outward and once as inward.
                        if let [_, outward, inward, _] = &mut by_link[..] {
                            *outward += *inward;
                            *inward = 0;
                        }
                        by_link[1..].iter_mut().for_each(|edges| *edges /= 2);
                    } else if b > 0 {
                        // A pair was counted in the row of whichever mask came first on its frontier.
                        by_link[0] += counters(b, a)[0];
                    }
                    // Leaves the pairs without an edge. A vertex outside is connected only by an edge.
                    by_link[0] = if b == 0 { 0 } else { by_link[0] - by_link[1..].iter().sum::<u64>() };
                    for (link, count) in (0..).zip(by_link).filter(|&(_, count)| count > 0) {
                        let graphlet = stem.with_pair(a as u16, b as u16, link);
                        shape_counts.push((self.classifier.shape(graphlet), count));
                    }
                }
            }
            let mut census = self.census.lock().unwrap_or_else(PoisonError::into_inner);
            for (shape, count) in shape_counts.drain(..) {
                *census.entry(shape).or_default() += u128::from(count);
            }
        }
    }
}

impl<const LINKS: usize> StemVisitor for ArrayGroupCounter<'_, LINKS> {
    type Mask = u16;
    const NS_PER_STEM: usize = 30;
    const NS_PER_STEP: usize = 2;

    #[inline]
    fn visit(&mut self, stem: &Stem<u16>) -> StemWork {
        let offsets = match self.tables.stems.get(&stem.small_graph) {
            Some(&known) => known,
            None => self.add_stem(stem.small_graph),
        };
        let GroupCounters { canonical_masks, row_starts, counters, pending, .. } = &mut self.tables;
        let mask_count = self.mask_count;
        let row_len = mask_count + 1;
        let translation = &canonical_masks[offsets.canonical_masks as usize..][..row_len];
        // The search sets the highest bit for a decided vertex, which `min` turns into the extra mask.
        let canonical_mask = |vertex: Vertex| {
            usize::from(translation[usize::from(stem.masks[vertex as usize]).min(mask_count)])
        };
        let mut distinct_masks = 0;
        let mut steps = stem.frontier.len();
        let weight = stem.weight;
        let mut graphlets = weight * pairs(stem.frontier.len() as u64);

        // Counts the edges from each frontier vertex, and the vertices of each mask.
        for &vertex in stem.frontier {
            let first = canonical_mask(vertex);
            let row_start = &mut row_starts[offsets.row_starts as usize + first];
            if *row_start == 0 {
                *row_start = counters.len() as u32 + 1;
                counters.resize(counters.len() + row_len, [0; LINKS]);
            }
            let start = *row_start as usize - 1;
            // A branch-free append: always write, and advance only past a new mask.
            self.frontier_masks[distinct_masks] = (first, start);
            distinct_masks += usize::from(self.mask_sizes[first] == 0);
            self.mask_sizes[first] += 1;

            let row = &mut counters[start..][..row_len];
            steps += stem.neighbors(vertex).len();
            let mut count_edge = |neighbor: Vertex, link: usize| {
                // The remainder changes no link, but removes the bounds check. The ignored counters may wrap.
                let edges = &mut row[canonical_mask(neighbor)][link % LINKS];
                *edges = edges.wrapping_add(weight);
            };
            if LINKS == UNDIRECTED_LINKS {
                stem.neighbors(vertex).iter().for_each(|&neighbor| count_edge(neighbor, 1));
            } else {
                stem.neighbors(vertex)
                    .iter()
                    .zip(stem.links(vertex))
                    .for_each(|(&neighbor, &link)| count_edge(neighbor, link.into()));
            }
        }

        // Counts the pairs of frontier vertices, and resets `mask_sizes`.
        for (index, &(first, start)) in self.frontier_masks[..distinct_masks].iter().enumerate() {
            steps += distinct_masks - index;
            let row = &mut counters[start..][..row_len];
            let edges_to_outside: u64 = row[0][1..].iter().sum();
            graphlets += edges_to_outside - std::mem::replace(&mut row[mask_count][0], edges_to_outside);
            let size = std::mem::take(&mut self.mask_sizes[first]);
            row[first][0] += weight * pairs(size);
            for &(second, _) in &self.frontier_masks[index + 1..distinct_masks] {
                row[second][0] += weight * size * self.mask_sizes[second];
            }
        }

        *pending += graphlets;
        let table_bytes =
            size_of_val(&counters[..]) + size_of_val(&canonical_masks[..]) + size_of_val(&row_starts[..]);
        if *pending >= MAX_PENDING || table_bytes > self.table_budget {
            self.flush();
        }
        StemWork { graphlets, steps }
    }
}
