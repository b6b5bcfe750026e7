//! Measuring a search in steps, which unlike seconds are the same on every single-threaded run.
//!
//! A *step* is one adjacency entry or search node touched. `--stats` prints the counts (see `docs/internals/stats.md`),
//! and the tests use them to check the bounds on the time per *graphlet* (connected subgraph found).
//!
//! Searches are generic over a [`Meter`], and call it as they work. [`Stats`] keeps the counts. The unit meter `()`
//! keeps nothing, so that its calls compile to nothing. Each thread has a meter of its own, and
//! `RunContext::measure` adds them up.

/// A branch of the listing algorithms that only some graphs reach. The tests check that each one is exercised.
///
/// The algorithms are from *Enumerating Graphlets with Amortized Time Complexity Independent of Graph Size* (Conte et
/// al.), and are implemented in `enumerate/`. ENUM-V grows a set of vertices, and Enum-E a set of edges. A vertex or an
/// edge is *mandatory* at a search node if every graphlet below that node contains it.
///
/// `cli/stats.rs` has the name under which each event is printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// ENUM-V found two mandatory vertices, so that few vertices are left, and switched to LIN-ENUM-V.
    LinEnumV,
    /// Enum-E found *far* edges: edges that a graphlet can reach only by spending all its remaining edges on a shortest
    /// path.
    FarEdges,
    /// Enum-E added mandatory bridges to the graphlet without branching.
    MandatoryBridges,
    /// Enum-E avoided branching on an edge that may be *heavy*: excluding it may cut off half of the graph left, or
    /// more.
    HeavyEdge,
}

/// The number of variants of [`Event`]. Nothing checks this at compile time.
const EVENT_KINDS: usize = 4;

/// A receiver of reports about the work that a search does. By default, every report is ignored.
pub trait Meter {
    /// Records `count` steps.
    fn add_steps(&mut self, _count: usize) {}

    /// Records that the search took a rare branch.
    fn record_event(&mut self, _event: Event) {}

    /// Records that the search has just listed or counted one or more graphlets, which ends a gap between outputs. This
    /// adds no step.
    fn record_output(&mut self) {}

    /// Records one step.
    #[inline(always)]
    fn add_step(&mut self) {
        self.add_steps(1);
    }
}

impl Meter for () {}

impl<M: Meter + ?Sized> Meter for &mut M {
    #[inline(always)]
    fn add_steps(&mut self, count: usize) {
        (**self).add_steps(count);
    }

    #[inline(always)]
    fn record_event(&mut self, event: Event) {
        (**self).record_event(event);
    }

    #[inline(always)]
    fn record_output(&mut self) {
        (**self).record_output();
    }
}

/// The [`Meter`] that counts steps and events.
#[derive(Clone, Debug, Default)]
pub struct Stats {
    /// The number of steps so far.
    pub steps: u64,
    /// The largest number of steps between two consecutive outputs of one thread: the *delay* of the enumeration. The
    /// steps before the first output and after the last are not a gap.
    pub longest_gap: u64,
    /// The value of `steps` at the latest output, or `None` before the first.
    steps_at_last_output: Option<u64>,
    /// The number of occurrences of each event, indexed by `event as usize`.
    event_counts: [u64; EVENT_KINDS],
}

impl Stats {
    /// Returns the number of times that `event` was recorded.
    pub fn occurrences(&self, event: Event) -> u64 {
        self.event_counts[event as usize]
    }

    /// Records the output of `count` graphlets in a row. `count` must be at least 1.
    ///
    /// Each graphlet is a leaf of the search tree, and so one step. The effect is that of calling [`Meter::add_step`]
    /// and [`Meter::record_output`] for each graphlet, but takes constant time.
    pub fn add_listed_graphlets(&mut self, count: u64) {
        // The first graphlet ends the current gap.
        self.add_step();
        self.record_output();
        // Each further graphlet follows after a gap of one step.
        self.longest_gap = self.longest_gap.max((count > 1).into());
        self.steps += count - 1;
        self.steps_at_last_output = Some(self.steps);
    }

    /// Adds the counts of `other`, which measured another thread or another search. The longer of the two longest gaps
    /// is kept.
    pub fn merge(&mut self, other: &Self) {
        self.steps += other.steps;
        self.longest_gap = self.longest_gap.max(other.longest_gap);
        for (total, count) in self.event_counts.iter_mut().zip(other.event_counts) {
            *total += count;
        }
    }
}

impl Meter for Stats {
    #[inline(always)]
    fn add_steps(&mut self, count: usize) {
        self.steps += count as u64;
    }

    fn record_event(&mut self, event: Event) {
        self.event_counts[event as usize] += 1;
    }

    #[inline]
    fn record_output(&mut self) {
        if let Some(gap_start) = self.steps_at_last_output {
            self.longest_gap = self.longest_gap.max(self.steps - gap_start);
        }
        self.steps_at_last_output = Some(self.steps);
    }
}
