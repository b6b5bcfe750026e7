//! Binds a question to a graph. Every method that answers a [`Question`] starts with [`Question::prepare`].
//!
//! Preparing validates the question, resolves its labels, colours and shapes (isomorphism classes) against the graph,
//! and sets up the run context: the thread count, the shard (which part of the job to do) and the progress monitor.
//! The resulting [`PreparedQuestion`] holds the arguments that the engines take. It also runs the two exact counts that
//! are repeated on shuffled graphs: the total of each size, and the *census*, which has a count for each shape.

use std::ops::RangeInclusive;
use std::sync::{Arc, LazyLock};

use super::census::Legend;
use super::error::{Error, reject_if};
use super::graph::Graph;
use super::pattern::Pattern;
use super::question::{ColorPresence, Question, Report};
use super::shuffle::check_null_model;
use crate::diagnostic::message;
use crate::enumerate::Query;
use crate::pattern::{Conditions, VertexProperty};
use crate::random::CountRows;
use crate::run::{MAX_THREADS, RunContext, available_cores};
use crate::shape::Selection;
use crate::{count, graph};

/// The counting method that a developer has forced; see `docs/internals/planner.md`.
static FORCED_METHOD: LazyLock<Option<String>> = LazyLock::new(|| std::env::var("GRAPHLETS_METHOD").ok());

/// A question that has been validated against one graph, and translated into the engines' terms.
pub(super) struct PreparedQuestion<'a> {
    /// The graph to search, as a directed or an undirected question sees it.
    pub graph: &'a graph::Graph,
    /// The query for the largest requested size. Replace its `k` for any other size.
    pub query: Query,
    /// The requested sizes without those that are too large for the graph, so possibly none. With a pattern or
    /// disconnected shapes, all requested sizes.
    pub sizes: RangeInclusive<usize>,
    /// The filter for the selected shapes, or `None` if all shapes are wanted. It covers all sizes, while an engine
    /// takes only the shapes of one size: `query.applicable_shapes` picks those.
    pub selection: Option<Selection>,
    /// The compiled pattern for each of `sizes`, or empty if the question has no pattern.
    pub patterns: &'a [Conditions],
    /// Whether the question asks only for the exact numbers of cliques, which have an engine of their own.
    is_clique_count: bool,
    /// Whether a census also has the disconnected shapes.
    disconnected: bool,
    /// `context.for_size` narrows this to the part of the progress bar that belongs to one size.
    pub context: RunContext<'a>,
}

