//! The answers that only a question with a pattern has: its matches counted by vertex, by edge, or by pair of vertices.
//!
//! All three tables are computed alike. The pattern gives a list of *credits*, each of which says "add 1 to the row of
//! this matched vertex (or edge, or pair), under this role". The engine applies every credit to every match. A *role*
//! is a class of the pattern's vertices or edges that its automorphisms exchange.

use super::credits::Credits;
use super::error::{Error, reject_if};
use super::graph::Graph;
use super::question::{Question, Report};
use crate::count;
use crate::diagnostic::message;
use crate::input::{quoted, quoted_list};
use crate::pattern::CreditTarget;

impl Question {
    /// Counts, for each vertex and each role in the [pattern](Question::matching), the matches in which the vertex has
    /// that role. Pattern vertices that an automorphism exchanges have the same [role](crate::CreditRow::role).
    ///
    /// # Errors
    ///
    /// Fails unless the question has a pattern of a single size. See also the [errors of a question](Question#errors).
    ///
    /// # Examples
    ///
    /// ```
    /// use graphlets::{Graph, Question};
    ///
    /// let graph = Graph::from_arcs([("x", "y"), ("x", "z")])?;
    /// let roles = Question::matching("tf>a tf>b".parse()?).vertex_roles(&graph)?;
    /// // `a` and `b` are interchangeable, so both are the role `a`.
    /// let rows = roles.rows().map(|row| (row.vertices()[0], row.role().unwrap()));
    /// assert!(rows.eq([("x", "tf"), ("y", "a"), ("z", "a")]));
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn vertex_roles<'a>(&self, graph: &'a Graph) -> Result<Credits<'a>, Error> {
        self.credits(Report::Roles, graph)
    }

    /// Counts, for each edge or arc and each role among the required edges of the [pattern](Question::matching), the
    /// matches in which the edge has that role. Pattern edges that an automorphism exchanges have the same role.
    ///
    /// # Errors
    ///
    /// Fails unless the question has a pattern of a single size. See also the [errors of a question](Question#errors).
    pub fn edge_roles<'a>(&self, graph: &'a Graph) -> Result<Credits<'a>, Error> {
        self.credits(Report::EdgeRoles, graph)
    }

    /// Counts, for each pair of vertices, adjacent or not, the matches of the [pattern](Question::matching) that
    /// contain both. The result is the motif adjacency matrix of Benson, Gleich and Leskovec.
    ///
    /// # Errors
    ///
    /// Fails unless the question has a pattern of a single size. See also the [errors of a question](Question#errors).
    pub fn pairs<'a>(&self, graph: &'a Graph) -> Result<Credits<'a>, Error> {
        self.credits(Report::Pairs, graph)
    }

    /// Computes the table for `report`, which must be `Roles`, `EdgeRoles` or `Pairs`.
    pub(crate) fn credits<'a>(&self, report: Report, graph: &'a Graph) -> Result<Credits<'a>, Error> {
        debug_assert!(matches!(report, Report::Roles | Report::EdgeRoles | Report::Pairs));
        self.check_has_pattern()?;
        let prepared = self.prepare(report, graph)?;
        // `patterns` has one compiled pattern for each size, and validation allows only one size for these reports.
        let pattern = &prepared.patterns[0];
        let (role_names, mut credits) = pattern.roles_and_credits(match report {
            Report::Roles => CreditTarget::Vertices,
            Report::EdgeRoles => CreditTarget::Edges,
            _ => CreditTarget::Pairs,
        });
        if let Some(pair) = self.vertices_between()? {
            credits = pattern.credits_between(pair);
        }
        let rows =
            count::credits(prepared.graph, pattern, &credits, prepared.query.containing, prepared.context)
                .map_err(Error::from_engine_failure)?;
        let labels = graph.inner.labels();
        Ok(Credits { labels, report, role_names, rows, credits_per_match: credits.len() })
    }

    /// Returns the indices of the pattern's vertices that [`Question::between`] names, if it was called.
    pub(super) fn vertices_between(&self) -> Result<Option<[usize; 2]>, Error> {
        let (Some([first, second]), [pattern, ..]) = (&self.between, self.pattern_conditions()?) else {
            return Ok(None);
        };
        reject_if(first == second, message!("{--between} needs two different names"))?;
        let names = &pattern.terms.names;
        let index_of = |name: &String| {
            names.iter().position(|known| known == name).ok_or_else(|| {
                Error::usage(message!(
                    "{--between} has the name {name}, but the pattern's names are {names}",
                    name = quoted(name),
                    names = quoted_list(names.iter().map(String::as_bytes)),
                ))
            })
        };
        Ok(Some([index_of(first)?, index_of(second)?]))
    }

    /// Returns the number of automorphisms of the pattern for each size, or nothing if there is no valid pattern.
    pub(crate) fn automorphism_counts(&self) -> Vec<u128> {
        let patterns = self.pattern_conditions().unwrap_or_default();
        patterns.iter().map(|pattern| pattern.label_matrix().automorphisms().count()).collect()
    }
}
