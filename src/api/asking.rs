//! Putting a question to a graph.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::census::{Census, Legend};
use super::counts::Counts;
use super::error::{Error, ErrorKind};
use super::graph::Graph;
use super::listing::Listing;
use super::orbits::{EdgeOrbits, Orbits};
use super::pattern::Pattern;
use super::question::{Question, Report};
use super::roles::Roles;
use crate::enumerate::Query;
use crate::graph::Color;
use crate::random::{Estimates, Population};
use crate::run::{Plan, cores};
use crate::shape::{Conditions, MAX_SHAPE_VERTICES, Selection, Template};
use crate::{graph, random, tally};

/// More threads than this only cost memory.
const MAX_THREADS: usize = 1024;

/// A question that has been found to fit a graph.
pub(super) struct Task<'a> {
    pub graph: &'a graph::Graph,
    /// For the largest size.
    pub query: Query,
    /// Unless all shapes are wanted.
    pub selection: Option<Selection>,
    /// If the matches of a pattern are wanted, that at each size.
    pub patterns: Vec<Conditions>,
    pub plan: Plan<'a>,
}

impl Task<'_> {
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
        let Task { graph: whole, query, selection, patterns, plan } = self.prepare(Report::Listing, graph)?;
        let listing = Listing {
            whole,
            part: None,
            query,
            sizes: self.possible_sizes(graph),
            plan,
            selection,
            patterns,
            role_order: self.role_order,
            limit: self.limit,
            sample: self.sample.map(|size| (size, self.seed)),
            even_delay: self.even_delay,
        };
        listing.narrowed().map_err(Error::from_halt)
    }

    /// The number of graphlets of each size. Fails if one does not fit in 128 bits.
    pub fn counts(&self, graph: &Graph) -> Result<Counts, Error> {
        let (task, sizes) = (self.prepare(Report::Counts, graph)?, self.possible_sizes(graph));
        if self.pattern.is_some() {
            return self.count_matches(graph, &task);
        }
        if self.estimate {
            return Counts::estimated(self.sizes.clone(), &self.estimates(&task, sizes, false)?)
                .map_err(Error::of_run);
        }
        let count = |k: usize| {
            let (query, plan) = (Query { k, ..task.query }, task.plan.of_size(k, sizes.clone()));
            match &task.selection {
                Some(selection) => tally::selected_count(task.graph, query, &query.among(selection), plan),
                None => tally::count(task.graph, query, plan),
            }
        };
        let counts = match self.counts_cliques(Report::Counts) {
            true => tally::cliques(task.graph, sizes.clone(), task.query.containing, task.plan),
            false => sizes.clone().map(count).collect(),
        };
        Ok(Counts::new(self.sizes.clone(), counts.map_err(Error::of_run)?))
    }

    /// The number of graphlets of each shape. A shape may have up to 11 vertices, or 7 if it is directed or coloured.
    /// If the graph has colours, they tell shapes apart.
    pub fn census(&self, graph: &Graph) -> Result<Census, Error> {
        let (task, sizes) = (self.prepare(Report::Census, graph)?, self.possible_sizes(graph));
        if self.estimate {
            let by_size = sizes.clone().zip(self.estimates(&task, sizes, true)?);
            return Census::estimated(by_size.collect(), task.legend()).map_err(Error::of_run);
        }
        let censuses = |graph: &graph::Graph, plan: Plan| {
            let census = |query: Query, plan| match &task.selection {
                Some(selection) => tally::selected(graph, query, &query.among(selection), plan),
                None => tally::census(graph, query, plan),
            };
            sizes
                .clone()
                .map(|k| census(Query { k, ..task.query }, plan.of_size(k, sizes.clone())))
                .collect::<anyhow::Result<Vec<_>>>()
        };
        let own_part = 1.0 / (1.0 + self.shuffles.unwrap_or(0) as f64);
        let real = censuses(task.graph, task.plan.part(0.0, own_part)).map_err(Error::of_run)?;
        let Some(shuffles) = self.shuffles else {
            return Ok(Census::new(sizes.zip(real).collect(), task.legend()));
        };
        let null = self.null.unwrap_or_default();
        let model = &graph.model(self.directed, null, task.plan)?;
        let chance =
            random::compare(model, &real, &censuses, (shuffles, self.seed), task.plan.part(own_part, 1.0));
        let census = Census::compared(
            sizes.zip(real).zip(chance.map_err(Error::of_run)?),
            task.legend(),
            (shuffles, null),
        );
        Ok(census.judged(self.fdr, task.plan))
    }

    /// Each vertex's graphlet degree vector, over the sizes from 2 to k, for k up to 5. It heeds no colours.
    pub fn orbits<'a>(&self, graph: &'a Graph) -> Result<Orbits<'a>, Error> {
        let Task { query, plan, .. } = self.prepare(Report::Orbits, graph)?;
        let table = tally::orbits(&graph.graph, query.k, query.containing, plan).map_err(Error::of_run)?;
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
        let Task { query, plan, .. } = self.prepare(Report::EdgeOrbits, graph)?;
        let table =
            tally::edge_orbits(&graph.graph, query.k, query.containing, plan).map_err(Error::from_halt)?;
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
            tally::roles(task.graph, query, (*sizes.start()).max(1), task.selection.as_ref(), task.plan)
                .map_err(Error::of_run)?;
        Ok(Roles { labels: graph.graph.labels(), table, legend: task.legend() }
            .in_label_order(graph.graph.stored()))
    }

    /// An estimate for each of the `sizes`.
    fn estimates(
        &self,
        task: &Task,
        sizes: RangeInclusive<usize>,
        by_shape: bool,
    ) -> Result<Vec<Estimates>, Error> {
        let of_size = |k: usize| {
            let query = Query { k, ..task.query };
            let shapes = task.selection.as_ref().map(|selection| query.among(selection));
            let population = Population { graph: task.graph, query, shapes: shapes.as_ref() };
            random::estimate(
                population,
                by_shape,
                (self.draws, self.seed),
                task.plan.of_size(k, sizes.clone()),
            )
            .map_err(Error::from_halt)
        };
        sizes.clone().map(of_size).collect()
    }

    /// Whatever decides the numbers in its `report`, the shard aside, as one word. A vertex is named by
    /// its place among the labels, which keeps users' text out of the word.
    pub(crate) fn identity(&self, report: Report, graph: &Graph) -> String {
        let (kind, smallest, largest) = (self.kind, self.sizes.start(), self.sizes.end());
        let smallest = if matches!(report, Report::Orbits | Report::EdgeOrbits) { &2 } else { smallest };
        let vertex = self.containing.as_ref().and_then(|label| graph.graph.labels().find(label));
        let containing = vertex.map(|vertex| format!(":containing-{vertex}")).unwrap_or_default();
        let directed = if self.directed { ":directed" } else { "" };
        let spelled = |template: Template| {
            let mut colors =
                template.colors_in(&graph.graph.colors().palette).unwrap_or(vec![([0; 2], Color::MAX)]);
            colors.sort_unstable();
            format!(
                ":{}{}",
                template.shape,
                String::from_iter(colors.iter().map(|([u, v], color)| format!("+{u}-{v}.{color}")))
            )
        };
        let shapes = String::from_iter(BTreeSet::from_iter(
            self.templates(report).into_iter().flatten().flatten().map(spelled),
        ));
        let cliques =
            if *largest > MAX_SHAPE_VERTICES && self.counts_cliques(report) { ":cliques" } else { "" };
        format!("{kind:?}:{smallest}..{largest}:{report:?}{containing}{directed}{cliques}").to_lowercase()
            + &shapes
            + &self.pattern_identity().unwrap_or_default()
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
            .unwrap_or_else(|| if report == Report::Listing && self.sample.is_none() { 1 } else { cores() });
        let plan = Plan {
            threads: threads.min(MAX_THREADS),
            shard: self.shard,
            monitor: self.monitor.as_ref(),
            barred: self.barred(report),
            ..Plan::SERIAL
        };
        plan.monitor.inspect(|monitor| monitor.begin_question());
        plan.check().map_err(|cancelled| Error::of_run(cancelled.into()))?;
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
        let graph = graph.as_asked(self.directed, plan)?;
        if colored {
            query.marks(graph).map_err(Error::from_halt)?;
        }
        let selection = templates.map(|templates| Selection::new(&templates, &graph.colors().palette));
        Ok(Task { graph, query, selection, patterns, plan })
    }

    /// Those of the sizes that `graph` could hold.
    pub(super) fn possible_sizes(&self, graph: &Graph) -> RangeInclusive<usize> {
        *self.sizes.start()..=self.kind.largest_size(&graph.graph).min(*self.sizes.end())
    }
}
