//! Samples graphlets uniformly and independently, with replacement. `api` calls [`sample`] in place of a full listing.
//!
//! There are two methods:
//!
//! 1. **Rejection sampling.** `GraphletSampler` draws a graphlet with a known probability p. The draw is accepted with
//!    probability p_min / p, where p_min is a lower bound on all p. So every graphlet is accepted equally often.
//! 2. **Sampling from the listing.** One enumeration counts the graphlets, and further ones fetch those at random
//!    positions.
//!
//! Rejection sampling goes first. If it proves slow, the listing is tried once, with a limited budget. Graphlets that
//! the sampler cannot draw, such as those with more than 11 vertices, come from the listing alone.
//!
//! A graphlet is passed around as its k *items*: vertex ids for induced subgraphs, edge ids otherwise. A *shape* is an
//! isomorphism class of graphlets.

use std::ops::ControlFlow::{self, Break, Continue};

use foldhash::HashMap;

use super::graphlet_sampler::GraphletSampler;
use super::mixture::SamplingGoal;
use super::population::Population;
use super::stream::stream;
use super::tree_sampler::TreeImage;
use crate::diagnostic::{Message, RunError, message};
use crate::enumerate::{Item, Sink};
use crate::run::{RunContext, Scheduler, Worker};
use crate::shape::{Classifier, Selection, Shape};

/// The number of consecutive draws that share a stream of random numbers. A stream is one task for a thread.
const DRAWS_PER_STREAM: u64 = 1 << 10;

/// The largest number of streams in a round. The accepted graphlets are written out after each round.
const MAX_STREAMS_PER_ROUND: u64 = 1 << 8;

/// After exactly this many draws the listing is tried, if the rest of the sample would need more than as many again. A
/// round must end here, which holds for a power of two up to `DRAWS_PER_STREAM * MAX_STREAMS_PER_ROUND`.
const TRIAL_DRAWS: u64 = 1 << 16;

/// Counting by listing may take the time that rejection sampling would still need, divided by this number.
const LISTING_BUDGET_DIVISOR: u64 = 8;

/// Counting by listing may take at most as long as this many draws.
const MAX_LISTING_BUDGET: u64 = 1 << 26;

/// From this number of draws on, sampling fails if the acceptance rate is below 1 in [`MAX_DRAWS_PER_ACCEPTANCE`].
const DRAWS_BEFORE_GIVING_UP: u64 = 1 << 26;

/// The error [`TOO_RARE`] quotes this number.
const MAX_DRAWS_PER_ACCEPTANCE: u64 = 1 << 24;

/// The memory for one pass over the listing, in units of one item.
const ITEMS_PER_PASS: usize = 1 << 23;

/// The memory that a pass needs for each graphlet besides its k items, in the same units: three 64-bit numbers that
/// record its position.
const OVERHEAD_ITEMS_PER_GRAPHLET: usize = 6;

/// The index of the stream that picks positions in the listing. Rejection sampling never gets this far.
const LISTING_STREAM: u64 = u64::MAX;

/// The size of the caches of the classifier of one stream.
const CLASSIFIER_BYTES: usize = 1 << 20;

const TOO_RARE: &Message = &message!(
    "these graphlets are too many to list, and fewer than one draw in 16 million is one that a uniform sample can keep; try a smaller k, or {--containing}"
);
const TOO_LARGE: &Message = &message!(
    "graphlets of more than 11 vertices can be sampled only from their listing, and this one is too long"
);

/// Passes `size` uniform, independent graphlets of `population` to `sink`, or none if the population is empty. A `seed`
/// gives the same graphlets in the same order on any number of threads.
///
/// Returns `Break` if the sink does. Fails with [`RunError::Intractable`] if both methods would take too long.
pub fn sample(
    population: Population,
    (size, seed): (u64, u64),
    sink: &mut dyn Sink,
    context: RunContext,
) -> Result<ControlFlow<()>, RunError> {
    // The scheduler only provides a worker through which to report progress.
    let scheduler = Scheduler::for_equal_tasks(1, RunContext { threads: 1, ..context });
    let mut output = SampleOutput {
        sink,
        worker: scheduler.new_worker(),
        k: population.query.k,
        delivered: 0,
        remaining: size,
    };
    if !population.supports_draws() {
        return sample_from_listing(population, MAX_LISTING_BUDGET, seed, &mut output, context)?
            .ok_or(RunError::Intractable(TOO_LARGE));
    }
    let Some(rejection_sampler) = RejectionSampler::new(population, seed, context)? else {
        return Ok(Continue(()));
    };

    // The rounds double in size, so that a small sample wastes few draws.
    let mut streams = 0..1;
    while output.remaining > 0 {
        let accepted = context
            .parallel_map(streams.clone(), |stream_index| rejection_sampler.run_stream(stream_index))?;
        if output.deliver(&accepted.concat()).is_break() {
            return Ok(Break(()));
        }
        // These decisions depend only on the number of accepted draws, which is independent of which graphlets they
        // produced. So they do not bias the sample.
        let draws = streams.end * DRAWS_PER_STREAM;
        let draws_needed =
            output.remaining.saturating_mul(draws).checked_div(output.delivered).unwrap_or(u64::MAX);
        if draws == TRIAL_DRAWS && draws_needed > TRIAL_DRAWS {
            let budget = (draws_needed / LISTING_BUDGET_DIVISOR).min(MAX_LISTING_BUDGET);
            if let Some(flow) = sample_from_listing(population, budget, seed, &mut output, context)? {
                return Ok(flow);
            }
        }
        if output.remaining > 0
            && draws >= DRAWS_BEFORE_GIVING_UP
            && output.delivered < draws / MAX_DRAWS_PER_ACCEPTANCE
        {
            return Err(RunError::Intractable(TOO_RARE));
        }
        streams = streams.end..streams.end + streams.end.min(MAX_STREAMS_PER_ROUND);
    }
    Ok(Continue(()))
}

