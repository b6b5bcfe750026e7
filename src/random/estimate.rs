//! Makes the random draws from which the number of graphlets is estimated, in total or by *shape* (isomorphism class).
//!
//! This is importance sampling. `GraphletSampler` draws graphlets with unequal but known probabilities. A draw that
//! produces a wanted graphlet is a *hit*. Hits are counted in *bins* of graphlets with equal probability: by shape, or
//! by number of spanning trees if only the total is wanted. `api` calls [`draw_hits`], and derives the estimates and
//! their confidence intervals from the [`Hits`] that it returns.
//!
//! Draws are numbered, and each [`DRAWS_PER_STREAM`] of them share a stream of random numbers. Threads and *shards*
//! (parts of a job that run separately) take whole streams, so the hits do not depend on how the work is divided.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use foldhash::HashMap;
use indexmap::IndexSet;

use super::exact_attempts::ExactAttempts;
use super::graphlet_sampler::GraphletSampler;
use super::hits::{HitBin, Hits};
use super::mixture::SamplingGoal;
use super::population::Population;
use super::spanning_trees::count_spanning_trees;
use super::stream::{roughly_sorted_uniforms, stream};
use super::tree_sampler::TreeImage;
use crate::diagnostic::{RunError, message};
use crate::run::{RunContext, Scheduler};
use crate::shape::{Classifier, ColoredShape, ColoredSmallGraph, Selection, Shape, SmallGraph};

/// Unless the number of draws is given, drawing continues until the confidence interval of the total is within this
/// fraction of the estimate. The note in [`note_cap_reached`] quotes the value.
const TARGET_RELATIVE_ERROR: f64 = 0.01;

/// The size of the first round of draws, unless the number of draws is given.
const INITIAL_DRAWS: u64 = 1 << 20;

/// Drawing stops short of the target error at this number of draws, or beyond this number of bins.
const MAX_DRAWS: u64 = 1 << 28;
const MAX_BINS: usize = 2_000_000;

/// A further round aims at this multiple of the draws that seem necessary.
const SAFETY_FACTOR: f64 = 1.05;

/// A further round multiplies the number of draws by at most this factor.
const MAX_GROWTH: f64 = 3.0;

/// The number of consecutive draws that share a stream of random numbers.
const DRAWS_PER_STREAM: u64 = 1 << 13;

/// A thread classifies the distinct subgraphs that it has collected once there are this many.
const MAX_PENDING_SUBGRAPHS: usize = 1 << 16;

/// The approximate memory of one drawing thread. Half of it is for the caches of its classifier.
const THREAD_BYTES: usize = 32 << 20;

/// The size of the caches of a classifier that sees only single vertices.
const VERTEX_CLASSIFIER_BYTES: usize = 1 << 10;

/// One task computes the probabilities of this many shapes.
const SHAPES_PER_TASK: usize = 64;

/// `(bin, (probability of each of its graphlets, number of hits))`, as in [`Hits`].
type WeightedBin = (HitBin, (f64, u64));

