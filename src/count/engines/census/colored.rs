//! The census of a coloured graph: the number of connected induced subgraphs on k vertices of each coloured shape.
//!
//! The search in `stems/` visits *stems*, connected sets of k - 2 vertices. [`StemClasses`] splits the subgraphs
//! (graphlets) that complete a stem into *groups*, by the stem's shape and by the colours and edges of the other two
//! vertices. All graphlets of a group have one shape.
//!
//! With colours, the possible groups are far too many for an array. So each thread counts those that occur in a hash
//! table. Finding a group's shape is the costly step, and is put off until the table is full or the search is over.

use anyhow::Result;
use foldhash::HashMap;

use super::shared::SharedCensus;
use crate::count::engines::classes::{EdgeKindCount, GraphletGroup, StemClasses};
use crate::count::engines::stems::{Rooting, Stem, StemVisitor, StemWork, search_stems};
use crate::count::tables::census::CensusTable;
use crate::enumerate::Query;
use crate::graph::Graph;
use crate::memory::available_memory;
use crate::run::RunContext;
use crate::shape::{Classifier, Selection};

/// The tables of all threads together may take about this many bytes, or an eighth of the available memory if that is
/// less. A census that is one step of a larger run, and may have others beside it, gets a quarter of this.
const BUDGET_BYTES: usize = 128 << 20;

/// An estimate of the memory for one entry of a table, with the table's slack.
const BYTES_PER_GROUP: usize = 64;

/// The memory that [`StemClasses`] takes for each vertex: 4 bytes for its class, and 16 in the sorted frontier.
const BYTES_PER_VERTEX: usize = 20;

/// A table is also flushed once it has counted this many graphlets, which keeps its counts within 64 bits.
/// The unit tests use a small value, so that they reach it.
const MAX_PENDING: u64 = if cfg!(test) { 1 << 20 } else { 1 << 62 };

/// Returns the census of the graphlets of `query`, which must have at least three vertices. With a `selection`, only
/// its shapes are kept.
pub fn colored_census_by_stems(
    graph: &Graph,
    query: Query,
    selection: Option<&Selection>,
    context: RunContext,
) -> Result<CensusTable> {
    let encoding = &query.marks(graph)?.encoding;
    let census = SharedCensus::new(selection);
    let total_budget = if context.concurrent_subruns.is_some() {
        BUDGET_BYTES / 4
    } else {
        BUDGET_BYTES.min(available_memory() / 8)
    };
    let budget = total_budget / context.threads;
    let new_counter = |_vertex_count| HashedGroupCounter {
        classes: StemClasses::new(encoding, Classifier::with_memory_limit(budget / 4)),
        counts: HashMap::default(),
        edge_counts: Vec::new(),
        pending: 0,
        budget,
        census: &census,
        has_failed: false,
        context,
    };
    search_stems(
        graph,
        query,
        Rooting::SmallestVertex,
        BYTES_PER_VERTEX,
        context,
        new_counter,
        |mut counter| counter.flush(),
    )?;
    census.finish()
}

/// One thread's counts of graphlets by group.
struct HashedGroupCounter<'a> {
    classes: StemClasses<'a>,
    counts: HashMap<GraphletGroup, u64>,
    /// Scratch space for `classes`.
    edge_counts: Vec<EdgeKindCount>,
    /// The number of graphlets of the stems that were finished since the last flush.
    pending: u64,
    /// The bytes that `counts` may take. The classifier and the cache of stems may each take a quarter as much again.
    budget: usize,
    census: &'a SharedCensus<'a>,
    /// Whether adding to `census` has failed. The error is kept there.
    has_failed: bool,
    context: RunContext<'a>,
}

impl HashedGroupCounter<'_> {
    /// Finds the shape of each group, adds its count to the shared census, and empties the table. A cancellation drops
    /// the remaining counts, and `search_stems` then fails.
    #[cold]
    fn flush(&mut self) {
        let classify = |(group, count): (GraphletGroup, u64)| {
            let small_graph = self.classes.small_graph(&group);
            (self.classes.classifier.colored_shape(&small_graph), count)
        };
        let by_shape = self.counts.drain().take_while(|_| !self.context.is_cancelled()).map(classify);
        if !self.census.add(by_shape) {
            self.has_failed = true;
        }
        self.pending = 0;
    }
}

impl StemVisitor for HashedGroupCounter<'_> {
    type Mask = u64;
    const NS_PER_STEM: usize = 200;
    const NS_PER_STEP: usize = 5;

    fn visit(&mut self, stem: &Stem<u64>) -> StemWork {
        self.classes.enter(stem);
        let mut graphlets = 0;
        let mut steps = stem.frontier.len();
        for class in self.classes.frontier_classes() {
            steps += self.classes.for_each_group(class, stem, &mut self.edge_counts, |group, count| {
                *self.counts.entry(group).or_default() += count;
                graphlets += count;
            });
            // A single stem can have more groups than fit, so this is checked after each class (the stem's neighbours
            // that have the same colour and the same edges to it).
            if self.counts.len() * BYTES_PER_GROUP > self.budget {
                self.flush();
            }
        }
        self.classes.leave(stem);
        self.pending += graphlets;
        if self.pending >= MAX_PENDING || self.classes.cache_bytes() > self.budget / 4 {
            // Groups refer to the cache of stems, so they must be flushed before it is cleared.
            self.flush();
            self.classes.clear_cache();
        }
        StemWork { graphlets, steps }
    }

    fn has_failed(&self) -> bool {
        self.has_failed
    }
}
