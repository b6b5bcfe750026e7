//! The output queue behind `--even-delay`, which turns an amortized cost per graphlet into a bound on the delay between
//! two graphlets. This is Uno's method, from Section 2.3 of the paper (cited in `mod.rs`).
//!
//! A *graphlet* is a connected subgraph, given as its k *items* (vertex ids or edge ids). Time is measured in *steps*:
//! adjacency entries or search nodes touched. A search finds graphlets in bursts. For example, it scans all of a hub's
//! neighbours before it finds the many graphlets that pay for the scan.
//!
//! `MeteredSink` passes both the graphlets and the steps to an [`OutputQueue`], which smooths this out:
//!
//! 1. Nothing is released until the queue is full.
//! 2. From then on, a graphlet is released one *period* of steps after the previous one, or sooner if the queue would
//!    overflow. (The paper releases only on overflow, which would leave the scan of a hub silent.)
//! 3. When the search ends, the rest is released.
//!
//! The period is at least the amortized cost, so on average the search refills the queue as fast as it drains. The
//! capacity covers the most work that can precede the graphlets that pay for it: one path from the root of the search
//! tree to a leaf. Graphlets leave in the order in which they came.

use std::collections::VecDeque;
use std::ops::ControlFlow::{self, Continue};

use super::query::{Item, Kind};
use super::sink::SinkAndMeter;
use crate::graph::Graph;

/// The constant c in the cost bounds. A graphlet of k vertices costs at most c·k² amortized steps. One of k edges, or
/// any in a graph of bounded degree, costs at most c·k. The value is empirical, and `tests/bounds.rs` asserts it.
pub const STEP_FACTOR: usize = 30;

/// A cap on the items in one queue (256 MiB). Where it limits the capacity, a delay can exceed the period.
const MAX_QUEUED_ITEMS: usize = 1 << 26;

/// One thread's graphlets that have been found but not yet released.
pub struct OutputQueue {
    k: usize,
    /// The most steps between two releases.
    period: usize,
    /// The most graphlets in the queue.
    capacity: usize,
    /// The queued graphlets, oldest first, as k consecutive items each.
    items: VecDeque<Item>,
    /// The number of steps until the next release, or `None` before the first.
    countdown: Option<usize>,
    /// `Break` once the sink has asked to stop. [`Self::advance_clock`] has no way to stop the search, so the answer
    /// is kept for the next [`Self::push`] or [`Self::drain`] to return.
    sink_flow: ControlFlow<()>,
    /// A contiguous copy of the graphlet that is being released.
    release_buffer: Vec<Item>,
}

impl OutputQueue {
    /// Returns an empty queue for the graphlets of this `kind` and size in `graph`. `k` must be at least 1.
    pub fn new(graph: &Graph, kind: Kind, k: usize) -> Self {
        // The capacity is the cost of a path of k search nodes, divided by the period. m is the number of edges.
        let (period, capacity) = match kind {
            // A node costs one period plus the degree of a vertex, and the degrees along a path add up to O(m).
            Kind::Vertex => ((STEP_FACTOR * k).saturating_mul(k), k + graph.edge_count() / k),
            // A node costs O(m).
            Kind::Edge | Kind::Tree => (STEP_FACTOR * k, k + graph.edge_count()),
        };
        Self {
            k,
            period,
            capacity: capacity.min(MAX_QUEUED_ITEMS / k).max(1),
            items: VecDeque::new(),
            countdown: None,
            sink_flow: Continue(()),
            release_buffer: Vec::new(),
        }
    }

    /// Queues one graphlet for each item of `lasts`: the k - 1 `chosen` items and that one. Releases the oldest
    /// graphlet to `sink` whenever the queue is full. Breaks if the sink has asked to stop.
    pub fn push(&mut self, chosen: &[Item], lasts: &[Item], sink: &mut impl SinkAndMeter) -> ControlFlow<()> {
        debug_assert_eq!(chosen.len() + 1, self.k);
        for &last in lasts {
            if self.items.len() == self.capacity * self.k {
                self.release_oldest(sink);
            }
            self.sink_flow?;
            self.items.extend(chosen);
            self.items.push_back(last);
        }
        Continue(())
    }

    /// Records that the search took `steps` more steps, and releases the graphlets that fall due during them.
    ///
    /// The steps are forwarded to `sink` in pieces between the releases, so that it measures the gaps as paced.
    #[inline(never)]
    pub fn advance_clock(&mut self, mut steps: usize, sink: &mut impl SinkAndMeter) {
        while let Some(countdown) = self.countdown
            && countdown <= steps
        {
            sink.add_steps(countdown);
            steps -= countdown;
            self.release_oldest(sink);
        }
        sink.add_steps(steps);
        self.countdown = self.countdown.map(|countdown| countdown - steps);
    }

    /// Releases all queued graphlets. Breaks if the sink has asked to stop.
    pub fn drain(&mut self, sink: &mut impl SinkAndMeter) -> ControlFlow<()> {
        while !self.items.is_empty() && self.sink_flow.is_continue() {
            self.release_oldest(sink);
        }
        self.sink_flow
    }

    /// Restarts the countdown, and passes the oldest graphlet to `sink` unless there is none or the sink has stopped.
    fn release_oldest(&mut self, sink: &mut impl SinkAndMeter) {
        self.countdown = Some(self.period);
        if !self.items.is_empty() && self.sink_flow.is_continue() {
            self.release_buffer.clear();
            self.release_buffer.extend(self.items.drain(..self.k));
            let (chosen, last) = self.release_buffer.split_at(self.k - 1);
            self.sink_flow = sink.accept(chosen, last);
        }
    }
}
