//! The wrapper around a sink that counts a listing's *steps*: the adjacency entries and search nodes that it touches.
//!
//! `listing.rs` uses [`MeteredSink`] for `--stats`, which shows the steps, and for `--even-delay`, where they pace an
//! [`OutputQueue`]. The search reports both its *graphlets* (the subgraphs that it finds) and its steps to the wrapper:
//!
//! ```text
//! search -> MeteredSink -> OutputQueue (optional) -> StatsRecorder -> the caller's sink
//! ```
//!
//! The statistics are recorded after the queue, so that the longest gap between two graphlets is the one that the
//! caller's sink sees.

use std::ops::ControlFlow::{self, Continue};

use super::fan::Fan;
use super::output_queue::OutputQueue;
use super::pairs::Pairs;
use super::query::Item;
use super::sink::{Sink, feed_rows};
use crate::run::{Event, Meter, Stats};

/// Records a search's steps and forwards its graphlets, through the output queue if there is one.
pub struct MeteredSink<'a> {
    queue: Option<&'a mut OutputQueue>,
    recorder: StatsRecorder<'a>,
}

/// Forwards graphlets to `sink`, and records them and the steps between them in `stats`.
struct StatsRecorder<'a> {
    sink: &'a mut dyn Sink,
    stats: &'a mut Stats,
}

impl<'a> MeteredSink<'a> {
    pub fn new(sink: &'a mut dyn Sink, stats: &'a mut Stats, queue: Option<&'a mut OutputQueue>) -> Self {
        Self { queue, recorder: StatsRecorder { sink, stats } }
    }

    /// Releases the graphlets that are still queued. Call this after the search. Breaks if the sink did.
    pub fn drain_queue(mut self) -> ControlFlow<()> {
        match self.queue {
            None => Continue(()),
            Some(queue) => queue.drain(&mut self.recorder),
        }
    }
}

impl Meter for MeteredSink<'_> {
    #[inline]
    fn add_steps(&mut self, count: usize) {
        match &mut self.queue {
            None => self.recorder.add_steps(count),
            Some(queue) => queue.advance_clock(count, &mut self.recorder),
        }
    }

    fn record_event(&mut self, event: Event) {
        self.recorder.stats.record_event(event);
    }
}

// `Pairs` and `Fan` are compact batches of graphlets that differ in their last two items. The queue cannot store these
// forms, so `feed_rows` breaks them up into calls of `accept`. Without a queue they are forwarded whole.
impl Sink for MeteredSink<'_> {
    fn accept(&mut self, chosen: &[Item], lasts: &[Item]) -> ControlFlow<()> {
        match &mut self.queue {
            None => self.recorder.accept(chosen, lasts),
            Some(queue) => queue.push(chosen, lasts, &mut self.recorder),
        }
    }

    fn accept_pairs(&mut self, chosen: &mut Vec<Item>, pairs: Pairs) -> ControlFlow<()> {
        if self.queue.is_some() {
            return feed_rows(pairs.rows(), chosen, self);
        }
        self.recorder.stats.add_listed_graphlets(pairs.count());
        self.recorder.sink.accept_pairs(chosen, pairs)
    }

    fn accept_fan(&mut self, chosen: &mut Vec<Item>, fan: Fan) -> ControlFlow<()> {
        if self.queue.is_some() {
            return feed_rows(fan.rows(), chosen, self);
        }
        self.recorder.stats.add_listed_graphlets(fan.lasts.len() as u64);
        self.recorder.sink.accept_fan(chosen, fan)
    }
}

impl Meter for StatsRecorder<'_> {
    #[inline]
    fn add_steps(&mut self, count: usize) {
        self.stats.add_steps(count);
    }
}

impl Sink for StatsRecorder<'_> {
    fn accept(&mut self, chosen: &[Item], lasts: &[Item]) -> ControlFlow<()> {
        // Each last item completes one graphlet, which is a leaf of the search tree.
        self.stats.add_listed_graphlets(lasts.len() as u64);
        self.sink.accept(chosen, lasts)
    }
}
