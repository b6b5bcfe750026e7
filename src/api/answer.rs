//! The public methods that answer a [`Question`] about a graph, one for each [`Report`].
//!
//! Each method has three steps: `prepare` validates the question and translates it for the graph, an engine in `count`
//! computes the result, and a public type wraps that result with the graph's labels. Two cases differ. A listing does
//! no search until it is visited. Estimates and comparisons with shuffled graphs go through `evidence.rs`. The tables
//! that only a pattern has are in `pattern_answer.rs`.
//!
//! A *graphlet* is a connected subgraph of size k, counted in vertices or edges. A *pattern* is one small graph whose
//! matches are wanted instead. `possible_sizes` leaves out the requested sizes that are too large for the graph.

use super::census::Census;
use super::counts::Counts;
use super::error::Error;
use super::graph::Graph;
use super::listing::{Listing, SampleSettings};
use super::orbits::{EdgeOrbits, Orbits};
use super::prepare::PreparedQuestion;
use super::question::{Question, Report};
use super::roles::Roles;
use crate::count;
use crate::enumerate::Query;
use crate::run::RunContext;

impl Question {
    /// Returns the graphlets themselves, or the matches of the pattern. The listing is lazy: the search runs when it
    /// is visited, as by [`Listing::for_each`].
    ///
    /// # Errors
    ///
    /// See the [errors of a question](Question#errors).
    pub fn listing<'a>(&'a self, graph: &'a Graph) -> Result<Listing<'a>, Error> {
        let prepared = self.prepare(Report::Listing, graph)?;
        let listing = Listing {
            whole_graph: prepared.graph,
            nearby: None,
            query: prepared.query,
            sizes: self.possible_sizes(graph),
            context: prepared.context,
            selection: prepared.selection,
            patterns: prepared.patterns,
            role_order: self.role_order,
            limit: self.limit,
            sample: self.mode().sample_size().map(|size| SampleSettings { size, seed: self.seed }),
            even_delay: self.even_delay,
        };
        listing.restricted_to_nearby_vertices().map_err(Error::from_run_error)
    }

    /// Counts the graphlets of each size, or the matches of the pattern.
    ///
    /// # Errors
    ///
    /// Fails if a count does not fit in 128 bits. See also the [errors of a question](Question#errors).
    pub fn counts(&self, graph: &Graph) -> Result<Counts, Error> {
        if self.is_estimated_or_shuffled() {
            return self.evidence(Report::Counts, graph)?.counts().map_err(Error::from_engine_failure);
        }
        let prepared = self.prepare(Report::Counts, graph)?;
        let counts =
            prepared.exact_counts(prepared.graph, prepared.context).map_err(Error::from_engine_failure)?;
        Ok(Counts::new(self.sizes.clone(), counts))
    }

    /// Counts the graphlets of each shape (isomorphism class). If the graph has colours, they distinguish shapes.
    ///
    /// # Errors
    ///
    /// Fails if a shape could have more than 11 vertices, or if an induced one could have more than 7 and is directed or coloured. See also the
    /// [errors of a question](Question#errors).
    pub fn census(&self, graph: &Graph) -> Result<Census, Error> {
        if self.is_estimated_or_shuffled() {
            // This context only carries notes about the statistics to the monitor.
            let context = RunContext { monitor: self.monitor.as_ref(), ..RunContext::SERIAL };
            return self.evidence(Report::Census, graph)?.census(context).map_err(Error::from_engine_failure);
        }
        let prepared = self.prepare(Report::Census, graph)?;
        let censuses =
            prepared.exact_censuses(prepared.graph, prepared.context).map_err(Error::from_engine_failure)?;
        Ok(Census::new(prepared.sizes.clone().zip(censuses).collect(), prepared.legend()))
    }

    /// Computes the graphlet degree vector of each vertex: how often it occupies each [orbit](Orbits) in the graphlets
    /// of 2 to k vertices. Colours are ignored.
    ///
    /// # Errors
    ///
    /// Fails unless the question is undirected, its kind is [`Kind::Vertex`](crate::Kind::Vertex), and k is from 2 to
    /// 5. See also the [errors of a question](Question#errors).
    pub fn orbits<'a>(&self, graph: &'a Graph) -> Result<Orbits<'a>, Error> {
        let PreparedQuestion { query, context, .. } = self.prepare(Report::Orbits, graph)?;
        let table = count::orbits(&graph.inner, query.k, query.containing, context)
            .map_err(Error::from_engine_failure)?;
        Ok(Orbits { labels: graph.inner.labels(), table })
    }

    /// Counts how often each edge occupies each [edge orbit](EdgeOrbits) in the graphlets of 3 to k vertices. Colours
    /// are ignored.
    ///
    /// # Errors
    ///
    /// Fails unless the question is undirected, its kind is [`Kind::Vertex`](crate::Kind::Vertex), and k is 4 or 5.
    /// See also the [errors of a question](Question#errors).
    ///
    /// # Examples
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
        let PreparedQuestion { query, context, .. } = self.prepare(Report::EdgeOrbits, graph)?;
        let table = count::edge_orbits(&graph.inner, query.k, query.containing, context)
            .map_err(Error::from_run_error)?;
        Ok(EdgeOrbits { graph: &graph.inner, table })
    }

    /// Counts how often each vertex has each *role* in each shape, such as the centre or a leaf of a star. Unlike
    /// [orbits](Question::orbits), roles also cover directed, coloured and larger shapes.
    ///
    /// # Errors
    ///
    /// Fails unless the kind is [`Kind::Vertex`](crate::Kind::Vertex) and the sizes are within the limits of a
    /// [census](Question::census). Fails if the question has a pattern: use [`Question::vertex_roles`] for that. See
    /// also the [errors of a question](Question#errors).
    ///
    /// # Examples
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
        self.check_roles_have_no_pattern()?;
        let prepared = self.prepare(Report::Roles, graph)?;
        let sizes = self.possible_sizes(graph);
        let query = Query { k: *sizes.end(), ..prepared.query };
        let smallest_size = (*sizes.start()).max(1);
        let table =
            count::roles(prepared.graph, query, smallest_size, prepared.selection.as_ref(), prepared.context)
                .map_err(Error::from_engine_failure)?;
        let roles = Roles { labels: graph.inner.labels(), table, legend: prepared.legend() };
        // The stored vertices are all but the isolated ones that a file only declares, as by a count in its header.
        Ok(roles.sorted_by_label(graph.inner.stored_count()))
    }
}
