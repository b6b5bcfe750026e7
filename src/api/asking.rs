//! Putting a question to a graph.

use std::ops::RangeInclusive;

use super::answers::{Census, Counts};
use super::error::{Error, ErrorKind};
use super::graph::Graph;
use super::listing::Listing;
use super::orbits::{EdgeOrbits, Orbits};
use super::question::{Question, Report};
use crate::enumerate::Query;
use crate::input::quoted;
use crate::random::{Estimates, Population};
use crate::run::{Plan, cores};
use crate::{graph, random, tally};

/// More threads than this only cost memory.
const MAX_THREADS: usize = 1024;

impl Question {
    /// The graphlets themselves. They are searched for as they are visited.
    pub fn listing<'a>(&'a self, graph: &'a Graph) -> Result<Listing<'a>, Error> {
        let (query, plan) = self.prepare(Report::Listing, graph)?;
        let listing = Listing {
            whole: &graph.graph,
            part: None,
            query,
            sizes: self.possible_sizes(graph),
            plan,
            shapes: self.selection()?,
            limit: self.limit,
            sample: self.sample.map(|size| (size, self.seed)),
            even_delay: self.even_delay,
        };
        listing.narrowed().map_err(Error::from_halt)
    }

    /// The number of graphlets of each size. Fails if one does not fit in 128 bits.
    pub fn counts(&self, graph: &Graph) -> Result<Counts, Error> {
        let (query, plan) = self.prepare(Report::Counts, graph)?;
        if self.estimate {
            let estimates = self.estimates(graph, query, false, plan)?;
            return Counts::estimated(self.sizes.clone(), &estimates).map_err(Error::of_run);
        }
        let selection = self.selection()?;
        let count = |query: Query| match &selection {
            Some(shapes) => Ok(tally::selected(&graph.graph, query, &query.among(shapes), plan)?.total()),
            None => tally::count(&graph.graph, query, plan),
        };
        let counts =
            self.possible_sizes(graph).map(|k| count(Query { k, ..query })).collect::<Result<_, _>>();
        Ok(Counts::new(self.sizes.clone(), counts.map_err(Error::of_run)?))
    }

    /// The number of graphlets of each shape. A shape may have up to 11 vertices, or 7 if it is directed.
    pub fn census(&self, graph: &Graph) -> Result<Census, Error> {
        let (query, plan) = self.prepare(Report::Census, graph)?;
        if self.estimate {
            let by_size = self.possible_sizes(graph).zip(self.estimates(graph, query, true, plan)?);
            return Census::estimated(by_size.collect(), self.directed).map_err(Error::of_run);
        }
        let (selection, sizes) = (self.selection()?, self.possible_sizes(graph));
        let censuses = |graph: &graph::Graph, plan: Plan| {
            let census = |query: Query| match &selection {
                Some(shapes) => tally::selected(graph, query, &query.among(shapes), plan),
                None => tally::census(graph, query, plan),
            };
            sizes.clone().map(|k| census(Query { k, ..query })).collect::<anyhow::Result<Vec<_>>>()
        };
        let real = censuses(&graph.graph, plan).map_err(Error::of_run)?;
        let Some(shuffles) = self.shuffles else {
            return Ok(Census::new(sizes.zip(real).collect(), self.directed));
        };
        let chance =
            random::compare((&graph.graph, self.directed), &real, &censuses, (shuffles, self.seed), plan);
        Ok(Census::compared(sizes.zip(real).zip(chance.map_err(Error::of_run)?), self.directed, shuffles))
    }

    /// Each vertex's graphlet degree vector, over the sizes from 2 to k, for k up to 5.
    pub fn orbits<'a>(&self, graph: &'a Graph) -> Result<Orbits<'a>, Error> {
        let (query, plan) = self.prepare(Report::Orbits, graph)?;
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
        let (query, plan) = self.prepare(Report::EdgeOrbits, graph)?;
        let table =
            tally::edge_orbits(&graph.graph, query.k, query.containing, plan).map_err(Error::from_halt)?;
        Ok(EdgeOrbits { graph: &graph.graph, table })
    }

    /// Why its answers for this `graph` could mislead, in words for a person. Asking does not say this.
    pub fn warnings(&self, graph: &Graph) -> Vec<String> {
        self.shuffles.map_or(Vec::new(), |_| graph.shuffle_warnings())
    }

    /// An estimate for each possible size.
    fn estimates(
        &self,
        graph: &Graph,
        query: Query,
        by_shape: bool,
        plan: Plan,
    ) -> Result<Vec<Estimates>, Error> {
        let selection = self.selection()?;
        let of_size = |k: usize| {
            let query = Query { k, ..query };
            let shapes = selection.as_ref().map(|shapes| query.among(shapes));
            let population = Population { graph: &graph.graph, query, shapes: shapes.as_deref() };
            random::estimate(population, by_shape, (self.draws, self.seed), plan).map_err(Error::from_halt)
        };
        self.possible_sizes(graph).map(of_size).collect()
    }

    /// Whatever decides the numbers in its `report`, the shard aside, as one word. A vertex is named by
    /// its place among the labels, which keeps users' text out of the word.
    pub(crate) fn identity(&self, report: Report, graph: &Graph) -> String {
        let (kind, smallest, largest) = (self.kind, self.sizes.start(), self.sizes.end());
        let smallest = if matches!(report, Report::Orbits | Report::EdgeOrbits) { &2 } else { smallest };
        let vertex = self.containing.as_ref().and_then(|label| graph.graph.labels().find(label));
        let containing = vertex.map(|vertex| format!(":containing-{vertex}")).unwrap_or_default();
        let directed = if self.directed { ":directed" } else { "" };
        let shapes: String =
            self.selection().into_iter().flatten().flatten().map(|shape| format!(":{shape}")).collect();
        format!("{kind:?}:{smallest}..{largest}:{report:?}{containing}{directed}").to_lowercase() + &shapes
    }

    /// The query for the largest size, and the plan.
    fn prepare(&self, report: Report, graph: &Graph) -> Result<(Query, Plan<'_>), Error> {
        self.check(report)?;
        if self.directed && graph.arc_count().is_none() {
            return Err(Error::new(
                ErrorKind::Usage,
                "a directed question needs a graph that was read or built with its directions",
            ));
        }
        let find = |label: &String| {
            let unknown =
                || Error::new(ErrorKind::UnknownLabel, format!("no vertex has the label {}", quoted(label)));
            graph.graph.labels().find(label).ok_or_else(unknown)
        };
        let containing = self.containing.as_ref().map(find).transpose()?;
        let threads = self
            .threads
            .unwrap_or_else(|| if report == Report::Listing && self.sample.is_none() { 1 } else { cores() });
        let plan = Plan {
            threads: threads.min(MAX_THREADS),
            shard: self.shard,
            monitor: self.monitor.as_ref(),
            siblings: None,
        };
        plan.check().map_err(|cancelled| Error::of_run(cancelled.into()))?;
        Ok((Query { kind: self.kind, k: *self.sizes.end(), containing, directed: self.directed }, plan))
    }

    /// Those of the sizes that `graph` could hold.
    pub(super) fn possible_sizes(&self, graph: &Graph) -> RangeInclusive<usize> {
        *self.sizes.start()..=self.kind.largest_size(&graph.graph).min(*self.sizes.end())
    }
}