/// Makes this shard's part of the draws for estimating the size of `population`, and of each shape in it if `by_shape`.
///
/// `draws` is the number of draws in all shards together, at least 1. With `None`, which needs an unsharded run, rounds
/// of draws are made until the total is known within [`TARGET_RELATIVE_ERROR`]. Single vertices, and populations that
/// prove to be empty, are counted exactly instead. With `None`, so is any population for which that is cheaper.
///
/// The graphlets must have at most 11 vertices (`MAX_SHAPE_VERTICES`). The colours of a coloured query must have passed
/// `Query::marks`.
pub fn draw_hits(
    population: Population,
    by_shape: bool,
    (draws, seed): (Option<u64>, u64),
    context: RunContext,
) -> Result<Hits, RunError> {
    let Population { graph, mut query, selection } = population;
    let no_graphlets = || Ok(Hits::default());
    // The radius of a query is the largest number of vertices in a graphlet, minus one.
    if query.colored && query.radius() == 0 {
        return Ok(exact_hits(count_vertices_by_color(population), context));
    }
    if !population.supports_draws() {
        // Either there is no graphlet, or each is a single vertex.
        let count = population.count_by_listing(MAX_DRAWS, context.unsharded())?.unwrap_or(0);
        return Ok(exact_hits(vec![(Shape::single_vertex(query.directed).into(), count)], context));
    }

    let mut exact_attempts = ExactAttempts::new(population, by_shape);
    if draws.is_none()
        && let Some(hits) = exact_attempts.try_instead_of(INITIAL_DRAWS, context)?
    {
        return Ok(hits);
    }

    // Directions and colours change the shapes, but not the total.
    let bins_by_shape = by_shape || selection.is_some();
    query.directed &= bins_by_shape;
    let shapes = selection.map(Selection::shapes);
    let goal = match shapes {
        Some(shapes) => SamplingGoal::EstimateShapes(shapes),
        None if by_shape => SamplingGoal::Census,
        None => SamplingGoal::Total,
    };
    let sampler = GraphletSampler::new(graph, query, goal, context)?;
    // `None` means that the sampler's tables prove that there is no graphlet.
    let Some(min_probability) = sampler.min_probability(shapes) else { return no_graphlets() };
    let context = context.fit_to_memory("the estimate", 0, THREAD_BYTES)?;
    let mut estimator = Estimator {
        sampler,
        selection,
        bins_by_shape,
        bins_by_color: query.colored && bins_by_shape,
        seed,
        hit_counts: Mutex::default(),
        probabilities: HashMap::default(),
    };

    let mut round = 0..draws.unwrap_or(INITIAL_DRAWS);
    loop {
        estimator.draw_round(round.clone(), context)?;
        let bins = estimator.weighted_bins(context)?;
        let bin_count = bins.len();
        let hits =
            Hits { bins, min_probability: Some(min_probability), draws: round.end, exact_answer: None };
        // Draws cannot prove that there is no graphlet, but a short listing may. It gives `None` if it would take
        // longer than `INITIAL_DRAWS` draws.
        if bin_count == 0
            && round.start == 0
            && population.count_by_listing(INITIAL_DRAWS, context.unsharded())? == Some(0)
        {
            return no_graphlets();
        }
        let relative_error = hits.total().relative_error();
        if draws.is_some() || relative_error <= TARGET_RELATIVE_ERROR {
            return Ok(hits);
        }
        if round.end >= MAX_DRAWS || bin_count > MAX_BINS {
            note_cap_reached(query.k, round.end, context);
            return Ok(hits);
        }
        round = next_round(round.end, relative_error);
        if let Some(hits) = exact_attempts.try_instead_of(round.end, context)? {
            return Ok(hits);
        }
    }
}

/// Returns the numbers of the draws to make next, after `draws_done` draws have left this `relative_error`.
fn next_round(draws_done: u64, relative_error: f64) -> Range<u64> {
    // The error falls with the square root of the number of draws.
    let growth = (SAFETY_FACTOR * (relative_error / TARGET_RELATIVE_ERROR).powi(2)).min(MAX_GROWTH);
    let draws_needed = (draws_done as f64 * growth) as u64;
    draws_done..draws_needed.next_multiple_of(DRAWS_PER_STREAM).min(MAX_DRAWS)
}

/// Notes for the user that [`MAX_DRAWS`] or [`MAX_BINS`] ended the estimate for size `k` before it reached the target
/// error.
fn note_cap_reached(k: usize, draws_done: u64, context: RunContext) {
    let capped = if draws_done >= MAX_DRAWS { "draws" } else { "shapes" };
    context.note(message!(
        "k = {k}: the cap on {capped} came after {draws_done} draws, before the total was known within 1%; the \
         intervals still hold, and {--draws} sets the effort",
        k,
        capped,
        draws_done,
    ));
}