impl Question {
    /// Validates the question for `report` and `graph`, and resets the progress of its monitor.
    ///
    /// Fails if the question is invalid, needs directions, colours or labels that the graph lacks, or has been
    /// cancelled, or if the graph has too many colours for shapes of this size.
    pub(super) fn prepare<'a>(
        &'a self,
        report: Report,
        graph: &'a Graph,
    ) -> Result<PreparedQuestion<'a>, Error> {
        self.check(report)?;
        reject_if(
            self.directed && graph.arc_count().is_none(),
            message!("a directed question needs a graph that was read or built with its directions"),
        )?;
        let containing = self.containing.as_ref().map(|label| graph.find_vertex(label)).transpose()?;

        let context = self.run_context(report, graph);
        if let Some(monitor) = context.monitor {
            monitor.begin_question();
        }
        context.check_cancelled().map_err(Error::from_run_error)?;

        // A template is a parsed `--shape`. It has the names of its colours, which `Selection::new` looks up below.
        let templates = self.selected_templates(report)?;
        let template_list = templates.as_deref().unwrap_or_default();
        let palette = &graph.inner.colors().palette;
        let colors =
            ColorPresence { on_vertices: palette.vertices.is_some(), on_edges: palette.edges.is_some() };
        self.check_colors(report, template_list, colors)?;
        if let Some(null) = self.random.null {
            check_null_model(null, graph.inner.has_colors(), graph.inner.groups().is_some())?;
        }
        let patterns = self.pattern_conditions()?;
        self.check_pattern_labels(graph)?;
        self.check_pattern_tests(graph)?;

        let colored = graph.inner.has_colors() && self.uses_colored_shapes(report, template_list);
        let query =
            Query { kind: self.kind, k: *self.sizes.end(), containing, directed: self.directed, colored };
        let sizes = if self.pattern.is_some() || self.disconnected {
            self.sizes.clone()
        } else {
            self.possible_sizes(graph)
        };
        let view = graph.view(self.directed, context)?;
        if colored {
            // Called only for its error: the colours of a shape must fit a fixed number of bits.
            query.marks(view).map_err(Error::from_run_error)?;
        }
        let selection = templates.map(|templates| Selection::new(&templates, &view.colors().palette));
        let is_clique_count = self.is_exact_clique_count(report);
        Ok(PreparedQuestion {
            graph: view,
            query,
            sizes,
            selection,
            patterns,
            is_clique_count,
            disconnected: self.disconnected,
            context,
        })
    }

    /// Returns the requested sizes without those that exceed the graph's number of vertices or edges. The range may be
    /// empty.
    pub(super) fn possible_sizes(&self, graph: &Graph) -> RangeInclusive<usize> {
        *self.sizes.start()..=self.kind.largest_size(&graph.inner).min(*self.sizes.end())
    }

    fn run_context(&self, report: Report, graph: &Graph) -> RunContext<'_> {
        // A full listing defaults to one thread, which keeps its order the same from run to run.
        let is_full_listing = report == Report::Listing && !self.mode().draws_graphlets();
        let context = self.unsharded_context();
        RunContext {
            threads: if is_full_listing && self.threads.is_none() { 1 } else { context.threads },
            shard: self.shard,
            partial_arithmetic: self.partial_arithmetic(report, graph),
            unhelpful_options: self.unhelpful_options(report),
            forced_methods: FORCED_METHOD.as_deref(),
            ..context
        }
    }

    /// Returns a context with only the question's threads and monitor, for work that is no search.
    pub(super) fn unsharded_context(&self) -> RunContext<'_> {
        let threads = self.threads.unwrap_or_else(available_cores).clamp(1, MAX_THREADS);
        RunContext { threads, monitor: self.monitor.as_ref(), ..RunContext::SERIAL }
    }

    /// Fails unless `graph` has the outcome of every test in the pattern.
    fn check_pattern_tests(&self, graph: &Graph) -> Result<(), Error> {
        let known = graph.inner.test_results().map(|results| results.tests.clone()).unwrap_or_default();
        let mut needed = known.clone();
        needed.add(self.pattern.as_ref().map(Pattern::tests).unwrap_or_default());
        reject_if(
            needed != known,
            message!(
                "the pattern has tests, which are evaluated while a graph is read; give it to Reader::tests_of"
            ),
        )
    }

    /// Fails if a term `a=LABEL` of the pattern names a vertex that `graph` does not have.
    fn check_pattern_labels(&self, graph: &Graph) -> Result<(), Error> {
        for label in self.pattern.iter().flat_map(Pattern::labels) {
            graph.find_vertex(label).map_err(|error| {
                let message = message!("{cause}, which the pattern names after =", cause = error.message());
                Error::new(error.kind(), message)
            })?;
        }
        Ok(())
    }
}

