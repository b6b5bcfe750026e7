//! Putting a question to a graph.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::census::{Census, Legend};
use super::counts::Counts;
use super::error::{Error, ErrorKind};
use super::evidence::{Evidence, Findings};
use super::graph::Graph;
use super::listing::Listing;
use super::manner::{Manner, Shuffling};
use super::orbits::{EdgeOrbits, Orbits};
use super::pattern::Pattern;
use super::question::{Question, Report};
use super::roles::Roles;
use crate::enumerate::Query;
use crate::pattern::Conditions;
use crate::random::{Counter, Hits, Population, Rows};
use crate::run::{MAX_THREADS, RunContext, cores};
use crate::shape::Selection;
use crate::{count, graph, random};

/// A question that has been found to fit a graph.
pub(super) struct Task<'a> {
    pub graph: &'a graph::Graph,
    /// For the largest size.
    pub query: Query,
    /// Those that the graph could hold; for a pattern, all.
    pub sizes: RangeInclusive<usize>,
    /// Unless all shapes are wanted.
    pub selection: Option<Selection>,
    /// If the matches of a pattern are wanted, that at each size.
    pub patterns: &'a [Conditions],
    pub context: RunContext<'a>,
}

impl Task<'_> {
    /// Its census at each size in a `graph`, which may be a shuffle of its own.
    fn censuses(&self, graph: &graph::Graph, context: RunContext) -> anyhow::Result<Vec<count::Census>> {
        let census = |k: usize| {
            let (query, context) = (Query { k, ..self.query }, context.of_size(k, self.sizes.clone()));
            match &self.selection {
                Some(selection) => count::selected(graph, query, &query.among(selection), context),
                None => count::whole_census(graph, query, context),
            }
        };
        self.sizes.clone().map(census).collect()
    }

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

impl Question {
    /// The graphlets themselves. They are searched for as they are visited.
    pub fn listing<'a>(&'a self, graph: &'a Graph) -> Result<Listing<'a>, Error> {
        let Task { graph: whole, query, selection, patterns, context, .. } =
            self.prepare(Report::Listing, graph)?;
        let listing = Listing {
            whole,
            part: None,
            query,
            sizes: self.possible_sizes(graph),
            context,
            selection,
            patterns,
            role_order: self.role_order,
            limit: self.limit,
            sample: self.manner().sample().map(|size| (size, self.seed)),
            even_delay: self.even_delay,
        };
        listing.narrowed().map_err(Error::from_run_error)
    }

    /// The number of graphlets of each size. Fails if one does not fit in 128 bits.
    pub fn counts(&self, graph: &Graph) -> Result<Counts, Error> {
        if self.is_left_to_chance() {
            return self.evidence(Report::Counts, graph)?.counts().map_err(Error::of_run);
        }
        let task = self.prepare(Report::Counts, graph)?;
        Ok(Counts::new(
            self.sizes.clone(),
            self.exact_counts(&task, task.graph, task.context).map_err(Error::of_run)?,
        ))
    }

    /// Those of a `task` in a `graph`, which may be a shuffle of its own.
    fn exact_counts(
        &self,
        task: &Task,
        graph: &graph::Graph,
        context: RunContext,
    ) -> anyhow::Result<Vec<u128>> {
        if self.counts_cliques(Report::Counts) {
            return count::cliques(graph, task.sizes.clone(), task.query.containing, context);
        }
        let count = |(nth, k): (usize, usize)| {
            let (query, context) = (Query { k, ..task.query }, context.of_size(k, task.sizes.clone()));
            match (task.patterns.get(nth), &task.selection) {
                (Some(pattern), _) => count::matches(graph, pattern, query.containing, context),
                (_, Some(selection)) => count::selected_count(graph, query, &query.among(selection), context),
                _ => count::count(graph, query, context),
            }
        };
        task.sizes.clone().enumerate().map(count).collect()
    }