/// Wraps exact `counts` as [`Hits`]. Only the first shard reports them, so that merging the shards counts them once.
fn exact_hits(counts: Vec<(ColoredShape, u64)>, context: RunContext) -> Hits {
    let reported = counts.into_iter().filter(|&(_, count)| count > 0 && context.shard.index == 0);
    let bins = reported.map(|(shape, count)| (HitBin::Shape(shape), (1.0, count))).collect();
    Hits { bins, ..Hits::default() }
}

/// Counts a `population` of single vertices exactly. Each colour is one shape.
fn count_vertices_by_color(population: Population) -> Vec<(ColoredShape, u64)> {
    let Population { graph, query, selection } = population;
    let mut classifier = Classifier::with_memory_limit(VERTEX_CLASSIFIER_BYTES);
    let mut counts = HashMap::<ColoredShape, u64>::default();
    for vertex in graph.vertices().filter(|&vertex| query.containing.is_none_or(|only| only == vertex)) {
        let subgraph =
            ColoredSmallGraph::from_embedding(graph, SmallGraph::edgeless(1, query.directed), |_| vertex);
        let shape = classifier.colored_shape(&subgraph);
        if selection.is_none_or(|selection| selection.admits(&shape)) {
            *counts.entry(shape).or_default() += 1;
        }
    }
    counts.into_iter().collect()
}

/// The state of one estimate, which lasts through all its rounds.
struct Estimator<'a> {
    sampler: GraphletSampler<'a>,
    /// The shapes that count as hits, or `None` for all.
    selection: Option<&'a Selection>,
    /// Whether hits are binned by shape, and not by number of spanning trees.
    bins_by_shape: bool,
    /// Whether colours also distinguish the shapes. Implies `bins_by_shape`.
    bins_by_color: bool,
    seed: u64,
    /// The hits of all threads and all rounds so far.
    hit_counts: Mutex<HashMap<HitBin, u64>>,
    /// A cache of the probability of drawing a given graphlet, by its undirected shape.
    probabilities: HashMap<Shape, f64>,
}

