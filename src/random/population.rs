//! The set of graphlets that an estimate or a sample is about, and exhaustive access to it.
//!
//! Random draws work poorly or not at all if the graphlets are very rare, very large, or absent. `estimate.rs` and
//! `sample.rs` then fall back on the *listing*: an enumeration of all the graphlets, in a fixed order.
//!
//! A graphlet is given as its k *items*: vertex ids for induced subgraphs, edge ids otherwise. The listing delivers
//! *batches*: k - 1 common items, and a list of last items that each complete one graphlet.

use std::ops::ControlFlow::{self, Break, Continue};

use crate::diagnostic::RunError;
use crate::enumerate::{FromFn, Item, Query, Sink};
use crate::graph::Graph;
use crate::matching::{FeedOptions, with_graphlet_feed};
use crate::numeric::CompactSort;
use crate::run::RunContext;
use crate::shape::{MAX_SHAPE_VERTICES, Selection};

/// About this many batches of a listing take as long as one random draw.
const BATCHES_PER_DRAW: u64 = 4;

/// About this many steps of subgraph matching, which lists selected shapes, take as long as one random draw.
const MATCHING_STEPS_PER_DRAW: u64 = 64;

/// The graphlets of `graph` that `query` describes, perhaps limited to some shapes (isomorphism classes).
#[derive(Clone, Copy)]
pub struct Population<'a> {
    pub graph: &'a Graph,
    pub query: Query,
    /// The shapes to keep, or `None` for all. Each must have the size that `query` asks for.
    pub selection: Option<&'a Selection>,
}

impl Population<'_> {
    /// Returns whether a `GraphletSampler` can be built: the graphlets have 2 to [`MAX_SHAPE_VERTICES`] vertices, and
    /// the population is not obviously empty.
    pub(super) fn supports_draws(&self) -> bool {
        // The radius of a query is the largest number of vertices in a graphlet, minus one.
        (1..MAX_SHAPE_VERTICES).contains(&self.query.radius())
            && self.query.needs_search(self.graph)
            && self.selection.is_none_or(|selection| !selection.shapes().is_empty())
    }

    /// Counts the graphlets by listing them, or only this shard's part if `context` is one shard of a divided job.
    /// Returns `None` if that would take longer than about `budget_in_draws` random draws. The budget is measured in
    /// steps, not by a clock, so the result is reproducible.
    pub(super) fn count_by_listing(
        &self,
        budget_in_draws: u64,
        context: RunContext,
    ) -> Result<Option<u64>, RunError> {
        let mut graphlets = 0;
        let mut batches = 0;
        let mut sink = FromFn(|_: &[Item], last_items: &[Item]| {
            graphlets += last_items.len() as u64;
            batches += 1;
            if batches > budget_in_draws * BATCHES_PER_DRAW { Break(()) } else { Continue(()) }
        });
        let flow = self.list(budget_in_draws * MATCHING_STEPS_PER_DRAW, &mut sink, context)?;
        Ok(flow.is_continue().then_some(graphlets))
    }

    /// Returns the graphlets at the given `positions` of the listing, as k items each, in the order of `positions`.
    ///
    /// The positions may repeat and need not be sorted, but must be less than the number of graphlets. Takes one pass
    /// over the listing, so they refer to the same shard of the job as the `context` has.
    pub(super) fn graphlets_at(&self, positions: &[u64], context: RunContext) -> Result<Vec<Item>, RunError> {
        // A stack of (position in the listing, index in the result), with the smallest position on top.
        let mut pending: Vec<(u64, usize)> = positions.iter().copied().zip(0..).collect();
        pending.compact_sort_by(|a, b| b.cmp(a));
        let k = self.query.k;
        let mut items = vec![0; positions.len() * k];
        let mut batch_start = 0;
        let mut sink = FromFn(|common_items: &[Item], last_items: &[Item]| {
            let batch_end = batch_start + last_items.len() as u64;
            while let Some((position, index)) = pending.pop_if(|(position, _)| *position < batch_end) {
                items[index * k..][..k - 1].copy_from_slice(common_items);
                items[index * k + k - 1] = last_items[(position - batch_start) as usize];
            }
            batch_start = batch_end;
            if pending.is_empty() { Break(()) } else { Continue(()) }
        });
        // The sink ends the listing early on purpose, so a break is no failure.
        let _ = self.list(u64::MAX, &mut sink, context)?;
        Ok(items)
    }

    /// Passes every graphlet to `sink`, in the same order on every call. Returns `Break` if the sink breaks, or if
    /// subgraph matching exceeds `max_matching_steps`.
    fn list(
        &self,
        max_matching_steps: u64,
        sink: &mut dyn Sink,
        context: RunContext,
    ) -> Result<ControlFlow<()>, RunError> {
        // One thread keeps the order fixed. Setting `concurrent_subruns` makes this a step of a larger run, which shows
        // no progress.
        let context = RunContext { threads: 1, concurrent_subruns: Some(1), ..context };
        let options = FeedOptions { max_steps: max_matching_steps, ..FeedOptions::DEFAULT };
        let flow =
            with_graphlet_feed(self.graph, (self.query, self.selection), options, context, |_, feed| {
                Ok(feed(sink))
            })?;
        context.check_cancelled()?;
        Ok(flow)
    }
}