/// Delivers the rest of the sample from random positions of the listing, and returns whether the sink broke off.
///
/// The listing has the same order on every pass. Returns `None`, having delivered nothing, if counting the graphlets
/// takes longer than `budget_in_draws` draws would.
fn sample_from_listing(
    population: Population,
    budget_in_draws: u64,
    seed: u64,
    output: &mut SampleOutput,
    context: RunContext,
) -> Result<Option<ControlFlow<()>>, RunError> {
    let Some(population_size) = population.count_by_listing(budget_in_draws, context)? else {
        return Ok(None);
    };
    let mut random = stream(seed, LISTING_STREAM);
    let graphlets_per_pass = ITEMS_PER_PASS.div_ceil(output.k + OVERHEAD_ITEMS_PER_GRAPHLET) as u64;
    while population_size > 0 && output.remaining > 0 {
        let count = output.remaining.min(graphlets_per_pass);
        let positions: Vec<u64> = (0..count).map(|_| random.u64(..population_size)).collect();
        if output.deliver(&population.graphlets_at(&positions, context)?).is_break() {
            return Ok(Some(Break(())));
        }
    }
    Ok(Some(Continue(())))
}

/// Turns the unequal draws of a [`GraphletSampler`] into uniform ones.
struct RejectionSampler<'a> {
    sampler: GraphletSampler<'a>,
    /// A lower bound on the probability of drawing any one graphlet of the population.
    min_probability: f64,
    /// If shapes are selected, the probability of drawing a given graphlet of each. All other shapes are rejected.
    selected_probabilities: Option<HashMap<Shape, f64>>,
    /// The selection, if it also requires certain colours.
    color_filter: Option<&'a Selection>,
    seed: u64,
}

impl<'a> RejectionSampler<'a> {
    /// Builds the sampler, or returns `None` if that proves `population` to be empty. The population must support
    /// draws: it is not obviously empty, and its graphlets have 2 to 11 vertices.
    fn new(population: Population<'a>, seed: u64, context: RunContext) -> Result<Option<Self>, RunError> {
        let Population { graph, mut query, selection } = population;
        // Directions matter only for recognising the selected shapes.
        query.directed &= selection.is_some();
        let shapes = selection.map(Selection::shapes);
        let goal = shapes.map_or(SamplingGoal::Total, SamplingGoal::SampleShapes);
        let sampler = GraphletSampler::new(graph, query, goal, context)?;
        let Some(min_probability) = sampler.min_probability(shapes) else { return Ok(None) };
        let selected_probabilities = shapes.map(|shapes| {
            shapes.iter().map(|&shape| (shape, sampler.probability(shape.small_graph()))).collect()
        });
        let color_filter = selection.filter(|selection| selection.requires_colors());
        Ok(Some(Self { sampler, min_probability, selected_probabilities, color_filter, seed }))
    }

    /// Makes the draws of one stream. Returns the accepted graphlets in order, as k items each.
    fn run_stream(&self, stream_index: u64) -> Vec<Item> {
        let mut random = stream(self.seed, stream_index);
        let mut image = TreeImage::default();
        let mut classifier = Classifier::with_memory_limit(CLASSIFIER_BYTES);
        let mut items = Vec::new();
        for _ in 0..DRAWS_PER_STREAM {
            let Some(subgraph) = self.sampler.draw(random.f64(), &mut random, &mut image) else { continue };
            let probability = match &self.selected_probabilities {
                Some(selected) => selected.get(&classifier.shape(subgraph)).copied(),
                None => Some(self.sampler.probability(subgraph)),
            };
            let Some(probability) = probability else { continue };
            let is_accepted = random.f64() * probability < self.min_probability;
            if !is_accepted {
                continue;
            }
            if let Some(selection) = self.color_filter {
                let colored_shape = classifier.colored_shape(&self.sampler.with_colors(subgraph, &image));
                if !selection.admits(&colored_shape) {
                    continue;
                }
            }
            self.sampler.append_items(subgraph, &image, &mut items);
        }
        items
    }
}

/// Passes sampled graphlets to the caller's sink, and counts them.
struct SampleOutput<'a> {
    sink: &'a mut dyn Sink,
    /// Reports the number of delivered graphlets to the progress display.
    worker: Worker<'a>,
    /// The number of items in a graphlet.
    k: usize,
    delivered: u64,
    /// The number of graphlets that the sample still lacks.
    remaining: u64,
}

impl SampleOutput<'_> {
    /// Delivers the graphlets in `items`, which has k items for each, and drops any beyond the size of the sample.
    /// Returns `Break` as soon as the sink does, which means that it wants no more.
    fn deliver(&mut self, items: &[Item]) -> ControlFlow<()> {
        for graphlet in items.chunks(self.k).take(self.remaining.try_into().unwrap_or(usize::MAX)) {
            // A sink takes k - 1 common items and a list of last items, here of length 1.
            self.sink.accept(&graphlet[..self.k - 1], &graphlet[self.k - 1..])?;
            self.delivered += 1;
            self.remaining -= 1;
        }
        self.worker.publish_progress(self.delivered.into());
        Continue(())
    }
}