impl Estimator<'_> {
    /// Makes this shard's part of the draws numbered `draws`, in parallel, and adds their hits to `hit_counts`. The
    /// range must start at a multiple of [`DRAWS_PER_STREAM`].
    fn draw_round(&self, draws: Range<u64>, context: RunContext) -> Result<(), RunError> {
        debug_assert!(draws.start.is_multiple_of(DRAWS_PER_STREAM));
        let streams = draws.start / DRAWS_PER_STREAM..draws.end.div_ceil(DRAWS_PER_STREAM);
        let scheduler = Scheduler::for_indices(streams.end - streams.start, context);
        let work = || {
            let mut classifier = Classifier::with_memory_limit(THREAD_BYTES / 2);
            let mut image = TreeImage::default();
            // Without colours the same subgraphs recur, so they are counted first and classified once each.
            let mut pending = HashMap::<SmallGraph, u64>::default();
            // With colours each hit is classified at once. This buffer has those of the current stream.
            let mut colored_shapes = Vec::new();
            scheduler.new_worker().for_each_index(streams.clone(), |stream_index| {
                let mut random = stream(self.seed, stream_index);
                let stream_draws = DRAWS_PER_STREAM.min(draws.end - stream_index * DRAWS_PER_STREAM);
                // Sorting groups the draws by tree, which makes the sampler's branches predictable.
                for uniform in roughly_sorted_uniforms(stream_draws, &mut random) {
                    let Some(subgraph) = self.sampler.draw(uniform, &mut random, &mut image) else {
                        continue;
                    };
                    if self.bins_by_color {
                        colored_shapes
                            .push(classifier.colored_shape(&self.sampler.with_colors(subgraph, &image)));
                    } else {
                        *pending.entry(subgraph).or_default() += 1;
                    }
                }
                let colored_bins = colored_shapes.drain(..).filter_map(|shape| self.bin_if_selected(shape));
                self.add_hits(colored_bins.map(|bin| (bin, 1)).collect());
                if pending.len() >= MAX_PENDING_SUBGRAPHS {
                    self.flush_pending(&mut pending, &mut classifier, context);
                }
                Ok::<_, RunError>(())
            })?;
            self.flush_pending(&mut pending, &mut classifier, context);
            Ok(())
        };
        scheduler.on_each_thread(work)?.into_iter().collect()
    }

    /// Empties `pending`, which has the number of draws of each subgraph, into the bins of `hit_counts`.
    fn flush_pending(
        &self,
        pending: &mut HashMap<SmallGraph, u64>,
        classifier: &mut Classifier,
        context: RunContext,
    ) {
        let mut binned = Vec::new();
        for (subgraph, hits) in pending.drain() {
            if context.is_cancelled() {
                break;
            }
            if !self.bins_by_shape {
                binned.push((HitBin::SpanningTrees(count_spanning_trees(subgraph)), hits));
            } else if let Some(bin) = self.bin_if_selected(classifier.shape(subgraph).into()) {
                binned.push((bin, hits));
            }
        }
        self.add_hits(binned);
    }

    /// Returns the bin of `shape`, or `None` if the selection excludes it.
    fn bin_if_selected(&self, shape: ColoredShape) -> Option<HitBin> {
        self.selection.is_none_or(|selection| selection.admits(&shape)).then_some(HitBin::Shape(shape))
    }

    /// Adds numbers of hits to `hit_counts`. Takes a finished list, so that the lock is held only briefly.
    fn add_hits(&self, binned: Vec<(HitBin, u64)>) {
        let mut hit_counts = self.hit_counts.lock().unwrap_or_else(PoisonError::into_inner);
        for (bin, hits) in binned {
            *hit_counts.entry(bin).or_default() += hits;
        }
    }

    /// Returns every bin that was hit so far, with its probability and its hits. Adds new shapes to `probabilities`.
    fn weighted_bins(&mut self, context: RunContext) -> Result<Vec<WeightedBin>, RunError> {
        let hit_counts = self.hit_counts.get_mut().unwrap_or_else(PoisonError::into_inner);

        // A probability depends only on the undirected shape. This list is in the iteration order of `hit_counts`.
        let mut classifier = Classifier::with_memory_limit(THREAD_BYTES);
        let mut undirected_bins = Vec::with_capacity(hit_counts.len());
        for &bin in hit_counts.keys() {
            undirected_bins.push(match bin {
                HitBin::Shape(ColoredShape { shape, .. }) if shape.is_directed() => {
                    context.check_cancelled()?;
                    HitBin::Shape(classifier.shape(shape.small_graph().undirected()).into())
                }
                _ => bin,
            });
        }

        let uncached_shape = |bin: &HitBin| match bin {
            HitBin::Shape(ColoredShape { shape, .. }) if !self.probabilities.contains_key(shape) => {
                Some(*shape)
            }
            _ => None,
        };
        let new_shapes =
            Vec::from_iter(undirected_bins.iter().filter_map(uncached_shape).collect::<IndexSet<_>>());
        let new_probabilities = context.parallel_map(new_shapes.chunks(SHAPES_PER_TASK), |shapes| {
            Vec::from_iter(shapes.iter().map(|shape| self.sampler.probability(shape.small_graph())))
        })?;
        self.probabilities.extend(new_shapes.iter().copied().zip(new_probabilities.concat()));

        let probability = |undirected_bin: HitBin| match undirected_bin {
            HitBin::SpanningTrees(trees) => self.sampler.untargeted_probability(trees),
            HitBin::Shape(colored_shape) => self.probabilities[&colored_shape.shape],
        };
        let bins = hit_counts.iter().zip(undirected_bins);
        Ok(bins.map(|((&bin, &hits), undirected_bin)| (bin, (probability(undirected_bin), hits))).collect())
    }
}
