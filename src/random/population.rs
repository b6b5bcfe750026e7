//! The graphlets that are drawn from, and going through all of them where draws fail.

use std::ops::ControlFlow::{self, Break, Continue};

use crate::diagnostic::RunError;
use crate::enumerate::{FromFn, Item, Query, Sink};
use crate::graph::Graph;
use crate::matching::{Pace, with_feed};
use crate::numeric::CompactSort;
use crate::run::RunContext;
use crate::shape::{MAX_SHAPE_VERTICES, Selection};

/// About how many batches of a listing, and how many steps of a matching, take as long as a draw.
const BATCHES_PER_DRAW: u64 = 4;
const STEPS_PER_DRAW: u64 = 64;

#[derive(Clone, Copy)]
pub struct Population<'a> {
    pub graph: &'a Graph,
    pub query: Query,
    /// Unless all are wanted. They fit the query.
    pub shapes: Option<&'a Selection>,
}

impl Population<'_> {
    /// Whether an urn can be made for it.
    pub(super) fn has_urn(&self) -> bool {
        (1..MAX_SHAPE_VERTICES).contains(&self.query.radius())
            && self.query.needs_search(self.graph)
            && self.shapes.is_none_or(|selection| !selection.shapes().is_empty())
    }

    /// The number of its graphlets, unless finding them takes longer than this many `draws`.
    pub(super) fn size(&self, draws: u64, context: RunContext) -> Result<Option<u64>, RunError> {
        let (mut size, mut batches) = (0, 0);
        let mut count = FromFn(|_: &[Item], lasts: &[Item]| {
            (size, batches) = (size + lasts.len() as u64, batches + 1);
            if batches > draws * BATCHES_PER_DRAW { Break(()) } else { Continue(()) }
        });
        Ok(self.list(draws * STEPS_PER_DRAW, &mut count, context)?.continue_value().map(|()| size))
    }

    /// The items of the graphlets at these `places` of the listing, one after the other.
    pub(super) fn pick(&self, places: &[u64], context: RunContext) -> Result<Vec<Item>, RunError> {
        let mut wanted: Vec<(u64, usize)> = places.iter().copied().zip(0..).collect();
        wanted.compact_sort_by(|a, b| b.cmp(a));
        let (k, mut passed) = (self.query.k, 0);
        let mut items = vec![0; places.len() * k];
        let mut take = FromFn(|chosen: &[Item], lasts: &[Item]| {
            while let Some((place, nth)) = wanted.pop_if(|(place, _)| *place < passed + lasts.len() as u64) {
                items[nth * k..][..k - 1].copy_from_slice(chosen);
                items[nth * k + k - 1] = lasts[(place - passed) as usize];
            }
            passed += lasts.len() as u64;
            if wanted.is_empty() { Break(()) } else { Continue(()) }
        });
        self.list(u64::MAX, &mut take, context).map(|_| items)
    }

    /// Lists them in the same order every time. A search by shape breaks off after this many `steps`.
    fn list(
        &self,
        steps: u64,
        sink: &mut dyn Sink,
        context: RunContext,
    ) -> Result<ControlFlow<()>, RunError> {
        let context = RunContext { threads: 1, siblings: Some(1), ..context };
        let pace = Pace { max_steps: steps, ..Pace::FREE };
        let flow = with_feed(self.graph, (self.query, self.shapes), pace, context, |_, feed| Ok(feed(sink)))?;
        context.check().map(|()| flow)
    }
}