impl PreparedQuestion<'_> {
    /// Returns the same question for `graph`, which must have the palette of `self.graph`. Returns `None` if the question
    /// is about the graphlets at a vertex whose label `graph` lacks.
    pub fn for_other_graph<'b>(&'b self, graph: &'b graph::Graph) -> Option<PreparedQuestion<'b>> {
        let mut query = self.query;
        if let Some(vertex) = query.containing {
            query.containing = Some(graph.labels().find(&self.graph.labels().get(vertex))?);
        }
        let mut sizes = self.sizes.clone();
        if self.patterns.is_empty() && !self.disconnected {
            sizes = *sizes.start()..=query.kind.largest_size(graph).min(*sizes.end());
        }
        Some(PreparedQuestion { graph, query, sizes, selection: self.selection.clone(), ..*self })
    }

    /// Returns the labels of the vertices that the question names.
    pub fn named_labels(&self) -> impl Iterator<Item = String> {
        let in_patterns = self.patterns.iter().flat_map(|pattern| &pattern.vertex_conditions);
        let containing = self.query.containing.map(|vertex| self.graph.labels().get(vertex).into_owned());
        let required_label = |(property, &is_required): (&VertexProperty, &bool)| match property {
            VertexProperty::Label(label) if is_required => Some(label.clone()),
            _ => None,
        };
        in_patterns.flatten().filter_map(required_label).chain(containing)
    }

    /// Computes `report` exactly. For each size, returns a row for each shape of a census, or else one row with the total.
    ///
    /// `graph` must be `self.graph` or a shuffle of it, so that vertex ids and colours mean the same.
    pub fn count_rows(
        &self,
        report: Report,
        graph: &graph::Graph,
        context: RunContext,
    ) -> anyhow::Result<Vec<CountRows>> {
        if report == Report::Census {
            let shape_rows = |census: count::CensusTable| {
                CountRows::from_iter(census.iter().map(|(shape, count)| (Some(shape), count)))
            };
            Ok(self.exact_censuses(graph, context)?.into_iter().map(shape_rows).collect())
        } else {
            Ok(self.exact_counts(graph, context)?.into_iter().map(|total| vec![(None, total)]).collect())
        }
    }

    /// Counts the graphlets, or the matches of the pattern, for each of `self.sizes`. A count of cliques may leave out
    /// the largest sizes if their counts are 0.
    ///
    /// `graph` must be `self.graph` or a shuffle of it, so that vertex ids and colours mean the same.
    pub fn exact_counts(&self, graph: &graph::Graph, context: RunContext) -> anyhow::Result<Vec<u128>> {
        if self.is_clique_count {
            return count::cliques(graph, self.sizes.clone(), self.query.containing, context);
        }
        let shared_search = if self.query.containing.is_none() { self.patterns } else { &[] };
        let counted_together = count::count_together(graph, shared_search, context)?;
        let count_size = |(size_index, k): (usize, usize)| {
            if let Some(&Some(count)) = counted_together.get(size_index) {
                return Ok(count);
            }
            let query = Query { k, ..self.query };
            let context = context.for_size(k, self.sizes.clone());
            match self.patterns.get(size_index) {
                Some(pattern) => count::matches(graph, pattern, query.containing, context),
                None => count::total(graph, query, self.selection_for(query).as_ref(), context),
            }
        };
        self.sizes.clone().enumerate().map(count_size).collect()
    }

    /// Takes the census of each of `self.sizes`.
    ///
    /// `graph` must be `self.graph` or a shuffle of it, so that vertex ids and colours mean the same.
    pub fn exact_censuses(
        &self,
        graph: &graph::Graph,
        context: RunContext,
    ) -> anyhow::Result<Vec<count::CensusTable>> {
        if self.disconnected {
            let select = |census: count::CensusTable| {
                let is_selected =
                    |(shape, _): &(_, _)| self.selection.as_ref().is_none_or(|it| it.admits(shape));
                count::CensusTable::from_counts(census.iter().filter(is_selected).collect())
            };
            let censuses = count::censuses_with_disconnected(graph, self.query, self.sizes.clone(), context)?;
            return censuses.into_iter().map(select).collect();
        }
        let census_of_size = |k: usize| {
            let query = Query { k, ..self.query };
            let context = context.for_size(k, self.sizes.clone());
            count::census_of(graph, query, self.selection_for(query).as_ref(), context)
        };
        self.sizes.clone().map(census_of_size).collect()
    }

    /// Returns the selected shapes that have the size of `query`, or `None` if all shapes are wanted.
    pub fn selection_for(&self, query: Query) -> Option<Selection> {
        self.selection.as_ref().map(|selection| query.applicable_shapes(selection))
    }

    /// Returns what a writer needs to name and draw the shapes in the answer. The palette (the names of the colours)
    /// is empty if the answer ignores colours.
    pub fn legend(&self) -> Legend {
        let palette = self.query.colored.then(|| Arc::clone(&self.graph.colors().palette));
        Legend {
            is_directed: self.query.directed,
            palette: palette.unwrap_or_default(),
            shows_roles: false,
            has_sides: self.graph.has_sides(),
        }
    }
}