    /// The number of graphlets of each shape. A shape may have up to 11 vertices, or 7 if it is directed or coloured.
    /// If the graph has colours, they tell shapes apart.
    pub fn census(&self, graph: &Graph) -> Result<Census, Error> {
        if self.is_left_to_chance() {
            let context = RunContext { monitor: self.monitor.as_ref(), ..RunContext::SERIAL };
            return self.evidence(Report::Census, graph)?.census(context).map_err(Error::of_run);
        }
        let task = self.prepare(Report::Census, graph)?;
        let censuses = task.censuses(task.graph, task.context).map_err(Error::of_run)?;
        Ok(Census::new(task.sizes.clone().zip(censuses).collect(), task.legend()))
    }

    /// Whether its tables come from shuffles or from draws.
    pub(crate) fn is_left_to_chance(&self) -> bool {
        matches!(self.manner(), Manner::Estimated(_) | Manner::Shuffled(_))
    }

    /// What its shard's part of those shows, for its counts or its census.
    pub(crate) fn evidence(&self, report: Report, graph: &Graph) -> Result<Evidence, Error> {
        let task = self.prepare(report, graph)?;
        let findings = match self.manner() {
            Manner::Shuffled(shuffling) => self.shuffle(graph, (&task, report), shuffling)?,
            Manner::Estimated(draws) => Findings::Draws(self.draw(&task, draws, report == Report::Census)?),
            Manner::Exact | Manner::Sampled(_) => unreachable!("nothing in its tables is left to chance"),
        };
        Ok(Evidence { sizes: self.sizes.clone(), legend: task.legend(), findings })
    }

    fn shuffle(
        &self,
        graph: &Graph,
        (task, report): (&Task, Report),
        Shuffling { count: shuffles, null, fdr }: Shuffling,
    ) -> Result<Findings, Error> {
        let counter: &Counter = &|graph, context| {
            let of_shapes = |census: count::Census| {
                Rows::from_iter(census.iter().map(|(shape, count)| (Some(shape), count)))
            };
            Ok(match report {
                Report::Census => task.censuses(graph, context)?.into_iter().map(of_shapes).collect(),
                _ => self
                    .exact_counts(task, graph, context)?
                    .into_iter()
                    .map(|count| vec![(None, count)])
                    .collect(),
            })
        };
        let own_part = 1.0 / (1.0 + shuffles as f64);
        let real =
            counter(task.graph, task.context.part(0.0, own_part).undivided()).map_err(Error::of_run)?;
        let model = graph.model(self.directed, null, task.context)?;
        let by_size =
            random::compare(&model, &real, counter, (shuffles, self.seed), task.context.part(own_part, 1.0));
        Ok(Findings::Shuffles { by_size: by_size.map_err(Error::of_run)?, shuffles, null, fdr })
    }

