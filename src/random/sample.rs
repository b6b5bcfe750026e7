//! Drawing graphlets uniformly and independently.
//!
//! A draw is kept with the least odds of any graphlet over its own, which makes all equally likely. Where
//! that keeps too few, the graphlets are counted by listing them, and picked by their places in the listing.

use std::ops::ControlFlow::{self, Break, Continue};

use foldhash::HashMap;

use super::maps::Image;
use super::population::Population;
use super::stream::stream;
use super::urn::{Aim, Urn};
use crate::diagnostic::{Message, RunError, message};
use crate::enumerate::{Item, Query, Sink};
use crate::run::{RunContext, Scheduler, Worker};
use crate::shape::{Classifier, Selection, Shape};

/// The draws that share a stream of random numbers, and the most streams between two deliveries.
const DRAWS_PER_STREAM: u64 = 1 << 10;
const STREAMS_PER_ROUND: u64 = 1 << 8;

/// After this many draws the listing is tried, if the rest of the sample needs more than this many again.
const TRIAL_DRAWS: u64 = 1 << 16;

/// The listing gets as long as this many draws at most. From then on, one in a quarter as many must be kept.
const PATIENCE: u64 = 1 << 26;

/// One pass over the listing picks about this many items.
const ITEMS_PER_PASS: usize = 1 << 23;

const TOO_RARE: &Message = &message!(
    "these graphlets are too many to list, and fewer than one draw in 16 million is one that a uniform sample can keep; try a smaller k, or {--containing}"
);
const TOO_LARGE: &Message = &message!(
    "graphlets of more than 11 vertices can be sampled only from their listing, and this one is too long"
);

/// Where the sample goes.
struct Delivery<'a> {
    sink: &'a mut dyn Sink,
    share: Worker<'a>,
    k: usize,
    given: u64,
    left: u64,
}

impl Delivery<'_> {
    /// Hands on the graphlets with these `items`, as far as they are wanted.
    fn give(&mut self, items: &[Item]) -> ControlFlow<()> {
        for graphlet in items.chunks(self.k).take(self.left.try_into().unwrap_or(usize::MAX)) {
            self.sink.accept(&graphlet[..self.k - 1], &graphlet[self.k - 1..])?;
            (self.given, self.left) = (self.given + 1, self.left - 1);
        }
        self.share.publish(self.given.into());
        Continue(())
    }
}

/// Gives `sink` a sample of this `size`, in the same order on any number of threads, or nothing if the
/// `population` is empty.
pub fn sample(
    population: Population,
    (size, seed): (u64, u64),
    sink: &mut dyn Sink,
    context: RunContext,
) -> Result<ControlFlow<()>, RunError> {
    let scheduler = Scheduler::of_pieces(1, RunContext { threads: 1, ..context });
    let mut delivery =
        Delivery { sink, share: scheduler.join(), k: population.query.k, given: 0, left: size };
    if !population.has_urn() {
        return by_listing(population, PATIENCE, seed, &mut delivery, context)?
            .ok_or(RunError::Intractable(TOO_LARGE));
    }
    let query =
        Query { directed: population.query.directed && population.shapes.is_some(), ..population.query };
    let shapes = population.shapes.map(Selection::shapes);
    let by_colors = population.shapes.filter(|selection| selection.heeds_colors());
    let urn = Urn::new(population.graph, query, shapes.map_or(Aim::Total, Aim::Any), context)?;
    let Some(least_odds) = urn.least_odds(shapes) else { return Ok(Continue(())) };
    let odds: Option<HashMap<Shape, f64>> =
        shapes.map(|shapes| shapes.iter().map(|&shape| (shape, urn.odds(shape.pattern()))).collect());
    let kept_of = |nth: u64| {
        let (mut random, mut image, mut items) = (stream(seed, nth), Image::default(), Vec::new());
        let mut classifier = Classifier::within(1 << 20);
        for _ in 0..DRAWS_PER_STREAM {
            let Some(pattern) = urn.draw(random.f64(), &mut random, &mut image) else { continue };
            let odds = odds.as_ref().map_or_else(
                || Some(urn.odds(pattern)),
                |odds| odds.get(&classifier.shape(pattern)).copied(),
            );
            if odds.is_some_and(|odds| random.f64() * odds < least_odds)
                && by_colors
                    .is_none_or(|selection| selection.admits(&classifier.motif(&urn.marked(pattern, &image))))
            {
                urn.add_items(pattern, &image, &mut items);
            }
        }
        items
    };
    let mut streams = 0..1;
    while delivery.left > 0 {
        if delivery.give(&context.map(streams.clone(), kept_of)?.concat()).is_break() {
            return Ok(Break(()));
        }
        // Which graphlets were kept is independent of how many, so these decisions favour none.
        let draws = streams.end * DRAWS_PER_STREAM;
        let needed = delivery.left.saturating_mul(draws).checked_div(delivery.given).unwrap_or(u64::MAX);
        if draws == TRIAL_DRAWS
            && needed > TRIAL_DRAWS
            && let Some(flow) =
                by_listing(population, (needed / 8).min(PATIENCE), seed, &mut delivery, context)?
        {
            return Ok(flow);
        }
        if delivery.left > 0 && draws >= PATIENCE && delivery.given < draws / (PATIENCE / 4) {
            return Err(RunError::Intractable(TOO_RARE));
        }
        streams = streams.end..streams.end + streams.end.min(STREAMS_PER_ROUND);
    }
    Ok(Continue(()))
}

/// Delivers the rest of the sample, unless the listing takes longer than this many `draws`.
fn by_listing(
    population: Population,
    draws: u64,
    seed: u64,
    delivery: &mut Delivery,
    context: RunContext,
) -> Result<Option<ControlFlow<()>>, RunError> {
    let Some(size) = population.size(draws, context)? else { return Ok(None) };
    let mut random = stream(seed, u64::MAX);
    while size > 0 && delivery.left > 0 {
        let picks = delivery.left.min(ITEMS_PER_PASS.div_ceil(delivery.k + 6) as u64);
        let places: Vec<u64> = (0..picks).map(|_| random.u64(..size)).collect();
        if delivery.give(&population.pick(&places, context)?).is_break() {
            return Ok(Some(Break(())));
        }
    }
    Ok(Some(Continue(())))
}
