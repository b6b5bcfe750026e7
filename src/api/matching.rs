//! Putting a question about a pattern to a graph.

use std::hash::Hasher;

use twox_hash::XxHash64;

use super::asking::Task;
use super::counts::Counts;
use super::credits::Credits;
use super::error::Error;
use super::graph::Graph;
use super::question::{Question, Report};
use crate::run::Plan;
use crate::shape::Credited;
use crate::{graph, random, tally};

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
        let rows = tally::credits(task.graph, &task.patterns[0], &credits, task.query.containing, task.plan);
        let (rows, per_match) = (rows.map_err(Error::of_run)?, credits.len());
        Ok(Credits { labels: graph.graph.labels(), report, roles, rows, per_match })
    }

    /// The matches at each size, perhaps against chance.
    pub(super) fn count_matches(&self, graph: &Graph, task: &Task) -> Result<Counts, Error> {
        let count = |graph: &graph::Graph, plan: Plan| {
            let of_size = |(k, pattern)| {
                tally::matches(graph, pattern, task.query.containing, plan.of_size(k, self.sizes.clone()))
            };
            self.sizes.clone().zip(&task.patterns).map(of_size).collect::<anyhow::Result<Vec<u128>>>()
        };
        let own_part = 1.0 / (1.0 + self.shuffles.unwrap_or(0) as f64);
        let real = count(task.graph, task.plan.part(0.0, own_part)).map_err(Error::of_run)?;
        let compare = |shuffles| {
            let model = graph.model(self.directed, self.null.unwrap_or_default(), task.plan)?;
            random::compare_counts(
                &model,
                &real,
                &count,
                (shuffles, self.seed),
                task.plan.part(own_part, 1.0),
            )
            .map_err(Error::of_run)
        };
        let chance = self.shuffles.map(compare).transpose()?;
        Ok(Counts::new(self.sizes.clone(), real).with_chance(chance))
    }

    /// The symmetries of its pattern at each size.
    pub(crate) fn symmetries(&self) -> Vec<u128> {
        self.patterns()
            .unwrap_or_default()
            .iter()
            .map(|pattern| pattern.labels().symmetries().count())
            .collect()
    }

    /// What its identity says of its pattern: a hash, which keeps users' text out of it.
    pub(super) fn pattern_identity(&self) -> Option<String> {
        let mut hasher = XxHash64::with_seed(0);
        self.pattern.as_ref()?;
        for pattern in self.patterns().ok()? {
            let terms = Vec::from_iter(pattern.terms.terms.iter().map(|term| pattern.terms.spell(term)));
            hasher.write(
                format!("{:?} {terms:?} {}\n", pattern.terms.names, pattern.meaning.induced).as_bytes(),
            );
        }
        Some(format!(":pattern-{:016x}", hasher.finish()))
    }
}
