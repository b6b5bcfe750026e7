//! The graphlets that answer a question.

use std::fmt;
use std::ops::ControlFlow::{self, Break, Continue};
use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError};

use super::error::Error;
use super::graphlet::{Graphlet, for_each_in_batch};
use crate::diagnostic::RunError;
use crate::enumerate::{FromFn, Item, Query, Quota, Sink};
use crate::graph;
use crate::matching::{Feed, Pace, Wanted, with_feed, with_matches};
use crate::pattern::Conditions;
use crate::random::{self, Population};
use crate::run::{RunContext, Scheduler};
use crate::shape::{Classifier, Placement, Selection};
use crate::tagging::{Arrangement, Inspector};

/// Every graphlet that a [`Question`](crate::Question) asks for, once, or its sample. None is stored: each visit
/// searches for them, in O(n + m) space a thread.
pub struct Listing<'a> {
    pub(super) whole: &'a graph::Graph,
    /// The part that can hold the graphlets, with its vertices, if that is small. The query is then in its terms.
    pub(super) part: Option<(graph::Graph, Vec<Item>)>,
    /// For the largest size that was asked for.
    pub(crate) query: Query,
    /// The sizes that the graph could hold.
    pub(crate) sizes: RangeInclusive<usize>,
    pub(crate) context: RunContext<'a>,
    /// Unless all are wanted.
    pub(super) selection: Option<Selection>,
    /// If the matches of a pattern are wanted, that at each size.
    pub(crate) patterns: &'a [Conditions],
    pub(crate) role_order: bool,
    pub(super) limit: Option<u64>,
    /// The size and the seed of a sample.
    pub(super) sample: Option<(u64, u64)>,
    pub(super) even_delay: bool,
}

