//! Estimating a count or a census from draws.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use foldhash::HashMap;
use indexmap::IndexSet;

use super::hits::{Bin, Hits};
use super::maps::Image;
use super::population::Population;
use super::spanning::spanning_trees;
use super::stream::{ascending_points, stream};
use super::urn::{Aim, Urn};
use crate::diagnostic::RunError;
use crate::run::{RunContext, Scheduler};
use crate::shape::{Classifier, ColoredShape, ColoredSmallGraph, Selection, Shape, SmallGraph};

/// Unless the draws are given, they go on until the total is known this well, within these bounds.
const TOLERANCE: f64 = 0.01;
const LEAST_DRAWS: u64 = 1 << 20;
const MOST_DRAWS: u64 = 1 << 28;
const MOST_SHAPES: usize = 2_000_000;

/// The draws that share a stream of random numbers.
const DRAWS_PER_STREAM: u64 = 1 << 13;

/// A thread classifies its patterns once it has this many, and takes about this many bytes.
const MAX_PATTERNS: usize = 1 << 16;
const THREAD_BYTES: usize = 32 << 20;

/// A bin, with the odds of its graphlets and its hits.
type Row = (Bin, (f64, u64));

struct Estimator<'a> {
    urn: Urn<'a>,
    selection: Option<&'a Selection>,
    tells_colors: bool,
    tells_shapes: bool,
    seed: u64,
    hits: Mutex<HashMap<Bin, u64>>,
    /// By undirected shape.
    odds: HashMap<Shape, f64>,
}

#[cfg(test)]
pub fn estimate(
    population: Population,
    by_shape: bool,
    effort: (Option<u64>, u64),
    context: RunContext,
) -> Result<super::hits::Estimates, RunError> {
    draw(population, by_shape, effort, context).map(|hits| hits.estimates())
}

/// Makes the runner's part of the draws that estimate the size of a `population`, perhaps `by_shape`. Its graphlets have up to 11
/// vertices.
pub fn draw(
    population: Population,
    by_shape: bool,
    (draws, seed): (Option<u64>, u64),
    context: RunContext,
) -> Result<Hits, RunError> {
    let Population { graph, mut query, shapes: selection } = population;
    // What is known exactly falls to the first shard.
    let known = |counts: Vec<(ColoredShape, u64)>| {
        let own = counts.into_iter().filter(|&(_, count)| count > 0 && context.shard.index == 0);
        Hits {
            rows: own.map(|(motif, count)| (Bin::Shape(motif), (1.0, count))).collect(),
            ..Hits::default()
        }
    };
    let exact = |count: u64| known(vec![(Shape::vertex(population.query.directed).into(), count)]);
    if query.colored && query.radius() == 0 {
        let mut counts = HashMap::<ColoredShape, u64>::default();
        let mut classifier = Classifier::within(1 << 10);
        let motif = |vertex| {
            classifier
                .motif(&ColoredSmallGraph::within(graph, SmallGraph::blank(1, query.directed), |_| vertex))
        };
        let motifs =
            graph.vertices().filter(|&vertex| query.containing.is_none_or(|only| only == vertex)).map(motif);
        motifs
            .filter(|motif| selection.is_none_or(|selection| selection.admits(motif)))
            .for_each(|motif| *counts.entry(motif).or_default() += 1);
        return Ok(known(counts.into_iter().collect()));
    }
    if !population.has_urn() {
        // Either there is no graphlet, or each is a vertex.
        return Ok(exact(population.size(MOST_DRAWS, context.undivided())?.unwrap_or(0)));
    }
    let tells_shapes = by_shape || selection.is_some();
    query.directed &= tells_shapes;
    let (tells_colors, shapes) = (query.colored && tells_shapes, selection.map(Selection::shapes));
    let urn = Urn::new(
        graph,
        query,
        shapes.map_or(if by_shape { Aim::Census } else { Aim::Total }, Aim::Each),
        context,
    )?;
    let Some(least_odds) = urn.least_odds(shapes) else { return Ok(exact(0)) };
    let context = context.within_memory("the estimate", 0, THREAD_BYTES)?;
    let mut estimator = Estimator {
        urn,
        selection,
        tells_colors,
        tells_shapes,
        seed,
        hits: Mutex::default(),
        odds: HashMap::default(),
    };
    let mut round = 0..draws.unwrap_or(LEAST_DRAWS);
    loop {
        estimator.draw(round.clone(), context)?;
        let hits = Hits { rows: estimator.rows(context)?, least_odds: Some(least_odds), draws: round.end };
        let (rows, done, total) = (&hits.rows, hits.draws, hits.total());
        if rows.is_empty()
            && round.start == 0
            && population.size(LEAST_DRAWS, context.undivided())? == Some(0)
        {
            return Ok(exact(0));
        }
        let is_enough = draws.is_some() || total.error() <= TOLERANCE;
        if is_enough || done >= MOST_DRAWS || rows.len() > MOST_SHAPES {
            if !is_enough {
                let cap = if done >= MOST_DRAWS { "draws" } else { "shapes" };
                context.note(format!("k = {}: the cap on {cap} came after {done} draws, before the total was known within 1%; the intervals still hold, and --draws sets the effort", query.k).into());
            }
            return Ok(hits);
        }
        let needed = done as f64 * (1.05 * (total.error() / TOLERANCE).powi(2)).min(3.0);
        round = done..(needed as u64).next_multiple_of(DRAWS_PER_STREAM).min(MOST_DRAWS);
    }
}