    /// Each vertex's graphlet degree vector, over the sizes from 2 to k, for k up to 5. It heeds no colours.
    pub fn orbits<'a>(&self, graph: &'a Graph) -> Result<Orbits<'a>, Error> {
        let Task { query, context, .. } = self.prepare(Report::Orbits, graph)?;
        let table = count::orbits(&graph.graph, query.k, query.containing, context).map_err(Error::of_run)?;
        Ok(Orbits { labels: graph.graph.labels(), table })
    }

    /// Each edge's counts by orbit, over the sizes from 3 to k, for k of 4 or 5.
    ///
    /// ```
    /// use graphlets::{Graph, Kind, Question};
    ///
    /// let graph = Graph::from_edges([(1, 2), (1, 3), (2, 3), (3, 4)])?;
    /// let orbits = Question::new(Kind::Vertex, 4).edge_orbits(&graph)?;
    /// assert_eq!(orbits.get("4", "3").unwrap(), [2, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0]);
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn edge_orbits<'a>(&self, graph: &'a Graph) -> Result<EdgeOrbits<'a>, Error> {
        let Task { query, context, .. } = self.prepare(Report::EdgeOrbits, graph)?;
        let table = count::edge_orbits(&graph.graph, query.k, query.containing, context)
            .map_err(Error::from_run_error)?;
        Ok(EdgeOrbits { graph: &graph.graph, table })
    }

    /// How often each vertex plays each role in each shape.
    ///
    /// ```
    /// use graphlets::{Graph, Kind, Question};
    ///
    /// let graph = Graph::from_arcs([("x", "y"), ("y", "z"), ("x", "z")])?;
    /// let roles = Question::new(Kind::Vertex, 3).directed(true).roles(&graph)?;
    /// assert!(roles.rows().map(|row| format!("{} {}", row.vertex(), row.role())).eq(["x 0", "y 1", "z 2"]));
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn roles<'a>(&self, graph: &'a Graph) -> Result<Roles<'a>, Error> {
        self.check_has_pattern(false)?;
        let (task, sizes) = (self.prepare(Report::Roles, graph)?, self.possible_sizes(graph));
        let query = Query { k: *sizes.end(), ..task.query };
        let table =
            count::roles(task.graph, query, (*sizes.start()).max(1), task.selection.as_ref(), task.context)
                .map_err(Error::of_run)?;
        Ok(Roles { labels: graph.graph.labels(), table, legend: task.legend() }
            .in_label_order(graph.graph.stored()))
    }

    /// The hits at each size.
    fn draw(&self, task: &Task, draws: Option<u64>, by_shape: bool) -> Result<Vec<Hits>, Error> {
        let sizes = &task.sizes;
        let of_size = |k: usize| {
            let query = Query { k, ..task.query };
            let shapes = task.selection.as_ref().map(|selection| query.among(selection));
            let population = Population { graph: task.graph, query, shapes: shapes.as_ref() };
            random::draw(population, by_shape, (draws, self.seed), task.context.of_size(k, sizes.clone()))
                .map_err(Error::from_run_error)
        };
        sizes.clone().map(of_size).collect()
    }

    pub(super) fn prepare<'a>(&'a self, report: Report, graph: &'a Graph) -> Result<Task<'a>, Error> {
        self.check(report)?;
        if self.directed && graph.arc_count().is_none() {
            return Err(Error::new(
                ErrorKind::Usage,
                "a directed question needs a graph that was read or built with its directions",
            ));
        }
        let containing = self.containing.as_ref().map(|label| graph.vertex(label)).transpose()?;
        let threads = self
            .threads
            .unwrap_or_else(|| if report == Report::Listing && !self.manner().draws() { 1 } else { cores() });
        let context = RunContext {
            threads: threads.min(MAX_THREADS),
            shard: self.shard,
            partial: self.arithmetic(report, graph),
            monitor: self.monitor.as_ref(),
            unhelpful_options: self.unhelpful_options(report),
            ..RunContext::SERIAL
        };
        context.monitor.inspect(|monitor| monitor.begin_question());
        context.check().map_err(|cancelled| Error::of_run(cancelled.into()))?;
        let (templates, palette) = (self.templates(report)?, &graph.graph.colors().palette);
        let named = templates.as_deref().unwrap_or_default();
        self.check_colors(report, named, [palette.vertices.is_some(), palette.edges.is_some()])?;
        let patterns = self.patterns()?;
        for label in self.pattern.iter().flat_map(Pattern::labels) {
            graph.vertex(label).map_err(|error| {
                Error::new(error.kind(), format!("{error}, which the pattern names after ="))
            })?;
        }
        let colored = graph.graph.has_colors() && self.heeds_colors(report, named);
        let query =
            Query { kind: self.kind, k: *self.sizes.end(), containing, directed: self.directed, colored };
        let sizes = if self.pattern.is_some() { self.sizes.clone() } else { self.possible_sizes(graph) };
        let graph = graph.as_asked(self.directed, context)?;
        if colored {
            query.marks(graph).map_err(Error::from_run_error)?;
        }
        let selection = templates.map(|templates| Selection::new(&templates, &graph.colors().palette));
        Ok(Task { graph, query, sizes, selection, patterns, context })
    }

    /// Those of the sizes that `graph` could hold.
    pub(super) fn possible_sizes(&self, graph: &Graph) -> RangeInclusive<usize> {
        *self.sizes.start()..=self.kind.largest_size(&graph.graph).min(*self.sizes.end())
    }
}