impl Listing<'_> {
    /// Shows `visit` each graphlet until it breaks, on the calling thread alone. The order is the same
    /// from run to run, but may change between releases.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    ///
    /// use graphlets::{Graph, Kind, Question};
    ///
    /// let graph = Graph::from_edges([(1, 2), (1, 3), (2, 3), (3, 4)])?;
    /// let question = Question::new(Kind::Vertex, 2).containing("4");
    /// let first = question.listing(&graph)?.for_each(|edge| ControlFlow::Break(edge.vertices().join(" ")))?;
    /// assert_eq!(first, ControlFlow::Break("3 4".to_owned()));
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn for_each<B>(
        &self,
        mut visit: impl FnMut(Graphlet<'_>) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, Error> {
        let mut outcome = Continue(());
        self.by_size(RunContext { threads: 1, ..self.context }, &mut |k, _, feed| {
            Ok(feed(
                &mut self.visitor(k, |graphlet| visit(graphlet).map_break(|value| outcome = Break(value))),
            ))
        })?;
        Ok(outcome)
    }

    /// The same on the question's threads, in any order within a size. If several visits break, one of
    /// their values is returned.
    pub fn for_each_in_parallel<B: Send>(
        &self,
        visit: impl Fn(Graphlet<'_>) -> ControlFlow<B> + Sync,
    ) -> Result<ControlFlow<B>, Error> {
        let outcome = Mutex::new(Continue(()));
        let keep = |value| *outcome.lock().unwrap_or_else(PoisonError::into_inner) = Break(value);
        self.on_each_thread(&|k, feed| {
            feed(&mut self.visitor(k, |graphlet| visit(graphlet).map_break(keep)))
        })?;
        Ok(outcome.into_inner().unwrap_or_else(PoisonError::into_inner))
    }

    /// Calls `work` on each thread for each size in turn, until it breaks. It gets the size, and should
    /// pass a sink to the feed.
    pub(crate) fn on_each_thread(
        &self,
        work: &(dyn Fn(usize, &Feed) -> ControlFlow<()> + Sync),
    ) -> Result<(), Error> {
        self.by_size(self.context, &mut |k, scheduler, feed| {
            let has_broken = AtomicBool::new(false);
            scheduler.on_each_thread(|| has_broken.fetch_or(work(k, feed).is_break(), Relaxed))?;
            Ok(if has_broken.into_inner() { Break(()) } else { Continue(()) })
        })
    }

    pub(crate) fn arrangement(&self, placed: &Placement, classifier: &mut Classifier) -> Arrangement {
        Arrangement::new(placed, classifier, self.selection.as_ref())
    }

    /// The graph that is searched.
    pub(crate) fn graph(&self) -> &graph::Graph {
        self.part.as_ref().map_or(self.whole, |(part, _)| part)
    }

    /// Leaves out all that is too far from the vertex that the graphlets must hold, and so spares the
    /// set-up for the whole graph.
    pub(super) fn narrowed(mut self) -> Result<Self, RunError> {
        if let Some(vertex) = self.query.containing.filter(|&vertex| (vertex as usize) < self.whole.stored())
        {
            let mut ball = self.whole.ball(vertex, self.query.radius(), self.context)?;
            if 2 * ball.len() < self.whole.stored() {
                ball.sort_unstable();
                self.query.containing = Some(ball.partition_point(|&other| other < vertex) as Item);
                self.part = Some((self.whole.induced(&ball, self.context)?, ball));
            }
        }
        Ok(self)
    }

    fn by_size(&self, context: RunContext, run: &mut Run) -> Result<(), Error> {
        let quota = self.limit.map(Quota::new);
        let mut run_all = || {
            for k in self.sizes.clone().take_while(|_| !quota.as_ref().is_some_and(Quota::is_used_up)) {
                let mut run = |scheduler: &Scheduler, feed: &Feed| match &quota {
                    Some(quota) => run(k, scheduler, &|sink| feed(&mut quota.before(sink))),
                    None => run(k, scheduler, feed),
                };
                let query = Query { k, ..self.query };
                let selection = self.selection.as_ref().map(|selection| query.among(selection));
                let context = context.of_size(k, self.sizes.clone());
                let pace = Pace { even_delay: self.even_delay, ..Pace::FREE };
                let flow = match (self.sample, self.patterns.iter().find(|pattern| pattern.size() == k)) {
                    (_, Some(pattern)) => with_matches(
                        self.graph(),
                        (query, vec![Wanted::of_pattern(pattern.clone())]),
                        pace,
                        context,
                        run,
                    )?,
                    (Some(sample), _) => self.draw(
                        Population { graph: self.graph(), query, shapes: selection.as_ref() },
                        sample,
                        &mut run,
                    )?,
                    (None, _) => with_feed(self.graph(), (query, selection.as_ref()), pace, context, run)?,
                };
                if flow.is_break() {
                    break;
                }
            }
            context.check()
        };
        run_all().map_err(Error::from_run_error)
    }

    /// Has `run` take a `sample` on the calling thread. The threads only help with the draws.
    fn draw(
        &self,
        population: Population,
        sample: (u64, u64),
        run: impl FnOnce(&Scheduler, &Feed) -> Result<ControlFlow<()>, RunError>,
    ) -> Result<ControlFlow<()>, RunError> {
        let failure = OnceLock::new();
        let feed = |sink: &mut dyn Sink| {
            random::sample(population, sample, sink, self.context)
                .inspect_err(|&halt| _ = failure.set(halt))
                .unwrap_or(Break(()))
        };
        let flow = run(&Scheduler::of_pieces(1, RunContext::SERIAL), &feed)?;
        failure.into_inner().map_or(Ok(flow), Err)
    }

    /// A visit may be slow and a batch long, so cancelling is looked for at each graphlet.
    fn visitor(&self, k: usize, mut visit: impl FnMut(Graphlet<'_>) -> ControlFlow<()>) -> impl Sink {
        let members = self.part.as_ref().map_or(&[][..], |(_, members)| members);
        let mut inspector = self.role_order.then(|| Inspector::new(self.graph(), Query { k, ..self.query }));
        FromFn(move |chosen: &[Item], lasts: &[Item]| {
            let mut visit = |graphlet: Graphlet<'_>| {
                if self.context.is_cancelled() { Break(()) } else { visit(graphlet) }
            };
            let Some(inspector) = &mut inspector else {
                return for_each_in_batch(
                    (self.graph(), members),
                    self.query,
                    (chosen, lasts, !self.patterns.is_empty()),
                    visit,
                );
            };
            inspector.follow(chosen);
            let mut items = [0; 16];
            items[..k - 1].copy_from_slice(chosen);
            lasts.iter().try_for_each(|&last| {
                items[k - 1] = last;
                let items = inspector
                    .inspect(last, |placed, classifier| self.arrangement(placed, classifier))
                    .of(&items, k);
                for_each_in_batch(
                    (self.graph(), members),
                    self.query,
                    (&items[..k - 1], &items[k - 1..k], true),
                    &mut visit,
                )
            })
        })
    }
}

/// Does the listing of one size, and breaks if no further size is wanted.
type Run<'a> = dyn FnMut(usize, &Scheduler, &Feed) -> Result<ControlFlow<()>, RunError> + 'a;

impl fmt::Debug for Listing<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Listing")
            .field("kind", &self.query.kind)
            .field("sizes", &self.sizes)
            .finish_non_exhaustive()
    }
}
