//! Putting a question about a pattern to a graph.

use super::credits::Credits;
use super::error::Error;
use super::graph::Graph;
use super::question::{Question, Report};
use crate::count;
use crate::pattern::Credited;

impl Question {
    /// For a pattern: in how many matches each vertex stands for each class of its names.
    ///
    /// ```
    /// use graphlets::{Graph, Question};
    ///
    /// let graph = Graph::from_arcs([("x", "y"), ("x", "z")])?;
    /// let roles = Question::matching("tf>a tf>b".parse()?).vertex_roles(&graph)?;
    /// assert!(roles.rows().map(|row| (row.vertices()[0], row.role().unwrap())).eq([("x", "tf"), ("y", "a"), ("z", "a")]));
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn vertex_roles<'a>(&self, graph: &'a Graph) -> Result<Credits<'a>, Error> {
        self.credits(Report::Roles, graph)
    }

    /// The same for each edge or arc, and each class of the pattern's wanted edges.
    pub fn edge_roles<'a>(&self, graph: &'a Graph) -> Result<Credits<'a>, Error> {
        self.credits(Report::EdgeRoles, graph)
    }

    /// For a pattern: in how many matches each two vertices both are, joined or not. That is the motif adjacency matrix of
    /// Benson, Gleich and Leskovec.
    pub fn pairs<'a>(&self, graph: &'a Graph) -> Result<Credits<'a>, Error> {
        self.credits(Report::Pairs, graph)
    }

    pub(crate) fn credits<'a>(&self, report: Report, graph: &'a Graph) -> Result<Credits<'a>, Error> {
        self.check_has_pattern(true)?;
        let task = self.prepare(report, graph)?;
        let (roles, credits) = task.patterns[0].roles(match report {
            Report::Roles => Credited::Vertices,
            Report::EdgeRoles => Credited::Edges,
            _ => Credited::Pairs,
        });
        let rows =
            count::credits(task.graph, &task.patterns[0], &credits, task.query.containing, task.context);
        let (rows, per_match) = (rows.map_err(Error::of_run)?, credits.len());
        Ok(Credits { labels: graph.graph.labels(), report, roles, rows, per_match })
    }

    /// The symmetries of its pattern at each size.
    pub(crate) fn symmetries(&self) -> Vec<u128> {
        self.patterns()
            .unwrap_or_default()
            .iter()
            .map(|pattern| pattern.labels().symmetries().count())
            .collect()
    }
}
