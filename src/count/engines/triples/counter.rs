//! One thread's visitor of stems, which gathers sums of vertex triples and has them solved for the graphlets.
//!
//! A *stem* is a connected set of k - 3 vertices that the search in `stems/` has grown from a *root*. Three more
//! vertices complete it to a graphlet, a connected induced subgraph on k vertices. For each stem, the visitor:
//!
//! 1. updates each vertex's numbers of neighbours, by how those are attached to the stem (`degrees.rs`);
//! 2. adds the triples, edges, paths and triangles around the stem to a [`TripleSums`] (`accumulate.rs`).
//!
//! Stems that induce the same numbered subgraph share their sums. Turning sums into graphlets (`solver.rs`) is linear
//! but costly, so it is put off until the search ends, the sums could overflow or outgrow their memory, or a root needs its own counts.

use std::hash::Hash;
use std::sync::OnceLock;

use foldhash::HashMap;

use super::accumulate::{FrontierTotals, StemInputs, add_stem};
use super::corners::CornerIndex;
use super::degrees::DegreesByKind;
use super::solver::{KeyedCounts, TripleSolver};
use super::sums::{TripleLayout, TripleSums};
use crate::count::engines::stems::{Rooting, Stem, StemVisitor, StemWork};
use crate::graph::{MarkEncoding, Vertex};
use crate::memory::available_memory;
use crate::run::RunContext;

/// The sums are solved once any of them may have reached this, which keeps them within 64 bits.
/// The unit tests use a small value, so that they reach it.
const MAX_PENDING: u128 = if cfg!(test) { 1 << 28 } else { 1 << 62 };

/// The sums of all threads may take about this many bytes, or an eighth of the available memory if that is less. Only a sparse
/// layout gets near that. The unit tests use a small value, so that they reach it.
const BUDGET_BYTES: usize = if cfg!(test) { 1 << 24 } else { 1 << 30 };

/// The size of a stem for k = 7, the largest size of this engine.
const MAX_STEM_SIZE: usize = 4;

/// The subgraph that a stem induces, as the *mask* of each vertex: its colour, and the direction and colours of its
/// edge from each earlier vertex. Unused entries are 0. A supported layout keeps a mask within 16 bits.
type StemMasks = [u16; MAX_STEM_SIZE];

/// Counts graphlets by a key `K`, such as their shape.
pub struct TripleCounter<'a, K> {
    layout: TripleLayout,
    encoding: &'a MarkEncoding,
    /// The triangles of the graph, which the first thread to need them indexes for all.
    corners: &'a OnceLock<CornerIndex>,
    /// With `EveryVertex`, each root gets its own counts.
    rooting: Rooting,
    degrees: DegreesByKind,
    frontier_totals: FrontierTotals,
    sums: HashMap<StemMasks, TripleSums>,
    /// The bytes that `sums` take, and may take. They are counted only for a sparse layout.
    bytes: usize,
    budget: usize,
    /// The number of vertices and the root of the last stem.
    stem_size: usize,
    root: Vertex,
    /// An upper bound on every 64-bit counter that the solver will read.
    pending: u128,
    solver: TripleSolver<K>,
    context: RunContext<'a>,
}

impl<'a, K: Copy + Eq + Hash> TripleCounter<'a, K> {
    pub fn new(
        layout: TripleLayout,
        encoding: &'a MarkEncoding,
        corners: &'a OnceLock<CornerIndex>,
        rooting: Rooting,
        solver: TripleSolver<K>,
        context: RunContext<'a>,
    ) -> Self {
        let budget = if layout.is_sparse() { BUDGET_BYTES.min(available_memory() / 8) } else { BUDGET_BYTES };
        Self {
            bytes: 0,
            budget: budget / context.threads / context.concurrent_subruns.unwrap_or(1),
            layout,
            encoding,
            corners,
            rooting,
            degrees: DegreesByKind::new(layout),
            frontier_totals: FrontierTotals::new(layout),
            sums: HashMap::default(),
            stem_size: 0,
            root: 0,
            pending: 0,
            solver,
            context,
        }
    }

    /// Empties all sums into the solver, and records their graphlets under the root of the last stem. Unless `rooting`
    /// is `EveryVertex`, they may belong to other roots too.
    #[cold]
    fn solve(&mut self) {
        for (masks, sums) in &mut self.sums {
            if sums.has_counts && !self.context.is_cancelled() {
                let masks = &masks.map(u64::from)[..self.stem_size];
                self.solver.drain_sums(masks, sums, self.layout, self.encoding);
            }
        }
        self.solver.flush(self.root);
        self.pending = 0;
    }

    /// Solves the remaining sums, and returns all counts of this thread.
    pub fn finish(mut self) -> KeyedCounts<K> {
        self.solve();
        self.solver.finish()
    }
}

impl<K: Copy + Eq + Hash> StemVisitor for TripleCounter<'_, K> {
    type Mask = u64;
    const NS_PER_STEM: usize = 600;
    const NS_PER_STEP: usize = 3;
    const MISSING: usize = 3;
    const MAX_WEIGHT: u64 = u32::MAX as u64;

    fn visit(&mut self, stem: &Stem<u64>) -> StemWork {
        debug_assert!(stem.vertices.len() <= MAX_STEM_SIZE);
        let counts_by_root = self.rooting == Rooting::EveryVertex;
        if self.pending >= MAX_PENDING || (counts_by_root && self.root != stem.vertices[0]) {
            self.solve();
        }
        if self.bytes > self.budget {
            self.solve();
            self.sums.clear();
            self.bytes = 0;
        }
        self.stem_size = stem.vertices.len();
        self.root = stem.vertices[0];

        let reversed = &self.encoding.reversed[..];
        let corners = self
            .corners
            .get_or_init(|| CornerIndex::new(stem.whole_graph, stem.entry_links, reversed, self.context));
        let mask_on_earlier = |position: usize| match stem.vertices.get(position) {
            Some(&vertex) => self.encoding.truncate_mask(stem.masks[vertex as usize], position) as u16,
            None => 0,
        };
        let stem_masks: StemMasks = std::array::from_fn(mask_on_earlier);
        let sums = self.sums.entry(stem_masks).or_insert_with(|| TripleSums::new(self.layout));

        // A search that counts each graphlet only from its smallest vertex has deleted the vertices before the root.
        let first_remaining = if counts_by_root { 0 } else { self.root };
        let update_steps = self.degrees.update(stem, first_remaining, reversed);

        let inputs = StemInputs { stem, degrees: &self.degrees, corners, reversed };
        let bytes_before = if sums.has_counts { sums.bytes() } else { 0 };
        let work = add_stem(self.layout, sums, &mut self.frontier_totals, inputs);
        if self.layout.is_sparse() {
            self.bytes += sums.bytes() - bytes_before;
        }
        // No step adds more to a counter than the number of vertices in the graph, times the weight.
        self.pending += work.steps as u128 * stem.masks.len() as u128 * u128::from(stem.weight);
        StemWork { steps: update_steps + work.steps, ..work }
    }
}