impl Estimator<'_> {
    /// Makes the `draws` with these numbers, the first of which begins a stream.
    fn draw(&self, draws: Range<u64>, context: RunContext) -> Result<(), RunError> {
        let streams = draws.start / DRAWS_PER_STREAM..draws.end.div_ceil(DRAWS_PER_STREAM);
        let scheduler = Scheduler::of_numbers(streams.end - streams.start, context);
        let work = || {
            let (mut patterns, mut classifier) = (HashMap::default(), Classifier::within(THREAD_BYTES / 2));
            let (mut image, mut motifs) = (Image::default(), Vec::new());
            scheduler.join().for_each_number(streams.clone(), |nth| {
                let mut random = stream(self.seed, nth);
                // Draws from one outline in a row are quicker, since the processor learns its branches.
                for point in
                    ascending_points(DRAWS_PER_STREAM.min(draws.end - nth * DRAWS_PER_STREAM), &mut random)
                {
                    match self.urn.draw(point, &mut random, &mut image) {
                        Some(pattern) if self.tells_colors => {
                            motifs.push(classifier.motif(&self.urn.marked(pattern, &image)))
                        }
                        Some(pattern) => *patterns.entry(pattern).or_default() += 1,
                        None => {}
                    }
                }
                self.record(motifs.drain(..).filter_map(|motif| Some((self.admitted(motif)?, 1))).collect());
                if patterns.len() >= MAX_PATTERNS {
                    self.classify(&mut patterns, &mut classifier, context);
                }
                Ok::<_, RunError>(())
            })?;
            self.classify(&mut patterns, &mut classifier, context);
            Ok(())
        };
        scheduler.on_each_thread(work)?.into_iter().collect()
    }

    fn classify(
        &self,
        patterns: &mut HashMap<SmallGraph, u64>,
        classifier: &mut Classifier,
        context: RunContext,
    ) {
        let bin =
            |(pattern, hits): (SmallGraph, u64)| match self.tells_shapes.then(|| classifier.shape(pattern)) {
                Some(shape) => Some((self.admitted(shape.into())?, hits)),
                None => Some((Bin::SpanningTrees(spanning_trees(pattern)), hits)),
            };
        self.record(patterns.drain().take_while(|_| !context.is_cancelled()).filter_map(bin).collect());
    }

    fn admitted(&self, motif: ColoredShape) -> Option<Bin> {
        self.selection.is_none_or(|selection| selection.admits(&motif)).then_some(Bin::Shape(motif))
    }

    fn record(&self, bins: Vec<(Bin, u64)>) {
        let mut all = self.hits.lock().unwrap_or_else(PoisonError::into_inner);
        bins.into_iter().for_each(|(bin, hits)| *all.entry(bin).or_default() += hits);
    }

    fn rows(&mut self, context: RunContext) -> Result<Vec<Row>, RunError> {
        let mut classifier = Classifier::within(THREAD_BYTES);
        let hits = self.hits.get_mut().unwrap_or_else(PoisonError::into_inner);
        let undirected = |&bin: &Bin| match bin {
            Bin::Shape(ColoredShape { shape, .. }) if shape.is_directed() => {
                context.check().map(|()| Bin::Shape(classifier.shape(shape.pattern().undirected()).into()))
            }
            _ => Ok(bin),
        };
        let plain: Vec<Bin> = hits.keys().map(undirected).collect::<Result<_, _>>()?;
        let unknown = |bin: &Bin| match bin {
            Bin::Shape(ColoredShape { shape, .. }) if !self.odds.contains_key(shape) => Some(*shape),
            _ => None,
        };
        let new = Vec::from_iter(plain.iter().filter_map(unknown).collect::<IndexSet<_>>());
        let odds = context.map(new.chunks(64), |shapes| {
            Vec::from_iter(shapes.iter().map(|shape| self.urn.odds(shape.pattern())))
        })?;
        self.odds.extend(new.iter().copied().zip(odds.concat()));
        let odds = |bin: Bin| match bin {
            Bin::SpanningTrees(trees) => self.urn.odds_by_trees(trees),
            Bin::Shape(motif) => self.odds[&motif.shape],
        };
        Ok(hits.iter().zip(plain).map(|((&bin, &hits), plain)| (bin, (odds(plain), hits))).collect())
    }
}
